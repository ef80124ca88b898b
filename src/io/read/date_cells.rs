//! Whether a cell holds a date, a week or a month, judged by itself.

use super::values::is_number;
use crate::io::grid::{Cell, Kind};
use crate::io::text::bucket::WrittenBucket;
use crate::io::text::date::{WrittenDate, is_day_number};

/// Plain numbers in this range are taken for dates too: the years 1982 to 2119.
pub const DATE_SERIALS: std::ops::Range<f64> = 30_000.0..80_000.0;

/// Whether a cell is a date beyond much doubt.
pub fn is_date(cell: Cell) -> bool {
    let is_written =
        || !is_number(cell) && WrittenDate::of(cell.text).is_some_and(WrittenDate::is_sure);
    cell.kind == Kind::Date || (cell.kind == Kind::Text && is_written())
}

/// As [`is_date`], and also 3/4 and "Day 3".
pub fn looks_like_a_date(cell: Cell) -> bool {
    let is_written = || WrittenDate::of(cell.text).is_some() || is_day_number(cell.text);
    is_date(cell) || (cell.kind == Kind::Text && !is_number(cell) && is_written())
}

/// Such as 20270302.
pub fn is_packed_date(cell: Cell) -> bool {
    cell.text.len() == 8 && WrittenDate::of(cell.text).is_some()
}

/// As [`looks_like_a_date`], and also a number that may be one, such as 46448 or 20270302.
pub fn may_be_a_date(cell: Cell) -> bool {
    let is_serial = || cell.text.parse().is_ok_and(|number| DATE_SERIALS.contains(&number));
    looks_like_a_date(cell) || is_serial() || is_packed_date(cell)
}

/// The week or month in a cell that could not be a date.
pub fn bucket_in(cell: Cell) -> Option<WrittenBucket> {
    let is_written = matches!(cell.kind, Kind::Text | Kind::Number);
    WrittenBucket::of(cell.text).filter(|_| is_written && !may_be_a_date(cell))
}

pub fn may_be_dated(cell: Cell) -> bool {
    may_be_a_date(cell) || bucket_in(cell).is_some()
}
