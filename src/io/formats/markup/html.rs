//! Finds the tables in HTML, whose end tags may be left out.

use crate::io::formats::workbook::contents::is_zero_length;
use anyhow::{Result, ensure};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use std::mem::take;
use std::ops::Range;

// As in browsers.
const MAX_COLSPAN: usize = 1000;
const MAX_ROWSPAN: usize = 65_534;
/// Tables, rows and cells. Each takes far more memory than its tag takes in the file.
const MAX_ELEMENTS: usize = 4_000_000;

#[derive(Default)]
pub struct HtmlTable {
    pub rows: Vec<HtmlRow>,
    /// Those that a `col` or a `colgroup` hides.
    hidden_columns: Vec<Range<usize>>,
    described_columns: usize,
    /// The columns of the open `colgroup` unless it has a `col`, and whether it is hidden.
    group: (Range<usize>, bool),
    is_in_row: bool,
    is_in_cell: bool,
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
}

#[derive(Default)]
struct TableFinder {
    tables: Vec<HtmlTable>,
    /// The indices of the tables that are open, from the outermost.
    open: Vec<usize>,
    /// In a script or the like, whose text is not shown.
    is_in_code: bool,
    elements: usize,
}

/// The tables that hold any text, in the order in which they start.
pub fn tables(html: &str) -> Result<Vec<HtmlTable>> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut finder = TableFinder::default();
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => finder.start(&tag),
            Token::EndTag(tag) => finder.end(&tag.name),
            Token::String(text) if !finder.is_in_code => {
                finder.write(&String::from_utf8_lossy(&text))
            }
            _ => {}
        }
        ensure!(
            finder.elements <= MAX_ELEMENTS,
            "this web page has more than {MAX_ELEMENTS} rows and cells; save it as xlsx or CSV"
        );
    }
    finder.tables.retain(|table| table.filled().next().is_some());
    Ok(finder.tables)
}

impl TableFinder {
    fn table(&mut self) -> Option<&mut HtmlTable> {
        self.tables.get_mut(*self.open.last()?)
    }

    fn start(&mut self, tag: &StartTag<()>) {
        self.elements += usize::from(matches!(&tag.name[..], b"table" | b"tr" | b"td" | b"th"));
        match (&tag.name[..], self.table()) {
            (b"script" | b"style" | b"title", _) => self.is_in_code = true,
            (b"table", outer) => {
                // Only a cell can hold a table, so the one before has lost its end tag.
                if outer.is_some_and(|outer| !outer.is_in_cell) {
                    self.end_table();
                }
                self.open.push(self.tables.len());
                self.tables.push(HtmlTable::default());
            }
            (b"col" | b"colgroup", Some(table)) => table.describe_columns(tag),
            (b"tr", Some(table)) => table.start_row(is_hidden(tag)),
            (b"td" | b"th", Some(table)) => table.start_cell(tag),
            (name, _) => self.divide(name),
        }
    }

    fn end(&mut self, name: &[u8]) {
        match (name, self.table()) {
            (b"script" | b"style" | b"title", _) => self.is_in_code = false,
            (b"table", _) => self.end_table(),
            (b"colgroup", Some(table)) => table.group = (0..0, false),
            (b"td" | b"th", Some(table)) => table.is_in_cell = false,
            _ => self.divide(name),
        }
    }

    /// Takes a tag that divides rows or lines, whether it starts or ends an element.
    fn divide(&mut self, name: &[u8]) {
        match (name, self.table()) {
            (b"tr" | b"thead" | b"tbody" | b"tfoot" | b"caption", Some(table)) => {
                (table.is_in_row, table.is_in_cell) = (false, false);
            }
            (b"br" | b"p" | b"div" | b"li", _) => self.write(" "),
            _ => {}
        }
    }

    /// A table around one text only lays out the cell that it is in.
    fn end_table(&mut self) {
        let Some(index) = self.open.pop() else { return };
        if !self.open.is_empty() && self.tables[index].filled().nth(1).is_none() {
            let inner = take(&mut self.tables[index]);
            inner.filled().for_each(|cell| self.write(&cell.text));
        }
    }

    /// Adds to the open cell. Any run of white space shows as one space.
    fn write(&mut self, text: &str) {
        let table = self.table().filter(|table| table.is_in_cell);
        let Some(cell) = table.and_then(|table| table.rows.last_mut()?.cells.last_mut()) else {
            return;
        };
        for character in text.chars() {
            if !character.is_ascii_whitespace() {
                cell.text.push(character);
            } else if !cell.text.is_empty() && !cell.text.ends_with(' ') {
                cell.text.push(' ');
            }
        }
    }
}

impl HtmlTable {
    pub fn hides(&self, column: usize) -> bool {
        let at = self.hidden_columns.partition_point(|hidden| hidden.end <= column);
        self.hidden_columns.get(at).is_some_and(|hidden| hidden.contains(&column))
    }

    fn filled(&self) -> impl Iterator<Item = &HtmlCell> {
        self.rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.text.trim().is_empty())
    }

    fn describe_columns(&mut self, tag: &StartTag<()>) {
        let is_group = &tag.name[..] == b"colgroup";
        if !is_group && !self.group.0.is_empty() {
            self.described_columns = take(&mut self.group.0).start;
            self.hidden_columns.pop_if(|_| self.group.1);
        }
        let span = attribute(tag, "span").and_then(|span| span.parse().ok()).unwrap_or(1);
        let first = self.described_columns;
        self.described_columns = first.saturating_add(usize::clamp(span, 1, MAX_COLSPAN));
        let is_hidden = is_hidden(tag)
            || attribute(tag, "width").is_some_and(is_zero_length)
            || (!is_group && self.group.1);
        self.hidden_columns.extend(is_hidden.then_some(first..self.described_columns));
        if is_group {
            self.group = (first..self.described_columns, is_hidden);
        }
    }

    fn start_row(&mut self, is_hidden: bool) {
        self.rows.last_mut().into_iter().for_each(|row| row.cells.shrink_to_fit());
        self.rows.push(HtmlRow { cells: Vec::new(), is_hidden });
        (self.is_in_row, self.is_in_cell) = (true, false);
    }

    fn start_cell(&mut self, tag: &StartTag<()>) {
        if !self.is_in_row {
            self.start_row(false);
        }
        let span = |name| attribute(tag, name).and_then(|span| span.parse::<usize>().ok());
        let number = attribute(tag, "x:num").or_else(|| attribute(tag, "sdval"));
        let cell = HtmlCell {
            text: String::new(),
            // 0 means all the rows that are left.
            rows: span("rowspan")
                .map_or(1, |rows| if rows == 0 { MAX_ROWSPAN } else { rows })
                .min(MAX_ROWSPAN),
            columns: span("colspan").unwrap_or(1).clamp(1, MAX_COLSPAN),
            number: number.and_then(|number| number.parse().ok()),
            formula: attribute(tag, "x:fmla").map(Box::from),
            is_hidden: is_hidden(tag),
        };
        self.is_in_cell = true;
        if let Some(row) = self.rows.last_mut() {
            row.cells.push(cell);
        }
    }
}

fn attribute<'a>(tag: &'a StartTag<()>, name: &str) -> Option<&'a str> {
    str::from_utf8(tag.attributes.get(name.as_bytes())?).ok().map(str::trim)
}

fn is_hidden(tag: &StartTag<()>) -> bool {
    let style = attribute(tag, "style").unwrap_or_default().to_ascii_lowercase().replace(' ', "");
    style.contains("display:none") || attribute(tag, "hidden").is_some()
}
