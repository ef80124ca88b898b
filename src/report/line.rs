//! How a sequence keeps the line rules: by rule, by priority and by slot.

use super::outline::Outline;
use super::table::StoredTable;
use super::value::Value;
use crate::base::error::Fallible;
use crate::base::wording::written;
use crate::base::{Error, Result, memory, text};
use crate::line::{LOWEST_PRIORITY, Priority};
use crate::plan::Plan;
use crate::score::TOLERANCE;
use crate::solve::{Solution, TradeoffPoint};
use std::fmt::{Display, Write};

/// A rule's row lists this many stretches of slots. The sequence's own column marks them all.
const LISTED_STRETCHES: usize = 20;
/// A slot's cell names this many rules.
const LISTED_RULES: usize = 8;

/// A priority as a rules table has it.
fn write_priority(
    table: &mut StoredTable,
    row: usize,
    column: usize,
    priority: Priority,
) -> Result<()> {
    let value = match priority {
        Priority::Hard => Value::Text("hard"),
        Priority::Soft(rank) => Value::Count(rank.into()),
        Priority::WithLevelling => Value::Text("blended"),
    };
    table.set(row, column, value)
}

/// A row for each rule, under titles.
pub fn line_rules(outline: &Outline, sequence: &[u32]) -> Result<StoredTable> {
    let plan = outline.plan;
    let breaches = plan.breaches(sequence)?;
    let mut table = StoredTable::titled(
        &["Rule", "Asks", "Priority", "Weight", "Breach", "Slots"],
        breaches.len(),
    )?;
    for (at, (rule, breach)) in plan.line.rules.iter().zip(breaches).enumerate() {
        let row = at + 1;
        table.set_row(row, &[outline.rule_name(at), &text!("{}", rule.kind)?])?;
        write_priority(&mut table, row, 2, rule.priority)?;
        table.set(
            row,
            3,
            if rule.is_hard() { Value::Empty } else { Value::whole_or_figure(rule.weight) },
        )?;
        table.set(row, 4, Value::whole_or_figure(breach))?;
        if breach > 0.0 {
            let slots = text!("{}", stretches(&plan.breaches_by_slot(sequence, at)?))?;
            table.set(row, 5, Value::Text(&slots))?;
        }
    }
    Ok(table)
}

/// Such as "4, 7 to 9". A spreadsheet would take 7-9 for a date.
fn stretches(amounts: &[f64]) -> impl Display {
    written(move |out| {
        let (mut end, mut listed) = (0, 0);
        for stretch in amounts.chunk_by(|a, b| (*a > 0.0) == (*b > 0.0)) {
            let first = end + 1;
            end += stretch.len();
            if stretch[0] == 0.0 {
                continue;
            }
            if listed == LISTED_STRETCHES {
                let more = amounts[first - 1..].iter().filter(|&&amount| amount > 0.0).count();
                return write!(out, " and {more} more");
            }
            write!(out, "{}{first}", if listed > 0 { ", " } else { "" })?;
            if end > first {
                write!(out, " to {end}")?;
            }
            listed += 1;
        }
        Ok(())
    })
}

/// For each slot, the names of the rules that give way in it.
pub(super) fn broken_in_slots(outline: &Outline, sequence: &[u32]) -> Result<Vec<String>> {
    let plan = outline.plan;
    let mut names = memory::filled(String::new(), sequence.len())?;
    let mut counts = memory::filled(0, sequence.len())?;
    for (rule, _) in plan.breaches(sequence)?.iter().enumerate().filter(|found| *found.1 > 0.0) {
        let amounts = plan.breaches_by_slot(sequence, rule)?;
        for slot in (0..sequence.len()).filter(|&slot| amounts[slot] > 0.0) {
            let mut out = Fallible(&mut names[slot]);
            let written = match counts[slot] {
                0 => out.write_str(outline.rule_name(rule)),
                1..LISTED_RULES => write!(out, "; {}", outline.rule_name(rule)),
                LISTED_RULES => out.write_str(" and more"),
                _ => Ok(()),
            };
            written.map_err(|_| Error::OutOfMemory)?;
            counts[slot] += 1;
        }
    }
    Ok(names)
}

/// How the rules of one priority are kept.
pub struct PriorityScore {
    pub priority: Priority,
    /// Weighted, unless the rules are hard.
    pub breach: f64,
    /// For a soft priority of a solved sequence.
    pub lower_bound: Option<f64>,
    /// No sequence has less, unless it is worse at a higher priority.
    pub is_least: bool,
}

/// One for each priority in use, from the highest. `solution` is the one that gave the sequence.
pub fn priority_scores(
    plan: &Plan,
    sequence: &[u32],
    solution: Option<&Solution>,
) -> Result<Vec<PriorityScore>> {
    let breaches = plan.breaches(sequence)?;
    let mut priorities = memory::collected(plan.line.rules.iter().map(|rule| rule.priority))?;
    priorities.sort_unstable();
    priorities.dedup();
    memory::collected(priorities.into_iter().map(|priority| {
        let own = plan.line.rules.iter().zip(&breaches).filter(|pair| pair.0.priority == priority);
        let breach = match priority {
            Priority::Hard => own.map(|pair| pair.1).sum(),
            _ => plan.weighted_breach(&breaches, priority),
        };
        let lower_bound = match (priority, solution) {
            (Priority::Soft(rank), Some(found)) => found.priority(rank).map(|it| it.lower_bound),
            _ => None,
        };
        let is_least = lower_bound.is_some_and(|bound| breach * (1.0 - TOLERANCE) <= bound);
        PriorityScore { priority, breach, lower_bound, is_least }
    }))
}

impl PriorityScore {
    pub fn label(&self) -> &'static str {
        const SOFT: [&str; LOWEST_PRIORITY as usize] = [
            "priority 1",
            "priority 2",
            "priority 3",
            "priority 4",
            "priority 5",
            "priority 6",
            "priority 7",
            "priority 8",
            "priority 9",
        ];
        match self.priority {
            Priority::Hard => "hard rules",
            Priority::Soft(rank) => SOFT[usize::from(rank) - 1],
            Priority::WithLevelling => "blended rules",
        }
    }

    pub fn status(&self) -> &'static str {
        match self.priority {
            _ if self.breach == 0.0 => "kept",
            Priority::Hard => "broken",
            Priority::WithLevelling => "in the cost",
            Priority::Soft(_) if self.is_least => "least possible",
            Priority::Soft(_) => "unproven",
        }
    }
}

/// A row for each priority, under titles.
pub fn priorities(priority_scores: &[PriorityScore]) -> Result<StoredTable> {
    let mut table = StoredTable::titled(
        &["Priority", "Breach", "Lower bound", "Status"],
        priority_scores.len(),
    )?;
    for (row, score) in (1..).zip(priority_scores) {
        write_priority(&mut table, row, 0, score.priority)?;
        table.set(row, 1, Value::whole_or_figure(score.breach))?;
        table.set(row, 2, score.lower_bound.map_or(Value::Empty, Value::whole_or_figure))?;
        table.set(row, 3, Value::Text(score.status()))?;
    }
    Ok(table)
}

/// A row for each point of a trade-off, under titles.
pub fn tradeoff(points: &[TradeoffPoint]) -> Result<StoredTable> {
    let mut table =
        StoredTable::titled(&["Changeovers", "Cost", "Largest deviation", "Status"], points.len())?;
    for (row, point) in (1..).zip(points) {
        table.set(row, 0, Value::Count(point.changeovers))?;
        table.set(row, 1, Value::Figure(point.cost))?;
        table.set(row, 2, Value::Figure(point.largest_deviation))?;
        table.set(row, 3, Value::Text(if point.is_optimal { "optimal" } else { "unproven" }))?;
    }
    Ok(table)
}
