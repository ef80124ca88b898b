//! The working days, each with the same timetable. Times are in seconds from the midnight that
//! opens the first date.

use super::date::{DAY, Date, MAX_DAYS};
use super::timetable::Timetable;
use crate::base::{Result, memory};

pub struct Calendar {
    pub first: Date,
    /// In the order of their starts. The last may end after midnight.
    pub shifts: Vec<(f64, f64)>,
    /// Its times count from a working day's midnight.
    timetable: Timetable,
    /// The time of each working day's midnight.
    midnights: Vec<f64>,
}

/// Where some amount of work is reached.
#[derive(Clone, Copy)]
pub struct CalendarPoint {
    pub time: f64,
    /// Counting only working days, from 0.
    pub day: usize,
    pub shift: usize,
}

impl Calendar {
    /// `shifts` do not overlap. They and the `breaks` come round daily, in the order of their starts.
    pub fn new(
        first: Date,
        shifts: &[(f64, f64)],
        breaks: &[(f64, f64)],
        is_working: impl Fn(Date) -> bool,
    ) -> Result<Self> {
        let mut timetable = Timetable::default();
        for (shift, &hours) in shifts.iter().enumerate() {
            // Yesterday's last break may still be on, and a night shift meets tomorrow's first.
            let around = [-DAY, 0.0, DAY].into_iter().flat_map(|midnight| {
                breaks.iter().map(move |pause| (midnight + pause.0, midnight + pause.1))
            });
            timetable.add_shift(shift, hours, around)?;
        }
        let (mut midnights, mut date) = (memory::reserved(MAX_DAYS)?, first);
        for day in 0..MAX_DAYS {
            midnights
                .extend((timetable.work > 0.0 && is_working(date)).then_some(day as f64 * DAY));
            date = date.next_day();
        }
        Ok(Calendar { first, shifts: memory::copied(shifts)?, timetable, midnights })
    }

    /// The work of one day.
    pub fn daily(&self) -> f64 {
        self.timetable.work
    }

    /// All the work that the longest calendar holds.
    pub fn capacity(&self) -> f64 {
        self.midnights.len() as f64 * self.daily()
    }

    /// The working days up to and including a date.
    pub fn count_to(&self, last: Date) -> usize {
        self.midnights.partition_point(|&midnight| midnight <= last.since(self.first))
    }

    /// The date of a working day, which is that on which its shifts start.
    pub fn date(&self, day: usize) -> Date {
        self.first.after(self.midnights[day])
    }

    /// A time of day on the first working day. In its night shift, that is after the next midnight.
    pub fn on_first_day(&self, time: f64) -> f64 {
        let is_night = self.shifts.last().is_some_and(|last| time + DAY < last.1);
        self.midnights[0] + time + if is_night { DAY } else { 0.0 }
    }

    pub fn work_by(&self, time: f64) -> f64 {
        let opened = self.midnights.partition_point(|day| day + self.timetable.opening() <= time);
        let Some(day) = opened.checked_sub(1) else { return 0.0 };
        self.timetable.work_by(time - self.midnights[day], day as f64 * self.daily())
    }

    /// As [`Timetable::reach`]. The calendar must have a working day.
    pub fn reach(&self, work: f64, nudge: f64) -> CalendarPoint {
        let day = (((work + nudge) / self.daily()) as usize).min(self.midnights.len() - 1);
        let (time, shift) = self.timetable.reach(work - day as f64 * self.daily(), nudge);
        CalendarPoint { time: self.midnights[day] + time, day, shift }
    }
}
