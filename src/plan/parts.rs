//! The bill of materials, which turns a plan's objective into parts levelling.

use super::usage::{Packs, Usage};
use super::{Plan, Product};
use crate::base::limits::MAX_PARTS_PRODUCTS;
use crate::base::memory::{self, try_clone};
use crate::base::{Error, Result, ensure, error, text};
use crate::penalty::Goal;

/// The most parts that a bill of materials may have.
pub const MAX_PARTS: usize = 2000;
/// The most slots that a plan with parts may have.
pub const MAX_PARTS_SLOTS: usize = 100_000;

/// No usage or weight may be above this, so no sum of their squares can overflow.
const LARGEST_AMOUNT: f64 = 1e30;

/// The bill of materials, and the blend, which outlasts a change of it.
#[derive(Debug)]
pub(crate) struct Parts {
    /// A row for each product.
    usage: Vec<f64>,
    /// One for each part; none when the plan levels products.
    pub weights: Vec<f64>,
    /// One for each part, or none if no part has been named. A part with no name has an empty one.
    pub names: Vec<String>,
    pub blend: f64,
}

try_clone!(Parts { blend; usage, weights, names });

impl Parts {
    pub const NONE: Parts =
        Parts { usage: Vec::new(), weights: Vec::new(), names: Vec::new(), blend: 0.0 };
}

fn is_amount(value: f64) -> bool {
    (0.0..=LARGEST_AMOUNT).contains(&value)
}

impl Plan {
    /// Makes the objective the sum, over all slots and parts, of `weight × deviation²`, where a
    /// part's deviation is its use so far less its even share.
    ///
    /// `usage` has a row for each product, with the amount of each part in one unit. Without
    /// weights, each is 1. Products' own penalties count only through [`Plan::set_parts_blend`].
    pub fn set_parts(
        &mut self,
        part_count: usize,
        usage: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<()> {
        let cells = self.usage_cells(part_count)?;
        ensure!(
            usage.len() == cells,
            InvalidArgument,
            "the usage has {} amounts; {} products and {part_count} parts need {cells}",
            usage.len(),
            self.product_count()
        );
        for (cell, &amount) in usage.iter().enumerate() {
            ensure!(
                is_amount(amount),
                InvalidArgument,
                "{}: its usage of part {} is {amount:?}; it must be from 0 to {LARGEST_AMOUNT:?}",
                self.label(cell / part_count),
                self.number(cell % part_count)
            );
        }
        let weights = weights.map_or_else(|| memory::filled(1.0, part_count), memory::copied)?;
        let given = weights.len();
        ensure!(
            given == part_count,
            InvalidArgument,
            "there are {given} weights for {part_count} parts"
        );
        for (part, &weight) in weights.iter().enumerate() {
            ensure!(
                is_amount(weight),
                InvalidArgument,
                "part {}: the weight is {weight:?}; it must be from 0 to {LARGEST_AMOUNT:?}",
                self.number(part)
            );
        }
        (self.parts.usage, self.parts.weights) = (memory::copied(usage)?, weights);
        self.parts.names = Vec::new();
        Ok(())
    }

    /// Names a part in tables, until the bill is set again. An empty name goes back to its number.
    pub fn set_part_name(&mut self, part: usize, name: &str) -> Result<()> {
        if part >= self.part_count() {
            return Err(self.no_such_part(part as i64));
        }
        let name = text!("{name}")?;
        if self.parts.names.is_empty() {
            self.parts.names = memory::filled(String::new(), self.part_count())?;
        }
        self.parts.names[part] = name;
        Ok(())
    }

    /// Drops the bill of materials, so that the plan levels products again.
    pub fn clear_parts(&mut self) {
        (self.parts.usage, self.parts.weights) = (Vec::new(), Vec::new());
        self.parts.names = Vec::new();
    }

    /// The number of parts; 0 when the plan levels products.
    pub fn part_count(&self) -> usize {
        self.parts.weights.len()
    }

    /// Adds `product_weight` times the sum of the products' penalties to the parts objective.
    /// It starts at 0, and has no effect without parts.
    pub fn set_parts_blend(&mut self, product_weight: f64) -> Result<()> {
        ensure!(
            is_amount(product_weight),
            InvalidArgument,
            "the weight of product levelling is {product_weight:?}; it must be from 0 to {LARGEST_AMOUNT:?}"
        );
        self.parts.blend = product_weight;
        Ok(())
    }

    /// Another name for [`Plan::set_effort`].
    pub fn set_parts_effort(&mut self, effort: f64) -> Result<()> {
        self.set_effort(effort)
    }

    pub(crate) fn has_parts(&self) -> bool {
        self.part_count() > 0
    }

    /// The size of a bill with `part_count` parts, if the plan may have one.
    pub(crate) fn usage_cells(&self, part_count: usize) -> Result<usize> {
        let products = self.product_count();
        ensure!(part_count > 0, InvalidArgument, "a bill of materials needs at least one part");
        ensure!(
            part_count <= MAX_PARTS,
            TooLarge,
            "the bill has {part_count} parts; the limit is {MAX_PARTS}"
        );
        ensure!(
            products <= MAX_PARTS_PRODUCTS,
            TooLarge,
            "the plan has {products} products; with parts the limit is {MAX_PARTS_PRODUCTS}"
        );
        Ok(products * part_count)
    }

    pub(crate) fn no_such_part(&self, part: i64) -> Error {
        let first = self.first_number as i64;
        error!(
            InvalidArgument,
            "there is no part {}; the plan has {} parts, counting from {first}",
            part.saturating_add(first),
            self.part_count()
        )
    }

    /// Checks the settings that may have changed since the parts were set.
    fn check_parts(&self) -> Result<()> {
        ensure!(
            self.slots <= MAX_PARTS_SLOTS,
            TooLarge,
            "the plan needs {} slots; with parts the limit is {MAX_PARTS_SLOTS}",
            self.slots
        );
        ensure!(
            self.goal == Goal::Sum,
            Unsupported,
            "parts are levelled for the least sum, not the least maximum; to bound products, set deviation limits"
        );
        for (index, product) in self.products.iter().enumerate() {
            ensure!(
                product.units % product.pack_size == 0,
                Unsupported,
                "{}: a demand of {} leaves a pack of {} part-filled, and parts are levelled only in full packs",
                self.label(index),
                product.units,
                product.pack_size
            );
            ensure!(
                !product.is_built_short(),
                Unsupported,
                "{}: a pack of {} was built short, and parts are levelled only in full packs",
                self.label(index),
                product.pack_size
            );
        }
        Ok(())
    }

    /// The bill of materials in terms of slots, once [`Plan::check_parts`] passes.
    pub(crate) fn usage(&self) -> Result<Usage<'_>> {
        if !self.has_parts() {
            return Ok(Usage::NONE);
        }
        self.check_parts()?;
        let packs = |product: &Product| Packs { count: product.demand(), size: product.pack_size };
        Ok(Usage {
            per_unit: &self.parts.usage,
            weights: &self.parts.weights,
            blend: self.parts.blend,
            packs: memory::collected(self.products.iter().map(packs))?,
            slots: self.slots,
        })
    }
}
