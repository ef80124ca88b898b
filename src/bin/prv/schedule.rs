//! A sequence with its quantities, times and score, laid out as listings.

use crate::args::{Deviations, ShiftArgs};
use crate::clock::{self, Clock};
use crate::input::NamedPlan;
use crate::listing::{Listing, Value};
use anyhow::{Result, ensure};
use prv::{Score, Shift, SlotTime};
use std::ops::Range;

/// They are all held in memory, and this many take 160 MB.
const MAX_DEVIATION_CELLS: usize = 20_000_000;
/// The widest sheet, less the other columns.
const MAX_DEVIATION_COLUMNS: usize = 16_000;

pub struct Schedule<'a> {
    pub named: &'a NamedPlan,
    pub sequence: Vec<u32>,
    pub quantities: Vec<u32>,
    pub times: Option<Vec<SlotTime>>,
    pub score: Score,
    /// The length of the pattern that the sequence is known to repeat.
    pub cycle: usize,
    pub prices: Option<Vec<f64>>,
    deviations: Option<Deviations>,
}

impl<'a> Schedule<'a> {
    pub fn new(named: &'a NamedPlan, sequence: Vec<u32>, args: &ShiftArgs) -> Result<Self> {
        let quantities = named.plan.quantities(&sequence)?;
        let daily = |takt| Shift { start: args.start.unwrap_or(0.0), takt, breaks: &args.breaks };
        Ok(Schedule {
            named,
            times: args.takt.map(|takt| clock::slot_times(daily(takt), &quantities)).transpose()?,
            quantities,
            score: named.plan.score(&sequence)?,
            cycle: sequence.len(),
            sequence,
            prices: None,
            deviations: args.deviations,
        })
    }

    /// The slots to show: built ones only if their order is known.
    pub fn shown(&self) -> Range<usize> {
        let first = if self.named.built_is_counted { self.named.built_slots } else { 0 };
        first..self.sequence.len()
    }

    pub fn product(&self, slot: usize) -> usize {
        self.sequence[slot] as usize
    }

    pub fn is_part_filled(&self, slot: usize) -> bool {
        self.quantities[slot] < self.named.products[self.product(slot)].pack_size
    }

    pub fn slots(&self) -> Result<Listing<'_>> {
        let named = self.named;
        let mut listing = Listing::over("sequence", self.shown());
        listing.add("slot", |slot| Value::Count(slot + 1));
        listing.add("product", |slot| Value::Text(&named.products[self.product(slot)].name));
        if named.has_packs() {
            listing.add("quantity", |slot| Value::Count(self.quantities[slot] as usize));
            listing.add("pack", |slot| {
                Value::Text(if self.is_part_filled(slot) { "part-filled" } else { "full" })
            });
        }
        if let Some(times) = &self.times {
            if times.last().is_some_and(|last| Clock(last.start).day() > 1) {
                listing.add("day", |slot| Value::Count(Clock(times[slot].start).day()));
            }
            listing.add("start", |slot| Value::Time(Clock(times[slot].start)));
            listing.add("end", |slot| Value::Time(Clock(times[slot].end)));
        }
        if named.built_slots > self.shown().start || !named.fixed_slots.is_empty() {
            listing.add("status", |slot| match named.fixed_slots.binary_search(&slot) {
                _ if slot < named.built_slots => Value::Text("built"),
                Ok(_) => Value::Text("fixed"),
                Err(_) => Value::Empty,
            });
        }
        if let Some(prices) = &self.prices {
            listing.add("price", |slot| Value::Exact(prices[slot]));
        }
        if self.deviations.is_some() {
            listing
                .add_figures("largest_deviation", named.plan.largest_deviations(&self.sequence)?);
        }
        if self.deviations == Some(Deviations::All) {
            self.add_each_deviation(&mut listing)?;
        }
        Ok(listing)
    }

    fn add_each_deviation(&self, listing: &mut Listing) -> Result<()> {
        let NamedPlan { plan, products, parts, .. } = self.named;
        for (index, product) in products.iter().enumerate() {
            let title = format!("deviation of {}", product.name);
            listing.add_figures(title, plan.deviations(&self.sequence, index)?);
        }
        for (index, part) in parts.iter().enumerate() {
            let title = format!("part deviation of {part}");
            listing.add_figures(title, plan.part_deviations(&self.sequence, index)?);
        }
        Ok(())
    }

    /// A product's share of a sum, or under min-max its own maximum.
    fn cost_of(&self, product: usize) -> f64 {
        let score = &self.score.products[product];
        if self.named.is_min_max { score.max } else { score.sum }
    }

    pub fn products(&self) -> Listing<'_> {
        let (products, scores) = (&self.named.products, &self.score.products);
        let mut listing = Listing::new("products", products.len());
        listing.add("product", |row| Value::Text(&products[row].name));
        listing.add("demand", |row| Value::Count(products[row].demand as usize));
        if self.named.has_packs() {
            listing.add("pack_size", |row| Value::Count(products[row].pack_size as usize));
            listing.add("packs", |row| Value::Count(products[row].slots()));
        }
        listing.add("cost", |row| Value::Figure(self.cost_of(row)));
        listing.add("largest_deviation", |row| Value::Figure(scores[row].largest_deviation));
        listing
    }

    pub fn parts(&self) -> Listing<'_> {
        let (parts, scores) = (&self.named.parts, &self.score.parts);
        let mut listing = Listing::new("parts", parts.len());
        listing.add("part", |row| Value::Text(&parts[row]));
        listing.add("cost", |row| Value::Figure(scores[row].sum));
        listing.add("largest_deviation", |row| Value::Figure(scores[row].largest_deviation));
        listing
    }

    pub fn products_and_parts(&self) -> Listing<'_> {
        if self.named.parts.is_empty() {
            self.products()
        } else {
            self.products().above(self.parts())
        }
    }
}

/// Refuses, before any long work, a list of deviations that would be too large.
pub fn check_size(named: &NamedPlan, args: &ShiftArgs) -> Result<()> {
    let columns = named.products.len() + named.parts.len();
    let fits = columns <= MAX_DEVIATION_COLUMNS
        && columns.saturating_mul(named.plan.slot_count()) <= MAX_DEVIATION_CELLS;
    ensure!(
        fits || args.deviations != Some(Deviations::All),
        "--deviations all is limited to {MAX_DEVIATION_COLUMNS} columns and {MAX_DEVIATION_CELLS} \
         values; use --deviations largest"
    );
    Ok(())
}
