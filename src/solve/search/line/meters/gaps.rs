//! The two commonest quotas, eight at a time: "1 in M" and "not M running".
//!
//! Both are about the gap between neighbouring *marks*. For the first a mark is a counted product, and
//! a gap can be too short. For the second it is any other product, and a gap can be too long. A move
//! changes only the gaps across its cuts, which follow from the distances to the nearest marks.

use super::meter::Meter;
use crate::line::Quota;
use crate::solve::search::line::brief::{Brief, Term};
use crate::solve::search::line::moves::{Move, Piece};
use crate::{Result, memory};
use std::array::from_fn;

/// Sixteen bits each fill the vectors that every processor has.
pub const WIDTH: usize = 8;
/// The breaches across four cuts then fit sixteen bits.
const LONGEST_SPAN: usize = 4096;

type Row = [i16; WIDTH];

pub fn takes(quota: &Quota) -> bool {
    let is_spacing = quota.most == 1 && quota.counts_members;
    (2..=LONGEST_SPAN).contains(&quota.span) && (is_spacing || quota.most + 1 == quota.span)
}

pub struct Gaps {
    /// The span less 1. Longer distances are cut to this.
    reach: Row,
    /// All ones where a gap can be too long, and zero where it can be too short.
    is_long: Row,
    weights: [f64; WIDTH],
    /// For each product, all ones where it is no mark.
    blanks: Vec<Row>,
    /// For each cut, the places without a mark just before it, and just after it.
    behind: Vec<Row>,
    ahead: Vec<Row>,
    opening: Opening,
}

/// Gaps take no notice of where the line begins, so they count spans that start before it.
#[derive(Clone, Copy)]
struct Opening {
    /// The positions that such spans reach.
    length: usize,
    /// How many of them reach the first position.
    spans: Row,
    /// All ones where history has a mark.
    is_marked: Row,
    /// The breach that is counted in them now, and after the move that was priced last.
    now: [i32; WIDTH],
    priced: [i32; WIDTH],
}

fn mask(flag: bool) -> i16 {
    -i16::from(flag)
}

impl Gaps {
    pub fn new(brief: &Brief, quotas: &[(Term, Quota)], order: &[u32]) -> Result<Self> {
        let zeros = |length| memory::filled([0; WIDTH], length);
        let none = [0; WIDTH];
        let mut gaps = Gaps {
            reach: none,
            is_long: none,
            weights: [0.0; WIDTH],
            blanks: zeros(brief.problem.specs.len())?,
            behind: zeros(order.len() + 1)?,
            ahead: zeros(order.len() + 1)?,
            opening: Opening {
                length: 0,
                spans: none,
                is_marked: none,
                now: [0; WIDTH],
                priced: [0; WIDTH],
            },
        };
        for (lane, (term, quota)) in quotas.iter().enumerate() {
            let (reach, is_long) = (quota.span - 1, quota.most + 1 == quota.span);
            let recalled = quota.recall(&brief.history, term.rule.is_hard())?;
            // Beyond the line there is nothing to be too near to, and no gap to lengthen.
            let outside = if is_long { 0 } else { reach };
            let mark = recalled.iter().rev().position(|&counts| counts != is_long);
            gaps.behind[0][lane] = mark.unwrap_or(outside.max(recalled.len())) as i16;
            gaps.ahead[order.len()][lane] = outside as i16;
            (gaps.reach[lane], gaps.is_long[lane]) = (reach as i16, mask(is_long));
            gaps.weights[lane] = term.weight;
            for (product, blanks) in (0..).zip(&mut gaps.blanks) {
                blanks[lane] = mask(quota.counts(product) == is_long);
            }
            if !is_long {
                let (opening, spans) = (&mut gaps.opening, reach - recalled.len());
                (opening.spans[lane], opening.is_marked[lane]) =
                    (spans as i16, mask(mark.is_some()));
                opening.length = opening.length.max(spans.min(order.len()));
            }
        }
        gaps.measure(order, 0..order.len(), &mut 0);
        gaps.opening.now = gaps.opening_breach(|position| order[position]);
        Ok(gaps)
    }

    /// The breach in the gaps across the cuts, with the pieces in this order.
    #[inline(always)]
    fn across(&self, change: &Move, pieces: impl Iterator<Item = Piece>) -> Row {
        let (reach, is_long) = (self.reach, self.is_long);
        let (mut behind, mut breach) = (self.behind[change.begin], [0; WIDTH]);
        // A gap belongs to the piece in which it ends, so that one across several cuts counts once.
        let mut join = |ahead: Row, tail: Row, length: i16| {
            let is_blank: Row = from_fn(|lane| mask(ahead[lane] >= length));
            let over: Row = from_fn(|lane| {
                behind[lane].wrapping_add(ahead[lane].min(length)).wrapping_sub(reach[lane])
            });
            let long: Row = from_fn(|lane| over[lane] & is_long[lane]);
            let short: Row =
                from_fn(|lane| over[lane].wrapping_neg() & !(is_long[lane] | is_blank[lane]));
            breach = from_fn(|lane| long[lane].max(short[lane]).max(0).wrapping_add(breach[lane]));
            behind = from_fn(|lane| {
                let through = behind[lane].wrapping_add(length).min(reach[lane]);
                (through & is_blank[lane]) | (tail[lane] & !is_blank[lane])
            });
        };
        for piece in pieces {
            let (first, last) = (&self.ahead[piece.from], &self.behind[piece.end()]);
            let (ahead, tail) = if piece.is_reversed { (last, first) } else { (first, last) };
            join(*ahead, *tail, piece.length.min(LONGEST_SPAN) as i16);
        }
        join(self.ahead[change.end], reach, LONGEST_SPAN as i16);
        breach
    }

    fn opening_breach(&self, product_at: impl Fn(usize) -> u32) -> [i32; WIDTH] {
        let (Opening { spans, mut is_marked, length, .. }, mut breach) = (self.opening, [0; WIDTH]);
        for position in 0..length {
            let blanks = self.blanks[product_at(position) as usize];
            for lane in 0..WIDTH {
                let spans = (spans[lane] - position as i16).max(0);
                breach[lane] += i32::from(spans & is_marked[lane] & !blanks[lane]);
                is_marked[lane] |= !blanks[lane];
            }
        }
        breach
    }

    /// Brings the distances up to date with new products in `changed`.
    fn measure(&mut self, order: &[u32], changed: std::ops::Range<usize>, steps: &mut usize) {
        let (reach, blanks) = (self.reach, &self.blanks[..]);
        let past = |distance: Row, product: u32| -> Row {
            let blank = blanks[product as usize];
            from_fn(|lane| distance[lane].wrapping_add(1).min(reach[lane]) & blank[lane])
        };
        let (mut behind, mut ahead) = (self.behind[changed.start], self.ahead[changed.end]);
        let products = &order[changed.clone()];
        let forward = self.behind[changed.start + 1..=changed.end].iter_mut().zip(products);
        let backward = self.ahead[changed.clone()].iter_mut().zip(products).rev();
        // Side by side, as each step waits for the one before.
        for ((next, &product), (last, &other)) in forward.zip(backward) {
            (behind, ahead) = (past(behind, product), past(ahead, other));
            (*next, *last) = (behind, ahead);
        }
        let mut count = products.len();
        for (row, &product) in self.behind[changed.end + 1..].iter_mut().zip(&order[changed.end..])
        {
            (behind, count) = (past(behind, product), count + 1);
            if std::mem::replace(row, behind) == behind {
                break;
            }
        }
        for (row, &product) in
            self.ahead[..changed.start].iter_mut().zip(&order[..changed.start]).rev()
        {
            (ahead, count) = (past(ahead, product), count + 1);
            if std::mem::replace(row, ahead) == ahead {
                break;
            }
        }
        *steps += 25 + 3 * count / 2;
    }
}

impl Meter for Gaps {
    fn price(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 20;
        let (after, before) =
            (self.across(change, change.after()), self.across(change, change.before()));
        let mut rise: [i32; WIDTH] =
            from_fn(|lane| i32::from(after[lane]) - i32::from(before[lane]));
        if change.begin < self.opening.length {
            *steps += 5 * self.opening.length;
            self.opening.priced = self.opening_breach(|position| order[change.source(position)]);
            rise = from_fn(|lane| rise[lane] - self.opening.priced[lane] + self.opening.now[lane]);
        }
        let weighted: [f64; WIDTH] = from_fn(|lane| f64::from(rise[lane]) * self.weights[lane]);
        // In pairs, which vectors can add without changing the order.
        let halves: [f64; 4] = from_fn(|lane| weighted[lane] + weighted[lane + 4]);
        (halves[0] + halves[2]) + (halves[1] + halves[3])
    }

    fn follow(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        if change.begin < self.opening.length {
            self.opening.now = self.opening.priced;
        }
        for changed in change.changed().into_iter().filter(|changed| !changed.is_empty()) {
            self.measure(order, changed, steps);
        }
    }
}
