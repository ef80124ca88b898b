//! Ratios, runs and changeovers: what the line can build, one slot after another.

use super::Plan;
use crate::base::wording::{quoted, written};
use crate::base::{Error, Result, ensure, error, memory, text};
use crate::line::{ANY_LENGTH, Families, LOWEST_PRIORITY, LineRule, LineRules, Priority, RuleKind};
use crate::penalty::Goal;
use std::fmt::Display;

/// The most line rules that a plan may have.
pub const MAX_LINE_RULES: usize = 2000;
/// The most slots that a plan with line rules may have. It limits a span and the previous products too.
pub const MAX_LINE_SLOTS: usize = 100_000;
/// The most families in a table of changeover costs or times.
pub const MAX_FAMILIES: usize = 2000;

/// The search keeps a few bytes for each rule in each slot and each product. At this many, with the
/// longest spans, that is some 300 MB.
const MOST_CELLS: usize = 10_000_000;
/// Each slot on the clock looks into every one.
const MOST_TIME_TABLES: usize = 16;
/// A weight, cost or allowance is 0 or between these, so that no sum of their products overflows or
/// rounds away.
const SMALLEST_FIGURE: f64 = 1e-30;
const LARGEST_FIGURE: f64 = 1e30;

/// Products in families, and what it costs to change between them.
#[derive(Clone, Copy, Debug)]
pub struct Changeovers<'a> {
    /// The family of each product, counting from 0.
    pub families: &'a [u32],
    /// The number of families.
    pub family_count: usize,
    /// A row for each family left, with an entry for each family entered. Without it, every change
    /// of family costs 1.
    pub costs: Option<&'a [f64]>,
}

fn check_figure(value: f64, what: impl Display) -> Result<()> {
    ensure!(
        value == 0.0 || (SMALLEST_FIGURE..=LARGEST_FIGURE).contains(&value),
        InvalidArgument,
        "{what} is {value:?}; it must be 0, or from {SMALLEST_FIGURE:?} to {LARGEST_FIGURE:?}"
    );
    Ok(())
}

impl Plan {
    /// Asks for `least` to `most` slots of the `members` in any `span` slots running.
    ///
    /// The breach is the members too many or too few, added up over all such spans. One that the end
    /// of the sequence cuts short counts for `most` only. A hard rule's weight has no effect.
    pub fn add_ratio(
        &mut self,
        members: &[u32],
        least: usize,
        most: usize,
        span: usize,
        priority: Priority,
        weight: f64,
    ) -> Result<()> {
        ensure!(span > 0, InvalidArgument, "a ratio needs a span of at least 1 slot");
        ensure!(
            span <= MAX_LINE_SLOTS,
            TooLarge,
            "the span is {span}; the limit is {MAX_LINE_SLOTS}"
        );
        ensure!(
            least <= most.min(span),
            InvalidArgument,
            "a ratio cannot ask for at least {least} and at most {} in {span}",
            most.min(span)
        );
        let (members, most) = (self.flags(members)?, most.min(span));
        self.add_line_rule(RuleKind::Ratio { members, least, most, span }, priority, weight)
    }

    /// Asks for every unbroken run of the `members` to be `shortest` to `longest` slots long.
    /// The breach is the slots too many or too few, added up over the runs.
    pub fn add_run(
        &mut self,
        members: &[u32],
        shortest: usize,
        longest: usize,
        priority: Priority,
        weight: f64,
    ) -> Result<()> {
        ensure!(longest > 0, InvalidArgument, "the longest run must be at least 1 slot");
        ensure!(
            shortest <= longest,
            InvalidArgument,
            "a run cannot be at least {shortest} and at most {longest} slots long"
        );
        ensure!(
            shortest <= MAX_LINE_SLOTS,
            TooLarge,
            "the shortest run is {shortest}; the limit is {MAX_LINE_SLOTS}"
        );
        let longest = longest.min(ANY_LENGTH);
        let kind = RuleKind::Run { members: self.flags(members)?, shortest, longest };
        self.add_line_rule(kind, priority, weight)
    }

    /// Charges for each step from one slot to the next. The breach is their cost above `allowance`.
    pub fn add_changeovers(
        &mut self,
        changeovers: Changeovers,
        allowance: f64,
        priority: Priority,
        weight: f64,
    ) -> Result<()> {
        check_figure(allowance, "the allowance")?;
        let families = self.families(changeovers)?;
        self.add_line_rule(RuleKind::Changeovers { families, allowance }, priority, weight)
    }

    /// Stops the clock's line for `seconds` times the cost of each step. Calls add up.
    ///
    /// It is no rule by itself: it moves slots' times, and so what due dates and the calendar allow.
    pub fn add_changeover_times(&mut self, changeovers: Changeovers, seconds: f64) -> Result<()> {
        check_figure(seconds, "the time of a changeover")?;
        ensure!(
            self.line.times.0.len() < MOST_TIME_TABLES,
            TooLarge,
            "a plan may have {MOST_TIME_TABLES} sets of changeover times"
        );
        let families = self.families(changeovers)?;
        if seconds > 0.0 {
            memory::push(&mut self.line.times.0, (families, seconds))
        } else {
            Ok(())
        }
    }

    /// Records what the line made just before slot 0, in order, for line rules and changeover times.
    /// Its products need no demand. It replaces any earlier record.
    pub fn set_previous(&mut self, products: &[u32]) -> Result<()> {
        let count = products.len();
        ensure!(
            count <= MAX_LINE_SLOTS,
            TooLarge,
            "there are {count} previous products; the limit is {MAX_LINE_SLOTS}"
        );
        self.tally(products, "the previous products")?;
        self.line.previous = memory::copied(products)?;
        Ok(())
    }

    /// Drops the line rules, the changeover times and the previous products.
    pub fn clear_line_rules(&mut self) {
        self.line = LineRules::default();
    }

    /// A copy with no line rules, for a baseline that is then scored against them.
    #[cfg(feature = "files")]
    pub(crate) fn without_line_rules(&self) -> Result<Plan> {
        let mut plan = self.try_clone()?;
        plan.line.rules.clear();
        Ok(plan)
    }

    /// The number of line rules. They count from 0, in the order in which they were added.
    pub fn line_rule_count(&self) -> usize {
        self.line.rules.len()
    }

    /// Names a line rule in messages and tables. An empty name goes back to its number.
    pub fn set_line_rule_name(&mut self, rule: usize, name: &str) -> Result<()> {
        self.line_rule(rule)?;
        self.line.rules[rule].name = text!("{name}")?;
        Ok(())
    }

    pub(crate) fn line_rule(&self, rule: usize) -> Result<&LineRule> {
        self.line.rules.get(rule).ok_or_else(|| self.no_such_line_rule(rule as i64))
    }

    pub(crate) fn no_such_line_rule(&self, rule: i64) -> Error {
        let first = self.number(0) as i64;
        error!(
            InvalidArgument,
            "there is no line rule {}; the plan has {}, counting from {first}",
            rule.saturating_add(first),
            self.line_rule_count()
        )
    }

    /// A rule in a message: its name or number, and what it asks.
    pub(crate) fn rule_label(&self, at: usize) -> impl Display {
        written(move |out| {
            let rule = &self.line.rules[at];
            match &*rule.name {
                "" => write!(out, "line rule {}", self.number(at))?,
                name => write!(out, "line rule {}", quoted(name))?,
            }
            write!(out, " ({})", rule.kind)
        })
    }

    fn flags(&self, members: &[u32]) -> Result<Vec<bool>> {
        let mut flags = memory::filled(false, self.product_count())?;
        for &member in members {
            let no_such = || self.no_such_product(member.cast_signed().into());
            *flags.get_mut(member as usize).ok_or_else(no_such)? = true;
        }
        Ok(flags)
    }

    /// The size of a table for so many families, if a plan may have one.
    pub(crate) fn family_cells(count: usize) -> Result<usize> {
        ensure!(
            count <= MAX_FAMILIES,
            TooLarge,
            "the table of changeovers has {count} families; the limit is {MAX_FAMILIES}"
        );
        Ok(count * count)
    }

    fn families(&self, changeovers: Changeovers) -> Result<Families> {
        let Changeovers { families, family_count: count, costs } = changeovers;
        let (given, products) = (families.len(), self.product_count());
        ensure!(
            given == products,
            InvalidArgument,
            "there are {given} families for {products} products"
        );
        ensure!(
            count <= super::MAX_PRODUCTS,
            TooLarge,
            "there are {count} families; the limit is {}",
            super::MAX_PRODUCTS
        );
        for (product, &family) in families.iter().enumerate() {
            ensure!(
                (family as usize) < count,
                InvalidArgument,
                "{}: there is no family {}; there are {count}, counting from {}",
                self.label(product),
                i64::from(family.cast_signed()) + self.number(0) as i64,
                self.number(0)
            );
        }
        if let Some(costs) = costs {
            let (given, cells) = (costs.len(), Self::family_cells(count)?);
            ensure!(
                given == cells,
                InvalidArgument,
                "there are {given} costs; {count} families need {cells}"
            );
            for (cell, &cost) in costs.iter().enumerate() {
                let (left, entered) = (self.number(cell / count), self.number(cell % count));
                check_figure(
                    cost,
                    format_args!("the cost from family {left} to family {entered}"),
                )?;
            }
        }
        Ok(Families {
            of: memory::copied(families)?,
            count,
            table: costs.map(memory::copied).transpose()?,
        })
    }

    fn add_line_rule(&mut self, kind: RuleKind, priority: Priority, weight: f64) -> Result<()> {
        if let Priority::Soft(rank) = priority {
            ensure!(
                (1..=LOWEST_PRIORITY).contains(&rank),
                InvalidArgument,
                "the priority is {rank}; a soft rule's is from 1 to {LOWEST_PRIORITY}"
            );
        }
        check_figure(weight, "the weight")?;
        let (count, products) = (self.line_rule_count() + 1, self.product_count());
        ensure!(count <= MAX_LINE_RULES, TooLarge, "a plan may have {MAX_LINE_RULES} line rules");
        ensure!(
            count * products <= MOST_CELLS,
            TooLarge,
            "a plan with {products} products may have {} line rules",
            count - 1
        );
        memory::push(&mut self.line.rules, LineRule { name: String::new(), kind, priority, weight })
    }

    pub(crate) fn has_line_rules(&self) -> bool {
        !self.line.rules.is_empty()
    }

    /// Checks the settings that may have changed since the rules were added.
    pub(crate) fn check_line(&self) -> Result<()> {
        let (slots, rules) = (self.slot_count(), self.line_rule_count());
        ensure!(
            slots <= MAX_LINE_SLOTS,
            TooLarge,
            "the plan needs {slots} slots; with line rules or changeover times the limit is {MAX_LINE_SLOTS}"
        );
        let places = slots + self.line.previous.len();
        ensure!(
            places * rules <= MOST_CELLS,
            TooLarge,
            "the plan has {rules} line rules and {places} slots, previous ones included; one times the other may be {MOST_CELLS} at most"
        );
        let blended =
            self.line.rules.iter().position(|rule| rule.priority == Priority::WithLevelling);
        match blended.filter(|_| self.goal != Goal::Sum) {
            Some(rule) => Err(error!(
                Unsupported,
                "{} is blended with the levelling, which needs the least sum and not the least maximum; give it a priority",
                self.rule_label(rule)
            )),
            None => Ok(()),
        }
    }

    /// Checks a sequence that holds the demands against the hard line rules.
    pub(super) fn check_hard_rules(&self, sequence: &[u32]) -> Result<()> {
        if !self.has_line_rules() {
            return Ok(());
        }
        self.check_line()?;
        let places = self.line.with(sequence)?;
        for (at, rule) in self.line.rules.iter().enumerate().filter(|rule| rule.1.is_hard()) {
            let mut first = None;
            let built = self.rules.built.len();
            self.line.each_breach(rule, &places, built, |slot, _| {
                first = Some(first.map_or(slot, |first: usize| first.min(slot)));
            })?;
            if let Some(slot) = first {
                return Err(error!(
                    Infeasible,
                    "slot {} breaks {}",
                    self.number(slot),
                    self.rule_label(at)
                ));
            }
        }
        Ok(())
    }
}
