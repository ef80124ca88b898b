//! XML Spreadsheet 2003.

use crate::io::formats::refusal::{Refusal, cut_off, damaged};
use crate::io::formats::workbook::address::{Place, address, with_corners};
use crate::io::formats::workbook::contents::{UNSAVED, iso_date, result, truth};
use crate::io::formats::workbook::grid_builder::GridBuilder;
use crate::io::formats::workbook::number_styles::NumberStyles;
use crate::io::formats::workbook::sheets::{SheetList, Tab, WorkbookReader};
use crate::io::formats::xml::{Element, Xml, is_true};
use crate::io::grid::{Content, MAX_COLUMNS};
use anyhow::{Result, ensure};
use std::collections::HashMap;
use std::ops::Range;

const FORMAT: &str = "XML Spreadsheet 2003";
/// Ids from here on are not those of built-in number formats.
const CUSTOM_FORMATS: usize = 164;
/// LibreOffice saves these as text.
const ERRORS: [&str; 7] = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];

#[derive(Default)]
pub struct XmlSpreadsheet<'a> {
    text: &'a str,
    /// Each with its place in `text`.
    sheets: SheetList<Range<usize>>,
    styles: NumberStyles,
    /// The index in `styles` of each style, by its id.
    style_ids: HashMap<String, usize>,
    /// Excel and LibreOffice save their window's settings, which a script has no need of.
    is_calculated: bool,
}

/// What the rows so far say about each column.
struct SheetColumns {
    styles: Vec<usize>,
    /// The row below its last merge.
    merge_ends: Vec<usize>,
}

impl<'a> XmlSpreadsheet<'a> {
    pub fn open(text: &'a str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let mut workbook = XmlSpreadsheet { text, ..Self::default() };
        // Index 0 is for cells with no style.
        workbook.styles.add_style(0)?;
        workbook.survey().map_err(|cause| {
            let is_cut_off = !cause.is::<Refusal>() && !has_end(text);
            if is_cut_off { cut_off(&format!("{FORMAT} workbook")) } else { damaged(FORMAT, cause) }
        })?;
        Ok(workbook)
    }

    fn survey(&mut self) -> Result<()> {
        let mut xml = Xml::new(self.text);
        while let Some(element) = xml.next()? {
            match element.name() {
                "WindowHeight" => self.is_calculated = true,
                "Style" => self.add_style(&mut xml, &element)?,
                "Worksheet" => {
                    let tab = Tab::new(&element.text("Name"), is_visible(&mut xml, &element)?);
                    self.sheets.add(tab, xml.skip(&element)?)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_style(&mut self, xml: &mut Xml, style: &Element) -> Result<()> {
        let index = self.style_ids.len() + 1;
        let mut shown_as = self.style(style, "Parent").unwrap_or(0);
        while let Some(element) = xml.inside(style)? {
            if element.name() == "NumberFormat" {
                self.styles
                    .define(CUSTOM_FORMATS + index, format_named(&element.text("Format")))?;
                shown_as = index;
            }
        }
        if !self.style_ids.contains_key(&*style.text("ID")) {
            self.styles.add_style(CUSTOM_FORMATS + index)?;
            self.style_ids.insert(style.text("ID").into_owned(), shown_as);
        }
        Ok(())
    }

    fn style(&self, element: &Element, attribute: &str) -> Option<usize> {
        self.style_ids.get(&*element.get(attribute)?).copied()
    }

    fn row(
        &self,
        xml: &mut Xml,
        (row, index): (&Element, usize),
        columns: &mut SheetColumns,
        sheet: &mut GridBuilder,
    ) -> Result<()> {
        let mut next_column = 0;
        while let Some(cell) = xml.inside(row)? {
            let column = position(&cell, next_column);
            let [down, across] = ["MergeDown", "MergeAcross"].map(|by| cell.count(by).unwrap_or(0));
            sheet.merge((index, column), (index + down, column + across))?;
            let style = self.style(&cell, "StyleID").or_else(|| self.style(row, "StyleID"));
            let style = style.or(columns.styles.get(column).copied()).unwrap_or(0);
            let is_filled = self.cell(xml, &cell, (index, column), style, sheet)?;
            // LibreOffice leaves out what a merge covers with no word of the gap, and then
            // miscounts the rest of the row.
            let is_covered = columns.merge_ends.get(column).is_some_and(|&end| index < end);
            ensure!(
                !(is_filled && is_covered && cell.get("Index").is_none()),
                "the cell {} lies under a merged one",
                address((index, column))
            );
            if down > 0 {
                let ends = columns.merge_ends.get_mut(column..=column + across);
                let ends = ends.unwrap_or_default();
                sheet.cover(ends.len())?;
                ends.fill(index + down + 1);
            }
            next_column = column + across + 1;
        }
        Ok(())
    }

    /// Gives whether it holds anything.
    fn cell(
        &self,
        xml: &mut Xml,
        cell: &Element,
        place: Place,
        style: usize,
        sheet: &mut GridBuilder,
    ) -> Result<bool> {
        let formula = cell.get("Formula").filter(|formula| !formula.is_empty());
        let sum = formula.as_ref().and_then(|sum| with_corners(sum, |end| r1c1_place(end, place)));
        sheet.formula(place, &sum.unwrap_or_default())?;
        let (kind, text) = data(xml, cell)?;
        let stored = match (&*kind, text.trim().parse()) {
            ("Number", Ok(number)) => self.styles.content(number, style),
            ("String", _) if formula.is_some() && ERRORS.contains(&&*text) => {
                Content::Unusable(&format!("the error {text}"))
            }
            ("String", _) => Content::Text(&text),
            _ if text.trim().is_empty() && formula.is_some() => UNSAVED,
            _ if text.trim().is_empty() => return Ok(false),
            ("DateTime", _) => iso_date(&text),
            ("Boolean", _) => truth(is_true(&text)),
            ("Error", _) => Content::Unusable(&format!("the error {text}")),
            _ => Content::Text(&text),
        };
        sheet.put(place, result(stored, self.is_calculated || formula.is_none()))?;
        Ok(!text.trim().is_empty())
    }
}

impl WorkbookReader for XmlSpreadsheet<'_> {
    fn format(&self) -> &'static str {
        FORMAT
    }

    fn tabs(&self) -> &[Tab] {
        &self.sheets.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        let mut xml = Xml::new(self.text.get(self.sheets.locations[index].clone()).unwrap_or(""));
        let Some(table) = xml.next_named("Table")? else { return Ok(()) };
        let mut columns = SheetColumns { styles: Vec::new(), merge_ends: vec![0; MAX_COLUMNS] };
        let mut next_row = 0;
        while let Some(element) = xml.inside(&table)?.filter(|_| !sheet.is_full()) {
            let count = element.count("Span").unwrap_or(0) + 1;
            if element.name() == "Column" {
                let first = position(&element, columns.styles.len());
                let style = self.style(&element, "StyleID").unwrap_or(0);
                sheet.cover(
                    (first + count)
                        .min(MAX_COLUMNS)
                        .saturating_sub(columns.styles.len().min(first)),
                )?;
                columns.styles.resize(first.min(MAX_COLUMNS), 0);
                columns.styles.resize((first + count).min(MAX_COLUMNS), style);
                if element.is("Hidden") || element.number("Width") == Some(0.0) {
                    sheet.hide_columns(first..first + count)?;
                }
            } else if element.name() == "Row" {
                let row = position(&element, next_row);
                next_row = row + count;
                if element.is("Hidden") {
                    sheet.hide(row..next_row)?;
                }
                self.row(&mut xml, (&element, row), &mut columns, sheet)?;
            }
        }
        Ok(())
    }
}

fn has_end(text: &str) -> bool {
    let last = text.rsplit_once("</").and_then(|(_, rest)| rest.split_once('>'));
    last.is_some_and(|(name, _)| name.trim_end().rsplit(':').next() == Some("Workbook"))
}

fn is_visible(xml: &mut Xml, sheet: &Element) -> Result<bool> {
    while let Some(element) = xml.inside(sheet)? {
        if element.name() == "Visible" && xml.text(&element)?.contains("Hidden") {
            return Ok(false);
        }
    }
    Ok(true)
}

/// That of a row, a column or a cell, which states it only after a gap.
fn position(element: &Element, next: usize) -> usize {
    element.count("Index").map_or(next, |index| index.saturating_sub(1))
}

/// The type and the text of a cell. A comment has data of its own.
fn data(xml: &mut Xml, cell: &Element) -> Result<(String, String)> {
    let mut data = Default::default();
    while let Some(element) = xml.inside(cell)? {
        match element.name() {
            "Data" => data = (element.text("Type").into(), xml.text(&element)?.into()),
            _ => _ = xml.skip(&element)?,
        }
    }
    Ok(data)
}

/// The common formats go by names.
fn format_named(format: &str) -> &str {
    match format {
        "Fixed" => "0.00",
        "Standard" | "Currency" | "Euro Currency" => "#,##0.00",
        "General Number" | "Percent" | "Scientific" | "Yes/No" | "True/False" | "On/Off" => "",
        _ if format.ends_with(" Date") || format.ends_with(" Time") => "yyyy-mm-dd",
        _ => format,
    }
}

/// Reads `R2C3`, or `R[-4]C` as seen from a cell.
fn r1c1_place(text: &str, from: Place) -> Option<Place> {
    let (row, column) = text.trim().strip_prefix('R')?.split_once('C')?;
    let index = |text: &str, own: usize| match text.strip_prefix('[') {
        Some(offset) => {
            own.checked_add_signed(offset.strip_suffix(']')?.parse::<i32>().ok()? as isize)
        }
        None if text.is_empty() => Some(own),
        None => text.parse::<usize>().ok()?.checked_sub(1),
    };
    Some((index(row, from.0)?, index(column, from.1)?))
}
