//! The cases of `tests/grids.txt`, as CSV files and as workbooks. The VBA's tests read them too.

use crate::run::{Folder, Run};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

const GRIDS: &str = include_str!("../grids.txt");

fn is_row(line: &&str) -> bool {
    !["--", "= ", "~", "! "].iter().any(|start| line.starts_with(start))
}

/// The cells as Excel holds them once they are typed.
fn workbook(rows: &[&str]) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    for (row, line) in (0..).zip(rows) {
        for (column, text) in (0..).zip(line.split(',')) {
            let date = ExcelDateTime::parse_from_str(text).ok().filter(|_| text.len() == 10);
            match (date, text.parse::<f64>()) {
                (Some(date), _) => sheet.write_with_format(
                    row,
                    column,
                    date,
                    &Format::new().set_num_format("d-mmm"),
                ),
                (_, Ok(number)) if !text.starts_with("00") => sheet.write(row, column, number),
                _ => sheet.write(row, column, text),
            }
            .unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

fn demands(run: &Run) -> String {
    let json = run.json();
    let products =
        json["products"].as_array().unwrap().iter().filter(|product| product["demand"] != 0);
    let listed = products
        .map(|product| format!("{} {}", product["product"].as_str().unwrap(), product["demand"]));
    listed.collect::<Vec<_>>().join(", ")
}

fn holds(expected: &str, run: &Run) -> bool {
    match expected.split_once(' ').unwrap() {
        ("=", wanted) => run.code == Some(0) && demands(run) == wanted,
        ("~", text) => run.err.contains(text),
        ("~!", text) => !run.err.contains(text),
        ("!", text) => run.code == Some(2) && run.err.lines().last().unwrap().contains(text),
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_grid_gives_its_plan() {
    let mut faults = Vec::new();
    for case in GRIDS.split("\n# ").skip(1) {
        let (title, body) = case.split_once('\n').unwrap();
        let (rows, rest): (Vec<_>, Vec<_>) = body.trim_end().lines().partition(is_row);
        let (options, expected): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|line| line.starts_with("--"));
        assert!(!expected.is_empty(), "{title}");
        let folder = Folder::with_plan(rows.join("\n")).and("plan.xlsx", workbook(&rows));
        for file in ["plan.csv", "plan.xlsx"] {
            let mut command = folder.command(&format!("solve {file} --format json --quiet"));
            command.args(options.iter().flat_map(|option| option.splitn(2, ' ')));
            let run = Run::from(command.output().unwrap());
            if let Some(line) = expected.iter().find(|line| !holds(line, &run)) {
                let read = if run.code == Some(0) { demands(&run) } else { String::new() };
                faults.push(format!("{title}, in {file}: not {line}, but {read}\n{}", run.err));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
