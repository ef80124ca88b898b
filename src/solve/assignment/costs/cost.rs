//! What the solver asks of a row's cost, and what the kinds of cost share.

use crate::penalty::Rate;
use crate::solve::assignment::lanes::Lanes;

/// A stretch of slots in each lane, and a line that none of their prices is above.
#[derive(Clone, Copy)]
pub struct Stretches<L> {
    pub first: L,
    pub last: L,
    /// The line's height at `first`.
    pub height: L,
    pub slope: L,
}

pub trait Cost<'a>: Copy {
    /// What the rows of a class share.
    type Shape: 'a;

    fn of(shape: &'a Self::Shape, copy: usize) -> Self;
    fn at(&self, slot: f64) -> f64;
    fn each<L: Lanes>(&self, slots: L) -> L;

    /// How much more it is in the neighbouring slot, earlier or `later`, than in this one.
    #[inline(always)]
    fn step(&self, slot: f64, later: bool) -> f64 {
        self.at(if later { slot + 1.0 } else { slot - 1.0 }) - self.at(slot)
    }

    /// In each lane: the cost, and how much more it is in the next slot.
    #[inline(always)]
    fn tangents<L: Lanes>(&self, slots: L) -> (L, L) {
        let costs = self.each(slots);
        (costs, self.each(slots + L::splat(1.0)) - costs)
    }

    /// A lower bound on cost less price in each stretch, for a scan that started at `from`.
    /// It comes from the tangent at the stretch's nearest slot.
    #[inline(always)]
    fn lower_bound<L: Lanes>(&self, stretches: Stretches<L>, from: f64) -> L {
        let Stretches { first, last, height, slope } = stretches;
        let touch = L::splat(from).greater(first).lesser(last);
        let (cost, rise) = self.tangents(touch);
        let at_first = surely(cost - rise * (touch - first), cost) - height;
        let at_last =
            surely(cost + rise * (last - touch), cost) - (height + slope * (last - first));
        at_first.lesser(at_last)
    }
}

/// A tangent's `height`, or at most zero if so little is left of `cost` that it may be rounding.
#[inline(always)]
fn surely<L: Lanes>(height: L, cost: L) -> L {
    height.if_below(cost * L::splat(1e-3), height.lesser(L::splat(0.0)), height)
}

/// The slot in which the even rate passes so many `units`, and the shares of it before and after that.
#[inline(always)]
pub fn crossing(rate: Rate, units: usize) -> (f64, [f64; 2]) {
    let (demand, slots) = (f64::from(rate.demand as i32), f64::from(rate.slots as i32));
    let ticks = f64::from(units as i32) * slots;
    let slot = f64::from((ticks / demand) as i32);
    let over = ticks - slot * demand;
    (slot, [over / demand, (demand - over) / demand])
}
