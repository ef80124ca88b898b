//! CSV and its relatives.

mod fields;
mod separator;
mod split;
#[cfg(test)]
mod tests;

use super::encoding;
use super::request::Request;
use crate::io::grid::Grid;
use anyhow::Result;

pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    let text = encoding::decode(bytes, None, request, |text| separator::best(text, request).1)?;
    let mut grid = request.grid(None);
    split::split(&text, separator::best(&text, request).0, None, &mut grid)?;
    Ok(grid)
}
