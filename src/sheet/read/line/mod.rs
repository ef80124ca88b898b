//! Line rules in the planner's words, which name the columns of the plan.

mod adding;
mod catalogue;
mod phrase;
mod statements;
mod steps;

use super::sheet::{Sheet, note};
use crate::{Plan, Result};
use adding::Adder;
pub use catalogue::Catalogue;
pub use statements::rules_merit;
use statements::{Statement, Statements};

/// Adds the rules that the options of a plan's sheet give.
pub fn add_options(plan: &mut Plan, sheet: &Sheet, catalogue: &Catalogue) -> Result<()> {
    note_counted(plan, sheet)?;
    sheet.options.line_rules.iter().try_for_each(|(option, typed)| {
        let statement = &Statement::of_option(option, typed)?;
        Adder { sheet, statement, tables: &[], catalogue }.add_to(plan)
    })
}

/// Adds the rules that a sheet lists.
pub fn add_listed(plan: &mut Plan, sheet: &Sheet, catalogue: &Catalogue) -> Result<()> {
    note_counted(plan, sheet)?;
    let Statements { rules, tables } = &Statements::of(sheet)?;
    rules
        .iter()
        .try_for_each(|statement| Adder { sheet, statement, tables, catalogue }.add_to(plan))
}

fn note_counted(plan: &Plan, sheet: &Sheet) -> Result<()> {
    if !plan.built_is_counted {
        return Ok(());
    }
    note!(
        sheet,
        "the built column has no order, so line rules take it to be even; give the real one with --built"
    )
}
