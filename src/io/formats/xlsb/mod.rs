//! xlsb workbooks: the parts of an xlsx workbook, with binary records in place of XML.

mod globals;
mod records;
mod sheet;
#[cfg(test)]
pub mod tests;

use super::package::Package;
use super::workbook::grid_builder::GridBuilder;
use super::workbook::sheets::{Tab, WorkbookReader};
use anyhow::Result;
use globals::XlsbGlobals;

pub struct Xlsb<'a> {
    package: Package<'a>,
    globals: XlsbGlobals,
}

impl<'a> Xlsb<'a> {
    pub fn open(package: Package<'a>) -> Result<Self> {
        Ok(Xlsb { globals: XlsbGlobals::read(&package)?, package })
    }
}

impl WorkbookReader for Xlsb<'_> {
    fn format(&self) -> &'static str {
        "xlsb"
    }

    fn tabs(&self) -> &[Tab] {
        &self.globals.sheets.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        let part = &self.globals.sheets.locations[index];
        sheet::read(&self.package.archive.bytes(part)?, &self.globals, sheet)?;
        for table in self.package.tables(part)? {
            sheet::read_table(&self.package.archive.bytes(&table)?, sheet)?;
        }
        Ok(())
    }
}
