//! How good a sequence is: a figure for each tier, where an earlier tier outweighs all later ones.

use crate::line::{LOWEST_PRIORITY, Priority};
use std::cmp::Ordering;

/// Hard rules, and dates that must be met.
pub const HARD: usize = 0;
/// Dates, if the plan may be late.
pub const LATE: usize = 1;
/// The plan's cost. The tiers between are the priorities.
pub const COST: usize = LATE + LOWEST_PRIORITY as usize + 1;
/// The sum of the penalties, where it breaks ties between equal maxima.
pub const SUM: usize = COST + 1;
pub const TIERS: usize = SUM + 1;

/// Figures that differ by no more than this share are equal but for rounding.
const ROUNDING: f64 = 1e-12;

pub type TierCosts = [f64; TIERS];

/// For a sequence that breaks no rule, from its cost and the sum of its products' penalties.
pub fn without_breaches(cost: f64, sum: f64) -> TierCosts {
    let mut costs = [0.0; TIERS];
    (costs[COST], costs[SUM]) = (cost, sum);
    costs
}

pub fn tier_of(priority: Priority) -> usize {
    match priority {
        Priority::Hard => HARD,
        Priority::Soft(rank) => LATE + usize::from(rank),
        Priority::WithLevelling => COST,
    }
}

/// Figures are never negative.
#[inline]
pub fn is_below(figure: f64, other: f64) -> bool {
    figure < other * (1.0 - ROUNDING)
}

#[inline]
pub fn compare(costs: &TierCosts, other: &TierCosts) -> Ordering {
    for (&figure, &other) in costs.iter().zip(other) {
        if is_below(figure, other) {
            return Ordering::Less;
        }
        if is_below(other, figure) {
            return Ordering::Greater;
        }
    }
    Ordering::Equal
}
