//! Picks the solver for a problem that has no line rules.

use super::incumbent::Incumbent;
use super::solution::Solution;
use super::{baseline, dynamic, exact, parts};
use crate::base::{Result, Watch};
use crate::problem::{Method, Problem};

/// Solves a feasible problem by its method.
pub fn solve(problem: &mut Problem, watch: &mut Watch) -> Result<Solution> {
    let (sequence, is_optimal) = match (problem.method, problem.usage.has_parts()) {
        (Method::Auto, false) => return exact::solve(problem, watch),
        (Method::Auto | Method::DynamicProgram, true)
        | (Method::GoalChasing | Method::RepeatedCycle, _) => return parts::solve(problem, watch),
        (Method::DynamicProgram, false) => (dynamic::solve(problem, watch)?, true),
        (Method::Greedy, _) => (baseline::greedy(problem, watch)?, false),
        (Method::IdealSlot, _) => (baseline::ideal_slot(problem, watch)?, false),
        (Method::NearestPoint, _) => (baseline::nearest_point(problem, watch)?, false),
    };
    Incumbent::empty(problem)
        .run(|incumbent| incumbent.set(problem, sequence, watch).map(|()| is_optimal))
}
