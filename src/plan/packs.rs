//! Levelling whole packs in place of single units.

use super::Plan;
use super::demand::DemandInputs;
use crate::base::{Result, ensure, memory};

impl Plan {
    /// Makes each slot of a product one pack of `pack_size` units; its last pack may be part-filled.
    ///
    /// Demands stay in units. Slots, deviations, limits and costs then count packs.
    pub fn set_pack_size(&mut self, product: usize, pack_size: u32) -> Result<()> {
        let own = self.product(product)?;
        // A count of what was built holds for its own packs only.
        let built_units = if pack_size == own.pack_size { own.inputs.built_units } else { 0 };
        let inputs = DemandInputs { built_units, ..own.inputs };
        ensure!(
            pack_size > 0,
            InvalidArgument,
            "{}: the pack size must be 1 or more",
            self.label(product)
        );
        self.resize(product, inputs, pack_size)
    }

    /// The units made in each slot of `sequence`: a full pack, or what is left of the demand.
    pub fn quantities(&self, sequence: &[u32]) -> Result<Vec<u32>> {
        self.check_sequence(sequence)?;
        let mut made = memory::filled(0, self.product_count())?;
        memory::collected(sequence.iter().map(|&product| {
            let made = &mut made[product as usize];
            *made += 1;
            self.products[product as usize].packing().units_of(*made - 1)
        }))
    }
}
