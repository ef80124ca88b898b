//! The dates that only the clock can judge.

use super::tiers::{HARD, LATE};
use crate::base::{Result, memory};
use crate::orders::OrderBook;

/// Dates that ranges of slots cannot stand for, so that only the clock can tell if they are kept.
#[derive(Clone, Copy)]
pub(crate) struct Dates<'a> {
    pub order_book: &'a OrderBook,
    /// The work by which the last slot must end; infinite if there is none.
    pub deadline: f64,
    pub may_be_late: bool,
}

impl<'a> Dates<'a> {
    /// Every date in the order book must be kept, and there is no other.
    pub fn binding(order_book: &'a OrderBook) -> Self {
        Dates { order_book, deadline: f64::INFINITY, may_be_late: false }
    }

    pub fn due_tier(&self) -> usize {
        if self.may_be_late { LATE } else { HARD }
    }

    pub fn bear_on(&self, tier: usize) -> bool {
        let has_releases = || self.order_book.needs.iter().any(|need| need.release > 0.0);
        tier == self.due_tier() || tier == HARD && has_releases()
    }

    /// The work of an average slot. Time past a date is counted in these, to weigh about as a breach does.
    pub fn slot_work(&self) -> f64 {
        let (slots, work) =
            self.order_book.products.iter().fold((0, 0.0), |(slots, work), packing| {
                let copies = packing.copies_for(packing.units);
                (slots + copies, work + packing.work_in(0..copies))
            });
        (work / slots.max(1) as f64).max(self.order_book.allowance)
    }

    /// How late a slot is, if `limit` is its due date and the allowance for rounding.
    pub fn lateness(&self, end: f64, limit: f64) -> f64 {
        if end > limit { end - limit + self.order_book.allowance } else { 0.0 }
    }

    /// By how many average slots those that are still to build are early in all, and late.
    pub fn misses(&self, sequence: &[u32]) -> Result<(f64, f64)> {
        let slots = self.order_book.works(sequence)?.zip(self.limits(sequence)?);
        let (slot_work, mut early, mut late) = (self.slot_work(), 0.0, 0.0);
        for ((start, end), (release, due)) in slots.skip(self.order_book.built) {
            early += (release - start).max(0.0) / slot_work;
            late += self.lateness(end, due) / slot_work;
        }
        Ok((early, late))
    }

    /// For each slot, the work before which it may not start and that by which it must end.
    pub fn limits(&self, sequence: &[u32]) -> Result<Vec<(f64, f64)>> {
        let mut limits = memory::filled((0.0, self.deadline), sequence.len())?;
        for delivery in self.order_book.deliveries(sequence)? {
            let (need, limit) = (
                &self.order_book.needs[delivery.need as usize],
                &mut limits[delivery.slot as usize],
            );
            *limit = (need.release.max(limit.0), delivery.due.min(limit.1));
        }
        let allowance = self.order_book.allowance;
        limits.iter_mut().for_each(|limit| *limit = (limit.0 - allowance, limit.1 + allowance));
        Ok(limits)
    }
}
