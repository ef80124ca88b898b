//! CSV and its relatives.

mod edi;
mod fields;
mod separator;
mod split;
#[cfg(test)]
mod tests;

use super::encoding;
use super::refusal::unsupported;
use super::request::Request;
use crate::io::grid::Grid;
use anyhow::Result;
use encoding_rs::Encoding;

pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    if let Some(standard) = edi::standard_of(&encoding::narrowed(&bytes[..bytes.len().min(4096)])) {
        return Err(unsupported(&format!("an EDI message ({standard})")));
    }
    let text = encoding::decode(bytes, None, request, |text| separator::best(text, request).1)?;
    let mut grid = request.grid(None);
    split::split(&text, separator::best(&text, request).0, None, &mut grid)?;
    Ok(grid)
}

/// Guesses the encoding of a table's text, with a note. `None` if it is all ASCII.
pub fn encoding_of(bytes: &[u8], request: &Request) -> Option<&'static Encoding> {
    let merit = |text: &str| separator::best(text, request).1;
    let guess = (!bytes.is_ascii()).then(|| encoding::guess(bytes, merit))?;
    encoding::tell_of_guess(guess, &guess.decode_without_bom_handling(bytes).0, request);
    Some(guess)
}
