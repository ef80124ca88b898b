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

mod arithmetic;
mod book;
mod control;
mod date;
mod error;
pub mod ffi;
mod line;
mod memory;
mod pace;
mod penalty;
mod plan;
mod problem;
mod score;
// For the command. It is not part of the Rust API, and may change with any release.
#[doc(hidden)]
pub mod sheet;
mod solve;
mod tables;
mod timing;
mod usage;
// For the command, as `sheet` is.
#[doc(hidden)]
pub mod wording;

pub use control::{Control, Stop};
pub use date::{Date, MAX_DAYS};
pub use error::{Error, Result};
pub use line::{LOWEST_PRIORITY, Priority};
pub use pace::SlotTime;
pub use penalty::{Goal, MAX_CURVE_POINTS, MAX_EXPONENT, Penalty};
pub use plan::{
    Changeovers, Days, Lateness, MAX_BREAKS, MAX_FAMILIES, MAX_LINE_RULES, MAX_LINE_SLOTS,
    MAX_ORDERS, MAX_PARTS, MAX_PARTS_PRODUCTS, MAX_PARTS_SLOTS, MAX_PRODUCTS, MAX_SHIFTS,
    MAX_SLOTS, Method, Objective, Order, Plan,
};
pub use score::{PartScore, ProductScore, Score, TOLERANCE, Verdict};
pub use solve::{
    Attempt, MAX_TRADEOFF_POINTS, NearestMiss, PriorityBound, Solution, TradeoffPoint,
};
pub use tables::{MAX_TABLE_SLOTS, Tables};
pub use timing::Shift;
