//! The tables that have a sheet to themselves, and the chart of production against orders.

use super::sheet::{add_sheet, clipped, fit_columns, write_table};
use super::style::{self, Styles};
use crate::base::wording::capitalised;
use crate::report::named::{NamedTable, SheetLayout};
use crate::report::table::Table;
use crate::report::value::Value;
use anyhow::{Result, ensure};
use rust_xlsxwriter::{
    Chart, ChartFont, ChartLegendPosition, ChartLine, ChartType, Format, FormatBorder, Workbook,
    Worksheet,
};

/// As in Excel.
const MAX_COLUMNS: usize = 16_384;
/// A month of days fits the width of a page.
const COLUMNS_TO_A_PAGE: usize = 33;

pub fn draw(
    workbook: &mut Workbook,
    named: &NamedTable,
    table: &dyn Table,
    styles: &Styles,
) -> Result<()> {
    let (rows, columns) = (table.row_count() as u32 - 1, table.column_count() as u16);
    match named.layout {
        SheetLayout::Sequence
        | SheetLayout::UnderSummary
        | SheetLayout::WithLineRules
        | SheetLayout::Drawn => return Ok(()),
        SheetLayout::ListUnlessEmpty if rows == 0 => return Ok(()),
        SheetLayout::List
        | SheetLayout::ListUnlessEmpty
        | SheetLayout::Days
        | SheetLayout::Shifts
        | SheetLayout::ListWithChart => {}
    }
    let sheet = add_sheet(workbook, named.title)?.set_landscape().set_repeat_rows(0, 0)?;
    if matches!(named.layout, SheetLayout::Days | SheetLayout::Shifts) {
        return draw_units(sheet, table, named.layout, styles);
    }
    write_table(sheet, table, 0, styles)?;
    sheet.set_freeze_panes(1, 0)?;
    if named.layout == SheetLayout::ListWithChart {
        sheet.set_print_fit_to_pages(1, 1).insert_chart(
            1,
            columns + 1,
            &chart(table, named.title),
        )?;
    } else {
        sheet.autofilter(0, 0, rows, columns - 1)?;
    }
    fit_columns(sheet, &[table], 0)
}

fn draw_units(
    sheet: &mut Worksheet,
    cells: &dyn Table,
    layout: SheetLayout,
    styles: &Styles,
) -> Result<()> {
    let columns = cells.column_count();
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
            Value::Text(text) => sheet.write_string_with_format(
                down,
                across,
                capitalised(text).to_string(),
                &title,
            )?,
            Value::Date(date) => {
                sheet.write_number_with_format(down, across, date.serial(), &day)?
            }
            Value::Stamp(date) => {
                sheet.write_number_with_format(down, across, date.serial(), &shift)?
            }
            Value::Count(units_made) => {
                let style = match () {
                    () if row == last_row => &bottom,
                    () if column + 1 == columns => &total,
                    () => &units,
                };
                sheet.write_number_with_format(down, across, units_made as f64, style)?
            }
            _ => continue,
        };
    }
    sheet.set_row_height(0, if layout == SheetLayout::Shifts { 96 } else { 66 })?;
    sheet.set_column_width(0, (widest + 3) as f64)?;
    let grand_total = cells.value(last_row, columns - 1);
    let width = if matches!(grand_total, Value::Count(100_000..)) { 11 } else { 7 };
    sheet.set_column_range_width(1, columns as u16 - 1, width)?;
    let pages = columns.div_ceil(COLUMNS_TO_A_PAGE) as u16;
    sheet.set_freeze_panes(1, 1)?.set_repeat_columns(0, 0)?.set_print_fit_to_pages(pages, 0);
    Ok(())
}

fn chart(cells: &dyn Table, sheet: &str) -> Chart {
    let last = cells.row_count() as u32 - 1;
    let has_stock = cells.value(1, 1) != cells.value(1, 2);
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
