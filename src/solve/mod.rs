//! Turns a plan into a problem, picks its solver, and puts the outcome into the planner's words.
//!
//! Only this file, `terms`, `on_time`, `on_line`, `tradeoff` and those that word things know the
//! plan. The solvers below take a `Problem` and return a result.

mod assignment;
mod baseline;
mod dated;
mod dynamic;
mod effort;
mod exact;
mod explain;
mod feasibility;
mod incumbent;
mod line;
mod min_max;
mod parts;
mod solution;
mod target_dates;
mod tradeoff;
mod with_dates;
mod with_line_rules;

use crate::base::{Control, Error, Result, Watch, ensure, error};
use crate::orders::CopyRanges;
use crate::plan::{Method, Plan};
use crate::problem::Problem;
use explain::{conflicts, warning};
use feasibility::feasible;
use incumbent::Best;
use parts::Depth;
pub use solution::{Attempt, NearestMiss, PriorityBound, Solution};
use target_dates::Terms;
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
        let attempt = if self.needs_line_search() {
            self.solve_on_line(watch)?
        } else {
            Attempt::Kept(self.level(self.terms(watch)?.as_ref(), watch)?)
        };
        debug_assert!(
            !matches!(&attempt, Attempt::Kept(solution) if self.is_broken_by(solution)),
            "the solver broke a rule"
        );
        Ok(attempt)
    }

    /// Solves as if there were no line rules and no changeover times.
    fn level(&self, terms: Option<&Terms>, watch: &mut Watch) -> Result<Solution> {
        match terms {
            Some(terms) => self.solve_on_time(terms, watch),
            None => self.solve_within(&self.slot_quantity_ranges()?, watch),
        }
    }

    /// Solves with `dates` in place of the plan's due quantities, releases and orders.
    fn solve_within(&self, dates: &CopyRanges, watch: &mut Watch) -> Result<Solution> {
        let mut problem = Problem::new(self, self.repeats()?, dates)?;
        self.check_feasible(&problem, watch)?;
        let mut solution = self.run_method(&mut problem, watch).map_err(|error| match error {
            Error::Overflow(text) => conflicts::overflow(self, &problem, &text),
            other => other,
        })?;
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
            self.check_feasible(&Problem::new(self, 1, CopyRanges::NONE)?, watch)?;
        }
        Err(conflicts::infeasible(self, problem, &conflict))
    }

    fn run_method(&self, problem: &mut Problem, watch: &mut Watch) -> Result<Solution> {
        let (sequence, is_optimal) = match (self.method, self.has_parts()) {
            (Method::Auto, false) => return exact::solve(problem, watch),
            (Method::Auto | Method::RepeatedCycle, _) => {
                return self.search(problem, Depth::Effort, watch);
            }
            (Method::GoalChasing, _) => return self.search(problem, Depth::GoalChasing, watch),
            (Method::DynamicProgram, true) => return self.search(problem, Depth::Proof, watch),
            (Method::DynamicProgram, false) => (dynamic::solve(problem, watch)?, true),
            (Method::Greedy, _) => (baseline::greedy(problem, watch)?, false),
            (Method::IdealSlot, _) => (baseline::ideal_slot(problem, watch)?, false),
            (Method::NearestPoint, _) => (baseline::nearest_point(problem, watch)?, false),
        };
        Best::track(|best| best.set(problem, sequence, watch).map(|()| is_optimal))
    }

    fn search(&self, problem: &mut Problem, depth: Depth, watch: &mut Watch) -> Result<Solution> {
        let effort = self.effort;
        if problem.repeats > 1 {
            return parts::repeat_cycle(
                problem,
                &Problem::new(self, 1, CopyRanges::NONE)?,
                effort,
                watch,
            );
        }
        let cycle = self.cycle().filter(|cycle| cycle.repeats > 1);
        let cycle =
            cycle.map(|cycle| Problem::new(self, cycle.repeats, CopyRanges::NONE)).transpose()?;
        parts::solve(problem, cycle, depth, effort, watch)
    }

    /// Checks a solver against the rules' own definitions, memory allowing.
    fn is_broken_by(&self, solution: &Solution) -> bool {
        let outcome = solution.whole().and_then(|sequence| self.check_rules(&sequence));
        outcome.is_err_and(|error| error != Error::OutOfMemory)
    }
}
