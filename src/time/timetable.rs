//! Shifts less their breaks: from a time to the work done by then, and back.

use crate::base::{Result, memory};

/// Part of a shift with no break in it.
struct WorkSpan {
    from: f64,
    to: f64,
    /// The work in all earlier spans.
    before: f64,
    shift: usize,
}

#[derive(Default)]
pub struct Timetable {
    spans: Vec<WorkSpan>,
    /// The work in all of it.
    pub work: f64,
}

impl Timetable {
    /// Adds a shift after those so far. The breaks come in the order of their starts, and may overlap.
    pub fn add_shift(
        &mut self,
        shift: usize,
        (mut from, end): (f64, f64),
        breaks: impl Iterator<Item = (f64, f64)>,
    ) -> Result<()> {
        for (pause, resume) in breaks.chain([(end, end)]) {
            let to = pause.min(end);
            if to > from {
                memory::push(&mut self.spans, WorkSpan { from, to, before: self.work, shift })?;
                self.work += to - from;
            }
            from = from.max(resume);
        }
        Ok(())
    }

    /// When work first starts. This and the methods below need some working time.
    pub fn opening(&self) -> f64 {
        self.spans[0].from
    }

    /// `earlier` is the work that was done before the timetable opened.
    pub fn work_by(&self, time: f64, earlier: f64) -> f64 {
        let span = &self.spans[self.spans.partition_point(|span| span.from <= time).max(1) - 1];
        earlier + span.before + (time.min(span.to) - span.from)
    }

    /// The time at which so much work is done, and the shift. On the edge of a break, a `nudge`
    /// above 0 picks the time after it, and one below 0 the time before.
    pub fn reach(&self, work: f64, nudge: f64) -> (f64, usize) {
        let begun = self.spans.partition_point(|span| span.before <= work + nudge);
        let span = &self.spans[begun.max(1) - 1];
        ((span.from + (work - span.before)).clamp(span.from, span.to), span.shift)
    }
}
