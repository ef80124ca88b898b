//! Lays out the tables of a web page as Excel does: one below the other, a blank row between.

use super::html::HtmlPage;
use super::styles::PageStyles;
use super::table::{HtmlCell, HtmlTable};
use crate::io::formats::encoding;
use crate::io::formats::formulas::text_formula;
use crate::io::formats::refusal::cut_off;
use crate::io::formats::request::Request;
use crate::io::formats::workbook::address::Place;
use crate::io::formats::workbook::choice;
use crate::io::formats::workbook::grid_builder::GridBuilder;
use crate::io::formats::workbook::sheets::{Tab, WorkbookReader};
use crate::io::grid::{Content, MAX_COLUMNS};
use anyhow::{Result, ensure};
use encoding_rs::Encoding;

/// A sheet for each page that has a table.
#[derive(Default)]
pub struct WebPages {
    tabs: Vec<Tab>,
    pages: Vec<Vec<HtmlTable>>,
    /// Those in files of their own.
    pub styles: PageStyles,
    pub is_cut_off: bool,
    elements: usize,
}

impl WebPages {
    pub fn one(bytes: &[u8], request: &Request) -> Result<Self> {
        Self::of(&decoded(bytes, None, request)?)?.checked()
    }

    fn of(html: &str) -> Result<Self> {
        let mut pages = WebPages::default();
        pages.add("", html)?;
        Ok(pages)
    }

    pub fn add(&mut self, name: &str, html: &str) -> Result<()> {
        let HtmlPage { tables, is_cut_off, elements } =
            HtmlPage::read(html, &self.styles, self.elements)?;
        (self.is_cut_off, self.elements) = (self.is_cut_off || is_cut_off, elements);
        if !tables.is_empty() {
            self.tabs.push(Tab::new(name, true));
            self.pages.push(tables);
        }
        Ok(())
    }

    pub fn checked(self) -> Result<Self> {
        ensure!(!self.is_cut_off, cut_off("web page"));
        ensure!(
            !self.pages.is_empty(),
            "this is a web page with no table in it; if Excel saved it, the cells are in a folder \
             beside it, so open it there and save it as xlsx or CSV"
        );
        Ok(self)
    }

    /// Takes away the name of a page that is alone, unless it is one that Excel gave a sheet.
    pub fn forget_lone_name(&mut self, is_sheet: impl Fn(&str) -> bool) {
        if let [only] = &mut self.tabs[..]
            && !is_sheet(&only.name)
        {
            only.name.clear();
        }
    }
}

/// The text of a page. `declared` is what its container says, which counts before its own word.
pub fn decoded(
    bytes: &[u8],
    declared: Option<&'static Encoding>,
    request: &Request,
) -> Result<String> {
    let own = || ["charset", "encoding"].iter().find_map(|key| encoding::declared(bytes, key));
    let merit = |html: &str| {
        let pages = WebPages::of(html).ok().filter(|pages| !pages.tabs.is_empty());
        pages.and_then(|pages| choice::merit(&pages, 0, request).ok()).unwrap_or(0)
    };
    Ok(encoding::decode(bytes, declared.or_else(own), request, merit)?.into_owned())
}

impl WorkbookReader for WebPages {
    fn format(&self) -> &'static str {
        "HTML"
    }

    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        let (mut top, mut votes) = (0, vec![0; MAX_COLUMNS]);
        for table in &self.pages[index] {
            lay_out(table, top, &mut votes, sheet)?;
            top += table.rows.len() + 1;
        }
        let mut hidden = (0..MAX_COLUMNS).filter(|&column| votes[column] > 0);
        hidden.try_for_each(|column| sheet.hide_columns(column..column + 1))
    }
}

/// Tables share the sheet's columns, so `votes` counts each one's hidden texts less its shown ones.
fn lay_out(
    table: &HtmlTable,
    top: usize,
    votes: &mut [i32],
    sheet: &mut GridBuilder,
) -> Result<()> {
    let end = top + table.rows.len();
    // For each column, the row below and the column after the last cell that spans rows of it.
    let mut spans: Vec<Place> = Vec::new();
    for (row, cells) in (top..).zip(&table.rows) {
        if sheet.is_full() {
            break;
        }
        if cells.is_hidden {
            sheet.hide(row..row + 1)?;
        }
        let mut column = 0;
        for cell in &cells.cells {
            while let Some(&(_, right)) = spans.get(column).filter(|span| span.0 > row) {
                column = right;
                sheet.cover(1)?;
            }
            let (below, right) = (row + cell.rows.min(end - row), column + cell.columns);
            put(cell, (row, column), sheet)?;
            if let Some(vote) = votes.get_mut(column).filter(|_| cell.is_filled) {
                *vote += if cell.is_hidden || table.hides(column) { 1 } else { -1 };
            }
            sheet.merge((row, column), (below - 1, right - 1))?;
            if below > row + 1 && column < MAX_COLUMNS {
                spans.resize(spans.len().max(right), (0, 0));
                sheet.cover(cell.columns)?;
                spans[column..right].fill((below, right));
            }
            column = right;
        }
    }
    Ok(())
}

fn put(cell: &HtmlCell, place: Place, sheet: &mut GridBuilder) -> Result<()> {
    sheet.formula(place, cell.formula.as_deref().unwrap_or(""))?;
    match cell.number.and_then(|number| Some((number, format_showing(number, cell.text.trim())?))) {
        Some((number, format)) => sheet.put(place, Content::Number(number, format)),
        None => sheet
            .put(place, Content::Text(text_formula(&cell.text).as_deref().unwrap_or(&cell.text))),
    }
}

/// The format, if the text is this number rounded. A date or a code such as 0123 stays text.
fn format_showing(number: f64, text: &str) -> Option<&'static str> {
    let is_mark = |c: char| c.is_whitespace() || ".,'".contains(c);
    let has_leading_zero = text.starts_with('0') && !text[1..].chars().take(1).all(is_mark);
    let digits = text.replace(is_mark, "").parse::<u64>().ok().filter(|_| !has_leading_zero)?;
    let formats = [("0", 1.0), ("0.0", 1e1), ("0.00", 1e2), ("0.000", 1e3), ("0.0000", 1e4)];
    let fits = |(_, scale): &(&str, f64)| (number * scale - digits as f64).abs() <= 0.5;
    formats.into_iter().find(fits).map(|(format, _)| format)
}
