//! What a cell of a table holds.

use crate::time::{Date, Moment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Empty,
    Text(&'a str),
    Count(usize),
    /// A number that CSV may round to ten digits.
    Figure(f64),
    /// A number that must be read back to the last bit.
    Exact(f64),
    Time(Moment),
    /// Shown with its time only if it has one.
    Date(Date),
    /// Shown with its time even at midnight.
    Stamp(Date),
}

/// The planning workbook colours a row by a key in its first column, and has this many colours.
const COLOURS: usize = 10;

impl<'a> Value<'a> {
    pub(super) const HEADING_KEY: Self = Value::Figure(-1.0);
    pub(super) const TOTAL_KEY: Self = Value::Figure(-2.0);
    pub(super) const PAGE_KEY: Self = Value::Figure(-3.0);

    pub(super) fn text_or_empty(text: &'a str) -> Self {
        if text.is_empty() { Value::Empty } else { Value::Text(text) }
    }

    pub(super) fn whole_or_figure(number: f64) -> Self {
        let count = number as usize;
        if count as f64 == number { Value::Count(count) } else { Value::Figure(number) }
    }

    pub(super) fn key_of(product: usize) -> Self {
        Value::Count(product % COLOURS + 1)
    }
}
