//! Why a plan has no solution, in words that a planner can act on.

use crate::base::{Error, Result, error, memory};
use crate::plan::Plan;
use crate::problem::{OPEN, Problem, ProductSpec};
use crate::solve::feasibility::feasible::Conflict;
use crate::solve::feasibility::jobs::{Clash, Job};
use crate::solve::incumbent::overflow_with;
use std::cmp::Reverse;
use std::fmt;

/// With names of 60 characters, more could overrun the text that the C ABI keeps.
const PRODUCTS_LISTED: usize = 6;

pub fn infeasible(plan: &Plan, problem: &Problem, conflict: &Conflict) -> Error {
    match conflict {
        Conflict::Clash(product, kind) => clash(plan, problem, *product, kind),
        Conflict::Crowded(jobs, end) => {
            crowded(plan, problem, jobs, *end).unwrap_or_else(|out_of_memory| out_of_memory)
        }
    }
}

/// The report of an overflow, with its likeliest cause.
pub fn overflow(plan: &Plan, problem: &Problem) -> Error {
    let worst = |product: &usize| {
        let spec = &problem.specs[*product];
        // Two units out, a high exponent shows as well as a high weight.
        let distance = (spec.rate.demand as f64).min(2.0);
        spec.penalty.at(distance).max(spec.penalty.at(-distance))
    };
    let dearest = (0..problem.specs.len()).max_by(|a, b| worst(a).total_cmp(&worst(b)));
    let label = plan.label(dearest.unwrap_or(0));
    overflow_with(format_args!("; scale down the weight or exponent of {label}"))
}

/// The rules that restrict a product, as the subject of a sentence.
fn rules_of(plan: &Plan, problem: &Problem, product: usize) -> &'static str {
    let rules = plan.products[product].rules;
    let has_dates = problem.specs[product].has_dates();
    match (has_dates, rules.has_window(plan.slot_count()), rules.limit.is_finite()) {
        (false, true, true) => "window and deviation limit",
        (false, true, false) => "window",
        (false, false, _) => "deviation limit",
        (true, true, true) => "dates, window and deviation limit",
        (true, true, false) => "dates and window",
        (true, false, true) => "dates and deviation limit",
        (true, false, false) => "dates",
    }
}

fn clash(plan: &Plan, problem: &Problem, product: usize, clash: &Clash) -> Error {
    let (label, rules) = (plan.label(product), rules_of(plan, problem, product));
    match *clash {
        Clash::AheadAlready => error!(
            Infeasible,
            "what was built leaves {label} ahead by more than its deviation limit after slot {}; raise the limit",
            plan.number(problem.start)
        ),
        Clash::NoSlot { copy } => {
            let range = problem.specs[product].range(copy);
            error!(
                Infeasible,
                "under its {rules}, unit {} of {label} must come at or after slot {} and before slot {}; loosen the {rules}",
                copy + 1,
                plan.number(range.start),
                plan.number(range.end)
            )
        }
        Clash::FixedEarly { slot, allowed } => error!(
            Infeasible,
            "under its {rules}, {label} may take only {allowed} of the slots left before slot {}, but more of them are fixed to it",
            plan.number(slot)
        ),
        Clash::FixedLate { slot, needed } => error!(
            Infeasible,
            "under its {rules}, {label} needs {needed} of the slots left before slot {}, but too many of its units are fixed later",
            plan.number(slot)
        ),
    }
}

/// Names the shortest stretch before `end` that has fewer open slots than jobs confined to it.
fn crowded(plan: &Plan, problem: &Problem, jobs: &[Job], end: usize) -> Result<Error> {
    let due = || jobs.iter().filter(|job| job.end as usize <= end);
    let mut released = memory::filled(0_u32, end + 1)?;
    due().for_each(|job| released[(job.first as usize).min(end)] += 1);
    let skeleton = problem.skeleton()?;
    let (mut first, mut needed, mut open) = (end, released[end], 0);
    while needed <= open && first > 0 {
        first -= 1;
        needed += released[first];
        open += u32::from(skeleton[first] == OPEN);
    }
    let mut needs = memory::collected((0..problem.specs.len()).map(|product| (product, 0)))?;
    due()
        .filter(|job| job.first as usize >= first)
        .for_each(|job| needs[job.product as usize].1 += 1);
    needs.retain(|need| need.1 > 0);
    needs.sort_unstable_by_key(|&(product, count)| (Reverse(count), product));
    let needs = SlotsNeeded { plan, needs: &needs };
    let advice = match problem.specs.iter().any(ProductSpec::has_dates) {
        true => "move a date, or loosen another rule",
        false => "widen a window, raise a deviation limit or release a fixed slot",
    };
    Ok(if first == end {
        error!(
            Infeasible,
            "no slot suits all the rules around slot {}: {needs}; {advice}",
            plan.number(end)
        )
    } else {
        error!(
            Infeasible,
            "slots {} to {} have room for {open} but must take {needed}: {needs}; {advice}",
            plan.number(first),
            plan.number(end - 1)
        )
    })
}

struct SlotsNeeded<'a> {
    plan: &'a Plan,
    needs: &'a [(usize, usize)],
}

impl fmt::Display for SlotsNeeded<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (listed, others) = self.needs.split_at(self.needs.len().min(PRODUCTS_LISTED));
        for (index, &(product, count)) in listed.iter().enumerate() {
            let comma = if index == 0 { "" } else { ", " };
            write!(out, "{comma}{} needs {count}", self.plan.label(product))?;
        }
        if !others.is_empty() {
            write!(out, ", and the others {}", others.iter().map(|need| need.1).sum::<usize>())?;
        }
        Ok(())
    }
}
