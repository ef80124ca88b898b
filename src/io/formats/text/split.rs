//! From text with a known separator to cells.

use super::fields::Fields;
use crate::io::formats::formulas::{text_formula, unguard_formulas};
use crate::io::formats::unicode::composed;
use crate::io::grid::{Content, Grid};
use crate::io::options::Separator;
use anyhow::{Result, ensure};
use std::borrow::Cow;

/// Adds up to `most_rows` rows. A quote left open is refused only in a reading of the whole.
pub fn split(
    text: &str,
    separator: Separator,
    most_rows: Option<usize>,
    grid: &mut Grid,
) -> Result<()> {
    grid.separator = Some(char::from(separator as u8));
    let mut fields = Fields::new(text, separator as u8);
    while most_rows.is_none_or(|most| grid.row_count() < most)
        && let Some((row, raw)) = fields.next_row()
    {
        if row == 0 && raw.trim_start_matches('"').starts_with("sep=") {
            continue;
        }
        // Of a row's blank fields only the last matters, for its width.
        let mut last_blank = None;
        while let Some(field) = fields.next_field() {
            // An open quote would swallow the rows below it.
            ensure!(
                most_rows.is_some() || !field.is_left_open,
                "row {} opens a quotation mark and does not close it",
                row + 1
            );
            last_blank = field.text.trim_ascii().is_empty().then_some(field.column);
            if last_blank.is_none() {
                grid.push(row, field.column, Content::Text(&composed(&unwrapped(&field.text))))?;
            }
        }
        if let Some(column) = last_blank {
            grid.push(row, column, Content::Text(""))?;
        }
    }
    Ok(())
}

/// Takes off what exporters put around a value: `="0123"`, quotes after a space, a formula guard.
fn unwrapped(field: &str) -> Cow<'_, str> {
    let spaced = field.strip_prefix(' ').and_then(|rest| {
        rest.trim().strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.contains('"'))
    });
    text_formula(field).unwrap_or_else(|| unguard_formulas(spaced.unwrap_or(field)))
}
