//! The least sum, as a cheapest assignment of copies to slots. `docs/method.md` explains it.
//!
//! `relaxation` or `dated` guesses slot prices, and an exact `pass` serves every row from there. When
//! that proves slow, an `auction` mends the prices and the pass starts again. Only the exact pass
//! decides the result; the rest decides how soon. So a constant that is called empirical, here or
//! in the modules below, can be changed freely: `benches/run` shows what that does to the time.

mod auction;
mod classes;
mod costs;
mod dated;
mod dealer;
mod lanes;
mod margins;
mod market;
mod miniature;
mod mirror;
mod pass;
mod paths;
mod pins;
mod prices;
mod relaxation;
mod scan;
mod thresholds;

use crate::arithmetic::Sum;
use crate::control::Watch;
use crate::problem::Problem;
use crate::{Result, memory};
use auction::Auction;
use classes::Classes;
use costs::{Cost, General, Parabola, Polynomials};
use lanes::{Lanes, Portable};
use market::Market;
pub use mirror::mirror;
use pass::Pass;
use relaxation::Guess;

/// An optimal sequence, and the slot prices that prove it.
#[derive(Debug, PartialEq)]
pub struct Assignment {
    pub sequence: Vec<u32>,
    pub prices: Vec<f64>,
}

/// A sequence in hand, and the most by which it is known to be dearer than the optimum.
pub struct Rival<'s> {
    pub sequence: &'s [u32],
    pub gap: f64,
}

/// How a solve goes about it. Every approach is exact.
#[derive(Clone, Copy)]
struct Approach {
    guess_prices: bool,
    /// The work that the first exact pass may take: about what an auction would.
    budget: fn(rows: f64, slots: f64) -> f64,
}

/// Up to this many slots, guessing prices takes longer than doing without.
const SMALL: usize = 48;
/// Each failed pass allows the next this much more work, so that one of them must finish.
const BUDGET_GROWTH: f64 = 1.5;
/// From prices that were dealt, the search is quicker than an auction even where ties make it slow,
/// so it gets this many times the budget. Empirical.
const DATED_PATIENCE: f64 = 100.0;
/// Prices up to this many times the whole cost lose only 4 of a double's 53 bits against it.
const LARGEST_SAFE_PRICE: f64 = 16.0;

/// The work of an auction, in the units of [`Market::work`]: mostly bids, which go by the rows, and
/// some refitting, which goes by the slots. Empirical.
fn auction_work(rows: f64, slots: f64) -> f64 {
    800.0 * rows + 30.0 * slots + 1e4
}

/// Solves a feasible problem. The rival's gap is narrowed along the way, in case of a stop.
pub fn solve(
    problem: &Problem,
    rival: Option<&mut Rival>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let approach =
        Approach { guess_prices: problem.slots - problem.start > SMALL, budget: auction_work };
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if lanes::avx::is_available() {
        return with_lanes::<lanes::avx::Avx>(problem, approach, rival, watch);
    }
    with_lanes::<Portable>(problem, approach, rival, watch)
}

fn with_lanes<L: Lanes>(
    problem: &Problem,
    approach: Approach,
    rival: Option<&mut Rival>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let classes = Classes::new(problem)?;
    let specs = || classes.list.iter().map(|class| &class.spec);
    if specs().all(Parabola::suits) {
        with_costs::<Parabola, L>(problem, &classes, approach, rival, watch)
    } else if specs().all(Polynomials::suits) {
        with_costs::<Polynomials, L>(problem, &classes, approach, rival, watch)
    } else {
        with_costs::<General, L>(problem, &classes, approach, rival, watch)
    }
}

fn with_costs<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    classes: &'a Classes<'a>,
    approach: Approach,
    mut rival: Option<&mut Rival>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let dated = match approach.guess_prices {
        true => dated::guess::<C, L>(problem, &classes.list, watch)?,
        false => None,
    };
    let patience = if dated.is_some() { DATED_PATIENCE } else { 1.0 };
    let pins = pins::choose(&classes.list, dated.as_ref().map(|guess| &guess.slots[..]))?;
    let mut guess = match dated {
        Some(guess) => guess,
        None if approach.guess_prices => L::run(
            #[inline(always)]
            || Guess::relaxed(problem, &classes.list, &pins, watch),
        )?,
        None => Guess::flat(problem, &classes.list)?,
    };
    if approach.guess_prices
        && let Some(small) = miniature::of(problem)?
    {
        let exact = watch.aside(|watch| solve(&small, None, watch))?.prices;
        let prices = &mut guess.prices.as_flattened_mut()[..problem.slots];
        miniature::correct(prices, &small, exact, watch)?;
    }
    let mut market = Market::<C, L>::new(problem, classes, guess, watch)?;
    pins::price(&mut market, &pins, approach.guess_prices, watch)?;

    let mut budget = patience
        * (approach.budget)(classes.row_count as f64, (problem.slots - problem.start) as f64);
    let mut auction = None;
    let magnitude = loop {
        let mut pass = Pass::begin(&mut market, watch)?;
        if let Some(rival) = &mut rival {
            rival.gap =
                rival.gap.min(gap(problem, classes, &market, rival.sequence, &pass, watch)?);
            watch.report()?;
        }
        if pass.finish(&mut market, budget, watch)? {
            break pass.magnitude(&market.prices);
        }
        let (auction, goal) = match &mut auction {
            None => {
                let margin = pass.price_error(&market)?;
                // Prices right to a small share of the usual stiffness leave only short paths. The
                // bounds keep the auction to between two and nine rounds. Empirical.
                let goal = (0.03 * classes.median_stiffness()).clamp(margin * 1e-6, margin / 20.0);
                (auction.insert(Auction::new(margin, classes.row_count)?), goal)
            }
            Some(auction) => {
                // The last rounds were not enough, so two more follow.
                let goal = auction.margin / 10.0;
                (auction, goal)
            }
        };
        // Bidding cannot help with ties, and a margin lost in rounding would never end.
        if auction.margin <= (1e-12 * market.prices.largest()).max(100.0 * market.tolerance) {
            pass.finish(&mut market, f64::INFINITY, watch)?;
            break pass.magnitude(&market.prices);
        }
        drop(pass);
        auction.run(&mut market, goal, watch)?;
        budget *= BUDGET_GROWTH;
    };

    debug_assert!(market.is_settled(magnitude), "a row holds a slot that is not its cheapest");

    // Prices far larger than the whole cost, as very high exponents can bring, could have rounded a
    // better sequence away.
    let (assignment, cost) = read_off(problem, classes, market, watch)?;
    let is_sharp = magnitude <= LARGEST_SAFE_PRICE * cost;
    // Prices that start flat and see no auction never get larger than the cost.
    let plainer = match (is_sharp, approach.guess_prices, auction.is_some()) {
        (true, ..) | (false, false, false) => return Ok(assignment),
        (false, true, _) => Approach { guess_prices: false, ..approach },
        (false, false, true) => Approach { guess_prices: false, budget: |_, _| f64::INFINITY },
    };
    drop((assignment, auction));
    with_costs::<C, L>(problem, classes, plainer, rival, watch)
}

/// The most that `sequence` can cost above the optimum: what its rows would save by each moving to
/// its best slot.
fn gap<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    classes: &Classes,
    market: &Market<'a, C, L>,
    sequence: &[u32],
    pass: &Pass,
    watch: &mut Watch,
) -> Result<f64> {
    // For each product, the row of its next copy, and the step to the one after.
    let mut next = memory::filled((0, 0), problem.specs.len())?;
    for class in &classes.list {
        for &product in classes.members(class) {
            next[product as usize] = (class.rows.start, usize::from(!class.is_filler));
        }
    }
    let (mut total, mut size) = (Sum::default(), 0.0);
    for (slot, &product) in sequence.iter().enumerate().skip(problem.start) {
        watch.spend(1)?;
        let (row, step) = &mut next[product as usize];
        let (cost, price) = (market.cost(*row).at(slot as f64), market.prices.of(slot));
        total.add(cost - price);
        size += cost + price.abs();
        *row += *step;
    }
    // Each term is good to some 50 units in its last place, and each row's least net cost to a few
    // tolerances.
    let rounding = size * 1e-14 + 4.0 * market.tolerance * problem.slots as f64;
    Ok(total.value() - pass.least_total + rounding)
}

/// The result from a market in which every row is served, and roughly its cost.
fn read_off<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    classes: &Classes,
    market: Market<'a, C, L>,
    watch: &mut Watch,
) -> Result<(Assignment, f64)> {
    let fillers = classes.filler_order(problem, watch)?;
    // Alike products take their class's slots in turn, which keeps each one's copies in order.
    let mut turns = memory::collected(
        classes
            .list
            .iter()
            .map(|class| (if class.is_filler { &fillers } else { classes.members(class) }, 0)),
    )?;
    let mut sequence = memory::reserved(problem.slots)?;
    sequence.extend(problem.built);
    let mut cost = market.unavoidable * problem.slots as f64;
    for slot in problem.start..problem.slots {
        watch.spend(1)?;
        let row = market.holders[slot] as usize;
        let (products, turn) = &mut turns[market.rows[row].class as usize];
        sequence.push(products[*turn]);
        *turn = if *turn + 1 == products.len() { 0 } else { *turn + 1 };
        cost += market.cost(row).at(slot as f64);
    }
    Ok((Assignment { sequence, prices: market.prices.into_list(problem) }, cost))
}

#[cfg(test)]
mod tests;
