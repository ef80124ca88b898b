//! Draws the pick list.

use super::sheet::{set_close_rows, write_cell};
use super::style::{self, Styles};
use crate::report::outcome::Outcome;
use crate::report::picking::pick_list;
use crate::report::table::Table;
use crate::report::value::Value;
use anyhow::Result;
use rust_xlsxwriter::{Format, FormatBorder, Worksheet};

pub fn draw(sheet: &mut Worksheet, outcome: &Outcome, styles: &Styles) -> Result<()> {
    let schedule = &outcome.schedule;
    let cells = pick_list(schedule, outcome.pitch()?, false)?;
    let rows = 1..cells.row_count();
    // Days and times that the plan does not have are left out.
    let first_value = |column| rows.clone().next().map(|row| cells.value(row, column));
    let columns = (0..cells.column_count()).filter(|&at| first_value(at) != Some(Value::Empty));
    for (across, column) in (0..).zip(columns) {
        let (header, plain, width) = match first_value(column) {
            Some(Value::Text(_)) => {
                let names = schedule.outline.product_names().map(style::width_of);
                (&styles.text_header, styles.text.clone(), names.fold(7, usize::max) + 3)
            }
            Some(Value::Date(_)) => (&styles.number_header, styles.date.clone(), 11),
            Some(Value::Time(_)) => {
                (&styles.number_header, Format::new().set_num_format("hh:mm"), 7)
            }
            _ => (&styles.number_header, Format::new(), 9),
        };
        let ruled = plain.clone().set_border_top(FormatBorder::Thin);
        for row in 0..rows.end {
            let style = match row {
                0 => header,
                _ if cells.value(row, 0) != cells.value(row - 1, 0) => &ruled,
                _ => &plain,
            };
            write_cell(sheet, row as u32, across, cells.value(row, column), style)?;
        }
        sheet.set_column_width(across, width as f64)?;
    }
    set_close_rows(sheet).set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    Ok(())
}
