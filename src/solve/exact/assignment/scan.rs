//! Finds the slots in which a row's net cost, its cost less the slot's price, is below a limit.
//!
//! The scan reads the leaves around the row's last slot, then climbs the tree of ceilings on each
//! side. It opens a stretch only if the cost less the ceiling dips below the limit there, and stops
//! once the cost outruns the horizon. So it misses nothing, and assumes no band.

use super::costs::{Cost, Stretches};
use super::lanes::{Lanes, Number, WIDTH};
use super::prices::{Prices, slots_under};
use std::ops::Range;

/// Takes what a scan finds.
pub trait Visitor<L> {
    /// Net costs from this up are of no interest. It may fall during the scan.
    fn limit(&self) -> f64;
    /// The net costs of a leaf's slots; infinite where the row may not go.
    fn visit(&mut self, leaf: usize, net: L);
}

/// One row, ready to scan.
pub struct Scan<'s, C> {
    pub cost: C,
    /// The slots that the row may take.
    pub range: Range<usize>,
    /// The slots worth looking at; it holds `from`.
    pub searched: Range<usize>,
    pub from: usize,
    /// Its product's fixed slots, and a price that none of them is above.
    pub fixed: (&'s [u32], f64),
}

/// What a scan leaves behind.
#[derive(Clone, Copy)]
pub struct Scanned {
    /// No searched slot that was not visited has a lower net cost.
    pub unseen: f64,
    /// The leaves and groups of ceilings that were read.
    pub work: usize,
}

/// The leaves around the row's last slot that are read before any ceiling. The best slot is
/// usually among them, and finding it first lowers the limit for the rest.
const NEAR: usize = 2;
/// The most tiers of ceilings that the limit on slots needs.
const TIERS: usize = 8;
const _: () = assert!(WIDTH.pow(TIERS as u32 + 1) >= crate::MAX_SLOTS);

impl<'a, C: Cost<'a>> Scan<'_, C> {
    #[inline(always)]
    pub fn run<L: Lanes>(&self, prices: &Prices, visitor: &mut impl Visitor<L>) -> Scanned {
        let leaves = self.searched.start / WIDTH..self.searched.end.div_ceil(WIDTH);
        let first =
            ((self.from + WIDTH / 2).saturating_sub(NEAR * WIDTH / 2) / WIDTH).max(leaves.start);
        let near = first..(first + NEAR).min(leaves.end);
        for leaf in near.clone() {
            self.visit_leaf(prices, leaf, visitor);
        }
        let mut scanned = Scanned { unseen: f64::INFINITY, work: NEAR };
        if !self.fixed.0.is_empty() {
            self.visit_fixed(prices, visitor, &mut scanned);
        }
        // For each side, the edge of what has been covered, in nodes of the present tier.
        let mut edges = [Some(near.start), Some(near.end)];
        for tier in 0.. {
            for (side, entry) in edges.iter_mut().enumerate() {
                let Some(edge) = entry.take() else { continue };
                if self.ends_at(
                    prices,
                    side == 1,
                    edge * slots_under(tier),
                    visitor.limit(),
                    &mut scanned,
                ) {
                    continue;
                }
                let (group, lanes) = match side {
                    0 => ((edge - 1) / WIDTH, 0xFF >> (WIDTH - 1 - (edge - 1) % WIDTH)),
                    _ => (edge / WIDTH, 0xFF << (edge % WIDTH) & 0xFF),
                };
                self.descend(prices, tier, group, lanes, visitor, &mut scanned);
                *entry = Some(group + side);
            }
            if edges == [None, None] {
                break;
            }
        }
        scanned
    }

    #[inline(always)]
    fn visit_leaf<L: Lanes>(&self, prices: &Prices, leaf: usize, visitor: &mut impl Visitor<L>) {
        let first = leaf * WIDTH;
        let mut net = self.cost.leaf::<L>(first) - L::load(&prices.open[leaf]);
        if first < self.range.start || first + WIDTH > self.range.end {
            let (slots, barred) = (L::ramp(first as f64, 1.0), L::splat(f64::INFINITY));
            net = slots.if_below(L::splat(self.range.start as f64), barred, net);
            net = slots.if_below(L::splat(self.range.end as f64), net, barred);
        }
        visitor.visit(leaf, net);
    }

    /// Whether nothing of interest lies beyond `edge`, the boundary just before that slot.
    #[inline(always)]
    fn ends_at(
        &self,
        prices: &Prices,
        later: bool,
        edge: usize,
        limit: f64,
        scanned: &mut Scanned,
    ) -> bool {
        if if later { edge >= self.searched.end } else { edge <= self.searched.start } {
            return true;
        }
        let (outside, inside) = if later { (edge, edge - 1) } else { (edge - 1, edge) };
        let cost = self.cost.at(f64::from(outside as i32));
        let least = cost - prices.horizons[outside / WIDTH][usize::from(later)];
        let ends = (least >= limit)
            & (cost - self.cost.at(f64::from(inside as i32))
                >= prices.steepness[usize::from(later)]);
        if ends {
            scanned.unseen = scanned.unseen.lesser(least);
        }
        ends
    }

    /// Visits the leaves of interest under some `lanes` of a group of ceilings, nearest first.
    #[inline(always)]
    fn descend<L: Lanes>(
        &self,
        prices: &Prices,
        mut tier: usize,
        mut group: usize,
        mut lanes: u32,
        visitor: &mut impl Visitor<L>,
        scanned: &mut Scanned,
    ) {
        let earlier =
            (group * WIDTH + lanes.trailing_zeros() as usize) * slots_under(tier) <= self.from;
        // For each tier, the group being read and the lanes of it still to open.
        let mut pending = [(0_u32, 0_u32); TIERS];
        let top = tier;
        loop {
            scanned.work += 1;
            let floors = self.floors::<L>(prices, tier, group, lanes);
            let limit = L::splat(visitor.limit());
            scanned.unseen = scanned
                .unseen
                .lesser(floors.if_below(limit, L::splat(f64::INFINITY), floors).least());
            pending[tier % TIERS] = (group as u32, floors.below(limit));
            (tier, group, lanes) = loop {
                let (group, open) = &mut pending[tier % TIERS];
                if *open == 0 {
                    if tier == top {
                        return;
                    }
                    tier += 1;
                    continue;
                }
                let lane = if earlier { open.ilog2() } else { open.trailing_zeros() };
                *open ^= 1 << lane;
                let node = *group as usize * WIDTH + lane as usize;
                if tier > 0 {
                    break (tier - 1, node, 0xFF);
                }
                scanned.work += 1;
                self.visit_leaf(prices, node, visitor);
            };
        }
    }

    /// A lower bound on the net cost under each ceiling of a group; infinite outside `lanes` or the
    /// searched slots.
    #[inline(always)]
    fn floors<L: Lanes>(&self, prices: &Prices, tier: usize, group: usize, lanes: u32) -> L {
        let (ceilings, slots) = (&prices.tiers[tier][group], slots_under(tier));
        let low =
            ((group * WIDTH + lanes.trailing_zeros() as usize) * slots).max(self.searched.start);
        let high =
            ((group * WIDTH + lanes.ilog2() as usize + 1) * slots).min(self.searched.end) - 1;
        let (low, high) = (L::splat(f64::from(low as i32)), L::splat(f64::from(high as i32)));
        let starts = L::ramp(f64::from((group * WIDTH * slots) as i32), f64::from(slots as i32));
        let ends = starts + L::splat(f64::from(slots as i32 - 1));
        let (first, last) = (starts.greater(low).lesser(high), ends.lesser(high).greater(low));
        let slope = L::load(&ceilings.slope);
        let height = L::load(&ceilings.height) + slope * (first - starts);
        let floors =
            self.cost.floor(Stretches { first, last, height, slope }, f64::from(self.from as i32));
        let barred = L::splat(f64::INFINITY);
        ends.if_below(low, barred, high.if_below(starts, barred, floors))
    }

    /// Walks outwards along the fixed slots until the cost alone rules out the rest.
    #[inline(always)]
    fn visit_fixed<L: Lanes>(
        &self,
        prices: &Prices,
        visitor: &mut impl Visitor<L>,
        scanned: &mut Scanned,
    ) {
        let (slots, ceiling) = self.fixed;
        let middle = slots.partition_point(|&slot| (slot as usize) < self.from);
        let at_start = self.cost.at(self.from as f64);
        for step in [1, usize::MAX] {
            let (mut index, mut before) =
                (if step == 1 { middle } else { middle.wrapping_sub(1) }, at_start);
            while let Some(slot) = slots
                .get(index)
                .map(|&slot| slot as usize)
                .filter(|slot| self.searched.contains(slot))
            {
                let cost = self.cost.at(slot as f64);
                if slot != self.from && cost >= before && cost - ceiling >= visitor.limit() {
                    scanned.unseen = scanned.unseen.lesser(cost - ceiling);
                    break;
                }
                let mut net = [f64::INFINITY; WIDTH];
                net[slot % WIDTH] = cost - prices.of(slot);
                visitor.visit(slot / WIDTH, L::load(&net));
                scanned.work += 1;
                (index, before) = (index.wrapping_add(step), cost);
            }
        }
    }
}
