//! Costs from their definitions and the check of a certificate, independent of the solvers.

mod certificate;
mod cost_matrix;
mod line;
mod parts;
mod widest;

use crate::base::arithmetic::Sum;
use crate::base::{Control, Result, Watch, ensure, memory};
use crate::line::Priority;
use crate::penalty::{Goal, Penalty, Rate};
use crate::plan::Plan;
use crate::plan::usage::Usage;
use crate::problem::Problem;
use crate::problem::tiers::{self, TierCosts};
pub use certificate::{TOLERANCE, Verdict};
pub use cost_matrix::{MAX_TABLE_SLOTS, Tables};
pub use parts::PartScore;

/// How level a sequence is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The plan's objective: `sum` or `max`, by its goal; with parts, the parts objective. The
    /// weighted breaches of line rules that are blended with the levelling are added.
    pub cost: f64,
    /// The sum of all the products' penalties.
    pub sum: f64,
    /// The largest single penalty.
    pub max: f64,
    /// The farthest that any product gets from its even rate, unweighted.
    pub largest_deviation: f64,
    /// The same figures for each product.
    pub products: Vec<ProductScore>,
    /// The figures for each part, if the plan has parts.
    pub parts: Vec<PartScore>,
}

/// How level one product is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProductScore {
    /// The sum of its penalties.
    pub sum: f64,
    /// Its largest single penalty.
    pub max: f64,
    /// The farthest that it gets from its even rate.
    pub largest_deviation: f64,
}

/// One product's record while a sequence is read.
struct Tally<'a> {
    rate: Rate,
    penalty: &'a Penalty,
    made: usize,
    /// The slots elapsed when the last unit was made.
    since: usize,
    sum: Sum,
    most_ahead: i64,
    most_behind: i64,
}

/// Scores `cycle` as if it were repeated. Each of `products` is the slots that it has in the cycle,
/// and its penalty.
fn measure<'a>(
    products: impl ExactSizeIterator<Item = (i64, &'a Penalty)>,
    goal: Goal,
    usage: &Usage,
    cycle: &[u32],
    repeats: usize,
    watch: &mut Watch,
) -> Result<Score> {
    let mut tallies = memory::collected(products.map(|(demand, penalty)| Tally {
        rate: Rate { demand, slots: cycle.len().max(1) as i64 },
        penalty,
        made: 0,
        since: 0,
        sum: Sum::default(),
        most_ahead: 0,
        most_behind: 0,
    }))?;
    // Between two units a deviation falls in a straight line, so each such run is summed at once.
    let close_run = |tally: &mut Tally, elapsed: usize| {
        let rate = tally.rate;
        let first = rate.ticks(tally.made, tally.since);
        let length = (elapsed - tally.since + 1) as i64;
        tally.sum.add(tally.penalty.over_run(rate, first, length));
        tally.most_ahead = tally.most_ahead.max(first);
        tally.most_behind = tally.most_behind.max(-rate.ticks(tally.made, elapsed));
    };
    for (slot, &product) in cycle.iter().enumerate() {
        watch.spend(1)?;
        let tally = &mut tallies[product as usize];
        close_run(tally, slot);
        (tally.made, tally.since) = (tally.made + 1, slot + 1);
    }

    let products = memory::collected(tallies.iter_mut().map(|tally| {
        close_run(tally, cycle.len());
        let (ahead, behind) =
            (tally.rate.units(tally.most_ahead), tally.rate.units(tally.most_behind));
        ProductScore {
            sum: tally.sum.value() * repeats as f64,
            max: tally.penalty.ahead.at(ahead).max(tally.penalty.behind.at(behind)),
            largest_deviation: ahead.max(behind),
        }
    }))?;
    let mut sum = Sum::default();
    let (mut max, mut largest_deviation) = (0.0_f64, 0.0_f64);
    for product in &products {
        sum.add(product.sum);
        max = max.max(product.max);
        largest_deviation = largest_deviation.max(product.largest_deviation);
    }
    let sum = sum.value();
    let parts = parts::measure(usage, cycle, repeats, watch)?;
    let cost = match goal {
        _ if usage.has_parts() => parts::cost(&parts, usage.blend, sum),
        Goal::Sum => sum,
        Goal::Max | Goal::MaxThenSum => max,
    };
    Ok(Score { cost, sum, max, largest_deviation, products, parts })
}

impl Problem<'_> {
    /// Scores a sequence for this problem's slots, as the whole plan that it repeats into.
    pub fn score(&self, cycle: &[u32], watch: &mut Watch) -> Result<Score> {
        let products = self.specs.iter().map(|spec| (spec.rate.demand, spec.penalty));
        measure(products, self.goal, &self.usage, cycle, self.repeats, watch)
    }

    /// The same by tier, line rules and dates aside.
    pub fn levelling_costs(&self, cycle: &[u32], watch: &mut Watch) -> Result<TierCosts> {
        let Score { cost, sum, .. } = self.score(cycle, watch)?;
        Ok(tiers::without_breaches(cost, sum))
    }
}

impl Plan {
    /// Scores any sequence that holds exactly the demands. It need not keep the rules.
    pub fn score(&self, sequence: &[u32]) -> Result<Score> {
        self.check_sequence(sequence)?;
        let mut score =
            self.score_up_to(f64::MAX, sequence, &mut Watch::new(Control::default()))?;
        if self.line.rules.iter().any(|rule| rule.priority == Priority::WithLevelling) {
            score.cost += self.weighted_breach(&self.breaches(sequence)?, Priority::WithLevelling);
        }
        Ok(score)
    }

    /// Scores a checked sequence. A cost above `largest` is refused, naming the dearest product.
    fn score_up_to(&self, largest: f64, sequence: &[u32], watch: &mut Watch) -> Result<Score> {
        let products =
            self.products.iter().map(|product| (product.demand() as i64, &product.penalty));
        let score = measure(products, self.goal, &self.usage()?, sequence, 1, watch)?;
        let sums = score.products.iter().map(|product| product.sum).enumerate();
        ensure!(
            score.cost <= largest,
            Overflow,
            "the cost overflows; scale down the weight or exponent of {}",
            self.label(sums.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |dearest| dearest.0))
        );
        Ok(score)
    }

    /// One product's deviation after each slot; positive is ahead.
    pub fn deviations(&self, sequence: &[u32], product: usize) -> Result<Vec<f64>> {
        self.product(product)?;
        self.check_sequence(sequence)?;
        let (rate, mut made) = (self.rate(product), 0);
        memory::collected(sequence.iter().enumerate().map(|(slot, &next)| {
            made += usize::from(next as usize == product);
            rate.units(rate.ticks(made, slot + 1))
        }))
    }

    /// After each slot, the farthest that any product is from its even rate.
    pub fn largest_deviations(&self, sequence: &[u32]) -> Result<Vec<f64>> {
        self.check_sequence(sequence)?;
        widest::after_each_slot(self, sequence)
    }
}
