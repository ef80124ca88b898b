//! What a solver has to show so far, kept up to date so that a stop can return at once.

use super::solution::Solution;
use crate::base::{Error, Result, Stop, Watch, error, memory};
use crate::problem::{LARGEST_COST, Problem};
use crate::score::TOLERANCE;

/// A sequence for a problem's slots, and what the whole plan costs with it.
pub struct Found {
    pub cycle: Vec<u32>,
    repeats: usize,
    pub cost: f64,
    /// The sum of the products' penalties, whatever the goal.
    pub sum: f64,
}

impl Found {
    pub fn new(problem: &Problem, cycle: Vec<u32>, watch: &mut Watch) -> Result<Self> {
        let score = problem.score(&cycle, watch)?;
        Ok(Found { cycle, repeats: problem.repeats, cost: score.cost, sum: score.sum })
    }

    pub fn of(solution: &Solution) -> Result<Self> {
        let Solution { repeats, cost, sum, .. } = *solution;
        Ok(Found { cycle: memory::copied(&solution.cycle)?, repeats, cost, sum })
    }
}

#[derive(Default)]
pub struct Best {
    pub found: Option<Found>,
    pub lower_bound: f64,
    /// One cycle's.
    pub prices: Option<Vec<f64>>,
}

/// A solver's report of an overflow. Its caller adds which product to look at.
pub fn overflow() -> Error {
    error!(Overflow, "the cost overflows (the limit is {LARGEST_COST:?})")
}

impl Best {
    /// Runs `work`, which says whether what it leaves is proven optimal. If it is stopped with a
    /// sequence in hand, that sequence is the solution. Every solver ends here.
    pub fn track(work: impl FnOnce(&mut Best) -> Result<bool>) -> Result<Solution> {
        let mut best = Best::default();
        let (optimal, stopped) = match work(&mut best) {
            Ok(optimal) => (optimal, None),
            Err(error) if best.found.is_some() => (false, Some(Stop::from_error(error)?)),
            Err(error) => return Err(error),
        };
        let Found { cycle, repeats, cost, sum } =
            best.found.ok_or_else(|| error!(Internal, "no sequence was kept"))?;
        if optimal && cost > LARGEST_COST {
            return Err(overflow());
        }
        debug_assert!(
            best.lower_bound <= cost * (1.0 + TOLERANCE),
            "a lower bound is above a cost"
        );
        let lower_bound = if optimal { cost } else { best.lower_bound.clamp(0.0, cost) };
        let prices = best.prices.filter(|_| optimal);
        Ok(Solution {
            cycle,
            repeats,
            cost,
            sum,
            lower_bound,
            optimal,
            stopped,
            prices,
            warning: None,
            priorities: Vec::new(),
        })
    }

    /// Replaces the sequence in hand.
    pub fn set(&mut self, problem: &Problem, cycle: Vec<u32>, watch: &mut Watch) -> Result<()> {
        let found = Found::new(problem, cycle, watch)?;
        if !found.cost.is_finite() {
            return Err(overflow());
        }
        self.found = Some(found);
        Ok(())
    }

    /// Replaces the sequence in hand if this one is cheaper, or as cheap with a lower sum.
    pub fn offer(&mut self, found: Found) {
        if self.found.as_ref().is_none_or(|held| (found.cost, found.sum) < (held.cost, held.sum)) {
            self.found = Some(found);
        }
    }

    /// The sequence in hand; empty if there is none.
    pub fn cycle(&self) -> &[u32] {
        self.found.as_ref().map_or(&[], |found| &found.cycle)
    }

    /// Its cost; infinite if there is none.
    pub fn cost(&self) -> f64 {
        self.found.as_ref().map_or(f64::INFINITY, |found| found.cost)
    }
}
