//! Turns a plan into a problem, picks its solver, and puts the outcome into the planner's words.
//!
//! Only this file, `target_dates`, `with_dates`, `with_line_rules`, `tradeoff` and `explain` know the
//! plan. Every other module takes a `Problem` and returns a result.

mod assignment;
mod baseline;
mod dated;
mod dynamic;
mod effort;
mod exact;
mod explain;
mod feasibility;
mod incumbent;
mod layered;
mod line;
mod method;
mod min_max;
mod parts;
mod solution;
mod target_dates;
mod tradeoff;
mod with_dates;
mod with_line_rules;

use crate::base::{Control, Error, Result, Stop, Watch, ensure, error};
use crate::orders::CopyRanges;
use crate::plan::{Method, Plan};
use crate::problem::Problem;
use explain::{conflicts, warning};
use feasibility::feasible;
pub use solution::{Attempt, NearestMiss, PriorityBound, Solution};
use target_dates::TargetDates;
pub use tradeoff::{MAX_TRADEOFF_POINTS, TradeoffPoint};

impl Plan {
    /// Finds the best sequence.
    pub fn solve(&self) -> Result<Solution> {
        self.solve_with(Control::default())
    }

    /// [`Plan::solve`], which can be stopped.
    ///
    /// Once a sequence that keeps every rule is in hand, a stop returns it, with
    /// [`Solution::stopped`] set. An earlier stop is an error.
    pub fn solve_with(&self, control: Control) -> Result<Solution> {
        self.attempt(control)?.into_solution()
    }

    /// [`Plan::solve_with`], which gives the nearest miss if the search fails to keep the hard line rules.
    pub fn attempt(&self, control: Control) -> Result<Attempt> {
        self.attempt_under(&mut Watch::new(control))
    }

    fn attempt_under(&self, watch: &mut Watch) -> Result<Attempt> {
        let mut outcome = self.search(watch);
        let has_dues = self.has_dated_orders() || !self.rules.dues.is_empty();
        if let Err(error) | Ok(Attempt::Missed(NearestMiss { error, .. })) = &mut outcome
            && matches!(error, Error::NotFound(_))
            && has_dues
            && !self.allows_late
        {
            match watch.aside(|watch| self.on_time_by_least_lateness(watch)) {
                Ok(Some(solution)) => outcome = Ok(Attempt::Kept(solution)),
                Ok(None) => {}
                Err(other) => *error = Stop::from_error(other)?.into(),
            }
        }
        let attempt = outcome?;
        debug_assert!(
            !matches!(&attempt, Attempt::Kept(solution) if self.is_broken_by(solution)),
            "the solver broke a rule"
        );
        Ok(attempt)
    }

    fn search(&self, watch: &mut Watch) -> Result<Attempt> {
        if self.needs_line_search() {
            return self.solve_with_line_rules(watch);
        }
        self.level(self.target_dates(watch)?.as_ref(), watch).map(Attempt::Kept)
    }

    /// A search that may be late goes another way, and can end on time where the strict one did not.
    fn on_time_by_least_lateness(&self, watch: &mut Watch) -> Result<Option<Solution>> {
        let mut lenient = self.try_clone()?;
        lenient.allow_late(true);
        let solution = match lenient.search(watch).and_then(Attempt::into_solution) {
            Err(Error::NotFound(_) | Error::Infeasible(_) | Error::TooLarge(_)) => return Ok(None),
            outcome => outcome?,
        };
        if self.broken_rule(&solution.whole()?)?.is_none() {
            // Prices would be checked against this plan's own ranges.
            return Ok(Some(Solution { prices: None, ..solution }));
        }
        solution.stopped.map_or(Ok(None), |stop| Err(stop.into()))
    }

    /// Solves as if there were no line rules and no changeover times.
    fn level(&self, targets: Option<&TargetDates>, watch: &mut Watch) -> Result<Solution> {
        match targets {
            Some(targets) => self.solve_with_dates(targets, watch),
            None => self.solve_within(&self.slot_quantity_ranges()?, watch),
        }
    }

    /// Solves with `ranges` in place of the plan's due quantities, releases and orders.
    fn solve_within(&self, ranges: &CopyRanges, watch: &mut Watch) -> Result<Solution> {
        let mut problem = Problem::new(self, self.repeats()?, ranges)?;
        self.check_feasible(&problem, watch)?;
        let mut solution = match method::solve(&mut problem, watch) {
            Err(Error::Overflow(_)) => return Err(conflicts::overflow(self, &problem)),
            outcome => outcome?,
        };
        solution.warning = warning::about(self, &problem, &solution)?;
        Ok(solution)
    }

    /// How often the sequence that the method finds will be repeated.
    fn repeats(&self) -> Result<usize> {
        ensure!(
            self.has_parts() || !matches!(self.method, Method::GoalChasing | Method::RepeatedCycle),
            Unsupported,
            "goal chasing and the repeated cycle level parts, and the plan has none"
        );
        match (self.method, self.cycle()) {
            (Method::Auto, Some(cycle)) if cycle.is_exact => Ok(cycle.repeats),
            (Method::RepeatedCycle, Some(cycle)) => Ok(cycle.repeats),
            (Method::RepeatedCycle, None) => Err(error!(
                Unsupported,
                "a cycle cannot be repeated with fixed slots, a frozen start, windows or dates"
            )),
            _ => Ok(1),
        }
    }

    fn check_feasible(&self, problem: &Problem, watch: &mut Watch) -> Result<()> {
        let Some(conflict) = feasible::conflict(problem, watch)? else { return Ok(()) };
        // The cycle decides feasibility, but the reason should count the whole plan's slots.
        if problem.repeats > 1 {
            self.check_feasible(&problem.with_repeats(1)?, watch)?;
        }
        Err(conflicts::infeasible(self, problem, &conflict))
    }

    /// Checks a solver against the rules' own definitions, memory allowing.
    fn is_broken_by(&self, solution: &Solution) -> bool {
        let outcome = solution.whole().and_then(|sequence| self.check_rules(&sequence));
        outcome.is_err_and(|error| error != Error::OutOfMemory)
    }
}
