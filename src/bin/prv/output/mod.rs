//! Writing results as CSV, JSON or a workbook.

mod destination;
mod json;
mod text;
mod xlsx;

pub use destination::{Destination, discard_unfinished, print_line};
