//! The tables that only the planning workbook has.

use super::block::Block;
use super::report::{Section, report};
use super::schedule::Schedule;
use super::summary::{Provenance, WARNING, summary};
use super::value::Value;
use crate::base::{Error, Result, memory, text};
use crate::io::read::Planner;
use crate::plan::{Method, Plan};
use crate::solve::Solution;

/// The characters that fit across the report, and across its table of parts.
const REPORT_WIDTH: usize = 95;
const PARTS_WIDTH: usize = 70;

const PLAIN_KEY: Value = Value::Count(1);
const WARNING_KEY: Value = Value::Count(2);

#[derive(Clone, Copy)]
pub enum PlannerTable {
    Settings,
    Products,
    Own,
    Account,
    Parts,
}

impl PlannerTable {
    /// `solution` is the one that gave the sequence, if any did.
    pub fn of(
        self,
        planner: &Planner,
        plan: &mut Plan,
        sequence: &[u32],
        solution: Option<&Solution>,
    ) -> Result<Block> {
        match self {
            PlannerTable::Settings => settings(planner, plan),
            PlannerTable::Products => products(planner, plan),
            PlannerTable::Own => {
                column(planner.own.iter().map(|&product| Value::Count(product as usize + 1)))
            }
            PlannerTable::Account => account(planner, plan, sequence, solution),
            PlannerTable::Parts => parts(planner, plan, sequence),
        }
    }
}

fn column<'a>(values: impl ExactSizeIterator<Item = Value<'a>>) -> Result<Block> {
    let mut block = Block::new(values.len(), 1)?;
    values.enumerate().try_for_each(|(row, value)| block.set(row, 0, value))?;
    Ok(block)
}

fn settings(planner: &Planner, plan: &Plan) -> Result<Block> {
    let values = [
        Value::Figure(planner.pitch),
        Value::Text(planner.objective),
        Value::Count(plan.has_calendar().into()),
        Value::Count(plan.orders.len()),
        planner.chart.as_ref().map_or(Value::Empty, |chart| Value::Text(&chart.0)),
    ];
    column(values.into_iter())
}

fn products(planner: &Planner, plan: &Plan) -> Result<Block> {
    let mut block = Block::new(plan.product_count(), 2)?;
    for (row, (product, number)) in plan.products.iter().zip(&planner.numbers).enumerate() {
        block.set(row, 0, number.map_or(Value::Text(&product.name), Value::Figure))?;
        if let Some((_, families)) = &planner.chart {
            block.set(row, 1, Value::Count(families[row] as usize + 1))?;
        }
    }
    Ok(block)
}

/// A sheet does not wrap a text that runs over several cells, so it is given in lines.
fn wrapped(mut rest: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = rest.char_indices().nth(width).map(|found| found.0);
        let end =
            end.map_or(rest.len(), |end| rest[..end].rfind(' ').map_or(end, |space| space + 1));
        let line;
        (line, rest) = rest.split_at(end);
        (!line.is_empty()).then(|| line.trim_end())
    })
}

fn account(
    planner: &Planner,
    plan: &Plan,
    sequence: &[u32],
    solution: Option<&Solution>,
) -> Result<Block> {
    let from = solution.map_or(Provenance::Given(None), |it| Provenance::Solved(it, Method::Auto));
    let mut result = summary(&Schedule::new(plan, sequence)?, &plan.score(sequence)?, from)?;
    // The top of the report has these.
    result.retain(|line| {
        !matches!(line.0, "plan" | "cost" | "lower bound" | "cycle" | "tolerance" | "rules")
    });
    let broken = match (!planner.own.is_empty()).then(|| plan.check_rules(&planner.own)) {
        Some(Err(Error::Infeasible(rule))) => Some(text!("in your sequence, {rule}")?),
        other => other.transpose().map(|_| None)?,
    };
    let mut rows = Vec::new();
    let mut add = |key: Value<'static>, label: &str, words: &str, place: &str| {
        let mut label = label.chars();
        let first = label.next().unwrap_or(' ').to_ascii_uppercase();
        let mut ends = (text!("{first}{}", label.as_str())?, text!("{place}")?);
        wrapped(words, REPORT_WIDTH).try_for_each(|line| {
            let (label, place) = std::mem::take(&mut ends);
            memory::push(&mut rows, (key, [label, text!("{line}")?, place]))
        })
    };
    add(Value::HEADING_KEY, "The result", " ", "")?;
    for (label, words) in &result {
        add(if *label == WARNING { WARNING_KEY } else { PLAIN_KEY }, label, words, "")?;
    }
    for note in planner.account.notes.iter().chain(&broken) {
        add(WARNING_KEY, "Note", note, "")?;
    }
    add(Value::HEADING_KEY, "Rules in force", " ", "From")?;
    for rule in &planner.account.in_force {
        add(PLAIN_KEY, &rule.label, &rule.words, &rule.place)?;
    }
    let mut block = Block::new(rows.len(), 4)?;
    for (row, (key, texts)) in rows.iter().enumerate() {
        block.set(row, 0, *key)?;
        (1..)
            .zip(texts)
            .try_for_each(|(at, text)| block.set(row, at, Value::text_or_empty(text)))?;
    }
    Ok(block)
}

/// Unless they are being levelled, parts that are out of date give their fault in place of figures.
fn parts(planner: &Planner, plan: &mut Plan, sequence: &[u32]) -> Result<Block> {
    let table = |plan: &Plan| report(plan, Section::Parts, sequence, &planner.own, None);
    match planner.with_parts(plan, table) {
        Err(
            Error::InvalidArgument(cause)
            | Error::TooLarge(cause)
            | Error::Unsupported(cause)
            | Error::Overflow(cause),
        ) => {
            let lines = memory::gathered(wrapped(&cause, PARTS_WIDTH))?;
            let mut block = Block::new(lines.len() + 1, 4)?;
            block.set_row(0, &["Parts were not scored"])?;
            (1..).zip(lines).try_for_each(|(row, line)| block.set_row(row, &[line]))?;
            Ok(block)
        }
        table => table,
    }
}
