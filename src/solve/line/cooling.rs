//! One run of the annealer on one tier, from the best sequence and back to it.

use super::anneal::Annealer;
use super::brief::Brief;
use super::dice::Dice;
use super::meters::{Aim, Panel};
use super::proposals::Proposer;
use super::record::LineRecord;
use super::standing::{COST, HARD, Standing, TIERS};
use super::targets;
use crate::base::{Result, Watch, memory};

/// Changes below this share of a grain are rounding.
pub const NOISE: f64 = 1e-9;
/// The same for the cost, as a share of it.
const COST_NOISE: f64 = 1e-14;
/// A cost that has fallen to this share has lost too many digits, and is measured afresh.
const WORN: f64 = 1e-6;
/// An earlier tier's temperature is this share of the next one's, so that it outweighs any change there.
const RIGID: f64 = 1e-12;
/// No temperature is lower, so that its inverse is finite.
const COLDEST: f64 = 1e-290;

pub struct Cooler<'a> {
    pub brief: &'a Brief<'a>,
    pub record: &'a mut LineRecord,
    dice: Dice,
    /// Where the next cooling starts, if not from the best sequence.
    detour: Option<(Vec<u32>, Standing)>,
    /// For each tier, its smallest grain and its largest.
    pub grains: [(f64, f64); TIERS],
    /// The steps still to take, and all that there were.
    pub left: f64,
    all: f64,
}

impl<'a> Cooler<'a> {
    pub fn new(brief: &'a Brief<'a>, record: &'a mut LineRecord, steps: f64) -> Self {
        let mut grains = [(f64::INFINITY, 0.0_f64); TIERS];
        let of_terms = brief.terms.iter().map(|term| (term.tier, term.grain));
        let of_dates = brief.dates.map(|dates| (dates.due_tier(), 1.0));
        for (tier, grain) in of_terms.chain(of_dates).chain([(HARD, 1.0)]) {
            grains[tier] = (grains[tier].0.min(grain), grains[tier].1.max(grain));
        }
        Cooler {
            brief,
            record,
            dice: Dice::default(),
            detour: None,
            grains,
            left: steps,
            all: steps,
        }
    }

    pub fn has_rules(&self, tier: usize) -> bool {
        self.grains[tier].1 > 0.0
    }

    /// Temperatures that hold the tiers before this one.
    fn holding(&self, tier: usize) -> Standing {
        let (mut temperatures, mut factor) = ([1.0; TIERS], 1.0);
        for earlier in (HARD..tier).rev().filter(|&earlier| self.has_rules(earlier)) {
            factor *= RIGID;
            temperatures[earlier] = (self.grains[earlier].0 * factor).max(COLDEST);
        }
        temperatures
    }

    /// Cools an earlier tier again, whatever that does to the later ones, and makes the next cooling start
    /// from there. The sequences that are best at a tier can lie in islands that no move joins.
    pub fn stir(
        &mut self,
        tier: usize,
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64) -> f64,
    ) -> Result<()> {
        self.detour =
            self.anneal((tier, Aim::Sum), steps, watch, |_, done| Some(temperature(done)))?;
        Ok(())
    }

    /// `temperature` is given the tier's best figure and the share of the steps that is done. It gives
    /// the rise that is to be taken about one time in three, or `None` to end early.
    pub fn cool(
        &mut self,
        (tier, aim): (usize, Aim),
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64, f64) -> Option<f64>,
    ) -> Result<()> {
        self.anneal((tier, aim), steps, watch, temperature).map(drop)
    }

    /// Gives the sequence that it ends with, if that is worse than the best.
    fn anneal(
        &mut self,
        (tier, aim): (usize, Aim),
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64, f64) -> Option<f64>,
    ) -> Result<Option<(Vec<u32>, Standing)>> {
        let mut detour = self.detour.take();
        let (brief, start, end) = (self.brief, self.brief.problem.start, self.left - steps);
        let keys = brief.main_families(tier).map_or(&[][..], |main| &main.0.of);
        let (traits, mut temperatures) = (brief.traits(tier)?, self.holding(tier));
        while self.left > end {
            let (mut sequence, standing) = match detour.take() {
                Some(detour) => detour,
                None => (memory::copied(&self.record.sequence)?, self.record.standing),
            };
            let floors = &self.record.floors;
            let panel = Panel::new(brief, (tier, aim), (&sequence, standing), floors, watch)?;
            let (is_exact, first) = (panel.is_exact, panel.figures);
            let mut noise: Standing = self.grains.map(|grain| NOISE * grain.0.min(1e200));
            noise[COST] = COST_NOISE * first[COST];
            let proposer = Proposer::new(keys, &traits, brief.open_slots())?;
            let mut annealer =
                Annealer::new(panel, proposer, &sequence[start..], noise, &mut self.dice)?;
            let (left, mut next_look) = (self.left - 3.0 * brief.judging_steps(), 0.0);
            let mut is_worn = || loop {
                let best = annealer.best_figures[tier];
                let done = 1.0 - (left - annealer.steps - end) / steps;
                // However few the steps, one round is run.
                match temperature(best, done.min(1.0))
                    .filter(|_| done < 1.0 || annealer.steps == 0.0)
                {
                    None => return Ok(false),
                    Some(_) if tier == COST && best < WORN * first[COST] => return Ok(true),
                    Some(temperature) => temperatures[tier] = temperature.max(COLDEST),
                }
                if tier < COST && annealer.steps >= next_look {
                    let (targets, [taken, rest]) = targets::find(brief, tier, &annealer.order)?;
                    (annealer.targets, annealer.steps) = (targets, annealer.steps + taken);
                    annealer.press(done.min(1.0));
                    next_look = annealer.steps + rest;
                }
                annealer.round(tier, &temperatures, watch)?;
                watch.set_done(1.0 - (left - annealer.steps) / self.all);
            };
            // A stop keeps what has been found.
            let is_worn: Result<bool> = is_worn();
            self.left = left - annealer.steps;
            sequence[start..].copy_from_slice(annealer.best());
            let standing = brief.judge(&sequence)?;
            debug_assert!(
                (HARD..=tier).filter(|&tier| is_exact[tier] && first[tier] < 1e100).all(|tier| {
                    let allowed = 1e-6 * (first[tier] + self.grains[tier].1) + 1e-9;
                    (annealer.best_figures[tier] - standing[tier]).abs() <= allowed
                }),
                "the meters say {:?}, and the definitions {standing:?}",
                annealer.best_figures
            );
            let refused = self.record.offer(sequence, standing);
            if !is_worn? || refused.is_some() {
                return Ok(refused.map(|sequence| (sequence, standing)));
            }
        }
        Ok(None)
    }
}
