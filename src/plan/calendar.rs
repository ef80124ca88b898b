//! When the line works, and how fast. Times of day are in seconds.

use super::Plan;
use crate::base::memory::{self, try_clone};
use crate::base::wording::written;
use crate::base::{Error, Result, ensure, error};
use crate::time::{DAY, Date, MAX_DAYS, check_takt};
use std::fmt::Display;

/// The most breaks that a day may have: one a minute.
pub const MAX_BREAKS: usize = 1440;
/// The most shifts that a day may have.
pub const MAX_SHIFTS: usize = 24;

/// The days on which the line works. The default is Monday to Friday, for as long as it takes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Days<'a> {
    /// When work starts. Without it, that is the first of the month of the plan's earliest date. If
    /// the plan has no dates, its days are numbered from 1 and it has no weekends.
    pub first: Option<Date>,
    /// The last day of the period. With a time, the period ends then.
    pub last: Option<Date>,
    /// The number of working days in the period, in place of `last`.
    pub count: Option<usize>,
    /// Whether the line works on each day of the week, from Monday on.
    pub weekdays: Option<[bool; 7]>,
    /// Days on which it does not work. They are whole days, so one with a time is refused.
    pub holidays: &'a [Date],
}

#[derive(Debug, Default)]
pub(crate) struct CalendarSettings {
    /// Whether days or shifts were given, and not just a daily clock.
    pub has_days: bool,
    pub first: Option<Date>,
    pub last: Option<Date>,
    pub count: Option<usize>,
    pub weekdays: Option<[bool; 7]>,
    /// In order, as are the shifts and the breaks.
    pub holidays: Vec<Date>,
    /// Empty if the line runs round the clock.
    pub shifts: Vec<(f64, f64)>,
    pub breaks: Vec<(f64, f64)>,
    /// `None` if it is to be worked out.
    pub takt: Option<f64>,
    /// The time of day before which nothing starts on the first working day.
    pub start: f64,
    pub resume: Option<Resume>,
}

/// When the line goes on after what was built.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Resume {
    On(Date),
    /// On the first working day, which orders that are added later can still move.
    TimeOfDay(f64),
}

impl Resume {
    pub fn date(self) -> Option<Date> {
        match self {
            Resume::On(date) => Some(date),
            Resume::TimeOfDay(_) => None,
        }
    }
}

try_clone!(CalendarSettings { has_days, first, last, count, weekdays, takt, start, resume; holidays, shifts, breaks });

/// Spans of a day, in order. One that ends before it starts runs over midnight.
fn daily(spans: &[(f64, f64)], what: &str, most: usize) -> Result<Vec<(f64, f64)>> {
    let count = spans.len();
    ensure!(count <= most, TooLarge, "there are {count} {what}s; the limit is {most}");
    let mut daily = memory::reserved(count)?;
    for &(from, to) in spans {
        ensure!(
            (0.0..=DAY).contains(&from) && (0.0..=from + DAY).contains(&to),
            InvalidArgument,
            "the {what} from {from:?} to {to:?} must be between times of day, from 0 to {DAY} seconds"
        );
        daily.push((from, if to < from { to + DAY } else { to }));
    }
    daily.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Ok(daily)
}

fn daily_shifts(shifts: &[(f64, f64)]) -> Result<Vec<(f64, f64)>> {
    let mut shifts = daily(shifts, "shift", MAX_SHIFTS)?;
    shifts.iter_mut().filter(|shift| shift.0 == shift.1).for_each(|shift| shift.1 += DAY);
    let next_starts = shifts.iter().skip(1).map(|shift| shift.0);
    let next_starts = next_starts.chain(shifts.first().map(|first| first.0 + DAY));
    for (&(from, to), next) in shifts.iter().zip(next_starts) {
        let [one, other] = [from, next].map(|time| (time % DAY / 60.0) as u32).map(|minutes| {
            written(move |out| write!(out, "{:02}:{:02}", minutes / 60, minutes % 60))
        });
        ensure!(
            to <= next,
            InvalidArgument,
            "the shifts that start at {one} and at {other} overlap"
        );
    }
    Ok(shifts)
}

pub(crate) fn check_holiday(day: Date) -> Result<()> {
    if day.second() == 0 { Ok(()) } else { Err(part_of_a_day(day)) }
}

pub(crate) fn part_of_a_day(holiday: impl Display) -> Error {
    error!(
        InvalidArgument,
        "{holiday} has a time of day, but a holiday is a whole day; give the date alone, or to stop for part of a day, plan up to the stop and resume after it"
    )
}

fn check_start(start: f64) -> Result<()> {
    ensure!(
        (0.0..=DAY).contains(&start),
        InvalidArgument,
        "the shift start is {start:?}; it must be a time of day, from 0 to {DAY} seconds"
    );
    Ok(())
}

impl Plan {
    /// Gives the plan a clock, in seconds: `takt` for one unit, and the times of day at which work
    /// starts and pauses. Breaks come round daily, and one that ends before it starts runs over
    /// midnight. A clock by which the demands take more than 4,096 days is refused.
    pub fn set_clock(&mut self, takt: f64, start: f64, breaks: &[(f64, f64)]) -> Result<()> {
        check_takt(takt)?;
        check_start(start)?;
        let mut clock = (Some(takt), start, daily(breaks, "break", MAX_BREAKS)?);
        let mut swap = |calendar: &mut CalendarSettings| {
            std::mem::swap(&mut calendar.takt, &mut clock.0);
            std::mem::swap(&mut calendar.start, &mut clock.1);
            std::mem::swap(&mut calendar.breaks, &mut clock.2);
        };
        swap(&mut self.calendar);
        // Found now, a mistyped takt does not cost a solve. A calendar may not be whole yet.
        let checked = if self.has_calendar() { Ok(()) } else { self.timeline().map(drop) };
        checked.inspect_err(|_| swap(&mut self.calendar))
    }

    /// Sets the working days, in place of any earlier ones.
    pub fn set_days(&mut self, days: Days) -> Result<()> {
        let Days { first, last, count, weekdays, holidays } = days;
        ensure!(
            last.is_none() || count.is_none(),
            InvalidArgument,
            "give the last date or the number of working days, not both"
        );
        if let (Some(first), Some(last)) = (first, last) {
            ensure!(
                first.at(0) <= last,
                InvalidArgument,
                "the calendar ends on {last}, before it starts on {first}"
            );
        }
        ensure!(count != Some(0), InvalidArgument, "a calendar needs at least one working day");
        ensure!(weekdays != Some([false; 7]), InvalidArgument, "no day of the week is worked");
        ensure!(
            count.unwrap_or(0).max(holidays.len()) <= MAX_DAYS,
            TooLarge,
            "a calendar may have {MAX_DAYS} days, and as many holidays"
        );
        holidays.iter().copied().try_for_each(check_holiday)?;
        let mut holidays = memory::copied(holidays)?;
        holidays.sort_unstable();
        let calendar = &mut self.calendar;
        (calendar.first, calendar.last, calendar.count) = (first, last, count);
        (calendar.weekdays, calendar.holidays, calendar.has_days) = (weekdays, holidays, true);
        Ok(())
    }

    /// Sets each working day's shifts and breaks, as times of day in seconds. With no shifts the line
    /// runs round the clock. One that ends before it starts runs over midnight, and belongs to the
    /// day on which it starts.
    pub fn set_shifts(&mut self, shifts: &[(f64, f64)], breaks: &[(f64, f64)]) -> Result<()> {
        let both = (daily_shifts(shifts)?, daily(breaks, "break", MAX_BREAKS)?);
        (self.calendar.shifts, self.calendar.breaks) = both;
        self.calendar.has_days = true;
        Ok(())
    }

    /// Sets the daily breaks, which by themselves make no calendar.
    pub(crate) fn set_breaks(&mut self, breaks: &[(f64, f64)]) -> Result<()> {
        daily(breaks, "break", MAX_BREAKS).map(|breaks| self.calendar.breaks = breaks)
    }

    /// Sets the time of day before which nothing starts on the first working day.
    pub(crate) fn set_start(&mut self, start: f64) -> Result<()> {
        check_start(start).map(|()| self.calendar.start = start)
    }

    /// Sets the seconds for one unit. With `None` they are worked out, so that the demand just fills
    /// the period. That ends with the calendar, or else at the last due date, or else after one day.
    pub fn set_takt(&mut self, takt: Option<f64>) -> Result<()> {
        takt.map_or(Ok(()), check_takt)?;
        self.calendar.takt = takt;
        Ok(())
    }

    /// Makes each unit of a product take so many seconds, or with `None` the takt.
    pub fn set_cycle_time(&mut self, product: usize, seconds: Option<f64>) -> Result<()> {
        self.product(product)?;
        if let Some(seconds) = seconds {
            ensure!(
                seconds.is_finite() && seconds > 0.0,
                InvalidArgument,
                "{}: the cycle time is {seconds:?}; it must be a finite number above 0",
                self.label(product)
            );
        }
        self.products[product].cycle_time = seconds;
        Ok(())
    }

    /// Starts the first slot that has not been built at this time, whatever the takt says of those
    /// before it. With `None`, built slots are timed like any other.
    pub fn resume_at(&mut self, when: Option<Date>) {
        self.calendar.resume = when.map(Resume::On);
    }

    /// Whether the plan has days, and not just a daily clock.
    pub(crate) fn has_calendar(&self) -> bool {
        self.calendar.has_days || self.calendar.resume.is_some() || self.has_dated_orders()
    }

    /// Whether the last slot must be over by the end of the calendar.
    pub(crate) fn must_fit_calendar(&self) -> bool {
        (self.calendar.last.is_some() || self.calendar.count.is_some()) && !self.allows_late
    }

    pub(crate) fn has_cycle_times(&self) -> bool {
        self.products.iter().any(|product| product.cycle_time.is_some())
    }

    /// Whether its slots have times.
    pub(crate) fn has_clock(&self) -> bool {
        self.calendar.takt.is_some() || self.has_calendar()
    }
}
