//! Whether a sequence keeps the calendar and the orders' dates, by the clock.

use super::Plan;
use super::timeline::Timeline;
use crate::base::wording::hours_rounded_up;
use crate::base::{Result, error, memory, text};

/// How late a sequence is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Lateness {
    /// The orders that are finished late. Without dated orders, the due quantities that are.
    pub orders: usize,
    /// Their units that are finished late.
    pub units: u64,
    /// The most by which one is late: in seconds on the clock, or for due quantities in slots.
    pub worst: f64,
}

impl Plan {
    /// Measures any sequence that holds the demands. Slots that were built before the line resumed
    /// have no times, and do not count.
    pub fn lateness(&self, sequence: &[u32]) -> Result<Lateness> {
        self.check_sequence(sequence)?;
        let timeline = self.has_dated_orders().then(|| self.timeline()).transpose()?;
        let in_slots;
        let order_book = match &timeline {
            Some(timeline) => &timeline.order_book,
            None => {
                in_slots = self.order_book_in_slots()?;
                &in_slots
            }
        };
        let mut lateness = Lateness::default();
        let mut is_counted = memory::filled(false, self.orders.len().max(order_book.needs.len()))?;
        let deliveries = order_book.deliveries(sequence)?.into_iter();
        for late in
            deliveries.filter(|one| one.is_late && one.slot as usize >= order_book.first_timed)
        {
            let need = &order_book.needs[late.need as usize];
            let counted = &mut is_counted[need.order.unwrap_or(late.need) as usize];
            lateness.orders += usize::from(!std::mem::replace(counted, true));
            lateness.units += u64::from(late.units);
            let due = self.order_of(order_book, &late).and_then(|order| order.due);
            lateness.worst = lateness.worst.max(match (&timeline, due) {
                (Some(line), Some(due)) => {
                    line.finished(late.end).time - due.due_since(line.days.first)
                }
                _ => late.end - need.due,
            });
        }
        Ok(lateness)
    }

    /// Refuses a plan that runs past the end of its calendar, unless it may be late.
    pub(crate) fn check_fit(&self, line: &Timeline) -> Result<()> {
        let (Some(over), Some(period), true) =
            (line.overrun(line.end), line.period, self.must_fit_calendar())
        else {
            return Ok(());
        };
        let waiting = line.end - line.order_book.begin - line.load;
        let remedy = match line.takt.filter(|_| !self.has_cycle_times() && over < line.load) {
            _ if waiting > line.order_book.allowance => text!(
                "the line waits {:.2} hours for earliest dates, so add working time, set a shorter takt",
                waiting / 3600.0
            )?,
            Some(takt) => text!(
                "that is {} units; add working time, set a takt of {} s or less",
                ((over - line.order_book.allowance) / takt).ceil(),
                rounded_down(takt * (1.0 - over / line.load))
            )?,
            None => text!("add working time")?,
        };
        Err(error!(
            Infeasible,
            "the plan does not fit: it needs {} hours more than the calendar has up to {}, and would end on {}; {remedy}, or allow lateness",
            hours_rounded_up(over),
            (self.calendar.last.filter(|last| last.second() > 0))
                .unwrap_or(line.days.date(period.days - 1)),
            line.finish_date(line.end).with_time()
        ))
    }

    /// Checks a sequence that holds the demands against the calendar and the orders.
    pub(super) fn check_dates(&self, sequence: &[u32]) -> Result<()> {
        if !self.has_calendar() {
            return Ok(());
        }
        let line = self.timeline()?;
        self.check_fit(&line)?;
        if !self.line.times.is_empty() && self.must_fit_calendar() {
            let end = line.end_of(sequence)?;
            if let Some(over) = line.overrun(end) {
                return Err(error!(
                    Infeasible,
                    "with its changeovers the sequence needs {} hours more than the calendar has, and ends on {}",
                    hours_rounded_up(over),
                    line.finish_date(end).with_time()
                ));
            }
        }
        if !self.has_dated_orders() {
            return Ok(());
        }
        for delivery in line
            .order_book
            .deliveries(sequence)?
            .iter()
            .filter(|one| line.order_book.is_breach(one))
        {
            let Some(order) = self.order_of(&line.order_book, delivery) else { continue };
            let (label, slot) = (self.order_label(order), self.number(delivery.slot as usize));
            if let Some(date) = order.earliest.filter(|_| delivery.is_early) {
                return Err(error!(
                    Infeasible,
                    "slot {slot} starts {label} before its earliest date, {date}"
                ));
            }
            if let Some(date) = order.due.filter(|_| !self.allows_late) {
                return Err(error!(
                    Infeasible,
                    "{label} is due on {date}, but slot {slot}, which serves it, ends on {}",
                    line.finish_date(delivery.end).with_time()
                ));
            }
        }
        Ok(())
    }
}

/// A takt to advise: to a hundredth of a second, and on the safe side.
pub(crate) fn rounded_down(takt: f64) -> f64 {
    let scale = if takt < 1.0 { 1e6 } else { 100.0 };
    (takt * scale + 1e-7).floor() / scale
}
