//! The styles of an ods file, with number styles turned into Excel's number formats.

use crate::io::formats::limits::check_value;
use crate::io::formats::workbook::contents::is_zero_length;
use crate::io::formats::workbook::number_styles::MAX_FORMAT_BYTES;
use crate::io::formats::xml::{Element, Xml};
use anyhow::Result;
use std::collections::{HashMap, HashSet};

/// More than any code has, and more than a double holds.
const MAX_DIGITS: usize = 30;
/// Styles may inherit in a circle.
const MAX_ANCESTORS: usize = 8;

#[derive(Default)]
pub struct OdsStyles {
    hidden_sheets: HashSet<String>,
    /// Those of columns with no width, and of rows with no height.
    sizeless: HashSet<String>,
    /// By the name of a number style.
    formats: HashMap<String, String>,
    /// For a style with no format of its own, the one to ask instead.
    deferrals: HashMap<String, String>,
}

impl OdsStyles {
    /// Reads an element, if it is a style.
    pub fn add(&mut self, xml: &mut Xml, element: &Element) -> Result<()> {
        match element.name() {
            "style" => self.add_style(xml, element),
            "number-style" | "text-style" => self.add_number_style(xml, element),
            _ => Ok(()),
        }
    }

    pub fn count(&self) -> usize {
        self.hidden_sheets.len() + self.sizeless.len() + self.formats.len() + self.deferrals.len()
    }

    pub fn hides_sheet(&self, style: &str) -> bool {
        self.hidden_sheets.contains(style)
    }

    pub fn has_no_size(&self, style: &str) -> bool {
        self.sizeless.contains(style)
    }

    /// The number format of a cell style, or "".
    pub fn format(&self, style: &str) -> &str {
        let next = |name: &&str| self.deferrals.get(*name).map(String::as_str);
        let mut line = std::iter::successors(Some(style), next).take(MAX_ANCESTORS);
        line.find_map(|name| self.formats.get(name)).map_or("", String::as_str)
    }

    fn add_style(&mut self, xml: &mut Xml, style: &Element) -> Result<()> {
        let name = style.text("name");
        let other = style.get("data-style-name").or_else(|| style.get("parent-style-name"));
        if let Some(other) = other.filter(|_| style.text("family") == "table-cell") {
            self.deferrals.insert(name.to_string(), other.into_owned());
        }
        while let Some(element) = xml.inside(style)? {
            if element.name() == "table-properties" && element.text("display") == "false" {
                self.hidden_sheets.insert(name.to_string());
            }
            let size = element.get("column-width").or_else(|| element.get("row-height"));
            if size.is_some_and(|size| is_zero_length(&size))
                && !element.is("use-optimal-row-height")
            {
                self.sizeless.insert(name.to_string());
            }
        }
        Ok(())
    }

    fn add_number_style(&mut self, xml: &mut Xml, style: &Element) -> Result<()> {
        let (name, mut format) = (style.text("name").into_owned(), String::new());
        while let Some(element) = xml.inside(style)? {
            match element.name() {
                "text" => format += &literal(&xml.text(&element)?),
                "number" => format += &digits(xml, &element)?,
                "text-content" => format += "@",
                "fraction" | "scientific-number" => format += "General",
                // The first condition is the one for positive numbers.
                "map" => {
                    self.deferrals.insert(name, element.text("apply-style-name").into_owned());
                    return xml.skip(style).map(drop);
                }
                _ => {}
            }
            check_value(format.len())?;
        }
        if format.len() <= MAX_FORMAT_BYTES {
            self.formats.insert(name, format);
        }
        Ok(())
    }
}

fn literal(text: &str) -> String {
    text.chars().flat_map(|character| ['\\', character]).collect()
}

fn digits(xml: &mut Xml, number: &Element) -> Result<String> {
    let count = |name| number.count(name).map(|count| count.min(MAX_DIGITS));
    let (whole, decimals) = (count("min-integer-digits").unwrap_or(0), count("decimal-places"));
    if decimals.is_none() && whole <= 1 {
        return Ok("General".to_owned());
    }
    // From right to left, as embedded texts count.
    let mut places = vec!["0".to_owned(); whole];
    while let Some(embedded) = xml.inside(number)? {
        let position = embedded.count("position").unwrap_or(0).min(MAX_DIGITS);
        places.resize(places.len().max(position + 1), "#".to_owned());
        places[position] += &literal(&xml.text(&embedded)?);
        check_value(places[position].len())?;
    }
    let mut format = match (number.is("grouping"), places.is_empty()) {
        (true, _) => "#,##",
        (_, true) => "#",
        _ => "",
    }
    .to_owned();
    format.extend(places.into_iter().rev());
    if let Some(decimals) = decimals.filter(|&decimals| decimals > 0) {
        let zeros = "0".repeat(count("min-decimal-places").unwrap_or(decimals));
        format += &format!(".{zeros:#<decimals$}");
    }
    // It is shown in thousands or millions.
    if number.number("display-factor").is_some_and(|factor: f64| factor != 1.0) {
        format.push(',');
    }
    Ok(format)
}
