//! Plans, their solvers and their tables.

use crate::ration::{Shortage, rationed};
use prv::ffi::*;
use std::ptr::{null, null_mut};

const DEMANDS: [i32; 14] = [40, 21, 9, 7, 3, 1, 1, 1, 1, 1, 1, 1, 1, 2];
const SLOTS: i32 = 90;

/// Lets `call` make 0, 1, 2... allocations until it gives `expected`. It writes to its argument.
#[track_caller]
fn survives<T: Copy + Default + PartialEq>(expected: i32, call: impl Fn(*mut T) -> i32) -> Vec<T> {
    let mut output = vec![T::default(); (SLOTS * SLOTS) as usize];
    for allowed in 0.. {
        let (status, _) = rationed(allowed, Shortage::Lasting, || call(output.as_mut_ptr()));
        if status != PRV_OUT_OF_MEMORY {
            assert!(
                status == expected && allowed > 0,
                "status {status} after {allowed} allocations"
            );
            break;
        }
        assert!(
            output.iter().all(|&item| item == T::default()),
            "written after {allowed} allocations"
        );
    }
    output
}

#[test]
fn every_allocation_may_fail() {
    let (count, demands) = (DEMANDS.len() as i32, DEMANDS.as_ptr());
    unsafe {
        for objective in [PRV_SUM_SQUARED, PRV_SUM_ABSOLUTE, PRV_MAX_ABSOLUTE] {
            survives(PRV_OK, |out| {
                prv_solve(count, demands, null(), objective, out, SLOTS, null_mut())
            });
        }
        let plan = survives(PRV_OK, |out| prv_plan_new(count, demands, out))[0];
        let set = |call: &dyn Fn() -> i32| survives(PRV_OK, |_: *mut i32| call());
        set(&|| prv_plan_set_name(plan, 0, c"Saloon".as_ptr()));
        set(&|| {
            prv_plan_set_penalty_curve(
                plan,
                1,
                3,
                [-1.0, 0.0, 1.0].as_ptr(),
                [2.0, 0.0, 1.0].as_ptr(),
            )
        });
        set(&|| prv_plan_fix_slot(plan, 30, 2));
        set(&|| prv_plan_freeze(plan, [0, 1, 0].as_ptr(), 3));
        assert_eq!(prv_plan_set_penalty(plan, 13, 0.0, 0.0, 1.0), PRV_OK);
        assert_eq!(prv_plan_set_deviation_limit(plan, 3, 1.0), PRV_OK);

        let solve = |out| prv_plan_solve(plan, out, SLOTS, null_mut());
        for method in
            [PRV_METHOD_GREEDY, PRV_METHOD_NEAREST_POINT, PRV_METHOD_IDEAL_SLOT, PRV_METHOD_AUTO]
        {
            assert_eq!(prv_plan_set_method(plan, method), PRV_OK);
            survives(PRV_OK, solve);
        }
        let (sequence, mut prices) = (survives(PRV_OK, solve), [0.0; SLOTS as usize]);
        let sequence = sequence.as_ptr();
        assert_eq!(prv_plan_get_prices(plan, prices.as_mut_ptr(), SLOTS), PRV_OK);
        assert_eq!(
            survives(PRV_OK, |out| prv_plan_verify(
                plan,
                sequence,
                prices.as_ptr(),
                SLOTS,
                null_mut(),
                out
            ))[0],
            1
        );
        survives(PRV_OK, |out| prv_plan_score(plan, sequence, SLOTS, out, null_mut()));
        survives(PRV_OK, |out| {
            prv_plan_get_deviations(plan, sequence, SLOTS, PRV_ALL_PRODUCTS, out, SLOTS)
        });
        survives(PRV_OK, |out| prv_plan_get_quantities(plan, sequence, SLOTS, out, SLOTS));
        survives(PRV_OK, |out| prv_plan_get_tables(plan, null_mut(), null_mut(), out, SLOTS));
        survives(PRV_OK, |out| {
            prv_slot_times(SLOTS, null(), 1.0, 1.0, 1, &5.0, &6.0, out, null_mut())
        });

        let usage = DEMANDS.map(|demand| [f64::from(demand % 2), f64::from(demand % 3)]);
        set(&|| prv_plan_set_parts(plan, 2, usage.as_ptr().cast(), null()));
        assert_eq!(prv_plan_set_parts_effort(plan, 0.001), PRV_OK);
        survives(PRV_OK, solve);
        assert_eq!(prv_plan_clear_parts(plan), PRV_OK);

        assert_eq!(prv_plan_set_goal(plan, PRV_GOAL_MAX_THEN_SUM), PRV_OK);
        survives(PRV_OK, solve);
        assert_eq!(prv_plan_set_window(plan, 0, 10, 40), PRV_OK);
        survives(PRV_INFEASIBLE, solve);
        assert_eq!(prv_plan_free(plan), PRV_OK);
    }
}

#[test]
fn every_table_may_run_out_of_memory() {
    let (mut plan, mut sequence) = (0, [0; SLOTS as usize]);
    let set = |call: &dyn Fn() -> i32| survives(PRV_OK, |_: *mut i32| call());
    let make = |call: &dyn Fn(*mut i32) -> i32| {
        let table = survives(PRV_OK, call)[0];
        let (mut texts, mut kinds, mut numbers) = ([0; 1000], [0; 100], [0.0; 100]);
        let (statuses, _) = rationed(0, Shortage::Lasting, || unsafe {
            [
                prv_table_get_size(table, null_mut(), null_mut(), null_mut()),
                prv_table_get_texts(table, texts.as_mut_ptr(), 1000),
                prv_table_get_rows(table, 0, 1, kinds.as_mut_ptr(), numbers.as_mut_ptr(), 100),
                prv_table_free(table),
            ]
        });
        assert_eq!(statuses, [PRV_OK; 4]);
    };
    unsafe {
        assert_eq!(prv_plan_new(DEMANDS.len() as i32, DEMANDS.as_ptr(), &mut plan), PRV_OK);
        assert_eq!(prv_plan_fix_slot(plan, 0, 2), PRV_OK);
        assert_eq!(prv_plan_solve(plan, sequence.as_mut_ptr(), SLOTS, null_mut()), PRV_OK);
        assert_eq!(prv_plan_set_parts(plan, 2, [1.0; 28].as_ptr(), null()), PRV_OK);
        set(&|| prv_plan_set_part_name(plan, 1, c"Seat".as_ptr()));
        set(&|| prv_plan_set_clock(plan, 1200.0, 0.0, 1, &3600.0, &7200.0));

        let (sequence, codes) = (sequence.as_ptr(), Vec::from_iter(0..=PRV_COLUMN_KEY));
        let count = codes.len() as i32;
        make(&|out| prv_plan_tabulate_sequence(plan, sequence, SLOTS, codes.as_ptr(), count, out));
        for (pitch, unit, band) in [(4.0, PRV_PITCH_SLOTS, 0), (3600.0, PRV_PITCH_SECONDS, 8)] {
            make(&|out| prv_plan_tabulate_box(plan, sequence, SLOTS, pitch, unit, band, out));
            make(&|out| prv_plan_tabulate_box_pages(plan, sequence, SLOTS, pitch, unit, 3, 5, out));
            make(&|out| prv_plan_tabulate_pick_list(plan, sequence, SLOTS, pitch, unit, out));
        }
        for section in PRV_REPORT_SCORES..=PRV_REPORT_CHART {
            for own in [0, SLOTS] {
                make(&|out| {
                    prv_plan_tabulate_report(plan, sequence, SLOTS, sequence, own, section, out)
                });
            }
        }
    }
    assert_eq!(prv_plan_free(plan), PRV_OK);
}

/// Solves a plan that `describe` has set up, with every allocation failing in turn.
#[track_caller]
fn solve_survives(demands: &[i32], expected: i32, describe: impl Fn(i32) -> Vec<i32>) {
    let (mut plan, slots) = (0, demands.iter().sum());
    assert!(slots <= SLOTS * SLOTS);
    assert_eq!(unsafe { prv_plan_new(demands.len() as i32, demands.as_ptr(), &mut plan) }, PRV_OK);
    assert!(describe(plan).iter().all(|&status| status == PRV_OK));
    survives(expected, |out| unsafe { prv_plan_solve(plan, out, slots, null_mut()) });
    assert_eq!(prv_plan_free(plan), PRV_OK);
}

#[test]
fn the_miniature_may_run_out_of_memory() {
    // A unit test of the assignment checks that this plan has a miniature.
    let demands: Vec<i32> = include!("../long_tail.in");
    solve_survives(&demands, PRV_OK, |_| Vec::new());
}

#[test]
fn the_dynamic_program_may_run_out_of_memory() {
    for goal in [PRV_GOAL_SUM, PRV_GOAL_MAX, PRV_GOAL_MAX_THEN_SUM] {
        solve_survives(&[5, 3, 2], PRV_OK, |plan| {
            vec![
                prv_plan_set_goal(plan, goal),
                prv_plan_set_method(plan, PRV_METHOD_DYNAMIC_PROGRAM),
            ]
        });
    }
}

#[test]
fn a_repeated_cycle_may_run_out_of_memory() {
    solve_survives(&[40, 24, 8], PRV_OK, |_| Vec::new());
    solve_survives(&[4, 4], PRV_INFEASIBLE, |plan| {
        vec![prv_plan_set_deviation_limit(plan, 0, 0.1)]
    });
    // No bound proves this plan at once, so the default method tries its cycle too.
    let usage = [2.0, 2.0, 6.0, 2.0, 3.0, 5.0, 2.0, 5.0, 3.0];
    for method in [
        PRV_METHOD_REPEATED_CYCLE,
        PRV_METHOD_AUTO,
        PRV_METHOD_DYNAMIC_PROGRAM,
        PRV_METHOD_GOAL_CHASING,
    ] {
        for blend in [0.0, 0.5] {
            solve_survives(&[2, 2, 2], PRV_OK, |plan| {
                let parts = unsafe { prv_plan_set_parts(plan, 3, usage.as_ptr(), null()) };
                vec![
                    parts,
                    prv_plan_set_parts_blend(plan, blend),
                    prv_plan_set_method(plan, method),
                ]
            });
        }
    }
}

#[test]
fn dead_bands_a_warning_and_an_overflow_may_run_out_of_memory() {
    let (deviations, costs) = ([-2.0, -1.0, 1.0, 2.0], [1.0, 0.0, 0.0, 1.0]);
    solve_survives(&[5, 3], PRV_OK, |plan| {
        let set = |product| unsafe {
            prv_plan_set_penalty_curve(plan, product, 4, deviations.as_ptr(), costs.as_ptr())
        };
        vec![set(0), set(1)]
    });
    for (weight, expected) in [(1e15, PRV_OK), (1e300, PRV_OVERFLOW)] {
        solve_survives(&[5, 3], expected, |plan| {
            vec![prv_plan_set_penalty(plan, 0, weight, weight, 2.0)]
        });
    }
}

#[test]
fn the_ladder_may_run_out_of_memory() {
    // A late window leaves the guessed prices too far out to use.
    solve_survives(&[613, 360, 240], PRV_OK, |plan| {
        vec![prv_plan_set_window(plan, 1, 606, PRV_LAST_SLOT)]
    });
}
