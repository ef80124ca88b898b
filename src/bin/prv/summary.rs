//! What is said about a sequence: lines for people, and facts for programs.

use crate::args::Method;
use crate::clock::Clock;
use crate::input::NamedPlan;
use crate::messages::{counted, figure, name_of, quoted};
use crate::schedule::Schedule;
use prv::{Solution, Stop};

pub type Line = (&'static str, String);

/// The label of the one line that is shown even with `--quiet`.
pub const WARNING: &str = "warning";

/// Where a sequence came from.
pub enum Origin<'a> {
    Solved(&'a Solution, Method),
    /// The planner's own, with the first rule that it breaks.
    Given(Option<&'a str>),
}

impl Origin<'_> {
    fn warning(&self) -> Option<&str> {
        match self {
            Origin::Solved(solution, _) => solution.warning(),
            Origin::Given(_) => None,
        }
    }

    /// The one place that calls a sequence optimal.
    pub fn status(&self) -> &'static str {
        match *self {
            Origin::Solved(solution, _) if solution.is_optimal() => "optimal",
            Origin::Solved(solution, method) => match (solution.stopped(), method) {
                (Some(Stop::TimeLimit), _) => "time-limit",
                (Some(Stop::Cancelled), _) => "cancelled",
                (None, Method::Auto | Method::RepeatedCycle) => "unproven",
                (None, _) => "baseline",
            },
            Origin::Given(None) => "given",
            Origin::Given(Some(_)) => "breaks-rule",
        }
    }
}

/// What "optimal" allows for; it goes wherever that word does.
pub fn tolerance() -> Line {
    ("tolerance", "a billionth of the cost".to_owned())
}

pub fn plan_line(named: &NamedPlan) -> Line {
    let mut sizes = vec![counted(named.products.len(), "product")];
    if !named.parts.is_empty() {
        sizes.push(counted(named.parts.len(), "part"));
    }
    if named.has_packs() {
        let units = named.products.iter().map(|product| product.demand as usize).sum();
        sizes.push(counted(units, "unit"));
    }
    sizes.push(counted(named.plan.slot_count(), "slot"));
    for (count, what) in [(named.built_slots, "built"), (named.fixed_slots.len(), "fixed")] {
        sizes.extend((count > 0).then(|| format!("{count} {what}")));
    }
    ("plan", sizes.join(", "))
}

pub fn lines(schedule: &Schedule, origin: &Origin) -> Vec<Line> {
    let Schedule { named, score, .. } = schedule;
    let mut lines = vec![plan_line(named)];
    match *origin {
        Origin::Solved(solution, method) => {
            lines.push(("result", result(origin, solution, method)))
        }
        Origin::Given(Some(rule)) => lines.push(("rules", format!("broken: {rule}"))),
        Origin::Given(None) => lines.extend(named.has_rules.then(|| ("rules", "kept".to_owned()))),
    }
    lines.push(("cost", format!("{} ({})", figure(score.cost), named.objective)));
    if named.is_min_max {
        lines.push(("sum", figure(score.sum)));
    }
    if let Origin::Solved(solution, _) = origin
        && !matches!(origin.status(), "optimal" | "baseline")
    {
        lines.push(("lower bound", figure(solution.lower_bound())));
    }
    let products = named.products.iter().zip(&score.products);
    let products = products.map(|(product, score)| (&product.name, score.largest_deviation));
    lines.extend(farthest(products).map(|text| ("largest deviation", text)));
    let parts = named.parts.iter().zip(score.parts.iter().map(|score| score.largest_deviation));
    lines.extend(farthest(parts).map(|text| ("largest part deviation", text)));
    if let Origin::Solved(solution, _) = origin {
        let times = if solution.repeats() > 1 {
            format!("{} times", solution.repeats())
        } else {
            "once".into()
        };
        lines.push(("cycle", format!("{}, {times}", counted(solution.cycle().len(), "slot"))));
    }
    if let Some(last) = schedule.times.as_ref().and_then(|times| times.last()) {
        let end = Clock(last.end);
        let day = if end.day() > 1 { format!(" on day {}", end.day()) } else { String::new() };
        lines.push(("ends", format!("{end}{day}")));
    }
    if named.built_is_counted {
        let caveat = "not listed; the figures take them to have been in an even order";
        lines.push(("built slots", caveat.to_owned()));
    }
    lines.extend((origin.status() == "optimal").then(tolerance));
    lines.extend(origin.warning().map(|warning| (WARNING, warning.to_owned())));
    lines
}

fn result(origin: &Origin, solution: &Solution, method: Method) -> String {
    match solution.stopped() {
        _ if solution.is_optimal() => "optimal (proven)".to_owned(),
        Some(Stop::TimeLimit) => "stopped at the time limit; the best found so far".to_owned(),
        Some(Stop::Cancelled) => "stopped by Ctrl-C; the best found so far".to_owned(),
        None if origin.status() == "baseline" => format!("{} baseline, unproven", name_of(&method)),
        None => "the best found, unproven".to_owned(),
    }
}

/// The largest deviation and whose it is; of equals, the first.
fn farthest<'a>(deviations: impl Iterator<Item = (&'a String, f64)>) -> Option<String> {
    let (name, deviation) = deviations.min_by(|a, b| b.1.total_cmp(&a.1))?;
    Some(format!("{} ({})", figure(deviation), quoted(name)))
}

pub fn facts(schedule: &Schedule, origin: &Origin) -> Vec<(&'static str, serde_json::Value)> {
    let mut facts = vec![
        ("status", origin.status().into()),
        ("objective", schedule.named.objective.as_str().into()),
        ("cost", schedule.score.cost.into()),
        ("largest_deviation", schedule.score.largest_deviation.into()),
        ("slots", schedule.sequence.len().into()),
    ];
    match *origin {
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
    }
    facts
}
