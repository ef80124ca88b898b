//! Days on which the fewest colour changes need every batch to be full.

use crate::seeds::each_seed;
use fastrand::Rng;
use prv::Priority::{Hard, Soft};
use prv::{Changeovers, Plan};

const COLOURS: u32 = 5;
const BATCHES: u32 = 20;
const LONGEST: u32 = 15;
/// Each option goes in at most one car of so many.
const SPANS: [u32; 4] = [2, 3, 4, 6];
/// A product's number is its colour times this, and a bit for each option.
const MODELS: u32 = 1 << SPANS.len();

/// The demands of a sequence that keeps the ratios in full batches.
fn planted(random: &mut Rng) -> Vec<u32> {
    let (mut demands, mut free_from) = (vec![0; (COLOURS * MODELS) as usize], [0; SPANS.len()]);
    for slot in 0..BATCHES * LONGEST {
        let mut product = slot / LONGEST % COLOURS * MODELS;
        for (option, free_from) in free_from.iter_mut().enumerate() {
            if slot >= *free_from && random.bool() {
                (product, *free_from) = (product + (1 << option), slot + SPANS[option]);
            }
        }
        demands[product as usize] += 1;
    }
    demands
}

#[test]
fn colours_that_the_ratios_have_scattered_are_packed_again() {
    each_seed(4, &["packed"], |random| {
        let products = |test: &dyn Fn(u32) -> bool| -> Vec<u32> {
            (0..COLOURS * MODELS).filter(|&product| test(product)).collect()
        };
        let mut plan = Plan::new(&planted(random)).unwrap();
        for (option, span) in SPANS.into_iter().enumerate() {
            let members = products(&|product| product >> option & 1 == 1);
            plan.add_ratio(&members, 0, 1, span as usize, Soft(1), 1.0).unwrap();
        }
        for colour in 0..COLOURS {
            let members = products(&|product| product / MODELS == colour);
            plan.add_run(&members, 0, LONGEST as usize, Hard, 1.0).unwrap();
        }
        let families: Vec<u32> = (0..COLOURS * MODELS).map(|product| product / MODELS).collect();
        let colours =
            Changeovers { families: &families, family_count: COLOURS as usize, costs: None };
        plan.add_changeovers(colours, 0.0, Soft(2), 1.0).unwrap();
        plan.set_effort(0.1).unwrap();

        let sequence = plan.solve().unwrap().sequence();
        let mut batches = sequence.chunk_by(|a, b| a / MODELS == b / MODELS);
        assert!(batches.all(|batch| batch.len() == LONGEST as usize), "{sequence:?}");
        for (option, span) in SPANS.into_iter().enumerate() {
            let count = |cars: &[u32]| cars.iter().map(|car| car >> option & 1).sum::<u32>();
            assert!(sequence.windows(span as usize).all(|cars| count(cars) <= 1), "{sequence:?}");
        }
        "packed"
    });
}
