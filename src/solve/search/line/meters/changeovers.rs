//! One changeover rule. A move changes the steps across its cuts, and turns round those in a
//! reversed piece.

use super::meter::Meter;
use crate::line::{Families, overspent};
use crate::solve::search::line::brief::{Brief, Term};
use crate::solve::search::line::moves::{Move, Piece};

pub struct Steps<'a> {
    families: &'a Families,
    weight: f64,
    allowance: f64,
    /// The product in which history ends.
    last: Option<u32>,
    is_symmetric: bool,
    /// The cost of all steps now, and after the move that was priced last.
    spent: f64,
    priced: f64,
}

impl<'a> Steps<'a> {
    pub fn new(brief: &Brief, term: &Term, families: &'a Families, order: &[u32]) -> Self {
        let (spent, allowance) = brief.budget(term);
        let last = brief.history.last().copied();
        let spent = spent + families.along(last.iter().chain(order));
        let is_symmetric = families.is_symmetric();
        Steps { families, weight: term.weight, allowance, last, is_symmetric, spent, priced: spent }
    }

    #[inline(always)]
    fn across(&self, order: &[u32], change: &Move, pieces: impl Iterator<Item = Piece>) -> f64 {
        let mut last = change.begin.checked_sub(1).map(|before| order[before]).or(self.last);
        let mut cost = 0.0;
        for (first, end) in pieces.map(|piece| piece.ends()) {
            cost +=
                last.replace(order[end]).map_or(0.0, |last| self.families.step(last, order[first]));
        }
        cost + last
            .zip(order.get(change.end))
            .map_or(0.0, |(last, &next)| self.families.step(last, next))
    }
}

impl Meter for Steps<'_> {
    fn price(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 14;
        let mut rise = self.across(order, change, change.after())
            - self.across(order, change, change.before());
        if !self.is_symmetric {
            for piece in change.after().filter(|piece| piece.is_reversed) {
                *steps += 3 * piece.length;
                let products = order[piece.from..piece.end()].iter();
                rise += self.families.along(products.clone().rev()) - self.families.along(products);
            }
        }
        self.priced = self.spent + rise;
        self.weight
            * (overspent(self.priced, self.allowance) - overspent(self.spent, self.allowance))
    }

    fn follow(&mut self, _: &[u32], _: &Move, _: &mut usize) {
        self.spent = self.priced;
    }
}
