//! A workbook with no macros and no formulas.

mod charts;
mod heijunka;
mod own_sheet;
mod picking;
mod sheet;
mod style;
mod tradeoff;

use super::document::Document;
use crate::base::wording::capitalised;
use crate::report::named::SheetLayout;
use crate::report::schedule::Schedule;
use crate::report::table::Table;
use anyhow::Result;
use rust_xlsxwriter::{Workbook, Worksheet};
use sheet::{add_sheet, fit_columns, write_table};
use style::Styles;

/// A sheet's rows, less the header.
pub const MAX_ROWS: usize = 1_048_575;

pub fn workbook(document: &Document) -> Result<Vec<u8>> {
    let (mut workbook, styles) = (Workbook::new(), &Styles::new());
    document
        .others
        .iter()
        .try_for_each(|(named, table)| own_sheet::draw(&mut workbook, named, table, styles))?;
    let main = &*document.main;
    let sheet = add_sheet(&mut workbook, document.title)?;
    write_table(sheet, main, 0, styles)?;
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    fit_columns(sheet, &[main], 0)?;
    if let Some(advice) = &document.advice {
        tradeoff::draw(sheet, main, advice, styles)?;
    }
    if let Some(outcome) = document.outcome.filter(|outcome| !outcome.schedule.shown().is_empty()) {
        colour_products(sheet, &outcome.schedule, styles)?;
        heijunka::draw(add_sheet(&mut workbook, "Heijunka box")?, outcome, styles)?;
        picking::draw(add_sheet(&mut workbook, "Pick list")?, outcome, styles)?;
        charts::draw(&mut workbook, outcome, styles)?;
    }
    if let tables @ &[rules, priorities] = &with_layout(document, SheetLayout::WithLineRules)[..] {
        let sheet = add_sheet(&mut workbook, "Line rules")?.set_landscape();
        let below = write_table(sheet, priorities, 0, styles)?;
        let end = write_table(sheet, rules, below + 1, styles)?;
        // A priority is a word or a number, and both stand to the left.
        for (rows, column) in [(0..below, 0), (below + 1..end, 2)] {
            sheet.set_range_format(rows.start, column, rows.end - 1, column, &styles.text)?;
            sheet.set_cell_format(rows.start, column, &styles.text_header)?;
        }
        fit_columns(sheet, tables, 0)?;
    }
    if !document.lines.is_empty() {
        summarise(add_sheet(&mut workbook, "Summary")?, document, styles)?;
    }
    Ok(workbook.save_to_buffer()?)
}

fn with_layout<'d>(document: &'d Document, layout: SheetLayout) -> Vec<&'d dyn Table> {
    document
        .others
        .iter()
        .filter(|other| other.0.layout == layout)
        .map(|other| &other.1 as _)
        .collect()
}

fn colour_products(sheet: &mut Worksheet, schedule: &Schedule, styles: &Styles) -> Result<()> {
    for (row, slot) in (1..).zip(schedule.shown()) {
        sheet.set_cell_format(row, 1, &styles.of(schedule.product(slot)).name)?;
    }
    Ok(())
}

fn summarise(sheet: &mut Worksheet, document: &Document, styles: &Styles) -> Result<()> {
    let (tables, mut row) = (with_layout(document, SheetLayout::UnderSummary), 0);
    for line in &document.lines {
        sheet.write_string_with_format(
            row,
            0,
            capitalised(line.label).to_string(),
            &styles.label,
        )?;
        sheet.write_string_with_format(row, 1, &line.text, &styles.text)?;
        row += 1;
    }
    for &table in &tables {
        row = write_table(sheet, table, row + 1, styles)?;
    }
    let labels = document.lines.iter().map(|line| line.label.len()).max().unwrap_or(0);
    fit_columns(sheet, &tables, labels)
}
