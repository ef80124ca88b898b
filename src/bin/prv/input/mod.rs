//! From files as planners save them to a plan and its sequences.
//!
//! Bytes become a `Grid` of cells (`text`, `workbook`), a grid with a header becomes a `Table`,
//! and a table becomes a plan or a sequence.

mod encoding;
mod file;
mod grid;
mod header;
mod named;
mod parts;
mod penalty;
mod plan;
mod rules;
mod sequence;
mod table;
mod text;
mod totals;
mod workbook;

pub use named::NamedPlan;
pub use plan::read_plan;
pub use sequence::{read_priced_sequence, read_sequence};
