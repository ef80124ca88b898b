//! What an unfinished solve has to show: a sequence and a bound from the prices so far.
//!
//! It works on a copy of the market, so the final result is the same whether it runs or not.

use super::carry::carry;
use super::classes::Classes;
use super::costs::Cost;
use super::draft::draft;
use super::lanes::Lanes;
use super::market::Market;
use super::pass::Pass;
use super::rung::Rung;
use crate::base::arithmetic::Sum;
use crate::base::{Result, Watch};
use crate::problem::Problem;
use crate::score::TOLERANCE;
use crate::solve::incumbent::{Best, Found};

/// The first look comes after about the work that a look takes for each slot, and a twentieth of a
/// second's more, so that quick solves have none. Each later one comes after twice the work.
const WORK_A_SLOT: u64 = 24;
const LEAST_WORK: u64 = 1_500_000;

pub struct Interim<'a> {
    problem: &'a Problem<'a>,
    classes: &'a Classes<'a>,
    /// At first it holds the ideal-slot baseline.
    best: &'a mut Best,
    /// The work at which to look next.
    due: u64,
}

impl<'a> Interim<'a> {
    pub fn new(problem: &'a Problem<'a>, classes: &'a Classes<'a>, best: &'a mut Best) -> Self {
        let due = WORK_A_SLOT * problem.slots as u64 + LEAST_WORK;
        Interim { problem, classes, best, due }
    }

    /// The sequence in hand. Until a pass has run, that is the ideal-slot baseline.
    pub fn sequence(&self) -> &[u32] {
        self.best.cycle()
    }

    /// Improves the sequence and the bound from a market on any rung, if that is due.
    pub fn keep_up<C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &Market<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        if market.work < self.due {
            return Ok(());
        }
        self.due = 2 * market.work;
        let (problem, classes) = (self.problem, self.classes);
        let mut rung = Rung::top(problem, classes)?;
        rung.holders = classes.rows_in(problem, self.best.cycle(), watch)?;
        let mut top = Market::new(market.classes, market.shapes, rung, market.tolerance, watch)?;
        carry(problem, market, &mut top, watch)?;
        let pass = Pass::begin(&mut top, watch)?;
        let sequence = draft(problem, classes, &top, watch)?;
        self.best.offer(Found::new(problem, sequence, watch)?);
        self.raise_bound(&top, &pass, watch)
    }

    /// No sequence is cheaper than the one in hand by more than its rows would save if each moved to
    /// its best column. `pass` has just begun on the top rung.
    pub fn raise_bound<C: Cost<'a>, L: Lanes>(
        &mut self,
        top: &Market<'a, C, L>,
        pass: &Pass,
        watch: &mut Watch,
    ) -> Result<()> {
        let (mut total, mut size) = (Sum::default(), 0.0);
        let rows = self.classes.rows_in(self.problem, self.best.cycle(), watch)?;
        for (column, row) in rows.into_iter().enumerate() {
            watch.spend(1)?;
            let cost = top.cost(row as usize).at(top.prices.slot(column));
            let price = top.prices.of(column);
            total.add(cost - price);
            size += cost + price.abs();
        }
        // Each term is good to some 50 units in its last place, and each row's least net cost to a few
        // tolerances.
        let rounding = size * 1e-14 + 4.0 * top.tolerance * top.columns as f64;
        let gap = (total.value() - pass.least_total + rounding) * self.problem.repeats as f64;
        let bound = self.best.cost() * (1.0 - TOLERANCE) - gap;
        self.best.lower_bound = self.best.lower_bound.max(bound);
        watch.report()
    }
}
