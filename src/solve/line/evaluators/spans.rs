//! Any quota, from running counts. A move changes only the spans across its cuts.

use super::evaluator::Evaluator;
use crate::base::{Result, memory};
use crate::line::Quota;
use crate::problem::{ActiveRule, Problem};
use crate::solve::line::moves::Move;

pub struct SpanEvaluator<'a> {
    quota: Quota<'a>,
    weight: f64,
    /// The places of history before the first position.
    lead: usize,
    /// One past the last place at which a span that counts starts.
    starts_end: usize,
    /// The counted products before each place. It goes on for a span past the end of the line.
    counts: Vec<i32>,
    /// The same after a move, near its cuts only.
    trial: Vec<i32>,
}

impl<'a> SpanEvaluator<'a> {
    pub fn new(
        problem: &Problem,
        rule: &ActiveRule,
        quota: Quota<'a>,
        order: &[u32],
    ) -> Result<Self> {
        let recalled = problem.recall(rule, quota)?;
        let (lead, places) = (recalled.len(), recalled.len() + order.len());
        let mut flags =
            recalled.into_iter().chain(order.iter().map(|&product| quota.counts(product)));
        let mut counts = memory::filled(0, places + quota.span + 1)?;
        (1..counts.len())
            .for_each(|at| counts[at] = counts[at - 1] + i32::from(flags.next() == Some(true)));
        let (starts_end, trial) = (quota.starts_end(places), memory::copied(&counts)?);
        Ok(SpanEvaluator { quota, weight: rule.weight, lead, starts_end, counts, trial })
    }

    /// Whether the move only swaps two units that the quota does not tell apart.
    #[inline]
    fn is_blind_to(&self, order: &[u32], change: &Move) -> bool {
        let counts = |position: usize| self.quota.counts(order[position]);
        change.swapped().is_some_and(|(a, b)| counts(a) == counts(b))
    }

    /// The breach in the spans across the cuts. A span belongs to the first cut that it crosses.
    #[inline(always)]
    fn across<const MOVED: bool>(&self, counts: &[i32], change: &Move) -> i64 {
        let Quota { most, span, .. } = self.quota;
        let (mut last_cut, mut breach) = (0, 0);
        let mut add = |length: usize| {
            let cut = last_cut + length;
            let (first, end) =
                ((cut + 1).saturating_sub(span).max(last_cut), cut.min(self.starts_end));
            if first < end {
                let spans = counts[first..end].iter().zip(&counts[first + span..end + span]);
                breach += spans
                    .fold(0, |sum, (from, to)| sum + i64::from((to - from - most as i32).max(0)));
            }
            last_cut = cut;
        };
        add(self.lead + change.begin);
        change.walk::<MOVED>(|piece| add(piece.length));
        breach
    }
}

impl Evaluator for SpanEvaluator<'_> {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 5;
        if self.is_blind_to(order, change) {
            return 0.0;
        }
        let (counts, trial, span) = (&self.counts[..], &mut self.trial[..], self.quota.span);
        *steps += 16 + span;
        let (mut cut, end) = (self.lead + change.begin, self.lead + change.end);
        for near in [cut.saturating_sub(span)..cut + 1, end..end + span] {
            trial[near.clone()].copy_from_slice(&counts[near]);
        }
        change.after(|piece| {
            *steps += 16 + span;
            let (own, base) = (&counts[self.lead + piece.from..][..=piece.length], trial[cut]);
            let (trial, head) = (&mut trial[cut..][..=piece.length], span.min(piece.length));
            for near in
                [0..head, head.max((piece.length + 1).saturating_sub(span))..piece.length + 1]
            {
                match piece.is_reversed {
                    true => near.for_each(|at| {
                        trial[at] = base + own[piece.length] - own[piece.length - at]
                    }),
                    false => near.for_each(|at| trial[at] = base + own[at] - own[0]),
                }
            }
            cut += piece.length;
        });
        let after = self.across::<true>(&self.trial, change);
        self.weight * (after - self.across::<false>(&self.counts, change)) as f64
    }

    fn commit(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        if self.is_blind_to(order, change) {
            return;
        }
        *steps += 10 + (change.end - change.begin) * 3 / 4;
        let mut count = self.counts[self.lead + change.begin];
        let counts = &mut self.counts[self.lead + change.begin + 1..];
        for (held, &product) in counts.iter_mut().zip(&order[change.begin..change.end]) {
            count += i32::from(self.quota.counts(product));
            *held = count;
        }
    }
}
