//! Cells to a plan, and a result to its tables. The command and the VBA both come through here,
//! so they cannot disagree. File formats are the command's business.
//!
//! This runs inside Excel too, so nothing here may allocate in a way that aborts.

pub mod clock;
pub mod date;
pub mod grid;
pub mod number;
pub mod number_format;
pub mod origin;
pub mod read;
pub mod tables;
