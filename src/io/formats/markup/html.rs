//! Finds the tables in HTML, whose end tags may be left out.

use super::elements::{OpenElements, TablePart, attribute};
use super::styles::{PageStyles, is_for_screen};
use super::table::{HtmlCell, HtmlTable};
use anyhow::{Result, ensure};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use std::mem::take;

/// Tables, rows and cells. Each takes far more memory than its tag takes in the file.
const MAX_ELEMENTS: usize = 4_000_000;
/// A text is copied once for each table around it.
const MAX_NESTING: usize = 100;

pub struct HtmlPage {
    /// Those that hold any text, in the order in which they start.
    pub tables: Vec<HtmlTable>,
    /// It ends inside a table.
    pub is_cut_off: bool,
    /// The tables, rows and cells of this page and of those before it.
    pub elements: usize,
}

struct TableFinder {
    page: HtmlPage,
    /// The indices of the tables that are open, from the outermost.
    open: Vec<usize>,
    around: OpenElements,
    /// The text of the open `style` element.
    style_sheet: Option<String>,
}

impl HtmlPage {
    /// `styles` are those from outside the page, and `elements` those of the pages before it.
    pub fn read(html: &str, styles: &PageStyles, elements: usize) -> Result<Self> {
        let (first, has_late_styles) = TableFinder::run(html, styles.clone(), elements)?;
        if !has_late_styles {
            return Ok(first.page);
        }
        drop(first.page);
        Ok(TableFinder::run(html, first.around.styles, elements)?.0.page)
    }
}

impl TableFinder {
    /// Also gives whether rules came after the first table, too late to be applied to it.
    fn run(html: &str, styles: PageStyles, elements: usize) -> Result<(Self, bool)> {
        let mut emitter = DefaultEmitter::default();
        emitter.naively_switch_states(true);
        let page = HtmlPage { tables: Vec::new(), is_cut_off: false, elements };
        let around = OpenElements::new(styles);
        let mut finder = TableFinder { page, open: Vec::new(), around, style_sheet: None };
        let mut early_rules = 0;
        for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
            match token {
                Token::StartTag(tag) => finder.start(&tag),
                Token::EndTag(tag) => finder.end(&tag.name),
                Token::String(text) => finder.write(&String::from_utf8_lossy(&text)),
                _ => {}
            }
            if finder.page.elements == elements {
                early_rules = finder.around.styles.rule_count();
            }
            ensure!(
                finder.page.elements <= MAX_ELEMENTS,
                "this web page has more than {MAX_ELEMENTS} rows and cells; save it as xlsx or CSV"
            );
            ensure!(
                finder.open.len() <= MAX_NESTING,
                "this web page nests its tables more than {MAX_NESTING} deep; save it as xlsx or CSV"
            );
        }
        finder.page.is_cut_off &= !finder.open.is_empty();
        finder.page.tables.retain(|table| table.filled().next().is_some());
        let has_late_styles = finder.around.styles.rule_count() > early_rules;
        Ok((finder, has_late_styles))
    }

    fn table(&mut self) -> Option<&mut HtmlTable> {
        self.page.tables.get_mut(*self.open.last()?)
    }

    /// The open cell, unless what comes now is hidden in it.
    fn cell(&mut self) -> Option<&mut HtmlCell> {
        if self.around.hides_text() { None } else { self.table()?.open_cell() }
    }

    fn start(&mut self, tag: &StartTag<()>) {
        let part = TablePart::of(&tag.name);
        if part == TablePart::Other {
            return self.start_other(tag);
        }
        if part == TablePart::Table {
            self.start_table();
        }
        if self.open.is_empty() {
            return;
        }
        self.page.elements += usize::from(part != TablePart::Section);
        self.page.is_cut_off = true;
        let is_hidden = self.around.start(tag);
        let is_unseen = self.around.is_unseen();
        let Some(table) = self.table() else { return };
        match part {
            TablePart::Row => table.start_row(is_unseen),
            TablePart::Cell => table.start_cell(tag, is_hidden, is_unseen && !is_hidden),
            _ if &tag.name[..] == b"colgroup" => table.describe_columns(tag, is_hidden),
            _ => table.divide(),
        }
    }

    fn start_table(&mut self) {
        // Only a cell can hold a table, so the one before has lost its end tag.
        if self.table().is_some_and(|outer| !outer.is_in_cell) {
            self.end_table();
        }
        self.open.push(self.page.tables.len());
        self.page.tables.push(HtmlTable::default());
    }

    fn start_other(&mut self, tag: &StartTag<()>) {
        let (is_hidden, given) =
            (self.around.start(tag), |name| attribute(tag, name).unwrap_or(""));
        match (&tag.name[..], self.table()) {
            (b"col", Some(table)) => table.describe_columns(tag, is_hidden),
            (b"style", _) => self.style_sheet = is_for_screen(given("media")).then(String::new),
            (b"meta", _) if given("name").eq_ignore_ascii_case("generator") => {
                self.around.is_by_excel = given("content").starts_with("Microsoft Excel");
            }
            (name, _) if !is_hidden => self.break_line(name),
            _ => {}
        }
    }

    fn end(&mut self, name: &[u8]) {
        match (TablePart::of(name), self.table()) {
            (TablePart::Other, _) => self.end_other(name),
            (_, None) => return,
            (TablePart::Table, _) => return self.end_table(),
            (TablePart::Cell, Some(table)) => table.is_in_cell = false,
            (_, Some(table)) => table.divide(),
        }
        self.around.end(name);
    }

    fn end_other(&mut self, name: &[u8]) {
        match name {
            // Some exporters forget the end of the table, but the page is all there.
            b"body" | b"html" => self.page.is_cut_off = false,
            b"style" => self.around.styles.add(&self.style_sheet.take().unwrap_or_default()),
            _ => self.break_line(name),
        }
    }

    /// Takes a tag that may divide lines, whether it starts or ends an element.
    fn break_line(&mut self, name: &[u8]) {
        if matches!(name, b"br" | b"p" | b"div" | b"li") {
            self.write(" ");
        }
    }

    /// A table around one text only lays out the cell that it is in.
    fn end_table(&mut self) {
        let Some(index) = self.open.pop() else { return };
        self.around.end(b"table");
        self.page.tables[index].finish();
        if self.open.is_empty() || self.page.tables[index].filled().nth(1).is_some() {
            return;
        }
        let (inner, is_unseen) = (take(&mut self.page.tables[index]), self.around.is_unseen());
        if let Some((row, only)) = inner.filled().next()
            && !only.is_hidden
            && (is_unseen || !row.is_hidden)
            && let Some(cell) = self.cell()
        {
            cell.text += &only.text;
            cell.is_filled = true;
        }
    }

    fn write(&mut self, text: &str) {
        match &mut self.style_sheet {
            Some(sheet) => *sheet += text,
            None => self.cell().into_iter().for_each(|cell| cell.write(text)),
        }
    }
}
