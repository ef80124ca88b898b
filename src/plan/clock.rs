//! When the line works. Times are in seconds from the midnight before the start.

use super::Plan;
use crate::error::{ensure, error};
use crate::pace::{self, SlotTime};
use crate::{Result, memory};

/// The most breaks that a day may have: one a minute.
pub const MAX_BREAKS: usize = 1440;

pub(crate) const DAY: f64 = 86_400.0;
/// Over ten years: a longer plan has a mistyped takt or breaks that fill the day.
const MAX_DAYS: i32 = 4096;

#[derive(Debug)]
pub(crate) struct Clock {
    pub start: f64,
    takt: f64,
    /// The first day's, in the order of their starts.
    breaks: Vec<(f64, f64)>,
}

impl Clock {
    /// Every day's breaks, in the order of their starts. One from the day before may still be on.
    pub fn breaks(&self) -> impl Iterator<Item = (f64, f64)> {
        (-1..MAX_DAYS).map(|day| f64::from(day) * DAY).flat_map(|midnight| {
            self.breaks.iter().map(move |(from, to)| (midnight + from, midnight + to))
        })
    }

    /// The times of slots that make `quantities` units each.
    pub fn times(&self, quantities: impl ExactSizeIterator<Item = u64>) -> Result<Vec<SlotTime>> {
        let times = pace::slot_times(self.start, self.takt, self.breaks(), quantities)?;
        ensure!(
            times.last().is_none_or(|last| last.end <= f64::from(MAX_DAYS) * DAY),
            InvalidArgument,
            "with this takt and these breaks the plan takes more than {MAX_DAYS} days"
        );
        Ok(times)
    }
}

fn daily_breaks(breaks: &[(f64, f64)]) -> Result<Vec<(f64, f64)>> {
    let count = breaks.len();
    ensure!(count <= MAX_BREAKS, TooLarge, "there are {count} breaks; the limit is {MAX_BREAKS}");
    let mut daily = memory::reserved(count)?;
    for &(from, to) in breaks {
        ensure!(
            (0.0..=DAY).contains(&from) && (0.0..=from + DAY).contains(&to),
            InvalidArgument,
            "the break from {from:?} to {to:?} must be between times of day, from 0 to {DAY} seconds"
        );
        daily.push((from, if to < from { to + DAY } else { to }));
    }
    daily.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Ok(daily)
}

impl Plan {
    /// Gives the plan a clock, in seconds: `takt` for one unit, and the times of day at which work
    /// starts and pauses. Breaks come round daily, and one that ends before it starts runs over
    /// midnight. A clock by which the demands take more than 4,096 days is refused.
    pub fn set_clock(&mut self, takt: f64, start: f64, breaks: &[(f64, f64)]) -> Result<()> {
        pace::check_takt(takt)?;
        ensure!(
            (0.0..=DAY).contains(&start),
            InvalidArgument,
            "the shift start is {start:?}; it must be a time of day, from 0 to {DAY} seconds"
        );
        let clock = Clock { start, takt, breaks: daily_breaks(breaks)? };
        // Found now, a mistyped takt does not cost a solve.
        let all_at_once = Some(self.units()).filter(|&units| units > 0);
        clock.times(all_at_once.into_iter())?;
        self.clock = Some(clock);
        Ok(())
    }

    pub(crate) fn clock(&self) -> Result<&Clock> {
        let missing =
            || error!(InvalidArgument, "the plan has no clock, so its slots have no times");
        self.clock.as_ref().ok_or_else(missing)
    }
}
