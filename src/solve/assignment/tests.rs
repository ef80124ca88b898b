//! The ways through the solver that a caller cannot choose between.

use super::guess::miniature;
use super::{Approach, Assignment, Classes, Lanes, Parabola, Portable, Solver, with_lanes};
use crate::base::{Control, Watch};
use crate::orders::CopyRanges;
use crate::penalty::Penalty;
use crate::plan::{Method, Plan};
use crate::problem::Problem;

/// A feasible plan with a long tail, alike products, and sometimes rules.
fn random_plan(seed: u64) -> Plan {
    let mut random = fastrand::Rng::with_seed(seed);
    let demands: Vec<u32> =
        (1..random.u32(3..70)).map(|rank| 1 + random.u32(..240) / rank / rank).collect();
    let mut plan = Plan::new(&demands).unwrap();
    let exponent = [2.0, 2.0, 1.0, 1.0, 1.5, 2.7, 5.0][random.usize(..7)];
    let (weights, lopsided) = (random.u8(1..5), random.bool());
    for product in 0..demands.len() {
        let ahead = f64::from((1 + random.u8(..weights)) % 4);
        let behind = if lopsided { f64::from(random.u8(..3)) } else { ahead };
        plan.set_penalty(product, Penalty::power(ahead, behind, exponent).unwrap()).unwrap();
    }
    if random.bool() {
        plan.set_method(Method::IdealSlot);
        let mut sequence = plan.solve().unwrap().sequence();
        sequence.chunks_mut(30).for_each(|stretch| random.shuffle(stretch));
        plan.freeze(&sequence[..random.usize(..sequence.len() / 2)]).unwrap();
        for slot in (0..sequence.len()).step_by(random.usize(2..40)) {
            plan.fix_slot(slot, sequence[slot] as usize).unwrap();
        }
        let first = sequence.iter().position(|&product| product == 1).unwrap();
        plan.set_window(1, first, sequence.iter().rposition(|&product| product == 1)).unwrap();
    }
    plan
}

/// Orders that the products in `sequence` meet, each due at the end of its day or up to `slack` days
/// later. Some have a release too, a slot into its day, as when a slot spans two days.
fn add_orders(plan: &mut Plan, sequence: &[u32], day: usize, slack: usize, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut first = 0;
    for order in sequence.chunk_by(|a, b| a == b) {
        let (product, units) = (order[0] as usize, order.len() as u32);
        let days = (first + order.len()).div_ceil(day) + random.usize(..=slack);
        plan.add_due(product, units, (days * day).min(sequence.len()) - 1).unwrap();
        if random.u8(..4) == 0 {
            plan.add_release(product, units, (first / day * day + 1).min(first)).unwrap();
        }
        first += order.len();
    }
}

/// A plan as above, with dates that a lumpy sequence keeps. Some leave no slot to spare.
fn dated_plan(seed: u64) -> Plan {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut plan = random_plan(seed);
    plan.set_method(Method::IdealSlot);
    let level = plan.solve().unwrap().sequence();
    let mut lumpy = level.clone();
    lumpy.chunks_mut(random.usize(10..120)).for_each(<[u32]>::sort_unstable);
    let sequence = if plan.check_rules(&lumpy).is_ok() { lumpy } else { level };
    add_orders(&mut plan, &sequence, random.usize(1..60), random.usize(..3), seed);
    plan
}

/// Two large products and many `rare` ones of few kinds, each with a window or a date of its own that
/// a lumpy sequence keeps.
fn plan_with_cost_groups(seed: u64, rare: usize, penalty: fn(f64) -> Penalty) -> Plan {
    let mut random = fastrand::Rng::with_seed(seed);
    let (most, weights) = (random.u32(1..4), random.u8(1..3));
    let mut demands = vec![7 * rare as u32 + 1, 3 * rare as u32];
    demands.extend((0..rare).map(|_| random.u32(1..=most)));
    let mut plan = Plan::new(&demands).unwrap();
    plan.set_method(Method::IdealSlot);
    let mut sequence = plan.solve().unwrap().sequence();
    sequence.chunks_mut(rare * random.usize(1..20)).for_each(|stretch| random.shuffle(stretch));
    let (slots, slack) = (sequence.len(), sequence.len() / random.usize(1..30));
    for product in 0..demands.len() {
        plan.set_penalty(product, penalty(random.u8(1..=weights).into())).unwrap();
        let is_it = |&made: &u32| made as usize == product;
        let first = sequence.iter().position(is_it).unwrap();
        let last = sequence.iter().rposition(is_it).unwrap();
        let [sooner, later] = [0; 2].map(|_| random.usize(..slack));
        match random.u8(..3) {
            0 => plan.add_due(product, 1, (first + later).min(slots - 1)),
            _ => plan.set_window(
                product,
                first.saturating_sub(sooner),
                Some((last + later).min(slots - 1)),
            ),
        }
        .unwrap();
    }
    plan
}

fn solve<L: Lanes>(plan: &Plan, approach: Approach) -> Assignment {
    let ranges = plan.slot_quantity_ranges().unwrap();
    let problem = Problem::new(plan, 1, &ranges).unwrap();
    with_lanes::<L>(&problem, approach, None, &mut Watch::new(Control::default())).unwrap()
}

const APPROACHES: [Approach; 3] = [Approach::Guess, Approach::Multilevel, Approach::Flat];

fn certify_every_approach(plan: &Plan, seed: u64) {
    for (index, approach) in APPROACHES.into_iter().enumerate() {
        let found = solve::<Portable>(plan, approach);
        let verdict = plan.verify(&found.sequence, &found.prices).unwrap();
        assert!(verdict.is_optimal, "seed {seed}, approach {index}: {verdict:?}");
    }
}

#[test]
fn every_approach_gives_a_certified_optimum() {
    for seed in 0..150 {
        let plan = random_plan(seed);
        certify_every_approach(&plan, seed);
    }
}

#[test]
fn every_approach_gives_a_certified_optimum_with_dates() {
    for seed in 0..150 {
        let plan = dated_plan(seed);
        certify_every_approach(&plan, seed);
    }
}

#[test]
fn every_approach_gives_a_certified_optimum_with_cost_groups() {
    let penalties: [fn(f64) -> Penalty; 3] = [
        |weight| Penalty::absolute(weight).unwrap(),
        |weight| Penalty::squared(weight).unwrap(),
        |weight| Penalty::power(0.0, weight, 1.5).unwrap(),
    ];
    for seed in 0..60 {
        let plan = plan_with_cost_groups(seed, 5 + seed as usize, penalties[seed as usize % 3]);
        certify_every_approach(&plan, seed);
    }
}

#[test]
fn the_guess_for_a_month_leaves_little_to_search() {
    for (seed, slack) in [(0, 0), (1, 1), (2, 2)] {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut demands, mut sequence) = ([0; 50], Vec::new());
        for order in 0..600 {
            let product = if order < 50 { order } else { random.usize(..50) };
            let units = 1 + random.u32(..5) * random.u32(..7);
            demands[product] += units;
            sequence.extend((0..units).map(|_| product as u32));
        }
        let mut plan = Plan::new(&demands).unwrap();
        add_orders(&mut plan, &sequence, 400, slack, seed);
        let ranges = plan.slot_quantity_ranges().unwrap();
        let problem = Problem::new(&plan, 1, &ranges).unwrap();
        let watch = &mut Watch::new(Control::default());
        let classes = Classes::new(&problem).unwrap();
        let shapes: Vec<_> =
            classes.list.iter().map(|class| Parabola::shape(&class.spec)).collect();
        let mut solver = Solver::<Parabola>::new(&problem, &classes, &shapes, None);
        let matching = solver.follow_guess::<Portable>(watch).unwrap().unwrap();
        assert!(matching.is_complete(), "seed {seed}");
        // From the guess for plans without dates, it takes many times this.
        assert!(matching.work < 50 * problem.slots as u64, "seed {seed}: {}", matching.work);
    }
}

/// A plan whose second product is barred from the first half, with so many units times `scale`.
fn late_delivery(demands: &[u32], scale: u32, penalty: fn() -> Penalty) -> Plan {
    let demands: Vec<u32> = demands.iter().map(|demand| demand * scale + 1).collect();
    let mut plan = Plan::new(&demands).unwrap();
    (0..demands.len()).for_each(|product| plan.set_penalty(product, penalty()).unwrap());
    plan.set_window(1, plan.slot_count() / 2, None).unwrap();
    plan
}

fn multilevel_work(plan: &Plan) -> u64 {
    let ranges = plan.slot_quantity_ranges().unwrap();
    let problem = Problem::new(plan, 1, &ranges).unwrap();
    let watch = &mut Watch::new(Control::default());
    let classes = Classes::new(&problem).unwrap();
    let shapes = super::General::shapes(&classes.list, watch).unwrap();
    let mut solver = Solver::<super::General>::new(&problem, &classes, &shapes, None);
    solver.solve_multilevel::<Portable>(None, watch).unwrap().work
}

#[test]
fn hundreds_of_rows_with_one_cost_do_not_each_scan_the_whole_day() {
    let demands = [[3001, 1200].as_slice(), &[1; 600]].concat();
    let (mut plan, mut random) = (Plan::new(&demands).unwrap(), fastrand::Rng::with_seed(0));
    let slots = plan.slot_count();
    for product in 0..demands.len() {
        plan.set_penalty(product, Penalty::absolute(1.0).unwrap()).unwrap();
        plan.add_due(product, 1, random.usize(slots / 4..slots)).unwrap();
    }
    let work = multilevel_work(&plan) / slots as u64;
    // If each did, it would take over 1,000.
    assert!(work < 800, "{work} a slot");
}

#[test]
fn the_work_on_a_late_delivery_grows_little_faster_than_the_plan() {
    let penalties: [fn() -> Penalty; 3] = [
        || Penalty::absolute(1.0).unwrap(),
        || Penalty::squared(1.0).unwrap(),
        || Penalty::power(0.0, 1.0, 2.0).unwrap(),
    ];
    for penalty in penalties {
        let [small, large] = [20, 200]
            .map(|scale| multilevel_work(&late_delivery(&[50, 30, 17, 3], scale, penalty)));
        // Searches from flat or guessed prices take a hundred times the work.
        assert!(large < 25 * small, "{small}, then {large}");
    }
}

#[test]
fn dates_under_steep_penalties_are_certified() {
    for (seed, exponent) in [(0, 8.0), (1, 40.0), (2, 200.0), (3, 500.0)] {
        let mut sequence: Vec<u32> = (0..120).map(|slot| slot / 3 % 7).collect();
        let mut plan = Plan::new(&[18, 18, 18, 18, 18, 15, 15]).unwrap();
        for product in 0..7 {
            plan.set_penalty(product, Penalty::power(1.0, 2.0, exponent).unwrap()).unwrap();
        }
        sequence.reverse();
        add_orders(&mut plan, &sequence, 10, 1, seed);
        let found = plan.solve().unwrap();
        assert!(plan.verify(&found.sequence(), &found.prices().unwrap()).unwrap().is_optimal);
    }
}

#[test]
fn a_long_tail_is_solved_through_its_miniature() {
    let demands: Vec<u32> = (1..150).map(|rank| 1 + 12_000 / (rank * rank)).collect();
    let mut plan = Plan::new(&demands).unwrap();
    for (product, weight) in (0..demands.len()).zip([1.0, 3.0, 2.0, 7.0].into_iter().cycle()) {
        plan.set_penalty(product, Penalty::power(weight, 2.0, 2.0).unwrap()).unwrap();
    }
    assert!(miniature::of(&Problem::new(&plan, 1, CopyRanges::NONE).unwrap()).unwrap().is_some());
    let found = solve::<Portable>(&plan, APPROACHES[0]);
    assert!(plan.verify(&found.sequence, &found.prices).unwrap().is_optimal);
}

#[test]
fn the_plan_of_the_allocation_test_has_a_miniature() {
    let demands: Vec<u32> = include!("../../../tests/long_tail.in");
    let plan = Plan::new(&demands).unwrap();
    assert!(miniature::of(&Problem::new(&plan, 1, CopyRanges::NONE).unwrap()).unwrap().is_some());
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[test]
#[ignore = "needs a processor with AVX2; scripts/test runs it"]
fn vector_instructions_change_no_bit_of_the_result() {
    use super::lanes::avx;
    assert!(avx::is_available(), "this test needs a processor with AVX2");
    for seed in 200..290 {
        let plan = if seed < 260 { random_plan(seed) } else { dated_plan(seed) };
        let approach = APPROACHES[seed as usize % 3];
        assert_eq!(
            solve::<avx::Avx>(&plan, approach),
            solve::<Portable>(&plan, approach),
            "seed {seed}"
        );
    }
}
