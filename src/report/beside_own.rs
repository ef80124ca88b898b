//! The report: the levelled sequence beside the planner's own, or beside one batch of each product.

use super::chart;
use super::objective::short_objective;
use super::schedule::Schedule;
use super::table::StoredTable;
use super::value::Value;
use crate::base::{Result, memory, text};
use crate::plan::Plan;
use crate::score::Score;
use crate::time::Moment;

const LEVELLED: &str = "Levelled";

/// The tables of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Scores,
    Facts,
    Products,
    Parts,
    Chart,
    LineRules,
}

/// One section. If `own` is empty, batches stand in for it.
pub fn beside_own(
    plan: &Plan,
    section: Section,
    levelled: &[u32],
    own: &[u32],
    lower_bound: Option<f64>,
) -> Result<StoredTable> {
    let batches = if own.is_empty() { batches(plan)? } else { Vec::new() };
    let (title, own) =
        if own.is_empty() { ("In batches", &batches[..]) } else { ("Your sequence", own) };
    let pair =
        Pair { title, own: Schedule::new(plan, own)?, levelled: Schedule::new(plan, levelled)? };
    match section {
        Section::Scores => pair.scores(),
        Section::Facts => facts(&pair.levelled, lower_bound),
        Section::Products => pair.products(),
        Section::Parts => pair.parts(),
        Section::LineRules => pair.line_rules(),
        Section::Chart => chart::points([(title, &pair.own), (LEVELLED, &pair.levelled)]),
    }
}

fn batches(plan: &Plan) -> Result<Vec<u32>> {
    let mut sequence = memory::reserved(plan.slot_count())?;
    for (index, product) in (0..).zip(&plan.products) {
        sequence.resize(sequence.len() + product.demand(), index);
    }
    Ok(sequence)
}

struct Pair<'a> {
    /// What the first is called.
    title: &'a str,
    own: Schedule<'a>,
    levelled: Schedule<'a>,
}

impl Pair<'_> {
    fn both<T>(&self, measure: impl Fn(&Plan, &[u32]) -> Result<T>) -> Result<[T; 2]> {
        let plan = self.own.plan();
        Ok([measure(plan, self.own.sequence)?, measure(plan, self.levelled.sequence)?])
    }

    fn write_titles(&self, table: &mut StoredTable, first: &str) -> Result<()> {
        table.set_row(0, &[first, self.title, LEVELLED, "Change"])
    }

    fn scores(&self) -> Result<StoredTable> {
        let scores = self.both(Plan::score)?;
        let of_scores = |figure: fn(&Score) -> f64| scores.each_ref().map(figure);
        let of_runs =
            |count: fn(&[u32]) -> usize| self.both(|_, sequence| Ok(count(sequence) as f64));
        let cost = text!("Cost ({})", short_objective(self.own.plan()))?;
        let rows = [
            (&*cost, of_scores(|score| score.cost)),
            ("Largest deviation, in slots", of_scores(|score| score.largest_deviation)),
            ("Longest run, in slots", of_runs(longest_run)?),
            ("Changeovers", of_runs(changeovers)?),
        ];
        let mut table = StoredTable::new(rows.len() + 2, 4)?;
        self.write_titles(&mut table, "Score")?;
        for (row, (label, figures)) in (1..).zip(rows) {
            table.set(row, 0, Value::Text(label))?;
            write_figures(&mut table, row, figures)?;
        }
        let [own, levelled] = self.both(keeps_the_rules)?;
        table.set_row(rows.len() + 1, &["Keeps the rules", own, levelled])?;
        Ok(table)
    }

    fn products(&self) -> Result<StoredTable> {
        let (scores, outline) = (self.both(Plan::score)?, &self.own.outline);
        let count = outline.plan.product_count();
        let mut table = StoredTable::with_names(count + 1, 4, outline.product_names())?;
        self.write_titles(&mut table, "Largest deviation by product")?;
        for product in 0..count {
            table.set_product(product + 1, 0, product);
            let figures = scores.each_ref().map(|score| score.products[product].largest_deviation);
            write_figures(&mut table, product + 1, figures)?;
        }
        Ok(table)
    }

    fn line_rules(&self) -> Result<StoredTable> {
        let ([own, levelled], outline) = (self.both(Plan::breaches)?, &self.own.outline);
        let mut table = StoredTable::new(own.len() + 1, 4)?;
        self.write_titles(&mut table, "Breach by line rule")?;
        for (at, rule) in outline.plan.line.rules.iter().enumerate() {
            table.set_row(at + 1, &[&text!("{} ({})", outline.rule_name(at), rule.kind)?])?;
            write_figures(&mut table, at + 1, [own[at], levelled[at]])?;
        }
        Ok(table)
    }

    fn parts(&self) -> Result<StoredTable> {
        let outline = &self.own.outline;
        let mut table = StoredTable::new(outline.plan.part_count() + 1, 4)?;
        self.write_titles(&mut table, "Largest deviation by part")?;
        if outline.plan.has_parts() {
            let [own, levelled] = self.both(Plan::score)?;
            for (part, (own, levelled)) in own.parts.iter().zip(&levelled.parts).enumerate() {
                table.set(part + 1, 0, Value::Text(outline.part_name(part)))?;
                write_figures(
                    &mut table,
                    part + 1,
                    [own.largest_deviation, levelled.largest_deviation],
                )?;
            }
        }
        Ok(table)
    }
}

/// The two figures, and the change as a share of the first if that is above 0.
fn write_figures(table: &mut StoredTable, row: usize, [own, levelled]: [f64; 2]) -> Result<()> {
    table.set(row, 1, Value::Figure(own))?;
    table.set(row, 2, Value::Figure(levelled))?;
    let change = levelled / own - 1.0;
    table.set(row, 3, if change.is_finite() { Value::Figure(change) } else { Value::Empty })
}

fn longest_run(sequence: &[u32]) -> usize {
    sequence.chunk_by(u32::eq).map(<[u32]>::len).max().unwrap_or(0)
}

fn changeovers(sequence: &[u32]) -> usize {
    sequence.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

fn keeps_the_rules(plan: &Plan, sequence: &[u32]) -> Result<&'static str> {
    Ok(if plan.broken_rule(sequence)?.is_none() { "Yes" } else { "No" })
}

fn facts(schedule: &Schedule, lower_bound: Option<f64>) -> Result<StoredTable> {
    let end = schedule.end().map(end_of_work).transpose()?;
    let facts = [
        Value::Figure(schedule.plan().units() as f64),
        Value::Count(schedule.sequence.len()),
        Value::Count(schedule.outline.built_slots()),
        end.as_deref().map_or(Value::Empty, Value::Text),
        lower_bound.map_or(Value::Empty, Value::Figure),
    ];
    StoredTable::of_column(facts.into_iter())
}

/// The minute by which the work is done.
fn end_of_work(end: f64) -> Result<String> {
    let time = Moment(end + 59.999).hours_and_minutes();
    match Moment(end).whole_minute().day() {
        1 => text!("{time}"),
        day => text!("{time}, day {day}"),
    }
}
