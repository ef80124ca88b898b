//! The tables that only the planning workbook has.

use super::beside_own::{Section, beside_own};
use super::schedule::Schedule;
use super::summary::{LineKind, Provenance, SummaryLine, summary};
use super::table::StoredTable;
use super::value::Value;
use crate::base::wording::capitalised;
use crate::base::{Error, Result, memory, text};
use crate::io::options::Options;
use crate::io::planner::Planner;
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
    ReadingLog,
    Parts,
}

impl PlannerTable {
    /// `solution` is the one that gave the sequence, if any did.
    pub fn of(
        self,
        planner: &Planner,
        options: &Options,
        plan: &Plan,
        sequence: &[u32],
        solution: Option<&Solution>,
    ) -> Result<StoredTable> {
        match self {
            PlannerTable::Settings => settings(planner, options, plan),
            PlannerTable::Products => products(planner, plan),
            PlannerTable::Own => StoredTable::of_column(
                planner.own.iter().map(|&product| Value::Count(product as usize + 1)),
            ),
            PlannerTable::ReadingLog => log(planner, plan, sequence, solution),
            PlannerTable::Parts => parts(planner, plan, sequence),
        }
    }
}

fn settings(planner: &Planner, options: &Options, plan: &Plan) -> Result<StoredTable> {
    let values = [
        options.run.pitch.map_or(Value::Empty, Value::Figure),
        Value::Text(planner.objective),
        Value::Count(plan.has_calendar().into()),
        Value::Count(plan.orders.len()),
        planner.chart.as_ref().map_or(Value::Empty, |chart| Value::Text(&chart.0)),
    ];
    StoredTable::of_column(values.into_iter())
}

fn products(planner: &Planner, plan: &Plan) -> Result<StoredTable> {
    let mut table = StoredTable::new(plan.product_count(), 2)?;
    for (row, (product, number)) in plan.products.iter().zip(&planner.numbers).enumerate() {
        table.set(row, 0, number.map_or(Value::Text(&product.name), Value::Figure))?;
        if let Some((_, families)) = &planner.chart {
            table.set(row, 1, Value::Count(families[row] as usize + 1))?;
        }
    }
    Ok(table)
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

fn log(
    planner: &Planner,
    plan: &Plan,
    sequence: &[u32],
    solution: Option<&Solution>,
) -> Result<StoredTable> {
    let from = solution.map_or(Provenance::Given(None), |it| Provenance::Solved(it, Method::Auto));
    let mut result = summary(&Schedule::new(plan, sequence)?, &plan.score(sequence)?, from)?;
    // The top of the report has these.
    result.retain(|line| line.kind != LineKind::Headline);
    let broken = if planner.own.is_empty() { None } else { plan.broken_rule(&planner.own)? };
    let broken = broken.map(|rule| text!("in your sequence, {rule}")).transpose()?;
    let mut rows = Vec::new();
    let mut add = |key: Value<'static>, label: &str, words: &str, place: &str| {
        let mut ends = (text!("{}", capitalised(label))?, text!("{place}")?);
        wrapped(words, REPORT_WIDTH).try_for_each(|line| {
            let (label, place) = std::mem::take(&mut ends);
            memory::push(&mut rows, (key, [label, text!("{line}")?, place]))
        })
    };
    add(Value::HEADING_KEY, "The result", " ", "")?;
    for SummaryLine { label, text, kind } in &result {
        add(if *kind == LineKind::Warning { WARNING_KEY } else { PLAIN_KEY }, label, text, "")?;
    }
    for note in planner.log.notes.iter().chain(&broken) {
        add(WARNING_KEY, "Note", note, "")?;
    }
    add(Value::HEADING_KEY, "Rules in force", " ", "From")?;
    for rule in &planner.log.in_force {
        add(PLAIN_KEY, &rule.label, &rule.words, &rule.place)?;
    }
    let mut table = StoredTable::new(rows.len(), 4)?;
    for (row, (key, texts)) in rows.iter().enumerate() {
        table.set(row, 0, *key)?;
        table.set_from(row, 1, texts.iter().map(|text| Value::text_or_empty(text)))?;
    }
    Ok(table)
}

/// Unless they are being levelled, parts that are out of date give their fault in place of figures.
fn parts(planner: &Planner, plan: &Plan, sequence: &[u32]) -> Result<StoredTable> {
    let table = |plan: &Plan| beside_own(plan, Section::Parts, sequence, &planner.own, None);
    match planner.with_parts(plan, table) {
        Err(
            Error::InvalidArgument(cause)
            | Error::TooLarge(cause)
            | Error::Unsupported(cause)
            | Error::Overflow(cause),
        ) => {
            let lines = memory::gathered(wrapped(&cause, PARTS_WIDTH))?;
            let mut table = StoredTable::titled(&["Parts were not scored"], lines.len())?;
            (1..).zip(lines).try_for_each(|(row, line)| table.set_row(row, &[line]))?;
            Ok(table)
        }
        table => table,
    }
}
