//! Each option and column reaches the library, as shown by exhaustive search.

use crate::oracle::{assert_least, deviations, every_sequence, penalties, sequence_of};
use crate::run::{Folder, Run, assert_near, solve};

const DEMANDS: [usize; 3] = [4, 3, 2];
const PLAN: &str = "product,demand\nA,4\nB,3\nC,2\n";

fn with_columns(titles: &str, [a, b, c]: [&str; 3], options: &str) -> Run {
    let plan = format!("product,demand,{titles}\nA,4,{a}\nB,3,{b}\nC,2,{c}\n");
    solve(plan, &format!("--format json {options}"))
}

fn with_options(options: &str) -> Run {
    solve(PLAN, &format!("--format json {options}"))
}

fn sum(penalty: impl Fn(usize, f64) -> f64) -> impl Fn(&[usize]) -> f64 {
    move |sequence| penalties(sequence, &DEMANDS, &penalty).into_iter().sum()
}

fn max(penalty: impl Fn(usize, f64) -> f64) -> impl Fn(&[usize]) -> f64 {
    move |sequence| penalties(sequence, &DEMANDS, &penalty).into_iter().fold(0.0, f64::max)
}

fn squares_if(allowed: impl Fn(&[usize]) -> bool) -> impl Fn(&[usize]) -> f64 {
    move |sequence| if allowed(sequence) { sum(|_, x| x * x)(sequence) } else { f64::INFINITY }
}

#[test]
fn the_basic_form() {
    let run = solve("product,demand\nA,4\nB,2\n", "").ok();
    assert_eq!(run.out, "slot,product\n1,A\n2,B\n3,A\n4,A\n5,B\n6,A\n");
    let summary = "plan: 2 products, 6 slots\nresult: optimal (proven)\n\
        cost: 0.8889 (sum of squared deviations)\nlargest deviation: 0.3333 (\"A\")\n\
        cycle: 3 slots, 2 times\ntolerance: a billionth of the cost\n";
    assert_eq!(run.err, summary);
    assert_eq!(solve(PLAN, "--quiet").ok().err, "");
}

#[test]
fn objectives_with_weights() {
    let weights = [1.0, 7.5, 0.25];
    let run = |options| with_columns("weight", ["1", "7.5", "0.25"], options);
    assert_least(run(""), &DEMANDS, sum(|at, x| weights[at] * x * x));
    assert_least(run("--objective sum-absolute"), &DEMANDS, sum(|at, x| weights[at] * x.abs()));
    assert_least(run("--objective max-absolute"), &DEMANDS, max(|at, x| weights[at] * x.abs()));
    assert_least(run("--objective max --exponent 2"), &DEMANDS, max(|at, x| weights[at] * x * x));
    assert_least(run("--method dynamic-program"), &DEMANDS, sum(|at, x| weights[at] * x * x));
}

#[test]
fn the_best_sum_among_the_least_maxima() {
    // C's fixed slots set the maximum, and leave the rest free to be poor.
    let run = with_options("--objective max-absolute --best-sum --fix 8-9=C").ok();
    let (largest, total) = (max(|_, x| x.abs()), sum(|_, x| x.abs()));
    let allowed = every_sequence(&DEMANDS).into_iter().filter(|sequence| sequence[7..] == [2, 2]);
    let figures = allowed.map(|sequence| ((largest(&sequence) * 9.0).round(), total(&sequence)));
    let best = figures.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
    assert_near(largest(&sequence_of(&run)) * 9.0, best.0);
    assert_near(total(&sequence_of(&run)), best.1);
    with_options("--best-sum").refuses("--best-sum needs --objective max-absolute");
}

#[test]
fn penalties_from_options() {
    let sided = |x: f64| if x > 0.0 { 0.5 } else { 9.0 } * x.abs().powf(1.5);
    let run = with_options("--exponent 1.5 --ahead-weight 0,5 --behind-weight 9");
    assert_least(run, &DEMANDS, sum(|_, x| sided(x)));
    let curve = |x: f64| (-4.0 * x).max(2.0 * (x - 0.5)).max(0.0);
    assert_least(with_options("--curve '-1:4 0:0 0.5:0 1:1'"), &DEMANDS, sum(|_, x| curve(x)));
}

#[test]
fn a_penalty_for_each_product() {
    let titles = "weight,Ahead weight,behind_weight,exponent,curve";
    let run = with_columns(titles, ["2,3,,,", "1,,5,1,", "3,,2,,-1:4 0:0 1:1"], "--exponent 3");
    let penalty = |product, x: f64| match (product, x > 0.0) {
        (0, ahead) => x.abs().powi(3) * if ahead { 6.0 } else { 2.0 },
        (1, ahead) => x.abs() * if ahead { 1.0 } else { 5.0 },
        (_, ahead) => x.abs() * if ahead { 3.0 } else { 24.0 },
    };
    assert_least(run, &DEMANDS, sum(penalty));
}

#[test]
fn bad_penalties_are_located() {
    with_columns("curve", ["", "-1:1 0:0 1:5 2:6", ""], "")
        .refuses("row 3, column C (\"curve\")")
        .says("the curve is not convex at point 3");
    with_columns("curve", ["", "steep", ""], "").refuses("\"steep\" is not DEVIATION:COST");
    with_columns("exponent", ["", "", "0.5"], "").refuses("row 4, column C (\"exponent\")");
    with_columns("exponent,curve", ["2,0:0 1:1", ",", ","], "").refuses("not both");
    with_options("--ahead-weight -1").refuses("it must be 0 or more");
    with_options("--curve 0:0").refuses("--curve: ");
}

#[test]
fn windows_and_limits() {
    let run = with_columns("not before,not after", ["3,", ",", ",4"], "");
    let within = |sequence: &[usize]| !sequence[..2].contains(&0) && !sequence[4..].contains(&2);
    assert_least(run, &DEMANDS, squares_if(within));

    // A's limit comes from the option, and the others have their own.
    let run = with_columns("limit", ["", "9", "9"], "--limit 0.5 --fix 1=C --fix 3=C");
    let close =
        |sequence: &[usize]| deviations(sequence, &DEMANDS).iter().all(|x| x[0].abs() <= 0.5);
    assert_least(
        run,
        &DEMANDS,
        squares_if(|sequence| close(sequence) && sequence[0] == 2 && sequence[2] == 2),
    );
    with_options("--limit 0.5 --fix 1=C --fix 3=C").exits(3);
    assert_least(with_columns("last slot", ["", "12", ""], ""), &DEMANDS, squares_if(|_| true));
    with_columns("first slot", ["", "12", ""], "").refuses("row 3, column C").says("no slot 12");
    with_columns("first slot", ["0", "", ""], "").refuses("slots count from 1");
}

#[test]
fn fixed_and_built_slots() {
    let folder = Folder::with_plan(PLAN)
        .and("fixed.csv", "slot,product\n5,\n6,C\n")
        .and("built.txt", "B\nB\nA\nA\n");
    let options = "solve plan.csv --fixed fixed.csv --fix 9=B --built built.txt --built-slots 3";
    let kept =
        |sequence: &[usize]| sequence[..3] == [1, 1, 0] && sequence[5] == 2 && sequence[8] == 1;
    assert_least(folder.prv(&format!("{options} --format json")), &DEMANDS, squares_if(kept));
    let run = folder.prv(options).ok().says("9 slots, 3 built, 2 fixed");
    assert_eq!(run.column("status"), ["built", "built", "built", "", "", "fixed", "", "", "fixed"]);

    folder.prv("solve plan.csv --built built.txt --built-slots 5").refuses("only 4 slots");
    assert_eq!(folder.prv("solve plan.csv --fix 3=a").ok().column("product")[2], "A");
    folder.prv("solve plan.csv --fix 3=0A").refuses("no product \"0A\"; is it \"A\"?");
    folder.prv("solve plan.csv --fix 10=A").refuses("no slot 10");
    folder.prv("solve plan.csv --fix 0=A").refuses("counting from 1");
    folder.prv("solve plan.csv --built built.txt --fix 1=C").exits(3).says("\"B\" was built there");
}

#[test]
fn a_count_of_units_built_stands_for_any_order_of_them() {
    let run = with_columns("built", ["", "3", "1"], "").ok().says("built slots: not listed");
    assert_eq!(run.json()["sequence"][0]["slot"], 5);
    let start = [1, 1, 1, 2];
    let cost = squares_if(|sequence| sequence[..4] == start);
    let least = every_sequence(&DEMANDS).iter().map(|one| cost(one)).fold(f64::INFINITY, f64::min);
    assert_near(cost(&[&start[..], &sequence_of(&run)].concat()), least);
    with_columns("built", ["5", "", ""], "").refuses("row 2, column C (\"built\"): 5 are built");
    with_columns("built", ["3", "", ""], "--pack-size 2").ok().says("to include a short pack");
}

#[test]
fn an_infeasible_plan_names_its_products() {
    let run = with_columns("not after", ["5", "5", ""], "").exits(3);
    assert_eq!(run.out, "");
    run.says("infeasible: ").says("\"A\"").says("\"B\"");
}

#[test]
fn baselines_are_not_called_optimal() {
    let methods = [
        ("greedy", prv::Method::Greedy),
        ("ideal-slot", prv::Method::IdealSlot),
        ("nearest-point", prv::Method::NearestPoint),
    ];
    let mut different = std::collections::HashSet::new();
    for (name, method) in methods {
        let mut plan = prv::Plan::new(&[30, 20, 15, 7, 3]).unwrap();
        plan.set_method(method);
        let expected: Vec<_> =
            plan.solve().unwrap().sequence().iter().map(|&at| at as usize).collect();
        let plan = "product,demand\nA,30\nB,20\nC,15\nD,7\nE,3\n";
        let run = solve(plan, &format!("--method {name} --format json")).ok();
        assert_eq!(sequence_of(&run), expected);
        assert_eq!(
            (&run.json()["status"], &run.json()["optimal"]),
            (&"baseline".into(), &false.into())
        );
        assert!(!run.err.contains("optimal"));
        different.insert(expected);
    }
    assert_eq!(different.len(), 3);
}

#[test]
fn a_last_pack_is_part_filled() {
    let run = solve("product,demand,pack size\nA,45,\nB,12,12\n", "--pack-size 25 --takt 10").ok();
    let expected = "slot,product,quantity,pack,start,end\n1,A,25,full,00:00:00,00:04:10\n\
        2,B,12,full,00:04:10,00:06:10\n3,A,20,part-filled,00:06:10,00:09:30\n";
    assert_eq!(run.says("57 units, 3 slots").out, expected);
    // The limit is on slots, not on units.
    solve("product,demand\nA,60000000\n", "--pack-size 20000000").ok().says("3 slots");
    solve("product,demand,pack size\nA,5,0\n", "").refuses("row 2, column C");
}

#[test]
fn a_night_shift_with_breaks() {
    let options = "--takt 30min --start 22:30 --break 23:30-00:10 --break 00:50-01:00";
    let run = solve("product,demand\nA,5\n", options).ok().says("ends: 01:50:00 on day 2");
    assert_eq!(run.column("start"), ["22:30:00", "23:00:00", "00:10:00", "00:40:00", "01:20:00"]);
    assert_eq!(run.column("end"), ["23:00:00", "23:30:00", "00:40:00", "01:20:00", "01:50:00"]);
    assert_eq!(run.column("day"), ["1", "1", "2", "2", "2"]);
}

#[test]
fn breaks_come_round_every_day() {
    let run = solve("product,demand\nA,8\n", "--takt 4h --start 6:00 --break 14:00-06:00").ok();
    assert_eq!(run.column("start"), ["06:00:00", "10:00:00"].repeat(4));
    assert_eq!(run.numbers("day"), [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0]);
    solve(PLAN, "--takt 60 --break 0:00-12:00,12:00-0:00").refuses("more than 4096 days");
    solve(PLAN, "--start 06:00").refuses("--takt");
    solve(PLAN, "--takt 0").refuses("above 0");
}

#[test]
fn a_plan_with_nothing_to_build() {
    let folder = Folder::with_plan("product,demand\nA,0\n");
    assert_eq!(folder.prv("solve plan.csv --takt 5").ok().out, "slot,product,start,end\n");
    assert_eq!(folder.prv("solve plan.csv --format json").ok().json()["cost"], 0.0);
    folder.prv("solve plan.csv -o empty.xlsx").ok();
}

#[test]
fn a_proof_states_its_tolerance_and_warns_of_weights_too_far_apart() {
    let plan = |heavy: &str| format!("product,demand,weight\nA,5,{heavy}\nB,3,1\nC,2,{heavy}\n");
    let near = solve(plan("1000"), "--format json").ok().says("tolerance: a billionth of the cost");
    assert!(near.json()["tolerance"] == 1e-9 && near.json()["warning"].is_null());
    assert!(!near.err.contains("warning"));
    assert!(!solve(plan("1000"), "--method greedy").ok().err.contains("tolerance"));

    let words = "product \"B\" may not be level";
    let far = solve(plan("1e15"), "--format json --quiet").ok().says(&format!("warning: {words}"));
    assert!(far.json()["warning"].as_str().unwrap().starts_with(words));
    Folder::with_plan(plan("1e15")).prv("compare plan.csv --quiet").ok().says(words);
}
