//! What the clock and the tables refuse, and plans with nothing in them.

use crate::case::{Seen, read, text};
use prv::ffi::*;
use std::ffi::CStr;
use std::ptr::{null, null_mut};

fn plan_of(demands: &[i32]) -> i32 {
    let mut plan = 0;
    assert_eq!(unsafe { prv_plan_new(demands.len() as i32, demands.as_ptr(), &mut plan) }, PRV_OK);
    plan
}

#[track_caller]
pub fn refused(status: i32, expected: i32, words: &str) {
    let mut buffer = [0; PRV_MAX_TEXT as usize];
    let message = unsafe {
        prv_last_error(buffer.as_mut_ptr(), PRV_MAX_TEXT);
        CStr::from_ptr(buffer.as_ptr()).to_str().unwrap()
    };
    assert!(status == expected && message.contains(words), "{status}: {message}");
}

#[test]
fn clocks_that_make_no_sense() {
    let plan = plan_of(&[2]);
    for (takt, start, from, to, words) in [
        (0.0, 0.0, 0.0, 0.0, "takt"),
        (f64::NAN, 0.0, 0.0, 0.0, "takt"),
        (1.0, 86_401.0, 0.0, 0.0, "shift start"),
        (1.0, 0.0, -1.0, 0.0, "break"),
        (1.0, 0.0, 0.0, f64::NAN, "break"),
        (1.0, 0.0, 0.0, 86_400.0, "4096 days"),
        (f64::MAX, 0.0, 0.0, 0.0, "4096 days"),
    ] {
        refused(
            unsafe { prv_plan_set_clock(plan, takt, start, 1, &from, &to) },
            PRV_INVALID_ARGUMENT,
            words,
        );
    }
    let status = unsafe { prv_plan_set_clock(plan, 1.0, 0.0, PRV_MAX_BREAKS + 1, null(), null()) };
    refused(status, PRV_TOO_LARGE, "break_count");

    let mut table = 0;
    let mut timed = |slots| unsafe {
        prv_plan_tabulate_sequence(plan, [0; 9].as_ptr(), slots, &PRV_COLUMN_END, 1, &mut table)
    };
    refused(timed(2), PRV_INVALID_ARGUMENT, "no clock");
    assert_eq!(unsafe { prv_plan_set_clock(plan, 1e8, 0.0, 0, null(), null()) }, PRV_OK);
    assert_eq!(prv_plan_set_demand(plan, 0, 9), PRV_OK);
    refused(timed(9), PRV_INVALID_ARGUMENT, "4096 days");
    assert_eq!((table, prv_plan_free(plan)), (0, PRV_OK));
}

#[test]
fn tables_past_their_limits() {
    let (plan, sequence, mut table) =
        (plan_of(&[4; 100_000]), Vec::from_iter((0..400_000).map(|at| at / 4)), 0);
    let (sequence, codes) = (sequence.as_ptr(), [PRV_COLUMN_SLOT; 64]);
    unsafe {
        assert_eq!(prv_plan_set_clock(plan, 60.0, 0.0, 0, null(), null()), PRV_OK);
        let status =
            prv_plan_tabulate_sequence(plan, sequence, 400_000, codes.as_ptr(), 64, &mut table);
        refused(status, PRV_TOO_LARGE, "400000 rows of 64 cells");
        for (pitch, unit, band, expected, words) in [
            (1.0, PRV_PITCH_SLOTS, 0, PRV_TOO_LARGE, "100001 rows of 400001 cells"),
            (1.0, PRV_PITCH_SLOTS, 1, PRV_TOO_LARGE, "20000000 cells"),
            (1.0, PRV_PITCH_SECONDS, 24, PRV_TOO_LARGE, "23999941 columns"),
            (1.5, PRV_PITCH_SLOTS, 0, PRV_INVALID_ARGUMENT, "whole number"),
            (0.5, PRV_PITCH_SECONDS, 0, PRV_INVALID_ARGUMENT, "1 or more"),
            (1.0, 2, 0, PRV_INVALID_ARGUMENT, "no unit"),
        ] {
            refused(
                prv_plan_tabulate_box(plan, sequence, 400_000, pitch, unit, band, &mut table),
                expected,
                words,
            );
        }
    }
    assert_eq!((table, prv_plan_free(plan)), (0, PRV_OK));
}

#[test]
fn a_table_outlives_its_plan_and_is_read_only_within_its_rows() {
    let (plan, mut table, mut kinds, mut numbers) = (plan_of(&[3]), 0, [-1; 2], [-1.0; 2]);
    let status = unsafe {
        prv_plan_tabulate_sequence(plan, [0; 3].as_ptr(), 3, &PRV_COLUMN_SLOT, 1, &mut table)
    };
    assert_eq!((status, prv_table_free(plan)), (PRV_OK, PRV_INVALID_ARGUMENT));
    assert_eq!((prv_plan_free(table), prv_plan_free(plan)), (PRV_INVALID_PLAN, PRV_OK));
    let mut rows = |first, count| {
        let status = unsafe {
            prv_table_get_rows(table, first, count, kinds.as_mut_ptr(), numbers.as_mut_ptr(), 2)
        };
        (status, kinds, numbers)
    };
    for (first, count) in [(2, 2), (-1, 1), (1, -1), (i32::MAX, i32::MAX)] {
        assert_eq!(rows(first, count), (PRV_INVALID_ARGUMENT, [-1; 2], [-1.0; 2]));
    }
    assert_eq!(rows(0, 3), (PRV_BUFFER_TOO_SMALL, [-1; 2], [-1.0; 2]));
    assert_eq!(rows(1, 2), (PRV_OK, [PRV_CELL_NUMBER; 2], [2.0, 3.0]));
    refused(unsafe { prv_table_get_texts(table, &mut 0, 1) }, PRV_BUFFER_TOO_SMALL, "needs 10");
    assert_eq!(prv_table_free(table), PRV_OK);
    let status = unsafe { prv_table_get_size(table, null_mut(), null_mut(), null_mut()) };
    refused(status, PRV_INVALID_ARGUMENT, "has been freed");
}

#[test]
fn a_plan_of_no_slots_has_tables_of_labels() {
    let plan = plan_of(&[0]);
    unsafe {
        assert_eq!(prv_plan_set_clock(plan, 1.0, 0.0, 1, &0.0, &86_400.0), PRV_OK);
        assert!(
            read(|out| prv_plan_tabulate_sequence(plan, null(), 0, &PRV_COLUMN_END, 1, out))
                .is_empty()
        );
        assert_eq!(
            read(|out| prv_plan_tabulate_box(plan, null(), 0, 60.0, PRV_PITCH_SECONDS, 0, out)),
            [[text("Day 1")], [Seen::Product(0, "Product 1".into())]]
        );
        let height = |section| {
            read(|out| prv_plan_tabulate_report(plan, null(), 0, null(), 0, section, out)).len()
        };
        assert_eq!(
            Vec::from_iter((PRV_REPORT_SCORES..=PRV_REPORT_CHART).map(height)),
            [6, 5, 2, 1, 98]
        );
    }
    assert_eq!(prv_plan_free(plan), PRV_OK);
}
