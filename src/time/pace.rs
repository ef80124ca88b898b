//! Work at a steady pace, which pauses for breaks.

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

/// The times of slots that make `quantities` units each. `breaks` come in the order of their starts.
pub(crate) fn slot_times(
    start: f64,
    takt: f64,
    breaks: impl Iterator<Item = (f64, f64)>,
    quantities: impl ExactSizeIterator<Item = u64>,
) -> Result<Vec<SlotTime>> {
    // Times such as 10:00 are not exact as fractions of a day. Without this allowance a unit
    // could start a nanosecond before a break, or end after one for want of a nanosecond.
    let allowance = (takt * 1e-9).max(start.abs() * 1e-15);
    let mut breaks = breaks.peekable();
    // The line has run without a pause since `resumed`, when `done_then` of work was behind it.
    let (mut resumed, mut done_then) = (start, 0.0);
    let mut time_after = |work: f64, margin: f64| loop {
        let now = resumed + (work - done_then);
        let Some((from, to)) = breaks.next_if(|pause| pause.0 < now + margin) else {
            return now;
        };
        done_then += (from - resumed).max(0.0);
        resumed = resumed.max(to);
    };
    let mut units = 0_u64;
    memory::collected(quantities.map(|quantity| {
        let start = time_after(units as f64 * takt, allowance);
        units += quantity;
        SlotTime { start, end: time_after(units as f64 * takt, -allowance) }
    }))
}
