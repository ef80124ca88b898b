//! A bias towards one batch fewer, for families whose batches must be nearly full for that.
//!
//! Sixty units can be shared among five batches of at most 15 in thousands of ways, and among four in
//! only one. Moving a unit between batches saves no changeover, so chance alone hardly ever finds that
//! one. The bias makes a unit dearer in a short batch than in a long one, which drains the shortest. It
//! only steers the moves, and counts in no result.

use super::evaluator::Evaluator;
use super::run_lengths::{GroupRun, RunCost, RunLengthEvaluator};
use crate::base::{Result, memory};
use crate::line::batches;
use crate::problem::Problem;
use crate::solve::line::moves::Move;

/// A family is biased if one batch fewer would leave its batches at least so full.
const TIGHT: f64 = 0.75;
/// A family that needs longer batches than this is not biased, as they take too long to measure.
const LONGEST: usize = 40;
/// The charge on a full batch, in temperatures, as a cooling starts and as it ends.
const STRENGTH: (f64, f64) = (20.0, 6.0);

struct Family {
    slots: usize,
    longest: usize,
    batches: usize,
    /// 0 while it is not biased.
    weight: f64,
}

impl RunCost for Family {
    #[inline]
    fn charge(&self, length: usize) -> f64 {
        let room = self.longest.saturating_sub(length);
        self.weight * (self.longest * self.longest - room * room) as f64
    }

    #[inline]
    fn enough(&self) -> usize {
        if self.weight > 0.0 { self.longest } else { 1 }
    }
}

pub struct BatchBias {
    runs: RunLengthEvaluator<Family>,
    /// Whether any family is biased.
    is_on: bool,
}

impl BatchBias {
    /// For a tier whose only rule asks for fewer batches: it would stand in the way of any other.
    /// Call [`BatchBias::adjust`] before each use; it keeps nothing from earlier ones.
    pub fn new(problem: &Problem, tier: usize) -> Result<Option<Self>> {
        let is_alone = problem.rules_at(tier).count() == 1;
        let Some(families) = problem.batched(tier).filter(|_| is_alone) else { return Ok(None) };
        let run_costs = problem.batching(families)?.into_iter().map(|family| Family {
            slots: family.slots,
            longest: family.longest.min(family.slots).clamp(1, LONGEST),
            batches: 0,
            weight: 0.0,
        });
        let batch = problem.last_batch(families);
        let last = batch.last().map_or(GroupRun::default(), |&product| GroupRun {
            group: families.of[product as usize],
            length: batch.len(),
        });
        let (group_of, run_costs) = (memory::copied(&families.of)?, memory::collected(run_costs)?);
        let runs = RunLengthEvaluator { group_of, run_costs, last, last_counts: true };
        Ok(Some(BatchBias { runs, is_on: false }))
    }

    /// Chooses the families to bias and how strongly, when a share of the cooling is done.
    pub fn adjust(&mut self, order: &[u32], done: f64) {
        let RunLengthEvaluator { group_of, run_costs: families, .. } = &mut self.runs;
        for batch in batches(group_of, order) {
            families[group_of[batch[0] as usize] as usize].batches += 1;
        }
        let strength = STRENGTH.0 + (STRENGTH.1 - STRENGTH.0) * done;
        for family in families.iter_mut() {
            let space = std::mem::take(&mut family.batches).saturating_sub(1) * family.longest;
            let is_tight =
                (1..=space).contains(&family.slots) && family.slots as f64 >= TIGHT * space as f64;
            family.weight = if is_tight { strength / family.longest.pow(2) as f64 } else { 0.0 };
        }
        self.is_on = families.iter().any(|family| family.weight > 0.0);
    }

    /// `threshold` is what the move may still be charged, in temperatures.
    #[inline]
    pub fn allows(
        &mut self,
        order: &[u32],
        change: &Move,
        threshold: f64,
        steps: &mut usize,
    ) -> bool {
        !self.is_on || self.runs.delta(order, change, steps) <= threshold
    }
}
