//! Cycle times, in whatever unit a table gives them.

use super::products::ListedProduct;
use super::sheet::note;
use super::table::InputTable;
use super::titles::{self, split_time_unit};
use super::values::{is_dash, is_number, text_of};
use super::words::{before_brackets, key, words};
use crate::base::wording::quoted;
use crate::base::{Error, Result, ensure, error};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::role::Role;
use crate::io::text::clock;
use crate::io::text::number::typed;
use crate::io::text::time_unit::{TimeUnit, UnitWording, seconds_named};
use crate::plan::Plan;

const HOUR: f64 = 3600.0;
/// Hours and minutes are 60 times minutes and seconds. A cycle time that is half that far from the
/// takt has likely been taken for the wrong one.
const FAR_FROM_TAKT: f64 = 30.0;
/// One that is this near to it has not.
const NEAR_TO_TAKT: f64 = 4.0;

pub fn set<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
) -> Result<()> {
    let Some(column) = table.column(Role::CycleTime) else { return Ok(()) };
    let cell = |row| table.merged_cell(row, column).filter(|&cell| !is_dash(cell));
    let cells = products.iter().filter_map(|product| cell(product.row));
    let mut reader = CycleReader {
        table,
        column,
        unit_column: unit_column(table, column, products),
        has_seconds: cells.clone().any(|cell| {
            cell.kind == Kind::Date && clock::seconds_in_days(cell.number) % 60.0 != 0.0
        }),
        guess: None,
    };
    for (product, &ListedProduct { row, .. }) in products.iter().enumerate() {
        let seconds = cell(row).map(|cell| reader.seconds(row, cell)).transpose()?;
        plan.set_cycle_time(product, seconds)
            .map_err(|error| error.at(table.at(row, Role::CycleTime)))?;
    }
    let advice = table.advice("; if that is wrong, use --cycle-unit");
    reader
        .guess
        .map_or(Ok(()), |guess| note!(table.sheet, "read the cycle times as {guess}{advice}"))
}

/// A column with each row's unit, as a routing has. One titled just Unit is more often the quantity's.
pub fn unit_column<'a>(
    table: &InputTable<'a>,
    times: usize,
    products: &[ListedProduct<'a>],
) -> Option<usize> {
    (0..table.header.heading.width()).filter(|&column| column != times).find(|&column| {
        let title = key(table.title(column));
        let is_unit = ["unit", "uom", "einheit", "단위", "単位", "单位"]
            .iter()
            .any(|unit| title.ends_with(unit));
        let is_of_time = ["time", "cycle", "zeit", "시간", "時間", "时间"]
            .iter()
            .any(|time| title.contains(time));
        let is_time = |cell: Cell| {
            matches!(UnitWording::of(cell.text), UnitWording::Known(_))
                && (column == times + 1 || !cell.text.eq_ignore_ascii_case("m"))
        };
        let cells = || products.iter().filter_map(|product| product.row.cell(column));
        (is_unit || (title.is_empty() && column == times + 1))
            && !cells().any(is_number)
            && (is_of_time || cells().any(is_time))
    })
}

struct CycleReader<'t, 'a> {
    table: &'t InputTable<'a>,
    column: usize,
    unit_column: Option<usize>,
    /// Some of the column's times have seconds, so Excel has not taken minutes for hours.
    has_seconds: bool,
    /// For a note. Lists are documented to be in seconds, so there only hours are a guess.
    guess: Option<&'static str>,
}

impl<'a> CycleReader<'_, 'a> {
    fn seconds(&mut self, row: GridRow<'a>, cell: Cell<'a>) -> Result<f64> {
        let table = self.table;
        let here = |error: Error| error.at(table.at(row, Role::CycleTime));
        if cell.kind == Kind::Date {
            return self.time_cell(row, clock::seconds_in_days(cell.number)).map_err(here);
        }
        // A number's format may add a unit, as a text may have one.
        let text = text_of(cell).map_err(here)?;
        let is_amount = |c: char| c.is_numeric() || " .,:-+".contains(c);
        let end =
            text.find(|c| !is_amount(c)).filter(|_| cell.kind == Kind::Number || !is_number(cell));
        let (amount, wording) = text.split_at(end.unwrap_or(text.len()));
        if amount.is_empty() && cell.kind == Kind::Text {
            return clock::duration(text).map_err(here);
        }
        let unit = match known(wording, table).map_err(here)? {
            None => self.unit(row).map_err(here)?,
            unit => unit,
        };
        if amount.contains(':') {
            return self.clock_text(amount.trim(), unit).map_err(here);
        }
        let amount = match is_number(cell) {
            true => table.amount_of(row, cell)?,
            false => typed(amount).map_err(here)?,
        };
        match unit {
            Some(TimeUnit::Time(seconds)) => Ok(amount * seconds),
            Some(TimeUnit::Rate(seconds)) => {
                ensure!(
                    amount > 0.0,
                    InvalidArgument,
                    "{}: a rate must be above 0",
                    table.at(row, Role::CycleTime)
                );
                Ok(seconds / amount)
            }
            Some(TimeUnit::Clock(_)) => {
                Err(here(error!(InvalidArgument, "{} is no time such as 1:30", quoted(text))))
            }
            None => {
                Ok(if table.sheet.is_lists() { amount } else { self.guessing("seconds", amount) })
            }
        }
    }

    fn guessing(&mut self, unit: &'static str, seconds: f64) -> f64 {
        self.guess.get_or_insert(unit);
        seconds
    }

    /// Reads 1:30 or 0:01:30.
    fn clock_text(&mut self, text: &str, unit: Option<TimeUnit>) -> Result<f64> {
        let seconds = clock::duration(text)?;
        let is_far =
            self.table.options.calendar.takt.is_some_and(|takt| takt > FAR_FROM_TAKT * seconds);
        match unit {
            _ if text.matches(':').count() > 1 => Ok(seconds),
            Some(TimeUnit::Time(HOUR) | TimeUnit::Clock(HOUR)) => Ok(seconds * 60.0),
            Some(TimeUnit::Rate(_)) => Err(error!(InvalidArgument, "{} is no rate", quoted(text))),
            Some(_) => Ok(seconds),
            None if is_far => Err(self.two_meanings(seconds)),
            None if self.table.sheet.is_lists() => Ok(seconds),
            None => Ok(self.guessing("minutes and seconds", seconds)),
        }
    }

    /// Excel takes a typed 2:30 for hours and minutes, whatever was meant.
    fn time_cell(&mut self, row: GridRow<'a>, seconds: f64) -> Result<f64> {
        if self.has_seconds || seconds < HOUR {
            return Ok(seconds);
        }
        let is_near =
            self.table.options.calendar.takt.is_none_or(|takt| seconds <= NEAR_TO_TAKT * takt);
        match self.unit(row)? {
            Some(TimeUnit::Time(HOUR) | TimeUnit::Clock(HOUR)) => Ok(seconds),
            Some(TimeUnit::Clock(_)) => Ok(seconds / 60.0),
            _ if is_near => Ok(self.guessing("hours and minutes", seconds)),
            _ => Err(self.two_meanings(seconds / 60.0)),
        }
    }

    fn two_meanings(&self, seconds: f64) -> Error {
        let (first, second) = ((seconds / 60.0) as u64, seconds % 60.0);
        let advice = match self.table.sheet.is_lists() {
            true => "enter it as a number of seconds",
            false => "say which with --cycle-unit h:mm or --cycle-unit mm:ss",
        };
        error!(
            InvalidArgument,
            "{first}:{second:02} could be hours and minutes, or minutes and seconds; {advice}"
        )
    }

    /// The unit of a row whose cell has none of its own.
    fn unit(&self, row: GridRow<'a>) -> Result<Option<TimeUnit>> {
        let (table, column) = (self.table, self.column);
        if let Some(unit) = table.options.cycle_unit {
            return Ok(Some(unit));
        }
        let beside = self.unit_column.and_then(|column| table.merged_cell(row, column));
        let below = table.units_row().and_then(|row| row.cell(column));
        for cell in
            beside.into_iter().chain(below).filter(|&cell| !is_dash(cell) && !is_number(cell))
        {
            if let Some(unit) = known(cell.text, table)? {
                return Ok(Some(unit));
            }
        }
        if let Some(list) = table.sheet.lists.get(column) {
            return titled(&list.1.purpose, table);
        }
        // Of two rows of titles, either may be the unit alone.
        let alone = |text| known(text, table).ok().flatten();
        let (own, above) =
            (table.title(column), table.above_title(column).map_or("", |cell| cell.text));
        let unit = alone(own).map_or_else(|| titled(own, table), |unit| Ok(Some(unit)))?;
        match unit.or_else(|| alone(above)) {
            None if titles::fit(Role::CycleTime, above).is_some() => titled(above, table),
            unit => Ok(unit),
        }
    }
}

/// The unit that some words must be.
fn known(wording: &str, table: &InputTable) -> Result<Option<TimeUnit>> {
    match UnitWording::of(wording) {
        UnitWording::Known(unit) => Ok(Some(unit)),
        UnitWording::Silent => Ok(None),
        UnitWording::Unknown => Err(unknown(wording, table)),
    }
}

fn unknown(wording: &str, table: &InputTable) -> Error {
    let advice = table.advice(", or name the unit with --cycle-unit");
    error!(
        InvalidArgument,
        "{} is no unit of time or rate that prv is sure of; write s, min, h or pcs/h{advice}",
        quoted(wording.trim())
    )
}

/// The unit in a title: in brackets, or at its end.
fn titled(title: &str, table: &InputTable) -> Result<Option<TimeUnit>> {
    let (name, ending) = split_time_unit(before_brackets(title));
    let bracketed = title
        .split(['(', '[', '（'])
        .skip(1)
        .map(|rest| rest.split([')', '）']).next().unwrap_or(rest));
    let mut wordings = bracketed.chain([ending]);
    let joined =
        key(name).strip_prefix("cycletime").filter(|rest| rest.len() > 1).and_then(seconds_named);
    // "Std" is hours in German, and "standard" in English.
    let is_german = key(name).contains("zeit") && words(title).any(|word| *word == *"std");
    let unit = wordings.clone().find_map(|wording| known(wording, table).ok().flatten());
    if let Some(unit) = unit.or(joined.or(is_german.then_some(HOUR)).map(TimeUnit::Time)) {
        return Ok(Some(unit));
    }
    let is_time = |word: &str| {
        (word.len() > 1 && seconds_named(word).is_some() && word.is_ascii())
            || matches!(word, "day" | "days" | "shift" | "std")
    };
    match wordings.find(|wording| UnitWording::of(wording) == UnitWording::Unknown) {
        Some(wording) => Err(unknown(wording.trim_end_matches(']'), table)),
        None if words(name).skip(1).any(|word| is_time(&word)) => Err(unknown(name, table)),
        None => Ok(None),
    }
}
