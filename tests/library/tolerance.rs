//! What "proven optimal" allows for, and the warning when weights are too far apart for it.

use prv::{Goal, Method, Objective, Penalty, Plan, TOLERANCE};

fn weighted(demands: &[u32], weights: &[f64]) -> Plan {
    let mut plan = Plan::new(demands).unwrap();
    plan.set_objective(Objective::SumSquared, Some(weights)).unwrap();
    plan
}

fn warning(plan: &Plan) -> Option<String> {
    plan.solve().unwrap().warning().map(str::to_owned)
}

#[test]
fn the_tolerance_holds_however_far_apart_the_weights_are() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..150 {
        let demands: Vec<_> = (0..4).map(|_| random.u32(1..14)).collect();
        let weights: Vec<_> = (0..4).map(|_| 10_f64.powi(random.i32(-12..12))).collect();
        let mut plan = weighted(&demands, &weights);
        let cost = plan.solve().unwrap().cost();
        plan.set_method(Method::DynamicProgram);
        assert!(cost * (1.0 - TOLERANCE) <= plan.solve().unwrap().cost(), "{plan:?}");
    }
}

/// Two light products share the slots that a heavy one leaves. Unless there is a warning, they
/// must share them evenly.
#[test]
fn light_products_are_level_or_are_warned_of() {
    for power in 0..30 {
        let plan = weighted(&[301, 100, 98], &[10_f64.powi(power), 1.0, 1.0]);
        let solution = plan.solve().unwrap();
        let deviation = plan.score(&solution.sequence()).unwrap().largest_deviation;
        // The heavy one costs about a twelfth of its weight a slot.
        assert_eq!(solution.warning().is_some(), power > 10, "10^{power}");
        assert!(solution.warning().is_some() || deviation < 1.0, "10^{power}: {deviation}");
    }
}

#[test]
fn the_warning_names_the_first_and_counts_the_rest() {
    let mut plan = weighted(&[5, 0, 4, 3, 2], &[1e15, 1.0, 0.0, 1.0, 2.0]);
    plan.set_name(3, "Van").unwrap();
    // A product with no demand or no weight is not meant to be levelled.
    assert!(warning(&plan).unwrap().starts_with("product \"Van\" and 1 more may not be level"));
}

#[test]
fn only_a_proof_about_a_sum_has_the_warning() {
    let mut plan = weighted(&[5, 4, 3], &[1e15, 1.0, 1e15]);
    for (goal, method, warns) in [
        (Goal::Sum, Method::DynamicProgram, true),
        (Goal::MaxThenSum, Method::Auto, true),
        (Goal::Max, Method::Auto, false),
        (Goal::Sum, Method::Greedy, false),
    ] {
        plan.set_goal(goal);
        plan.set_method(method);
        assert_eq!(warning(&plan).is_some(), warns, "{goal:?} {method:?}");
    }
}

#[test]
fn a_light_side_a_steep_penalty_and_a_light_part_are_warned_of_too() {
    let mut lopsided = Plan::new(&[5, 4, 3]).unwrap();
    lopsided.set_penalty(2, Penalty::power(1e-15, 1.0, 2.0).unwrap()).unwrap();
    assert!(warning(&lopsided).unwrap().starts_with("product 2 may"));

    // The window holds product 0 three units behind, which costs 3⁴⁰.
    let mut steep = Plan::new(&[6, 6]).unwrap();
    steep.set_penalty(0, Penalty::power(1.0, 1.0, 40.0).unwrap()).unwrap();
    assert_eq!(warning(&steep), None);
    steep.set_window(0, 6, None).unwrap();
    assert!(warning(&steep).is_some());

    let mut parts = Plan::new(&[3, 2, 2]).unwrap();
    let usage = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
    parts.set_parts(2, &usage, Some(&[1e3, 1.0])).unwrap();
    assert_eq!(warning(&parts), None);
    parts.set_parts(2, &usage, Some(&[1e15, 1.0])).unwrap();
    assert!(warning(&parts).unwrap().starts_with("part 1 may"));
}
