//! What every other module needs: errors, allocation that cannot abort, and stopping long work.

pub mod arithmetic;
mod control;
pub mod error;
pub mod limits;
pub mod memory;
pub mod wording;

pub(crate) use control::Watch;
pub use control::{Control, Stop};
pub use error::{Error, Result};
pub(crate) use error::{ensure, error, text};
