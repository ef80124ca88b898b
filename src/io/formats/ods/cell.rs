//! What one cell of an ods file holds.

use crate::io::formats::limits::check_value;
use crate::io::formats::workbook::address::{place_of, with_corners};
use crate::io::formats::workbook::contents::{UNSAVED, iso_date, result, truth};
use crate::io::formats::xml::{Element, Node, Xml};
use crate::io::grid::Content;
use anyhow::{Context, Result};

/// A count of spaces takes a few bytes to write, however large it is.
const MAX_SPACES: usize = 64;

pub struct OdsCell {
    stored: OdsValue,
    has_formula: bool,
    /// Its formula in A1 style, if that ends in a range of its own sheet.
    pub sum: Option<String>,
}

enum OdsValue {
    Text(String),
    Error(String),
    Number(f64),
    Other(Content<'static>),
}

impl OdsCell {
    /// `None` if it is empty.
    pub fn read(xml: &mut Xml, cell: &Element) -> Result<Option<Self>> {
        let (shown, formula) = (paragraphs(xml, cell)?, cell.get("formula"));
        let is_error = holds_error(cell, shown.as_deref().unwrap_or(""));
        let stored = match (&*cell.text("value-type"), shown) {
            (_, shown) if is_error => {
                OdsValue::Error(format!("the error {}", shown.unwrap_or_default()))
            }
            ("float" | "percentage" | "currency", _) => match cell.number("value") {
                None if formula.is_some() => OdsValue::Other(UNSAVED),
                number => OdsValue::Number(number.context("a number has no value")?),
            },
            ("date", _) => OdsValue::Other(iso_date(&cell.text("date-value"))),
            ("time", _) => OdsValue::Other(iso_date(&cell.text("time-value"))),
            ("boolean", _) => OdsValue::Other(truth(cell.is("boolean-value"))),
            (_, shown) => match cell.get("string-value").map(String::from).or(shown) {
                None if formula.is_some() => OdsValue::Other(UNSAVED),
                Some(text) if formula.is_some() || !text.is_empty() => OdsValue::Text(text),
                _ => return Ok(None),
            },
        };
        let sum = formula.as_deref().and_then(in_a1_style);
        Ok(Some(OdsCell { stored, has_formula: formula.is_some(), sum }))
    }

    pub fn content<'a>(&'a self, format: &'a str, is_calculated: bool) -> Content<'a> {
        let stored = match &self.stored {
            OdsValue::Text(text) => Content::Text(text),
            OdsValue::Error(words) => Content::Unusable(words),
            OdsValue::Number(number) => Content::Number(*number, format),
            OdsValue::Other(content) => *content,
        };
        result(stored, is_calculated || !self.has_formula)
    }
}

/// LibreOffice marks an error with a second type. OpenDocument itself has none for it, so others
/// give the formula a result of 0 or "", and only the text that is shown tells.
fn holds_error(cell: &Element, shown: &str) -> bool {
    let is_blank =
        cell.number("value") == Some(0.0) || cell.get("string-value").as_deref() == Some("");
    cell.all("value-type").any(|kind| kind == "error")
        || (is_blank && cell.get("formula").is_some() && is_error_name(shown))
}

/// As in #DIV/0!, #N/A or Err:502. The words depend on the writer's language.
fn is_error_name(shown: &str) -> bool {
    let is_named = shown.starts_with('#') && shown.contains(char::is_alphabetic);
    let is_code = |code: &str| code.parse().is_ok_and(|code: u16| (500..600).contains(&code));
    is_named || shown.rsplit_once(':').is_some_and(|(_, code)| is_code(code.trim()))
}

/// The text of a cell, without that of its comments and drawings.
fn paragraphs(xml: &mut Xml, cell: &Element) -> Result<Option<String>> {
    let mut text: Option<String> = None;
    while let Some(element) = xml.inside(cell)? {
        if matches!(element.name(), "p" | "h") {
            text.iter_mut().for_each(|text| text.push('\n'));
            add_paragraph(xml, &element, text.get_or_insert_default())?;
            check_value(text.as_ref().map_or(0, String::len))?;
        } else {
            xml.skip(&element)?;
        }
    }
    Ok(text)
}

fn add_paragraph(xml: &mut Xml, paragraph: &Element, text: &mut String) -> Result<()> {
    while let Some(node) = xml.node_inside(paragraph)? {
        match node {
            Node::Text(piece) => {
                check_value(piece.len())?;
                text.push_str(&piece);
            }
            Node::Element(element) => match element.name() {
                "s" => *text += &" ".repeat(element.count("c").unwrap_or(1).min(MAX_SPACES)),
                "tab" | "line-break" => text.push(' '),
                "annotation" | "ruby-text" => _ = xml.skip(&element)?,
                _ => {}
            },
        }
        check_value(text.len())?;
    }
    Ok(())
}

/// Reads `of:=SUBTOTAL(9;[.B4:.B7])`.
fn in_a1_style(formula: &str) -> Option<String> {
    with_corners(formula.split_once('=')?.1, |corner| {
        let corner = corner.trim_matches(['[', ']', ' ']);
        place_of(corner.strip_prefix('.').unwrap_or(corner))
    })
}
