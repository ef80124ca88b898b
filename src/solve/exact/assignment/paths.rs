//! Shortest augmenting paths: the exact step, which gives a row more slots.
//!
//! Every row holds only slots at its least net cost. Dijkstra's search finds the cheapest chain of
//! rows that can each move on so that the last takes a free slot, and lowers prices so that this
//! stays true. Once all rows are served, that makes the assignment optimal.
//!
//! The search works within a radius, which it widens until a free slot is inside. Only slots
//! within the radius are queued, and a row is scanned only as far as the radius needs. A row that
//! lacks several slots searches on until it has reached that many free ones, and takes every path
//! that does not cross an earlier one.

use super::costs::Cost;
use super::lanes::{Eight, Lanes, Number, WIDTH, each_lane};
use super::market::{Market, NOBODY, Row};
use super::scan::Visitor;
use crate::control::Watch;
use crate::error::ensure;
use crate::{Result, memory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The distances to a leaf's slots, and the rows from which they are shortest.
#[derive(Clone, Copy)]
struct Labels {
    leaf: usize,
    /// A bit for each free slot that is in `ends`.
    ended: u8,
    distances: Eight,
    /// As doubles, so that one vector mask updates both arrays.
    rows: Eight,
}

/// A row that the search has reached.
#[derive(Clone, Copy)]
struct Reached {
    row: usize,
    /// Its distance less its least net cost: adding a net cost gives a distance.
    base: f64,
    /// The least distance that it could give a slot that it has not yet seen.
    unseen: f64,
}

/// The working space of a search, kept from one to the next.
pub struct PathFinder {
    /// For each leaf, its place in `labels`, or [`NOBODY`].
    places: Vec<u32>,
    labels: Vec<Labels>,
    reached: Vec<Reached>,
    /// The slots within the radius: those at the present distance, and those beyond it.
    tied: Vec<u32>,
    next_tied: usize,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    distance: f64,
    radius: f64,
    /// The nearest free slot, once only one more is sought; the radius is then its distance.
    free: Option<usize>,
    /// The free slots found before that one, and how many are sought in all.
    ends: Vec<u32>,
    wanted: usize,
    tolerance: f64,
    /// A running geometric mean of path lengths, from which the next radius starts.
    usual: f64,
    /// The longest path so far.
    pub longest: f64,
    out_of_memory: bool,
}

impl PathFinder {
    pub fn new(leaves: usize, tolerance: f64) -> Result<Self> {
        Ok(PathFinder {
            places: memory::filled(NOBODY, leaves)?,
            labels: Vec::new(),
            reached: Vec::new(),
            tied: Vec::new(),
            next_tied: 0,
            heap: BinaryHeap::new(),
            distance: 0.0,
            radius: 0.0,
            free: None,
            ends: Vec::new(),
            wanted: 0,
            tolerance,
            usual: 0.0,
            longest: 0.0,
            out_of_memory: false,
        })
    }

    /// Gives `root` at least one more slot.
    #[inline(always)]
    pub fn augment<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        root: usize,
        watch: &mut Watch,
    ) -> Result<()> {
        let (least, slot) = market.cheapest(root);
        self.wanted = market.rows[root].missing as usize;
        if self.wanted == 1 && market.holders[slot] == NOBODY {
            market.give(slot, root);
            return Ok(());
        }
        (self.distance, self.free) = (0.0, None);
        // Any radius is correct. Twice the usual length holds most paths and few needless slots.
        self.radius = (self.usual * 2.0).max(4.0 * self.tolerance).max(f64::MIN_POSITIVE);
        market.rows[root].reached_at = slot as u32;
        memory::push(&mut self.reached, Reached { row: root, base: -least, unseen: 0.0 })?;
        // The reached rows from this one on may have more to see within the radius.
        let mut unscanned = 0;
        while self.ends.len() < self.wanted {
            while let Some(&Reached { row, base, unseen }) = self.reached.get(unscanned) {
                if unseen < self.radius {
                    let scan = market.scan(row, market.rows[row].reached_at as usize);
                    let mut relax = Relax {
                        search: self,
                        holders: &market.holders,
                        rows: &market.rows,
                        row: f64::from(row as i32),
                        base,
                    };
                    let scanned = scan.run::<L>(&market.prices, &mut relax);
                    self.reached[unscanned].unseen = (base + scanned.unseen).greater(self.radius);
                    market.work += scanned.work as u64;
                    watch.spend(scanned.work)?;
                }
                unscanned += 1;
            }
            if self.out_of_memory {
                return Err(crate::Error::OutOfMemory);
            }
            market.work += 1;
            watch.spend(1)?;
            match (self.nearest(), self.free) {
                (Some(slot), _) if market.holders[slot] != NOBODY => self.reach(market, slot)?,
                (Some(free), _) | (None, Some(free)) => {
                    // A slot whose distance was shortened comes up again at the old one.
                    let labels = &mut self.labels[self.places[free / WIDTH] as usize];
                    if labels.ended & 1 << (free % WIDTH) == 0 {
                        labels.ended |= 1 << (free % WIDTH);
                        memory::push(&mut self.ends, free as u32)?;
                    }
                }
                (None, None) => {
                    self.widen(market)?;
                    unscanned = 0;
                }
            }
        }
        self.finish(market, root);
        Ok(())
    }

    /// Takes the nearest queued slot, unless the nearest free one is as near.
    #[inline(always)]
    fn nearest(&mut self) -> Option<usize> {
        let enough = if self.free.is_some() { self.radius - self.tolerance } else { f64::INFINITY };
        if self.distance >= enough {
            return None;
        }
        if let Some(&slot) = self.tied.get(self.next_tied) {
            self.next_tied += 1;
            return Some(slot as usize);
        }
        let Some(Reverse((distance, slot))) = self.heap.pop() else {
            self.distance = self.radius;
            return None;
        };
        self.distance = f64::from_bits(distance).lesser(self.radius);
        (self.distance < enough).then_some(slot as usize)
    }

    #[inline(always)]
    fn reach<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        slot: usize,
    ) -> Result<()> {
        let row = market.holders[slot] as usize;
        if market.rows[row].reached_at != NOBODY {
            return Ok(());
        }
        market.rows[row].reached_at = slot as u32;
        let net = market.cost(row).at(f64::from(slot as i32)) - market.prices.of(slot);
        memory::push(&mut self.reached, Reached { row, base: self.distance - net, unseen: 0.0 })
    }

    /// Notes a slot that has come within the radius.
    #[inline(always)]
    fn offer(&mut self, slot: usize, distance: f64, holders: &[u32], rows: &[Row]) {
        let holder = holders[slot];
        if holder == NOBODY && self.ends.len() + 1 == self.wanted {
            if distance < self.radius {
                (self.radius, self.free) = (distance, Some(slot));
            }
        } else if rows.get(holder as usize).is_none_or(|row| row.reached_at == NOBODY) {
            if distance <= self.distance {
                self.out_of_memory |= memory::push(&mut self.tied, slot as u32).is_err();
            } else if self.heap.try_reserve(1).is_ok() {
                // The bits of a positive double sort as its value does.
                self.heap.push(Reverse((distance.to_bits(), slot as u32)));
            } else {
                self.out_of_memory = true;
            }
        }
    }

    /// Widens the radius at least to the next thing outside it, and queues the slots that this lets in.
    #[inline(always)]
    fn widen<'a, C: Cost<'a>, L: Lanes>(&mut self, market: &mut Market<'a, C, L>) -> Result<()> {
        let (inner, far) = (L::splat(self.radius), L::splat(f64::INFINITY));
        let mut outside = far;
        for labels in &self.labels {
            let distances = L::load(&labels.distances);
            outside = outside.lesser(distances.if_below(inner, far, distances));
        }
        let next =
            self.reached.iter().fold(outside.least(), |next, reached| next.lesser(reached.unseen));
        ensure!(next < f64::INFINITY, Internal, "a row of a feasible plan can reach no free slot");
        // Growing by a factor keeps the rescans to a constant share of the last one.
        self.radius = (self.radius * 4.0).greater(next * 2.0);
        for place in 0..self.labels.len() {
            let Labels { leaf, distances, .. } = self.labels[place];
            let lanes = L::load(&distances);
            for lane in each_lane(lanes.below(L::splat(self.radius)) & !lanes.below(inner)) {
                self.offer(leaf * WIDTH + lane, distances[lane], &market.holders, &market.rows);
            }
        }
        market.work += self.labels.len() as u64 / 2;
        Ok(())
    }

    /// Moves the rows along the path to `slot`, lowers the prices and clears the working space.
    #[inline(always)]
    fn finish<'a, C: Cost<'a>, L: Lanes>(&mut self, market: &mut Market<'a, C, L>, root: usize) {
        let from = |slot: usize| {
            self.labels[self.places[slot / WIDTH] as usize].rows[slot % WIDTH] as i32 as usize
        };
        'ends: for &end in &self.ends {
            let mut slot = end as usize;
            if self.wanted > 1 {
                // Paths may share no row but the root. One that has been used is marked as not reached.
                while from(slot) != root {
                    slot = market.rows[from(slot)].reached_at as usize;
                    if slot == NOBODY as usize {
                        continue 'ends;
                    }
                }
                slot = end as usize;
            }
            loop {
                let row = from(slot);
                market.holders[slot] = row as u32;
                market.rows[row].slot = slot as u32;
                if row == root {
                    break;
                }
                slot = std::mem::replace(&mut market.rows[row].reached_at, NOBODY) as usize;
            }
            market.rows[root].missing -= 1;
        }
        self.ends.clear();
        // Lowering each slot by how much nearer it is than the path's end keeps every row's slots
        // its cheapest, and makes the path's own moves ties: the step of the Hungarian method.
        let length = self.distance.lesser(self.radius);
        for labels in &self.labels {
            let nearer_by = L::splat(length) - L::load(&labels.distances);
            market.prices.lower_leaf(labels.leaf, nearer_by.greater(L::splat(0.0)));
            self.places[labels.leaf] = NOBODY;
        }
        for reached in &self.reached {
            market.rows[reached.row].reached_at = NOBODY;
        }
        self.labels.clear();
        self.reached.clear();
        self.tied.clear();
        self.heap.clear();
        self.next_tied = 0;
        self.longest = self.longest.max(length);
        if length > self.tolerance {
            // Averaging the bits of doubles averages their logarithms, near enough. The newest path
            // counts for an eighth.
            let usual = if self.usual > 0.0 { self.usual } else { length };
            self.usual = f64::from_bits(usual.to_bits() / 8 * 7 + length.to_bits() / 8);
        }
    }
}

/// Shortens the distances to the slots that one row's scan finds.
struct Relax<'s> {
    search: &'s mut PathFinder,
    holders: &'s [u32],
    rows: &'s [Row],
    row: f64,
    base: f64,
}

impl<L: Lanes> Visitor<L> for Relax<'_> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.search.radius - self.base
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        let search = &mut *self.search;
        if search.places[leaf] == NOBODY {
            let unseen =
                Labels { leaf, ended: 0, distances: [f64::INFINITY; WIDTH], rows: [0.0; WIDTH] };
            if memory::push(&mut search.labels, unseen).is_err() {
                search.out_of_memory = true;
                return;
            }
            search.places[leaf] = search.labels.len() as u32 - 1;
        }
        let labels = &mut search.labels[search.places[leaf] as usize];
        let (here, through) = (L::splat(search.distance), net + L::splat(self.base));
        // Rounding must neither turn a tie into a step forward nor make a step backwards.
        let through = through.if_below(here + L::splat(search.tolerance), here, through);
        let before = L::load(&labels.distances);
        // Added rather than picked, which would become a masked store: very slow on AMD processors.
        let rows = L::load(&labels.rows);
        labels.rows =
            (rows + through.if_below(before, L::splat(self.row) - rows, L::splat(0.0))).store();
        labels.distances = through.lesser(before).store();
        let distances = through.store();
        for lane in each_lane(through.below(before.lesser(L::splat(search.radius)))) {
            search.offer(leaf * WIDTH + lane, distances[lane], self.holders, self.rows);
        }
    }
}
