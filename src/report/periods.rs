//! The columns of a heijunka box. Each is a period: so many slots, or so many seconds.

use super::schedule::Schedule;
use super::table::StoredTable;
use super::value::Value;
use crate::base::{Result, ensure, memory, text};
use crate::time::{DAY, Moment, ROUNDING};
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
    /// Whether they count from the calendar's first work, not its midnight, and name its days.
    is_dated: bool,
    pub count: usize,
}

impl<'a> Periods<'a> {
    /// Over the first slots that are both shown and timed.
    pub fn new(
        schedule: &'a Schedule<'a>,
        most_slots: usize,
        pitch: Pitch,
        heeds_calendar: bool,
    ) -> Result<Self> {
        let shown = schedule.shown().start.max(schedule.timed().start)..schedule.sequence.len();
        let slots = shown.start..shown.start + shown.len().min(most_slots);
        let is_dated = heeds_calendar && schedule.outline.has_calendar() && !slots.is_empty();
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
                let line = schedule.clock()?;
                if is_dated { line.started(line.order_book.begin).time } else { line.start }
            }
        };
        let last = slots.clone().next_back();
        let mut periods = Periods { schedule, slots, pitch, start, is_dated, count: 0 };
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

    /// Runs of up to `most` periods, with their slots. Each opens and closes with a period that has
    /// some, and lasts a day at most, so that no time of day comes twice.
    pub fn busy(&self, most: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let most = match self.pitch {
            Pitch::Slots(_) => most,
            Pitch::Seconds(seconds) => most.min((DAY / seconds) as usize),
        };
        // Rounding may put a very short slot in a period after that of the last.
        let of = |slot| self.of(slot).min(self.count - 1);
        let mut left = self.slots.clone();
        std::iter::from_fn(move || {
            let start = left.next()?;
            let first = of(start);
            left.start =
                left.clone().find(|&slot| of(slot) >= first + most.max(1)).unwrap_or(left.end);
            Some((first..of(left.start - 1).max(first) + 1, start..left.start))
        })
    }

    /// The day on which a period opens, and when it opens and closes, as far as the plan says.
    pub fn day_and_times(&self, period: usize, slots: Range<usize>) -> [Value<'static>; 3] {
        let (from, to) = match (self.pitch, self.schedule.times()) {
            (Pitch::Seconds(seconds), _) => {
                (self.opening(period, seconds), self.opening(period + 1, seconds))
            }
            (_, Some(times)) => {
                (Moment(times[slots.start].start), Moment(times[slots.end - 1].end))
            }
            (_, None) => return [Value::Empty; 3],
        };
        let day = match self.schedule.calendar().map(|line| line.days.first.after(from.0).at(0)) {
            Ok(date) if date.is_numbered() => Value::Count(date.serial() as usize),
            Ok(date) => Value::Date(date),
            Err(_) => Value::Count(from.day()),
        };
        if matches!(self.pitch, Pitch::Slots(_)) && !self.schedule.outline.has_times_of_day() {
            return [day, Value::Empty, Value::Empty];
        }
        [day, Value::Time(from), Value::Time(to)]
    }

    /// What the headings are, in a band that opens with this period.
    pub fn title(&self, period: usize) -> Result<String> {
        let day =
            self.is_dated.then(|| self.day_and_times(period, self.slots_in(period..period + 1))[0]);
        match (self.pitch, day) {
            (Pitch::Slots(_), Some(Value::Date(date))) => text!("Slot, {date}"),
            (Pitch::Slots(_), Some(Value::Count(day))) => text!("Slot, day {day}"),
            (Pitch::Slots(_), _) => text!("Slot"),
            (_, Some(Value::Date(date))) => text!("{date}"),
            (_, Some(Value::Count(day))) => text!("Day {day}"),
            (Pitch::Seconds(seconds), _) => {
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
        table: &mut StoredTable,
        row: usize,
        column: usize,
    ) -> Result<()> {
        let heading = match self.pitch {
            Pitch::Slots(_) => match self.slots_in(period..period + 1) {
                one if one.len() == 1 => return table.set(row, column, Value::Count(one.end)),
                several => text!("{}-{}", several.start + 1, several.end)?,
            },
            Pitch::Seconds(seconds) if seconds % 60.0 == 0.0 => {
                text!("{}", self.opening(period, seconds).hours_and_minutes())?
            }
            Pitch::Seconds(seconds) => text!("{}", self.opening(period, seconds))?,
        };
        table.set(row, column, Value::Text(&heading))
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
