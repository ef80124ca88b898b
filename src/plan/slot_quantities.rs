//! Due quantities and releases: so many units of a product by a slot, or not before one.

use super::Plan;
use crate::base::memory::{self, try_clone};
use crate::base::wording::counted;
use crate::base::{Result, ensure};
use crate::orders::CopyRanges;

/// The most orders that a plan may have. Due quantities and releases have the same limit each.
pub const MAX_ORDERS: usize = 1_000_000;

/// Some units of a product, and the slot by which they are due or in which they are released.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SlotQuantity {
    pub product: usize,
    pub slot: usize,
    pub units: u32,
}

try_clone!(SlotQuantity);

/// A number of copies of a product, with a slot.
type Step = (usize, usize, usize);

impl Plan {
    /// Makes `quantity` more units of a product due in the slots up to and including `last_slot`.
    /// With packs, that is rounded up to whole packs.
    pub fn add_due(&mut self, product: usize, quantity: u32, last_slot: usize) -> Result<()> {
        let entry = self.slot_quantity(product, quantity, last_slot, self.rules.dues.len())?;
        entry.map_or(Ok(()), |entry| memory::push(&mut self.rules.dues, entry))
    }

    /// Keeps `quantity` more of a product's units from the slots before `first_slot`.
    /// With packs, a pack waits if any unit in it does.
    pub fn add_release(&mut self, product: usize, quantity: u32, first_slot: usize) -> Result<()> {
        let entry = self.slot_quantity(product, quantity, first_slot, self.rules.releases.len())?;
        entry.map_or(Ok(()), |entry| memory::push(&mut self.rules.releases, entry))
    }

    fn slot_quantity(
        &self,
        product: usize,
        units: u32,
        slot: usize,
        others: usize,
    ) -> Result<Option<SlotQuantity>> {
        self.product(product)?;
        self.check_slot(slot).map_err(|error| self.about(product, error))?;
        ensure!(
            others < MAX_ORDERS,
            TooLarge,
            "a plan may have {MAX_ORDERS} due quantities, and as many releases"
        );
        Ok((units > 0).then_some(SlotQuantity { product, slot, units }))
    }

    /// For each due quantity: the product, its copies that must be made by then, and the last slot.
    pub(super) fn due_steps(&self) -> Result<Vec<Step>> {
        let mut quantities = memory::copied(&self.rules.dues)?;
        quantities.sort_unstable();
        self.add_up(&quantities, "due", |product, units| {
            self.products[product].packing().copies_for(units)
        })
    }

    /// For each release: the product, its copies that may be made before it, and the first slot.
    fn release_steps(&self) -> Result<Vec<Step>> {
        let mut quantities = memory::copied(&self.rules.releases)?;
        quantities.sort_unstable_by(|a, b| b.cmp(a));
        self.add_up(&quantities, "released", |product, units| {
            let product = &self.products[product];
            product.packing().copies_within(product.units - units)
        })
    }

    /// `copies` is given each product's running total of units.
    fn add_up(
        &self,
        quantities: &[SlotQuantity],
        how: &str,
        copies: impl Fn(usize, u32) -> usize,
    ) -> Result<Vec<Step>> {
        let mut steps = memory::reserved(quantities.len())?;
        for own in quantities.chunk_by(|a, b| a.product == b.product) {
            let product = own[0].product;
            let total: u64 = own.iter().map(|entry| u64::from(entry.units)).sum();
            let (label, demand) = (self.label(product), self.products[product].units);
            ensure!(
                total <= demand.into(),
                Infeasible,
                "{label} has {} {how}, but its demand is only {demand}",
                counted(total as usize, "unit")
            );
            let mut units = 0;
            steps.extend(own.iter().map(|entry| {
                units += entry.units;
                (product, copies(product, units), entry.slot)
            }));
        }
        Ok(steps)
    }

    /// Beside orders with dates, which give way instead, due quantities always bind.
    pub(crate) fn dues_may_be_late(&self) -> bool {
        self.allows_late && !self.rules.dues.is_empty() && !self.has_dated_orders()
    }

    fn binding_dues(&self) -> Result<Vec<Step>> {
        self.due_steps().map(|steps| if self.dues_may_be_late() { Vec::new() } else { steps })
    }

    /// As [`Plan::slot_quantity_ranges`], with a range for every copy, so that they can be narrowed further.
    pub(crate) fn open_ranges(&self) -> Result<CopyRanges> {
        let mut ranges = CopyRanges::open(self.products.iter().map(|product| product.demand()))?;
        for (product, copies, last) in self.binding_dues()? {
            ranges.finish_before(product, copies, last + 1);
        }
        for (product, copies, first) in self.release_steps()? {
            ranges.hold_until(product, copies, first);
        }
        ranges.close();
        Ok(ranges)
    }

    pub(crate) fn has_slot_quantities(&self) -> bool {
        !self.rules.dues.is_empty() || !self.rules.releases.is_empty()
    }

    /// What the due quantities and releases leave each copy.
    pub(crate) fn slot_quantity_ranges(&self) -> Result<CopyRanges> {
        if self.has_slot_quantities() { self.open_ranges() } else { Ok(CopyRanges::EMPTY) }
    }

    /// Checks a sequence that holds the demands. A copy that has been built breaks nothing.
    pub(super) fn check_slot_quantities(&self, sequence: &[u32]) -> Result<()> {
        if !self.has_slot_quantities() {
            return Ok(());
        }
        let mut places = memory::collected(0..sequence.len() as u32)?;
        places.sort_unstable_by_key(|&slot| (sequence[slot as usize], slot));
        let slot_of = |product: usize, copy: usize| {
            let first =
                places.partition_point(|&slot| (sequence[slot as usize] as usize) < product);
            Some(places[first + copy] as usize).filter(|&slot| slot >= self.rules.built.len())
        };
        for (product, copies, last) in self.binding_dues()? {
            ensure!(
                slot_of(product, copies - 1).is_none_or(|slot| slot <= last),
                Infeasible,
                "{} is late: {copies} of its slots are due by slot {}",
                self.label(product),
                self.number(last)
            );
        }
        let built = self.tally(&self.rules.built, "what was built")?;
        for (product, copies, first) in self.release_steps()? {
            let held = copies.max(built[product]);
            let slot = (held < self.products[product].demand()).then(|| slot_of(product, held));
            ensure!(
                slot.flatten().is_none_or(|slot| slot >= first),
                Infeasible,
                "{} is early: its releases allow it only {copies} of the slots before slot {}",
                self.label(product),
                self.number(first)
            );
        }
        Ok(())
    }
}
