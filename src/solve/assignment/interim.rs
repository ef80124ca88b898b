//! What an unfinished solve has to show: a sequence and a bound from the prices so far.
//!
//! It works on a copy of the matching, so the final result is the same whether it runs or not.

use super::classes::Classes;
use super::costs::Cost;
use super::lanes::Lanes;
use super::matching::Matching;
use super::pass::Pass;
use super::provisional;
use super::refine::refine;
use super::subproblem::Subproblem;
use crate::base::arithmetic::Sum;
use crate::base::{Result, Watch};
use crate::problem::Problem;
use crate::problem::tiers::COST;
use crate::score::TOLERANCE;
use crate::solve::incumbent::Incumbent;

/// The first look comes after about the work that a look takes for each slot, and a twentieth of a
/// second's more, so that quick solves have none. Each later one comes after twice the work.
const WORK_A_SLOT: u64 = 24;
const LEAST_WORK: u64 = 1_500_000;

pub struct Interim<'a> {
    problem: &'a Problem<'a>,
    classes: &'a Classes<'a>,
    /// At first it holds the ideal-slot baseline.
    incumbent: &'a mut Incumbent,
    /// The work at which to look next.
    due: u64,
}

impl<'a> Interim<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        classes: &'a Classes<'a>,
        incumbent: &'a mut Incumbent,
    ) -> Self {
        let due = WORK_A_SLOT * problem.slots as u64 + LEAST_WORK;
        Interim { problem, classes, incumbent, due }
    }

    /// The sequence in hand. Until a pass has run, that is the ideal-slot baseline.
    pub fn sequence(&self) -> &[u32] {
        &self.incumbent.sequence
    }

    /// Improves the sequence and the bound from the matching of any subproblem, if that is due.
    pub fn keep_up<C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        if matching.work < self.due {
            return Ok(());
        }
        self.due = 2 * matching.work;
        let (problem, classes) = (self.problem, self.classes);
        let mut subproblem = Subproblem::whole(problem, classes)?;
        subproblem.holders = classes.rows_in(problem, &self.incumbent.sequence, watch)?;
        let mut whole = Matching::new(
            matching.classes,
            matching.shapes,
            subproblem,
            matching.tolerance,
            watch,
        )?;
        refine(problem, matching, &mut whole, watch)?;
        let pass = Pass::begin(&mut whole, watch)?;
        let sequence = provisional::sequence(problem, classes, &whole, watch)?;
        let costs = problem.levelling_costs(&sequence, watch)?;
        self.incumbent.offer(sequence, costs);
        self.raise_bound(&whole, &pass, watch)
    }

    /// No sequence is cheaper than the one in hand by more than its rows would save if each moved to
    /// its best column. `pass` has just begun on the whole problem.
    pub fn raise_bound<C: Cost<'a>, L: Lanes>(
        &mut self,
        whole: &Matching<'a, C, L>,
        pass: &Pass,
        watch: &mut Watch,
    ) -> Result<()> {
        let (mut total, mut size) = (Sum::default(), 0.0);
        let rows = self.classes.rows_in(self.problem, &self.incumbent.sequence, watch)?;
        for (column, row) in rows.into_iter().enumerate() {
            watch.spend(1)?;
            let cost = whole.cost(row as usize).at(whole.prices.slot(column));
            let price = whole.prices.of(column);
            total.add(cost - price);
            size += cost + price.abs();
        }
        // Each term is good to some 50 units in its last place, and each row's least net cost to a few
        // tolerances.
        let rounding = size * 1e-14 + 4.0 * whole.tolerance * whole.columns as f64;
        let gap = (total.value() - pass.least_total + rounding) * self.problem.repeats as f64;
        let bound = self.incumbent.cost() * (1.0 - TOLERANCE) - gap;
        self.incumbent.lower_bounds[COST] = self.incumbent.lower_bounds[COST].max(bound);
        watch.report()
    }
}
