//! The slot prices, and ceilings over them that let a scan pass by stretches unseen.
//!
//! Prices only fall between fits, so a ceiling that is out of date is loose but never wrong.

use super::lanes::{Eight, Lanes, Number, WIDTH};
use crate::problem::Problem;
use crate::{Result, memory};

/// Eight neighbouring stretches, each with a line that none of its open slots' prices is above.
#[derive(Clone, Copy)]
pub struct Ceilings {
    /// At the stretch's first slot.
    pub height: Eight,
    pub slope: Eight,
}

pub struct Prices {
    /// By leaf. A slot that is built, fixed or past the end has −∞, so no row is drawn to it.
    pub open: Vec<Eight>,
    /// The prices of the fixed slots, and −∞ elsewhere; empty if there are none.
    pub fixed: Vec<Eight>,
    /// The ceilings over each leaf, then over each eight of those, and so on up to one group.
    pub tiers: Vec<Vec<Ceilings>>,
    /// For each leaf, the heights at its last and at its first slot of two lines that clear every
    /// price from there to the start and to the end. They rise outwards by `steepness` a slot.
    pub horizons: Vec<[f64; 2]>,
    pub steepness: [f64; 2],
}

/// How many mean deviations steeper than the prices' mean slope the horizons are. Steeper ones
/// clear bumps more closely, but a cost takes longer to outrun them. Empirical.
const SPARE_STEEPNESS: f64 = 3.0;
const NOTHING: Eight = [f64::NEG_INFINITY; WIDTH];

/// The slots under one ceiling of a tier.
#[inline(always)]
pub fn slots_under(tier: usize) -> usize {
    WIDTH << (3 * tier)
}

impl Prices {
    /// Takes a price for each slot; those of the slots that are not open are dropped.
    pub fn new(problem: &Problem, mut open: Vec<Eight>) -> Result<Self> {
        let flat = open.as_flattened_mut();
        flat[..problem.start].fill(f64::NEG_INFINITY);
        flat[problem.slots..].fill(f64::NEG_INFINITY);
        problem.all_fixed_slots().iter().for_each(|&slot| flat[slot as usize] = f64::NEG_INFINITY);
        let mut tiers = Vec::new();
        let mut nodes = open.len();
        while nodes > 1 || tiers.is_empty() {
            nodes = nodes.div_ceil(WIDTH);
            memory::push(
                &mut tiers,
                memory::filled(Ceilings { height: NOTHING, slope: [0.0; WIDTH] }, nodes)?,
            )?;
        }
        Ok(Prices {
            fixed: memory::filled(
                NOTHING,
                if problem.all_fixed_slots().is_empty() { 0 } else { open.len() },
            )?,
            horizons: memory::filled([0.0; 2], open.len())?,
            open,
            tiers,
            steepness: [0.0; 2],
        })
    }

    /// A price for each slot; 0 for those already built.
    pub fn into_list(self, problem: &Problem) -> Vec<f64> {
        let mut prices = self.open.into_flattened();
        prices.truncate(problem.slots);
        prices[..problem.start].fill(0.0);
        for &slot in problem.all_fixed_slots() {
            prices[slot as usize] = self.fixed.as_flattened()[slot as usize];
        }
        prices
    }

    /// The size of the largest price, which sets how much rounding there is.
    pub fn largest(&self) -> f64 {
        let all = self.open.as_flattened().iter().chain(self.fixed.as_flattened());
        all.fold(
            0.0,
            |largest, price| if price.is_finite() { price.abs().greater(largest) } else { largest },
        )
    }

    /// Every finite price.
    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.open
            .as_flattened_mut()
            .iter_mut()
            .chain(self.fixed.as_flattened_mut())
            .filter(|price| price.is_finite())
    }

    #[inline(always)]
    pub fn of(&self, slot: usize) -> f64 {
        let open = self.open.as_flattened()[slot];
        self.fixed.as_flattened().get(slot).map_or(open, |&fixed| fixed.greater(open))
    }

    #[inline(always)]
    pub fn lower(&mut self, slot: usize, by: f64) {
        debug_assert!(by >= 0.0, "a price that rises could pass its ceiling");
        self.open.as_flattened_mut()[slot] -= by;
        if let Some(fixed) = self.fixed.as_flattened_mut().get_mut(slot) {
            *fixed -= by;
        }
    }

    #[inline(always)]
    pub fn lower_leaf<L: Lanes>(&mut self, leaf: usize, by: L) {
        debug_assert!(by.below(L::splat(0.0)) == 0, "a price that rises could pass its ceiling");
        self.open[leaf] = (L::load(&self.open[leaf]) - by).store();
        if let Some(fixed) = self.fixed.get_mut(leaf) {
            *fixed = (L::load(fixed) - by).store();
        }
    }

    /// Brings the ceilings down to the present prices.
    #[inline(always)]
    pub fn fit<L: Lanes>(&mut self) {
        for (leaf, prices) in self.open.iter().enumerate() {
            let prices = L::load(prices);
            self.tiers[0][leaf / WIDTH].set(leaf % WIDTH, prices, prices, 1.0);
        }
        for tier in 1..self.tiers.len() {
            let (lower, upper) = self.tiers.split_at_mut(tier);
            let child_slots = slots_under(tier - 1) as f64;
            for (node, children) in lower[tier - 1].iter().enumerate() {
                let first = L::load(&children.height);
                let last = first + L::load(&children.slope) * L::splat(child_slots - 1.0);
                upper[0][node / WIDTH].set(node % WIDTH, first, last, child_slots);
            }
        }
        self.fit_horizons();
    }

    fn fit_horizons(&mut self) {
        // Any steepness is correct. A typical slope of the prices, with some to spare, is quick.
        let sample = &self.tiers[1.min(self.tiers.len() - 1)];
        let slopes = || sample.iter().flat_map(|group| group.slope).filter(|&slope| slope != 0.0);
        let count = slopes().count().max(1) as f64;
        let mean = slopes().sum::<f64>() / count;
        let spare =
            SPARE_STEEPNESS * slopes().map(|slope| (slope - mean).abs()).sum::<f64>() / count;
        self.steepness = [spare - mean, spare + mean];
        let (leaves, steepness) = (&self.tiers[0], self.steepness);
        let ends = |leaf: usize| {
            let (group, lane) = (&leaves[leaf / WIDTH], leaf % WIDTH);
            (group.height[lane], group.height[lane] + group.slope[lane] * (WIDTH - 1) as f64)
        };
        let (within, between) = (
            steepness.map(|slope| slope * (WIDTH - 1) as f64),
            steepness.map(|slope| slope * WIDTH as f64),
        );
        let (mut to_start, mut to_end) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for (early, late) in (0..self.open.len()).zip((0..self.open.len()).rev()) {
            let (first, last) = ends(early);
            to_start = (to_start - between[0]).greater(last.greater(first - within[0]));
            self.horizons[early][0] = to_start;
            let (first, last) = ends(late);
            to_end = (to_end - between[1]).greater(first.greater(last - within[1]));
            self.horizons[late][1] = to_end;
        }
    }
}

impl Ceilings {
    /// Fits one line over eight children, given their heights at their first and last slots.
    #[inline(always)]
    fn set<L: Lanes>(&mut self, lane: usize, first: L, last: L, child_slots: f64) {
        let tops = first.greater(last).store();
        let top = |from: usize| {
            tops[from].greater(tops[from + 1]).greater(tops[from + 2].greater(tops[from + 3]))
        };
        // Any slope is correct, as the height is raised to suit. This one joins the tops of the two
        // halves, which are four children apart.
        let slope = (top(4) - top(0)) * (0.25 / child_slots);
        let slope = if slope.is_finite() { slope } else { 0.0 };
        let at_first = first.greater(last - L::splat(slope * (child_slots - 1.0)));
        self.height[lane] = -(L::ramp(0.0, slope * child_slots) - at_first).least();
        self.slope[lane] = slope;
    }
}
