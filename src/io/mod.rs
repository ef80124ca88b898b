//! From files and cells to a plan. The command and the VBA both come through here, so they cannot
//! disagree.
//!
//! This runs inside Excel too, so nothing but `files` and `formats` may allocate in a way that aborts.

#[cfg(feature = "files")]
pub mod files;
#[cfg(feature = "files")]
pub mod formats;
pub mod grid;
pub mod options;
pub mod planner;
pub mod read;
pub mod role;
pub mod text;
