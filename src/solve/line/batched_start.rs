//! A start for the search with few changeovers: even batches of each family, evenly spread.

use super::batching::Batching;
use crate::base::{Result, Watch, memory};
use crate::line::Families;
use crate::problem::Problem;
use crate::problem::tiers::COST;
use crate::solve::feasibility::dispatch::Dispatch;
use crate::solve::incumbent::Incumbent;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Batches look at every family, and slots at the units that wait. This many looks take a few tenths of
/// a second, and a start that needs more is given up.
const MOST_LOOKS: u64 = 100_000_000;
/// Where the best number of batches is not known, each try has this share of the last one's.
const FEWER: f64 = 0.6;

/// Offers `incumbent` the units of `level` in batches, if any rule is about those.
pub fn offer(
    problem: &Problem,
    level: &[u32],
    incumbent: &mut Incumbent,
    watch: &mut Watch,
) -> Result<()> {
    let Some((families, allowance)) = problem.main_families(COST) else { return Ok(()) };
    let spare = (allowance - problem.least_changeovers(families)?) / families.usual_cost();
    // Changeovers that cost time, or are blended with the levelling, are worth having up to a point.
    let is_traded = problem.counts_changeovers(COST)
        || problem.dates.is_some_and(|dates| !dates.order_book.changeovers.is_empty());
    let most = is_traded.then_some(FEWER * problem.slots_left() as f64);
    let others = std::iter::successors(most, |spare| Some(FEWER * spare))
        .take_while(|&other| other > spare.max(4.0));
    let mut looks = 0;
    for spare in [spare].into_iter().chain(others) {
        if let Some(batched) =
            sequence(problem, (families, spare as usize), level, &mut looks, watch)?
        {
            let costs = problem.tier_costs(&batched)?;
            incumbent.offer_or_tie(batched, costs);
            looks += problem.scoring_steps() as u64 / 4;
        }
    }
    Ok(())
}

/// The units of `level` in the fewest batches and `spare` more. It keeps the problem's own rules, and
/// leaves the line's to the search.
fn sequence(
    problem: &Problem,
    (families, spare): (&Families, usize),
    level: &[u32],
    looks: &mut u64,
    watch: &mut Watch,
) -> Result<Option<Vec<u32>>> {
    let batching = problem.batching(families)?;
    let (counts, going_on) = counts(&batching, spare)?;
    let needed = counts.iter().sum::<usize>() as u64 * families.count as u64;
    if *looks + needed > MOST_LOOKS {
        return Ok(None);
    }
    *looks += needed;
    // Each family's units in their level order, the first at the end.
    let mut queues = memory::filled(Vec::new(), families.count)?;
    for &product in level[problem.start..].iter().rev() {
        memory::push(&mut queues[families.of[product as usize] as usize], product as usize)?;
    }
    let (mut preferred, mut left) =
        (memory::reserved(problem.slots_left())?, memory::copied(&counts)?);
    let last = problem.line.history.last().map(|&product| families.of[product as usize] as usize);
    for family in turns(&counts, last, going_on, watch)? {
        let queue = &mut queues[family];
        let room = batching[family].room.filter(|_| preferred.is_empty()).unwrap_or(usize::MAX);
        let size = (queue.len() / left[family]).min(room.max(1));
        preferred.extend(queue.drain(queue.len() - size..).rev());
        left[family] -= 1;
    }
    queues.iter_mut().for_each(|queue| preferred.append(queue));

    preferred.reverse();
    let mut dispatch = Dispatch::new(problem, watch)?;
    while dispatch.slot().is_some() {
        while preferred.pop_if(|product| dispatch.earliest(*product).is_none()).is_some() {}
        let at = preferred
            .iter()
            .rposition(|&product| dispatch.allows(product))
            .ok_or_else(Dispatch::stuck)?;
        watch.spend(preferred.len() - at)?;
        *looks += (preferred.len() - at) as u64;
        if *looks > MOST_LOOKS {
            return Ok(None);
        }
        dispatch.take(preferred.remove(at));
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
