//! A start for the search with few changeovers: even batches of each family, evenly spread.

use super::brief::Brief;
use super::floors::Batching;
use super::standing::COST;
use crate::control::Watch;
use crate::solve::rules::dispatch::Dispatch;
use crate::{Result, memory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Each batch looks at every family, and this many looks take about half a second.
const MOST_LOOKS: u64 = 100_000_000;

/// The units of `level` in the fewest batches, and in as many more as the rules allow for nothing. It
/// keeps the problem's own rules, and leaves the line's to the search. `None` if no rule is about batches.
pub fn sequence(brief: &Brief, level: &[u32], watch: &mut Watch) -> Result<Option<Vec<u32>>> {
    let Some((families, allowance)) = brief.main_families(COST) else { return Ok(None) };
    let (problem, batching) = (brief.problem, brief.batching(families)?);
    let spare = (allowance - brief.least_changeovers(families)?) / families.usual_cost();
    let (counts, going_on) = counts(&batching, spare as usize)?;
    if counts.iter().sum::<usize>() as u64 * families.count as u64 > MOST_LOOKS {
        return Ok(None);
    }
    // Each family's units in their level order, the first at the end.
    let mut queues = memory::filled(Vec::new(), families.count)?;
    for &product in level[problem.start..].iter().rev() {
        memory::push(&mut queues[families.of[product as usize] as usize], product as usize)?;
    }
    let (mut wishes, mut left) = (memory::reserved(brief.open_slots())?, memory::copied(&counts)?);
    let last = brief.history.last().map(|&product| families.of[product as usize] as usize);
    for family in turns(&counts, last, going_on, watch)? {
        let queue = &mut queues[family];
        let room = batching[family].room.filter(|_| wishes.is_empty()).unwrap_or(usize::MAX);
        let size = (queue.len() / left[family]).min(room.max(1));
        wishes.extend(queue.drain(queue.len() - size..).rev());
        left[family] -= 1;
    }
    queues.iter_mut().for_each(|queue| wishes.append(queue));

    wishes.reverse();
    let mut dispatch = Dispatch::new(problem, watch)?;
    while dispatch.slot().is_some() {
        while wishes.pop_if(|product| dispatch.earliest(*product).is_none()).is_some() {}
        let at = wishes
            .iter()
            .rposition(|&product| dispatch.allows(product))
            .ok_or_else(Dispatch::stuck)?;
        watch.spend(wishes.len() - at)?;
        dispatch.take(wishes.remove(at));
    }
    Ok(Some(dispatch.finish()))
}

/// The batches of each family, and whether the first goes on with the family that is on the line.
fn counts(batching: &[Batching], spare: usize) -> Result<(Vec<usize>, bool)> {
    let mut counts = memory::collected(batching.iter().map(Batching::fewest))?;
    let going_on = batching
        .iter()
        .any(|one| one.room.is_some() && one.fewest_if_first() == Some(one.fewest()));
    // A family's squared deviations go as the square of its batch size.
    let saving = |family: usize, count: usize| {
        let size = |count: usize| batching[family].slots as f64 / count as f64;
        (count < batching[family].slots / batching[family].shortest).then(|| {
            ((size(count) * size(count) - size(count + 1) * size(count + 1)).to_bits(), family)
        })
    };
    let mut queue = BinaryHeap::from(memory::gathered(
        (0..counts.len()).filter_map(|family| saving(family, counts[family])),
    )?);
    let (mut total, mut most) =
        (counts.iter().sum::<usize>(), counts.iter().copied().max().unwrap_or(0));
    let (wanted, mut waiting) = (total.saturating_add(spare), None);
    // The batches of the commonest family need others between them.
    while total < wanted.max((2 * most).saturating_sub(1)) {
        let Some((worth, family)) = queue.pop() else { break };
        if 2 * counts[family] > total {
            waiting = Some((worth, family));
            continue;
        }
        (counts[family], total) = (counts[family] + 1, total + 1);
        most = most.max(counts[family]);
        queue.extend(saving(family, counts[family]).into_iter().chain(waiting.take()));
    }
    Ok((counts, going_on))
}

/// The family of each batch in turn: as its even rate asks, but not twice running if that can be helped.
fn turns(
    counts: &[usize],
    mut last: Option<usize>,
    going_on: bool,
    watch: &mut Watch,
) -> Result<Vec<usize>> {
    let total = counts.iter().sum();
    let (mut left, mut turns) = (memory::copied(counts)?, memory::reserved(total)?);
    let present = memory::gathered((0..counts.len()).filter(|&family| counts[family] > 0))?;
    for turn in 0..total {
        watch.spend(present.len())?;
        let claim = |&family: &usize| {
            let time = ((counts[family] - left[family]) as f64 + 0.5) / counts[family] as f64;
            let may_follow = (last == Some(family)) == (turn == 0 && going_on);
            (may_follow, 2 * left[family] > total - turn, Reverse((time.to_bits(), family)))
        };
        last = present.iter().copied().filter(|&family| left[family] > 0).max_by_key(claim);
        last.into_iter().for_each(|family| left[family] -= 1);
        turns.extend(last);
    }
    Ok(turns)
}
