//! The C ABI: pointers, statuses and handles, and no mathematics.
//!
//! `include/prv.h` is generated from these modules and states the conventions. Each `unsafe`
//! function asks the same of its caller: a pointer is null, or valid for the stated number of
//! items while the call lasts. It need not be aligned.

// The contract above is stated once, in the header's preamble, rather than on every function.
#![allow(clippy::missing_safety_doc)]

mod arrays;
mod fpu;
mod guard;
mod per_thread;
mod registry;
#[cfg(all(windows, target_env = "gnu"))]
mod reloading;
mod session;

// In the order of the header.
mod constants;

mod basics;

mod planning;

mod named;

mod progress;

mod solving;

mod scoring;

mod timing;

mod calendar;

mod orders;

mod parts;

mod line_rules;

mod cells;

mod sheets;

mod reading;

mod tabulating;

mod tables;

mod planner;

pub use basics::*;
pub use calendar::*;
pub use cells::*;
pub use constants::*;
pub use line_rules::*;
pub use named::*;
pub use orders::*;
pub use parts::*;
pub use planner::*;
pub use planning::*;
pub use progress::*;
pub use reading::*;
pub use scoring::*;
pub use sheets::*;
pub use solving::*;
pub use tables::*;
pub use tabulating::*;
pub use timing::*;
