//! The dates that a plan is levelled within: its own if they can be met, and else, if it may be
//! late, those of the least lateness.

use super::dated::exhaustive::{self, Outcome};
use super::dated::list_scheduling;
use super::dated::slots::SlotTimeBounds;
use super::explain::dates;
use super::feasibility::feasible;
use crate::base::memory::TryClone;
use crate::base::{Result, Watch, ensure};
use crate::line::ChangeoverTimes;
use crate::orders::{CopyRanges, OrderBook};
use crate::plan::{Plan, Timeline};
use crate::problem::Problem;
use crate::time::DAY;

/// Each slot of a pass looks at every product, and this many looks take a few seconds.
const MOST_LOOKS: u64 = 2_000_000_000;

pub struct Terms {
    pub order_book: OrderBook,
    /// What the dates leave each copy. Every sequence that keeps them is within these.
    pub ranges: CopyRanges,
    /// A sequence that keeps the dates. `None` if every sequence within the ranges does.
    pub on_time: Option<Vec<u32>>,
    /// Whether it is proven that no sequence is less late.
    pub is_least: bool,
}

impl Plan {
    /// `None` if the plan's dates, if any, are all in slots and all binding.
    pub(super) fn terms(&self, watch: &mut Watch) -> Result<Option<Terms>> {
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
            Some(timeline) => self.terms_of(&timeline.order_book, Some(&timeline), watch),
            None => self.terms_of(&self.order_book_in_slots()?, None, watch),
        }
        .map(Some)
    }

    /// The ranges that prices are checked against.
    pub(crate) fn proof_ranges(&self, watch: &mut Watch) -> Result<CopyRanges> {
        self.terms(watch)?.map_or_else(|| self.slot_quantity_ranges(), |terms| Ok(terms.ranges))
    }

    fn terms_of(
        &self,
        order_book: &OrderBook,
        timeline: Option<&Timeline>,
        watch: &mut Watch,
    ) -> Result<Terms> {
        let time_bounds = SlotTimeBounds::new(order_book, &self.rules.built)?;
        let mut ranges = self.open_ranges()?;
        time_bounds.apply_releases(&mut ranges)?;
        let released = ranges.try_clone()?;
        time_bounds.apply_dues(&mut ranges)?;
        let kept = |ranges, on_time| {
            Ok(Terms { order_book: order_book.try_clone()?, ranges, on_time, is_least: true })
        };

        let problem = Problem::new(self, 1, &ranges)?;
        let unfilled = time_bounds.holds.unfilled;
        let mut is_impossible =
            unfilled.is_some() || feasible::conflict(&problem, watch)?.is_some();
        if !is_impossible {
            if time_bounds.is_even && !time_bounds.is_nested {
                return kept(ranges, None);
            }
            let sequence = list_scheduling::earliest_due_first(&problem, order_book, watch)?;
            if order_book.is_kept_by(&sequence)? {
                return kept(ranges, Some(sequence));
            }
            match exhaustive::search(&problem, order_book, watch)? {
                Outcome::Best(sequence) => return kept(ranges, Some(sequence)),
                Outcome::Impossible => is_impossible = true,
                Outcome::TooLarge => {}
            }
        }

        // Where the other rules clash by themselves, the dates are not to blame.
        let slot_quantities = self.slot_quantity_ranges()?;
        let undated = Problem::new(self, 1, &slot_quantities)?;
        self.check_feasible(&undated, watch)?;
        let problem = Problem::new(self, 1, &released)?;
        let is_held_up = feasible::conflict(&problem, watch)?.is_some();
        let nearest = list_scheduling::earliest_due_first(
            if is_held_up { &undated } else { &problem },
            order_book,
            watch,
        )?;
        let is_exact = self.is_urgency_exact(&undated, &time_bounds);
        let deliveries = order_book.deliveries(&nearest)?;
        let mut breaches = deliveries.iter().filter(|delivery| order_book.is_breach(delivery));
        if breaches.clone().next().is_none() {
            return kept(ranges, Some(nearest));
        }
        if let Some(timeline) = timeline
            && (!self.allows_late || breaches.any(|delivery| delivery.is_early))
        {
            let is_proven = is_held_up || (!self.allows_late && (is_impossible || is_exact));
            return Err(match unfilled.and_then(|need| need.order).filter(|_| !self.allows_late) {
                Some(order) => dates::unfilled_pack(self, order as usize),
                None => dates::refusal(self, timeline, &nearest, is_proven)?,
            });
        }

        let shipping = timeline.and_then(|timeline| Some((timeline, self.shipping_time()?)));
        let order_book =
            list_scheduling::with_moved_dues(order_book, &nearest, |end| match shipping {
                Some((timeline, time)) => {
                    let days = ((timeline.finished(end).time - time) / DAY).ceil();
                    timeline.days.work_by(days * DAY + time)
                }
                None => end,
            })?;
        let mut ranges = released.try_clone()?;
        SlotTimeBounds::new(&order_book, &self.rules.built)?.apply_dues(&mut ranges)?;
        Ok(Terms {
            order_book,
            ranges,
            on_time: Some(nearest),
            is_least: is_exact && time_bounds.is_even,
        })
    }

    /// Whether making the most urgent need first is proven to meet the dates if any sequence does.
    fn is_urgency_exact(&self, undated: &Problem, time_bounds: &SlotTimeBounds) -> bool {
        let has_deadlines = !undated.all_fixed_slots().is_empty()
            || undated.specs.iter().any(|spec| {
                spec.copies.clone().next().is_some_and(|copy| spec.range(copy).end < undated.slots)
            });
        let is_held = undated.is_restricted();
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
