//! The search, for what no exact method can do at size: levelling the use of parts (output rate
//! variation). `docs/parts.md` explains it.

mod beam;
mod bill;
mod bound;
mod deadlines;
mod dynamic_program;
mod frontier;
mod goal_chasing;
mod layers;
mod stages;
mod stretch;
mod swaps;

use super::feasibility::feasible;
use super::incumbent::{Best, overflow};
use super::solution::Solution;
use crate::base::{Result, Watch, ensure, memory};
use crate::problem::{LARGEST_COST, Problem};
use bill::Bill;
use bound::Bound;
use stages::{Search, record_bound};

/// The share of the progress that goal chasing makes when a search follows, which it far outlasts.
const CHASE_SHARE: f64 = 0.01;

/// How far the search goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// Its first sequence only.
    GoalChasing,
    /// As far as the effort pays for.
    Effort,
    /// On to a proof, or else to an error.
    Proof,
}

/// Levels a whole, feasible problem. `cycle` is the same plan cut down to one cycle, if the rules
/// allow that; its best sequence, repeated, is then one of the starts.
pub fn solve(
    whole: &mut Problem,
    cycle: Option<Problem>,
    depth: Depth,
    effort: f64,
    watch: &mut Watch,
) -> Result<Solution> {
    Best::track(|best| Task { depth, effort, share: 1.0 }.run(whole, cycle, best, watch))
}

/// Levels one cycle, to be repeated. Only a bound for the `whole` can prove that optimal.
pub fn repeat_cycle(
    cycle: &mut Problem,
    whole: &Problem,
    effort: f64,
    watch: &mut Watch,
) -> Result<Solution> {
    Best::track(|best| {
        let outcome =
            Task { depth: Depth::Effort, effort, share: 1.0 }.run(cycle, None, best, watch);
        best.lower_bound = 0.0;
        outcome?;
        Ok(record_bound(best, Bound::new(whole, watch)?.value()))
    })
}

/// The levelling of one problem, be it a cycle or the whole plan.
#[derive(Clone, Copy)]
struct Task {
    depth: Depth,
    effort: f64,
    /// Its share of the progress.
    share: f64,
}

impl Task {
    /// Leaves a sequence in `best` and says whether it is proven optimal for `problem`.
    fn run(
        self,
        problem: &mut Problem,
        cycle: Option<Problem>,
        best: &mut Best,
        watch: &mut Watch,
    ) -> Result<bool> {
        let blend = problem.usage.blend;
        // As for products alone, deviations that would overflow the sums are ruled out.
        let dearest = LARGEST_COST / blend.max(1.0);
        let capped = blend > 0.0 && problem.cap_cost(dearest);
        if capped && feasible::sequence(problem, watch)?.is_none() {
            return Err(overflow());
        }
        let optimal = self.chase_and_search(problem, cycle, best, watch)?;
        if capped && best.cost() > blend * dearest { Err(overflow()) } else { Ok(optimal) }
    }

    fn chase_and_search(
        self,
        problem: &Problem,
        cycle: Option<Problem>,
        best: &mut Best,
        watch: &mut Watch,
    ) -> Result<bool> {
        let Task { depth, effort, mut share } = self;
        let bill = Bill::new(problem, watch)?;
        watch.begin_piece(if depth == Depth::GoalChasing { 1.0 } else { CHASE_SHARE });
        best.set(problem, goal_chasing::sequence(&bill, watch)?, watch)?;
        watch.report()?;
        if problem.start == problem.slots {
            return Ok(true);
        }
        if depth == Depth::GoalChasing {
            return Ok(record_bound(best, Bound::new(problem, watch)?.value()));
        }
        let mut search = Search::new(&bill, effort, best, watch)?;
        if let Some(mut cycle) = cycle.filter(|_| !search.is_proven()) {
            share /= 2.0;
            let mut best_cycle = Best::default();
            Task { depth: Depth::Effort, effort, share }.run(
                &mut cycle,
                None,
                &mut best_cycle,
                watch,
            )?;
            let repeated = (0..problem.slots).map(|slot| best_cycle.cycle()[slot % cycle.slots]);
            search.offer(memory::collected(repeated)?, watch)?;
        }
        if depth == Depth::Effort {
            return search.run(share, watch);
        }
        // A good sequence in hand lets the program drop more states.
        let proven = search.run(share / 2.0, watch)? || {
            watch.begin_piece(share / 2.0);
            search.exact(f64::INFINITY, watch)?
        };
        ensure!(
            proven,
            TooLarge,
            "the dynamic program needs more than its limit of 256 MB for these parts; use the default method"
        );
        Ok(true)
    }
}
