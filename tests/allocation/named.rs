//! Options and tables by name, and copies of a plan.

use crate::cells::Cells;
use crate::month::{PLAIN, contents, month, ok, repeated, solved};
use crate::scene::{Scene, trial};
use prv::ffi::*;
use std::ffi::{CStr, CString};
use std::ptr::null;

const PLAN: &str = "Product,Demand\nA,4\nB,2\nC,3";

fn set(plan: i32, typed: &CStr) -> i32 {
    unsafe { prv_plan_set_option(plan, typed.as_ptr(), null()) }
}

#[test]
fn an_option_gives_the_same_plan_whether_the_sheet_or_the_plan_takes_it() {
    let plain = trial(|| Scene::of(&Cells::typed(PLAN), &[]), Scene::read_plan).state.plan.unwrap();
    for option in [
        "objective max",
        "--exponent=3",
        "behind-weight 4",
        "curve -2:8 0:0 1:1",
        "pack-size 2",
        "limit 0.3",
        "fix 1-2=B",
        "method goal-chasing",
    ] {
        let expected = trial(|| Scene::of(&Cells::typed(PLAN), &[option]), Scene::read_plan);
        let typed = CString::new(option).unwrap();
        let outcome = trial(|| Scene::default().with_plan(PLAN), |scene| set(scene.plan, &typed));
        assert_eq!(outcome.status, PRV_OK, "{option}: {}", outcome.message);
        assert_eq!(outcome.state.plan, expected.state.plan, "{option}");
        assert_ne!(outcome.state.plan.unwrap().solved, plain.solved, "{option}");
    }
}

#[test]
fn a_refused_option_names_its_cause_and_keeps_the_result() {
    let scene = || Scene::default().with_plan(PLAN);
    let untouched = trial(scene, |_| PRV_OK).state;
    for (option, cause) in [
        (c"colour red", "the option \"colour\": there is no such option"),
        (c"objective best", "it must be sum-squared, sum-absolute or max-absolute"),
        (c"fix 2=Z", "\"Z\""),
        (c"where Line=1", "give it to the sheet"),
        (c"sheet Plan", "only the command takes it"),
        (c"best-sum perhaps", "yes or no"),
    ] {
        let outcome = trial(scene, |scene| set(scene.plan, option));
        assert_eq!(outcome.status, PRV_INVALID_ARGUMENT, "{option:?}");
        assert!(outcome.message.contains(cause), "{}", outcome.message);
        assert_eq!(outcome.state, untouched);
    }
    assert_eq!(trial(scene, |scene| set(scene.plan, c"pitch 20min")).state, untouched);
}

#[test]
fn a_calendar_option_is_taken_whole_or_not_at_all() {
    for option in [c"shift 19:00-23:00", c"holiday 2027-03-03", c"takt 1h", c"allow-late"] {
        let outcome = trial(|| month(&PLAIN, 1), |scene| set(scene.plan, option));
        assert_eq!(outcome.status, PRV_OK, "{}", outcome.message);
    }
}

#[test]
fn every_listed_table_may_run_out_of_memory() {
    let scene = month(&PLAIN, 1);
    ok(unsafe { prv_plan_add_ratio(scene.plan, [2].as_ptr(), 1, 0, 1, 2, 1, 1.0) });
    solved(&scene).unwrap();
    let table = |name: &str| {
        let name = CString::new(name).unwrap();
        let call = |out, _| unsafe { prv_plan_tabulate(scene.plan, name.as_ptr(), null(), 0, out) };
        repeated(call, contents).unwrap()
    };
    let (_, cells, texts) = table("tables");
    let texts = Vec::from_iter(str::from_utf8(&texts).unwrap().split('\0'));
    let names = Vec::from_iter(cells.chunks(2).skip(1).map(|row| texts[row[0] as usize]));
    assert!(names.contains(&"summary") && names.contains(&"days"));
    for name in names.into_iter().chain(["options"]) {
        assert_eq!(table(name).0[0], PRV_CELL_TEXT, "{name} opens with titles");
    }
}

#[test]
fn a_copy_has_the_rules_of_its_plan_and_changes_alone() {
    let original = month(&PLAIN, 1);
    ok(prv_plan_fix_slot(original.plan, 11, 2));
    let before = solved(&original).unwrap();
    let copy = |out, _| unsafe { prv_plan_copy(original.plan, out) };
    let sequences = repeated(copy, |out| {
        let mut copy = Scene::default();
        copy.plan = out.integers[0];
        let same = solved(&copy).unwrap();
        ok(prv_plan_fix_slot(copy.plan, 0, (same[0] + 1) % 3));
        (same, solved(&copy).unwrap())
    });
    let (same, changed) = sequences.unwrap();
    assert!(same == before && before[11] == 2 && changed[0] != before[0]);
    assert_eq!(solved(&original).unwrap(), before);
}
