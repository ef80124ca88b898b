//! The columns of a heijunka box. Each is a period: so many slots, or so many seconds.

use super::block::Block;
use super::schedule::Schedule;
use super::value::Value;
use crate::error::{ensure, text};
use crate::sheet::clock::{Moment, ROUNDING};
use crate::{Result, memory};
use std::ops::Range;

/// Each has a heading to be written. This many take under a second, and fill 40,000 bands of a day.
pub const MAX_BOX_COLUMNS: usize = 1_000_000;

/// The length of a period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pitch {
    Slots(usize),
    /// From the start of the shift. A slot counts in the period in which it starts.
    Seconds(f64),
}

pub(super) struct Periods<'a> {
    schedule: &'a Schedule<'a>,
    slots: Range<usize>,
    pitch: Pitch,
    /// When the first starts, if they are timed.
    start: f64,
    pub count: usize,
}

impl<'a> Periods<'a> {
    pub fn new(schedule: &'a Schedule<'a>, slots: Range<usize>, pitch: Pitch) -> Result<Self> {
        let start = match pitch {
            Pitch::Slots(count) => {
                ensure!(count > 0, InvalidArgument, "a column of the box needs at least one slot");
                0.0
            }
            Pitch::Seconds(seconds) => {
                ensure!(
                    seconds.is_finite() && seconds >= 1.0,
                    InvalidArgument,
                    "the pitch is {seconds:?} seconds; it must be a finite number, 1 or more"
                );
                schedule.clock()?.start
            }
        };
        let last = slots.clone().next_back();
        let mut periods = Periods { schedule, slots, pitch, start, count: 0 };
        periods.count = last.map_or(0, |last| periods.of(last) + 1);
        ensure!(
            periods.count <= MAX_BOX_COLUMNS,
            TooLarge,
            "the box would have {} columns; the limit is {MAX_BOX_COLUMNS}",
            periods.count
        );
        Ok(periods)
    }

    /// The period that a slot counts in.
    pub fn of(&self, slot: usize) -> usize {
        match self.pitch {
            Pitch::Slots(count) => (slot - self.slots.start) / count,
            Pitch::Seconds(seconds) => self.ended_by(self.schedule.times[slot].start, seconds),
        }
    }

    fn ended_by(&self, time: f64, seconds: f64) -> usize {
        ((time - self.start + ROUNDING) / seconds) as usize
    }

    /// The slots that count in these periods.
    pub fn slots_in(&self, periods: Range<usize>) -> Range<usize> {
        let first_of = |period: usize| {
            let before = match self.pitch {
                Pitch::Slots(count) => period.saturating_mul(count).min(self.slots.len()),
                Pitch::Seconds(seconds) => self.schedule.times[self.slots.clone()]
                    .partition_point(|time| self.ended_by(time.start, seconds) < period),
            };
            self.slots.start + before
        };
        first_of(periods.start)..first_of(periods.end)
    }

    /// What the headings are, in a band that opens with this period.
    pub fn title(&self, period: usize) -> Result<String> {
        match self.pitch {
            Pitch::Slots(_) => text!("Slot"),
            Pitch::Seconds(seconds) => {
                text!("Day {}", self.opening(period, seconds).whole_minute().day())
            }
        }
    }

    fn opening(&self, period: usize, seconds: f64) -> Moment {
        Moment(self.start + period as f64 * seconds)
    }

    pub fn write_heading(
        &self,
        period: usize,
        block: &mut Block,
        row: usize,
        column: usize,
    ) -> Result<()> {
        let heading = match self.pitch {
            Pitch::Slots(_) => match self.slots_in(period..period + 1) {
                one if one.len() == 1 => return block.set(row, column, Value::Count(one.end)),
                several => text!("{}-{}", several.start + 1, several.end)?,
            },
            Pitch::Seconds(seconds) if seconds % 60.0 == 0.0 => {
                text!("{}", self.opening(period, seconds).hours_and_minutes())?
            }
            Pitch::Seconds(seconds) => text!("{}", self.opening(period, seconds))?,
        };
        block.set(row, column, Value::Text(&heading))
    }

    /// For each period, whether it has no working time.
    pub fn idle(&self) -> Result<Vec<bool>> {
        let mut idle = memory::filled(false, self.count)?;
        let Pitch::Seconds(seconds) = self.pitch else { return Ok(idle) };
        let days = &self.schedule.clock()?.days;
        let work_by = |period| days.work_by(self.opening(period, seconds).0);
        for (period, idle) in idle.iter_mut().enumerate() {
            *idle = work_by(period + 1) - work_by(period) <= ROUNDING;
        }
        Ok(idle)
    }
}
