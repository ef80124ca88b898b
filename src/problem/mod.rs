//! A plan as the solvers see it. It is all that they see: it has no names, and no way back.

mod dates;
mod from_plan;
mod line;
mod spec;
pub(crate) mod tiers;

use crate::base::memory::TryClone;
use crate::base::{Result, error, memory};
use crate::orders::OrderBook;
use crate::penalty::{Goal, Rate};
use crate::plan::usage::{Packs, Usage};
use crate::plan::{Merging, ProductRules};
pub(crate) use crate::plan::{Method, OPEN};
pub(crate) use dates::Dates;
pub(crate) use line::ActiveRule;
use line::LineView;
pub(crate) use spec::ProductSpec;

/// A deviation that costs more than this is ruled out, so that sums of costs stay finite: 10¹²
/// penalties of this size still fit a double. An optimum that costs less is unaffected; any other
/// is reported as an overflow.
pub(crate) const LARGEST_COST: f64 = 1e280;

/// The highest maximum that ties with `least` under [`Goal::MaxThenSum`]. Equal penalties such as
/// 3 × 1/9 and 1 × 3/9 can round differently, and that must not shut out a better sum.
pub(crate) fn tied_maximum(least: f64) -> f64 {
    // Enough for the rounding of the highest exponent, and far inside what a proof allows.
    least * (1.0 + 1e-12)
}

pub(crate) struct Problem<'a> {
    /// The slots to fill: the whole plan's, or one cycle's.
    pub slots: usize,
    /// How often the slots repeat to make the whole plan.
    pub repeats: usize,
    /// How often the shortest cycle would repeat; 1 if the rules allow none.
    pub most_repeats: usize,
    /// The first slot that has not been built.
    pub start: usize,
    /// The products in the slots before `start`.
    pub built: &'a [u32],
    /// One for each product.
    pub specs: Vec<ProductSpec<'a>>,
    pub goal: Goal,
    pub usage: Usage<'a>,
    /// It has no rules unless [`Problem::with_line_rules`] has added them.
    pub line: LineView<'a>,
    /// `None` where the copies' ranges say all that the dates do, or stand in for them.
    pub dates: Option<Dates<'a>>,
    pub method: Method,
    /// How much work a search may do, as a multiple of the usual.
    pub effort: f64,
    /// The product that each slot is fixed to, or [`OPEN`], as far as the last fixed slot.
    fixed_by_slot: &'a [u32],
    /// The fixed slots from `start` on, by product and then in order.
    fixed_by_product: Vec<u32>,
    /// Where each product's fixed slots begin, and the last one's end. Empty if there are none.
    fixed_starts: Vec<usize>,
}

impl<'a> Problem<'a> {
    /// The least sum for the same products with other demands, and with no rules or parts.
    pub fn with_demands(&self, demand: impl Fn(i64) -> i64) -> Result<Self> {
        let slots: i64 = self.specs.iter().map(|spec| demand(spec.rate.demand)).sum();
        let specs = memory::collected(self.specs.iter().map(|spec| {
            let rate = Rate { demand: demand(spec.rate.demand), slots };
            ProductSpec::new(rate, spec.penalty, ProductRules::NONE, Merging::FREELY, (0, 0))
        }))?;
        Ok(Problem {
            slots: slots as usize,
            repeats: 1,
            most_repeats: 1,
            start: 0,
            built: &[],
            specs,
            goal: Goal::Sum,
            usage: Usage::NONE,
            line: LineView::NONE,
            dates: None,
            method: self.method,
            effort: self.effort,
            fixed_by_slot: &[],
            fixed_by_product: Vec::new(),
            fixed_starts: Vec::new(),
        })
    }

    /// The same plan as a cycle that is repeated so often: 1 or [`Problem::most_repeats`]. Any cap on
    /// the cost is lifted.
    pub fn with_repeats(&self, repeats: usize) -> Result<Self> {
        debug_assert!(self.most_repeats > 1 && [1, self.most_repeats].contains(&repeats));
        let scaled = |count: i64| count * self.repeats as i64 / repeats as i64;
        let slots = scaled(self.slots as i64);
        let specs = self.specs.iter().map(|spec| {
            let rate = Rate { demand: scaled(spec.rate.demand), slots };
            ProductSpec::new(rate, spec.penalty, spec.rules, spec.merging, (0, 0))
        });
        let specs = memory::collected(specs)?;
        Ok(Problem { slots: slots as usize, repeats, specs, ..self.try_clone()? })
    }

    pub fn with_dates(self, dates: Option<Dates<'a>>) -> Self {
        Problem { dates, ..self }
    }

    /// For the solvers that are called only for a problem with dates.
    pub fn order_book(&self) -> Result<&'a OrderBook> {
        let dates = self.dates.ok_or_else(|| error!(Internal, "the problem has no dates"))?;
        Ok(dates.order_book)
    }

    /// The slots that have not been built.
    pub fn slots_left(&self) -> usize {
        self.slots - self.start
    }

    /// Rules out the deviations that cost more than `bound`, and says whether there were any.
    pub fn cap_cost(&mut self, bound: f64) -> bool {
        let mut changed = false;
        for spec in &mut self.specs {
            let before = (spec.most_ahead, spec.most_behind);
            spec.cap_cost(bound);
            changed |= before != (spec.most_ahead, spec.most_behind);
        }
        changed
    }

    /// Runs `work` under [`Problem::cap_cost`], and then lifts the cap again.
    pub fn while_capped<T>(
        &mut self,
        bound: f64,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let uncapped = memory::collected(self.specs.iter().cloned())?;
        self.cap_cost(bound);
        let result = work(self);
        self.specs = uncapped;
        result
    }

    /// The products that have a demand.
    pub fn in_play(&self) -> impl Iterator<Item = &ProductSpec<'a>> + Clone {
        self.specs.iter().filter(|spec| spec.rate.demand > 0)
    }

    /// A product's fixed slots that have not been built, in order.
    pub fn fixed_slots(&self, product: usize) -> &[u32] {
        match self.fixed_starts.get(product..product + 2) {
            Some(&[first, end]) => &self.fixed_by_product[first..end],
            _ => &[],
        }
    }

    /// Every fixed slot that has not been built, in no particular order.
    pub fn all_fixed_slots(&self) -> &[u32] {
        &self.fixed_by_product
    }

    /// The product that a slot must hold, because it was built there or is fixed there.
    #[inline]
    pub fn required_product(&self, slot: usize) -> Option<usize> {
        let product = self.built.get(slot).or(self.fixed_by_slot.get(slot))?;
        (*product != OPEN).then_some(*product as usize)
    }

    /// The products that its rules allow in a slot, once so many of each are `made`.
    pub fn choices(&self, made: &[u32], slot: usize) -> impl Iterator<Item = usize> {
        let required = self.required_product(slot);
        (0..self.specs.len()).filter(move |&product| {
            let (spec, copy) = (&self.specs[product], made[product] as usize);
            required.is_none_or(|required| required == product)
                && copy < spec.copies.end
                && spec.range(copy).contains(&slot)
        })
    }

    /// Whether windows, dates or deviation bounds keep any copy from any slot.
    pub fn is_restricted(&self) -> bool {
        self.specs.iter().any(ProductSpec::is_restricted)
    }

    /// A sequence with the built and the fixed slots filled in and the others [`OPEN`].
    pub fn skeleton(&self) -> Result<Vec<u32>> {
        let mut sequence = memory::filled(OPEN, self.slots)?;
        sequence[..self.fixed_by_slot.len()].copy_from_slice(self.fixed_by_slot);
        sequence[..self.start].copy_from_slice(self.built);
        Ok(sequence)
    }
}

impl TryClone for Problem<'_> {
    fn try_clone(&self) -> Result<Self> {
        let packs = memory::collected(self.usage.packs.iter().map(|packs| Packs { ..*packs }))?;
        Ok(Problem {
            specs: memory::collected(self.specs.iter().cloned())?,
            usage: Usage { packs, ..self.usage },
            line: self.line.try_clone()?,
            fixed_by_product: memory::copied(&self.fixed_by_product)?,
            fixed_starts: memory::copied(&self.fixed_starts)?,
            ..*self
        })
    }
}
