//! Where moves are likeliest to lower a tier: at its breaches, and at batches that could vanish.

use crate::base::{Result, memory};
use crate::line::batches;
use crate::problem::Problem;

/// Targets that are more than this share of the slots are no better than any slot.
const MOST_SHARE: f64 = 0.25;
/// A batch of so many units or fewer may find room in the others of its family.
const SMALL_BATCH: usize = 2;
/// The search runs this many times as long as a look took before the next, or longer if it found nothing.
const REST: f64 = 10.0;

/// The positions to aim at, and the steps that finding them took and that may pass before they are stale.
pub fn find(problem: &Problem, tier: usize, order: &[u32]) -> Result<(Vec<u32>, [f64; 2])> {
    let (start, most) = (problem.start, (MOST_SHARE * order.len() as f64) as usize + 1);
    let definitions = problem.line.definitions;
    let places = memory::gathered(problem.line.history.iter().chain(order).copied())?;
    let (mut targets, mut steps) = (memory::reserved(most)?, places.len());
    let mut add =
        |position: usize| targets.extend((targets.len() < most).then_some(position as u32));
    for rule in problem.rules_at(tier) {
        steps += 4 * places.len();
        match rule.batched() {
            // A changeover that is over a budget is no more to blame than those before it.
            Some(families) => {
                let mut begin = 0;
                for batch in batches(&families.of, order) {
                    if batch.len() <= SMALL_BATCH {
                        add(begin);
                    }
                    begin += batch.len();
                }
            }
            None => definitions.each_breach(rule.definition, &places, start, |slot, _| {
                slot.checked_sub(start).into_iter().for_each(&mut add);
            })?,
        }
    }
    targets.truncate(if targets.len() < most { most } else { 0 });
    let rest = if targets.is_empty() { REST * REST } else { REST };
    Ok((targets, [steps as f64, rest * steps as f64]))
}
