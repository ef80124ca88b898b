//! Line rules in the planner's words, which name the columns of the plan.

mod adding;
mod phrase;
mod product_columns;
mod statements;
mod steps;

use super::sheet::{Sheet, note};
use crate::base::Result;
use crate::plan::Plan;
use adding::RuleBuilder;
pub use product_columns::ProductColumns;
pub use statements::rules_merit;
use statements::{Statement, Statements};
use std::fmt::Display;

/// Adds the rules that the options of a plan's sheet give.
pub fn add_options(plan: &mut Plan, sheet: &Sheet, product_columns: &ProductColumns) -> Result<()> {
    note_counted(plan, sheet)?;
    sheet.options.line_rules.iter().try_for_each(|(option, typed)| {
        let statement = &Statement::of_option(option, typed)?;
        RuleBuilder { sheet, statement, tables: &[], product_columns }.add_to(plan)
    })
}

/// Adds the rules that a sheet lists.
pub fn add_listed(plan: &mut Plan, sheet: &Sheet, product_columns: &ProductColumns) -> Result<()> {
    note_counted(plan, sheet)?;
    let Statements { rules, tables } = &Statements::of(sheet)?;
    rules.iter().try_for_each(|statement| {
        RuleBuilder { sheet, statement, tables, product_columns }.add_to(plan)
    })
}

/// Gives the row and the words of each rule that a sheet lists.
pub fn for_each_listed(
    sheet: &Sheet,
    mut take: impl FnMut(usize, &dyn Display) -> Result<()>,
) -> Result<()> {
    let Statements { rules, .. } = sheet.quietly(|| Statements::of(sheet))?;
    rules.iter().try_for_each(|rule| rule.row().map_or(Ok(()), |row| take(row, &rule.in_words())))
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
