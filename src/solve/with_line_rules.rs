//! Solves a plan with line rules or changeover times: first without them, which gives a start and a
//! bound, and then by the search.

use super::explain::line_rules;
use super::incumbent::overflow;
use super::line::{
    self, Brief, COST, Dates, HARD, LATE, LineRecord, SUM, TIERS, TierCosts, tier_of,
};
use super::solution::{Attempt, NearestMiss, PriorityBound, Solution};
use super::target_dates::Terms;
use crate::base::memory::{self, TryClone};
use crate::base::{Error, Result, Stop, Watch, ensure};
use crate::line::{LOWEST_PRIORITY, Priority, RuleKind};
use crate::orders::OrderBook;
use crate::penalty::Goal;
use crate::plan::{Method, Plan};
use crate::problem::{LARGEST_COST, Problem};

/// The search keeps each part's deviation after each slot, and this many take 128 MB.
const MOST_DEVIATIONS: usize = 16_000_000;
/// The share of the progress that the solve without line rules makes: of products, and of parts.
const LEVEL_SHARE: f64 = 0.05;
const PARTS_SHARE: f64 = 0.5;

/// How the plan's dates reach the search.
struct Setting {
    /// Those of the plan without changeover times, if it has any and they could be worked out.
    terms: Option<Terms>,
    /// Whether a solve under `terms` is a bound, and not just a start.
    is_relaxed: bool,
    /// What dates are judged by, unless ranges of slots say it all.
    order_book: Option<OrderBook>,
    /// The work by which the last slot must end.
    deadline: f64,
}

impl Plan {
    /// Whether changeover times bear on a date that the plan has.
    fn times_bind(&self) -> bool {
        !self.line.times.is_empty() && (self.has_dated_orders() || self.must_fit_calendar())
    }

    pub(super) fn needs_line_search(&self) -> bool {
        self.has_line_rules() || self.times_bind()
    }

    fn check_line_search(&self) -> Result<()> {
        self.check_line()?;
        ensure!(
            matches!(self.method, Method::Auto | Method::DynamicProgram),
            Unsupported,
            "only the default method and the dynamic program take line rules, or changeover times with dates"
        );
        let (slots, parts) = (self.slot_count(), self.part_count());
        ensure!(
            slots * parts <= MOST_DEVIATIONS,
            TooLarge,
            "the plan has {slots} slots and {parts} parts; with line rules, one times the other may be {MOST_DEVIATIONS} at most"
        );
        Ok(())
    }

    pub(super) fn solve_on_line(&self, watch: &mut Watch) -> Result<Attempt> {
        self.check_line_search()?;
        let setting = self.setting(watch)?;
        let slot_quantities = self.slot_quantity_ranges()?;
        let binding = setting.terms.as_ref().filter(|_| setting.is_relaxed && !self.allows_late);
        let problem =
            Problem::new(self, 1, binding.map_or(&slot_quantities, |terms| &terms.ranges))?;
        let may_be_late = self.allows_late;
        let dates = setting.order_book.as_ref().map(|order_book| Dates {
            order_book,
            deadline: setting.deadline,
            may_be_late,
        });
        let brief = Brief::new(&problem, &self.line, dates)?;
        self.check_feasible(&problem, watch)?;
        let mut lower_bounds = self.lower_bounds(&brief, watch)?;

        let share = if self.has_parts() { PARTS_SHARE } else { LEVEL_SHARE };
        let mut level = watch.within(share, |watch| self.level(setting.terms.as_ref(), watch))?;
        if !setting.is_relaxed {
            (level.lower_bound, level.optimal, level.prices, level.warning) =
                (0.0, false, None, None);
        }
        let sequence = level.whole()?;
        let costs = brief.tier_costs(&sequence)?;
        let is_clean =
            costs[..COST].iter().chain(&brief.breaches(&sequence)?).all(|&breach| breach == 0.0);
        // Without a clock, the search would know nothing that the solver before it did not.
        if is_clean && (level.optimal || level.stopped.is_some() || dates.is_none()) {
            return Ok(Attempt::Kept(level));
        }
        lower_bounds[COST] += level.lower_bound;
        if level.optimal && self.goal == Goal::MaxThenSum {
            lower_bounds[SUM] = level.sum;
        }
        if problem.start == problem.slots {
            lower_bounds = costs;
        }
        let mut incumbent = LineRecord { sequence, costs, lower_bounds, least_sum: level.sum };
        let mut stopped = level.stopped;
        if stopped.is_none() && !incumbent.is_proven() {
            let depth = (self.effort, self.method == Method::DynamicProgram);
            match watch
                .within(1.0 - share, |watch| line::improve(&brief, &mut incumbent, depth, watch))
            {
                Ok(Some(rules)) => return Err(line_rules::clash(self, &rules, dates.is_some())),
                Ok(None) => {}
                Err(error) => stopped = Some(Stop::from_error(error)?),
            }
        }
        let is_least =
            !setting.is_relaxed || setting.terms.as_ref().is_none_or(|terms| terms.is_least);
        self.conclude(&problem, incumbent, is_least, stopped)
    }

    fn setting(&self, watch: &mut Watch) -> Result<Setting> {
        let is_timed = self.times_bind();
        // Changeovers make slots later, so a sequence may meet an earliest date only because of them.
        let has_doubt = is_timed && self.orders.iter().any(|order| order.earliest.is_some());
        let (terms, is_unsettled) = match self.terms(watch) {
            Err(Error::NotFound(_)) => (None, true),
            Err(Error::Infeasible(_)) if has_doubt => (None, true),
            terms => (terms?, false),
        };
        let is_relaxed = !has_doubt || terms.is_none();
        let (mut order_book, mut deadline) = (None, f64::INFINITY);
        if is_timed || is_unsettled {
            let line = self.timeline()?;
            self.check_fit(&line)?;
            deadline = line.deadline;
            order_book = Some(line.order_book);
        }
        let needs_clock = |terms: &&Terms| is_timed || terms.on_time.is_some() || self.allows_late;
        if let Some(terms) = terms.as_ref().filter(|_| is_relaxed).filter(needs_clock) {
            let changeovers = order_book.take().map(|own| own.changeovers).unwrap_or_default();
            order_book.insert(terms.order_book.try_clone()?).changeovers = changeovers;
        }
        Ok(Setting { terms, is_relaxed, order_book, deadline })
    }

    /// The breaches that counting shows no sequence can avoid. One of a hard rule is an error.
    fn lower_bounds(&self, brief: &Brief, watch: &mut Watch) -> Result<TierCosts> {
        let mut lower_bounds = [0.0; TIERS];
        for term in &brief.terms {
            watch.spend(brief.problem.slots + brief.problem.specs.len())?;
            match brief.lower_bound(term)? {
                (_, Some(shortage)) if term.tier == HARD => {
                    return Err(line_rules::shortage(self, term.number, shortage));
                }
                (lower_bound, _) => lower_bounds[term.tier] += term.weight * lower_bound,
            }
        }
        Ok(lower_bounds)
    }

    fn conclude(
        &self,
        problem: &Problem,
        incumbent: LineRecord,
        is_least: bool,
        stopped: Option<Stop>,
    ) -> Result<Attempt> {
        let optimal = is_least && stopped.is_none() && incumbent.is_proven();
        let LineRecord { sequence, costs, lower_bounds, .. } = incumbent;
        let cost = costs[COST];
        if cost > LARGEST_COST && stopped.is_none() {
            return Err(overflow());
        }
        if costs[HARD] > 0.0 {
            let error = stopped.map_or_else(|| line_rules::missed(self, &sequence), Error::from);
            return Ok(Attempt::Missed(NearestMiss { sequence, cost, error }));
        }
        let bound =
            |tier: usize| if optimal { costs[tier] } else { lower_bounds[tier].min(costs[tier]) };
        let priorities = (1..=LOWEST_PRIORITY).map(|rank| tier_of(Priority::Soft(rank)));
        let priorities = memory::collected(
            priorities.map(|tier| PriorityBound { breach: costs[tier], lower_bound: bound(tier) }),
        )?;
        Ok(Attempt::Kept(Solution {
            sum: problem.score(&sequence, &mut Watch::new(Default::default()))?.sum,
            cycle: sequence,
            repeats: 1,
            cost,
            // The levelling's bound is for sequences that are no later than they need be.
            lower_bound: if costs[LATE] > 0.0 { 0.0 } else { bound(COST) },
            optimal,
            stopped,
            prices: None,
            warning: None,
            priorities,
        }))
    }

    /// A number of changeovers that a changeover rule with no table cannot go below.
    pub(super) fn fewest_changeovers(&self, rule: usize) -> Result<usize> {
        let RuleKind::Changeovers { families, .. } = &self.line.rules[rule].kind else {
            return Ok(0);
        };
        let slot_quantities = self.slot_quantity_ranges()?;
        let problem = Problem::new(self, 1, &slot_quantities)?;
        let brief = Brief::new(&problem, &self.line, None)?;
        Ok((brief.spent(families) + brief.least_changeovers(families)?) as usize)
    }
}
