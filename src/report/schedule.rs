//! A sequence with its quantities, times and orders, from which the tables are made.

use super::line::broken_in_slots;
use super::outline::Outline;
use crate::base::wording::written;
use crate::base::{Result, error, memory, text};
use crate::orders::Delivery;
use crate::plan::{Plan, PlanOrder, Timeline};
use crate::time::SlotTime;
use std::ops::Range;

pub struct Schedule<'a> {
    pub outline: Outline<'a>,
    pub sequence: &'a [u32],
    pub(super) quantities: Vec<u32>,
    /// `None` if the plan has neither a clock nor orders.
    pub(super) timeline: Option<Timeline>,
    /// Empty if the plan has no clock.
    pub(super) times: Vec<SlotTime>,
    /// The working day and the shift in which each slot ends. Empty if the plan has no calendar.
    pub(super) shifts: Vec<(u16, u8)>,
    /// Slot by slot. Empty if the plan has no orders.
    pub(super) deliveries: Vec<Delivery>,
    /// The slots that serve several orders, with their numbers.
    shared: Vec<(usize, String)>,
    /// The line rules that give way in each slot. Empty if the plan has none.
    pub(super) breaches: Vec<String>,
}

impl<'a> Schedule<'a> {
    /// The sequence must hold exactly the demands. It need not keep the rules.
    pub fn new(plan: &'a Plan, sequence: &'a [u32]) -> Result<Self> {
        let has_orders = !plan.orders.is_empty();
        let mut schedule = Schedule {
            quantities: plan.quantities(sequence)?,
            timeline: (plan.has_clock() || has_orders).then(|| plan.timeline()).transpose()?,
            outline: Outline::of(plan)?,
            sequence,
            times: Vec::new(),
            shifts: Vec::new(),
            deliveries: Vec::new(),
            shared: Vec::new(),
            breaches: Vec::new(),
        };
        if plan.has_line_rules() {
            schedule.breaches = broken_in_slots(&schedule.outline, sequence)?;
        }
        if let Some(line) = schedule.timeline.as_ref().filter(|_| plan.has_clock()) {
            if !line.order_book.changeovers.is_empty() {
                line.end_of(sequence)?;
            }
            let mut times = memory::reserved(sequence.len())?;
            let mut shifts =
                memory::reserved(if plan.has_calendar() { sequence.len() } else { 0 })?;
            for (start, end) in line.order_book.works(sequence)? {
                let end = line.finished(end);
                times.push(SlotTime {
                    start: line.started(start).time.min(end.time),
                    end: end.time,
                });
                shifts.extend(plan.has_calendar().then_some((end.day as u16, end.shift as u8)));
            }
            (schedule.times, schedule.shifts) = (times, shifts);
        }
        if let Some(line) = schedule.timeline.as_ref().filter(|_| has_orders) {
            schedule.deliveries = line.order_book.deliveries(sequence)?;
            schedule.shared = schedule.shared_slots()?;
        }
        Ok(schedule)
    }

    fn shared_slots(&self) -> Result<Vec<(usize, String)>> {
        let mut shared = Vec::new();
        for own in self.deliveries.chunk_by(|a, b| a.slot == b.slot).filter(|own| own.len() > 1) {
            let numbers = written(|out| {
                let orders = own.iter().filter_map(|delivery| self.order_of(delivery));
                let mut last = "";
                for number in orders.map(|order| &*order.number).filter(|one| !one.is_empty()) {
                    match std::mem::replace(&mut last, number) {
                        "" => out.write_str(number)?,
                        before if before != number => write!(out, " + {number}")?,
                        _ => {}
                    }
                }
                Ok(())
            });
            memory::push(&mut shared, (own[0].slot as usize, text!("{numbers}")?))?;
        }
        Ok(shared)
    }

    pub fn plan(&self) -> &'a Plan {
        self.outline.plan
    }

    /// The slots to show: built ones only if their order is known.
    pub fn shown(&self) -> Range<usize> {
        let hidden = if self.outline.built_is_counted() { self.outline.built_slots() } else { 0 };
        hidden.min(self.sequence.len())..self.sequence.len()
    }

    /// The slots that have times, if the plan has a clock: not those built before the line resumed.
    pub fn timed(&self) -> Range<usize> {
        self.timeline.as_ref().map_or(0, |line| line.order_book.first_timed)..self.sequence.len()
    }

    #[inline]
    pub fn product(&self, slot: usize) -> usize {
        self.sequence[slot] as usize
    }

    /// Each product that these slots make, once, in the plan's order.
    pub(super) fn products_in(&self, slots: Range<usize>) -> Result<Vec<usize>> {
        let mut products = memory::collected(slots.map(|slot| self.product(slot)))?;
        products.sort_unstable();
        products.dedup();
        Ok(products)
    }

    pub fn is_part_filled(&self, slot: usize) -> bool {
        self.quantities[slot] < self.plan().products[self.product(slot)].pack_size
    }

    /// `None` if the plan has no clock.
    pub fn times(&self) -> Option<&[SlotTime]> {
        self.plan().has_clock().then_some(&self.times[..])
    }

    pub(super) fn clock(&self) -> Result<&Timeline> {
        let line = self.timeline.as_ref().filter(|_| self.plan().has_clock());
        line.ok_or_else(|| {
            error!(InvalidArgument, "the plan has no clock, so its slots have no times")
        })
    }

    pub(super) fn calendar(&self) -> Result<&Timeline> {
        let line = self.timeline.as_ref().filter(|_| self.plan().has_calendar());
        line.ok_or_else(|| {
            error!(InvalidArgument, "the plan has no calendar; give it days or shifts")
        })
    }

    /// When the last slot ends, if there is one and it has a time.
    pub(super) fn end(&self) -> Option<f64> {
        self.times.last().filter(|_| !self.timed().is_empty()).map(|last| last.end)
    }

    /// The seconds of each changeover for which the clock's line stands.
    pub(super) fn stops(&self) -> impl Iterator<Item = f64> {
        let line = &self.plan().line;
        let last = |slot: usize| self.sequence[..slot].last().or(line.previous.last()).copied();
        let times =
            self.timed().map(move |slot| line.times.before(self.sequence[slot], last(slot)));
        times.filter(|&seconds| seconds > 0.0)
    }

    pub(super) fn order_of(&self, delivery: &Delivery) -> Option<&'a PlanOrder> {
        self.plan().order_of(&self.timeline.as_ref()?.order_book, delivery)
    }

    /// The most urgent order that a slot serves.
    pub(super) fn first_order(&self, slot: usize) -> Option<&'a PlanOrder> {
        let at = self.deliveries.partition_point(|delivery| (delivery.slot as usize) < slot);
        self.order_of(self.deliveries.get(at)?)
    }

    /// The numbers of the orders that a slot serves, as in "7001 + 7002".
    pub(super) fn order_numbers(&self, slot: usize) -> &str {
        match self.shared.binary_search_by_key(&slot, |shared| shared.0) {
            Ok(at) => &self.shared[at].1,
            Err(_) => self.first_order(slot).map_or("", |order| &order.number),
        }
    }
}
