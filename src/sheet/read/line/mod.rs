//! Line rules in the planner's words, which name the columns of the plan.

mod adding;
mod catalogue;
mod phrase;
mod statements;
mod steps;

use super::sheet::Sheet;
use crate::{Plan, Result};
use adding::Adder;
pub use catalogue::Catalogue;
pub use statements::rules_merit;
use statements::{Statement, Statements};

/// Adds the rules that the options of a plan's sheet give.
pub fn add_options(plan: &mut Plan, sheet: &Sheet, catalogue: &Catalogue) -> Result<()> {
    sheet.options.line_rules.iter().try_for_each(|(option, typed)| {
        let statement = &Statement::of_option(option, typed)?;
        Adder { sheet, statement, tables: &[], catalogue }.add_to(plan)
    })
}

/// Adds the rules that a sheet lists.
pub fn add_listed(plan: &mut Plan, sheet: &Sheet, catalogue: &Catalogue) -> Result<()> {
    let Statements { rules, tables } = &Statements::of(sheet)?;
    rules
        .iter()
        .try_for_each(|statement| Adder { sheet, statement, tables, catalogue }.add_to(plan))
}
