//! A table of a web page, built tag by tag.

use super::elements::attribute;
use super::styles::declarations;
use crate::io::formats::workbook::contents::is_zero_length;
use crate::io::grid::MAX_COLUMNS;
use html5gum::StartTag;
use std::mem::take;
use std::ops::Range;

// As in browsers.
const MAX_COLSPAN: usize = 1000;
const MAX_ROWSPAN: usize = 65_534;

#[derive(Default)]
pub struct HtmlTable {
    pub rows: Vec<HtmlRow>,
    /// Those that a `col` or a `colgroup` hides.
    hidden_columns: Vec<Range<usize>>,
    described_columns: usize,
    /// The columns of the open `colgroup` unless it has a `col`, and whether it is hidden.
    group: (Range<usize>, bool),
    is_in_row: bool,
    pub is_in_cell: bool,
}

#[derive(Default)]
pub struct HtmlRow {
    pub cells: Vec<HtmlCell>,
    pub is_hidden: bool,
}

pub struct HtmlCell {
    pub text: String,
    pub rows: usize,
    pub columns: usize,
    /// The value behind the text, which Excel and LibreOffice add.
    pub number: Option<f64>,
    pub formula: Option<Box<str>>,
    pub is_hidden: bool,
    /// Its text is more than white space.
    pub is_filled: bool,
}

impl HtmlTable {
    pub fn hides(&self, column: usize) -> bool {
        let at = self.hidden_columns.partition_point(|hidden| hidden.end <= column);
        self.hidden_columns.get(at).is_some_and(|hidden| hidden.contains(&column))
    }

    /// The cells that hold text, each with its row.
    pub fn filled(&self) -> impl Iterator<Item = (&HtmlRow, &HtmlCell)> {
        let cells = self.rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row, cell)));
        cells.filter(|(_, cell)| cell.is_filled)
    }

    /// Takes a `col` or a `colgroup`.
    pub fn describe_columns(&mut self, tag: &StartTag<()>, is_hidden: bool) {
        let is_group = &tag.name[..] == b"colgroup";
        if !is_group && !self.group.0.is_empty() {
            self.described_columns = take(&mut self.group.0).start;
            self.hidden_columns.pop_if(|_| self.group.1);
        }
        let first = self.described_columns;
        if first >= MAX_COLUMNS {
            return;
        }
        self.described_columns += span(tag, "span").clamp(1, MAX_COLSPAN);
        let mut style = declarations(attribute(tag, "style").unwrap_or_default());
        let width = style.find(|one| one.0.eq_ignore_ascii_case("width")).map(|one| one.1);
        let is_hidden = is_hidden
            || width.or(attribute(tag, "width")).is_some_and(is_zero_length)
            || (!is_group && self.group.1);
        self.hidden_columns.extend(is_hidden.then_some(first..self.described_columns));
        if is_group {
            self.group = (first..self.described_columns, is_hidden);
        }
    }

    pub fn start_row(&mut self, is_hidden: bool) {
        self.rows.last_mut().into_iter().for_each(|row| row.cells.shrink_to_fit());
        self.rows.push(HtmlRow { cells: Vec::new(), is_hidden });
        (self.is_in_row, self.is_in_cell) = (true, false);
    }

    /// Ends the open row or group of columns.
    pub fn divide(&mut self) {
        (self.is_in_row, self.is_in_cell, self.group) = (false, false, (0..0, false));
    }

    /// `is_unseen` is for the row, if that has no tag of its own.
    pub fn start_cell(&mut self, tag: &StartTag<()>, is_hidden: bool, is_unseen: bool) {
        if !self.is_in_row {
            self.start_row(is_unseen);
        }
        let number = attribute(tag, "x:num").or_else(|| attribute(tag, "sdval"));
        let rows = span(tag, "rowspan");
        let cell = HtmlCell {
            text: String::new(),
            // 0 means all the rows that are left.
            rows: if rows == 0 { MAX_ROWSPAN } else { rows.min(MAX_ROWSPAN) },
            columns: span(tag, "colspan").clamp(1, MAX_COLSPAN),
            number: number.and_then(|number| number.parse().ok()),
            formula: attribute(tag, "x:fmla").map(Box::from),
            is_hidden,
            is_filled: false,
        };
        self.is_in_cell = true;
        if let Some(row) = self.rows.last_mut() {
            row.cells.push(cell);
        }
    }

    pub fn open_cell(&mut self) -> Option<&mut HtmlCell> {
        self.rows.last_mut()?.cells.last_mut().filter(|_| self.is_in_cell)
    }

    /// Gives back the room that was kept for more rows and cells.
    pub fn finish(&mut self) {
        self.rows.last_mut().into_iter().for_each(|row| row.cells.shrink_to_fit());
        self.rows.shrink_to_fit();
    }
}

impl HtmlCell {
    /// Any run of white space shows as one space.
    pub fn write(&mut self, text: &str) {
        for character in text.chars() {
            self.is_filled |= !character.is_whitespace();
            if !character.is_ascii_whitespace() {
                self.text.push(character);
            } else if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
        }
    }
}

fn span(tag: &StartTag<()>, name: &str) -> usize {
    attribute(tag, name).and_then(|span| span.parse().ok()).unwrap_or(1)
}
