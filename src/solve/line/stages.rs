//! The local search: one tier after another, and the steps and the temperatures that each gets.
//!
//! The figures here are empirical. They change how good a result is, and never whether a proof holds.
//! `benches/run lines` measures a change.

use super::cooling::{LocalSearch, NOISE};
use super::evaluators::PenaltyGoal;
use crate::base::{Result, Watch, memory};
use crate::penalty::Goal;
use crate::problem::Problem;
use crate::problem::tied_maximum;
use crate::problem::tiers::{COST, HARD, LATE, is_below};
use crate::solve::incumbent::Incumbent;

/// The share of the steps that is kept for the levelling, which also gets what the rules leave.
const LEVEL_SHARE: f64 = 0.1;
/// Each later tier is left this share of a tier's own steps.
const LATER_SHARE: f64 = 0.4;

/// A tier is cooled first with this share of its steps, and then with four times more each time. An
/// easy tier is settled by the short coolings, and a hard one loses little to them.
const FIRST_COOLING: f64 = 0.012;
/// The share of a cooling after one that failed, or near the lower bound, where many short ones do better.
const SHORT_COOLING: f64 = 0.05;
/// After a failure it is also no more than this many steps times the square of the slots, so that a
/// short day gets many tries.
const RETRY_STEPS: f64 = 1000.0;
/// A soft tier is given up after this share of its steps, and twice what its last gain took. The last
/// has only the levelling to leave them to, and goes on for longer.
const PATIENCE: [f64; 2] = [0.2, 0.5];
/// The temperatures, in usual breaches, from which and to which a tier is cooled.
const COOLING: (f64, f64) = (0.19, 0.075);
/// That start suits so many steps a slot. A slower cooling starts hotter, within these limits.
const USUAL_STEPS: f64 = 5e5;
const STARTS: (f64, f64) = (0.17, 0.33);
/// Within so many usual breaches of the lower bound, the last breaches would be lost among those that warmth makes.
const NEAR: f64 = 4.0;
const NEAR_COOLING: (f64, f64) = (0.15, 0.065);
/// Batches that an earlier tier holds together move only whole, which takes this many times the heat
/// that single units need. Half of each cooling is then spent on coming down from there.
const BATCH_HEAT: f64 = 10.0;
/// The temperatures between which an earlier tier is perturbed.
const PERTURBING: (f64, f64) = (0.33, 0.1);
/// Coolings that fail start this much hotter, in turn. Before every second, the tier before is perturbed.
const REHEATS: [f64; 4] = [1.0, 1.5, 1.0, 2.2];

/// The cost has no usual breach. It is cooled between these shares of what a slot costs above the lower bound.
const LEVEL_COOLING: (f64, f64) = (1.5, 0.006);
/// The rounds of lowering the largest penalty.
const PEAK_ROUNDS: u8 = 8;

/// Improves on `incumbent` in so many steps. There must be at least two slots to fill.
/// `relaxed_sum` is the sum of the penalties without line rules, which only steers the search.
pub fn run(
    problem: &Problem,
    incumbent: &mut Incumbent,
    relaxed_sum: f64,
    steps: f64,
    watch: &mut Watch,
) -> Result<()> {
    let search = &mut LocalSearch::new(problem, incumbent, steps, watch)?;
    let tiers = memory::gathered((HARD..COST).filter(|&tier| search.has_rules(tier)))?;
    for (at, &tier) in tiers.iter().enumerate() {
        // Nothing counts unless the hard rules are kept.
        let later = if tier == HARD { 0 } else { tiers.len() - at - 1 };
        let own = (search.left - LEVEL_SHARE * steps) / (1.0 + LATER_SHARE * later as f64);
        lower_breaches(search, tier, own, PATIENCE[usize::from(later == 0)], watch)?;
        if search.incumbent.costs[HARD] > 0.0 {
            break;
        }
    }
    level(search, relaxed_sum, watch)
}

/// The temperature once a share of a cooling is done.
fn falling((hot, cold): (f64, f64), done: f64) -> f64 {
    hot * libm::pow(cold / hot, done)
}

/// Lowers a tier of breaches.
fn lower_breaches(
    search: &mut LocalSearch,
    tier: usize,
    steps: f64,
    patience: f64,
    watch: &mut Watch,
) -> Result<()> {
    let ((fine, coarse), lower_bound, end) =
        (search.breach_sizes[tier], search.incumbent.lower_bounds[tier], search.left - steps);
    let done = |search: &LocalSearch| 1.0 - (search.left - end) / steps;
    let (mut share, mut gained_at, mut failures) = (FIRST_COOLING, 0.0, 0);
    while search.left > end && is_below(lower_bound, search.incumbent.costs[tier]) {
        if tier > LATE && done(search) > patience + 2.0 * gained_at {
            break;
        }
        let before = search.incumbent.costs[tier];
        let is_near = before - lower_bound <= NEAR * coarse;
        share = if is_near || failures > 0 { share.min(SHORT_COOLING) } else { share };
        let slots = search.problem.slots_left() as f64;
        share = if failures > 0 && tier > LATE {
            share.min(RETRY_STEPS * slots * slots / steps)
        } else {
            share
        };
        let earlier = (LATE + 1..tier).rfind(|&earlier| search.has_rules(earlier));
        if let Some(earlier) = earlier.filter(|_| failures > 0 && failures % 2 == 0) {
            let range = (
                PERTURBING.0 * search.breach_sizes[earlier].1,
                PERTURBING.1 * search.breach_sizes[earlier].0,
            );
            search.perturb(earlier, share * steps / 4.0, watch, |done| falling(range, done))?;
        }
        let length = (share * steps).min(search.left - end);
        let slowness = length / slots / USUAL_STEPS;
        let start = (COOLING.0 * libm::pow(slowness, 0.2)).clamp(STARTS.0, STARTS.1);
        let (hot, cold) = if is_near { NEAR_COOLING } else { (start, COOLING.1) };
        let range = (coarse * REHEATS[failures % REHEATS.len()] * hot, fine * cold);
        let moves_batches = !is_near && search.problem.inherits_batches(tier);
        let temperature = |done: f64| match moves_batches {
            true if done < 0.5 => falling((BATCH_HEAT * range.0, range.0), 2.0 * done),
            true => falling(range, 2.0 * done - 1.0),
            false => falling(range, done),
        };
        search.cool((tier, PenaltyGoal::Sum), length, watch, |best, done| {
            (best > lower_bound + NOISE * fine).then(|| temperature(done))
        })?;
        (share, failures) = (4.0 * share, failures + 1);
        if is_below(search.incumbent.costs[tier], before) {
            (gained_at, failures) = (done(search), 0);
        }
    }
    Ok(())
}

/// Lowers the cost, with all the steps that are left.
fn level(search: &mut LocalSearch, relaxed_sum: f64, watch: &mut Watch) -> Result<()> {
    let goal = search.problem.goal;
    if goal == Goal::Sum {
        let bound = search.incumbent.lower_bounds[COST];
        return lower_cost(search, (PenaltyGoal::Sum, bound), search.left, watch);
    }
    // A low sum is a good start for a low maximum, which is then found by bisection.
    lower_cost(search, (PenaltyGoal::Sum, relaxed_sum), 0.3 * search.left, watch)?;
    let share = if goal == Goal::Max { 1.0 } else { 0.7 };
    let (each, mut stride) = (share * search.left / f64::from(PEAK_ROUNDS), 0.5_f64);
    for _ in 0..PEAK_ROUNDS {
        let (peak, bound) = (search.incumbent.cost(), search.incumbent.lower_bounds[COST]);
        let target = peak - stride * (peak - bound);
        lower_cost(search, (PenaltyGoal::Peak(target), 0.0), each, watch)?;
        let is_reached = search.incumbent.cost() <= target;
        stride = if is_reached { (1.5 * stride).min(1.0) } else { 0.5 * stride };
    }
    if goal == Goal::MaxThenSum {
        let within = PenaltyGoal::SumWithin(tied_maximum(search.incumbent.cost()));
        lower_cost(search, (within, relaxed_sum), search.left, watch)?;
    }
    Ok(())
}

/// One cooling of the cost, which ends early if the goal's figure comes down to `least`.
fn lower_cost(
    search: &mut LocalSearch,
    (goal, least): (PenaltyGoal, f64),
    steps: f64,
    watch: &mut Watch,
) -> Result<()> {
    if search.incumbent.meets_bounds() {
        return Ok(());
    }
    let slots = search.problem.slots_left() as f64;
    search.cool((COST, goal), steps, watch, |best, done| {
        (best * (1.0 - NOISE) > least)
            .then(|| (best - least) / slots * falling(LEVEL_COOLING, done))
    })
}
