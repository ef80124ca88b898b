//! A time in seconds from the midnight before work starts, as tables show it.

use super::date::DAY;
use crate::base::wording::written;
use std::fmt;

/// A time that should fall on a boundary may fall this far short of it by rounding.
pub(crate) const ROUNDING: f64 = 1e-6;

/// A time, shown to the nearest second on a 24-hour clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment(pub f64);

impl Moment {
    /// The start of the minute that this is in.
    pub(crate) fn whole_minute(self) -> Moment {
        Moment(((self.0 + ROUNDING) / 60.0).floor() * 60.0)
    }

    /// 1 until the first midnight.
    pub fn day(self) -> usize {
        (self.0.round() / DAY + 1.0) as usize
    }

    /// The time of day as a sheet holds it.
    pub fn share_of_day(self) -> f64 {
        f64::from(self.seconds_into_day()) / DAY
    }

    /// As in 06:30.
    pub(crate) fn hours_and_minutes(self) -> impl fmt::Display {
        let minutes = self.whole_minute().seconds_into_day() / 60;
        written(move |out| write!(out, "{:02}:{:02}", minutes / 60, minutes % 60))
    }

    fn seconds_into_day(self) -> u32 {
        (self.0.round() % DAY) as u32
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let seconds = self.seconds_into_day();
        // The command shows twenty million of these, so it is spared three padded numbers.
        let mut text = *b"00:00:00";
        for (at, field) in [(0, seconds / 3600), (3, seconds / 60 % 60), (6, seconds % 60)] {
            text[at] += (field / 10) as u8;
            text[at + 1] += (field % 10) as u8;
        }
        out.write_str(str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}
