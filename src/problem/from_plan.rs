//! Turns a plan's rules into the ranges that the solvers understand.

use super::Problem;
use super::line::LineView;
use super::spec::ProductSpec;
use crate::base::{Result, ensure, memory};
use crate::orders::{CopyRanges, SlotRange};
use crate::penalty::Rate;
use crate::plan::{Plan, PlanRules};

impl<'a> Problem<'a> {
    /// The plan with its demands divided by `repeats`, which is 1 or that of [`Plan::cycle`].
    /// `ranges` stands for its due quantities, releases and orders. Line rules and the clock are
    /// left out, since every solve begins without them.
    pub fn new(plan: &'a Plan, repeats: usize, ranges: &'a CopyRanges) -> Result<Self> {
        let most_repeats = plan.cycle().map_or(1, |cycle| cycle.repeats);
        debug_assert!([1, most_repeats].contains(&repeats));
        // Every field is named, so that a new rule cannot be left out.
        let PlanRules { fixed, built, dues: _, releases: _ } = &plan.rules;
        let usage = plan.usage()?;
        let made = plan.check_history()?;
        let merging = plan.merging()?;
        let mut problem = Problem {
            slots: plan.slot_count() / repeats,
            repeats,
            most_repeats,
            start: built.len(),
            built,
            specs: memory::reserved(plan.product_count())?,
            goal: plan.goal,
            usage,
            line: LineView::NONE,
            dates: None,
            method: plan.method,
            effort: plan.effort,
            fixed_by_slot: fixed,
            fixed_by_product: Vec::new(),
            fixed_starts: Vec::new(),
        };
        problem.group_fixed_slots(plan)?;
        for (index, product) in plan.products.iter().enumerate() {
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
            let binds = |&(first, end): &SlotRange| {
                first as usize > problem.start || (end as usize) < problem.slots
            };
            let own = ranges.of(index);
            let is_dated = own.iter().skip(made[index]).any(binds);
            let history = (made[index], problem.start);
            let mut spec =
                ProductSpec::new(rate, &product.penalty, product.rules, merging[index], history);
            if is_dated {
                spec.dated_ranges = own;
            }
            problem.specs.push(spec);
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
