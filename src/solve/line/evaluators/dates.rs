//! Dates by the clock. Each copy keeps the dates of the orders that it serves at the outset.
//!
//! A sequence that keeps those keeps the orders' own. With nested dates some others would too, so
//! this figure can be above the true one.

use super::copies::{CopyOf, Numbering};
use super::evaluator::Evaluator;
use crate::base::{Result, memory};
use crate::orders::OrderBook;
use crate::problem::tiers::HARD;
use crate::problem::{Dates, Problem};
use crate::solve::line::moves::Move;

#[derive(Clone, Copy, Default)]
struct CopyDates {
    work: f64,
    release: f64,
    due: f64,
}

/// When a slot ends, and by how much it is early or late.
#[derive(Clone, Copy, Default)]
struct Timing {
    end: f64,
    miss: f64,
}

pub struct DateEvaluator<'a> {
    order_book: &'a OrderBook,
    numbering: Numbering,
    /// For each copy, product by product, and where each product's begin.
    copy_dates: Vec<CopyDates>,
    firsts: Vec<usize>,
    /// For each position, the work before which the line has nothing for it.
    waits: Vec<f64>,
    /// The product in which history ends, and when.
    opening: (Option<u32>, f64),
    weight: f64,
    timings: Vec<Timing>,
    /// The timings from the first cut of the move that was evaluated last, as far as they differ.
    after_move: Vec<Timing>,
}

impl<'a> DateEvaluator<'a> {
    /// It follows those dates that belong to `tier`.
    pub fn new(problem: &Problem, dates: Dates<'a>, tier: usize, sequence: &[u32]) -> Result<Self> {
        let (order_book, start) = (dates.order_book, problem.start);
        let numbering = Numbering::new(problem, &sequence[start..])?;
        let mut listed = 0;
        let firsts = memory::collected(problem.specs.iter().map(|spec| {
            listed += spec.copies.end;
            listed - spec.copies.end
        }))?;
        let mut copy_dates = memory::filled(CopyDates::default(), sequence.len())?;
        for (&(product, copy), &(release, due)) in
            numbering.now.iter().zip(&dates.limits(sequence)?[start..])
        {
            copy_dates[firsts[product as usize] + copy as usize] = CopyDates {
                work: order_book.products[product as usize].work_of(copy as usize),
                release: if tier == HARD { release } else { 0.0 },
                due: if tier == dates.due_tier() { due } else { f64::INFINITY },
            };
        }
        let mut waits = memory::filled(0.0, problem.slots_left())?;
        for &(slot, until) in order_book.waits().iter().filter(|wait| wait.0 >= start) {
            waits[slot - start] = until;
        }
        let begin =
            order_book.works(&sequence[..start])?.last().map_or(order_book.begin, |last| last.1);
        let mut evaluator = DateEvaluator {
            order_book,
            numbering,
            copy_dates,
            firsts,
            waits,
            opening: (problem.line.history.last().copied(), begin),
            weight: 1.0 / dates.slot_work(),
            timings: memory::reserved(problem.slots_left())?,
            after_move: memory::reserved(problem.slots_left())?,
        };
        let mut last = evaluator.opening;
        for position in 0..problem.slots_left() {
            let timing = evaluator.time(position, evaluator.numbering.now[position], &mut last);
            evaluator.timings.push(timing);
        }
        Ok(evaluator)
    }

    pub fn total(&self) -> f64 {
        self.weight * self.timings.iter().map(|timing| timing.miss).sum::<f64>()
    }

    #[inline]
    fn time(
        &self,
        position: usize,
        (product, copy): CopyOf,
        last: &mut (Option<u32>, f64),
    ) -> Timing {
        let CopyDates { work, release, due } =
            self.copy_dates[self.firsts[product as usize] + copy as usize];
        let start =
            last.1.max(self.waits[position]) + self.order_book.changeovers.before(product, last.0);
        *last = (Some(product), start + work);
        Timing { end: last.1, miss: (release - start).max(0.0) + (last.1 - due).max(0.0) }
    }
}

impl Evaluator for DateEvaluator<'_> {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        self.numbering.try_out(order, change, steps);
        let before = change.begin.checked_sub(1);
        let mut last = before.map_or(self.opening, |at| (Some(order[at]), self.timings[at].end));
        let mut rise = 0.0;
        self.after_move.clear();
        for position in change.begin..order.len() {
            let copies =
                if position < change.end { &self.numbering.tried } else { &self.numbering.now };
            let (timing, now) =
                (self.time(position, copies[position], &mut last), self.timings[position]);
            rise += timing.miss - now.miss;
            self.after_move.push(timing);
            // Back on the old times but for rounding, so the rest is as it was.
            if position >= change.end
                && (timing.end - now.end).abs() <= 1e-3 * self.order_book.allowance
            {
                break;
            }
        }
        *steps += self.after_move.len() * (5 + 2 * self.order_book.changeovers.0.len());
        self.weight * rise
    }

    fn commit(&mut self, _: &[u32], change: &Move, steps: &mut usize) {
        *steps += self.after_move.len();
        self.numbering.commit(change);
        self.timings[change.begin..][..self.after_move.len()].copy_from_slice(&self.after_move);
    }
}
