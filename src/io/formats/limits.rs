//! How much a workbook may hold. Together these keep a reading within 2 GB, whatever the file.

use super::refusal::too_many;
use anyhow::{Result, ensure};

/// The top of each is read to choose among them.
pub const MAX_SHEETS: usize = 5000;
/// More than Excel can pack into a file of a plan's size.
pub const MAX_PLAN_CELLS: usize = 10_000_000;
/// A sequence may fill every row of a sheet.
pub const MAX_SHEET_CELLS: usize = 20_000_000;
pub const MAX_SHARED_TEXTS: usize = 10_000_000;
/// A sheet's sums, merges, tables and runs of hidden rows: two for each row that Excel has.
pub const MAX_MARKS: usize = 1 << 21;
/// Styles, links and the like. Excel allows about 65,000 of each.
pub const MAX_DEFINITIONS: usize = 1_000_000;
/// A long text that many cells share would make a huge grid of a small file.
const MAX_TEXT_MEGABYTES: usize = 256;
/// Ten times the longest text of a cell in Excel.
const MAX_VALUE_BYTES: usize = 1 << 20;

/// Checks all the text of a sheet.
pub fn check_text(bytes: usize) -> Result<()> {
    ensure!(bytes <= MAX_TEXT_MEGABYTES << 20, too_many(MAX_TEXT_MEGABYTES, "MB of text"));
    Ok(())
}

/// Checks one text or tag.
pub fn check_value(bytes: usize) -> Result<()> {
    ensure!(bytes <= MAX_VALUE_BYTES, too_many(MAX_VALUE_BYTES >> 20, "MB in one text or tag"));
    Ok(())
}

/// `what` is as in "styles".
pub fn check_definitions(count: usize, what: &str) -> Result<()> {
    ensure!(count <= MAX_DEFINITIONS, too_many(MAX_DEFINITIONS, what));
    Ok(())
}
