//! Levelling the use of parts.

use super::arrays::{self, Output};
use super::guard::guard;
use super::scoring::{ScoreOutputs, with_sequence};
use super::session::{PLANS, change};
use crate::plan::MAX_PARTS;
use libc::c_char;

/// Makes the plan level parts: its objective becomes the sum, over all slots and parts, of
/// weight * deviation^2, where a part's deviation is its use so far less its even share.
///
/// `usage` has a row of `part_count` amounts for each product: what one unit takes of each part.
/// `part_weights` has `part_count` entries, or is NULL for all 1. Each is from 0 to 1e30.
///
/// Every rule holds with parts. A goal other than PRV_GOAL_SUM, or a part-filled pack, makes solving
/// and scoring give PRV_UNSUPPORTED. There are no prices: ask prv_plan_get_bound what is proven.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_parts(
    plan: i32,
    part_count: i32,
    usage: *const f64,
    part_weights: *const f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        change(plan, |plan| {
            let count = arrays::count(part_count, "part_count", MAX_PARTS)?;
            let usage = arrays::read(usage, plan.usage_cells(count)?, "usage")?;
            plan.set_parts(count, &usage, arrays::read_optional(part_weights, count)?.as_deref())
        })
    })
}

/// Names a part in tables, until the parts are set again. An empty name goes back to "Part 1" and
/// so on. The plan's last result is kept.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_part_name(
    plan: i32,
    part: i32,
    name: *const c_char,
) -> i32 {
    guard(|| {
        let plan = &mut PLANS.lease(plan)?.plan;
        let part = usize::try_from(part).map_err(|_| plan.no_such_part(part.into()))?;
        // SAFETY: the name is null or ends with a zero.
        plan.set_part_name(part, unsafe { arrays::read_text(name, "name")? })
    })
}

/// Drops the parts, so that the plan levels products again.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_clear_parts(plan: i32) -> i32 {
    guard(|| {
        change(plan, |plan| {
            plan.clear_parts();
            Ok(())
        })
    })
}

/// Gives the number of parts, which is 0 when the plan levels products.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_part_count(plan: i32, part_count: *mut i32) -> i32 {
    guard(|| {
        let count = PLANS.lease(plan)?.plan.part_count();
        // SAFETY: the pointer is null or valid.
        unsafe { Output::new(part_count, 1, 1, "part_count")? }.set(count as i32);
        Ok(())
    })
}

/// Adds `product_weight` times the sum of the products' penalties to the parts objective.
/// It starts at 0, and has no effect without parts.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_parts_blend(plan: i32, product_weight: f64) -> i32 {
    guard(|| change(plan, |plan| plan.set_parts_blend(product_weight)))
}

/// Another name for prv_plan_set_effort.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_parts_effort(plan: i32, effort: f64) -> i32 {
    guard(|| change(plan, |plan| plan.set_effort(effort)))
}

/// Gives, for each part, its share of the cost and the farthest that its use gets from its even
/// share, unweighted. Each array has room for `capacity` parts, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_score_parts(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    costs: *mut f64,
    largest_deviations: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let output = ScoreOutputs::new(costs, largest_deviations, capacity, plan.part_count())?;
            output.fill(&plan.score(sequence)?.parts, |one| (one.sum, one.largest_deviation));
            Ok(())
        })
    }
}

/// Gives a part's use so far less its even share, after each slot.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_part_deviations(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    part: i32,
    deviations: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let part = usize::try_from(part).map_err(|_| plan.no_such_part(part.into()))?;
            Output::new(deviations, capacity, sequence.len(), "deviations")?
                .fill(plan.part_deviations(sequence, part)?);
            Ok(())
        })
    }
}
