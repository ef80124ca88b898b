//! Orders against the line's clock, with no names and no calendar dates: all in working time.
//!
//! Plans, solvers and tables all judge a sequence by [`Service`], so they cannot disagree on
//! which order a slot serves or on whether it is late.

mod needs;
mod ranges;
mod service;

pub use needs::{Book, Making, Need, Pacer};
pub use ranges::{CopyRanges, SlotRange};
pub use service::{Delivery, Service};
