//! Line rules: giving them, solving with them, their tables, and reading them from cells.

use crate::cells::Cells;
use crate::month::{PLAIN, assert_refused, contents, late_count, month, ok, repeated, solved};
use crate::scene::{Scene, trial};
use prv::ffi::*;
use std::ptr::{null, null_mut};

/// Too many states to try, so these need the local search.
const MANY: [i32; 13] = [1, 4, 5, 6, 7, 8, 9, 4, 5, 6, 7, 8, 9];
const COLOURS: [i32; 13] = [0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

fn plan_of(demands: &[i32]) -> Scene {
    let mut scene = Scene::default();
    ok(unsafe { prv_plan_new(demands.len() as i32, demands.as_ptr(), &mut scene.plan) });
    ok(prv_plan_set_effort(scene.plan, 0.001));
    scene
}

/// After product 2: product 0 at most once in three slots, and then the fewest changeovers.
fn small() -> Scene {
    let scene = plan_of(&[2, 2, 2]);
    unsafe {
        ok(prv_plan_set_previous(scene.plan, &2, 1));
        ok(prv_plan_add_ratio(scene.plan, &0, 1, 0, 1, 3, PRV_HARD, 1.0));
        ok(prv_plan_add_changeovers(scene.plan, [0, 0, 1].as_ptr(), 2, null(), 0.0, 1, 1.0));
    }
    scene
}
const SMALL_BEST: [i32; 6] = [2, 2, 0, 1, 1, 0];

/// A rule of each kind, and of each kind of priority.
fn large() -> Scene {
    let scene = plan_of(&MANY);
    unsafe {
        ok(prv_plan_add_ratio(scene.plan, [5, 6].as_ptr(), 2, 0, 1, 2, PRV_HARD, 1.0));
        ok(prv_plan_add_run(scene.plan, [1, 2].as_ptr(), 2, 2, 4, PRV_WITH_LEVELLING, 1.0));
        ok(prv_plan_add_changeovers(scene.plan, COLOURS.as_ptr(), 4, null(), 20.0, 1, 1.0));
    }
    scene
}

#[track_caller]
fn breach(scene: &Scene, sequence: &[i32]) -> f64 {
    let (given, slots, mut all) = (sequence.as_ptr(), sequence.len() as i32, [0.0; 3]);
    ok(unsafe { prv_plan_score_line_rules(scene.plan, given, slots, all.as_mut_ptr(), 3) });
    all[0]
}

#[test]
fn a_line_rule_is_added_whole_or_not_at_all() {
    let (families, costs) = ([0, 1, 1].as_ptr(), [0.0, 5.0, 2.0, 0.0].as_ptr());
    let change = |status, call: &dyn Fn(i32) -> i32| {
        assert_eq!(trial(small, |scene| call(scene.plan)).status, status);
    };
    unsafe {
        change(PRV_OK, &|plan| prv_plan_add_ratio(plan, &1, 1, 0, 1, 2, PRV_HARD, 1.0));
        change(PRV_OK, &|plan| prv_plan_add_run(plan, &2, 1, 1, 1, PRV_HARD, 1.0));
        change(PRV_OK, &|plan| prv_plan_add_changeovers(plan, families, 2, costs, 0.0, 1, 9.0));
        change(PRV_OK, &|plan| prv_plan_add_changeover_times(plan, families, 2, costs, 60.0));
        change(PRV_OK, &|plan| prv_plan_set_previous(plan, &1, 1));
        change(PRV_OK, &|plan| prv_plan_set_line_rule_name(plan, 0, c"Sunroof".as_ptr()));
        change(PRV_OK, &|plan| prv_plan_clear_line_rules(plan));
        change(PRV_INVALID_ARGUMENT, &|plan| prv_plan_add_run(plan, &3, 1, 1, 1, PRV_HARD, 1.0));
    }
}

#[test]
fn an_exact_solve_and_a_proof_that_there_is_none_may_run_out_of_memory() {
    let scene = small();
    assert_eq!(solved(&scene).unwrap(), SMALL_BEST);
    ok(unsafe { prv_plan_add_ratio(scene.plan, &1, 1, 0, 1, 6, PRV_HARD, 1.0) });
    assert_refused(solved(&scene), PRV_INFEASIBLE, "");
}

#[test]
fn the_local_search_may_run_out_of_memory() {
    let scene = large();
    assert_eq!(breach(&scene, &solved(&scene).unwrap()), 0.0);
}

#[test]
fn the_local_search_with_parts_may_run_out_of_memory() {
    let (scene, usage) = (large(), MANY.map(|demand| [demand % 2, demand % 3].map(f64::from)));
    ok(unsafe { prv_plan_set_parts(scene.plan, 2, usage.as_ptr().cast(), null()) });
    assert_eq!(breach(&scene, &solved(&scene).unwrap()), 0.0);
}

#[test]
fn dates_with_changeover_times_may_run_out_of_memory() {
    for scale in [1, 20] {
        let (scene, families) = (month(&PLAIN, scale), [0, 1, 2].as_ptr());
        let (plan, takt) = (scene.plan, 5400.0 / f64::from(scale));
        ok(prv_plan_set_effort(plan, 0.001));
        ok(prv_plan_set_takt(plan, takt));
        ok(unsafe { prv_plan_add_changeover_times(plan, families, 3, null(), takt / 2.0) });
        ok(unsafe { prv_plan_add_run(plan, &2, 1, 2, 4, 1, 1.0) });
        assert_eq!(late_count(&scene, &solved(&scene).unwrap()), 0);
    }
}

#[test]
fn tied_late_orders_and_a_short_pack_may_run_out_of_memory() {
    let orders = "order,product,quantity,due,built,pack size\n1,A,3,2027-03-01,,\n\
                  2,B,3,2027-03-01,,\n3,C,2,2027-03-09,,";
    let short_pack = format!("{orders}\n4,D,5,2027-03-09,1,2");
    for (orders, rule) in
        [(orders, "--limit 9"), (orders, "--run product=1"), (&short_pack, "--limit 9")]
    {
        let options = ["--shift 06:00-10:00", "--takt 1h", "--allow-late", rule];
        let mut scene = Scene::of(&Cells::typed(orders), &options);
        ok(scene.read_plan());
        assert!(late_count(&scene, &solved(&scene).unwrap()) > 0);
    }
}

#[test]
fn a_miss_may_run_out_of_memory() {
    // Three colours may only meet across the one unit of primer. No count shows that two are needed.
    let costs = [0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0].map(f64::from);
    let (scene, families, mut miss) = (plan_of(&MANY), COLOURS.as_ptr(), [0; 79]);
    let plan = scene.plan;
    ok(unsafe { prv_plan_add_changeovers(plan, families, 4, costs.as_ptr(), 0.0, PRV_HARD, 1.0) });
    assert_refused(solved(&scene), PRV_NOT_FOUND, "");
    ok(unsafe { prv_plan_get_nearest_miss(plan, miss.as_mut_ptr(), 79, null_mut()) });
    assert!(breach(&scene, &miss) >= 1.0);
}

#[test]
fn the_tradeoff_may_run_out_of_memory_and_leaves_the_rules_as_they_were() {
    let tradeoff = |scene: &mut Scene| unsafe {
        let [changeovers, proven] = scene.integers.each_mut().map(|row| row.as_mut_ptr());
        let (costs, count) = (scene.numbers.as_mut_ptr(), scene.counts.as_mut_ptr());
        prv_plan_get_tradeoff(scene.plan, null(), changeovers, costs, null_mut(), proven, 3, count)
    };
    let state = trial(small, tradeoff).state;
    assert!(state.counts[0] >= 2 && state.integers[1][0] == 1, "{state:?}");
    assert_eq!(state.plan.unwrap().solved.unwrap().0, SMALL_BEST);
}

#[test]
fn breaches_and_their_tables_may_run_out_of_memory() {
    let batches = [0, 0, 1, 1, 2, 2].as_ptr();
    let numbers = |call: &dyn Fn(i32, *mut f64) -> i32| {
        trial(small, |scene| call(scene.plan, scene.numbers.as_mut_ptr())).state.numbers
    };
    let scene = small();
    let table = |call: &dyn Fn(i32, *mut i32) -> i32| {
        repeated(|out, _| call(scene.plan, out), contents).unwrap()
    };
    unsafe {
        let found = numbers(&|plan, out| prv_plan_score_line_rules(plan, batches, 6, out, 2));
        assert_eq!(found[..2], [2.0, 2.0]);
        let found = numbers(&|plan, out| prv_plan_get_breaches(plan, batches, 6, 1, out, 6));
        assert_eq!(found[..6], [1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);

        table(&|plan, out| prv_plan_tabulate_tradeoff(plan, null(), 3, out));
        let (column, report) = (&PRV_COLUMN_BREACHES, PRV_REPORT_LINE_RULES);
        table(&|plan, out| prv_plan_tabulate_sequence(plan, batches, 6, column, 1, out));
        table(&|plan, out| prv_plan_tabulate_report(plan, batches, 6, null(), 0, report, out));
        for section in [PRV_LINE_RULES, PRV_LINE_PRIORITIES] {
            table(&|plan, out| prv_plan_tabulate_line_rules(plan, batches, 6, section, out));
        }
    }
}

const PRODUCTS: &str = "product,demand,Colour,Sunroof\nA,2,Red,yes\nB,2,Red,no\nC,2,Blue,no";
const RULES: &str = "\
Column,Rule,Value,Priority
Sunroof,at most,1 in 3,hard
Colour,run,up to 4,
Product = A,never follows,C,2
Colour,changeovers,,1
Colour,changeover time,90 s,";

#[test]
fn a_table_of_rules_is_read_whole_or_not_at_all() {
    let products = Scene::of(&Cells::typed(PRODUCTS), &[]);
    let read = |lines: &str| {
        let scene = || Scene::of(&Cells::typed(lines), &[]).with_plan(PRODUCTS);
        trial(scene, |scene| prv_sheet_read_line_rules(scene.sheet, products.sheet, scene.plan))
    };
    assert_eq!(read(RULES).state.plan.unwrap().solved.unwrap().0, [0, 1, 1, 0, 2, 2]);
    assert_eq!(read(&format!("{RULES}\nTrim,run,2,")).status, PRV_INVALID_ARGUMENT);
}

#[test]
fn rules_in_options_previous_products_and_families_may_run_out_of_memory() {
    let options = ["--ratio Sunroof=1/3", "--changeovers Colour=1", "--rule Colour, run, up to 4"];
    let outcome = trial(|| Scene::of(&Cells::typed(PRODUCTS), &options), Scene::read_plan);
    let sequence = outcome.state.plan.unwrap().solved.unwrap().0;
    assert!(sequence == SMALL_BEST || sequence == [0, 1, 1, 0, 2, 2], "{sequence:?}");

    let with_plan = |lines| move || Scene::of(&Cells::typed(lines), &[]).with_plan(PRODUCTS);
    let previous = |scene: &mut Scene| prv_sheet_read_previous(scene.sheet, scene.plan);
    assert_eq!(trial(with_plan("B-C"), previous).status, PRV_OK);
    let families = |scene: &mut Scene| unsafe {
        let (title, out) = (c"Colour".as_ptr(), scene.integers[0].as_mut_ptr());
        prv_sheet_read_families(scene.sheet, scene.plan, title, out, 3, null_mut())
    };
    assert_eq!(trial(with_plan(PRODUCTS), families).state.integers[0][..3], [0, 0, 1]);
}
