//! One run of the annealer on one tier, from the best sequence and back to it.

use super::anneal::Annealer;
use super::brief::Brief;
use super::evaluators::{EvaluatorSet, PenaltyGoal};
use super::move_generator::MoveGenerator;
use super::random::Random;
use super::record::LineRecord;
use super::standing::{COST, HARD, TIERS, TierCosts};
use super::targets;
use crate::base::{Result, Watch, memory};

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
    pub brief: &'a Brief<'a>,
    pub incumbent: &'a mut LineRecord,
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
    pub fn new(brief: &'a Brief<'a>, incumbent: &'a mut LineRecord, steps: f64) -> Self {
        let mut breach_sizes = [(f64::INFINITY, 0.0_f64); TIERS];
        let of_terms = brief.terms.iter().map(|term| (term.tier, term.usual_breach));
        let of_dates = brief.dates.map(|dates| (dates.due_tier(), 1.0));
        for (tier, usual_breach) in of_terms.chain(of_dates).chain([(HARD, 1.0)]) {
            breach_sizes[tier] =
                (breach_sizes[tier].0.min(usual_breach), breach_sizes[tier].1.max(usual_breach));
        }
        LocalSearch {
            brief,
            incumbent,
            random: Random::default(),
            restart: None,
            breach_sizes,
            left: steps,
            all: steps,
        }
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
        let (brief, start, end) = (self.brief, self.brief.problem.start, self.left - steps);
        let families = brief.main_families(tier).map_or(&[][..], |main| &main.0.of);
        let (signatures, mut temperatures) = (brief.signatures(tier)?, self.holding(tier));
        while self.left > end {
            let (mut sequence, costs) = match restart.take() {
                Some(restart) => restart,
                None => (memory::copied(&self.incumbent.sequence)?, self.incumbent.costs),
            };
            let lower_bounds = &self.incumbent.lower_bounds;
            let set = EvaluatorSet::new(
                brief,
                (tier, penalty_goal),
                (&sequence, costs),
                lower_bounds,
                watch,
            )?;
            let (is_exact, first) = (set.is_exact, set.costs);
            let mut noise: TierCosts =
                self.breach_sizes.map(|usual_breach| NOISE * usual_breach.0.min(1e200));
            noise[COST] = COST_NOISE * first[COST];
            let generator = MoveGenerator::new(families, &signatures, brief.open_slots())?;
            let mut annealer =
                Annealer::new(set, generator, &sequence[start..], noise, &mut self.random)?;
            let (left, mut next_look) = (self.left - 3.0 * brief.scoring_steps(), 0.0);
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
                    let (targets, [taken, rest]) = targets::find(brief, tier, &annealer.order)?;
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
            let costs = brief.tier_costs(&sequence)?;
            debug_assert!(
                (HARD..=tier).filter(|&tier| is_exact[tier] && first[tier] < 1e100).all(|tier| {
                    let allowed = 1e-6 * (first[tier] + self.breach_sizes[tier].1) + 1e-9;
                    (annealer.best_costs[tier] - costs[tier]).abs() <= allowed
                }),
                "the evaluators say {:?}, and the definitions {costs:?}",
                annealer.best_costs
            );
            let refused = self.incumbent.offer(sequence, costs);
            if !must_remeasure? || refused.is_some() {
                return Ok(refused.map(|sequence| (sequence, costs)));
            }
        }
        Ok(None)
    }
}
