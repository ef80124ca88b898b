//! From slots to the clock.

use super::pace::{self, SlotTime};
use crate::base::limits::check_slot_count;
use crate::base::{Result, ensure, memory};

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
        let (breaks, quantities) =
            (self.sorted_breaks()?, quantities.iter().map(|&units| units.into()));
        let times = pace::slot_times(self.start, self.takt, breaks.into_iter(), quantities)?;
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
        pace::check_takt(takt)?;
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
