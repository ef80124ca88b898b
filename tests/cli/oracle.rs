//! Exhaustive search, sharing nothing with the library. Products are A, B, C and so on.

use crate::run::{Run, assert_near};

/// Each product's deviation after each slot.
pub fn deviations(sequence: &[usize], demands: &[usize]) -> Vec<Vec<f64>> {
    let after = |elapsed: usize| {
        let made = |product| sequence[..elapsed].iter().filter(|&&one| one == product).count();
        let due = |product: usize| (elapsed * demands[product]) as f64 / sequence.len() as f64;
        (0..demands.len()).map(|product| made(product) as f64 - due(product)).collect()
    };
    (1..=sequence.len()).map(after).collect()
}

/// Every product's penalty after every slot.
pub fn penalties(
    sequence: &[usize],
    demands: &[usize],
    of: impl Fn(usize, f64) -> f64,
) -> Vec<f64> {
    let rows = deviations(sequence, demands).into_iter();
    rows.flat_map(|row| row.into_iter().enumerate()).map(|(product, x)| of(product, x)).collect()
}

pub fn every_sequence(demands: &[usize]) -> Vec<Vec<usize>> {
    if demands.iter().all(|&demand| demand == 0) {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for last in (0..demands.len()).filter(|&product| demands[product] > 0) {
        let mut rest = demands.to_vec();
        rest[last] -= 1;
        all.extend(every_sequence(&rest).into_iter().map(|start| [start, vec![last]].concat()));
    }
    all
}

/// The sequence in a JSON result.
pub fn sequence_of(run: &Run) -> Vec<usize> {
    let json = run.json();
    let names = json["sequence"].as_array().unwrap().iter().map(|slot| slot["product"].as_str());
    names.map(|name| usize::from(name.unwrap().as_bytes()[0] - b'A')).collect()
}

/// Checks a JSON result against the least `cost`, which is infinite where a rule is broken.
#[track_caller]
pub fn assert_least(run: Run, demands: &[usize], cost: impl Fn(&[usize]) -> f64) {
    let (run, all) = (run.ok(), every_sequence(demands));
    let least = all.iter().map(|sequence| cost(sequence)).fold(f64::INFINITY, f64::min);
    let found = sequence_of(&run);
    assert!(least.is_finite() && all.contains(&found));
    assert_near(cost(&found), least);
    assert_near(run.json()["cost"].as_f64().unwrap(), least);
    assert_eq!(run.json()["status"], "optimal");
}

/// A ratio's breach, for members given by their letters.
pub fn ratio(line: &[usize], members: &str, [least, most, span]: [usize; 3]) -> usize {
    let breach = |start: usize| {
        let window = &line[start..line.len().min(start + span)];
        let count = window.iter().filter(|&&product| is_among(product, members)).count();
        let short = if window.len() == span { least.saturating_sub(count) } else { 0 };
        count.saturating_sub(most) + short
    };
    (0..line.len()).map(breach).sum()
}

pub fn runs(line: &[usize], members: &str, shortest: usize, longest: usize) -> usize {
    let runs = line.split(|&product| !is_among(product, members)).map(<[usize]>::len);
    let breach = |run: usize| shortest.saturating_sub(run) + run.saturating_sub(longest);
    runs.filter(|&run| run > 0).map(breach).sum()
}

/// The sum of `cost` over each product and the one after it.
pub fn steps(line: &[usize], cost: impl Fn(usize, usize) -> usize) -> usize {
    line.windows(2).map(|pair| cost(pair[0], pair[1])).sum()
}

pub fn is_among(product: usize, letters: &str) -> bool {
    letters.as_bytes().contains(&(b'A' + product as u8))
}
