//! The local search: one tier after another, and how the steps and the temperature are shared out.
//!
//! The figures here are empirical. They change how good a result is, and never whether a proof holds.

use super::anneal::Annealer;
use super::brief::Brief;
use super::heat::Heat;
use super::meters::{Aim, Panel};
use super::proposals::Dice;
use super::record::Record;
use super::standing::{COST, HARD, LATE, Standing, TIERS, is_below};
use super::{targets, tune};
use crate::control::Watch;
use crate::problem::tied_maximum;
use crate::{Goal, Result, memory};

/// Changes below this share of a usual breach are rounding.
const NOISE: f64 = 1e-9;
/// The share of the steps that is kept for the levelling, which also gets what the rules leave.
const LEVEL_SHARE: f64 = 0.12;
/// A tier is cooled four times, each with this share of the steps that it has left. An easy one is
/// settled by the short coolings, and a hard one loses little to them.
const FIRST_COOLING: f64 = 0.012;
/// The rounds of lowering the largest penalty.
const PEAK_ROUNDS: f64 = 8.0;

pub struct Course<'a> {
    brief: &'a Brief<'a>,
    record: &'a mut Record,
    dice: Dice,
    /// For each tier, the smallest and the largest of its usual breaches.
    grains: [(f64, f64); TIERS],
    /// The tiers that have proved too hard to restore, once they have been let slip.
    is_rigid: [bool; TIERS],
    /// The steps still to take, and all that there were.
    left: f64,
    all: f64,
}

impl<'a> Course<'a> {
    pub fn new(brief: &'a Brief<'a>, record: &'a mut Record, steps: f64) -> Self {
        let mut grains = [(f64::INFINITY, 0.0_f64); TIERS];
        let of_terms = brief.terms.iter().map(|term| (term.tier, term.grain));
        let of_dates = brief.dates.map(|dates| (dates.due_tier(), 1.0));
        for (tier, grain) in of_terms.chain(of_dates).chain([(HARD, 1.0)]) {
            grains[tier] = (grains[tier].0.min(grain), grains[tier].1.max(grain));
        }
        let is_rigid = std::array::from_fn(|tier| tier <= LATE);
        Course {
            brief,
            record,
            dice: Dice((tune("SEED", 0.0) as u64) << 40),
            grains,
            is_rigid,
            left: steps,
            all: steps,
        }
    }

    pub fn run(&mut self, watch: &mut Watch) -> Result<()> {
        let tiers = memory::gathered((HARD..COST).filter(|&tier| self.grains[tier].1 > 0.0))?;
        for (at, &tier) in tiers.iter().enumerate() {
            // Nothing counts unless the hard rules are kept, and an earlier tier counts for more.
            let later = if tier == HARD { 0.0 } else { (tiers.len() - at - 1) as f64 };
            self.settle(
                tier,
                (self.left - LEVEL_SHARE * self.all) / (1.0 + tune("LATER", 0.7) * later),
                watch,
            )?;
            if self.record.standing[HARD] > 0.0 {
                break;
            }
        }
        self.level(watch)
    }

    /// Lowers a tier of breaches.
    fn settle(&mut self, tier: usize, steps: f64, watch: &mut Watch) -> Result<()> {
        let ((fine, coarse), floor, end) =
            (self.grains[tier], self.record.floors[tier], self.left - steps);
        let (mut share, mut improved_at, mut is_stuck) = (FIRST_COOLING, 0.0, false);
        while self.left > end && is_below(floor, self.record.standing[tier]) {
            let (before, done) = (self.record.standing[tier], 1.0 - (self.left - end) / steps);
            if tier > LATE && done > tune("PATIENCE", 0.15) + 2.0 * improved_at {
                break;
            }
            // The last few breaches are lost in the warmth that suits many, and need no slow cooling.
            let is_near = before - floor <= tune("NEAR", 4.0) * coarse;
            let hot = coarse
                * if is_stuck { tune("STUCK", 1.6) } else { 1.0 }
                * if is_near { tune("WARM", 0.16) } else { tune("HOT", 0.2) };
            let cold = fine * if is_near { tune("NCOLD", 0.1) } else { tune("COLD", 0.12) };
            share = if is_near { share.min(0.05) } else { share };
            self.cool(
                (tier, Aim::Sum),
                (share * steps).min(self.left - end),
                watch,
                |best, done| {
                    (best > floor + NOISE * fine).then(|| hot * libm::pow(cold / hot, done))
                },
            )?;
            let is_better = is_below(self.record.standing[tier], before);
            improved_at = if is_better { 1.0 - (self.left - end) / steps } else { improved_at };
            is_stuck = !is_better && !is_stuck;
            share *= 4.0;
        }
        Ok(())
    }

    fn level(&mut self, watch: &mut Watch) -> Result<()> {
        let goal = self.brief.problem.goal;
        // A low sum is a good start for a low maximum.
        self.smooth(Aim::Sum, self.left * if goal == Goal::Sum { 1.0 } else { 0.3 }, watch)?;
        if goal == Goal::Sum {
            return Ok(());
        }
        let (each, mut stride) =
            (self.left * if goal == Goal::Max { 1.0 } else { 0.7 } / PEAK_ROUNDS, 0.5);
        for _ in 0..PEAK_ROUNDS as usize {
            let (peak, floor) = (self.record.standing[COST], self.record.floors[COST]);
            let target = peak - stride * (peak - floor);
            self.smooth(Aim::Peak(target), each, watch)?;
            stride = if self.record.standing[COST] > target {
                0.5 * stride
            } else {
                (1.5 * stride).min(1.0)
            };
        }
        if goal == Goal::MaxThenSum {
            self.smooth(
                Aim::SumWithin(tied_maximum(self.record.standing[COST])),
                self.left,
                watch,
            )?;
        }
        Ok(())
    }

    /// Lowers the cost.
    fn smooth(&mut self, aim: Aim, steps: f64, watch: &mut Watch) -> Result<()> {
        let floor = match aim {
            _ if self.record.is_proven() => return Ok(()),
            _ if self.brief.problem.goal == Goal::Sum => self.record.floors[COST],
            Aim::Peak(_) => 0.0,
            _ => self.record.least_sum,
        };
        let (slots, hot, cold) =
            (self.brief.open_slots() as f64, tune("LHOT", 1.5), tune("LCOLD", 0.006));
        self.cool((COST, aim), steps, watch, |best, done| {
            // The cost has no usual step, but at any temperature each slot costs about that much too much.
            (best * (1.0 - NOISE) > floor)
                .then(|| (best - floor) / slots * hot * libm::pow(cold / hot, done))
        })
    }

    /// Anneals a tier from the best sequence. `temperature` is given the tier's best figure and the share
    /// of the steps that is done, and may end it early.
    fn cool(
        &mut self,
        (tier, aim): (usize, Aim),
        steps: f64,
        watch: &mut Watch,
        temperature: impl Fn(f64, f64) -> Option<f64>,
    ) -> Result<()> {
        let (brief, start, end) = (self.brief, self.brief.problem.start, self.left - steps);
        let keys = brief.main_families(tier).map_or(&[][..], |main| &main.0.of);
        let mut is_over = false;
        while !is_over && self.left > end {
            let mut sequence = memory::copied(&self.record.sequence)?;
            let panel = Panel::new(brief, (tier, aim), (&sequence, self.record.standing), watch)?;
            let (is_exact, first) = (panel.is_exact, panel.figures);
            let mut noise: Standing = self.grains.map(|grain| NOISE * grain.0.min(1e200));
            noise[COST] = 1e-14 * first[COST];
            let mut annealer =
                Annealer::new(panel, keys, &sequence[start..], noise, &mut self.dice)?;
            let mut heat = Heat::new(tier, self.grains.map(|grain| grain.0), self.is_rigid);
            let (left, mut next_look) = (self.left - 3.0 * brief.judging_steps(), 0.0);
            let began = std::time::Instant::now();
            let outcome = loop {
                let (best, done) =
                    (annealer.best_figures[tier], 1.0 - (left - annealer.steps - end) / steps);
                // However few the steps, one round is run.
                let Some(temperature) = temperature(best, done.min(1.0))
                    .filter(|_| done < 1.0 || annealer.steps == 0.0)
                else {
                    is_over = true;
                    break Ok(());
                };
                if let Some(lost) = heat.adjust(temperature, &annealer, tune("LOST", 0.1) * steps) {
                    self.is_rigid[lost] = true;
                    break Ok(());
                }
                // A figure that has fallen so far has lost its digits.
                if tier == COST && best < 1e-6 * first[COST] {
                    break Ok(());
                }
                if tier < COST && annealer.steps >= next_look {
                    let (targets, [taken, rest]) = targets::find(brief, tier, &annealer.order)?;
                    (annealer.targets, annealer.steps) = (targets, annealer.steps + taken);
                    next_look = annealer.steps + rest;
                }
                if let Err(stop) = annealer.round(tier, &heat.temperatures, watch) {
                    break Err(stop);
                }
                watch.set_done(1.0 - (left - annealer.steps) / self.all);
            };
            if tune("TRACE", 0.0) > 0.0 {
                eprintln!(
                    "  tier {tier} floor {} {:.0} -> {:.0} now {:.0} steps {:.2e} ns/step {:.2} {:?} {}",
                    self.record.floors[tier],
                    first[tier],
                    annealer.best_figures[tier],
                    0,
                    annealer.steps,
                    began.elapsed().as_nanos() as f64 / annealer.steps,
                    0,
                    if is_over { "" } else { "LOST" }
                );
            }
            self.left = left - annealer.steps;
            sequence[start..].copy_from_slice(annealer.best());
            let standing = brief.judge(&sequence)?;
            debug_assert!(
                (HARD..=tier).filter(|&tier| is_exact[tier]).all(|tier| {
                    let allowed = 1e-6 * (first[tier] + self.grains[tier].1) + 1e-9;
                    (annealer.best_figures[tier] - standing[tier]).abs() <= allowed
                        || first[tier] > 1e100
                }),
                "the meters say {:?}, and the definitions {standing:?}",
                annealer.best_figures
            );
            is_over |= !self.record.offer(sequence, standing);
            outcome?;
        }
        Ok(())
    }
}
