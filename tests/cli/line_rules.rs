//! Reading line rules, judged by the breaches that `prv score` gives.

use crate::oracle::{is_among, ratio, runs, steps};
use crate::run::{Folder, Run};
use crate::writing::{sheet, shown};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::json;

pub const PLAN: &str = "Model,Demand,Colour,Sunroof,Tow bar\n\
    A,3,White,x,0\nB,2,white,,1\nC,2,Red,YES,0\nD,1,Blue,no,1\nE,0,Green,TRUE,\n";
/// The colour of each product, in the order white, red, blue.
pub const COLOURS: [usize; 4] = [0, 0, 1, 2];
const DAY: &str = "A-A-C-C-B-D-A-B";

fn score(rules: &str, options: &str) -> Run {
    let folder = Folder::with_plan(PLAN).and("rules.csv", rules);
    folder.prv(&format!("score plan.csv {DAY} --rules rules.csv {options}"))
}

/// The rules as a table and as an option, with their breaches from the definitions.
#[test]
fn each_way_to_say_a_rule_means_its_definition() {
    type Breaches = fn(&[usize]) -> Vec<usize>;
    fn by_colour(breach: impl Fn(&str) -> usize) -> Vec<usize> {
        ["AB", "C", "D"].map(breach).to_vec()
    }
    fn changes(line: &[usize]) -> usize {
        steps(line, |a, b| usize::from(COLOURS[a] != COLOURS[b]))
    }
    fn follows(line: &[usize], later: &str, earlier: &str) -> Vec<usize> {
        vec![steps(line, |a, b| usize::from(is_among(a, earlier) && is_among(b, later)))]
    }
    let cases: [(&str, Breaches); 19] = [
        (
            "Sunroof,at most,1 in 3|sunroof,Max 1/3,|Sunroof,ratio,1:3|Sunroof = yes,<=,1 of 3",
            |line| vec![ratio(line, "AC", [0, 1, 3])],
        ),
        ("Sunroof,spacing,2|Sunroof,gap,at least 2", |line| vec![ratio(line, "AC", [0, 1, 3])]),
        ("Tow bar,at least,1 in any 3|Tow bar,longest gap,2", |line| {
            vec![ratio(line, "BD", [1, 3, 3])]
        }),
        ("Sunroof = no,between,1 and 2 in 4", |line| vec![ratio(line, "BD", [1, 2, 4])]),
        ("Colour = Red or blue,exactly,1 out of 3", |line| vec![ratio(line, "CD", [1, 1, 3])]),
        ("Colour,at most,1 in 2", |line| by_colour(|members| ratio(line, members, [0, 1, 2]))),
        ("Colour,run,up to 2|Colour,longest run,2|Colour,at most,2 in a row", |line| {
            by_colour(|members| runs(line, members, 1, 2))
        }),
        ("Colour,shortest run,2|Colour,runs of,2 or more", |line| {
            by_colour(|members| runs(line, members, 2, 99))
        }),
        ("Colour=White,run,2 to 3|White,batches,2-3", |line| vec![runs(line, "AB", 2, 3)]),
        ("Model,never twice running,|product,Never twice in a row,", |line| {
            ["A", "B", "C", "D"].map(|product| runs(line, product, 1, 1)).to_vec()
        }),
        ("A,never twice running,|Model = a,run,up to 1", |line| vec![runs(line, "A", 1, 1)]),
        ("Colour,changeovers,|Colour,changeover cost,5", |line| vec![changes(line)]),
        ("Colour,changeovers,up to 4|Colour,changeover budget,4", |line| {
            vec![changes(line).saturating_sub(4)]
        }),
        ("Product,changeovers,", |line| vec![steps(line, |a, b| usize::from(a != b))]),
        ("Colour = Red,changeovers,", |line| {
            vec![steps(line, |a, b| usize::from((a == 2) != (b == 2)))]
        }),
        (
            "Colour = White,never follows,Red|Colour,White never follows Red,|White,never follows,Red",
            |line| follows(line, "AB", "C"),
        ),
        ("Colour = White,never follows,Red or Blue", |line| follows(line, "AB", "CD")),
        ("Sunroof,never follows,Tow bar", |line| follows(line, "AC", "BD")),
        ("B,never follows,Colour = White", |line| follows(line, "B", "AB")),
    ];
    let folder = Folder::with_plan(PLAN);
    for day in [DAY, "C-B-A-B-A-A-C-D", "B-B-C-A-D-A-C-A"] {
        let line = Vec::from_iter(day.bytes().step_by(2).map(|name| usize::from(name - b'A')));
        for (ways, breaches) in cases {
            let expected = Vec::from_iter(breaches(&line).into_iter().map(|breach| breach as f64));
            for way in ways.split('|') {
                let table = format!("{way},1\n");
                let read = format!("score plan.csv {day} --rules -");
                let listed = folder.prv_reading(&read, table.as_bytes()).ok();
                let typed = folder.prv(&format!("score plan.csv {day} --rule '{way},1'")).ok();
                assert_eq!(listed.numbers("breach"), expected, "{way} on {day}");
                assert_eq!(typed.out, listed.out);
            }
        }
    }
}

#[test]
fn the_simple_options_are_hard_rules() {
    let options = "--ratio Sunroof=2/3 --run Colour=Red=3-4 --run Tow=1 --never-twice C --changeovers Colour=2";
    let folder = Folder::with_plan(PLAN.replace("Tow bar", "Tow"));
    let run = folder.prv(&format!("score plan.csv {DAY} {options}")).exits(3);
    let expected = "rule,asks,priority,weight,breach,slots\n\
        Sunroof,at most 2 in 3,hard,,2,3 to 4\n\
        Colour = Red,runs of 3 to 4,hard,,1,4\n\
        Tow,runs of up to 1,hard,,1,6\n\
        Product = C,runs of up to 1,hard,,1,4\n\
        Colour,changeovers above 2,hard,,2,6 to 7\n";
    assert_eq!(run.out, expected);
    assert!(!run.says("rules: broken: slot 3").err.contains("not used"));
    folder.prv("solve plan.csv --ratio Sunroof").refuses("as in Sunroof=1/3");
    folder.prv("solve plan.csv --run Color=3").refuses("--run \"Color=3\": the plan has no column");
    folder.prv("solve plan.csv --table rules").refuses("needs line rules");
}

#[test]
fn titles_priorities_weights_and_names() {
    let rules = "Line 2\n\nName;Weight;Why;Rule;Value;Option;Prio\n\
        =Roof;2,5;glue;at most;2 in 3;Sunroof;2\n\
        Paint;;;shortest run;2;Colour;with levelling\n\
        ;3;;changeover cost;4;Colour;2\n";
    let run = score(rules, "--format json").ok().says("skipped row 1").says("not used: \"Why\"");
    let json =
        run.says("plan.csv: columns not used: \"Tow bar\"").says("priority 2: breach 53\n").json();
    let roof = json!({"rule": "=Roof", "asks": "at most 2 in 3", "priority": 2, "weight": 2.5, "breach": 2, "slots": "3 to 4"});
    assert_eq!(json["line_rules"][0], roof);
    assert_eq!(json["line_rules"][3]["rule"], "Paint: Blue");
    let blended =
        json!({"priority": "blended", "breach": 2, "lower_bound": null, "status": "in the cost"});
    assert_eq!(json["priorities"][1], blended);
    let plain = Folder::with_plan(PLAN).prv(&format!("score plan.csv {DAY} --format json")).json();
    assert_eq!(json["cost"], plain["cost"].as_f64().unwrap() + 2.0);
    let marks = [
        "",
        "",
        "'=Roof; Colour",
        "'=Roof",
        "Paint: White; Colour",
        "Paint: Blue; Colour",
        "Colour",
        "",
    ];
    assert_eq!(score(rules, "--table sequence").column("breaches"), marks);
}

const TABLES: &str = "Column,Rule,Value,Priority,Table\n\
    Colour,changeover costs,up to 10,1,Solvent\nColour,changeover time,2 min,,Solvent\n\n\
    Solvent,Red,White,Blue,Green,Pink\nWhite,1,,2,0,0\nRed,,20,3,0,0\nBlue,4,30,-,0,0\nGreen,5,40,6,0,0\n";

#[test]
fn a_table_gives_costs_and_times_from_row_to_column() {
    // Green, white, white, red, red, white, blue, white, white: 40 + 1 + 20 + 2 + 30.
    let run = score(TABLES, "--previous D-E --shift 06:00-14:00 --takt 60").ok();
    let starts = ["07:20", "07:21", "07:24", "07:25", "08:06", "08:11", "09:12", "09:13"];
    assert_eq!(run.column("start"), starts.map(|start| format!("{start}:00")));
    let run = run.says("priority 1: breach 83\n").says("changeover time: 186 min, in 5 stops");
    assert!(!run.says("ends: day 1 09:14:00").err.contains("waits"));
    let shifts = "--previous E --shift 06:00-08:00 --shift 08:00-10:00 --takt 60 --table shifts";
    assert_eq!(score(TABLES, shifts).ok().out.lines().last(), Some("Total,4,4,8"));
    score(TABLES, "").ok().says("counts only once the plan has a takt");
    for (from, to, words) in [
        (
            "Green,5,40,6,0,0\n",
            "",
            "row 2, column E: the table \"Solvent\" has no row for \"Green\"",
        ),
        ("Red,,20", "Red,,", "row 7, column C: it is empty"),
        ("Red,,20", "Red,,-2", "row 7, column C: \"-2\" is negative"),
        ("Blue,4", "Red,4", "row 8, column A: \"Red\" is in the table twice"),
        ("6,0,0\n", "6,0,0\nSunroof,spacing,2\n", "row 10, column B: \"spacing\" is not a number"),
    ] {
        score(&TABLES.replace(from, to), "").refuses(words);
    }
}

#[test]
fn a_bad_rule_is_refused_by_its_cell() {
    for (row, column, words) in [
        (
            "Sunrof,at most,1 in 3",
            'A',
            "the plan has no column, product or value \"Sunrof\"; its columns",
        ),
        ("Colour = Pink,spacing,1", 'A', "no product has \"Pink\" as its \"Colour\""),
        (",at most,1 in 3", 'A', "the column is missing"),
        ("Sunroof,,1 in 3", 'B', "the rule is missing"),
        ("Sunroof,sometimes", 'B', "\"sometimes\" is no rule"),
        ("Sunroof,at most,3", 'C', "\"at most 3\" is no rule"),
        ("Sunroof,at most,01-Mar", 'C', "\"01\" looks like part of a date"),
        ("Sunroof,at most,1:03", 'C', "\"03\" looks like part of a date"),
        ("Sunroof,at most,1/3/2027", 'C', "\"at most 1/3/2027\" is no rule"),
        ("Sunroof,at most,3/1", 'C', "3 cannot be in 1"),
        ("Sunroof,at most,1.5 in 3", 'C', "\"at most 1.5 in 3\" needs whole numbers"),
        ("Sunroof,spacing,-1", 'C', "\"spacing -1\" is no rule"),
        ("Colour,run,10", 'C', "\"run 10\" is no rule; write it as in run up to 10"),
        ("Colour,run,5 to 2", 'C', "a run cannot be at least 5 and at most 2"),
        ("Colour,never follows,Red", 'C', "say which value"),
        ("Colour,changeover time,90", 'C', "write a time with its unit"),
        ("Colour,changeovers", 'D', "changeovers need a budget"),
        ("Colour,changeover time,90 s,1", 'D', "a changeover time only moves the clock"),
        ("Sunroof,spacing,1,10", 'D', "\"10\" is no priority"),
        ("Sunroof,spacing,1,1,heavy", 'E', "\"heavy\" is not a number"),
        ("Sunroof,spacing,1,1,1,5", 'F', "\"5\" is in a column with no title"),
    ] {
        let rules = format!("Column,Rule,Value,Priority,Weight\n{row}\n");
        score(&rules, "").refuses(&format!("rules.csv: row 2, column {column}: {words}"));
    }
    score("Column,Rule,Value\n", "").ok().says("it lists no rule");
}

#[test]
fn the_rows_of_an_order_list_must_agree() {
    let orders = "Order,Line,Material,Quantity,Colour,Sunroof\n\
        1,1,A,1,Red,x\n2,1,B,1,Blue,\n3,1,A,1,red,yes\n4,2,A,1,Blue,maybe\nTotal,,,4,,\n";
    let score = |options| Folder::with_plan(orders).prv(&format!("score plan.csv {options}"));
    let run = score("A-A-B --where Line=1 --run Colour=1 --ratio Sunroof=1/3").exits(3);
    assert_eq!(run.column("rule"), ["Sunroof", "Colour = Red", "Colour = Blue"]);
    assert_eq!(run.numbers("breach"), [1.0, 1.0, 0.0]);
    let words = "row 5, column E (\"Colour\"): \"A\" has \"Blue\" here, but \"Red\" in row 2";
    score("A-A-A-B --run Colour=1").refuses(words);
    let slip = Folder::with_plan(PLAN.replace("YES", "YSE"));
    slip.prv(&format!("score plan.csv {DAY} --run Sunroof=9")).says("row 4 has \"YSE\"").ok();
}

#[test]
fn yesterdays_last_units_count() {
    let folder = Folder::with_plan(PLAN).and("last.csv", "slot,product\n450,A\n448,D\n449,E\n");
    let score = |previous| {
        folder.prv(&format!("score plan.csv {DAY} --rule Sunroof,run,max3,1 --previous {previous}"))
    };
    assert_eq!(score("last.csv").ok().column("slots"), ["2 to 4"]);
    assert_eq!(score("A").ok().column("slots"), ["3 to 4"]);
    score("A-F").refuses("the plan has no product \"F\"");
    let counted = Folder::with_plan("product,demand,built\nA,2,1\nB,2,0\n");
    counted.prv("solve plan.csv --never-twice A").ok().says("the built column has no order");
}

#[test]
fn one_workbook_holds_the_plan_and_its_rules() {
    let book = |change: &dyn Fn(&mut rust_xlsxwriter::Worksheet)| {
        let mut book = Workbook::new();
        let plan = book.add_worksheet().write_row(0, 0, ["Product", "Demand", "Sunroof"]).unwrap();
        plan.write(1, 0, "A").unwrap().write(1, 1, 2).unwrap().write(1, 2, true).unwrap();
        plan.write(2, 0, "B").unwrap().write(2, 1, 2).unwrap().write(2, 2, false).unwrap();
        let rules = book.add_worksheet().set_name("Rules").unwrap();
        rules.write_row(1, 1, ["Sunroof", "spacing"]).unwrap();
        change(rules.write(1, 3, 1).unwrap().write(1, 4, 2).unwrap());
        let folder = Folder::new().and("book.xlsx", book.save_to_buffer().unwrap());
        (folder.prv("score book.xlsx A-A-B-B --rules book.xlsx -o out.xlsx"), folder)
    };
    let (run, folder) = book(&|_| ());
    run.ok();
    assert_eq!(shown(&sheet(&folder, "Sequence")[2]), "2|A|Sunroof");
    assert_eq!(shown(&sheet(&folder, "Line rules")[4]), "Sunroof|at most 1 in 2|2|1|1|2");
    folder.prv("score book.xlsx out.xlsx --run Sunroof=2").ok();
    let (date, format) = (ExcelDateTime::from_ymd(2027, 3, 1).unwrap(), Format::new());
    let as_date = format.clone().set_num_format("d-mmm");
    let dated = book(&|rules| drop(rules.write_with_format(1, 3, &date, &as_date)));
    dated.0.refuses("row 2, column D: it holds a date or a time; a spreadsheet makes one of 1/3");
    let as_fraction = format.set_num_format("?/?");
    let divided = book(&|rules| drop(rules.write_with_format(1, 3, 0.25, &as_fraction)));
    divided.0.refuses("\"spacing 0.25\" needs whole numbers");
}
