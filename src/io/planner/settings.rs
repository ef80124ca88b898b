//! The Settings sheet: a row for each setting, known by its label.

use super::log::ReadingLog;
use super::page::Page;
use crate::base::wording::{quoted, written};
use crate::base::{Result, ensure, error, memory, text};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::options::{self, OptionSpec, Options, ValueKind};
use crate::io::read::numbers::{Expected, Measure, number, time_of_day};
use crate::io::read::values::{is_dash, text_of};
use crate::io::read::words::key;
use crate::io::read::{dates, parts};
use crate::io::text::date::DateStyle;
use crate::plan::Objective;
use crate::time::{Date, Moment};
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
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// A row of the sheet. `excel/settings.csv`, from which the workbook is built, is made from these.
pub struct Setting {
    /// Its place on the sheet, from 1.
    pub row: usize,
    pub label: &'static str,
    takes: SettingKind,
    pub hint: &'static str,
}

enum SettingKind {
    /// The option of this name, and the least number that its cell may hold.
    Option(&'static str, f64),
    Objective,
    BoxMinutes,
    OrderOptions,
    BuiltAsOf,
}

const fn setting(
    row: usize,
    label: &'static str,
    takes: SettingKind,
    hint: &'static str,
) -> Setting {
    Setting { row, label, takes, hint }
}

const fn option(name: &'static str) -> SettingKind {
    SettingKind::Option(name, 0.0)
}

/// In the order in which the report lists them.
#[rustfmt::skip]
pub const SETTINGS: &[Setting] = &[
    setting(1, "Takt, seconds a unit", SettingKind::Option("takt", LEAST_TAKT), "Blank: whatever fills the shifts on Calendar."),
    setting(2, "Start of work", option("start"), "Blank: when the first shift starts."),
    setting(11, "First day", option("from"), "Blank: the first of the month of the earliest order."),
    setting(12, "Last day", option("to"), "Blank: the last due date."),
    setting(13, "Working days", option("days"), "Their number, in place of the last day."),
    setting(14, "Weekdays", option("workdays"), "Blank: Mon-Fri. Also Mon-Sat, Mon,Wed,Fri or all."),
    setting(15, "Orders are due at", option("due-time"), "Blank: the end of their day."),
    setting(16, "Allow late orders", option("allow-late"), "Yes: if the dates cannot be met, make the lateness least."),
    setting(10, "Resume at", option("resume"), "When the line goes on after what was built."),
    setting(4, "Objective", SettingKind::Objective, "Blank: squared deviations."),
    setting(5, "Product weight", option("blend"), "With Parts usage, products and their weights count only above 0."),
    setting(7, "Effort", SettingKind::Option("effort", 0.001), "Blank: 1, about a second of search for line rules or parts."),
    setting(6, "Time limit, seconds", SettingKind::Option("time-limit", 0.001), "Blank: 30. Then, as with Esc, the best so far is kept."),
    setting(3, "Minutes a box column", SettingKind::BoxMinutes, "Blank: 20. It is the period of the pick list too."),
    setting(17, "Options for Orders", SettingKind::OrderOptions, "For an export, such as: --where Line=L1 --column due=Ship date"),
    setting(18, "Changeover chart by", option("by"), "Product, or a column of Products. It takes nine more solves."),
    setting(8, "Slots built as planned", option("built-slots"), "Mid-shift: so many are kept from the Sequence sheet."),
    setting(9, BUILT_AS_OF, SettingKind::BuiltAsOf, "Today's date (Ctrl+;), whenever anything is given as built."),
];

impl Setting {
    /// The type of its value, as in [`ValueKind::name`], and the choices that its cell offers.
    pub fn value_type(&self) -> Result<(&'static str, Vec<&'static str>)> {
        let (name, choices): (_, &[_]) = match self.takes {
            SettingKind::Option(name, _) => match named(name)?.kind {
                kind @ ValueKind::Flag(_) => (kind.name(), &["yes", "no"]),
                kind => return Ok((kind.name(), memory::gathered(kind.choices())?)),
            },
            SettingKind::Objective => ("choice", &OBJECTIVES.map(|known| known.0)),
            SettingKind::BoxMinutes => ("count", &[]),
            SettingKind::OrderOptions => ("text", &[]),
            SettingKind::BuiltAsOf => ("date", &[]),
        };
        Ok((name, memory::copied(choices)?))
    }
}

pub struct Settings {
    pub options: Options,
    pub objective: &'static str,
    /// How the Orders sheet is to be read.
    pub reading: Options,
    /// With the cell for it.
    pub built_as_of: (Option<Date>, String),
}

impl Settings {
    pub fn read(page: &Page, log: &mut ReadingLog) -> Result<Self> {
        let [labels, values] = match page.header {
            Some(_) => [page.titled("Setting")?, page.titled("Value")?],
            None => [0, 1],
        };
        let row_of = |label: &str| {
            let fits = |cell: Cell| *key(cell.text) == *key(label);
            page.rows.iter().copied().find(|row| row.cell(labels).is_some_and(fits))
        };
        let place = match row_of(BUILT_AS_OF) {
            Some(row) => text!("{}", page.at(row, values))?,
            None => text!("{}", page.grid.origin.name)?,
        };
        let mut settings = Settings {
            options: Options::default(),
            objective: OBJECTIVES[0].0,
            reading: Options::default(),
            built_as_of: (None, place),
        };
        settings.options.run.time_limit = Some(TIME_LIMIT);
        settings.options.run.pitch = Some(BOX_MINUTES * 60.0);
        let mut unread: Vec<GridRow> = memory::copied(&page.rows)?;
        for Setting { label, takes, .. } in SETTINGS {
            let Some(row) = row_of(label) else { continue };
            unread.retain(|other| other.place != row.place);
            let Some(cell) = row.cell(values).filter(|&cell| !is_dash(cell)) else { continue };
            let at = page.at(row, cell.column);
            log.add(label, shown(cell), &at)?;
            settings.take(takes, cell).map_err(|error| error.at(format_args!("{at} ({label})")))?;
        }
        // A value beside a mistyped or repeated label must not pass unseen.
        let Some(&row) = unread.iter().find(|row| row.cell(values).is_some()) else {
            return Ok(settings);
        };
        let (at, typed) = (page.at(row, labels), row.cell(labels).map_or("", |cell| cell.text));
        Err(error!(InvalidArgument, "{at}: {} is no setting, or is listed twice", quoted(typed)))
    }

    fn take(&mut self, takes: &SettingKind, cell: Cell) -> Result<()> {
        let options = &mut self.options;
        match *takes {
            SettingKind::Option(name, least) => set_from_cell(options, named(name)?, least, cell)?,
            SettingKind::Objective => {
                let found = OBJECTIVES.into_iter().find(|known| *key(known.0) == *key(cell.text));
                let unknown = || error!(InvalidArgument, "it must hold an objective from its list");
                (self.objective, options.objective) = found.ok_or_else(unknown)?;
                options.best_sum = options.objective == Objective::MaxAbsolute;
            }
            SettingKind::BoxMinutes => {
                options.run.pitch = Some(60.0 * at_least(1.0, Measure::Whole, cell)?)
            }
            SettingKind::OrderOptions => self.reading = reading(cell)?,
            SettingKind::BuiltAsOf => self.built_as_of.0 = Some(date(cell)?),
        }
        Ok(())
    }
}

fn named(name: &str) -> Result<&'static OptionSpec> {
    options::with_option(name, Ok)
}

/// A cell may hold a real number, date or time where the command line has only text.
fn set_from_cell(options: &mut Options, option: &OptionSpec, least: f64, cell: Cell) -> Result<()> {
    match option.kind {
        ValueKind::Flag(store) | ValueKind::File(store) => {
            let answer = parts::mark(cell, false)
                .ok_or_else(|| error!(InvalidArgument, "it must be yes or no"));
            answer.map(|is_on| store(options, is_on))
        }
        ValueKind::Number(..) | ValueKind::Duration(_) => {
            option.set_number(options, at_least(least, Measure::Any, cell)?)
        }
        ValueKind::Count(..) => option.set_number(options, at_least(least, Measure::Whole, cell)?),
        ValueKind::TimeOfDay(_) => option.set_number(options, time_of_day(cell)?),
        ValueKind::DateOrTime(_) if time_of_day(cell).is_ok() => {
            option.set(options, &text!("{}", Moment(time_of_day(cell)?))?)
        }
        ValueKind::Date(_) | ValueKind::DateOrTime(_) => {
            option.set(options, &text!("{}", date(cell)?)?)
        }
        ValueKind::Choice(_) | ValueKind::Text(_) | ValueKind::List(_) => {
            option.set(options, text_of(cell)?)
        }
    }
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

fn at_least(least: f64, measure: Measure, cell: Cell) -> Result<f64> {
    number(cell, Expected { measure, least, blank: None })
}

fn reading(cell: Cell) -> Result<Options> {
    const KNOWN: [&str; 10] = [
        "column",
        "ignore-column",
        "where",
        "add-duplicates",
        "decimal",
        "date-order",
        "hidden-columns",
        "round",
        "buckets",
        "bucket-due",
    ];
    let mut options = Options::default();
    for option in text_of(cell)?.split("--").filter(|option| !option.trim().is_empty()) {
        let name = option.split_whitespace().next().unwrap_or("");
        let known = written(|out| KNOWN.iter().try_for_each(|name| write!(out, " --{name}")));
        ensure!(KNOWN.contains(&name), InvalidArgument, "it takes only the options{known}");
        options.set(option)?;
    }
    Ok(options)
}
