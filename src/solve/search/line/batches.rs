//! A start for the search with few changeovers: even batches of each family, evenly spread.

use super::brief::Brief;
use crate::control::Watch;
use crate::line::Families;
use crate::solve::rules::dispatch::Dispatch;
use crate::{Result, memory};
use std::collections::BinaryHeap;

/// The units of `level` in the fewest batches, and in as many more as `allowance` pays for.
/// It keeps the problem's own rules, and leaves the line's to the search.
pub fn sequence(
    brief: &Brief,
    families: &Families,
    allowance: f64,
    level: &[u32],
    watch: &mut Watch,
) -> Result<Vec<u32>> {
    let problem = brief.problem;
    let mut batches = brief.batches(families)?;
    let spare = (allowance - brief.least_changeovers(families)?) / families.usual_cost();
    // A family's squared deviations go as the square of its batch size.
    let saving = |(slots, count): (usize, usize)| {
        let size = |count: usize| slots as f64 / count as f64;
        (size(count) * size(count) - size(count + 1) * size(count + 1)).to_bits()
    };
    let splittable = batches.iter().enumerate().filter(|(_, batch)| batch.1 < batch.0);
    let mut queue = BinaryHeap::from(memory::gathered(
        splittable.map(|(family, &batch)| (saving(batch), family)),
    )?);
    for _ in 0..spare as usize {
        let Some((_, family)) = queue.pop() else { break };
        batches[family].1 += 1;
        if batches[family].1 < batches[family].0 {
            queue.push((saving(batches[family]), family));
        }
    }

    let last = brief.history.last().map(|&product| families.of[product as usize]);
    let mut taken = memory::filled(0, families.count)?;
    let mut wishes = memory::collected(level[problem.start..].iter().map(|&product| {
        let family = families.of[product as usize];
        let ((slots, count), nth) = (batches[family as usize], &mut taken[family as usize]);
        let batch = (*nth as u64 * count as u64 / slots as u64) as f64;
        *nth += 1;
        // The family that is on the line goes on, which saves a changeover.
        let time =
            if batch == 0.0 && last == Some(family) { 0.0 } else { (batch + 0.5) / count as f64 };
        (time.to_bits(), family, *nth, product)
    }))?;
    wishes.sort_unstable();

    // The wishes not yet granted, the first at the end.
    let mut wishes = memory::collected(wishes.iter().rev().map(|wish| wish.3 as usize))?;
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
    Ok(dispatch.finish())
}
