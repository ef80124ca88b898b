//! The elements that are open at a point of a web page, and whether they hide what is there.

use super::styles::{PageStyles, hides};
use html5gum::{HtmlString, StartTag};

/// Within one cell. Deeper ones are passed over, which keeps the search for an end tag short.
const MAX_DEPTH: usize = 64;
const WITHOUT_END: [&str; 10] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta"];
/// The first three hold the reading of a Japanese or Chinese word.
const NOT_TEXT: [&str; 7] = ["rt", "rp", "rtc", "script", "style", "template", "title"];
/// Each of these ends at the start of another of its group.
const SIBLINGS: [&[&str]; 3] = [&["p", "div"], &["li"], &["rb", "rt", "rp", "rtc"]];

/// A part of a table ends at the start of another that is no deeper.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum TablePart {
    Table,
    Section,
    Row,
    Cell,
    Other,
}

pub struct OpenElements {
    pub styles: PageStyles,
    /// Excel puts the letters that a narrow column cuts off in a hidden span. They are the value's.
    pub is_by_excel: bool,
    open: Vec<OpenElement>,
    /// For each word of the styles, how many open elements have it.
    counts: Vec<u32>,
}

struct OpenElement {
    name: HtmlString,
    part: TablePart,
    words: Vec<usize>,
    /// How many elements lie between it and the last part of a table, itself included.
    depth: usize,
    /// It is hidden, or one around it is.
    is_unseen: bool,
    /// The same, within its cell.
    hides_text: bool,
}

impl TablePart {
    pub fn of(name: &[u8]) -> Self {
        match name {
            b"table" => Self::Table,
            b"thead" | b"tbody" | b"tfoot" | b"caption" | b"colgroup" => Self::Section,
            b"tr" => Self::Row,
            b"td" | b"th" => Self::Cell,
            _ => Self::Other,
        }
    }
}

impl OpenElements {
    pub fn new(styles: PageStyles) -> Self {
        OpenElements { styles, is_by_excel: false, open: Vec::new(), counts: Vec::new() }
    }

    pub fn is_unseen(&self) -> bool {
        self.open.last().is_some_and(|last| last.is_unseen)
    }

    pub fn hides_text(&self) -> bool {
        self.open.last().is_some_and(|last| last.hides_text)
    }

    /// Opens an element, and gives whether it is itself hidden. Parts of a table need a table.
    pub fn start(&mut self, tag: &StartTag<()>) -> bool {
        let (name, part) = (str::from_utf8(&tag.name).unwrap_or(""), TablePart::of(&tag.name));
        self.end_implied(name, part);
        let given = |name| attribute(tag, name).unwrap_or_default();
        let words = self.styles.words_of(name, given("class"), given("id"));
        let is_hidden = self.is_hidden(tag, &words) || NOT_TEXT.contains(&name);
        let is_other = part == TablePart::Other;
        let depth = if is_other { self.open.last().map_or(0, |last| last.depth) + 1 } else { 0 };
        if !(is_other && (tag.self_closing || WITHOUT_END.contains(&name) || depth > MAX_DEPTH)) {
            self.counts.resize(self.counts.len().max(words.last().map_or(0, |last| last + 1)), 0);
            words.iter().for_each(|&word| self.counts[word] += 1);
            let is_unseen = is_hidden || self.is_unseen();
            let hides_text = is_other && (is_hidden || self.hides_text());
            let name = tag.name.clone();
            self.open.push(OpenElement { name, part, words, depth, is_unseen, hides_text });
        }
        is_hidden
    }

    pub fn end(&mut self, name: &[u8]) {
        match TablePart::of(name) {
            TablePart::Table => {
                self.end_while(|last| last.part != TablePart::Table);
                self.pop();
            }
            TablePart::Other => {
                let mut inner = self.open.iter().rev().take_while(|one| one.depth > 0);
                if let Some(depth) = inner.find(|one| one.name[..] == *name).map(|one| one.depth) {
                    self.end_while(|last| last.depth >= depth);
                }
            }
            part => self.end_while(|last| last.part >= part),
        }
    }

    fn end_implied(&mut self, name: &str, part: TablePart) {
        if !matches!(part, TablePart::Table | TablePart::Other) {
            self.end_while(|last| last.part >= part);
        } else if let Some(group) = SIBLINGS.iter().find(|group| group.contains(&name)) {
            // A div may hold another.
            let ends = |one: &&str| *one != "div";
            let has =
                |name: &[u8]| group.iter().copied().filter(ends).any(|one| one.as_bytes() == name);
            self.end_while(|last| has(&last.name));
        }
    }

    fn end_while(&mut self, ends: impl Fn(&OpenElement) -> bool) {
        while self.open.last().is_some_and(&ends) {
            self.pop();
        }
    }

    fn pop(&mut self) {
        let words = self.open.pop().map(|last| last.words).unwrap_or_default();
        words.iter().for_each(|&word| self.counts[word] -= 1);
    }

    fn is_hidden(&self, tag: &StartTag<()>, words: &[usize]) -> bool {
        let style = attribute(tag, "style").unwrap_or_default();
        let is_bare_span = &tag.name[..] == b"span" && tag.attributes.len() == 1;
        if self.is_by_excel && is_bare_span && style == "display:none" {
            return false;
        }
        let is_around = |word| self.counts.get(word).is_some_and(|&count| count > 0);
        let said = hides(style).or_else(|| self.styles.hides(words, is_around));
        said == Some(true) || attribute(tag, "hidden").is_some()
    }
}

pub fn attribute<'a>(tag: &'a StartTag<()>, name: &str) -> Option<&'a str> {
    str::from_utf8(tag.attributes.get(name.as_bytes())?).ok().map(str::trim)
}
