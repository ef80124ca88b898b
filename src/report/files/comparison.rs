//! The best sequence beside the usual rules of thumb and the planner's own sequences.

use super::document::Document;
use crate::base::wording::capitalised;
use crate::base::{Result, Stop};
use crate::plan::{Method, Plan};
use crate::report::line::{PriorityScore, priority_scores};
use crate::report::objective::objective;
use crate::report::outline::Outline;
use crate::report::summary::{
    LineKind, Provenance, Status, SummaryLine, plan_line, tolerance, warning,
};
use crate::report::table::StoredTable;
use crate::report::value::Value;
use crate::score::Score;
use crate::solve::Solution;
use std::fmt::Arguments;

struct ComparedSequence {
    name: String,
    status: Status,
    score: Score,
    priority_scores: Vec<PriorityScore>,
    lower_bound: Option<f64>,
    warning: Option<String>,
}

pub struct Comparison<'a> {
    plan: &'a Plan,
    solved: Vec<ComparedSequence>,
    given: Vec<ComparedSequence>,
    /// Whether a time limit or a cancel cut any solve short.
    pub is_stopped: bool,
}

impl<'a> Comparison<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Comparison { plan, solved: Vec::new(), given: Vec::new(), is_stopped: false }
    }

    fn compared(&self, name: String, sequence: &[u32]) -> Result<ComparedSequence> {
        Ok(ComparedSequence {
            name,
            status: Provenance::Given(self.plan.broken_rule(sequence)?.as_deref()).status(),
            score: self.plan.score(sequence)?,
            priority_scores: priority_scores(self.plan, sequence, None)?,
            lower_bound: None,
            warning: None,
        })
    }

    pub fn add_given(&mut self, name: String, sequence: &[u32]) -> Result<()> {
        self.compared(name, sequence).map(|given| self.given.push(given))
    }

    /// Solves the plan by each method that suits it. `note` is told of a baseline that fails.
    pub fn solve(
        mut self,
        solve: impl Fn(&Plan) -> Result<Solution>,
        note: impl Fn(Arguments),
    ) -> Result<Self> {
        let methods: &[Method] = if self.plan.has_parts() {
            &[Method::Auto, Method::RepeatedCycle, Method::GoalChasing]
        } else {
            &[Method::Auto, Method::IdealSlot, Method::NearestPoint, Method::Greedy]
        };
        for &method in methods {
            // A rule of thumb knows no line rules. It is scored against them all the same.
            let is_blind = method != Method::Auto && self.plan.has_line_rules();
            let mut plan =
                if is_blind { self.plan.without_line_rules()? } else { self.plan.try_clone()? };
            plan.set_method(method);
            let stop = match solve(&plan) {
                Ok(solution) => {
                    let mut one = self.compared(method.name().into(), &solution.sequence())?;
                    if !is_blind {
                        one.status = Provenance::Solved(&solution, method).status();
                    } else if one.status == Status::Given {
                        one.status = Status::Baseline;
                    }
                    one.lower_bound = (method == Method::Auto).then(|| solution.lower_bound());
                    one.warning = solution.warning().map(str::to_owned);
                    self.solved.push(one);
                    solution.stopped()
                }
                Err(error) if method == Method::Auto => return Err(error),
                Err(error) => {
                    note(format_args!("{} is left out: {error}", method.name()));
                    Stop::from_error(error).ok()
                }
            };
            self.is_stopped |= stop.is_some();
            if stop == Some(Stop::Cancelled) {
                break;
            }
        }
        Ok(self)
    }

    /// Call [`Comparison::solve`] first.
    pub fn document(&self) -> Result<Document<'static>> {
        let all = Vec::from_iter(self.solved.iter().chain(&self.given));
        let has_parts = self.plan.has_parts();
        let breaches = all[0]
            .priority_scores
            .iter()
            .map(|score| format!("{} breach", capitalised(score.label())));
        let breaches = Vec::from_iter(breaches);
        let mut titles = vec!["Sequence", "Status"];
        titles.extend(breaches.iter().map(String::as_str).chain(["Cost", "Largest deviation"]));
        titles.extend(
            has_parts.then_some("Largest part deviation").into_iter().chain(["Lower bound"]),
        );
        let mut table = StoredTable::titled(&titles, all.len())?;
        for (row, one) in (1..).zip(&all) {
            let of_parts =
                one.score.parts.iter().map(|part| part.largest_deviation).fold(0.0, f64::max);
            let figures = (one.priority_scores.iter().map(|score| score.breach))
                .chain([one.score.cost, one.score.largest_deviation])
                .chain(has_parts.then_some(of_parts))
                .chain(one.lower_bound);
            table.set_row(row, &[&one.name, one.status.name()])?;
            table.set_from(row, 2, figures.map(Value::Figure))?;
        }
        let cost = SummaryLine::new(LineKind::Headline, "cost", objective(self.plan))?;
        let mut lines = vec![plan_line(&Outline::of(self.plan)?)?, cost];
        lines.extend(all.iter().any(|one| one.status == Status::Optimal).then_some(tolerance()?));
        lines.extend(all[0].warning.as_ref().map(warning).transpose()?);
        Ok(Document { lines, ..Document::of_table("Comparison", Box::new(table)) })
    }
}
