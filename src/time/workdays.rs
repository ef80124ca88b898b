//! From the clock to working time and back.
//!
//! A *time* is in seconds from the midnight that opens the first date. *Work* is the seconds that
//! the line has worked since then, so it stands still over breaks, nights and holidays.

use super::date::{DAY, Date, MAX_DAYS};
use crate::base::{Result, memory};

/// Part of a shift with no break in it. Its times count from its working day's midnight.
struct WorkSpan {
    from: f64,
    to: f64,
    /// The day's work before it.
    before: f64,
    shift: usize,
}

pub struct Workdays {
    pub first: Date,
    /// In the order of their starts. The last may end after midnight.
    pub shifts: Vec<(f64, f64)>,
    spans: Vec<WorkSpan>,
    /// The work of one day.
    pub daily: f64,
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

impl Workdays {
    /// `shifts` do not overlap. They and the `breaks` come round daily, in the order of their starts.
    pub fn new(
        first: Date,
        shifts: &[(f64, f64)],
        breaks: &[(f64, f64)],
        is_working: impl Fn(Date) -> bool,
    ) -> Result<Self> {
        let (mut spans, mut daily) = (Vec::new(), 0.0);
        for (shift, &(mut from, end)) in shifts.iter().enumerate() {
            // Yesterday's last break may still be on, and a night shift meets tomorrow's first.
            let around = [-DAY, 0.0, DAY].into_iter().flat_map(|midnight| {
                breaks.iter().map(move |pause| (midnight + pause.0, midnight + pause.1))
            });
            for (pause, resume) in around.chain([(end, end)]) {
                let to = pause.min(end);
                if to > from {
                    memory::push(&mut spans, WorkSpan { from, to, before: daily, shift })?;
                    daily += to - from;
                }
                from = from.max(resume);
            }
        }
        let (mut midnights, mut date) = (memory::reserved(MAX_DAYS)?, first);
        for day in 0..MAX_DAYS {
            midnights.extend((daily > 0.0 && is_working(date)).then_some(day as f64 * DAY));
            date = date.next_day();
        }
        Ok(Workdays { first, shifts: memory::copied(shifts)?, spans, daily, midnights })
    }

    /// All the work that the longest calendar holds.
    pub fn capacity(&self) -> f64 {
        self.midnights.len() as f64 * self.daily
    }

    /// The working days up to and including a date.
    pub fn count_to(&self, last: Date) -> usize {
        self.midnights.partition_point(|&midnight| midnight <= last.since(self.first))
    }

    /// The date of a working day, which is that on which its shifts start.
    pub fn date(&self, day: usize) -> Date {
        self.first.after(self.midnights[day])
    }

    pub fn work_by(&self, time: f64) -> f64 {
        let opened = self.midnights.partition_point(|day| day + self.spans[0].from <= time);
        let Some(day) = opened.checked_sub(1) else { return 0.0 };
        let time = time - self.midnights[day];
        let span = &self.spans[self.spans.partition_point(|one| one.from <= time).max(1) - 1];
        day as f64 * self.daily + span.before + (time.min(span.to) - span.from)
    }

    /// Where `work` falls on the edge of a pause, a `nudge` above 0 picks the time after it, and one
    /// below 0 the time before. The calendar must have a working day.
    pub fn reach(&self, work: f64, nudge: f64) -> CalendarPoint {
        let day = (((work + nudge) / self.daily) as usize).min(self.midnights.len() - 1);
        let work = work - day as f64 * self.daily;
        let begun = self.spans.partition_point(|one| one.before <= work + nudge);
        let span = &self.spans[begun.max(1) - 1];
        let time = (span.from + (work - span.before)).clamp(span.from, span.to);
        CalendarPoint { time: self.midnights[day] + time, day, shift: span.shift }
    }
}
