//! Says why hard line rules cannot be kept, or were not.

use crate::base::wording::{counted, joined, written};
use crate::base::{Error, error};
use crate::plan::Plan;
use crate::solve::line::lower_bounds::Shortage;

/// Counting shows that one rule cannot be kept.
pub fn shortage(plan: &Plan, rule: usize, shortage: Shortage) -> Error {
    let (label, built) = (plan.rule_label(rule), plan.rules.built.len());
    let (open, left) = (plan.slot_count() - built, if built > 0 { " left" } else { "" });
    let cause = written(|out| match shortage {
        Shortage::Slots { count, are_members: true, needed: Some(needed) } => write!(
            out,
            "its products take {}, which need {needed} slots to be so far apart; the plan has {open}{left}",
            counted(count, "slot")
        ),
        Shortage::Slots { count, are_members: true, needed: None } => {
            write!(out, "its products take {}", counted(count, "slot"))
        }
        Shortage::Slots { count, .. } => {
            write!(
                out,
                "its products take only {} of the {open}{left}",
                counted(open - count, "slot")
            )
        }
        Shortage::Runs { members, others } => write!(
            out,
            "its products take {}, and the others {others}, which make no such runs",
            counted(members, "slot")
        ),
        Shortage::Budget(least) => write!(out, "every sequence has at least {least}"),
    });
    error!(Infeasible, "{label} cannot be kept: {cause}")
}

/// The dynamic program shows that these rules cannot be kept together.
pub fn clash(plan: &Plan, numbers: &[usize], has_clock: bool) -> Error {
    let kinds = [
        (plan.fixed_slots().next().is_some(), "the fixed slots"),
        (
            plan.products.iter().any(|product| product.rules.has_window(plan.slot_count())),
            "the windows",
        ),
        (
            plan.products.iter().any(|product| product.rules.limit.is_finite()),
            "the deviation limits",
        ),
        (has_clock || plan.has_slot_quantities() || plan.has_dated_orders(), "the dates"),
        (has_clock && !plan.line.times.is_empty(), "the changeover times"),
        (!plan.rules.built.is_empty(), "what was built"),
        (!plan.line.previous.is_empty(), "the previous products"),
    ];
    let others = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1);
    let rules = joined(numbers.iter().map(|&rule| plan.rule_label(rule)));
    match (numbers.len(), others.clone().count()) {
        (0, _) => error!(Infeasible, "no order of the units allows for all of {}", joined(others)),
        (1, 0) => error!(Infeasible, "no order of the units keeps {rules}"),
        (_, 0) => error!(Infeasible, "no order of the units keeps all of {rules}"),
        _ => error!(Infeasible, "no order of the units keeps {rules}, given {}", joined(others)),
    }
}

/// The search has ended with `nearest`, which breaks a hard rule or a date.
pub fn missed(plan: &Plan, nearest: &[u32]) -> Error {
    match plan.check_rules(nearest) {
        Err(Error::OutOfMemory) => Error::OutOfMemory,
        Err(cause) => error!(
            NotFound,
            "no sequence that keeps every rule was found, though there may be one; in the nearest miss, {cause}; raise the effort, or make a rule soft"
        ),
        Ok(()) => error!(Internal, "a sequence that keeps every rule was taken for a miss"),
    }
}
