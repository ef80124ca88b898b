//! Dates, times of day and the calendar of working time.

mod date;
pub mod pace;
mod shift;
mod workdays;

pub(crate) use date::{DAY, day_of};
pub use date::{Date, MAX_DAYS};
pub use pace::SlotTime;
pub use shift::Shift;
pub use workdays::{CalendarPoint, Workdays};
