//! Breaches that no sequence can avoid, from counting each rule by itself.

use super::brief::{Brief, Term};
use crate::line::{Families, Pattern, Quota, overspent};
use crate::{Result, memory};

/// Why a rule cannot be kept.
#[derive(Clone, Copy)]
pub enum Shortage {
    /// So many slots of its members, or of the others, need at least so many slots in all.
    Slots { count: usize, are_members: bool, needed: Option<usize> },
    /// So many slots of its members, with so many of the others, make no runs of the right lengths.
    Runs { members: usize, others: usize },
    /// The changeovers cost at least this.
    Budget(f64),
}

impl Brief<'_> {
    /// The slots that are still to be filled with the products that pass a test.
    fn count(&self, test: impl Fn(u32) -> bool) -> usize {
        (0..)
            .zip(&self.problem.specs)
            .filter(|pair| test(pair.0))
            .map(|pair| pair.1.copies.len())
            .sum()
    }

    /// An unweighted breach that the slots not yet built add to that of history, and why.
    pub fn floor(&self, term: &Term) -> Result<(f64, Option<Shortage>)> {
        let (mut floor, mut shortage) = (0.0, None);
        let mut note = |breach: f64, why| {
            if breach > 0.0 {
                (floor, shortage) = (floor + breach, shortage.or(Some(why)));
            }
        };
        match &term.rule.pattern {
            _ if self.open_slots() == 0 => {}
            Pattern::Ratio { .. } => {
                for quota in term.rule.quotas() {
                    let recalled = quota.recall(&self.history, term.rule.is_hard())?;
                    let count = self.count(|product| quota.counts(product));
                    let needed = slots_needed(quota, &recalled, count)?;
                    let why = Shortage::Slots { count, are_members: quota.counts_members, needed };
                    note(over_tilings(quota, &recalled, count, self.open_slots()) as f64, why);
                }
            }
            &Pattern::Run { ref members, shortest, longest } => {
                let members = self.count(|product| members[product as usize]);
                let others = self.open_slots() - members;
                let least = |length: usize, runs: std::ops::RangeInclusive<usize>| {
                    let breach = |runs: usize| {
                        length.saturating_sub(runs.saturating_mul(longest))
                            + runs.saturating_mul(shortest).saturating_sub(length)
                    };
                    runs.map(breach).min()
                };
                // Going on with history's last run leaves room for one run more than breaking it off.
                let going_on = self.last_run(term).0;
                let apart = least(
                    members,
                    members.min(1)..=members.min(others + usize::from(going_on == 0)),
                );
                let joined = least(members + going_on, 1..=members.min(others + 1));
                note(
                    apart.into_iter().chain(joined).min().unwrap_or(0) as f64,
                    Shortage::Runs { members, others },
                );
            }
            Pattern::Changeovers { families, .. } => {
                let (spent, allowance) = self.budget(term);
                let least = spent + self.least_changeovers(families)?;
                note(overspent(least, allowance), Shortage::Budget(least));
            }
        }
        Ok((floor, shortage))
    }

    /// For each family: its slots still to fill, and the fewest batches that the hard rules allow.
    pub fn batches(&self, families: &Families) -> Result<Vec<(usize, usize)>> {
        let mut slots = memory::filled(0, families.count)?;
        let products = || {
            families
                .of
                .iter()
                .zip(&self.problem.specs)
                .map(|(&family, spec)| (family as usize, spec.copies.len()))
        };
        products().for_each(|(family, copies)| slots[family] += copies);
        let mut batches = memory::collected(slots.iter().map(|&slots| (slots, slots.min(1))))?;
        let mut within = slots;
        // Only a rule that covers a whole family limits its batches.
        let mut limit = |covers: &dyn Fn(u32) -> bool, longest: usize| {
            within.fill(0);
            (0..)
                .zip(products())
                .filter(|pair| covers(pair.0))
                .for_each(|(_, (family, copies))| within[family] += copies);
            for ((slots, fewest), _) in
                batches.iter_mut().zip(&within).filter(|pair| pair.0.0 == *pair.1)
            {
                *fewest = slots.div_ceil(longest.max(1)).max(*fewest);
            }
        };
        for rule in self.terms.iter().map(|term| term.rule).filter(|rule| rule.is_hard()) {
            if let Pattern::Run { members, longest, .. } = &rule.pattern {
                limit(&|product| members[product as usize], *longest);
            }
            for quota in rule.quotas().filter(|quota| quota.counts_members) {
                limit(&|product| quota.counts(product), quota.most);
            }
        }
        Ok(batches)
    }

    /// A cost that the steps into the open slots cannot go below while the hard rules are kept.
    pub fn least_changeovers(&self, families: &Families) -> Result<f64> {
        let batches = self.batches(families)?;
        let last = self.history.last().map(|&product| families.of[product as usize]);
        let present =
            memory::gathered((0..).zip(&batches).filter(|pair| pair.1.0 > 0).map(|pair| pair.0))?;
        // Each batch is entered from another family, and each other slot from its own.
        let costs = |family: u32, is_first: bool| {
            let (slots, fewest) = batches[family as usize];
            let others = present.iter().filter(|&&other| other != family);
            let entry = match families.table {
                Some(_) => others.map(|&other| families.between(other, family)).reduce(f64::min),
                None => Some(1.0),
            };
            let (stay, first) = (families.between(family, family), usize::from(is_first));
            let cost = |count: usize| {
                (count - first) as f64 * entry.unwrap_or(stay) + (slots - count) as f64 * stay
            };
            cost(fewest).min(cost(slots))
        };
        let opening = |family: u32| last.map_or(0.0, |last| families.between(last, family));
        // Summed without taking anything away, which could lose a small cost beside a large one.
        let (mut without_first, mut least) = (0.0, f64::INFINITY);
        for &family in &present {
            let later = costs(family, false);
            least = (least + later).min(without_first + opening(family) + costs(family, true));
            without_first += later;
        }
        // A family's batches need another family between them.
        let parted = batches.iter().map(|batch| 2 * batch.1.saturating_sub(1)).max().unwrap_or(0);
        let parted = if families.table.is_none() { parted as f64 } else { 0.0 };
        Ok(if present.is_empty() { 0.0 } else { least.max(parted) })
    }
}

/// Spans that start a whole number of spans apart tile the line. Whatever a tiling has no room for is
/// a breach in it, and each span is in one tiling.
fn over_tilings(quota: Quota, recalled: &[bool], count: usize, slots: usize) -> u64 {
    let Quota { most, span, .. } = quota;
    let (lead, places) = (recalled.len(), recalled.len() + slots);
    let (starts_end, mut in_history, mut breach) = (quota.starts_end(places), 0, 0);
    for first in (0..span.min(starts_end)).rev() {
        in_history += usize::from(recalled.get(first) == Some(&true));
        // The places before the first span, and any after the last, take what they like.
        let (mut room, mut covered) = (first.saturating_sub(lead), first);
        for start in (first..starts_end).step_by(span) {
            covered = places.min(start + span);
            let used = if start == first { in_history } else { 0 };
            room += most.saturating_sub(used).min(covered - start.max(lead));
        }
        breach += (in_history.saturating_sub(most) + count.saturating_sub(room + places - covered))
            as u64;
    }
    breach
}

/// The slots that so many counted products take if each comes as soon as it may.
fn slots_needed(quota: Quota, recalled: &[bool], count: usize) -> Result<Option<usize>> {
    if quota.most == 0 {
        return Ok(None);
    }
    let mut places = memory::gathered((0..recalled.len()).filter(|&place| recalled[place]))?;
    let mut next = recalled.len();
    for _ in 0..count {
        let held_by =
            places.len().checked_sub(quota.most).map(|at| places[at].saturating_add(quota.span));
        memory::push(&mut places, next.max(held_by.unwrap_or(0)))?;
        next = places[places.len() - 1].saturating_add(1);
    }
    Ok(Some(next - recalled.len()))
}
