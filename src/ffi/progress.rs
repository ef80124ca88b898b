//! The one callback.

/// Told the share of the work done, from 0 to 1. It returns 0 to go on, and anything else to cancel.
///
/// It runs on the thread that called prv: once when a first sequence is in hand, and about every
/// 25 ms. It may call prv, but must not throw or jump out.
pub type PrvProgress = Option<unsafe extern "system" fn(plan: i32, done: f64) -> i32>;
