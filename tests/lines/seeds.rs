//! Runs a check on many seeds. `PRV_SEEDS=500..9000` picks others, or one that failed.

use fastrand::Rng;
use std::collections::BTreeMap;
use std::panic::{RefUnwindSafe, catch_unwind};

/// `check` names what it met. Each of `common` must come up once in 40 seeds, so that a draw that has
/// turned trivial is noticed.
pub fn each_seed(
    count: u64,
    common: &[&str],
    check: impl Fn(&mut Rng) -> &'static str + RefUnwindSafe,
) {
    let asked = std::env::var("PRV_SEEDS").ok().map(|text| {
        let (first, end) = text.split_once("..").expect("PRV_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let (mut met, mut failed) = (BTreeMap::new(), Vec::new());
    for seed in asked.clone().unwrap_or(0..count) {
        match catch_unwind(|| check(&mut Rng::with_seed(seed))) {
            Ok(outcome) => *met.entry(outcome).or_insert(0) += 1,
            Err(_) => {
                eprintln!("That was seed {seed}.");
                failed.push(seed);
            }
        }
    }
    println!("{met:?}");
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    let is_common = |outcome| met.get(outcome).is_some_and(|times| times * 40 >= count);
    assert!(asked.is_some() || common.iter().all(is_common), "too few of one of {common:?}");
}
