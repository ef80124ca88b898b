//! Dates that are tight, tied or out of reach, with and without line rules.

use crate::month::DAY;
use crate::order_list::{OrderList, Row, Urgency};
use crate::seeds::each_seed;
use crate::verdict::agree;
use fastrand::Rng;
use prv::{Error, Solution};

fn is_on_time(lateness: &[(Urgency, u32)]) -> bool {
    lateness.iter().all(|unit| unit.1 == 0)
}

/// Its dates come from a few, so that orders tie. Slots take hours, so that it spans days.
fn tiny(random: &mut Rng) -> OrderList {
    let (count, minutes) = (random.usize(2..=4), [30, 240, 360, 480, 700][random.usize(..5)]);
    let kind = random.u8(..6);
    let mut product = |_| match kind {
        0 => (random.u32(1..=3), minutes / 2),
        1 => (1, minutes * random.u32(1..=3) / 2),
        2 => (2, minutes / 2),
        _ => (1, minutes),
    };
    let products = Vec::from_iter((0..count).map(&mut product));
    let step = if random.bool() && minutes > 30 { DAY } else { minutes / 2 };
    let mut dates =
        |most: u32| [0; 2].map(|_| step * random.u32(1..=(most * minutes / step).max(2)));
    let (dues, releases) = (dates(8), dates(5));
    let (held, most) = (random.u8(..3), random.u32(1..=2) * if kind == 2 { 2 } else { 1 });
    let rows = (0..count + random.usize(..4)).map(|at| {
        let due = (random.u8(..5) > 0).then(|| dues[random.usize(..2)]);
        let earliest = releases[random.usize(..2)] * u32::from(random.u8(..4) < held);
        let earliest = if due.is_some_and(|due| due <= earliest) { 0 } else { earliest };
        let product = if at < count { at } else { random.usize(..count) };
        Row { product, quantity: random.u32(1..=most), due, earliest }
    });
    let rows = rows.collect();
    let mut list = OrderList { rows, products, colours: count, ..OrderList::default() };
    let guide = list.case().shuffled(random);
    if guide.len() > 8 {
        return tiny(random);
    }
    if random.u8(..3) == 0 {
        list.built = guide[..random.usize(..guide.len())].to_vec();
        list.resume = (random.u8(..3) == 0).then(|| minutes * random.u32(..4));
    }
    let slot = random.usize(list.built.len()..guide.len());
    match random.u8(..8) {
        0 => list.fixed = Some((slot, guide[slot] as usize)),
        1 => list.held = Some((guide[slot] as usize, slot.min(list.built.len() + 2))),
        _ => {}
    }
    if random.bool() {
        list.colours = random.usize(2..=count);
        list.changeover_minutes = minutes * random.u32(..3) / 3;
        list.most_changeovers = random.bool().then(|| random.usize(1..6));
        list.longest_run = (random.u8(..3) == 0).then(|| random.usize(1..4));
    }
    list
}

/// Solves with and without lateness, and says what kind of plan it was.
fn check_against_every_sequence(list: &OrderList) -> &'static str {
    let case = list.case();
    let kept = case.every_sequence().filter(|sequence| case.keeps_rules(sequence));
    let allowed =
        Vec::from_iter(kept.filter_map(|one| Some((list.lateness(&one)?, case.cost(&one)))));
    let least = allowed.iter().map(|one| &one.0).min();
    let least_late = allowed.iter().filter(|one| Some(&one.0) == least);
    let cost = least_late.map(|one| one.1).fold(f64::INFINITY, f64::min);
    let can_be_met = least.is_some_and(|least| is_on_time(least));
    // Which of a pack's units are the equally urgent ones is not modelled here.
    let has_packs = list.products.iter().any(|product| product.0 > 1);
    let is_plain = list.products.iter().all(|&product| product == (1, list.products[0].1))
        && !list.has_line_rules()
        && list.fixed.or(list.held).is_none();
    for may_be_late in [false, true] {
        let must_refuse = least.is_none() || !can_be_met && !may_be_late;
        let solution = match list.plan(may_be_late).solve() {
            Err(Error::Infeasible(_)) if must_refuse => continue,
            outcome => outcome.unwrap_or_else(|error| panic!("{may_be_late}: {error} {list:?}")),
        };
        let sequence = solution.sequence();
        let lateness = list.lateness(&sequence);
        assert!(!must_refuse && lateness.is_some(), "{sequence:?} {list:?}");
        assert!(case.keeps_rules(&sequence), "{sequence:?} {list:?}");
        assert!(solution.is_optimal() || !can_be_met && !is_plain, "unproven: {list:?}");
        if solution.is_optimal() && (can_be_met || !has_packs) {
            assert_eq!(lateness.as_ref(), least, "{sequence:?} {list:?}");
            assert!(agree(solution.cost(), cost), "{sequence:?} is not {cost}: {list:?}");
        }
    }
    match least {
        None => "infeasible",
        Some(_) if can_be_met => "on time",
        Some(_) if is_plain => "late",
        Some(_) => "late under rules",
    }
}

#[test]
fn tiny_order_lists_are_decided_exactly() {
    each_seed(2500, &["infeasible", "on time", "late", "late under rules"], |random| {
        check_against_every_sequence(&tiny(random))
    });
}

#[test]
fn where_line_rules_make_a_tiny_list_late_its_total_lateness_is_least() {
    each_seed(300, &["late"], |random| {
        let least = |list: &OrderList| {
            let case = list.case();
            let kept = case.every_sequence().filter(|sequence| case.keeps_rules(sequence));
            kept.filter_map(|sequence| minutes_late(list, &sequence)).min()
        };
        let is_late_by_its_rules = |list: &OrderList| {
            let (most_changeovers, longest_run) = (None, None);
            let free =
                OrderList { changeover_minutes: 0, most_changeovers, longest_run, ..list.clone() };
            list.has_line_rules()
                && list.products.iter().all(|product| product.0 == 1)
                && least(list) > Some(0)
                && least(&free) == Some(0)
        };
        let list = std::iter::repeat_with(|| tiny(random)).find(is_late_by_its_rules).unwrap();
        let sequence = list.plan(true).solve().unwrap().sequence();
        assert_eq!(minutes_late(&list, &sequence), least(&list), "{sequence:?} {list:?}");
        "late"
    });
}

fn minutes_late(list: &OrderList, sequence: &[u32]) -> Option<u32> {
    Some(list.lateness_in(1, sequence)?.iter().map(|unit| unit.1).sum())
}

fn row(product: usize, quantity: u32, due: Option<u32>, earliest: u32) -> Row {
    Row { product, quantity, due, earliest }
}

fn of_two_products(minutes: u32, rows: &[Row]) -> OrderList {
    let products = vec![(1, minutes); 2];
    OrderList { rows: rows.to_vec(), products, colours: 2, ..OrderList::default() }
}

#[test]
fn a_unit_built_early_does_not_make_the_line_wait() {
    let rows = [row(0, 2, Some(DAY + 120), DAY), row(1, 1, Some(DAY), 0)];
    let list = OrderList { built: vec![0], ..of_two_products(60, &rows) };
    assert_eq!(list.plan(false).solve().unwrap().sequence(), [0, 1, 0]);
}

#[test]
fn of_two_equal_orders_either_may_be_the_late_one() {
    let mut rows = [row(0, 1, Some(60), 0), row(1, 1, Some(60), 0), row(0, 3, None, 0)];
    for _ in 0..2 {
        let solution = of_two_products(60, &rows).plan(true).solve().unwrap();
        assert!(solution.is_optimal() && agree(solution.cost(), 0.8), "{solution:?}");
        rows.swap(0, 1);
    }
}

#[test]
fn the_one_sequence_that_keeps_the_rules_is_found_though_it_is_late() {
    let dated = [row(0, 2, Some(150), 0), row(1, 2, Some(195), 60)];
    let rows = [dated, [row(0, 1, None, 135), row(1, 2, None, 0)]].concat();
    let list = OrderList { most_changeovers: Some(1), ..of_two_products(30, &rows) };
    assert_eq!(list.plan(true).solve().unwrap().sequence(), [1, 1, 1, 1, 0, 0, 0]);
}

/// Solves a late plan in several orders of its rows, and gives the first solution.
fn check_shuffled(list: &OrderList, random: &mut Rng) -> Option<Solution> {
    let first = list.plan(true).solve().ok();
    for other in [(); 3].map(|()| list.shuffled(random)) {
        let solution = other.plan(true).solve().ok();
        assert_eq!(solution.is_some(), first.is_some(), "{list:?}");
        let Some((one, first)) = solution.as_ref().zip(first.as_ref()) else { continue };
        if one.is_optimal() && first.is_optimal() {
            assert!(agree(one.cost(), first.cost()), "{one:?} {first:?} {list:?}");
        }
    }
    first
}

#[test]
fn the_order_of_the_rows_does_not_change_a_proven_cost() {
    each_seed(1000, &["proven", "unproven"], |random| {
        let solution = check_shuffled(&tiny(random), random);
        if solution.is_some_and(|solution| solution.is_optimal()) { "proven" } else { "unproven" }
    });
}

/// Too large for the dynamic program: orders of one or two lots, which are due faster than they can be made.
fn overloaded(random: &mut Rng, has_releases: bool) -> OrderList {
    let (count, step) = (random.usize(6..10), if random.u8(..4) == 0 { DAY / 3 } else { DAY });
    let rows = (0..40).map(|at| {
        let due = step * random.u32(1..=8 * DAY / step);
        let earliest = if has_releases { due.saturating_sub(3 * DAY) } else { 0 };
        let product = if at < count { at } else { random.usize(..count) };
        row(product, 6 * random.u32(1..=2), (has_releases || at % 8 > 0).then_some(due), earliest)
    });
    let (rows, products) = (rows.collect(), vec![(1, 40); count]);
    OrderList { rows, products, colours: 1, ..OrderList::default() }
}

#[test]
fn a_late_month_of_equal_lots_is_proven_in_any_order_of_its_rows() {
    each_seed(40, &["late"], |random| {
        let list = overloaded(random, false);
        let (solution, plan) = (check_shuffled(&list, random).unwrap(), list.plan(true));
        let sequence = solution.sequence();
        assert!(plan.verify(&sequence, &solution.prices().unwrap()).unwrap().is_optimal);
        check_least_late(&list, &sequence)
    });
}

#[test]
fn a_late_month_with_earliest_dates_is_least_late_in_any_order_of_its_rows() {
    each_seed(40, &["proven"], |random| {
        let list = overloaded(random, true);
        let solution = check_shuffled(&list, random).unwrap();
        check_least_late(&list, &solution.sequence());
        if solution.is_optimal() { "proven" } else { "unproven" }
    });
}

/// Against making the most urgent released unit in every slot.
fn check_least_late(list: &OrderList, sequence: &[u32]) -> &'static str {
    let mut rows = list.rows.clone();
    rows.sort_by_key(|row| (row.due.unwrap_or(u32::MAX), row.earliest, row.quantity));
    let (mut now, mut by_urgency) = (0, Vec::new());
    while let Some(soonest) = rows.iter().map(|row| row.earliest).min() {
        now = now.max(soonest);
        let row = rows.iter_mut().find(|row| row.earliest <= now).unwrap();
        by_urgency.push(row.product as u32);
        (row.quantity, now) = (row.quantity - 1, now + list.products[0].1);
        rows.retain(|row| row.quantity > 0);
    }
    let lateness = list.lateness(sequence).unwrap();
    assert_eq!(Some(&lateness), list.lateness(&by_urgency).as_ref(), "{list:?}");
    if is_on_time(&lateness) { "on time" } else { "late" }
}

/// About 4,000 units in runs of up to 8, with orders cut from a sequence that keeps them.
fn paint_month(random: &mut Rng) -> OrderList {
    let (colours, changeover_minutes) = (random.usize(3..7), random.u32(1..4));
    let products = vec![(1, 2); 2 * colours];
    let (mut rows, mut now) = (Vec::new(), 0);
    while now < 7 * DAY {
        // Two colours take turns for a while, and a tenth of the time is spare.
        let (first, turns) = (random.usize(..products.len()), random.u32(4..16));
        now += 2 * turns * (16 + changeover_minutes) * 11 / 10;
        let due = Some(now.next_multiple_of(DAY / 4));
        rows.extend([first, (first + 1) % products.len()].map(|at| row(at, 8 * turns, due, 0)));
    }
    let longest_run = Some(8);
    OrderList { rows, products, colours, changeover_minutes, longest_run, ..OrderList::default() }
}

#[test]
fn a_month_in_short_runs_with_changeover_times_is_on_time() {
    each_seed(6, &["on time"], |random| {
        let list = paint_month(random);
        let mut plan = list.plan(false);
        plan.set_effort(0.001).unwrap();
        assert!(is_on_time(&list.lateness(&plan.solve().unwrap().sequence()).unwrap()));
        "on time"
    });
}

#[test]
fn what_is_found_on_time_with_lateness_allowed_is_found_without() {
    each_seed(60, &["on time", "late"], |random| {
        let mut list = overloaded(random, false);
        list.products.iter_mut().for_each(|product| product.1 = random.u32(15..35));
        (list.colours, list.changeover_minutes) = (3, random.u32(..20));
        list.longest_run = Some(random.usize(2..5));
        let [strict, lenient] = [false, true].map(|may_be_late| {
            let mut plan = list.plan(may_be_late);
            plan.set_effort(0.001).unwrap();
            plan.solve().is_ok_and(|one| is_on_time(&list.lateness(&one.sequence()).unwrap()))
        });
        assert!(strict || !lenient, "{list:?}");
        if strict { "on time" } else { "late" }
    });
}
