//! Cells, whatever file or sheet they came from.

mod cells;
pub mod number_format;
pub mod origin;

pub use cells::*;
