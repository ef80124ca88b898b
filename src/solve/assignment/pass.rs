//! An exact pass: rows take their best columns where those are free, and searches assign the rest.
//!
//! There are three tactics for searching. All are exact, and which is quickest changes as the rows are
//! assigned, so each round uses the one that has lately assigned the most for its work.

use super::cost_groups::ScanLog;
use super::costs::Cost;
use super::lanes::Lanes;
use super::matching::{Matching, NOBODY};
use super::paths::PathFinder;
use super::ties;
use crate::base::arithmetic::Sum;
use crate::base::{Result, Watch, memory};

// These constants are empirical.

/// Rows are assigned about this many columns at a time, which keeps their prices in the cache.
const STRETCH: usize = 16_384;
/// Products made less often than once in this many columns have paths too long for a stretch, and
/// are assigned last.
const RARE_INTERVAL: usize = 512;
/// The work of a round of single searches, for each column.
const ROUND_WORK: u64 = 16;
const REACH: SearchLimit = SearchLimit { shares: 8.0, more: 512 };
/// For a search that is only meant to lower prices until a row ties with others.
const SHORT_REACH: SearchLimit = SearchLimit { shares: 0.5, more: 16 };
/// What each tactic is expected to yield before it has been tried.
const FIRST_YIELDS: [(Tactic, f64); 3] =
    [(Tactic::Singly, 1.0), (Tactic::Jointly, 0.015), (Tactic::ByTies, 0.01)];
/// A tactic that is not used is thought this much better with each round, so that it is tried again.
const UNUSED_BONUS: f64 = 1.05;
/// A row that lacks more columns than this will spread far from the one that it wants most.
const CROWD: u32 = 8;

/// A single search is given up after reaching so many times its share of the rows, and so many more.
struct SearchLimit {
    shares: f64,
    more: usize,
}

#[derive(Clone, Copy)]
enum Tactic {
    /// A search from each row in turn: best while free columns are near, and for the last few rows.
    Singly,
    /// One search from all the rows at once: best where their searches would cover the same ground.
    Jointly,
    /// Makes the rows and the free columns tie with those between them, and follows the ties.
    ByTies,
}

pub struct Pass {
    paths: PathFinder,
    /// The rows that lack columns, in the order in which they are assigned.
    waiting: Vec<u32>,
    waiting_at_first: usize,
    /// For each tactic, the share of the missing columns that it fills for a unit of work a column.
    yields: [(Tactic, f64); 3],
    /// The total of all rows' least net costs when the pass began.
    pub least_total: f64,
}

impl Pass {
    /// Lets each row that holds no column take its best, if that is free.
    pub fn begin<'a, C: Cost<'a>, L: Lanes>(
        matching: &mut Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (mut waiting, mut rare, mut total) = (Vec::new(), Vec::new(), Sum::default());
        let mut end = 0;
        let classes = matching.rows.chunk_by(|a, b| a.class == b.class).map(|rows| {
            end += rows.len();
            end - rows.len()..end
        });
        let classes = memory::gathered(classes)?;
        // Each stretch visits every class, so with very many classes the stretches are made longer.
        let stretches = matching.columns.div_ceil(STRETCH.max(4 * classes.len())) as u64;
        L::run(
            #[inline(always)]
            || -> Result<()> {
                for stretch in 0..stretches {
                    for rows in &classes {
                        let boundary = |stretch| {
                            rows.start + (rows.len() as u64 * stretch / stretches) as usize
                        };
                        let is_rare = matching.columns > RARE_INTERVAL.saturating_mul(rows.len());
                        for row in boundary(stretch)..boundary(stretch + 1) {
                            let before = matching.work;
                            total.add(
                                matching.take_best(row) * f64::from(matching.class(row).supply),
                            );
                            if matching.rows[row].missing > 0 {
                                memory::push(
                                    if is_rare { &mut rare } else { &mut waiting },
                                    row as u32,
                                )?;
                            }
                            watch.spend(1 + (matching.work - before) as usize)?;
                        }
                    }
                }
                Ok(())
            },
        )?;
        rare.sort_unstable();
        waiting.try_reserve(rare.len())?;
        waiting.extend(rare);
        // Assigned in order, alike rows would all push the same way and make each path longer than the last.
        let octave = |row: &u32| matching.class(*row as usize).curvature.to_bits() >> 52;
        waiting.chunk_by_mut(|a, b| octave(a) == octave(b)).for_each(shuffle);
        matching.note_prices();
        Ok(Pass {
            paths: PathFinder::new(
                matching.prices.open.len(),
                ScanLog::new(matching.cost_groups)?,
                matching.tolerance,
            )?,
            waiting_at_first: waiting.len(),
            waiting,
            yields: FIRST_YIELDS,
            least_total: total.value(),
        })
    }

    pub fn is_over(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The share of the pass that is done. Each halving of the waiting rows takes about as long.
    pub fn done(&self) -> f64 {
        let halvings = |rows: usize| f64::from(usize::BITS - rows.leading_zeros());
        1.0 - halvings(self.waiting.len()) / halvings(self.waiting_at_first.max(1))
    }

    /// How many rows must still cross a boundary between columns, on average over the boundaries.
    pub fn imbalance<'a, C: Cost<'a>, L: Lanes>(
        &self,
        matching: &Matching<'a, C, L>,
    ) -> Result<f64> {
        let total: u64 =
            self.surplus(matching)?.iter().map(|rows| u64::from(rows.unsigned_abs())).sum();
        Ok(total as f64 / matching.columns as f64)
    }

    /// For each column, how many more rows than columns are left up to it.
    fn surplus<'a, C: Cost<'a>, L: Lanes>(
        &self,
        matching: &Matching<'a, C, L>,
    ) -> Result<Vec<i32>> {
        let holders = matching.holders[..matching.columns].iter();
        let mut surplus = memory::collected(holders.map(|&row| -i32::from(row == NOBODY)))?;
        let mut crowds = 0;
        for row in self.waiting.iter().map(|&row| matching.rows[row as usize]) {
            *(if row.missing > CROWD { &mut crowds } else { &mut surplus[row.column as usize] }) +=
                row.missing as i32;
        }
        (1..surplus.len()).for_each(|column| surplus[column] += surplus[column - 1]);
        // Crowds are taken to go wherever the others leave room. Their count up to a column can only
        // rise, so it is put midway between the most room before and the least after.
        let (mut after, mut before) = (memory::copied(if crowds > 0 { &surplus } else { &[] })?, 0);
        (1..after.len())
            .rev()
            .for_each(|column| after[column - 1] = after[column - 1].max(after[column]));
        for (rows, after) in surplus.iter_mut().zip(after) {
            before = before.min(*rows);
            *rows += (-before.midpoint(after)).clamp(0, crowds);
        }
        Ok(surplus)
    }

    /// Assigns some of the waiting rows.
    pub fn round<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        let (missing, work) = (self.missing(matching), matching.work);
        self.yields
            .sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then((a.0 as u8).cmp(&(b.0 as u8))));
        let (tactic, budget) = (self.yields[0].0, ROUND_WORK * matching.columns as u64);
        match tactic {
            Tactic::Singly => self.singly(matching, REACH, budget, watch)?,
            Tactic::Jointly => self.jointly(matching, watch)?,
            Tactic::ByTies => {
                self.singly(matching, SHORT_REACH, u64::MAX, watch)?;
                self.jointly(matching, watch)?;
                matching.fit();
                let surplus = self.surplus(matching)?;
                L::run(
                    #[inline(always)]
                    || ties::follow(matching, &self.waiting, &surplus, 3 * budget, watch),
                )?;
                self.drop_assigned(matching);
            }
        }
        matching.note_prices();
        // The tenth keeps a tactic that assigned no row in the running.
        let left = self.missing(matching);
        let share = (missing - left + 0.1) / missing.midpoint(left);
        // A single search stays in the cache, so its work takes about half the time.
        let worth = if matches!(tactic, Tactic::Singly) { 2.0 } else { 1.0 };
        self.yields.iter_mut().for_each(|(_, figure)| *figure *= UNUSED_BONUS);
        self.yields[0].1 =
            worth * share * matching.columns as f64 / (matching.work - work + 1) as f64;
        watch.spend_on_loop(matching.columns)
    }

    /// Searches from each waiting row in turn, until `work` is spent.
    fn singly<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        SearchLimit { shares, more }: SearchLimit,
        work: u64,
        watch: &mut Watch,
    ) -> Result<()> {
        let most = (shares * matching.columns as f64) as usize / self.waiting.len() + more;
        let (began, mut tried) = (matching.work, 0);
        while tried < self.waiting.len() && matching.work - began < work {
            let root = self.waiting[tried];
            let missing = matching.rows[root as usize].missing;
            self.paths.augment(matching, &[root], most.saturating_mul(missing as usize), watch)?;
            tried += usize::from(!(1..missing).contains(&matching.rows[root as usize].missing));
        }
        self.waiting.rotate_left(tried);
        self.drop_assigned(matching);
        Ok(())
    }

    fn jointly<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        matching.fit();
        self.paths.augment(matching, &self.waiting, usize::MAX, watch)?;
        self.drop_assigned(matching);
        Ok(())
    }

    /// The columns that the waiting rows lack.
    fn missing<'a, C: Cost<'a>, L: Lanes>(&self, matching: &Matching<'a, C, L>) -> f64 {
        self.waiting.iter().map(|&row| matching.rows[row as usize].missing).sum::<u32>().into()
    }

    fn drop_assigned<'a, C: Cost<'a>, L: Lanes>(&mut self, matching: &Matching<'a, C, L>) {
        self.waiting.retain(|&row| matching.rows[row as usize].missing > 0);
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
