//! The values that the options have been given.

use crate::base::memory::try_clone;
use crate::io::role::Role;
use crate::io::text::bucket::BucketSize;
use crate::io::text::date::DateOrder;
use crate::io::text::number::DecimalMark;
use crate::io::text::time_unit::TimeUnit;
use crate::plan::{Method, Objective};
use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// Each is a title, a date or a column's letter.
    pub columns: Vec<(Role, String)>,
    pub ignored: Vec<String>,
    /// A column, and a value that a row must have in it.
    pub conditions: Vec<(String, String)>,
    pub no_header: bool,
    pub add_duplicates: bool,
    pub decimal: Option<DecimalMark>,
    pub hidden_columns: Option<HiddenColumns>,
    pub rounding: Option<Rounding>,
    /// What dates and bare numbers such as 202710 stand for.
    pub bucket_size: Option<BucketSize>,
    pub bucket_due: Option<BucketDue>,
    pub cycle_unit: Option<TimeUnit>,
    /// What has been built follows the plan, so the orders' own account of it must not count too.
    pub awaits_built: bool,

    // These stand in where a product's own row says nothing.
    pub pack_size: u32,
    pub objective: Objective,
    pub best_sum: bool,
    pub exponent: Option<f64>,
    pub ahead_weight: f64,
    pub behind_weight: f64,
    pub curve: Option<String>,
    pub limit: Option<f64>,

    /// Every further column is a part.
    pub all_parts: bool,
    pub parts: Vec<String>,
    /// Columns in which each value is a part of its own.
    pub classes: Vec<String>,
    pub part_weights: Vec<(String, f64)>,
    pub blend: f64,

    /// The name and the value of each option that gives a line rule.
    pub line_rules: Vec<(&'static str, String)>,
    /// A rules table follows the plan, and may put further columns to use.
    pub awaits_rules: bool,

    pub fixes: Vec<Fix>,
    /// How much of the sequence that is given as built has been.
    pub built_slots: Option<usize>,
    pub effort: Option<f64>,
    pub calendar: CalendarOptions,
    pub run: RunOptions,
}

try_clone!(Options {
    no_header, add_duplicates, decimal, pack_size, objective, best_sum, exponent, ahead_weight,
    behind_weight, limit, all_parts, blend, awaits_rules, built_slots, effort, hidden_columns,
    rounding, bucket_size, bucket_due, cycle_unit, awaits_built;
    columns, ignored, conditions, curve, parts, classes, part_weights, line_rules, fixes, calendar, run
});
try_clone!(Role, &'static str);

impl Default for Options {
    fn default() -> Self {
        Options {
            columns: Vec::new(),
            ignored: Vec::new(),
            conditions: Vec::new(),
            no_header: false,
            add_duplicates: false,
            decimal: None,
            hidden_columns: None,
            rounding: None,
            bucket_size: None,
            bucket_due: None,
            cycle_unit: None,
            awaits_built: false,
            pack_size: 1,
            objective: Objective::SumSquared,
            best_sum: false,
            exponent: None,
            ahead_weight: 1.0,
            behind_weight: 1.0,
            curve: None,
            limit: None,
            all_parts: false,
            parts: Vec::new(),
            classes: Vec::new(),
            part_weights: Vec::new(),
            blend: 0.0,
            line_rules: Vec::new(),
            awaits_rules: false,
            fixes: Vec::new(),
            built_slots: None,
            effort: None,
            calendar: CalendarOptions::default(),
            run: RunOptions::default(),
        }
    }
}

impl Options {
    pub(crate) fn title_of(&self, role: Role) -> Option<&str> {
        self.columns.iter().find(|named| named.0 == role).map(|named| named.1.as_str())
    }

    pub(crate) fn wants_parts(&self) -> bool {
        self.all_parts || !self.parts.is_empty() || !self.classes.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HiddenColumns {
    Read,
    Skip,
}

/// How a product's running total becomes whole units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Nearest,
    Up,
}

/// The day of a week or a month on which its units are due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BucketDue {
    Start,
    End,
}

/// Slots held for a product, counting from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub first: usize,
    pub last: usize,
    pub product: String,
}

try_clone!(Fix { first, last; product });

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

    pub allow_late: Option<bool>,
    /// The time of day of a due date that has none.
    pub due_time: Option<f64>,
    pub date_order: Option<DateOrder>,
}

try_clone!(CalendarOptions {
    takt, start, days, workdays, allow_late, due_time, date_order;
    breaks, shifts, from, to, holidays, resume
});

impl CalendarOptions {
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
}

/// The options that say nothing about the plan: how its file is opened, how it is solved, and what
/// its tables show. So they may go with a planning workbook, which holds all the others itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunOptions {
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub separator: Option<Separator>,
    pub method: Method,
    pub time_limit: Option<Duration>,
    pub prices: bool,
    pub deviations: Option<Deviations>,
    /// The seconds in a period of the heijunka box and the pick list.
    pub pitch: Option<f64>,
    /// The column whose changeovers a trade-off counts, and the most points that it solves.
    pub by: Option<String>,
    pub points: Option<usize>,
}

try_clone!(RunOptions {
    separator, method, time_limit, prices, deviations, pitch, points;
    sheet, encoding, by
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deviations {
    Largest,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Comma = b',' as isize,
    Semicolon = b';' as isize,
    Tab = b'\t' as isize,
    Pipe = b'|' as isize,
}

impl Separator {
    pub const ALL: [Self; 4] = [Self::Comma, Self::Semicolon, Self::Tab, Self::Pipe];
}
