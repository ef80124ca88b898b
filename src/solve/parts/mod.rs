//! Levels the use of parts (output rate variation), which no exact method can do at size.
//! `docs/parts.md` explains it.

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
use super::incumbent::{Incumbent, overflow};
use super::solution::Solution;
use crate::base::{Result, Watch, ensure, memory};
use crate::problem::tiers::COST;
use crate::problem::{LARGEST_COST, Method, Problem};
use bill::Bill;
use bound::Bound;
use stages::{Search, record_bound};

/// The share of the progress that goal chasing makes when a search follows, which it far outlasts.
const CHASE_SHARE: f64 = 0.01;

/// Levels a feasible problem by its method.
pub fn solve(problem: &mut Problem, watch: &mut Watch) -> Result<Solution> {
    Incumbent::empty(problem).run(|incumbent| {
        let outcome = level(problem, 1.0, incumbent, watch);
        if problem.repeats == 1 {
            return outcome;
        }
        // The problem is one cycle, to be repeated. Only a bound for the whole plan can prove that optimal.
        incumbent.lower_bounds[COST] = 0.0;
        outcome?;
        Ok(record_bound(incumbent, Bound::new(&problem.with_repeats(1)?, watch)?.value()))
    })
}

/// Leaves a sequence in `incumbent` and says whether it is proven optimal for `problem`, be that a
/// cycle or the whole plan. It makes `share` of the progress.
fn level(
    problem: &mut Problem,
    share: f64,
    incumbent: &mut Incumbent,
    watch: &mut Watch,
) -> Result<bool> {
    let blend = problem.usage.blend;
    // As for products alone, deviations that would overflow the sums are ruled out.
    let dearest = LARGEST_COST / blend.max(1.0);
    let capped = blend > 0.0 && problem.cap_cost(dearest);
    if capped && feasible::sequence(problem, watch)?.is_none() {
        return Err(overflow());
    }
    let optimal = chase_and_search(problem, share, incumbent, watch)?;
    if capped && incumbent.cost() > blend * dearest { Err(overflow()) } else { Ok(optimal) }
}

fn chase_and_search(
    problem: &Problem,
    mut share: f64,
    incumbent: &mut Incumbent,
    watch: &mut Watch,
) -> Result<bool> {
    let bill = Bill::new(problem, watch)?;
    watch.begin_piece(if problem.method == Method::GoalChasing { 1.0 } else { CHASE_SHARE });
    incumbent.set(problem, goal_chasing::sequence(&bill, watch)?, watch)?;
    watch.report()?;
    if problem.slots_left() == 0 {
        return Ok(true);
    }
    if problem.method == Method::GoalChasing {
        return Ok(record_bound(incumbent, Bound::new(problem, watch)?.value()));
    }
    let mut search = Search::new(&bill, incumbent, watch)?;
    // The best sequence for one cycle, repeated, is one of the starts.
    if problem.repeats < problem.most_repeats && !search.is_proven() {
        share /= 2.0;
        let mut cycle = problem.with_repeats(problem.most_repeats)?;
        cycle.method = Method::Auto;
        let mut of_cycle = Incumbent::empty(&cycle);
        level(&mut cycle, share, &mut of_cycle, watch)?;
        let repeated = (0..problem.slots).map(|slot| of_cycle.sequence[slot % cycle.slots]);
        search.offer(memory::collected(repeated)?, watch)?;
    }
    if problem.method != Method::DynamicProgram {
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
