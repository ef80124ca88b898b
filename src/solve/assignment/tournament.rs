//! A priority queue of numbered entries whose keys can change: a tree of the least of each eight.
//!
//! Unlike a binary heap it has almost no branch to mispredict.

use super::lanes::{Eight, Lanes, Number, WIDTH};
use crate::base::Result;

const EMPTY: Eight = [f64::INFINITY; WIDTH];
/// Enough for an entry for every slot.
const TIERS: usize = 8;
const _: () = assert!(WIDTH.pow(TIERS as u32) >= crate::base::limits::MAX_SLOTS);

pub struct Tournament {
    /// The keys, then the least of each eight of them, and so on. Unused ones are infinite.
    tiers: [Vec<Eight>; TIERS],
    /// The tiers in use, of which the last has one node.
    height: usize,
    count: usize,
    /// The least key.
    pub least: f64,
}

impl Tournament {
    pub fn new() -> Self {
        Tournament { tiers: Default::default(), height: 1, count: 0, least: f64::INFINITY }
    }

    /// Adds an entry with an infinite key.
    #[inline(always)]
    pub fn add(&mut self) -> Result<()> {
        if self.count == self.tiers[0].len() * WIDTH {
            self.grow()?;
        }
        if self.count == 1 << (3 * self.height) {
            self.tiers[self.height][0][0] = self.least;
            self.height += 1;
        }
        self.count += 1;
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let mut nodes = 2 * self.tiers[0].len() + WIDTH;
        for tier in &mut self.tiers {
            tier.try_reserve_exact(nodes - tier.len())?;
            tier.resize(nodes, EMPTY);
            if nodes == 1 {
                break;
            }
            nodes = nodes.div_ceil(WIDTH);
        }
        Ok(())
    }

    /// Lowers an entry's key to `key`, if it is higher.
    #[inline(always)]
    pub fn lower(&mut self, mut entry: usize, key: f64) {
        for tier in &mut self.tiers[..self.height] {
            let held = &mut tier[entry / WIDTH][entry % WIDTH];
            *held = key.lesser(*held);
            entry /= WIDTH;
        }
        self.least = key.lesser(self.least);
    }

    #[inline(always)]
    pub fn set<L: Lanes>(&mut self, mut entry: usize, mut key: f64) {
        for tier in &mut self.tiers[..self.height] {
            let node = &mut tier[entry / WIDTH];
            let keys = L::load(node).with(entry % WIDTH, key);
            (*node, key) = (keys.store(), keys.least());
            entry /= WIDTH;
        }
        self.least = key;
    }

    /// The first entry whose key is at most `key`. There must be one.
    #[inline(always)]
    pub fn first_within<L: Lanes>(&self, key: f64) -> usize {
        let mut entry = 0;
        for tier in self.tiers[..self.height].iter().rev() {
            let above = L::splat(key).below(L::load(&tier[entry]));
            entry = entry * WIDTH + above.trailing_ones() as usize;
        }
        entry
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for tier in &mut self.tiers[..self.height] {
            self.count = self.count.div_ceil(WIDTH);
            tier[..self.count].fill(EMPTY);
        }
        (self.height, self.count, self.least) = (1, 0, f64::INFINITY);
    }
}
