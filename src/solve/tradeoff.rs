//! What changeovers buy: how level the plan can be with few of them, and with more and more.

use super::solution::Solution;
use crate::base::{Control, Error, Result, Watch, ensure, memory};
use crate::line::{Priority, RuleKind};
use crate::plan::{Changeovers, MAX_PRODUCTS, Plan};
use crate::problem::Problem;
use crate::score::TOLERANCE;

/// The most points that a trade-off may be asked for.
pub const MAX_TRADEOFF_POINTS: usize = 100;

/// The most level sequence found within a number of changeovers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// A hard allowance of so many changeovers gives this point again.
    pub changeovers: usize,
    /// The plan's cost.
    pub cost: f64,
    /// The farthest that any product gets from its even rate.
    pub largest_deviation: f64,
    /// Whether it is proven that no sequence within so many changeovers is better.
    pub is_optimal: bool,
}

impl Plan {
    /// Solves the plan within up to `points` allowances of changeovers, from the fewest that there can
    /// be to as many as the most level sequence has. A point no cheaper than an earlier one is left out.
    ///
    /// A changeover is a change of family; without `families`, each product is one. The plan's own
    /// changeover rules are set aside meanwhile, but for hard ones with a table of costs. Each point
    /// takes as long as a solve, and a stop is an error. The plan is left as it was.
    pub fn tradeoff(
        &mut self,
        families: Option<&[u32]>,
        points: usize,
        control: Control,
    ) -> Result<Vec<TradeoffPoint>> {
        ensure!(
            (2..=MAX_TRADEOFF_POINTS).contains(&points),
            InvalidArgument,
            "a trade-off has from 2 to {MAX_TRADEOFF_POINTS} points, not {points}"
        );
        let own = memory::collected(0..self.product_count() as u32)?;
        let families = families.unwrap_or(&own);
        // A number that is far too large is refused as no family, naming its product.
        let family_count = families
            .iter()
            .map(|&family| family as usize)
            .filter(|&family| family < MAX_PRODUCTS)
            .max()
            .map_or(1, |last| last + 1);
        let mut what_if = self.try_clone()?;
        let changeovers = Changeovers { families, family_count, costs: None };
        what_if.add_changeovers(changeovers, 0.0, Priority::Soft(1), 0.0)?;
        for rule in &mut what_if.line.rules {
            if let Some((families, _)) = rule.kind.changeovers()
                && (families.table.is_none() || !rule.is_hard())
            {
                (rule.priority, rule.weight) = (Priority::Soft(1), 0.0);
            }
        }
        what_if.trace(points, &mut Watch::new(control))
    }

    /// The last line rule counts the changeovers.
    fn trace(&mut self, points: usize, watch: &mut Watch) -> Result<Vec<TradeoffPoint>> {
        let (budget, share) = (self.line_rule_count() - 1, 1.0 / (points + 1) as f64);
        let mixed = self.breaches(&self.solve_whole(share, watch)?.whole()?)?[budget] as usize;
        let mut changeovers = self.fewest_changeovers(budget)?.min(mixed);
        let mut curve: Vec<TradeoffPoint> = memory::reserved(points)?;
        for points_left in (0..points).rev() {
            let rule = &mut self.line.rules[budget];
            rule.priority = Priority::Hard;
            match &mut rule.kind {
                RuleKind::Changeovers { allowance, .. } => *allowance = changeovers as f64,
                RuleKind::Ratio { .. } | RuleKind::Run { .. } => {}
            }
            match self.solve_whole(share, watch) {
                Ok(solution)
                    if curve
                        .last()
                        .is_none_or(|last| solution.cost < last.cost * (1.0 - TOLERANCE)) =>
                {
                    let largest_deviation = self.score(&solution.whole()?)?.largest_deviation;
                    let Solution { cost, optimal: is_optimal, .. } = solution;
                    curve.push(TradeoffPoint { changeovers, cost, largest_deviation, is_optimal });
                }
                Err(error @ Error::NotFound(_)) if curve.is_empty() && changeovers == mixed => {
                    return Err(error);
                }
                Ok(_) | Err(Error::Infeasible(_) | Error::NotFound(_)) => {}
                Err(error) => return Err(error),
            }
            if changeovers == mixed {
                break;
            }
            // The cost falls as a power of the changeovers, so equal ratios make equal steps.
            let ratio = (mixed + 1) as f64 / (changeovers + 1) as f64;
            let next = (changeovers + 1) as f64 * libm::pow(ratio, 1.0 / points_left as f64) - 1.0;
            changeovers = (next.round() as usize).clamp(changeovers + 1, mixed);
        }
        Ok(curve)
    }

    /// A number of changeovers that a changeover rule with no table cannot go below.
    fn fewest_changeovers(&self, rule: usize) -> Result<usize> {
        let Some((families, _)) = self.line.rules[rule].kind.changeovers() else { return Ok(0) };
        let ranges = self.slot_quantity_ranges()?;
        let problem = Problem::new(self, 1, &ranges)?.with_line_rules(&self.line)?;
        Ok((problem.spent(families) + problem.least_changeovers(families)?) as usize)
    }

    /// A solve that makes `share` of the progress, and for which a stop is an error.
    fn solve_whole(&self, share: f64, watch: &mut Watch) -> Result<Solution> {
        let solution = watch.within(share, |watch| self.attempt_under(watch))?.into_solution()?;
        solution.stopped.map_or(Ok(solution), |stop| Err(stop.into()))
    }
}
