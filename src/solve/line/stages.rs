//! The local search: one tier after another, and the steps and the temperatures that each gets.
//!
//! The figures here are empirical. They change how good a result is, and never whether a proof holds.
//! `benches/run lines` measures a change.

use super::brief::Brief;
use super::cooling::{Cooler, NOISE};
use super::meters::Aim;
use super::record::LineRecord;
use super::standing::{COST, HARD, LATE, is_below};
use crate::base::{Result, Watch, memory};
use crate::penalty::Goal;
use crate::problem::tied_maximum;

/// The share of the steps that is kept for the levelling, which also gets what the rules leave.
const LEVEL_SHARE: f64 = 0.1;
/// Each later tier is left this share of a tier's own steps.
const LATER_SHARE: f64 = 0.4;

/// A tier is cooled first with this share of its steps, and then with four times more each time. An
/// easy tier is settled by the short coolings, and a hard one loses little to them.
const FIRST_COOLING: f64 = 0.012;
/// The share of a cooling after one that failed, or near the floor, where many short ones do better.
const SHORT_COOLING: f64 = 0.05;
/// After a failure it is also no more than this many steps times the square of the slots, so that a
/// short day gets many tries.
const RETRY_STEPS: f64 = 1000.0;
/// A soft tier is given up after this share of its steps, and twice what its last gain took. The last
/// has only the levelling to leave them to, and goes on for longer.
const PATIENCE: [f64; 2] = [0.2, 0.5];
/// The temperatures, in grains, from which and to which a tier is cooled.
const COOLING: (f64, f64) = (0.19, 0.075);
/// That start suits so many steps a slot. A slower cooling starts hotter, within these limits.
const USUAL_STEPS: f64 = 5e5;
const STARTS: (f64, f64) = (0.17, 0.33);
/// Within so many grains of the floor, the last breaches would be lost among those that warmth makes.
const NEAR: f64 = 4.0;
const NEAR_COOLING: (f64, f64) = (0.15, 0.065);
/// Batches that an earlier tier holds together move only whole, which takes this many times the heat
/// that single units need. Half of each cooling is then spent on coming down from there.
const BATCH_HEAT: f64 = 10.0;
/// The temperatures between which an earlier tier is stirred.
const STIRRED: (f64, f64) = (0.33, 0.1);
/// Coolings that fail start this much hotter, in turn. Before every second, the tier before is stirred.
const REHEATS: [f64; 4] = [1.0, 1.5, 1.0, 2.2];

/// The cost has no grain. It is cooled between these shares of what a slot costs above the floor.
const LEVEL_COOLING: (f64, f64) = (1.5, 0.006);
/// The rounds of lowering the largest penalty.
const PEAK_ROUNDS: u8 = 8;

/// Improves on `record` in so many steps. There must be at least two slots to fill.
pub fn run(brief: &Brief, record: &mut LineRecord, steps: f64, watch: &mut Watch) -> Result<()> {
    let cooler = &mut Cooler::new(brief, record, steps);
    let tiers = memory::gathered((HARD..COST).filter(|&tier| cooler.has_rules(tier)))?;
    for (at, &tier) in tiers.iter().enumerate() {
        // Nothing counts unless the hard rules are kept.
        let later = if tier == HARD { 0 } else { tiers.len() - at - 1 };
        let own = (cooler.left - LEVEL_SHARE * steps) / (1.0 + LATER_SHARE * later as f64);
        settle(cooler, tier, own, PATIENCE[usize::from(later == 0)], watch)?;
        if cooler.record.standing[HARD] > 0.0 {
            break;
        }
    }
    level(cooler, watch)
}

/// The temperature once a share of a cooling is done.
fn falling((hot, cold): (f64, f64), done: f64) -> f64 {
    hot * libm::pow(cold / hot, done)
}

/// Lowers a tier of breaches.
fn settle(
    cooler: &mut Cooler,
    tier: usize,
    steps: f64,
    patience: f64,
    watch: &mut Watch,
) -> Result<()> {
    let ((fine, coarse), floor, end) =
        (cooler.grains[tier], cooler.record.floors[tier], cooler.left - steps);
    let done = |cooler: &Cooler| 1.0 - (cooler.left - end) / steps;
    let (mut share, mut gained_at, mut failures) = (FIRST_COOLING, 0.0, 0);
    while cooler.left > end && is_below(floor, cooler.record.standing[tier]) {
        if tier > LATE && done(cooler) > patience + 2.0 * gained_at {
            break;
        }
        let before = cooler.record.standing[tier];
        let is_near = before - floor <= NEAR * coarse;
        share = if is_near || failures > 0 { share.min(SHORT_COOLING) } else { share };
        let slots = cooler.brief.open_slots() as f64;
        share = if failures > 0 && tier > LATE {
            share.min(RETRY_STEPS * slots * slots / steps)
        } else {
            share
        };
        let earlier = (LATE + 1..tier).rfind(|&earlier| cooler.has_rules(earlier));
        if let Some(earlier) = earlier.filter(|_| failures > 0 && failures % 2 == 0) {
            let range =
                (STIRRED.0 * cooler.grains[earlier].1, STIRRED.1 * cooler.grains[earlier].0);
            cooler.stir(earlier, share * steps / 4.0, watch, |done| falling(range, done))?;
        }
        let length = (share * steps).min(cooler.left - end);
        let slowness = length / slots / USUAL_STEPS;
        let start = (COOLING.0 * libm::pow(slowness, 0.2)).clamp(STARTS.0, STARTS.1);
        let (hot, cold) = if is_near { NEAR_COOLING } else { (start, COOLING.1) };
        let range = (coarse * REHEATS[failures % REHEATS.len()] * hot, fine * cold);
        let moves_batches = !is_near && cooler.brief.inherits_batches(tier);
        let temperature = |done: f64| match moves_batches {
            true if done < 0.5 => falling((BATCH_HEAT * range.0, range.0), 2.0 * done),
            true => falling(range, 2.0 * done - 1.0),
            false => falling(range, done),
        };
        cooler.cool((tier, Aim::Sum), length, watch, |best, done| {
            (best > floor + NOISE * fine).then(|| temperature(done))
        })?;
        (share, failures) = (4.0 * share, failures + 1);
        if is_below(cooler.record.standing[tier], before) {
            (gained_at, failures) = (done(cooler), 0);
        }
    }
    Ok(())
}

/// Lowers the cost, with all the steps that are left.
fn level(cooler: &mut Cooler, watch: &mut Watch) -> Result<()> {
    let goal = cooler.brief.problem.goal;
    if goal == Goal::Sum {
        return smooth(cooler, Aim::Sum, cooler.left, watch);
    }
    // A low sum is a good start for a low maximum, which is then found by bisection.
    smooth(cooler, Aim::Sum, 0.3 * cooler.left, watch)?;
    let share = if goal == Goal::Max { 1.0 } else { 0.7 };
    let (each, mut stride) = (share * cooler.left / f64::from(PEAK_ROUNDS), 0.5);
    for _ in 0..PEAK_ROUNDS {
        let (peak, floor) = (cooler.record.standing[COST], cooler.record.floors[COST]);
        let target = peak - stride * (peak - floor);
        smooth(cooler, Aim::Peak(target), each, watch)?;
        let is_reached = cooler.record.standing[COST] <= target;
        stride = if is_reached { (1.5 * stride).min(1.0) } else { 0.5 * stride };
    }
    let within = Aim::SumWithin(tied_maximum(cooler.record.standing[COST]));
    if goal == Goal::MaxThenSum { smooth(cooler, within, cooler.left, watch) } else { Ok(()) }
}

fn smooth(cooler: &mut Cooler, aim: Aim, steps: f64, watch: &mut Watch) -> Result<()> {
    let floor = match aim {
        _ if cooler.record.is_proven() => return Ok(()),
        _ if cooler.brief.problem.goal == Goal::Sum => cooler.record.floors[COST],
        Aim::Peak(_) => 0.0,
        _ => cooler.record.least_sum,
    };
    let slots = cooler.brief.open_slots() as f64;
    cooler.cool((COST, aim), steps, watch, |best, done| {
        (best * (1.0 - NOISE) > floor)
            .then(|| (best - floor) / slots * falling(LEVEL_COOLING, done))
    })
}
