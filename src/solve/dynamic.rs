//! The dynamic program of Miltenburg, Steiner and Yeomans, over every vector of cumulative
//! production. It uses neither copies' costs nor the ranges that limits leave them, so it is an
//! independent check on the other solvers.
//!
//! For that reason it shares no code with [`super::layered`]. It also keeps just one double for each
//! state, in a full table, and so holds many times the states in the same memory.

use crate::base::{Result, Watch, ensure, error, memory};
use crate::penalty::Goal;
use crate::problem::{Problem, tied_maximum};

/// A double for each is 64 MB, which even a 32-bit Excel can usually spare.
const MAX_STATES: usize = 1 << 23;

pub fn solve(problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
    let states = States::new(problem)?;
    let sum = |a, b| a + b;
    let costs = match problem.goal {
        Goal::Sum => states.fill(sum, f64::INFINITY, watch)?,
        Goal::Max => states.fill(f64::max, f64::INFINITY, watch)?,
        Goal::MaxThenSum => {
            let least_max = states.fill(f64::max, f64::INFINITY, watch)?[states.count - 1];
            states.fill(sum, tied_maximum(least_max), watch)?
        }
    };
    states.trace(&costs)
}

/// A state is the units made of each product in play, as the digits of one number.
struct States<'a> {
    problem: &'a Problem<'a>,
    /// Each product in play, with the value of its digit.
    digits: Vec<(usize, usize)>,
    count: usize,
}

impl<'a> States<'a> {
    fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let (mut digits, mut count) = (Vec::new(), 1_usize);
        for (product, spec) in problem.specs.iter().enumerate().filter(|(_, s)| s.rate.demand > 0) {
            memory::push(&mut digits, (product, count))?;
            count = count.saturating_mul(spec.copies.end + 1);
            ensure!(
                count <= MAX_STATES,
                TooLarge,
                "the dynamic program needs more than its limit of {MAX_STATES} states, the product of every demand plus 1"
            );
        }
        Ok(States { problem, digits, count })
    }

    fn made(&self, state: usize, (product, value): (usize, usize)) -> usize {
        state / value % (self.problem.specs[product].copies.end + 1)
    }

    /// The cheapest state that the rules let `state` follow, and the product made in between.
    fn before(&self, costs: &[f64], state: usize, slot: usize) -> Option<(usize, usize)> {
        let allowed = |digit: (usize, usize)| {
            let (product, copy) = (digit.0, self.made(state, digit) - 1);
            self.problem.required_product(slot).is_none_or(|required| required == product)
                && (slot < self.problem.start
                    || self.problem.specs[product].window(copy).contains(&slot))
        };
        (self.digits.iter())
            .filter(|&&digit| self.made(state, digit) > 0 && allowed(digit))
            .map(|&(product, value)| (state - value, product))
            .filter(|&(earlier, _)| !costs[earlier].is_nan())
            .min_by(|a, b| costs[a.0].total_cmp(&costs[b.0]))
    }

    /// The least cost of reaching each state with no penalty above `cap`; NaN where there is no way.
    fn fill(
        &self,
        combine: impl Fn(f64, f64) -> f64,
        cap: f64,
        watch: &mut Watch,
    ) -> Result<Vec<f64>> {
        let mut costs = memory::filled(f64::NAN, self.count)?;
        costs[0] = 0.0;
        'states: for state in 1..self.count {
            watch.set_done(state as f64 / self.count as f64);
            watch.spend(self.digits.len())?;
            let elapsed = self.digits.iter().map(|&digit| self.made(state, digit)).sum::<usize>();
            let Some((earlier, _)) = self.before(&costs, state, elapsed - 1) else { continue };
            let mut cost = costs[earlier];
            for &digit in &self.digits {
                let spec = &self.problem.specs[digit.0];
                let ticks = spec.rate.ticks(self.made(state, digit), elapsed);
                let penalty = spec.penalty.at(spec.rate.units(ticks));
                let is_within_limit = (-spec.most_behind..=spec.most_ahead).contains(&ticks);
                if penalty > cap || (elapsed > self.problem.start && !is_within_limit) {
                    continue 'states;
                }
                cost = combine(cost, penalty);
            }
            costs[state] = cost;
        }
        Ok(costs)
    }

    fn trace(&self, costs: &[f64]) -> Result<Vec<u32>> {
        let lost = || error!(Internal, "the dynamic program found no way through a feasible plan");
        let mut state = self.count - 1;
        if costs[state].is_nan() {
            return Err(lost());
        }
        let mut sequence = memory::filled(0, self.problem.slots)?;
        for slot in (0..sequence.len()).rev() {
            let (earlier, product) = self.before(costs, state, slot).ok_or_else(lost)?;
            (state, sequence[slot]) = (earlier, product as u32);
        }
        Ok(sequence)
    }
}
