//! The cost under any exponent up to [`STEEPEST`], without a loop over the slots.
//!
//! The sum of `x^e`, `(x − 1)^e` and so on down to zero is `G(x)` less a constant that depends only
//! on the fraction of `x`. `G` is a Hurwitz zeta function: the smooth one with `G(x) − G(x − 1) = x^e`.
//! With `y = x + ½`, from `x = 1` up, it is very nearly `y^(e + 1)` times a polynomial in `1 / y²`, which is
//! fitted once.

use super::cost::{Cost, crossing};
use crate::penalty::{Power, Rate};
use crate::solve::assignment::lanes::{Lanes, Number, Portable, ROUNDER};
use std::f64::consts::{LN_2, PI, SQRT_2};

/// Above this exponent, the polynomial gives sums to fewer than 13 digits.
const STEEPEST: f64 = 10.0;
/// The fewest terms with which the fit is as good as the values that it is fitted to.
const TERMS: usize = 12;
/// Twice the least `y²`. Dividing it by `y²` and taking 1 away gives a number between −1 and 1.
const SPREAD: f64 = 4.5;

/// The polynomial for one exponent, in `SPREAD / y² − 1`.
#[derive(Clone, Copy)]
pub struct Zeta {
    pub exponent: f64,
    terms: [f64; TERMS],
}

pub struct PowerShape {
    zeta: Zeta,
    rate: Rate,
    /// Ahead and behind: what one slot's drift costs.
    scales: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Powers<'a> {
    shape: &'a PowerShape,
    /// For the units before and after the copy: the slot of the [`crossing`], and for each side its
    /// share of that slot, what a sum has beyond `G`, and the share to the power.
    crossings: [(f64, [[f64; 3]; 2]); 2],
}

impl Zeta {
    /// Interpolates at Chebyshev's points.
    pub fn new(exponent: f64) -> Self {
        let power = Power::new(1.0, exponent);
        let points: [f64; TERMS] =
            std::array::from_fn(|at| libm::cos(PI * (at as f64 + 0.5) / TERMS as f64));
        let mut terms = points.map(|point| {
            let y = (SPREAD / (point + 1.0)).sqrt();
            power.smooth_sum(y - 0.5) / (power.at(y) * y)
        });
        // Newton's divided differences, and then his nested form multiplied out.
        for order in 1..TERMS {
            for at in (order..TERMS).rev() {
                terms[at] = (terms[at] - terms[at - 1]) / (points[at] - points[at - order]);
            }
        }
        for order in (0..TERMS - 1).rev() {
            (order..TERMS - 1).for_each(|at| terms[at] -= points[order] * terms[at + 1]);
        }
        Zeta { exponent, terms }
    }

    /// `G(y − ½)`, for `y` from 1½ up.
    #[inline(always)]
    fn sum<N: Number>(&self, y: N) -> N {
        self.power(y) * y * polynomial(&self.terms, N::splat(SPREAD) / (y * y) - N::splat(1.0))
    }

    /// `base^exponent`, for a base that is 0 or of ordinary size. Zero must give exactly zero, since a
    /// weight on one side can dwarf the whole cost.
    #[inline(always)]
    fn power<N: Number>(&self, base: N) -> N {
        match self.exponent {
            1.5 => return base * base.map(f64::sqrt),
            3.0 => return base * base * base,
            _ => {}
        }
        // The base is `2^twos × rest`, with the rest between √½ and √2.
        let (given, base) = (base, base.greater(N::splat(1e-20)));
        let biased = |base: f64| (base * SQRT_2).to_bits() >> 52;
        let twos = base.map(|base| f64::from_bits(ROUNDER.to_bits() | biased(base)));
        let twos = twos - N::splat(ROUNDER + 1023.0);
        let rest = base * base.map(|base| f64::from_bits((2046 - biased(base)) << 52));
        let ratio = (rest - N::splat(1.0)) / (rest + N::splat(1.0));
        let logarithm = ratio * polynomial(&LOGARITHM, ratio * ratio) * N::splat(self.exponent);
        // A single's digits times a small whole number are exact, which keeps large powers accurate.
        let high = f64::from(self.exponent as f32);
        let (most, more) =
            (twos * N::splat(high), twos * N::splat(self.exponent - high) + logarithm);
        let whole = (most + more).rounded();
        let scale = whole.map(|whole| f64::from_bits((whole + (ROUNDER + 1023.0)).to_bits() << 52));
        let (zero, power) =
            (N::splat(0.0), scale * polynomial(&POWER_OF_TWO, (most - whole) + more));
        zero.if_below(given, power, zero)
    }
}

/// The series of `log₂((1 + r) / (1 − r)) / r` in `r²`.
const LOGARITHM: [f64; 12] = {
    let (mut terms, mut at) = ([0.0; 12], 0);
    while at < terms.len() {
        terms[at] = 2.0 / LN_2 / (2 * at + 1) as f64;
        at += 1;
    }
    terms
};

/// The series of `2^x`.
const POWER_OF_TWO: [f64; 16] = {
    let (mut terms, mut at) = ([1.0; 16], 1);
    while at < terms.len() {
        terms[at] = terms[at - 1] * LN_2 / at as f64;
        at += 1;
    }
    terms
};

/// Four terms at a time, so that the multiplications need not wait for each other.
#[inline(always)]
fn polynomial<N: Number, const COUNT: usize>(terms: &[f64; COUNT], x: N) -> N {
    let square = x * x;
    let (fourth, mut total) = (square * square, N::splat(0.0));
    for (index, &[a, b, c, d]) in terms.as_chunks().0.iter().rev().enumerate() {
        let four = N::splat(a) + N::splat(b) * x + (N::splat(c) + N::splat(d) * x) * square;
        total = if index == 0 { four } else { four + total * fourth };
    }
    total
}

impl<'a> Powers<'a> {
    /// The weights are kept far enough from the ends of a double's range for any power of a slot.
    pub fn suits(side: &Power) -> bool {
        side.weight == 0.0 || (side.exponent <= STEEPEST && (1e-200..1e200).contains(&side.weight))
    }

    pub fn shape(rate: Rate, sides: [&Power; 2], zeta: Zeta) -> PowerShape {
        PowerShape { zeta, rate, scales: sides.map(|side| side.at(rate.units(rate.demand))) }
    }

    /// The cost of drifting between `slot` and a crossing: positive if that is later, and else negative.
    #[inline(always)]
    fn drift<N: Number>(&self, slot: N, (crossing, [ahead, behind]): (f64, [[f64; 3]; 2])) -> N {
        let (zero, PowerShape { zeta, scales, .. }) = (N::splat(0.0), self.shape);
        let slots = N::splat(crossing) - slot;
        let [share, beyond, last, scale] = [
            zero.if_below(slots, N::splat(ahead[0]), N::splat(behind[0])),
            zero.if_below(slots, N::splat(ahead[1]), N::splat(behind[1])),
            zero.if_below(slots, N::splat(ahead[2]), N::splat(behind[2])),
            zero.if_below(slots, N::splat(scales[0]), N::splat(-scales[1])),
        ];
        let count = slots.greater(zero - slots);
        let y = (count - N::splat(0.5)).greater(N::splat(1.5)) + share;
        let several = zeta.sum(y) + beyond;
        scale * count.if_below(N::splat(2.0), count * last, several)
    }

    /// The term that [`Powers::drift`] has for `slot` and not for the next.
    #[inline(always)]
    fn term<N: Number>(&self, slot: N, (crossing, [ahead, behind]): (f64, [[f64; 3]; 2])) -> N {
        let (zero, PowerShape { zeta, scales, .. }) = (N::splat(0.0), self.shape);
        let slots = N::splat(crossing) - slot;
        let base = zero.if_below(
            slots,
            slots - N::splat(1.0) + N::splat(ahead[0]),
            N::splat(behind[0]) - slots,
        );
        zeta.power(base) * zero.if_below(slots, N::splat(scales[0]), N::splat(scales[1]))
    }

    #[inline(always)]
    fn rise<N: Number>(&self, slot: N) -> N {
        self.term(slot, self.crossings[0]) - self.term(slot, self.crossings[1])
    }

    #[inline(always)]
    fn value<N: Number>(&self, slot: N) -> N {
        self.drift(slot, self.crossings[1]) - self.drift(slot, self.crossings[0])
    }
}

impl<'a> Cost<'a> for Powers<'a> {
    type Shape = PowerShape;

    #[inline(always)]
    fn of(shape: &'a PowerShape, copy: usize) -> Self {
        let (early, [a, b]) = crossing(shape.rate, copy);
        let (late, [c, d]) = crossing(shape.rate, copy + 1);
        let shares = [a, b, c, d];
        let bases = Portable::load(&[a + 1.0, b + 1.0, c + 1.0, d + 1.0, a, b, c, d]);
        let terms = shape.zeta.power(bases).store();
        let twice = Portable::load(&[a, b, c, d, a, b, c, d]);
        let smooth = shape.zeta.sum(twice + Portable::splat(1.5)).store();
        // What a sum has beyond `G` is the same for any number of terms, so it is found from two.
        let side = |at: usize| [shares[at], terms[at] + terms[at + 4] - smooth[at], terms[at + 4]];
        Powers { shape, crossings: [(early, [side(0), side(1)]), (late, [side(2), side(3)])] }
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot)
    }

    #[inline(always)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        self.value(slots)
    }

    #[inline(always)]
    fn step(&self, slot: f64, later: bool) -> f64 {
        if later { self.rise(slot) } else { -self.rise(slot - 1.0) }
    }

    #[inline(always)]
    fn tangents<L: Lanes>(&self, slots: L) -> (L, L) {
        (self.value(slots), self.rise(slots))
    }
}
