//! Orders and a calendar: giving them, solving with them, their tables, and reading them from cells.

use crate::cells::Cells;
use crate::ration::Shortage::{Lasting, Passing};
use crate::ration::rationed;
use crate::scene::{Scene, last_error, trial};
use prv::ffi::*;
use std::fmt::Debug;
use std::ptr::{null, null_mut};

/// Monday, 1 March 2027.
const MONDAY: f64 = 46_447.0;
const NONE: f64 = 0.0;
const HOUR: f64 = 3600.0;
const MOST_SLOTS: usize = 400;

/// A product, a quantity, the due date and the earliest date.
type Order = (i32, i32, f64, f64);

pub const PLAIN: [Order; 3] =
    [(0, 5, MONDAY + 1.0, NONE), (1, 3, MONDAY, NONE), (2, 4, NONE, NONE)];
/// The more urgent order for product 0 is released after the other.
const NESTED: [Order; 4] = [
    (0, 2, MONDAY + 2.0, NONE),
    (0, 3, MONDAY + 1.0, MONDAY + 1.0),
    (1, 3, MONDAY, NONE),
    (2, 4, MONDAY + 2.0, NONE),
];
/// The first day has room for four.
const TOO_MUCH: [Order; 3] = [(0, 4, MONDAY, NONE), (1, 3, MONDAY, NONE), (2, 5, NONE, NONE)];

#[track_caller]
pub fn ok(status: i32) {
    assert_eq!(status, PRV_OK, "{}", last_error());
}

/// Three days of two shifts, with orders for 12 units, each of them times `scale`.
pub fn month(orders: &[Order], scale: i32) -> Scene {
    let mut scene = Scene::default();
    let (starts, ends) = ([6.0 * HOUR, 14.0 * HOUR], [10.0 * HOUR, 18.0 * HOUR]);
    unsafe {
        ok(prv_plan_new(3, [0; 3].as_ptr(), &mut scene.plan));
        ok(prv_plan_set_days(scene.plan, MONDAY, NONE, 3, 0, 0, null()));
        ok(prv_plan_set_shifts(scene.plan, 2, starts.as_ptr(), ends.as_ptr(), 0, null(), null()));
        for &(product, units, due, earliest) in orders {
            let number = c"7001".as_ptr();
            ok(prv_plan_add_order(scene.plan, number, product, units * scale, due, earliest));
        }
    }
    scene
}

/// Gives a month packs and a cycle time, so that its slots differ in length.
fn unequal(scene: Scene, scale: i32) -> Scene {
    ok(prv_plan_set_pack_size(scene.plan, 2, 3));
    ok(prv_plan_set_cycle_time(scene.plan, 1, 1.75 * HOUR / f64::from(scale)));
    scene
}

#[derive(Debug, PartialEq)]
pub struct Written {
    pub integers: [i32; MOST_SLOTS],
    pub number: f64,
}

const UNWRITTEN: Written = Written { integers: [-7; MOST_SLOTS], number: -7.0 };

/// As `trial`, for a call that may be repeated on one plan. `see` is given what a success wrote.
#[track_caller]
pub fn repeated<T: Debug + PartialEq>(
    call: impl Fn(*mut i32, *mut f64) -> i32,
    see: impl Fn(Written) -> T,
) -> Result<T, (i32, String)> {
    let run = |allowed, shortage| {
        let mut out = UNWRITTEN;
        let (status, ran_short) =
            rationed(allowed, shortage, || call(out.integers.as_mut_ptr(), &mut out.number));
        assert!(status == PRV_OK || out == UNWRITTEN, "written after {allowed} allocations");
        (if status == PRV_OK { Ok(see(out)) } else { Err((status, last_error())) }, ran_short)
    };
    let truth = run(usize::MAX, Lasting).0;
    for shortage in [Lasting, Passing] {
        for allowed in 0.. {
            let (outcome, ran_short) = run(allowed, shortage);
            if !(ran_short && matches!(outcome, Err((PRV_OUT_OF_MEMORY, _)))) {
                assert_eq!(outcome, truth, "{shortage:?} after {allowed} allocations");
            }
            if !ran_short {
                break;
            }
        }
    }
    truth
}

#[track_caller]
pub fn solved(scene: &Scene) -> Result<Vec<i32>, (i32, String)> {
    let mut slots = 0;
    ok(unsafe { prv_plan_get_size(scene.plan, null_mut(), &mut slots) });
    let solve = |out, cost| unsafe { prv_plan_solve(scene.plan, out, MOST_SLOTS as i32, cost) };
    repeated(solve, |out| (out.integers[..slots as usize].to_vec(), out.number)).map(|best| best.0)
}

#[track_caller]
pub fn late_count(scene: &Scene, sequence: &[i32]) -> i32 {
    let (given, slots) = (sequence.as_ptr(), sequence.len() as i32);
    let call = |out, worst| unsafe { prv_plan_get_lateness(scene.plan, given, slots, out, worst) };
    repeated(call, |out| (out.integers[0], out.number)).unwrap().0
}

#[track_caller]
pub fn assert_refused<T: Debug>(outcome: Result<T, (i32, String)>, status: i32, words: &str) {
    let refusal = outcome.unwrap_err();
    assert!(refusal.0 == status && refusal.1.contains(words), "{refusal:?}");
}

#[test]
fn a_change_is_made_whole_or_not_at_all() {
    let (days, times) = ([MONDAY + 1.0, MONDAY], [HOUR, 0.0, 2.0 * HOUR, 3.0 * HOUR]);
    let change = |status, call: &dyn Fn(i32) -> i32| {
        assert_eq!(trial(|| month(&NESTED, 1), |scene| call(scene.plan)).status, status);
    };
    unsafe {
        change(PRV_OK, &|plan| prv_plan_add_order(plan, c"7002".as_ptr(), 1, 2, NONE, NONE));
        change(PRV_OK, &|plan| prv_plan_add_due(plan, 2, 1, 0));
        change(PRV_OK, &|plan| prv_plan_add_release(plan, 2, 4, 8));
        change(PRV_OK, &|plan| prv_plan_set_stock(plan, 1, 2));
        change(PRV_OK, &|plan| prv_plan_clear_orders(plan));
        change(PRV_OK, &|plan| prv_plan_allow_late(plan, 1));
        change(PRV_OK, &|plan| prv_plan_set_days(plan, MONDAY, NONE, 2, 0, 2, days.as_ptr()));
        change(PRV_OK, &|plan| {
            prv_plan_set_shifts(plan, 1, &times[1], &times[3], 1, &times[0], &times[2])
        });
        change(PRV_OK, &|plan| prv_plan_set_clock(plan, HOUR, 0.0, 1, &times[0], &times[2]));
        change(PRV_OK, &|plan| prv_plan_set_takt(plan, HOUR));
        change(PRV_OK, &|plan| prv_plan_set_cycle_time(plan, 0, HOUR));
        change(PRV_OK, &|plan| prv_plan_resume_at(plan, MONDAY + 0.5));
        change(PRV_OK, &|plan| prv_plan_freeze(plan, [1; 4].as_ptr(), 4));

        let invalid = PRV_INVALID_ARGUMENT;
        change(invalid, &|plan| prv_plan_add_order(plan, c"7002".as_ptr(), 1, 2, MONDAY, days[0]));
        change(invalid, &|plan| prv_plan_add_order(plan, c"".as_ptr(), 1, 2, -1.0, NONE));
        change(invalid, &|plan| prv_plan_add_due(plan, 2, -1, 0));
        change(invalid, &|plan| prv_plan_set_days(plan, days[0], MONDAY, 0, 0, 0, null()));
        change(invalid, &|plan| {
            prv_plan_set_shifts(plan, 2, times.as_ptr(), times[2..].as_ptr(), 0, null(), null())
        });
    }
}

#[test]
fn a_date_and_the_takt_may_run_out_of_memory() {
    let parse = |text: &std::ffi::CStr| {
        repeated(|_, date| unsafe { prv_parse_date(text.as_ptr(), date) }, |out| out.number)
    };
    assert_eq!(parse(c"March 1, 2027 6:00"), Ok(MONDAY + 0.25));
    assert_refused(parse(c"03/04/2027"), PRV_INVALID_ARGUMENT, "could be");
    let scene = month(&PLAIN, 1);
    let takt = repeated(|_, out| unsafe { prv_plan_get_takt(scene.plan, out) }, |out| out.number);
    assert_eq!(takt, Ok(2.0 * HOUR));
}

/// A tiny month is settled by trying every state, and a larger one by passes over its slots.
fn solve_every_kind(scale: i32) {
    for scene in [
        month(&PLAIN, scale),
        month(&NESTED, scale),
        unequal(month(&PLAIN, scale), scale),
        unequal(month(&NESTED, scale), scale),
    ] {
        assert_eq!(late_count(&scene, &solved(&scene).unwrap()), 0);
    }
    for scene in [month(&TOO_MUCH, scale), unequal(month(&TOO_MUCH, scale), scale)] {
        assert_refused(solved(&scene), PRV_INFEASIBLE, "7001");
        ok(prv_plan_allow_late(scene.plan, 1));
        assert!(late_count(&scene, &solved(&scene).unwrap()) > 0);
    }
}

#[test]
fn a_tiny_month_may_run_out_of_memory() {
    solve_every_kind(1);
}

#[test]
fn a_month_of_hundreds_of_slots_may_run_out_of_memory() {
    solve_every_kind(30);
}

#[test]
fn a_month_that_is_not_settled_may_run_out_of_memory() {
    // The second order fills Tuesday, so Monday's slots must add up to exactly a day.
    let orders = [NESTED[0], (0, 4, MONDAY + 1.0, MONDAY + 1.0), NESTED[2], (2, 3, NONE, NONE)];
    let scene = month(&orders, 30);
    ok(prv_plan_set_takt(scene.plan, 240.0));
    ok(prv_plan_set_cycle_time(scene.plan, 1, 211.0));
    ok(prv_plan_set_cycle_time(scene.plan, 2, 173.0));
    assert_refused(solved(&scene), PRV_NOT_FOUND, "7001");
}

#[test]
fn a_resumed_month_and_one_that_does_not_fit_may_run_out_of_memory() {
    let scene = month(&PLAIN, 1);
    ok(unsafe { prv_plan_freeze(scene.plan, [1, 1].as_ptr(), 2) });
    ok(prv_plan_resume_at(scene.plan, MONDAY + 0.5));
    assert_eq!(solved(&scene).unwrap()[..2], [1, 1]);
    ok(prv_plan_set_takt(scene.plan, 3.0 * HOUR));
    assert_refused(solved(&scene), PRV_INFEASIBLE, "does not fit");
}

#[test]
fn due_quantities_and_releases_may_run_out_of_memory() {
    let mut scene = Scene::default();
    ok(unsafe { prv_plan_new(2, [2, 2].as_ptr(), &mut scene.plan) });
    ok(prv_plan_add_due(scene.plan, 1, 2, 1));
    ok(prv_plan_add_release(scene.plan, 0, 1, 3));
    assert_eq!(solved(&scene).unwrap(), [1, 1, 0, 0]);
    ok(prv_plan_add_due(scene.plan, 0, 1, 1));
    assert_refused(solved(&scene), PRV_INFEASIBLE, "");
    ok(prv_plan_allow_late(scene.plan, 1));
    assert_eq!(late_count(&scene, &solved(&scene).unwrap()), 1);
}

#[test]
fn checks_of_a_sequence_may_run_out_of_memory() {
    let scene = month(&PLAIN, 1);
    let (sequence, mut prices) = (solved(&scene).unwrap(), [0.0; 12]);
    ok(unsafe { prv_plan_get_prices(scene.plan, prices.as_mut_ptr(), 12) });
    let verify = |out, gap| unsafe {
        prv_plan_verify(scene.plan, sequence.as_ptr(), prices.as_ptr(), 12, gap, out)
    };
    assert_eq!(repeated(verify, |out| out.integers[0]), Ok(1));
    let batches = [0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2];
    let check = |_, _| unsafe { prv_plan_check_rules(scene.plan, batches.as_ptr(), 12) };
    assert_refused(repeated(check, drop), PRV_INFEASIBLE, "is due on 2027-03-01");
}

/// A table's cells and texts. It is freed.
pub fn contents(out: Written) -> (Vec<i32>, Vec<f64>, Vec<u8>) {
    let (table, [mut rows, mut columns, mut size]) = (out.integers[0], [0; 3]);
    ok(unsafe { prv_table_get_size(table, &mut rows, &mut columns, &mut size) });
    let cells = rows * columns;
    let (mut kinds, mut numbers) = (vec![0; cells as usize], vec![0.0; cells as usize]);
    let mut texts = vec![0; size as usize];
    ok(unsafe {
        prv_table_get_rows(table, 0, rows, kinds.as_mut_ptr(), numbers.as_mut_ptr(), cells)
    });
    ok(unsafe { prv_table_get_texts(table, texts.as_mut_ptr().cast(), size) });
    ok(prv_table_free(table));
    (kinds, numbers, texts)
}

#[test]
fn every_table_of_a_month_may_run_out_of_memory() {
    let (dated, numbered) = (month(&TOO_MUCH, 1), month(&[(0, 7, 1.0, NONE), (1, 5, 3.0, 2.0)], 1));
    ok(unsafe { prv_plan_set_days(numbered.plan, NONE, NONE, 3, 0, 0, null()) });
    for (scene, has_dates) in [(dated, true), (numbered, false)] {
        ok(prv_plan_allow_late(scene.plan, 1));
        let (plan, sequence) = (scene.plan, solved(&scene).unwrap());
        let (given, codes) = (sequence.as_ptr(), Vec::from_iter(0..=PRV_COLUMN_SHIFT));
        let kinds =
            |call: &dyn Fn(*mut i32) -> i32| repeated(|out, _| call(out), contents).unwrap().0;
        unsafe {
            for section in PRV_MONTH_DAYS..=PRV_MONTH_CUMULATIVE {
                let kinds = kinds(&|out| prv_plan_tabulate_month(plan, given, 12, section, out));
                assert_eq!(kinds.contains(&PRV_CELL_DATE), has_dates);
            }
            let count = codes.len() as i32;
            kinds(&|out| prv_plan_tabulate_sequence(plan, given, 12, codes.as_ptr(), count, out));
            kinds(&|out| prv_plan_tabulate_box(plan, given, 12, HOUR, PRV_PITCH_SECONDS, 8, out));
            for section in [PRV_REPORT_SCORES, PRV_REPORT_CHART] {
                kinds(&|out| prv_plan_tabulate_report(plan, given, 12, null(), 0, section, out));
            }
        }
    }
}

const ORDER_LIST: &str = "\
Order,Material,Qty,Delivery date,Earliest,On hand,Cycle time
7001,A,4,2027-03-02,,1,
7002,B,2,2027-03-04,2027-03-02,,30 min
7003,A,3,2027-03-04,,1,";
const BY_DAY: &str =
    "Model,2027-03-01,2027-03-02,2027-03-04,Total\nA,1,2,3,6\nB,,,2,2\nTotal,1,2,5,8";
const OPTIONS: [&str; 6] = [
    "--shift 06:00-10:00,14:00-18:00",
    "--break 08:00-08:15",
    "--from 2027-03-01",
    "--holiday 2027-03-03,2027-03-08..2027-03-09",
    "--resume 07:00",
    "--due-time 18:00",
];

#[test]
fn reading_orders_may_run_out_of_memory() {
    let read =
        |cells: &Cells, options: &[&str]| trial(|| Scene::of(cells, options), Scene::read_plan);
    for lines in [ORDER_LIST, BY_DAY] {
        for (cells, options) in
            [(Cells::texts(lines), &OPTIONS[..]), (Cells::typed(lines), &OPTIONS[..1])]
        {
            let outcome = read(&cells, options);
            let plan = outcome.state.plan.expect(&outcome.message);
            assert!(plan.products == "A 6, B 2" && plan.solved.is_ok(), "{plan:?}");
        }
    }
    let doubtful = "product,demand,due\nA,1,03/04/2027";
    assert!(read(&Cells::texts(doubtful), &OPTIONS).message.contains("could be"));
    let settled = read(&Cells::texts(&format!("{doubtful}\nB,1,25/03/2027")), &OPTIONS);
    assert!(settled.notes.contains("day first"), "{settled:?}");
}

#[test]
fn a_calendar_option_is_taken_whole_or_not_at_all() {
    let cells = Cells::texts(BY_DAY);
    for option in OPTIONS.into_iter().chain(["--to 2027-03-05", "--workdays mon-thu"]) {
        let option = std::ffi::CString::new(option).unwrap();
        let set = |scene: &mut Scene| unsafe { prv_sheet_set_option(scene.sheet, option.as_ptr()) };
        assert_eq!(trial(|| Scene::of(&cells, &["--takt 1h"]), set).status, PRV_OK);
    }
}

#[test]
fn stock_is_read_whole_or_not_at_all() {
    let read = |lines| {
        let scene = || {
            let mut scene = Scene::of(&Cells::typed(lines), &[]);
            let orders = Scene::of(&Cells::typed(BY_DAY), &OPTIONS);
            ok(unsafe { prv_sheet_read_plan(orders.sheet, &mut scene.plan) });
            scene
        };
        trial(scene, |scene| prv_sheet_read_stock(scene.sheet, scene.plan))
    };
    let outcome = read("Material,On hand\nA,1\nB,1\nC,9\nA,2");
    assert!(outcome.notes.contains("passed over 1 row"), "{outcome:?}");
    assert_eq!(outcome.state.plan.unwrap().products, "A 3, B 1");
    let outcome = read("Material,On hand\nA,1\nB,many");
    assert_eq!(outcome.status, PRV_INVALID_ARGUMENT);
    assert_eq!(outcome.state.plan.unwrap().products, "A 6, B 2");
}
