//! The ways through the solver that a caller cannot choose between.

use super::{Approach, Assignment, Lanes, Portable, with_lanes};
use crate::control::Watch;
use crate::problem::Problem;
use crate::{Control, Method, Penalty, Plan};

/// A feasible plan with a long tail, alike products, and sometimes rules.
fn random_plan(seed: u64) -> Plan {
    let mut random = fastrand::Rng::with_seed(seed);
    let demands: Vec<u32> =
        (1..random.u32(3..70)).map(|rank| 1 + random.u32(..240) / rank / rank).collect();
    let mut plan = Plan::new(&demands).unwrap();
    let exponent = [2.0, 2.0, 1.0, 1.5][random.usize(..4)];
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

fn solve<L: Lanes>(plan: &Plan, approach: Approach) -> Assignment {
    let problem = Problem::new(plan, 1, crate::book::CopyRanges::NONE).unwrap();
    with_lanes::<L>(&problem, approach, None, &mut Watch::new(Control::default())).unwrap()
}

const APPROACHES: [Approach; 3] = [
    Approach { guess_prices: true, budget: |_, _| f64::INFINITY },
    Approach { guess_prices: false, budget: |_, _| f64::INFINITY },
    // Too little for any exact pass, so that the auction runs.
    Approach { guess_prices: true, budget: |_, _| 50.0 },
];

#[test]
fn every_approach_gives_a_certified_optimum() {
    for seed in 0..150 {
        let plan = random_plan(seed);
        for (index, approach) in APPROACHES.into_iter().enumerate() {
            let found = solve::<Portable>(&plan, approach);
            let verdict = plan.verify(&found.sequence, &found.prices).unwrap();
            assert!(verdict.is_optimal, "seed {seed}, approach {index}: {verdict:?}");
        }
    }
}

#[test]
fn a_long_tail_is_solved_through_its_miniature() {
    let demands: Vec<u32> = (1..150).map(|rank| 1 + 12_000 / (rank * rank)).collect();
    let mut plan = Plan::new(&demands).unwrap();
    for (product, weight) in (0..demands.len()).zip([1.0, 3.0, 2.0, 7.0].into_iter().cycle()) {
        plan.set_penalty(product, Penalty::power(weight, 2.0, 2.0).unwrap()).unwrap();
    }
    assert!(
        super::miniature::of(&Problem::new(&plan, 1, crate::book::CopyRanges::NONE).unwrap())
            .unwrap()
            .is_some()
    );
    let found = solve::<Portable>(&plan, APPROACHES[0]);
    assert!(plan.verify(&found.sequence, &found.prices).unwrap().is_optimal);
}

#[test]
fn the_plan_of_the_allocation_test_has_a_miniature() {
    let demands: Vec<u32> = include!("../../../../tests/long_tail.in");
    let plan = Plan::new(&demands).unwrap();
    assert!(
        super::miniature::of(&Problem::new(&plan, 1, crate::book::CopyRanges::NONE).unwrap())
            .unwrap()
            .is_some()
    );
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[test]
#[ignore = "needs a processor with AVX; scripts/test runs it"]
fn vector_instructions_change_no_bit_of_the_result() {
    use super::lanes::avx;
    assert!(avx::is_available(), "this test needs a processor with AVX");
    for seed in 200..260 {
        let (plan, approach) = (random_plan(seed), APPROACHES[seed as usize % 3]);
        assert_eq!(
            solve::<avx::Avx>(&plan, approach),
            solve::<Portable>(&plan, approach),
            "seed {seed}"
        );
    }
}
