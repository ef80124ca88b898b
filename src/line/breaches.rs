//! Each rule's breach from its definition, shared out over the slots that cause it.
//!
//! A hard rule forgives what history, the previous and the built slots, has done by itself.

use super::rules::{LineRule, LineRules, Quota, RuleKind, overspent};
use crate::base::arithmetic::Sum;
use crate::base::{Result, memory};

impl LineRules {
    /// Calls `visit` with slots and their shares of a rule's breach. `places` is the whole line.
    pub fn each_breach(
        &self,
        rule: &LineRule,
        places: &[u32],
        built: usize,
        mut visit: impl FnMut(usize, f64),
    ) -> Result<()> {
        let first = self.previous.len();
        let judged = (first + if rule.is_hard() { built } else { 0 }).min(places.len());
        if judged == places.len() {
            return Ok(());
        }
        let mut at_place = |place: usize, amount: f64| visit(place.max(judged) - first, amount);
        match rule.kind {
            RuleKind::Ratio { .. } => {
                for quota in rule.kind.quotas() {
                    over_quota(quota, rule.is_hard(), places, judged, &mut at_place)?;
                }
            }
            RuleKind::Run { ref members, shortest, longest } => {
                let mut end = 0;
                let is_member = |product: &u32| members[*product as usize];
                for run in places.chunk_by(|a, b| is_member(a) == is_member(b)) {
                    let begin = end;
                    end += run.len();
                    if is_member(&run[0]) && end > judged {
                        let too_far =
                            (begin + longest).max(if rule.is_hard() { judged } else { 0 });
                        (too_far..end).for_each(|place| at_place(place, 1.0));
                        if run.len() < shortest {
                            at_place(end - 1, (shortest - run.len()) as f64);
                        }
                    }
                }
            }
            RuleKind::Changeovers { ref families, mut allowance } => {
                let (mut spent, mut over) = (Sum::default(), 0.0);
                for place in first.max(1)..places.len() {
                    spent.add(families.step(places[place - 1], places[place]));
                    if place < judged {
                        allowance = allowance.max(spent.value());
                    }
                    let before = std::mem::replace(&mut over, overspent(spent.value(), allowance));
                    if over > before {
                        at_place(place, over - before);
                    }
                }
            }
        }
        Ok(())
    }

    /// A rule's whole breach.
    pub fn breach(&self, rule: &LineRule, places: &[u32], built: usize) -> Result<f64> {
        let mut total = Sum::default();
        self.each_breach(rule, places, built, |_, amount| total.add(amount))?;
        Ok(total.value())
    }
}

/// A span that is `n` over the quota holds `n` sets of `most + 1` neighbouring counted places. So
/// the last place of each such set is charged with the spans that hold the set.
fn over_quota(
    quota: Quota,
    forgive: bool,
    places: &[u32],
    judged: usize,
    at_place: &mut impl FnMut(usize, f64),
) -> Result<()> {
    let recalled = quota.recall(&places[..judged], forgive)?;
    let first_start = judged - recalled.len();
    let flags = recalled.into_iter().chain(places[judged..].iter().map(|&one| quota.counts(one)));
    let counted =
        memory::gathered((first_start..).zip(flags).filter(|pair| pair.1).map(|pair| pair.0))?;
    let starts_end = quota.starts_end(places.len());
    for set in counted.windows(quota.most + 1) {
        let last = set[quota.most];
        let starts =
            (last + 1).saturating_sub(quota.span).max(first_start)..starts_end.min(set[0] + 1);
        if !starts.is_empty() {
            at_place(last, starts.len() as f64);
        }
    }
    Ok(())
}
