//! Simulated annealing on one tier, with the earlier tiers held.

use super::meters::{Dial, Panel};
use super::moves::Move;
use super::proposals::{Dice, Proposer};
use super::standing::{COST, HARD, Standing, TIERS};
use super::tune;
use crate::control::Watch;
use crate::{Result, memory};

/// The steps in which every kind of move has its turn.
const ROUND_STEPS: f64 = 200_000.0;

/// How readily each tier may get worse: the rise that is taken about one time in three.
pub type Heat = [f64; TIERS];

pub struct Annealer<'a> {
    panel: Panel<'a>,
    proposer: Proposer<'a>,
    dice: &'a mut Dice,
    pub order: Vec<u32>,
    spare: Vec<u32>,
    /// Changes below these are rounding.
    noise: Standing,
    /// The dials from this one on only forbid: their tier is at zero, and stays there.
    vetoes: std::ops::Range<usize>,
    /// What each dial made of the last move.
    rises: Vec<f64>,
    /// For each dial, the most that later ones of its tier could gain.
    hopes: Vec<f64>,
    shares: Vec<f64>,
    best: Vec<u32>,
    pub best_figures: Standing,
    /// Whether `order` is as good as any so far, in which case `best` is out of date.
    is_best: bool,
    pub steps: f64,
    /// The steps at which each tier last reached a new best.
    pub improved_at: [f64; TIERS],
    pub hot: Vec<u32>,
    pub stats: [usize; 3],
}

impl<'a> Annealer<'a> {
    pub fn new(
        mut panel: Panel<'a>,
        keys: &'a [u32],
        order: &[u32],
        noise: Standing,
        dice: &'a mut Dice,
    ) -> Result<Self> {
        // Slow dials that can only forbid wait until the quick ones have passed a move.
        let is_veto = |dial: &Dial| {
            dial.tier == HARD
                && dial.is_slow
                && (panel.figures[HARD] == 0.0 || dial.most_gain == f64::NEG_INFINITY)
        };
        let hard = panel.dials.partition_point(|dial| dial.tier == HARD);
        let count = panel.dials[..hard].iter().rev().take_while(|dial| is_veto(dial)).count();
        let end = panel.dials.partition_point(|dial| dial.tier < COST);
        panel.dials[hard - count..end].rotate_left(count);
        let proposer = Proposer::new(keys, order.len())?;
        let mut annealer = Annealer {
            rises: memory::filled(0.0, panel.dials.len())?,
            hopes: memory::filled(0.0, panel.dials.len())?,
            shares: memory::reserved(proposer.kind_count())?,
            best_figures: panel.figures,
            vetoes: end - count..end,
            order: memory::copied(order)?,
            spare: memory::copied(order)?,
            best: memory::copied(order)?,
            is_best: true,
            steps: 0.0,
            improved_at: [0.0; TIERS],
            hot: Vec::new(),
            stats: [0; 3],
            panel,
            proposer,
            dice,
            noise,
        };
        annealer.count_hopes();
        Ok(annealer)
    }

    pub fn dump(&self) {
        self.proposer.dump();
    }

    /// The best order so far.
    pub fn best(&self) -> &[u32] {
        if self.is_best { &self.order } else { &self.best }
    }

    pub fn figures(&self) -> &Standing {
        &self.panel.figures
    }

    fn count_hopes(&mut self) {
        let (mut hope, mut tier) = (0.0, TIERS);
        for (dial, held) in self.panel.dials.iter().zip(&mut self.hopes).rev() {
            if std::mem::replace(&mut tier, dial.tier) != dial.tier {
                hope = 0.0;
            }
            *held = hope;
            hope += dial.most_gain.max(0.0);
        }
    }

    /// Gives each kind of move its turn. `aim` is the tier whose changes a kind is credited with.
    pub fn round(&mut self, aim: usize, heat: &Heat, watch: &mut Watch) -> Result<()> {
        let chill: Standing = std::array::from_fn(|tier| 1.0 / heat[tier]);
        self.proposer.shares(&mut self.shares);
        let (flat, look, focus) = (tune("FLAT", 0.0), tune("LOOK", 0.0), tune("FOCUS", 0.0));
        let _ = focus;
        let span = tune("SPAN", 0.0);
        for kind in 0..self.shares.len() {
            let (mut steps, mut earned, mut counted) = (0, 0.0, 0);
            let allowed = (self.shares[kind] * ROUND_STEPS) as usize;
            while steps < allowed {
                let near = if !self.hot.is_empty() && self.stats[0] & 1 == 1 {
                    Some(self.hot[(self.dice.roll() >> 33) as usize % self.hot.len()] as usize)
                } else {
                    None
                };
                self.stats[0] += 1;
                let Some(change) =
                    self.proposer.draw(kind, &self.order, near, self.dice, &mut steps)
                else {
                    continue;
                };
                if change.swapped().is_some_and(|(a, b)| self.order[a] == self.order[b]) {
                    continue;
                }
                self.stats[1] += 1;
                if let Some(rises) = self.weigh(&change, &chill, aim, look, &mut steps) {
                    self.stats[2] += 1;
                    earned += rises[aim].abs() * chill[aim]
                        + flat
                        + span * ((change.end - change.begin) as f64).sqrt();
                    self.make(&change, &rises, &mut steps);
                }
                // One move on a long line can be most of a round.
                if steps > counted + 20_000 {
                    watch.spend((steps - std::mem::replace(&mut counted, steps)) / 64)?;
                }
            }
            self.proposer.record(kind, earned.min(1e200), steps);
            self.steps += steps as f64;
            watch.spend((steps - counted) / 64)?;
        }
        Ok(())
    }

    /// Each tier's rise, if the move is to be made.
    #[inline]
    fn weigh(
        &mut self,
        change: &Move,
        chill: &Standing,
        aim: usize,
        look: f64,
        steps: &mut usize,
    ) -> Option<Standing> {
        let (mut allowed, mut rise, mut tier) = (self.dice.exponential(), 0.0, HARD);
        for (at, dial) in self.panel.dials.iter_mut().enumerate() {
            self.rises[at] = dial.meter.price(&self.order, change, steps);
            if self.vetoes.contains(&at) {
                (self.rises[at] <= self.noise[HARD]).then_some(())?;
                continue;
            }
            if dial.tier != tier {
                allowed -= if f64::abs(rise) > self.noise[tier] { rise * chill[tier] } else { 0.0 };
                (rise, tier) = (0.0, dial.tier);
            }
            rise += self.rises[at];
            let least = rise - self.hopes[at];
            let least = if least.abs() > self.noise[tier] { least } else { 0.0 };
            if least * chill[tier] > allowed + if tier < aim { look } else { 0.0 } {
                return None;
            }
        }
        let mut rises = [0.0; TIERS];
        self.panel.dials.iter().zip(&self.rises).for_each(|(dial, rise)| rises[dial.tier] += rise);
        // Written so that a rise that is no number is refused.
        (rise.abs() <= self.noise[tier] && allowed >= 0.0 || rise * chill[tier] <= allowed)
            .then_some(rises)
    }

    fn make(&mut self, change: &Move, rises: &Standing, steps: &mut usize) {
        let mut figures = self.panel.figures;
        figures.iter_mut().zip(rises).for_each(|(figure, rise)| *figure += rise);
        let differs =
            |&tier: &usize| (figures[tier] - self.best_figures[tier]).abs() > self.noise[tier];
        let first = (0..TIERS).find(differs);
        let is_best = first.is_none_or(|tier| figures[tier] < self.best_figures[tier]);
        if self.is_best && !is_best {
            *steps += self.order.len() / 16;
            self.best.copy_from_slice(&self.order);
        }
        if is_best {
            self.best_figures = figures;
            first.into_iter().for_each(|tier| self.improved_at[tier] = self.steps);
        }
        (self.is_best, self.panel.figures) = (is_best, figures);
        *steps += 60 + change.changed().iter().map(|changed| changed.len()).sum::<usize>() / 6;
        change.apply(&mut self.order, &mut self.spare);
        for (dial, rise) in self.panel.dials.iter_mut().zip(&self.rises) {
            dial.meter.follow(&self.order, change, steps);
            dial.most_gain += rise;
        }
        self.count_hopes();
    }
}
