//! The worked example of `docs/method.md`.

use crate::reference::close;
use prv::{Objective, Plan, Priority};

const LEVEL: [u32; 6] = [0, 1, 0, 0, 2, 0];
const BATCHES: [u32; 6] = [0, 0, 0, 0, 1, 2];

fn example() -> Plan {
    Plan::new(&[4, 1, 1]).unwrap()
}

/// The six numbers in the row of the page's tables that opens with `label`, each over `divisor`.
fn row(label: &str, divisor: f64) -> Vec<f64> {
    let page = include_str!("../../docs/method.md");
    let cells = page.lines().find_map(|line| line.strip_prefix(&format!("| {label} |"))).unwrap();
    let cells = cells.replace('−', "-").replace(['*', '|'], "");
    cells.split_whitespace().map(|cell| cell.parse::<f64>().unwrap() / divisor).collect()
}

fn assert_alike(shown: &[f64], computed: &[f64]) {
    assert_eq!(shown.len(), computed.len());
    assert!(shown.iter().zip(computed).all(|(a, b)| (a - b).abs() < 1e-12), "{computed:?}");
}

#[test]
fn its_tables_are_the_plans() {
    let costs = example().tables().unwrap().costs;
    for (copy, computed) in ["A1", "A2", "A3", "A4", "B1", "C1"].iter().zip(costs.rows()) {
        assert_alike(&row(copy, 3.0), &computed.to_vec());
    }
    for (product, name) in ["A", "B", "C"].iter().enumerate() {
        let shown = row(&format!("Deviation of {name}, in sixths"), 6.0);
        assert_alike(&shown, &example().deviations(&LEVEL, product).unwrap());
    }
}

#[test]
fn its_prices_prove_the_optimum_and_measure_the_batches() {
    let prices = row("Price, in thirds", 3.0);
    assert!(example().verify(&LEVEL, &prices).unwrap().is_optimal);
    assert!(example().verify(&BATCHES, &prices).unwrap().gap >= 4.0);
    // The batches put each copy in the slot of its own row.
    let costs = example().tables().unwrap().costs;
    let savings = costs.rows().into_iter().enumerate().map(|(copy, costs)| {
        let net = |slot: usize| costs[slot] - prices[slot];
        3.0 * (net(copy) - (0..6).map(net).fold(f64::MAX, f64::min))
    });
    assert_alike(&[0.0, 0.0, 3.0, 7.0, 0.0, 2.0], &Vec::from_iter(savings));
    assert!(close(example().solve().unwrap().cost(), 78.0 / 36.0));
}

#[test]
fn its_variations_have_the_stated_results() {
    let mut plan = example();
    plan.set_objective(Objective::MaxAbsolute, None).unwrap();
    assert!(close(plan.solve().unwrap().cost(), 2.0 / 3.0));

    let mut plan = example();
    (1..3).for_each(|product| plan.add_due(product, 1, 2).unwrap());
    assert!(close(plan.solve().unwrap().cost(), 114.0 / 36.0));
    assert!(close(plan.score(&[0, 1, 2, 0, 0, 0]).unwrap().cost, 114.0 / 36.0));

    let mut plan = example();
    plan.add_ratio(&[0], 0, 1, 2, Priority::Hard, 1.0).unwrap();
    assert_eq!(plan.breaches(&BATCHES).unwrap(), [3.0]);
    assert_eq!(plan.breaches(&[0, 0, 1, 0, 0, 2]).unwrap(), [2.0]);
}
