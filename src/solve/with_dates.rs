//! Levels a plan within its terms. Where slots are unequal or dates are nested, the ranges of slots
//! let in sequences that break a date by the clock, and the best within them is only a bound.

use super::dated::exhaustive::{self, Outcome};
use super::dated::{list_scheduling, slots};
use super::incumbent::{Best, Found};
use super::solution::Solution;
use super::target_dates::Terms;
use crate::base::{Result, Watch, memory};
use crate::orders::OrderBook;
use crate::penalty::Goal;
use crate::plan::{Method, Plan};
use crate::problem::Problem;

/// The most solves after the first. The first of them does most of the good.
const ROUNDS: usize = 3;
/// A round that saves less than this share of the cost is the last: the next would save less still.
const LEAST_GAIN: f64 = 1e-3;
/// Costs this close differ only by rounding, far inside what a proof allows.
const ROUNDING: f64 = 1e-12;

impl Plan {
    pub(super) fn solve_on_time(&self, terms: &Terms, watch: &mut Watch) -> Result<Solution> {
        let Terms { order_book, ranges, on_time, is_least } = terms;
        let mut solution = match on_time {
            None => self.solve_within(ranges, watch)?,
            Some(on_time) => {
                let (problem, mut warning) = (Problem::new(self, 1, ranges)?, None);
                let solution = Best::track(|best| {
                    best.set(&problem, memory::copied(on_time)?, watch)?;
                    let mut bound = self.solve_within(ranges, watch)?;
                    (best.lower_bound, best.prices) = (bound.lower_bound, bound.prices.take());
                    warning = bound.warning.take();
                    self.improve(&problem, order_book, &bound, best, watch)
                })?;
                Solution { warning: warning.filter(|_| solution.optimal), ..solution }
            }
        };
        if !is_least {
            (solution.optimal, solution.prices, solution.warning) = (false, None, None);
        }
        Ok(solution)
    }

    /// Improves on the sequence in `best`, and says whether the result is proven.
    fn improve(
        &self,
        problem: &Problem,
        order_book: &OrderBook,
        bound: &Solution,
        best: &mut Best,
        watch: &mut Watch,
    ) -> Result<bool> {
        if bound.stopped.is_none() && order_book.is_kept_by(bound.cycle())? {
            best.found = Some(Found::of(bound)?);
            return Ok(bound.optimal);
        }
        offer_solution(order_book, bound, best)?;
        if matches!(self.method, Method::Auto | Method::DynamicProgram)
            && !self.has_parts()
            && let Outcome::Best(sequence) = exhaustive::search(problem, order_book, watch)?
        {
            best.set(problem, sequence, watch)?;
            if !self.reaches(bound, best) {
                best.prices = None;
            }
            return Ok(true);
        }
        // A solution is level but may be late. Following it gives a sequence that is on time, and the
        // clock of that one gives better ranges for the next.
        offer_followed(problem, order_book, bound.cycle(), best, watch)?;
        let mut tried = None;
        for _ in 0..ROUNDS {
            let (before, mut ranges) = (best.cost(), self.open_ranges()?);
            slots::apply_as_in(order_book, best.cycle(), &mut ranges)?;
            if self.reaches(bound, best) || tried.as_ref() == Some(&ranges) {
                break;
            }
            let solution = self.solve_within(tried.insert(ranges), watch)?;
            if !offer_solution(order_book, &solution, best)? {
                offer_followed(problem, order_book, solution.cycle(), best, watch)?;
            }
            if best.cost() >= before * (1.0 - LEAST_GAIN) {
                break;
            }
        }
        Ok(self.reaches(bound, best))
    }

    /// Whether the sequence in hand is as good as a proven bound.
    fn reaches(&self, bound: &Solution, best: &Best) -> bool {
        let within = |figure: f64, least: f64| figure <= least * (1.0 + ROUNDING);
        best.found.as_ref().is_some_and(|found| {
            bound.optimal
                && within(found.cost, bound.cost)
                && (self.goal != Goal::MaxThenSum || within(found.sum, bound.sum))
        })
    }
}

/// Offers a solution if it keeps the dates, and says so. If its solve was stopped, so is the caller.
fn offer_solution(order_book: &OrderBook, solution: &Solution, best: &mut Best) -> Result<bool> {
    let is_kept = order_book.is_kept_by(solution.cycle())?;
    if is_kept {
        best.offer(Found::of(solution)?);
    }
    solution.stopped.map_or(Ok(is_kept), |stop| Err(stop.into()))
}

fn offer_followed(
    problem: &Problem,
    order_book: &OrderBook,
    guide: &[u32],
    best: &mut Best,
    watch: &mut Watch,
) -> Result<()> {
    let followed = list_scheduling::follow(problem, order_book, guide, watch)?;
    if order_book.is_kept_by(&followed)? {
        best.offer(Found::new(problem, followed, watch)?);
    }
    Ok(())
}
