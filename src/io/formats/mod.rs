//! From a file of any format to a grid of its cells. What the cells mean is for `read` to say.
//!
//! Workbooks are read record by record, so that a stray cell far away costs nothing, and no size
//! that a file states is trusted beyond a limit.

mod archive;
mod binary;
mod code_page;
mod container;
mod encoding;
pub(crate) mod formulas;
/// cbindgen:ignore
#[cfg(any(test, fuzzing))]
#[path = "../../../fuzz/files.rs"]
mod fuzz;
mod limits;
mod markup;
mod ods;
mod package;
mod refusal;
mod request;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod unicode;
mod workbook;
mod xls;
mod xlsb;
mod xlsx;
mod xml;
#[cfg(any(test, fuzzing))]
mod zip_parts;

use crate::io::grid::Grid;
use anyhow::{Result, bail};
pub use encoding::named as encoding_named;
pub use request::Request;
pub use unicode::composed;

/// The sheets of the planning workbook, if that is what the file is.
pub fn planner_sheets(bytes: &[u8]) -> Result<Option<Vec<Grid>>> {
    container::open(bytes, None)?.map_or(Ok(None), |workbook| workbook::planner::sheets(&*workbook))
}

/// What a file is goes by its bytes, not by its name.
pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    if let Some(workbook) = container::open(bytes, Some(request))? {
        return workbook::choice::read(&*workbook, request);
    }
    if let Some(dialect) = markup::Dialect::of(bytes)? {
        return markup::read(bytes, dialect, request);
    }
    if let Some(sheet) = request.sheet {
        bail!("this is a text file, so it has no sheet \"{sheet}\"");
    }
    text::read(bytes, request)
}
