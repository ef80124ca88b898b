//! The least maximum penalty: a search over bounds, each decided by [`feasible`].
//!
//! Only the slots not yet built count here. That minimises the whole period's maximum too, and
//! keeps the rest level when the worst has already happened.

use super::feasibility::feasible;
use super::incumbent::Incumbent;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::problem::tiers::COST;

/// The number of rounds is not known beforehand, so progress nears 1 ever more slowly. It shows
/// half at this round.
const HALFWAY_ROUND: f64 = 8.0;

/// Improves the sequence in `incumbent` until it is optimal.
pub fn improve(problem: &mut Problem, incumbent: &mut Incumbent, watch: &mut Watch) -> Result<()> {
    // The optimum is at least `low` and at most `high`, and both are values that a penalty takes.
    let (mut low, mut high) = (0.0, worst_to_come(problem, &incumbent.sequence, watch)?);
    let mut round = 0.0;
    while low < high {
        let bound =
            if round == 0.0 { 0.0 } else { (low + (high - low) * 0.5).min(high.next_down()) };
        problem.while_capped(bound, |capped| {
            if let Some(sequence) = feasible::sequence(capped, watch)? {
                high = worst_to_come(capped, &sequence, watch)?;
                debug_assert!(high <= bound, "a sequence passed the cap that it was found under");
                incumbent.set(capped, sequence, watch)?;
            } else {
                low = next_penalty(capped).max(bound.next_up()).min(high);
                incumbent.lower_bounds[COST] = low;
            }
            Ok(())
        })?;
        round += 1.0;
        watch.set_done(round / (round + HALFWAY_ROUND));
    }
    Ok(())
}

/// The largest penalty after any slot that has not been built.
fn worst_to_come(problem: &Problem, sequence: &[u32], watch: &mut Watch) -> Result<f64> {
    let start = problem.start;
    if start == problem.slots {
        return Ok(0.0);
    }
    // For each product: the units made, and the most ticks ahead and behind.
    let mut records =
        memory::collected(problem.specs.iter().map(|spec| {
            (spec.copies.start, spec.rate.ticks(spec.copies.start, start + 1).max(0), 0)
        }))?;
    for (slot, &product) in sequence.iter().enumerate().skip(start) {
        watch.spend(1)?;
        let rate = problem.specs[product as usize].rate;
        let (made, ahead, behind) = &mut records[product as usize];
        if slot > start {
            *behind = (-rate.ticks(*made, slot)).max(*behind);
        }
        *made += 1;
        *ahead = rate.ticks(*made, slot + 1).max(*ahead);
    }
    Ok(problem.specs.iter().zip(records).fold(0.0, |worst, (spec, (_, ahead, behind))| {
        let cost = |ticks| spec.penalty.at(spec.rate.units(ticks));
        worst.max(cost(ahead)).max(cost(-behind))
    }))
}

/// The least penalty that is just outside some product's present bounds.
fn next_penalty(problem: &Problem) -> f64 {
    let outside = problem.in_play().flat_map(|spec| {
        let ticks = [spec.most_ahead + 1, -spec.most_behind - 1];
        ticks.map(|ticks| {
            if ticks.abs() > spec.rate.whole_demand() {
                f64::INFINITY
            } else {
                spec.penalty.at(spec.rate.units(ticks))
            }
        })
    });
    outside.fold(f64::INFINITY, f64::min)
}
