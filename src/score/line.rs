//! How far a sequence breaks each line rule, and where.

use crate::base::arithmetic::Sum;
use crate::base::{Result, memory};
use crate::line::Priority;
use crate::plan::Plan;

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
