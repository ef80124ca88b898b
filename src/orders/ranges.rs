//! The slots that dates leave each copy.
//!
//! Units of a product are alike, so its earliest copies take the earliest due slots, and its last
//! copies the latest releases. Both ends of a range then rise with the copy.

use crate::base::Result;
use crate::base::memory::{self, try_clone};

/// A first slot, and one past the last.
pub type SlotRange = (u32, u32);

#[derive(PartialEq)]
pub struct CopyRanges {
    /// Where each product's copies begin, and the last one's end. Empty if there are no ranges.
    starts: Vec<usize>,
    ranges: Vec<SlotRange>,
}

try_clone!(CopyRanges { ; starts, ranges });

impl CopyRanges {
    #[cfg(test)]
    pub const NONE: &CopyRanges = &CopyRanges::EMPTY;
    pub const EMPTY: CopyRanges = CopyRanges { starts: Vec::new(), ranges: Vec::new() };

    /// Every copy may take every slot. `copies` has the number for each product.
    pub fn open(copies: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let mut starts = memory::filled(0, copies.len() + 1)?;
        copies.enumerate().for_each(|(at, count)| starts[at + 1] = starts[at] + count);
        let slots = starts[starts.len() - 1];
        Ok(CopyRanges { starts, ranges: memory::filled((0, slots as u32), slots)? })
    }

    /// One for each of a product's copies, or none at all.
    pub fn of(&self, product: usize) -> &[SlotRange] {
        match self.starts.get(product..product + 2) {
            Some(&[first, end]) => &self.ranges[first..end],
            _ => &[],
        }
    }

    fn of_mut(&mut self, product: usize) -> &mut [SlotRange] {
        &mut self.ranges[self.starts[product]..self.starts[product + 1]]
    }

    /// A product's first `copies` come before the slot `end`. Call [`CopyRanges::close`] afterwards.
    pub fn finish_before(&mut self, product: usize, copies: usize, end: usize) {
        if let Some(range) = self.of_mut(product)[..copies].last_mut() {
            range.1 = range.1.min(end as u32);
        }
    }

    /// All but a product's first `copies` wait for the slot `first`. Call [`CopyRanges::close`] afterwards.
    pub fn hold_until(&mut self, product: usize, copies: usize, first: usize) {
        if let Some(range) = self.of_mut(product).get_mut(copies) {
            range.0 = range.0.max(first as u32);
        }
    }

    /// Hands each release on to the later copies, and each due slot back to the earlier ones.
    pub fn close(&mut self) {
        for product in 0..self.starts.len().saturating_sub(1) {
            let ranges = self.of_mut(product);
            (1..ranges.len()).for_each(|at| ranges[at].0 = ranges[at].0.max(ranges[at - 1].0));
            for at in (1..ranges.len()).rev() {
                ranges[at - 1].1 = ranges[at - 1].1.min(ranges[at].1);
            }
        }
    }
}
