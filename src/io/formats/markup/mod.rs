//! Web pages and XML that exporters save as ".xls", because Excel opens them.

mod dialect;
mod elements;
mod html;
mod mhtml;
mod pages;
mod spreadsheet;
mod styles;
mod table;
#[cfg(test)]
pub mod tests;

use super::encoding;
use super::request::Request;
use super::workbook::choice;
use super::workbook::sheets::WorkbookReader;
use crate::io::grid::Grid;
use anyhow::{Result, ensure};
pub use dialect::Dialect;
use pages::WebPages;
use spreadsheet::XmlSpreadsheet;

/// One tag with millions of attributes takes twenty times its size in memory.
const MAX_PAGE_MEGABYTES: usize = 64;

pub fn read(bytes: &[u8], dialect: Dialect, request: &Request) -> Result<Grid> {
    let bytes = encoding::in_whole_characters(bytes);
    ensure!(
        matches!(dialect, Dialect::Spreadsheet) || bytes.len() <= MAX_PAGE_MEGABYTES << 20,
        "this web page is larger than the limit of {MAX_PAGE_MEGABYTES} MB; save it as xlsx or CSV"
    );
    match dialect {
        Dialect::Html => choice::read(&WebPages::one(bytes, request)?, request),
        Dialect::Mhtml => choice::read(&mhtml::open(bytes, request)?, request),
        Dialect::Spreadsheet => {
            let declared = encoding::declared(bytes, "encoding");
            let merit = |text: &str| best_merit(text, request);
            let text = encoding::decode(bytes, declared, request, merit)?;
            choice::read(&XmlSpreadsheet::open(&text)?, request)
        }
    }
}

fn best_merit(text: &str, request: &Request) -> usize {
    let Ok(workbook) = XmlSpreadsheet::open(text) else { return 0 };
    let merits = (0..workbook.tabs().len()).map(|index| choice::merit(&workbook, index, request));
    merits.flatten().max().unwrap_or(0)
}
