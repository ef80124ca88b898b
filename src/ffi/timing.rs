//! From slots to the shop floor: packs and start times.

use super::arrays::{self, Output};
use super::guard::guard;
use super::planning::change_product;
use super::scoring::with_sequence;
use super::session::{PLANS, Session};
use crate::base::limits::MAX_SLOTS;
use crate::base::{ensure, memory};
use crate::plan::MAX_BREAKS;
use crate::time::Shift;

/// Makes each slot of a product one pack of `pack_size` units; its last pack may be part-filled.
///
/// Demands stay in units. Slots, deviations, limits and costs then count packs, so set pack sizes
/// before any rule, and ask prv_plan_get_size for the length of the sequence.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_pack_size(plan: i32, product: i32, pack_size: i32) -> i32 {
    change_product(plan, product, |plan, product| {
        plan.set_pack_size(product, pack_size.max(0) as u32)
    })
}

/// Gives the units made in each slot of a sequence: a full pack, or what is left of the demand.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_quantities(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    quantities: *mut i32,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        with_sequence(plan, sequence, slot_count, |plan, sequence| {
            let output = Output::new(quantities.cast(), capacity, sequence.len(), "quantities")?;
            output.fill(plan.quantities(sequence)?);
            Ok(())
        })
    }
}

/// Gives a plan a clock, by which its tables time the slots. The plan's last result is kept,
/// unless it has a calendar. Then this sets its takt, its breaks and the start on its first day.
///
/// All times are in seconds. `takt` is the time for one unit, and the others are times of day, from
/// 0 to 86400. Breaks come round daily, and may overlap; one that ends before it starts runs over
/// midnight. A clock by which the demands take more than 4096 days is refused.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_clock(
    plan: i32,
    takt: f64,
    shift_start: f64,
    break_count: i32,
    break_starts: *const f64,
    break_ends: *const f64,
) -> i32 {
    guard(|| {
        let Session { plan, solution, .. } = &mut *PLANS.lease(plan)?;
        let count = arrays::count(break_count, "break_count", MAX_BREAKS)?;
        let both = [(break_starts, "break_starts"), (break_ends, "break_ends")];
        // SAFETY: the caller's pointers are null or valid for the stated length.
        plan.set_clock(takt, shift_start, &unsafe { arrays::read_pairs(both, count)? })?;
        solution.take_if(|_| plan.has_calendar());
        Ok(())
    })
}

/// Gives the time at which each slot starts and ends.
///
/// All times are in one unit, whichever you like, on a clock that does not wrap at midnight.
/// `takt` is the time for one unit. `quantities` has the units in each slot, or is NULL for one in
/// each. Breaks may overlap and come in any order; work pauses during them. `starts` and `ends`
/// have `slot_count` entries each, or are NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_slot_times(
    slot_count: i32,
    quantities: *const i32,
    takt: f64,
    shift_start: f64,
    break_count: i32,
    break_starts: *const f64,
    break_ends: *const f64,
    starts: *mut f64,
    ends: *mut f64,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let slots = arrays::count(slot_count, "slot_count", MAX_SLOTS)?;
        let break_count = arrays::count(break_count, "break_count", MAX_SLOTS)?;
        let breaks = arrays::read_pairs(
            [(break_starts, "break_starts"), (break_ends, "break_ends")],
            break_count,
        )?;
        let quantities = match arrays::read_optional(quantities.cast::<u32>(), slots)? {
            Some(given) => given,
            None => memory::filled(1, slots)?,
        };
        for (slot, quantity) in quantities.iter().enumerate() {
            let quantity = quantity.cast_signed();
            ensure!(
                quantity >= 0,
                InvalidArgument,
                "the quantity in slot {slot} is {quantity}; it must not be negative"
            );
        }
        let times = Shift { start: shift_start, takt, breaks: &breaks }.times(&quantities)?;
        Output::optional(starts, slot_count, slots, "starts")?
            .fill(times.iter().map(|time| time.start));
        Output::optional(ends, slot_count, slots, "ends")?.fill(times.iter().map(|time| time.end));
        Ok(())
    })
}
