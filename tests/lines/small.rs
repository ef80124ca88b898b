//! Tiny days, against every sequence.

use crate::day::Day;
use crate::seeds::each_seed;
use prv::{Attempt, Control, Error, Method};

#[test]
fn any_sequence_is_scored_and_checked_as_the_definitions_say() {
    each_seed(1000, &["some allowed", "none allowed"], |random| {
        let day = Day::tiny(random);
        let plan = day.plan();
        let drawn = day.month.case.every_sequence().filter(|_| random.u8(..16) == 0);
        let sequences = Vec::from_iter(drawn);
        sequences.iter().for_each(|sequence| day.check_scores(&plan, sequence));
        let is_any_allowed = sequences.iter().any(|sequence| day.lateness(sequence).is_some());
        if is_any_allowed { "some allowed" } else { "none allowed" }
    });
}

/// Solves in each way, and says what kind of day it was.
pub fn check_against_every_sequence(day: &Day) -> &'static str {
    let judged = |sequence: Vec<u32>| Some((day.lateness(&sequence)?, day.standing(&sequence)));
    let allowed = Vec::from_iter(day.month.case.every_sequence().filter_map(judged));
    let rivals = Vec::from_iter(allowed.iter().filter(|one| one.0 == 0).map(|one| one.1));
    let least_late = allowed.iter().map(|one| one.0).min();
    let mut plan = day.plan();
    for (method, effort) in
        [(Method::Auto, 1.0), (Method::DynamicProgram, 1.0), (Method::Auto, 0.001)]
    {
        plan.set_method(method);
        // A late plan is not proven, so its search would spend the whole effort.
        plan.set_effort(if least_late > Some(0) { 0.001 } else { effort }).unwrap();
        let must_prove = effort == 1.0 && least_late <= Some(0);
        match plan.attempt(Control::default()) {
            Ok(attempt) => {
                day.check_attempt(&plan, &attempt, &rivals);
                match attempt {
                    Attempt::Kept(solution) if solution.is_optimal() => {
                        assert_eq!(day.lateness(&solution.sequence()), least_late, "{day:?}");
                    }
                    _ => assert!(!must_prove, "{method:?} is unproven: {attempt:?} {day:?}"),
                }
            }
            Err(Error::Infeasible(reason)) => assert_eq!(least_late, None, "{reason}: {day:?}"),
            Err(other) => panic!("{method:?}, {least_late:?} late: {other:?} {day:?}"),
        }
    }
    match least_late {
        None => "infeasible",
        Some(0) if day.clock.is_some() => "on the clock",
        Some(0) => "without a clock",
        Some(_) => "late",
    }
}

#[test]
fn tiny_days_are_proven_optimal_or_infeasible() {
    each_seed(1500, &["infeasible", "on the clock", "without a clock", "late"], |random| {
        check_against_every_sequence(&Day::tiny(random))
    });
}

/// A changeover can delay a slot until its release, so what holds without changeovers proves nothing.
#[test]
fn changeover_times_with_earliest_dates_agree_with_brute_force() {
    each_seed(300, &["infeasible", "on the clock", "late"], |random| {
        let has_both = |day: &Day| {
            day.clock.as_ref().is_some_and(|clock| !clock.times.is_empty())
                && day.month.orders.iter().any(|order| order.earliest > 0)
        };
        let day = std::iter::repeat_with(|| Day::tiny(random)).find(has_both).unwrap();
        check_against_every_sequence(&day)
    });
}
