//! The rules of thumb that planners use, for comparison. They ignore weights and penalties, and
//! choose among the products that the plan's rules allow, the lowest number first on a tie.

use super::feasibility::dispatch::Dispatch;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Fills each open slot with the allowed product that `choose` picks.
fn slot_by_slot(
    problem: &Problem,
    watch: &mut Watch,
    choose: impl Fn(&Dispatch, usize) -> Option<usize>,
) -> Result<Vec<u32>> {
    let mut dispatch = Dispatch::new(problem, watch)?;
    while let Some(slot) = dispatch.slot() {
        watch.set_done(slot as f64 / problem.slots as f64);
        watch.spend(problem.specs.len())?;
        dispatch.take(choose(&dispatch, slot).ok_or_else(Dispatch::stuck)?);
    }
    Ok(dispatch.finish())
}

/// The product that would be furthest behind if it were not made now.
pub fn greedy(problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
    slot_by_slot(problem, watch, |dispatch, slot| {
        (0..problem.specs.len()).filter(|&product| dispatch.allows(product)).min_by_key(
            |&product| problem.specs[product].rate.ticks(dispatch.made[product], slot + 1),
        )
    })
}

/// Miltenburg's algorithm 3 with heuristic 2: the product that starts the best pair of slots.
///
/// Where the whole-number points nearest to the even rates can be built one after the other, they
/// are the best pair, so this follows them; elsewhere it is his repair.
pub fn nearest_point(problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
    slot_by_slot(problem, watch, |dispatch, slot| {
        // Making a product changes the sum of squares by twice its deviation, plus a constant.
        let ticks = |product: usize, more: usize, elapsed: usize| {
            let (spec, made) = (&problem.specs[product], dispatch.made[product] + more);
            (made < spec.copies.end).then(|| spec.rate.ticks(made, elapsed))
        };
        let products = 0..problem.specs.len();
        let second = |skipped: Option<usize>| {
            let others = products.clone().filter(|&product| Some(product) != skipped);
            others.filter_map(|product| Some((ticks(product, 0, slot + 2)?, product))).min()
        };
        let best = second(None)?;
        let runner_up = second(Some(best.1));
        products.clone().filter(|&product| dispatch.allows(product)).min_by_key(|&product| {
            let other = if product == best.1 { runner_up } else { Some(best) };
            let then =
                other.map(|other| other.0).into_iter().chain(ticks(product, 1, slot + 2)).min();
            Some(ticks(product, 0, slot + 1)? + ticks(product, 0, slot + 2)? + then.unwrap_or(0))
        })
    })
}

/// The product whose next unit has the earliest ideal time, `(made + ½) / rate`.
pub fn ideal_slot(problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
    in_order(problem, watch, |product, copy| problem.specs[product].ideal_order(copy))
}

/// The product whose next unit comes first in `wanted`, which has the right units but may break rules.
pub fn nearest_to(problem: &Problem, wanted: &[u32], watch: &mut Watch) -> Result<Vec<u32>> {
    // The slots of each product's copies, and one more for the copy after its last.
    let mut total = 0;
    let starts = memory::collected(problem.specs.iter().map(|spec| {
        total += spec.copies.end + 1;
        total - (spec.copies.end + 1)
    }))?;
    let (mut next, mut slots) = (memory::copied(&starts)?, memory::filled(u32::MAX, total)?);
    for (slot, &product) in wanted.iter().enumerate() {
        watch.spend(1)?;
        slots[next[product as usize]] = slot as u32;
        next[product as usize] += 1;
    }
    in_order(problem, watch, |product, copy| u64::from(slots[starts[product] + copy]))
}

/// The product whose next copy has the least `key`.
fn in_order(
    problem: &Problem,
    watch: &mut Watch,
    key: impl Fn(usize, usize) -> u64,
) -> Result<Vec<u32>> {
    let mut dispatch = Dispatch::new(problem, watch)?;
    let due = |dispatch: &Dispatch, product: usize| {
        Reverse((key(product, dispatch.made[product]), product))
    };
    let count = problem.specs.len();
    let mut ready =
        BinaryHeap::from(memory::collected((0..count).map(|product| due(&dispatch, product)))?);
    let mut waiting = BinaryHeap::<Reverse<(usize, usize)>>::from(memory::reserved(count)?);
    while let Some(slot) = dispatch.slot() {
        watch.spend(1)?;
        while let Some(&Reverse((_, product))) = waiting.peek().filter(|first| first.0.0 <= slot) {
            waiting.pop();
            ready.push(due(&dispatch, product));
        }
        let mut first = ready.peek_mut().ok_or_else(Dispatch::stuck)?;
        let product = first.0.1;
        match dispatch.earliest(product) {
            Some(earliest) if earliest == slot => {
                // A fixed slot may have made one since the product was queued.
                if *first == due(&dispatch, product) {
                    dispatch.take(product);
                }
                *first = due(&dispatch, product);
            }
            later => {
                std::collections::binary_heap::PeekMut::pop(first);
                waiting.extend(later.map(|earliest| Reverse((earliest, product))));
            }
        }
    }
    Ok(dispatch.finish())
}
