//! The cost under a curve: each of its bends adds an arithmetic series.

use super::cost::Cost;
use crate::penalty::{Curve, Rate};
use crate::solve::assignment::lanes::{Lanes, Number};

#[derive(Clone, Copy)]
pub struct Bends<'a> {
    shape: &'a BendShape<'a>,
    /// The units before the copy, in ticks.
    made: f64,
}

pub struct BendShape<'a> {
    rate: Rate,
    /// Ahead and behind.
    sides: [&'a Curve; 2],
    /// The units that a deviation drifts in a slot, and the slots that it takes to drift a unit.
    drift: f64,
    interval: f64,
}

impl<'a> Bends<'a> {
    pub fn shape(rate: Rate, sides: [&'a Curve; 2]) -> BendShape<'a> {
        let drift = rate.units(rate.demand);
        BendShape { rate, sides, drift, interval: 1.0 / drift }
    }

    /// `farthest` gives the largest of the lanes, so that bends beyond them all are passed by.
    #[inline(always)]
    fn value<N: Number>(&self, slot: N, farthest: impl Fn(N) -> f64) -> N {
        let Rate { demand, slots } = self.shape.rate;
        let (demand, unit) =
            (N::splat(f64::from(demand as i32)), N::splat(f64::from(slots as i32)));
        // In ticks, which are exact, so that rounding cannot push a deviation past a steep bend.
        let behind = slot * demand - N::splat(self.made);
        let ahead = unit - demand - behind;
        let mut total = N::splat(0.0);
        for (curve, ticks) in self.shape.sides.into_iter().zip([ahead, behind]) {
            let (outer, inner) = (ticks / unit, (ticks - unit) / unit);
            for bend in curve.bends_before(farthest(outer)) {
                let (start, interval) = (N::splat(bend.distance), N::splat(self.shape.interval));
                let series =
                    triangle((outer - start) * interval) - triangle((inner - start) * interval);
                total = total + series * N::splat(bend.added_slope * self.shape.drift);
            }
        }
        total
    }
}

/// The sum of `top`, `top − 1` and so on, for as long as they are positive.
#[inline(always)]
fn triangle<N: Number>(top: N) -> N {
    let top = top.greater(N::splat(0.0));
    let terms = (top + N::splat(0.5)).rounded().greater(N::splat(1.0));
    terms * (top - (terms - N::splat(1.0)) * N::splat(0.5))
}

impl<'a> Cost<'a> for Bends<'a> {
    type Shape = BendShape<'a>;

    #[inline(always)]
    fn of(shape: &'a BendShape<'a>, copy: usize) -> Self {
        Bends { shape, made: f64::from(copy as i32) * f64::from(shape.rate.slots as i32) }
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot, |only| only)
    }

    #[inline(always)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        self.value(
            slots,
            #[inline(always)]
            |lanes| -(L::splat(0.0) - lanes).least(),
        )
    }
}
