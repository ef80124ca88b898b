//! How far a sequence breaks each line rule, and where.

use crate::base::arithmetic::Sum;
use crate::base::{Control, Result, Watch, memory};
use crate::line::Priority;
use crate::penalty::Goal;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::problem::tiers::{COST, HARD, SUM, TIERS, TierCosts};

impl Plan {
    /// Each line rule's breach, unweighted, for any sequence that holds the demands.
    pub fn breaches(&self, sequence: &[u32]) -> Result<Vec<f64>> {
        self.check_sequence(sequence)?;
        let mut breaches = memory::reserved(self.line_rule_count())?;
        if self.has_line_rules() {
            self.check_line()?;
            let places = self.line.with(sequence)?;
            for rule in &self.line.rules {
                breaches.push(self.line.breach(rule, &places, self.rules.built.len())?);
            }
        }
        Ok(breaches)
    }

    /// One rule's breach, shared out over the slots: each is charged where the rule gives way, as at
    /// the member that is one too many, or at the last slot of a run that is too short.
    pub fn breaches_by_slot(&self, sequence: &[u32], rule: usize) -> Result<Vec<f64>> {
        let rule = self.line_rule(rule)?;
        self.check_sequence(sequence)?;
        self.check_line()?;
        let (places, mut amounts) =
            (self.line.with(sequence)?, memory::filled(0.0, sequence.len())?);
        self.line.each_breach(rule, &places, self.rules.built.len(), |slot, amount| {
            amounts[slot] += amount
        })?;
        Ok(amounts)
    }

    /// The weighted sum of those `breaches` whose rules have a priority.
    pub(crate) fn weighted_breach(&self, breaches: &[f64], priority: Priority) -> f64 {
        let mut sum = Sum::default();
        let rules = self.line.rules.iter().zip(breaches);
        rules
            .filter(|pair| pair.0.priority == priority)
            .for_each(|(rule, breach)| sum.add(rule.weight * breach));
        sum.value()
    }
}

impl Problem<'_> {
    /// The weighted breach of each active line rule.
    pub fn breaches(&self, sequence: &[u32]) -> Result<Vec<f64>> {
        let (definitions, rules) = (self.line.definitions, &self.line.rules);
        let (places, mut breaches) = (definitions.with(sequence)?, memory::reserved(rules.len())?);
        for rule in rules {
            breaches.push(rule.weight * definitions.breach(rule.definition, &places, self.start)?);
        }
        Ok(breaches)
    }

    /// A sequence's figure at every tier. It cannot be stopped, so that a search that has been
    /// stopped can still use it.
    pub fn tier_costs(&self, sequence: &[u32]) -> Result<TierCosts> {
        let mut costs = [0.0; TIERS];
        for (rule, breach) in self.line.rules.iter().zip(self.breaches(sequence)?) {
            costs[rule.tier] += breach;
        }
        let score = self.score(sequence, &mut Watch::new(Control::default()))?;
        costs[COST] += score.cost;
        if self.goal == Goal::MaxThenSum {
            costs[SUM] = score.sum;
        }
        if let Some(dates) = self.dates {
            let (early, late) = dates.misses(sequence)?;
            costs[HARD] += early;
            costs[dates.due_tier()] += late;
        }
        Ok(costs)
    }

    /// The steps that [`Problem::tier_costs`] takes.
    pub fn scoring_steps(&self) -> f64 {
        let each = 30 + 6 * self.line.rules.len() + 3 * self.usage.weights.len();
        (self.slots * each) as f64
    }
}
