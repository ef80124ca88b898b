//! Costs that no sequence can beat.
//!
//! The objective is a sum over parts, so bounds for separate groups of parts add up. Each part
//! starts alone, and groups are then joined in pairs, those that go into the same products first.

mod part;
mod ring;
#[cfg(test)]
mod tests;

use super::bill::Bill;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use part::PartUse;
use ring::Ring;

/// Groups have at most 2 to this power parts. No ring that is affordable can tell more apart.
const JOININGS: u32 = 4;
/// A group's partner is one of the next this many, so that 2,000 parts are not compared pair by pair.
const PARTNERS: usize = 64;

struct Group {
    /// Positions in [`Bound::parts`].
    members: Vec<usize>,
    bound: f64,
    /// For each product.
    prices: Vec<f64>,
}

pub struct Bound<'a> {
    problem: &'a Problem<'a>,
    /// The parts that count.
    parts: Vec<PartUse>,
    groups: Vec<Group>,
    /// For each slot to fill, the least that the parts can cost there.
    slot_bounds: Vec<f64>,
}

impl<'a> Bound<'a> {
    /// The bound that takes no search.
    pub fn new(problem: &'a Problem<'a>, watch: &mut Watch) -> Result<Self> {
        let usage = &problem.usage;
        let mut parts = memory::reserved(usage.weights.len())?;
        let mut groups = memory::reserved(usage.weights.len())?;
        let mut slot_bounds = memory::filled(0.0, problem.slots_left())?;
        for index in usage.weighted_parts() {
            watch.spend(problem.slots + problem.specs.len())?;
            let (part, mut total) = (PartUse::new(problem, index)?, 0.0);
            if part.steps.iter().all(|&step| step == 0.0) {
                continue;
            }
            for (slot, bound) in slot_bounds.iter_mut().enumerate() {
                let least = part.bound_at(slot + 1);
                (*bound, total) = (*bound + least, total + least);
            }
            groups.push(Group {
                members: memory::filled(parts.len(), 1)?,
                bound: part.step_bound(problem).max(total),
                prices: memory::filled(0.0, problem.specs.len())?,
            });
            parts.push(part);
        }
        Ok(Bound { problem, parts, groups, slot_bounds })
    }

    /// The least that the parts can cost over the problem's slots.
    pub fn value(&self) -> f64 {
        let history = self.parts.iter().map(|part| part.history);
        history.chain(self.groups.iter().map(|group| group.bound)).sum()
    }

    /// For each slot to fill, the least that the parts can cost after it, in ticks squared.
    pub fn bounds_after(&self, bill: &Bill) -> Result<Vec<f64>> {
        let (mut slot_bounds, mut total) = (memory::copied(&self.slot_bounds)?, 0.0);
        for bound in slot_bounds.iter_mut().rev() {
            total += std::mem::replace(bound, total * bill.scale);
        }
        Ok(slot_bounds)
    }

    /// For each product, a key such that two sets of units that use the same parts have equal sums.
    pub fn usage_keys(&self) -> Result<Vec<u64>> {
        let mut keys = memory::filled(0, self.problem.specs.len())?;
        for (index, part) in self.parts.iter().enumerate() {
            part.add_to_keys(index, &mut keys);
        }
        Ok(keys)
    }

    /// Raises the bound, in about `steps` of work. It holds at every moment, should a stop come.
    pub fn tighten(&mut self, sequence: &[u32], steps: f64, watch: &mut Watch) -> Result<()> {
        let last = self.parts.len().next_power_of_two().ilog2().min(JOININGS);
        for round in 0..=last {
            watch.set_done(1.0 / f64::from(2 << (last - round)));
            // The last round gets half of the work, the one before it a quarter, and so on.
            let steps_each = steps / f64::from(2 << (last - round)) / self.parts.len() as f64;
            if round > 0 {
                self.join_pairs(watch)?;
            }
            for Group { members, bound, prices } in &mut self.groups {
                let parts = memory::collected(members.iter().map(|&at| &self.parts[at]))?;
                let steps = steps_each * parts.len() as f64;
                if let Some(mut ring) =
                    Ring::new(self.problem, &parts, sequence, prices, steps, watch)?
                {
                    *bound = bound.max(ring.bound(prices, watch)?);
                }
            }
        }
        Ok(())
    }

    /// For each product, its price in all groups together, in ticks squared.
    pub fn prices(&self, bill: &Bill) -> Result<Vec<f64>> {
        let price =
            |product: usize| self.groups.iter().map(|group| group.prices[product]).sum::<f64>();
        memory::collected((0..self.problem.specs.len()).map(|product| price(product) * bill.scale))
    }

    fn join_pairs(&mut self, watch: &mut Watch) -> Result<()> {
        let count = self.groups.len();
        let mut pairs = memory::reserved(count * PARTNERS)?;
        let has_lattice = |group: &Group| self.parts[group.members[0]].lattice.is_some();
        for (first, a) in self.groups.iter().enumerate().filter(|group| has_lattice(group.1)) {
            let later = self.groups.iter().enumerate().skip(first + 1);
            for (second, b) in later.filter(|group| has_lattice(group.1)).take(PARTNERS) {
                watch.spend(a.members.len() * b.members.len() * self.problem.specs.len())?;
                let with = |&x: &usize| b.members.iter().map(move |&y| (x, y));
                let ties = a.members.iter().flat_map(with).map(|(x, y)| self.overlap(x, y));
                pairs.push((ties.sum::<f64>(), first, second));
            }
        }
        pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let mut joined = memory::filled(false, count)?;
        for (_, first, second) in pairs {
            if joined[first] || joined[second] {
                continue;
            }
            (joined[first], joined[second]) = (true, true);
            let (front, back) = self.groups.split_at_mut(second);
            let (kept, gone) = (&mut front[first], &mut back[0]);
            kept.members.try_reserve(gone.members.len())?;
            kept.members.append(&mut gone.members);
            kept.bound += std::mem::take(&mut gone.bound);
            kept.prices.iter_mut().zip(&gone.prices).for_each(|(price, more)| *price += more);
        }
        self.groups.retain(|group| !group.members.is_empty());
        Ok(())
    }

    /// The squared correlation of two parts' use over the units still to make.
    fn overlap(&self, first: usize, second: usize) -> f64 {
        let steps = self.parts[first].steps.iter().zip(&self.parts[second].steps);
        let (mut both, mut left, mut right) = (0.0, 0.0, 0.0);
        for (spec, (a, b)) in self.problem.specs.iter().zip(steps) {
            let units = spec.copies.len() as f64;
            (both, left, right) =
                (both + units * a * b, left + units * a * a, right + units * b * b);
        }
        if left * right > 0.0 { both * both / (left * right) } else { 0.0 }
    }
}
