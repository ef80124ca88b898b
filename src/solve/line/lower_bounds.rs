//! Breaches that no sequence can avoid, from counting each rule by itself.

use super::brief::{Brief, Term};
use crate::base::{Result, memory};
use crate::line::{ANY_LENGTH, Families, Quota, RuleKind, overspent};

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

/// One family's slots that are still to fill, and the most of them that the hard rules allow running.
#[derive(Clone, Copy)]
pub struct Batching {
    pub slots: usize,
    pub longest: usize,
    /// What any rule, hard or not, asks of a batch. No lower bound rests on it.
    pub shortest: usize,
    /// If history ends with this family, how much longer that batch may get.
    pub room: Option<usize>,
}

impl Batching {
    pub fn fewest(&self) -> usize {
        self.slots.div_ceil(self.longest)
    }

    /// The fewest batches if it takes the first open slot. `None` if it cannot.
    pub fn fewest_if_first(&self) -> Option<usize> {
        let first = self.room.unwrap_or(self.longest).min(self.slots);
        (first > 0).then(|| 1 + (self.slots - first).div_ceil(self.longest))
    }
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

    /// Whether there are enough units, with those at the end of history, to go over a quota.
    pub fn can_exceed(&self, quota: Quota) -> bool {
        let recent = self.history.iter().rev().take(quota.span);
        let recalled = recent.filter(|&&product| quota.counts(product)).count();
        recalled + self.count(|product| quota.counts(product)) > quota.most
    }

    /// A soft rule's breach in the spans and the runs that end within the built slots.
    fn settled(&self, term: &Term) -> Result<f64> {
        let (history, first) = (&self.history[..], self.line.previous.len());
        if term.rule.is_hard() {
            return Ok(0.0);
        }
        if let RuleKind::Run { .. } = term.rule.kind {
            return self.line.breach(
                term.rule,
                &history[..history.len() - self.last_run(term).0],
                0,
            );
        }
        let mut breach = 0;
        for quota in term.rule.quotas() {
            let mut count = 0;
            for (place, &product) in history.iter().enumerate() {
                count += usize::from(quota.counts(product));
                if let Some(start) = (place + 1).checked_sub(quota.span) {
                    breach +=
                        if place >= first { count.saturating_sub(quota.most) as u64 } else { 0 };
                    count -= usize::from(quota.counts(history[start]));
                }
            }
        }
        Ok(breach as f64)
    }

    /// An unweighted breach that no sequence within the hard rules can go below, and why.
    pub fn lower_bound(&self, term: &Term) -> Result<(f64, Option<Shortage>)> {
        let (mut lower_bound, mut shortage) = (self.settled(term)?, None);
        let mut note = |breach: f64, why| {
            if breach > 0.0 {
                (lower_bound, shortage) = (lower_bound + breach, shortage.or(Some(why)));
            }
        };
        match &term.rule.kind {
            _ if self.open_slots() == 0 => {}
            RuleKind::Ratio { .. } => {
                for quota in term.rule.quotas() {
                    let recalled = quota.recall(&self.history, term.rule.is_hard())?;
                    let count = self.count(|product| quota.counts(product));
                    let needed = slots_needed(quota, &recalled, count)?;
                    let why = Shortage::Slots { count, are_members: quota.counts_members, needed };
                    note(over_tilings(quota, &recalled, count, self.open_slots()) as f64, why);
                }
            }
            &RuleKind::Run { ref members, shortest, longest } => {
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
            RuleKind::Changeovers { families, .. } => {
                let (spent, allowance) = self.budget(term);
                let least = spent + self.least_changeovers(families)?;
                note(overspent(least, allowance), Shortage::Budget(least));
            }
        }
        Ok((lower_bound, shortage))
    }

    /// What the hard rules make of each family's batches.
    pub fn batching(&self, families: &Families) -> Result<Vec<Batching>> {
        let mut batching = memory::filled(
            Batching { slots: 0, longest: ANY_LENGTH, shortest: 1, room: None },
            families.count,
        )?;
        let family = |product: &u32| families.of[*product as usize] as usize;
        let mut is_covered = memory::filled(true, families.count)?;
        let on_line = self.last_batch(families);
        let last = on_line.last().map(family);
        let products = || (0..).zip(&self.problem.specs).filter(|pair| !pair.1.copies.is_empty());
        products()
            .for_each(|(product, spec)| batching[family(&product)].slots += spec.copies.len());
        last.into_iter().for_each(|last| batching[last].room = Some(ANY_LENGTH));
        // Only a rule that covers a whole family limits its batches.
        let mut limit = |covers: &dyn Fn(u32) -> bool, shortest: usize, longest: usize| {
            is_covered.fill(true);
            products()
                .filter(|pair| !covers(pair.0))
                .for_each(|pair| is_covered[family(&pair.0)] = false);
            for (one, _) in batching.iter_mut().zip(&is_covered).filter(|pair| *pair.1) {
                let made = || {
                    on_line
                        .iter()
                        .rev()
                        .take(longest)
                        .take_while(|&&product| covers(product))
                        .count()
                };
                one.shortest = one.shortest.max(shortest);
                one.longest = one.longest.min(longest.max(1));
                one.room = one.room.map(|room| room.min(longest - made()));
            }
        };
        for Term { rule, .. } in &self.terms {
            if let RuleKind::Run { ref members, shortest, longest } = rule.kind {
                let longest = if rule.is_hard() { longest } else { ANY_LENGTH };
                limit(&|product| members[product as usize], shortest, longest);
            }
            for quota in rule.quotas().filter(|quota| rule.is_hard() && quota.counts_members) {
                limit(&|product| quota.counts(product), 1, quota.most);
            }
        }
        Ok(batching)
    }

    /// A cost that the steps into the open slots cannot go below while the hard rules are kept.
    pub fn least_changeovers(&self, families: &Families) -> Result<f64> {
        let batching = self.batching(families)?;
        let last = self.history.last().map(|&product| families.of[product as usize]);
        let present = memory::gathered(
            (0..).zip(&batching).filter(|pair| pair.1.slots > 0).map(|pair| pair.0),
        )?;
        // Each batch but the first is entered from another family, and each other slot from its own.
        let costs = |family: u32, is_first: bool| {
            let own = batching[family as usize];
            let others = present.iter().filter(|&&other| other != family);
            let entry = match families.table {
                Some(_) => others.map(|&other| families.between(other, family)).reduce(f64::min),
                None => Some(1.0),
            };
            let (stay, first) = (families.between(family, family), usize::from(is_first));
            let cost = |count: usize| {
                (count - first) as f64 * entry.unwrap_or(stay) + (own.slots - count) as f64 * stay
            };
            // Where a family cannot come first, any figure is a lower bound.
            let fewest = own.fewest_if_first().filter(|_| is_first).unwrap_or(own.fewest() + first);
            cost(fewest.min(own.slots)).min(cost(own.slots))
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
        let parted =
            batching.iter().map(|one| 2 * one.fewest().saturating_sub(1)).max().unwrap_or(0);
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
