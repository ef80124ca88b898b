//! The exact methods, against every sequence, against each other and against their certificates.

use crate::reference::{Case, Shape, close, long_tail};
use fastrand::Rng;
use prv::{Error, Goal, Method, Objective, Plan};

const GOALS: [Goal; 3] = [Goal::Sum, Goal::Max, Goal::MaxThenSum];

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

/// Checks both exact methods under every goal, and says whether the case is feasible.
fn matches_brute_force(mut case: Case) -> bool {
    let scores = case.feasible_scores();
    let least_max = least(scores.iter().map(|score| score.1));
    for goal in GOALS {
        case.goal = goal;
        for method in [Method::Auto, Method::DynamicProgram] {
            let mut plan = case.plan();
            plan.set_method(method);
            let solution = match plan.solve() {
                Err(Error::Infeasible(_)) if scores.is_empty() => continue,
                other => other.unwrap_or_else(|error| panic!("{error}: {case:?}")),
            };
            let sequence = solution.sequence();
            let (sum, max) = case.score(&sequence);
            assert!(solution.is_optimal() && case.keeps_rules(&sequence), "{method:?} {case:?}");
            assert!(close(solution.cost(), case.cost(&sequence)), "{method:?} {case:?}");
            let sum_where = |allowed: f64| {
                least(scores.iter().filter(|score| score.1 <= allowed).map(|score| score.0))
            };
            let is_best = match goal {
                Goal::Sum => close(sum, sum_where(f64::INFINITY)),
                Goal::Max => close(max, least_max),
                // Maxima that differ only by rounding are tied.
                Goal::MaxThenSum => {
                    close(max, least_max) && close(sum, sum_where(least_max * (1.0 + 1e-12)))
                }
            };
            assert!(is_best, "{method:?} gave {sequence:?}: {case:?}");
        }
    }
    !scores.is_empty()
}

#[test]
fn tiny_plans_match_brute_force() {
    for seed in 0..500 {
        assert!(matches_brute_force(Case::tiny(&mut Rng::with_seed(seed))));
    }
}

/// Whole weights often give equal maxima, such as 3 × 1/9 and 1 × 3/9, that round differently.
#[test]
fn maxima_that_differ_only_by_rounding_are_tied() {
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::tiny(random);
        for shape in &mut case.shapes {
            *shape = Shape::Power(random.u8(1..8).into(), random.u8(1..8).into(), 1.0);
        }
        assert!(matches_brute_force(case));
    }
}

#[test]
fn tiny_plans_with_rules_match_brute_force_feasible_or_not() {
    let feasible = (0..1500).filter(|&seed| {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::tiny(random);
        let guide = case.shuffled(random);
        case.add_random_rules(random, &guide);
        matches_brute_force(case)
    });
    let feasible = feasible.count();
    assert!(feasible > 500 && 1500 - feasible > 100, "{feasible}: both outcomes should be common");
}

/// A level sequence, stirred a little, for rules to follow.
fn guide(case: &Case, random: &mut Rng) -> Vec<u32> {
    let mut plan = Plan::new(&case.demands).unwrap();
    plan.set_method(Method::IdealSlot);
    let mut sequence = plan.solve().unwrap().sequence();
    sequence.chunks_mut(random.usize(1..8)).for_each(|stretch| random.shuffle(stretch));
    sequence
}

#[test]
fn plans_large_enough_for_guessed_prices_match_the_dynamic_program() {
    let mut feasible = 0;
    for seed in 0..240 {
        let random = &mut Rng::with_seed(seed);
        let rare = random.u32(1..4);
        let demands = [random.u32(30..60), random.u32(8..25), random.u32(..6), rare, rare, 1];
        let mut case = Case::with_random_penalties(random, &demands);
        case.goal = GOALS[random.usize(..5).saturating_sub(2)];
        if random.bool() {
            let guide = guide(&case, random);
            case.add_random_rules(random, &guide);
        }
        let mut plan = case.plan();
        let Ok(found) = plan.solve() else { continue };
        plan.set_method(Method::DynamicProgram);
        let expected = plan.solve().unwrap().sequence();
        let (ours, theirs) = (case.score(&found.sequence()), case.score(&expected));
        assert!(case.keeps_rules(&found.sequence()), "{case:?}");
        assert!(case.goal == Goal::Max || close(ours.0, theirs.0), "{ours:?} {theirs:?} {case:?}");
        assert!(case.goal == Goal::Sum || close(ours.1, theirs.1), "{ours:?} {theirs:?} {case:?}");
        feasible += 1;
    }
    assert!(feasible > 150, "only {feasible} were feasible");
}

fn assert_certified(plan: &Plan, what: &dyn std::fmt::Debug) {
    let solution = plan.solve().unwrap_or_else(|error| panic!("{error}: {what:?}"));
    let verdict = plan.verify(&solution.sequence(), &solution.prices().unwrap()).unwrap();
    assert!(verdict.is_optimal, "{verdict:?} for a cost of {}: {what:?}", solution.cost());
}

#[test]
fn plans_of_hundreds_of_units_carry_a_certificate() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let factor = random.u32(1..3);
        let demands: Vec<u32> =
            long_tail(random.u32(2..60), random.u32(..200)).iter().map(|d| d * factor).collect();
        let mut case = Case::with_random_penalties(random, &demands);
        if random.bool() {
            let guide = guide(&case, random);
            case.add_random_rules(random, &guide);
        }
        let plan = case.plan();
        if !matches!(plan.solve(), Err(Error::Infeasible(_))) {
            assert_certified(&plan, &case);
        }
    }
}

#[test]
fn awkward_mixes_carry_a_certificate() {
    let mixes = [
        vec![1; 700],
        [vec![12; 99], vec![13]].concat(),
        [vec![9001], vec![3; 30]].concat(),
        long_tail(300, 3000),
    ];
    for (index, demands) in mixes.iter().enumerate() {
        let weightings: [fn(usize) -> f64; 4] = [
            |_| 1.0,
            |at| (at % 3) as f64,
            |at| 1.0 + at as f64 / 100.0,
            |at| 10_f64.powi(at as i32 % 10 - 4),
        ];
        for (weighting, weigh) in weightings.into_iter().enumerate() {
            for objective in [Objective::SumSquared, Objective::SumAbsolute] {
                let mut plan = Plan::new(demands).unwrap();
                plan.set_objective(
                    objective,
                    Some(&(0..demands.len()).map(weigh).collect::<Vec<_>>()),
                )
                .unwrap();
                assert_certified(&plan, &(index, weighting, objective));
            }
        }
    }
}

#[test]
fn a_late_delivery_of_a_frequent_product_is_levelled_exactly() {
    let demands: Vec<u32> = (1..60).map(|rank| 5 + 900 / rank).collect();
    let mut plan = Plan::new(&demands).unwrap();
    plan.set_window(1, 1500, None).unwrap();
    assert_certified(&plan, &"late delivery");
}

#[test]
fn extreme_exponents_and_weights_match_the_dynamic_program() {
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::squares(&[
            random.u32(30..70),
            random.u32(5..30),
            random.u32(1..9),
            random.u32(1..4),
        ]);
        let (orders, highest) = ([0, 12, 80][random.usize(..3)], random.usize(1..=6));
        for shape in &mut case.shapes {
            let [ahead, behind] = [(); 2].map(|()| 10_f64.powi(random.i32(-orders..=orders)));
            *shape = Shape::Power(
                ahead,
                behind,
                [2.0, 1.0, 9.5, 60.0, 250.0, 500.0][random.usize(..highest)],
            );
        }
        if random.u8(..3) == 0 {
            let guide = guide(&case, random);
            case.add_random_rules(random, &guide);
        }
        let mut plan = case.plan();
        let found = plan.solve().map(|solution| solution.cost());
        plan.set_method(Method::DynamicProgram);
        match (found, plan.solve().map(|solution| solution.cost())) {
            (Ok(ours), Ok(theirs)) => {
                assert!((ours / theirs - 1.0).abs() < 1e-10, "{ours:e} {theirs:e} {case:?}")
            }
            (Err(Error::Overflow(_)), Ok(theirs)) => assert!(theirs > 1e280, "{case:?}"),
            (ours, theirs) => {
                assert!(ours.is_err() && theirs.is_err(), "{ours:?} {theirs:?} {case:?}")
            }
        }
    }
}

#[test]
fn a_huge_weight_that_need_not_be_paid_does_not_blur_the_small_ones() {
    let mut case = Case::squares(&[37, 23, 11, 5, 2]);
    case.shapes =
        [1e-3, 2e-3, 3e-3, 5e-3, 7e-3].map(|weight| Shape::Power(weight, weight, 2.0)).to_vec();
    case.shapes[1] = Shape::Power(1e15, 1e-3, 2.0);
    case.shapes[2] = Shape::Power(1e-3, 1e15, 1.0);
    let mut plan = case.plan();
    let cost = plan.solve().unwrap().cost();
    assert_certified(&plan, &case);
    plan.set_method(Method::DynamicProgram);
    assert!(close(cost, plan.solve().unwrap().cost()) && cost < 10.0, "{cost}");
}

#[test]
fn the_limits_can_be_reached() {
    let plan = Plan::new(&vec![100; prv::MAX_PRODUCTS]).unwrap();
    let solution = plan.solve().unwrap();
    assert_eq!((plan.slot_count(), solution.repeats()), (prv::MAX_SLOTS, 100));
    // Any order of n single units leaves k(n − k)/n after slot k.
    let n = prv::MAX_PRODUCTS as f64;
    assert!(close(solution.cost(), 100.0 * (n * n - 1.0) / 6.0));
    assert!(matches!(Plan::new(&[prv::MAX_SLOTS as u32, 1]), Err(Error::TooLarge(_))));
    assert!(matches!(Plan::new(&vec![0; prv::MAX_PRODUCTS + 1]), Err(Error::TooLarge(_))));
}

#[test]
fn no_demand_at_all_gives_an_empty_sequence() {
    for goal in GOALS {
        let solution = Case { goal, ..Case::squares(&[0, 0]) }.plan().solve().unwrap();
        assert_eq!(
            (solution.sequence(), solution.cost(), solution.is_optimal()),
            (vec![], 0.0, true)
        );
    }
}
