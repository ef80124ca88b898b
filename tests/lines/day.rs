//! A plan with line rules as plain data, judged from the definitions.

use crate::clock::Clock;
use crate::month::Month;
use crate::rule::Rule;
use prv::{Goal, LOWEST_PRIORITY, Plan, Priority};

/// The place of the cost in a [`Standing`].
pub const COST: usize = LOWEST_PRIORITY as usize;

/// The weighted breach at each priority, the cost, and what breaks the goal's ties.
pub type Standing = [f64; COST + 2];

#[derive(Clone, Debug)]
pub struct Parts {
    /// Each part's weight, with its amount in one unit of each product.
    pub each: Vec<(f64, Vec<f64>)>,
    pub blend: f64,
}

#[derive(Clone, Debug)]
pub struct Day {
    /// Without a clock, only its case, units and packs count.
    pub month: Month,
    pub clock: Option<Clock>,
    pub may_be_late: bool,
    pub parts: Option<Parts>,
    pub previous: Vec<u32>,
    pub rules: Vec<Rule>,
}

impl Day {
    pub fn plan(&self) -> Plan {
        let Month { case, packs, units, .. } = &self.month;
        let mut plan = if self.clock.is_some() { self.month.plan() } else { case.plan() };
        for product in 0..packs.len() {
            plan.set_pack_size(product, packs[product]).unwrap();
            plan.set_demand(product, units[product]).unwrap();
        }
        self.clock.iter().for_each(|clock| clock.apply(&self.month, &mut plan));
        plan.allow_late(self.may_be_late);
        if let Some(Parts { each, blend }) = &self.parts {
            let rows = (0..packs.len()).flat_map(|at| each.iter().map(move |part| part.1[at]));
            let weights = Vec::from_iter(each.iter().map(|part| part.0));
            plan.set_parts(each.len(), &Vec::from_iter(rows), Some(&weights)).unwrap();
            plan.set_parts_blend(*blend).unwrap();
        }
        plan.set_previous(&self.previous).unwrap();
        self.rules.iter().for_each(|rule| rule.add_to(&mut plan).unwrap());
        plan
    }

    pub fn by_slot(&self, rule: &Rule, sequence: &[u32]) -> Vec<f64> {
        rule.by_slot(&self.previous, self.month.case.built.len(), sequence)
    }

    pub fn breach(&self, rule: &Rule, sequence: &[u32]) -> f64 {
        self.by_slot(rule, sequence).iter().sum()
    }

    /// Whether it keeps the demands and the rules about slots, with due quantities so many slots later.
    pub fn keeps_slots(&self, sequence: &[u32], delay: usize) -> bool {
        let mut case = self.month.case.clone();
        case.dues.iter_mut().for_each(|due| due.2 += delay);
        case.keeps_rules(sequence)
    }

    /// The worst lateness: in days for orders, or else in slots. `None` if the plan forbids the sequence.
    pub fn lateness(&self, sequence: &[u32]) -> Option<u32> {
        let mut hard = self.rules.iter().filter(|rule| rule.priority == Priority::Hard);
        if !self.keeps_slots(sequence, if self.may_be_late { sequence.len() } else { 0 })
            || hard.any(|rule| self.breach(rule, sequence) > 0.0)
        {
            return None;
        }
        let mut late = (0..).find(|&delay| self.keeps_slots(sequence, delay as usize))?;
        if let Some(clock) = &self.clock {
            let made = clock.made(&self.month, &self.previous, sequence);
            late += clock.days_late(&self.month, &made)?;
            late += u32::from(!self.may_be_late && !clock.has_room_for(&made));
        }
        (late == 0 || self.may_be_late).then_some(late)
    }

    pub fn standing(&self, sequence: &[u32]) -> Standing {
        let (case, mut standing) = (&self.month.case, Standing::default());
        let (sum, max) = case.score(sequence);
        (standing[COST], standing[COST + 1]) = match (&self.parts, case.goal) {
            (Some(parts), _) => (self.parts_cost(parts, sequence) + parts.blend * sum, 0.0),
            (_, Goal::Sum) => (sum, 0.0),
            (_, Goal::Max) => (max, 0.0),
            _ => (max, sum),
        };
        for rule in &self.rules {
            let place = match rule.priority {
                Priority::Hard => continue,
                Priority::Soft(rank) => usize::from(rank) - 1,
                Priority::WithLevelling => COST,
            };
            standing[place] += rule.weight * self.breach(rule, sequence);
        }
        standing
    }

    fn parts_cost(&self, Parts { each, .. }: &Parts, sequence: &[u32]) -> f64 {
        let costs = each.iter().map(|(weight, amounts)| {
            let used = |slots: &[u32]| -> f64 {
                let in_pack = |at: usize| amounts[at] * f64::from(self.month.packs[at]);
                slots.iter().map(|&product| in_pack(product as usize)).sum()
            };
            let (total, slots) = (used(sequence), sequence.len() as f64);
            let ahead = |end: usize| (used(&sequence[..end]) * slots - end as f64 * total) / slots;
            weight * (1..=sequence.len()).map(|end| ahead(end).powi(2)).sum::<f64>()
        });
        costs.sum()
    }
}
