//! Levels a plan within its target dates. Where slots are unequal or dates are nested, the ranges of
//! slots let in sequences that break a date by the clock, and the best within them is only a bound.

use super::dated::{exhaustive, list_scheduling, slots};
use super::incumbent::Incumbent;
use super::layered::ProgramResult;
use super::solution::Solution;
use super::target_dates::TargetDates;
use crate::base::{Result, Watch, memory};
use crate::penalty::Goal;
use crate::plan::{Method, Plan};
use crate::problem::Problem;
use crate::problem::tiers::{self, COST, SUM, TierCosts};

/// The most solves after the first. The first of them does most of the good.
const ROUNDS: usize = 3;
/// A round that saves less than this share of the cost is the last: the next would save less still.
const LEAST_GAIN: f64 = 1e-3;
/// Costs this close differ only by rounding, far inside what a proof allows.
const ROUNDING: f64 = 1e-12;

impl Plan {
    pub(super) fn solve_with_dates(
        &self,
        targets: &TargetDates,
        watch: &mut Watch,
    ) -> Result<Solution> {
        let TargetDates { order_book, ranges, on_time, is_least_late } = targets;
        let mut solution = match on_time {
            None => self.solve_within(ranges, watch)?,
            Some(on_time) => {
                let (problem, mut warning) = (self.dated_problem(ranges, order_book)?, None);
                let solution = Incumbent::empty(&problem).run(|incumbent| {
                    incumbent.set(&problem, memory::copied(on_time)?, watch)?;
                    let mut relaxed = self.solve_within(ranges, watch)?;
                    incumbent.lower_bounds[COST] = relaxed.lower_bound;
                    (incumbent.prices, warning) = (relaxed.prices.take(), relaxed.warning.take());
                    self.improve(&problem, &relaxed, incumbent, watch)
                })?;
                Solution { warning: warning.filter(|_| solution.optimal), ..solution }
            }
        };
        if !is_least_late {
            (solution.optimal, solution.prices, solution.warning) = (false, None, None);
        }
        Ok(solution)
    }

    /// Improves on the incumbent, and says whether the result is proven. `relaxed` is the best sequence
    /// within the problem's ranges, by the clock or not.
    fn improve(
        &self,
        problem: &Problem,
        relaxed: &Solution,
        incumbent: &mut Incumbent,
        watch: &mut Watch,
    ) -> Result<bool> {
        let order_book = problem.order_book()?;
        if relaxed.stopped.is_none() && order_book.is_kept_by(relaxed.cycle())? {
            incumbent.replace(memory::copied(relaxed.cycle())?, costs_of(relaxed));
            return Ok(relaxed.optimal);
        }
        offer_solution(problem, relaxed, incumbent)?;
        let meets_bound = |incumbent: &Incumbent| {
            let reaches =
                |tier: usize| incumbent.costs[tier] <= costs_of(relaxed)[tier] * (1.0 + ROUNDING);
            relaxed.optimal && reaches(COST) && (problem.goal != Goal::MaxThenSum || reaches(SUM))
        };
        if matches!(problem.method, Method::Auto | Method::DynamicProgram)
            && !problem.usage.has_parts()
            && let ProgramResult::Best(sequence) = exhaustive::search(problem, watch)?
        {
            incumbent.set(problem, sequence, watch)?;
            if !meets_bound(incumbent) {
                incumbent.prices = None;
            }
            return Ok(true);
        }
        // A solution is level but may be late. Following it gives a sequence that is on time, and the
        // clock of that one gives better ranges for the next.
        offer_followed(problem, relaxed.cycle(), incumbent, watch)?;
        let mut tried = None;
        for _ in 0..ROUNDS {
            let (before, mut ranges) = (incumbent.cost(), self.open_ranges()?);
            slots::apply_as_in(order_book, &incumbent.sequence, &mut ranges)?;
            if meets_bound(incumbent) || tried.as_ref() == Some(&ranges) {
                break;
            }
            let solution = self.solve_within(tried.insert(ranges), watch)?;
            if !offer_solution(problem, &solution, incumbent)? {
                offer_followed(problem, solution.cycle(), incumbent, watch)?;
            }
            if incumbent.cost() >= before * (1.0 - LEAST_GAIN) {
                break;
            }
        }
        Ok(meets_bound(incumbent))
    }
}

fn costs_of(solution: &Solution) -> TierCosts {
    tiers::without_breaches(solution.cost, solution.sum)
}

/// Offers a solution if it keeps the dates, and says so. If its solve was stopped, so is the caller.
fn offer_solution(
    problem: &Problem,
    solution: &Solution,
    incumbent: &mut Incumbent,
) -> Result<bool> {
    let is_kept = problem.order_book()?.is_kept_by(solution.cycle())?;
    if is_kept {
        incumbent.offer(memory::copied(solution.cycle())?, costs_of(solution));
    }
    solution.stopped.map_or(Ok(is_kept), |stop| Err(stop.into()))
}

fn offer_followed(
    problem: &Problem,
    guide: &[u32],
    incumbent: &mut Incumbent,
    watch: &mut Watch,
) -> Result<()> {
    let followed = list_scheduling::follow(problem, guide, watch)?;
    if problem.order_book()?.is_kept_by(&followed)? {
        let costs = problem.levelling_costs(&followed, watch)?;
        incumbent.offer(followed, costs);
    }
    Ok(())
}
