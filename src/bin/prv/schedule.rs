//! A scored schedule, and the columns that the command picks from its tables.

use crate::args::{Deviations, ShiftArgs};
use crate::listing::Listing;
use anyhow::{Result, ensure};
use prv::sheet::clock::Moment;
use prv::sheet::tables::{Schedule, Scores, SlotColumn, Value};
use prv::{Plan, Score};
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
    deviations: Option<Deviations>,
}

impl<'a> Scored<'a> {
    pub fn new(plan: &'a Plan, sequence: &'a [u32], args: &ShiftArgs) -> Result<Self> {
        Ok(Scored {
            schedule: Schedule::new(plan, sequence)?,
            score: plan.score(sequence)?,
            cycle: sequence.len(),
            prices: None,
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
        if let Some(times) = schedule.times() {
            if times.last().is_some_and(|last| Moment(last.start).day() > 1) {
                columns.push(SlotColumn::Day);
            }
            columns.extend([SlotColumn::Start, SlotColumn::End]);
        }
        if outline.built_slots() > schedule.shown().start || outline.has_fixed_slots() {
            columns.push(SlotColumn::Status);
        }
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

/// Sets the plan's clock, and refuses before any long work what could not be listed.
pub fn prepare(plan: &mut Plan, args: &ShiftArgs) -> Result<()> {
    let columns = plan.product_count() + plan.part_count();
    let fits = columns <= MAX_DEVIATION_COLUMNS
        && columns.saturating_mul(plan.slot_count()) <= MAX_DEVIATION_CELLS;
    ensure!(
        fits || args.deviations != Some(Deviations::All),
        "--deviations all is limited to {MAX_DEVIATION_COLUMNS} columns and {MAX_DEVIATION_CELLS} \
         values; use --deviations largest"
    );
    if let Some(takt) = args.takt {
        plan.set_clock(takt, args.start.unwrap_or(0.0), &args.breaks)?;
    }
    Ok(())
}
