//! The rows of one sheet of an ods file. A row or a cell may say that it repeats, and empty ones
//! do so to the edge of the sheet.

use super::cell::OdsCell;
use super::styles::OdsStyles;
use crate::io::formats::refusal::{Refusal, too_many};
use crate::io::formats::workbook::grid_builder::GridBuilder;
use crate::io::formats::xml::{Element, Xml};
use crate::io::grid::MAX_COLUMNS;
use anyhow::{Result, ensure};
use std::cell::Cell;
use std::ops::Range;

/// A few whole columns of one value. Without a limit, a hundred bytes could fill the memory.
const MAX_COPIES: usize = 4_000_000;

struct OdsSheet<'a> {
    xml: Xml<'a>,
    styles: &'a OdsStyles,
    is_calculated: bool,
    sheet: &'a mut GridBuilder,
    /// The number format of each column, for cells with no style of their own.
    column_formats: Vec<&'a str>,
    copies: usize,
    all_copies: &'a Cell<usize>,
}

/// A filled cell, and the columns that it repeats over.
struct CellRun<'a> {
    cell: OdsCell,
    columns: Range<usize>,
    format: Option<&'a str>,
}

pub fn read(
    text: &str,
    styles: &OdsStyles,
    is_calculated: bool,
    all_copies: &Cell<usize>,
    sheet: &mut GridBuilder,
) -> Result<()> {
    let (xml, column_formats) = (Xml::new(text), Vec::new());
    OdsSheet { xml, styles, is_calculated, sheet, column_formats, copies: 0, all_copies }.read()
}

impl<'a> OdsSheet<'a> {
    fn read(mut self) -> Result<()> {
        let mut next_row = 0;
        while let Some(element) = self.xml.next()?.filter(|_| !self.sheet.is_full()) {
            match element.name() {
                "table-column" => self.columns(&element)?,
                "table-row" => {
                    let rows = next_row..next_row + repeats(&element, "number-rows-repeated");
                    next_row = rows.end;
                    self.rows(&element, rows)?;
                }
                "shapes" => _ = self.xml.skip(&element)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn columns(&mut self, element: &Element) -> Result<()> {
        let first = self.column_formats.len();
        let end = (first + repeats(element, "number-columns-repeated")).min(MAX_COLUMNS);
        let format = self.styles.format(&element.text("default-cell-style-name"));
        self.column_formats.resize(end, format);
        if self.is_hidden(element) { self.sheet.hide_columns(first..end) } else { Ok(()) }
    }

    fn is_hidden(&self, line: &Element) -> bool {
        matches!(&*line.text("visibility"), "collapse" | "filter")
            || self.styles.has_no_size(&line.text("style-name"))
    }

    fn rows(&mut self, element: &Element, rows: Range<usize>) -> Result<()> {
        let runs = self.runs(element, rows.start)?;
        if runs.is_empty() {
            return Ok(());
        }
        if self.is_hidden(element) {
            self.sheet.hide(rows.clone())?;
        }
        let width = runs.iter().map(|run| run.columns.len()).fold(0, usize::saturating_add);
        self.copies = self.copies.saturating_add(width.saturating_mul(rows.len()) - runs.len());
        for row in rows.clone() {
            let made = if row == rows.start { width - runs.len() } else { width };
            self.all_copies.set(self.all_copies.get().saturating_add(made));
            // The tops of all sheets are read before the whole of one.
            ensure!(
                self.copies <= MAX_COPIES && self.all_copies.get() <= 2 * MAX_COPIES,
                Refusal(format!("it repeats filled cells more than {MAX_COPIES} times"))
            );
            runs.iter().try_for_each(|run| self.put(row, run))?;
            if self.sheet.is_full() {
                break;
            }
        }
        Ok(())
    }

    fn put(&mut self, row: usize, run: &CellRun) -> Result<()> {
        for column in run.columns.clone() {
            let format = run.format.or(self.column_formats.get(column).copied()).unwrap_or("");
            self.sheet.put((row, column), run.cell.content(format, self.is_calculated))?;
            self.sheet.formula((row, column), run.cell.sum.as_deref().unwrap_or(""))?;
        }
        Ok(())
    }

    fn runs(&mut self, row: &Element, index: usize) -> Result<Vec<CellRun<'a>>> {
        let styles = self.styles;
        let row_format = row.get("default-cell-style-name").map(|style| styles.format(&style));
        let (mut runs, mut column) = (Vec::new(), 0);
        while let Some(element) = self.xml.inside(row)? {
            let columns = column..column + repeats(&element, "number-columns-repeated");
            let [down, across] = ["number-rows-spanned", "number-columns-spanned"]
                .map(|span| repeats(&element, span) - 1);
            self.sheet.merge((index, column), (index + down, column + across))?;
            column = columns.end;
            // What a merge covers is not shown.
            if element.name() != "table-cell" {
                self.xml.skip(&element)?;
            } else if let Some(cell) = OdsCell::read(&mut self.xml, &element)? {
                let format = element.get("style-name").map(|style| styles.format(&style));
                runs.push(CellRun { cell, columns, format: format.or(row_format) });
                ensure!(runs.len() <= MAX_COLUMNS, too_many(MAX_COLUMNS, "columns"));
            }
        }
        Ok(runs)
    }
}

fn repeats(element: &Element, name: &str) -> usize {
    element.count(name).unwrap_or(1).max(1)
}
