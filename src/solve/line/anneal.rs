//! Simulated annealing: draws moves, asks the meters about each, and keeps the best order.

use super::dice::Dice;
use super::meters::Panel;
use super::moves::Move;
use super::proposals::Proposer;
use super::standing::{Standing, TIERS};
use crate::base::{Result, Watch, memory};

/// The steps in which every kind of move has its turn. Temperatures stay the same for so long.
const ROUND_STEPS: f64 = 200_000.0;
/// Moves are drawn so many at a time, which lets the processor work on several at once.
const DRAWS: usize = 8;
/// So many of those touch a target, if there is one.
const AIMED_DRAWS: usize = 3;
/// What a move earns for the root of its length, where a change of one temperature earns 1.
const LENGTH_REWARD: f64 = 0.1;
/// The steps in one of a [`Watch`], which has slower ones in mind.
const WATCH_STEP: usize = 64;

/// How a move is judged once a dial has priced it. Neighbouring dials of one tier are added up, as a row.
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
}

pub struct Annealer<'a> {
    panel: Panel<'a>,
    /// One for each dial.
    checks: Vec<Check>,
    proposer: Proposer<'a>,
    dice: &'a mut Dice,
    pub order: Vec<u32>,
    spare: Vec<u32>,
    /// Changes below these are rounding.
    noise: Standing,
    best: Vec<u32>,
    pub best_figures: Standing,
    /// Whether `order` is as good as any so far, in which case `best` is out of date.
    is_best: bool,
    /// Positions that some of the moves should touch.
    pub targets: Vec<u32>,
    pub steps: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(
        panel: Panel<'a>,
        proposer: Proposer<'a>,
        order: &[u32],
        noise: Standing,
        dice: &'a mut Dice,
    ) -> Result<Self> {
        let tier_at = |at: usize| panel.dials.get(at).map(|dial| dial.tier);
        let checks = memory::collected(panel.dials.iter().enumerate().map(|(at, dial)| Check {
            is_first: tier_at(at.wrapping_sub(1)) != Some(dial.tier),
            is_last: tier_at(at + 1) != Some(dial.tier),
            noise: noise[dial.tier],
            ..Check::default()
        }))?;
        let mut annealer = Annealer {
            order: memory::copied(order)?,
            spare: memory::copied(order)?,
            best: memory::copied(order)?,
            best_figures: panel.figures,
            is_best: true,
            targets: Vec::new(),
            steps: 0.0,
            panel,
            checks,
            proposer,
            dice,
            noise,
        };
        annealer.count_hopes();
        Ok(annealer)
    }

    /// The best order so far.
    pub fn best(&self) -> &[u32] {
        if self.is_best { &self.order } else { &self.best }
    }

    /// Brings the pressure up to date with the order, and with the share of the cooling that is done.
    pub fn press(&mut self, done: f64) {
        if let Some(pressure) = &mut self.panel.pressure {
            pressure.adjust(&self.order, done);
            self.steps += (2 * self.order.len()) as f64;
        }
    }

    fn count_hopes(&mut self) {
        let mut hope = 0.0;
        for (dial, check) in self.panel.dials.iter().zip(&mut self.checks).rev() {
            check.hope = if check.is_last { 0.0 } else { hope };
            hope = check.hope + dial.most_gain.max(0.0);
        }
    }

    /// Gives each kind of move its turn. `tier` is the one that is being worked on.
    pub fn round(&mut self, tier: usize, temperatures: &Standing, watch: &mut Watch) -> Result<()> {
        for (dial, check) in self.panel.dials.iter().zip(&mut self.checks) {
            check.chill = 1.0 / temperatures[dial.tier];
        }
        let mut drawn = [(Move::reversal(0, 0), 0.0); DRAWS];
        self.proposer.share_out(ROUND_STEPS);
        self.steps += (20 * self.proposer.kind_count()) as f64;
        for kind in 0..self.proposer.kind_count() {
            let (mut steps, mut earned, allowed) = (0, 0.0, self.proposer.allowed(kind));
            while steps < allowed {
                let mut count = 0;
                for nth in 0..DRAWS {
                    let near = (nth < AIMED_DRAWS).then(|| self.dice.pick(&self.targets)).flatten();
                    let (change, is_move) =
                        self.proposer.draw(kind, &self.order, near, self.dice, &mut steps);
                    drawn[count] = (change, self.dice.exponential());
                    count += usize::from(is_move);
                }
                for (change, luck) in &drawn[..count] {
                    if self.accepts(change, *luck, &mut steps) {
                        // A move pays by changing the figure, and by rearranging a long stretch.
                        earned += self.make(change, &mut steps)[tier].abs() / temperatures[tier];
                        earned += LENGTH_REWARD * ((change.end - change.begin) as f64).sqrt();
                    }
                    if steps > allowed {
                        break;
                    }
                }
            }
            self.proposer.record(kind, earned, steps);
            self.steps += steps as f64;
            watch.spend(steps / WATCH_STEP)?;
            // Under very many rules, one move can take longer than a round should.
            if steps as f64 > 4.0 * ROUND_STEPS {
                break;
            }
        }
        Ok(())
    }

    /// `luck` is what the move may be charged: its rise at each tier, over that tier's temperature.
    #[inline]
    fn accepts(&mut self, change: &Move, mut luck: f64, steps: &mut usize) -> bool {
        let mut rise = 0.0;
        for (dial, check) in self.panel.dials.iter_mut().zip(&mut self.checks) {
            check.rise = dial.meter.price(&self.order, change, steps);
            rise = if check.is_first { check.rise } else { rise + check.rise };
            let least = rise - check.hope;
            let charge = if least.abs() <= check.noise { 0.0 } else { least * check.chill };
            // A charge that is no number fails this too.
            let may_pass = charge <= luck;
            if !may_pass {
                return false;
            }
            luck -= if check.is_last { charge } else { 0.0 };
        }
        let pressure = self.panel.pressure.as_mut();
        pressure.is_none_or(|pressure| pressure.allows(&self.order, change, luck, steps))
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
            let is_best =
                (0..TIERS).find(differs).is_none_or(|tier| figures[tier] < self.best_figures[tier]);
            if is_best {
                self.best_figures = figures;
            } else if self.is_best {
                *steps += self.order.len() / 16;
                self.best.copy_from_slice(&self.order);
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
