//! The options for the clock and the calendar. The doc comments here are the help.

use crate::source::Source;
use clap::Args;
use prv::io::read::calendar::{CalendarOptions, date_order, day_count, takt, weekdays};
use prv::io::text::clock;
use prv::io::text::date::DateOrder;

#[derive(Args)]
#[command(next_help_heading = "Times and dates (a calendar makes the plan's due dates count)")]
pub struct CalendarArgs {
    /// The time for one unit: 58 (seconds), 1.5min or 1:30 [default with a calendar: what fills it]
    #[arg(long, value_name = "TIME", value_parser = takt)]
    takt: Option<f64>,
    /// When the first slot starts, if no shift starts later [default: 00:00]
    #[arg(long, value_name = "HH:MM", value_parser = clock::time_of_day)]
    start: Option<f64>,
    /// A daily break, such as 09:00-09:15; may be repeated
    #[arg(long = "break", value_name = "FROM-TO", value_delimiter = ',', value_parser = clock::pause)]
    breaks: Vec<(f64, f64)>,
    /// Calendar: a daily shift, such as 06:00-14:00 or 22:00-06:00; may be repeated
    #[arg(long = "shift", value_name = "FROM-TO", value_delimiter = ',', value_parser = clock::shift)]
    shifts: Vec<(f64, f64)>,
    /// Calendar: the first date [default: the first of the month of the plan's earliest date]
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// Calendar: the last date [default: the last due date]
    #[arg(long, value_name = "DATE", conflicts_with = "days")]
    to: Option<String>,
    /// Calendar: the number of working days
    #[arg(long, value_name = "COUNT", value_parser = day_count)]
    days: Option<usize>,
    /// Calendar: the days of the week, such as mon-sat or mon,wed,fri or all [default: mon-fri]
    #[arg(long, value_name = "DAYS", value_parser = weekdays)]
    workdays: Option<[bool; 7]>,
    /// Calendar: a day off, or several as in 2027-03-26..2027-03-29; may be repeated
    #[arg(long = "holiday", value_name = "DATE")]
    holidays: Vec<String>,
    /// Calendar: when the line goes on after what has been built, such as "2027-03-10 14:00"
    #[arg(long, value_name = "DATE")]
    resume: Option<String>,
    /// If the dates cannot all be met, make the lateness least and list the late orders
    #[arg(long)]
    allow_late: bool,
    /// The time of day at which orders are due [default: the end of the day]
    #[arg(long, value_name = "HH:MM", value_parser = clock::time_of_day)]
    due_time: Option<f64>,
    /// Settles whether 03/04 is 3 April (dmy) or 4 March (mdy)
    #[arg(long, value_name = "ORDER", value_parser = date_order)]
    date_order: Option<DateOrder>,
    /// Cover the earliest orders from the stock in this file, with the columns product and stock
    #[arg(long, value_name = "FILE")]
    pub stock: Option<Source>,
}

impl CalendarArgs {
    pub fn options(&self) -> CalendarOptions {
        CalendarOptions {
            takt: self.takt,
            start: self.start,
            breaks: self.breaks.clone(),
            shifts: self.shifts.clone(),
            from: self.from.clone(),
            to: self.to.clone(),
            days: self.days,
            workdays: self.workdays,
            holidays: self.holidays.clone(),
            resume: self.resume.clone(),
            allow_late: self.allow_late,
            due_time: self.due_time,
            date_order: self.date_order,
        }
    }
}
