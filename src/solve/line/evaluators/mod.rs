//! Every rule and cost as an [`Evaluator`], and the set of them for one stage of the search.

mod batch_bias;
mod changeovers;
mod copies;
mod dates;
mod evaluator;
mod gaps;
mod levelling;
mod parts;
mod run_lengths;
mod runs;
mod spans;

use crate::base::{Result, Watch, memory};
use crate::line::{Families, Quota, RuleKind, RunLimits};
use crate::penalty::Goal;
use crate::problem::tiers::{COST, HARD, TIERS, TierCosts, is_below};
use crate::problem::{ActiveRule, Problem};
pub use batch_bias::BatchBias;
use changeovers::ChangeoverEvaluator;
use dates::DateEvaluator;
pub use evaluator::Evaluator;
use evaluator::boxed;
use gaps::GapEvaluator;
use levelling::FixedSlotEvaluator;
pub use levelling::PenaltyGoal;
use parts::PartsEvaluator;
pub use parts::part_steps;
use runs::RunEvaluator;
use spans::SpanEvaluator;

/// One tier's rules, by the evaluator that takes them. They are sorted once for a whole search.
#[derive(Default)]
pub struct TierRules<'a> {
    changeovers: Vec<(ActiveRule<'a>, (&'a Families, f64))>,
    gaps: Vec<(ActiveRule<'a>, Quota<'a>)>,
    spans: Vec<(ActiveRule<'a>, Quota<'a>)>,
    runs: Vec<(ActiveRule<'a>, RunLimits<'a>)>,
}

impl<'a> TierRules<'a> {
    pub fn add(&mut self, problem: &Problem, rule: ActiveRule<'a>) -> Result<()> {
        match *rule.kind() {
            RuleKind::Ratio { .. } => {
                let mut at_risk = rule.kind().quotas().filter(|&quota| can_exceed(problem, quota));
                at_risk.try_for_each(|quota| {
                    let list = if gaps::takes(&quota) { &mut self.gaps } else { &mut self.spans };
                    memory::push(list, (rule, quota))
                })
            }
            RuleKind::Run { ref members, shortest, longest } => {
                memory::push(&mut self.runs, (rule, RunLimits { members, shortest, longest }))
            }
            RuleKind::Changeovers { ref families, allowance } => {
                memory::push(&mut self.changeovers, (rule, (families, allowance)))
            }
        }
    }
}

/// Whether there are enough units, with those at the end of history, to go over a quota.
fn can_exceed(problem: &Problem, quota: Quota) -> bool {
    let recent = problem.line.history.iter().rev().take(quota.span);
    let recalled = recent.filter(|&&product| quota.counts(product)).count();
    recalled + problem.slots_for(|product| quota.counts(product)) > quota.most
}

pub struct TierEvaluator<'a> {
    pub evaluator: Box<dyn Evaluator + 'a>,
    pub tier: usize,
    /// No moves can lower its figure by more than this.
    pub most_gain: f64,
    /// It takes long enough to be worth asking only about moves that the others let through.
    is_slow: bool,
}

pub struct EvaluatorSet<'a> {
    /// In the order of asking.
    pub members: Vec<TierEvaluator<'a>>,
    /// The figure of each tier that it follows. It is the true one, unless [`EvaluatorSet::is_exact`] says not.
    pub costs: TierCosts,
    pub is_exact: [bool; TIERS],
}

impl<'a> EvaluatorSet<'a> {
    /// For as many of the first tiers as `rules` has, from a whole sequence and its costs.
    pub fn new(
        problem: &'a Problem<'a>,
        rules: &[TierRules<'a>],
        penalty_goal: PenaltyGoal,
        (sequence, costs): (&[u32], TierCosts),
        lower_bounds: &TierCosts,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (last_tier, order) = (rules.len() - 1, &sequence[problem.start..]);
        let mut set =
            EvaluatorSet { members: Vec::new(), costs: [0.0; TIERS], is_exact: [true; TIERS] };
        let mut breaches = memory::filled(0.0, problem.line.definitions.rules.len())?;
        for (rule, breach) in problem.line.rules.iter().zip(problem.breaches(sequence)?) {
            breaches[rule.number] = breach;
        }
        set.costs[..=last_tier].copy_from_slice(&costs[..=last_tier]);
        for (tier, rules) in rules.iter().enumerate() {
            set.add_rules(problem, (tier, rules), &breaches, order, watch)?;
            if let Some(dates) = problem.dates.filter(|dates| dates.bear_on(tier)) {
                let clock = DateEvaluator::new(problem, dates, tier, sequence)?;
                let total = clock.total();
                set.add(boxed(clock)?, tier, total, true)?;
                set.is_exact[tier] = false;
            }
            if tier == HARD && !problem.all_fixed_slots().is_empty() {
                set.add(boxed(FixedSlotEvaluator::new(problem)?)?, tier, 0.0, false)?;
            }
            if tier == HARD && problem.is_restricted() {
                set.add(levelling::ranges(problem, order)?, tier, 0.0, true)?;
            }
        }
        if last_tier == COST {
            let weight = problem.usage.product_weight();
            if weight > 0.0 {
                let (evaluator, own) = levelling::penalties(problem, penalty_goal, weight, order)?;
                set.add(evaluator, COST, f64::INFINITY, true)?;
                set.costs[COST] = match own {
                    Some(own) => own,
                    None if problem.goal == Goal::Sum => costs[COST],
                    None => problem.score(sequence, watch)?.sum,
                };
                set.is_exact[COST] = problem.goal == Goal::Sum;
            }
            if problem.usage.weighted_parts().next().is_some() {
                set.add(boxed(PartsEvaluator::new(problem, order)?)?, COST, f64::INFINITY, true)?;
            }
        }
        set.reorder(problem, lower_bounds);
        Ok(set)
    }

    /// Reorders the evaluators, which were made by tier, so that a bad move is turned down soon.
    fn reorder(&mut self, problem: &Problem, lower_bounds: &TierCosts) {
        // Slow evaluators that can only forbid wait until the quick ones have passed a move.
        let hard = self.members.partition_point(|member| member.tier == HARD);
        let only_forbids = |member: &&TierEvaluator| member.is_slow && self.costs[HARD] == 0.0;
        let forbidders = self.members[..hard].iter().rev().take_while(only_forbids).count();
        // The clock runs on to the end of the line, so it is slower even than the cost.
        let end =
            self.members.partition_point(|member| member.tier < COST || problem.dates.is_some());
        self.members[hard - forbidders..end].rotate_left(forbidders);

        // Changeovers are the quickest to evaluate and turn down the most. Their tier goes first if no
        // earlier one could gain, and so excuse a rise in it.
        let is_open = |tier: usize| is_below(lower_bounds[tier], self.costs[tier]);
        let first = (HARD..COST).find(|&tier| problem.batched(tier).is_some());
        if let Some(tier) = first.filter(|&tier| tier > HARD && !(HARD..tier).any(is_open)) {
            let count = self.members.iter().filter(|member| member.tier == tier).count();
            let end =
                self.members.iter().rposition(|member| member.tier == tier).map_or(0, |at| at + 1);
            self.members[..end].rotate_right(count);
        }
    }

    fn add(
        &mut self,
        evaluator: Box<dyn Evaluator + 'a>,
        tier: usize,
        most_gain: f64,
        is_slow: bool,
    ) -> Result<()> {
        memory::push(&mut self.members, TierEvaluator { evaluator, tier, most_gain, is_slow })
    }

    /// `breaches` has the weighted breach of each of the line's rules.
    fn add_rules(
        &mut self,
        problem: &Problem,
        (tier, rules): (usize, &TierRules<'a>),
        breaches: &[f64],
        order: &[u32],
        watch: &mut Watch,
    ) -> Result<()> {
        for (rule, budget) in &rules.changeovers {
            watch.spend(order.len())?;
            let evaluator = ChangeoverEvaluator::new(problem, rule, *budget, order);
            self.add(boxed(evaluator)?, tier, breaches[rule.number], false)?;
        }
        for quotas in rules.gaps.chunks(gaps::WIDTH) {
            watch.spend(order.len())?;
            let breach = quotas.iter().map(|pair| breaches[pair.0.number]).sum();
            self.add(boxed(GapEvaluator::new(problem, quotas, order)?)?, tier, breach, false)?;
        }
        for (rule, quota) in &rules.spans {
            watch.spend(order.len())?;
            let evaluator = SpanEvaluator::new(problem, rule, *quota, order)?;
            self.add(boxed(evaluator)?, tier, breaches[rule.number], false)?;
        }
        let mut left = memory::copied(&rules.runs)?;
        while !left.is_empty() {
            let (mut runs, mut breach) = (RunEvaluator::new(problem)?, 0.0);
            for (rule, limits) in std::mem::take(&mut left) {
                watch.spend_on_loop(problem.specs.len())?;
                match runs.add(problem, &rule, limits)? {
                    true => breach += breaches[rule.number],
                    false => memory::push(&mut left, (rule, limits))?,
                }
            }
            self.add(boxed(runs)?, tier, breach, true)?;
        }
        Ok(())
    }
}
