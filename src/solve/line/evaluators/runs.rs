//! Run rules that share no product, such as one for each colour.

use super::run_lengths::{GroupRun, RunCost, RunLengthEvaluator};
use crate::base::{Result, memory};
use crate::line::{ANY_LENGTH, RuleKind};
use crate::solve::line::brief::{Brief, Term};

#[derive(Clone, Copy)]
pub struct Limits {
    shortest: usize,
    longest: usize,
    weight: f64,
    enough: usize,
}

/// For the products that are in no rule.
const FREE: Limits = Limits { shortest: 0, longest: ANY_LENGTH, weight: 0.0, enough: 1 };

impl RunCost for Limits {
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

pub type RunEvaluator = RunLengthEvaluator<Limits>;

impl RunEvaluator {
    pub fn new(brief: &Brief) -> Result<Self> {
        let group_of = memory::filled(0, brief.problem.specs.len())?;
        Ok(RunEvaluator {
            group_of,
            run_costs: memory::filled(FREE, 1)?,
            last: GroupRun::default(),
            last_counts: false,
        })
    }

    /// Takes on a run rule unless it shares a product with another, and says whether it did.
    pub fn add(&mut self, brief: &Brief, term: &Term) -> Result<bool> {
        let RuleKind::Run { ref members, shortest, longest } = term.rule.kind else {
            return Ok(false);
        };
        if members.iter().zip(&self.group_of).any(|(&is_member, &rule)| is_member && rule > 0) {
            return Ok(false);
        }
        let rule = self.run_costs.len() as u32;
        let enough = if longest == ANY_LENGTH { shortest.max(1) } else { longest };
        memory::push(
            &mut self.run_costs,
            Limits { shortest, longest, weight: term.weight, enough },
        )?;
        self.group_of
            .iter_mut()
            .zip(members)
            .filter(|pair| *pair.1)
            .for_each(|pair| *pair.0 = rule);
        let (length, counts) = brief.last_run(term);
        if length > 0 {
            (self.last, self.last_counts) = (GroupRun { group: rule, length }, counts);
        }
        Ok(true)
    }
}
