//! The cells of one sheet of an xlsx workbook.

use super::globals::XlsxGlobals;
use super::strings::{rich_text, unescaped};
use crate::io::formats::workbook::address::{Place, corners_of, place_of, with_corners};
use crate::io::formats::workbook::contents::{UNSAVED, iso_date, result, truth};
use crate::io::formats::workbook::grid_builder::{GridBuilder, may_be_sum};
use crate::io::formats::xml::{Element, Xml, is_true};
use crate::io::grid::{Content, MAX_COLUMNS};
use anyhow::{Context, Result, bail};
use std::borrow::Cow;
use std::collections::HashMap;

struct XlsxSheet<'a> {
    xml: Xml<'a>,
    globals: &'a XlsxGlobals,
    part: &'a str,
    sheet: &'a mut GridBuilder,
    /// Shared sums by their ids, each with the cell that it is written for.
    shared: HashMap<usize, (Place, Cow<'a, str>)>,
    /// For each column, the row below an array formula that was never worked out. Only the first
    /// of its cells holds the formula.
    array_ends: Vec<usize>,
}

pub fn read(text: &str, globals: &XlsxGlobals, part: &str, sheet: &mut GridBuilder) -> Result<()> {
    // Counting the values is far quicker than reading them.
    sheet.foresee(|| ["</v>", "</is>"].iter().map(|end| text.matches(end).count()).sum())?;
    let (shared, array_ends) = (HashMap::new(), vec![0; MAX_COLUMNS]);
    XlsxSheet { xml: Xml::new(text), globals, part, sheet, shared, array_ends }.read()
}

impl<'a> XlsxSheet<'a> {
    fn read(mut self) -> Result<()> {
        let rows = self.columns()?;
        let mut next_row = 0;
        while let Some(row) = self.xml.inside(&rows)? {
            if self.sheet.is_full() {
                return Ok(());
            }
            if row.name() == "row" {
                let index = row.count("r").map_or(next_row, |number| number.saturating_sub(1));
                self.row(&row, index)?;
                next_row = index + 1;
            }
        }
        while let Some(merge) = self.xml.next_named("mergeCell")? {
            if let Some((first, last)) = corners_of(&merge.text("ref")) {
                self.sheet.merge(first, last)?;
            }
        }
        Ok(())
    }

    /// Reads what stands before the rows, and gives the element that holds them.
    fn columns(&mut self) -> Result<Element<'a>> {
        loop {
            let element = self.xml.next()?.context("the sheet has no cells")?;
            match (element.name(), element.count("min")) {
                ("sheetData", _) => return Ok(element),
                ("col", Some(first))
                    if element.is("hidden") || element.number("width") == Some(0.0) =>
                {
                    let last = element.count("max").unwrap_or(first);
                    self.sheet.hide_columns(first.saturating_sub(1)..last)?;
                }
                _ => {}
            }
        }
    }

    fn row(&mut self, row: &Element, index: usize) -> Result<()> {
        if row.is("hidden") || (row.number("ht") == Some(0.0) && row.is("customHeight")) {
            self.sheet.hide(index..index + 1)?;
        }
        let mut next_column = 0;
        while let Some(cell) = self.xml.inside(row)? {
            if cell.name() == "c" {
                let place = match cell.get("r") {
                    Some(address) => place_of(&address).context("a cell has no valid address")?,
                    None => (index, next_column),
                };
                self.cell(&cell, place)?;
                next_column = place.1 + 1;
            }
        }
        Ok(())
    }

    fn cell(&mut self, cell: &Element, place: Place) -> Result<()> {
        let (mut value, mut inline, mut has_formula) = (None, None, false);
        while let Some(element) = self.xml.inside(cell)? {
            match element.name() {
                "v" => value = Some(self.xml.text(&element)?),
                "is" => inline = Some(rich_text(&mut self.xml, &element)?),
                "f" => {
                    has_formula = true;
                    self.formula(&element, place)?;
                }
                _ => _ = self.xml.skip(&element)?,
            }
        }
        let (kind, words) = (cell.text("t"), &mut Cow::Borrowed(""));
        let stored = match (inline, value) {
            (Some(text), _) => Some(Content::Text(kept(words, text))),
            (_, Some(text)) if kind == "str" => Some(Content::Text(kept(words, unescaped(text)))),
            (_, None) => None,
            (_, Some(text)) if text.trim().is_empty() => None,
            (_, Some(text)) if kind == "e" => {
                Some(Content::Unusable(kept(words, format!("the error {text}").into())))
            }
            (_, Some(text)) => Some(content(self.globals, cell, &kind, kept(words, text).trim())?),
        };
        let is_in_array = self.array_ends.get(place.1).is_some_and(|&end| place.0 < end);
        let is_in_doubt = is_in_array || (has_formula && !self.is_calculated(place));
        match stored {
            Some(stored) => self.sheet.put(place, result(stored, !is_in_doubt)),
            None if has_formula || is_in_array => self.sheet.put(place, UNSAVED),
            None => Ok(()),
        }
    }

    fn is_calculated(&self, place: Place) -> bool {
        self.globals.calculation.has_reached(self.part, place)
    }

    fn formula(&mut self, element: &Element, place: Place) -> Result<()> {
        let text = self.xml.text(element)?;
        self.sheet.formula(place, &text)?;
        match (&*element.text("t"), element.count("si")) {
            ("shared", Some(id)) if may_be_sum(&text) => _ = self.shared.insert(id, (place, text)),
            ("shared", Some(id)) if text.is_empty() => {
                let copy = self.shared.get(&id).and_then(|(from, sum)| copied(sum, *from, place));
                self.sheet.formula(place, &copy.unwrap_or_default())?;
            }
            ("array", _) if !self.is_calculated(place) => {
                let last = corners_of(&element.text("ref")).map_or(place, |corners| corners.1);
                let ends = self.array_ends.get_mut(place.1..=last.1).unwrap_or_default();
                self.sheet.cover(ends.len())?;
                ends.fill(last.0 + 1);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Puts a text where it outlives the match that made it.
fn kept<'k, 'a>(home: &'k mut Cow<'a, str>, text: Cow<'a, str>) -> &'k str {
    *home = text;
    home
}

fn content<'a>(
    globals: &'a XlsxGlobals,
    cell: &Element,
    kind: &str,
    value: &'a str,
) -> Result<Content<'a>> {
    Ok(match (kind, value.parse()) {
        ("s", _) => globals.strings.content(value.parse()?)?,
        ("b", _) => truth(is_true(value)),
        ("d", _) => iso_date(value),
        ("" | "n", Ok(number)) => globals.styles.content(number, cell.count("s").unwrap_or(0)),
        ("" | "inlineStr", _) => Content::Text(value),
        _ => bail!("a cell holds something other than its type says"),
    })
}

/// A sum as it reads when copied to another cell.
fn copied(sum: &str, from: Place, to: Place) -> Option<String> {
    with_corners(sum, |corner| {
        let ((row, column), corner) = (place_of(corner)?, corner.trim());
        let moved = |is_fixed, at: usize, from: usize, to: usize| match is_fixed {
            true => Some(at),
            false => (at + to).checked_sub(from),
        };
        let row = moved(corner.rfind('$') > Some(0), row, from.0, to.0)?;
        Some((row, moved(corner.starts_with('$'), column, from.1, to.1)?))
    })
}
