//! The line rules as the solvers see them, and what history has already done to each.

use super::Problem;
use super::tiers::{HARD, TIERS, tier_of};
use crate::base::memory::TryClone;
use crate::base::{Result, memory};
use crate::line::{Families, LineRule, LineRules, Quota, RuleKind, RunLimits, batches};

/// A line rule whose breach counts.
#[derive(Clone, Copy)]
pub(crate) struct ActiveRule<'a> {
    /// Its number among the line's rules.
    pub number: usize,
    pub definition: &'a LineRule,
    pub tier: usize,
    /// For a hard rule, it makes a usual breach count 1.
    pub weight: f64,
    /// The weighted size of a usual breach.
    pub usual_breach: f64,
}

impl<'a> ActiveRule<'a> {
    pub fn kind(&self) -> &'a RuleKind {
        &self.definition.kind
    }

    pub fn is_hard(&self) -> bool {
        self.tier == HARD
    }

    /// Its families, if it asks for fewer batches of them. A table with no allowance may only be
    /// about which follows which.
    pub fn batched(&self) -> Option<&'a Families> {
        let (families, allowance) = self.kind().changeovers()?;
        (families.table.is_none() || allowance > 0.0).then_some(families)
    }
}

pub(crate) struct LineView<'a> {
    pub definitions: &'a LineRules,
    pub rules: Vec<ActiveRule<'a>>,
    /// The previous products and then the built ones.
    pub history: Vec<u32>,
    /// The first tier of a rule that asks for a shortest run, and a family for each such rule.
    pub run_families: Option<(usize, Families)>,
}

impl LineView<'_> {
    pub const NONE: Self = LineView {
        definitions: LineRules::NONE,
        rules: Vec::new(),
        history: Vec::new(),
        run_families: None,
    };
}

impl TryClone for LineView<'_> {
    fn try_clone(&self) -> Result<Self> {
        Ok(LineView {
            definitions: self.definitions,
            rules: memory::copied(&self.rules)?,
            history: memory::copied(&self.history)?,
            run_families: self.run_families.try_clone()?,
        })
    }
}

impl<'a> Problem<'a> {
    pub fn with_line_rules(self, definitions: &'a LineRules) -> Result<Self> {
        let rules = definitions.rules.iter().enumerate().map(|(number, definition)| {
            let (tier, usual) = (tier_of(definition.priority), definition.kind.usual_breach());
            // The weight must stay finite where every cost is 0.
            let weight = if tier == HARD { 1.0 / usual.max(1e-200) } else { definition.weight };
            ActiveRule { number, definition, tier, weight, usual_breach: weight * usual }
        });
        let rules = memory::gathered(rules.filter(|rule| rule.usual_breach > 0.0))?;
        let (mut of, mut count, mut tier) = (memory::filled(0, self.specs.len())?, 1, TIERS);
        for rule in &rules {
            if let Some(RunLimits { members, shortest: 2.., .. }) = rule.kind().run_limits() {
                let own = of.iter_mut().zip(members).filter(|pair| *pair.1);
                own.for_each(|pair| *pair.0 = count as u32);
                (count, tier) = (count + 1, tier.min(rule.tier));
            }
        }
        let run_families = (count > 1).then_some((tier, Families { of, count, table: None }));
        let history = definitions.with(self.built)?;
        Ok(Problem { line: LineView { definitions, rules, history, run_families }, ..self })
    }

    pub fn rules_at(&self, tier: usize) -> impl Iterator<Item = &ActiveRule<'a>> {
        self.line.rules.iter().filter(move |rule| rule.tier == tier)
    }

    /// The slots that are still to be filled with the products that pass a test.
    pub fn slots_for(&self, test: impl Fn(u32) -> bool) -> usize {
        (0..).zip(&self.specs).filter(|pair| test(pair.0)).map(|pair| pair.1.copies.len()).sum()
    }

    /// Whether each of the last places of history counts towards a rule's quota.
    pub fn recall(&self, rule: &ActiveRule, quota: Quota) -> Result<Vec<bool>> {
        quota.recall(&self.line.history, rule.is_hard())
    }

    /// The length of the run in which history ends, less what a hard rule forgives, and whether that
    /// run counts if it goes no further.
    pub fn last_run(&self, rule: &ActiveRule, limits: RunLimits) -> (usize, bool) {
        let backwards = self.line.history.iter().rev();
        let length = backwards.take_while(|&&product| limits.members[product as usize]).count();
        if rule.is_hard() { (length.min(limits.longest), false) } else { (length, self.start > 0) }
    }

    /// The batch in which history ends; empty if there is no history.
    pub fn last_batch(&self, families: &Families) -> &[u32] {
        batches(&families.of, &self.line.history).next_back().unwrap_or_default()
    }

    /// The cost of the changeovers into the built slots.
    pub fn spent(&self, families: &Families) -> f64 {
        families.along(self.line.definitions.previous.last().into_iter().chain(self.built))
    }

    /// What the built slots have spent of a rule's allowance, and that allowance with what a hard
    /// rule forgives.
    pub fn budget(&self, rule: &ActiveRule, families: &Families, allowance: f64) -> (f64, f64) {
        let spent = self.spent(families);
        (spent, if rule.is_hard() { allowance.max(spent) } else { allowance })
    }
}
