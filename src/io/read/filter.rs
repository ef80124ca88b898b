//! Picking rows by what they hold.

use super::header::is_on;
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::words::Caseless;
use crate::base::wording::{counted, listed, quoted};
use crate::base::{Error, Result, memory};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::text::date::WrittenDate;

/// This many of a column's values are gone through for a message.
const SAMPLED_ROWS: usize = 1000;

struct Condition<'a> {
    column: usize,
    text: &'a str,
    number: Option<f64>,
    date: Option<WrittenDate>,
}

impl Condition<'_> {
    fn is_met_by(&self, cell: Option<Cell>) -> bool {
        let Some(cell) = cell else { return self.text.trim().is_empty() };
        Caseless(cell.text) == Caseless(self.text)
            || (cell.kind == Kind::Number && self.number == Some(cell.number))
            || self.date.is_some_and(|date| is_on(cell, date))
    }
}

/// Keeps the rows that have, in each column that the options name, one of the values given for it.
pub fn apply<'a>(table: &InputTable<'a>, rows: &mut Vec<GridRow<'a>>) -> Result<()> {
    let mut conditions = memory::reserved(table.options.conditions.len())?;
    for (title, text) in &table.options.conditions {
        let heading = &table.header.heading;
        let column = match table.named(title)?[..] {
            [column] => column,
            [] => {
                return Err(refusal!(
                    table.sheet,
                    "--where: there is no column {}; the columns are {}",
                    quoted(title),
                    heading.listed()
                ));
            }
            [first, second, ..] => {
                let [first, second] = [first, second].map(|column| heading.describe(column));
                return Err(refusal!(
                    table.sheet,
                    "--where: {first} and {second} both fit; give a letter"
                ));
            }
        };
        let date = WrittenDate::of(text).filter(|date| date.is_sure());
        conditions.push(Condition { column, text, number: text.trim().parse().ok(), date });
    }
    conditions.sort_unstable_by_key(|condition| condition.column);
    let before = rows.len();
    for choices in conditions.chunk_by(|one, other| one.column == other.column) {
        let column = choices[0].column;
        let is_picked = |row: &GridRow<'a>| {
            choices.iter().any(|one| one.is_met_by(table.merged_cell(*row, column)))
        };
        if !rows.iter().any(is_picked) {
            return Err(nothing_picked(table, rows, choices)?);
        }
        let blanks = rows
            .iter()
            .filter(|row| table.merged_cell(**row, column).is_none() && !is_picked(row))
            .count();
        if blanks > 0 {
            let column = table.header.heading.describe(column);
            note!(
                table.sheet,
                "--where left out {} with nothing in {column}",
                counted(blanks, "row")
            )?;
        }
        rows.retain(is_picked);
    }
    if !conditions.is_empty() {
        note!(table.sheet, "--where picked {} of {before}", counted(rows.len(), "row"))?;
    }
    Ok(())
}

fn nothing_picked<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    choices: &[Condition],
) -> Result<Error> {
    let column = choices[0].column;
    let cells = rows.iter().take(SAMPLED_ROWS).filter_map(|row| row.cell(column));
    let mut values = memory::gathered(cells.map(|cell| cell.text))?;
    values.sort_unstable();
    values.dedup();
    Ok(refusal!(
        table.sheet,
        "--where: no row has {} in {}; it holds {}",
        listed(choices.iter().map(|choice| choice.text)),
        table.header.heading.describe(column),
        listed(values.iter().copied())
    ))
}
