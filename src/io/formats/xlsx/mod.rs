//! xlsx and xlsm workbooks. Macros are never run.

mod calculation;
mod globals;
mod sheet;
mod strings;
#[cfg(test)]
mod tests;

use super::package::Package;
use super::workbook::address::corners_of;
use super::workbook::grid_builder::GridBuilder;
use super::workbook::sheets::{Tab, WorkbookReader};
use super::xml::Xml;
use anyhow::Result;
use globals::XlsxGlobals;

pub struct Xlsx<'a> {
    package: Package<'a>,
    globals: XlsxGlobals,
}

impl<'a> Xlsx<'a> {
    pub fn open(package: Package<'a>) -> Result<Self> {
        Ok(Xlsx { globals: XlsxGlobals::read(&package)?, package })
    }
}

impl WorkbookReader for Xlsx<'_> {
    fn format(&self) -> &'static str {
        "xlsx"
    }

    fn tabs(&self) -> &[Tab] {
        &self.globals.sheets.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        let part = &self.globals.sheets.locations[index];
        sheet::read(&self.package.archive.xml(part)?, &self.globals, part, sheet)?;
        for table in self.package.tables(part)? {
            read_table(&self.package.archive.xml(&table)?, sheet)?;
        }
        Ok(())
    }
}

fn read_table(text: &str, sheet: &mut GridBuilder) -> Result<()> {
    if let Some(table) = Xml::new(text).next_named("table")?
        && let Some((first, last)) = corners_of(&table.text("ref"))
    {
        let has_header = table.count("headerRowCount") != Some(0);
        sheet.table(first.0..last.0 + 1, has_header, table.count("totalsRowCount") > Some(0))?;
    }
    Ok(())
}
