//! Shortest augmenting paths: the exact step, which gives rows more columns.
//!
//! Every row holds only columns at its least net cost. Dijkstra's search finds the cheapest chain of
//! rows that can each move on so that the last takes a free column, and lowers prices so that this
//! stays true. Once all rows are assigned, that makes the assignment optimal.
//!
//! A row is scanned only a little beyond the present distance, and again if the search gets that far.
//! A search for several columns goes on until it has reached that many free ones, and takes every
//! path that does not cross an earlier one. A path that does is taken from its free end as far as the
//! crossing. That assigns no row, but leaves the free column where the next search meets it sooner.

use super::cost_groups::ScanLog;
use super::costs::Cost;
use super::lanes::{Eight, Lanes, Number, WIDTH, each_lane};
use super::matching::{Matching, NOBODY};
use super::scan::Visitor;
use super::tournament::Tournament;
use crate::base::{Error, Result, Watch, ensure, memory};

/// Marks `reached_at` in a row that the search started from.
const ROOT: u32 = 1 << 30;
const _: () = assert!(crate::base::limits::MAX_SLOTS < ROOT as usize);
/// A search from several rows seeks this share of the columns that they lack. The rest are far, and
/// their paths would cross the others'. Empirical.
const SHARE_SOUGHT: f64 = 0.7;
/// A row is first scanned to so many times the usual length of a path, which holds nearly all. Empirical.
const FIRST_RADIUS: f64 = 6.0;

/// The distances to a leaf's columns that are not yet settled, and the rows from which they are shortest.
#[derive(Clone, Copy)]
struct Labels {
    distances: Eight,
    /// As doubles, so that one vector mask updates both arrays.
    rows: Eight,
    leaf: u32,
    /// A bit for each free column.
    free: u32,
}

/// A row that the search has reached.
#[derive(Clone, Copy)]
struct Reached {
    row: u32,
    distance: f64,
    /// The price of the column through which it was reached.
    price: f64,
}

/// A column whose distance is final. Its price is set aside, so that scans pass it by.
#[derive(Clone, Copy)]
struct Settled {
    column: u32,
    is_fixed: bool,
    price: f64,
    distance: f64,
}

/// The working space of a search, kept from one to the next.
pub struct PathFinder {
    /// For each leaf, its place in `labels`, or [`NOBODY`].
    places: Vec<u32>,
    labels: Vec<Labels>,
    /// For each of `labels`, its least distance.
    nearest: Tournament,
    reached: Vec<Reached>,
    /// For each of `reached`, the least distance that it could give a column that it has not seen.
    unseen: Tournament,
    settled: Vec<Settled>,
    scan_log: ScanLog,
    distance: f64,
    /// The nearest free column and its distance, once only one more is sought.
    free: usize,
    enough: f64,
    /// The free columns found before that one, and how many are sought in all.
    ends: Vec<u32>,
    wanted: usize,
    tolerance: f64,
    /// A running geometric mean of path lengths.
    usual: f64,
    out_of_memory: bool,
}

impl PathFinder {
    pub fn new(leaves: usize, scan_log: ScanLog, tolerance: f64) -> Result<Self> {
        Ok(PathFinder {
            places: memory::filled(NOBODY, leaves)?,
            labels: Vec::new(),
            nearest: Tournament::new(),
            reached: Vec::new(),
            unseen: Tournament::new(),
            settled: Vec::new(),
            scan_log,
            distance: 0.0,
            free: 0,
            enough: 0.0,
            ends: Vec::new(),
            wanted: 0,
            tolerance,
            usual: 0.0,
            out_of_memory: false,
        })
    }

    /// Gives at least one more column to one of `roots`, unless it first reaches `most` rows.
    /// Prices are lowered either way, so the work is not all lost.
    #[inline(never)]
    pub fn augment<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        roots: &[u32],
        most: usize,
        watch: &mut Watch,
    ) -> Result<()> {
        L::run(
            #[inline(always)]
            || {
                self.start(matching, roots, watch)?;
                let fitted_at = matching.fitted_at;
                self.search(matching, most, watch)?;
                self.move_rows(matching);
                self.finish(matching);
                // Price bounds that were fitted during the search leave out the prices that were set aside.
                if matching.fitted_at == fitted_at {
                    matching.keep_fit()
                } else {
                    matching.fit()
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn start<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        roots: &[u32],
        watch: &mut Watch,
    ) -> Result<()> {
        (self.distance, self.enough, self.wanted) = (0.0, f64::INFINITY, 0);
        for &row in roots {
            let before = matching.work;
            matching.take_best(row as usize);
            watch.spend(1 + (matching.work - before) as usize)?;
            let root = &mut matching.rows[row as usize];
            if root.missing > 0 {
                self.wanted += root.missing as usize;
                root.reached_at = root.column | ROOT;
                self.reach(row, matching.prices.of(root.column as usize))?;
            }
        }
        if roots.len() > 1 {
            self.wanted = (self.wanted as f64 * SHARE_SOUGHT).ceil() as usize;
        }
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, row: u32, price: f64) -> Result<()> {
        self.unseen.add()?;
        memory::push(&mut self.reached, Reached { row, distance: self.distance, price })
    }

    #[inline(always)]
    fn search<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        most: usize,
        watch: &mut Watch,
    ) -> Result<()> {
        // The reached rows from this one on have not been scanned at all.
        let mut unscanned = 0;
        while self.ends.len() < self.wanted && unscanned <= most {
            let is_new = unscanned < self.reached.len();
            let next =
                if is_new { self.distance } else { self.nearest.least.lesser(self.unseen.least) };
            if next >= self.enough - self.tolerance {
                ensure!(
                    self.enough.is_finite(),
                    Internal,
                    "a row of a feasible plan can reach no free slot"
                );
                self.distance = self.enough.lesser(next).greater(self.distance);
                return memory::push(&mut self.ends, self.free as u32);
            }
            self.distance = next.greater(self.distance);
            let entry = if is_new {
                unscanned += 1;
                unscanned - 1
            } else if self.nearest.least <= self.distance {
                self.settle(matching)?;
                continue;
            } else {
                let entry = self.unseen.first_within::<L>(self.distance);
                self.unseen.set::<L>(entry, f64::INFINITY);
                entry
            };
            let work = self.scan(matching, entry, is_new)?;
            matching.work += work as u64;
            matching.keep_fit();
            watch.spend(work)?;
        }
        Ok(())
    }

    /// Scans a reached row, and returns the work that this took.
    #[inline(always)]
    fn scan<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &Matching<'a, C, L>,
        entry: usize,
        is_new: bool,
    ) -> Result<usize> {
        let Reached { row, distance, price } = self.reached[entry];
        // Any radius beyond the present distance is correct. Growing by a factor keeps a row's scans few.
        let so_far = (self.distance - distance).greater(2.0 * self.tolerance);
        let step = (FIRST_RADIUS * self.usual).greater(2.0 * so_far);
        let radius = (self.distance + step).next_up();
        let scan =
            matching.scan(row as usize, (matching.rows[row as usize].reached_at & !ROOT) as usize);
        let base = distance - (scan.cost.at(matching.prices.slot(scan.from)) - price);
        let cost_group = matching.rows[row as usize].cost_group;
        if is_new && !self.scan_log.admits(cost_group, scan.extent(base), self.tolerance) {
            return Ok(1);
        }
        let mut relax = Relax { search: self, matching, row: f64::from(row as i32), base, radius };
        let scanned = scan.run::<L>(&matching.prices, &mut relax);
        self.unseen.lower(entry, (base + scanned.unseen).greater(radius));
        if self.out_of_memory { Err(Error::OutOfMemory) } else { Ok(scanned.work) }
    }

    /// Settles a leaf's columns that are at the present distance, and reaches the rows that hold them.
    #[inline(always)]
    fn settle<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
    ) -> Result<()> {
        let limit = self.distance + self.tolerance;
        let place = self.nearest.first_within::<L>(limit);
        let labels = &mut self.labels[place];
        let (distances, limit) = (L::load(&labels.distances), L::splat(limit));
        let rest = limit.if_below(distances, distances, L::splat(f64::INFINITY));
        labels.distances = rest.store();
        self.nearest.set::<L>(place, rest.least());
        let first = labels.leaf as usize * WIDTH;
        for column in each_lane(!limit.below(distances) & 0xFF).map(|lane| first + lane) {
            let (is_fixed, price) = matching.prices.take(column);
            memory::push(
                &mut self.settled,
                Settled { column: column as u32, is_fixed, price, distance: self.distance },
            )?;
            let row = matching.holders[column];
            if row == NOBODY {
                memory::push(&mut self.ends, column as u32)?;
            } else if matching.rows[row as usize].reached_at == NOBODY {
                matching.rows[row as usize].reached_at = column as u32;
                self.reach(row, price)?;
            }
        }
        Ok(())
    }

    /// Moves the rows along each path to a free column, the last first.
    #[inline(always)]
    fn move_rows<'a, C: Cost<'a>, L: Lanes>(&mut self, matching: &mut Matching<'a, C, L>) {
        let from = |column: usize| {
            self.labels[self.places[column / WIDTH] as usize].rows[column % WIDTH] as i32 as usize
        };
        for &end in &self.ends {
            // Paths may share no row but a root. One that is used up is marked as not reached.
            let mut column = end as usize;
            loop {
                let row = from(column);
                let at = matching.rows[row].reached_at;
                if at == NOBODY {
                    matching.holders[column] = NOBODY;
                    break;
                }
                matching.holders[column] = row as u32;
                matching.rows[row].column = column as u32;
                if at & ROOT != 0 {
                    matching.rows[row].missing -= 1;
                    if matching.rows[row].missing == 0 {
                        matching.rows[row].reached_at = NOBODY;
                    }
                    break;
                }
                matching.rows[row].reached_at = NOBODY;
                column = at as usize;
            }
        }
    }

    /// Lowers the prices and clears the working space.
    #[inline(always)]
    fn finish<'a, C: Cost<'a>, L: Lanes>(&mut self, matching: &mut Matching<'a, C, L>) {
        self.ends.clear();
        self.scan_log.clear();
        // Lowering each column by how much nearer it is than the path's end keeps every row's columns
        // its cheapest, and makes the path's own moves ties: the step of the Hungarian method.
        let length = self.distance;
        for Settled { column, is_fixed, price, distance } in self.settled.drain(..) {
            matching.prices.set(column as usize, is_fixed, price - (length - distance));
        }
        for labels in self.labels.drain(..) {
            self.places[labels.leaf as usize] = NOBODY;
        }
        for reached in self.reached.drain(..) {
            matching.rows[reached.row as usize].reached_at = NOBODY;
        }
        self.nearest.clear();
        self.unseen.clear();
        matching.magnitude = matching.magnitude.max(length);
        if length > self.tolerance {
            // Averaging the bits of doubles averages their logarithms, near enough. The newest path
            // counts for an eighth.
            let usual = if self.usual > 0.0 { self.usual } else { length };
            self.usual = f64::from_bits(usual.to_bits() / 8 * 7 + length.to_bits() / 8);
        }
    }
}

/// Shortens the distances to the columns that one row's scan finds.
struct Relax<'s, M> {
    search: &'s mut PathFinder,
    matching: &'s M,
    row: f64,
    /// Adding a net cost to this gives a distance.
    base: f64,
    radius: f64,
}

impl<'a, C: Cost<'a>, L: Lanes> Visitor<L> for Relax<'_, Matching<'a, C, L>> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.radius.lesser(self.search.enough - self.search.tolerance) - self.base
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        let search = &mut *self.search;
        if search.places[leaf] == NOBODY {
            let free = self.matching.free_in(leaf);
            let unseen = Labels {
                leaf: leaf as u32,
                free,
                distances: [f64::INFINITY; WIDTH],
                rows: [0.0; WIDTH],
            };
            // After one failure the two lists may be out of step, so nothing more is added.
            if search.out_of_memory
                || memory::push(&mut search.labels, unseen).is_err()
                || search.nearest.add().is_err()
            {
                search.out_of_memory = true;
                return;
            }
            search.places[leaf] = search.labels.len() as u32 - 1;
        }
        let place = search.places[leaf] as usize;
        let labels = &mut search.labels[place];
        let (here, through) = (L::splat(search.distance), net + L::splat(self.base));
        // Rounding must neither turn a tie into a step forward nor make a step backwards.
        let through = through.if_below(here + L::splat(search.tolerance), here, through);
        let before = L::load(&labels.distances);
        if through.below(before) == 0 {
            return;
        }
        // Added rather than picked, which would become a masked store: very slow on AMD processors.
        let rows = L::load(&labels.rows);
        labels.rows =
            (rows + through.if_below(before, L::splat(self.row) - rows, L::splat(0.0))).store();
        labels.distances = through.lesser(before).store();
        search.nearest.lower(place, through.least());
        let free = through.below(L::splat(search.enough)) & labels.free;
        if free != 0 && search.ends.len() + 1 == search.wanted {
            let distances = through.store();
            for lane in each_lane(free) {
                if distances[lane] < search.enough {
                    (search.enough, search.free) = (distances[lane], leaf * WIDTH + lane);
                }
            }
        }
    }
}
