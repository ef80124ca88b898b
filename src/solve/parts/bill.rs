//! The parts objective in terms of products alone, so that no search step visits every part.
//!
//! One slot of product `i` moves the parts' weighted deviations `e` by a vector `s_i`, and a slot
//! costs `|e|²`. Making `i` raises that cost by `2 e·s_i + |s_i|²`, and raises the same figure for
//! each product `j` by `2 s_i·s_j`. Costs here are in ticks squared, so whole amounts are exact.

use crate::base::{Result, Watch, memory};
use crate::problem::Problem;

/// The parts added to a row of couplings while it is in the cache.
const BATCH: usize = 16;

pub struct Bill<'a> {
    pub problem: &'a Problem<'a>,
    /// `2 s_i·s_j`, a row for each product.
    couplings: Vec<f64>,
    /// For each product, the first one that uses just the same of every part that counts.
    pub first_alike: Vec<usize>,
    /// The ticks squared in one unit of cost.
    pub scale: f64,
}

impl<'a> Bill<'a> {
    pub fn new(problem: &'a Problem<'a>, watch: &mut Watch) -> Result<Self> {
        let (usage, count) = (&problem.usage, problem.specs.len());
        let mut couplings = memory::filled(0.0, count * count)?;
        let mut first_alike = memory::filled(0, count)?;
        let mut parts = memory::reserved(usage.weights.len())?;
        parts.extend(usage.weighted_parts());
        for batch in parts.chunks(BATCH) {
            let mut columns = memory::reserved(BATCH)?;
            for &part in batch {
                let steps = usage.steps(part)?;
                first_alike = told_apart(&first_alike, &steps)?;
                columns.push((2.0 * usage.weights[part], steps));
            }
            for (product, row) in couplings.chunks_exact_mut(count).enumerate() {
                watch.spend(count)?;
                for (weight, steps) in &columns {
                    let pull = weight * steps[product];
                    row.iter_mut().zip(steps).for_each(|(coupling, step)| *coupling += pull * step);
                }
            }
        }
        let slots = usage.slots as f64;
        Ok(Bill { problem, couplings, first_alike, scale: slots * slots })
    }

    pub fn row(&self, product: usize) -> &[f64] {
        &self.couplings[product * self.first_alike.len()..][..self.first_alike.len()]
    }

    /// `|s_i|²`: the cost of a slot that makes the product when every part was level.
    pub fn step_cost(&self, product: usize) -> f64 {
        0.5 * self.row(product)[product]
    }

    pub fn is_blended(&self) -> bool {
        self.problem.usage.blend > 0.0
    }

    /// What a product's own deviation adds to the cost of a slot.
    pub fn penalty(&self, product: usize, made: usize, elapsed: usize) -> f64 {
        self.blended(|| self.problem.specs[product].penalty_after(made, elapsed))
    }

    /// The same penalties, shared out over the product's copies.
    pub fn placement(&self, product: usize, copy: usize, slot: usize) -> f64 {
        self.blended(|| {
            let spec = &self.problem.specs[product];
            spec.penalty.placement(spec.rate, copy, slot)
        })
    }

    fn blended(&self, penalty: impl FnOnce() -> f64) -> f64 {
        if self.is_blended() { penalty() * self.problem.usage.blend * self.scale } else { 0.0 }
    }
}

/// Which products are still alike once a part with these steps counts too.
fn told_apart(first_alike: &[usize], steps: &[f64]) -> Result<Vec<usize>> {
    let key = |product: usize| (first_alike[product], steps[product].to_bits());
    let mut order = memory::collected(0..first_alike.len())?;
    order.sort_unstable_by_key(|&product| (key(product), product));
    let mut remaining = memory::filled(0, first_alike.len())?;
    for alike in order.chunk_by(|&a, &b| key(a) == key(b)) {
        alike.iter().for_each(|&product| remaining[product] = alike[0]);
    }
    Ok(remaining)
}

/// A place in a sequence.
pub struct Cursor {
    pub slot: usize,
    pub made: Vec<usize>,
    /// `|e|²`: what the parts cost in the slot before.
    pub cost: f64,
    /// For each product, how much more they cost in this slot if it is made here.
    pub rises: Vec<f64>,
}

impl Cursor {
    pub fn new(bill: &Bill) -> Result<Self> {
        let count = bill.first_alike.len();
        let rises = memory::collected((0..count).map(|product| bill.step_cost(product)))?;
        Ok(Cursor { slot: 0, made: memory::filled(0, count)?, cost: 0.0, rises })
    }

    /// Moves forward to `slot` of a sequence that is filled that far.
    pub fn advance(
        &mut self,
        bill: &Bill,
        sequence: &[u32],
        slot: usize,
        watch: &mut Watch,
    ) -> Result<()> {
        for &product in &sequence[self.slot..slot] {
            watch.spend(self.rises.len())?;
            let product = product as usize;
            self.made[product] += 1;
            self.cost += self.rises[product];
            self.rises.iter_mut().zip(bill.row(product)).for_each(|(rise, more)| *rise += more);
        }
        self.slot = slot;
        Ok(())
    }
}
