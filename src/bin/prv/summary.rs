//! What the command adds to the library's summary: how a solve ended, and facts for programs.

use crate::args::Method;
use crate::messages::name_of;
use crate::schedule::Scored;
use anyhow::Result;
use prv::report::{self, Provenance, SummaryLine};
use prv::{Solution, Stop};

/// As [`Provenance`], with a method that can be named as it is typed.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Solved(&'a Solution, Method),
    Given(Option<&'a str>),
    Missed(&'a str),
}

impl<'a> Origin<'a> {
    fn provenance(self) -> Provenance<'a> {
        match self {
            Origin::Solved(solution, method) => Provenance::Solved(solution, method.into()),
            Origin::Given(rule) => Provenance::Given(rule),
            Origin::Missed(cause) => Provenance::Missed(cause),
        }
    }

    pub fn status(self) -> &'static str {
        self.provenance().status()
    }
}

pub fn lines(scored: &Scored, origin: Origin) -> Result<Vec<SummaryLine>> {
    let mut lines = report::summary(&scored.schedule, &scored.score, origin.provenance())?;
    if let Origin::Solved(solution, method) = origin {
        lines.insert(1, ("result", result(origin, solution, method)));
    }
    Ok(lines)
}

fn result(origin: Origin, solution: &Solution, method: Method) -> String {
    match solution.stopped() {
        _ if solution.is_optimal() => "optimal (proven)".to_owned(),
        Some(Stop::TimeLimit) => "stopped at the time limit; the best found so far".to_owned(),
        Some(Stop::Cancelled) => "stopped by Ctrl-C; the best found so far".to_owned(),
        None if origin.status() == "baseline" => format!("{} baseline, unproven", name_of(&method)),
        None => "the best found, unproven".to_owned(),
    }
}

pub fn facts(scored: &Scored, origin: Origin) -> Result<Vec<(&'static str, serde_json::Value)>> {
    let Scored { schedule, score, .. } = scored;
    let mut facts = vec![
        ("status", origin.status().into()),
        ("objective", report::objective(schedule.plan()).to_string().into()),
        ("cost", score.cost.into()),
        ("largest_deviation", score.largest_deviation.into()),
        ("slots", schedule.sequence.len().into()),
    ];
    match origin {
        Origin::Solved(solution, method) => facts.extend([
            ("method", name_of(&method).into()),
            ("optimal", solution.is_optimal().into()),
            ("lower_bound", solution.lower_bound().into()),
            ("cycle_length", solution.cycle().len().into()),
            ("repeats", solution.repeats().into()),
            ("tolerance", prv::TOLERANCE.into()),
            ("warning", solution.warning().into()),
        ]),
        Origin::Given(rule) => facts.push(("broken_rule", rule.into())),
        Origin::Missed(cause) => {
            facts.extend([("optimal", false.into()), ("warning", cause.into())])
        }
    }
    if schedule.outline.has_calendar() {
        facts.push(("takt", schedule.plan().takt()?.into()));
    }
    Ok(facts)
}
