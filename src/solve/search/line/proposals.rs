//! Draws moves at random, and draws more of the kinds that have been paying.

use super::moves::{Move, Piece};
use super::tune;
use crate::arithmetic::scramble;
use crate::{Result, memory};
use std::hint::select_unpredictable as select;

/// The same numbers on every platform.
pub struct Dice(pub u64);

impl Dice {
    #[inline]
    pub fn roll(&mut self) -> u64 {
        self.0 += 1;
        scramble(self.0)
    }

    /// A number with an exponential distribution, to within a few percent. Its mean is 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        // The bits of a float are its logarithm, joined up with straight lines.
        let bits = (((self.roll() >> 34) + 1) as i32 as f32).to_bits() as i32;
        f64::from(((127 + 30) << 23) - bits) * (std::f64::consts::LN_2 / f64::from(1 << 23))
    }
}

/// A number below `limit`, from the low 21 of `bits`.
#[inline]
pub fn below(bits: u64, limit: usize) -> usize {
    (((bits & 0x1f_ffff) * limit as u64) >> 21) as usize
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// Two units trade places.
    Swap,
    /// Two blocks of one length do.
    SwapBlocks,
    /// Two blocks of any lengths do.
    Exchange,
    /// One unit goes elsewhere.
    Shift,
    ShiftBlock,
    Reverse,
}

/// How a move fits the batches, which are runs of products with one key.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Grip {
    Anywhere,
    /// It cuts between batches.
    Edges,
    /// Its two ends have the same key.
    Alike,
}

#[derive(Debug)]
struct Kind {
    shape: Shape,
    grip: Grip,
    /// The farthest apart that its ends are.
    reach: usize,
    /// What it has earned and the steps that it has taken, both fading with time.
    earned: f64,
    spent: f64,
}

const SHAPES: [Shape; 6] = [
    Shape::Swap,
    Shape::SwapBlocks,
    Shape::Exchange,
    Shape::Shift,
    Shape::ShiftBlock,
    Shape::Reverse,
];
const REACHES: [usize; 4] = [4, 20, 120, 1500];
/// The most draws for a partner with the same key, and the farthest that an edge is looked for.
const LONGEST_BATCH: usize = 2000;

pub struct Proposer<'a> {
    /// For each product; empty if batches do not matter.
    keys: &'a [u32],
    kinds: Vec<Kind>,
}

impl<'a> Proposer<'a> {
    pub fn new(keys: &'a [u32], slots: usize) -> Result<Self> {
        let grips =
            &[Grip::Anywhere, Grip::Edges, Grip::Alike][..if keys.is_empty() { 1 } else { 3 }];
        let count = 1 + REACHES.iter().filter(|&&reach| reach < slots).count();
        let mut kinds = Vec::new();
        for (&grip, &reach) in
            grips.iter().flat_map(|grip| REACHES.iter().take(count).map(move |reach| (grip, reach)))
        {
            for shape in SHAPES {
                memory::push(
                    &mut kinds,
                    Kind { shape, grip, reach: reach.min(slots - 1), earned: 0.0, spent: 1.0 },
                )?;
            }
        }
        Ok(Proposer { keys, kinds })
    }

    /// The share of the next round's steps for each kind.
    pub fn shares(&self, shares: &mut Vec<f64>) {
        let rate = |kind: &Kind| kind.earned / kind.spent;
        let total: f64 = self.kinds.iter().map(rate).sum();
        let even = if total > 0.0 { tune("EVEN", 0.2) } else { 1.0 };
        shares.clear();
        shares.extend(self.kinds.iter().map(|kind| {
            even / self.kinds.len() as f64
                + if total > 0.0 { (1.0 - even) * rate(kind) / total } else { 0.0 }
        }));
    }

    pub fn dump(&self) {
        let mut shares = Vec::new();
        self.shares(&mut shares);
        for (kind, share) in self.kinds.iter().zip(shares) {
            if share > 0.025 {
                eprint!(" {:?}/{:?}/{}:{:.2}", kind.shape, kind.grip, kind.reach, share);
            }
        }
        eprintln!();
    }

    pub fn kind_count(&self) -> usize {
        self.kinds.len()
    }

    pub fn record(&mut self, kind: usize, earned: f64, steps: usize) {
        let kind = &mut self.kinds[kind];
        (kind.earned, kind.spent) = (kind.earned * 0.99 + earned, kind.spent * 0.99 + steps as f64);
    }

    /// The end of the batch that holds a position.
    #[inline]
    fn batch_end(&self, order: &[u32], position: usize, steps: &mut usize) -> usize {
        let key = self.keys[order[position] as usize];
        let length = order[position..]
            .iter()
            .take(LONGEST_BATCH)
            .take_while(|&&product| self.keys[product as usize] == key)
            .count();
        *steps += 8 + length / 2;
        position + length
    }

    /// The first cut between batches, from this one on.
    #[inline]
    fn edge(&self, order: &[u32], cut: usize, steps: &mut usize) -> usize {
        if cut == 0 { 0 } else { self.batch_end(order, cut - 1, steps) }
    }

    /// A move of one kind, unless the draw falls off the line. `near` is a position that it should touch.
    #[inline]
    pub fn draw(
        &self,
        kind: usize,
        order: &[u32],
        near: Option<usize>,
        dice: &mut Dice,
        steps: &mut usize,
    ) -> (Move, bool) {
        let (Kind { shape, grip, reach, .. }, slots) = (&self.kinds[kind], order.len());
        let bits = dice.roll();
        let one = near.unwrap_or_else(|| below(bits, slots));
        let (first, end) = (one.saturating_sub(*reach), slots.min(one + reach + 1));
        let mut other = first + below(bits >> 21, end - first);
        let key = |position: usize| self.keys[order[position] as usize];
        *steps += 10;
        if *grip == Grip::Alike {
            // Without a branch, which would be mispredicted each time.
            let rolls = [dice.roll(), dice.roll(), dice.roll()];
            for bits in rolls.into_iter().flat_map(|bits| [bits, bits >> 21, bits >> 42]) {
                let candidate = first + below(bits, end - first);
                other = select((key(candidate) == key(one)) & (candidate != one), candidate, other);
            }
            *steps += 15;
            if key(other) != key(one) {
                return (Move::reversal(0, 0), false);
            }
        }
        let flag = |bit: u32| bits >> bit & 1 == 1;
        // Short blocks are the likelier.
        let length =
            |from: u32| 1 + ((bits >> from & 7) * (1 + (bits >> (from + 3) & 3)) / 2) as usize;
        let block = |from, length, bit| Piece { from, length, is_reversed: flag(bit) };
        let (blocks, at_edges) = ([length(42), length(47)], *grip == Grip::Edges);
        let (one, other) = match (shape, at_edges) {
            (Shape::Reverse, _) => {
                let (mut begin, mut end) = (one.min(other), one.max(other) + 1);
                if at_edges {
                    (begin, end) = (self.edge(order, begin, steps), self.edge(order, end, steps));
                } else if *grip == Grip::Alike {
                    // Each end then meets the other's batch.
                    let shift = usize::from(flag(52));
                    (begin, end) = (begin + shift, end - 1 + shift);
                }
                return (Move::reversal(begin, end), begin + 2 <= end);
            }
            (Shape::Swap, false) => (block(one, 1, 52), block(other, 1, 53)),
            (Shape::SwapBlocks, false) => {
                (block(one, blocks[0] + 1, 52), block(other, blocks[0] + 1, 53))
            }
            (Shape::Exchange, false) => (block(one, blocks[0], 52), block(other, blocks[1], 53)),
            (Shape::Shift, false) => {
                (block(one, 1, 52), block(other + usize::from(flag(54)), 0, 53))
            }
            (Shape::ShiftBlock, false) => {
                (block(one, blocks[0] + 1, 52), block(other + usize::from(flag(54)), 0, 53))
            }
            (_, true) => {
                let (one, other) = (self.edge(order, one, steps), self.edge(order, other, steps));
                let mut batch = |from: usize, bit| {
                    let end = if from < slots { self.batch_end(order, from, steps) } else { from };
                    block(from, end - from, bit)
                };
                // A block that starts at an edge, or ends there.
                let beside = |edge: usize, length: usize, bit| {
                    block(edge.saturating_sub(length * usize::from(flag(bit + 2))), length, bit)
                };
                match shape {
                    Shape::Swap => (beside(one, 1, 52), beside(other, 1, 53)),
                    Shape::SwapBlocks => (beside(one, blocks[0], 52), beside(other, blocks[1], 53)),
                    Shape::Shift => (beside(one, blocks[0], 52), block(other, 0, 53)),
                    Shape::ShiftBlock => (batch(one, 52), block(other, 0, 53)),
                    _ => (batch(one, 52), batch(other, 53)),
                }
            }
        };
        let (change, is_move) = Move::exchange(one, other);
        (change, is_move & (change.end <= slots))
    }
}
