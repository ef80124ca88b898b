//! A correction to the guessed prices, learnt from an exact solve of a miniature of the plan.
//!
//! The guess goes wrong over long stretches only through rare products. What the frequent ones do
//! for those is to give way, and how much a product gives depends on its weight, not on its demand.
//! So a plan with the same rare products and far fewer units of the frequent ones has much the same
//! error in its guess, as a function of the time of day.

use super::first_prices::Guess;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::solve::assignment::classes::Classes;
use crate::solve::assignment::mirror::{is_symmetric, mirror};

// These four are empirical.

/// The largest demand that the miniature keeps as it is. A larger one shrinks to its geometric mean
/// with this, so the frequent products keep their order.
const RARE: i64 = 16;
/// With fewer rare products than this, the guess is good enough.
const FEWEST_RARE: usize = 64;
/// The miniature must be this many times smaller to be worth solving.
const LEAST_SHRINKAGE: usize = 6;
/// The correction is averaged over about one part in this many of the day. Finer detail belongs to
/// the miniature's own frequent products, and does not carry over.
const DETAIL: usize = 200;

/// The miniature, if the plan has a long tail and frequent products that give way evenly.
pub fn of<'a>(problem: &Problem<'a>) -> Result<Option<Problem<'a>>> {
    let frequent = || problem.in_play().filter(|spec| spec.rate.demand > RARE);
    // Under a penalty that grows in a straight line, such as the absolute deviation, how far a
    // product gives way depends on its demand after all.
    let rare = problem.in_play().count() - frequent().count();
    if problem.start > 0
        || problem.is_restricted()
        || rare < FEWEST_RARE.max(frequent().count())
        || frequent().any(|spec| spec.penalty.is_straight())
    {
        return Ok(None);
    }
    let small = problem.with_demands(|demand| demand.min((demand * RARE).isqrt()))?;
    Ok((small.slots * LEAST_SHRINKAGE <= problem.slots).then_some(small))
}

/// Adds to `prices` the broad shape of what the miniature's guess lacks of its `exact` prices.
pub fn correct(
    prices: &mut [f64],
    small: &Problem,
    exact: Vec<f64>,
    watch: &mut Watch,
) -> Result<()> {
    let classes = Classes::new(small)?;
    let Some(guess) = Guess::relaxed(small, &classes.list, &[], watch)? else { return Ok(()) };
    let mut error = exact;
    error.iter_mut().zip(&guess.prices).for_each(|(exact, guess)| *exact -= guess);
    if is_symmetric(small) {
        mirror(&mut error);
    }
    // Twice, so that the slopes are smooth too.
    for _ in 0..2 {
        smooth(&mut error, small.slots / DETAIL + 1)?;
    }
    // A price is a sum of thresholds over slots, so it grows with their number.
    let scale = prices.len() as f64 / small.slots as f64;
    for (slot, price) in prices.iter_mut().enumerate() {
        let place = (slot as f64 + 0.5) / scale - 0.5;
        let before = (place as usize).min(small.slots - 2);
        *price +=
            scale * (error[before] + (error[before + 1] - error[before]) * (place - before as f64));
    }
    watch.spend_on_loop(prices.len())
}

/// Replaces each value with the mean of those within `radius`, which narrows towards the ends.
fn smooth(values: &mut [f64], radius: usize) -> Result<()> {
    let mut totals = memory::filled(0.0, values.len() + 1)?;
    (0..values.len()).for_each(|at| totals[at + 1] = totals[at] + values[at]);
    let last = values.len() - 1;
    for (at, value) in values.iter_mut().enumerate() {
        let radius = radius.min(at).min(last - at);
        *value = (totals[at + radius + 1] - totals[at - radius]) / (2 * radius + 1) as f64;
    }
    Ok(())
}
