//! The parts objective. A move changes the parts' deviations only within its stretch.

use super::evaluator::Evaluator;
use crate::base::{Result, memory};
use crate::problem::Problem;
use crate::solve::line::moves::Move;

/// For each product, what one slot adds to each part's deviation, scaled so that a slot costs the sum
/// of their squares. Also gives the length of a row, which is padded to whole fours.
pub fn part_steps(problem: &Problem) -> Result<(Vec<f64>, usize)> {
    let usage = &problem.usage;
    let width = usage.weighted_parts().count().next_multiple_of(4);
    let mut part_steps = memory::filled(0.0, problem.specs.len() * width)?;
    for (column, part) in usage.weighted_parts().enumerate() {
        let scale = usage.weights[part].sqrt() / usage.slots as f64;
        for (row, step) in part_steps.chunks_exact_mut(width).zip(usage.steps(part)?) {
            row[column] = step * scale;
        }
    }
    Ok((part_steps, width))
}

pub struct PartsEvaluator {
    part_steps: Vec<f64>,
    width: usize,
    /// A row for each cut: the deviations there.
    deviations: Vec<f64>,
    /// For each position, the cost after it.
    costs: Vec<f64>,
    running: Vec<f64>,
}

impl PartsEvaluator {
    pub fn new(problem: &Problem, order: &[u32]) -> Result<Self> {
        let (part_steps, width) = part_steps(problem)?;
        let mut parts = PartsEvaluator {
            part_steps,
            width,
            deviations: memory::filled(0.0, (order.len() + 1) * width)?,
            costs: memory::filled(0.0, order.len())?,
            running: memory::filled(0.0, width)?,
        };
        problem.built.iter().for_each(|&product| _ = parts.make(product));
        parts.deviations[..width].copy_from_slice(&parts.running);
        parts.record(order, 0..order.len());
        Ok(parts)
    }

    /// Moves the running deviations on by a slot, and gives its cost.
    #[inline]
    fn make(&mut self, product: u32) -> f64 {
        let part_steps =
            self.part_steps[product as usize * self.width..][..self.width].chunks_exact(4);
        let mut sums = [0.0; 4];
        for (deviations, part_steps) in self.running.chunks_exact_mut(4).zip(part_steps) {
            for lane in 0..4 {
                deviations[lane] += part_steps[lane];
                sums[lane] += deviations[lane] * deviations[lane];
            }
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    fn go_to(&mut self, cut: usize) {
        self.running.copy_from_slice(&self.deviations[cut * self.width..][..self.width]);
    }

    fn record(&mut self, order: &[u32], positions: std::ops::Range<usize>) {
        self.go_to(positions.start);
        for position in positions {
            self.costs[position] = self.make(order[position]);
            self.deviations[(position + 1) * self.width..][..self.width]
                .copy_from_slice(&self.running);
        }
    }
}

impl Evaluator for PartsEvaluator {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 10 + (change.end - change.begin) * (2 + self.width / 3);
        self.go_to(change.begin);
        let mut rise = 0.0;
        change.each(order, |position, product| rise += self.make(product) - self.costs[position]);
        rise
    }

    fn commit(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        *steps += 10 + (change.end - change.begin) * (5 + self.width / 2);
        self.record(order, change.begin..change.end);
    }
}
