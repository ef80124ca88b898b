//! What each slot takes of each part: a plan's bill of materials, as scoring and the search read it.

use crate::base::{Result, memory};

/// The slots that a product takes, and the units in each.
pub(crate) struct Packs {
    pub count: usize,
    pub size: u32,
}

/// It always describes the whole plan, also where one cycle is being solved.
pub(crate) struct Usage<'a> {
    /// A row for each product: the amount of each part in one unit.
    pub per_unit: &'a [f64],
    /// One for each part; none when the plan levels products.
    pub weights: &'a [f64],
    /// How much the products' own penalties count beside the parts.
    pub blend: f64,
    /// One for each product.
    pub packs: Vec<Packs>,
    pub slots: usize,
}

impl Usage<'_> {
    pub const NONE: Self =
        Usage { per_unit: &[], weights: &[], blend: 0.0, packs: Vec::new(), slots: 0 };

    pub fn has_parts(&self) -> bool {
        !self.weights.is_empty()
    }

    /// How much the products' own penalties count in the cost.
    pub fn product_weight(&self) -> f64 {
        if self.has_parts() { self.blend } else { 1.0 }
    }

    /// The parts whose weight is not zero.
    pub fn weighted_parts(&self) -> impl Iterator<Item = usize> {
        (0..self.weights.len()).filter(|&part| self.weights[part] > 0.0)
    }

    /// How much more of a part one slot of each product takes than the one that takes least.
    /// What every slot takes cannot deviate, and leaving it out spares rounding.
    pub fn amounts(&self, part: usize) -> Result<Vec<f64>> {
        let column = self.per_unit.iter().skip(part).step_by(self.weights.len());
        let amounts = (self.packs.iter().zip(column))
            .map(|(packs, amount)| (packs.count > 0).then(|| f64::from(packs.size) * amount));
        let least = amounts.clone().flatten().fold(f64::INFINITY, f64::min);
        // Adding zero turns −0 into 0, so that equal amounts have equal bits.
        memory::collected(amounts.map(|amount| amount.map_or(0.0, |amount| amount - least + 0.0)))
    }

    /// What one slot of each product adds to a part's deviation: its amount less the even share,
    /// `total / slots`. It is given in ticks of `1 / slots`, so whole amounts add up exactly.
    pub fn steps(&self, part: usize) -> Result<Vec<f64>> {
        let mut steps = self.amounts(part)?;
        let uses = self.packs.iter().zip(&steps);
        let total: f64 = uses.map(|(packs, amount)| packs.count as f64 * amount).sum();
        steps.iter_mut().for_each(|step| *step = *step * self.slots as f64 - total);
        Ok(steps)
    }
}
