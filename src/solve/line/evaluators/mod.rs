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

use super::brief::Brief;
use super::standing::{COST, HARD, TIERS, TierCosts, is_below};
use crate::base::{Result, Watch, memory};
use crate::line::RuleKind;
use crate::penalty::Goal;
use batch_bias::BatchBias;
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
    pub batch_bias: Option<BatchBias>,
}

impl<'a> EvaluatorSet<'a> {
    /// For the tiers up to `last_tier`, from a whole sequence and its costs.
    pub fn new(
        brief: &'a Brief<'a>,
        (last_tier, penalty_goal): (usize, PenaltyGoal),
        (sequence, costs): (&[u32], TierCosts),
        lower_bounds: &TierCosts,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (problem, order) = (brief.problem, &sequence[brief.problem.start..]);
        let mut set = EvaluatorSet {
            members: Vec::new(),
            costs: [0.0; TIERS],
            is_exact: [true; TIERS],
            batch_bias: BatchBias::new(brief, last_tier)?,
        };
        let mut breaches = memory::filled(0.0, brief.line.rules.len())?;
        brief
            .terms
            .iter()
            .zip(brief.breaches(sequence)?)
            .for_each(|(term, breach)| breaches[term.number] = breach);
        set.costs[..=last_tier].copy_from_slice(&costs[..=last_tier]);
        for tier in HARD..=last_tier {
            set.add_rules(brief, tier, &breaches, order, watch)?;
            if let Some(dates) = brief.dates.filter(|dates| dates.bear_on(tier)) {
                let clock = DateEvaluator::new(brief, dates, tier, sequence)?;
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
        set.reorder(brief, lower_bounds);
        Ok(set)
    }

    /// Reorders the evaluators, which were made by tier, so that a bad move is turned down soon.
    fn reorder(&mut self, brief: &Brief, lower_bounds: &TierCosts) {
        // Slow evaluators that can only forbid wait until the quick ones have passed a move.
        let hard = self.members.partition_point(|member| member.tier == HARD);
        let only_forbids = |member: &&TierEvaluator| member.is_slow && self.costs[HARD] == 0.0;
        let forbidders = self.members[..hard].iter().rev().take_while(only_forbids).count();
        // The clock runs on to the end of the line, so it is slower even than the cost.
        let end =
            self.members.partition_point(|member| member.tier < COST || brief.dates.is_some());
        self.members[hard - forbidders..end].rotate_left(forbidders);

        // Changeovers are the quickest to evaluate and turn down the most. Their tier goes first if no
        // earlier one could gain, and so excuse a rise in it.
        let is_open = |tier: usize| is_below(lower_bounds[tier], self.costs[tier]);
        let first = (HARD..COST).find(|&tier| brief.batched(tier).is_some());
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
        brief: &'a Brief<'a>,
        tier: usize,
        breaches: &[f64],
        order: &[u32],
        watch: &mut Watch,
    ) -> Result<()> {
        let terms = || brief.terms.iter().filter(|term| term.tier == tier);
        for term in terms() {
            watch.spend(order.len())?;
            if let RuleKind::Changeovers { families, .. } = &term.rule.kind {
                self.add(
                    boxed(ChangeoverEvaluator::new(brief, term, families, order))?,
                    tier,
                    breaches[term.number],
                    false,
                )?;
            }
        }
        let quotas = terms().flat_map(|term| term.rule.quotas().map(|quota| (*term, quota)));
        let at_risk = memory::gathered(quotas.filter(|pair| brief.can_exceed(pair.1)))?;
        let quotas = || at_risk.iter().copied();
        for quotas in
            memory::gathered(quotas().filter(|pair| gaps::takes(&pair.1)))?.chunks(gaps::WIDTH)
        {
            watch.spend(order.len())?;
            let breach = quotas.iter().map(|pair| breaches[pair.0.number]).sum();
            self.add(boxed(GapEvaluator::new(brief, quotas, order)?)?, tier, breach, false)?;
        }
        for (term, quota) in quotas().filter(|pair| !gaps::takes(&pair.1)) {
            watch.spend(order.len())?;
            self.add(
                boxed(SpanEvaluator::new(brief, &term, quota, order)?)?,
                tier,
                breaches[term.number],
                false,
            )?;
        }
        let mut left = memory::gathered(
            terms().filter(|term| matches!(term.rule.kind, RuleKind::Run { .. })),
        )?;
        while !left.is_empty() {
            let (mut runs, mut breach) = (RunEvaluator::new(brief)?, 0.0);
            for term in std::mem::take(&mut left) {
                watch.spend_on_loop(brief.problem.specs.len())?;
                match runs.add(brief, term)? {
                    true => breach += breaches[term.number],
                    false => memory::push(&mut left, term)?,
                }
            }
            self.add(boxed(runs)?, tier, breach, true)?;
        }
        Ok(())
    }
}
