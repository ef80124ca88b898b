//! What one cell holds.

use crate::base::wording::{quoted, written};
use crate::base::{Error, Result, ensure, error};
use crate::io::grid::{Cell, Kind};
use crate::io::text::number::{DecimalMark, Spelling};

/// What Excel writes in a text file for a cell with an error.
const SAVED_ERRORS: [&str; 8] =
    ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"];

pub fn text_of(cell: Cell<'_>) -> Result<&str> {
    ensure!(cell.kind != Kind::Unusable, InvalidArgument, "it holds {}", cell.text);
    ensure!(cell.kind != Kind::Date, InvalidArgument, "it holds a date or a time");
    ensure!(
        !SAVED_ERRORS.contains(&cell.text),
        InvalidArgument,
        "it holds the error {}",
        cell.text
    );
    Ok(cell.text)
}

/// Reports and accounting formats show a dash for none.
pub fn is_dash(cell: Cell) -> bool {
    cell.kind == Kind::Text && cell.text.chars().all(|c| "-‐‑–—―−－ー".contains(c))
}

pub fn is_number(cell: Cell) -> bool {
    cell.kind == Kind::Number
        || (cell.kind == Kind::Text && Spelling::of(cell.text, None).is_some())
}

/// A cell's number, for comparing columns before the decimal mark is known.
pub fn rough_number(cell: Cell) -> Option<f64> {
    match cell.kind {
        Kind::Number => Some(cell.number),
        Kind::Text => Spelling::of(cell.text, None).map(|spelling| match spelling {
            Spelling::Sure(number, _) | Spelling::Either { grouped: number, .. } => number,
        }),
        Kind::Date | Kind::Unusable => None,
    }
}

/// What a cell can mean as a number.
pub fn spelling_of(cell: Cell, asked: Option<DecimalMark>) -> Result<Spelling> {
    if cell.kind == Kind::Number {
        return Ok(Spelling::Sure(cell.number, None));
    }
    let text = text_of(cell)?;
    let with = written(|out| asked.map_or(Ok(()), |mark| write!(out, " with a decimal {mark}")));
    Spelling::of(text, asked)
        .ok_or_else(|| error!(InvalidArgument, "{} is not a number{with}", quoted(text)))
}

/// The refusal of a text such as 1,200.
pub fn ambiguous(cell: Cell, [decimal, grouped]: [f64; 2], advice: &str) -> Error {
    error!(InvalidArgument, "{} could be {decimal} or {grouped}; {advice}", quoted(cell.text))
}

pub fn at_least(cell: Cell, number: f64, least: f64) -> Result<f64> {
    let shown = quoted(cell.text);
    ensure!(number >= least || least != 0.0, InvalidArgument, "{shown} is negative");
    ensure!(number >= least, InvalidArgument, "{shown} is less than {least}");
    // Adding 0 turns -0 into 0.
    Ok(number + 0.0)
}

pub fn whole(cell: Cell, number: f64) -> Result<i32> {
    let (shown, most) = (quoted(cell.text), i32::MAX);
    ensure!(is_whole(number), InvalidArgument, "{shown} is not a whole number");
    ensure!(number.abs() <= most.into(), InvalidArgument, "{shown} is above the limit of {most}");
    Ok(number.round() as i32)
}

/// A formula such as =0.07*100 misses its whole number by a rounding error, which no sheet shows.
pub fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() <= (number.abs() * 1e-14).max(1e-9)
}
