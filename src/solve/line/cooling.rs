//! One run of the annealer on one tier, from the best sequence and back to it.

use super::anneal::Annealer;
use super::evaluators::{BatchBias, EvaluatorSet, PenaltyGoal, TierRules};
use super::move_generator::{MoveGenerator, signatures};
use super::random::Random;
use super::targets;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::problem::tiers::{COST, HARD, TIERS, TierCosts};
use crate::solve::incumbent::Incumbent;

/// Changes below this share of a usual breach are rounding.
pub const NOISE: f64 = 1e-9;
/// The same for the cost, as a share of it.
const COST_NOISE: f64 = 1e-14;
/// A cost that has fallen to this share has lost too many digits, and is measured afresh.
const REMEASURE_BELOW: f64 = 1e-6;
/// An earlier tier's temperature is this share of the next one's, so that it outweighs any change there.
const EARLIER_TIER_SHARE: f64 = 1e-12;
/// No temperature is lower, so that its inverse is finite.
const COLDEST: f64 = 1e-290;

pub struct LocalSearch<'a> {
    pub problem: &'a Problem<'a>,
    pub incumbent: &'a mut Incumbent,
    rules: [TierRules<'a>; TIERS],
    batch_biases: [Option<BatchBias>; TIERS],
    random: Random,
    /// Where the next cooling starts, if not from the best sequence.
    restart: Option<(Vec<u32>, TierCosts)>,
    /// For each tier, the smallest and the largest of its rules' usual breaches.
    pub breach_sizes: [(f64, f64); TIERS],
    /// The steps still to take, and all that there were.
    pub left: f64,
    all: f64,
}

impl<'a> LocalSearch<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        incumbent: &'a mut Incumbent,
        steps: f64,
        watch: &mut Watch,
    ) -> Result<Self> {
        let mut breach_sizes = [(f64::INFINITY, 0.0_f64); TIERS];
        let of_rules = problem.line.rules.iter().map(|rule| (rule.tier, rule.usual_breach));
        let of_dates = problem.dates.map(|dates| (dates.due_tier(), 1.0));
        for (tier, size) in of_rules.chain(of_dates).chain([(HARD, 1.0)]) {
            breach_sizes[tier] = (breach_sizes[tier].0.min(size), breach_sizes[tier].1.max(size));
        }
        let mut search = LocalSearch {
            problem,
            incumbent,
            rules: Default::default(),
            batch_biases: Default::default(),
            random: Random::default(),
            restart: None,
            breach_sizes,
            left: steps,
            all: steps,
        };
        for &rule in &problem.line.rules {
            watch.spend_on_loop(problem.specs.len())?;
            search.rules[rule.tier].add(problem, rule)?;
        }
        for (tier, bias) in search.batch_biases.iter_mut().enumerate() {
            *bias = BatchBias::new(problem, tier)?;
        }
        Ok(search)
    }

    pub fn has_rules(&self, tier: usize) -> bool {
        self.breach_sizes[tier].1 > 0.0
    }

    /// Temperatures that hold the tiers before this one.
    fn holding(&self, tier: usize) -> TierCosts {
        let (mut temperatures, mut factor) = ([1.0; TIERS], 1.0);
        for earlier in (HARD..tier).rev().filter(|&earlier| self.has_rules(earlier)) {
            factor *= EARLIER_TIER_SHARE;
            temperatures[earlier] = (self.breach_sizes[earlier].0 * factor).max(COLDEST);
        }
        temperatures
    }

    /// Cools an earlier tier again, whatever that does to the later ones, and makes the next cooling start
    /// from there. The sequences that are best at a tier can lie in islands that no move joins.
    pub fn perturb(
        &mut self,
        tier: usize,
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64) -> f64,
    ) -> Result<()> {
        self.restart =
            self.anneal((tier, PenaltyGoal::Sum), steps, watch, |_, done| Some(temperature(done)))?;
        Ok(())
    }

    /// `temperature` is given the tier's best figure and the share of the steps that is done. It gives
    /// the rise that is to be taken about one time in three, or `None` to end early.
    pub fn cool(
        &mut self,
        (tier, penalty_goal): (usize, PenaltyGoal),
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64, f64) -> Option<f64>,
    ) -> Result<()> {
        self.anneal((tier, penalty_goal), steps, watch, temperature).map(drop)
    }

    /// Gives the sequence that it ends with, if that is worse than the best.
    fn anneal(
        &mut self,
        (tier, penalty_goal): (usize, PenaltyGoal),
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64, f64) -> Option<f64>,
    ) -> Result<Option<(Vec<u32>, TierCosts)>> {
        let mut restart = self.restart.take();
        let (problem, start, end) = (self.problem, self.problem.start, self.left - steps);
        let families = problem.main_families(tier).map_or(&[][..], |main| &main.0.of);
        let (signatures, mut temperatures) = (signatures(problem, tier)?, self.holding(tier));
        while self.left > end {
            let (mut sequence, costs) = match restart.take() {
                Some(restart) => restart,
                None => (memory::copied(&self.incumbent.sequence)?, self.incumbent.costs),
            };
            let (rules, bounds) = (&self.rules[..=tier], &self.incumbent.lower_bounds);
            let from = (&sequence[..], costs);
            let evaluators = EvaluatorSet::new(problem, rules, penalty_goal, from, bounds, watch)?;
            let (is_exact, first) = (evaluators.is_exact, evaluators.costs);
            let mut noise = self.breach_sizes.map(|sizes| NOISE * sizes.0.min(1e200));
            noise[COST] = COST_NOISE * first[COST];
            let generator = MoveGenerator::new(families, &signatures, problem.slots_left())?;
            let (bias, order) = (self.batch_biases[tier].as_mut(), &sequence[start..]);
            let mut annealer =
                Annealer::new(evaluators, bias, generator, order, noise, &mut self.random)?;
            let (left, mut next_look) = (self.left - 3.0 * problem.scoring_steps(), 0.0);
            let mut must_remeasure = || loop {
                let best = annealer.best_costs[tier];
                let done = 1.0 - (left - annealer.steps - end) / steps;
                // However few the steps, one round is run.
                match temperature(best, done.min(1.0))
                    .filter(|_| done < 1.0 || annealer.steps == 0.0)
                {
                    None => return Ok(false),
                    Some(_) if tier == COST && best < REMEASURE_BELOW * first[COST] => {
                        return Ok(true);
                    }
                    Some(temperature) => temperatures[tier] = temperature.max(COLDEST),
                }
                if tier < COST && annealer.steps >= next_look {
                    let (targets, [taken, rest]) = targets::find(problem, tier, &annealer.order)?;
                    (annealer.targets, annealer.steps) = (targets, annealer.steps + taken);
                    annealer.adjust_batch_bias(done.min(1.0));
                    next_look = annealer.steps + rest;
                }
                annealer.round(tier, &temperatures, watch)?;
                watch.set_done(1.0 - (left - annealer.steps) / self.all);
            };
            // A stop keeps what has been found.
            let must_remeasure: Result<bool> = must_remeasure();
            self.left = left - annealer.steps;
            sequence[start..].copy_from_slice(annealer.best());
            let costs = problem.tier_costs(&sequence)?;
            debug_assert!(
                (HARD..=tier).filter(|&tier| is_exact[tier] && first[tier] < 1e100).all(|tier| {
                    let allowed = 1e-6 * (first[tier] + self.breach_sizes[tier].1) + 1e-9;
                    (annealer.best_costs[tier] - costs[tier]).abs() <= allowed
                }),
                "the evaluators say {:?}, and the definitions {costs:?}",
                annealer.best_costs
            );
            let refused = self.incumbent.offer_or_tie(sequence, costs);
            if !must_remeasure? || refused.is_some() {
                return Ok(refused.map(|sequence| (sequence, costs)));
            }
        }
        Ok(None)
    }
}
