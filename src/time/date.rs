//! Dates, counted in days as Excel, VBA and .NET's `ToOADate` count them.

use crate::base::memory::try_clone;
use crate::base::wording::written;
use crate::base::{Result, ensure, error};
use chrono::{Datelike, NaiveDate, TimeDelta};
use std::fmt;

/// In seconds.
pub(crate) const DAY: f64 = 86_400.0;
/// The longest calendar, which is over ten years. A longer plan has a mistyped takt.
pub const MAX_DAYS: usize = 4096;

/// Excel counts days from here. It is a day out before March 1900, which no plan reaches.
const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).expect("a valid date");
/// From 1950 to the end of 2199. Anything else is a slip, or a system's stand-in for "none".
const REAL_DAYS: std::ops::Range<f64> = 18_264.0..109_575.0;

/// The day that a workbook's number stands for. A time of day alone is on none.
pub(crate) fn day_of(serial: f64) -> Option<NaiveDate> {
    let days = (1.0..3e6).contains(&serial).then_some(serial as i64)?;
    EPOCH.checked_add_signed(TimeDelta::try_days(days)?)
}

/// A day, with or without a time of day. It is a real date, or day 1, 2, 3 of a plan that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    day: u32,
    /// 0 if it has no time.
    second: u32,
}

try_clone!(Date);

impl Date {
    pub(crate) const DAY_ONE: Date = Date { day: 1, second: 0 };

    /// A real date, from 1950 to 2199.
    pub fn new(year: i32, month: u32, day: u32) -> Result<Date> {
        let missing = || error!(InvalidArgument, "there is no date {year}-{month:02}-{day:02}");
        Date::of(NaiveDate::from_ymd_opt(year, month, day).ok_or_else(missing)?)
    }

    pub(crate) fn of(day: NaiveDate) -> Result<Date> {
        let serial = (day - EPOCH).num_days() as f64;
        ensure!(REAL_DAYS.contains(&serial), InvalidArgument, "{day} is not from 1950 to 2199");
        Date::from_serial(serial)
    }

    /// From Excel's number, whose fraction is the time of day. 1 to 4,096 are numbered days.
    pub fn from_serial(serial: f64) -> Result<Date> {
        ensure!(
            REAL_DAYS.contains(&serial) || (1.0..MAX_DAYS as f64 + 1.0).contains(&serial),
            InvalidArgument,
            "{serial:?} is neither a date from 1950 to 2199, as Excel counts days, nor a day from 1 to {MAX_DAYS}"
        );
        Ok(Date { day: serial as u32, second: 0 }.at((serial.fract() * DAY).round() as u32))
    }

    /// The same day at so many seconds after its midnight, and at most at 23:59:59.
    pub fn at(self, second: u32) -> Date {
        Date { day: self.day, second: second.min(DAY as u32 - 1) }
    }

    /// Excel's number for it.
    pub fn serial(self) -> f64 {
        f64::from(self.day) + f64::from(self.second) / DAY
    }

    pub(crate) fn second(self) -> u32 {
        self.second
    }

    /// Whether it is a numbered day, and not a real date.
    pub fn is_numbered(self) -> bool {
        f64::from(self.day) < REAL_DAYS.start
    }

    pub(crate) fn civil(self) -> Option<NaiveDate> {
        day_of(self.day.into()).filter(|_| !self.is_numbered())
    }

    /// 0 for Monday. A numbered day has none.
    pub(crate) fn weekday(self) -> Option<u32> {
        // The count starts on a Saturday.
        (!self.is_numbered()).then_some((self.day + 5) % 7)
    }

    /// The first of its month, or day 1.
    pub(crate) fn month_start(self) -> Date {
        self.civil().map_or(Date::DAY_ONE, |day| Date { day: self.day - day.day0(), second: 0 })
    }

    pub(crate) fn next_day(self) -> Date {
        Date { day: self.day + 1, second: 0 }
    }

    /// The moment so many seconds after this day's midnight, to the nearest second.
    pub(crate) fn after(self, seconds: f64) -> Date {
        let seconds = seconds.round();
        Date { day: self.day + (seconds / DAY) as u32, second: (seconds % DAY) as u32 }
    }

    /// In seconds from the midnight that opens `first`.
    pub(crate) fn since(self, first: Date) -> f64 {
        (f64::from(self.day) - f64::from(first.day)) * DAY + f64::from(self.second)
    }

    /// As [`Date::since`], for a due date: without a time, it lasts to the end of its day.
    pub(crate) fn due_since(self, first: Date) -> f64 {
        self.since(first) + if self.second == 0 { DAY } else { 0.0 }
    }

    /// Shows the time even at midnight.
    pub fn with_time(self) -> impl fmt::Display {
        let (day, second) = (self.at(0), self.second);
        written(move |out| {
            write!(out, "{day} {:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)
        })
    }
}

impl fmt::Display for Date {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.civil() {
            Some(day) => day.fmt(out)?,
            None => write!(out, "day {}", self.day)?,
        }
        let (minutes, seconds) = (self.second / 60, self.second % 60);
        if self.second > 0 {
            write!(out, " {:02}:{:02}", minutes / 60, minutes % 60)?;
        }
        if seconds > 0 { write!(out, ":{seconds:02}") } else { Ok(()) }
    }
}
