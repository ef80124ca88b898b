//! The times of slots on one endless shift, for callers with no plan.

use super::timetable::Timetable;
use crate::base::limits::check_slot_count;
use crate::base::{Result, ensure, memory};

/// When a slot's work starts and ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SlotTime {
    /// Never within a break.
    pub start: f64,
    /// Later by the work's length and by any break that interrupts it.
    pub end: f64,
}

pub(crate) fn check_takt(takt: f64) -> Result<()> {
    ensure!(
        takt.is_finite() && takt > 0.0,
        InvalidArgument,
        "the takt time is {takt:?}; it must be a finite number above 0"
    );
    Ok(())
}

/// The pace and the breaks of a line. All times are in one unit, whichever the caller likes, on a
/// clock that does not wrap: on a night shift, 01:00 comes after 24:00.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift<'a> {
    /// When the first slot may start.
    pub start: f64,
    /// The time for one unit. A pack takes this for each unit in it.
    pub takt: f64,
    /// The start and end of each break, in any order; they may overlap. Work pauses during them.
    pub breaks: &'a [(f64, f64)],
}

impl Shift<'_> {
    /// The times of slots that make `quantities` units each; see [`Plan::quantities`](crate::plan::Plan::quantities).
    pub fn times(&self, quantities: &[u32]) -> Result<Vec<SlotTime>> {
        check_slot_count(quantities.len() as u64)?;
        let mut timetable = Timetable::default();
        timetable.add_shift(0, (self.start, f64::INFINITY), self.sorted_breaks()?.into_iter())?;
        // Times such as 10:00 are not exact as fractions of a day. Without this allowance a unit
        // could start a nanosecond before a break, or end after one for want of a nanosecond.
        let allowance = (self.takt * 1e-9).max(self.start.abs() * 1e-15);
        let time_after = |units: u64, nudge| timetable.reach(units as f64 * self.takt, nudge).0;
        let mut units = 0;
        let times = memory::collected(quantities.iter().map(|&quantity| {
            let start = time_after(units, allowance);
            units += u64::from(quantity);
            let end = time_after(units, -allowance);
            // A slot with no work in it must not end before the break that it starts after.
            SlotTime { start, end: if end < start { start } else { end } }
        }))?;
        ensure!(
            times.last().is_none_or(|last| last.end.is_finite()),
            Overflow,
            "the times overflow with a takt time of {:?}",
            self.takt
        );
        Ok(times)
    }

    fn sorted_breaks(&self) -> Result<Vec<(f64, f64)>> {
        let Shift { start, takt, breaks } = *self;
        ensure!(
            start.is_finite(),
            InvalidArgument,
            "the shift start is {start:?}; it must be finite"
        );
        check_takt(takt)?;
        for &(from, to) in breaks {
            ensure!(
                from.is_finite() && to.is_finite() && from <= to,
                InvalidArgument,
                "the break from {from:?} to {to:?} must have finite times and not end before it starts"
            );
        }
        let mut sorted = memory::copied(breaks)?;
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Ok(sorted)
    }
}
