//! How messages refer to products and slots.

use super::Plan;
use crate::base::{Error, Result, text};
use std::fmt;

/// A message cuts longer names, so that it stays readable when it lists several.
const NAME_CHARACTERS: usize = 60;

/// A product in a message: its name where it has one, else its number.
pub(crate) struct Label<'a> {
    name: &'a str,
    number: usize,
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.name {
            "" => write!(out, "product {}", self.number),
            name => write!(out, "product \"{name}\""),
        }
    }
}

pub(super) fn shortened(name: &str) -> &str {
    &name[..name.char_indices().nth(NAME_CHARACTERS).map_or(name.len(), |(at, _)| at)]
}

impl Plan {
    /// Names a product in messages and tables. An empty name goes back to its number.
    pub fn set_name(&mut self, product: usize, name: &str) -> Result<()> {
        self.product(product)?;
        self.products[product].name = text!("{name}")?;
        Ok(())
    }

    /// Makes messages count products, slots and points from 1, as sheets do, or from 0 again.
    /// Arguments and results always count from 0.
    pub fn count_messages_from_one(&mut self, from_one: bool) {
        self.first_number = usize::from(from_one);
    }

    /// An index as messages show it.
    pub(crate) fn number(&self, index: usize) -> usize {
        index.saturating_add(self.first_number)
    }

    pub(crate) fn label(&self, product: usize) -> Label<'_> {
        Label { name: shortened(&self.products[product].name), number: self.number(product) }
    }

    /// Puts a product's label in front of an error about one of its values.
    pub(crate) fn about(&self, product: usize, error: Error) -> Error {
        error.at(self.label(product))
    }
}
