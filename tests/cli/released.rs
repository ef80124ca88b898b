//! The files that release 0.1.0 read and wrote still mean the same. See `tests/release/files`.

use crate::run::{Folder, assert_near};
use serde_json::Value;

fn files() -> Folder {
    Folder::with_files("tests/release/files", "")
}

fn stored_result(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("sequence.json")).unwrap()
}

fn products(result: &Value) -> Vec<&Value> {
    result["sequence"].as_array().unwrap().iter().map(|slot| &slot["product"]).collect()
}

#[test]
fn the_plan_has_the_optimum_and_the_products_that_it_had() {
    let folder = files();
    let (then, now) =
        (stored_result(&folder), folder.prv("solve plan.csv --format json").ok().json());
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
    let then = stored_result(&folder);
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
