//! Dates as a workbook counts them and as people write them.

use super::clock::{split_time, time_beside_date};
use super::date_words::in_lower_case;
pub use super::written_date::{DateOrder, WrittenDate, YearPlace};
use crate::base::wording::quoted;
use crate::base::{Error, Result, ensure, error};
use crate::time::{Date, MAX_DAYS};
use chrono::{Datelike, NaiveDate};

const DAYS_TO_1904: f64 = 1462.0;

/// A workbook's date as days from 1900. Less than a day is a time, in either count.
pub fn from_1900(serial: f64, counts_from_1904: bool) -> f64 {
    if counts_from_1904 && serial >= 1.0 { serial + DAYS_TO_1904 } else { serial }
}

/// What settles a date that its text leaves open.
#[derive(Clone, Copy, Default)]
pub struct DateStyle {
    pub order: Option<DateOrder>,
    /// The other dates have shown that the year comes last, though not which of day and month is first.
    pub has_year_last: bool,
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
        let lower = in_lower_case(text).ok_or_else(unknown)?;
        let (start, time) = split_time(&lower);
        let time = time_beside_date(start, time).ok_or_else(unknown)?;
        if let Some(number) = day_number(start) {
            return Ok(Date::from_serial(number as f64)?.at(time));
        }
        let written = WrittenDate::without_time(start).ok_or_else(unknown)?;
        let day = self.meaning(written, text)?.ok_or_else(unknown)?;
        if written.has_year {
            return Ok(Date::of(day)?.at(time));
        }
        let may_be_month = start
            .split_once('-')
            .is_some_and(|(month, year)| year.len() == 2 && month.chars().all(char::is_alphabetic));
        ensure!(
            !may_be_month,
            InvalidArgument,
            "{shown} could be a day or a month; write it as 2027-03-02, or as 2027-03"
        );
        let day = self.in_nearest_year(text, |year| day.with_year(year))?;
        Ok(Date::of(day.ok_or_else(unknown)?)?.at(time))
    }

    /// The day that `in_year` gives in the year that brings it near to the plan's start.
    pub(super) fn in_nearest_year(
        self,
        text: &str,
        in_year: impl Fn(i32) -> Option<NaiveDate>,
    ) -> Result<Option<NaiveDate>> {
        let Some(near) = self.near.and_then(Date::civil) else {
            let advice = "add it, or give the first date with --from";
            return Err(error!(InvalidArgument, "{} has no year; {advice}", quoted(text)));
        };
        // A plan looks further ahead than back.
        let is_near = |day: &NaiveDate| (-90..276).contains(&(*day - near).num_days());
        Ok((near.year() - 1..=near.year() + 1).filter_map(in_year).find(is_near))
    }

    /// Settles where the year is by these dates, of which `text` is one. Gives the order if that is a guess.
    pub fn place_year(
        &mut self,
        dates: impl Iterator<Item = WrittenDate>,
        text: &str,
    ) -> Result<Option<&'static str>> {
        if self.order.is_some() || self.has_year_last {
            return Ok(None);
        }
        let (is_first, is_guess) = match YearPlace::of(dates, self.near.and_then(Date::civil)) {
            YearPlace::First { is_guess } => (true, is_guess),
            YearPlace::Last { is_guess } => (false, is_guess),
            // Between hyphens, the year is first as often as last.
            YearPlace::Unknown if text.contains('-') => return Err(year_unknown(text)),
            YearPlace::Unknown => (false, true),
        };
        (self.order, self.has_year_last) = (is_first.then_some(DateOrder::Year), !is_first);
        Ok(is_guess.then_some(if is_first { "year first" } else { "year last" }))
    }

    fn meaning(mut self, written: WrittenDate, text: &str) -> Result<Option<NaiveDate>> {
        let shown = quoted(text);
        self.place_year([written].into_iter(), text)?;
        match (self.order, written.days) {
            (Some(order), days) => match days[order as usize] {
                None => Err(error!(InvalidArgument, "{shown} is no date with the {order}")),
                day => Ok(day),
            },
            (None, [Some(one), Some(other), _]) if one != other => {
                let [one, other] = [one, other].map(|day| (day.day(), month_name(day)));
                Err(error!(
                    InvalidArgument,
                    "{shown} could be {} {} or {} {}; write it as 2027-03-02, or say which with --date-order mdy or --date-order dmy",
                    one.0,
                    one.1,
                    other.0,
                    other.1
                ))
            }
            (None, [one, other, _]) => Ok(one.or(other)),
        }
    }
}

fn year_unknown(text: &str) -> Error {
    error!(
        InvalidArgument,
        "{} could have its year first or last; write it as 2027-03-02, or say which with --date-order ymd or \
         --date-order dmy",
        quoted(text)
    )
}

/// Reads a date that must speak for itself.
pub fn typed_date(text: &str) -> Result<Date> {
    DateStyle::default().read(text)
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
        let read = |order, text| {
            DateStyle { order, near, has_year_last: false }.read(text).map(|date| date.to_string())
        };
        for (text, date) in [
            ("2027-03-02T14:30:00.000", "2027-03-02 14:30"),
            ("3/25/2027 2:05 PM", "2027-03-25 14:05"),
            ("3/25/2027 12:00:00 AM", "2027-03-25"),
            ("Thursday 25/3/27", "2027-03-25"),
            ("03/03/2027", "2027-03-03"),
            ("5 Jan", "2027-01-05"),
            ("1.12.", "2026-12-01"),
            ("Day 8 06:00", "day 8 06:00"),
            ("2027-03-03 오후 2:30", "2027-03-03 14:30"),
            ("2027. 3. 3. 오전 12:10:00", "2027-03-03 00:10"),
            ("2027年3月3日午後0:30", "2027-03-03 12:30"),
            ("2027/3/3 下午 ２：３０", "2027-03-03 14:30"),
            ("2027-03-03 PM 2:30", "2027-03-03 14:30"),
            ("25/3/2027 2:30 p. m.", "2027-03-25 14:30"),
            ("2027-03-03 (수) 2:30", "2027-03-03 02:30"),
            ("am 3.3.2027 um 9:30 Uhr", "2027-03-03 09:30"),
            ("2027-03-31 23:59:59.9999999", "2027-03-31 23:59:59"),
            ("27-03-29", "2027-03-29"),
            ("27.01.04", "2027-01-04"),
            ("26/01/27", "2027-01-26"),
            ("27年3月2日", "2027-03-02"),
            ("2027年3月2日 周二", "2027-03-02"),
            ("w/c 4 Jan", "2027-01-04"),
            ("Week of 2027-01-04", "2027-01-04"),
        ] {
            assert_eq!(read(None, text).unwrap(), date);
        }
        assert_eq!(read(Some(DateOrder::Day), "03/04/2027").unwrap(), "2027-04-03");
        assert_eq!(read(Some(DateOrder::Month), "03/04/2027").unwrap(), "2027-03-04");
        assert!(read(Some(DateOrder::Month), "25/03/2027").is_err());
        for (text, cause) in [
            ("03/04/2027", "could be 4 March or 3 April"),
            ("Mar-27", "a day or a month"),
            ("KW 10/27", "is no date"),
            ("2027-02-30", "is no date"),
            ("2027-03-02 14:00Z", "is no date"),
            ("2027-03-02T14:00:00+02:00", "is no date"),
            ("1900-01-01", "from 1950"),
            ("MAR W1", "is no date"),
            ("March week 2", "is no date"),
            ("27년 3월 1주", "is no date"),
            ("end Mar 27", "is no date"),
            ("2 Mar 2PM", "is no date"),
            ("2 Mar 9 am", "is no date"),
            ("R9.3.2", "is no date"),
            ("8 Mar - 14 Mar", "is no date"),
            ("2027-03-03 14:30 AM", "is no date"),
            ("2027-03-03 sore 2:30", "is no date"),
            ("2027-03-03 CH 2:30", "is no date"),
        ] {
            assert!(read(None, text).unwrap_err().to_string().contains(cause), "{text}");
        }
        assert!(typed_date("27-03-29").unwrap_err().to_string().contains("first or last"));
        assert_eq!(read(Some(DateOrder::Day), "27-03-29").unwrap(), "2029-03-27");
        assert_eq!(read(Some(DateOrder::Year), "29-Mar-27").unwrap(), "2029-03-27");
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
