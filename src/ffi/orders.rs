//! Due quantities, releases and orders.

use super::arrays::{self, Output};
use super::calendar::date_from;
use super::guard::guard;
use super::planning::{change_product, slot_from};
use super::scoring::with_sequence;
use super::session::change;
use crate::base::Result;
use crate::plan::{Order, Plan};
use libc::c_char;

/// Adds some units of a product with a slot.
fn add_lot(
    [plan, product, quantity, slot]: [i32; 4],
    add: fn(&mut Plan, usize, u32, usize) -> Result<()>,
) -> i32 {
    change_product(plan, product, |plan, product| {
        let about = |error| plan.about(product, error);
        let units = arrays::count(quantity, "the quantity", usize::MAX).map_err(about)?;
        let slot = slot_from(plan, slot).map_err(about)?;
        add(plan, product, units as u32, slot)
    })
}

/// Makes `quantity` more units of a product due in the slots up to and including `last_slot`.
/// Calls add up. With packs, what is due by a slot is rounded up to whole packs.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_add_due(
    plan: i32,
    product: i32,
    quantity: i32,
    last_slot: i32,
) -> i32 {
    add_lot([plan, product, quantity, last_slot], Plan::add_due)
}

/// Keeps `quantity` more of a product's units from the slots before `first_slot`, as when their
/// material arrives then. Calls add up. With packs, a pack waits if any unit in it does.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_add_release(
    plan: i32,
    product: i32,
    quantity: i32,
    first_slot: i32,
) -> i32 {
    add_lot([plan, product, quantity, first_slot], Plan::add_release)
}

/// Adds an order. `number` is UTF-8 and ends with a zero; it may be "". `due` and `earliest` are
/// dates, or PRV_NO_DATE. The order's last unit must be finished by `due`, and its first may not
/// be started before `earliest`. A due date with no time lasts to the end of its day.
///
/// A product's demand is raised to its orders less its stock, if it is below that. So a plan may
/// start with demands of 0; ask prv_plan_get_size for the length of its sequence.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_add_order(
    plan: i32,
    number: *const c_char,
    product: i32,
    quantity: i32,
    due: f64,
    earliest: f64,
) -> i32 {
    change_product(plan, product, |plan, product| {
        // SAFETY: the text is null or ends with a zero.
        let number = unsafe { arrays::read_text(number, "number") };
        let order = number.and_then(|number| {
            let quantity = arrays::count(quantity, "the quantity", usize::MAX)? as u32;
            let (due, earliest) = (date_from(due, "due")?, date_from(earliest, "earliest")?);
            Ok(Order { number, product, quantity, due, earliest })
        });
        plan.add_order(order.map_err(|error| plan.about(product, error))?)
    })
}

/// Sets a product's finished units at the start of the period. They cover its earliest orders, and
/// do nothing to a demand that was given.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_stock(plan: i32, product: i32, units: i32) -> i32 {
    change_product(plan, product, |plan, product| {
        let units = arrays::count(units, "the stock", usize::MAX);
        plan.set_stock(product, units.map_err(|error| plan.about(product, error))? as u32)
    })
}

/// Drops all orders, and the demand that they added. Stock stays.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_clear_orders(plan: i32) -> i32 {
    guard(|| {
        change(plan, |plan| {
            plan.clear_orders();
            Ok(())
        })
    })
}

/// Chooses what a solve does when the due dates cannot all be met, or the plan does not fit its
/// calendar. With `allow` 0, the default, it gives PRV_INFEASIBLE and names the orders. Otherwise it
/// makes the lateness least, earliest due date first, and levels within that. Where all orders are
/// due at one time of day, lateness counts in whole days.
///
/// It covers the quantities of prv_plan_add_due too, in a plan whose orders have no dates.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_allow_late(plan: i32, allow: i32) -> i32 {
    guard(|| {
        change(plan, |plan| {
            plan.allow_late(allow != 0);
            Ok(())
        })
    })
}

/// Gives the number of orders that a sequence finishes late, and the most by which one is, in
/// seconds on the clock. If no order has a date, it counts the quantities of prv_plan_add_due, and
/// `worst` is in slots. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_lateness(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    late_count: *mut i32,
    worst: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let lateness = plan.lateness(sequence)?;
            Output::single(late_count).set(lateness.orders as i32);
            Output::single(worst).set(lateness.worst);
            Ok(())
        })
    }
}
