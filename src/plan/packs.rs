//! Levelling whole packs in place of single units.

use super::Plan;
use crate::base::{Result, ensure, memory};

impl Plan {
    /// Makes each slot of a product one pack of `pack_size` units; its last pack may be part-filled.
    ///
    /// Demands stay in units. Slots, deviations, limits and costs then count packs.
    pub fn set_pack_size(&mut self, product: usize, pack_size: u32) -> Result<()> {
        let inputs = self.product(product)?.inputs;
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
        let mut left = memory::collected(self.products.iter().map(|product| product.units))?;
        memory::collected(sequence.iter().map(|&product| {
            let left = &mut left[product as usize];
            let quantity = self.products[product as usize].pack_size.min(*left);
            *left -= quantity;
            quantity
        }))
    }
}
