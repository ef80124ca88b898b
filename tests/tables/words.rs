//! The words that are derived from a plan.

use prv::report::{Outline, objective};
use prv::{Goal, Penalty, Plan};

#[test]
fn the_objective_follows_the_penalties_the_goal_and_the_parts() {
    let mut plan = Plan::new(&[1, 1]).unwrap();
    for (goal, weight, exponents, words) in [
        (Goal::Sum, 1.0, [2.0, 2.0], "sum of squared deviations"),
        (Goal::Sum, 1.0, [1.0, 1.0], "sum of absolute deviations"),
        (Goal::Sum, 0.0, [1.0, 1.0], "sum of weighted absolute deviations"),
        (Goal::Sum, 1.0, [1.0, 2.0], "sum of penalties"),
        (Goal::Max, 1.0, [1.0, 1.0], "largest deviation"),
        (Goal::MaxThenSum, 3.0, [1.0, 1.0], "largest weighted deviation"),
        (Goal::Max, 1.0, [2.0, 2.0], "largest penalty"),
        (Goal::Sum, 3.0, [2.0, 2.0], "sum of weighted squared deviations"),
    ] {
        plan.set_goal(goal);
        plan.set_penalty(0, Penalty::power(weight, weight, exponents[0]).unwrap()).unwrap();
        plan.set_penalty(1, Penalty::power(1.0, 1.0, exponents[1]).unwrap()).unwrap();
        assert_eq!(objective(&plan).to_string(), words);
    }
    plan.set_parts(1, &[1.0, 2.0], None).unwrap();
    assert_eq!(objective(&plan).to_string(), "sum of squared deviations of parts");
    plan.set_parts(1, &[1.0, 2.0], Some(&[2.0])).unwrap();
    plan.set_parts_blend(0.5).unwrap();
    plan.set_curve(0, &[(-1.0, 1.0), (0.0, 0.0), (1.0, 1.0)]).unwrap();
    assert_eq!(
        objective(&plan).to_string(),
        "sum of weighted squared deviations of parts, plus 0.5 times the products' sum of penalties"
    );
}

#[test]
fn any_rule_counts_even_if_it_cannot_be_broken() {
    let rules: [fn(&mut Plan) -> prv::Result<()>; 4] = [
        |plan| plan.freeze(&[0]),
        |plan| plan.fix_slot(1, 0),
        |plan| plan.set_window(0, 0, Some(1)),
        |plan| plan.set_deviation_limit(0, 99.0),
    ];
    for add in rules {
        let mut plan = Plan::new(&[2]).unwrap();
        assert!(!Outline::of(&plan).unwrap().has_rules());
        add(&mut plan).unwrap();
        assert!(Outline::of(&plan).unwrap().has_rules());
    }
}
