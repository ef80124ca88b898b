//! Turns a plan's rules into the terms that the solvers understand.

use super::Problem;
use super::spec::{ProductSpec, most_ticks};
use crate::base::{Result, ensure, memory};
use crate::orders::{CopyRanges, SlotRange};
use crate::penalty::Rate;
use crate::plan::{Plan, PlanRules, ProductRules};

impl<'a> Problem<'a> {
    /// The plan with its demands divided by `repeats`, which is 1 or that of [`Plan::cycle`].
    /// `dates` stands for its due quantities, releases and orders.
    pub fn new(plan: &'a Plan, repeats: usize, dates: &'a CopyRanges) -> Result<Self> {
        debug_assert!(repeats == 1 || plan.cycle().is_some_and(|cycle| cycle.repeats == repeats));
        // Every field is named, here and below, so that a new rule cannot be left out.
        let PlanRules { fixed, built, dues: _, releases: _ } = &plan.rules;
        let usage = plan.usage()?;
        let made = plan.check_history()?;
        let merging = plan.merging()?;
        let mut problem = Problem {
            slots: plan.slot_count() / repeats,
            repeats,
            start: built.len(),
            built,
            specs: memory::reserved(plan.product_count())?,
            goal: plan.goal,
            usage,
            fixed_by_slot: fixed,
            fixed_by_product: Vec::new(),
            fixed_starts: Vec::new(),
        };
        problem.group_fixed_slots(plan)?;
        for (index, product) in plan.products.iter().enumerate() {
            let ProductRules { first_slot, last_slot, limit } = product.rules;
            let (demand, fixed_count) =
                (product.demand() / repeats, problem.fixed_slots(index).len());
            ensure!(
                made[index] + fixed_count <= demand,
                Infeasible,
                "{} has {fixed_count} fixed slots, but its demand leaves only {} to fill",
                plan.label(index),
                demand - made[index]
            );
            let rate = Rate { demand: demand as i64, slots: problem.slots as i64 };
            let most = most_ticks(rate.whole_demand(), |ticks| rate.units(ticks) <= limit);
            let binds = |&(first, end): &SlotRange| {
                first as usize > problem.start || (end as usize) < problem.slots
            };
            let dates = dates.of(index);
            let is_dated = dates.iter().skip(made[index]).any(binds);
            problem.specs.push(ProductSpec {
                rate,
                penalty: &product.penalty,
                copies: made[index]..demand,
                most_ahead: most,
                most_behind: most,
                start: problem.start as i64,
                first_slot: first_slot.max(problem.start) as i64,
                last_slot: last_slot.map_or(rate.slots, |last| last as i64).min(rate.slots - 1),
                dates: if is_dated { dates } else { &[] },
                merging: merging[index],
            });
        }
        Ok(problem)
    }

    /// Sorts the fixed slots by product, by counting.
    fn group_fixed_slots(&mut self, plan: &Plan) -> Result<()> {
        if self.fixed_by_slot.len() <= self.start {
            return Ok(());
        }
        let to_come = || plan.fixed_slots().filter(|&(slot, _)| slot >= self.start);
        // Entry `product + 1` runs from the product's start to its end as its slots are put in.
        let mut starts = memory::filled(0, plan.product_count() + 2)?;
        to_come().for_each(|(_, product)| starts[product + 2] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut slots = memory::filled(0, starts.pop().unwrap_or(0))?;
        for (slot, product) in to_come() {
            slots[starts[product + 1]] = slot as u32;
            starts[product + 1] += 1;
        }
        (self.fixed_by_product, self.fixed_starts) = (slots, starts);
        Ok(())
    }
}
