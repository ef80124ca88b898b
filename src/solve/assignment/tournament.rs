//! A priority queue of numbered entries whose keys can change: a tree of the least of each eight.
//!
//! Unlike a binary heap it has almost no branch to mispredict.

use super::lanes::{Eight, Lanes, Number, WIDTH};
use crate::base::Result;

const EMPTY: Eight = [f64::INFINITY; WIDTH];
/// Enough for an entry for every slot.
const TREE_LEVELS: usize = 8;
const _: () = assert!(WIDTH.pow(TREE_LEVELS as u32) >= crate::base::limits::MAX_SLOTS);

pub struct Tournament {
    /// The keys, then the least of each eight of them, and so on. Unused ones are infinite.
    tree: [Vec<Eight>; TREE_LEVELS],
    /// The levels of the tree in use, of which the last has one node.
    height: usize,
    count: usize,
    /// The least key.
    pub least: f64,
}

impl Tournament {
    pub fn new() -> Self {
        Tournament { tree: Default::default(), height: 1, count: 0, least: f64::INFINITY }
    }

    /// Adds an entry with an infinite key.
    #[inline(always)]
    pub fn add(&mut self) -> Result<()> {
        if self.count == self.tree[0].len() * WIDTH {
            self.grow()?;
        }
        if self.count == 1 << (3 * self.height) {
            self.tree[self.height][0][0] = self.least;
            self.height += 1;
        }
        self.count += 1;
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let mut nodes = 2 * self.tree[0].len() + WIDTH;
        for tree_level in &mut self.tree {
            tree_level.try_reserve_exact(nodes - tree_level.len())?;
            tree_level.resize(nodes, EMPTY);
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
        for tree_level in &mut self.tree[..self.height] {
            let held = &mut tree_level[entry / WIDTH][entry % WIDTH];
            *held = key.lesser(*held);
            entry /= WIDTH;
        }
        self.least = key.lesser(self.least);
    }

    #[inline(always)]
    pub fn set<L: Lanes>(&mut self, mut entry: usize, mut key: f64) {
        for tree_level in &mut self.tree[..self.height] {
            let node = &mut tree_level[entry / WIDTH];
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
        for tree_level in self.tree[..self.height].iter().rev() {
            let above = L::splat(key).below(L::load(&tree_level[entry]));
            entry = entry * WIDTH + above.trailing_ones() as usize;
        }
        entry
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for tree_level in &mut self.tree[..self.height] {
            self.count = self.count.div_ceil(WIDTH);
            tree_level[..self.count].fill(EMPTY);
        }
        (self.height, self.count, self.least) = (1, 0, f64::INFINITY);
    }
}
