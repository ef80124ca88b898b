//! Orders and lateness, against every sequence and every way to share out its units.

use crate::month::{DAY, Month, Wanted, Wish, can_be_shared_out, date};
use crate::reference::{Case, close};
use fastrand::Rng;
use prv::{Control, Date, Days, Error, Goal, Method, Order, Plan};
use std::ops::ControlFlow;

fn tiny(random: &mut Rng, is_even: bool, chances: [u32; 2]) -> Month {
    let mut case = Case::tiny(random);
    while case.batches().len() > 7 {
        case = Case::tiny(random);
    }
    case.goal = [Goal::Sum, Goal::Sum, Goal::Max, Goal::MaxThenSum][random.usize(..4)];
    let (guide, minutes) = (case.shuffled(random), 90 * random.u32(1..5));
    let mut month = Month::new(random, case, minutes, is_even);
    month.add_orders(random, &guide, chances);
    for product in 0..month.units.len() {
        if random.u8(..4) == 0 {
            let quantity = random.u32(1..3);
            month.stock[product] = quantity;
            month.orders.push(Wish {
                product,
                quantity,
                due: Some(DAY * random.u32(1..20)),
                earliest: 0,
            });
        }
    }
    if random.u8(..3) == 0 {
        month.case.built = guide[..random.usize(..guide.len())].to_vec();
        month.resume = Some(month.hours.first_day * DAY + 30 * random.u32(..100));
    }
    month
}

/// The sequences that keep the other rules, and in which `wanted` can be shared out.
fn on_time(month: &Month, wanted: &[Wanted]) -> Vec<Vec<u32>> {
    let minutes = month.hours.minutes();
    let keeps = |sequence: &Vec<u32>| {
        month.case.keeps_rules(sequence)
            && can_be_shared_out(wanted, &month.made(sequence, &minutes))
    };
    month.case.every_sequence().filter(keeps).collect()
}

fn least(month: &Month, sequences: &[Vec<u32>]) -> f64 {
    sequences.iter().map(|sequence| month.case.cost(sequence)).fold(f64::INFINITY, f64::min)
}

#[test]
fn orders_agree_with_brute_force() {
    let (mut solved, mut refused, mut beyond_ranges) = (0, 0, 0);
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let mut month = tiny(random, seed % 2 == 0, [1, 5]);
        if seed % 5 == 0 && month.resume.is_none() && month.packs.iter().all(|&pack| pack == 1) {
            let guide = month.case.shuffled(random);
            month.case.add_random_rules(random, &guide);
            month.case.built.clear();
        }
        let (plan, wanted) = (month.plan(), month.still_wanted(&month.hours.minutes()));
        let sequences = on_time(&month, &wanted);
        for sequence in month.case.every_sequence().step_by(11).take(12) {
            let is_kept = plan.check_rules(&sequence).is_ok();
            assert_eq!(is_kept, sequences.contains(&sequence), "{seed}: {sequence:?} {month:?}");
        }
        match plan.solve() {
            Ok(solution) => {
                let sequence = solution.sequence();
                assert!(sequences.contains(&sequence), "{seed}: {sequence:?} {month:?}");
                assert!(solution.is_optimal(), "{seed}: {month:?}");
                let (cost, best) = (solution.cost(), least(&month, &sequences));
                assert!(close(cost, month.case.cost(&sequence)), "{seed}");
                assert!(cost <= best * (1.0 + 1e-9) + 1e-15, "{seed}: {cost} {best} {month:?}");
                match solution.prices() {
                    Some(prices) => assert!(plan.verify(&sequence, &prices).unwrap().is_optimal),
                    None => beyond_ranges += usize::from(month.case.goal == Goal::Sum),
                }
                solved += 1;
            }
            Err(Error::Infeasible(reason)) => {
                assert!(sequences.is_empty(), "{seed}: {reason} {month:?}");
                refused += 1;
            }
            Err(other) => panic!("{seed}: {other} {month:?}"),
        }
    }
    assert!(
        solved > 500 && refused > 200 && beyond_ranges > 20,
        "{solved} {refused} {beyond_ranges}"
    );
}

/// Every order of the units that has the more urgent first, but for trades within a product.
fn in_each_turn(month: &Month, wanted: &[Wanted]) -> Vec<Vec<Wanted>> {
    let Some(first) = wanted.first().filter(|unit| unit.due < u32::MAX) else {
        return vec![wanted.to_vec()];
    };
    let urgency =
        |unit: &Wanted| (unit.due, unit.earliest, unit.order.map(|at| month.orders[at].quantity));
    let may_lead = |&at: &usize| {
        urgency(&wanted[at]) == urgency(first)
            && wanted[..at].iter().all(|unit| unit.product != wanted[at].product)
    };
    let led_by = |at: usize| {
        let others = in_each_turn(month, &[&wanted[..at], &wanted[at + 1..]].concat());
        others.into_iter().map(move |others| [vec![wanted[at]], others].concat())
    };
    (0..wanted.len()).filter(may_lead).flat_map(led_by).collect()
}

/// Gives each unit in turn the first date that some sequence can keep along with those before it.
fn least_late(month: &Month, mut wanted: Vec<Wanted>) -> Vec<Wanted> {
    let minutes = month.hours.minutes();
    let dues =
        Vec::from_iter(wanted.iter_mut().map(|unit| std::mem::replace(&mut unit.due, u32::MAX)));
    let sequences = month.case.every_sequence().filter(|sequence| month.case.keeps_rules(sequence));
    let mut made = Vec::from_iter(sequences.map(|sequence| month.made(&sequence, &minutes)));
    let mut times = month.orders.iter().filter_map(|order| Some(order.due? % DAY));
    let time_of_day = times.clone().next().filter(|&first| times.all(|time| time == first));
    let ends = Vec::from_iter(made[0].iter().map(|unit| unit.last_minute.time + 1));
    for (at, due) in dues.into_iter().enumerate().filter(|pair| pair.1 < u32::MAX) {
        let later = ends.iter().filter(|&&end| end > due).map(|&end| match time_of_day {
            Some(time) => (end + DAY - time).next_multiple_of(DAY) + time - DAY,
            None => end,
        });
        let is_possible = |&due: &u32| {
            wanted[at].due = due;
            made.iter().any(|made| can_be_shared_out(&wanted, made))
        };
        [due].into_iter().chain(later).find(is_possible).unwrap();
        made.retain(|made| can_be_shared_out(&wanted, made));
    }
    wanted
}

#[test]
fn the_least_lateness_and_the_levelling_within_it_agree_with_brute_force() {
    let mut late = 0;
    for seed in 0..700 {
        let month = tiny(&mut Rng::with_seed(seed), true, [6, 3]);
        let mut plan = month.plan();
        plan.allow_late(true);
        let solution = plan.solve().unwrap();
        let (sequence, mut kept) = (solution.sequence(), None);
        for asked in in_each_turn(&month, &month.still_wanted(&month.hours.minutes())) {
            let moved = least_late(&month, asked.clone());
            let sequences = on_time(&month, &moved);
            assert!(solution.cost() <= least(&month, &sequences) * (1.0 + 1e-9) + 1e-15, "{seed}");
            kept = kept.or(sequences.contains(&sequence).then_some((asked, moved)));
        }
        assert!(solution.is_optimal() && kept.is_some(), "{seed}: {sequence:?} {month:?}");
        if let Some(prices) = solution.prices() {
            assert!(plan.verify(&sequence, &prices).unwrap().is_optimal, "{seed}");
        }

        let (asked, moved) = kept.unwrap();
        let delayed = moved.iter().zip(asked).filter(|(moved, asked)| moved.due > asked.due);
        let mut orders = Vec::from_iter(delayed.map(|pair| pair.0.order));
        let (lateness, units) = (plan.lateness(&sequence).unwrap(), orders.len() as u64);
        orders.sort_unstable();
        orders.dedup();
        assert_eq!((lateness.orders, lateness.units), (orders.len(), units), "{seed}: {month:?}");
        late += usize::from(units > 0);
    }
    assert!(late > 300, "{late}");
}

#[test]
fn with_unequal_slots_a_late_plan_is_unproven_and_its_worst_order_no_later_than_need_be() {
    let mut late = 0;
    for seed in 0..400 {
        let mut month = tiny(&mut Rng::with_seed(seed), false, [6, 0]);
        month
            .orders
            .iter_mut()
            .for_each(|order| order.due = order.due.map(|due| due.next_multiple_of(DAY)));
        let mut plan = month.plan();
        plan.allow_late(true);
        let solution = plan.solve().unwrap();
        let days = (plan.lateness(&solution.sequence()).unwrap().worst / 86_400.0).ceil() as u32;
        let within = |days: u32| {
            let mut wanted = month.still_wanted(&month.hours.minutes());
            wanted.iter_mut().for_each(|unit| unit.due = unit.due.saturating_add(days * DAY));
            on_time(&month, &wanted)
        };
        assert!(within(days).contains(&solution.sequence()), "{seed}: {month:?}");
        assert!(days == 0 || within(days - 1).is_empty(), "{seed}: {month:?}");
        assert!(days > 0 || solution.is_optimal());
        late += usize::from(days > 0 && !solution.is_optimal());
    }
    assert!(late > 100, "{late}");
}

#[test]
fn due_quantities_that_may_be_late_are_late_by_the_fewest_slots() {
    let mut late = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::tiny(random);
        let units = case.batches();
        case.dues = units
            .iter()
            .map(|&product| (product as usize, 1, random.usize(..units.len())))
            .collect();
        // The total and the worst, with each product's units serving its due slots in order.
        let delay = |sequence: &[u32]| {
            let (mut dues, mut slots) = (case.dues.clone(), Vec::from_iter(0..sequence.len()));
            dues.sort_unstable();
            slots.sort_by_key(|&slot| sequence[slot]);
            let delays = slots.iter().zip(&dues).map(|(slot, due)| slot.saturating_sub(due.2));
            (delays.clone().sum::<usize>(), delays.max().unwrap())
        };
        let mut plan = case.plan();
        plan.allow_late(true);
        let (sequence, all) = (
            plan.solve().unwrap().sequence(),
            Vec::from_iter(case.every_sequence().map(|one| delay(&one))),
        );
        let best = (
            all.iter().map(|one| one.0).min().unwrap(),
            all.iter().map(|one| one.1).min().unwrap(),
        );
        assert_eq!(delay(&sequence), best, "{seed}: {case:?}");
        assert_eq!(plan.lateness(&sequence).unwrap().worst, best.1 as f64);
        late += usize::from(best.0 > 0);
    }
    assert!(late > 100, "{late}");
}

fn large(seed: u64) -> Month {
    let random = &mut Rng::with_seed(seed);
    let demands = Vec::from_iter((0..random.u8(6..10)).map(|_| random.u32(5..30)));
    let case = Case::squares(&demands);
    let mut guide = case.shuffled(random);
    // Sorted in stretches, it is as lumpy as real orders.
    guide.chunks_mut(40).for_each(<[u32]>::sort_unstable);
    let mut month = Month::new(random, case, 45, seed.is_multiple_of(2));
    month.add_orders(random, &guide, [0, if seed % 4 == 1 { 0 } else { 4 }]);
    month
}

#[test]
fn months_too_large_to_try_in_full_are_on_time_by_every_method() {
    let (mut unproven, mut missed) = (0, 0);
    for seed in 0..60 {
        let month = large(seed);
        let (minutes, mut plan, mut best) = (month.hours.minutes(), month.plan(), 0.0);
        for method in [Method::Auto, Method::IdealSlot, Method::Greedy, Method::NearestPoint] {
            plan.set_method(method);
            let solution = match plan.solve() {
                // Unequal slots with earliest dates are the one case in which a way can be missed.
                Err(Error::NotFound(_)) if seed % 4 == 3 => {
                    missed += usize::from(method == Method::Auto);
                    continue;
                }
                outcome => outcome.unwrap(),
            };
            let made = month.made(&solution.sequence(), &minutes);
            assert!(can_be_shared_out(&month.wanted(), &made), "{seed} {method:?}");
            if method == Method::Auto {
                best = solution.lower_bound();
                unproven += usize::from(!solution.is_optimal());
                assert!(best > 0.0);
            }
            assert!(best <= solution.cost() * (1.0 + 1e-9), "{seed} {method:?}");
        }
    }
    assert!(unproven > 10 && missed < 5, "{unproven} {missed}");
}

#[test]
fn parts_are_levelled_within_the_dates() {
    // Parts need full packs, which the even months have.
    for seed in (0..12).step_by(2) {
        let month = large(seed);
        let mut plan = month.plan();
        let usage = Vec::from_iter((0..2 * month.units.len()).map(|at| (at % 3) as f64));
        plan.set_parts(2, &usage, None).unwrap();
        plan.set_parts_effort(0.002).unwrap();
        let made = month.made(&plan.solve().unwrap().sequence(), &month.hours.minutes());
        assert!(can_be_shared_out(&month.wanted(), &made), "{seed}");
    }
}

#[test]
fn a_stopped_solve_is_on_time_too() {
    let month = large(1);
    let mut stop = |_| ControlFlow::Break(());
    let control = Control { progress: Some(&mut stop), ..Control::default() };
    let solution = month.plan().solve_with(control).unwrap();
    assert!(solution.stopped().is_some() && !solution.is_optimal());
    let made = month.made(&solution.sequence(), &month.hours.minutes());
    assert!(can_be_shared_out(&month.wanted(), &made));
}

/// Ten units a day from Monday 1 March. Each order is a product, a quantity, and its first and last day.
fn week(orders: &[(usize, u32, u32, u32)]) -> Plan {
    let mut plan = Plan::new(&[0, 0]).unwrap();
    plan.set_days(Days { first: Some(date(0)), ..Days::default() }).unwrap();
    plan.set_shifts(&[(6.0 * 3600.0, 16.0 * 3600.0)], &[]).unwrap();
    plan.set_takt(Some(3600.0)).unwrap();
    for (number, &(product, quantity, first, last)) in (7001..).zip(orders) {
        let [earliest, due] = [first, last].map(|day| Date::new(2027, 3, day).ok());
        plan.add_order(Order { number: &number.to_string(), product, quantity, due, earliest })
            .unwrap();
    }
    plan
}

#[test]
fn equal_due_quantities_cost_the_same_whichever_product_comes_first() {
    let mut late = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut draw = || {
            let (pack, quantity) = (random.u32(1..4), random.u32(1..4));
            (pack, quantity + random.u32(..9), quantity, random.usize(..2))
        };
        let mut products = [draw(), draw(), draw(), draw()];
        let costs = [(); 3].map(|()| {
            random.shuffle(&mut products);
            let mut plan = Plan::new(&products.map(|product| product.1)).unwrap();
            for (product, &(pack, _, quantity, slot)) in products.iter().enumerate() {
                plan.set_pack_size(product, pack).unwrap();
                plan.add_due(product, quantity, slot).unwrap();
            }
            plan.allow_late(true);
            let solution = plan.solve().unwrap();
            assert!(solution.is_optimal(), "{seed}");
            late += plan.lateness(&solution.sequence()).unwrap().orders.min(1);
            solution.cost()
        });
        assert!(close(costs[0], costs[1]) && close(costs[0], costs[2]), "{seed}: {costs:?}");
    }
    assert!(late > 600, "{late}");
}

#[test]
fn a_refusal_names_the_orders_the_dates_and_a_takt_that_would_do() {
    let mut plan = week(&[(0, 16, 1, 2), (1, 8, 1, 2), (1, 9, 1, 3), (0, 5, 1, 5)]);
    let reason = "the dates cannot all be met: by 2027-03-02 the line is 4 units short; \
        order \"7001\", due 2027-03-02, would be finished on 2027-03-03 10:00:00; \
        order \"7003\", due 2027-03-03, would be finished on 2027-03-04 09:00:00; \
        add working time, set a takt of 3000 s or less, or allow lateness";
    assert_eq!(plan.solve(), Err(Error::Infeasible(reason.into())));
    plan.set_takt(Some(3000.0)).unwrap();
    assert!(plan.solve().unwrap().is_optimal());
    plan.set_takt(Some(3000.01)).unwrap();
    assert!(plan.solve().is_err());
}

#[test]
fn a_pack_waits_for_all_its_units_and_a_refusal_says_so() {
    let mut plan = week(&[(0, 3, 1, 1), (0, 3, 3, 5), (1, 30, 1, 5)]);
    plan.set_pack_size(0, 2).unwrap();
    let reason = plan.solve().unwrap_err().to_string();
    assert!(
        reason.contains(
            "order \"7001\", due 2027-03-01, leaves a pack of 2 of product 0 part-filled"
        )
    );
    plan.allow_late(true);
    let lateness = plan.lateness(&plan.solve().unwrap().sequence()).unwrap();
    assert_eq!((lateness.orders, lateness.units), (1, 1));
}

#[test]
fn an_order_nested_in_another_keeps_its_own_dates() {
    // Evenly spread, product 0 would have only two of Wednesday's slots.
    let plan = week(&[(0, 4, 1, 5), (0, 6, 3, 3), (1, 40, 1, 5)]);
    let solution = plan.solve().unwrap();
    assert_eq!(solution.sequence()[20..30].iter().filter(|&&product| product == 0).count(), 6);
    assert!(solution.is_optimal());
}

#[test]
fn an_order_that_was_started_early_still_waits_with_the_rest_of_its_units() {
    let mut plan = week(&[(0, 1, 1, 9), (0, 2, 4, 5), (1, 9, 1, 9)]);
    plan.freeze(&[0, 0]).unwrap();
    plan.resume_at(Some(date(DAY)));
    let sequence = plan.solve().unwrap().sequence();
    assert_eq!(sequence, [0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]);
    assert_eq!(plan.lateness(&sequence).unwrap().orders, 0);
}

#[test]
fn orders_stock_and_overbuilding_set_the_demand() {
    let mut plan = week(&[(0, 16, 1, 5), (1, 8, 1, 5)]);
    assert_eq!(plan.slot_count(), 24);
    plan.set_stock(0, 6).unwrap();
    plan.set_demand(1, 9).unwrap();
    assert_eq!(plan.slot_count(), 19);
    plan.freeze(&[0; 12]).unwrap();
    assert_eq!(plan.solve().unwrap().sequence(), [vec![0; 12], vec![1; 9]].concat());
    plan.clear_rules();
    assert_eq!(plan.slot_count(), 19);
    plan.clear_orders();
    assert_eq!(plan.slot_count(), 9);
}

#[test]
fn due_quantities_and_releases_round_to_whole_packs_on_the_safe_side() {
    let mut plan = Plan::new(&[25, 7]).unwrap();
    plan.set_pack_size(0, 10).unwrap();
    plan.add_due(0, 11, 1).unwrap();
    plan.add_release(0, 5, 9).unwrap();
    assert_eq!(plan.solve().unwrap().sequence(), [0, 0, 1, 1, 1, 1, 1, 1, 1, 0]);
    // The sixth unit from the end is in the second pack.
    plan.add_release(0, 1, 9).unwrap();
    assert!(matches!(plan.solve(), Err(Error::Infeasible(_))));
    plan.add_due(1, 8, 9).unwrap();
    let reason = "product 1 has 8 units due, but its demand is only 7";
    assert_eq!(plan.solve(), Err(Error::Infeasible(reason.into())));
}
