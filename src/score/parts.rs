//! The parts objective from its definition.

use crate::base::arithmetic::Sum;
use crate::base::{Result, Watch, memory};
use crate::plan::Plan;
use crate::plan::usage::Usage;

/// How level one part's use is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartScore {
    /// Its weight times the sum of its squared deviations.
    pub sum: f64,
    /// The farthest that its use gets from its even share, unweighted.
    pub largest_deviation: f64,
}

/// A part's deviation after each slot of `sequence`, which may be one cycle of the plan.
fn deviations(
    usage: &Usage,
    sequence: &[u32],
    part: usize,
) -> Result<impl ExactSizeIterator<Item = f64>> {
    let (steps, slots) = (usage.steps(part)?, usage.slots as f64);
    let mut ticks = 0.0;
    Ok(sequence.iter().map(move |&product| {
        ticks += steps[product as usize];
        ticks / slots
    }))
}

/// Scores each part over `cycle`, as if it were repeated.
pub(super) fn measure(
    usage: &Usage,
    cycle: &[u32],
    repeats: usize,
    watch: &mut Watch,
) -> Result<Vec<PartScore>> {
    let mut scores = memory::reserved(usage.weights.len())?;
    for (part, weight) in usage.weights.iter().enumerate() {
        watch.spend(cycle.len() + usage.packs.len())?;
        let (mut squares, mut largest_deviation) = (Sum::default(), 0.0_f64);
        for deviation in deviations(usage, cycle, part)? {
            squares.add(deviation * deviation);
            largest_deviation = largest_deviation.max(deviation.abs());
        }
        scores
            .push(PartScore { sum: weight * squares.value() * repeats as f64, largest_deviation });
    }
    Ok(scores)
}

/// The parts objective, given the sum of the products' own penalties.
pub(super) fn cost(parts: &[PartScore], blend: f64, penalties: f64) -> f64 {
    let mut cost = Sum::default();
    parts.iter().for_each(|part| cost.add(part.sum));
    // Penalties that do not count may overflow freely.
    if blend > 0.0 {
        cost.add(blend * penalties);
    }
    cost.value()
}

impl Plan {
    /// One part's use so far less its even share, after each slot.
    pub fn part_deviations(&self, sequence: &[u32], part: usize) -> Result<Vec<f64>> {
        if part >= self.part_count() {
            return Err(self.no_such_part(part as i64));
        }
        let usage = self.usage()?;
        self.check_sequence(sequence)?;
        memory::collected(deviations(&usage, sequence, part)?)
    }
}
