//! The two commonest quotas, eight at a time: "1 in M" and "not M running".
//!
//! Both are about the gap between neighbouring *marks*. For the first a mark is a counted product, and
//! a gap can be too short. For the second it is any other product, and a gap can be too long. A move
//! changes only the gaps across its cuts, which follow from the distances to the nearest marks.

use super::evaluator::Evaluator;
use crate::base::{Result, memory};
use crate::line::Quota;
use crate::problem::{ActiveRule, Problem};
use crate::solve::line::moves::Move;
use std::array::from_fn;
use std::hint::select_unpredictable as select;
use std::ops::Range;
use wide::{i16x8, i32x8};

pub const WIDTH: usize = 8;
/// The breaches across four cuts then fit sixteen bits.
const LONGEST_SPAN: usize = 4096;

pub fn takes(quota: &Quota) -> bool {
    let is_spacing = quota.most == 1 && quota.counts_members;
    (2..=LONGEST_SPAN).contains(&quota.span) && (is_spacing || quota.most + 1 == quota.span)
}

/// Each vector has a lane for each quota, and a flag in one is all ones.
pub struct GapEvaluator {
    /// The span less 1. Longer distances are cut to this.
    reach: i16x8,
    /// Whether a gap can be too long, rather than too short.
    is_long: i16x8,
    weights: [f64; WIDTH],
    /// For each product, whether it is no mark.
    blanks: Vec<i16x8>,
    /// For each cut, the places without a mark just before it, and just after it.
    sides: Vec<[i16x8; 2]>,
    opening: Opening,
}

const BEHIND: usize = 0;
const AHEAD: usize = 1;

/// Gaps take no notice of where the line begins, so they count spans that start before it.
struct Opening {
    /// The positions that such spans reach.
    length: usize,
    /// How many of them reach the first position.
    spans: i16x8,
    /// Whether history has a mark.
    is_marked: i16x8,
    /// The breach that is counted in them now, and after the move that was evaluated last.
    now: i32x8,
    after_move: i32x8,
}

/// What [`GapEvaluator`] holds for one quota at the outset.
#[derive(Clone, Copy, Default)]
struct Lane {
    reach: usize,
    is_long: bool,
    /// The distances at the two ends of the order.
    behind: usize,
    ahead: usize,
    opening_spans: usize,
    is_marked: bool,
}

impl Lane {
    fn new(problem: &Problem, (rule, quota): &(ActiveRule, Quota)) -> Result<Self> {
        let (reach, is_long) = (quota.span - 1, quota.most + 1 == quota.span);
        let recalled = problem.recall(rule, *quota)?;
        // Beyond the line there is nothing to be too near to, and no gap to lengthen.
        let ahead = if is_long { 0 } else { reach };
        let mark = recalled.iter().rev().position(|&counts| counts != is_long);
        let behind = mark.unwrap_or(ahead.max(recalled.len()));
        let opening_spans = if is_long { 0 } else { reach - recalled.len() };
        Ok(Lane { reach, is_long, behind, ahead, opening_spans, is_marked: mark.is_some() })
    }
}

impl GapEvaluator {
    pub fn new(problem: &Problem, quotas: &[(ActiveRule, Quota)], order: &[u32]) -> Result<Self> {
        let mut lanes = [Lane::default(); WIDTH];
        for (lane, quota) in lanes.iter_mut().zip(quotas) {
            *lane = Lane::new(problem, quota)?;
        }
        let vector = |figure: fn(Lane) -> usize| i16x8::new(lanes.map(|lane| figure(lane) as i16));
        let flags = |flags: [bool; WIDTH]| i16x8::new(flags.map(|flag| -i16::from(flag)));
        let blanks = (0..problem.specs.len() as u32).map(|product| {
            flags(from_fn(|at| {
                quotas.get(at).is_some_and(|(_, quota)| quota.counts(product) == lanes[at].is_long)
            }))
        });
        let ends = [vector(|lane| lane.behind), vector(|lane| lane.ahead)];
        let mut gaps = GapEvaluator {
            reach: vector(|lane| lane.reach),
            is_long: flags(lanes.map(|lane| lane.is_long)),
            weights: from_fn(|at| quotas.get(at).map_or(0.0, |(rule, _)| rule.weight)),
            blanks: memory::collected(blanks)?,
            sides: memory::filled(ends, order.len() + 1)?,
            opening: Opening {
                length: lanes
                    .iter()
                    .fold(0, |most, lane| lane.opening_spans.max(most))
                    .min(order.len()),
                spans: vector(|lane| lane.opening_spans),
                is_marked: flags(lanes.map(|lane| lane.is_marked)),
                now: i32x8::ZERO,
                after_move: i32x8::ZERO,
            },
        };
        gaps.measure(order, 0..order.len(), &mut 0);
        gaps.opening.now = gaps.opening_breach(|position| order[position]);
        Ok(gaps)
    }

    /// The breach in the gaps across the cuts, after the move or before it.
    #[inline(always)]
    fn across<const MOVED: bool>(&self, change: &Move) -> i16x8 {
        let (mut behind, mut breach) = (self.sides[change.begin][BEHIND], i16x8::ZERO);
        // A gap belongs to the piece in which it ends, so that one across several cuts counts once.
        change.walk::<MOVED>(
            #[inline(always)]
            |piece| {
                let (first, last) =
                    (&self.sides[piece.from][AHEAD], &self.sides[piece.end()][BEHIND]);
                let (ahead, tail) = (
                    *select(piece.is_reversed, last, first),
                    *select(piece.is_reversed, first, last),
                );
                let length = i16x8::splat(piece.length.min(LONGEST_SPAN) as i16);
                let has_mark = length.simd_gt(ahead);
                breach += self.breach(behind + ahead.min(length)) & (has_mark | self.is_long);
                behind = (has_mark & tail) | (!has_mark & (behind + length).min(self.reach));
            },
        );
        breach + self.breach(behind + self.sides[change.end][AHEAD])
    }

    #[inline(always)]
    fn breach(&self, gap: i16x8) -> i16x8 {
        // Flipping the bits and adding 1 negates.
        (((self.reach - gap) ^ self.is_long) - self.is_long).max(i16x8::ZERO)
    }

    fn opening_breach(&self, product_at: impl Fn(usize) -> u32) -> i32x8 {
        let (mut spans, mut is_marked, mut breach) =
            (self.opening.spans, self.opening.is_marked, i32x8::ZERO);
        for position in 0..self.opening.length {
            let is_mark = !self.blanks[product_at(position) as usize];
            breach += i32x8::from_i16x8(spans & is_marked & is_mark);
            (spans, is_marked) = ((spans - i16x8::ONE).max(i16x8::ZERO), is_marked | is_mark);
        }
        breach
    }

    /// Brings the distances up to date with new products in `changed`.
    fn measure(&mut self, order: &[u32], changed: Range<usize>, steps: &mut usize) {
        let (reach, blanks, Range { start, end }) = (self.reach, &self.blanks[..], changed);
        let past = |distance: i16x8, product: u32| {
            (distance + i16x8::ONE).min(reach) & blanks[product as usize]
        };
        let (products, sides) = (&order[start..end], &mut self.sides[start..=end]);
        let mut count = products.len();
        let (mut behind, mut ahead) = (sides[0][BEHIND], sides[count][AHEAD]);
        // Side by side, as each step waits for the one before.
        for (early, late) in (0..count).zip((0..count).rev()) {
            (behind, ahead) = (past(behind, products[early]), past(ahead, products[late]));
            (sides[early + 1][BEHIND], sides[late][AHEAD]) = (behind, ahead);
        }
        for (sides, &product) in self.sides[end + 1..].iter_mut().zip(&order[end..]) {
            (behind, count) = (past(behind, product), count + 1);
            if std::mem::replace(&mut sides[BEHIND], behind) == behind {
                break;
            }
        }
        for (sides, &product) in self.sides[..start].iter_mut().zip(&order[..start]).rev() {
            (ahead, count) = (past(ahead, product), count + 1);
            if std::mem::replace(&mut sides[AHEAD], ahead) == ahead {
                break;
            }
        }
        *steps += 25 + 3 * count / 2;
    }
}

impl Evaluator for GapEvaluator {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 20;
        let mut rises =
            i32x8::from_i16x8(self.across::<true>(change) - self.across::<false>(change));
        if change.begin < self.opening.length {
            *steps += 3 * self.opening.length;
            self.opening.after_move =
                self.opening_breach(|position| order[change.source(position)]);
            rises += self.opening.now - self.opening.after_move;
        }
        let rises = rises.to_array();
        let weighted = |lane: usize| f64::from(rises[lane]) * self.weights[lane];
        // In pairs, which vectors can add without changing the order.
        let halves: [f64; 4] = from_fn(|lane| weighted(lane) + weighted(lane + 4));
        (halves[0] + halves[2]) + (halves[1] + halves[3])
    }

    fn commit(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        if change.begin < self.opening.length {
            self.opening.now = self.opening.after_move;
        }
        for changed in change.changed().into_iter().filter(|changed| !changed.is_empty()) {
            self.measure(order, changed, steps);
        }
    }
}
