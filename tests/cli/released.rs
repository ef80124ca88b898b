//! The files that the releases read and wrote still mean the same. See `tests/release/files`.

use crate::run::{Folder, Run, assert_near};
use calamine::{Reader, Xlsx};
use serde_json::Value;

fn files() -> Folder {
    Folder::with_files("tests/release/files", "")
}

fn stored(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(&format!("{name}.json"))).unwrap()
}

fn products(result: &Value) -> Vec<&Value> {
    result["sequence"].as_array().unwrap().iter().map(|slot| &slot["product"]).collect()
}

#[test]
fn the_plan_has_the_optimum_and_the_products_that_it_had() {
    let folder = files();
    let (then, now) =
        (stored(&folder, "sequence"), folder.prv("solve plan.csv --format json").ok().json());
    for key in ["status", "objective", "slots", "method", "optimal", "cycle_length", "repeats"] {
        assert_eq!(now[key], then[key], "{key}");
    }
    assert_near(now["cost"].as_f64().unwrap(), then["cost"].as_f64().unwrap());
    for key in ["product", "demand", "pack_size", "packs"] {
        let column = |result: &Value| [0, 1, 2, 3].map(|row| result["products"][row][key].clone());
        assert_eq!(column(&now), column(&then), "{key}");
    }
}

#[test]
fn stored_sequences_are_read_whole_and_their_proofs_hold() {
    let folder = files();
    let then = stored(&folder, "sequence");
    for file in ["sequence.csv", "sequence.xlsx"] {
        let scored = format!("score plan.csv {file} --takt 58 --start 06:00 --format json");
        let now = folder.prv(&scored).ok().json();
        assert_near(now["cost"].as_f64().unwrap(), then["cost"].as_f64().unwrap());
        let mut slots = then["sequence"].clone();
        slots.as_array_mut().unwrap().iter_mut().for_each(|slot| {
            slot.as_object_mut().unwrap().remove("price");
        });
        assert_eq!(now["sequence"], slots, "{file}");
        assert!(folder.prv(&format!("verify plan.csv {file}")).ok().out.starts_with("optimal"));

        let resumed = format!("solve plan.csv --built {file} --built-slots 6 --format json");
        assert_eq!(products(&folder.prv(&resumed).ok().json())[..6], products(&then)[..6]);
    }
}

#[test]
fn a_stored_parts_sequence_is_still_optimal() {
    let cost = |run: &str| {
        files().prv(&format!("{run} --parts --format json")).ok().json()["cost"].as_f64().unwrap()
    };
    assert_near(cost("score parts.csv parts-sequence.tsv"), cost("solve parts.csv"));
}

// Each of these plans of release 0.2.0 has one best sequence, so no tie can change its result.
const ORDERS: &str = "orders.csv --from 2027-03-04 --workdays mon-sat --holiday 2027-03-05 \
    --shift 06:00-14:00 --shift 14:00-18:00 --break 09:00-09:30 --takt 150min --allow-late";
const PAINT: &str =
    "paint.csv --rules paint-rules.csv --previous 'Wagon Black' --takt 5min --start 06:00";
/// Each plan, the name of its stored results, and the kind of text file among them.
const SOLVED: [(&str, &str, &str); 2] =
    [(ORDERS, "orders-result", "csv"), (PAINT, "paint-result", "tsv")];

/// Later releases may add keys, and reword a warning.
#[track_caller]
fn assert_holds(now: &Value, then: &Value, path: &str) {
    match then {
        Value::Object(members) => {
            for (key, member) in members.iter().filter(|(key, _)| *key != "warning") {
                let found = now.get(key).unwrap_or_else(|| panic!("{path} has no {key}"));
                assert_holds(found, member, &format!("{path}.{key}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{path}");
            for (index, item) in items.iter().enumerate() {
                assert_holds(&now[index], item, &format!("{path}[{index}]"));
            }
        }
        Value::Number(number) => {
            let (now, then) = (now.as_f64().unwrap_or(f64::NAN), number.as_f64().unwrap());
            assert!((now - then).abs() <= 1e-9 * then.abs(), "{path}: {now} is not {then}");
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

#[test]
fn orders_and_line_rules_give_the_results_that_they_gave() {
    let folder = files();
    for (plan, name, text) in SOLVED {
        let now = folder.prv(&format!("solve {plan} --format json")).ok().json();
        assert_holds(&now, &stored(&folder, name), name);
        folder.prv(&format!("solve {plan} -o now.{text}")).ok();
        assert_eq!(folder.read(&format!("now.{text}")), folder.read(&format!("{name}.{text}")));
    }
    let now = folder.prv("tradeoff paint.csv --by Colour --points 3 --format json").ok().json();
    assert_holds(&now, &stored(&folder, "paint-tradeoff"), "paint-tradeoff");
}

#[test]
fn their_workbooks_have_the_tables_that_they_had() {
    let folder = files();
    let open = |file: &str| calamine::open_workbook::<Xlsx<_>, _>(folder.path(file)).unwrap();
    for (plan, name, _) in SOLVED {
        folder.prv(&format!("solve {plan} -o now.xlsx")).ok();
        let mut now = open("now.xlsx");
        let mut then = open(&format!("{name}.xlsx")).worksheets();
        // That one is in words, which may get better.
        then.retain(|(sheet, _)| sheet != "Summary");
        assert!(then.len() > 4);
        for (sheet, cells) in then {
            let found = now.worksheet_range(&sheet).unwrap();
            for (row, column, cell) in cells.used_cells() {
                assert_eq!(found.get((row, column)), Some(cell), "{name}, {sheet}, row {row}");
            }
        }
    }
}

#[test]
fn their_stored_sequences_are_read_whole() {
    let folder = files();
    for (plan, name, text) in SOLVED {
        let then = stored(&folder, name);
        for file in [format!("{name}.{text}"), format!("{name}.xlsx")] {
            let now = folder.prv(&format!("score {plan} {file} --format json")).ok().json();
            for key in ["cost", "products", "sequence"] {
                assert_holds(&now[key], &then[key], &format!("{file}: {key}"));
            }
        }
    }
}

#[test]
fn a_grid_of_dates_has_the_orders_that_it_had() {
    let folder = files();
    let solve = "solve orders-grid.csv --shift 06:00-14:00 --takt 90min --table orders";
    let now = folder.prv(solve).ok().says("cost: 9.2308");
    let then = Run { code: None, out: folder.read("orders-grid-result.csv"), err: String::new() };
    for title in ["product", "quantity", "due", "status"] {
        assert_eq!(now.column(title), then.column(title));
    }
}

#[test]
fn a_filled_planning_workbook_gives_the_result_that_it_gave() {
    let folder = files();
    let now = folder.prv("solve Planner-0.2.0.xlsm --format json").ok().json();
    assert_holds(&now, &stored(&folder, "planner-result"), "planner-result");
}
