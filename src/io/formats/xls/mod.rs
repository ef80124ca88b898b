//! xls workbooks, from Excel 5 to Excel 2003.

mod code_page;
mod globals;
mod records;
mod sheet;
#[cfg(test)]
mod tests;

use super::request::Request;
use super::workbook::grid_builder::GridBuilder;
use super::workbook::sheets::{Tab, WorkbookReader};
use anyhow::{Context, Result};
use encoding_rs::WINDOWS_1252;
use globals::XlsGlobals;

pub struct Xls {
    stream: Vec<u8>,
    globals: XlsGlobals,
}

impl Xls {
    /// Without a request, text in no named code page is taken as Windows-1252.
    pub fn open(stream: Vec<u8>, request: Option<&Request>) -> Result<Self> {
        let mut globals = XlsGlobals::read(&stream, WINDOWS_1252)?;
        let request = request.filter(|_| globals.page.is_some() && !globals.names_page);
        if let Some(page) = request.and_then(|request| code_page::chosen(&stream, request)) {
            globals = XlsGlobals::read(&stream, page)?;
        }
        Ok(Xls { globals, stream })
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
