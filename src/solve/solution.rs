//! What a solve returns.

use crate::Stop;

/// A sequence that keeps every rule, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub(super) cycle: Vec<u32>,
    pub(super) repeats: usize,
    pub(super) cost: f64,
    /// The sum of the products' penalties, whatever the goal.
    pub(super) sum: f64,
    pub(super) lower_bound: f64,
    pub(super) optimal: bool,
    pub(super) stopped: Option<Stop>,
    /// One cycle's.
    pub(super) prices: Option<Vec<f64>>,
    pub(super) warning: Option<String>,
}

impl Solution {
    /// The product to make in each slot.
    pub fn sequence(&self) -> Vec<u32> {
        self.cycle.repeat(self.repeats)
    }

    /// The pattern that the sequence repeats; the whole sequence if the plan could not be reduced.
    pub fn cycle(&self) -> &[u32] {
        &self.cycle
    }

    /// How often the cycle occurs.
    pub fn repeats(&self) -> usize {
        self.repeats
    }

    /// The plan's objective for the whole sequence.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// No sequence costs less. It equals the cost when that is optimal, and is 0 for a baseline.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the sequence is proven optimal: none is cheaper by more than a billionth of its cost.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Names a product or part that counts for so little that the proof says nothing about how
    /// level it is. That takes weights about a billion times apart.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// Why the solve ended early, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// A price for each slot that proves the sequence optimal to [`Plan::verify`](crate::Plan::verify).
    /// Only the default method gives them, and only for the least sum of product penalties.
    pub fn prices(&self) -> Option<Vec<f64>> {
        self.cycle_prices().map(|prices| prices.repeat(self.repeats))
    }

    pub(crate) fn cycle_prices(&self) -> Option<&[f64]> {
        self.prices.as_deref()
    }
}
