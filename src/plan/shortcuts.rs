//! The one place that decides whether a plan may be cut down before it is solved.
//!
//! There are two shortcuts: repeating a cycle, and merging products that are alike. Where a rule
//! does not allow one, taking it gives a wrong "optimal". So a new field of [`Plan`], [`Product`]
//! or their rules does not compile until [`Plan::each_rule`] names it, and a new [`Rule`] does not
//! until [`Rule::allows`] has decided both shortcuts for it.

use super::{OPEN, Plan, PlanRules, Product, ProductRules};
use crate::base::arithmetic::gcd;
use crate::base::{Result, memory};

/// Each kind of rule.
#[derive(Clone, Copy)]
enum Rule {
    Built,
    FixedSlot,
    Window,
    /// A due quantity, a release, or an order with a date.
    Dates,
    DeviationLimit,
}

struct Shortcuts {
    /// Whether the rule is the same in every cycle and under reversal. A cycle that keeps it then
    /// keeps it when repeated, and the proof in `docs/method.md`, "Repeating a cycle", covers it.
    cycle: bool,
    merging: Merging,
}

/// How far the rules let a solver treat a product as one with others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Merging {
    /// It can trade all its slots with a product that has the same demand, penalty and ranges.
    pub with_equals: bool,
    /// Any one of its units can trade open slots with a unit of another such product.
    pub unit_by_unit: bool,
}

impl Merging {
    pub const FREELY: Merging = Merging { with_equals: true, unit_by_unit: true };
}

impl Rule {
    fn allows(self) -> Shortcuts {
        match self {
            // It happens once. All that it leaves of a product is how many copies are still to make.
            Rule::Built => Shortcuts { cycle: false, merging: Merging::FREELY },
            // It names one slot and one product, but says nothing about the open slots.
            Rule::FixedSlot => Shortcuts {
                cycle: false,
                merging: Merging { with_equals: false, unit_by_unit: true },
            },
            // It names slots. It shows in full in the copies' ranges, which equals share.
            Rule::Window | Rule::Dates => Shortcuts {
                cycle: false,
                merging: Merging { with_equals: true, unit_by_unit: false },
            },
            // Every deviation is zero between cycles. This too shows in full in the ranges.
            Rule::DeviationLimit => Shortcuts {
                cycle: true,
                merging: Merging { with_equals: true, unit_by_unit: false },
            },
        }
    }
}

/// A way to fill a plan by repeating a shorter sequence, which keeps every rule.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    /// The gcd of the demands.
    pub repeats: usize,
    /// Whether the best cycle, repeated, is proven to be the best sequence.
    pub is_exact: bool,
}

impl Plan {
    /// Calls `visit` with each rule that is in force and each product that it binds.
    fn each_rule(&self, mut visit: impl FnMut(Rule, usize)) {
        // Never write `..` in these patterns. The fields that are passed over are not rules.
        let Plan {
            products,
            rules,
            slots,
            goal: _,
            method: _,
            parts: _,
            // The solvers that take shortcuts leave line rules out, and the search judges their result.
            line: _,
            effort: _,
            orders,
            calendar: _,
            dated_orders: _,
            allows_late: _,
            first_number: _,
            built_is_counted: _,
        } = self;
        let PlanRules { fixed, built, dues, releases } = rules;
        dues.iter().chain(releases).for_each(|entry| visit(Rule::Dates, entry.product));
        let dated = orders.iter().filter(|order| order.due.is_some() || order.earliest.is_some());
        dated.for_each(|order| visit(Rule::Dates, order.product));
        for &product in fixed.iter().skip(built.len()).filter(|&&product| product != OPEN) {
            visit(Rule::FixedSlot, product as usize);
        }
        for (index, product) in products.iter().enumerate() {
            let Product {
                rules,
                inputs: _,
                units: _,
                pack_size: _,
                cycle_time: _,
                name: _,
                penalty: _,
            } = product;
            let ProductRules { first_slot, last_slot, limit } = *rules;
            if !built.is_empty() {
                visit(Rule::Built, index);
            }
            let ends_early = last_slot.is_some_and(|last| last + 1 < *slots);
            if product.demand() > 0 && (first_slot > built.len() || ends_early) {
                visit(Rule::Window, index);
            }
            if limit < product.demand() as f64 {
                visit(Rule::DeviationLimit, index);
            }
        }
    }

    /// The cycle that the rules allow, if they allow one.
    pub(crate) fn cycle(&self) -> Option<Cycle> {
        let mut is_allowed = true;
        self.each_rule(|rule, _| is_allowed &= rule.allows().cycle);
        let in_play = || self.products.iter().filter(|product| product.demand() > 0);
        let divisor = in_play().fold(0, |so_far, product| gcd(so_far, product.demand() as u64));
        // The proof needs symmetric penalties, and `docs/parts.md` has a counterexample with parts.
        let is_exact = !self.has_parts() && in_play().all(|product| product.penalty.is_symmetric());
        is_allowed.then_some(Cycle { repeats: divisor.max(1) as usize, is_exact })
    }

    /// For each product, the merging that all its rules allow.
    pub(crate) fn merging(&self) -> Result<Vec<Merging>> {
        let mut merging = memory::filled(Merging::FREELY, self.product_count())?;
        self.each_rule(|rule, product| {
            let Merging { with_equals, unit_by_unit } = rule.allows().merging;
            merging[product].with_equals &= with_equals;
            merging[product].unit_by_unit &= unit_by_unit;
        });
        Ok(merging)
    }
}
