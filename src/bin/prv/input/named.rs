//! A plan together with its names.

use super::grid::tidy;
use crate::messages::{listed, quoted};
use anyhow::{Result, anyhow};
use prv::Plan;
use std::collections::HashMap;

pub struct NamedProduct {
    pub name: String,
    pub demand: u32,
    pub pack_size: u32,
}

impl NamedProduct {
    pub fn slots(&self) -> usize {
        self.demand.div_ceil(self.pack_size) as usize
    }
}

/// A plan with what the library does not keep or give back.
pub struct NamedPlan {
    pub plan: Plan,
    pub products: Vec<NamedProduct>,
    pub parts: Vec<String>,
    /// What the cost measures, in words.
    pub objective: String,
    /// Whether the cost is a maximum rather than a sum.
    pub is_min_max: bool,
    pub built_slots: usize,
    /// Whether only the number built of each product is known, and not their order.
    pub built_is_counted: bool,
    /// In rising order.
    pub fixed_slots: Vec<usize>,
    pub has_rules: bool,
    /// Each product's number, by its name.
    pub(super) numbers: HashMap<String, usize>,
}

impl NamedPlan {
    pub fn has_packs(&self) -> bool {
        self.products.iter().any(|product| product.pack_size > 1)
    }

    pub fn product_named(&self, name: &str) -> Result<usize> {
        if let Some(&product) = self.numbers.get(&*tidy(name)) {
            return Ok(product);
        }
        let loose = |name: &str| name.trim_start_matches('0').to_lowercase();
        let advice = match self.products.iter().find(|known| loose(&known.name) == loose(name)) {
            Some(near) => format!("is it {}?", quoted(&near.name)),
            None => format!("it has {}", listed(self.products.iter().map(|known| &known.name))),
        };
        Err(anyhow!("the plan has no product {}; {advice}", quoted(name)))
    }
}
