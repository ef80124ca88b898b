//! The proven optimum for product penalties, under any goal. `docs/method.md` explains it.

use super::assignment::{self, Assignment};
use super::feasibility::feasible;
use super::incumbent::{Incumbent, overflow};
use super::solution::Solution;
use super::{baseline, min_max};
use crate::base::{Result, Watch, memory};
use crate::penalty::{Goal, Side};
use crate::problem::{LARGEST_COST, Problem, ProductSpec, tied_maximum};

/// Solves a feasible problem.
pub fn solve(problem: &mut Problem, watch: &mut Watch) -> Result<Solution> {
    Incumbent::empty(problem).run(|incumbent| optimise(problem, incumbent, watch).map(|()| true))
}

fn optimise(problem: &mut Problem, incumbent: &mut Incumbent, watch: &mut Watch) -> Result<()> {
    let goal = problem.goal;
    if problem.cap_cost(LARGEST_COST) && feasible::sequence(problem, watch)?.is_none() {
        return Err(overflow());
    }
    if let Some(free_of_cost) = within_dead_bands(problem, watch)? {
        incumbent.set(problem, free_of_cost, watch)?;
        incumbent.prices =
            (goal == Goal::Sum).then(|| memory::filled(0.0, problem.slots)).transpose()?;
        return Ok(());
    }
    if watch.can_stop() || goal != Goal::Sum {
        incumbent.set(problem, baseline::ideal_slot(problem, watch)?, watch)?;
        watch.report()?;
    }
    match goal {
        Goal::Sum => least_sum(problem, incumbent, watch),
        Goal::Max => min_max::improve(problem, incumbent, watch),
        Goal::MaxThenSum => {
            min_max::improve(problem, incumbent, watch)?;
            problem.cap_cost(tied_maximum(incumbent.cost()));
            incumbent.set(problem, assignment::solve(problem, None, watch)?.sequence, watch)
        }
    }
}

fn least_sum(problem: &Problem, incumbent: &mut Incumbent, watch: &mut Watch) -> Result<()> {
    let in_hand = incumbent.has_sequence().then_some(&mut *incumbent);
    let Assignment { sequence, mut prices } = assignment::solve(problem, in_hand, watch)?;
    incumbent.set(problem, sequence, watch)?;
    // The mirror image of a cycle's prices is optimal too (the paper's Property 6). Averaged with
    // it, a slot in another cycle has the price of one in the copy's own that is nearer to its ideal
    // slot (Property 8), so it is never the better buy: repeated, they certify the whole plan.
    if problem.repeats > 1 {
        assignment::mirror(&mut prices);
    }
    incumbent.prices = Some(prices);
    Ok(())
}

/// A sequence whose open slots cost nothing, where the penalties leave room for one.
/// The assignment would find it too, but slowly, with every slot tied.
fn within_dead_bands(problem: &mut Problem, watch: &mut Watch) -> Result<Option<Vec<u32>>> {
    // Making a unit moves a deviation by almost 1, so a narrower band is seldom worth trying.
    let is_dead = |spec: &ProductSpec| spec.penalty.at(0.5) + spec.penalty.at(-0.5) == 0.0;
    let has_curve = |spec: &ProductSpec| matches!(spec.penalty.ahead, Side::Curve(_));
    if !problem.in_play().all(is_dead) || !problem.in_play().any(has_curve) {
        return Ok(None);
    }
    problem.while_capped(0.0, |capped| feasible::sequence(capped, watch))
}
