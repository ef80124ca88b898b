//! What a deviation costs: the paper's `F_i`, convex, never negative and zero at zero.

mod curve;
mod power;

use crate::base::memory::{TryClone, try_clone};
use crate::base::{Result, ensure};
pub(crate) use curve::Curve;
pub use curve::MAX_CURVE_POINTS;
pub(crate) use power::Power;

/// The highest exponent of a penalty. Much above it, half a unit's deviation would round to no cost.
pub const MAX_EXPONENT: f64 = 500.0;

/// How the penalties of all products after all slots combine into a cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// The least sum.
    #[default]
    Sum,
    /// The least maximum.
    Max,
    /// The least maximum, and among such sequences the least sum. The cost is the maximum.
    MaxThenSum,
}

/// The cost of one product being ahead of or behind its even rate, paid after every slot.
#[derive(Debug, PartialEq)]
pub struct Penalty {
    pub(crate) ahead: Side,
    pub(crate) behind: Side,
}

try_clone!(Penalty { ; ahead, behind });

/// One half of a penalty, as a function of the distance from zero.
#[derive(Debug, PartialEq)]
pub(crate) enum Side {
    Power(Power),
    Curve(Curve),
}

impl TryClone for Side {
    fn try_clone(&self) -> Result<Self> {
        match self {
            Side::Power(power) => Ok(Side::Power(*power)),
            Side::Curve(curve) => curve.try_clone().map(Side::Curve),
        }
    }
}

/// A product's even rate as an exact fraction.
///
/// Deviations are kept as whole numbers of `1 / slots`, called ticks, so that they are exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rate {
    pub demand: i64,
    pub slots: i64,
}

impl Rate {
    /// The deviation in ticks with `made` units made after `elapsed` slots.
    #[inline]
    pub fn ticks(self, made: usize, elapsed: usize) -> i64 {
        made as i64 * self.slots - elapsed as i64 * self.demand
    }

    /// The whole demand in ticks, which no deviation can pass.
    #[inline]
    pub fn whole_demand(self) -> i64 {
        self.demand * self.slots
    }

    /// The deviation in units.
    #[inline]
    pub fn units(self, ticks: i64) -> f64 {
        ticks as f64 / self.slots as f64
    }
}

impl Default for Penalty {
    /// The square of the deviation.
    fn default() -> Self {
        let side = || Side::Power(Power::new(1.0, 2.0));
        Penalty { ahead: side(), behind: side() }
    }
}

impl Penalty {
    /// `weight × deviation²`.
    pub fn squared(weight: f64) -> Result<Self> {
        Self::power(weight, weight, 2.0)
    }

    /// `weight × |deviation|`.
    pub fn absolute(weight: f64) -> Result<Self> {
        Self::power(weight, weight, 1.0)
    }

    /// `|deviation|^exponent`, times one weight when ahead and another when behind.
    pub fn power(ahead_weight: f64, behind_weight: f64, exponent: f64) -> Result<Self> {
        for weight in [ahead_weight, behind_weight] {
            ensure!(
                weight.is_finite() && weight >= 0.0,
                InvalidArgument,
                "the weight is {weight:?}; it must be a finite number, 0 or more"
            );
        }
        ensure!(
            exponent.is_finite() && exponent >= 1.0,
            InvalidArgument,
            "the exponent is {exponent:?}; it must be a finite number, 1 or more"
        );
        ensure!(
            exponent <= MAX_EXPONENT,
            TooLarge,
            "the exponent is {exponent:?}; the limit is {MAX_EXPONENT}"
        );
        Ok(Penalty {
            ahead: Side::Power(Power::new(ahead_weight, exponent)),
            behind: Side::Power(Power::new(behind_weight, exponent)),
        })
    }

    /// The piecewise-linear curve through `(deviation, cost)` points, in rising order of deviation.
    ///
    /// The first and last pieces go on for ever. The curve must be convex, never negative and zero
    /// at zero; otherwise the error names the point, counting from 0.
    pub fn curve(points: &[(f64, f64)]) -> Result<Self> {
        Self::numbered_curve(points, 0)
    }

    pub(crate) fn numbered_curve(points: &[(f64, f64)], first_number: usize) -> Result<Self> {
        let (ahead, behind) = Curve::halves(points, first_number)?;
        Ok(Penalty { ahead: Side::Curve(ahead), behind: Side::Curve(behind) })
    }

    /// The cost of a deviation; positive is ahead.
    #[inline]
    pub fn at(&self, deviation: f64) -> f64 {
        if deviation > 0.0 { self.ahead.at(deviation) } else { self.behind.at(-deviation) }
    }

    /// Whether being ahead costs the same as being equally far behind.
    pub fn is_symmetric(&self) -> bool {
        self.ahead == self.behind
    }

    /// Whether it grows in about a straight line on either side, as the absolute deviation does.
    pub(crate) fn is_straight(&self) -> bool {
        // Doubling a deviation doubles such a penalty and quadruples a square.
        [1.0, -1.0].iter().any(|&way| self.at(2.0 * way) <= 2.5 * self.at(way))
    }

    /// The cost of `length` slots in which nothing is made, the first ending `ticks` ahead.
    pub(crate) fn over_run(&self, rate: Rate, ticks: i64, length: i64) -> f64 {
        if rate.demand == 0 {
            return 0.0;
        }
        // Each slot takes `demand` ticks off, so this many of them end at or above zero.
        let ahead = if ticks > 0 { (ticks / rate.demand + 1).min(length) } else { 0 };
        let last_ahead = ticks - (ahead - 1) * rate.demand;
        self.ahead.sum(rate, last_ahead, ahead)
            + self.behind.sum(rate, rate.demand - last_ahead, length - ahead)
    }

    /// What it costs to have made copy `copy` (from 0) after `elapsed` slots rather than not:
    /// the paper's `g`, which falls with time. `Ψ` is its size.
    #[inline]
    pub(crate) fn marginal(&self, rate: Rate, copy: usize, elapsed: usize) -> f64 {
        let ticks = rate.ticks(copy, elapsed);
        self.at(rate.units(ticks + rate.slots)) - self.at(rate.units(ticks))
    }

    /// The cost of making copy `copy` in `slot`: the paper's `C`, plus the constant that makes the
    /// copies of a product, in order, add up to exactly that product's share of the objective.
    pub(crate) fn placement(&self, rate: Rate, copy: usize, slot: usize) -> f64 {
        // The cost is the sum of `g` over the slots from `slot` on, and each of `g`'s two terms
        // sums to a tail: see "The problem" in `docs/method.md`.
        let ahead = rate.ticks(copy + 1, slot + 1);
        let behind = -rate.ticks(copy, slot);
        (self.ahead.tail(rate, ahead) - self.ahead.tail(rate, ahead - rate.slots))
            + (self.behind.tail(rate, behind) - self.behind.tail(rate, behind - rate.slots))
    }
}

impl Side {
    #[inline]
    pub fn at(&self, distance: f64) -> f64 {
        match self {
            Side::Power(power) => power.at(distance),
            Side::Curve(curve) => curve.at(distance),
        }
    }

    /// The cost of `count` distances: `nearest` ticks, and one slot's demand more each time.
    #[inline]
    fn sum(&self, rate: Rate, nearest: i64, count: i64) -> f64 {
        if count <= 0 {
            return 0.0;
        }
        let step = rate.units(rate.demand);
        match self {
            Side::Power(power) => power.sum(rate.units(nearest), step, count as f64),
            Side::Curve(curve) => {
                // In ticks, so that rounding cannot push it past a steep bend.
                let farthest = nearest + (count - 1) * rate.demand;
                curve.sum(rate.units(farthest), step, count as f64)
            }
        }
    }

    /// The cost of the slots that it takes to get from `ticks` back to zero.
    #[inline]
    fn tail(&self, rate: Rate, ticks: i64) -> f64 {
        if ticks <= 0 {
            return 0.0;
        }
        self.sum(rate, ticks % rate.demand, ticks / rate.demand + 1)
    }
}
