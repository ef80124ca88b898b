//! One changeover rule. A move changes the steps across its cuts, and turns round those in a
//! reversed piece.

use super::evaluator::Evaluator;
use crate::line::{Families, overspent};
use crate::problem::{ActiveRule, Problem};
use crate::solve::line::moves::Move;

pub struct ChangeoverEvaluator<'a> {
    families: &'a Families,
    weight: f64,
    allowance: f64,
    /// The product in which history ends.
    last: Option<u32>,
    is_symmetric: bool,
    /// The cost of all steps now, and after the move that was evaluated last.
    spent: f64,
    after_move: f64,
}

impl<'a> ChangeoverEvaluator<'a> {
    pub fn new(
        problem: &Problem,
        rule: &ActiveRule,
        (families, allowance): (&'a Families, f64),
        order: &[u32],
    ) -> Self {
        let (spent, allowance) = problem.budget(rule, families, allowance);
        let last = problem.line.history.last().copied();
        let spent = spent + families.along(last.iter().chain(order));
        let is_symmetric = families.is_symmetric();
        ChangeoverEvaluator {
            families,
            weight: rule.weight,
            allowance,
            last,
            is_symmetric,
            spent,
            after_move: spent,
        }
    }

    /// The cost of the steps across the cuts, after the move or before it.
    #[inline(always)]
    fn across<const MOVED: bool>(&self, order: &[u32], change: &Move) -> f64 {
        let step =
            |last: Option<u32>, next| last.map_or(0.0, |last| self.families.step(last, next));
        let mut last = change.begin.checked_sub(1).map(|before| order[before]).or(self.last);
        let mut cost = 0.0;
        change.walk::<MOVED>(
            #[inline(always)]
            |piece| {
                let (first, end) = piece.ends();
                cost += step(last.replace(order[end]), order[first]);
            },
        );
        cost + order.get(change.end).map_or(0.0, |&next| step(last, next))
    }
}

impl Evaluator for ChangeoverEvaluator<'_> {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 14;
        let mut rise = self.across::<true>(order, change) - self.across::<false>(order, change);
        if !self.is_symmetric {
            change.after(|piece| {
                if piece.is_reversed {
                    *steps += 3 * piece.length;
                    let products = order[piece.from..piece.end()].iter();
                    rise +=
                        self.families.along(products.clone().rev()) - self.families.along(products);
                }
            });
        }
        self.after_move = self.spent + rise;
        self.weight
            * (overspent(self.after_move, self.allowance) - overspent(self.spent, self.allowance))
    }

    fn commit(&mut self, _: &[u32], _: &Move, _: &mut usize) {
        self.spent = self.after_move;
    }
}
