//! Dates, times and the calendar.
//!
//! A *time* is on the wall clock. *Work* is how long the line has worked, so it stands still over
//! breaks, nights and holidays. [`Timetable`](timetable::Timetable) alone turns one into the other.

mod calendar;
mod date;
mod moment;
mod shift;
mod timetable;

pub use calendar::{Calendar, CalendarPoint};
pub(crate) use date::{DAY, day_of};
pub use date::{Date, MAX_DAYS};
pub use moment::Moment;
pub(crate) use moment::ROUNDING;
pub(crate) use shift::check_takt;
pub use shift::{Shift, SlotTime};
