//! The table of options.

use super::compound::{add, add_spans, column, condition, fix, part_weight, title};
use super::spec::Effect::*;
use super::spec::ValueKind::{
    self, Count, Date, DateOrTime, File, Flag, List, Number, Text, TimeOfDay,
};
use super::spec::{Choice, OptionGroup, OptionSpec};
use super::values::{BucketDue, Deviations, HiddenColumns, Options, Rounding, Separator};
use crate::base::limits::MAX_SLOTS;
use crate::base::{Result, text};
use crate::io::text::bucket::BucketSize;
use crate::io::text::date::{DateOrder, weekdays};
use crate::io::text::number::DecimalMark;
use crate::io::text::{clock, time_unit};
use crate::plan::{self, MAX_PARTS, Objective};
use crate::time::MAX_DAYS;
use std::time::Duration;

/// The most times that an option may be repeated: once for each part.
const REPEATS: usize = MAX_PARTS;
const ANY_PARTS: &[&str] = &["parts", "part", "class", "bill"];

const fn amount(store: fn(&mut Options, f64)) -> ValueKind {
    Number(0.0, f64::INFINITY, store)
}

const fn file(name: &'static str, help: &'static str) -> OptionSpec {
    OptionSpec::new(name, "FILE", Command, File(|_, _| {}), help)
}

const fn choice(names: &'static [&str], choose: fn(&mut Options), help: &'static str) -> Choice {
    Choice { names, help, choose }
}

fn line_rule(options: &mut Options, name: &'static str, typed: &str) -> Result<()> {
    add(&mut options.line_rules, (name, title(typed)?), REPEATS)
}

/// The options that describe a plan and its files.
#[rustfmt::skip]
pub const PLAN: &[OptionGroup] = &[
    OptionGroup { heading: "", options: &[
        OptionSpec::new("pack-size", "UNITS", PackSize, Count(1, u32::MAX, |o, units| o.pack_size = units),
            "Level packs of this many units, for products with no pack size of their own"),
        OptionSpec::new("effort", "FACTOR", Effort, Number(0.001, 1000.0, |o, factor| o.effort = Some(factor)),
            "Scale the work of a search for parts or line rules, from 0.001 to 1000").by_default("1"),
    ] },
    OptionGroup { heading: "Objective (a value in a product's own row comes first)", options: &[
        OptionSpec::new("objective", "OBJECTIVE", Penalties, ValueKind::Choice(&[
            choice(&["sum-squared", "squared"], |o| o.objective = Objective::SumSquared,
                "The sum of squared deviations"),
            choice(&["sum-absolute", "absolute"], |o| o.objective = Objective::SumAbsolute,
                "The sum of absolute deviations"),
            choice(&["max-absolute", "max", "min-max"], |o| o.objective = Objective::MaxAbsolute,
                "The largest deviation (min-max)"),
        ]), "What to make least").by_default("sum-squared"),
        OptionSpec::new("best-sum", "", Penalties, Flag(|o, on| o.best_sum = on),
            "Among the sequences with the least maximum, take the one with the least sum"),
        OptionSpec::new("exponent", "POWER", Penalties, Number(1.0, f64::INFINITY, |o, power| o.exponent = Some(power)),
            "Raise deviations to this power, 1 or more, in place of the objective's 2 or 1"),
        OptionSpec::new("ahead-weight", "WEIGHT", Penalties, amount(|o, weight| o.ahead_weight = weight),
            "Multiply the cost of being ahead").by_default("1"),
        OptionSpec::new("behind-weight", "WEIGHT", Penalties, amount(|o, weight| o.behind_weight = weight),
            "Multiply the cost of being behind").by_default("1"),
        OptionSpec::new("curve", "POINTS", Penalties, Text(|o, points| text!("{points}").map(|it| o.curve = Some(it))),
            "A convex penalty through DEVIATION:COST points, such as \"-2:8 0:0 1:1\"").excluding("exponent").starting_with_any(),
    ] },
    OptionGroup { heading: "Rules", options: &[
        OptionSpec::new("fix", "SLOT=PRODUCT", FixedSlots, List(|o, typed| add(&mut o.fixes, fix(typed)?, MAX_SLOTS)),
            "Hold a slot for a product, as in 10=Coupe or 10-12=Coupe; may be repeated"),
        file("fixed", "Hold the slots listed in a file with the columns slot and product"),
        OptionSpec::new("built", "FILE", Command, File(|o, follows| o.awaits_built = follows),
            "Keep what has been built, listed in order in this file, and level the rest"),
        OptionSpec::new("built-slots", "COUNT", Command, Count(0, u32::MAX, |o, slots| o.built_slots = Some(slots as usize)),
            "Only this many slots of the --built file have been built").needing(&["built"]),
        OptionSpec::new("limit", "DEVIATION", Limit, amount(|o, limit| o.limit = Some(limit)),
            "Keep each product with no limit of its own this close to its even rate"),
    ] },
    OptionGroup { heading: "Line rules (all but --rules and --previous may be repeated)", options: &[
        OptionSpec::new("rules", "FILE", Reading, File(|o, follows| o.awaits_rules = follows),
            "A table of rules that name the plan's columns, such as: Sunroof, at most, 1 in 3"),
        OptionSpec::new("ratio", "TITLE=K/M", LineRules, List(|o, typed| line_rule(o, "ratio", typed)),
            "At most so many in any so many slots, as in Sunroof=1/3"),
        OptionSpec::new("run", "TITLE=LENGTH", LineRules, List(|o, typed| line_rule(o, "run", typed)),
            "The longest run of each value, or the shortest and the longest: Colour=10 or Colour=3-10"),
        OptionSpec::new("never-twice", "TITLE", LineRules, List(|o, typed| line_rule(o, "never-twice", typed)),
            "Never make one value of this column twice running; for the products themselves, say product"),
        OptionSpec::new("changeovers", "TITLE=COUNT", LineRules, List(|o, typed| line_rule(o, "changeovers", typed)),
            "Change this column's value at most so often, as in Colour=12"),
        OptionSpec::new("changeover-time", "TITLE=TIME", LineRules, List(|o, typed| line_rule(o, "changeover-time", typed)),
            "Stop the clock's line at each such change, as in Colour=90s"),
        OptionSpec::new("rule", "ROW", LineRules, List(|o, typed| line_rule(o, "rule", typed)),
            "One row of a table of rules, with any priority and weight: \"Colour, run, up to 10, 2\""),
        file("previous", "What the line made last, oldest first: a sequence file, or a pattern such as A-B-A"),
    ] },
    OptionGroup { heading: "Times and dates (a calendar makes the plan's due dates count)", options: &[
        OptionSpec::new("takt", "TIME", Calendar, ValueKind::Duration(|o, seconds| o.calendar.takt = Some(seconds)),
            "The time for one unit: 58 (seconds), 1.5min or 1:30 [default with a calendar: what fills it]"),
        OptionSpec::new("start", "HH:MM", Calendar, TimeOfDay(|o, time| o.calendar.start = Some(time)),
            "When the first slot starts, if no shift starts later").by_default("00:00"),
        OptionSpec::new("break", "FROM-TO", Calendar, List(|o, typed| add_spans(&mut o.calendar.breaks, typed, clock::pause)),
            "A daily break, such as 09:00-09:15; may be repeated"),
        OptionSpec::new("shift", "FROM-TO", Calendar, List(|o, typed| add_spans(&mut o.calendar.shifts, typed, clock::shift)),
            "Calendar: a daily shift, such as 06:00-14:00 or 22:00-06:00; may be repeated"),
        OptionSpec::new("from", "DATE", Calendar, Date(|o, date| o.calendar.from = Some(date)),
            "Calendar: the first date [default: the first of the month of the plan's earliest date]"),
        OptionSpec::new("to", "DATE", Calendar, Date(|o, date| o.calendar.to = Some(date)),
            "Calendar: the last date [default: the last due date]").excluding("days"),
        OptionSpec::new("days", "COUNT", Calendar, Count(1, MAX_DAYS as u32, |o, days| o.calendar.days = Some(days as usize)),
            "Calendar: the number of working days"),
        OptionSpec::new("workdays", "DAYS", Calendar, Text(|o, typed| weekdays(typed).map(|week| o.calendar.workdays = Some(week))),
            "Calendar: the days of the week, such as mon-sat or mon,wed,fri or all").by_default("mon-fri"),
        OptionSpec::new("holiday", "DATE", Calendar, List(|o, typed| add(&mut o.calendar.holidays, text!("{typed}")?, MAX_DAYS)),
            "Calendar: a day off, or several as in 2027-03-26..2027-03-29; may be repeated"),
        OptionSpec::new("resume", "DATE", Calendar, DateOrTime(|o, when| o.calendar.resume = Some(when)),
            "Calendar: when the line goes on after what has been built, such as \"2027-03-10 14:00\""),
        OptionSpec::new("allow-late", "", Calendar, Flag(|o, on| o.calendar.allow_late = Some(on)),
            "If the dates cannot all be met, make the lateness least and list the late orders"),
        OptionSpec::new("due-time", "HH:MM", Reading, TimeOfDay(|o, time| o.calendar.due_time = Some(time)),
            "The time of day at which orders are due [default: the end of the day]"),
        OptionSpec::new("date-order", "ORDER", Kept, ValueKind::Choice(&[
            choice(&["dmy", "DMY"], |o| o.calendar.date_order = Some(DateOrder::Day), ""),
            choice(&["mdy", "MDY"], |o| o.calendar.date_order = Some(DateOrder::Month), ""),
            choice(&["ymd", "YMD"], |o| o.calendar.date_order = Some(DateOrder::Year), ""),
        ]), "Settles whether 03/04 is 3 April (dmy) or 4 March (mdy), and whether 27-03-29 is in 2027 (ymd)"),
        file("stock", "Cover the earliest orders from the stock in this file, with the columns product and stock"),
    ] },
    OptionGroup { heading: "Parts", options: &[
        OptionSpec::new("parts", "", Reading, Flag(|o, on| o.all_parts = on),
            "Level the use of parts: each further column is the amount of a part in one unit, or an X"),
        OptionSpec::new("part", "TITLE", Reading, List(|o, typed| add(&mut o.parts, title(typed)?, REPEATS)),
            "Level parts, taking only this column as one; may be repeated"),
        OptionSpec::new("class", "TITLE", Reading, List(|o, typed| add(&mut o.classes, title(typed)?, REPEATS)),
            "Level each value of this column as a part, such as each colour; may be repeated"),
        file("bill", "Level the parts in this file: a column for each, or the columns product, part and amount"),
        OptionSpec::new("part-weight", "TITLE=WEIGHT", Reading, List(|o, typed| add(&mut o.part_weights, part_weight(typed)?, REPEATS)),
            "Give a part a weight other than 1; may be repeated").needing(ANY_PARTS),
        OptionSpec::new("blend", "WEIGHT", Blend, amount(|o, weight| o.blend = weight),
            "Level products too, adding their cost times this weight").by_default("0").needing(ANY_PARTS),
    ] },
    OptionGroup { heading: "Reading files", options: &[
        OptionSpec::new("sheet", "NAME", Command, Text(|o, name| text!("{name}").map(|it| o.run.sheet = Some(it))),
            "The plan's sheet in a workbook; for any file, FILE#SHEET does the same"),
        OptionSpec::new("column", "ROLE=TITLE", Reading, List(|o, typed| add(&mut o.columns, column(typed)?, REPEATS)),
            "Say what a column is, by title, date or letter: product=Teil, demand=2027-03-02 or demand=D; may be repeated"),
        OptionSpec::new("ignore-column", "TITLE", Reading, List(|o, typed| add(&mut o.ignored, text!("{typed}")?, REPEATS)),
            "Leave a column out, such as a weight in kilograms; may be repeated"),
        OptionSpec::new("where", "TITLE=VALUE", Reading, List(|o, typed| add(&mut o.conditions, condition(typed)?, REPEATS)),
            "Take only the plan's rows with this value, as in Line=2; may be repeated"),
        OptionSpec::new("no-header", "", Reading, Flag(|o, on| o.no_header = on),
            "The plan has no header; its columns are A (product), B (demand), C and so on"),
        OptionSpec::new("add-duplicates", "", Reading, Flag(|o, on| o.add_duplicates = on),
            "Add up the demands of a product that is listed more than once"),
        OptionSpec::new("hidden-columns", "USE", Reading, ValueKind::Choice(&[
            choice(&["read"], |o| o.hidden_columns = Some(HiddenColumns::Read), ""),
            choice(&["skip"], |o| o.hidden_columns = Some(HiddenColumns::Skip), ""),
        ]), "Read a workbook's hidden columns as any others, or leave them all out"),
        OptionSpec::new("round", "HOW", Reading, ValueKind::Choice(&[
            choice(&["nearest"], |o| o.rounding = Some(Rounding::Nearest), ""),
            choice(&["up"], |o| o.rounding = Some(Rounding::Up), ""),
        ]), "Make whole units of a forecast's fractions, by rounding each product's running total"),
        OptionSpec::new("buckets", "SIZE", Reading, ValueKind::Choice(&[
            choice(&["weeks", "week"], |o| o.bucket_size = Some(BucketSize::Week), "202710 is week 10, and a due date stands for the seven days from it"),
            choice(&["months", "month"], |o| o.bucket_size = Some(BucketSize::Month), "202710 is October, and a due date stands for its month"),
        ]), "What a forecast's dates stand for, where they do not say"),
        OptionSpec::new("bucket-due", "DAY", Reading, ValueKind::Choice(&[
            choice(&["start", "first"], |o| o.bucket_due = Some(BucketDue::Start), ""),
            choice(&["end", "last"], |o| o.bucket_due = Some(BucketDue::End), ""),
        ]), "The day of a week or a month on which its units are due").by_default("end"),
        OptionSpec::new("cycle-unit", "UNIT", Reading, Text(|o, typed| time_unit::typed(typed).map(|unit| o.cycle_unit = Some(unit))),
            "The unit of the cycle times, whatever their title says: s, min, h, pcs/h, mm:ss or h:mm"),
        OptionSpec::new("encoding", "NAME", Command, Text(|o, name| text!("{name}").map(|it| o.run.encoding = Some(it))),
            "The encoding of text that is not Unicode, such as windows-1252, cp949 or shift_jis"),
        OptionSpec::new("separator", "SEPARATOR", Command, ValueKind::Choice(&[
            choice(&["comma", ","], |o| o.run.separator = Some(Separator::Comma), ""),
            choice(&["semicolon", ";"], |o| o.run.separator = Some(Separator::Semicolon), ""),
            choice(&["tab", "\t", "\\t"], |o| o.run.separator = Some(Separator::Tab), ""),
            choice(&["pipe", "|"], |o| o.run.separator = Some(Separator::Pipe), ""),
        ]), "What separates the plan's columns"),
        OptionSpec::new("decimal", "MARK", Kept, ValueKind::Choice(&[
            choice(&["point", "."], |o| o.decimal = Some(DecimalMark::Point), "1,234.5"),
            choice(&["comma", ","], |o| o.decimal = Some(DecimalMark::Comma), "1.234,5"),
        ]), "The decimal mark, which settles whether 1,200 is 1.2 or 1200"),
    ] },
];

macro_rules! method {
    ($method:ident, $help:literal) => {
        choice(&[plan::Method::$method.name()], |o| o.run.method = plan::Method::$method, $help)
    };
}

#[rustfmt::skip]
pub const SOLVING: OptionGroup = OptionGroup { heading: "", options: &[
    OptionSpec::new("method", "METHOD", Method, ValueKind::Choice(&[
        method!(Auto, "The best there is: exact, unless there are parts or line rules"),
        method!(Greedy, "Baseline: the largest shortfall first"),
        method!(IdealSlot, "Baseline: units in the order of their ideal slots (earliest due date)"),
        method!(NearestPoint, "Baseline: Miltenburg's nearest point"),
        method!(DynamicProgram, "Exact, for small plans"),
        method!(GoalChasing, "Baseline for parts: Monden's goal chasing"),
        method!(RepeatedCycle, "For parts: level the shortest cycle and repeat it"),
    ]), "How to find the sequence").by_default("auto"),
    OptionSpec::new("prices", "", Kept, Flag(|o, on| o.run.prices = on),
        "Add the slot prices that prove the sequence optimal to `prv verify`"),
] };

#[rustfmt::skip]
pub const TIME_LIMIT: OptionGroup = OptionGroup { heading: "Long work", options: &[
    OptionSpec::new("time-limit", "TIME", TimeLimit, ValueKind::Duration(|o, seconds| o.run.time_limit = Duration::try_from_secs_f64(seconds).ok()),
        "Stop after this long with the best found so far: 30 (seconds), 500ms or 2min"),
] };

#[rustfmt::skip]
pub const TABLES: OptionGroup = OptionGroup { heading: "Output", options: &[
    OptionSpec::new("deviations", "WHICH", Kept, ValueKind::Choice(&[
        choice(&["largest"], |o| o.run.deviations = Some(Deviations::Largest), "The largest of any product"),
        choice(&["all"], |o| o.run.deviations = Some(Deviations::All), "Also each product's and each part's"),
    ]), "List the deviations after each slot"),
    OptionSpec::new("pitch", "TIME", Kept, ValueKind::Duration(|o, seconds| o.run.pitch = Some(seconds)),
        "The period of the heijunka box and the pick list, such as 20min [default: about 20 slots]"),
] };

#[rustfmt::skip]
pub const TRADEOFF: OptionGroup = OptionGroup { heading: "", options: &[
    OptionSpec::new("by", "TITLE", Command, Text(|o, typed| text!("{typed}").map(|it| o.run.by = Some(it))),
        "Count the changes of this column's value, such as Colour").by_default("product"),
    OptionSpec::new("points", "COUNT", Command, Count(0, u32::MAX, |o, points| o.run.points = Some(points as usize)),
        "The most points to solve, from 2 to 100").by_default("8"),
] };
