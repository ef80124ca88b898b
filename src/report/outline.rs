//! What tables say of a plan, whatever its sequence.

use crate::base::{Result, memory, text};
use crate::penalty::Goal;
use crate::plan::Plan;
use std::borrow::Cow;

/// A plan in which every product, part and line rule has a name.
pub struct Outline<'a> {
    pub plan: &'a Plan,
    products: Vec<Cow<'a, str>>,
    parts: Vec<Cow<'a, str>>,
    rules: Vec<Cow<'a, str>>,
}

/// Each name, or else "Part 1" and so on.
fn names<'a>(
    noun: &str,
    count: usize,
    given: impl Fn(usize) -> &'a str,
) -> Result<Vec<Cow<'a, str>>> {
    let mut names = memory::reserved(count)?;
    for index in 0..count {
        names.push(match given(index) {
            "" => Cow::Owned(text!("{noun} {}", index + 1)?),
            name => Cow::Borrowed(name),
        });
    }
    Ok(names)
}

impl<'a> Outline<'a> {
    pub fn of(plan: &'a Plan) -> Result<Self> {
        let part_name = |part: usize| plan.parts.names.get(part).map_or("", String::as_str);
        Ok(Outline {
            plan,
            products: names("Product", plan.product_count(), |at| &plan.products[at].name)?,
            parts: names("Part", plan.part_count(), part_name)?,
            rules: names("Rule", plan.line_rule_count(), |at| &plan.line.rules[at].name)?,
        })
    }

    #[inline]
    pub fn product_name(&self, product: usize) -> &str {
        &self.products[product]
    }

    pub fn part_name(&self, part: usize) -> &str {
        &self.parts[part]
    }

    pub fn rule_name(&self, rule: usize) -> &str {
        &self.rules[rule]
    }

    pub fn product_names(&self) -> impl Iterator<Item = &str> {
        self.products.iter().map(|name| &**name)
    }

    /// The slots that each product takes.
    pub fn demands(&self) -> impl Iterator<Item = usize> {
        self.plan.products.iter().map(|product| product.demand())
    }

    pub fn built_slots(&self) -> usize {
        self.plan.rules.built.len()
    }

    /// Whether only the number built of each product is known, and not their order.
    pub fn built_is_counted(&self) -> bool {
        self.plan.built_is_counted
    }

    pub fn has_fixed_slots(&self) -> bool {
        self.plan.fixed_slots().next().is_some()
    }

    pub fn has_packs(&self) -> bool {
        self.plan.products.iter().any(|product| product.pack_size > 1)
    }

    /// Whether any rule that must be kept was given, even one that no sequence could break.
    pub fn has_rules(&self) -> bool {
        self.built_slots() > 0
            || self.plan.has_slot_rules()
            || self.plan.has_dated_orders()
            || self.plan.line.rules.iter().any(|rule| rule.is_hard())
    }

    pub fn has_line_rules(&self) -> bool {
        self.plan.has_line_rules()
    }

    pub fn has_calendar(&self) -> bool {
        self.plan.has_calendar()
    }

    /// Whether the times of day mean anything: a calendar of bare days runs round the clock.
    pub fn has_times_of_day(&self) -> bool {
        let calendar = &self.plan.calendar;
        calendar.takt.is_some() || !calendar.shifts.is_empty() || self.plan.has_cycle_times()
    }

    pub fn shift_count(&self) -> usize {
        self.plan.calendar.shifts.len()
    }

    pub fn has_orders(&self) -> bool {
        !self.plan.orders.is_empty()
    }

    pub fn has_order_numbers(&self) -> bool {
        self.plan.orders.iter().any(|order| !order.number.is_empty())
    }

    pub fn has_due_dates(&self) -> bool {
        self.plan.orders.iter().any(|order| order.due.is_some())
    }

    /// Whether the cost is a maximum rather than a sum.
    pub fn is_min_max(&self) -> bool {
        self.plan.goal != Goal::Sum
    }
}
