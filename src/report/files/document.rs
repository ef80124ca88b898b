//! All that there is to write, whatever the format.

use super::slots::SlotTable;
use crate::base::wording::written;
use crate::io::options::{Deviations, RunOptions};
use crate::plan::{Method, Plan};
use crate::report::named::{NamedTable, Prerequisite, SheetLayout, TABLES};
use crate::report::objective::objective;
use crate::report::outcome::Outcome;
use crate::report::outline::Outline;
use crate::report::summary::{LineKind, Provenance, SummaryLine, plan_line, tolerance};
use crate::report::table::{StoredTable, Table};
use crate::report::value::Value;
use crate::report::{line, scores, sequence};
use crate::score::TOLERANCE;
use crate::solve::TradeoffPoint;
use anyhow::{Result, ensure};

/// They are all held in memory, and this many take 160 MB.
const MAX_DEVIATION_CELLS: usize = 20_000_000;
/// The widest sheet, less the other columns.
const MAX_DEVIATION_COLUMNS: usize = 16_000;

pub struct Document<'a> {
    /// For standard error and a workbook's summary.
    pub lines: Vec<SummaryLine>,
    /// The same for JSON.
    pub(super) facts: Vec<(&'static str, serde_json::Value)>,
    /// The one table that CSV holds, and its title.
    pub(super) main: Box<dyn Table + 'a>,
    pub(super) title: &'static str,
    /// The tables that JSON and a workbook hold beside it.
    pub(super) others: Vec<(&'static NamedTable, StoredTable)>,
    /// For a workbook's heijunka box and charts.
    pub(super) outcome: Option<&'a Outcome<'a>>,
    /// For a trade-off, the line that says how to get a point.
    pub(super) advice: Option<SummaryLine>,
}

/// Which tables of a sequence are wanted.
#[derive(Clone, Copy)]
pub struct WantedTables {
    pub table: Option<&'static NamedTable>,
    /// Every table that is of use, beside that one.
    pub all: bool,
}

fn has(outline: &Outline, needs: Prerequisite) -> bool {
    match needs {
        Prerequisite::Nothing => true,
        Prerequisite::Calendar => outline.has_calendar(),
        Prerequisite::LineRules => outline.has_line_rules(),
    }
}

impl WantedTables {
    /// Refuses before any long work what could not be written.
    pub fn check(self, plan: &Plan, options: &RunOptions) -> Result<()> {
        let (outline, columns) = (&Outline::of(plan)?, plan.product_count() + plan.part_count());
        let fits = columns <= MAX_DEVIATION_COLUMNS
            && columns.saturating_mul(plan.slot_count()) <= MAX_DEVIATION_CELLS;
        ensure!(
            fits || options.deviations != Some(Deviations::All),
            "--deviations all is limited to {MAX_DEVIATION_COLUMNS} columns and {MAX_DEVIATION_CELLS} \
             values; use --deviations largest"
        );
        let lacks =
            |needs| self.table.is_some_and(|table| table.needs == needs && !has(outline, needs));
        ensure!(
            !lacks(Prerequisite::LineRules),
            "that --table needs line rules, such as --rules FILE"
        );
        ensure!(
            !lacks(Prerequisite::Calendar),
            "that --table needs a calendar, such as --shift 06:00-14:00 or --days 20"
        );
        let is_priced = plan.method == Method::Auto && !outline.is_min_max() && !plan.has_parts();
        ensure!(
            !options.prices || is_priced,
            "--prices needs a sum objective, the method auto and no parts"
        );
        ensure!(
            !options.prices || !outline.built_is_counted(),
            "--prices needs what was built in order, from --built"
        );
        Ok(())
    }

    fn others(self, outcome: &Outcome) -> Result<Vec<(&'static NamedTable, StoredTable)>> {
        let outline = &outcome.schedule.outline;
        let is_wanted = |table: &&NamedTable| {
            // Those of a calendar or of line rules are there whenever they say something.
            let is_asked = self.table.is_some_and(|asked| asked.names == table.names)
                && table.needs == Prerequisite::Nothing;
            let is_of_use = has(outline, table.needs) && (table.is_of_use)(outline);
            self.all && table.layout != SheetLayout::Sequence && (is_of_use || is_asked)
        };
        TABLES.iter().filter(is_wanted).map(|table| Ok((table, (table.make)(outcome)?))).collect()
    }

    /// A sequence that is only being scored is listed again only if there is more to say of its slots.
    fn main<'a>(self, outcome: &'a Outcome) -> Result<Box<dyn Table + 'a>> {
        let (schedule, is_given) =
            (&outcome.schedule, matches!(outcome.from, Provenance::Given(_)));
        let is_bare = self.table.is_none()
            && outcome.options.deviations.is_none()
            && schedule.times().is_none();
        Ok(Box::new(match self.table {
            Some(table) if !self.all && table.layout != SheetLayout::Sequence => {
                (table.make)(outcome)?
            }
            _ if self.all || !is_given || !is_bare => {
                return Ok(Box::new(SlotTable::new(
                    outcome,
                    schedule.shown(),
                    &sequence::usual_columns(outcome)?,
                )?));
            }
            _ if schedule.outline.has_line_rules() => {
                line::line_rules(&schedule.outline, schedule.sequence)?
            }
            _ => scores::scores(outcome, true, true)?,
        }))
    }
}

impl<'a> Document<'a> {
    pub(super) fn of_table(title: &'static str, main: Box<dyn Table + 'a>) -> Self {
        let (lines, facts, others) = Default::default();
        Document { lines, facts, main, title, others, outcome: None, advice: None }
    }

    pub fn of_outcome(outcome: &'a Outcome, wanted: WantedTables) -> Result<Self> {
        let (others, mut lines) = (wanted.others(outcome)?, outcome.lines()?);
        let is_solved = matches!(outcome.from, Provenance::Solved(..));
        if is_solved
            && outcome.schedule.outline.has_calendar()
            && !wanted.all
            && wanted.table.is_none()
        {
            let advice = "use --table days, or -o month.xlsx for every table";
            lines.push(SummaryLine::new(LineKind::Detail, "by day", advice)?);
        }
        for rule in outcome.planner.iter().flat_map(|planner| &planner.log.in_force) {
            let words = format_args!("{}: {} ({})", rule.label, rule.words, rule.place);
            lines.push(SummaryLine::new(LineKind::Detail, "in force", words)?);
        }
        let plain = Document::of_table("Sequence", wanted.main(outcome)?);
        Ok(Document { lines, facts: facts(outcome)?, others, outcome: Some(outcome), ..plain })
    }

    /// `by` is the title of the column whose changeovers the points count.
    pub fn of_tradeoff(plan: &Plan, points: &[TradeoffPoint], by: &str) -> Result<Self> {
        let (objective, quote) =
            (objective(plan).to_string(), if by.contains(' ') { "\"" } else { "" });
        let how = written(|out| {
            write!(
                out,
                "solve with --changeovers {quote}{by}=N{quote} and no other budget or priority for changeovers"
            )
        });
        let advice = || SummaryLine::new(LineKind::Detail, "to get a point", &how);
        let cost = SummaryLine::new(LineKind::Headline, "cost", &objective)?;
        let mut lines = vec![plan_line(&Outline::of(plan)?)?, cost, advice()?];
        lines.extend(points.iter().any(|point| point.is_optimal).then_some(tolerance()?));
        let facts = vec![("objective", objective.into()), ("by", by.into())];
        let plain = Document::of_table("Tradeoff", Box::new(line::tradeoff(points)?));
        Ok(Document { lines, facts, advice: Some(advice()?), ..plain })
    }

    /// The Z table of the plan's assignment form, or with `square` its Psi or C table.
    pub fn of_assignment_form(
        plan: &Plan,
        square: Option<fn(&crate::score::Tables) -> &ndarray::Array2<f64>>,
    ) -> Result<Self> {
        let (outline, tables, slots) = (Outline::of(plan)?, plan.tables()?, plan.slot_count());
        let square = square.map(|pick| pick(&tables));
        let mut table = StoredTable::new(1 + slots, 2 + square.map_or(1, |_| slots))?;
        table.set_row(0, &["Product", "Copy"])?;
        match square {
            Some(_) => table.set_from(0, 2, (1..=slots).map(Value::Count))?,
            None => table.set(0, 2, Value::Text("Ideal slot"))?,
        }
        let products = outline.product_names().zip(outline.demands());
        let copies = products.flat_map(|(name, demand)| (1..=demand).map(move |copy| (name, copy)));
        for (at, (name, copy)) in copies.enumerate() {
            table.set_from(at + 1, 0, [Value::Text(name), Value::Count(copy)])?;
            match square {
                Some(cells) => table.set_from(
                    at + 1,
                    2,
                    cells.row(at).iter().map(|&cell| Value::Figure(cell)),
                )?,
                None => table.set(at + 1, 2, Value::Count(tables.ideal_slots[at] + 1))?,
            }
        }
        Ok(Document::of_table("Table", Box::new(table)))
    }
}

fn facts(outcome: &Outcome) -> Result<Vec<(&'static str, serde_json::Value)>> {
    let (schedule, score) = (&outcome.schedule, outcome.score()?);
    let mut facts = vec![
        ("status", outcome.from.status().name().into()),
        ("objective", objective(schedule.plan()).to_string().into()),
        ("cost", score.cost.into()),
        ("largest_deviation", score.largest_deviation.into()),
        ("slots", schedule.sequence.len().into()),
    ];
    match outcome.from {
        Provenance::Solved(solution, method) => facts.extend([
            ("method", method.name().into()),
            ("optimal", solution.is_optimal().into()),
            ("lower_bound", solution.lower_bound().into()),
            ("cycle_length", solution.cycle().len().into()),
            ("repeats", solution.repeats().into()),
            ("tolerance", TOLERANCE.into()),
            ("warning", solution.warning().into()),
        ]),
        Provenance::Given(rule) => facts.push(("broken_rule", rule.into())),
        Provenance::Missed(cause) => {
            facts.extend([("optimal", false.into()), ("warning", cause.into())])
        }
    }
    if schedule.outline.has_calendar() {
        facts.push(("takt", schedule.plan().takt()?.into()));
    }
    Ok(facts)
}
