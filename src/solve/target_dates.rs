//! The dates that a plan is levelled within: its own if they can be met, and else, if it may be
//! late, those of the least lateness.

use super::dated::slots::SlotTimeBounds;
use super::dated::{exhaustive, list_scheduling, moved_dues};
use super::explain::dates;
use super::feasibility::feasible;
use super::layered::ProgramResult;
use crate::base::memory::TryClone;
use crate::base::{Result, Watch, ensure};
use crate::line::ChangeoverTimes;
use crate::orders::{CopyRanges, OrderBook};
use crate::plan::{Plan, Timeline};
use crate::problem::{Dates, Problem};
use crate::time::DAY;

/// List scheduling looks at every product in each slot, and this many looks take a few seconds.
const MOST_LOOKS: u64 = 2_000_000_000;

pub struct TargetDates {
    pub order_book: OrderBook,
    /// What the dates leave each copy. Every sequence that keeps them is within these.
    pub ranges: CopyRanges,
    /// A sequence that keeps the dates. `None` if every sequence within the ranges does.
    pub on_time: Option<Vec<u32>>,
    /// Whether it is proven that no sequence is less late.
    pub is_least_late: bool,
}

impl Plan {
    /// `None` if the plan's dates, if any, are all in slots and all binding.
    pub(super) fn target_dates(&self, watch: &mut Watch) -> Result<Option<TargetDates>> {
        if !self.has_calendar() && !self.dues_may_be_late() {
            return Ok(None);
        }
        self.check_history()?;
        let mut timeline = self.has_calendar().then(|| self.timeline()).transpose()?;
        timeline
            .iter_mut()
            .for_each(|timeline| timeline.order_book.changeovers = ChangeoverTimes::default());
        timeline.as_ref().map_or(Ok(()), |timeline| self.check_fit(timeline))?;
        let timeline = timeline.filter(|_| self.has_dated_orders());
        if timeline.is_none() && !self.dues_may_be_late() {
            return Ok(None);
        }
        let (slots, products) = (self.slot_count(), self.product_count());
        ensure!(
            slots as u64 * products as u64 <= MOST_LOOKS,
            TooLarge,
            "the plan has {slots} slots and {products} products; with dates, one times the other may be {MOST_LOOKS} at most"
        );
        match timeline {
            Some(timeline) => self.targets_from(&timeline.order_book, Some(&timeline), watch),
            None => self.targets_from(&self.order_book_in_slots()?, None, watch),
        }
        .map(Some)
    }

    /// The ranges that prices are checked against.
    pub(crate) fn proof_ranges(&self, watch: &mut Watch) -> Result<CopyRanges> {
        self.target_dates(watch)?
            .map_or_else(|| self.slot_quantity_ranges(), |targets| Ok(targets.ranges))
    }

    /// The whole plan within `ranges`, with an order book for the solvers that go by the clock.
    pub(super) fn dated_problem<'a>(
        &'a self,
        ranges: &'a CopyRanges,
        order_book: &'a OrderBook,
    ) -> Result<Problem<'a>> {
        Ok(Problem::new(self, 1, ranges)?.with_dates(Some(Dates::binding(order_book))))
    }

    fn targets_from(
        &self,
        order_book: &OrderBook,
        timeline: Option<&Timeline>,
        watch: &mut Watch,
    ) -> Result<TargetDates> {
        let time_bounds = SlotTimeBounds::new(order_book, &self.rules.built)?;
        let mut ranges = self.open_ranges()?;
        time_bounds.apply_releases(&mut ranges)?;
        let released = ranges.try_clone()?;
        time_bounds.apply_dues(&mut ranges)?;
        let kept = |ranges, on_time| {
            Ok(TargetDates {
                order_book: order_book.try_clone()?,
                ranges,
                on_time,
                is_least_late: true,
            })
        };

        let problem = self.dated_problem(&ranges, order_book)?;
        let unfilled = time_bounds.holds.unfilled;
        let mut is_impossible =
            unfilled.is_some() || feasible::conflict(&problem, watch)?.is_some();
        if !is_impossible {
            if time_bounds.is_even && !time_bounds.is_nested {
                return kept(ranges, None);
            }
            let sequence = list_scheduling::earliest_due_first(&problem, watch)?;
            if order_book.is_kept_by(&sequence)? {
                return kept(ranges, Some(sequence));
            }
            match exhaustive::search(&problem, watch)? {
                ProgramResult::Best(sequence) => return kept(ranges, Some(sequence)),
                ProgramResult::Infeasible => is_impossible = true,
                ProgramResult::Unknown => {}
            }
        }

        // Where the other rules clash by themselves, the dates are not to blame.
        let slot_quantities = self.slot_quantity_ranges()?;
        let unconfined = self.dated_problem(&slot_quantities, order_book)?;
        self.check_feasible(&unconfined, watch)?;
        let problem = self.dated_problem(&released, order_book)?;
        let mut is_held_up = feasible::conflict(&problem, watch)?.is_some();
        let mut nearest = list_scheduling::earliest_due_first(
            if is_held_up { &unconfined } else { &problem },
            watch,
        )?;
        let is_early = |sequence: &[u32]| -> Result<bool> {
            let mut deliveries = order_book.deliveries(sequence)?.into_iter();
            Ok(deliveries.any(|delivery| delivery.is_early && order_book.is_breach(&delivery)))
        };
        // Rules on slots can lead the most urgent first into a slot for which nothing is released.
        if self.allows_late && !is_held_up && is_early(&nearest)? {
            let dates = Dates { may_be_late: true, ..Dates::binding(order_book) };
            match exhaustive::search(&problem.with_dates(Some(dates)), watch)? {
                ProgramResult::Best(sequence) => nearest = sequence,
                ProgramResult::Infeasible => is_held_up = true,
                ProgramResult::Unknown => {}
            }
        }
        let is_exact = self.is_urgency_exact(&unconfined, &time_bounds);
        if order_book.is_kept_by(&nearest)? {
            return kept(ranges, Some(nearest));
        }
        if let Some(timeline) = timeline
            && (!self.allows_late || is_early(&nearest)?)
        {
            let is_proven = is_held_up || (!self.allows_late && (is_impossible || is_exact));
            return Err(match unfilled.and_then(|need| need.order).filter(|_| !self.allows_late) {
                Some(order) => dates::unfilled_pack(self, order as usize),
                None => dates::refusal(self, timeline, &nearest, is_proven)?,
            });
        }

        let shipping = timeline.and_then(|timeline| Some((timeline, self.shipping_time()?)));
        let postponed = |end| match shipping {
            Some((timeline, time)) => {
                let days = ((timeline.finished(end).time - time) / DAY).ceil();
                timeline.days.work_by(days * DAY + time)
            }
            None => end,
        };
        let is_least_late = is_exact && time_bounds.is_even;
        let order_book = moved_dues::order_book(order_book, &nearest, is_least_late, postponed)?;
        let mut ranges = released.try_clone()?;
        let time_bounds = SlotTimeBounds::new(&order_book, &self.rules.built)?;
        time_bounds.apply_dues(&mut ranges)?;
        moved_dues::hold_for_ties(&time_bounds, &nearest, &mut ranges, watch)?;
        Ok(TargetDates { order_book, ranges, on_time: Some(nearest), is_least_late })
    }

    /// Whether making the most urgent need first is proven to meet the dates if any sequence does.
    fn is_urgency_exact(&self, unconfined: &Problem, time_bounds: &SlotTimeBounds) -> bool {
        let has_deadlines = !unconfined.all_fixed_slots().is_empty()
            || unconfined.specs.iter().any(|spec| {
                spec.copies
                    .clone()
                    .next()
                    .is_some_and(|copy| spec.range(copy).end < unconfined.slots)
            });
        let is_held = unconfined.is_restricted();
        let has_packs = self.products.iter().any(|product| product.pack_size > 1);
        match (time_bounds.is_even, time_bounds.has_releases) {
            _ if has_deadlines => false,
            (true, false) => true,
            (true, true) => !(has_packs || time_bounds.is_nested && is_held),
            (false, has_releases) => !is_held && !has_releases,
        }
    }

    /// The time of day at which all orders are due, if they share one. A late unit then misses
    /// whole days, so it may be made at any time before that day's.
    fn shipping_time(&self) -> Option<f64> {
        let mut times = self.orders.iter().filter_map(|order| Some(order.due?.second()));
        let first = times.next()?;
        times.all(|time| time == first).then_some(first.into())
    }
}
