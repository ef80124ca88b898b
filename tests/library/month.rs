//! A month as plain data, timed minute by minute with none of prv's clock.

use crate::reference::Case;
use fastrand::Rng;
use prv::{Date, Days, Order, Plan};

pub const DAY: u32 = 1440;
/// The work that is simulated. No month here takes as long.
const MOST_MINUTES: usize = 20_000;
/// 1 March 2027, a Monday.
const MONDAY: f64 = 46_447.0;

/// Times are in minutes from the midnight before that Monday.
#[derive(Clone, Debug, Default)]
pub struct Hours {
    pub first_day: u32,
    pub weekdays: [bool; 7],
    pub holidays: Vec<u32>,
    pub shifts: Vec<(u32, u32)>,
    pub breaks: Vec<(u32, u32)>,
}

/// A minute of work.
#[derive(Clone, Copy, Debug)]
pub struct Minute {
    pub time: u32,
    pub day: u32,
    pub shift: usize,
}

pub fn date(time: u32) -> Date {
    Date::from_serial(MONDAY + f64::from(time) / f64::from(DAY)).unwrap()
}

fn seconds(spans: &[(u32, u32)]) -> Vec<(f64, f64)> {
    spans.iter().map(|span| (f64::from(span.0 * 60), f64::from(span.1 % DAY * 60))).collect()
}

impl Hours {
    pub fn random(random: &mut Rng) -> Self {
        let patterns: [&[(u32, u32)]; 5] =
            [&[(6, 14)], &[(22, 30)], &[(6, 12), (12, 16)], &[(4, 8), (21, 27)], &[(0, 24)]];
        let hours = |span: &(u32, u32)| (span.0 * 60, span.1 * 60);
        let mut weekdays = std::array::from_fn(|day| day < 5 || random.u8(..4) == 0);
        weekdays[random.usize(..7)] = false;
        let pause = |random: &mut Rng| Some(30 * random.u32(..48)).map(|at| (at, at + 60));
        Hours {
            first_day: random.u32(..7),
            weekdays,
            holidays: (0..random.u8(..3)).map(|_| random.u32(..12)).collect(),
            shifts: patterns[random.usize(..5)].iter().map(hours).collect(),
            breaks: (0..random.u8(..4)).filter_map(|_| pause(random)).collect(),
        }
    }

    pub fn minutes(&self) -> Vec<Minute> {
        let works = |day: &u32| self.weekdays[*day as usize % 7] && !self.holidays.contains(day);
        let is_break = |time: u32| {
            self.breaks.iter().any(|pause| (time + DAY - pause.0) % DAY < pause.1 - pause.0)
        };
        let shifts = self.shifts.iter().enumerate();
        let daily =
            shifts.flat_map(|(shift, &(from, to))| (from..to).map(move |time| (time, shift)));
        let daily = Vec::from_iter(daily.filter(|minute| !is_break(minute.0)));
        let days =
            (self.first_day..).filter(works).take(MOST_MINUTES.div_ceil(daily.len()).max(30));
        let mut minutes = Vec::new();
        for day in days {
            minutes.extend(daily.iter().map(|&(time, shift)| Minute {
                time: day * DAY + time,
                day,
                shift,
            }));
        }
        minutes
    }

    pub fn apply(&self, plan: &mut Plan, count: Option<usize>) {
        let holidays = Vec::from_iter(self.holidays.iter().map(|day| date(day * DAY)));
        let (first, weekdays) = (Some(date(self.first_day * DAY)), Some(self.weekdays));
        plan.set_days(Days { first, last: None, count, weekdays, holidays: &holidays }).unwrap();
        plan.set_shifts(&seconds(&self.shifts), &seconds(&self.breaks)).unwrap();
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub product: usize,
    pub quantity: u32,
    /// A midnight stands for the date that it ends.
    pub due: Option<u32>,
    pub earliest: u32,
}

#[derive(Clone, Debug)]
pub struct Month {
    /// Its demands are in slots.
    pub case: Case,
    pub units: Vec<u32>,
    pub packs: Vec<u32>,
    /// For one unit of each product.
    pub minutes_each: Vec<u32>,
    pub stock: Vec<u32>,
    pub orders: Vec<Wish>,
    pub hours: Hours,
    pub resume: Option<u32>,
}

/// A unit that is made, with its slot's times.
#[derive(Clone, Copy, Debug)]
pub struct Made {
    pub product: usize,
    pub start: Minute,
    pub last_minute: Minute,
}

/// One unit of an order, or of the demand beyond the orders.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub product: usize,
    pub order: Option<usize>,
    pub due: u32,
    pub earliest: u32,
}

impl Month {
    /// A month with no orders yet, whose slots take `minutes` or so.
    pub fn new(random: &mut Rng, case: Case, minutes: u32, is_even: bool) -> Self {
        let mut each = |most: u32| {
            let one = |_| if is_even { 1 } else { random.u32(1..=most) };
            Vec::from_iter(case.demands.iter().map(one))
        };
        let (packs, times) = (each(3), each(2));
        let short =
            |(&slots, &pack): (&u32, &u32)| (slots * pack).saturating_sub(random.u32(..pack));
        let units = case.demands.iter().zip(&packs).map(short).collect();
        Month {
            minutes_each: times
                .iter()
                .map(|time| minutes * time / if is_even { 1 } else { 3 })
                .collect(),
            stock: vec![0; packs.len()],
            orders: Vec::new(),
            hours: Hours::random(random),
            resume: None,
            case,
            units,
            packs,
        }
    }

    /// Orders around the times at which `guide` makes its units. `squeeze` is the chance in ten that
    /// an order is due too soon for it, and `held` the chance that one has an earliest date.
    pub fn add_orders(&mut self, random: &mut Rng, guide: &[u32], [squeeze, held]: [u32; 2]) {
        let (mut made, by_day) = (self.made(guide, &self.hours.minutes()), random.u8(..4) > 0);
        made.sort_by_key(|unit| unit.product);
        let most = 1 + made.len() / 8;
        for own in made.chunk_by(|a, b| a.product == b.product) {
            for run in own.chunks(random.usize(1..=most)) {
                let (product, start) = (run[0].product, run[0].start.time);
                let end = run[run.len() - 1].last_minute.time + 1;
                let end = match random.u32(..10) < squeeze {
                    true => end.saturating_sub(random.u32(..3 * DAY)).max(1),
                    false => end + DAY * [0, 0, 1, 9][random.usize(..4)],
                };
                let due = if by_day { end.next_multiple_of(DAY) } else { end };
                let earliest = if by_day { start / DAY * DAY } else { start };
                let is_held = random.u32(..10) < held && earliest < due;
                let (due, earliest) =
                    ((random.u8(..8) > 0).then_some(due), earliest * u32::from(is_held));
                let order = Wish { product, quantity: run.len() as u32, due, earliest };
                self.orders.extend((random.u8(..8) > 0).then_some(order));
            }
        }
        random.shuffle(&mut self.orders);
    }

    pub fn plan(&self) -> Plan {
        let mut plan = self.case.plan();
        self.hours.apply(&mut plan, None);
        plan.set_takt(Some(f64::from(self.minutes_each[0] * 60))).unwrap();
        for (product, &minutes) in self.minutes_each.iter().enumerate() {
            plan.set_pack_size(product, self.packs[product]).unwrap();
            plan.set_demand(product, self.units[product]).unwrap();
            plan.set_stock(product, self.stock[product]).unwrap();
            let own = (minutes != self.minutes_each[0]).then_some(f64::from(minutes * 60));
            plan.set_cycle_time(product, own).unwrap();
        }
        for (at, &Wish { product, quantity, due, earliest }) in self.orders.iter().enumerate() {
            let due = due.map(|due| date(if due % DAY == 0 { due - DAY } else { due }));
            let (number, earliest) = (&at.to_string(), (earliest > 0).then(|| date(earliest)));
            plan.add_order(Order { number, product, quantity, due, earliest }).unwrap();
        }
        plan.resume_at(self.resume.map(date));
        plan
    }

    /// The units that stock leaves to be made, in the order that the docs give for serving them.
    pub fn wanted(&self) -> Vec<Wanted> {
        let mut ranked = Vec::from_iter(self.orders.iter().enumerate());
        ranked.sort_by_key(|&(at, one)| {
            (one.due.unwrap_or(u32::MAX), one.earliest, one.due.map(|_| one.quantity), at)
        });
        let (mut stock, mut spare, mut wanted) =
            (self.stock.clone(), self.units.clone(), Vec::new());
        for (at, &Wish { product, quantity, due, earliest }) in ranked {
            for _ in 0..quantity {
                if stock[product] > 0 {
                    stock[product] -= 1;
                } else {
                    spare[product] -= 1;
                    wanted.push(Wanted {
                        product,
                        order: Some(at),
                        due: due.unwrap_or(u32::MAX),
                        earliest,
                    });
                }
            }
        }
        for (product, &count) in spare.iter().enumerate() {
            let unit = Wanted { product, order: None, due: u32::MAX, earliest: 0 };
            wanted.extend(std::iter::repeat_n(unit, count as usize));
        }
        wanted
    }

    /// What is left of [`Month::wanted`] when the line resumes.
    pub fn still_wanted(&self, minutes: &[Minute]) -> Vec<Wanted> {
        let mut wanted = self.wanted();
        let Some(resume) = self.resume else { return wanted };
        let now = minutes.iter().find(|minute| minute.time >= resume).unwrap().time;
        for product in self.case.built.iter().map(|&product| product as usize) {
            for _ in 0..self.packs[product] {
                let own = (0..wanted.len()).filter(|&at| wanted[at].product == product);
                own.min_by_key(|&at| wanted[at].earliest.max(now)).map(|at| wanted.remove(at));
            }
        }
        wanted
    }

    /// Each unit that is made from the start, or from the time at which the line resumes.
    pub fn made(&self, sequence: &[u32], minutes: &[Minute]) -> Vec<Made> {
        // The line waits while it has made every pack whose units have all been released.
        let (wanted, mut left, mut releases) = (self.still_wanted(minutes), Vec::new(), Vec::new());
        for (product, &pack) in self.packs.iter().enumerate() {
            let own = wanted.iter().filter(|unit| unit.product == product);
            let mut own = Vec::from_iter(own.map(|unit| unit.earliest));
            own.sort_unstable();
            releases.extend(own.chunks(pack as usize).map(|pack| pack[pack.len() - 1]));
            left.push(own.len() as u32);
        }
        releases.sort_unstable();
        let (mut now, mut made) = (0, Vec::new());
        let timed = &sequence[if self.resume.is_some() { self.case.built.len() } else { 0 }..];
        for (product, release) in timed.iter().map(|&product| product as usize).zip(releases) {
            let ready = release.max(self.resume.unwrap_or(0));
            now = now.max(minutes.partition_point(|minute| minute.time < ready));
            let (start, units) = (minutes[now], left[product].min(self.packs[product]));
            left[product] -= units;
            now += (units * self.minutes_each[product]) as usize;
            let unit = Made { product, start, last_minute: minutes[now - 1] };
            made.extend(std::iter::repeat_n(unit, units as usize));
        }
        made
    }
}

/// Whether each wanted unit can have a made one of its own, by augmenting paths.
pub fn can_be_shared_out(wanted: &[Wanted], made: &[Made]) -> bool {
    fn place(
        at: usize,
        fits: &dyn Fn(usize, usize) -> bool,
        takers: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        (0..takers.len()).any(|unit| {
            let is_new = fits(at, unit) && !std::mem::replace(&mut seen[unit], true);
            let is_free =
                is_new && takers[unit].is_none_or(|other| place(other, fits, takers, seen));
            if is_free {
                takers[unit] = Some(at);
            }
            is_free
        })
    }
    let fits = |at: usize, unit: usize| {
        let (wanted, made) = (wanted[at], made[unit]);
        wanted.product == made.product
            && made.start.time >= wanted.earliest
            && made.last_minute.time < wanted.due
    };
    let mut takers = vec![None; made.len()];
    (0..wanted.len()).all(|at| place(at, &fits, &mut takers, &mut vec![false; made.len()]))
}
