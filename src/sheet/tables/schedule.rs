//! A sequence with its quantities and times, from which the tables are made.

use super::outline::Outline;
use crate::{Plan, Result, SlotTime};
use std::ops::Range;

pub struct Schedule<'a> {
    pub outline: Outline<'a>,
    pub sequence: &'a [u32],
    pub(super) quantities: Vec<u32>,
    /// Empty if the plan has no clock.
    pub(super) times: Vec<SlotTime>,
}

impl<'a> Schedule<'a> {
    /// The sequence must hold exactly the demands. It need not keep the rules.
    pub fn new(plan: &'a Plan, sequence: &'a [u32]) -> Result<Self> {
        let quantities = plan.quantities(sequence)?;
        let times = match &plan.clock {
            Some(clock) => clock.times(quantities.iter().map(|&units| units.into()))?,
            None => Vec::new(),
        };
        Ok(Schedule { outline: Outline::of(plan)?, sequence, quantities, times })
    }

    pub fn plan(&self) -> &'a Plan {
        self.outline.plan
    }

    /// The slots to show: built ones only if their order is known.
    pub fn shown(&self) -> Range<usize> {
        let hidden = if self.outline.built_is_counted() { self.outline.built_slots() } else { 0 };
        hidden.min(self.sequence.len())..self.sequence.len()
    }

    #[inline]
    pub fn product(&self, slot: usize) -> usize {
        self.sequence[slot] as usize
    }

    pub fn is_part_filled(&self, slot: usize) -> bool {
        self.quantities[slot] < self.plan().products[self.product(slot)].pack_size
    }

    /// `None` if the plan has no clock.
    pub fn times(&self) -> Option<&[SlotTime]> {
        self.plan().clock.as_ref().map(|_| &self.times[..])
    }

    /// When the last slot ends, if there is one and the plan has a clock.
    pub(super) fn end(&self) -> Option<f64> {
        self.times.last().map(|last| last.end)
    }
}
