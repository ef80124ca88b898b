//! Dates as a workbook counts them and as people write them.

use super::clock::time_of_day;
use super::number::plain_character;
use crate::base::wording::{ShortText, quoted};
use crate::base::{Result, ensure, error};
use crate::time::{DAY, Date, MAX_DAYS};
use chrono::{Datelike, NaiveDate};
use std::fmt;

const DAYS_TO_1904: f64 = 1462.0;
/// In English, German, French, Spanish and Italian. Three letters or more of one will do.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio",
    "february februar février febrero febbraio",
    "march märz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august août agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember décembre diciembre dicembre",
];
/// As in KW 10/27, which is a week and no day.
const WEEK_MARKS: [&str; 4] = ["w", "wk", "cw", "kw"];
/// Stands in where no year is written: a leap year, so that 29 February is a date.
const SOME_YEAR: i32 = 2000;

/// A workbook's date as days from 1900. Less than a day is a time, in either count.
pub fn from_1900(serial: f64, counts_from_1904: bool) -> f64 {
    if counts_from_1904 && serial >= 1.0 { serial + DAYS_TO_1904 } else { serial }
}

/// Which comes first in a date such as 03/04.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    MonthFirst,
    DayFirst,
}

impl fmt::Display for DateOrder {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == DateOrder::DayFirst { "day first" } else { "month first" })
    }
}

/// What a text may mean as a date: 03/04 has two meanings, and no year.
#[derive(Clone, Copy)]
pub struct WrittenDate {
    /// With each [`DateOrder`].
    days: [Option<NaiveDate>; 2],
    has_year: bool,
    names_month: bool,
}

impl From<NaiveDate> for WrittenDate {
    fn from(day: NaiveDate) -> Self {
        WrittenDate { days: [Some(day), None], has_year: true, names_month: false }
    }
}

impl WrittenDate {
    /// Reads 2027-03-02, 20270302, 2.3.27, 3/2, Tue 2-Mar, March 2, 2027 and 2027年3月2日.
    pub fn of(text: &str) -> Option<Self> {
        let text =
            ShortText::<64>::of(text.chars().map(plain_character).flat_map(char::to_lowercase))?;
        // A time of day may follow.
        let text = text
            .split_once(':')
            .map_or(&*text, |(start, _)| start.trim_end_matches(char::is_numeric));
        let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let month = words.clone().filter_map(month_named).next_back();
        let mut runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        let runs = [runs.next(), runs.next(), runs.next(), runs.next()];
        let [first, second, third, _] = runs.map(|run| run.and_then(|run| run.parse::<u32>().ok()));
        let starts_with_year = runs[0].is_some_and(|run| run.len() == 4);
        let is_foreign = |word: &str| {
            word.chars().count() > 3 && !word.ends_with("day") || WEEK_MARKS.contains(&word)
        };
        if runs[3].is_some() || (month.is_none() && words.any(is_foreign)) {
            return None;
        }
        let (year, orders) = match (month, first?, second, third) {
            (None, all, None, None) if runs[0]?.len() == 8 => {
                (Some(all / 10_000), [(all / 100 % 100, all % 100); 2])
            }
            (Some(month), year, Some(day), None) if starts_with_year => {
                (Some(year), [(month, day); 2])
            }
            (Some(month), day, year, None) => (year, [(month, day); 2]),
            (None, year, Some(month), Some(day)) if starts_with_year => {
                (Some(year), [(month, day); 2])
            }
            (None, day, Some(month), year) if text.contains('.') => (year, [(month, day); 2]),
            (None, month, Some(day), None) if text.contains(['月', '월']) => {
                (None, [(month, day); 2])
            }
            (None, one, Some(other), year) => (year, [(one, other), (other, one)]),
            _ => return None,
        };
        let full_year =
            year.map_or(SOME_YEAR, |year| if year < 100 { year + 2000 } else { year } as i32);
        let days = orders.map(|(month, day)| NaiveDate::from_ymd_opt(full_year, month, day));
        let is_date = (1900..2200).contains(&full_year) && days.iter().any(Option::is_some);
        is_date.then_some(WrittenDate {
            days,
            has_year: year.is_some(),
            names_month: month.is_some(),
        })
    }

    /// Whether it is unlikely to be anything but a date, which 1.5 and V-10-2 are not.
    pub fn is_sure(self) -> bool {
        self.has_year || self.names_month
    }

    /// The order that it must be in, if the other gives no date.
    pub fn order(self) -> Option<DateOrder> {
        match self.days {
            [Some(_), None] => Some(DateOrder::MonthFirst),
            [None, Some(_)] => Some(DateOrder::DayFirst),
            _ => None,
        }
    }

    pub fn has_two_meanings(self) -> bool {
        matches!(self.days, [Some(one), Some(other)] if one != other)
    }

    /// Whether the two can be the same day.
    pub fn may_be(self, other: WrittenDate) -> bool {
        let same = |one: &NaiveDate, two: &NaiveDate| {
            (one.month(), one.day()) == (two.month(), two.day())
                && (one.year() == two.year() || !self.has_year || !other.has_year)
        };
        self.days.iter().flatten().any(|one| other.days.iter().flatten().any(|two| same(one, two)))
    }
}

/// What settles a date that its text leaves open.
#[derive(Clone, Copy, Default)]
pub struct DateStyle {
    pub order: Option<DateOrder>,
    /// The first date of the plan. One with no year is taken to be within the year around it.
    pub near: Option<Date>,
}

impl DateStyle {
    /// Reads a date or "day 5", and any time of day that follows it.
    pub fn read(self, text: &str) -> Result<Date> {
        let shown = quoted(text);
        let unknown = || {
            error!(
                InvalidArgument,
                "{shown} is no date; write one such as 2027-03-02 or 2027-03-02 14:00"
            )
        };
        let (start, time) = with_time(text).ok_or_else(unknown)?;
        if let Some(number) = day_number(start) {
            return Ok(Date::from_serial(number as f64)?.at(time));
        }
        let written = WrittenDate::of(start).ok_or_else(unknown)?;
        let day = match (self.order, written.days) {
            (Some(order), days) => days[order as usize]
                .ok_or_else(|| error!(InvalidArgument, "{shown} is no date with the {order}"))?,
            (None, [Some(one), Some(other)]) if one != other => {
                let [one, other] = [one, other].map(|day| (day.day(), month_name(day)));
                return Err(error!(
                    InvalidArgument,
                    "{shown} could be {} {} or {} {}; write it as 2027-03-02, or say which with --date-order mdy or --date-order dmy",
                    one.0,
                    one.1,
                    other.0,
                    other.1
                ));
            }
            (None, [one, other]) => one.or(other).ok_or_else(unknown)?,
        };
        if written.has_year {
            return Ok(Date::of(day)?.at(time));
        }
        let may_be_month = start
            .split_once('-')
            .is_some_and(|(month, year)| year.len() == 2 && month.chars().all(char::is_alphabetic));
        ensure!(
            !may_be_month,
            InvalidArgument,
            "{shown} could be a day or a month; write it as 2027-03-02"
        );
        let near = self.near.and_then(Date::civil);
        let years = near
            .into_iter()
            .flat_map(|near| (near.year() - 1..=near.year() + 1).map(move |year| (near, year)));
        // A plan looks further ahead than back.
        let mut days = years.filter_map(|(near, year)| {
            day.with_year(year).filter(|&day| (-90..276).contains(&(day - near).num_days()))
        });
        ensure!(
            near.is_some(),
            InvalidArgument,
            "{shown} has no year; add it, or give the first date with --from"
        );
        Ok(Date::of(days.next().ok_or_else(unknown)?)?.at(time))
    }
}

/// Reads a date that must speak for itself.
pub fn typed_date(text: &str) -> Result<Date> {
    DateStyle::default().read(text)
}

/// Parts a text from the time of day at its end, in seconds. No time, and 24:00, give 0.
fn with_time(text: &str) -> Option<(&str, u32)> {
    let Some((before, _)) = text.split_once(':') else { return Some((text, 0)) };
    let (start, time) = text.split_at(before.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (time, half) = time.split_at(time.trim_end_matches(char::is_alphabetic).len());
    let seconds = time_of_day(
        time.trim_end()
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .strip_suffix('.')
            .unwrap_or(time),
    )
    .ok()?;
    let seconds = match half.as_bytes() {
        [] => seconds,
        [b'a' | b'A', b'm' | b'M'] => seconds % (DAY / 2.0),
        [b'p' | b'P', b'm' | b'M'] => seconds % (DAY / 2.0) + DAY / 2.0,
        _ => return None,
    };
    Some((start.trim_end_matches(['T', ' ', ',']), seconds as u32))
}

fn day_number(text: &str) -> Option<usize> {
    let (word, number) = text.trim().split_at_checked(3)?;
    let number = number.trim().parse().ok().filter(|number| (1..=MAX_DAYS).contains(number));
    number.filter(|_| word.eq_ignore_ascii_case("day"))
}

/// Such as "Day 5".
pub fn is_day_number(text: &str) -> bool {
    day_number(text).is_some()
}

fn month_name(day: NaiveDate) -> &'static str {
    chrono::Month::try_from(day.month() as u8).map_or("", |month| month.name())
}

fn month_named(word: &str) -> Option<u32> {
    let fits =
        |names: &&str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().position(fits).map(|index| index as u32 + 1)
}

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::day_of;

    #[test]
    fn a_workbooks_days() {
        assert_eq!(day_of(46448.75), NaiveDate::from_ymd_opt(2027, 3, 2));
        assert_eq!([0.5, -1.0, f64::NAN, 1e300].map(day_of), [None; 4]);
    }

    #[test]
    fn dates_with_times_and_without_years() {
        let near = Some(Date::new(2026, 12, 21).unwrap());
        let read = |order, text| DateStyle { order, near }.read(text).map(|date| date.to_string());
        for (text, date) in [
            ("2027-03-02T14:30:00.000", "2027-03-02 14:30"),
            ("3/25/2027 2:05 PM", "2027-03-25 14:05"),
            ("3/25/2027 12:00:00 AM", "2027-03-25"),
            ("Thursday 25/3/27", "2027-03-25"),
            ("03/03/2027", "2027-03-03"),
            ("5 Jan", "2027-01-05"),
            ("1.12.", "2026-12-01"),
            ("Day 8 06:00", "day 8 06:00"),
        ] {
            assert_eq!(read(None, text).unwrap(), date);
        }
        assert_eq!(read(Some(DateOrder::DayFirst), "03/04/2027").unwrap(), "2027-04-03");
        assert_eq!(read(Some(DateOrder::MonthFirst), "03/04/2027").unwrap(), "2027-03-04");
        assert!(read(Some(DateOrder::MonthFirst), "25/03/2027").is_err());
        for (text, cause) in [
            ("03/04/2027", "could be 4 March or 3 April"),
            ("Mar-27", "a day or a month"),
            ("KW 10/27", "is no date"),
            ("2027-02-30", "is no date"),
            ("2027-03-02 14:00Z", "is no date"),
            ("2027-03-02T14:00:00+02:00", "is no date"),
            ("1900-01-01", "from 1950"),
        ] {
            assert!(read(None, text).unwrap_err().to_string().contains(cause), "{text}");
        }
        assert!(typed_date("5 Jan").unwrap_err().to_string().contains("has no year"));
    }

    #[test]
    fn spellings_of_one_day() {
        let day = WrittenDate::of("2027-03-02").unwrap();
        let is_day = |text| WrittenDate::of(text).is_some_and(|date| date.may_be(day));
        for text in [
            "2027/3/2",
            "20270302",
            "02.03.2027",
            "2.3.",
            "3/2/27",
            "02/03/2027",
            "Tue 2-Mar",
            "March 2, 2027",
            "02-MAR-27",
            "2. März 2027",
            "2027年3月2日",
            "3월 2일",
            "2027-03-02 00:00:00",
            "2027-03-02T06:30",
        ] {
            assert!(is_day(text), "{text}");
        }
        for text in [
            "2027-02-03",
            "03.02.2027",
            "2026-03-02",
            "2月3日",
            "Week 3-2",
            "32",
            "202703",
            "Mark 2",
        ] {
            assert!(!is_day(text), "{text}");
        }
    }
}
