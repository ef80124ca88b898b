//! From files and cells to a plan. The command and the VBA both come through here, so they cannot
//! disagree.
//!
//! This runs inside Excel too, so nothing but `formats` may allocate in a way that aborts.

pub mod grid;
pub mod read;
pub mod text;
