//! Measuring a sequence that the caller brings, and the paper's tables.

use super::arrays::{self, Output};
use super::constants::PRV_ALL_PRODUCTS;
use super::guard::guard;
use super::session::PLANS;
use crate::base::Result;
use crate::plan::Plan;

/// Runs `read` on a plan and a copy of the caller's sequence, which is null or valid.
pub(super) unsafe fn with_sequence(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    read: impl FnOnce(&Plan, &[u32]) -> Result<()>,
) -> i32 {
    guard(|| {
        let plan = &PLANS.lease(plan)?.plan;
        // SAFETY: passed on from the caller.
        read(plan, &unsafe { arrays::read_sequence(plan, sequence, slot_count)? })
    })
}

/// The caller's arrays for a cost and a largest deviation of each product, or of each part.
pub(super) struct ScoreOutputs {
    costs: Output<f64>,
    largest_deviations: Output<f64>,
}

impl ScoreOutputs {
    /// Each pointer must be null, or valid for `capacity` items until the outputs are filled.
    pub(super) unsafe fn new(
        costs: *mut f64,
        largest_deviations: *mut f64,
        capacity: i32,
        needed: usize,
    ) -> Result<Self> {
        // SAFETY: passed on from the caller.
        let output = |array, name| unsafe { Output::optional(array, capacity, needed, name) };
        Ok(ScoreOutputs {
            costs: output(costs, "costs")?,
            largest_deviations: output(largest_deviations, "largest_deviations")?,
        })
    }

    pub(super) fn fill<T>(self, scores: &[T], figures: impl Fn(&T) -> (f64, f64)) {
        self.costs.fill(scores.iter().map(|score| figures(score).0));
        self.largest_deviations.fill(scores.iter().map(|score| figures(score).1));
    }
}

/// Scores any sequence that holds exactly the demands; it need not keep the rules.
///
/// Gives the plan's objective, and the farthest that any product gets from its even rate,
/// unweighted. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_score(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    cost: *mut f64,
    largest_deviation: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let score = plan.score(sequence)?;
            Output::single(cost).set(score.cost);
            Output::single(largest_deviation).set(score.largest_deviation);
            Ok(())
        })
    }
}

/// Gives, for each product, the sum of its penalties and the farthest that it gets from its even
/// rate. Each array has room for `capacity` products, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_score_products(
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
            let output =
                ScoreOutputs::new(costs, largest_deviations, capacity, plan.product_count())?;
            output.fill(&plan.score(sequence)?.products, |one| (one.sum, one.largest_deviation));
            Ok(())
        })
    }
}

/// Gives a product's deviation after each slot; positive is ahead. With PRV_ALL_PRODUCTS it gives
/// the largest |deviation| of any product after each slot.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_deviations(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    product: i32,
    deviations: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let output = Output::new(deviations, capacity, sequence.len(), "deviations")?;
            output.fill(match product {
                PRV_ALL_PRODUCTS => plan.largest_deviations(sequence)?,
                _ => plan.deviations(sequence, arrays::product(plan, product)?)?,
            });
            Ok(())
        })
    }
}

/// Gives PRV_OK if a sequence keeps every rule, or PRV_INFEASIBLE with a message naming one it breaks.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_check_rules(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
) -> i32 {
    // SAFETY: the sequence is null or valid for `slot_count` items.
    unsafe { with_sequence(plan, sequence, slot_count, Plan::check_rules) }
}

/// Gives the Z, Psi and C tables of the assignment form, rules aside, for up to PRV_MAX_TABLE_SLOTS.
///
/// They have a row for each unit, product by product. With D slots, `ideal_slots` (Z, counting from
/// 0) receives D entries, and `psi` and `costs` receive D * D, row by row. `slot_capacity` is the
/// largest D that the arrays have room for. Any of them may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_tables(
    plan: i32,
    ideal_slots: *mut i32,
    psi: *mut f64,
    costs: *mut f64,
    slot_capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let tables = PLANS.lease(plan)?.plan.tables()?;
        let cells = slot_capacity.saturating_mul(slot_capacity.saturating_abs());
        let ideal_slots =
            Output::optional(ideal_slots, slot_capacity, tables.ideal_slots.len(), "ideal_slots")?;
        let psi = Output::optional(psi, cells, tables.psi.len(), "psi")?;
        let costs = Output::optional(costs, cells, tables.costs.len(), "costs")?;
        ideal_slots.fill(tables.ideal_slots.iter().map(|&slot| slot as i32));
        psi.fill(tables.psi.iter().copied());
        costs.fill(tables.costs.iter().copied());
        Ok(())
    })
}
