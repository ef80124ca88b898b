//! Solving, comparing and trading off with line rules.

use crate::line_rules::{COLOURS, PLAN};
use crate::oracle::{assert_least, every_sequence, penalties, ratio, runs, sequence_of, steps};
use crate::run::{Folder, assert_near, solve};
use crate::writing::{parts, sheet, shown};

const DEMANDS: [usize; 4] = [3, 2, 2, 1];

fn cost(sequence: &[usize]) -> f64 {
    penalties(sequence, &DEMANDS, |_, x| x * x).iter().sum()
}

fn changes(sequence: &[usize]) -> usize {
    steps(sequence, |a, b| usize::from(COLOURS[a] != COLOURS[b]))
}

/// The cost if `is_kept`.
fn within(is_kept: impl Fn(&[usize]) -> bool) -> impl Fn(&[usize]) -> f64 {
    move |sequence| if is_kept(sequence) { cost(sequence) } else { f64::INFINITY }
}

#[test]
fn hard_rules_are_kept_and_soft_ones_come_before_the_cost() {
    let roofs = |sequence: &[usize]| runs(sequence, "AC", 1, 2) == 0;
    let hard = solve(PLAN, "--format json --run Sunroof=2 --changeovers Colour=3");
    assert_least(
        hard.says("hard rules: kept"),
        &DEMANDS,
        within(|it| roofs(it) && changes(it) <= 3),
    );

    let soft = "--rule Colour,changeovers,,1 --rule 'Sunroof,at most,1 in 2,2,10'";
    let rank = |sequence: &[usize]| (changes(sequence), ratio(sequence, "AC", [0, 1, 2]));
    let best = every_sequence(&DEMANDS).iter().map(|sequence| rank(sequence)).min().unwrap();
    let run = solve(PLAN, &format!("--format json {soft}"))
        .says(&format!("priority 1: breach {}, the least possible (proven)", best.0))
        .says(&format!("priority 2: breach {}, the least that higher priorities", 10 * best.1));
    assert_least(run, &DEMANDS, within(|sequence| rank(sequence) == best));
    let listed = solve(PLAN, &format!("--table priorities {soft}")).ok();
    assert_eq!(listed.numbers("lower_bound"), [best.0 as f64, 10.0 * best.1 as f64]);

    let blended = solve(PLAN, "--format json --rule 'Colour,changeover cost,0.5,blended'");
    assert_least(blended, &DEMANDS, |sequence| cost(sequence) + 0.5 * changes(sequence) as f64);
    solve(PLAN, "--ratio Sunroof=1/3").exits(3).says("Sunroof");
}

#[test]
fn baselines_are_scored_against_rules_that_they_do_not_know() {
    let run = Folder::with_plan(PLAN).prv("compare plan.csv --changeovers Colour=2").ok();
    assert_eq!(run.column("status"), ["optimal", "breaks-rule", "breaks-rule", "breaks-rule"]);
    let greedy = sequence_of(&solve(PLAN, "--method greedy --format json"));
    assert_eq!(run.numbers("hard_rules_breach")[3], (changes(&greedy) - 2) as f64);
    solve(PLAN, "--changeovers Colour=2 --method greedy").refuses("line rules");
}

#[test]
fn each_point_of_a_tradeoff_is_the_best_within_its_changeovers() {
    let folder = Folder::with_plan(PLAN);
    let run = folder.prv("tradeoff plan.csv --by Colour").ok().says("--changeovers Colour=N");
    let (budgets, costs) = (run.numbers("changeovers"), run.numbers("cost"));
    assert!(budgets.len() > 2 && budgets[0] == 2.0 && run.err.contains("\"Sunroof\", \"Tow bar\""));
    for (budget, found) in budgets.into_iter().zip(costs) {
        let again =
            folder.prv(&format!("solve plan.csv --changeovers Colour={budget} --format json"));
        assert_near(again.json()["cost"].as_f64().unwrap(), found);
        assert_least(again, &DEMANDS, within(|sequence| changes(sequence) as f64 <= budget));
    }
    assert_eq!(
        folder.prv("tradeoff plan.csv --format json").json()["tradeoff"][0]["changeovers"],
        3
    );
    folder.prv("tradeoff plan.csv --by Colour -o out.xlsx").ok();
    assert_eq!(shown(&sheet(&folder, "Tradeoff")[0]), "Changeovers|Cost|Largest deviation|Status");
    assert!(
        parts(&folder).iter().any(|part| part.1.contains("Levelness against changeovers</a:t>"))
    );
    folder.prv("tradeoff plan.csv --by Color").refuses("--by: the plan has no column \"Color\"");
}

/// Each rule could be kept alone, and no count shows that all cannot. But A and B never meet, and
/// 300 products keep the search from trying every sequence.
#[test]
fn a_miss_is_written_only_on_request_and_never_as_good() {
    let rows = (0..300).map(|at| format!("P{at},1,{}\n", ["Red", "Blue"][at % 2]));
    let folder = Folder::with_plan(format!("product,demand,Colour\n{}", String::from_iter(rows)));
    let rules = "--rule 'Red,never follows,Blue' --rule 'Blue,never follows,Red' --effort 0.01";
    let solve = |options: &str| folder.prv(&format!("solve plan.csv {rules} {options}")).exits(7);
    solve("-o out.csv").says("--nearest-miss");
    assert_eq!(folder.names(), ["plan.csv"]);
    let run = solve("--nearest-miss --quiet").says("warning: this is only the nearest miss");
    assert!(run.column("breaches").iter().any(|names| names.contains("never follows")));
    assert_eq!(solve("--nearest-miss --format json").json()["status"], "nearest-miss");
}
