//! What the search is asked for, and how it judges a sequence from the definitions.

use super::standing::{COST, HARD, LATE, SUM, TIERS, TierCosts, tier_of};
use crate::base::arithmetic::scramble;
use crate::base::{Control, Result, Watch, memory};
use crate::line::{Families, LineRule, LineRules, RuleKind};
use crate::orders::OrderBook;
use crate::penalty::Goal;
use crate::problem::Problem;

/// Dates that ranges of slots cannot stand for, so that only the clock can tell if they are kept.
#[derive(Clone, Copy)]
pub struct Dates<'a> {
    pub order_book: &'a OrderBook,
    /// The work by which the last slot must end; infinite if there is none.
    pub deadline: f64,
    pub may_be_late: bool,
}

impl Dates<'_> {
    pub fn due_tier(&self) -> usize {
        if self.may_be_late { LATE } else { HARD }
    }

    pub fn bear_on(&self, tier: usize) -> bool {
        let has_releases = || self.order_book.needs.iter().any(|need| need.release > 0.0);
        tier == self.due_tier() || tier == HARD && has_releases()
    }

    /// The work of an average slot. Time past a date is counted in these, to weigh about as a breach does.
    pub fn slot_work(&self) -> f64 {
        let (slots, work) =
            self.order_book.products.iter().fold((0, 0.0), |(slots, work), packing| {
                let copies = packing.copies_for(packing.units);
                (slots + copies, work + packing.work_in(0..copies))
            });
        (work / slots.max(1) as f64).max(self.order_book.allowance)
    }

    /// For each slot, the work before which it may not start and that by which it must end.
    pub fn limits(&self, sequence: &[u32]) -> Result<Vec<(f64, f64)>> {
        let mut limits = memory::filled((0.0, self.deadline), sequence.len())?;
        for delivery in self.order_book.deliveries(sequence)? {
            let (need, limit) = (
                &self.order_book.needs[delivery.need as usize],
                &mut limits[delivery.slot as usize],
            );
            *limit = (need.release.max(limit.0), need.due.min(limit.1));
        }
        let allowance = self.order_book.allowance;
        limits.iter_mut().for_each(|limit| *limit = (limit.0 - allowance, limit.1 + allowance));
        Ok(limits)
    }
}

/// A line rule that counts.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    /// Its number among the line's rules.
    pub number: usize,
    pub rule: &'a LineRule,
    pub tier: usize,
    /// For a hard rule, it makes a usual breach count 1.
    pub weight: f64,
    /// The weighted size of a usual breach.
    pub usual_breach: f64,
}

impl<'a> Term<'a> {
    /// Its families, if it asks for fewer batches of them. A table with no allowance may only be
    /// about which follows which.
    pub fn batched(&self) -> Option<&'a Families> {
        match &self.rule.kind {
            RuleKind::Changeovers { families, allowance } => {
                Some(families).filter(|_| families.table.is_none() || *allowance > 0.0)
            }
            _ => None,
        }
    }
}

pub struct Brief<'a> {
    /// The whole plan, with every rule but those of the line and the clock.
    pub problem: &'a Problem<'a>,
    pub line: &'a LineRules,
    pub terms: Vec<Term<'a>>,
    pub dates: Option<Dates<'a>>,
    /// The previous products and then the built ones.
    pub history: Vec<u32>,
    /// A family for each rule that asks for a shortest run, and the first tier of such a rule.
    run_families: Option<(usize, Families)>,
}

impl<'a> Brief<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        line: &'a LineRules,
        dates: Option<Dates<'a>>,
    ) -> Result<Self> {
        let terms = line.rules.iter().enumerate().map(|(number, rule)| {
            let usual = match &rule.kind {
                RuleKind::Changeovers { families, .. } => families.usual_cost(),
                _ => 1.0,
            };
            // The weight must stay finite where every cost is 0.
            let weight = if rule.is_hard() { 1.0 / usual.max(1e-200) } else { rule.weight };
            Term {
                number,
                rule,
                tier: tier_of(rule.priority),
                weight,
                usual_breach: weight * usual,
            }
        });
        let terms = memory::gathered(terms.filter(|term| term.usual_breach > 0.0))?;
        let (mut of, mut count, mut tier) = (memory::filled(0, problem.specs.len())?, 1, TIERS);
        for term in &terms {
            if let RuleKind::Run { members, shortest: 2.., .. } = &term.rule.kind {
                of.iter_mut()
                    .zip(members)
                    .filter(|pair| *pair.1)
                    .for_each(|pair| *pair.0 = count as u32);
                (count, tier) = (count + 1, tier.min(term.tier));
            }
        }
        let run_families = (count > 1).then_some((tier, Families { of, count, table: None }));
        Ok(Brief { problem, line, terms, dates, history: line.with(problem.built)?, run_families })
    }

    /// The slots that have not been built.
    pub fn open_slots(&self) -> usize {
        self.problem.slots - self.problem.start
    }

    /// For a run rule: the length of the run in which history ends, less what is forgiven, and whether
    /// that run counts if it goes no further.
    pub fn last_run(&self, term: &Term) -> (usize, bool) {
        let RuleKind::Run { ref members, longest, .. } = term.rule.kind else {
            return (0, false);
        };
        let length =
            self.history.iter().rev().take_while(|&&product| members[product as usize]).count();
        if term.rule.is_hard() {
            (length.min(longest), false)
        } else {
            (length, self.problem.start > 0)
        }
    }

    /// The batch in which history ends; empty if there is no history.
    pub fn last_batch(&self, families: &Families) -> &[u32] {
        let is_same = |a: &u32, b: &u32| families.of[*a as usize] == families.of[*b as usize];
        self.history.chunk_by(is_same).next_back().unwrap_or_default()
    }

    /// For a changeover rule: what the built slots have spent, and the allowance with what is forgiven.
    pub fn budget(&self, term: &Term) -> (f64, f64) {
        let RuleKind::Changeovers { ref families, allowance } = term.rule.kind else {
            return (0.0, 0.0);
        };
        let spent = self.spent(families);
        (spent, if term.rule.is_hard() { allowance.max(spent) } else { allowance })
    }

    /// The cost of the steps into the built slots.
    pub fn spent(&self, families: &Families) -> f64 {
        families.along(self.line.previous.last().into_iter().chain(self.problem.built))
    }

    /// The families whose batches matter most up to a tier, and what their changeovers may cost for nothing.
    pub fn main_families(&self, last_tier: usize) -> Option<(&Families, f64)> {
        let of_rules = self.terms.iter().filter_map(|term| match &term.rule.kind {
            RuleKind::Changeovers { families, .. } => {
                let (spent, allowance) = self.budget(term);
                Some((term.tier, families, allowance - spent))
            }
            _ => None,
        });
        let of_times = self.dates.iter().flat_map(|dates| {
            dates
                .order_book
                .changeovers
                .0
                .iter()
                .map(|(families, _)| (dates.due_tier(), families, 0.0))
        });
        let of_runs =
            self.run_families.iter().map(|(tier, families)| (*tier, families, f64::INFINITY));
        // A hard table with no allowance is about successors more than about batches.
        let is_ban =
            |one: &(usize, &Families, f64)| one.1.table.is_some() && one.0 == HARD && one.2 == 0.0;
        let all = of_rules.chain(of_times).chain(of_runs).filter(|one| one.0 <= last_tier);
        all.min_by_key(|one| (is_ban(one), one.0)).map(|one| (one.1, one.2))
    }

    /// The families of which a tier of breaches asks for fewer batches.
    pub fn batched(&self, tier: usize) -> Option<&Families> {
        self.terms.iter().filter(|term| term.tier == tier && tier < COST).find_map(Term::batched)
    }

    /// Whether an earlier tier asks for batches, and this one counts no changeovers of its own.
    pub fn inherits_batches(&self, tier: usize) -> bool {
        let mut own = self.terms.iter().filter(|term| term.tier == tier);
        tier.checked_sub(1).is_some_and(|earlier| self.main_families(earlier).is_some())
            && !own.any(|term| matches!(term.rule.kind, RuleKind::Changeovers { .. }))
    }

    /// A number for each product, which is the same for those that nothing up to a tier tells apart.
    /// Now and then it is for others too, which costs the search no more than a move.
    pub fn signatures(&self, last_tier: usize) -> Result<Vec<u32>> {
        let is_own = last_tier == COST || self.dates.is_some() || self.problem.is_restricted();
        memory::collected((0..self.problem.specs.len()).map(|product| {
            let terms = self.terms.iter().filter(|term| term.tier <= last_tier && !is_own);
            let first = if is_own { product as u64 } else { 0 };
            terms.fold(first, |signatures, term| {
                scramble(signatures)
                    ^ match &term.rule.kind {
                        RuleKind::Ratio { members, .. } | RuleKind::Run { members, .. } => {
                            u64::from(members[product])
                        }
                        RuleKind::Changeovers { families, .. } => families.of[product].into(),
                    }
            }) as u32
        }))
    }

    /// The steps that [`Brief::tier_costs`] takes.
    pub fn scoring_steps(&self) -> f64 {
        let each = 30 + 6 * self.terms.len() + 3 * self.problem.usage.weights.len();
        (self.problem.slots * each) as f64
    }

    /// Each term's weighted breach.
    pub fn breaches(&self, sequence: &[u32]) -> Result<Vec<f64>> {
        let (places, mut breaches) =
            (self.line.with(sequence)?, memory::reserved(self.terms.len())?);
        for term in &self.terms {
            breaches.push(term.weight * self.line.breach(term.rule, &places, self.problem.start)?);
        }
        Ok(breaches)
    }

    /// It cannot be stopped, so that a search that has been stopped can still use it.
    pub fn tier_costs(&self, sequence: &[u32]) -> Result<TierCosts> {
        let mut costs = [0.0; TIERS];
        for (term, breach) in self.terms.iter().zip(self.breaches(sequence)?) {
            costs[term.tier] += breach;
        }
        let score = self.problem.score(sequence, &mut Watch::new(Control::default()))?;
        costs[COST] += score.cost;
        if self.problem.goal == Goal::MaxThenSum {
            costs[SUM] = score.sum;
        }
        if let Some(dates) = self.dates {
            let (slots, slot_work) =
                (dates.order_book.works(sequence)?.zip(dates.limits(sequence)?), dates.slot_work());
            for ((start, end), (release, due)) in slots.skip(self.problem.start) {
                costs[HARD] += (release - start).max(0.0) / slot_work;
                costs[dates.due_tier()] += (end - due).max(0.0) / slot_work;
            }
        }
        Ok(costs)
    }
}
