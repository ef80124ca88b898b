//! The cost under exponents 1 and 2, with any weights ahead and behind.

use super::cost::{Cost, crossing};
use crate::penalty::{Rate, Side};
use crate::problem::ProductSpec;
use crate::solve::assignment::lanes::{Lanes, Number};

/// Four polynomials, each zero on one side of a slot.
#[derive(Clone, Copy)]
pub struct Polynomials([Crossing; 2]);

/// The slot in which the even rate passes a whole number of units, and the cost of being ahead of
/// that number until then and behind it afterwards.
#[derive(Clone, Copy)]
struct Crossing {
    slot: f64,
    ahead: [f64; 3],
    behind: [f64; 3],
}

#[derive(Clone, Copy)]
pub struct PolynomialShape {
    rate: Rate,
    /// For ahead and behind: what one slot's drift costs under exponent 1, and under exponent 2.
    sides: [(f64, f64); 2],
}

impl Polynomials {
    pub fn suits(spec: &ProductSpec) -> bool {
        // Far from its range a polynomial is large, and must not overflow: it can be the weight
        // times the cube of ten million.
        let suits = |side: &Side| matches!(side, Side::Power(power) if matches!(power.exponent, 1.0 | 2.0) && power.weight < 1e260);
        suits(&spec.penalty.ahead) && suits(&spec.penalty.behind)
    }

    pub fn shape(spec: &ProductSpec) -> PolynomialShape {
        let drift = spec.rate.units(spec.rate.demand);
        let sides = [&spec.penalty.ahead, &spec.penalty.behind].map(|side| match side {
            Side::Power(power) if power.exponent == 1.0 => (side.at(drift), 0.0),
            _ => (0.0, side.at(drift)),
        });
        PolynomialShape { rate: spec.rate, sides }
    }

    #[inline(always)]
    fn value<N: Number>(&self, slot: N) -> N {
        #[inline(always)]
        fn side<N: Number>(slots: N, terms: &[f64; 3]) -> N {
            let slots = slots.greater(N::splat(0.0));
            let more = slots - N::splat(1.0);
            slots * (N::splat(terms[0]) + more * (N::splat(terms[1]) + more * N::splat(terms[2])))
        }
        let [without, with] = &self.0;
        let (early, late) = (N::splat(without.slot), N::splat(with.slot));
        (side(late - slot, &with.ahead) - side(early - slot, &without.ahead))
            + (side(slot - early, &without.behind) - side(slot - late, &with.behind))
    }
}

impl<'a> Cost<'a> for Polynomials {
    type Shape = PolynomialShape;

    #[inline(always)]
    fn of(shape: &PolynomialShape, copy: usize) -> Self {
        // The sum of (part + m) or of its square over m < n, divided by n, in powers of n − 1.
        let terms = |(linear, square): (f64, f64), part: f64| {
            [
                (linear + square * part) * part,
                linear * 0.5 + square * (part + 1.0 / 6.0),
                square * (1.0 / 3.0),
            ]
        };
        let at = |units: usize| {
            let (slot, [ahead, behind]) = crossing(shape.rate, units);
            let [ahead, behind] = [terms(shape.sides[0], ahead), terms(shape.sides[1], behind)];
            Crossing { slot, ahead, behind }
        };
        Polynomials([at(copy), at(copy + 1)])
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot)
    }

    #[inline(always)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        self.value(slots)
    }
}
