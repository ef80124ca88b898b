//! Line rules from sheets, and their tables.

use crate::case::{Seen, count, read, text};
use crate::refusing::refused;
use prv::ffi::*;
use std::ptr::null;

const PLAN: &str = "product,demand,Colour\nA,2,Red\nB,1,Blue\nC,1,Red";

fn sheet_of(lines: &str) -> i32 {
    let (rows, mut sheet) = (lines.lines().count() as i32, 0);
    let texts = lines.replace([',', '\n'], "\0") + "\0";
    let (columns, size) = (texts.matches('\0').count() as i32 / rows, texts.len() as i32);
    unsafe {
        assert_eq!(prv_sheet_new(&mut sheet), PRV_OK);
        let texts = texts.as_ptr().cast();
        assert_eq!(prv_sheet_add_rows(sheet, rows, columns, null(), null(), texts, size), PRV_OK);
    }
    sheet
}

/// The plan and its sheet.
fn plan_with(rules: &str) -> (i32, i32) {
    let (products, mut plan) = (sheet_of(PLAN), 0);
    assert_eq!(unsafe { prv_sheet_read_plan(products, &mut plan) }, PRV_OK);
    assert_eq!(prv_sheet_read_line_rules(sheet_of(rules), products, plan), PRV_OK);
    (plan, products)
}

fn line_table(plan: i32, sequence: [i32; 4], section: i32) -> Vec<Vec<Seen>> {
    read(|table| unsafe {
        prv_plan_tabulate_line_rules(plan, sequence.as_ptr(), 4, section, table)
    })
}

#[test]
fn breaches_by_rule_by_slot_and_beside_batches() {
    let (plan, _) = plan_with("Colour = Red,run,up to 2,3");
    assert_eq!(prv_sheet_read_previous(sheet_of("B\nC"), plan), PRV_OK);
    let (sequence, column) = ([0, 2, 0, 1], PRV_COLUMN_BREACHES);
    let row = [
        text("Colour = Red"),
        text("runs of up to 2"),
        count(3),
        count(1),
        count(2),
        text("2 to 3"),
    ];
    assert_eq!(line_table(plan, sequence, PRV_LINE_RULES)[1..], [row]);
    let slots = sequence.as_ptr();
    let marks =
        read(|table| unsafe { prv_plan_tabulate_sequence(plan, slots, 4, &column, 1, table) });
    assert_eq!(
        marks.concat(),
        [Seen::Empty, text("Colour = Red"), text("Colour = Red"), Seen::Empty]
    );
    let report = read(|table| unsafe {
        prv_plan_tabulate_report(plan, slots, 4, null(), 0, PRV_REPORT_LINE_RULES, table)
    });
    assert_eq!(report[1], [text("Colour = Red (runs of up to 2)"), count(1), count(2), count(1)]);
}

#[test]
fn only_the_solved_sequence_has_bounds() {
    let ((plan, _), mut sequence, mut cost) = (plan_with("Colour,changeovers,,1"), [0; 4], 0.0);
    assert_eq!(unsafe { prv_plan_solve(plan, sequence.as_mut_ptr(), 4, &mut cost) }, PRV_OK);
    let proven = [count(1), count(1), count(1), text("least possible")];
    assert_eq!(line_table(plan, sequence, PRV_LINE_PRIORITIES)[1], proven);
    let own = [count(1), count(2), Seen::Empty, text("unproven")];
    assert_eq!(line_table(plan, [0, 1, 0, 2], PRV_LINE_PRIORITIES)[1], own);
}

#[test]
fn a_bad_rule_leaves_the_plan_as_it_was() {
    let ((plan, products), mut rules) = (plan_with("A,spacing,1"), 0);
    let bad = sheet_of("Colour,changeover time,1 h\nColour,run,up to 2\nColour,run,up to 0");
    refused(
        prv_sheet_read_line_rules(bad, products, plan),
        PRV_INVALID_ARGUMENT,
        "row 3, column C",
    );
    refused(prv_sheet_read_line_rules(bad, 0, plan), PRV_INVALID_ARGUMENT, "no column, product or");
    refused(prv_sheet_read_line_rules(bad, bad, plan), PRV_INVALID_ARGUMENT, "of their own");
    let column = PRV_COLUMN_END;
    let ends = read(|table| unsafe {
        assert_eq!(prv_plan_get_line_rule_count(plan, &mut rules), PRV_OK);
        assert_eq!(prv_plan_set_clock(plan, 60.0, 0.0, 0, null(), null()), PRV_OK);
        prv_plan_tabulate_sequence(plan, [0, 1, 0, 2].as_ptr(), 4, &column, 1, table)
    });
    assert_eq!((rules, &ends[3][0]), (1, &Seen::Time(240.0)));
}

#[test]
fn the_box_waits_for_changeovers() {
    let (plan, _) = plan_with("Colour,changeover time,2 min");
    let cells = read(|table| unsafe {
        assert_eq!(prv_plan_set_clock(plan, 60.0, 0.0, 0, null(), null()), PRV_OK);
        prv_plan_tabulate_box(plan, [0, 0, 1, 2].as_ptr(), 4, 120.0, PRV_PITCH_SECONDS, 0, table)
    });
    // The slots start after 0, 1, 4 and 7 minutes.
    let filled = |row: &Vec<Seen>| row[1..].iter().position(|cell| *cell != Seen::Empty);
    assert_eq!(Vec::from_iter(cells[1..].iter().map(filled)), [Some(0), Some(2), Some(3)]);
}

#[test]
fn a_tradeoff_by_a_column_of_another_table() {
    let ((plan, _), mut families, mut total) = (plan_with("A,run,up to 9"), [9; 3], 0);
    let mut by = |lines| unsafe {
        let (title, output) = (c"paint".as_ptr(), families.as_mut_ptr());
        prv_sheet_read_families(sheet_of(lines), plan, title, output, 3, &mut total)
    };
    refused(by("Product,Paint\nA,7\nB,5"), PRV_INVALID_ARGUMENT, "there is no row for");
    assert_eq!(by("Product,Paint\nZ,4\nC,7\nB,5\nA,7"), PRV_OK);
    assert_eq!((families, total), ([0, 1, 0], 2));
    let points =
        read(|table| unsafe { prv_plan_tabulate_tradeoff(plan, families.as_ptr(), 4, table) });
    // A C A B has one change, A B C A has two, and these are their sums of squares.
    let figures = Vec::from_iter(points[1..].iter().map(|row| row[..2].to_vec()));
    assert_eq!(figures, [[count(1), Seen::Number(1.75)], [count(2), Seen::Number(1.25)]]);
}
