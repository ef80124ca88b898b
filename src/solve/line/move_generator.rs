//! Draws moves at random, and draws more of the kinds that have been paying.

use super::moves::{Move, Piece};
use super::random::{Random, below};
use crate::base::arithmetic::scramble;
use crate::base::{Result, memory};
use crate::problem::Problem;
use crate::problem::tiers::COST;
use std::hint::select_unpredictable as select;

#[derive(Clone, Copy, PartialEq)]
enum MoveShape {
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

/// How a move fits the batches, which are runs of products of one family.
#[derive(Clone, Copy, PartialEq)]
enum BatchAlignment {
    Anywhere,
    /// It cuts between batches.
    Edges,
    /// Its two ends have the same family.
    Alike,
}

struct MoveKind {
    shape: MoveShape,
    alignment: BatchAlignment,
    /// The farthest apart that its ends are.
    reach: usize,
    /// What it has earned and the steps that it has taken, both fading with time.
    earned: f64,
    spent: f64,
    /// The steps that it may still take. A slow move leaves it in debt.
    allowed: f64,
}

const SHAPES: [MoveShape; 6] = [
    MoveShape::Swap,
    MoveShape::SwapBlocks,
    MoveShape::Exchange,
    MoveShape::Shift,
    MoveShape::ShiftBlock,
    MoveShape::Reverse,
];
const REACHES: [usize; 4] = [4, 20, 120, 1500];
/// The share of the steps that goes to all kinds alike, so that one which starts to pay is noticed.
const EVEN_SHARE: f64 = 0.1;
/// What a round leaves of the earlier ones' record.
const FADING: f64 = 0.99;
/// The farthest that an edge is looked for.
const LONGEST_BATCH: usize = 2000;

/// A number for each product, which is the same for those that nothing up to a tier tells apart.
/// Now and then it is for others too, which costs the search no more than a move.
pub fn signatures(problem: &Problem, last_tier: usize) -> Result<Vec<u32>> {
    let products = 0..problem.specs.len();
    if last_tier == COST || problem.dates.is_some() || problem.is_restricted() {
        return memory::collected(products.map(|product| product as u32));
    }
    memory::collected(products.map(|product| {
        let rules = problem.line.rules.iter().filter(|rule| rule.tier <= last_tier);
        rules.fold(0, |hash, rule| scramble(hash) ^ u64::from(rule.kind().group_of(product))) as u32
    }))
}

pub struct MoveGenerator<'a> {
    /// The family of each product; empty if batches do not matter.
    families: &'a [u32],
    /// For each product; the same for those that it is idle to swap.
    signatures: &'a [u32],
    kinds: Vec<MoveKind>,
}

impl<'a> MoveGenerator<'a> {
    pub fn new(families: &'a [u32], signatures: &'a [u32], slots: usize) -> Result<Self> {
        let alignments = &[BatchAlignment::Anywhere, BatchAlignment::Edges, BatchAlignment::Alike]
            [..if families.is_empty() { 1 } else { 3 }];
        let count = 1 + REACHES.iter().filter(|&&reach| reach < slots).count();
        let mut kinds = Vec::new();
        for (&alignment, &reach) in alignments
            .iter()
            .flat_map(|alignment| REACHES.iter().take(count).map(move |reach| (alignment, reach)))
        {
            for shape in SHAPES {
                memory::push(
                    &mut kinds,
                    MoveKind {
                        shape,
                        alignment,
                        reach: reach.min(slots - 1),
                        earned: 0.0,
                        spent: 1.0,
                        allowed: 0.0,
                    },
                )?;
            }
        }
        Ok(MoveGenerator { families, signatures, kinds })
    }

    /// Shares out the steps of a round, mostly by what each kind has been earning in a step.
    pub fn share_out(&mut self, steps: f64) {
        let rate = |kind: &MoveKind| kind.earned / kind.spent;
        let (total, count) = (self.kinds.iter().map(rate).sum::<f64>(), self.kinds.len() as f64);
        for kind in &mut self.kinds {
            let earned = if total > 0.0 { rate(kind) / total } else { 1.0 / count };
            kind.allowed += steps * (EVEN_SHARE / count + (1.0 - EVEN_SHARE) * earned);
        }
    }

    pub fn kind_count(&self) -> usize {
        self.kinds.len()
    }

    pub fn allowed(&self, kind: usize) -> usize {
        self.kinds[kind].allowed as usize
    }

    pub fn record(&mut self, kind: usize, earned: f64, steps: usize) {
        let kind = &mut self.kinds[kind];
        kind.earned = FADING * kind.earned + earned.min(1e200);
        kind.spent = FADING * kind.spent + steps.max(1) as f64;
        kind.allowed -= steps as f64;
    }

    /// The end of the batch that holds a position.
    #[inline]
    fn batch_end(&self, order: &[u32], position: usize, steps: &mut usize) -> usize {
        let family = self.families[order[position] as usize];
        let length = order[position..]
            .iter()
            .take(LONGEST_BATCH)
            .take_while(|&&product| self.families[product as usize] == family)
            .count();
        *steps += 8 + length / 2;
        position + length
    }

    /// The first cut between batches, from this one on.
    #[inline]
    fn edge(&self, order: &[u32], cut: usize, steps: &mut usize) -> usize {
        if cut == 0 { 0 } else { self.batch_end(order, cut - 1, steps) }
    }

    /// A move of one kind, and whether it is one: a draw may fall off the line, or change nothing.
    /// `near` is a position that it should touch.
    #[inline]
    pub fn draw(
        &self,
        kind: usize,
        order: &[u32],
        near: Option<usize>,
        random: &mut Random,
        steps: &mut usize,
    ) -> (Move, bool) {
        let (MoveKind { shape, alignment, reach, .. }, slots) = (&self.kinds[kind], order.len());
        // Bits 0 to 41 place the two ends, 42 to 51 give two lengths, and those above are flags.
        let bits = random.next_bits();
        let one = near.unwrap_or_else(|| below(bits, slots));
        let (first, end) = (one.saturating_sub(*reach), slots.min(one + reach + 1));
        let mut other = first + below(bits >> 21, end - first);
        let family = |position: usize| self.families[order[position] as usize];
        *steps += 10;
        if *alignment == BatchAlignment::Alike {
            // The last of nine draws that fits. A branch would be mispredicted each time.
            let draws = [random.next_bits(), random.next_bits(), random.next_bits()];
            for bits in draws.into_iter().flat_map(|bits| [bits, bits >> 21, bits >> 42]) {
                let candidate = first + below(bits, end - first);
                other = select(
                    (family(candidate) == family(one)) & (candidate != one),
                    candidate,
                    other,
                );
            }
            *steps += 15;
            if family(other) != family(one) {
                return (Move::reversal(0, 0), false);
            }
        }
        let flag = |bit: u32| bits >> bit & 1 == 1;
        // Short blocks are the likelier.
        let length =
            |from: u32| 1 + ((bits >> from & 7) * (1 + (bits >> (from + 3) & 3)) / 2) as usize;
        let block = |from, length, bit| Piece { from, length, is_reversed: flag(bit) };
        let (blocks, at_edges) = ([length(42), length(47)], *alignment == BatchAlignment::Edges);
        let (one, other) = match (shape, at_edges) {
            (MoveShape::Reverse, _) => {
                let (mut begin, mut end) = (one.min(other), one.max(other) + 1);
                if at_edges {
                    (begin, end) = (self.edge(order, begin, steps), self.edge(order, end, steps));
                } else if *alignment == BatchAlignment::Alike {
                    // Each end then meets the other's batch.
                    let shift = usize::from(flag(52));
                    (begin, end) = (begin + shift, end - 1 + shift);
                }
                return (Move::reversal(begin, end), begin + 2 <= end);
            }
            (MoveShape::Swap, false) => (block(one, 1, 52), block(other, 1, 53)),
            (MoveShape::SwapBlocks, false) => {
                (block(one, blocks[0] + 1, 52), block(other, blocks[0] + 1, 53))
            }
            (MoveShape::Exchange, false) => {
                (block(one, blocks[0], 52), block(other, blocks[1], 53))
            }
            (MoveShape::Shift, false) => {
                (block(one, 1, 52), block(other + usize::from(flag(54)), 0, 53))
            }
            (MoveShape::ShiftBlock, false) => {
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
                    MoveShape::Swap => (beside(one, 1, 52), beside(other, 1, 53)),
                    MoveShape::SwapBlocks => {
                        (beside(one, blocks[0], 52), beside(other, blocks[1], 53))
                    }
                    MoveShape::Shift => (beside(one, blocks[0], 52), block(other, 0, 53)),
                    MoveShape::ShiftBlock => (batch(one, 52), block(other, 0, 53)),
                    _ => (batch(one, 52), batch(other, 53)),
                }
            }
        };
        let (change, is_move) = Move::exchange(one, other);
        let signatures = |position: usize| self.signatures[order[position.min(slots - 1)] as usize];
        let is_idle =
            change.swapped().is_some() & (signatures(change.begin) == signatures(change.end - 1));
        (change, is_move & !is_idle & (change.end <= slots))
    }
}
