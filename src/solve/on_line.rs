//! Solves a plan with line rules or changeover times: first without them, which gives a start and a
//! bound, and then by the search.

use super::best::overflow;
use super::breach;
use super::search::line::{self, Brief, COST, Dates, HARD, LATE, Record, SUM, TIERS, tier_of};
use super::solution::{Attempt, NearestMiss, PriorityBound, Solution};
use super::terms::Terms;
use crate::book::Book;
use crate::control::Watch;
use crate::error::ensure;
use crate::line::Pattern;
use crate::problem::{LARGEST_COST, Problem};
use crate::{Error, Goal, LOWEST_PRIORITY, Method, Plan, Priority, Result, Stop, memory};

/// The search keeps each part's deviation after each slot, and this many take 128 MB.
const MOST_DEVIATIONS: usize = 16_000_000;

impl Plan {
    /// Whether changeover times bear on a date that the plan has.
    fn times_bind(&self) -> bool {
        let has_end = self.calendar.last.is_some() || self.calendar.count.is_some();
        !self.line.times.is_empty() && (self.has_dated_orders() || has_end && !self.allows_late)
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
        // Changeovers make slots later, so a sequence may then meet an earliest date that it missed
        // without them. What is proven without them then proves nothing.
        let is_relaxed =
            !(self.times_bind() && self.orders.iter().any(|order| order.earliest.is_some()));
        let unproven = |error| match error {
            Error::Infeasible(text) if !is_relaxed => Error::NotFound(text),
            other => other,
        };
        let terms = self.terms(watch).map_err(unproven)?;
        let (lots, clock) = (self.lot_ranges()?, self.clock_for(terms.as_ref())?);
        let ranges = terms
            .as_ref()
            .filter(|_| is_relaxed && !self.allows_late)
            .map_or(&lots, |terms| &terms.ranges);
        let problem = Problem::new(self, 1, ranges)?;
        let dates = clock.as_ref().map(|(book, deadline)| Dates {
            book,
            deadline: *deadline,
            may_be_late: self.allows_late,
        });
        let brief = Brief::new(&problem, &self.line, dates)?;
        self.check_feasible(&problem, watch)?;

        let mut floors = [0.0; TIERS];
        for term in &brief.terms {
            watch.spend(problem.slots + problem.specs.len())?;
            match brief.floor(term)? {
                (_, Some(shortage)) if term.tier == HARD => {
                    return Err(breach::shortage(self, term.number, shortage));
                }
                (floor, _) => floors[term.tier] += term.weight * floor,
            }
        }
        let share = if self.has_parts() { 0.5 } else { 0.05 };
        let level = watch.within(share, |watch| self.level(terms.as_ref(), watch))?;
        let sequence = level.whole()?;
        let standing = brief.judge(&sequence)?;
        if is_relaxed {
            floors[COST] += level.lower_bound;
        }
        if is_relaxed
            && level.optimal
            && self.goal == Goal::MaxThenSum
            && standing[COST] <= level.cost
        {
            floors[SUM] = level.sum;
        }
        let mut record = Record { sequence, standing, floors, least_sum: level.sum };
        let is_least = terms.as_ref().is_none_or(|terms| terms.is_least);
        if standing[..COST].iter().all(|&breach| breach == 0.0)
            && brief.breaches(&record.sequence)?.iter().all(|&breach| breach == 0.0)
            && (is_relaxed || level.stopped.is_some())
        {
            let optimal = level.optimal && is_relaxed;
            let lower_bound = if is_relaxed { level.lower_bound } else { 0.0 };
            return Ok(Attempt::Kept(Solution { optimal, lower_bound, ..level }));
        }
        let mut stopped = level.stopped;
        if problem.start == problem.slots {
            record.floors = standing;
        }
        if stopped.is_none() && !record.is_proven() {
            // That bound on the sum holds only while the maximum is the least without line rules.
            record.floors[SUM] = 0.0;
            let depth = (self.effort, self.method == Method::DynamicProgram);
            match watch
                .within(1.0 - share, |watch| line::improve(&brief, &mut record, depth, watch))
            {
                Ok(Some(terms)) => return Err(breach::clash(self, &terms, dates.is_some())),
                Ok(None) => {}
                Err(error) => stopped = Some(Stop::from_error(error)?),
            }
        }
        self.conclude(&problem, record, is_least, stopped)
    }

    /// The book by which dates are judged and the work by which all must end, unless ranges of slots
    /// say it all.
    fn clock_for(&self, terms: Option<&Terms>) -> Result<Option<(Book, f64)>> {
        let line = self.times_bind().then(|| self.timeline()).transpose()?;
        let end = line
            .as_ref()
            .filter(|_| !self.allows_late)
            .and_then(|line| Some(line.period? as f64 * line.days.daily));
        let book = match (terms, line) {
            (Some(terms), line)
                if line.is_some() || terms.witness.is_some() || self.allows_late =>
            {
                let mut book = terms.book.copied()?;
                book.changeovers = line.map(|line| line.book.changeovers).unwrap_or_default();
                book
            }
            (None, Some(line)) => line.book,
            _ => return Ok(None),
        };
        Ok(Some((book, end.unwrap_or(f64::INFINITY))))
    }

    fn conclude(
        &self,
        problem: &Problem,
        record: Record,
        is_least: bool,
        stopped: Option<Stop>,
    ) -> Result<Attempt> {
        let optimal = is_least && stopped.is_none() && record.is_proven();
        let Record { sequence, standing, floors, .. } = record;
        let cost = standing[COST];
        if cost > LARGEST_COST && stopped.is_none() {
            return Err(overflow());
        }
        if standing[HARD] > 0.0 {
            let error = stopped.map_or_else(|| breach::missed(self, &sequence), Error::from);
            return Ok(Attempt::Missed(NearestMiss { sequence, cost, error }));
        }
        let bound =
            |tier: usize| if optimal { standing[tier] } else { floors[tier].min(standing[tier]) };
        let priorities = (1..=LOWEST_PRIORITY).map(|rank| tier_of(Priority::Soft(rank)));
        let priorities = memory::collected(
            priorities
                .map(|tier| PriorityBound { breach: standing[tier], lower_bound: bound(tier) }),
        )?;
        Ok(Attempt::Kept(Solution {
            sum: problem.score(&sequence, &mut Watch::new(Default::default()))?.sum,
            cycle: sequence,
            repeats: 1,
            cost,
            // The levelling's bound is for sequences that are no later than they need be.
            lower_bound: if standing[LATE] > 0.0 { 0.0 } else { bound(COST) },
            optimal,
            stopped,
            prices: None,
            warning: None,
            priorities,
        }))
    }

    /// A number of changeovers that a changeover rule with no table cannot go below.
    pub(super) fn fewest_changeovers(&self, rule: usize) -> Result<usize> {
        let Pattern::Changeovers { families, .. } = &self.line.rules[rule].pattern else {
            return Ok(0);
        };
        let lots = self.lot_ranges()?;
        let problem = Problem::new(self, 1, &lots)?;
        let spent = families.along(self.line.previous.last().into_iter().chain(problem.built));
        Ok((spent + Brief::new(&problem, &self.line, None)?.least_changeovers(families)?) as usize)
    }
}
