//! What the rules ask of batches: whose batches matter, how long they may be, and how few.

use crate::base::{Result, memory};
use crate::line::{ANY_LENGTH, Families, RunLimits};
use crate::problem::tiers::{COST, HARD};
use crate::problem::{ActiveRule, Problem};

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

impl Problem<'_> {
    /// The families whose batches matter most up to a tier, and what their changeovers may cost for nothing.
    pub fn main_families(&self, last_tier: usize) -> Option<(&Families, f64)> {
        let of_rules = self.line.rules.iter().filter_map(|rule| {
            let (families, allowance) = rule.kind().changeovers()?;
            let (spent, allowance) = self.budget(rule, families, allowance);
            Some((rule.tier, families, allowance - spent))
        });
        let of_times = self.dates.iter().flat_map(|dates| {
            let tables = dates.order_book.changeovers.0.iter();
            tables.map(|(families, _)| (dates.due_tier(), families, 0.0))
        });
        let of_runs =
            self.line.run_families.iter().map(|(tier, families)| (*tier, families, f64::INFINITY));
        // A hard table with no allowance is about successors more than about batches.
        let is_ban =
            |one: &(usize, &Families, f64)| one.1.table.is_some() && one.0 == HARD && one.2 == 0.0;
        let all = of_rules.chain(of_times).chain(of_runs).filter(|one| one.0 <= last_tier);
        all.min_by_key(|one| (is_ban(one), one.0)).map(|one| (one.1, one.2))
    }

    /// The families of which a tier of breaches asks for fewer batches.
    pub fn batched(&self, tier: usize) -> Option<&Families> {
        self.rules_at(tier).filter(|_| tier < COST).find_map(ActiveRule::batched)
    }

    pub fn counts_changeovers(&self, tier: usize) -> bool {
        self.rules_at(tier).any(|rule| rule.kind().changeovers().is_some())
    }

    /// Whether an earlier tier asks for batches, and this one counts no changeovers of its own.
    pub fn inherits_batches(&self, tier: usize) -> bool {
        tier.checked_sub(1).is_some_and(|earlier| self.main_families(earlier).is_some())
            && !self.counts_changeovers(tier)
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
        let products = || (0..).zip(&self.specs).filter(|pair| !pair.1.copies.is_empty());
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
        for rule in &self.line.rules {
            if let Some(RunLimits { members, shortest, longest }) = rule.kind().run_limits() {
                let longest = if rule.is_hard() { longest } else { ANY_LENGTH };
                limit(&|product| members[product as usize], shortest, longest);
            }
            for quota in rule.kind().quotas().filter(|quota| rule.is_hard() && quota.counts_members)
            {
                limit(&|product| quota.counts(product), 1, quota.most);
            }
        }
        Ok(batching)
    }

    /// A cost that the steps into the open slots cannot go below while the hard rules are kept.
    pub fn least_changeovers(&self, families: &Families) -> Result<f64> {
        let batching = self.batching(families)?;
        let last = self.line.history.last().map(|&product| families.of[product as usize]);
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
