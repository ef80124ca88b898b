//! Creating and describing a plan.

use super::arrays::{self, Output};
use super::constants::{PRV_LAST_SLOT, goal_from, method_from, objective_from};
use super::guard::guard;
use super::session::{PLANS, Session, change};
use crate::base::limits::MAX_SLOTS;
use crate::base::{Result, ensure};
use crate::io::options::Options;
use crate::penalty::{MAX_CURVE_POINTS, Penalty};
use crate::plan::{MAX_PRODUCTS, Plan};
use libc::c_char;

/// A new plan from the caller's demands, which are null or valid for `product_count` items.
pub(super) unsafe fn read_plan(product_count: i32, demands: *const i32) -> Result<Plan> {
    let count = arrays::count(product_count, "product_count", MAX_PRODUCTS)?;
    // SAFETY: passed on from the caller.
    let demands: Vec<u32> = unsafe { arrays::read(demands.cast(), count, "demands")? };
    for (product, demand) in demands.iter().enumerate() {
        let demand = demand.cast_signed();
        ensure!(
            demand >= 0,
            InvalidArgument,
            "product {product}: the demand is {demand}; it must not be negative"
        );
    }
    Plan::new(&demands)
}

/// Changes one product of a plan.
pub(super) fn change_product(
    plan: i32,
    product: i32,
    edit: impl FnOnce(&mut Plan, usize) -> Result<()>,
) -> i32 {
    guard(|| change(plan, |plan| edit(plan, arrays::product(plan, product)?)))
}

pub(super) fn slot_from(plan: &Plan, slot: i32) -> Result<usize> {
    usize::try_from(slot).map_err(|_| plan.no_such_slot(slot.into()))
}

/// Creates a plan for the least sum of squared deviations, and stores its handle in `plan`.
/// A handle is above 0, and is good until prv_plan_free.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_new(
    product_count: i32,
    demands: *const i32,
    plan: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let handle = Output::new(plan, 1, 1, "plan")?;
        handle.set(
            PLANS.insert(Session::new(read_plan(product_count, demands)?, Options::default()))?,
        );
        Ok(())
    })
}

/// Frees a plan, and cancels its solve if one is running. A second time gives PRV_INVALID_PLAN.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_free(plan: i32) -> i32 {
    guard(|| PLANS.remove(plan))
}

/// Gives the number of products, and of slots: the total demand, in packs where they are set.
/// Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_size(
    plan: i32,
    product_count: *mut i32,
    slot_count: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid.
    guard(|| unsafe {
        let session = PLANS.lease(plan)?;
        Output::single(product_count).set(session.plan.product_count() as i32);
        Output::single(slot_count).set(session.plan.slot_count() as i32);
        Ok(())
    })
}

/// Names a product in messages, which show 60 characters of it, and in tables. `name` is UTF-8 and
/// ends with a zero.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_name(
    plan: i32,
    product: i32,
    name: *const c_char,
) -> i32 {
    guard(|| {
        let plan = &mut PLANS.lease(plan)?.plan;
        let product = arrays::product(plan, product)?;
        // SAFETY: the name is null or ends with a zero.
        let name = unsafe { arrays::read_text(name, "name") };
        plan.set_name(product, name.map_err(|error| plan.about(product, error))?)
    })
}

/// Copies a product's whole name, which is empty if it has none. `size` receives the size that it
/// needs, which may be above PRV_MAX_TEXT, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_name(
    plan: i32,
    product: i32,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let plan = &PLANS.lease(plan)?.plan;
        let name = &plan.products[arrays::product(plan, product)?].name;
        Output::single(size).set(arrays::write_text(name, buffer, capacity));
        Ok(())
    })
}

/// Gives each product's demand, in units.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_demands(
    plan: i32,
    demands: *mut i32,
    capacity: i32,
) -> i32 {
    guard(|| {
        let products = &PLANS.lease(plan)?.plan.products;
        // SAFETY: the array is null or valid for `capacity` items.
        let output = unsafe { Output::new(demands.cast(), capacity, products.len(), "demands")? };
        output.fill(products.iter().map(|product| product.units));
        Ok(())
    })
}

/// Makes this plan's messages count products, slots and points from `first_number`: 0, the
/// default, or 1, as sheets do. Arguments and results always count from 0.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_message_numbering(plan: i32, first_number: i32) -> i32 {
    guard(|| {
        let plan = &mut PLANS.lease(plan)?.plan;
        ensure!(
            matches!(first_number, 0 | 1),
            InvalidArgument,
            "first_number is {first_number}; it must be 0 or 1"
        );
        plan.count_messages_from_one(first_number == 1);
        Ok(())
    })
}

/// Changes a product's demand for the whole period, units already built included.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_demand(plan: i32, product: i32, demand: i32) -> i32 {
    change_product(plan, product, |plan, product| {
        let units = arrays::count(demand, "the demand", usize::MAX)
            .map_err(|error| plan.about(product, error))?;
        plan.set_demand(product, units as u32)
    })
}

/// Replaces every penalty and the goal with an objective of prv_solve.
/// `weights` has an entry for each product, or is NULL for all 1.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_objective(
    plan: i32,
    objective: i32,
    weights: *const f64,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            // SAFETY: the weights are null or valid for every product.
            let weights = unsafe { arrays::read_optional(weights, plan.product_count())? };
            plan.set_objective(objective_from(objective)?, weights.as_deref())
        })
    })
}

/// Makes a product's penalty |deviation|^exponent, times `ahead_weight` when it is ahead and
/// `behind_weight` when it is behind. The weights are 0 or more, and the exponent 1 to 500.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_penalty(
    plan: i32,
    product: i32,
    ahead_weight: f64,
    behind_weight: f64,
    exponent: f64,
) -> i32 {
    change_product(plan, product, |plan, product| {
        let penalty = Penalty::power(ahead_weight, behind_weight, exponent);
        plan.set_penalty(product, penalty.map_err(|error| plan.about(product, error))?)
    })
}

/// Makes a product's penalty the piecewise-linear curve through the points whose `deviations` and
/// `costs` are given, in rising order of deviation. Its first and last pieces go on for ever.
/// It must be convex, never negative and 0 at deviation 0; otherwise the message names the point.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_penalty_curve(
    plan: i32,
    product: i32,
    point_count: i32,
    deviations: *const f64,
    costs: *const f64,
) -> i32 {
    change_product(plan, product, |plan, product| {
        let count = arrays::count(point_count, "point_count", MAX_CURVE_POINTS)?;
        // SAFETY: both arrays are null or valid for `point_count` items.
        let points =
            unsafe { arrays::read_pairs([(deviations, "deviations"), (costs, "costs")], count)? };
        plan.set_curve(product, &points)
    })
}

/// Chooses how the penalties combine into a cost: one of the PRV_GOAL constants.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_goal(plan: i32, goal: i32) -> i32 {
    guard(|| change(plan, |plan| goal_from(goal).map(|goal| plan.set_goal(goal))))
}

/// Chooses how prv_plan_solve works: one of the PRV_METHOD constants. Each keeps the plan's rules.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_method(plan: i32, method: i32) -> i32 {
    guard(|| change(plan, |plan| method_from(method).map(|method| plan.set_method(method))))
}

/// Holds a slot for a product. A slot held for another product gives PRV_INFEASIBLE.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_fix_slot(plan: i32, slot: i32, product: i32) -> i32 {
    change_product(plan, product, |plan, product| plan.fix_slot(slot_from(plan, slot)?, product))
}

/// Records the products built so far, in order, so that only the rest is levelled. It replaces any
/// earlier record, and demands may change before or after it.
///
/// What was built is history: it counts in the cost, but windows and limits bind only later slots.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_freeze(
    plan: i32,
    built: *const i32,
    built_count: i32,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            let count = arrays::count(built_count, "built_count", MAX_SLOTS)?;
            // SAFETY: the array is null or valid for `built_count` items.
            plan.freeze(&unsafe { arrays::read(built.cast(), count, "built")? })
        })
    })
}

/// Keeps a product's units within `first_slot` to `last_slot`, inclusive, replacing its earlier
/// window. `last_slot` may be PRV_LAST_SLOT.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_window(
    plan: i32,
    product: i32,
    first_slot: i32,
    last_slot: i32,
) -> i32 {
    change_product(plan, product, |plan, product| {
        let slot = |slot| slot_from(plan, slot).map_err(|error| plan.about(product, error));
        let last = (last_slot != PRV_LAST_SLOT).then(|| slot(last_slot)).transpose()?;
        plan.set_window(product, slot(first_slot)?, last)
    })
}

/// Keeps a product's |deviation| at or below `limit` after every slot. Infinity lifts the limit.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_deviation_limit(plan: i32, product: i32, limit: f64) -> i32 {
    change_product(plan, product, |plan, product| plan.set_deviation_limit(product, limit))
}

/// Drops the fixed slots, the record of what was built, the windows, the deviation limits, the due
/// quantities and the releases, and all that prv_plan_clear_line_rules does. Orders stay.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_clear_rules(plan: i32) -> i32 {
    guard(|| {
        change(plan, |plan| {
            plan.clear_rules();
            Ok(())
        })
    })
}
