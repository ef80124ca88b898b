//! xls workbooks, from Excel 5 to Excel 2003.

mod globals;
mod records;
mod sheet;
#[cfg(test)]
mod tests;

use super::workbook::grid_builder::GridBuilder;
use super::workbook::sheets::{Tab, WorkbookReader};
use anyhow::{Context, Result};
use globals::XlsGlobals;

pub struct Xls {
    stream: Vec<u8>,
    globals: XlsGlobals,
}

impl Xls {
    pub fn open(stream: Vec<u8>) -> Result<Self> {
        Ok(Xls { globals: XlsGlobals::read(&stream)?, stream })
    }
}

impl WorkbookReader for Xls {
    fn format(&self) -> &'static str {
        "xls"
    }

    fn tabs(&self) -> &[Tab] {
        &self.globals.sheets.tabs
    }

    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()> {
        let start = self.globals.sheets.locations[index];
        sheet::read(self.stream.get(start..).context("a sheet is missing")?, &self.globals, sheet)
    }
}
