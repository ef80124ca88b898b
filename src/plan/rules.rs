//! Fixed slots, what has been built, windows and deviation limits.
//!
//! What has been built is history: windows and limits bind only the slots after it.

use super::Plan;
use super::demand::DemandInputs;
use super::slot_quantities::SlotQuantity;
use crate::base::limits::check_slot_count;
use crate::base::memory::{self, try_clone};
use crate::base::{Error, Result, ensure, error};

/// A slot that holds no product yet.
pub(crate) const OPEN: u32 = u32::MAX;

/// The rules that are about slots rather than about one product.
#[derive(Debug)]
pub(crate) struct PlanRules {
    /// The product that each slot is held for, or [`OPEN`]; as long as the last fixed slot needs.
    pub fixed: Vec<u32>,
    /// The products made so far, in order.
    pub built: Vec<u32>,
    pub dues: Vec<SlotQuantity>,
    pub releases: Vec<SlotQuantity>,
}

try_clone!(PlanRules { ; fixed, built, dues, releases });

impl PlanRules {
    pub const NONE: PlanRules =
        PlanRules { fixed: Vec::new(), built: Vec::new(), dues: Vec::new(), releases: Vec::new() };
}

/// One product's window and deviation limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProductRules {
    pub first_slot: usize,
    pub last_slot: Option<usize>,
    pub limit: f64,
}

impl ProductRules {
    pub const NONE: ProductRules =
        ProductRules { first_slot: 0, last_slot: None, limit: f64::INFINITY };

    pub fn has_window(&self, slots: usize) -> bool {
        self.first_slot > 0 || self.last_slot.is_some_and(|last| last + 1 < slots)
    }
}

impl Plan {
    /// Holds a slot for a product. A slot that is held for another product is refused.
    pub fn fix_slot(&mut self, slot: usize, product: usize) -> Result<()> {
        self.product(product)?;
        self.check_slot(slot)?;
        if let Some(holder) = self.fixed_product(slot) {
            ensure!(
                holder == product,
                Infeasible,
                "slot {} is fixed to {} already, so it cannot take {}",
                self.number(slot),
                self.label(holder),
                self.label(product)
            );
        }
        if slot >= self.rules.fixed.len() {
            self.rules.fixed.try_reserve(slot + 1 - self.rules.fixed.len())?;
            self.rules.fixed.resize(slot + 1, OPEN);
        }
        self.rules.fixed[slot] = product as u32;
        Ok(())
    }

    /// Records the products built so far, in order, so that only the rest is levelled.
    /// It replaces any earlier record.
    pub fn freeze(&mut self, built: &[u32]) -> Result<()> {
        self.freeze_units(built, &[])
    }

    /// As [`Plan::freeze`], with the `units` that each product's built slots hold, or 0 if they are full.
    pub(crate) fn freeze_units(&mut self, built: &[u32], units: &[u32]) -> Result<()> {
        check_slot_count(built.len() as u64)?;
        let made = self.tally(built, "what was built")?;
        let with_built = |product: usize, inputs| DemandInputs {
            built: made[product],
            built_units: units.get(product).map_or(0, |&units| units),
            ..inputs
        };
        self.check_resize(with_built)?;
        self.rules.built = memory::copied(built)?;
        self.resize_all(with_built);
        self.built_is_counted = false;
        Ok(())
    }

    /// As [`Plan::freeze_units`], where only the number built of each product is known, and not their order.
    pub(crate) fn freeze_counted(&mut self, in_any_order: &[u32], units: &[u32]) -> Result<()> {
        self.freeze_units(in_any_order, units).map(|()| self.built_is_counted = true)
    }

    /// Keeps a product's units from `first_slot` to `last_slot` inclusive, or to the end.
    pub fn set_window(
        &mut self,
        product: usize,
        first_slot: usize,
        last_slot: Option<usize>,
    ) -> Result<()> {
        self.product(product)?;
        let check = |slot| self.check_slot(slot).map_err(|error| self.about(product, error));
        if first_slot > 0 {
            check(first_slot)?;
        }
        if let Some(last_slot) = last_slot {
            check(last_slot)?;
            ensure!(
                first_slot <= last_slot,
                InvalidArgument,
                "{}: the window ends at slot {}, before it starts at slot {}",
                self.label(product),
                self.number(last_slot),
                self.number(first_slot)
            );
        }
        let rules = &mut self.products[product].rules;
        (rules.first_slot, rules.last_slot) = (first_slot, last_slot);
        Ok(())
    }

    /// Keeps a product within `limit` units of its even rate after every slot. Infinity lifts it.
    pub fn set_deviation_limit(&mut self, product: usize, limit: f64) -> Result<()> {
        self.product(product)?;
        ensure!(
            limit >= 0.0,
            InvalidArgument,
            "{}: the deviation limit is {limit:?}; it must be 0 or more",
            self.label(product)
        );
        self.products[product].rules.limit = limit;
        Ok(())
    }

    /// Drops the fixed slots, what was built, the windows, the limits, the due quantities and the
    /// releases, and all that [`Plan::clear_line_rules`] does.
    pub fn clear_rules(&mut self) {
        self.clear_line_rules();
        self.rules = PlanRules::NONE;
        self.resize_all(|_, inputs| DemandInputs { built: 0, built_units: 0, ..inputs });
        self.built_is_counted = false;
        self.products.iter_mut().for_each(|product| product.rules = ProductRules::NONE);
    }

    /// Checks a sequence against the rules, straight from their definitions.
    /// A broken rule gives [`Error::Infeasible`], naming it.
    pub fn check_rules(&self, sequence: &[u32]) -> Result<()> {
        self.check_sequence(sequence)?;
        self.check_history()?;
        // Every field is named, here and below, so that a new rule cannot go unchecked.
        // `required_product` reads the fixed slots, `check_limit` the limits and `check_slot_quantities` the quantities.
        let PlanRules { fixed: _, built, dues: _, releases: _ } = &self.rules;
        let start = built.len();
        let mut made = memory::filled(0, self.product_count())?;
        for (slot, &product) in sequence.iter().enumerate() {
            let (product, number) = (product as usize, self.number(slot));
            let label = self.label(product);
            if let Some(holder) = self.required_product(slot) {
                let holder_label = self.label(holder);
                ensure!(
                    holder == product,
                    Infeasible,
                    "slot {number} must hold {holder_label}, not {label}"
                );
            }
            if slot >= start {
                let ProductRules { first_slot, last_slot, limit: _ } = self.products[product].rules;
                let allowed = (first_slot..=last_slot.unwrap_or(slot)).contains(&slot);
                ensure!(allowed, Infeasible, "{label} is in slot {number}, outside its window");
                // A deviation peaks just before and just after a unit is made.
                self.check_limit(product, made[product], slot)?;
                self.check_limit(product, made[product] + 1, slot + 1)?;
            }
            made[product] += 1;
            if slot == start && start > 0 {
                (0..made.len())
                    .try_for_each(|other| self.check_limit(other, made[other], slot + 1))?;
            }
        }
        self.check_slot_quantities(sequence)?;
        self.check_hard_rules(sequence)?;
        self.check_dates(sequence)
    }

    /// [`Plan::check_rules`], which gives the first rule that is broken as a value and not an error.
    pub fn broken_rule(&self, sequence: &[u32]) -> Result<Option<String>> {
        match self.check_rules(sequence) {
            Err(Error::Infeasible(rule)) => Ok(Some(rule)),
            checked => checked.map(|()| None),
        }
    }

    fn check_limit(&self, product: usize, made: usize, elapsed: usize) -> Result<()> {
        let (rate, limit) = (self.rate(product), self.products[product].rules.limit);
        let deviation = rate.units(rate.ticks(made, elapsed));
        ensure!(
            elapsed <= self.rules.built.len() || deviation.abs() <= limit,
            Infeasible,
            "{} deviates by {deviation:.4} after slot {}, past its limit of {limit:?}",
            self.label(product),
            self.number(elapsed - 1)
        );
        Ok(())
    }

    /// Checks what was built and the fixed slots against each other and against the demands,
    /// which may have changed since. Returns the units built of each product.
    pub(crate) fn check_history(&self) -> Result<Vec<usize>> {
        let made = self.tally(&self.rules.built, "what was built")?;
        for (product, &made) in made.iter().enumerate() {
            let demand = self.products[product].demand();
            ensure!(
                made <= demand,
                Infeasible,
                "{} has been built in {made} slots, but its demand takes only {demand}",
                self.label(product)
            );
        }
        for (slot, product) in self.fixed_slots() {
            let (number, label) = (self.number(slot), self.label(product));
            ensure!(
                slot < self.slots,
                Infeasible,
                "slot {number} is fixed to {label}, but the plan now has only {} slots",
                self.slots
            );
            let built = self.rules.built.get(slot).map_or(product, |&built| built as usize);
            ensure!(
                built == product,
                Infeasible,
                "slot {number} is fixed to {label}, but {} was built there",
                self.label(built)
            );
        }
        Ok(made)
    }

    pub(super) fn check_slot(&self, slot: usize) -> Result<()> {
        if slot < self.slots { Ok(()) } else { Err(self.no_such_slot(slot as i64)) }
    }

    pub(crate) fn no_such_slot(&self, slot: i64) -> Error {
        let first = self.number(0) as i64;
        error!(
            InvalidArgument,
            "there is no slot {}; the plan has {} slots, counting from {first}",
            slot.saturating_add(first),
            self.slots
        )
    }

    /// Whether it has a fixed slot, a window, a limit, a due quantity or a release, even an idle one.
    pub(crate) fn has_slot_rules(&self) -> bool {
        self.fixed_slots().next().is_some()
            || self.has_slot_quantities()
            || self.products.iter().any(|product| product.rules != ProductRules::NONE)
    }

    /// Each fixed slot with its product, in order.
    pub(crate) fn fixed_slots(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rules.fixed.len()).filter_map(|slot| Some((slot, self.fixed_product(slot)?)))
    }

    /// The product that a slot must hold, because it was built there or is fixed there.
    pub(crate) fn required_product(&self, slot: usize) -> Option<usize> {
        self.rules.built.get(slot).map(|&product| product as usize).or(self.fixed_product(slot))
    }

    pub(crate) fn fixed_product(&self, slot: usize) -> Option<usize> {
        self.rules
            .fixed
            .get(slot)
            .filter(|&&product| product != OPEN)
            .map(|&product| product as usize)
    }
}
