//! Days too large to try in full, which are known to allow one sequence.

use crate::day::Day;
use crate::month::Month;
use crate::seeds::each_seed;
use prv::{Attempt, Control, Error, Method, Stop};
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

fn outcome(attempt: &Attempt) -> &'static str {
    match attempt {
        Attempt::Kept(solution) if solution.stopped().is_some() => "stopped",
        Attempt::Kept(solution) if solution.is_optimal() => "proven",
        Attempt::Kept(_) => "unproven",
        Attempt::Missed(_) => "missed",
    }
}

#[test]
fn a_search_reports_true_figures_and_bounds_and_repeats() {
    each_seed(120, &["proven", "unproven"], |random| {
        let slots = random.u32(40..=300);
        let (day, guide) = Day::planted(random, slots);
        let mut plan = day.plan();
        plan.set_effort(0.002).unwrap();
        day.check_scores(&plan, &guide);
        let attempt = plan.attempt(Control::default());
        let attempt = attempt.unwrap_or_else(|error| panic!("{error:?} {guide:?} {day:?}"));
        day.check_attempt(&plan, &attempt, &[day.standing(&guide)]);
        assert_eq!(plan.attempt(Control::default()).unwrap(), attempt, "{day:?}");
        outcome(&attempt)
    });
}

#[test]
fn dates_that_may_be_late_never_make_a_day_infeasible() {
    each_seed(60, &["late"], |random| {
        let mut days = std::iter::repeat_with(|| Day::planted(random, 50));
        let has_dates = |month: &Month| month.case.dues.is_empty() != month.orders.is_empty();
        // The share of built units in each order depends on the dates, so none is resumed.
        let (mut day, guide) =
            days.find(|(day, _)| has_dates(&day.month) && day.month.resume.is_none()).unwrap();
        day.may_be_late = true;
        day.month.case.dues.iter_mut().for_each(|due| due.2 /= 2);
        for order in &mut day.month.orders {
            order.due = order.due.map(|due| (due + order.earliest) / 2 + 1);
        }
        let mut plan = day.plan();
        plan.set_effort(0.002).unwrap();
        day.check_scores(&plan, &guide);
        let attempt = plan.attempt(Control::default());
        let attempt = attempt.unwrap_or_else(|error| panic!("{error:?} {guide:?} {day:?}"));
        day.check_attempt(&plan, &attempt, &[]);
        match attempt {
            Attempt::Kept(kept) if day.lateness(&kept.sequence()) > Some(0) => "late",
            other => outcome(&other),
        }
    });
}

/// A guide is seldom level, so only an optimum puts the bound on the cost to a real test.
#[test]
fn the_bounds_of_a_short_search_hold_for_the_dynamic_programs_optimum() {
    each_seed(120, &["proven", "unproven"], |random| {
        let slots = random.u32(14..=24);
        let (day, guide) = Day::planted(random, slots);
        let mut plan = day.plan();
        plan.set_effort(0.001).unwrap();
        let attempt = plan.attempt(Control::default());
        let attempt = attempt.unwrap_or_else(|error| panic!("{error:?} {guide:?} {day:?}"));
        plan.set_method(Method::DynamicProgram);
        let best = match plan.solve() {
            Err(Error::TooLarge(_)) => return "too large",
            other => other.unwrap_or_else(|error| panic!("{error:?} {guide:?} {day:?}")),
        };
        assert!(best.is_optimal(), "{day:?}");
        let mut rivals = vec![day.standing(&guide), day.standing(&best.sequence())];
        day.check_attempt(&plan, &attempt, &rivals);
        if let Attempt::Kept(found) = &attempt
            && day.lateness(&found.sequence()) == Some(0)
        {
            rivals.push(day.standing(&found.sequence()));
        }
        day.check_solution(&plan, &best, &rivals);
        outcome(&attempt)
    });
}

#[test]
fn a_stop_leaves_a_true_result_or_a_miss() {
    each_seed(80, &["stopped"], |random| {
        let (day, guide) = Day::planted(random, 150);
        let mut plan = day.plan();
        // A search that ignored the stop would not end.
        plan.set_effort(1000.0).unwrap();
        let (flag, mut reports) = (AtomicBool::new(true), 0..random.u8(..3));
        let mut progress =
            |_| reports.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()));
        let mut control = Control::default();
        match random.u8(..5) {
            0 => control.cancel = Some(&flag),
            1 | 2 => control.progress = Some(&mut progress),
            _ => control.time_limit = Some(Duration::from_millis(random.u64(..40))),
        }
        let (stop, error) = match control.time_limit {
            Some(_) => (Stop::TimeLimit, Error::TimeLimit),
            None => (Stop::Cancelled, Error::Cancelled),
        };
        let attempt = match plan.attempt(control) {
            Err(early) if early == error => return "too early for a sequence",
            other => other.unwrap_or_else(|error| panic!("{error:?} {day:?}")),
        };
        day.check_attempt(&plan, &attempt, &[day.standing(&guide)]);
        match &attempt {
            Attempt::Kept(kept) => assert!(kept.stopped().is_none_or(|why| why == stop)),
            Attempt::Missed(miss) => assert_eq!(miss.error, error, "{day:?}"),
        }
        outcome(&attempt)
    });
}
