//! `score`, `compare`, `verify` and `tables`.

use crate::oracle::deviations;
use crate::run::{Folder, Run, assert_near};

const PLAN: &str = "product,demand\nA,4\nB,2\n";

fn score(sequence: &str, options: &str) -> Run {
    let folder = Folder::with_plan(PLAN).and("mine.csv", sequence);
    folder.prv(&format!("score plan.csv mine.csv {options}"))
}

#[test]
fn a_sequence_in_every_form() {
    for sequence in [
        "A\nA\nA\nA\nB\nB\n",
        "slot,product\n1,A\n2,A\n3,A\n4,A\n5,B\n6,B\n",
        "Monday\n\nModel;Seq\nB;6\nB;5\nA;1\nA;2\nA;3\nA;4\n",
        "product,quantity\n-,pcs\nA,4\nB,2\nTotal,6\n",
        "slot,product,qty\n1,A,4\n5,B,2\n",
        "position,product,qty\n1,A,4\n2,B,2\n",
    ] {
        // Each deviates by 1, 2, 3, 4, 2 and 0 thirds.
        let run = score(sequence, "").ok().says("cost: 7.5556 ");
        let expected = "product,demand,cost,largest_deviation\n\
            A,4,3.777777778,1.333333333\nB,2,3.777777778,1.333333333\n";
        assert_eq!(run.out, expected);
    }
}

#[test]
fn a_pattern_is_repeated_on_request() {
    score("A\nB\nA\n", "").refuses("use --repeat");
    score("A\nB\nA\n", "--repeat").ok().says("cost: 0.8889 ");
}

#[test]
fn the_deviations_after_each_slot() {
    let run = score("B\nA\nA\nA\nA\nB\n", "--deviations all").ok();
    for (slot, expected) in deviations(&[1, 0, 0, 0, 0, 1], &[4, 2]).iter().enumerate() {
        assert_near(run.numbers("deviation of A")[slot], expected[0]);
        assert_near(run.numbers("deviation of B")[slot], expected[1]);
        assert_near(run.numbers("largest_deviation")[slot], expected[0].abs());
    }
}

#[test]
fn a_broken_rule_is_scored_and_named() {
    let run = score("A\nB\nA\n", "--repeat --fix 4=B --format json").exits(3);
    assert_eq!(run.json()["status"], "breaks-rule");
    run.says("rules: broken: slot 4 must hold product \"B\"").says("cost: 0.8889 ");
    score("A\nB\nA\n", "--repeat --fix 5=B").ok().says("rules: kept");
}

#[test]
fn sequences_that_do_not_fit_the_plan() {
    score("product\nA\nC\n", "")
        .refuses("mine.csv: row 3, column A (\"product\"): the plan has no product \"C\"");
    score("A\nA\nA\nA\nA\nB\n", "").refuses("product \"A\" has 5");
    let counted = Folder::with_plan("product,demand,built\nA,1,1\n").and("mine.csv", "A\n");
    counted.prv("score plan.csv mine.csv").refuses("built column, which has no order");
    score("slot,product\n1,A\n3,B\n", "").refuses("slot 2 is missing");
    score("slot,product\n1,A\n1,B\n", "").refuses("slot 1 is listed twice");
    score("product,qty\nA,2000000000\n", "").refuses("limit of 10000000 slots");
    score("product,qty\nA,1\nA,3\nB,2\n", "--pack-size 3")
        .refuses("row 2, column B (\"qty\"): 1 of \"A\" part-fills");
}

#[test]
fn every_output_can_be_scored_and_resumed() {
    let folder = Folder::with_plan(
        "product,demand,pack size\n=A1,45,10\n0123,12,4\n\"é, \"\"x\"\"\",7,\n'+b,2,\n",
    );
    for file in ["out.csv", "out.tsv", "out.xlsx"] {
        let solved =
            folder.prv(&format!("solve plan.csv --takt 7 --deviations all -o {file}")).ok();
        let cost = solved.err.lines().find(|line| line.starts_with("cost")).unwrap();
        folder.prv(&format!("score plan.csv {file}")).ok().says(cost);
        folder.prv(&format!("solve plan.csv --built {file} --built-slots 6")).ok().says(cost);
    }
}

#[test]
fn comparing() {
    let folder = Folder::with_plan(PLAN).and("mine.csv", "product,qty\nA,4\nB,2\n");
    let run = folder.prv("compare plan.csv mine.csv --fix 2=B").ok();
    assert_eq!(
        run.column("sequence"),
        ["auto", "ideal-slot", "nearest-point", "greedy", "mine.csv"]
    );
    assert_eq!(
        run.column("status"),
        ["optimal", "baseline", "baseline", "baseline", "breaks-rule"]
    );
    assert_near(run.numbers("cost")[0], 8.0 / 9.0);
    assert_near(run.numbers("cost")[4], 68.0 / 9.0);
}

#[test]
fn prices_prove_the_optimum_and_nothing_worse() {
    let folder = Folder::with_examples("");
    for plan in ["day.csv", "priorities.csv", "replan.csv", "packs.csv"] {
        for file in ["proof.csv", "proof.xlsx"] {
            folder.prv(&format!("solve {plan} --prices -o {file}")).ok();
            assert!(folder.prv(&format!("verify {plan} {file}")).ok().out.starts_with("optimal"));
        }
    }
    let proof = folder.prv("solve small.csv --prices").ok().out;
    let swapped = proof.replacen(",C,", ",?,", 1).replacen(",A,", ",C,", 1).replace('?', "A");
    let folder = folder.and("worse.csv", swapped);
    assert!(folder.prv("verify small.csv worse.csv").exits(6).out.starts_with("not proven"));
    folder.prv("verify day.csv batches.csv").refuses("a price column");
    folder.prv("solve day.csv --prices --method greedy").refuses("--prices needs");
}

#[test]
fn the_assignment_tables() {
    let table = |name: &str| Folder::with_plan(PLAN).prv(&format!("tables plan.csv {name}")).ok();
    // Z is the ceiling of (copy - 1/2) / rate.
    assert_eq!(table("z").numbers("ideal_slot"), [1.0, 3.0, 4.0, 6.0, 2.0, 5.0]);
    // After slot 1, A's second unit turns a deviation of 1/3 into 4/3; after slot 2, -1/3 into 2/3.
    assert_near(table("psi").numbers("1")[1], 15.0 / 9.0);
    assert_near(table("c").numbers("1")[1], 15.0 / 9.0 + 3.0 / 9.0);
}

#[test]
fn a_pattern_on_one_line() {
    for line in ["A-B-A", "A, B, A", "a b a\n", "ABA", "Sequence\nA > B > A\n", "Sequence;A;B;A"] {
        score(line, "").ok().says("cost: 0.8889 ");
    }
    let folder = Folder::with_plan("product,demand\nV-10,2\nV,1\n10-B,1\nB,1\n");
    folder.prv("score plan.csv V-10-V-B-10-B-V-10").ok().says("5 slots");
    folder.prv("score plan.csv V-10-B-V-10-V-10-B").refuses("in more than one way");
    folder
        .prv("score plan.csv V-10-Q-B")
        .refuses("no such file: as a pattern: the plan has no product \"Q\"");
    folder.prv("score plan.csv mine.csv").refuses("mine.csv: cannot open it");
}

#[test]
fn a_letter_names_a_column_of_the_plan_alone() {
    let folder = Folder::with_plan("Model,Stock,Need\nA,9,2\nB,9,1\n")
        .and("mine.csv", "slot,product,line\n1,A,7\n2,B,7\n3,A,7\n");
    folder.prv("score plan.csv mine.csv --column demand=C").ok().says("cost: 0.4444 ");
}
