//! Whatever depends on the slot of each copy: the products' penalties, and their ranges.

use super::evaluator::Evaluator;
use crate::base::{Result, memory};
use crate::problem::Problem;
use crate::solve::line::moves::Move;

/// A product and which of its units, in the order of the sequence.
pub type CopyOf = (u32, u32);

/// The copy at each position. A unit that passes another of its product trades numbers with it.
pub struct Numbering {
    pub now: Vec<CopyOf>,
    /// After the move that was tried last, within its stretch.
    pub tried: Vec<CopyOf>,
    /// For each product.
    next: Vec<u32>,
}

impl Numbering {
    pub fn new(problem: &Problem, order: &[u32]) -> Result<Self> {
        let mut next =
            memory::collected(problem.specs.iter().map(|spec| spec.copies.start as u32))?;
        let now = memory::collected(order.iter().map(|&product| take(&mut next, product)))?;
        Ok(Numbering { tried: memory::copied(&now)?, now, next })
    }

    pub fn try_out(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        *steps += 10 + 2 * (change.end - change.begin);
        for &(product, copy) in self.now[change.begin..change.end].iter().rev() {
            self.next[product as usize] = copy;
        }
        change
            .each(order, |position, product| self.tried[position] = take(&mut self.next, product));
    }

    pub fn commit(&mut self, change: &Move) {
        self.now[change.begin..change.end].copy_from_slice(&self.tried[change.begin..change.end]);
    }
}

#[inline]
fn take(next: &mut [u32], product: u32) -> CopyOf {
    let next = &mut next[product as usize];
    *next += 1;
    (product, *next - 1)
}

/// The sum of a charge for each copy, which is a function of its product, its number and its slot.
pub struct CopyEvaluator<F> {
    numbering: Numbering,
    start: usize,
    charge: F,
    /// The steps that one call of `charge` takes.
    charge_steps: usize,
    /// For each position: now, and within the stretch of the move that was evaluated last.
    charges: Vec<f64>,
    after_move: Vec<f64>,
}

impl<F: Fn(usize, usize, usize) -> f64> CopyEvaluator<F> {
    pub fn new(problem: &Problem, order: &[u32], charge_steps: usize, charge: F) -> Result<Self> {
        let (numbering, start) = (Numbering::new(problem, order)?, problem.start);
        let copies = numbering.now.iter().enumerate();
        let charges = memory::collected(
            copies.map(|(at, copy)| charge(copy.0 as usize, copy.1 as usize, start + at)),
        )?;
        Ok(CopyEvaluator {
            numbering,
            start,
            charge,
            charge_steps,
            after_move: memory::copied(&charges)?,
            charges,
        })
    }

    pub fn total(&self) -> f64 {
        self.charges.iter().sum()
    }
}

impl<F: Fn(usize, usize, usize) -> f64> Evaluator for CopyEvaluator<F> {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        self.numbering.try_out(order, change, steps);
        let (stretch, mut rise) = (change.begin..change.end, 0.0);
        let copies =
            self.numbering.now[stretch.clone()].iter().zip(&self.numbering.tried[stretch.clone()]);
        let charges = self.charges[stretch.clone()].iter().zip(&mut self.after_move[stretch]);
        for (slot, ((now, tried), (&charge, after_move))) in
            (self.start + change.begin..).zip(copies.zip(charges))
        {
            *after_move = charge;
            if now != tried {
                *steps += self.charge_steps;
                *after_move = (self.charge)(tried.0 as usize, tried.1 as usize, slot);
                rise += *after_move - charge;
                if rise == f64::INFINITY {
                    break;
                }
            }
        }
        rise
    }

    fn commit(&mut self, _: &[u32], change: &Move, steps: &mut usize) {
        *steps += 10 + (change.end - change.begin) / 2;
        self.numbering.commit(change);
        self.charges[change.begin..change.end]
            .copy_from_slice(&self.after_move[change.begin..change.end]);
    }
}
