//! Due quantities, releases and orders.

use super::arrays;
use super::planning::{change_product, slot_from};
use crate::{Plan, Result};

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
