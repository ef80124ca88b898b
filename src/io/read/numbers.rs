//! Numbers from cells that stand alone or in a plain list, with no table around them.

use super::sheet::Sheet;
use super::values::{ambiguous, at_least, is_dash, spelling_of, text_of, whole};
use crate::base::{Result, ensure, error};
use crate::io::grid::{Cell, Kind};
use crate::io::text::clock;
use crate::io::text::number::Spelling;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Any,
    Whole,
    /// In seconds since midnight, from a workbook's time or from text such as 6:30.
    TimeOfDay,
}

/// What a cell must hold.
#[derive(Clone, Copy)]
pub struct Expected {
    pub measure: Measure,
    pub least: f64,
    /// What an empty cell or a dash stands for. Without it, they are refused.
    pub blank: Option<f64>,
}

impl Sheet {
    pub fn read_number(&self, row: usize, column: usize, expected: Expected) -> Result<f64> {
        let cell =
            self.grid.row_at(row).and_then(|row| row.cell(column)).filter(|&cell| !is_dash(cell));
        let needed =
            if expected.measure == Measure::TimeOfDay { "a time of day" } else { "a number" };
        let number = match (cell, expected.blank) {
            (None, Some(blank)) => Ok(blank),
            (None, None) => Err(error!(InvalidArgument, "it is blank, and needs {needed}")),
            (Some(cell), _) if expected.measure == Measure::TimeOfDay => time_of_day(cell),
            (Some(cell), _) => number(cell, expected),
        };
        number.map_err(|error| error.at(self.at(row, column)))
    }
}

pub fn number(cell: Cell, expected: Expected) -> Result<f64> {
    let number = match spelling_of(cell, None)? {
        Spelling::Sure(number, _) => at_least(cell, number, expected.least)?,
        Spelling::Either { decimal, grouped, .. } => {
            return Err(ambiguous(cell, [decimal, grouped], "enter it as a number"));
        }
    };
    if expected.measure == Measure::Whole { whole(cell, number).map(f64::from) } else { Ok(number) }
}

pub fn time_of_day(cell: Cell) -> Result<f64> {
    if matches!(cell.kind, Kind::Text | Kind::Unusable) {
        return clock::time_of_day(text_of(cell)?);
    }
    ensure!(
        (0.0..=1.0).contains(&cell.number),
        InvalidArgument,
        "write a time of day such as 06:00 or 22:30"
    );
    Ok(clock::seconds_in_days(cell.number))
}
