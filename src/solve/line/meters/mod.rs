//! Every rule and cost as a [`Meter`], and the panel of them for one stage of the search.

mod changeovers;
mod clock;
mod copies;
mod gaps;
mod levelling;
mod meter;
mod parts;
mod pressure;
mod runs;
mod spans;
mod streaks;

use super::brief::Brief;
use super::standing::{COST, HARD, Standing, TIERS, is_below};
use crate::base::{Result, Watch, memory};
use crate::line::RuleKind;
use crate::penalty::Goal;
use changeovers::Steps;
use clock::Punctuality;
use gaps::Gaps;
pub use levelling::Aim;
use levelling::FixedSlots;
pub use meter::Meter;
use meter::boxed;
use parts::PartDeviations;
pub use parts::jolts;
use pressure::Pressure;
use runs::Runs;
use spans::Spans;

pub struct Dial<'a> {
    pub meter: Box<dyn Meter + 'a>,
    pub tier: usize,
    /// No moves can lower its figure by more than this.
    pub most_gain: f64,
    /// It takes long enough to be worth asking only about moves that the others let through.
    is_slow: bool,
}

pub struct Panel<'a> {
    /// In the order of asking.
    pub dials: Vec<Dial<'a>>,
    /// The figure of each tier that it follows. It is the standing's, unless [`Panel::is_exact`] says not.
    pub figures: Standing,
    pub is_exact: [bool; TIERS],
    pub pressure: Option<Pressure>,
}

impl<'a> Panel<'a> {
    /// For the tiers up to `last_tier`, from a whole sequence and its standing.
    pub fn new(
        brief: &'a Brief<'a>,
        (last_tier, aim): (usize, Aim),
        (sequence, standing): (&[u32], Standing),
        floors: &Standing,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (problem, order) = (brief.problem, &sequence[brief.problem.start..]);
        let mut panel = Panel {
            dials: Vec::new(),
            figures: [0.0; TIERS],
            is_exact: [true; TIERS],
            pressure: Pressure::new(brief, last_tier)?,
        };
        let mut breaches = memory::filled(0.0, brief.line.rules.len())?;
        brief
            .terms
            .iter()
            .zip(brief.breaches(sequence)?)
            .for_each(|(term, breach)| breaches[term.number] = breach);
        panel.figures[..=last_tier].copy_from_slice(&standing[..=last_tier]);
        for tier in HARD..=last_tier {
            panel.add_rules(brief, tier, &breaches, order, watch)?;
            if let Some(dates) = brief.dates.filter(|dates| dates.bear_on(tier)) {
                let clock = Punctuality::new(brief, dates, tier, sequence)?;
                let total = clock.total();
                panel.add(boxed(clock)?, tier, total, true)?;
                panel.is_exact[tier] = false;
            }
            if tier == HARD && !problem.all_fixed_slots().is_empty() {
                panel.add(boxed(FixedSlots::new(problem)?)?, tier, 0.0, false)?;
            }
            if tier == HARD && problem.is_restricted() {
                panel.add(levelling::ranges(problem, order)?, tier, 0.0, true)?;
            }
        }
        if last_tier == COST {
            let weight = problem.usage.product_weight();
            if weight > 0.0 {
                let (meter, own) = levelling::penalties(problem, aim, weight, order)?;
                panel.add(meter, COST, f64::INFINITY, true)?;
                panel.figures[COST] = match own {
                    Some(own) => own,
                    None if problem.goal == Goal::Sum => standing[COST],
                    None => problem.score(sequence, watch)?.sum,
                };
                panel.is_exact[COST] = problem.goal == Goal::Sum;
            }
            if problem.usage.weighted_parts().next().is_some() {
                panel.add(
                    boxed(PartDeviations::new(problem, order)?)?,
                    COST,
                    f64::INFINITY,
                    true,
                )?;
            }
        }
        panel.line_up(brief, floors);
        Ok(panel)
    }

    /// Reorders the dials, which were made by tier, so that a bad move is turned down soon.
    fn line_up(&mut self, brief: &Brief, floors: &Standing) {
        // Slow dials that can only forbid wait until the quick ones have passed a move.
        let hard = self.dials.partition_point(|dial| dial.tier == HARD);
        let is_veto = |dial: &&Dial| dial.is_slow && self.figures[HARD] == 0.0;
        let vetoes = self.dials[..hard].iter().rev().take_while(is_veto).count();
        // The clock runs on to the end of the line, so it is slower even than the cost.
        let end = self.dials.partition_point(|dial| dial.tier < COST || brief.dates.is_some());
        self.dials[hard - vetoes..end].rotate_left(vetoes);

        // Changeovers are the quickest to price and turn down the most. Their tier goes first if no
        // earlier one could gain, and so excuse a rise in it.
        let is_open = |tier: usize| is_below(floors[tier], self.figures[tier]);
        let first = (HARD..COST).find(|&tier| brief.batched(tier).is_some());
        if let Some(tier) = first.filter(|&tier| tier > HARD && !(HARD..tier).any(is_open)) {
            let count = self.dials.iter().filter(|dial| dial.tier == tier).count();
            let end = self.dials.iter().rposition(|dial| dial.tier == tier).map_or(0, |at| at + 1);
            self.dials[..end].rotate_right(count);
        }
    }

    fn add(
        &mut self,
        meter: Box<dyn Meter + 'a>,
        tier: usize,
        most_gain: f64,
        is_slow: bool,
    ) -> Result<()> {
        memory::push(&mut self.dials, Dial { meter, tier, most_gain, is_slow })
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
                    boxed(Steps::new(brief, term, families, order))?,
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
            self.add(boxed(Gaps::new(brief, quotas, order)?)?, tier, breach, false)?;
        }
        for (term, quota) in quotas().filter(|pair| !gaps::takes(&pair.1)) {
            watch.spend(order.len())?;
            self.add(
                boxed(Spans::new(brief, &term, quota, order)?)?,
                tier,
                breaches[term.number],
                false,
            )?;
        }
        let mut left = memory::gathered(
            terms().filter(|term| matches!(term.rule.kind, RuleKind::Run { .. })),
        )?;
        while !left.is_empty() {
            let (mut runs, mut breach) = (Runs::new(brief)?, 0.0);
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
