//! Dates, working days, shifts and the takt.

use super::arrays::{self, Output};
use super::guard::guard;
use super::planning::change_product;
use super::session::{PLANS, change};
use crate::base::{Result, ensure, memory};
use crate::io::text::date::typed_date;
use crate::plan::{Days, MAX_BREAKS, MAX_SHIFTS};
use crate::time::{Date, MAX_DAYS};
use libc::c_char;

/// In place of a date: there is none.
///
/// A date is a double that counts days as Excel, VBA and .NET's ToOADate do, from 1950 to 2199: 46447
/// is 2027-03-01, and 46447.25 is 06:00 that day. A plan may instead number its days from 1.
pub const PRV_NO_DATE: i32 = 0;
/// Weekdays: Monday to Friday. Monday is 1, Tuesday 2, Wednesday 4, and so on to Sunday, 64.
pub const PRV_MONDAY_TO_FRIDAY: i32 = 31;
/// Weekdays: all seven.
pub const PRV_EVERY_DAY: i32 = 127;

pub(super) fn date_from(serial: f64, name: &str) -> Result<Option<Date>> {
    let date = (serial != f64::from(PRV_NO_DATE)).then(|| Date::from_serial(serial));
    date.transpose().map_err(|error| error.at(name))
}

/// Reads a date as people type it, such as "2027-03-01", "1.3.2027 14:00" or "March 1, 2027". One
/// that could be two days, such as "03/04/2027", is refused.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_parse_date(text: *const c_char, date: *mut f64) -> i32 {
    // SAFETY: the text is null or ends with a zero, and the pointer is null or valid.
    guard(|| unsafe {
        let output = Output::new(date, 1, 1, "date")?;
        output.set(typed_date(arrays::read_text(text, "text")?)?.serial());
        Ok(())
    })
}

/// Sets the working days, in place of any earlier ones.
///
/// Work starts on `first_date`, which may have a time. With PRV_NO_DATE it starts on the first of the
/// month of the plan's earliest date; a plan with no dates numbers its days, and has no weekends.
/// The period ends on `last_date`, which may have a time too, or after `working_days`; both may be 0.
/// `weekdays` is a sum of days as in PRV_MONDAY_TO_FRIDAY, which 0 stands for. Holidays are whole days,
/// so one with a time is refused.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_days(
    plan: i32,
    first_date: f64,
    last_date: f64,
    working_days: i32,
    weekdays: i32,
    holiday_count: i32,
    holidays: *const f64,
) -> i32 {
    guard(|| {
        change(plan, |plan| {
            ensure!(
                (0..=PRV_EVERY_DAY).contains(&weekdays),
                InvalidArgument,
                "weekdays is {weekdays}; it must be from 0 to {PRV_EVERY_DAY}"
            );
            let count = arrays::count(holiday_count, "holiday_count", MAX_DAYS)?;
            let mut dates = memory::reserved(count)?;
            // SAFETY: the array is null or valid for `holiday_count` items.
            for serial in unsafe { arrays::read(holidays, count, "holidays")? } {
                dates.extend(date_from(serial, "a holiday")?);
            }
            plan.set_days(Days {
                first: date_from(first_date, "first_date")?,
                last: date_from(last_date, "last_date")?,
                count: Some(arrays::count(working_days, "working_days", MAX_DAYS)?)
                    .filter(|&n| n > 0),
                weekdays: (weekdays > 0)
                    .then(|| std::array::from_fn(|day| weekdays >> day & 1 == 1)),
                holidays: &dates,
            })
        })
    })
}

/// Sets each working day's shifts and breaks, in place of any earlier ones. All are times of day in
/// seconds, from 0 to 86400. With no shifts the line runs round the clock.
///
/// A shift that ends before it starts runs over midnight, and belongs to the day on which it starts.
/// Shifts may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_shifts(
    plan: i32,
    shift_count: i32,
    shift_starts: *const f64,
    shift_ends: *const f64,
    break_count: i32,
    break_starts: *const f64,
    break_ends: *const f64,
) -> i32 {
    guard(|| {
        // SAFETY: the caller's pointers are null or valid for the stated lengths.
        change(plan, |plan| unsafe {
            let shifts = arrays::read_pairs(
                [(shift_starts, "shift_starts"), (shift_ends, "shift_ends")],
                arrays::count(shift_count, "shift_count", MAX_SHIFTS)?,
            )?;
            let breaks = arrays::read_pairs(
                [(break_starts, "break_starts"), (break_ends, "break_ends")],
                arrays::count(break_count, "break_count", MAX_BREAKS)?,
            )?;
            plan.set_shifts(&shifts, &breaks)
        })
    })
}

/// Sets the seconds for one unit. With 0, the default, they are worked out so that the demand just
/// fills the period. If the calendar has no end, that lasts to the last due date, or else one day.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_takt(plan: i32, seconds: f64) -> i32 {
    guard(|| change(plan, |plan| plan.set_takt((seconds != 0.0).then_some(seconds))))
}

/// Gives the takt, as set or as worked out. It is 0 if it was not set and no product goes by it.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_get_takt(plan: i32, seconds: *mut f64) -> i32 {
    guard(|| {
        let session = PLANS.lease(plan)?;
        // SAFETY: the caller's pointer is null or valid.
        let output = unsafe { Output::new(seconds, 1, 1, "seconds")? };
        output.set(session.plan.takt()?.unwrap_or(0.0));
        Ok(())
    })
}

/// Makes each unit of a product take so many seconds. With 0 it goes by the takt again.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_set_cycle_time(plan: i32, product: i32, seconds: f64) -> i32 {
    change_product(plan, product, |plan, product| {
        plan.set_cycle_time(product, (seconds != 0.0).then_some(seconds))
    })
}

/// Starts the first slot that has not been built at `date`, which may have a time. The slots of
/// prv_plan_freeze then have no times, and a takt that is worked out fits the rest into the time
/// that is left. With PRV_NO_DATE, built slots are timed like any other.
#[unsafe(no_mangle)]
pub extern "system" fn prv_plan_resume_at(plan: i32, date: f64) -> i32 {
    guard(|| change(plan, |plan| date_from(date, "date").map(|date| plan.resume_at(date))))
}
