//! One product as the solvers see it: every rule turned into a range of slots for each copy.
//!
//! Copy `j` of a product is its `j`th unit in the sequence, counting from 0.

use crate::orders::SlotRange;
use crate::penalty::{Penalty, Rate, Side};
use crate::plan::{Merging, ProductRules};
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct ProductSpec<'a> {
    pub rate: Rate,
    pub penalty: &'a Penalty,
    /// The copies still to make.
    pub copies: Range<usize>,
    /// The most ticks that the product may be ahead and behind.
    pub most_ahead: i64,
    pub most_behind: i64,
    /// The first slot that has not been built.
    start: i64,
    /// Its window, cut to the slots from `start` on.
    first_slot: i64,
    last_slot: i64,
    /// What dates leave each of its copies. Empty if they take nothing away.
    pub(super) dated_ranges: &'a [SlotRange],
    /// As the plan gives them, for working out the ranges of a cycle.
    pub(super) rules: ProductRules,
    pub(super) merging: Merging,
}

/// The largest number of ticks up to `most` that passes `fits`, which 0 does.
fn most_ticks(most: i64, fits: impl Fn(i64) -> bool) -> i64 {
    if fits(most) {
        return most;
    }
    let (mut low, mut high) = (0, most);
    while high - low > 1 {
        let middle = (low + high) / 2;
        *(if fits(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

impl<'a> ProductSpec<'a> {
    /// A product without dates, of which so many copies are `made` in the first `start` slots.
    pub(super) fn new(
        rate: Rate,
        penalty: &'a Penalty,
        rules: ProductRules,
        merging: Merging,
        (made, start): (usize, usize),
    ) -> Self {
        // Every field is named, so that a new rule cannot be left out.
        let ProductRules { first_slot, last_slot, limit } = rules;
        let most = most_ticks(rate.whole_demand(), |ticks| rate.units(ticks) <= limit);
        ProductSpec {
            rate,
            penalty,
            copies: made..rate.demand as usize,
            most_ahead: most,
            most_behind: most,
            start: start as i64,
            first_slot: first_slot.max(start) as i64,
            last_slot: last_slot.map_or(rate.slots, |last| last as i64).min(rate.slots - 1),
            dated_ranges: &[],
            rules,
            merging,
        }
    }

    /// The slots that the product's window, dates and deviation bounds leave a copy; possibly none.
    /// Both ends rise with `copy`, which is why copies can always be put back in order.
    #[inline]
    pub fn range(&self, copy: usize) -> Range<usize> {
        let (mut first, mut last) = self.dated_ends(copy);
        if self.is_bounded() {
            let Rate { demand, slots } = self.rate;
            let made = copy as i64 * slots;
            // Just after the copy's slot, `made + slots − (slot + 1) × demand ≤ most_ahead`.
            first = first.max((made + slots - self.most_ahead - 1).div_euclid(demand));
            // Just before it, `slot × demand − made ≤ most_behind`, unless that moment is history.
            last = last.min(((made + self.most_behind) / demand).max(self.start));
        }
        first as usize..(last + 1) as usize
    }

    /// The slots that the product's window and dates leave a copy, deviation bounds aside.
    #[inline]
    pub fn window(&self, copy: usize) -> Range<usize> {
        let (first, last) = self.dated_ends(copy);
        first as usize..(last + 1) as usize
    }

    #[inline]
    fn dated_ends(&self, copy: usize) -> (i64, i64) {
        self.dated_ranges.get(copy).map_or((self.first_slot, self.last_slot), |&(first, end)| {
            (self.first_slot.max(first.into()), self.last_slot.min(i64::from(end) - 1))
        })
    }

    pub fn has_dates(&self) -> bool {
        !self.dated_ranges.is_empty()
    }

    /// The penalty with so many copies `made` after `elapsed` slots.
    #[inline]
    pub fn penalty_after(&self, made: usize, elapsed: usize) -> f64 {
        self.penalty.at(self.rate.units(self.rate.ticks(made, elapsed)))
    }

    /// A key that sorts the copies of all products by their ideal times, `(copy + ½) / rate`.
    #[inline]
    pub fn ideal_order(&self, copy: usize) -> u64 {
        // The bits of a positive double sort as its value does.
        ((copy as f64 + 0.5) / self.rate.demand as f64).to_bits()
    }

    fn is_bounded(&self) -> bool {
        self.most_ahead.min(self.most_behind) < self.rate.whole_demand()
    }

    /// Whether its window or dates keep a copy from any slot that has not been built.
    pub fn has_window(&self) -> bool {
        self.first_slot > self.start || self.last_slot < self.rate.slots - 1 || self.has_dates()
    }

    /// Whether any copy is kept from any slot that has not been built.
    pub fn is_restricted(&self) -> bool {
        self.is_bounded() || self.has_window()
    }

    /// Whether the rules let it trade all its slots with an equal product.
    pub fn merges_with_equals(&self) -> bool {
        self.merging.with_equals
    }

    /// Whether the two can trade all their slots, keeping the rules and the sum of their penalties.
    pub fn merges_with(&self, other: &Self) -> bool {
        // Every field is named, so that a new one cannot be left out of the comparison.
        let Self {
            rate,
            penalty,
            copies,
            most_ahead,
            most_behind,
            start,
            first_slot,
            last_slot,
            dated_ranges,
            // They show in full in the fields above.
            rules: _,
            merging,
        } = other;
        (self.merging.with_equals && merging.with_equals)
            && (self.rate, &self.copies, self.start) == (*rate, copies, *start)
            && (self.most_ahead, self.most_behind) == (*most_ahead, *most_behind)
            && (self.first_slot, self.last_slot) == (*first_slot, *last_slot)
            && self.penalty == *penalty
            && self.dated_ranges == *dated_ranges
    }

    /// Whether any of its units may take any open slot, whatever the others do.
    pub fn merges_unit_by_unit(&self) -> bool {
        // A cap on the cost is no rule of the plan's, but it bounds deviations as one does.
        self.merging.unit_by_unit && !self.is_restricted()
    }

    /// Rules out the deviations that cost more than `bound`.
    pub(super) fn cap_cost(&mut self, bound: f64) {
        let rate = self.rate;
        let cap = |side: &Side, most| most_ticks(most, |ticks| side.at(rate.units(ticks)) <= bound);
        self.most_ahead = cap(&self.penalty.ahead, self.most_ahead);
        self.most_behind = cap(&self.penalty.behind, self.most_behind);
    }
}
