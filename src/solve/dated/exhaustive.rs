//! Settles a small plan with dates by the layered dynamic program. Only lateness, where it is
//! allowed, and then the products' penalties count.

use crate::base::{Result, Watch};
use crate::penalty::Goal;
use crate::problem::tiers::is_below;
use crate::problem::{Problem, tied_maximum};
use crate::solve::layered::{CLOCK_WORDS, LayeredProgram, Model, ProgramResult};

/// It is tried only if the product of every demand plus 1 is no more than this.
const MOST_VECTORS: usize = 1 << 18;
/// It gives up once it has written this many counts, which takes a few tenths of a second.
const MOST_WORDS: usize = 20_000_000;

pub fn search(problem: &Problem, watch: &mut Watch) -> Result<ProgramResult> {
    let sizes = problem.specs.iter().map(|spec| spec.copies.len() + 1);
    if sizes.fold(1, usize::saturating_mul) > MOST_VECTORS {
        return Ok(ProgramResult::Unknown);
    }
    let program = LayeredProgram::new(problem, &[])?;
    let run = |is_sum, cap, watch: &mut Watch| {
        let width = program.width() - CLOCK_WORDS;
        program.run(
            &mut PenaltyModel { problem, is_sum, cap, width, words: 0 },
            (0.0, 0.0),
            None,
            watch,
        )
    };
    match run(problem.goal == Goal::Sum, f64::INFINITY, watch)? {
        ProgramResult::Best(sequence) if problem.goal == Goal::MaxThenSum => {
            run(true, tied_maximum(problem.score(&sequence, watch)?.max), watch)
        }
        outcome => Ok(outcome),
    }
}

struct PenaltyModel<'a> {
    problem: &'a Problem<'a>,
    is_sum: bool,
    /// No penalty may be above this.
    cap: f64,
    /// The counts in a state, and those written so far.
    width: usize,
    words: usize,
}

impl Model for PenaltyModel<'_> {
    /// The lateness and the penalties.
    type Cost = (f64, f64);
    const SORTS_STATES: bool = true;

    fn is_better(cost: &Self::Cost, other: &Self::Cost) -> bool {
        is_below(cost.0, other.0) || !is_below(other.0, cost.0) && cost.1 < other.1
    }

    fn add_lateness(cost: &mut Self::Cost, lateness: f64) {
        cost.0 += lateness;
    }

    fn step(
        &self,
        made: &[u32],
        _: &mut [u32],
        _: usize,
        filled: usize,
        (_, cost): &mut Self::Cost,
    ) -> bool {
        let mut in_play = self.problem.specs.iter().zip(made).filter(|pair| pair.0.rate.demand > 0);
        in_play.all(|(spec, &made)| {
            let penalty = spec.penalty_after(made as usize, self.problem.start + filled + 1);
            *cost = if self.is_sum { *cost + penalty } else { cost.max(penalty) };
            penalty <= self.cap
        })
    }

    fn count_state(&mut self, tried: usize, _: usize, watch: &mut Watch) -> Result<bool> {
        self.words += tried * self.width;
        watch.spend(tried * (1 + self.width / 4))?;
        Ok(self.words <= MOST_WORDS)
    }
}
