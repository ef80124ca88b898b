//! OpenDocument spreadsheets.

mod cell;
mod sheet;
mod styles;
#[cfg(test)]
mod tests;

use super::archive::Archive;
use super::limits::check_definitions;
use super::refusal::{locked, unsupported};
use super::unicode::composed;
use super::workbook::address::place_of;
use super::workbook::grid_builder::GridBuilder;
use super::workbook::sheets::{SheetList, Tab, WorkbookReader};
use super::xml::{Element, Xml};
use anyhow::{Result, ensure};
use std::cell::Cell;
use std::ops::Range;
use styles::OdsStyles;

/// Programs that work formulas out. "Office" is in LibreOffice, OpenOffice and MicrosoftOffice.
const CALCULATORS: [&str; 3] = ["office", "gnumeric", "calligra"];

#[derive(Default)]
pub struct Ods {
    content: String,
    /// Each with its place in `content`.
    sheets: SheetList<Range<usize>>,
    styles: OdsStyles,
    tables: Vec<DatabaseRange>,
    is_calculated: bool,
    /// The cells that repeats have made, in all readings so far.
    copies: Cell<usize>,
}

/// What an Excel table becomes.
struct DatabaseRange {
    sheet: String,
    rows: Range<usize>,
    has_header: bool,
    has_totals: bool,
}

impl Ods {
    pub fn open(archive: &Archive) -> Result<Self> {
        let is_calculated = was_calculated(archive).unwrap_or(false);
        let mut workbook = Ods { is_calculated, ..Ods::default() };
        workbook.read(&archive.optional_xml("styles.xml")?)?;
        let content = archive.xml("content.xml")?;
        workbook.read(&content)?;
        Ok(Ods { content, ..workbook })
    }

    /// Refuses an OpenDocument file with a password, whose parts cannot be read.
    pub fn check_unlocked(archive: &Archive) -> Result<()> {
        let manifest = archive.optional_xml("META-INF/manifest.xml").unwrap_or_default();
        ensure!(
            !manifest.contains(":encryption-data"),
            locked("an ods or other OpenDocument file")
        );
        Ok(())
    }

    fn read(&mut self, text: &str) -> Result<()> {
        let mut xml = Xml::new(text);
        while let Some(element) = xml.next()? {
            match element.name() {
                "body" => check_kind(xml.inside(&element)?)?,
                "table" => {
                    let is_visible = !self.styles.hides_sheet(&element.text("style-name"));
                    let tab = Tab::new(&element.text("name"), is_visible);
                    self.sheets.add(tab, xml.skip(&element)?)?;
                }
                "database-range" => self.tables.extend(DatabaseRange::of(&element)),
                // These may hold tables that are not sheets.
                "master-styles" | "dde-links" | "tracked-changes" => _ = xml.skip(&element)?,
                _ => self.styles.add(&mut xml, &element)?,
            }
            check_definitions(self.tables.len() + self.styles.count(), "styles and ranges")?;
        }
        Ok(())
    }
}

impl WorkbookReader for Ods {
    fn format(&self) -> &'static str {
        "ods"
    }

    fn tabs(&self) -> &[Tab] {
        &self.sheets.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        for table in self.tables.iter().filter(|table| table.sheet == self.tabs()[index].name) {
            sheet.table(table.rows.clone(), table.has_header, table.has_totals)?;
        }
        let text = self.content.get(self.sheets.locations[index].clone()).unwrap_or_default();
        sheet::read(text, &self.styles, self.is_calculated, &self.copies, sheet)
    }
}

impl DatabaseRange {
    /// Its address is as in `'Line 2'.A3:'Line 2'.B8`.
    fn of(element: &Element) -> Option<Self> {
        // Any sort or filter leaves one of these.
        if element.text("name").starts_with("__Anonymous") {
            return None;
        }
        let address = element.text("target-range-address");
        let (first, last) = address.split_once(':')?;
        let ((sheet, first), (_, last)) = (first.rsplit_once('.')?, last.rsplit_once('.')?);
        Some(DatabaseRange {
            sheet: composed(sheet.trim_start_matches('$').trim_matches('\'')).replace("''", "'"),
            rows: place_of(first)?.0..place_of(last)?.0 + 1,
            has_header: element.text("contains-header") != "false",
            has_totals: element.is("contains-footer"),
        })
    }
}

fn check_kind(document: Option<Element>) -> Result<()> {
    match document.as_ref().map(Element::name) {
        Some("text") => Err(unsupported("an OpenDocument text (odt)")),
        Some("presentation" | "drawing") => Err(unsupported("an OpenDocument slide or drawing")),
        _ => Ok(()),
    }
}

fn was_calculated(archive: &Archive) -> Result<bool> {
    let text = archive.xml("meta.xml")?;
    let mut xml = Xml::new(&text);
    let Some(generator) = xml.next_named("generator")? else { return Ok(false) };
    let name = xml.text(&generator)?.to_lowercase();
    Ok(CALCULATORS.iter().any(|known| name.contains(known)))
}
