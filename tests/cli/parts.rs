//! Levelling parts.

use crate::oracle::{assert_least, deviations, sequence_of};
use crate::run::{Folder, assert_near, solve};

const DEMANDS: [usize; 3] = [4, 3, 2];
const PLAN: &str = "product,demand,Bolt,Remarks,Seal\nA,4,1,as last week,0.5\nB,3,4,,\nC,2,0,,3\n";
const USAGE: [[f64; 3]; 2] = [[1.0, 4.0, 0.0], [0.5, 0.0, 3.0]];

fn part_deviations(sequence: &[usize], part: usize) -> Vec<f64> {
    let used = |row: Vec<f64>| row.iter().zip(USAGE[part]).map(|(x, amount)| x * amount).sum();
    deviations(sequence, &DEMANDS).into_iter().map(used).collect()
}

fn cost(weights: [f64; 2], blend: f64) -> impl Fn(&[usize]) -> f64 {
    move |sequence| {
        let squares = |values: Vec<f64>| values.iter().map(|x| x * x).sum::<f64>();
        let part = |part: usize| weights[part] * squares(part_deviations(sequence, part));
        part(0) + part(1) + blend * squares(deviations(sequence, &DEMANDS).concat())
    }
}

#[test]
fn further_columns_are_parts() {
    let run = |options: &str| solve(PLAN, &format!("--format json {options}"));
    assert_least(run("--parts").says("not used: \"Remarks\""), &DEMANDS, cost([1.0, 1.0], 0.0));
    assert_least(run("--part seal"), &DEMANDS, cost([0.0, 1.0], 0.0));
    assert_least(run("--parts --ignore-column Seal"), &DEMANDS, cost([1.0, 0.0], 0.0));
    let weighted = run("--parts --part-weight Seal=2.5 --blend 30 --effort 2");
    assert_least(weighted, &DEMANDS, cost([1.0, 2.5], 30.0));
    let fixed = |sequence: &[usize]| {
        if sequence[..2] == [2, 2] { cost([1.0, 1.0], 0.0)(sequence) } else { f64::INFINITY }
    };
    assert_least(run("--parts --fix 1-2=C --method dynamic-program"), &DEMANDS, fixed);
}

#[test]
fn goal_chasing_is_a_baseline() {
    let run = solve(PLAN, "--parts --method goal-chasing --format json").ok();
    assert_eq!(run.json()["status"], "baseline");
    assert_near(run.json()["cost"].as_f64().unwrap(), cost([1.0, 1.0], 0.0)(&sequence_of(&run)));
    let run = Folder::with_plan(PLAN).prv("compare plan.csv --parts").ok();
    assert_eq!(run.column("sequence"), ["auto", "repeated-cycle", "goal-chasing"]);
}

#[test]
fn scoring_gives_each_parts_largest_deviation() {
    let folder = Folder::with_plan(PLAN).and("batches.csv", "product,quantity\nA,4\nB,3\nC,2\n");
    let run = folder.prv("score plan.csv batches.csv --parts").ok();
    assert_eq!(run.column("product"), ["A", "B", "C", "", ""]);
    assert_eq!(run.column("part"), ["", "", "", "Bolt", "Seal"]);
    let by_slot = folder.prv("score plan.csv batches.csv --parts --deviations all").ok();
    for (part, name) in ["Bolt", "Seal"].iter().enumerate() {
        let expected = part_deviations(&[0, 0, 0, 0, 1, 1, 1, 2, 2], part);
        let largest = expected.iter().fold(0.0, |largest, x| x.abs().max(largest));
        assert_near(run.numbers("largest_deviation")[3 + part], largest);
        let listed = by_slot.numbers(&format!("part deviation of {name}"));
        listed.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected));
    }
}

#[test]
fn bad_bills_are_refused() {
    solve("product,demand\nA,1\n", "--parts").refuses("a further column for each part");
    solve("product,demand,Roof\nA,1,2\nB,1,some\n", "--parts")
        .refuses("row 3, column C (\"Roof\")");
    solve("product,demand,Roof\nA,1,-1\n", "--parts").refuses("is negative");
    solve("product,demand,Roof,Roof\nA,1,1,2\n", "--parts").refuses("also in column D");
    solve(",product,demand,Roof\n0,A,1,1\n", "--parts").refuses("column A needs a title");
    solve("product,demand,Roof,\nA,1,1,2\n", "--parts").refuses("column D needs a title");
    solve(PLAN, "--parts --part-weight Nut=2").refuses("no part \"Nut\"");
    solve(PLAN, "--parts --objective max-absolute").refuses("least sum");
    solve(PLAN, "--parts --effort 0").refuses("--effort");
    solve(PLAN, "--blend 1").refuses("--parts");
    solve(PLAN, "--method goal-chasing").refuses("parts");
}

/// Each part's name and cost when the products are made in batches, which pins its amounts.
fn parts_of(plan: &str, bill: &str, options: &str) -> serde_json::Value {
    let folder = Folder::with_plan(plan)
        .and("bill.csv", bill)
        .and("batches.csv", "product,qty\nA,4\nB,3\nC,2\n");
    let run = folder.prv(&format!("score plan.csv batches.csv --format json {options}"));
    run.ok().json()["parts"].take()
}

#[test]
fn marks_and_classes_are_amounts() {
    let header = "product,demand,Roof,Hook,Colour: Red,Colour: Silver";
    let amounts =
        parts_of(&format!("{header}\nA,4,1,0,1,0\nB,3,0,1,0,1\nC,2,1,0,1,0\n"), "", "--parts");
    assert_eq!(amounts.as_array().unwrap().len(), 4);
    for (rows, options) in [
        ("A,4,X,no,Red\nB,3,,Yes,Silver\nC,2,✓,-,red", "--parts"),
        ("A,4,O,X,Red\nB,3,X,O,Silver\nC,2,○,×,Red", "--parts"),
        ("A,4,1,0,Red\nB,3,0,1,Silver\nC,2,1,0,Red", "--parts --class colour"),
        ("A,4,1,0,Red\nB,3,0,1,Silver\nC,2,1,0,Red", "--part Roof --part D --part Colour"),
    ] {
        assert_eq!(
            parts_of(&format!("product,demand,Roof,Hook,Colour\n{rows}"), "", options),
            amounts,
            "{rows}"
        );
    }
}

#[test]
fn a_bill_may_have_a_row_for_each_part_or_a_file_of_its_own() {
    let (wide, plain) = (parts_of(PLAN, "", "--parts"), "product,demand\nA,4\nB,3\nC,2\n");
    let long = "product,demand,part,amount\nA,4,Bolt,1\nA,4,Seal,0.5\nB,3,Bolt,3\nB,3,Bolt,1\nC,2,Seal,3\n";
    assert_eq!(parts_of(long, "", "--parts"), wide);
    for bill in [
        "Parent item,Component,Qty per\nb,Bolt,4\nOld,Nut,9\nA,Bolt,1\nA,Seal,0.5\nC,Seal,3\n",
        "Model,Bolt,Seal\nC,,3\nOld,7,7\nB,4,-\nA,1,0.5\n",
    ] {
        assert_eq!(parts_of(plain, bill, "--bill bill.csv"), wide, "{bill}");
    }
    let short = Folder::with_plan(plain).and("bill.csv", "product,Bolt\nA,1\nB,1\n");
    short.prv("solve plan.csv --bill bill.csv").refuses("bill.csv: the bill has no row for \"C\"");
    solve(long.replace("A,4,Seal", "A,5,Seal"), "--parts").refuses("its rows must give one demand");
}
