//! Solving a plan, stopping the solve, and reading what it found.

use super::arrays::{self, Output};
use super::fpu::Restore;
use super::guard::{guard, guard_with_host};
use super::progress::PrvProgress;
use super::session::{PLANS, Session};
use crate::base::{Control, Result, ensure, error};
use crate::line::LOWEST_PRIORITY;
use crate::plan::Plan;
use crate::solve::{Attempt, MAX_TRADEOFF_POINTS, Solution};
use libc::c_char;
use std::ops::ControlFlow;
use std::time::Duration;

/// Runs `work` under the plan's time limit, progress callback and cancel flag.
pub(super) fn controlled<T>(
    handle: i32,
    session: &mut Session,
    host: &Restore,
    work: impl FnOnce(&mut Plan, Control) -> T,
) -> T {
    let mut progress = |done: f64| {
        let asked_to_stop = session.progress.is_some_and(|callback| {
            let _ours = Restore::as_before(host);
            // SAFETY: the caller vouches for the callback for as long as it is set.
            unsafe { callback(handle, done) != 0 }
        });
        if asked_to_stop || PLANS.is_cancelled(handle) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let control = Control {
        time_limit: session.options.run.time_limit,
        cancel: None,
        progress: Some(&mut progress),
    };
    work(&mut session.plan, control)
}

/// Reads the plan's last solution.
fn read_solution(plan: i32, read: impl FnOnce(&Solution, usize) -> Result<()>) -> i32 {
    guard(|| {
        let session = PLANS.lease(plan)?;
        let missing =
            || error!(NoResult, "no solve has found a sequence since the plan last changed");
        read(session.solution.as_ref().ok_or_else(missing)?, session.plan.slot_count())
    })
}

/// Solves the plan. `sequence` receives the product for each slot, those already built included.
/// `cost` may be NULL.
///
/// PRV_OK means that the method ran to its end; prv_plan_get_bound says whether the sequence is
/// proven optimal. After PRV_TIME_LIMIT or PRV_CANCELLED, ask prv_plan_get_sequence.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_solve(
    plan: i32,
    sequence: *mut i32,
    sequence_capacity: i32,
    cost: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard_with_host(|host| unsafe {
        let mut session = PLANS.lease_for_long(plan)?;
        let output =
            Output::new(sequence.cast(), sequence_capacity, session.plan.slot_count(), "sequence")?;
        (session.solution, session.miss) = (None, None);
        let solution =
            match controlled(plan, &mut session, host, |plan, control| plan.attempt(control))? {
                Attempt::Kept(solution) => session.solution.insert(solution),
                Attempt::Missed(mut miss) => {
                    // Moved out, as copying its text could abort.
                    let error = std::mem::replace(&mut miss.error, crate::base::Error::Cancelled);
                    session.miss = Some(miss);
                    return Err(error);
                }
            };
        if let Some(stop) = solution.stopped() {
            return Err(stop.into());
        }
        output.repeat(solution.cycle());
        Output::single(cost).set(solution.cost());
        Ok(())
    })
}

/// Makes each later solve or verification stop after `seconds`. 0 or infinity lifts the limit.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_time_limit(plan: i32, seconds: f64) -> i32 {
    guard(|| {
        let mut session = PLANS.lease(plan)?;
        ensure!(
            seconds >= 0.0,
            InvalidArgument,
            "the time limit is {seconds:?}; it must be 0 or more"
        );
        session.options.run.time_limit =
            Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
        Ok(())
    })
}

/// Sets the callback for later solves and verifications, or removes it with NULL.
/// It must stay callable until it is removed or the plan is freed and no longer being solved.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_progress(plan: i32, callback: PrvProgress) -> i32 {
    guard(|| PLANS.lease(plan).map(|mut session| session.progress = callback))
}

/// Asks the plan's running solve or verification to stop, from any thread, and returns at once.
/// It has no effect on one that starts later.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_cancel(plan: i32) -> i32 {
    guard(|| PLANS.cancel(plan))
}

/// Gives the last solve's sequence and cost; `cost` may be NULL. After a stop it is the best found
/// so far, which keeps every rule, or PRV_NO_RESULT if the stop came before there was one.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_sequence(
    plan: i32,
    sequence: *mut i32,
    sequence_capacity: i32,
    cost: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_solution(plan, |solution, slots| unsafe {
        Output::new(sequence.cast(), sequence_capacity, slots, "sequence")?
            .repeat(solution.cycle());
        Output::single(cost).set(solution.cost());
        Ok(())
    })
}

/// Gives the sequence that came nearest to keeping the hard line rules and the dates, after a solve
/// whose search for line rules ended with PRV_NOT_FOUND, or was stopped before it kept them. It keeps
/// the other rules. `cost` may be NULL. After any other solve this gives PRV_NO_RESULT.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_nearest_miss(
    plan: i32,
    sequence: *mut i32,
    sequence_capacity: i32,
    cost: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let session = PLANS.lease(plan)?;
        let missing =
            || error!(NoResult, "no solve has missed a hard line rule since the plan last changed");
        let miss = session.miss.as_ref().ok_or_else(missing)?;
        Output::new(sequence.cast(), sequence_capacity, miss.sequence.len(), "sequence")?
            .repeat(&miss.sequence);
        Output::single(cost).set(miss.cost);
        Ok(())
    })
}

/// Gives the last solve's weighted breach at a priority from 1 to 9, and a figure that no sequence
/// can beat there unless it is worse at a higher priority. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_priority_bound(
    plan: i32,
    priority: i32,
    breach: *mut f64,
    lower_bound: *mut f64,
) -> i32 {
    read_solution(plan, |solution, _| {
        let bound = u8::try_from(priority).ok().and_then(|priority| solution.priority(priority));
        let bound = bound.ok_or_else(|| {
            error!(
                InvalidArgument,
                "the priority is {priority}; it must be from 1 to {LOWEST_PRIORITY}"
            )
        })?;
        // SAFETY: the caller's pointers are null or valid.
        unsafe {
            Output::single(breach).set(bound.breach);
            Output::single(lower_bound).set(bound.lower_bound);
        }
        Ok(())
    })
}

/// Shows what changeovers buy. It solves the plan within up to `capacity` allowances of changeovers,
/// from the fewest possible to fully mixed, and gives each that is cheaper than those before it.
/// `capacity` is from 2 to PRV_MAX_TRADEOFF_POINTS, and `count` receives the number of points.
///
/// A changeover is a change of family; `families` has each product's, or is NULL to make each product
/// one. The plan's own changeover rules are set aside meanwhile, but for hard ones with a table of
/// costs. To get a point's sequence, add its `changeovers` as a hard allowance and solve. The other
/// three arrays may be NULL.
///
/// Each point takes as long as a solve. The time limit and a cancel stop the whole call, with no
/// result. The plan and its last result are kept.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_tradeoff(
    plan: i32,
    families: *const i32,
    changeovers: *mut i32,
    costs: *mut f64,
    largest_deviations: *mut f64,
    are_optimal: *mut i32,
    capacity: i32,
    count: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard_with_host(|host| unsafe {
        let mut session = PLANS.lease_for_long(plan)?;
        let most = arrays::count(capacity, "capacity", MAX_TRADEOFF_POINTS)?;
        let families = arrays::read_optional(families.cast(), session.plan.product_count())?;
        let changeovers = Output::new(changeovers, capacity, most, "changeovers")?;
        let costs = Output::optional(costs, capacity, most, "costs")?;
        let deviations =
            Output::optional(largest_deviations, capacity, most, "largest_deviations")?;
        let are_optimal = Output::optional(are_optimal, capacity, most, "are_optimal")?;
        let count = Output::new(count, 1, 1, "count")?;
        let points = controlled(plan, &mut session, host, |plan, control| {
            plan.tradeoff(families.as_deref(), most, control)
        })?;
        changeovers.fill(points.iter().map(|point| point.changeovers as i32));
        costs.fill(points.iter().map(|point| point.cost));
        deviations.fill(points.iter().map(|point| point.largest_deviation));
        are_optimal.fill(points.iter().map(|point| point.is_optimal.into()));
        count.set(points.len() as i32);
        Ok(())
    })
}

/// Gives a cost that no sequence can beat, and 1 if the last solve's sequence is proven optimal or
/// else 0. Either pointer may be NULL. A proof holds to a billionth of the cost: see also
/// prv_plan_get_warning. With soft line rules, the bound is for sequences that keep them as well, and
/// a proof covers every priority.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_bound(
    plan: i32,
    lower_bound: *mut f64,
    is_optimal: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid.
    read_solution(plan, |solution, _| unsafe {
        Output::single(lower_bound).set(solution.lower_bound());
        Output::single(is_optimal).set(solution.is_optimal().into());
        Ok(())
    })
}

/// Copies a warning about the last solve's proof, or "" if there is none. It names a product or part
/// that may not be level, because it counts for less than the billionth of the cost that a proof
/// allows. `size` receives the size that the whole text needs. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_warning(
    plan: i32,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_solution(plan, |solution, _| unsafe {
        let needed = arrays::write_text(solution.warning().unwrap_or(""), buffer, capacity);
        Output::single(size).set(needed);
        Ok(())
    })
}

/// Gives the length of the cycle that the last solve's sequence repeats, and how often it occurs:
/// the gcd of the demands where repeating is proven optimal, else 1. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_cycle(
    plan: i32,
    length: *mut i32,
    repeats: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid.
    read_solution(plan, |solution, _| unsafe {
        Output::single(length).set(solution.cycle().len() as i32);
        Output::single(repeats).set(solution.repeats() as i32);
        Ok(())
    })
}

/// Gives a price for each slot that proves the last solve's sequence optimal to prv_plan_verify.
/// Only a finished PRV_METHOD_AUTO solve for the least sum of product penalties has them.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_prices(
    plan: i32,
    prices: *mut f64,
    capacity: i32,
) -> i32 {
    read_solution(plan, |solution, slots| {
        let missing = || {
            error!(
                NoResult,
                "only a finished default solve for the least sum of product penalties has prices"
            )
        };
        let cycle = solution.cycle_prices().ok_or_else(missing)?;
        // SAFETY: the array is null or valid for `capacity` items.
        unsafe { Output::new(prices, capacity, slots, "prices")? }.repeat(cycle);
        Ok(())
    })
}

/// Checks a sequence against slot prices, without the solver. Both arrays have `slot_count` entries.
///
/// No sequence is cheaper by more than `gap`, and `is_optimal` is 1 if that is within a billionth
/// of the cost; either may be NULL. A sequence that breaks a rule gives PRV_INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_verify(
    plan: i32,
    sequence: *const i32,
    prices: *const f64,
    slot_count: i32,
    gap: *mut f64,
    is_optimal: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard_with_host(|host| unsafe {
        let mut session = PLANS.lease_for_long(plan)?;
        let sequence = arrays::read_sequence(&session.plan, sequence, slot_count)?;
        let prices = arrays::read(prices, sequence.len(), "prices")?;
        let verdict = controlled(plan, &mut session, host, |plan, control| {
            plan.verify_with(&sequence, &prices, control)
        })?;
        Output::single(gap).set(verdict.gap);
        Output::single(is_optimal).set(verdict.is_optimal.into());
        Ok(())
    })
}
