//! The cost under squared deviations.

use super::cost::{Cost, Stretches};
use crate::penalty::Side;
use crate::problem::ProductSpec;
use crate::solve::assignment::lanes::{Lanes, Number};

/// For `weight × deviation²`: `weight × rate × (slot − ideal)²`.
#[derive(Clone, Copy)]
pub struct Parabola {
    shape: ParabolaShape,
    /// The ideal slot, times `stride`: a whole number, so that distances from it are exact.
    ideal: f64,
}

#[derive(Clone, Copy)]
pub struct ParabolaShape {
    /// Twice the demand.
    stride: f64,
    slots: f64,
    scale: f64,
    /// How far a unit of slope moves the cheapest slot, and `1 / stride`.
    shift_per_slope: f64,
    inverse_stride: f64,
}

impl Parabola {
    pub fn suits(spec: &ProductSpec) -> bool {
        // Under a smaller weight `shift_per_slope` would reach its cap, and the lower bound be too high.
        let weight = spec.penalty.at(1.0);
        matches!(&spec.penalty.ahead, Side::Power(power) if power.exponent == 2.0)
            && (weight == 0.0 || weight > 1e-250)
            && spec.penalty.is_symmetric()
    }

    pub fn shape(spec: &ProductSpec) -> ParabolaShape {
        let (stride, slots) = (2.0 * spec.rate.demand as f64, spec.rate.slots as f64);
        let weight = spec.penalty.at(1.0);
        // `weight × rate × distance²` is `scale × (stride × distance)²`. Its slope is
        // `2 × weight × rate × distance`, whose inverse is the shift; the cap keeps 0 × shift at 0.
        let (scale, shift_per_slope) =
            (weight / (2.0 * stride * slots), (slots / (weight * stride)).min(1e300));
        ParabolaShape { stride, slots, scale, shift_per_slope, inverse_stride: 1.0 / stride }
    }

    #[inline(always)]
    fn value<N: Number>(&self, slot: N) -> N {
        let distance = slot * N::splat(self.shape.stride) - N::splat(self.ideal);
        distance * distance * N::splat(self.shape.scale)
    }
}

impl<'a> Cost<'a> for Parabola {
    type Shape = ParabolaShape;

    #[inline(always)]
    fn of(shape: &ParabolaShape, copy: usize) -> Self {
        // The ideal slot is `(copy + ½) / rate − ½`.
        let ideal = f64::from(2 * copy as i32 + 1) * shape.slots - 0.5 * shape.stride;
        Parabola { shape: *shape, ideal }
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot)
    }

    #[inline(always)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        self.value(slots)
    }

    /// Exact: the least is where the parabola runs parallel to the line.
    #[inline(always)]
    fn lower_bound<L: Lanes>(&self, stretches: Stretches<L>, _: f64) -> L {
        let Stretches { first, last, height, slope } = stretches;
        let parallel = L::splat(self.ideal * self.shape.inverse_stride)
            + slope * L::splat(self.shape.shift_per_slope);
        let slot = parallel.greater(first).lesser(last);
        self.value(slot) - (height + slope * (slot - first))
    }
}
