//! Solving a plan, stopping the solve, and reading what it found.

use super::arrays::{self, Output};
use super::fpu::Restore;
use super::guard::{guard, guard_with_host};
use super::progress::PrvProgress;
use super::session::{PLANS, Session};
use crate::error::{ensure, error};
use crate::{Control, Result, Solution};
use libc::c_char;
use std::ops::ControlFlow;
use std::time::Duration;

/// Runs `work` under the plan's time limit, progress callback and cancel flag.
fn controlled<T>(
    handle: i32,
    session: &Session,
    host: &Restore,
    work: impl FnOnce(Control) -> T,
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
    work(Control { time_limit: session.time_limit, cancel: None, progress: Some(&mut progress) })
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
        session.solution = None;
        let solution =
            controlled(plan, &session, host, |control| session.plan.solve_with(control))?;
        let solution = session.solution.insert(solution);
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
        session.time_limit = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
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

/// Gives a cost that no sequence can beat, and 1 if the last solve's sequence is proven optimal or
/// else 0. Either pointer may be NULL. A proof holds to a billionth of the cost: see also
/// prv_plan_get_warning.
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
        let session = PLANS.lease_for_long(plan)?;
        let sequence = arrays::read_sequence(&session.plan, sequence, slot_count)?;
        let prices = arrays::read(prices, sequence.len(), "prices")?;
        let verdict = controlled(plan, &session, host, |control| {
            session.plan.verify_with(&sequence, &prices, control)
        })?;
        Output::single(gap).set(verdict.gap);
        Output::single(is_optimal).set(verdict.is_optimal.into());
        Ok(())
    })
}
