//! Run rules that share no product, such as one for each colour.

use super::run_lengths::{GroupRun, RunCost, RunLengthEvaluator};
use crate::base::{Result, memory};
use crate::line::{ANY_LENGTH, RunLimits};
use crate::problem::{ActiveRule, Problem};

#[derive(Clone, Copy)]
pub struct RunBreach {
    shortest: usize,
    longest: usize,
    weight: f64,
    enough: usize,
}

/// For the products that are in no rule.
const FREE: RunBreach = RunBreach { shortest: 0, longest: ANY_LENGTH, weight: 0.0, enough: 1 };

impl RunCost for RunBreach {
    #[inline]
    fn charge(&self, length: usize) -> f64 {
        let breach = length.saturating_sub(self.longest) + self.shortest.saturating_sub(length);
        self.weight * breach as f64
    }

    #[inline]
    fn enough(&self) -> usize {
        self.enough
    }
}

pub type RunEvaluator = RunLengthEvaluator<RunBreach>;

impl RunEvaluator {
    pub fn new(problem: &Problem) -> Result<Self> {
        let group_of = memory::filled(0, problem.specs.len())?;
        Ok(RunEvaluator {
            group_of,
            run_costs: memory::filled(FREE, 1)?,
            last: GroupRun::default(),
            last_counts: false,
        })
    }

    /// Takes on a run rule unless it shares a product with another, and says whether it did.
    pub fn add(&mut self, problem: &Problem, rule: &ActiveRule, limits: RunLimits) -> Result<bool> {
        let RunLimits { members, shortest, longest } = limits;
        if members.iter().zip(&self.group_of).any(|(&is_member, &group)| is_member && group > 0) {
            return Ok(false);
        }
        let group = self.run_costs.len() as u32;
        let enough = if longest == ANY_LENGTH { shortest.max(1) } else { longest };
        memory::push(
            &mut self.run_costs,
            RunBreach { shortest, longest, weight: rule.weight, enough },
        )?;
        self.group_of
            .iter_mut()
            .zip(members)
            .filter(|pair| *pair.1)
            .for_each(|pair| *pair.0 = group);
        let (length, counts) = problem.last_run(rule, limits);
        if length > 0 {
            (self.last, self.last_counts) = (GroupRun { group, length }, counts);
        }
        Ok(true)
    }
}
