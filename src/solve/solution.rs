//! What a solve returns.

use crate::base::{Error, Result, Stop, memory};
use crate::line::LOWEST_PRIORITY;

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
    /// From priority 1 to the last that has a breach.
    pub(super) priorities: Vec<PriorityBound>,
}

/// How well the soft line rules of one priority are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PriorityBound {
    /// The sum of their weighted breaches.
    pub breach: f64,
    /// No sequence has less, unless it is worse at a higher priority.
    pub lower_bound: f64,
}

/// The outcome of a search that may fail to keep the hard rules.
#[derive(Clone, Debug, PartialEq)]
pub enum Attempt {
    /// Every rule that must be kept is.
    Kept(Solution),
    /// They were neither kept nor proven impossible.
    Missed(NearestMiss),
}

/// The sequence that came nearest to keeping the hard line rules and the dates. It keeps the others.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearestMiss {
    /// The product to make in each slot.
    pub sequence: Vec<u32>,
    /// The plan's objective for it.
    pub cost: f64,
    /// What [`Plan::solve_with`](crate::plan::Plan::solve_with) gives: [`Error::NotFound`], or a stop.
    pub error: Error,
}

impl Attempt {
    /// A miss as its error.
    pub fn into_solution(self) -> Result<Solution> {
        match self {
            Attempt::Kept(solution) => Ok(solution),
            Attempt::Missed(miss) => Err(miss.error),
        }
    }
}

impl Solution {
    /// The product to make in each slot.
    pub fn sequence(&self) -> Vec<u32> {
        self.cycle.repeat(self.repeats)
    }

    /// [`Solution::sequence`], for callers that must not abort.
    pub(crate) fn whole(&self) -> Result<Vec<u32>> {
        let slots = 0..self.cycle.len() * self.repeats;
        memory::collected(slots.map(|slot| self.cycle[slot % self.cycle.len()]))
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

    /// No sequence costs less, unless it is worse at a priority of the line rules. It equals the cost
    /// when that is optimal, and is 0 for a baseline.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// The breach and its bound at a priority from 1 to 9. `None` for any other number.
    pub fn priority(&self, priority: u8) -> Option<PriorityBound> {
        let at = || self.priorities.get(usize::from(priority) - 1).copied().unwrap_or_default();
        (1..=LOWEST_PRIORITY).contains(&priority).then(at)
    }

    /// Whether the sequence is proven optimal: none is better at a priority of the line rules, or as
    /// good and cheaper by more than a billionth of its cost.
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

    /// A price for each slot that proves the sequence optimal to [`Plan::verify`](crate::plan::Plan::verify).
    /// Only the default method gives them, and only for the least sum of product penalties.
    pub fn prices(&self) -> Option<Vec<f64>> {
        self.cycle_prices().map(|prices| prices.repeat(self.repeats))
    }

    pub(crate) fn cycle_prices(&self) -> Option<&[f64]> {
        self.prices.as_deref()
    }
}
