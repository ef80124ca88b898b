//! A subproblem being solved: who holds each column, and at what price.

use super::classes::Class;
use super::cost_groups::NO_COST_GROUP;
use super::costs::Cost;
use super::lanes::{Lanes, Number, WIDTH};
use super::prices::Prices;
use super::scan::{Scan, Visitor};
use super::subproblem::{RowSupply, Subproblem};
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::score::TOLERANCE;
use std::marker::PhantomData;

pub const NOBODY: u32 = u32::MAX;

/// Price bounds are refitted once scans have read this many times as many leaves as a fit does, which
/// keeps fitting to a small share of the time.
const SCANS_PER_FIT: u64 = 32;

#[derive(Clone, Copy)]
pub struct Row {
    pub class: u32,
    pub copy: u32,
    /// The number of its cost group, or [`NO_COST_GROUP`].
    pub cost_group: u32,
    /// The first and the last slot that it may take.
    first: i32,
    last: i32,
    /// A column that it holds, held or is likely to want. Scans start there.
    pub column: u32,
    /// The columns that it still needs.
    pub missing: u32,
    /// During a search, the column through which it was reached, or [`NOBODY`].
    pub reached_at: u32,
}

impl Row {
    #[inline(always)]
    pub fn range(&self) -> (f64, f64) {
        (f64::from(self.first), f64::from(self.last))
    }
}

/// The columns that are fixed to a class, in order, and a price that none of them is above.
struct FixedColumns {
    columns: Vec<u32>,
    price_bound: f64,
}

pub struct Matching<'a, C: Cost<'a>, L> {
    pub classes: &'a [Class<'a>],
    pub shapes: &'a [C::Shape],
    /// For each class; empty if no slot is fixed.
    fixed_columns: Vec<FixedColumns>,
    pub rows: Vec<Row>,
    /// The row that holds each column, or [`NOBODY`].
    pub holders: Vec<u32>,
    pub columns: usize,
    /// One more than the highest number of a cost group.
    pub cost_groups: usize,
    pub prices: Prices,
    /// Net costs this close count as tied.
    pub tolerance: f64,
    /// The largest price or distance that has been rounded.
    pub magnitude: f64,
    /// The leaves and price bounds read so far: the measure of effort, the same on every machine.
    pub work: u64,
    pub fitted_at: u64,
    lanes: PhantomData<L>,
}

impl<'a, C: Cost<'a>, L: Lanes> Matching<'a, C, L> {
    /// A matching with no column held or priced. Each row starts from where the subproblem's
    /// guide has it, if it has one.
    pub fn new(
        classes: &'a [Class<'a>],
        shapes: &'a [C::Shape],
        subproblem: Subproblem,
        tolerance: f64,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (mut rows, mut cost_groups) = (memory::reserved(subproblem.rows.len())?, 0);
        for RowSupply { class, copy, supply } in subproblem.rows {
            watch.spend(1)?;
            let range = classes[class as usize].spec.range(copy as usize);
            let (first, last) = (range.start as i32, range.end as i32 - 1);
            let cost_group = classes[class as usize].cost_group.map(|first| first + copy);
            cost_groups =
                cost_group.map_or(cost_groups, |group| cost_groups.max(group as usize + 1));
            rows.push(Row {
                class,
                copy,
                cost_group: cost_group.unwrap_or(NO_COST_GROUP),
                first,
                last,
                column: 0,
                missing: supply,
                reached_at: NOBODY,
            });
        }
        for (column, &row) in subproblem.holders.iter().enumerate() {
            rows[row as usize].column = column as u32;
        }
        let has_fixed = classes.iter().any(|class| !class.fixed.is_empty());
        let mut fixed_columns = Vec::new();
        for class in classes.iter().filter(|_| has_fixed) {
            let included =
                class.fixed.iter().filter_map(|slot| subproblem.slots.binary_search(slot).ok());
            let columns = memory::gathered(included.map(|column| column as u32))?;
            memory::push(&mut fixed_columns, FixedColumns { columns, price_bound: 0.0 })?;
        }
        let prices = Prices::new(&subproblem.slots, has_fixed)?;
        watch.spend_on_loop(4 * subproblem.slots.len())?;
        Ok(Matching {
            classes,
            shapes,
            fixed_columns,
            rows,
            cost_groups,
            holders: memory::filled(NOBODY, prices.open.len() * WIDTH)?,
            columns: subproblem.slots.len(),
            prices,
            tolerance,
            magnitude: 0.0,
            work: 0,
            fitted_at: 0,
            lanes: PhantomData,
        })
    }

    /// Gives each column the price of its slot.
    pub fn price_each(&mut self, problem: &Problem, price: impl Fn(usize) -> f64) {
        for column in 0..self.columns {
            let slot = self.prices.slot(column) as usize;
            self.prices.set(column, problem.required_product(slot).is_some(), price(slot));
        }
        self.fit();
    }

    pub fn note_prices(&mut self) {
        self.magnitude = self.magnitude.max(self.prices.largest());
    }

    /// The cost of every row in its columns, once all are assigned.
    pub fn total(&self, watch: &mut Watch) -> Result<f64> {
        let mut total = 0.0;
        for (column, &row) in self.holders[..self.columns].iter().enumerate() {
            watch.spend(1)?;
            total += self.cost(row as usize).at(self.prices.slot(column));
        }
        Ok(total)
    }

    #[inline(always)]
    pub fn class(&self, row: usize) -> &'a Class<'a> {
        &self.classes[self.rows[row].class as usize]
    }

    #[inline(always)]
    pub fn cost(&self, row: usize) -> C {
        let Row { class, copy, .. } = self.rows[row];
        C::of(&self.shapes[class as usize], copy as usize)
    }

    /// A row's cost in a column, less the price.
    #[inline(always)]
    fn net(&self, row: usize, column: usize) -> f64 {
        self.cost(row).at(self.prices.slot(column)) - self.prices.of(column)
    }

    /// Whether a row holds any column.
    #[inline(always)]
    pub fn holds_column(&self, row: usize) -> bool {
        self.holders[self.rows[row].column as usize] as usize == row
    }

    /// A scan of a row's whole range.
    #[inline(always)]
    pub fn full_scan(&self, row: usize) -> Scan<'_, C> {
        let Row { class, column, .. } = self.rows[row];
        let (first, last) = self.rows[row].range();
        let fixed_columns = self.fixed_columns.get(class as usize);
        let fixed = fixed_columns.map_or((&[][..], 0.0), |fixed_columns| {
            (&fixed_columns.columns, fixed_columns.price_bound)
        });
        Scan { cost: self.cost(row), first, last, from: column as usize, fixed }
    }

    /// Columns held by the nearest copies before and after a row, if those hold any.
    #[inline(always)]
    pub fn neighbours(&self, row: usize) -> [Option<usize>; 2] {
        let class = self.rows[row].class;
        let alike = |other: usize| self.rows.get(other).is_some_and(|other| other.class == class);
        let column = |other: usize| {
            (alike(other) && self.holds_column(other)).then(|| self.rows[other].column as usize)
        };
        // Of two rows side by side, one comes from the coarser subproblem and so holds a column.
        [
            column(row.wrapping_sub(1)).or_else(|| column(row.wrapping_sub(2))),
            column(row + 1).or_else(|| column(row + 2)),
        ]
    }

    /// A scan from the column `from` that stops at the row's neighbours.
    ///
    /// Past those the row's cost rises at least as fast as theirs, so whatever lies beyond is reached
    /// as cheaply through them. Ties can put copies out of order, so it always spans both their
    /// columns and the row's own; otherwise each could leave a stretch to another.
    #[inline(always)]
    pub fn scan(&self, row: usize, from: usize) -> Scan<'_, C> {
        let mut scan = self.full_scan(row);
        let [before, after] = self.neighbours(row);
        let (low, high) = (from.min(scan.from), from.max(scan.from));
        if let Some(column) = before {
            let column = column.min(low).min(after.unwrap_or(low));
            scan.first = scan.first.greater(self.prices.slot(column));
        }
        if let Some(column) = after {
            let column = column.max(high).max(before.unwrap_or(high));
            scan.last = scan.last.lesser(self.prices.slot(column));
        }
        scan.from = from;
        scan
    }

    /// The least net cost that a scan finds, and the work that it took. Unlike the scans of the hot
    /// loops, it is compiled only once.
    #[inline(never)]
    pub fn least_in(&self, scan: &Scan<C>) -> (f64, u64) {
        L::run(
            #[inline(always)]
            || {
                let mut least = Least::<L>::new(self.tolerance);
                let work = scan.run(&self.prices, &mut least).work;
                (least.cost, work as u64)
            },
        )
    }

    /// A row's least net cost, and a column that has it: its own, if it holds one.
    #[inline(always)]
    pub fn best(&mut self, row: usize) -> (f64, usize) {
        let from = self.rows[row].column as usize;
        if self.holds_column(row) {
            return (self.net(row, from), from);
        }
        let mut least = Least::<L>::new(self.tolerance);
        self.work += self.scan(row, from).run(&self.prices, &mut least).work as u64;
        (least.cost, least.column().unwrap_or(from))
    }

    /// Gives a row its best column if that is free, and returns its least net cost.
    #[inline(always)]
    pub fn take_best(&mut self, row: usize) -> f64 {
        let (least, column) = self.best(row);
        self.rows[row].column = column as u32;
        if self.holders[column] == NOBODY {
            self.give(column, row);
        }
        least
    }

    /// A bit for each free column of a leaf.
    #[inline(always)]
    pub fn free_in(&self, leaf: usize) -> u32 {
        let holders = &self.holders[leaf * WIDTH..][..WIDTH];
        (0..WIDTH).fold(0, |free, lane| free | u32::from(holders[lane] == NOBODY) << lane)
    }

    pub fn is_complete(&self) -> bool {
        self.rows.iter().all(|row| row.missing == 0)
    }

    /// Whether every row is assigned, and only to columns in its range that have its least net cost.
    /// That is what makes the assignment optimal.
    pub fn is_optimal(&self) -> bool {
        let is_cheapest = |(column, &row): (usize, &u32)| {
            let (scan, slot) = (self.full_scan(row as usize), self.prices.slot(column));
            let net = |column: usize| self.net(row as usize, column);
            // One scan serves for all of a row's columns: the others are compared with that one.
            let least = if column == scan.from { self.least_in(&scan).0 } else { net(scan.from) };
            let rounding = TOLERANCE * (self.magnitude + scan.cost.at(slot)) + 1e3 * self.tolerance;
            (scan.first..=scan.last).contains(&slot)
                && net(column) <= least + rounding.max(f64::MIN_POSITIVE)
        };
        let held = || self.holders.iter().enumerate().filter(|held| *held.1 != NOBODY);
        self.is_complete() && held().all(is_cheapest)
    }

    /// Gives a free column to a row.
    #[inline(always)]
    pub fn give(&mut self, column: usize, row: usize) {
        self.holders[column] = row as u32;
        self.rows[row].column = column as u32;
        self.rows[row].missing -= 1;
    }

    pub fn fit(&mut self) {
        L::run(
            #[inline(always)]
            || self.prices.fit::<L>(),
        );
        for FixedColumns { columns, price_bound } in &mut self.fixed_columns {
            let prices = columns.iter().map(|&column| self.prices.of(column as usize));
            *price_bound = prices.fold(f64::NEG_INFINITY, f64::max);
        }
        self.fitted_at = self.work;
    }

    /// Refits the price bounds once scans have cost several times what that does.
    #[inline(always)]
    pub fn keep_fit(&mut self) {
        let fit = self.prices.open.len() + self.fixed_columns.len() / WIDTH + 8;
        if self.work - self.fitted_at > SCANS_PER_FIT * fit as u64 {
            self.fit();
        }
    }
}

/// Finds the least net cost, to within a tolerance so that it need not read every tie.
struct Least<L> {
    tolerance: f64,
    cost: f64,
    leaf: usize,
    net: L,
}

impl<L: Lanes> Least<L> {
    #[inline(always)]
    fn new(tolerance: f64) -> Self {
        Least { tolerance, cost: f64::INFINITY, leaf: 0, net: L::splat(f64::INFINITY) }
    }

    /// The first column with the least net cost, unless that is infinite.
    #[inline(always)]
    fn column(&self) -> Option<usize> {
        let lane = L::splat(self.cost).below(self.net).trailing_ones() as usize;
        (self.cost < f64::INFINITY).then_some(self.leaf * WIDTH + lane)
    }
}

impl<L: Lanes> Visitor<L> for Least<L> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.cost - self.tolerance
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        let found = net.least();
        self.net = L::splat(found).if_below(L::splat(self.cost), net, self.net);
        self.leaf = std::hint::select_unpredictable(found < self.cost, leaf, self.leaf);
        self.cost = found.lesser(self.cost);
    }
}
