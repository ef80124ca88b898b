//! A product's demand, which follows from what was asked for, its orders and its stock.

use super::Plan;
use crate::base::Result;
use crate::base::limits::check_slot_count;
use crate::orders::Packing;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DemandInputs {
    /// In units, as are the next two.
    pub asked: u32,
    pub ordered: u32,
    pub stock: u32,
    /// The slots that have been built.
    pub built: usize,
    /// The units in those, where they were counted, and else 0.
    pub built_units: u32,
}

impl DemandInputs {
    /// Orders cannot know what the line has overbuilt, so their demand makes room for it.
    fn units(self, pack_size: u32) -> u32 {
        let units = self.asked.max(self.ordered.saturating_sub(self.stock));
        let built = match self.built_units {
            0 if self.built > units.div_ceil(pack_size) as usize => {
                self.built as u64 * u64::from(pack_size)
            }
            counted => counted.into(),
        };
        if self.ordered == 0 { units } else { units.max(built.min(i32::MAX as u64) as u32) }
    }

    pub(super) fn packing(self, pack_size: u32) -> Packing {
        let built = if self.built_units > 0 { self.built as u32 } else { 0 };
        Packing::new(self.units(pack_size), pack_size, (built, self.built_units))
    }

    fn slots(self, pack_size: u32) -> u64 {
        let packing = self.packing(pack_size);
        packing.copies_for(packing.units) as u64
    }
}

impl Plan {
    /// Changes a product's demand for the whole period, units already built included.
    pub fn set_demand(&mut self, product: usize, units: u32) -> Result<()> {
        let own = self.product(product)?;
        self.resize(product, DemandInputs { asked: units, ..own.inputs }, own.pack_size)
    }

    pub(super) fn resize(
        &mut self,
        product: usize,
        inputs: DemandInputs,
        pack_size: u32,
    ) -> Result<()> {
        let others = self.slots - self.products[product].demand();
        self.slots = check_slot_count(others as u64 + inputs.slots(pack_size))?;
        let entry = &mut self.products[product];
        (entry.inputs, entry.pack_size, entry.units) = (inputs, pack_size, inputs.units(pack_size));
        Ok(())
    }

    /// Checks that the plan stays within its limit if each product's inputs become what `change` says.
    pub(super) fn check_resize(
        &self,
        change: impl Fn(usize, DemandInputs) -> DemandInputs,
    ) -> Result<()> {
        let products = self.products.iter().enumerate();
        let slots = products.map(|(at, own)| change(at, own.inputs).slots(own.pack_size));
        check_slot_count(slots.sum()).map(drop)
    }

    /// Makes a change that lowers the demands, or that [`Plan::check_resize`] has passed.
    pub(super) fn resize_all(&mut self, change: impl Fn(usize, DemandInputs) -> DemandInputs) {
        for (at, product) in self.products.iter_mut().enumerate() {
            product.inputs = change(at, product.inputs);
            product.units = product.inputs.units(product.pack_size);
        }
        self.slots = self.products.iter().map(|product| product.demand()).sum();
    }
}
