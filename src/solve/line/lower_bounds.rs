//! Breaches that no sequence can avoid, from counting each rule by itself.

use crate::base::{Result, Watch, memory};
use crate::line::{Quota, RuleKind, RunLimits, overspent};
use crate::problem::tiers::{TIERS, TierCosts};
use crate::problem::{ActiveRule, Problem};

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

pub enum CountingBound {
    LowerBounds(TierCosts),
    /// The hard rule with this number cannot be kept.
    Infeasible(usize, Shortage),
}

pub fn count(problem: &Problem, watch: &mut Watch) -> Result<CountingBound> {
    let mut lower_bounds = [0.0; TIERS];
    for rule in &problem.line.rules {
        watch.spend(problem.slots + problem.specs.len())?;
        match least_breach(problem, rule)? {
            (_, Some(why)) if rule.is_hard() => {
                return Ok(CountingBound::Infeasible(rule.number, why));
            }
            (breach, _) => lower_bounds[rule.tier] += rule.weight * breach,
        }
    }
    Ok(CountingBound::LowerBounds(lower_bounds))
}

/// An unweighted breach that no sequence within the hard rules can go below, and why.
fn least_breach(problem: &Problem, rule: &ActiveRule) -> Result<(f64, Option<Shortage>)> {
    let mut total = if rule.is_hard() { 0.0 } else { settled(problem, rule)? };
    let (mut shortage, slots) = (None, problem.slots_left());
    if slots == 0 {
        return Ok((total, shortage));
    }
    let mut note = |breach: f64, why| {
        if breach > 0.0 {
            (total, shortage) = (total + breach, shortage.or(Some(why)));
        }
    };
    match *rule.kind() {
        RuleKind::Ratio { .. } => {
            for quota in rule.kind().quotas() {
                let recalled = problem.recall(rule, quota)?;
                let count = problem.slots_for(|product| quota.counts(product));
                let needed = slots_needed(quota, &recalled, count)?;
                let why = Shortage::Slots { count, are_members: quota.counts_members, needed };
                note(over_tilings(quota, &recalled, count, slots) as f64, why);
            }
        }
        RuleKind::Run { ref members, shortest, longest } => {
            let going_on = problem.last_run(rule, RunLimits { members, shortest, longest }).0;
            let members = problem.slots_for(|product| members[product as usize]);
            let others = slots - members;
            let least = |length: usize, runs: std::ops::RangeInclusive<usize>| {
                let breach = |runs: usize| {
                    length.saturating_sub(runs.saturating_mul(longest))
                        + runs.saturating_mul(shortest).saturating_sub(length)
                };
                runs.map(breach).min()
            };
            // Going on with history's last run leaves room for one run more than breaking it off.
            let most_apart = members.min(others + usize::from(going_on == 0));
            let apart = least(members, members.min(1)..=most_apart);
            let joined = least(members + going_on, 1..=members.min(others + 1));
            let breach = apart.into_iter().chain(joined).min().unwrap_or(0);
            note(breach as f64, Shortage::Runs { members, others });
        }
        RuleKind::Changeovers { ref families, allowance } => {
            let (spent, allowance) = problem.budget(rule, families, allowance);
            let least = spent + problem.least_changeovers(families)?;
            note(overspent(least, allowance), Shortage::Budget(least));
        }
    }
    Ok((total, shortage))
}

/// A soft rule's breach in the spans and the runs that end within the built slots.
fn settled(problem: &Problem, rule: &ActiveRule) -> Result<f64> {
    let (history, definitions) = (&problem.line.history[..], problem.line.definitions);
    match *rule.kind() {
        RuleKind::Ratio { .. } => {
            let mut breach = 0;
            for quota in rule.kind().quotas() {
                let mut count = 0;
                for (place, &product) in history.iter().enumerate() {
                    count += usize::from(quota.counts(product));
                    if let Some(start) = (place + 1).checked_sub(quota.span) {
                        if place >= definitions.previous.len() {
                            breach += count.saturating_sub(quota.most) as u64;
                        }
                        count -= usize::from(quota.counts(history[start]));
                    }
                }
            }
            Ok(breach as f64)
        }
        RuleKind::Run { ref members, shortest, longest } => {
            let going_on = problem.last_run(rule, RunLimits { members, shortest, longest }).0;
            definitions.breach(rule.definition, &history[..history.len() - going_on], 0)
        }
        // What history has spent is counted with the rest of the budget.
        RuleKind::Changeovers { .. } => Ok(0.0),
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
