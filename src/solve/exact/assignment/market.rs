//! The state that the passes share: who holds each slot, and at what price.

use super::classes::{Class, Classes};
use super::costs::Cost;
use super::lanes::{Lanes, Number, WIDTH, merge_least};
use super::prices::Prices;
use super::relaxation::Guess;
use super::scan::{Scan, Visitor};
use crate::control::Watch;
use crate::problem::Problem;
use crate::{Result, TOLERANCE, memory};
use std::marker::PhantomData;

pub const NOBODY: u32 = u32::MAX;

/// The share of a slot's unavoidable cost within which net costs count as tied. It is far enough
/// above rounding to make real ties equal, and a thousand times below what a proof allows.
const TIE: f64 = 1e-12;
const _: () = assert!(TIE < TOLERANCE / 100.0);
/// Ceilings are refitted once scans have read this many times as many leaves as a fit does, which
/// keeps fitting to a small share of the time.
const SCANS_PER_FIT: u64 = 32;

#[derive(Clone, Copy)]
pub struct Row {
    pub class: u32,
    /// A slot that it holds, held or is likely to want. Scans start there.
    pub slot: u32,
    /// The slots that it still needs.
    pub missing: u32,
    /// During a search, the slot through which it was reached, or [`NOBODY`].
    pub reached_at: u32,
}

pub struct Market<'a, C: Cost<'a>, L> {
    pub classes: &'a [Class<'a>],
    shared: Vec<C::Shared>,
    /// For each class, a price that none of its fixed slots is above.
    fixed_ceilings: Vec<f64>,
    pub rows: Vec<Row>,
    /// The row that holds each slot, or [`NOBODY`].
    pub holders: Vec<u32>,
    pub prices: Prices,
    /// Roughly the least that any sequence costs a slot.
    pub unavoidable: f64,
    /// Net costs this close count as tied; far below what could change the result.
    pub tolerance: f64,
    /// The leaves and ceilings read so far: the measure of effort, the same on every machine.
    pub work: u64,
    fitted_at: u64,
    lanes: PhantomData<L>,
}

impl<'a, C: Cost<'a>, L: Lanes> Market<'a, C, L> {
    /// A market with no slot held.
    pub fn new(
        problem: &Problem,
        classes: &'a Classes<'a>,
        guess: Guess,
        watch: &mut Watch,
    ) -> Result<Self> {
        let Guess { prices, leads, slots } = guess;
        let mut rows = memory::reserved(classes.row_count)?;
        let mut unavoidable = 0.0;
        for (index, (class, lead)) in classes.list.iter().zip(leads).enumerate() {
            let spec = &class.spec;
            let interval = spec.rate.slots as f64 / spec.rate.demand as f64;
            for copy in spec.copies.clone() {
                watch.spend(1)?;
                let range = spec.range(copy);
                let by_lead = ((copy as f64 - lead) * interval) as usize;
                let slot = slots.get(rows.len()).map_or(by_lead, |&slot| slot as usize);
                let slot = slot.clamp(range.start, range.end - 1);
                rows.push(Row {
                    class: index as u32,
                    slot: slot as u32,
                    missing: class.supply,
                    reached_at: NOBODY,
                });
            }
            // Every product spends about half of its time a quarter of a unit out or more.
            unavoidable +=
                spec.penalty.at(0.25).min(spec.penalty.at(-0.25)) * f64::from(class.supply);
        }
        let mut market = Market {
            classes: &classes.list,
            shared: memory::collected(classes.list.iter().map(|class| C::share(&class.spec)))?,
            fixed_ceilings: memory::filled(f64::NEG_INFINITY, classes.list.len())?,
            rows,
            holders: memory::filled(NOBODY, prices.len() * WIDTH)?,
            prices: Prices::new(problem, prices)?,
            unavoidable,
            tolerance: unavoidable * TIE,
            work: 0,
            fitted_at: 0,
            lanes: PhantomData,
        };
        watch.spend_on_loop(problem.slots)?;
        market.fit();
        Ok(market)
    }

    #[inline(always)]
    pub fn class(&self, row: usize) -> &'a Class<'a> {
        &self.classes[self.rows[row].class as usize]
    }

    #[inline(always)]
    pub fn cost(&self, row: usize) -> C {
        C::of(&self.shared[self.rows[row].class as usize], self.class(row).copy(row))
    }

    /// A scan of a row's whole range.
    #[inline(always)]
    pub fn full_scan(&self, row: usize) -> Scan<'a, C> {
        let (class, Row { class: index, slot, .. }) = (self.class(row), self.rows[row]);
        let range = class.spec.range(class.copy(row));
        let fixed = (class.fixed, self.fixed_ceilings[index as usize]);
        Scan { cost: self.cost(row), searched: range.clone(), range, from: slot as usize, fixed }
    }

    /// A scan from the slot `from` that stops at slots held by the copies before and after.
    ///
    /// Past those the row's cost rises at least as fast as theirs, so whatever lies beyond is reached
    /// as cheaply through them. Ties can put copies out of order, so it always spans both their
    /// slots and the row's own; otherwise each could leave a stretch to another.
    #[inline(always)]
    pub fn scan(&self, row: usize, from: usize) -> Scan<'a, C> {
        let (rows, mut scan) = (&self.class(row).rows, self.full_scan(row));
        let held_by = |neighbour: usize| {
            let slot = self.rows[rows.contains(&neighbour).then_some(neighbour)?].slot as usize;
            (self.holders[slot] as usize == neighbour).then_some(slot)
        };
        let (before, after) = (held_by(row.wrapping_sub(1)), held_by(row + 1));
        let (low, high) = (from.min(scan.from), from.max(scan.from));
        let start = before.map_or(0, |slot| slot.min(low).min(after.unwrap_or(low)));
        let end = after.map_or(usize::MAX, |slot| slot.max(high).max(before.unwrap_or(high)) + 1);
        (scan.from, scan.searched) = (from, scan.range.start.max(start)..scan.range.end.min(end));
        scan
    }

    /// The least net cost that a scan finds, and the work that it took. Unlike the scans of the hot
    /// loops, it is compiled only once.
    #[inline(never)]
    pub fn least_in(&self, scan: &Scan<C>) -> (f64, u64) {
        L::run(
            #[inline(always)]
            || {
                let mut least = Least::<L, false>::new();
                let work = scan.run(&self.prices, &mut least).work;
                (least.costs.0, work as u64)
            },
        )
    }

    /// A row's least net cost, and a slot that has it.
    #[inline(always)]
    pub fn cheapest(&mut self, row: usize) -> (f64, usize) {
        let (scan, mut least) =
            (self.scan(row, self.rows[row].slot as usize), Least::<L, false>::new());
        self.work += scan.run(&self.prices, &mut least).work as u64;
        (least.costs.0, least.slot().unwrap_or(scan.from))
    }

    /// Whether every row is served, and only by slots in its range that have its least net cost.
    /// That is what makes the assignment optimal. `magnitude` is the largest figure that was rounded.
    pub fn is_settled(&self, magnitude: f64) -> bool {
        let is_cheapest = |(slot, &row): (usize, &u32)| {
            let scan = self.full_scan(row as usize);
            let net = |slot: usize| scan.cost.at(slot as f64) - self.prices.of(slot);
            // One scan serves for all of a row's slots: the others are compared with that one.
            let least = if slot == scan.from { self.least_in(&scan).0 } else { net(scan.from) };
            let rounding = TOLERANCE * (magnitude + scan.cost.at(slot as f64) + self.unavoidable);
            scan.range.contains(&slot) && net(slot) <= least + rounding.max(f64::MIN_POSITIVE)
        };
        let held = || self.holders.iter().enumerate().filter(|held| *held.1 != NOBODY);
        self.rows.iter().all(|row| row.missing == 0) && held().all(is_cheapest)
    }

    /// Gives a slot to a row, and returns the row that held it.
    #[inline(always)]
    pub fn give(&mut self, slot: usize, row: usize) -> u32 {
        let before = std::mem::replace(&mut self.holders[slot], row as u32);
        self.rows[row].slot = slot as u32;
        self.rows[row].missing -= 1;
        if before != NOBODY {
            self.rows[before as usize].missing += 1;
        }
        before
    }

    /// Takes every slot back, and moves the prices together so that the highest is zero.
    pub fn reopen(&mut self, watch: &mut Watch) -> Result<()> {
        self.holders.fill(NOBODY);
        for row in &mut self.rows {
            row.missing = self.classes[row.class as usize].supply;
        }
        watch.spend_on_loop(self.holders.len())?;
        let top = self.prices.all_mut().fold(f64::NEG_INFINITY, |top, price| price.greater(top));
        self.prices.all_mut().for_each(|price| *price -= top);
        watch.spend_on_loop(self.holders.len())?;
        self.fit();
        Ok(())
    }

    pub fn fit(&mut self) {
        L::run(
            #[inline(always)]
            || self.prices.fit::<L>(),
        );
        for (class, ceiling) in self.classes.iter().zip(&mut self.fixed_ceilings) {
            *ceiling = class
                .fixed
                .iter()
                .fold(f64::NEG_INFINITY, |top, &slot| top.max(self.prices.of(slot as usize)));
        }
        self.fitted_at = self.work;
    }

    /// Refits the ceilings once scans have cost several times what that does.
    #[inline(always)]
    pub fn keep_fit(&mut self) {
        if self.work - self.fitted_at > SCANS_PER_FIT * (self.prices.open.len() as u64 + 8) {
            self.fit();
        }
    }
}

/// Finds the least net cost and, if `SECOND`, the next least.
pub struct Least<L, const SECOND: bool> {
    pub costs: (f64, f64),
    leaf: usize,
    net: L,
}

impl<L: Lanes, const SECOND: bool> Least<L, SECOND> {
    #[inline(always)]
    pub fn new() -> Self {
        Least { costs: (f64::INFINITY, f64::INFINITY), leaf: 0, net: L::splat(f64::INFINITY) }
    }

    /// The first slot with the least net cost, unless that is infinite.
    #[inline(always)]
    pub fn slot(&self) -> Option<usize> {
        let lane = L::splat(self.costs.0).below(self.net).trailing_ones() as usize;
        (self.costs.0 < f64::INFINITY).then_some(self.leaf * WIDTH + lane)
    }
}

impl<L: Lanes, const SECOND: bool> Visitor<L> for Least<L, SECOND> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        if SECOND { self.costs.1 } else { self.costs.0 }
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        if SECOND && net.below(L::splat(self.costs.1)) == 0 {
            return;
        }
        let found = net.two_least();
        self.net = L::splat(found.0).if_below(L::splat(self.costs.0), net, self.net);
        self.leaf = std::hint::select_unpredictable(found.0 < self.costs.0, leaf, self.leaf);
        self.costs = if SECOND {
            merge_least(self.costs, found)
        } else {
            (found.0.lesser(self.costs.0), 0.0)
        };
    }
}
