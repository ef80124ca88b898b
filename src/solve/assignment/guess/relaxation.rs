//! Starting prices, from solving each prefix of the sequence on its own.
//!
//! The first `k` slots must make `k` copies. Left to itself, that prefix would choose those whose
//! marginal cost `g` is below some threshold, and the running sum of these thresholds is close to
//! optimal slot prices. They are found for all prefixes at once: count the copies that each of a few
//! trial thresholds lets in, and interpolate. Nothing here needs to be exact.
//!
//! Where a crowd of copies share an ideal slot, as all products of demand 1 do, the prefixes would
//! make the cheapest of them early, take them back at that slot and make them again late. So each
//! copy in a crowd is first put on one side of the slot.

use super::first_prices::Guess;
use super::thresholds::{self, Response};
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::mirror::{is_symmetric, mirror};

/// The fewest copies with one ideal slot that count as a crowd. A smaller one does too little
/// harm to repay splitting it. Empirical.
const CROWD: i32 = 8;
/// The prefixes whose shortfalls decide which thresholds are tried: enough to show their spread.
const SAMPLES: usize = 256;
/// Each trial is a loop over all copies and slots, and more than one for each sample adds nothing.
const MOST_TRIALS: usize = 256;
/// If some prefix would leave the products this many units out on average, later ones will take
/// back too much for the guess to be of use. Empirical.
const FARTHEST: usize = 2;
/// Slots are stepped through in fixed point.
const ONE: f64 = (1_u64 << 32) as f64;

/// A row that does not simply follow the threshold.
#[derive(Clone, Copy)]
struct Exception {
    row: u32,
    pivot: u32,
    /// How many of its slots come up to the pivot, and how many after; none if it is in a fixed slot.
    early: i32,
    late: i32,
}

struct Prefixes<'p> {
    problem: &'p Problem<'p>,
    classes: &'p [Class<'p>],
    responses: Vec<Response>,
    /// In order of their rows.
    exceptions: Vec<Exception>,
}

impl Guess {
    /// `fixed_rows` are the rows that are expected to take the fixed slots, in order. `None` if the plan is
    /// too disturbed.
    #[inline(always)]
    pub fn relaxed(
        problem: &Problem,
        classes: &[Class],
        fixed_rows: &[u32],
        watch: &mut Watch,
    ) -> Result<Option<Self>> {
        let mut prefixes = Prefixes {
            problem,
            classes,
            responses: memory::collected(classes.iter().map(Response::new))?,
            exceptions: memory::collected(fixed_rows.iter().map(|&row| Exception {
                row,
                pivot: 0,
                early: 0,
                late: 0,
            }))?,
        };
        let mut surplus = memory::filled(0, problem.slots)?;
        prefixes.count(0.0, &mut surplus, watch)?;
        let farthest = surplus.iter().map(|copies| copies.unsigned_abs()).max().unwrap_or(0);
        // Fillers all arrive at once, and are split below.
        let fillers =
            classes.last().filter(|class| class.is_filler).map_or(0, |class| class.supply);
        if farthest.saturating_sub(fillers) as usize > FARTHEST * (problem.in_play().count() + 2) {
            return Ok(None);
        }
        let trials = prefixes.trials(&surplus[problem.start..], watch)?;
        prefixes.split_crowds(&surplus, watch)?;

        // A prefix's threshold is built outwards from zero, so that a huge trial cannot blur a small one.
        let mut guess = Guess::flat(problem, classes)?;
        let prices = &mut guess.prices[..];
        // Trials this small only mark the two sides of a jump at zero.
        let negligible = 1e-24 * thresholds::scale(&prefixes.responses);
        let mut next = memory::filled(0, problem.slots)?;
        prefixes.count(trials[0], &mut surplus, watch)?;
        for pair in trials.windows(2) {
            prefixes.count(pair[1], &mut next, watch)?;
            let [low, high] =
                [pair[0], pair[1]].map(|trial| if trial.abs() < negligible { 0.0 } else { trial });
            let (width, whole) = (high - low, if pair[0] < 0.0 { 1.0 } else { 0.0 });
            for ((threshold, &low), &high) in prices.iter_mut().zip(&surplus).zip(&next) {
                // The share of this step at which the surplus is zero: a half if it is zero throughout.
                let share = (1e-30 - low as f32) / ((high - low) as f32 + 2e-30);
                *threshold += width * f64::from(share.clamp(0.0, 1.0) - whole);
            }
            std::mem::swap(&mut surplus, &mut next);
        }
        let mut price = 0.0;
        for entry in &mut prices[problem.start..] {
            price -= std::mem::replace(entry, price);
        }
        // The true prices are symmetric, and any drift would draw a whole crowd to one side.
        if is_symmetric(problem) {
            mirror(prices);
        }
        for (lead, response) in guess.leads.iter_mut().zip(&prefixes.responses) {
            *lead = response.lead(trials[trials.len() / 2]);
        }
        Ok(Some(guess))
    }
}

impl Prefixes<'_> {
    /// Calls `visit` with each row, the slot in which `threshold` lets it in, and its supply.
    #[inline(always)]
    fn arrivals(
        &self,
        threshold: f64,
        watch: &mut Watch,
        mut visit: impl FnMut(u32, usize, i32),
    ) -> Result<()> {
        for (class, response) in self.classes.iter().zip(&self.responses) {
            let spec = &class.spec;
            let step = (spec.rate.slots << 32) / spec.rate.demand;
            // A hundredth of a slot keeps rounding from parting copies that share an ideal time.
            let mut time = ((spec.copies.start as f64 - response.lead(threshold)) * step as f64
                - ONE / 100.0) as i64;
            for row in class.rows.clone() {
                let allowed = spec.window(class.copy(row));
                let slot = (time >> 32).max(allowed.start as i64).min(allowed.end as i64 - 1);
                visit(row as u32, slot as usize, class.supply as i32);
                time += step;
            }
            watch.spend(1 + class.rows.len() / 8)?;
        }
        Ok(())
    }

    /// For each prefix, the copies that `threshold` lets in less the open slots that they must fill.
    #[inline(always)]
    fn count(&self, threshold: f64, surplus: &mut [i32], watch: &mut Watch) -> Result<()> {
        surplus[self.problem.start..].fill(-1);
        self.problem.all_fixed_slots().iter().for_each(|&slot| surplus[slot as usize] = 0);
        let mut exceptions = self.exceptions.as_slice();
        self.arrivals(threshold, watch, |row, slot, supply| match exceptions {
            [exception, rest @ ..] if exception.row == row => {
                surplus[slot.min(exception.pivot as usize)] += exception.early;
                if exception.late > 0 {
                    surplus[slot.max(exception.pivot as usize + 1)] += exception.late;
                }
                exceptions = rest;
            }
            _ => surplus[slot] += supply,
        })?;
        let mut total = 0;
        for entry in &mut surplus[self.problem.start..] {
            total += *entry;
            *entry = total;
        }
        watch.spend_on_loop(surplus.len())
    }

    /// Splits each crowd, by falling curvature, so that just enough of it comes by its ideal slot.
    fn split_crowds(&mut self, surplus: &[i32], watch: &mut Watch) -> Result<()> {
        // For each crowd: its slot, its size, the copies wanted by then, and the copies placed so far.
        let mut crowds = Vec::new();
        for slot in self.problem.start + 1..self.problem.slots - 1 {
            let (size, wanted) = (surplus[slot] - surplus[slot - 1] + 1, 1 - surplus[slot - 1]);
            if size >= CROWD && (1..size).contains(&wanted) {
                memory::push(&mut crowds, (slot, i64::from(size), i64::from(wanted), 0))?;
            }
        }
        if crowds.is_empty() {
            return Ok(());
        }
        let crowded = crowds.iter().map(|crowd| crowd.1 as usize + 1).sum::<usize>();
        let mut placed = memory::reserved(self.exceptions.len() + crowded)?;
        let mut fixed_rows = self.exceptions.iter().peekable();
        self.arrivals(0.0, watch, |row, slot, supply| {
            if let Some(&fixed_row) = fixed_rows.next_if(|fixed_row| fixed_row.row == row) {
                placed.push(fixed_row);
            } else if let Ok(index) = crowds.binary_search_by_key(&slot, |crowd| crowd.0) {
                let (_, size, wanted, so_far) = &mut crowds[index];
                let early_among = |copies: i64| (copies * *wanted + *size / 2) / *size;
                let early =
                    (early_among(*so_far + i64::from(supply)) - early_among(*so_far)) as i32;
                *so_far += i64::from(supply);
                placed.push(Exception { row, pivot: slot as u32, early, late: supply - early });
            }
        })?;
        self.exceptions = placed;
        Ok(())
    }

    /// Thresholds spread over what the prefixes will need, given their surpluses at zero.
    fn trials(&self, surplus: &[i32], watch: &mut Watch) -> Result<Vec<f64>> {
        // Sampled by the golden ratio, which falls in step with no product.
        let mut sample: [i32; SAMPLES] = std::array::from_fn(|index| {
            let share = u64::from((index as u32).wrapping_mul(0x9E37_79B9));
            -surplus[((share * surplus.len() as u64) >> 32) as usize]
        });
        sample.sort_unstable();
        let spread = f64::from(sample[SAMPLES - 1] - sample[0]);
        // Three trials for every two copies of spread, each placed to a quarter of the gap between
        // them. Empirical.
        let count = ((spread * 1.5) as usize).clamp(4, MOST_TRIALS);
        let shortfalls = memory::collected((0..count).map(|index| {
            // Stretched a little, since the samples are whole numbers and miss the extremes.
            let outwards = index as f64 * 2.0 / (count - 1) as f64 - 1.0;
            f64::from(sample[index * (SAMPLES - 1) / (count - 1)]) + outwards
        }))?;
        thresholds::choose(
            self.classes,
            &self.responses,
            &shortfalls,
            0.25 * (spread + 2.0) / count as f64,
            watch,
        )
    }
}
