//! Cells and ranges in A1 style.

use crate::io::grid::origin::letters;
pub use crate::io::grid::origin::place_of;

/// A row and a column, from 0.
pub type Place = (usize, usize);

pub fn address((row, column): Place) -> String {
    format!("{}{}", letters(column), row + 1)
}

/// The first and last cell of `B4:C9` or `B4`.
pub fn corners_of(range: &str) -> Option<(Place, Place)> {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    Some((place_of(first)?, place_of(last)?))
}

/// Rewrites a formula that ends in a range, as `SUM(B2:B9)` does, with `end` for each corner.
pub fn with_corners(formula: &str, end: impl Fn(&str) -> Option<Place>) -> Option<String> {
    let formula = formula.trim().strip_suffix(')')?;
    let (start, range) = formula.split_at(formula.rfind(['(', ',', ';'])? + 1);
    let (first, last) = range.split_once(':')?;
    Some(format!("{}{}:{})", start.replace(';', ","), address(end(first)?), address(end(last)?)))
}
