//! Finds the columns in which a row's net cost, its cost less the price, is below a limit.
//!
//! The scan reads the leaves around the row's last column, then climbs the tree of price bounds on each
//! side. It opens a stretch only if the cost less the price bound dips below the limit there, and stops
//! once the cost outruns the tail bound. So it misses nothing, and assumes no band.

use super::cost_groups::ScanExtent;
use super::costs::{Cost, Stretches};
use super::lanes::{Eight, Lanes, Number, WIDTH};
use super::prices::{Prices, columns_under};
use crate::base::memory;

/// Takes what a scan finds.
pub trait Visitor<L> {
    /// Net costs from this up are of no interest. It may fall during the scan.
    fn limit(&self) -> f64;
    /// The net costs of a leaf's columns; infinite outside the scan.
    fn visit(&mut self, leaf: usize, net: L);
}

/// One row, ready to scan.
pub struct Scan<'s, C> {
    pub cost: C,
    /// The first and the last slot to look at.
    pub first: f64,
    pub last: f64,
    /// A column between those.
    pub from: usize,
    /// Its product's fixed columns, and a price that none of them is above.
    pub fixed: (&'s [u32], f64),
}

/// What a scan leaves behind.
#[derive(Clone, Copy)]
pub struct Scanned {
    /// No column of the scan that was not visited has a lower net cost.
    pub unseen: f64,
    /// The leaves and groups of price bounds that were read.
    pub work: usize,
}

/// The leaves around the row's last column that are read before any price bound. The best column is
/// usually among them, and finding it first lowers the limit for the rest.
const NEAR: usize = 2;
/// The most levels that the tree of price bounds needs, given the limit on slots.
const TREE_LEVELS: usize = 8;
const _: () = assert!(WIDTH.pow(TREE_LEVELS as u32 + 1) >= crate::base::limits::MAX_SLOTS);

impl<'a, C: Cost<'a>> Scan<'_, C> {
    #[inline(always)]
    pub fn run<L: Lanes>(&self, prices: &Prices, visitor: &mut impl Visitor<L>) -> Scanned {
        let first = (self.from + WIDTH / 2).saturating_sub(NEAR * WIDTH / 2) / WIDTH;
        let near = first..(first + NEAR).min(prices.open.len());
        for leaf in near.clone() {
            self.visit_leaf(prices, leaf, visitor);
        }
        let mut scanned = Scanned { unseen: f64::INFINITY, work: NEAR };
        if !self.fixed.0.is_empty() {
            self.visit_fixed(prices, visitor, &mut scanned);
        }
        // What has been covered, in nodes of the present tree level, and whether each side has more.
        let (mut covered, mut earlier, mut later) = (near, true, true);
        for tree_level in 0.. {
            let (limit, size) = (visitor.limit(), columns_under(tree_level));
            earlier =
                earlier && !self.ends_at(prices, false, covered.start * size, limit, &mut scanned);
            later = later && !self.ends_at(prices, true, covered.end * size, limit, &mut scanned);
            if !earlier && !later {
                break;
            }
            let (before, after) = (covered.start.wrapping_sub(1), covered.end);
            let lanes_before = if earlier { 0xFF >> (WIDTH - 1 - before % WIDTH) } else { 0 };
            let lanes_after = if later { 0xFF << (after % WIDTH) & 0xFF } else { 0 };
            covered = before / WIDTH..after / WIDTH + 1;
            // The groups to read, and their lanes. Both sides are often in one, which is read once.
            let (mut next, mut then) =
                ((before / WIDTH, lanes_before), (after / WIDTH, lanes_after));
            if next.0 == then.0 || !earlier {
                (next, then) = ((then.0, lanes_before | lanes_after), (0, 0));
            }
            while next.1 != 0 {
                self.descend(prices, tree_level, next.0, next.1, visitor, &mut scanned);
                (next, then) = (then, (0, 0));
            }
        }
        scanned
    }

    /// Its extent, if `base` is added to its net costs.
    #[inline(always)]
    pub fn extent(&self, base: f64) -> ScanExtent {
        ScanExtent { first: self.first, last: self.last, base }
    }

    /// The net cost in the column `from`.
    #[inline(always)]
    pub fn net_at_start(&self, prices: &Prices) -> f64 {
        self.cost.at(prices.slot(self.from)) - prices.of(self.from)
    }

    #[inline(always)]
    fn visit_leaf<L: Lanes>(&self, prices: &Prices, leaf: usize, visitor: &mut impl Visitor<L>) {
        let (slots, barred) = (L::load(&prices.slots[leaf]), L::splat(f64::INFINITY));
        let net = self.cost.each(slots) - L::load(&prices.open[leaf]);
        let net = slots.if_below(L::splat(self.first), barred, net);
        visitor.visit(leaf, L::splat(self.last).if_below(slots, barred, net));
    }

    /// Whether nothing of interest lies beyond `edge`, the boundary just before that column.
    #[inline(always)]
    fn ends_at(
        &self,
        prices: &Prices,
        later: bool,
        edge: usize,
        limit: f64,
        scanned: &mut Scanned,
    ) -> bool {
        let outside = if later { edge } else { edge.wrapping_sub(1) };
        let Some(&slot) = prices.slots.as_flattened().get(outside) else { return true };
        if if later { slot > self.last } else { slot < self.first } {
            return true;
        }
        let outruns = -self.cost.step(slot, !later) >= prices.steepness[usize::from(later)];
        if !outruns {
            return false;
        }
        let least = self.cost.at(slot) - prices.tail_bounds[outside / WIDTH][usize::from(later)];
        let ends = least >= limit;
        if ends {
            scanned.unseen = scanned.unseen.lesser(least);
        }
        ends
    }

    /// Visits the leaves of interest under some `lanes` of a group of price bounds. Those on one side of
    /// `from` are visited nearest first.
    #[inline(always)]
    fn descend<L: Lanes>(
        &self,
        prices: &Prices,
        mut tree_level: usize,
        mut group: usize,
        mut lanes: u32,
        visitor: &mut impl Visitor<L>,
        scanned: &mut Scanned,
    ) {
        // For each tree level, the group being read and the lanes of it still to open.
        let mut pending = [(0_u32, 0_u32); TREE_LEVELS];
        let top = tree_level;
        loop {
            scanned.work += 1;
            let lower_bounds = self.lower_bounds::<L>(prices, tree_level, group, lanes);
            let limit = L::splat(visitor.limit());
            scanned.unseen = scanned.unseen.lesser(
                lower_bounds.if_below(limit, L::splat(f64::INFINITY), lower_bounds).least(),
            );
            pending[tree_level % TREE_LEVELS] = (group as u32, lower_bounds.below(limit) & lanes);
            (tree_level, group, lanes) = loop {
                let (group, open) = &mut pending[tree_level % TREE_LEVELS];
                if *open == 0 {
                    if tree_level == top {
                        return;
                    }
                    tree_level += 1;
                    continue;
                }
                let first = *group as usize * WIDTH + open.trailing_zeros() as usize;
                let is_earlier = first * columns_under(tree_level) <= self.from;
                let lane = if is_earlier { open.ilog2() } else { open.trailing_zeros() };
                *open ^= 1 << lane;
                let node = *group as usize * WIDTH + lane as usize;
                if tree_level > 0 {
                    break (tree_level - 1, node, 0xFF);
                }
                scanned.work += 1;
                self.visit_leaf(prices, node, visitor);
            };
        }
    }

    /// A lower bound on the net cost under each price bound of a group; infinite outside the scan, and
    /// beyond the first and the last of `lanes`.
    #[inline(always)]
    fn lower_bounds<L: Lanes>(
        &self,
        prices: &Prices,
        tree_level: usize,
        group: usize,
        lanes: u32,
    ) -> L {
        let bounds = &prices.tree[tree_level][group];
        let low = bounds.first[lanes.trailing_zeros() as usize % WIDTH].greater(self.first);
        let high = bounds.last[lanes.ilog2() as usize % WIDTH].lesser(self.last);
        let (low, high) = (L::splat(low), L::splat(high));
        let (starts, ends) = (L::load(&bounds.first), L::load(&bounds.last));
        let (first, last) = (starts.greater(low).lesser(high), ends.lesser(high).greater(low));
        let slope = L::load(&bounds.slope);
        let height = L::load(&bounds.height) + slope * (first - starts);
        let lower_bounds =
            self.cost.lower_bound(Stretches { first, last, height, slope }, prices.slot(self.from));
        let barred = L::splat(f64::INFINITY);
        ends.if_below(low, barred, high.if_below(starts, barred, lower_bounds))
    }

    /// Walks outwards along the fixed columns until the cost alone rules out the rest.
    #[inline(always)]
    fn visit_fixed<L: Lanes>(
        &self,
        prices: &Prices,
        visitor: &mut impl Visitor<L>,
        scanned: &mut Scanned,
    ) {
        let (columns, price_bound) = self.fixed;
        let middle = columns.partition_point(|&column| (column as usize) < self.from);
        let at_start = self.cost.at(prices.slot(self.from));
        for step in [1, usize::MAX] {
            let (mut index, mut before) =
                (if step == 1 { middle } else { middle.wrapping_sub(1) }, at_start);
            while let Some(column) = columns
                .get(index)
                .map(|&column| column as usize)
                .filter(|&column| (self.first..=self.last).contains(&prices.slot(column)))
            {
                let cost = self.cost.at(prices.slot(column));
                if column != self.from && cost >= before && cost - price_bound >= visitor.limit() {
                    scanned.unseen = scanned.unseen.lesser(cost - price_bound);
                    break;
                }
                let mut net = [f64::INFINITY; WIDTH];
                net[column % WIDTH] = cost - prices.of(column);
                visitor.visit(column / WIDTH, L::load(&net));
                scanned.work += 1;
                (index, before) = (index.wrapping_add(step), cost);
            }
        }
    }
}

/// Collects the columns whose net cost is below a limit.
#[derive(Default)]
pub struct CheapColumns {
    pub limit: f64,
    /// A leaf, a bit for each such column, and the net costs.
    pub found: Vec<(usize, u32, Eight)>,
    pub out_of_memory: bool,
}

impl<L: Lanes> Visitor<L> for CheapColumns {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.limit
    }

    #[inline(always)]
    fn visit(&mut self, leaf: usize, net: L) {
        let lanes = net.below(L::splat(self.limit));
        if lanes != 0 {
            self.out_of_memory |=
                memory::push(&mut self.found, (leaf, lanes, net.store())).is_err();
        }
    }
}
