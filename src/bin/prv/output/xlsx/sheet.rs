//! What every sheet shares: its page setup, and the way a listing is written.

use super::style::{self, Styles};
use crate::listing::Listing;
use anyhow::Result;
use prv::report::Value;
use rust_xlsxwriter::{Format, Workbook, Worksheet};

/// A little under Excel's 32,767, which leaves room for what is put before a name.
const MAX_CELL_CHARACTERS: usize = 32_000;

/// A sheet that prints one page wide.
pub fn add_sheet<'b>(book: &'b mut Workbook, name: &str) -> Result<&'b mut Worksheet> {
    let sheet = book.add_worksheet().set_name(name)?;
    Ok(sheet.set_print_fit_to_pages(1, 0).set_footer("&L&A&R&P / &N"))
}

/// Sets rows and margins so that 38 rows fit down a landscape page of A4 or Letter, unscaled.
pub fn set_close_rows(sheet: &mut Worksheet) -> &mut Worksheet {
    sheet.set_default_row_height(13.5).set_margins(0.4, 0.4, 0.4, 0.6, 0.3, 0.3)
}

/// `largest_deviation` as "Largest deviation". A title with a space holds a name, which is kept.
pub fn heading(title: &str) -> String {
    let spaced = if title.contains(' ') { title.to_owned() } else { title.replace('_', " ") };
    let mut characters = spaced.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// As much of a text as a cell holds.
pub fn clipped(text: &str) -> &str {
    text.char_indices().nth(MAX_CELL_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// Writes a cell of a `Block` in a style of the caller's.
pub fn write_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    value: Value,
    style: &Format,
) -> Result<()> {
    match value {
        Value::Text(text) => sheet.write_string_with_format(row, column, clipped(text), style),
        Value::Figure(number) => sheet.write_number_with_format(row, column, number, style),
        Value::Time(time) => {
            sheet.write_number_with_format(row, column, time.share_of_day(), style)
        }
        Value::Date(date) => sheet.write_number_with_format(row, column, date.serial(), style),
        _ => sheet.write_blank(row, column, style),
    }?;
    Ok(())
}

/// Writes a listing with its header in row `top`, and returns the first row below it.
pub fn write_listing(
    sheet: &mut Worksheet,
    listing: &Listing,
    top: u32,
    styles: &Styles,
) -> Result<u32> {
    for (at, column) in (0..).zip(&listing.columns) {
        let first = listing.rows.clone().map(&column.value).find(|value| *value != Value::Empty);
        let is_text = matches!(first, None | Some(Value::Text(_)));
        let style = if is_text { &styles.text_header } else { &styles.number_header };
        sheet.write_string_with_format(top, at, clipped(&heading(&column.title)), style)?;
    }
    for (row, index) in (top + 1..).zip(listing.rows.clone()) {
        for (at, value) in (0..).zip(listing.values(index)) {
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
    Ok(top + 1 + listing.rows.len() as u32)
}

/// Makes each column wide enough for the listings that stand in it.
pub fn fit_columns(
    sheet: &mut Worksheet,
    listings: &[Listing],
    first_at_least: usize,
) -> Result<()> {
    let mut widths = vec![first_at_least];
    for listing in listings {
        widths.resize(widths.len().max(listing.columns.len()), 0);
        for (width, column) in widths.iter_mut().zip(&listing.columns) {
            let cells = listing.rows.clone().map(|row| match (column.value)(row) {
                Value::Text(text) => style::width_of(text),
                Value::Figure(number) => number.abs().max(1.0).log10() as usize + 7,
                Value::Date(date) if date == date.at(0) => 10,
                Value::Date(_) | Value::Stamp(_) => 18,
                _ => 8,
            });
            *width = cells.fold(*width, usize::max).max(style::width_of(&column.title));
        }
    }
    for (at, width) in (0..).zip(widths) {
        sheet.set_column_width(at, (width + 3) as f64)?;
    }
    Ok(())
}
