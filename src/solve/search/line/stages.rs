//! The local search: one tier after another, and how the steps are shared between them.

use super::anneal::{Annealer, Heat};
use super::brief::Brief;
use super::meters::{Aim, Panel};
use super::proposals::Dice;
use super::record::Record;
use super::standing::{COST, HARD, LATE, SUM, Standing, TIERS, is_below};
use super::tune;
use crate::control::Watch;
use crate::problem::tied_maximum;
use crate::{Goal, Result, memory};

/// Changes below this share of a usual breach are rounding.
const NOISE: f64 = 1e-9;

pub struct Course<'a> {
    brief: &'a Brief<'a>,
    record: &'a mut Record,
    dice: Dice,
    /// For each tier, the smallest and the largest of its usual breaches.
    grains: [(f64, f64); TIERS],
    /// The steps still to take, and all that there were.
    left: f64,
    all: f64,
}

impl<'a> Course<'a> {
    pub fn new(brief: &'a Brief<'a>, record: &'a mut Record, steps: f64) -> Self {
        let mut grains = [(f64::INFINITY, 0.0_f64); TIERS];
        let of_terms = brief.terms.iter().map(|term| (term.tier, term.grain));
        for (tier, grain) in of_terms.chain([(HARD, 1.0), (LATE, 1.0)]) {
            grains[tier] = (grains[tier].0.min(grain), grains[tier].1.max(grain));
        }
        Course {
            brief,
            record,
            dice: Dice((tune("SEED", 0.0) as u64) << 40),
            grains,
            left: steps,
            all: steps,
        }
    }

    pub fn run(&mut self, watch: &mut Watch) -> Result<()> {
        let has_rules = |tier: usize| {
            self.brief.terms.iter().any(|term| term.tier == tier)
                || self.brief.dates.is_some_and(|dates| dates.due_tier() == tier)
        };
        let tiers = memory::gathered((HARD..COST).filter(|&tier| tier == HARD || has_rules(tier)))?;
        let reserve = tune("LEVEL", 0.1) * self.all;
        for (at, &tier) in tiers.iter().enumerate() {
            let later = (tiers.len() - at - 1) as f64;
            let share = if tier == HARD { 1.0 } else { 1.0 / (1.0 + later * tune("LATER", 0.8)) };
            let end = self.left - (self.left - reserve) * share;
            while self.left > end && is_below(self.record.floors[tier], self.record.standing[tier])
            {
                if !self.settle(tier, self.left - end, watch)? {
                    break;
                }
            }
            if self.record.standing[HARD] > 0.0 {
                break;
            }
        }
        self.level(watch)
    }

    fn level(&mut self, watch: &mut Watch) -> Result<()> {
        let goal = self.brief.problem.goal;
        let end = if goal == Goal::Sum { 0.0 } else { self.left * 0.7 };
        while self.left > end
            && !self.record.is_proven()
            && self.smooth(Aim::Sum, self.left - end, watch)?
        {}
        if goal == Goal::Sum {
            return Ok(());
        }
        let end = if goal == Goal::Max { 0.0 } else { self.left * 0.3 };
        let (each, mut stride) = ((self.left - end) / 8.0, 0.5);
        while self.left > end && is_below(self.record.floors[COST], self.record.standing[COST]) {
            let (peak, floor) = (self.record.standing[COST], self.record.floors[COST]);
            let (target, before) = (peak - stride * (peak - floor), self.left);
            self.smooth(Aim::Peak(target), each, watch)?;
            self.left = self.left.min(before - each / 8.0);
            stride *= if self.record.standing[COST] > target { 0.5 } else { 1.0 };
        }
        let within = Aim::SumWithin(tied_maximum(self.record.standing[COST]));
        while goal == Goal::MaxThenSum
            && self.left > 0.0
            && !self.record.is_proven()
            && self.smooth(within, self.left, watch)?
        {}
        Ok(())
    }

    /// Anneals a tier of breaches. Says whether to go on with a fresh panel.
    fn settle(&mut self, tier: usize, steps: f64, watch: &mut Watch) -> Result<bool> {
        let ((fine, coarse), floor) = (self.grains[tier], self.record.floors[tier]);
        let (hot, cold) = (tune("HOT", 0.25) * coarse, tune("COLD", 0.12) * fine);
        let patience = tune("PATIENCE", 1.0);
        let mut is_done = false;
        self.anneal((tier, Aim::Sum), steps, watch, |annealer, done| {
            is_done = annealer.best_figures[tier] <= floor + NOISE * fine;
            let is_stuck = annealer.steps > 2.0 * annealer.improved_at[tier] + patience * steps;
            (!is_done && !is_stuck).then(|| hot * libm::pow(cold / hot, done))
        })?;
        Ok(false)
    }

    /// Anneals the cost. Says whether to go on with a fresh panel, as the figures have lost their digits.
    fn smooth(&mut self, aim: Aim, steps: f64, watch: &mut Watch) -> Result<bool> {
        let floor = match aim {
            Aim::Sum if self.brief.problem.goal == Goal::Sum => self.record.floors[COST],
            Aim::Peak(_) => 0.0,
            _ => self.record.least_sum,
        };
        let (slots, mut first, mut is_stale) = (self.brief.open_slots() as f64, None, false);
        let (hot, cold) = (tune("LHOT", 0.5), tune("LCOLD", 0.01));
        self.anneal((COST, aim), steps, watch, |annealer, done| {
            let cost = annealer.best_figures[COST];
            is_stale = cost < 1e-6 * *first.get_or_insert(cost);
            // At a temperature, each slot holds about that much more than it need.
            let gap = (cost - floor) / slots;
            (!is_stale && cost * (1.0 - 1e-10) > floor)
                .then(|| gap * hot * libm::pow(cold / hot, done))
        })?;
        Ok(is_stale)
    }

    /// `thermostat` is given the share of the steps that is done, and gives the temperature or ends it.
    fn anneal(
        &mut self,
        (tier, aim): (usize, Aim),
        steps: f64,
        watch: &mut Watch,
        mut thermostat: impl FnMut(&Annealer, f64) -> Option<f64>,
    ) -> Result<()> {
        let (brief, start) = (self.brief, self.brief.problem.start);
        let mut sequence = memory::copied(&self.record.sequence)?;
        let next = (tier + 1..COST)
            .find(|&t| self.grains[t].1 > 0.0 && t > LATE)
            .filter(|_| tune("NEXT", 0.0) > 0.0);
        let panel = Panel::new(
            brief,
            (next.unwrap_or(tier), aim),
            (&sequence, self.record.standing),
            watch,
        )?;
        let (is_exact, first) = (panel.is_exact, panel.figures);
        let keys = brief
            .main_families(if tune("KEYS", 0.0) > 0.0 { COST } else { next.unwrap_or(tier) })
            .map_or(&[][..], |main| &main.0.of);
        let mut noise: Standing = self.grains.map(|grain| NOISE * grain.0.min(1e200));
        noise[COST] = 1e-14 * first[COST];
        // Each earlier tier outweighs any change in the next.
        let mut heat: Heat = [f64::INFINITY; TIERS];
        let mut factor = 1.0;
        for earlier in (HARD..tier).rev().filter(|&earlier| self.grains[earlier].1 > 0.0) {
            factor *= 1e-12;
            heat[earlier] = (self.grains[earlier].0 * factor).max(1e-290);
        }
        let mut annealer = Annealer::new(panel, keys, &sequence[start..], noise, &mut self.dice)?;
        let (left, all) = (self.left - 3.0 * brief.judging_steps(), self.all);
        let began = std::time::Instant::now();
        let (mut ratios, mut refresh) = ([0.2; TIERS], 0.0);
        let mut turn = || {
            while let Some(temperature) =
                thermostat(&annealer, annealer.steps / steps).filter(|_| annealer.steps < steps)
            {
                heat[tier] = temperature.max(1e-290);
                if let Some(next) = next {
                    heat[next] = heat[tier] * tune("NEXT", 0.0);
                }
                if tier < COST && tune("UPPER", 0.0) > 0.0 {
                    for earlier in LATE + 1..tier {
                        // Holds the earlier tier at its best for about half of the time.
                        let is_over =
                            annealer.figures()[earlier] > annealer.best_figures[earlier] + 1e-9;
                        ratios[earlier] = (ratios[earlier]
                            * if is_over {
                                1.0 - tune("RATE", 0.01)
                            } else {
                                1.0 + tune("RATE", 0.01) * tune("OVER", 1.0)
                            })
                        .clamp(0.01, tune("UPPER", 0.0));
                        heat[earlier] = heat[tier] * ratios[earlier];
                    }
                }
                if tune("FOCUS", 0.0) > 0.0 && tier < COST && annealer.steps >= refresh {
                    let mut places = brief.history.clone();
                    places.extend(&annealer.order);
                    annealer.hot.clear();
                    for term in brief.terms.iter().filter(|term| term.tier == tier) {
                        annealer.steps += 2.0 * places.len() as f64;
                        brief.line.each_breach(term.rule, &places, start, |slot, _| {
                            annealer.hot.push(slot.saturating_sub(start) as u32)
                        })?;
                    }
                    refresh = annealer.steps + tune("REFRESH", 1.0);
                }
                annealer.round(tier, &heat, watch)?;
                watch.set_done(1.0 - (left - annealer.steps) / all);
            }
            Ok(())
        };
        let outcome: Result<()> = turn();
        if tune("TRACE", 0.0) > 0.0 {
            eprintln!(
                "  tier {tier} floor {} {:?} -> {:?} now {} steps {:.2e} last {:.2e} ns/step {:.2} {:?}",
                self.record.floors[tier],
                first[tier],
                annealer.best_figures[tier],
                annealer.figures()[tier],
                annealer.steps,
                annealer.improved_at[tier],
                began.elapsed().as_nanos() as f64 / annealer.steps,
                annealer.stats
            );
            if tune("TRACE", 0.0) > 1.0 {
                annealer.dump();
            }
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
        let _ = SUM;
        self.record.offer(sequence, standing);
        outcome
    }
}
