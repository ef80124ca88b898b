//! The search under line rules. `docs/method.md`, "Line rules", explains it.

mod anneal;
mod automata;
mod batched_start;
mod batching;
mod cooling;
mod dated_start;
mod dynamic_program;
mod evaluators;
pub mod lower_bounds;
mod move_generator;
mod moves;
mod random;
mod stages;
mod targets;

use super::effort;
use super::incumbent::Incumbent;
use super::layered::ProgramResult;
use crate::base::memory::TryClone;
use crate::base::{Result, Watch, ensure, memory};
use crate::problem::tiers::{HARD, LATE};
use crate::problem::{ActiveRule, Dates, Method, Problem};

/// A short plan is settled after this many steps times the square of its length.
const SETTLING_STEPS: f64 = 1e5;
/// The dynamic program's share of the steps: before the local search, and with its result to beat.
const EXACT_SHARES: [f64; 2] = [0.02, 0.25];

/// Improves on `incumbent`, which holds the most level sequence and is not proven. `relaxed_sum` is
/// the sum of its penalties. Returns the rules that cannot be kept together, if that is proven.
pub fn improve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    relaxed_sum: f64,
    watch: &mut Watch,
) -> Result<Option<Vec<usize>>> {
    let (slots, steps) = (problem.slots_left() as f64, effort::steps(problem));
    let must_prove = problem.method == Method::DynamicProgram;
    let mut may_be_on_time = true;
    let mut outcome =
        prove(problem, incumbent, &mut may_be_on_time, EXACT_SHARES[0] * steps, watch)?;
    if matches!(outcome, ProgramResult::Unknown) {
        let level = memory::copied(&incumbent.sequence)?;
        batched_start::offer(problem, &level, incumbent, watch)?;
        dated_start::offer(problem, &level, incumbent, watch)?;
        if slots > 1.0 {
            let steps = steps.min(SETTLING_STEPS * problem.effort * slots * slots);
            stages::run(problem, incumbent, relaxed_sum, steps, watch)?;
        }
    }
    if matches!(outcome, ProgramResult::Unknown) && !incumbent.meets_bounds() {
        let steps = if must_prove { f64::INFINITY } else { EXACT_SHARES[1] * steps };
        outcome = prove(problem, incumbent, &mut may_be_on_time, steps, watch)?;
        ensure!(
            !(must_prove && may_be_on_time && matches!(outcome, ProgramResult::Unknown)),
            TooLarge,
            "the dynamic program needs more than its limit of 256 MB for these line rules; use the default method"
        );
    }
    match outcome {
        ProgramResult::Infeasible if incumbent.costs[HARD] > 0.0 => {
            clashing(problem, EXACT_SHARES[1] * steps, watch).map(Some)
        }
        _ => Ok(None),
    }
}

/// Runs the dynamic program, and records what it proves. Sequences that are on time have far fewer
/// states, so late ones are looked at only once there is known to be none of those.
fn prove(
    problem: &Problem,
    incumbent: &mut Incumbent,
    may_be_on_time: &mut bool,
    mut steps: f64,
    watch: &mut Watch,
) -> Result<ProgramResult> {
    let (is_kept, mut outcome) = (incumbent.costs[HARD] == 0.0, ProgramResult::Infeasible);
    if *may_be_on_time {
        let dates = problem.dates.map(|dates| Dates { may_be_late: false, ..dates });
        let to_beat = (is_kept && incumbent.costs[LATE] == 0.0).then_some(&*incumbent);
        let on_time = problem.try_clone()?.with_dates(dates);
        outcome = dynamic_program::search(&on_time, to_beat, &mut steps, watch)?;
    }
    if matches!(outcome, ProgramResult::Infeasible)
        && problem.dates.is_some_and(|dates| dates.may_be_late)
    {
        *may_be_on_time = false;
        outcome =
            dynamic_program::search(problem, is_kept.then_some(&*incumbent), &mut steps, watch)?;
    }
    if let ProgramResult::Best(sequence) = &outcome {
        incumbent.replace(memory::copied(sequence)?, problem.tier_costs(sequence)?);
        // The least total lateness need not be the least unit by unit, which is what a proof claims.
        if *may_be_on_time {
            incumbent.lower_bounds = incumbent.costs;
        }
    }
    Ok(outcome)
}

/// The hard rules, which the dynamic program has found infeasible, less each that it can do without in
/// `steps`.
fn clashing(problem: &Problem, mut steps: f64, watch: &mut Watch) -> Result<Vec<usize>> {
    let mut is_infeasible = |problem: &Problem| {
        let outcome = dynamic_program::search(problem, None, &mut steps, watch);
        outcome.map(|outcome| matches!(outcome, ProgramResult::Infeasible))
    };
    let mut fewer = problem.try_clone()?;
    fewer.line.rules.retain(ActiveRule::is_hard);
    for at in (0..fewer.line.rules.len()).rev() {
        let rule = fewer.line.rules.remove(at);
        if !is_infeasible(&fewer)? {
            fewer.line.rules.insert(at, rule);
        }
    }
    memory::collected(fewer.line.rules.iter().map(|rule| rule.number))
}
