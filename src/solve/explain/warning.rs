//! Finds the products and parts that a proof of optimality is too coarse to see.
//!
//! A proof allows for [`TOLERANCE`] of the cost. Whatever could be a whole unit from even after
//! every slot, and still cost less than that, may have been left anywhere.

use crate::base::{Result, text};
use crate::penalty::Goal;
use crate::plan::Plan;
use crate::problem::{Problem, ProductSpec};
use crate::score::TOLERANCE;
use crate::solve::solution::Solution;
use std::fmt::Display;

pub fn about(plan: &Plan, problem: &Problem, solution: &Solution) -> Result<Option<String>> {
    // The least maximum is found without a tolerance, and promises nothing about light products.
    if !solution.optimal || problem.goal == Goal::Max {
        return Ok(None);
    }
    let usage = &problem.usage;
    let total = if usage.has_parts() { solution.cost } else { solution.sum };
    let unseen = TOLERANCE * total / plan.slot_count() as f64;
    let is_light = |cost: f64| cost > 0.0 && cost < unseen;

    let has_light_side = |spec: &ProductSpec| {
        let is_light = |way| is_light(usage.product_weight() * cost_of_a_unit(spec, way));
        !spec.copies.is_empty() && (is_light(1.0) || is_light(-1.0))
    };
    let mut light = (0..problem.specs.len()).filter(|&at| has_light_side(&problem.specs[at]));
    if let Some(product) = light.next() {
        return worded(plan.label(product), light.count()).map(Some);
    }
    let (mut first, mut count) = (None, 0);
    for part in usage.weighted_parts() {
        // A part's unit is the most that one slot can add to its use.
        let unit = usage.amounts(part)?.into_iter().fold(0.0, f64::max);
        if is_light(usage.weights[part] * unit * unit) {
            (first, count) = (first.or(Some(part)), count + 1);
        }
    }
    first.map(|part| worded(format_args!("part {}", plan.number(part)), count - 1)).transpose()
}

/// The cost of being one unit ahead (`way` is 1) or behind (−1). Where a dead band hides that, it
/// is the cost of the whole demand.
fn cost_of_a_unit(spec: &ProductSpec, way: f64) -> f64 {
    let near = spec.penalty.at(way);
    if near > 0.0 { near } else { spec.penalty.at(way * spec.rate.demand as f64) }
}

fn worded(first: impl Display, others: usize) -> Result<String> {
    const REST: &str = "may not be level: the weights are too far apart for a proof that holds to a billionth of the cost; bring them closer together, or set deviation limits";
    match others {
        0 => text!("{first} {REST}"),
        _ => text!("{first} and {others} more {REST}"),
    }
}
