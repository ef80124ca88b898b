//! The options that give a plan its clock or its calendar.

use crate::base::{Result, ensure, error, memory, text};
use crate::io::text::clock;
use crate::io::text::date::{DateOrder, DateStyle};
use crate::plan::{Days, MAX_BREAKS, Plan};
use crate::time::{Date, MAX_DAYS};

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Dates stay as typed until the plan is read, since other options say how to read them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CalendarOptions {
    pub takt: Option<f64>,
    pub start: Option<f64>,
    pub breaks: Vec<(f64, f64)>,

    // Any of these gives the plan a calendar.
    pub shifts: Vec<(f64, f64)>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub days: Option<usize>,
    pub workdays: Option<[bool; 7]>,
    pub holidays: Vec<String>,
    pub resume: Option<String>,

    pub allow_late: bool,
    /// The time of day of a due date that has none.
    pub due_time: Option<f64>,
    pub date_order: Option<DateOrder>,
}

impl CalendarOptions {
    /// Takes an option, and says whether it is one of these.
    pub(super) fn set(&mut self, name: &str, value: &str) -> Result<bool> {
        let add_spans = |spans: &mut Vec<(f64, f64)>, read: fn(&str) -> Result<(f64, f64)>| {
            let mut more = Vec::new();
            value.split(',').try_for_each(|span| memory::push(&mut more, read(span)?))?;
            ensure!(spans.len() + more.len() <= MAX_BREAKS, TooLarge, "it is given too often");
            spans.try_reserve(more.len())?;
            spans.extend(more);
            Ok(())
        };
        match name {
            "takt" => self.takt = Some(takt(value)?),
            "start" => self.start = Some(clock::time_of_day(value)?),
            "break" => add_spans(&mut self.breaks, clock::pause)?,
            "shift" => add_spans(&mut self.shifts, clock::shift)?,
            "from" => self.from = Some(text!("{value}")?),
            "to" => self.to = Some(text!("{value}")?),
            "days" => self.days = Some(day_count(value)?),
            "workdays" => self.workdays = Some(weekdays(value)?),
            "holiday" => {
                ensure!(self.holidays.len() < MAX_DAYS, TooLarge, "it is given too often");
                memory::push(&mut self.holidays, text!("{value}")?)?;
            }
            "resume" => self.resume = Some(text!("{value}")?),
            "allow-late" => {
                ensure!(value.is_empty(), InvalidArgument, "it takes no value");
                self.allow_late = true;
            }
            "due-time" => self.due_time = Some(clock::time_of_day(value)?),
            "date-order" => self.date_order = Some(date_order(value)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether they make a calendar. Only then are a plan's dates, stock and cycle times read, so
    /// that a file without one means what it always has.
    pub fn is_calendar(&self) -> bool {
        let dates = [&self.from, &self.to, &self.resume];
        dates.iter().any(|date| date.is_some())
            || self.days.is_some()
            || self.workdays.is_some()
            || !self.shifts.is_empty()
            || !self.holidays.is_empty()
    }

    /// How dates are to be read, before the plan's own cells have had their say.
    pub(super) fn style(&self) -> Result<DateStyle> {
        let style = DateStyle { order: self.date_order, near: None };
        Ok(DateStyle { near: read(style, "--from", &self.from)?, ..style })
    }

    /// `first` is the first date, should the options give none.
    pub(super) fn apply(&self, plan: &mut Plan, first: Option<Date>) -> Result<()> {
        if !self.is_calendar() {
            let calendar = "a calendar, such as --shift 06:00-14:00 or --days 20";
            let has_dates = self.allow_late || self.due_time.is_some();
            ensure!(!has_dates, InvalidArgument, "--allow-late and --due-time need {calendar}");
            let Some(takt) = self.takt else {
                let is_timed = self.start.is_some() || !self.breaks.is_empty();
                ensure!(
                    !is_timed,
                    InvalidArgument,
                    "--start and --break need --takt or {calendar}"
                );
                return Ok(());
            };
            return plan.set_clock(takt, self.start.unwrap_or(0.0), &self.breaks);
        }
        let style = self.style()?;
        let style = DateStyle { near: style.near.or(first), ..style };
        plan.set_days(Days {
            first: style.near,
            last: read(style, "--to", &self.to)?,
            count: self.days,
            weekdays: self.workdays,
            holidays: &self.holidays(style).map_err(|error| error.at("--holiday"))?,
        })?;
        plan.set_shifts(&self.shifts, &self.breaks)?;
        plan.set_takt(self.takt)?;
        plan.calendar.start = self.start.unwrap_or(0.0);
        plan.allow_late(self.allow_late);
        plan.resume_at(match self.resume.as_deref().map(clock::time_of_day) {
            Some(Ok(time)) => Some(style.near.unwrap_or(Date::DAY_ONE).at(time as u32)),
            _ => read(style, "--resume", &self.resume)?,
        });
        Ok(())
    }

    fn holidays(&self, style: DateStyle) -> Result<Vec<Date>> {
        let mut days = Vec::new();
        for typed in &self.holidays {
            // A comma parts two dates, unless it stands in one, as in March 2, 2027.
            let is_one = !typed.contains("..") && style.read(typed).is_ok();
            for span in typed.split(|c| c == ';' || (c == ',' && !is_one)) {
                let (first, last) = span.split_once("..").unwrap_or((span, span));
                let (mut day, last) = (style.read(first)?, style.read(last)?);
                ensure!(
                    day <= last,
                    InvalidArgument,
                    "it ends on {last}, before it starts on {day}"
                );
                while day <= last {
                    ensure!(days.len() < MAX_DAYS, TooLarge, "there are over {MAX_DAYS} holidays");
                    memory::push(&mut days, day)?;
                    day = day.next_day();
                }
            }
        }
        Ok(days)
    }
}

fn read(style: DateStyle, option: &str, typed: &Option<String>) -> Result<Option<Date>> {
    typed.as_deref().map(|typed| style.read(typed).map_err(|error| error.at(option))).transpose()
}

pub fn takt(text: &str) -> Result<f64> {
    let seconds = clock::duration(text)?;
    ensure!(seconds > 0.0, InvalidArgument, "it must be above 0");
    Ok(seconds)
}

pub fn day_count(text: &str) -> Result<usize> {
    let count = text.parse().ok().filter(|count| (1..=MAX_DAYS).contains(count));
    count.ok_or_else(|| error!(InvalidArgument, "it must be a whole number from 1 to {MAX_DAYS}"))
}

/// Reads `mon-fri`, `Sun-Thu`, `mon,wed,fri` or `all`.
pub fn weekdays(text: &str) -> Result<[bool; 7]> {
    if text.eq_ignore_ascii_case("all") {
        return Ok([true; 7]);
    }
    let day = |typed: &str| {
        let typed = typed.trim();
        let fits = |name: &&str| {
            name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        };
        let found = WEEKDAYS.iter().position(fits).filter(|_| typed.len() > 1);
        found.ok_or_else(|| {
            error!(InvalidArgument, "write days such as mon-fri, mon,wed,sat or all")
        })
    };
    let mut week = [false; 7];
    for span in text.split(',') {
        let (first, last) = span.split_once(['-', '–']).unwrap_or((span, span));
        let (first, last) = (day(first)?, day(last)?);
        (first..=first + (last + 7 - first) % 7).for_each(|day| week[day % 7] = true);
    }
    Ok(week)
}

pub fn date_order(text: &str) -> Result<DateOrder> {
    match text {
        "dmy" | "DMY" => Ok(DateOrder::DayFirst),
        "mdy" | "MDY" => Ok(DateOrder::MonthFirst),
        _ => Err(error!(InvalidArgument, "it must be dmy or mdy")),
    }
}
