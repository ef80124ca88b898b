//! A scored schedule, and the columns that the command picks from its tables.

use crate::args::{Deviations, ShownArgs, Wanted};
use crate::listing::Listing;
use crate::month::Month;
use anyhow::{Result, ensure};
use prv::io::text::clock::Moment;
use prv::report::{self, Block, Outline, Schedule, Scores, SlotColumn, Value};
use prv::{Plan, Score, Solution};
use std::ops::Range;

/// They are all held in memory, and this many take 160 MB.
const MAX_DEVIATION_CELLS: usize = 20_000_000;
/// The widest sheet, less the other columns.
const MAX_DEVIATION_COLUMNS: usize = 16_000;

pub struct Scored<'a> {
    pub schedule: Schedule<'a>,
    pub score: Score,
    /// The length of the pattern that the sequence is known to repeat.
    pub cycle: usize,
    pub prices: Option<Vec<f64>>,
    /// The seconds in a period of the box and the pick list, if the planner chose them.
    pub pitch: Option<f64>,
    /// The tables of the period that will be written.
    pub months: Vec<Month>,
    /// The line rules and their priorities, if the plan has any.
    line: Option<[Block; 2]>,
    pub wanted: Option<Wanted>,
    deviations: Option<Deviations>,
}

impl<'a> Scored<'a> {
    /// `holds_all` says whether the output has room for more than one table.
    pub fn new(
        plan: &'a Plan,
        sequence: &'a [u32],
        solution: Option<&Solution>,
        args: &ShownArgs,
        holds_all: bool,
    ) -> Result<Self> {
        let schedule = Schedule::new(plan, sequence)?;
        let only = (!holds_all).then(|| args.table.unwrap_or(Wanted::Sequence));
        let line = schedule.outline.has_line_rules().then(|| {
            let priorities =
                report::priorities(&report::priority_scores(plan, sequence, solution)?)?;
            anyhow::Ok([report::line_rules(&schedule.outline, sequence)?, priorities])
        });
        Ok(Scored {
            months: Month::tables(&schedule, only)?,
            schedule,
            score: plan.score(sequence)?,
            cycle: solution.map_or(sequence.len(), |solution| solution.cycle().len()),
            prices: None,
            pitch: None,
            line: line.transpose()?,
            wanted: args.table,
            deviations: args.deviations,
        })
    }

    pub fn slots(&self) -> Result<Listing<'_>> {
        let mut listing = Listing::over("sequence", self.schedule.shown());
        for column in self.usual_columns() {
            listing.add_slots(&self.schedule, column)?;
        }
        if let Some(prices) = &self.prices {
            listing.add("price", |slot| Value::Exact(prices[slot]));
        }
        for column in self.deviation_columns() {
            listing.add_slots(&self.schedule, column)?;
        }
        Ok(listing)
    }

    fn usual_columns(&self) -> Vec<SlotColumn> {
        let (schedule, outline) = (&self.schedule, &self.schedule.outline);
        let mut columns = vec![SlotColumn::Slot, SlotColumn::Product];
        if outline.has_packs() {
            columns.extend([SlotColumn::Quantity, SlotColumn::Pack]);
        }
        columns.extend(outline.has_order_numbers().then_some(SlotColumn::Order));
        columns.extend(outline.has_due_dates().then_some(SlotColumn::Due));
        if outline.has_calendar() {
            columns.push(SlotColumn::Date);
            columns.extend((outline.shift_count() > 1).then_some(SlotColumn::Shift));
            if outline.has_times_of_day() {
                columns.extend([SlotColumn::Start, SlotColumn::End]);
            }
        } else if let Some(times) = schedule.times() {
            if times.last().is_some_and(|last| Moment(last.start).day() > 1) {
                columns.push(SlotColumn::Day);
            }
            columns.extend([SlotColumn::Start, SlotColumn::End]);
        }
        if outline.built_slots() > schedule.shown().start || outline.has_fixed_slots() {
            columns.push(SlotColumn::Status);
        }
        columns.extend(outline.has_line_rules().then_some(SlotColumn::Breaches));
        columns
    }

    fn deviation_columns(&self) -> Vec<SlotColumn> {
        let mut columns = Vec::from_iter(self.deviations.map(|_| SlotColumn::LargestDeviation));
        if self.deviations == Some(Deviations::All) {
            columns.extend((0..self.score.products.len()).map(SlotColumn::Deviation));
            columns.extend((0..self.score.parts.len()).map(SlotColumn::PartDeviation));
        }
        columns
    }

    /// The line rules and then their priorities, or nothing.
    pub fn line_tables(&self) -> impl Iterator<Item = Listing<'_>> {
        let tables = self.line.iter().flatten().zip(["line_rules", "priorities"]);
        tables.map(|(cells, name)| Listing::of_block(name, cells, cells.row_count(), |_| true))
    }

    pub fn products(&self) -> Listing<'_> {
        self.listing("products", self.scores().product_rows())
    }

    pub fn parts(&self) -> Listing<'_> {
        self.listing("parts", self.scores().part_rows())
    }

    pub fn products_and_parts(&self) -> Listing<'_> {
        self.listing("products", 0..self.scores().part_rows().end)
    }

    fn scores(&self) -> Scores<'_> {
        Scores { outline: &self.schedule.outline, score: &self.score }
    }

    fn listing(&self, name: &'static str, rows: Range<usize>) -> Listing<'_> {
        let (scores, mut listing) = (self.scores(), Listing::over(name, rows));
        for column in scores.columns(&listing.rows) {
            listing.add(column.title(), move |row| scores.at(row, column));
        }
        listing
    }
}

/// Refuses before any long work what could not be listed.
pub fn check_shown(plan: &Plan, args: &ShownArgs) -> Result<()> {
    let columns = plan.product_count() + plan.part_count();
    let fits = columns <= MAX_DEVIATION_COLUMNS
        && columns.saturating_mul(plan.slot_count()) <= MAX_DEVIATION_CELLS;
    ensure!(
        fits || args.deviations != Some(Deviations::All),
        "--deviations all is limited to {MAX_DEVIATION_COLUMNS} columns and {MAX_DEVIATION_CELLS} \
         values; use --deviations largest"
    );
    match args.table {
        None | Some(Wanted::Sequence) => {}
        Some(Wanted::Rules | Wanted::Priorities) => {
            ensure!(
                plan.line_rule_count() > 0,
                "that --table needs line rules, such as --rules FILE"
            )
        }
        Some(_) => ensure!(
            Outline::of(plan)?.has_calendar(),
            "that --table needs a calendar, such as --shift 06:00-14:00 or --days 20"
        ),
    }
    Ok(())
}
