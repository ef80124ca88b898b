//! Finding a plan's products by name.

use super::words::{Caseless, Map};
use crate::base::wording::{listed, quoted};
use crate::base::{Result, error};
use crate::plan::Plan;

pub struct Names<'p> {
    pub plan: &'p Plan,
    exact: Map<&'p str, usize>,
    /// `None` where several products differ only in case.
    caseless: Map<Caseless<'p>, Option<usize>>,
}

impl<'p> Names<'p> {
    pub fn of(plan: &'p Plan) -> Result<Self> {
        let mut names = Names { plan, exact: Map::default(), caseless: Map::default() };
        names.exact.try_reserve(plan.product_count())?;
        names.caseless.try_reserve(plan.product_count())?;
        for (number, name) in names_in(plan).enumerate().filter(|found| !found.1.is_empty()) {
            names.exact.entry(name).or_insert(number);
            names
                .caseless
                .entry(Caseless(name))
                .and_modify(|found| *found = None)
                .or_insert(Some(number));
        }
        Ok(names)
    }

    /// Case matters only where it tells two products apart.
    pub fn get(&self, name: &str) -> Option<usize> {
        let caseless: &Map<Caseless, _> = &self.caseless;
        self.exact.get(name).copied().or_else(|| *caseless.get(&Caseless(name))?)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.get(name).ok_or_else(|| {
            let loose = |name: &'_ str, other: &str| {
                Caseless(name.trim_start_matches('0')) == Caseless(other.trim_start_matches('0'))
            };
            let (wanted, known) = (quoted(name), names_in(self.plan));
            match known.clone().find(|known| loose(known, name)) {
                Some(near) => error!(
                    InvalidArgument,
                    "the plan has no product {wanted}; is it {}?",
                    quoted(near)
                ),
                None => error!(
                    InvalidArgument,
                    "the plan has no product {wanted}; it has {}",
                    listed(known)
                ),
            }
        })
    }
}

pub fn names_in(plan: &Plan) -> impl Iterator<Item = &str> + Clone {
    plan.products.iter().map(|product| product.name.as_str())
}
