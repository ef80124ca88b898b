//! What is said about one sequence, in lines for people.

use super::line::priority_scores;
use super::objective::objective;
use super::outline::Outline;
use super::schedule::Schedule;
use crate::base::wording::{ShortText, counted, hours_rounded_up, joined, quoted, written};
use crate::base::{Result, Stop, memory, text};
use crate::line::Priority;
use crate::orders::Delivery;
use crate::plan::{Lateness, Method};
use crate::score::Score;
use crate::solve::Solution;
use crate::time::{DAY, Moment};
use std::fmt::{self, Display};

#[derive(Debug, PartialEq)]
pub struct SummaryLine {
    pub label: &'static str,
    pub text: String,
    pub(super) kind: LineKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineKind {
    /// The planning workbook has it at the top of its report.
    Headline,
    Detail,
    Warning,
}

impl SummaryLine {
    pub(super) fn new(kind: LineKind, label: &'static str, words: impl Display) -> Result<Self> {
        Ok(SummaryLine { label, text: text!("{words}")?, kind })
    }

    /// Whether it must not pass unseen.
    pub fn is_warning(&self) -> bool {
        self.kind == LineKind::Warning
    }
}

impl Display for SummaryLine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.label, self.text)
    }
}

/// What is known about a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Optimal,
    Stopped(Stop),
    Unproven,
    Baseline,
    Given,
    BreaksRule,
    NearestMiss,
}

#[cfg(feature = "files")]
impl Status {
    /// As JSON and a comparison have it.
    pub fn name(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Stopped(Stop::TimeLimit) => "time-limit",
            Status::Stopped(Stop::Cancelled) => "cancelled",
            Status::Unproven => "unproven",
            Status::Baseline => "baseline",
            Status::Given => "given",
            Status::BreaksRule => "breaks-rule",
            Status::NearestMiss => "nearest-miss",
        }
    }
}

/// Where a sequence came from.
#[derive(Clone, Copy)]
pub enum Provenance<'a> {
    Solved(&'a Solution, Method),
    /// The planner's own, with the first rule that it breaks.
    Given(Option<&'a str>),
    /// The nearest miss, with why the search gave no more.
    Missed(&'a str),
}

impl<'a> Provenance<'a> {
    /// The one place that calls a sequence optimal.
    pub(super) fn status(self) -> Status {
        match self {
            Provenance::Solved(solution, _) if solution.is_optimal() => Status::Optimal,
            Provenance::Solved(solution, method) => match (solution.stopped(), method) {
                (Some(stop), _) => Status::Stopped(stop),
                (None, Method::Auto | Method::RepeatedCycle) => Status::Unproven,
                (None, _) => Status::Baseline,
            },
            Provenance::Given(None) => Status::Given,
            Provenance::Given(Some(_)) => Status::BreaksRule,
            Provenance::Missed(_) => Status::NearestMiss,
        }
    }

    pub(super) fn solution(self) -> Option<&'a Solution> {
        match self {
            Provenance::Solved(solution, _) => Some(solution),
            Provenance::Given(_) | Provenance::Missed(_) => None,
        }
    }
}

/// A figure for people: four decimals at most, unless it is too small or too large for that.
pub fn figure(value: f64) -> impl Display {
    written(move |out| {
        if value != 0.0 && !(1e-2..1e15).contains(&value.abs()) {
            return write!(out, "{value:.3e}");
        }
        let digits = ShortText::<32>::formatted(format_args!("{value:.4}")).ok_or(fmt::Error)?;
        out.write_str(digits.trim_end_matches('0').trim_end_matches('.'))
    })
}

/// What "optimal" allows for; it goes wherever that word does.
pub fn tolerance() -> Result<SummaryLine> {
    SummaryLine::new(LineKind::Headline, "tolerance", "a billionth of the cost")
}

pub fn warning(words: impl Display) -> Result<SummaryLine> {
    SummaryLine::new(LineKind::Warning, "warning", words)
}

pub fn plan_line(outline: &Outline) -> Result<SummaryLine> {
    let plan = outline.plan;
    let sizes = written(|out| {
        write!(out, "{}", counted(plan.product_count(), "product"))?;
        if outline.has_orders() {
            write!(out, ", {}", counted(plan.orders.len(), "order"))?;
        }
        if plan.has_parts() {
            write!(out, ", {}", counted(plan.part_count(), "part"))?;
        }
        if outline.has_line_rules() {
            write!(out, ", {}", counted(plan.line_rule_count(), "line rule"))?;
        }
        if outline.has_packs() {
            write!(out, ", {}", counted(plan.units().try_into().unwrap_or(usize::MAX), "unit"))?;
        }
        write!(out, ", {}", counted(plan.slot_count(), "slot"))?;
        let held = [(outline.built_slots(), "built"), (plan.fixed_slots().count(), "fixed")];
        held.iter()
            .filter(|held| held.0 > 0)
            .try_for_each(|(count, how)| write!(out, ", {count} {how}"))
    });
    SummaryLine::new(LineKind::Headline, "plan", sizes)
}

/// The plan's line comes first. How a solve ended is left to the caller, who knows what stopped it.
pub fn summary(schedule: &Schedule, score: &Score, from: Provenance) -> Result<Vec<SummaryLine>> {
    let mut lines = Lines(Vec::new());
    memory::push(&mut lines.0, plan_line(&schedule.outline)?)?;
    lines.add_rules(&schedule.outline, from)?;
    lines.add_line_rules(schedule, from)?;
    lines.add_costs(&schedule.outline, score, from)?;
    lines.add_deviations(&schedule.outline, score)?;
    lines.add_length(schedule, from)?;
    lines.add_calendar(schedule)?;
    lines.add_changeover_time(schedule)?;
    lines.add_lateness(schedule)?;
    lines.add_caveats(&schedule.outline, from)?;
    Ok(lines.0)
}

struct Lines(Vec<SummaryLine>);

impl Lines {
    fn add(&mut self, label: &'static str, words: impl Display) -> Result<()> {
        memory::push(&mut self.0, SummaryLine::new(LineKind::Detail, label, words)?)
    }

    fn add_headline(&mut self, label: &'static str, words: impl Display) -> Result<()> {
        memory::push(&mut self.0, SummaryLine::new(LineKind::Headline, label, words)?)
    }

    fn warn(&mut self, words: impl Display) -> Result<()> {
        memory::push(&mut self.0, warning(words)?)
    }

    fn add_rules(&mut self, outline: &Outline, from: Provenance) -> Result<()> {
        match from {
            Provenance::Given(Some(rule)) => {
                self.add_headline("rules", format_args!("broken: {rule}"))
            }
            Provenance::Given(None) if outline.has_rules() => self.add_headline("rules", "kept"),
            Provenance::Missed(cause) => self.warn(format_args!(
                "this is only the nearest miss, and breaks a rule that must be kept: {cause}"
            )),
            _ => Ok(()),
        }
    }

    fn add_line_rules(&mut self, schedule: &Schedule, from: Provenance) -> Result<()> {
        let Schedule { outline, sequence, .. } = schedule;
        if !outline.has_line_rules() {
            return Ok(());
        }
        let mut is_highest = true;
        for score in priority_scores(outline.plan, sequence, from.solution())? {
            let least = if is_highest { "possible" } else { "that higher priorities allow" };
            let words = written(|out| {
                if score.breach == 0.0 {
                    return out.write_str("kept");
                }
                write!(out, "breach {}", figure(score.breach))?;
                match score.lower_bound {
                    Some(_) if score.is_least => write!(out, ", the least {least} (proven)"),
                    Some(bound) => write!(out, ", unproven; lower bound {}", figure(bound)),
                    None => Ok(()),
                }
            });
            let is_hard = score.priority == Priority::Hard;
            // The line on the rules says it of a given sequence.
            if !is_hard || !matches!(from, Provenance::Given(_)) {
                self.add(score.label(), words)?;
            }
            is_highest &= is_hard;
        }
        let breaches = outline.plan.breaches(sequence)?;
        let broken = breaches.iter().enumerate().filter(|found| *found.1 > 0.0);
        if broken.clone().next().is_none() {
            return Ok(());
        }
        let named = broken.map(|(rule, &breach)| {
            written(move |out| {
                write!(out, "{} {}", quoted(outline.rule_name(rule)), figure(breach))
            })
        });
        self.add("breaches", joined(named))
    }

    fn add_changeover_time(&mut self, schedule: &Schedule) -> Result<()> {
        if schedule.plan().line.times.is_empty() || schedule.times().is_none() {
            return Ok(());
        }
        let stops = counted(schedule.stops().count(), "stop");
        let minutes = figure(schedule.stops().fold(0.0, |sum, stop| sum + stop) / 60.0);
        self.add("changeover time", format_args!("{minutes} min, in {stops}"))
    }

    fn add_costs(&mut self, outline: &Outline, score: &Score, from: Provenance) -> Result<()> {
        self.add_headline(
            "cost",
            format_args!("{} ({})", figure(score.cost), objective(outline.plan)),
        )?;
        if outline.is_min_max() {
            self.add("sum", figure(score.sum))?;
        }
        match from
            .solution()
            .filter(|_| !matches!(from.status(), Status::Optimal | Status::Baseline))
        {
            Some(solution) => self.add_headline("lower bound", figure(solution.lower_bound())),
            None => Ok(()),
        }
    }

    fn add_deviations(&mut self, outline: &Outline, score: &Score) -> Result<()> {
        let products = farthest(score.products.iter().map(|product| product.largest_deviation));
        let parts = farthest(score.parts.iter().map(|part| part.largest_deviation));
        let found = [
            products.map(|(at, size)| ("largest deviation", size, outline.product_name(at))),
            parts.map(|(at, size)| ("largest part deviation", size, outline.part_name(at))),
        ];
        found.into_iter().flatten().try_for_each(|(label, size, name)| {
            self.add(label, format_args!("{} ({})", figure(size), quoted(name)))
        })
    }

    fn add_length(&mut self, schedule: &Schedule, from: Provenance) -> Result<()> {
        if let Some(solution) = from.solution().filter(|_| !schedule.outline.has_orders()) {
            let cycle = counted(solution.cycle().len(), "slot");
            match solution.repeats() {
                0 | 1 => self.add_headline("cycle", format_args!("{cycle}, once"))?,
                repeats => self.add_headline("cycle", format_args!("{cycle}, {repeats} times"))?,
            }
        }
        match schedule.end().filter(|_| !schedule.outline.has_calendar()).map(Moment) {
            Some(end) if end.day() > 1 => {
                self.add("ends", format_args!("{end} on day {}", end.day()))
            }
            Some(end) => self.add("ends", end),
            None => Ok(()),
        }
    }

    fn add_calendar(&mut self, schedule: &Schedule) -> Result<()> {
        let (Ok(line), Some(end)) = (schedule.calendar(), schedule.end()) else { return Ok(()) };
        let (first, last) = (
            line.started(line.order_book.begin).day,
            usize::from(schedule.shifts[schedule.shifts.len() - 1].0),
        );
        let (from, to) = (line.days.date(first), line.days.date(last.max(first)));
        let days = counted(last.saturating_sub(first) + 1, "working day");
        self.add("calendar", format_args!("{days}, from {from} to {to}"))?;
        if schedule.outline.has_times_of_day() {
            let how = if schedule.plan().calendar.takt.is_some() { "" } else { ", worked out" };
            if let Some(takt) = line.takt {
                self.add("takt", format_args!("{} s{how}", figure(takt)))?;
            }
            self.add("ends", line.days.first.after(end).with_time())?;
        }
        let work = line.days.work_by(end);
        let waiting = work - line.order_book.begin - line.load - schedule.stops().sum::<f64>();
        if waiting >= 1.0 {
            self.add("waits", format_args!("{} for earliest dates", hours(waiting)))?;
        }
        match line.overrun(work) {
            Some(over) => self
                .warn(format_args!("the plan runs {} past the end of its calendar", hours(over))),
            None => Ok(()),
        }
    }

    fn add_lateness(&mut self, schedule: &Schedule) -> Result<()> {
        if !schedule.outline.has_due_dates() {
            return Ok(());
        }
        let Lateness { orders, units, worst } = schedule.plan().lateness(schedule.sequence)?;
        if orders == 0 {
            return self.add("late orders", "none");
        }
        let (orders, units) = (counted(orders, "late order"), counted(units as usize, "late unit"));
        let days = counted((worst / DAY).ceil() as usize, "day");
        let mut late = memory::filled(false, schedule.plan().orders.len())?;
        let is_late =
            |one: &&Delivery| one.is_late && schedule.timed().contains(&(one.slot as usize));
        let needs = &schedule.calendar()?.order_book.needs;
        let served = schedule
            .deliveries
            .iter()
            .filter(is_late)
            .filter_map(|one| needs[one.need as usize].order);
        served.for_each(|order| late[order as usize] = true);
        let late = schedule.plan().orders.iter().zip(&late).filter(|pair| *pair.1);
        let named = joined(late.map(|(order, _)| {
            written(move |out| match (&*order.number, order.due) {
                ("", Some(due)) => write!(
                    out,
                    "{} due {due}",
                    quoted(schedule.outline.product_name(order.product))
                ),
                (number, _) => quoted(number).fmt(out),
            })
        }));
        self.warn(format_args!("{orders} ({named}), with {units}; the worst is {days} late"))
    }

    fn add_caveats(&mut self, outline: &Outline, from: Provenance) -> Result<()> {
        if outline.built_is_counted() {
            self.add(
                "built slots",
                "not listed; the figures take them to have been in an even order",
            )?;
        }
        if from.status() == Status::Optimal {
            memory::push(&mut self.0, tolerance()?)?;
        }
        from.solution().and_then(Solution::warning).map_or(Ok(()), |text| self.warn(text))
    }
}

fn hours(work: f64) -> impl Display {
    written(move |out| write!(out, "{} working hours", hours_rounded_up(work)))
}

/// The largest deviation and whose it is; of equals, the first.
fn farthest(deviations: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    deviations.enumerate().min_by(|a, b| b.1.total_cmp(&a.1))
}
