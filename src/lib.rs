//! Exact level scheduling (heijunka) for mixed-model production lines.
//!
//! Given a demand for each product, [`Plan::solve`] returns the order of production that keeps
//! every product closest to its even rate, and proves that no order does better, to within a
//! billionth of the cost ([`TOLERANCE`]).
//!
//! ```
//! let plan = prv::Plan::new(&[2, 2, 4])?;
//! let solution = plan.solve()?;
//! assert!(solution.is_optimal());
//! assert_eq!(solution.cost(), 2.5);
//! assert_eq!((solution.cycle().len(), solution.repeats()), (4, 2));
//! # Ok::<(), prv::Error>(())
//! ```
//!
//! Products and slots count from 0. The C ABI is in [`ffi`].

mod base;
pub mod ffi;
// The hidden modules are for the command. They are not part of the Rust API, and may change with
// any release.
#[doc(hidden)]
pub mod io;
mod line;
mod orders;
mod penalty;
mod plan;
mod problem;
#[doc(hidden)]
pub mod report;
mod score;
mod solve;
mod time;

pub use base::limits::{MAX_PARTS_PRODUCTS, MAX_SLOTS};
#[doc(hidden)]
pub use base::wording;
pub use base::{Control, Error, Result, Stop};
pub use line::{LOWEST_PRIORITY, Priority};
pub use penalty::{Goal, MAX_CURVE_POINTS, MAX_EXPONENT, Penalty};
pub use plan::{
    Changeovers, Days, Lateness, MAX_BREAKS, MAX_FAMILIES, MAX_LINE_RULES, MAX_LINE_SLOTS,
    MAX_ORDERS, MAX_PARTS, MAX_PARTS_SLOTS, MAX_PRODUCTS, MAX_SHIFTS, Method, Objective, Order,
    Plan,
};
pub use score::{MAX_TABLE_SLOTS, PartScore, ProductScore, Score, TOLERANCE, Tables, Verdict};
pub use solve::{
    Attempt, MAX_TRADEOFF_POINTS, NearestMiss, PriorityBound, Solution, TradeoffPoint,
};
pub use time::{Date, MAX_DAYS, Shift, SlotTime};
