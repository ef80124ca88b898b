//! From the files on the command line to a plan and its sequences. `formats` gets the cells out of
//! a file, and the library reads them.

use crate::args::{Decimal, Objective, PlanArgs};
use crate::formats::{self, Request, composed};
use crate::messages::note;
use crate::source::Source;
use anyhow::{Context, Result, ensure};
use chrono::{Datelike, Local};
use prv::io::grid::origin::{Addressing, Origin};
use prv::io::grid::{Content, Grid};
use prv::io::read::{self, Extent, Form, Options, Planner, Sheet};
use prv::io::text::number::DecimalMark;
use prv::{Date, Plan};

const PLAN_MEGABYTES: u64 = 32;
/// Enough for the longest sequence, with its times.
const SEQUENCE_MEGABYTES: u64 = 512;

/// What the files and options ask for.
pub struct Input {
    pub plan: Plan,
    /// Each product's family, if a column was named to sort them by.
    pub families: Option<Vec<u32>>,
    /// The rest of the planning workbook, if the plan is one.
    pub planner: Option<Planner>,
}

pub fn read_plan(args: &PlanArgs) -> Result<Plan> {
    Ok(read_input(args, None)?.plan)
}

pub fn read_input(args: &PlanArgs, by: Option<&str>) -> Result<Input> {
    let file = || args.plan.to_string();
    let bytes = args.plan.bytes(PLAN_MEGABYTES).with_context(file)?;
    if args.plan.sheet.is_none()
        && args.reading.sheet.is_none()
        && let Some(grids) = formats::planner_sheets(&bytes).with_context(file)?
    {
        return read_planner(&grids, args, by).with_context(file);
    }
    let mut sheet = sheet_of(&bytes, &args.plan, Form::Plan, &["plan"], args)?;
    drop(bytes);
    sheet.options.awaits_rules = by.is_some() || args.line.rules.is_some();
    let mut plan = noting(&sheet, Sheet::read_plan)?;
    let families = by.map(|by| noting(&sheet, |sheet| sheet.read_families(&plan, &composed(by))));
    let families = families.transpose().context("--by")?.map(|found| found.0);
    if let Some(source) = &args.line.rules {
        noting(&open_rules(source, args)?, |rules| rules.read_line_rules(Some(&sheet), &mut plan))?;
    }
    noting(&sheet, Sheet::note_unused_columns)?;
    drop(sheet);
    if let Some(source) = &args.line.previous {
        let usual = ["previous", "sequence"];
        with_sequence(source, &usual, args, |previous, _| previous.read_previous(&mut plan))?;
    }
    if let Some(source) = &args.calendar.stock {
        let stock = open(source, Form::Stock, &["stock", "inventory"], args)?;
        noting(&stock, |stock| stock.read_stock(&mut plan))?;
    }
    if let Some(source) = &args.parts.bill {
        let bill = open(source, Form::Bill, &["bill", "parts", "bom"], args)?;
        noting(&bill, |bill| bill.read_bill(&mut plan, &[]))?;
    }
    plan.set_effort(args.effort.unwrap_or(1.0)).context("--effort")?;
    for fix in &args.rules.fix {
        read::fix_slots(&mut plan, fix.slots.clone(), &composed(&fix.product)).context("--fix")?;
    }
    if let Some(source) = &args.rules.fixed {
        let fixed = open(source, Form::Fixed, &["fixed", "fixed slots"], args)?;
        noting(&fixed, |fixed| fixed.read_fixed_slots(&mut plan))?;
    }
    if let Some(source) = &args.rules.built {
        let extent = args.rules.built_slots.map_or(Extent::Start, Extent::First);
        let built = open(source, Form::Sequence, &["built", "sequence"], args)?;
        let built = noting(&built, |built| built.read_sequence(&plan, extent))?;
        plan.freeze(&built)?;
    }
    Ok(Input { plan, families, planner: None })
}

fn read_planner(grids: &[Grid], args: &PlanArgs, by: Option<&str>) -> Result<Input> {
    let is_plain = options(args, Form::Plan) == Options::default()
        && args.sources().count() == 1
        && args.rules.fix.is_empty()
        && args.effort.is_none();
    ensure!(
        is_plain,
        "a planning workbook holds its own rules and settings, so it takes no options for them; to read one \
         sheet as a plain table, use --sheet"
    );
    let now = Local::now();
    let today = Date::new(now.year(), now.month(), now.day())?;
    let (mut plan, planner) = Planner::read(&grids.iter().collect::<Vec<_>>(), Some(today))?;
    planner.account.notes.iter().for_each(|text| note!("{}: {text}", args.plan));
    let families =
        by.map(|by| planner.families(&mut plan, &composed(by))).transpose().context("--by")?;
    Ok(Input { plan, families, planner: Some(planner) })
}

/// Reads a whole sequence, or with `repeat` a pattern that fills the plan when repeated.
pub fn read_sequence(
    source: &Source,
    plan: &Plan,
    args: &PlanArgs,
    repeat: bool,
) -> Result<Vec<u32>> {
    with_sequence(source, &["sequence"], args, |sheet, is_typed| {
        sheet.read_sequence(plan, if repeat || is_typed { Extent::Repeated } else { Extent::Whole })
    })
}

/// Reads a file, or a pattern that is typed in its place; `read` is told if it was typed.
fn with_sequence<T>(
    source: &Source,
    usual_sheets: &[&str],
    args: &PlanArgs,
    read: impl FnOnce(&Sheet, bool) -> prv::Result<T>,
) -> Result<T> {
    let Some(typed) = source.may_be_pattern() else {
        let sheet = open(source, Form::Sequence, usual_sheets, args)?;
        return noting(&sheet, |sheet| read(sheet, false));
    };
    let mut grid = Grid::new(Origin {
        addressing: Addressing::List,
        name: "as a pattern".into(),
        ..Origin::default()
    });
    grid.push(0, 0, Content::Text(&composed(typed)))?;
    let sequence = noting(&Sheet::new(grid, Options::default()), |sheet| read(sheet, true));
    sequence.with_context(|| format!("{source}: there is no such file"))
}

pub fn read_priced_sequence(
    source: &Source,
    plan: &Plan,
    args: &PlanArgs,
) -> Result<(Vec<u32>, Vec<f64>)> {
    noting(&open(source, Form::Priced, &["sequence"], args)?, |sheet| {
        sheet.read_priced_sequence(plan)
    })
}

fn open(source: &Source, form: Form, usual_sheets: &[&str], args: &PlanArgs) -> Result<Sheet> {
    let is_short = matches!(form, Form::Bill | Form::Stock);
    let bytes = source.bytes(if is_short { PLAN_MEGABYTES } else { SEQUENCE_MEGABYTES });
    sheet_of(&bytes.with_context(|| source.to_string())?, source, form, usual_sheets, args)
}

/// The options that describe a file's layout bind the plan; other files may differ from it.
fn sheet_of(
    bytes: &[u8],
    source: &Source,
    form: Form,
    usual_sheets: &[&str],
    args: &PlanArgs,
) -> Result<Sheet> {
    let (is_plan, options) = (form == Form::Plan, options(args, form));
    let request = Request {
        file: &source.to_string(),
        sheet: source.sheet.as_deref().or(args.reading.sheet.as_deref().filter(|_| is_plan)),
        encoding: args.reading.encoding,
        separator: args.reading.separator.filter(|_| is_plan),
        usual_sheets,
        is_plan,
        wanted: &form.wanted().to_string(),
        merit: &|grid| read::merit(grid, form, &options),
    };
    let grid = formats::read(bytes, &request);
    Ok(Sheet::new(grid.with_context(|| source.to_string())?, options))
}

fn open_rules(source: &Source, args: &PlanArgs) -> Result<Sheet> {
    let request = Request {
        file: &source.to_string(),
        sheet: source.sheet.as_deref(),
        encoding: args.reading.encoding,
        separator: None,
        usual_sheets: &["rules", "line rules"],
        is_plan: false,
        wanted: "the titles column and rule",
        merit: &read::rules_merit,
    };
    let grid = source.bytes(PLAN_MEGABYTES).and_then(|bytes| formats::read(&bytes, &request));
    Ok(Sheet::new(grid.with_context(|| source.to_string())?, options(args, Form::Plan)))
}

fn options(args: &PlanArgs, form: Form) -> Options {
    let PlanArgs { reading, penalties, parts, .. } = args;
    let text = |typed: &String| composed(typed).into_owned();
    let conditions = reading.conditions.iter().filter(|_| form == Form::Plan);
    // The parts are those of the bill if there is one, and else the plan's own.
    let has_parts = parts.bill.is_some() == (form == Form::Bill);
    Options {
        columns: reading.column.iter().map(|(role, title)| (*role, text(title))).collect(),
        ignored: reading.ignore_column.iter().map(text).collect(),
        conditions: conditions.map(|(title, value)| (text(title), text(value))).collect(),
        no_header: reading.no_header,
        add_duplicates: reading.add_duplicates,
        decimal: reading.decimal.map(|mark| match mark {
            Decimal::Point => DecimalMark::Point,
            Decimal::Comma => DecimalMark::Comma,
        }),
        pack_size: args.pack_size,
        objective: match penalties.objective {
            Objective::SumSquared => prv::Objective::SumSquared,
            Objective::SumAbsolute => prv::Objective::SumAbsolute,
            Objective::MaxAbsolute => prv::Objective::MaxAbsolute,
        },
        best_sum: penalties.best_sum,
        exponent: penalties.exponent,
        ahead_weight: penalties.ahead_weight,
        behind_weight: penalties.behind_weight,
        curve: penalties.curve.clone(),
        limit: args.rules.limit,
        all_parts: parts.parts && has_parts,
        parts: parts.part.iter().filter(|_| has_parts).map(text).collect(),
        classes: parts.class.iter().filter(|_| has_parts).map(text).collect(),
        part_weights: parts
            .part_weight
            .iter()
            .map(|(title, weight)| (text(title), *weight))
            .collect(),
        blend: parts.blend.unwrap_or(0.0),
        line_rules: args.line.given().map(|(name, value)| (name.to_owned(), text(value))).collect(),
        awaits_rules: false,
        calendar: args.calendar.options(),
    }
}

/// Shows a reading's notes, even if it fails: they may explain why.
fn noting<T>(sheet: &Sheet, read: impl FnOnce(&Sheet) -> prv::Result<T>) -> Result<T> {
    let outcome = read(sheet);
    sheet.take_notes().iter().for_each(|text| note!("{text}"));
    Ok(outcome?)
}
