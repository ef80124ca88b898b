//! Orders against the line's clock, with no names and no calendar dates: all in working time.
//!
//! Plans, solvers and tables all judge a sequence by [`Pegging`], so they cannot disagree on
//! which order a slot serves or on whether it is late.

mod order_book;
mod packing;
mod pegging;
mod ranges;

pub use order_book::{Need, OrderBook, Tie, WorkClock};
pub use packing::Packing;
pub use pegging::{Delivery, Pegging};
pub use ranges::{CopyRanges, SlotRange};
