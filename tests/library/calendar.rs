//! The calendar and a month's tables, against a clock that goes minute by minute.

use crate::month::{DAY, Hours, Made, Month, Wish, date};
use crate::reference::Case;
use fastrand::Rng;
use prv::report::{NamedTable, Outcome, Provenance, Schedule, StoredTable, Table, Value};
use prv::{Date, Days, Error, Order, Plan};

/// A month with orders that are often late, and any sequence of it.
fn scene(seed: u64) -> (Month, Vec<u32>, Vec<Made>) {
    let random = &mut Rng::with_seed(seed);
    let case = Case::squares(&Vec::from_iter((0..4).map(|_| random.u32(1..12))));
    let (guide, sequence) = (case.shuffled(random), case.shuffled(random));
    let mut month = Month::new(random, case, 90, seed.is_multiple_of(2));
    month.add_orders(random, &guide, [2, 0]);
    if seed.is_multiple_of(3) {
        month.case.built = sequence[..random.usize(..sequence.len())].to_vec();
        month.resume = Some(month.hours.first_day * DAY + 7 * random.u32(..900));
    }
    let made = month.made(&sequence, &month.hours.minutes());
    (month, sequence, made)
}

fn named(name: &str, plan: &prv::Plan, sequence: &[u32]) -> StoredTable {
    let options = Default::default();
    let outcome = Outcome::new(plan, sequence, Provenance::Given(None), &options).unwrap();
    (NamedTable::find(name).unwrap().make)(&outcome).unwrap()
}

fn number(value: Value) -> u32 {
    match value {
        Value::Count(number) => number as u32,
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_day_and_each_shift_has_the_units_that_are_finished_in_it() {
    for seed in 0..150 {
        let (month, sequence, made) = scene(seed);
        let plan = month.plan();
        for kind in ["days", "shifts"] {
            let (table, mut counted) = (named(kind, &plan, &sequence), 0);
            for column in 0..table.column_count() {
                let (Value::Date(title) | Value::Stamp(title)) = table.value(0, column) else {
                    continue;
                };
                let is_in = |unit: &&Made| {
                    let shift = month.hours.shifts[unit.last_minute.shift].0;
                    date(unit.last_minute.day * DAY + shift * u32::from(kind == "shifts")) == title
                };
                for product in 0..4 {
                    let units =
                        made.iter().filter(is_in).filter(|unit| unit.product == product).count();
                    assert_eq!(
                        number(table.value(product + 1, column)),
                        units as u32,
                        "{seed} {title}"
                    );
                }
                counted += number(table.value(5, column));
            }
            assert_eq!(counted as usize, made.len(), "{seed}");
            assert_eq!(
                number(table.value(5, table.column_count() - 1)),
                month.units.iter().sum::<u32>()
            );
        }
    }
}

#[test]
fn an_order_is_on_time_only_if_the_clock_says_so() {
    let mut late = 0;
    for seed in 0..150 {
        let (month, sequence, mut made) = scene(seed);
        let (plan, mut wanted) = (month.plan(), month.still_wanted(&month.hours.minutes()));
        wanted.sort_by_key(|unit| unit.product);
        made.sort_by_key(|unit| unit.product);
        let table = named("orders", &plan, &sequence);
        for (at, order) in month.orders.iter().enumerate() {
            let own = wanted.iter().zip(&made).filter(|pair| pair.0.order == Some(at));
            let end = own.map(|pair| pair.1.last_minute.time + 1).max();
            let status = match (end, order.due) {
                (None, _) => Value::Text("built"),
                (_, None) => Value::Empty,
                (Some(end), Some(due)) => Value::Text(if end > due { "late" } else { "on time" }),
            };
            assert_eq!(
                table.value(at + 1, 7),
                end.map_or(Value::Empty, |end| Value::Stamp(date(end)))
            );
            assert_eq!(table.value(at + 1, 8), status, "{seed}");
            let delay = end.zip(order.due).map_or(0, |(end, due)| end.saturating_sub(due));
            assert_eq!(number(table.value(at + 1, 10)), delay.div_ceil(DAY));
            late += usize::from(delay > 0);
        }
    }
    assert!(late > 300, "{late}");
}

#[test]
fn stock_intervals_and_the_cumulative_lines_follow_from_their_definitions() {
    for seed in (0..150).filter(|seed| seed % 3 != 0) {
        let (mut month, sequence, made) = scene(seed);
        // With every unit in a dated order, nothing leaves at the even rate.
        for (product, unit) in month
            .wanted()
            .iter()
            .filter(|unit| unit.order.is_none())
            .map(|unit| (unit.product, month.orders[0]))
            .collect::<Vec<_>>()
        {
            month.orders.push(Wish { product, quantity: 1, ..unit });
        }
        month.orders.iter_mut().for_each(|order| order.due = order.due.or(Some(40 * DAY)));
        let plan = month.plan();
        let made_by = |time: u32, product: Option<usize>| {
            made.iter()
                .filter(|unit| {
                    unit.last_minute.time < time && product.is_none_or(|own| own == unit.product)
                })
                .count() as u32
        };
        let due_by = |time: u32, product: Option<usize>| -> u32 {
            let due = month.orders.iter().filter(|order| {
                order.due <= Some(time) && product.is_none_or(|own| own == order.product)
            });
            due.map(|order| order.quantity).sum()
        };
        let table = named("stock", &plan, &sequence);
        for product in 0..4 {
            let ends = made.iter().map(|unit| unit.last_minute.time + 1);
            let peak = ends
                .map(|end| {
                    made_by(end, Some(product)).saturating_sub(due_by(end - 1, Some(product)))
                })
                .max();
            assert_eq!(Some(number(table.value(product + 1, 6))), peak, "{seed}");
            let slots = Vec::from_iter(
                (0..sequence.len()).filter(|&slot| sequence[slot] as usize == product),
            );
            let longest =
                slots.windows(2).map(|pair| pair[1] - pair[0] - 1).filter(|&gap| gap > 0).max();
            assert_eq!(table.value(product + 1, 4), longest.map_or(Value::Empty, Value::Count));
        }
        let table = named("cumulative", &plan, &sequence);
        for row in 1..table.row_count() {
            let day =
                (0..).find(|day| Value::Date(date(day * DAY)) == table.value(row, 0)).unwrap();
            let both = [1, 3].map(|column| number(table.value(row, column)));
            assert_eq!(
                both,
                [made_by((day + 1) * DAY, None), due_by((day + 1) * DAY, None)],
                "{seed}"
            );
        }
        assert_eq!(number(table.value(table.row_count() - 1, 3)) as usize, made.len());
    }
}

#[test]
fn a_takt_that_is_worked_out_just_fills_the_calendar_and_a_longer_one_does_not_fit() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let (hours, count, units) =
            (Hours::random(random), random.usize(1..25), random.u32(1..900));
        let minutes = hours.minutes();
        let available: usize =
            minutes.chunk_by(|a, b| a.day == b.day).take(count).map(<[_]>::len).sum();
        let mut plan = Plan::new(&[units, 3]).unwrap();
        hours.apply(&mut plan, Some(count));
        plan.set_cycle_time(1, Some(60.0)).unwrap();
        let takt = plan.takt().unwrap().unwrap();
        assert_eq!(takt, (available - 3) as f64 * 60.0 / f64::from(units));
        let sequence = plan.solve().unwrap().sequence();
        let end = Schedule::new(&plan, &sequence).unwrap().times().unwrap().last().unwrap().end;
        let last_minute = minutes[available - 1].time - hours.first_day * DAY;
        assert!((end - f64::from(last_minute + 1) * 60.0).abs() < 1e-6, "{seed}");
        plan.set_takt(Some(takt + 1e-4)).unwrap();
        assert!(matches!(plan.solve(), Err(Error::Infeasible(_))), "{seed}");
    }
}

#[test]
fn a_plan_that_does_not_fit_says_by_how_much() {
    let mut plan = Plan::new(&[300, 200]).unwrap();
    plan.set_days(Days { first: Some(date(0)), last: Some(date(6 * DAY)), ..Days::default() })
        .unwrap();
    plan.set_shifts(&[(6.0 * 3600.0, 14.0 * 3600.0)], &[]).unwrap();
    plan.set_takt(Some(360.0)).unwrap();
    let reason = "the plan does not fit: it needs 10.00 hours more than the calendar has up to 2027-03-05, and \
        would end on 2027-03-09 08:00:00; that is 100 units; add working time, set a takt of 288 s or less, or allow lateness";
    assert_eq!(plan.solve(), Err(Error::Infeasible(reason.into())));
    plan.allow_late(true);
    assert!(plan.solve().unwrap().is_optimal());
}

#[test]
fn the_last_night_shift_is_cut_short_for_orders_that_are_due_that_day() {
    let mut plan = Plan::new(&[0]).unwrap();
    plan.set_days(Days { count: Some(2), ..Days::default() }).unwrap();
    plan.set_shifts(&[(22.0 * 3600.0, 6.0 * 3600.0)], &[]).unwrap();
    plan.add_order(Order { quantity: 10, due: Some(date(DAY)), ..Order::default() }).unwrap();
    assert_eq!(plan.takt(), Ok(Some(3600.0)));
    assert!(plan.solve().is_ok());
}

#[test]
fn calendars_that_make_no_sense_are_refused() {
    let hours = |from: f64, to: f64| (from * 3600.0, to * 3600.0);
    let days = |days: Days| {
        Plan::new(&[1]).and_then(|mut plan| plan.set_days(days).and_then(|()| plan.solve()))
    };
    let mut plan = Plan::new(&[1]).unwrap();
    let saturday = Some(date(5 * DAY));
    for (outcome, cause) in [
        (
            plan.set_shifts(&[hours(22.0, 7.0), hours(6.0, 14.0)], &[]).err(),
            "at 22:00 and at 06:00 overlap",
        ),
        (
            plan.add_order(Order { due: Some(date(0)), earliest: saturday, ..Order::default() })
                .err(),
            "may not start until 2027-03-06",
        ),
        (
            days(Days { first: saturday, last: Some(date(0)), ..Days::default() }).err(),
            "before it starts",
        ),
        (
            days(Days { first: saturday, last: saturday, ..Days::default() }).err(),
            "no working day from 2027-03-06",
        ),
        (days(Days { holidays: &[date(720)], ..Days::default() }).err(), "has a time of day"),
        (days(Days { holidays: &[date(0)], ..Days::default() }).err(), "cannot place 2027-03-01"),
        (days(Days { weekdays: Some([true; 7]), ..Days::default() }).err(), "need a first date"),
        (
            days(Days { first: saturday, count: Some(4000), ..Days::default() }).err(),
            "more than 4096 days",
        ),
        (Date::from_serial(f64::NAN).err(), "neither a date"),
        (Date::new(2027, 2, 29).err(), "there is no date"),
    ] {
        assert!(
            outcome.as_ref().is_some_and(|error| error.to_string().contains(cause)),
            "{cause}: {outcome:?}"
        );
    }
}
