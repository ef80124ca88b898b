//! The products' penalties and ranges, as charges on their copies.

use super::copies::CopyEvaluator;
use super::evaluator::{Evaluator, boxed};
use crate::base::{Result, memory};
use crate::penalty::Side;
use crate::problem::{LARGEST_COST, Problem, ProductSpec};
use crate::solve::line::moves::Move;

/// What the search does about the penalties.
#[derive(Clone, Copy, PartialEq)]
pub enum PenaltyGoal {
    /// Lowers their sum.
    Sum,
    /// Lowers their sum, and keeps each within this.
    SumWithin(f64),
    /// Brings each down to this.
    Peak(f64),
}

/// The larger of a product's penalties just before a copy and just after it, where they peak.
fn peak(spec: &ProductSpec, copy: usize, slot: usize) -> f64 {
    spec.penalty_after(copy, slot).max(spec.penalty_after(copy + 1, slot + 1)).min(LARGEST_COST)
}

/// The weight, if the penalty is the same square on both sides.
fn square_weight(spec: &ProductSpec) -> Option<f64> {
    match &spec.penalty.ahead {
        Side::Power(power) if power.exponent == 2.0 && spec.penalty.is_symmetric() => {
            Some(power.weight)
        }
        _ => None,
    }
}

/// The steps that the slowest penalty takes to give a placement's cost.
fn placement_steps(problem: &Problem) -> usize {
    let steps = |spec: &ProductSpec| match &spec.penalty.ahead {
        Side::Power(power) if [1.0, 2.0, 3.0].contains(&power.exponent) => 30,
        Side::Power(_) => 400,
        Side::Curve(_) => 80,
    };
    problem.in_play().map(steps).max().unwrap_or(0)
}

/// An evaluator for `weight` times the penalties, and its figure if that is not the plan's own.
pub fn penalties<'a>(
    problem: &'a Problem,
    penalty_goal: PenaltyGoal,
    weight: f64,
    order: &[u32],
) -> Result<(Box<dyn Evaluator + 'a>, Option<f64>)> {
    let (specs, steps) = (&problem.specs, placement_steps(problem));
    let cap = match penalty_goal {
        PenaltyGoal::Peak(target) => {
            let over = move |product: usize, copy, slot| {
                (peak(&specs[product], copy, slot) - target).max(0.0)
            };
            let evaluator = CopyEvaluator::new(problem, order, steps / 3, over)?;
            let total = evaluator.total();
            return Ok((boxed(evaluator)?, Some(total)));
        }
        PenaltyGoal::SumWithin(cap) => Some(cap),
        PenaltyGoal::Sum => None,
    };
    if cap.is_none()
        && problem.in_play().all(|spec| square_weight(spec).is_some_and(|own| own * weight < 1e200))
    {
        // With squares a copy costs `weight × rate × (slot − ideal slot)²`, and a constant.
        let parabolas = memory::collected(specs.iter().map(|spec| {
            let rate = spec.rate.units(spec.rate.demand.max(1));
            (weight * square_weight(spec).unwrap_or(0.0) * rate, 1.0 / rate)
        }))?;
        let charge = move |product: usize, copy: usize, slot: usize| {
            let (steepness, spacing) = parabolas[product];
            let distance = f64::from(slot as i32) + 0.5 - (f64::from(copy as i32) + 0.5) * spacing;
            steepness * distance * distance
        };
        return Ok((boxed(CopyEvaluator::new(problem, order, 2, charge)?)?, None));
    }
    let charge = move |product: usize, copy, slot| match &specs[product] {
        spec if cap.is_some_and(|cap| peak(spec, copy, slot) > cap) => f64::INFINITY,
        spec => (weight * spec.penalty.placement(spec.rate, copy, slot)).min(LARGEST_COST),
    };
    Ok((boxed(CopyEvaluator::new(problem, order, steps, charge)?)?, None))
}

/// Forbids any move that takes a copy out of its range.
pub fn ranges<'a>(problem: &'a Problem, order: &[u32]) -> Result<Box<dyn Evaluator + 'a>> {
    let (mut firsts, mut ranges) =
        (memory::reserved(problem.specs.len())?, memory::reserved(problem.slots)?);
    for spec in &problem.specs {
        firsts.push(ranges.len());
        ranges.extend((0..spec.copies.end).map(|copy| spec.range(copy)));
    }
    let charge = move |product: usize, copy: usize, slot| {
        if ranges[firsts[product] + copy].contains(&slot) { 0.0 } else { f64::INFINITY }
    };
    boxed(CopyEvaluator::new(problem, order, 2, charge)?)
}

/// Forbids any move that puts another product in a fixed slot.
pub struct FixedSlotEvaluator(Vec<usize>);

impl FixedSlotEvaluator {
    pub fn new(problem: &Problem) -> Result<Self> {
        let slots = problem.all_fixed_slots().iter();
        let mut positions = memory::collected(slots.map(|&slot| slot as usize - problem.start))?;
        positions.sort_unstable();
        Ok(FixedSlotEvaluator(positions))
    }
}

impl Evaluator for FixedSlotEvaluator {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 20;
        for changed in change.changed() {
            let first = self.0.partition_point(|&fixed| fixed < changed.start);
            for &fixed in self.0[first..].iter().take_while(|&&fixed| fixed < changed.end) {
                *steps += 3;
                if order[change.source(fixed)] != order[fixed] {
                    return f64::INFINITY;
                }
            }
        }
        0.0
    }
}
