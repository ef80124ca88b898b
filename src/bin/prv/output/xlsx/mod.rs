//! A workbook with no macros and no formulas.

mod charts;
mod heijunka;
mod month;
mod picking;
mod sheet;
mod style;
mod tradeoff;

use crate::report::{ADVICE, Report};
use anyhow::Result;
use prv::report::Schedule;
use rust_xlsxwriter::{Workbook, Worksheet};
use sheet::{add_sheet, fit_columns, heading, write_listing};
use style::Styles;

/// A sheet's rows, less the header.
pub const MAX_ROWS: usize = 1_048_575;

pub fn workbook(report: &Report) -> Result<Vec<u8>> {
    let (mut book, styles) = (Workbook::new(), &Styles::new());
    report.months().iter().try_for_each(|table| month::draw(&mut book, table, styles))?;
    let main = &report.listings[0];
    let sheet = add_sheet(&mut book, &heading(main.name))?;
    write_listing(sheet, main, 0, styles)?;
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    fit_columns(sheet, std::slice::from_ref(main), 0)?;
    if let Some((_, advice)) = report.lines.iter().find(|line| line.0 == ADVICE) {
        tradeoff::draw(sheet, main, advice, styles)?;
    }
    if let Some(scored) = report.scored.filter(|scored| !scored.schedule.shown().is_empty()) {
        let schedule = &scored.schedule;
        colour_products(sheet, schedule, styles)?;
        heijunka::draw(add_sheet(&mut book, "Heijunka box")?, scored, styles)?;
        picking::draw(add_sheet(&mut book, "Pick list")?, scored, styles)?;
        charts::draw(&mut book, scored, styles)?;
    }
    if let tables @ [rules, priorities] = &report.line_tables()[..] {
        let sheet = add_sheet(&mut book, "Line rules")?.set_landscape();
        let below = write_listing(sheet, priorities, 0, styles)?;
        let end = write_listing(sheet, rules, below + 1, styles)?;
        // A priority is a word or a number, and both stand to the left.
        for (rows, column) in [(0..below, 0), (below + 1..end, 2)] {
            sheet.set_range_format(rows.start, column, rows.end - 1, column, &styles.text)?;
            sheet.set_cell_format(rows.start, column, &styles.text_header)?;
        }
        fit_columns(sheet, tables, 0)?;
    }
    if !report.lines.is_empty() {
        summarise(add_sheet(&mut book, "Summary")?, report, styles)?;
    }
    Ok(book.save_to_buffer()?)
}

fn colour_products(sheet: &mut Worksheet, schedule: &Schedule, styles: &Styles) -> Result<()> {
    for (row, slot) in (1..).zip(schedule.shown()) {
        sheet.set_cell_format(row, 1, &styles.of(schedule.product(slot)).name)?;
    }
    Ok(())
}

fn summarise(sheet: &mut Worksheet, report: &Report, styles: &Styles) -> Result<()> {
    let mut row = 0;
    for (label, text) in &report.lines {
        sheet.write_string_with_format(row, 0, heading(label), &styles.label)?;
        sheet.write_string_with_format(row, 1, text, &styles.text)?;
        row += 1;
    }
    for listing in &report.listings[1..] {
        row = write_listing(sheet, listing, row + 1, styles)?;
    }
    let labels = report.lines.iter().map(|line| line.0.len()).max().unwrap_or(0);
    fit_columns(sheet, &report.listings[1..], labels)
}
