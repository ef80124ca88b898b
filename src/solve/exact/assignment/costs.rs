//! What a row costs in a slot, worked out on demand. Every cost is convex in the slot.
//!
//! Each kind is [`Penalty::placement`] up to a constant for the row; the first two are the same
//! thing in a form that is quick on vectors.

use super::lanes::{Lanes, Number, WIDTH};
use crate::Penalty;
use crate::penalty::{Rate, Side};
use crate::problem::ProductSpec;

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
    type Shared: Copy;

    fn share(spec: &ProductSpec<'a>) -> Self::Shared;
    fn of(shared: &Self::Shared, copy: usize) -> Self;
    fn at(&self, slot: f64) -> f64;
    /// The costs in the eight slots from `first`.
    fn leaf<L: Lanes>(&self, first: usize) -> L;
    /// A lower bound on cost less price in each stretch, for a scan that started at `from`.
    fn floor<L: Lanes>(&self, stretches: Stretches<L>, from: f64) -> L;
}

impl<L: Lanes> Stretches<L> {
    /// The slot of each stretch that is nearest to `from`.
    #[inline(always)]
    fn nearest(&self, from: f64) -> L {
        L::splat(from).greater(self.first).lesser(self.last)
    }

    /// The floor that a tangent gives: the cost in slot `touch`, and how much more it is in the next.
    #[inline(always)]
    fn under_tangent(self, touch: L, (cost, rise): (L, L)) -> L {
        let Stretches { first, last, height, slope } = self;
        let at_first = cost - rise * (touch - first) - height;
        let at_last = cost + rise * (last - touch) - (height + slope * (last - first));
        at_first.lesser(at_last)
    }
}

/// For `weight × deviation²`: `weight × rate × (slot − ideal)²`.
#[derive(Clone, Copy)]
pub struct Parabola {
    shared: ParabolaShape,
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
    give: f64,
    unstride: f64,
}

impl Parabola {
    pub fn suits(spec: &ProductSpec) -> bool {
        matches!(&spec.penalty.ahead, Side::Power(power) if power.exponent == 2.0)
            && spec.penalty.is_symmetric()
    }

    #[inline(always)]
    fn value<N: Number>(&self, slot: N) -> N {
        let distance = slot * N::splat(self.shared.stride) - N::splat(self.ideal);
        distance * distance * N::splat(self.shared.scale)
    }
}

impl<'a> Cost<'a> for Parabola {
    type Shared = ParabolaShape;

    fn share(spec: &ProductSpec) -> ParabolaShape {
        let (stride, slots) = (2.0 * spec.rate.demand as f64, spec.rate.slots as f64);
        let weight = spec.penalty.at(1.0);
        // `weight × rate × distance²` is `scale × (stride × distance)²`. Its slope is
        // `2 × weight × rate × distance`, whose inverse is the give; the cap keeps 0 × give at 0.
        let (scale, give) =
            (weight / (2.0 * stride * slots), (slots / (weight * stride)).min(1e300));
        ParabolaShape { stride, slots, scale, give, unstride: 1.0 / stride }
    }

    #[inline(always)]
    fn of(shared: &ParabolaShape, copy: usize) -> Self {
        // The ideal slot is `(copy + ½) / rate − ½`.
        let ideal = f64::from(2 * copy as i32 + 1) * shared.slots - 0.5 * shared.stride;
        Parabola { shared: *shared, ideal }
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot)
    }

    #[inline(always)]
    fn leaf<L: Lanes>(&self, first: usize) -> L {
        self.value(L::ramp(f64::from(first as i32), 1.0))
    }

    /// Exact: the least is where the parabola runs parallel to the line.
    #[inline(always)]
    fn floor<L: Lanes>(&self, stretches: Stretches<L>, _: f64) -> L {
        let Stretches { first, last, height, slope } = stretches;
        let parallel =
            L::splat(self.ideal * self.shared.unstride) + slope * L::splat(self.shared.give);
        let slot = parallel.greater(first).lesser(last);
        self.value(slot) - (height + slope * (slot - first))
    }
}

/// For exponents 1 and 2 with any weights: four polynomials, each zero on one side of a slot.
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
    type Shared = PolynomialShape;

    fn share(spec: &ProductSpec) -> PolynomialShape {
        let drift = spec.rate.units(spec.rate.demand);
        let sides = [&spec.penalty.ahead, &spec.penalty.behind].map(|side| match side {
            Side::Power(power) if power.exponent == 1.0 => (side.at(drift), 0.0),
            _ => (0.0, side.at(drift)),
        });
        PolynomialShape { rate: spec.rate, sides }
    }

    #[inline(always)]
    fn of(shared: &PolynomialShape, copy: usize) -> Self {
        let (demand, slots) = (shared.rate.demand as f64, shared.rate.slots as f64);
        // The sum of (part + m) or of its square over m < n, divided by n, in powers of n − 1.
        let terms = |(linear, square): (f64, f64), part: f64| {
            [
                (linear + square * part) * part,
                linear * 0.5 + square * (part + 1.0 / 6.0),
                square * (1.0 / 3.0),
            ]
        };
        let crossing = |units: usize| {
            let ticks = f64::from(units as i32) * slots;
            let slot = f64::from((ticks / demand) as i32);
            let over = ticks - slot * demand;
            let (ahead, behind) = (over / demand, (demand - over) / demand);
            Crossing {
                slot,
                ahead: terms(shared.sides[0], ahead),
                behind: terms(shared.sides[1], behind),
            }
        };
        Polynomials([crossing(copy), crossing(copy + 1)])
    }

    #[inline(always)]
    fn at(&self, slot: f64) -> f64 {
        self.value(slot)
    }

    #[inline(always)]
    fn leaf<L: Lanes>(&self, first: usize) -> L {
        self.value(L::ramp(f64::from(first as i32), 1.0))
    }

    #[inline(always)]
    fn floor<L: Lanes>(&self, stretches: Stretches<L>, from: f64) -> L {
        let touch = stretches.nearest(from);
        let cost = self.value(touch);
        stretches.under_tangent(touch, (cost, self.value(touch + L::splat(1.0)) - cost))
    }
}

/// For any penalty, a slot at a time.
#[derive(Clone, Copy)]
pub struct General<'a> {
    penalty: &'a Penalty,
    rate: Rate,
    copy: usize,
}

/// Stands in for a cost that overflows, which happens only outside the row's range. It is far
/// above any cost that is allowed, and leaves room to add to it.
const BEYOND: f64 = 1e295;

impl General<'_> {
    fn rise(&self, slot: usize) -> f64 {
        let rise = -self.penalty.marginal(self.rate, self.copy, slot + 1);
        match rise.is_nan() {
            // Both terms overflowed, so the copy is either far too early or far too late.
            true => BEYOND.copysign(-self.rate.ticks(self.copy, slot + 1) as f64),
            false => rise.clamp(-BEYOND, BEYOND),
        }
    }

    /// Adds outwards from the cheapest slot, so that no digits cancel.
    fn eight(&self, first: usize) -> [f64; WIDTH] {
        let rises: [f64; WIDTH - 1] = std::array::from_fn(|lane| self.rise(first + lane));
        let cheapest = rises.iter().take_while(|&&rise| rise < 0.0).count();
        let mut costs = [self.at((first + cheapest) as f64); WIDTH];
        (cheapest + 1..WIDTH).for_each(|lane| costs[lane] = costs[lane - 1] + rises[lane - 1]);
        (0..cheapest).rev().for_each(|lane| costs[lane] = costs[lane + 1] - rises[lane]);
        costs
    }
}

impl<'a> Cost<'a> for General<'a> {
    type Shared = Self;

    fn share(spec: &ProductSpec<'a>) -> Self {
        General { penalty: spec.penalty, rate: spec.rate, copy: 0 }
    }

    fn of(shared: &Self, copy: usize) -> Self {
        General { copy, ..*shared }
    }

    fn at(&self, slot: f64) -> f64 {
        self.penalty.placement(self.rate, self.copy, slot as usize).lesser(BEYOND)
    }

    #[inline(always)]
    fn leaf<L: Lanes>(&self, first: usize) -> L {
        L::load(&self.eight(first))
    }

    #[inline(always)]
    fn floor<L: Lanes>(&self, stretches: Stretches<L>, from: f64) -> L {
        let touch = stretches.nearest(from);
        let slots = touch.store();
        let (mut costs, mut rises) = ([0.0; WIDTH], [0.0; WIDTH]);
        for (lane, &slot) in slots.iter().enumerate() {
            // Lanes that are outside the search repeat a slot.
            (costs[lane], rises[lane]) = match lane > 0 && slot == slots[lane - 1] {
                true => (costs[lane - 1], rises[lane - 1]),
                false => (self.at(slot), self.rise(slot as usize)),
            };
        }
        stretches.under_tangent(touch, (L::load(&costs), L::load(&rises)))
    }
}
