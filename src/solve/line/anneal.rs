//! Simulated annealing: draws moves, asks the evaluators about each, and keeps the best order.

use super::evaluators::{BatchBias, EvaluatorSet};
use super::move_generator::MoveGenerator;
use super::moves::Move;
use super::random::Random;
use crate::base::{Result, Watch, memory};
use crate::problem::tiers::{TIERS, TierCosts};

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

/// How a move is judged after each evaluator. Neighbouring evaluators of one tier are added up.
#[derive(Clone, Copy, Default)]
struct Check {
    is_first: bool,
    is_last: bool,
    /// What the evaluator made of the move.
    rise: f64,
    /// The most that the later evaluators of the same sum could gain.
    possible_gain: f64,
    noise: f64,
    /// 1 over the tier's temperature.
    inverse_temperature: f64,
}

pub struct Annealer<'a> {
    evaluators: EvaluatorSet<'a>,
    /// One for each evaluator.
    checks: Vec<Check>,
    batch_bias: Option<&'a mut BatchBias>,
    generator: MoveGenerator<'a>,
    random: &'a mut Random,
    pub order: Vec<u32>,
    spare: Vec<u32>,
    /// Changes below these are rounding.
    noise: TierCosts,
    best: Vec<u32>,
    pub best_costs: TierCosts,
    /// Whether `order` is as good as any so far, in which case `best` is out of date.
    is_best: bool,
    /// Positions that some of the moves should touch.
    pub targets: Vec<u32>,
    pub steps: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(
        evaluators: EvaluatorSet<'a>,
        batch_bias: Option<&'a mut BatchBias>,
        generator: MoveGenerator<'a>,
        order: &[u32],
        noise: TierCosts,
        random: &'a mut Random,
    ) -> Result<Self> {
        let tier_at = |at: usize| evaluators.members.get(at).map(|member| member.tier);
        let checks =
            memory::collected(evaluators.members.iter().enumerate().map(|(at, member)| Check {
                is_first: tier_at(at.wrapping_sub(1)) != Some(member.tier),
                is_last: tier_at(at + 1) != Some(member.tier),
                noise: noise[member.tier],
                ..Check::default()
            }))?;
        let mut annealer = Annealer {
            order: memory::copied(order)?,
            spare: memory::copied(order)?,
            best: memory::copied(order)?,
            best_costs: evaluators.costs,
            is_best: true,
            targets: Vec::new(),
            steps: 0.0,
            evaluators,
            checks,
            batch_bias,
            generator,
            random,
            noise,
        };
        annealer.sum_possible_gains();
        Ok(annealer)
    }

    /// The best order so far.
    pub fn best(&self) -> &[u32] {
        if self.is_best { &self.order } else { &self.best }
    }

    /// Brings the batch bias up to date with the order, and with the share of the cooling that is done.
    pub fn adjust_batch_bias(&mut self, done: f64) {
        if let Some(batch_bias) = &mut self.batch_bias {
            batch_bias.adjust(&self.order, done);
            self.steps += (2 * self.order.len()) as f64;
        }
    }

    fn sum_possible_gains(&mut self) {
        let mut possible_gain = 0.0;
        for (member, check) in self.evaluators.members.iter().zip(&mut self.checks).rev() {
            check.possible_gain = if check.is_last { 0.0 } else { possible_gain };
            possible_gain = check.possible_gain + member.most_gain.max(0.0);
        }
    }

    /// Gives each kind of move its turn. `tier` is the one that is being worked on.
    pub fn round(
        &mut self,
        tier: usize,
        temperatures: &TierCosts,
        watch: &mut Watch,
    ) -> Result<()> {
        for (member, check) in self.evaluators.members.iter().zip(&mut self.checks) {
            check.inverse_temperature = 1.0 / temperatures[member.tier];
        }
        let mut drawn = [(Move::reversal(0, 0), 0.0); DRAWS];
        self.generator.share_out(ROUND_STEPS);
        self.steps += (20 * self.generator.kind_count()) as f64;
        for kind in 0..self.generator.kind_count() {
            let (mut steps, mut earned, allowed) = (0, 0.0, self.generator.allowed(kind));
            while steps < allowed {
                let mut count = 0;
                for nth in 0..DRAWS {
                    let near =
                        (nth < AIMED_DRAWS).then(|| self.random.pick(&self.targets)).flatten();
                    let (change, is_move) =
                        self.generator.draw(kind, &self.order, near, self.random, &mut steps);
                    drawn[count] = (change, self.random.exponential());
                    count += usize::from(is_move);
                }
                for (change, threshold) in &drawn[..count] {
                    if self.accepts(change, *threshold, &mut steps) {
                        // A move pays by changing the figure, and by rearranging a long stretch.
                        earned += self.make(change, &mut steps)[tier].abs() / temperatures[tier];
                        earned += LENGTH_REWARD * ((change.end - change.begin) as f64).sqrt();
                    }
                    if steps > allowed {
                        break;
                    }
                }
            }
            self.generator.record(kind, earned, steps);
            self.steps += steps as f64;
            watch.spend(steps / WATCH_STEP)?;
            // Under very many rules, one move can take longer than a round should.
            if steps as f64 > 4.0 * ROUND_STEPS {
                break;
            }
        }
        Ok(())
    }

    /// `threshold` is what the move may be charged: its rise at each tier, over that tier's temperature.
    #[inline]
    fn accepts(&mut self, change: &Move, mut threshold: f64, steps: &mut usize) -> bool {
        let mut rise = 0.0;
        for (member, check) in self.evaluators.members.iter_mut().zip(&mut self.checks) {
            check.rise = member.evaluator.delta(&self.order, change, steps);
            rise = if check.is_first { check.rise } else { rise + check.rise };
            let least = rise - check.possible_gain;
            let charge =
                if least.abs() <= check.noise { 0.0 } else { least * check.inverse_temperature };
            // A charge that is no number fails this too.
            let may_pass = charge <= threshold;
            if !may_pass {
                return false;
            }
            threshold -= if check.is_last { charge } else { 0.0 };
        }
        let batch_bias = self.batch_bias.as_mut();
        batch_bias.is_none_or(|batch_bias| batch_bias.allows(&self.order, change, threshold, steps))
    }

    /// Makes the move that was accepted last, and gives each tier's rise.
    #[inline(never)]
    fn make(&mut self, change: &Move, steps: &mut usize) -> TierCosts {
        let (mut rises, mut costs) = ([0.0; TIERS], self.evaluators.costs);
        if self.checks.iter().any(|check| check.rise != 0.0) {
            for (member, check) in self.evaluators.members.iter_mut().zip(&self.checks) {
                rises[member.tier] += check.rise;
                costs[member.tier] += check.rise;
                member.most_gain += check.rise;
            }
            let differs =
                |&tier: &usize| (costs[tier] - self.best_costs[tier]).abs() > self.noise[tier];
            let is_best =
                (0..TIERS).find(differs).is_none_or(|tier| costs[tier] < self.best_costs[tier]);
            if is_best {
                self.best_costs = costs;
            } else if self.is_best {
                *steps += self.order.len() / 16;
                self.best.copy_from_slice(&self.order);
            }
            (self.is_best, self.evaluators.costs) = (is_best, costs);
            self.sum_possible_gains();
        }
        *steps += 60 + change.changed().iter().map(|changed| changed.len()).sum::<usize>() / 6;
        change.apply(&mut self.order, &mut self.spare);
        self.evaluators
            .members
            .iter_mut()
            .for_each(|member| member.evaluator.commit(&self.order, change, steps));
        rises
    }
}
