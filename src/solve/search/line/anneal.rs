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

const DRAWS: usize = 8;

/// How readily each tier may get worse: the rise that is taken about one time in three.
pub type Heat = [f64; TIERS];

/// How a move is judged once one dial has priced it. Dials in a row that share a tier are added up.
#[derive(Clone, Copy, Default)]
struct Check {
    is_first: bool,
    is_last: bool,
    /// What the dial made of the move.
    rise: f64,
    /// The most that the later dials of the row could gain.
    hope: f64,
    noise: f64,
    /// 1 over the tier's temperature.
    chill: f64,
    leeway: f64,
}

pub struct Annealer<'a> {
    panel: Panel<'a>,
    proposer: Proposer<'a>,
    dice: &'a mut Dice,
    pub order: Vec<u32>,
    spare: Vec<u32>,
    /// Changes below these are rounding.
    noise: Standing,
    /// One for each dial.
    checks: Vec<Check>,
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
        let tier_at = |at: usize| panel.dials.get(at).map(|dial| dial.tier);
        let checks = memory::collected(panel.dials.iter().enumerate().map(|(at, dial)| Check {
            is_first: tier_at(at.wrapping_sub(1)) != Some(dial.tier),
            is_last: tier_at(at + 1) != Some(dial.tier),
            noise: noise[dial.tier],
            ..Check::default()
        }))?;
        let proposer = Proposer::new(keys, order.len())?;
        let mut annealer = Annealer {
            checks,
            shares: memory::reserved(proposer.kind_count())?,
            best_figures: panel.figures,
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
        let mut hope = 0.0;
        for (dial, check) in self.panel.dials.iter().zip(&mut self.checks).rev() {
            check.hope = if check.is_last { 0.0 } else { hope };
            hope = check.hope + dial.most_gain.max(0.0);
        }
    }

    /// Gives each kind of move its turn. `aim` is the tier whose changes a kind is credited with.
    pub fn round(&mut self, aim: usize, heat: &Heat, watch: &mut Watch) -> Result<()> {
        let (flat, look, span) = (tune("FLAT", 0.0), tune("LOOK", 0.0), tune("SPAN", 0.0));
        for (dial, check) in self.panel.dials.iter().zip(&mut self.checks) {
            check.chill = 1.0 / heat[dial.tier];
            check.leeway = if dial.tier < aim { look } else { 0.0 };
        }
        let (focus, mut drawn) =
            (tune("FOCUS", 0.0) as usize, [(Move::reversal(0, 2), 0.0); DRAWS]);
        self.proposer.shares(&mut self.shares);
        for kind in 0..self.shares.len() {
            let (mut steps, mut earned) = (0, 0.0);
            let allowed = (self.shares[kind] * ROUND_STEPS) as usize;
            while steps < allowed {
                let mut count = 0;
                // Drawn a few at a time, so that the processor can work on several at once.
                for nth in 0..DRAWS {
                    let near = (nth < focus && !self.hot.is_empty()).then(|| {
                        self.hot[super::proposals::below(self.dice.roll(), self.hot.len())] as usize
                    });
                    let (change, is_move) =
                        self.proposer.draw(kind, &self.order, near, self.dice, &mut steps);
                    drawn[count] = (change, self.dice.exponential());
                    count += usize::from(is_move);
                }
                self.stats[0] += DRAWS;
                self.stats[1] += count;
                for (change, allowed) in &drawn[..count] {
                    if self.accepts(change, *allowed, &mut steps) {
                        self.stats[2] += 1;
                        earned += self.make(change, &mut steps)[aim].abs() / heat[aim]
                            + flat
                            + span * ((change.end - change.begin) as f64).sqrt();
                    }
                }
            }
            self.proposer.record(kind, earned.min(1e200), steps);
            self.steps += steps as f64;
            watch.spend(steps / 64)?;
        }
        Ok(())
    }

    #[inline]
    fn accepts(&mut self, change: &Move, mut allowed: f64, steps: &mut usize) -> bool {
        let mut rise = 0.0;
        for (dial, check) in self.panel.dials.iter_mut().zip(&mut self.checks) {
            check.rise = dial.meter.price(&self.order, change, steps);
            rise = if check.is_first { check.rise } else { rise + check.rise };
            let least = rise - check.hope;
            let charge = if least.abs() <= check.noise { 0.0 } else { least * check.chill };
            // Written so that a charge that is no number is refused.
            if !(charge <= allowed + check.leeway) {
                return false;
            }
            allowed -= if check.is_last { charge } else { 0.0 };
        }
        allowed >= 0.0 && change.swapped().is_none_or(|(a, b)| self.order[a] != self.order[b])
    }

    /// Makes the move that was accepted last, and gives each tier's rise.
    #[inline(never)]
    fn make(&mut self, change: &Move, steps: &mut usize) -> Standing {
        let (mut rises, mut figures) = ([0.0; TIERS], self.panel.figures);
        if self.checks.iter().any(|check| check.rise != 0.0) {
            for (dial, check) in self.panel.dials.iter_mut().zip(&self.checks) {
                rises[dial.tier] += check.rise;
                figures[dial.tier] += check.rise;
                dial.most_gain += check.rise;
            }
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
            self.count_hopes();
        }
        *steps += 60 + change.changed().iter().map(|changed| changed.len()).sum::<usize>() / 6;
        change.apply(&mut self.order, &mut self.spare);
        self.panel.dials.iter_mut().for_each(|dial| dial.meter.follow(&self.order, change, steps));
        rises
    }
}
