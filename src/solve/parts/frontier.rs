//! The candidates for the next layer: the best for each key, and no more than a set number.

use crate::base::{Result, Watch, memory};
use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub score: f64,
    pub key: u64,
    pub parent: u32,
    pub queue: u32,
}

/// Keys differ, so there are no ties, and which candidates stay is the same on every platform.
fn by_score(a: &Candidate, b: &Candidate) -> Ordering {
    a.score.total_cmp(&b.score).then(a.key.cmp(&b.key))
}

const VACANT: u32 = u32::MAX;

pub struct Frontier {
    pub candidates: Vec<Candidate>,
    /// A candidate must score less than this.
    pub threshold: f64,
    width: usize,
    /// Positions in `candidates`, by open addressing. It is at most half full.
    table: Vec<u32>,
}

impl Frontier {
    pub fn new(width: usize) -> Self {
        Frontier { candidates: Vec::new(), threshold: f64::INFINITY, width, table: Vec::new() }
    }

    /// Starts a layer, with room for about as many candidates as the last one had.
    pub fn open(&mut self, threshold: f64, watch: &mut Watch) -> Result<()> {
        let expected = self.candidates.len();
        self.candidates.clear();
        self.threshold = threshold;
        // Room for twice as many in a table that is at most half full.
        self.index((4 * expected + 16).next_power_of_two(), watch)
    }

    pub fn is_over_full(&self) -> bool {
        self.candidates.len() > self.width
    }

    #[inline]
    pub fn offer(&mut self, candidate: Candidate, watch: &mut Watch) -> Result<()> {
        let place = self.place(candidate.key);
        if let Some(rival) = self.candidates.get_mut(self.table[place] as usize) {
            if candidate.score < rival.score {
                *rival = candidate;
            }
            return Ok(());
        }
        self.table[place] = self.candidates.len() as u32;
        memory::push(&mut self.candidates, candidate)?;
        if 2 * self.candidates.len() > self.table.len() {
            self.index(2 * self.table.len(), watch)?;
        }
        Ok(())
    }

    /// Once there are twice too many, keeps the best and lets no worse one in.
    pub fn thin(&mut self, watch: &mut Watch) -> Result<()> {
        if self.candidates.len() < 2 * self.width {
            return Ok(());
        }
        self.cut();
        self.index(self.table.len(), watch)
    }

    /// Keeps the best, best first, so that the next layer's threshold falls early.
    pub fn close(&mut self) {
        if self.is_over_full() {
            self.cut();
        }
        self.candidates.sort_unstable_by(by_score);
    }

    fn cut(&mut self) {
        self.threshold = self.candidates.select_nth_unstable_by(self.width, by_score).1.score;
        self.candidates.truncate(self.width);
    }

    fn place(&self, key: u64) -> usize {
        let mask = self.table.len() - 1;
        // Fibonacci hashing: the top bits of the key times 2⁶⁴ over the golden ratio.
        let mut place =
            (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - mask.count_ones())) as usize;
        while self.candidates.get(self.table[place] as usize).is_some_and(|held| held.key != key) {
            place = (place + 1) & mask;
        }
        place
    }

    fn index(&mut self, size: usize, watch: &mut Watch) -> Result<()> {
        self.table.clear();
        self.table.try_reserve_exact(size)?;
        self.table.resize(size, VACANT);
        for position in 0..self.candidates.len() {
            watch.spend(1)?;
            let place = self.place(self.candidates[position].key);
            self.table[place] = position as u32;
        }
        Ok(())
    }
}
