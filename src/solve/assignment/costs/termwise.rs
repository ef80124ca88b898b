//! The cost under any penalty at all, a slot at a time. It is slow, but copes with overflow.

use super::cost::Cost;
use crate::penalty::{Penalty, Rate};
use crate::solve::assignment::lanes::{Eight, Lanes, Number, WIDTH};

#[derive(Clone, Copy)]
pub struct Termwise<'a> {
    penalty: &'a Penalty,
    rate: Rate,
    copy: usize,
}

/// Stands in for a cost that overflows, which happens only outside the row's range. It is far
/// above any cost that is allowed, and leaves room to add to it.
const BEYOND: f64 = 1e295;
/// The rises over so many slots take about as long as eight costs do.
const CLOSE: usize = 64;

impl<'a> Termwise<'a> {
    pub fn shape(penalty: &'a Penalty, rate: Rate) -> Self {
        Termwise { penalty, rate, copy: 0 }
    }

    fn rise(&self, slot: usize) -> f64 {
        let rise = -self.penalty.marginal(self.rate, self.copy, slot + 1);
        match rise.is_nan() {
            // Both terms overflowed, so the copy is either far too early or far too late.
            true => BEYOND.copysign(-self.rate.ticks(self.copy, slot + 1) as f64),
            false => rise.clamp(-BEYOND, BEYOND),
        }
    }

    /// The costs in slots that lie close together are added up from the rises between them. That
    /// goes outwards from the cheapest, so that no digits cancel.
    fn eight(&self, slots: Eight) -> Eight {
        let (first, last) = (slots[0] as usize, slots[WIDTH - 1] as usize);
        if !slots.is_sorted() || last - first >= CLOSE {
            return slots.map(|slot| self.at(slot));
        }
        let mut rises = [0.0; CLOSE];
        (first..last).for_each(|slot| rises[slot - first] = self.rise(slot));
        let cheapest = rises.iter().take_while(|&&rise| rise < 0.0).count();
        let mut costs = [self.at((first + cheapest) as f64); CLOSE];
        (cheapest..last - first).for_each(|at| costs[at + 1] = costs[at] + rises[at]);
        (0..cheapest).rev().for_each(|at| costs[at] = costs[at + 1] - rises[at]);
        slots.map(|slot| costs[slot as usize - first])
    }
}

impl<'a> Cost<'a> for Termwise<'a> {
    type Shape = Self;

    fn of(shape: &Self, copy: usize) -> Self {
        Termwise { copy, ..*shape }
    }

    fn at(&self, slot: f64) -> f64 {
        self.penalty.placement(self.rate, self.copy, slot as usize).lesser(BEYOND)
    }

    #[inline(always)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        L::load(&self.eight(slots.store()))
    }

    fn step(&self, slot: f64, later: bool) -> f64 {
        if later { self.rise(slot as usize) } else { -self.rise(slot as usize - 1) }
    }

    /// The difference of two costs that overflowed would be no tangent, so this asks for the rise itself.
    #[inline(always)]
    fn tangents<L: Lanes>(&self, slots: L) -> (L, L) {
        let slots = slots.store();
        let (mut costs, mut rises) = ([0.0; WIDTH], [0.0; WIDTH]);
        for (lane, &slot) in slots.iter().enumerate() {
            // Lanes that are outside the scan repeat a slot.
            (costs[lane], rises[lane]) = match lane > 0 && slot == slots[lane - 1] {
                true => (costs[lane - 1], rises[lane - 1]),
                false => (self.at(slot), self.rise(slot as usize)),
            };
        }
        (L::load(&costs), L::load(&rises))
    }
}
