//! What an effort buys, in steps of work.

use crate::problem::Problem;

/// The steps of work at an effort of 1, which take about a second.
const STEPS: f64 = 0.8e9;
/// The slots of a large plant's day. A longer plan gets more steps, by the square root of its length.
const DAY: f64 = 2000.0;

pub fn steps(problem: &Problem) -> f64 {
    STEPS * problem.effort * (problem.slots_left() as f64 / DAY).max(1.0).sqrt()
}
