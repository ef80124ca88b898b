//! Each call on a sheet.

use crate::cells::Cells;
use crate::scene::{Outcome, PlanSeen, ROOM, Scene, trial};
use prv::ffi::*;
use std::ffi::{CStr, CString};
use std::ptr::null_mut;

const PLAN: &str = "product,demand\nA,4\nV-10,2";

fn sheet(lines: &str, options: &[&str]) -> Scene {
    Scene::of(&Cells::typed(lines), options)
}

fn plan_of(outcome: &Outcome) -> &PlanSeen {
    outcome.state.plan.as_ref().unwrap_or_else(|| panic!("{outcome:?}"))
}

/// The products that the cells read as after the call.
fn products_of(outcome: &Outcome) -> &str {
    &outcome.state.cells.as_ref().unwrap().0.as_ref().unwrap().products
}

#[track_caller]
fn assert_refused(outcome: &Outcome, words: &str) {
    assert!(outcome.status != PRV_OK && outcome.message.contains(words), "{outcome:?}");
}

#[test]
fn creating_a_sheet() {
    // Only the list of live sheets allocates, and only when it is full.
    let mut kept = Vec::new();
    for _ in 0..60 {
        let created = trial(Scene::default, |scene| unsafe { prv_sheet_new(&mut scene.sheet) });
        assert!(created.status == PRV_OK && created.state.cells.is_some());
        kept.push(Scene::empty());
    }
}

#[test]
fn a_second_block_of_rows() {
    let more = Cells::typed("104@00000,3\nGröße,1@0.0");
    let added = trial(|| sheet(PLAN, &[]), |scene| more.add_to(scene.sheet));
    assert_eq!(products_of(&added), "A 4, V-10 2, 00104 3, Größe 1");
}

#[test]
fn an_origin() {
    let place = |scene: &mut Scene| unsafe {
        prv_sheet_set_origin(scene.sheet, c"Week 9".as_ptr(), c"plan".as_ptr(), 2, 1, 0)
    };
    let unread = || sheet("product,demand\nA,#N/A", &[]);
    assert!(trial(unread, place).state.cells.unwrap().0.unwrap_err().contains("!C4"));
    let placed = || {
        let mut scene = unread();
        assert_eq!(place(&mut scene), PRV_OK);
        scene
    };
    assert_refused(&trial(placed, Scene::read_plan), "!C4");
}

#[test]
fn options() {
    let lines = "Model,Qty,Next,Line,Roof,Colour\nA,4,1,1,x,Red\nB,2,3,2,,Blue";
    let set = |option: &str| {
        let option = CString::new(option).unwrap();
        trial(
            || sheet(lines, &[]),
            |scene| unsafe { prv_sheet_set_option(scene.sheet, option.as_ptr()) },
        )
    };
    for (option, products) in [
        ("--column demand=Next", "A 1, B 3"),
        ("--where Line=2", "B 2"),
        ("--ignore-column Next", "A 4, B 2"),
        ("--curve -1:2 0:0 1:1", "A 4, B 2"),
        ("--part Roof", "A 4, B 2"),
        ("--class Colour", "A 4, B 2"),
        ("--part-weight Roof=2", "A 4, B 2"),
    ] {
        assert_eq!(products_of(&set(option)), products, "{option}");
        assert_eq!(
            plan_of(&trial(|| sheet(lines, &[option]), Scene::read_plan)).products,
            products
        );
    }
    assert_refused(&set("--column colour=B"), "is no role");
    assert_refused(&set("--limit many"), "\"limit\"");
}

#[test]
fn penalties_and_rules_in_columns() {
    let lines = "product,demand,weight,curve,first slot,last slot,limit,pack size,built\n\
                 A,4,20,,,,3,2,2\nB,3,,-1:2 0:0 1:1,2,,,,\nC,1,1,,,5,,,";
    let read = trial(|| sheet(lines, &[]), Scene::read_plan);
    assert_eq!(plan_of(&read).solved.as_ref().unwrap().0.len(), 6);
    assert!(read.notes.contains("an empty weight"), "{read:?}");
}

#[test]
fn marks_merges_and_formulas() {
    let unmerged = || sheet("Model,Order,Qty\nA,71,4\n,72,1\nB,73,2\nKokku,,7\nRest,,7", &[]);
    let merge = |scene: &mut Scene| prv_sheet_mark(scene.sheet, PRV_MARK_MERGED, 1, 0, 2, 1);
    assert_eq!(trial(unmerged, merge).status, PRV_OK);
    let marked = || {
        let mut scene = unmerged();
        let mark = |mark, row| prv_sheet_mark(scene.sheet, mark, row, 0, 1, 0);
        assert_eq!(prv_sheet_mark(scene.sheet, PRV_MARK_HIDDEN_COLUMNS, 0, 1, 0, 1), PRV_OK);
        let formula = unsafe { prv_sheet_set_formula(scene.sheet, 4, 2, c"=SUM(C2:C4)".as_ptr()) };
        let rows = [mark(PRV_MARK_HEADER, 0), mark(PRV_MARK_HIDDEN, 3), mark(PRV_MARK_TOTALS, 5)];
        assert_eq!((formula, rows, merge(&mut scene)), (PRV_OK, [PRV_OK; 3], PRV_OK));
        scene
    };
    let read = trial(marked, Scene::read_plan);
    assert_eq!(plan_of(&read).products, "A 5, B 2");
    assert!(read.notes.contains("hidden"), "{read:?}");
}

#[test]
fn notes_and_names() {
    let read = || {
        let mut scene = sheet("Model,Qty\nA,4\nB,2\nTotal,6", &[]);
        assert_eq!(scene.read_plan(), PRV_OK);
        scene
    };
    let copied = trial(read, |scene| unsafe {
        let buffer = scene.integers[0].as_mut_ptr().cast();
        prv_sheet_get_notes(scene.sheet, buffer, ROOM, &mut scene.counts[0])
    });
    assert_eq!(copied.notes.lines().count(), 2);
    assert_eq!(copied.state.counts[0] as usize, copied.notes.len() + 1);
    let named = trial(read, |scene| unsafe {
        prv_plan_get_name(scene.plan, 1, null_mut(), 0, &mut scene.counts[0])
    });
    assert_eq!(named.state.counts[0], 2);
}

fn lists(columns: &[&str]) -> Scene {
    let mut scene = Scene::default();
    for column in columns {
        let list = sheet(column, &[]);
        let (name, purpose) = (c"Plan".as_ptr(), c"list".as_ptr());
        assert_eq!(unsafe { prv_sheet_set_origin(list.sheet, name, purpose, 0, 0, 0) }, PRV_OK);
        scene.lists.push(list);
    }
    scene
}

fn join(scene: &mut Scene, roles: &CStr) -> i32 {
    let handles = [0, 1, 2].map(|at| scene.lists[at].sheet);
    unsafe { prv_sheet_join(3, handles.as_ptr(), roles.as_ptr(), &mut scene.sheet) }
}

#[test]
fn joined_lists() {
    let apart = || lists(&["Model\nA\nB\nTotal", "Qty\n4\n2\n6", "Weight\n1\n3"]);
    let roles = c"product,demand,weight";
    assert_eq!(products_of(&trial(apart, |scene| join(scene, roles))), "A 4, B 2");
    assert_refused(&trial(apart, |scene| join(scene, c"product,demand,demand")), "two lists");
    let joined = || {
        let mut scene = apart();
        assert_eq!(join(&mut scene, roles), PRV_OK);
        scene
    };
    assert_eq!(plan_of(&trial(joined, Scene::read_plan)).products, "A 4, B 2");
    let found = trial(joined, |scene| unsafe {
        let ([rows, demands], [count, heading]) = (&mut scene.integers, &mut scene.counts);
        let (rows, demands) = (rows.as_mut_ptr(), demands.as_mut_ptr());
        prv_sheet_find_products(scene.sheet, rows, demands, ROOM, count, heading)
    });
    assert_eq!(found.state.counts, [2, 0]);
    assert_eq!(found.state.integers.map(|found| [found[0], found[1]]), [[1, 2], [4, 2]]);
}

fn sequence(lines: &str, extent: i32) -> Outcome {
    trial(
        || sheet(lines, &[]).with_plan(PLAN),
        |scene| unsafe {
            let (slots, count) = (scene.integers[0].as_mut_ptr(), &mut scene.counts[0]);
            prv_sheet_read_sequence(scene.sheet, scene.plan, extent, slots, ROOM, count)
        },
    )
}

#[test]
fn sequences_and_patterns() {
    for (lines, extent, expected) in [
        ("Sequence\nA\nV-10\nA\nA\nv-10\nA", PRV_EXTENT_WHOLE, &[0, 1, 0, 0, 1, 0][..]),
        ("product,quantity\nV-10,2\nA,4\nTotal,6", PRV_EXTENT_WHOLE, &[1, 1, 0, 0, 0, 0]),
        ("slot,product\n2,A\n1,V-10\n3,A", PRV_EXTENT_REPEATED, &[1, 0, 0, 1, 0, 0]),
        ("A-V-10-A", PRV_EXTENT_WHOLE, &[0, 1, 0, 0, 1, 0]),
        ("A,A,V-10", PRV_EXTENT_LISTED, &[0, 0, 1]),
        ("product\nV-10\nA\nA", 2, &[1, 0]),
    ] {
        let read = sequence(lines, extent);
        assert_eq!(&read.state.integers[0][..read.state.counts[0] as usize], expected, "{read:?}");
    }
    assert_refused(&sequence("A-V-11-A", PRV_EXTENT_WHOLE), "\"11\"");
    assert_refused(&sequence("product\nA\nV-11", PRV_EXTENT_LISTED), "\"V-11\"");
    assert_refused(&sequence("product\nA\nA\nV-10", PRV_EXTENT_WHOLE), "--repeat");
}

#[test]
fn fixed_slots() {
    let hold = |lines| {
        let scene = || sheet(lines, &[]).with_plan(PLAN);
        trial(scene, |scene| prv_sheet_read_fixed_slots(scene.sheet, scene.plan))
    };
    let held = hold("slot,product\n1,V-10\n2,V-10\n6,A");
    assert_eq!(plan_of(&held).solved.as_ref().unwrap().0, [1, 1, 0, 0, 0, 0]);
    let refused = hold("slot,product\n1,V-10\n2,C");
    assert_refused(&refused, "\"C\"");
    assert_eq!(plan_of(&refused).solved.as_ref().unwrap().0, [0, 1, 0, 0, 1, 0]);
}

#[test]
fn wide_and_long_bills() {
    let bill = |lines, options: &[&str]| {
        trial(
            || sheet(lines, options).with_plan(PLAN),
            |scene| unsafe { prv_sheet_read_bill(scene.sheet, scene.plan, 1, &2.0) },
        )
    };
    let wide = "product,Bolt,Roof,Colour,Notes\nV-10,2,x,Red,New\nA,5,,Blue,\nC,1,,Red,";
    assert_eq!(plan_of(&bill(wide, &["--blend 0.5", "--part-weight Roof=3"])).parts, 4);
    let long = "product,part,amount\nA,Bolt,2\nA,Seal,1\nV-10,bolt,5";
    assert_eq!(plan_of(&bill(long, &["--blend 2"])).parts, 2);
    assert_refused(&bill(long, &["--part-weight Nut=3"]), "the parts are");
    assert_refused(&bill("product,Bolt\nA,2", &[]), "no row for \"V-10\"");
}

#[test]
fn numbers_and_times() {
    let read = |lines, measure| {
        trial(
            || sheet(lines, &[]),
            |scene| unsafe {
                let (rows, out) = ([1, 0], scene.numbers.as_mut_ptr());
                let rows = rows.as_ptr();
                prv_sheet_read_numbers(scene.sheet, 2, rows, 2, measure, 0.0, 1, 9.0, out, ROOM)
            },
        )
    };
    assert_eq!(read("1.5,-\n007,2", PRV_MEASURE_ANY).state.numbers[..4], [7.0, 2.0, 1.5, 9.0]);
    let times = read("6:30,0.5@h:mm\n0.25,22:00", PRV_MEASURE_TIME_OF_DAY);
    assert_eq!(times.state.numbers[..4], [21_600.0, 79_200.0, 23_400.0, 43_200.0]);
    assert_refused(&read("1.5,1\n1,1", PRV_MEASURE_WHOLE), "whole");
    assert_refused(&read("25:61", PRV_MEASURE_TIME_OF_DAY), "write a time of day");
}

#[test]
fn line_rules_and_what_goes_with_them() {
    const PAINT: &str = "product,demand,Colour,Roof,Why\nA,2,Red,x,\nB,1,Blue,,\nC,1,Red,,";
    const RULES: &str = "column,rule,value,priority,table\nRoof,spacing,1,1,\nColour,run,up to 2,,\n\
        Blue,never follows,A,2,\nColour,changeover costs,,3,T\nT,Red,Blue,,\nRed,0,2,,\nBlue,3,0,,";
    let beside = |lines: &str| {
        let (mut scene, products) = (sheet(lines, &[]), sheet(PAINT, &["--rules"]));
        assert_eq!(unsafe { prv_sheet_read_plan(products.sheet, &mut scene.plan) }, PRV_OK);
        scene.lists.push(products);
        scene
    };
    let add = |it: &mut Scene| prv_sheet_read_line_rules(it.sheet, it.lists[0].sheet, it.plan);
    assert_eq!(trial(|| beside(RULES), add).notes, "columns not used: \"Why\"");
    assert_refused(&trial(|| beside("Roof,spacing,1\nPink,spacing,1"), add), "no column");
    let previous = trial(|| beside("A\nB"), |it| prv_sheet_read_previous(it.sheet, it.plan));
    assert_eq!(previous.status, PRV_OK);
    let sort = |it: &mut Scene| unsafe {
        let (title, families) = (c"Colour".as_ptr(), it.integers[0].as_mut_ptr());
        prv_sheet_read_families(it.sheet, it.plan, title, families, ROOM, null_mut())
    };
    assert_eq!(trial(|| beside(PAINT), sort).state.integers[0][..3], [0, 1, 0]);
    let typed = trial(|| sheet(PAINT, &["--run Colour=3-3"]), Scene::read_plan);
    assert!(plan_of(&typed).solved.is_err());

    let ruled = || {
        let mut scene = beside(RULES);
        assert_eq!(add(&mut scene), PRV_OK);
        scene
    };
    let (slots, marks) = ([0, 0, 2, 1], PRV_COLUMN_BREACHES);
    for which in 0..5 {
        let tabulate = |it: &mut Scene| unsafe {
            let (plan, slots, mut table) = (it.plan, slots.as_ptr(), 0);
            let status = match which {
                0 | 1 => prv_plan_tabulate_line_rules(plan, slots, 4, which, &mut table),
                2 => prv_plan_tabulate_sequence(plan, slots, 4, &marks, 1, &mut table),
                3 => prv_plan_tabulate_report(
                    plan,
                    slots,
                    4,
                    slots,
                    4,
                    PRV_REPORT_LINE_RULES,
                    &mut table,
                ),
                _ => prv_plan_tabulate_tradeoff(plan, std::ptr::null(), 2, &mut table),
            };
            if status == PRV_OK { prv_table_free(table) } else { status }
        };
        assert_eq!(trial(ruled, tabulate).status, PRV_OK);
    }
}
