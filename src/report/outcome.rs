//! A sequence with all that its tables are made from.

use super::periods::{MAX_BOX_COLUMNS, Pitch};
use super::schedule::Schedule;
use super::summary::{LineKind, Provenance, Status, SummaryLine, summary};
use crate::base::wording::written;
use crate::base::{Result, Stop, memory};
use crate::io::options::RunOptions;
use crate::io::planner::Planner;
use crate::plan::Plan;
use crate::score::Score;
use std::cell::OnceCell;

/// About as many cards as one round of picking brings.
const SLOTS_TO_A_PERIOD: usize = 20;
const ROUND_MINUTES: [f64; 6] = [5.0, 10.0, 15.0, 20.0, 30.0, 60.0];
/// In seconds. Slots that are longer than half of this are counted, not timed.
const LONGEST_PERIOD: f64 = 7200.0;

pub struct Outcome<'a> {
    pub schedule: Schedule<'a>,
    pub from: Provenance<'a>,
    pub options: &'a RunOptions,
    /// The rest of the planning workbook, if the plan is one.
    pub planner: Option<&'a Planner>,
    /// What setting the plan's options guessed or left out.
    pub notes: &'a [String],
    /// How its user cancels a solve, as in "Ctrl-C".
    pub cancelled_by: &'static str,
    score: OnceCell<Score>,
}

impl<'a> Outcome<'a> {
    /// The sequence must hold exactly the demands. It need not keep the rules.
    pub fn new(
        plan: &'a Plan,
        sequence: &'a [u32],
        from: Provenance<'a>,
        options: &'a RunOptions,
    ) -> Result<Self> {
        let (schedule, score) = (Schedule::new(plan, sequence)?, OnceCell::new());
        Ok(Outcome {
            schedule,
            from,
            options,
            planner: None,
            notes: &[],
            cancelled_by: "the user",
            score,
        })
    }

    /// Worked out once, and only for the tables that show it.
    pub(super) fn score(&self) -> Result<&Score> {
        if let Some(score) = self.score.get() {
            return Ok(score);
        }
        let score = self.schedule.plan().score(self.schedule.sequence)?;
        Ok(self.score.get_or_init(|| score))
    }

    /// One cycle's prices, if they were asked for and prove the sequence optimal.
    pub fn prices(&self) -> Option<&[f64]> {
        self.from.solution().filter(|_| self.options.prices)?.cycle_prices()
    }

    /// The summary, with how a solve ended.
    pub(super) fn lines(&self) -> Result<Vec<SummaryLine>> {
        let mut lines = summary(&self.schedule, self.score()?, self.from)?;
        let Provenance::Solved(_, method) = self.from else { return Ok(lines) };
        let result = written(|out| match self.from.status() {
            Status::Optimal => out.write_str("optimal (proven)"),
            Status::Stopped(Stop::TimeLimit) => {
                out.write_str("stopped at the time limit; the best found so far")
            }
            Status::Stopped(Stop::Cancelled) => {
                write!(out, "stopped by {}; the best found so far", self.cancelled_by)
            }
            Status::Baseline => write!(out, "{} baseline, unproven", method.name()),
            _ => out.write_str("the best found, unproven"),
        });
        lines.try_reserve(1)?;
        lines.insert(1, SummaryLine::new(LineKind::Headline, "result", result)?);
        Ok(lines)
    }

    /// That of the options, or a round time that holds about twenty slots, or else twenty slots.
    pub(super) fn pitch(&self) -> Result<Pitch> {
        if let Some(seconds) = self.options.pitch {
            return Ok(Pitch::Seconds(seconds));
        }
        let (schedule, counted) = (&self.schedule, Pitch::Slots(SLOTS_TO_A_PERIOD));
        let times = schedule.times().filter(|_| schedule.outline.has_times_of_day());
        let Some(times @ [.., last]) = times.map(|times| &times[schedule.timed()]) else {
            return Ok(counted);
        };
        // The median, as a slot that spans a night would swell the mean.
        let mut lengths = memory::collected(times.iter().map(|time| time.end - time.start))?;
        let usual = *lengths.select_nth_unstable_by((times.len() - 1) / 2, f64::total_cmp).1;
        let wanted = (usual * SLOTS_TO_A_PERIOD as f64).round();
        let mut round = ROUND_MINUTES.iter().map(|minutes| minutes * 60.0);
        let seconds = round.find(|&seconds| seconds >= wanted).unwrap_or(LONGEST_PERIOD);
        let suits = usual <= LONGEST_PERIOD / 2.0 && last.end / seconds < MAX_BOX_COLUMNS as f64;
        Ok(if suits { Pitch::Seconds(seconds) } else { counted })
    }
}
