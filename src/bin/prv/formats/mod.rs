//! From a file of any format to a grid of its cells. What the cells mean is the library's business.

mod encoding;
mod request;
mod text;
mod workbook;

use anyhow::{Result, bail};
use prv::sheet::grid::Grid;
pub use request::Request;

/// What a file is goes by its bytes, not by its name.
pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, request);
    }
    if let Some(sheet) = request.sheet {
        bail!("this is a text file, so it has no sheet \"{sheet}\"");
    }
    text::read(bytes, request)
}
