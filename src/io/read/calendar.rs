//! Gives a plan the clock or the calendar that its options describe.

use crate::base::{Error, Result, ensure, memory};
use crate::io::options::CalendarOptions;
use crate::io::text::clock;
use crate::io::text::date::DateStyle;
use crate::plan::{Days, Plan, Resume, check_holiday, part_of_a_day};
use crate::time::{DAY, Date, MAX_DAYS};

impl CalendarOptions {
    /// How dates are to be read, before the plan's own cells have had their say.
    pub(crate) fn style(&self) -> Result<DateStyle> {
        let style = DateStyle { order: self.date_order, ..DateStyle::default() };
        Ok(DateStyle { near: read(style, "--from", &self.from)?, ..style })
    }

    /// For a plan that has just been read. `first` is the first date, should the options give none.
    pub(crate) fn apply(&self, plan: &mut Plan, first: Option<Date>) -> Result<()> {
        if !self.is_calendar() {
            let calendar = "a calendar, such as --shift 06:00-14:00 or --days 20";
            let has_dates = self.allow_late == Some(true) || self.due_time.is_some();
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
        self.add_to(plan, first)
    }

    /// Changes only what the options name. Shifts, breaks and holidays are added to the plan's own.
    pub(crate) fn add_to(&self, plan: &mut Plan, first: Option<Date>) -> Result<()> {
        let breaks = both(&plan.calendar.breaks, &self.breaks)?;
        if self.is_calendar() {
            let (style, own) = (self.style()?, &plan.calendar);
            let style = DateStyle { near: style.near.or(own.first).or(first), ..style };
            let last = read(style, "--to", &self.to)?.or(own.last);
            let holidays = self.holidays(style).map_err(|error| error.at("--holiday"))?;
            let (holidays, shifts) =
                (both(&own.holidays, &holidays)?, both(&own.shifts, &self.shifts)?);
            let (count, weekdays) = (self.days.or(own.count), self.workdays.or(own.weekdays));
            plan.set_days(Days { first: style.near, last, count, weekdays, holidays: &holidays })?;
            plan.set_shifts(&shifts, &breaks)?;
            plan.calendar.resume = match self.resume.as_deref().map(clock::time_of_day) {
                Some(Ok(time)) => Some(Resume::TimeOfDay(time)),
                _ => {
                    read(style, "--resume", &self.resume)?.map(Resume::On).or(plan.calendar.resume)
                }
            };
        } else {
            plan.set_breaks(&breaks)?;
        }
        plan.set_takt(self.takt.or(plan.calendar.takt))?;
        plan.allow_late(self.allow_late.unwrap_or(plan.allows_late));
        plan.set_start(self.start.unwrap_or(plan.calendar.start))
    }

    fn holidays(&self, style: DateStyle) -> Result<Vec<Date>> {
        let mut days = Vec::new();
        for typed in &self.holidays {
            // A comma parts two dates, unless it stands in one, as in March 2, 2027.
            let is_one = !typed.contains("..") && style.read(typed).is_ok();
            for span in typed.split(|c| c == ';' || (c == ',' && !is_one)) {
                let (first, last) = span.split_once("..").unwrap_or((span, span));
                // A date with hours, as in 2027-03-02 12:00-14:00, reads as no date.
                let has_hours = first.rsplit_once(['-', '–']).is_some_and(|(from, to)| {
                    from.contains(':') && style.read(from).is_ok() && clock::time_of_day(to).is_ok()
                });
                let mut day = match style.read(first) {
                    Err(Error::InvalidArgument(_)) if has_hours => Err(part_of_a_day(first.trim())),
                    read => read,
                }?;
                check_holiday(day)?;
                let last = last_day_off(style.read(last)?)?;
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

/// The end of a span of holidays. An export may close it with its day's last minute.
pub fn last_day_off(end: Date) -> Result<Date> {
    let day = if f64::from(end.second()) >= DAY - 60.0 { end.at(0) } else { end };
    check_holiday(day).map(|()| day)
}

fn read(style: DateStyle, option: &str, typed: &Option<String>) -> Result<Option<Date>> {
    typed.as_deref().map(|typed| style.read(typed).map_err(|error| error.at(option))).transpose()
}

fn both<T: Copy>(first: &[T], second: &[T]) -> Result<Vec<T>> {
    memory::gathered(first.iter().chain(second).copied())
}
