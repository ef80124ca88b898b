//! What a guess holds, and how a matching starts from it.

use super::fixed_rows;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::costs::Cost;
use crate::solve::assignment::lanes::Lanes;
use crate::solve::assignment::matching::Matching;

pub struct Guess {
    /// For each slot.
    pub prices: Vec<f64>,
    /// For each class, the deviation at which it usually makes its next copy.
    pub leads: Vec<f64>,
    /// For each row, the slot that it is likely to want. Empty where the leads tell that.
    pub slots: Vec<u32>,
    /// The rows that are expected to take the fixed slots.
    pub fixed_rows: Vec<u32>,
}

impl Guess {
    /// No guess at all: every price is zero.
    pub fn flat(problem: &Problem, classes: &[Class]) -> Result<Self> {
        let prices = memory::filled(0.0, problem.slots)?;
        let leads = memory::filled(-0.5, classes.len())?;
        Ok(Guess { prices, leads, slots: Vec::new(), fixed_rows: Vec::new() })
    }

    /// Prices the matching of the whole plan, and points each row to the column that it is likely to want.
    pub fn apply<'a, C: Cost<'a>, L: Lanes>(
        self,
        problem: &Problem,
        matching: &mut Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<()> {
        for (class, lead) in matching.classes.iter().zip(self.leads) {
            let spec = &class.spec;
            let interval = spec.rate.slots as f64 / spec.rate.demand as f64;
            for (row, copy) in class.rows.clone().zip(spec.copies.clone()) {
                watch.spend(1)?;
                let (first, last) = matching.rows[row].range();
                let by_lead = ((copy as f64 - lead) * interval) as usize;
                let slot = self.slots.get(row).map_or(by_lead, |&slot| slot as usize);
                let slot = slot.clamp(first as usize, last as usize);
                matching.rows[row].column = (slot - problem.start) as u32;
            }
        }
        matching.price_each(problem, |slot| self.prices[slot]);
        watch.spend_on_loop(problem.slots)?;
        fixed_rows::price(matching, &self.fixed_rows, watch)
    }
}
