//! Checks a sequence against slot prices, sharing nothing with the solver's search.
//!
//! Let a copy's net cost in a slot be its cost there less the slot's price. Every sequence uses each
//! slot once, so none can cost less than this one by more than the total that the copies would save
//! if each took its best slot. That total is the gap, and a gap of zero proves optimality.

use crate::base::arithmetic::Sum;
use crate::base::{Control, Result, Watch, ensure, memory};
use crate::penalty::Goal;
use crate::plan::Plan;
use crate::problem::{LARGEST_COST, Problem, ProductSpec};
use std::ops::Range;

/// What "proven optimal" allows for rounding: no sequence is cheaper by more than this share of
/// the cost. Doubles carry about 16 digits, and a sum over ten million slots can lose 7 of them.
pub const TOLERANCE: f64 = 1e-9;
/// A larger price could overflow when another is taken from it and a cost is added.
const LARGEST_PRICE: f64 = 1e300;
/// The slots under one price bound: enough to skip many at once, and few enough for a line to fit them.
const BLOCK: usize = 128;

/// What prices prove about a sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// No sequence that keeps the rules is cheaper by more than this.
    pub gap: f64,
    /// Whether the gap is within a billionth of the cost.
    pub is_optimal: bool,
}

impl Plan {
    /// Checks a sequence against a price for each slot, such as [`Solution::prices`](crate::solve::Solution::prices).
    ///
    /// It applies to plans for the least sum. A sequence that breaks a rule is an error.
    pub fn verify(&self, sequence: &[u32], prices: &[f64]) -> Result<Verdict> {
        self.verify_with(sequence, prices, Control::default())
    }

    /// [`Plan::verify`], which can be stopped.
    pub fn verify_with(
        &self,
        sequence: &[u32],
        prices: &[f64],
        control: Control,
    ) -> Result<Verdict> {
        let watch = &mut Watch::new(control);
        ensure!(self.goal == Goal::Sum, Unsupported, "prices certify only the least sum");
        ensure!(!self.has_parts(), Unsupported, "prices cannot certify a plan that levels parts");
        self.check_rules(sequence)?;
        let mut breaches = self.line.rules.iter().zip(self.breaches(sequence)?);
        ensure!(
            breaches.all(|(rule, breach)| rule.weight * breach == 0.0),
            Unsupported,
            "prices certify only the levelling, and this sequence breaches a line rule"
        );
        ensure!(
            self.line.times.is_empty() || !self.has_dated_orders(),
            Unsupported,
            "prices cannot certify a plan with both changeover times and dates"
        );
        let (given, slots) = (prices.len(), sequence.len());
        ensure!(given == slots, InvalidArgument, "there are {given} prices for {slots} slots");
        for (slot, price) in prices.iter().enumerate() {
            let number = self.number(slot);
            ensure!(
                price.abs() <= LARGEST_PRICE,
                InvalidArgument,
                "the price of slot {number} is {price:?}"
            );
        }
        let score = self.score_up_to(LARGEST_COST, sequence, watch)?;
        let dates = self.proof_ranges(watch)?;
        let mut problem = Problem::new(self, 1, &dates)?;
        problem.cap_cost(LARGEST_COST);

        let list = PriceList::new(&problem, prices)?;
        let mut places = memory::collected(problem.start as u32..slots as u32)?;
        places.sort_unstable_by_key(|&slot| (sequence[slot as usize], slot));
        let mut gap = Sum::default();
        for own in places.chunk_by(|&a, &b| sequence[a as usize] == sequence[b as usize]) {
            let product = sequence[own[0] as usize] as usize;
            gap.add(list.savings(product, own, watch)?);
            watch.set_done(product as f64 / self.product_count() as f64);
        }
        // Costs are never negative, which bounds the gap whatever the prices.
        let gap = gap.value().min(score.cost);
        Ok(Verdict { gap, is_optimal: gap <= TOLERANCE * score.cost })
    }
}

struct PriceList<'a> {
    problem: &'a Problem<'a>,
    prices: &'a [f64],
    /// For each whole block of slots, the ends of a line that no open slot's price is above.
    price_bounds: Vec<(f64, f64)>,
}

impl<'a> PriceList<'a> {
    fn new(problem: &'a Problem<'a>, prices: &'a [f64]) -> Result<Self> {
        let price_bounds = prices.chunks_exact(BLOCK).enumerate().map(|(index, block)| {
            let open =
                || (0..BLOCK).filter(|at| problem.required_product(index * BLOCK + at).is_none());
            let slope = match (open().next(), open().next_back()) {
                (Some(first), Some(last)) if first < last => {
                    (block[last] - block[first]) / (last - first) as f64
                }
                _ => 0.0,
            };
            let left = open().map(|at| block[at] - slope * at as f64).fold(f64::MIN, f64::max);
            let rise = slope * (BLOCK - 1) as f64;
            // Raised by more than the rounding of the lines above, so that it stays an upper bound.
            let left = left + 4.0 * f64::EPSILON * (left.abs() + rise.abs());
            (left, left + rise)
        });
        Ok(PriceList { problem, prices, price_bounds: memory::collected(price_bounds)? })
    }

    /// The most that a product's copies, now in the slots `own`, could save by moving.
    ///
    /// Each copy is tried only as far as its neighbours' slots. Past a neighbour its cost rises at
    /// least as fast as the neighbour's own, so the neighbour's saving bounds what is left.
    fn savings(&self, product: usize, own: &[u32], watch: &mut Watch) -> Result<f64> {
        let spec = &self.problem.specs[product];
        let mut savings = memory::filled(0.0_f64, own.len())?;
        for later in [false, true] {
            let mut neighbour: Option<(usize, f64)> = None;
            for step in 0..own.len() {
                let index = if later { own.len() - 1 - step } else { step };
                let (copy, slot) = (spec.copies.start + index, own[index] as usize);
                let range = spec.range(copy);
                ensure!(
                    range.contains(&slot) || !spec.has_dates(),
                    Infeasible,
                    "the sequence is later than it need be"
                );
                // Prices count from the copy's own, or huge equal ones would round the costs away.
                let paid = self.prices[slot];
                let net = |slot: usize| {
                    spec.penalty.placement(spec.rate, copy, slot) - (self.prices[slot] - paid)
                };
                let mut tried = if later { slot..range.end } else { range.start..slot };
                let mut least = net(slot);
                if let Some((edge, saving)) = neighbour.filter(|(edge, _)| range.contains(edge)) {
                    least = least.min(net(edge) - saving);
                    tried = if later { slot..edge } else { edge..slot };
                }
                let fixed = self.problem.fixed_slots(product);
                let from = fixed.partition_point(|&held| (held as usize) < tried.start);
                for &held in fixed[from..].iter().take_while(|&&held| (held as usize) < tried.end) {
                    least = least.min(net(held as usize));
                }
                let saving =
                    net(slot) - self.least_open(spec, (copy, paid), tried, least, watch)?;
                savings[index] = savings[index].max(saving);
                neighbour = Some((slot, saving));
            }
        }
        Ok(savings.iter().sum())
    }

    /// The lower of `least` and a copy's net cost in any open one of `slots`.
    fn least_open(
        &self,
        spec: &ProductSpec,
        (copy, paid): (usize, f64),
        mut slots: Range<usize>,
        mut least: f64,
        watch: &mut Watch,
    ) -> Result<f64> {
        let cost = |slot| spec.penalty.placement(spec.rate, copy, slot);
        let fall = |slot| spec.penalty.marginal(spec.rate, copy, slot + 1);
        while !slots.is_empty() {
            let (first, end) =
                (slots.start, slots.end.min((slots.start + 1).next_multiple_of(BLOCK)));
            slots.start = end;
            watch.spend(4)?;
            let mut here = cost(first);
            if end - first == BLOCK {
                // A convex cost stays above its tangent, so both ends bound the block between them.
                let (left, right) = self.price_bounds[first / BLOCK];
                let tangent_end = here - fall(first) * (BLOCK - 1) as f64;
                if (here - (left - paid)).min(tangent_end - (right - paid)) >= least {
                    continue;
                }
            }
            watch.spend(end - first)?;
            for slot in first..end {
                // The running cost only screens: it loses digits when it comes down from far out.
                let blur = 1e-12 * here.abs();
                let price = self.prices[slot] - paid;
                if self.problem.required_product(slot).is_none() && here - blur - price < least {
                    here = cost(slot);
                    least = least.min(here - price);
                }
                let next = here - fall(slot);
                here = if next < 0.5 * here { cost(slot + 1) } else { next };
            }
        }
        Ok(least)
    }
}
