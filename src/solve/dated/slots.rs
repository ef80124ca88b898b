//! From dates on the clock to ranges of slots.

use super::holds::PackHolds;
use crate::base::{Result, memory};
use crate::orders::{CopyRanges, Need, OrderBook, Pegging};

/// What is left to make once the built slots have served their needs.
pub struct SlotTimeBounds<'b> {
    pub order_book: &'b OrderBook,
    /// The units that each need still lacks.
    left: Vec<u32>,
    /// For each slot still to build: the latest that it can start, and the soonest that it can end.
    latest_starts: Vec<f64>,
    soonest_ends: Vec<f64>,
    /// Whether all those slots take the same time, so that no sequence moves the clock.
    pub is_even: bool,
    /// Whether some product has a need that is released after one that is less urgent.
    pub is_nested: bool,
    /// Whether any need is still to be released.
    pub has_releases: bool,
    pub holds: PackHolds,
}

impl<'b> SlotTimeBounds<'b> {
    pub fn new(order_book: &'b OrderBook, built: &[u32]) -> Result<Self> {
        let Pegging { left, clock, .. } = Pegging::after(order_book, built)?;
        let mut made = memory::filled(0, order_book.products.len())?;
        built.iter().for_each(|&product| made[product as usize] += 1);
        // Each amount of work, with the number of slots that take it.
        let mut sizes = memory::reserved(2 * made.len())?;
        for (packing, made) in order_book.products.iter().zip(made) {
            if let Some(full) = packing.copies_for(packing.units).checked_sub(made + 1) {
                sizes.extend([(packing.pack_work, full), (packing.last_work, 1)]);
            }
        }
        sizes.retain(|size| size.1 > 0);
        sizes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let [shortest, longest] = [sizes.first(), sizes.last()].map(|at| at.map_or(0.0, |at| at.0));
        let count = sizes.iter().map(|size| size.1).sum();

        let (mut latest_starts, mut soonest_ends) =
            (memory::reserved(count)?, memory::reserved(count)?);
        let (mut slow, mut quick, mut unbroken) = (clock, clock, clock.without_waits());
        for work in sizes.iter().flat_map(|&(work, count)| std::iter::repeat_n(work, count)) {
            latest_starts.push(slow.step(longest).0);
            // After a wait, the shortest slots may all be still to come.
            soonest_ends.push(quick.step(shortest).1.max(unbroken.step(work).1));
        }

        let (now, mut is_nested, mut has_releases) =
            (clock.now() + order_book.allowance, false, false);
        for own in (0..order_book.products.len()).map(|product| order_book.needs_of(product)) {
            let releases =
                own.filter(|&at| left[at] > 0).map(|at| order_book.needs[at].release.max(now));
            is_nested |= !releases.clone().is_sorted();
            has_releases |= releases.clone().any(|release| release > now);
        }
        let (is_even, holds) = (shortest == longest, PackHolds::new(order_book, &left)?);
        Ok(SlotTimeBounds {
            order_book,
            left,
            latest_starts,
            soonest_ends,
            is_even,
            is_nested,
            has_releases,
            holds,
        })
    }

    /// Takes from each copy the slots in which any sequence would make it early.
    pub fn apply_releases(&self, ranges: &mut CopyRanges) -> Result<()> {
        let order_book = self.order_book;
        order_book.add_up(
            &self.left,
            |need| need.release,
            |at, before, _| {
                let (need, product) =
                    (&order_book.needs[at], order_book.needs[at].product as usize);
                let first = slots_starting_before(order_book, &self.latest_starts, need.release);
                let free = order_book.products[product].copies_within(before);
                ranges.hold_until(product, free, order_book.built + first);
            },
        )?;
        ranges.close();
        Ok(())
    }

    /// Takes from each copy the slots in which any sequence would make it or another late.
    pub fn apply_dues(&self, ranges: &mut CopyRanges) -> Result<()> {
        let order_book = self.order_book;
        order_book.add_up(
            &self.left,
            |need| need.due,
            |at, _, after| {
                let (need, product) =
                    (&order_book.needs[at], order_book.needs[at].product as usize);
                let end = slots_ending_by(order_book, &self.soonest_ends, need.due);
                let copies = order_book.products[product].copies_for(after);
                ranges.finish_before(product, copies, order_book.built + end);
            },
        )?;
        for product in 0..order_book.products.len() {
            for hold in self.holds.of(product) {
                let first = slots_starting_before(order_book, &self.latest_starts, hold.release);
                ranges.hold_until(product, hold.copies, order_book.built + first);
            }
        }
        ranges.close();
        Ok(())
    }

    /// Whether a need may be released in a slot. Here and below, slots count from the first still to build.
    pub fn may_start(&self, need: &Need, slot: usize) -> bool {
        slots_starting_before(self.order_book, &self.latest_starts, need.release) <= slot
    }

    /// Keeps from the slots before `first` all copies but those for the needs that are `exempt`.
    pub fn hold_all_but(
        &self,
        exempt: impl Fn(&Need) -> bool,
        first: usize,
        ranges: &mut CopyRanges,
    ) {
        let order_book = self.order_book;
        for (product, packing) in order_book.products.iter().enumerate() {
            let held = order_book.needs_of(product).filter(|&at| !exempt(&order_book.needs[at]));
            let free = packing.units - held.map(|at| self.left[at]).sum::<u32>();
            ranges.hold_until(product, packing.copies_for(free), order_book.built + first);
        }
    }
}

fn slots_starting_before(order_book: &OrderBook, starts: &[f64], release: f64) -> usize {
    starts.partition_point(|&start| release > start + order_book.allowance)
}

fn slots_ending_by(order_book: &OrderBook, ends: &[f64], due: f64) -> usize {
    ends.partition_point(|&end| end <= due + order_book.allowance)
}

/// Keeps each copy to the dates of the needs that it serves in `sequence`, by that sequence's clock.
/// If `sequence` keeps the dates, it is within the ranges.
pub fn apply_as_in(
    order_book: &OrderBook,
    sequence: &[u32],
    ranges: &mut CopyRanges,
) -> Result<()> {
    let count = sequence.len();
    let (mut starts, mut ends, mut copies) =
        (memory::reserved(count)?, memory::reserved(count)?, memory::reserved(count)?);
    let (mut clock, mut made) = (order_book.clock(), memory::filled(0, order_book.products.len())?);
    for product in sequence.iter().map(|&product| product as usize) {
        let (start, end) = clock.step(order_book.products[product].work_of(made[product]));
        starts.push(start);
        ends.push(end);
        copies.push(made[product]);
        made[product] += 1;
    }
    for delivery in
        order_book.deliveries(sequence)?.iter().filter(|one| one.slot as usize >= order_book.built)
    {
        let (need, copy) =
            (&order_book.needs[delivery.need as usize], copies[delivery.slot as usize]);
        let product = need.product as usize;
        ranges.hold_until(product, copy, slots_starting_before(order_book, &starts, need.release));
        ranges.finish_before(product, copy + 1, slots_ending_by(order_book, &ends, delivery.due));
    }
    ranges.close();
    Ok(())
}
