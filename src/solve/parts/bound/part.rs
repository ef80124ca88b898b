//! One part's use over the slots that have not been built.

use crate::base::arithmetic::{gcd, scramble};
use crate::base::{Result, memory};
use crate::problem::Problem;

/// Amounts are tested for a common unit in these fractions: thousandths, thirds, sixty-fourths.
const FRACTIONS: f64 = 120_000.0;

pub struct PartUse {
    pub weight: f64,
    /// What one slot of each product adds to the deviation.
    pub steps: Vec<f64>,
    /// The deviation after what has been built, and what the built slots cost.
    pub first: f64,
    pub history: f64,
    pub lattice: Option<Lattice>,
}

/// A part whose amounts differ by whole units can deviate only by points on a moving lattice.
pub struct Lattice {
    pub unit: f64,
    /// For each product, the units that it uses above the least.
    pub multiples: Vec<u64>,
    /// What a slot that uses the least adds to the deviation.
    drift: f64,
}

impl Lattice {
    fn new(amounts: &[f64], drift: f64) -> Result<Option<Self>> {
        // Typed decimals are off in their last two digits at most. Past 10¹², that hides a fraction.
        let is_whole = |x: f64| x < 1e12 && (x - libm::round(x)).abs() <= 1e-14 * x;
        if !amounts.iter().all(|amount| is_whole(amount * FRACTIONS)) {
            return Ok(None);
        }
        let fractions = || amounts.iter().map(|amount| libm::round(amount * FRACTIONS) as u64);
        let unit = fractions().fold(0, gcd).max(1);
        let multiples = memory::collected(fractions().map(|amount| amount / unit))?;
        Ok(Some(Lattice { unit: unit as f64 / FRACTIONS, multiples, drift }))
    }
}

impl PartUse {
    pub fn new(problem: &Problem, part: usize) -> Result<Self> {
        let usage = &problem.usage;
        let (slots, weight) = (usage.slots as f64, usage.weights[part]);
        let mut steps = usage.steps(part)?;
        let (mut ticks, mut squares) = (0.0, 0.0);
        for &product in problem.built {
            ticks += steps[product as usize];
            squares += ticks * ticks;
        }
        steps.iter_mut().for_each(|step| *step /= slots);
        let drift = steps.iter().copied().fold(f64::INFINITY, f64::min);
        let lattice = Lattice::new(&usage.amounts(part)?, drift)?;
        let history = weight * (squares / slots / slots);
        Ok(PartUse { weight, steps, first: ticks / slots, history, lattice })
    }

    /// The sum of multiples at which the part would be exactly even, `elapsed` slots on.
    pub fn target(&self, lattice: &Lattice, elapsed: usize) -> f64 {
        -(self.first + elapsed as f64 * lattice.drift) / lattice.unit
    }

    /// The least that it can cost `elapsed` slots on: that of the nearest point of its lattice.
    pub fn bound_at(&self, elapsed: usize) -> f64 {
        let Some(lattice) = &self.lattice else { return 0.0 };
        let target = self.target(lattice, elapsed);
        let deviation = (target - libm::round(target)) * lattice.unit;
        self.weight * deviation * deviation
    }

    /// A bound that needs no lattice: the deviations before and after a step of `s` have squares
    /// that add up to at least `s² / 2`.
    pub fn step_bound(&self, problem: &Problem) -> f64 {
        let products = problem.specs.iter().zip(&self.steps);
        let squares: f64 = products.map(|(spec, s)| spec.copies.len() as f64 * s * s).sum();
        // Each deviation borders two steps, hence the quarter. The first one is history.
        self.weight * (0.25 * squares - 0.5 * self.first * self.first)
    }

    /// Adds the part to each product's key, so that equal use of it gives equal sums of keys.
    pub fn add_to_keys(&self, part: usize, keys: &mut [u64]) {
        let factor = scramble(part as u64);
        for (product, key) in keys.iter_mut().enumerate() {
            let multiple = match &self.lattice {
                Some(lattice) => lattice.multiples[product],
                None => scramble(self.steps[product].to_bits()),
            };
            *key = key.wrapping_add(factor.wrapping_mul(multiple));
        }
    }
}
