//! An exact pass: rows take their best slots where those are free, and `paths` serves the rest.

use super::costs::Cost;
use super::lanes::Lanes;
use super::market::{Market, NOBODY};
use super::paths::PathFinder;
use super::prices::Prices;
use crate::arithmetic::Sum;
use crate::control::Watch;
use crate::{Result, memory};

/// Rows are served about this many slots at a time, which keeps their prices in the cache.
const STRETCH: usize = 16_384;

/// Products made less often than once in this many slots have paths too long for a stretch, and are
/// served last. Empirical, as are the three below.
const RARE_INTERVAL: i64 = 512;

/// The work of the paths to come is forecast from a running mean over about this many.
const RECENT_PATHS: f64 = 64.0;
/// The share of the budget that is spent before that forecast is trusted.
const TRIAL_SHARE: f64 = 0.06;
/// The pass then gives up early if the forecast is above this share of the budget.
const FORECAST_SHARE: f64 = 0.7;

pub struct Pass {
    paths: PathFinder,
    /// The rows that were left short, in the order in which they are served.
    waiting: Vec<u32>,
    served: usize,
    /// A lower bound on the total of all rows' least net costs.
    pub least_total: f64,
    largest_at_first: f64,
}

impl Pass {
    /// Starts on a market in which every slot is free.
    pub fn begin<'a, C: Cost<'a>, L: Lanes>(
        market: &mut Market<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (mut waiting, mut rare, mut total) = (Vec::new(), Vec::new(), Sum::default());
        let classes = market.classes;
        // Each stretch visits every class, so with very many classes the stretches are made longer.
        let stretches = market.holders.len().div_ceil(STRETCH.max(4 * classes.len())) as u64;
        L::run(
            #[inline(always)]
            || -> Result<()> {
                for stretch in 0..stretches {
                    for class in classes {
                        let boundary = |stretch| {
                            class.rows.start
                                + (class.rows.len() as u64 * stretch / stretches) as usize
                        };
                        for row in boundary(stretch)..boundary(stretch + 1) {
                            let before = market.work;
                            let (least, slot) = market.cheapest(row);
                            total.add(least * f64::from(class.supply));
                            if class.supply == 1 && market.holders[slot] == NOBODY {
                                market.give(slot, row);
                            } else {
                                market.rows[row].slot = slot as u32;
                                let rate = class.spec.rate;
                                let is_rare = rate.slots > RARE_INTERVAL * rate.demand;
                                memory::push(
                                    if is_rare { &mut rare } else { &mut waiting },
                                    row as u32,
                                )?;
                            }
                            watch.spend((market.work - before) as usize)?;
                        }
                    }
                }
                Ok(())
            },
        )?;
        rare.sort_unstable();
        waiting.try_reserve(rare.len())?;
        waiting.extend(rare);
        // Served in order, alike rows would all push the same way and make each path longer than the last.
        let octave = |row: &u32| market.class(*row as usize).stiffness.to_bits() >> 52;
        waiting.chunk_by_mut(|a, b| octave(a) == octave(b)).for_each(shuffle);
        let paths = PathFinder::new(market.prices.open.len(), market.tolerance)?;
        Ok(Pass {
            paths,
            waiting,
            served: 0,
            least_total: total.value(),
            largest_at_first: market.prices.largest(),
        })
    }

    /// Serves the waiting rows, unless that looks like taking more work than `budget`.
    pub fn finish<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        budget: f64,
        watch: &mut Watch,
    ) -> Result<bool> {
        let (began, mut recent) = (market.work, 0.0);
        L::run(
            #[inline(always)]
            || {
                while let Some(&row) = self.waiting.get(self.served) {
                    let before = market.work;
                    self.paths.augment(market, row as usize, watch)?;
                    market.keep_fit();
                    self.served += usize::from(market.rows[row as usize].missing == 0);
                    recent += ((market.work - before) as f64 - recent) / RECENT_PATHS;
                    let spent = (market.work - began) as f64;
                    let to_come = recent * (self.waiting.len() - self.served) as f64;
                    if to_come > 0.0
                        && (spent > budget
                            || (spent > TRIAL_SHARE * budget && to_come > FORECAST_SHARE * budget))
                    {
                        return Ok(false);
                    }
                    watch.set_done(0.1 + 0.8 * self.served as f64 / self.waiting.len() as f64);
                }
                Ok(true)
            },
        )
    }

    /// The largest price or distance that the pass has computed with.
    pub fn magnitude(&self, prices: &Prices) -> f64 {
        self.largest_at_first.max(self.paths.longest).max(prices.largest())
    }

    /// A guess at how far out the prices still are.
    ///
    /// Where more rows want to be before a slot than fit, the prices' slope is wrong by that surplus
    /// over the classes' total give, and the error adds up for as long as the surplus keeps its sign.
    pub fn price_error<'a, C: Cost<'a>, L: Lanes>(&self, market: &Market<'a, C, L>) -> Result<f64> {
        let is_free =
            |slot: usize| market.holders[slot] == NOBODY && market.prices.of(slot).is_finite();
        let mut wanted =
            memory::collected((0..market.holders.len()).map(|slot| -i32::from(is_free(slot))))?;
        for row in self.waiting[self.served..].iter().map(|&row| market.rows[row as usize]) {
            wanted[row.slot as usize] += row.missing as i32;
        }
        let (mut surplus, mut total, mut run, mut squares) = (0_i32, 0.0, 0.0, 0.0);
        for wanted in wanted {
            if surplus.signum() * (surplus + wanted).signum() <= 0 {
                (squares, run) = (squares + run * run, 0.0);
            }
            surplus += wanted;
            run += f64::from(surplus.abs());
            total += f64::from(surplus.abs());
        }
        let give: f64 = (market.classes.iter().filter(|class| class.stiffness > 0.0))
            .map(|class| {
                f64::from(class.supply) * class.spec.rate.units(class.spec.rate.demand)
                    / class.stiffness
            })
            .sum();
        let drift = if give > 0.0 { (squares + run * run) / total.max(1.0) / give } else { 0.0 };
        // The share is empirical. Erring low is safe: the auction raises a margin that is too small.
        Ok(self.paths.longest.max(drift / 20.0))
    }
}

/// The same shuffle on every platform, from a linear congruential generator.
fn shuffle(rows: &mut [u32]) {
    let mut state = 1_u32;
    for index in 1..rows.len() {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        rows.swap(index, ((u64::from(state) * (index as u64 + 1)) >> 32) as usize);
    }
}
