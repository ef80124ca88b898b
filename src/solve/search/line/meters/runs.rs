//! Run rules that share no product, such as one for each colour. A move changes only the runs that
//! touch its cuts.

use super::meter::Meter;
use crate::line::{ANY_LENGTH, Pattern};
use crate::solve::search::line::brief::{Brief, Term};
use crate::solve::search::line::moves::Move;
use crate::{Result, memory};

#[derive(Clone, Copy)]
struct Limits {
    shortest: usize,
    longest: usize,
    weight: f64,
    /// From this length on, each further slot costs the same wherever it goes, so a count may stop here.
    enough: usize,
}

/// For the products that are in no rule.
const FREE: Limits = Limits { shortest: 0, longest: ANY_LENGTH, weight: 0.0, enough: 1 };

/// So many neighbours under one rule.
#[derive(Clone, Copy, Default)]
struct Streak {
    rule: u32,
    length: usize,
}

pub struct Runs {
    /// For each product, its place in `limits`.
    rule_of: Vec<u32>,
    limits: Vec<Limits>,
    /// The run in which history ends, and whether it counts if it goes no further.
    last: Streak,
    last_counts: bool,
}

impl Runs {
    pub fn new(brief: &Brief) -> Result<Self> {
        let rule_of = memory::filled(0, brief.problem.specs.len())?;
        Ok(Runs {
            rule_of,
            limits: memory::filled(FREE, 1)?,
            last: Streak::default(),
            last_counts: false,
        })
    }

    /// Takes on a run rule unless it shares a product with another, and says whether it did.
    pub fn add(&mut self, brief: &Brief, term: &Term) -> Result<bool> {
        let Pattern::Run { ref members, shortest, longest } = term.rule.pattern else {
            return Ok(false);
        };
        if members.iter().zip(&self.rule_of).any(|(&is_member, &rule)| is_member && rule > 0) {
            return Ok(false);
        }
        let rule = self.limits.len() as u32;
        let enough = if longest == ANY_LENGTH { shortest.max(1) } else { longest };
        memory::push(&mut self.limits, Limits { shortest, longest, weight: term.weight, enough })?;
        self.rule_of.iter_mut().zip(members).filter(|pair| *pair.1).for_each(|pair| *pair.0 = rule);
        let (length, counts) = brief.last_run(term);
        if length > 0 {
            (self.last, self.last_counts) = (Streak { rule, length }, counts);
        }
        Ok(true)
    }

    /// The run with which `products` begin.
    #[inline]
    fn streak<'p>(&self, mut products: impl Iterator<Item = &'p u32>, steps: &mut usize) -> Streak {
        let Some(&first) = products.next() else { return Streak::default() };
        let rule = self.rule_of[first as usize];
        let others = products.take(self.limits[rule as usize].enough - 1);
        let length =
            1 + others.take_while(|&&product| self.rule_of[product as usize] == rule).count();
        *steps += 10 + length;
        Streak { rule, length }
    }

    #[inline]
    fn breach(&self, run: Streak) -> f64 {
        let Limits { shortest, longest, weight, .. } = self.limits[run.rule as usize];
        weight * (run.length.saturating_sub(longest) + shortest.saturating_sub(run.length)) as f64
    }

    /// The breach in the runs that touch the cuts. Each piece gives its first run, and its last if
    /// that is another.
    #[inline]
    fn across(
        &self,
        (mut run, mut counts): (Streak, bool),
        pieces: impl Iterator<Item = (Streak, Option<Streak>)>,
    ) -> f64 {
        let mut breach = 0.0;
        for (first, last) in pieces {
            if first.rule == run.rule {
                run.length += first.length;
            } else {
                breach += if counts { self.breach(run) } else { 0.0 };
                run = first;
            }
            counts = true;
            breach += last.map_or(0.0, |last| self.breach(std::mem::replace(&mut run, last)));
        }
        breach + self.breach(run)
    }
}

impl Meter for Runs {
    fn price(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 5;
        if change.swapped().is_some_and(|(a, b)| {
            self.rule_of[order[a] as usize] == self.rule_of[order[b] as usize]
        }) {
            return 0.0;
        }
        let mut before = (self.streak(order[..change.begin].iter().rev(), steps), true);
        if change.begin == 0 {
            before = (self.last, self.last_counts);
        } else if before.0.length == change.begin && before.0.rule == self.last.rule {
            before.0.length += self.last.length;
        }
        let rest = [(self.streak(order[change.end..].iter(), steps), None)];
        let (mut ends, mut count) = ([(Streak::default(), None, false); 3], 0);
        change.after(|piece| {
            let products = &order[piece.from..piece.end()];
            let first = self.streak(products.iter(), steps);
            let last =
                (first.length < piece.length).then(|| self.streak(products.iter().rev(), steps));
            (ends[count], count) = ((first, last, piece.is_reversed), count + 1);
        });
        let moved = ends[..count].iter().map(|&(first, last, is_reversed)| match last {
            Some(last) if is_reversed => (last, Some(first)),
            _ => (first, last),
        });
        let unmoved = ends[..count].iter().rev().map(|&(first, last, _)| (first, last));
        self.across(before, moved.chain(rest)) - self.across(before, unmoved.chain(rest))
    }
}
