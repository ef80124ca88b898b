//! Solves a plan with line rules or changeover times: first without them, which gives a start and a
//! bound, and then by the search.

use super::explain::line_rules;
use super::incumbent::{Incumbent, overflow};
use super::line;
use super::line::lower_bounds::{self, CountingBound};
use super::solution::{Attempt, NearestMiss, Solution};
use super::target_dates::TargetDates;
use crate::base::memory::TryClone;
use crate::base::{Control, Error, Result, Stop, Watch, ensure};
use crate::orders::OrderBook;
use crate::penalty::Goal;
use crate::plan::{Method, Plan};
use crate::problem::tiers::{COST, HARD, SUM};
use crate::problem::{Dates, LARGEST_COST, Problem};

/// The search keeps each part's deviation after each slot, and this many take 128 MB.
const MOST_DEVIATIONS: usize = 16_000_000;
/// The share of the progress that the solve without line rules makes: of products, and of parts.
const LEVEL_SHARE: f64 = 0.05;
const PARTS_SHARE: f64 = 0.5;

/// What became of the plan's dates when they were worked out without changeover times.
enum RelaxedDates {
    /// It has none, or only binding ones in slots.
    Absent,
    /// No sequence that keeps them was found. The first solve leaves them out, and the search goes
    /// by the clock.
    Unmet,
    /// They hold with changeover times too, so the first solve gives a lower bound.
    Bounding(TargetDates),
    /// Changeovers make slots later, so a sequence may meet an earliest date only because of them.
    /// The first solve then gives a start and no bound.
    StartOnly(TargetDates),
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

    pub(super) fn solve_with_line_rules(&self, watch: &mut Watch) -> Result<Attempt> {
        self.check_line_search()?;
        let relaxed_dates = self.relaxed_dates(watch)?;
        let (clock, slot_quantities) =
            (self.search_clock(&relaxed_dates)?, self.slot_quantity_ranges()?);
        let (ranges, is_least_late) = match &relaxed_dates {
            RelaxedDates::Bounding(targets) if self.allows_late => {
                (&slot_quantities, targets.is_least_late)
            }
            RelaxedDates::Bounding(targets) => (&targets.ranges, targets.is_least_late),
            _ => (&slot_quantities, true),
        };
        let dates = clock.as_ref().map(|(order_book, deadline)| Dates {
            order_book,
            deadline: *deadline,
            may_be_late: self.allows_late,
        });
        let problem = Problem::new(self, 1, ranges)?.with_line_rules(&self.line)?.with_dates(dates);
        self.check_feasible(&problem, watch)?;
        let mut incumbent = Incumbent::empty(&problem);
        incumbent.lower_bounds = match lower_bounds::count(&problem, watch)? {
            CountingBound::LowerBounds(bounds) => bounds,
            CountingBound::Infeasible(rule, why) => {
                return Err(line_rules::shortage(self, rule, why));
            }
        };

        let share = if self.has_parts() { PARTS_SHARE } else { LEVEL_SHARE };
        let relaxed = watch.within(share, |watch| self.solve_relaxed(&relaxed_dates, watch))?;
        let sequence = relaxed.whole()?;
        let (costs, breaches) = (problem.tier_costs(&sequence)?, problem.breaches(&sequence)?);
        let is_clean = costs[..COST].iter().chain(&breaches).all(|&breach| breach == 0.0);
        // Without a clock, the search would know nothing that the solver before it did not.
        if is_clean && (relaxed.optimal || relaxed.stopped.is_some() || dates.is_none()) {
            return Ok(Attempt::Kept(relaxed));
        }
        incumbent.replace(sequence, costs);
        incumbent.lower_bounds[COST] += relaxed.lower_bound;
        if relaxed.optimal && self.goal == Goal::MaxThenSum {
            incumbent.lower_bounds[SUM] = relaxed.sum;
        }
        if problem.slots_left() == 0 {
            incumbent.lower_bounds = costs;
        }

        let mut stopped = relaxed.stopped;
        if stopped.is_none() && !incumbent.meets_bounds() {
            let search =
                |watch: &mut Watch| line::improve(&problem, &mut incumbent, relaxed.sum, watch);
            match watch.within(1.0 - share, search) {
                Ok(Some(rules)) => return Err(line_rules::clash(self, &rules, dates.is_some())),
                Ok(None) => {}
                Err(error) => stopped = Some(Stop::from_error(error)?),
            }
        }
        let optimal = is_least_late && stopped.is_none() && incumbent.meets_bounds();
        self.conclude(&problem, incumbent, optimal, stopped)
    }

    fn relaxed_dates(&self, watch: &mut Watch) -> Result<RelaxedDates> {
        let changeovers_may_help =
            self.times_bind() && self.orders.iter().any(|order| order.earliest.is_some());
        Ok(match self.target_dates(watch) {
            Ok(None) => RelaxedDates::Absent,
            Ok(Some(targets)) if changeovers_may_help => RelaxedDates::StartOnly(targets),
            Ok(Some(targets)) => RelaxedDates::Bounding(targets),
            Err(Error::Infeasible(_)) if changeovers_may_help => RelaxedDates::Unmet,
            Err(Error::NotFound(_)) => RelaxedDates::Unmet,
            Err(error) => return Err(error),
        })
    }

    /// The order book that the search judges dates by, and the work by which the last slot must end.
    /// `None` if ranges of slots say it all.
    fn search_clock(&self, dates: &RelaxedDates) -> Result<Option<(OrderBook, f64)>> {
        let own = || -> Result<(OrderBook, f64)> {
            let timeline = self.timeline()?;
            self.check_fit(&timeline)?;
            Ok((timeline.order_book, timeline.deadline))
        };
        Ok(match dates {
            RelaxedDates::Absent => self.times_bind().then(own).transpose()?,
            RelaxedDates::Unmet | RelaxedDates::StartOnly(_) => Some(own()?),
            RelaxedDates::Bounding(targets) if self.times_bind() => {
                let ((own, deadline), mut order_book) = (own()?, targets.order_book.try_clone()?);
                order_book.changeovers = own.changeovers;
                Some((order_book, deadline))
            }
            RelaxedDates::Bounding(targets) if targets.on_time.is_some() || self.allows_late => {
                Some((targets.order_book.try_clone()?, f64::INFINITY))
            }
            RelaxedDates::Bounding(_) => None,
        })
    }

    /// The solve without line rules and changeover times. It claims only what holds with them too.
    fn solve_relaxed(&self, dates: &RelaxedDates, watch: &mut Watch) -> Result<Solution> {
        match dates {
            RelaxedDates::Absent | RelaxedDates::Unmet => self.level(None, watch),
            RelaxedDates::Bounding(targets) => self.level(Some(targets), watch),
            RelaxedDates::StartOnly(targets) => {
                let start = self.level(Some(targets), watch)?;
                Ok(Solution {
                    lower_bound: 0.0,
                    optimal: false,
                    prices: None,
                    warning: None,
                    ..start
                })
            }
        }
    }

    fn conclude(
        &self,
        problem: &Problem,
        mut incumbent: Incumbent,
        optimal: bool,
        stopped: Option<Stop>,
    ) -> Result<Attempt> {
        let cost = incumbent.cost();
        if cost > LARGEST_COST && stopped.is_none() {
            return Err(overflow());
        }
        if incumbent.costs[HARD] > 0.0 {
            let sequence = incumbent.sequence;
            let error = stopped.map_or_else(|| line_rules::missed(self, &sequence), Error::from);
            return Ok(Attempt::Missed(NearestMiss { sequence, cost, error }));
        }
        // The search follows the sum only where it breaks ties, and a solution always has it.
        let watch = &mut Watch::new(Control::default());
        incumbent.costs[SUM] = problem.score(&incumbent.sequence, watch)?.sum;
        incumbent.into_solution(optimal, stopped).map(Attempt::Kept)
    }
}
