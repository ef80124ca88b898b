//! The largest deviation after each slot, without visiting every product at every slot.
//!
//! The slots are halved again and again. A product that is not made in a stretch moves along a
//! straight line there, so it is dropped when another such product is farther out at both ends.

use crate::base::{Result, memory};
use crate::plan::Plan;
use std::ops::Range;

/// Below this, halving again would take longer than reading each slot's short list.
const SHORTEST_STRETCH: usize = 16;

struct Sweep<'a> {
    sequence: &'a [u32],
    demands: Vec<i64>,
    made: Vec<i64>,
    /// For each product, the next slot that makes it.
    next: Vec<u32>,
    /// For each slot, the next slot that makes the same product.
    following: Vec<u32>,
    /// The products in play, one list for each open stretch, end to end.
    lists: Vec<u32>,
    largest: Vec<f64>,
}

pub fn after_each_slot(plan: &Plan, sequence: &[u32]) -> Result<Vec<f64>> {
    let count = plan.product_count();
    let mut next = memory::filled(u32::MAX, count)?;
    let mut following = memory::filled(0, sequence.len())?;
    for (slot, &product) in sequence.iter().enumerate().rev() {
        following[slot] = std::mem::replace(&mut next[product as usize], slot as u32);
    }
    let mut sweep = Sweep {
        sequence,
        demands: memory::collected(plan.products.iter().map(|product| product.demand() as i64))?,
        made: memory::filled(0, count)?,
        next,
        following,
        lists: memory::collected(0..count as u32)?,
        largest: memory::reserved(sequence.len())?,
    };
    sweep.stretch(0..sequence.len(), 0..count)?;
    Ok(sweep.largest)
}

impl Sweep<'_> {
    /// A product's deviation in ticks after `slot`, if no more of it is made until then.
    fn ticks(&self, product: u32, slot: usize) -> i64 {
        let product = product as usize;
        self.made[product] * self.sequence.len() as i64 - (slot as i64 + 1) * self.demands[product]
    }

    fn stretch(&mut self, slots: Range<usize>, inherited: Range<usize>) -> Result<()> {
        if slots.is_empty() {
            return Ok(());
        }
        let list = self.shortlist(&slots, inherited)?;
        if slots.len() > SHORTEST_STRETCH {
            let middle = slots.start.midpoint(slots.end);
            self.stretch(slots.start..middle, list.clone())?;
            self.stretch(middle..slots.end, list.clone())?;
        } else {
            for slot in slots {
                let product = self.sequence[slot] as usize;
                self.made[product] += 1;
                self.next[product] = self.following[slot];
                let sizes = self.lists[list.clone()].iter().map(|&p| self.ticks(p, slot).abs());
                self.largest.push(sizes.max().unwrap_or(0) as f64 / self.sequence.len() as f64);
            }
        }
        self.lists.truncate(list.start);
        Ok(())
    }

    /// Appends the inherited products that can be the farthest out somewhere in `slots`.
    fn shortlist(&mut self, slots: &Range<usize>, inherited: Range<usize>) -> Result<Range<usize>> {
        let resting_ends = |sweep: &Self, product: u32| {
            let resting = sweep.next[product as usize] as usize >= slots.end;
            resting
                .then(|| (sweep.ticks(product, slots.start), sweep.ticks(product, slots.end - 1)))
        };
        let resting =
            || self.lists[inherited.clone()].iter().filter_map(|&p| resting_ends(self, p));
        let highest = resting().max_by_key(|ends| ends.0 + ends.1);
        let lowest = resting().min_by_key(|ends| ends.0 + ends.1);
        let (mut kept_highest, mut kept_lowest) = (false, false);
        let start = self.lists.len();
        for index in inherited {
            let product = self.lists[index];
            let keep = match (resting_ends(self, product), highest, lowest) {
                (Some(ends), Some(high), _) if ends == high && !kept_highest => {
                    kept_highest = true;
                    true
                }
                (Some(ends), _, Some(low)) if ends == low && !kept_lowest => {
                    kept_lowest = true;
                    true
                }
                (Some((a, b)), Some(high), Some(low)) => {
                    a > high.0 || b > high.1 || a < low.0 || b < low.1
                }
                _ => true,
            };
            if keep {
                memory::push(&mut self.lists, product)?;
            }
        }
        Ok(start..self.lists.len())
    }
}
