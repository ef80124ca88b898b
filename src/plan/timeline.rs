//! The calendar and the orders worked out together, in working time.

use super::calendar::{CalendarSettings, Resume};
use super::{Plan, Product};
use crate::base::memory::{self, TryClone};
use crate::base::{Result, ensure, error};
use crate::orders::{Need, OrderBook, Pegging};
use crate::time::{Calendar, CalendarPoint, DAY, Date, MAX_DAYS, ROUNDING};

const MONDAY_TO_FRIDAY: [bool; 7] = [true, true, true, true, true, false, false];

pub(crate) struct Timeline {
    pub days: Calendar,
    pub order_book: OrderBook,
    /// For each order, the units that the opening stock covers.
    pub from_stock: Vec<u32>,
    /// `None` if no slot goes by it.
    pub takt: Option<f64>,
    /// The time at which the timed slots may start.
    pub start: f64,
    /// `None` unless it has a set end.
    pub period: Option<PeriodEnd>,
    /// The work by which the last slot must end; infinite unless [`Plan::must_fit_calendar`].
    pub deadline: f64,
    /// The work at which the last slot ends, at the soonest.
    pub end: f64,
    /// The work in the timed slots. The rest of the time to `end` is spent waiting for releases.
    /// Neither counts changeovers, which depend on the sequence.
    pub load: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct PeriodEnd {
    /// The working days up to it. The last is cut short if the last date has a time.
    pub days: usize,
    pub work: f64,
}

impl Timeline {
    pub fn started(&self, work: f64) -> CalendarPoint {
        self.days.reach(work, self.order_book.allowance)
    }

    pub fn finished(&self, work: f64) -> CalendarPoint {
        self.days.reach(work, -self.order_book.allowance)
    }

    pub fn finish_date(&self, work: f64) -> Date {
        self.days.first.after(self.finished(work).time)
    }

    /// The work at which a sequence that holds the demands ends, changeovers included.
    pub fn end_of(&self, sequence: &[u32]) -> Result<f64> {
        let end = self.order_book.works(sequence)?.last().map_or(self.end, |last| last.1);
        ensure!(
            end <= self.days.capacity() + self.order_book.allowance,
            InvalidArgument,
            "with these changeover times the plan takes more than {MAX_DAYS} days"
        );
        Ok(end)
    }

    /// By how much `work` is past the end of the period, if it is.
    pub fn overrun(&self, work: f64) -> Option<f64> {
        let over = work - self.period?.work;
        (over > self.order_book.allowance && self.load > 0.0).then_some(over)
    }
}

/// What the timed slots hold: the units that go by the takt, and the work of the others.
struct Workload {
    takt_units: f64,
    own_work: f64,
}

impl Plan {
    /// The seconds for one unit: as given, or as worked out from the calendar. It is `None` if it was
    /// not given and every product that is left to make has a cycle time.
    pub fn takt(&self) -> Result<Option<f64>> {
        ensure!(self.has_clock(), InvalidArgument, "the plan has no clock, so it has no takt");
        Ok(self.timeline()?.takt)
    }

    pub(crate) fn timeline(&self) -> Result<Timeline> {
        let (calendar, days) = (&self.calendar, self.working_days()?);
        let opening = days.date(0).since(days.first) + calendar.start;
        let resumed = calendar.resume.map(|resume| match resume {
            Resume::On(date) => date.since(days.first),
            Resume::TimeOfDay(time) => days.on_first_day(time),
        });
        let first = calendar.first.map(|date| date.since(days.first));
        let start = first.into_iter().chain(resumed).fold(opening, f64::max);
        let begin = days.work_by(start);
        let period = self.period(&days)?;
        let history: &[u32] = if calendar.resume.is_some() { &self.rules.built } else { &[] };
        let made = if history.is_empty() { Vec::new() } else { self.check_history()? };

        let (needs, from_stock) = self.needs(&days)?;
        let workload = self.workload(&made);
        let takt = match calendar.takt {
            None if workload.takt_units > 0.0 => {
                ensure!(
                    self.line.times.is_empty(),
                    Unsupported,
                    "with changeover times the takt cannot be worked out from the calendar, as they depend on the sequence; give a takt"
                );
                Some(self.fitting_takt(&days, period, &needs, begin, &workload)?)
            }
            given => given,
        };
        let products =
            memory::collected(self.products.iter().map(|product| {
                product.packing().timed(product.cycle_time.or(takt).unwrap_or(0.0))
            }))?;
        let mut order_book =
            OrderBook::new(products, needs, [self.rules.built.len(), history.len()], begin)?;
        let left = Pegging::after(&order_book, history)?.left;
        let end = order_book.wait_for_releases(&left, &self.rules.built)?;
        ensure!(
            end <= days.capacity() + order_book.allowance,
            InvalidArgument,
            "with this takt and these breaks the plan takes more than {MAX_DAYS} days"
        );
        (order_book.changeovers, order_book.previous) =
            (self.line.times.try_clone()?, self.line.previous.last().copied());
        let load = workload.own_work + workload.takt_units * takt.unwrap_or(0.0);
        let deadline = period.filter(|_| self.must_fit_calendar());
        let deadline = deadline.map_or(f64::INFINITY, |period| period.work);
        Ok(Timeline { deadline, days, order_book, from_stock, takt, start, period, end, load })
    }

    fn dates(&self) -> impl Iterator<Item = Date> {
        let CalendarSettings { first, last, resume, .. } = self.calendar;
        let of_orders = self.orders.iter().flat_map(|order| [order.due, order.earliest]);
        of_orders.chain([first, last, resume.and_then(Resume::date)]).flatten()
    }

    pub(crate) fn first_date(&self) -> Date {
        let of_month = || self.dates().min().map_or(Date::DAY_ONE, Date::month_start);
        self.calendar.first.unwrap_or_else(of_month)
    }

    fn working_days(&self) -> Result<Calendar> {
        let CalendarSettings { weekdays, holidays, shifts, breaks, .. } = &self.calendar;
        let (first, mut dates) = (self.first_date(), self.dates().chain(holidays.iter().copied()));
        if let Some(other) = dates.find(|date| date.is_numbered() != first.is_numbered()) {
            return Err(error!(
                InvalidArgument,
                "the calendar starts on {first}, so it cannot place {other}; give its first date, and use dates or numbered days throughout"
            ));
        }
        ensure!(
            weekdays.is_none() || !first.is_numbered(),
            InvalidArgument,
            "the days of the week need a first date"
        );
        let week = weekdays.unwrap_or(MONDAY_TO_FRIDAY);
        let is_working = |date: Date| {
            date.weekday().is_none_or(|day| week[day as usize])
                && holidays.binary_search(&date).is_err()
        };
        let shifts = if shifts.is_empty() { &[(0.0, DAY)][..] } else { shifts };
        // A plan with nothing to make needs no working time, but its tables need some to count from.
        let breaks = if self.slot_count() == 0 { &[][..] } else { breaks };
        let days = Calendar::new(first.at(0), shifts, breaks, is_working)?;
        ensure!(
            days.capacity() > 0.0,
            InvalidArgument,
            "breaks and holidays leave no working time, so the plan takes more than {MAX_DAYS} days"
        );
        Ok(days)
    }

    fn period(&self, days: &Calendar) -> Result<Option<PeriodEnd>> {
        let (first, CalendarSettings { last, count, .. }) = (days.first, &self.calendar);
        let longest = first.after((MAX_DAYS - 1) as f64 * DAY);
        ensure!(
            last.is_none_or(|last| last.at(0) <= longest)
                && count.is_none_or(|count| count <= days.count_to(longest)),
            TooLarge,
            "the calendar from {first} on has more than {MAX_DAYS} days"
        );
        let whole = |count: usize| PeriodEnd { days: count, work: count as f64 * days.daily() };
        let Some(last) = *last else { return Ok(count.map(whole)) };
        let mut end = whole(days.count_to(last));
        if last.second() > 0 {
            end.work = days.work_by(last.since(first));
            end.days = end.days.min(((end.work - ROUNDING) / days.daily()).ceil() as usize);
        }
        ensure!(end.days > 0, InvalidArgument, "there is no working day from {first} to {last}");
        Ok(Some(end))
    }

    /// The needs, and the units of each order that stock covers.
    fn needs(&self, days: &Calendar) -> Result<(Vec<Need>, Vec<u32>)> {
        let mut ranked = memory::collected(0..self.orders.len() as u32)?;
        // Of orders that are due together, the smaller go first, so that a shortage hits the fewest.
        let urgency = |at: u32| {
            let order = &self.orders[at as usize];
            let due = order.due.map(|due| (due.due_since(days.first) as i64, order.earliest));
            (due.is_none(), due, due.map(|_| order.quantity), order.earliest)
        };
        ranked.sort_unstable_by_key(|&at| (urgency(at), at));
        let mut stock = memory::collected(self.products.iter().map(|one| one.inputs.stock))?;
        let mut spare = memory::collected(self.products.iter().map(|one| one.units))?;
        let mut from_stock = memory::filled(0, self.orders.len())?;
        let mut needs = memory::reserved(self.orders.len() + self.products.len())?;
        for (rank, &at) in with_ranks(&ranked, |&at| urgency(at)) {
            let order = &self.orders[at as usize];
            let (stock, spare) = (&mut stock[order.product], &mut spare[order.product]);
            let covered = (order.quantity - order.built).min(*stock);
            (from_stock[at as usize], *stock) = (covered, *stock - covered);
            let units = (order.quantity - covered).min(*spare);
            *spare -= units;
            let need = Need {
                product: order.product as u32,
                rank,
                order: Some(at),
                units: units.saturating_sub(order.built),
                due: order.due.map_or(f64::INFINITY, |due| days.work_by(due.due_since(days.first))),
                release: order.earliest.map_or(0.0, |date| days.work_by(date.since(days.first))),
            };
            memory::push(&mut needs, need)?;
            if order.built > 0 {
                let units = order.built.min(units);
                memory::push(&mut needs, Need { rank: 0, units, release: 0.0, ..need })?;
            }
        }
        for (product, units) in (0..).zip(spare) {
            memory::push(&mut needs, unordered(product, units))?;
        }
        Ok((needs, from_stock))
    }

    /// `made` has the copies of each product that take no time, or is empty.
    fn workload(&self, made: &[usize]) -> Workload {
        let mut workload = Workload { takt_units: 0.0, own_work: 0.0 };
        for (at, product) in self.products.iter().enumerate() {
            let built = made.get(at).map_or(0, |&copies| product.packing().units_in(copies));
            let units = f64::from(product.units - built);
            match product.cycle_time {
                Some(seconds) => workload.own_work += units * seconds,
                None => workload.takt_units += units,
            }
        }
        workload
    }

    /// The takt at which the work just fills the period.
    fn fitting_takt(
        &self,
        days: &Calendar,
        period: Option<PeriodEnd>,
        needs: &[Need],
        begin: f64,
        workload: &Workload,
    ) -> Result<f64> {
        let dues = needs.iter().filter(|need| need.units > 0).map(|need| need.due);
        let end = match period.map(|period| period.work) {
            // The last day's night shift runs on after that day's orders are due.
            Some(end) => match dues.fold(0.0, f64::max) {
                last_due if last_due > (end - days.daily()).max(begin) => last_due.min(end),
                _ => end,
            },
            None => {
                let last_due = dues.filter(|due| due.is_finite()).reduce(f64::max);
                last_due.unwrap_or(((begin / days.daily()).floor() + 1.0) * days.daily())
            }
        };
        ensure!(
            end > begin,
            InvalidArgument,
            "the takt cannot be worked out, as the period ends before work starts on {}; give a takt or a later last date",
            days.first.after(days.reach(begin, 0.0).time)
        );
        let spare = end - begin - workload.own_work;
        ensure!(
            spare > 0.0,
            Infeasible,
            "the plan does not fit: the products with cycle times take {:.2} hours of the {:.2} that there are, and leave none for the others",
            workload.own_work / 3600.0,
            (end - begin) / 3600.0
        );
        Ok(spare / workload.takt_units)
    }

    /// The due quantities as an order book, on a clock that ticks once a slot.
    pub(crate) fn order_book_in_slots(&self) -> Result<OrderBook> {
        self.due_steps()?;
        let mut quantities = memory::copied(&self.rules.dues)?;
        quantities.sort_unstable_by_key(|entry| (entry.slot, entry.units, entry.product));
        let mut spare = memory::collected(self.products.iter().map(|product| product.units))?;
        let mut needs = memory::reserved(quantities.len() + spare.len())?;
        for (rank, entry) in with_ranks(&quantities, |entry| (entry.slot, entry.units)) {
            spare[entry.product] -= entry.units;
            let due = (entry.slot + 1) as f64;
            needs.push(Need { rank, due, ..unordered(entry.product as u32, entry.units) });
        }
        needs.extend((0..).zip(spare).map(|(product, units)| unordered(product, units)));
        let products = memory::collected(self.products.iter().map(Product::packing))?;
        OrderBook::new(products, needs, [self.rules.built.len(), 0], 0.0)
    }
}

/// Numbers sorted items from 1, giving the same rank to those of the same urgency.
fn with_ranks<T, K: Eq>(
    sorted: &[T],
    urgency: impl Fn(&T) -> K,
) -> impl Iterator<Item = (u32, &T)> {
    let equals = (1..).zip(sorted.chunk_by(move |a, b| urgency(a) == urgency(b)));
    equals.flat_map(|(rank, equals)| equals.iter().map(move |item| (rank, item)))
}

/// Demand that no order asks for.
fn unordered(product: u32, units: u32) -> Need {
    Need { product, rank: u32::MAX, order: None, units, due: f64::INFINITY, release: 0.0 }
}
