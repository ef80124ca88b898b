//! From one statement to the plan's line rules.

use super::phrase::{self, RETYPE, RulePhrase};
use super::product_columns::{Grouping, ProductColumns, RuleSubject};
use super::statements::{Field, Statement};
use super::steps;
use crate::base::wording::{quoted, written};
use crate::base::{Error, Result, ensure, error, memory, text};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::sheet::{Sheet, note};
use crate::io::read::values::text_of;
use crate::line::Priority;
use crate::plan::{Changeovers, Plan};
use std::fmt::Display;

pub struct RuleBuilder<'a> {
    /// Where the statement stands, and its notes go.
    pub sheet: &'a Sheet,
    pub statement: &'a Statement<'a>,
    pub tables: &'a [Vec<GridRow<'a>>],
    pub product_columns: &'a ProductColumns<'a>,
}

impl RuleBuilder<'_> {
    pub fn add_to(&self, plan: &mut Plan) -> Result<()> {
        let said = self.statement;
        let required = |field, what| {
            let missing = || said.error(field, format_args!("the {what} is missing"));
            said.read(field, text_of)?.ok_or_else(missing)
        };
        let (typed, rule) =
            (required(Field::RuleSubject, "column")?, required(Field::Rule, "rule")?);
        let value = said.read(Field::Value, value_of)?;
        let words = text!("{rule} {}", value.unwrap_or(""))?;
        let at = if value.is_some() { Field::Value } else { Field::Rule };
        let blame = |error: Error| error.at(said.at(at));
        let asked = phrase::read(words.trim(), self.sheet.options.decimal).map_err(blame)?;
        let priority = said.read(Field::Priority, |cell| phrase::priority(text_of(cell)?))?;
        let priority = priority.unwrap_or(Priority::Hard);
        let weight = said.read(Field::Weight, |cell| steps::amount(self.sheet, cell))?;
        self.check_fields(asked, priority, weight)?;
        let weight = weight.unwrap_or(1.0);
        let subject =
            self.subject(plan, typed).map_err(|error| error.at(said.at(Field::RuleSubject)))?;

        match asked {
            RulePhrase::Ratio(least, most, span) => {
                self.add_each(plan, &subject, |plan, members| {
                    plan.add_ratio(members, least, most, span, priority, weight).map_err(blame)
                })
            }
            RulePhrase::Run(shortest, longest) => self.add_each(plan, &subject, |plan, members| {
                plan.add_run(members, shortest, longest, priority, weight).map_err(blame)
            }),
            RulePhrase::Changeovers { budget, each, .. } => {
                self.with_changeovers(&subject, |changeovers| {
                    plan.add_changeovers(
                        changeovers,
                        budget.unwrap_or(0.0),
                        priority,
                        weight * each,
                    )
                    .map_err(blame)
                })?;
                self.name_last(plan, name_of(&subject.grouping, subject.picked), None)
            }
            RulePhrase::Time(seconds) => {
                if !plan.has_clock() {
                    note!(self.sheet, "a changeover time counts only once the plan has a takt")?;
                }
                self.with_changeovers(&subject, |changeovers| {
                    plan.add_changeover_times(changeovers, seconds).map_err(blame)
                })
            }
            RulePhrase::NeverFollows(later, earlier) => {
                let (families, name) =
                    self.successors(plan, subject, later, earlier).map_err(blame)?;
                // A family's first bit says that it is the earlier, and its second the later.
                let costs: [f64; 16] =
                    std::array::from_fn(|at| f64::from((at / 4) & 1 != 0 && (at % 4) & 2 != 0));
                let changeovers =
                    Changeovers { families: &families, family_count: 4, costs: Some(&costs) };
                plan.add_changeovers(changeovers, 0.0, priority, weight).map_err(blame)?;
                self.name_last(plan, name, None)
            }
        }
    }

    /// Refuses what the rule has no use for, or cannot do without.
    fn check_fields(
        &self,
        asked: RulePhrase,
        priority: Priority,
        weight: Option<f64>,
    ) -> Result<()> {
        let (said, is_hard) = (self.statement, priority == Priority::Hard);
        let has_table = said.cell(Field::Table).is_some();
        let (field, cause) = match asked {
            RulePhrase::Time(_) if !is_hard || weight.is_some() => (
                Field::Priority,
                "a changeover time only moves the clock, so it has no priority or weight",
            ),
            RulePhrase::Changeovers { budget: None, .. } if is_hard => (
                Field::Priority,
                "changeovers need a budget, such as up to 12, or a priority, such as 1",
            ),
            RulePhrase::Changeovers { needs_table: true, .. } if !has_table => {
                (Field::Table, "changeover costs need a cost for each change, or a table")
            }
            RulePhrase::Ratio(..) | RulePhrase::Run(..) | RulePhrase::NeverFollows(..)
                if has_table =>
            {
                (Field::Table, "only changeovers and their times take a table")
            }
            _ => return Ok(()),
        };
        Err(said.error(field, cause))
    }

    fn subject<'t>(&self, plan: &Plan, typed: &'t str) -> Result<RuleSubject<'t>> {
        let subject = self.product_columns.subject(plan, typed)?;
        subject.picked.map(|picked| subject.grouping.members(picked)).transpose()?;
        let Grouping { title, of, is_flag, doubt, .. } = &subject.grouping;
        doubt.iter().try_for_each(|doubt| note!(self.sheet, "{doubt}"))?;
        if *is_flag && !of.contains(&1) {
            note!(self.sheet, "no product is marked in {}", quoted(title))?;
        }
        Ok(subject)
    }

    /// Adds one rule for the picked or flagged products, or else one for each value that is made.
    fn add_each(
        &self,
        plan: &mut Plan,
        subject: &RuleSubject,
        add: impl Fn(&mut Plan, &[u32]) -> Result<()>,
    ) -> Result<()> {
        let grouping = &subject.grouping;
        let products = |has: &dyn Fn(usize) -> bool| {
            memory::gathered((0..grouping.of.len() as u32).filter(|&at| has(at as usize)))
        };
        if let Some(members) = one_group(subject)? {
            add(plan, &products(&|product| members[product])?)?;
            return self.name_last(plan, name_of(grouping, subject.picked), None);
        }
        let mut is_made = memory::filled(false, grouping.values.len())?;
        for (product, &family) in plan.products.iter().zip(&grouping.of) {
            is_made[family as usize] |= product.units > 0;
        }
        for (family, value) in grouping.values.iter().enumerate() {
            if is_made[family] && !value.is_empty() {
                add(plan, &products(&|product| grouping.of[product] as usize == family)?)?;
                self.name_last(plan, name_of(grouping, Some(value)), Some(value))?;
            }
        }
        Ok(())
    }

    fn with_changeovers(
        &self,
        RuleSubject { grouping, picked }: &RuleSubject,
        add: impl FnOnce(Changeovers) -> Result<()>,
    ) -> Result<()> {
        let costs = self.statement.read(Field::Table, |name| {
            ensure!(
                picked.is_none(),
                InvalidArgument,
                "a table needs a whole column, not one value"
            );
            steps::read(self.sheet, self.tables, name.text, grouping)
        })?;
        if let Some(picked) = picked {
            let families = memory::collected(grouping.members(picked)?.into_iter().map(u32::from))?;
            return add(Changeovers { families: &families, family_count: 2, costs: None });
        }
        if grouping.values.iter().any(String::is_empty) {
            note!(
                self.sheet,
                "the products with no {} count as one family",
                quoted(&grouping.title)
            )?;
        }
        let family_count = grouping.values.len();
        add(Changeovers { families: &grouping.of, family_count, costs: costs.as_deref() })
    }

    /// Each product's family for "never follows", and the rule's name.
    fn successors(
        &self,
        plan: &Plan,
        mut subject: RuleSubject,
        later: &str,
        earlier: &str,
    ) -> Result<(Vec<u32>, String)> {
        let first = subject.picked.take().or(Some(later).filter(|later| !later.is_empty()));
        let is_twice = !later.is_empty() && first != Some(later);
        ensure!(!is_twice, InvalidArgument, "the rule's column names a value already");
        let subject = RuleSubject { grouping: subject.grouping, picked: first };
        let which = || error!(InvalidArgument, "say which value, as in Colour = White");
        let laters = one_group(&subject)?.ok_or_else(which)?;
        // It is a value of the same column, or else named in its own right.
        let earliers = subject.grouping.members(earlier).or_else(|error| match error {
            Error::InvalidArgument(_) => {
                one_group(&self.subject(plan, earlier)?)?.ok_or_else(which)
            }
            other => Err(other),
        })?;
        let pairs = earliers.into_iter().zip(laters);
        let families = pairs.map(|(earlier, later)| u32::from(earlier) + 2 * u32::from(later));
        let later = first.filter(|_| !subject.grouping.is_flag).unwrap_or(&subject.grouping.title);
        Ok((memory::collected(families)?, text!("{later} never follows {earlier}")?))
    }

    /// `value` tells apart the rules that share the planner's own name.
    fn name_last(&self, plan: &mut Plan, usual: impl Display, value: Option<&str>) -> Result<()> {
        let name = match (self.statement.read(Field::Name, text_of)?, value) {
            (Some(own), Some(value)) => text!("{own}: {value}")?,
            (Some(own), None) => text!("{own}")?,
            (None, _) => text!("{usual}")?,
        };
        plan.set_line_rule_name(plan.line_rule_count() - 1, &name)
    }
}

fn value_of(cell: Cell<'_>) -> Result<&str> {
    ensure!(cell.kind != Kind::Date, InvalidArgument, "it holds a date or a time; {RETYPE}");
    text_of(cell)
}

/// A flag for each product that is meant, unless a whole column of values is.
fn one_group(RuleSubject { grouping, picked }: &RuleSubject) -> Result<Option<Vec<bool>>> {
    picked.or(grouping.is_flag.then_some("yes")).map(|value| grouping.members(value)).transpose()
}

fn name_of(grouping: &Grouping, value: Option<&str>) -> impl Display {
    written(move |out| match value {
        Some(value) => write!(out, "{} = {value}", grouping.title),
        None => out.write_str(&grouping.title),
    })
}
