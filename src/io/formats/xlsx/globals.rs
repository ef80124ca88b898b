//! What the sheets of an xlsx workbook share.

use super::calculation::Calculation;
use super::strings::{rich_text, unescaped};
use crate::io::formats::package::Package;
use crate::io::formats::workbook::number_styles::NumberStyles;
use crate::io::formats::workbook::shared_texts::SharedTexts;
use crate::io::formats::workbook::sheets::{SheetList, Tab};
use crate::io::formats::xml::Xml;
use anyhow::Result;

#[derive(Default)]
pub struct XlsxGlobals {
    pub sheets: SheetList<String>,
    pub strings: SharedTexts,
    pub styles: NumberStyles,
    pub calculation: Calculation,
}

impl XlsxGlobals {
    pub fn read(package: &Package) -> Result<Self> {
        let mut globals = XlsxGlobals::default();
        globals.read_workbook(package)?;
        if let Some(part) = package.part("sharedStrings") {
            globals.read_strings(&package.archive.xml(&part)?)?;
        }
        if let Some(part) = package.part("styles") {
            globals.read_styles(&package.archive.xml(&part)?)?;
        }
        globals.calculation.read_signs(package);
        Ok(globals)
    }

    fn read_workbook(&mut self, package: &Package) -> Result<()> {
        let text = package.archive.xml(&package.main)?;
        let mut xml = Xml::new(&text);
        while let Some(element) = xml.next()? {
            match element.name() {
                "workbookPr" => self.styles.counts_from_1904 |= element.is("date1904"),
                "calcPr" => self.calculation.read_settings(&element),
                "sheet" => {
                    let is_hidden = matches!(&*element.text("state"), "hidden" | "veryHidden");
                    let tab = Tab::new(&unescaped(element.text("name")), !is_hidden);
                    package.list(&mut self.sheets, &element.text("id"), tab)?;
                    if let Some((part, id)) =
                        self.sheets.locations.last().zip(element.count("sheetId"))
                    {
                        self.calculation.sheet_ids.entry(part.clone()).or_insert(id);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read_strings(&mut self, text: &str) -> Result<()> {
        let mut xml = Xml::new(text);
        while let Some(item) = xml.next_named("si")? {
            self.strings.add(&rich_text(&mut xml, &item)?)?;
        }
        Ok(())
    }

    fn read_styles(&mut self, text: &str) -> Result<()> {
        let mut xml = Xml::new(text);
        while let Some(list) = xml.next()? {
            // Named styles and conditional formats have elements of the same names.
            if !matches!(list.name(), "numFmts" | "cellXfs") {
                continue;
            }
            while let Some(item) = xml.inside(&list)? {
                let id = item.count("numFmtId").unwrap_or(0);
                match item.name() {
                    "numFmt" => self.styles.define(id, &item.text("formatCode"))?,
                    "xf" => self.styles.add_style(id)?,
                    // Hancom Office writes a style twice: for itself, and for all other readers.
                    "Choice" => _ = xml.skip(&item)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
