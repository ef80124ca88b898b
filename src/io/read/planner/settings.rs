//! The Settings sheet: a row for each setting, known by its label.

use super::account::Account;
use super::page::Page;
use crate::base::wording::{quoted, written};
use crate::base::{Result, ensure, error, memory, text};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::calendar::{self, CalendarOptions};
use crate::io::read::numbers::{Expected, Measure, number, time_of_day};
use crate::io::read::options::Options;
use crate::io::read::values::{is_dash, text_of};
use crate::io::read::words::key;
use crate::io::read::{dates, parts};
use crate::io::text::clock::Moment;
use crate::io::text::date::DateStyle;
use crate::plan::Objective;
use crate::time::Date;
use std::fmt::Display;
use std::time::Duration;

/// The first is the default. Many sequences share the least maximum, so that one goes on to the sum.
const OBJECTIVES: [(&str, Objective); 4] = [
    ("squared deviations", Objective::SumSquared),
    ("absolute deviations", Objective::SumAbsolute),
    ("largest deviation", Objective::MaxAbsolute),
    (PARTS_USAGE, Objective::SumSquared),
];
pub const PARTS_USAGE: &str = "parts usage";
pub const BUILT_AS_OF: &str = "Built as of";

/// A takt below this is a time of day that has lost its format.
const LEAST_TAKT: f64 = 0.05;
const BOX_MINUTES: f64 = 20.0;
const SECONDS: f64 = 30.0;

pub struct Settings {
    pub calendar: CalendarOptions,
    pub objective: (&'static str, Objective),
    pub product_weight: f64,
    pub effort: f64,
    pub time_limit: Duration,
    pub pitch: f64,
    /// How the Orders sheet is to be read.
    pub reading: Options,
    pub chart_by: Option<String>,
    pub slots_built: usize,
    /// With the cell for it.
    pub built_as_of: (Option<Date>, String),
}

/// A cell as its user sees it.
pub fn shown(cell: Cell) -> impl Display {
    written(move |out| match (cell.kind, Date::from_serial(cell.number)) {
        (Kind::Date, Ok(date)) if !date.is_numbered() => date.fmt(out),
        (Kind::Date, _) => Moment(cell.number * 86_400.0 + 0.5).hours_and_minutes().fmt(out),
        _ => out.write_str(cell.text),
    })
}

pub fn date(cell: Cell) -> Result<Date> {
    dates::read(cell, DateStyle::default())?.ok_or_else(|| error!(InvalidArgument, "it is no date"))
}

fn at_least(least: f64, measure: Measure) -> impl Fn(Cell) -> Result<f64> {
    move |cell| number(cell, Expected { measure, least, blank: None })
}

struct SettingsReader<'r, 'a> {
    page: &'r Page<'a>,
    account: &'r mut Account,
    /// Those of the label and of the value.
    columns: [usize; 2],
    unread: Vec<GridRow<'a>>,
}

impl<'a> SettingsReader<'_, 'a> {
    fn row(&self, label: &str) -> Option<GridRow<'a>> {
        let fits = |cell: Cell| *key(cell.text) == *key(label);
        self.page.rows.iter().copied().find(|row| row.cell(self.columns[0]).is_some_and(fits))
    }

    fn read<T>(&mut self, label: &str, read: impl FnOnce(Cell) -> Result<T>) -> Result<Option<T>> {
        let Some(row) = self.row(label) else { return Ok(None) };
        self.unread.retain(|other| other.place != row.place);
        let Some(cell) = row.cell(self.columns[1]).filter(|&cell| !is_dash(cell)) else {
            return Ok(None);
        };
        let at = self.page.at(row, cell.column);
        self.account.add(label, shown(cell), &at)?;
        read(cell).map(Some).map_err(|error| error.at(format_args!("{at} ({label})")))
    }

    fn calendar(&mut self) -> Result<CalendarOptions> {
        let date = |cell: Cell| text!("{}", date(cell)?);
        let days = |cell: Cell| calendar::day_count(text_of(cell)?);
        let moment = |cell: Cell| match time_of_day(cell) {
            Ok(time) => text!("{}", Moment(time)),
            Err(_) => date(cell),
        };
        let answer = |cell: Cell| {
            parts::mark(cell, false).ok_or_else(|| error!(InvalidArgument, "it must be yes or no"))
        };
        Ok(CalendarOptions {
            takt: self.read("Takt, seconds a unit", at_least(LEAST_TAKT, Measure::Any))?,
            start: self.read("Start of work", time_of_day)?,
            from: self.read("First day", date)?,
            to: self.read("Last day", date)?,
            days: self.read("Working days", days)?,
            workdays: self.read("Weekdays", |cell| calendar::weekdays(text_of(cell)?))?,
            due_time: self.read("Orders are due at", time_of_day)?,
            allow_late: self.read("Allow late orders", answer)?.unwrap_or(false),
            resume: self.read("Resume at", moment)?,
            ..CalendarOptions::default()
        })
    }

    /// A value beside a mistyped or repeated label must not pass unseen.
    fn check_all_read(&self) -> Result<()> {
        let [label, value] = self.columns;
        let Some(&row) = self.unread.iter().find(|row| row.cell(value).is_some()) else {
            return Ok(());
        };
        let (at, typed) = (self.page.at(row, label), row.cell(label).map_or("", |cell| cell.text));
        Err(error!(InvalidArgument, "{at}: {} is no setting, or is listed twice", quoted(typed)))
    }
}

fn objective(cell: Cell) -> Result<(&'static str, Objective)> {
    let found = OBJECTIVES.into_iter().find(|known| *key(known.0) == *key(cell.text));
    found.ok_or_else(|| error!(InvalidArgument, "it must hold an objective from its list"))
}

fn reading(cell: Cell) -> Result<Options> {
    const KNOWN: [&str; 6] =
        ["column", "ignore-column", "where", "add-duplicates", "decimal", "date-order"];
    let mut options = Options::default();
    for option in text_of(cell)?.split("--").filter(|option| !option.trim().is_empty()) {
        let name = option.split_whitespace().next().unwrap_or("");
        let known = written(|out| KNOWN.iter().try_for_each(|name| write!(out, " --{name}")));
        ensure!(KNOWN.contains(&name), InvalidArgument, "it takes only the options{known}");
        options.set(option)?;
    }
    Ok(options)
}

impl Settings {
    pub fn read(page: &Page, account: &mut Account) -> Result<Self> {
        let columns = match page.header {
            Some(_) => [page.titled("Setting")?, page.titled("Value")?],
            None => [0, 1],
        };
        let mut reader =
            SettingsReader { page, account, columns, unread: memory::copied(&page.rows)? };
        let (any, whole) = (Measure::Any, Measure::Whole);
        let seconds = |cell: Cell| at_least(0.001, any)(cell).map(|seconds| seconds.min(1e9));
        let effort = |cell: Cell| {
            let effort = at_least(0.001, any)(cell)?;
            ensure!(effort <= 1000.0, InvalidArgument, "it must be from 0.001 to 1000");
            Ok(effort)
        };
        let place = match reader.row(BUILT_AS_OF) {
            Some(row) => text!("{}", page.at(row, columns[1]))?,
            None => text!("{}", page.grid.origin.name)?,
        };
        let settings = Settings {
            calendar: reader.calendar()?,
            objective: reader.read("Objective", objective)?.unwrap_or(OBJECTIVES[0]),
            product_weight: reader.read("Product weight", at_least(0.0, any))?.unwrap_or(0.0),
            effort: reader.read("Effort", effort)?.unwrap_or(1.0),
            time_limit: Duration::from_secs_f64(
                reader.read("Time limit, seconds", seconds)?.unwrap_or(SECONDS),
            ),
            pitch: 60.0
                * reader.read("Minutes a box column", at_least(1.0, whole))?.unwrap_or(BOX_MINUTES),
            reading: reader.read("Options for Orders", reading)?.unwrap_or_default(),
            chart_by: reader.read("Changeover chart by", |cell| text!("{}", text_of(cell)?))?,
            slots_built: reader.read("Slots built as planned", at_least(0.0, whole))?.unwrap_or(0.0)
                as usize,
            built_as_of: (reader.read(BUILT_AS_OF, date)?, place),
        };
        reader.check_all_read().map(|()| settings)
    }
}
