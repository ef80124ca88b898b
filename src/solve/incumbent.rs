//! The best sequence so far and what is known about it, kept up to date so that a stop can return it.

use super::solution::{PriorityBound, Solution};
use crate::base::{Error, Result, Stop, Watch, error, memory};
use crate::problem::tiers::{COST, HARD, LATE, SUM, TIERS, TierCosts, compare, is_below};
use crate::problem::{LARGEST_COST, Problem};
use crate::score::TOLERANCE;
use std::fmt;

pub struct Incumbent {
    /// For the problem's slots, which may be one cycle.
    pub sequence: Vec<u32>,
    repeats: usize,
    /// For the whole plan. They are infinite until there is a sequence.
    pub costs: TierCosts,
    /// At each tier, no sequence is better unless it is worse at an earlier one.
    pub lower_bounds: TierCosts,
    /// One cycle's.
    pub prices: Option<Vec<f64>>,
}

/// The report of an overflow, with any advice after it.
pub fn overflow_with(advice: fmt::Arguments) -> Error {
    error!(Overflow, "the cost overflows (the limit is {LARGEST_COST:?}){advice}")
}

/// The report of a solver, which knows no names and so has no advice.
pub fn overflow() -> Error {
    overflow_with(format_args!(""))
}

impl Incumbent {
    pub fn empty(problem: &Problem) -> Self {
        Incumbent {
            sequence: Vec::new(),
            repeats: problem.repeats,
            costs: [f64::INFINITY; TIERS],
            lower_bounds: [0.0; TIERS],
            prices: None,
        }
    }

    pub fn has_sequence(&self) -> bool {
        self.costs[HARD].is_finite()
    }

    pub fn cost(&self) -> f64 {
        self.costs[COST]
    }

    pub fn replace(&mut self, sequence: Vec<u32>, costs: TierCosts) {
        (self.sequence, self.costs) = (sequence, costs);
    }

    /// Scores a sequence that keeps every rule, and takes it.
    pub fn set(&mut self, problem: &Problem, sequence: Vec<u32>, watch: &mut Watch) -> Result<()> {
        let costs = problem.levelling_costs(&sequence, watch)?;
        if !costs[COST].is_finite() {
            return Err(overflow());
        }
        self.replace(sequence, costs);
        Ok(())
    }

    /// Takes a sequence if it is better, by however little.
    pub fn offer(&mut self, sequence: Vec<u32>, costs: TierCosts) {
        if costs < self.costs {
            self.replace(sequence, costs);
        }
    }

    /// Takes a sequence that is as good but for rounding, which lets a search move on among equals.
    /// One that is worse is handed back.
    pub fn offer_or_tie(&mut self, sequence: Vec<u32>, costs: TierCosts) -> Option<Vec<u32>> {
        if compare(&costs, &self.costs).is_gt() {
            return Some(sequence);
        }
        self.replace(sequence, costs);
        None
    }

    /// Whether every tier is at its lower bound. That of the sum holds only at the least maximum, so it
    /// counts only once that is reached.
    pub fn meets_bounds(&self) -> bool {
        (HARD..=SUM).all(|tier| !is_below(self.lower_bounds[tier], self.costs[tier]))
    }

    /// Runs `work`, which says whether what it leaves is proven optimal. If it is stopped with a
    /// sequence in hand, that sequence is the solution.
    pub fn run(mut self, work: impl FnOnce(&mut Self) -> Result<bool>) -> Result<Solution> {
        let (optimal, stopped) = match work(&mut self) {
            Ok(_) if !self.has_sequence() => return Err(error!(Internal, "no sequence was kept")),
            Ok(optimal) => (optimal, None),
            Err(error) if self.has_sequence() => (false, Some(Stop::from_error(error)?)),
            Err(error) => return Err(error),
        };
        if optimal && self.cost() > LARGEST_COST {
            return Err(overflow());
        }
        debug_assert!(
            self.lower_bounds[COST] <= self.cost() * (1.0 + TOLERANCE),
            "a lower bound is above a cost"
        );
        self.into_solution(optimal, stopped)
    }

    /// Every solver ends here.
    pub fn into_solution(self, optimal: bool, stopped: Option<Stop>) -> Result<Solution> {
        let Incumbent { sequence, repeats, costs, lower_bounds, prices } = self;
        let bound = |tier: usize| match optimal {
            true => costs[tier],
            false => lower_bounds[tier].min(costs[tier]).max(0.0),
        };
        let last_breached = (LATE + 1..COST).rfind(|&tier| costs[tier] > 0.0).unwrap_or(LATE);
        let priorities = (LATE + 1..last_breached + 1)
            .map(|tier| PriorityBound { breach: costs[tier], lower_bound: bound(tier) });
        Ok(Solution {
            cycle: sequence,
            repeats,
            cost: costs[COST],
            sum: costs[SUM],
            // The levelling's bound is for sequences that are no later than they need be.
            lower_bound: if costs[LATE] > 0.0 { 0.0 } else { bound(COST) },
            optimal,
            stopped,
            prices: prices.filter(|_| optimal),
            warning: None,
            priorities: memory::collected(priorities)?,
        })
    }
}
