//! What every sheet shares: its page setup, and the way a table is written.

use super::style::{self, Styles};
use crate::report::files::titles::title;
use crate::report::table::Table;
use crate::report::value::Value;
use anyhow::Result;
use rust_xlsxwriter::{Format, Workbook, Worksheet};

/// A little under Excel's 32,767, which leaves room for what is put before a name.
const MAX_CELL_CHARACTERS: usize = 32_000;

/// A sheet that prints one page wide.
pub fn add_sheet<'b>(workbook: &'b mut Workbook, name: &str) -> Result<&'b mut Worksheet> {
    let sheet = workbook.add_worksheet().set_name(name)?;
    Ok(sheet.set_print_fit_to_pages(1, 0).set_footer("&L&A&R&P / &N"))
}

/// Sets rows and margins so that 38 rows fit down a landscape page of A4 or Letter, unscaled.
pub fn set_close_rows(sheet: &mut Worksheet) -> &mut Worksheet {
    sheet.set_default_row_height(13.5).set_margins(0.4, 0.4, 0.4, 0.6, 0.3, 0.3)
}

/// As much of a text as a cell holds.
pub fn clipped(text: &str) -> &str {
    text.char_indices().nth(MAX_CELL_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// Writes a cell of a table in a style of the caller's.
pub fn write_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    value: Value,
    style: &Format,
) -> Result<()> {
    match value {
        Value::Text(text) => sheet.write_string_with_format(row, column, clipped(text), style),
        Value::Count(count) => sheet.write_number_with_format(row, column, count as f64, style),
        Value::Figure(number) => sheet.write_number_with_format(row, column, number, style),
        Value::Time(time) => {
            sheet.write_number_with_format(row, column, time.share_of_day(), style)
        }
        Value::Date(date) => sheet.write_number_with_format(row, column, date.serial(), style),
        _ => sheet.write_blank(row, column, style),
    }?;
    Ok(())
}

/// Writes a table with its header in row `top`, and returns the first row below it.
pub fn write_table(
    sheet: &mut Worksheet,
    table: &dyn Table,
    top: u32,
    styles: &Styles,
) -> Result<u32> {
    let (rows, columns) = (1..table.row_count(), 0..table.column_count());
    for (at, column) in (0..).zip(columns.clone()) {
        let first =
            rows.clone().map(|row| table.value(row, column)).find(|value| *value != Value::Empty);
        let is_text = matches!(first, None | Some(Value::Text(_)));
        let style = if is_text { &styles.text_header } else { &styles.number_header };
        sheet.write_string_with_format(top, at, clipped(&title(table, column)), style)?;
    }
    for (row, index) in (top + 1..).zip(rows) {
        for (at, value) in (0..).zip(columns.clone().map(|column| table.value(index, column))) {
            match value {
                Value::Empty => continue,
                Value::Text(text) => {
                    sheet.write_string_with_format(row, at, clipped(text), &styles.text)
                }
                Value::Count(count) => sheet.write_number(row, at, count as f64),
                Value::Figure(number) => {
                    sheet.write_number_with_format(row, at, number, &styles.figure)
                }
                Value::Exact(number) => sheet.write_number(row, at, number),
                Value::Time(time) => {
                    sheet.write_number_with_format(row, at, time.share_of_day(), &styles.time)
                }
                // As a number, it would be a day in 1900.
                Value::Date(day) | Value::Stamp(day) if day.is_numbered() => {
                    sheet.write_string_with_format(row, at, day.to_string(), &styles.text)
                }
                Value::Date(date) if date == date.at(0) => {
                    sheet.write_number_with_format(row, at, date.serial(), &styles.date)
                }
                Value::Date(date) | Value::Stamp(date) => {
                    sheet.write_number_with_format(row, at, date.serial(), &styles.stamp)
                }
            }?;
        }
    }
    Ok(top + table.row_count() as u32)
}

/// Makes each column wide enough for the tables that stand in it.
pub fn fit_columns(
    sheet: &mut Worksheet,
    tables: &[&dyn Table],
    first_at_least: usize,
) -> Result<()> {
    let mut widths = vec![first_at_least];
    for &table in tables {
        widths.resize(widths.len().max(table.column_count()), 0);
        for (width, column) in widths.iter_mut().zip(0..table.column_count()) {
            let cells = (1..table.row_count()).map(|row| match table.value(row, column) {
                Value::Text(text) => style::width_of(text),
                Value::Figure(number) => number.abs().max(1.0).log10() as usize + 7,
                Value::Date(date) if date == date.at(0) => 10,
                Value::Date(_) | Value::Stamp(_) => 18,
                _ => 8,
            });
            *width = cells.fold(*width, usize::max).max(style::width_of(&title(table, column)));
        }
    }
    for (at, width) in (0..).zip(widths) {
        sheet.set_column_width(at, (width + 3) as f64)?;
    }
    Ok(())
}
