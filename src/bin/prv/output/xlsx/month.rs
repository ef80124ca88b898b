//! A sheet for each table of a period, and the chart of production against orders.

use super::sheet::{add_sheet, clipped, fit_columns, heading, write_listing};
use super::style::{self, Styles};
use crate::month::Month;
use anyhow::{Result, ensure};
use prv::report::{MonthTable, Value};
use rust_xlsxwriter::{
    Chart, ChartFont, ChartLegendPosition, ChartLine, ChartType, Format, FormatBorder, Workbook,
    Worksheet,
};

/// As in Excel.
const MAX_COLUMNS: usize = 16_384;
/// A month of days fits the width of a page.
const COLUMNS_TO_A_PAGE: usize = 33;

pub fn draw(book: &mut Workbook, month: &Month, styles: &Styles) -> Result<()> {
    let (listing, name) = (month.listing(true), heading(month.name()));
    if month.kind == MonthTable::LateOrders && listing.rows.is_empty() {
        return Ok(());
    }
    let sheet = add_sheet(book, &name)?.set_landscape().set_repeat_rows(0, 0)?;
    if month.kind.has_totals() {
        return draw_units(sheet, month, styles);
    }
    write_listing(sheet, &listing, 0, styles)?;
    sheet.set_freeze_panes(1, 0)?;
    let (rows, columns) = (listing.rows.len() as u32, listing.columns.len() as u16);
    if month.kind == MonthTable::Cumulative {
        sheet.set_print_fit_to_pages(1, 1).insert_chart(1, columns + 1, &chart(month, &name))?;
    } else {
        sheet.autofilter(0, 0, rows, columns - 1)?;
    }
    fit_columns(sheet, &[listing], 0)
}

fn draw_units(sheet: &mut Worksheet, month: &Month, styles: &Styles) -> Result<()> {
    let (cells, columns) = (&month.cells, month.cells.column_count());
    ensure!(columns <= MAX_COLUMNS, "a sheet cannot hold {columns} shifts; write CSV or JSON");
    // Turned upright, the dates let a month fit across a page.
    let title = styles.number_header.clone().set_rotation(90);
    let [day, shift] = ["ddd\" \"d\" \"mmm", "ddd\" \"d\" \"mmm\" \"hh:mm"]
        .map(|format| title.clone().set_num_format(format));
    let units = Format::new().set_num_format("#,##0;-#,##0;\"·\"");
    let total = units.clone().set_bold();
    let bottom = total.clone().set_border_top(FormatBorder::Thin);
    let (last_row, mut widest) = (cells.row_count() - 1, 0);
    for (row, column) in (0..=last_row).flat_map(|row| (0..columns).map(move |at| (row, at))) {
        let (down, across) = (row as u32, column as u16);
        match cells.value(row, column) {
            Value::Text(text) if column == 0 => {
                widest = widest.max(style::width_of(text));
                let style = match row {
                    0 => &styles.text_header,
                    _ if row == last_row => {
                        &styles.label.clone().set_border_top(FormatBorder::Thin)
                    }
                    _ => &styles.of(row - 1).name,
                };
                sheet.write_string_with_format(down, across, clipped(text), style)?
            }
            Value::Text(text) => {
                sheet.write_string_with_format(down, across, heading(text), &title)?
            }
            Value::Date(date) => {
                sheet.write_number_with_format(down, across, date.serial(), &day)?
            }
            Value::Stamp(date) => {
                sheet.write_number_with_format(down, across, date.serial(), &shift)?
            }
            Value::Figure(number) => {
                let style = match () {
                    () if row == last_row => &bottom,
                    () if column + 1 == columns => &total,
                    () => &units,
                };
                sheet.write_number_with_format(down, across, number, style)?
            }
            _ => continue,
        };
    }
    sheet.set_row_height(0, if month.kind == MonthTable::Shifts { 96 } else { 66 })?;
    sheet.set_column_width(0, (widest + 3) as f64)?;
    let grand_total = cells.value(last_row, columns - 1);
    let width = if matches!(grand_total, Value::Figure(total) if total >= 1e5) { 11 } else { 7 };
    sheet.set_column_range_width(1, columns as u16 - 1, width)?;
    let pages = columns.div_ceil(COLUMNS_TO_A_PAGE) as u16;
    sheet.set_freeze_panes(1, 1)?.set_repeat_columns(0, 0)?.set_print_fit_to_pages(pages, 0);
    Ok(())
}

fn chart(month: &Month, sheet: &str) -> Chart {
    let last = month.cells.row_count() as u32 - 1;
    let has_stock = month.cells.value(1, 1) != month.cells.value(1, 2);
    let mut chart = Chart::new(ChartType::Line);
    for (column, colour) in [(if has_stock { 2 } else { 1 }, 0), (3, 1)] {
        chart
            .add_series()
            .set_name((sheet, 0, column))
            .set_categories((sheet, 1, 0, last, 0))
            .set_values((sheet, 1, column, last, column))
            .set_format(ChartLine::new().set_color(style::line_colour(colour)).set_width(2.0));
    }
    let title = "Cumulative production against cumulative orders";
    chart.title().set_name(title).set_font(ChartFont::new().set_size(12).set_bold());
    chart.x_axis().set_num_format("d mmm");
    let up = chart.y_axis().set_name("Units").set_min(0).set_num_format("#,##0");
    up.set_major_gridlines_line(ChartLine::new().set_color(style::FAINT));
    chart.legend().set_position(ChartLegendPosition::Bottom);
    chart.set_width(860).set_height(420).set_alt_text(title);
    chart
}
