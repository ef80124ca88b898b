//! Buckets: the weeks and months in which a forecast is given.

use super::date::DateStyle;
use super::date_words::{
    MONTH_MARKS, WEEK_MARKS, in_lower_case, is_among, is_span_of_days, month_named, numerals, words,
};
use super::written_date::LIKELY_YEARS;
use crate::base::wording::quoted;
use crate::base::{Result, error};
use crate::time::{DAY, Date};
use chrono::{Datelike, Days, Months, NaiveDate, Weekday};
use std::fmt;

const FILLERS: &str = "y 年 년 第 年第 月第 차 of de no nr st nd rd th";
const QUARTER_MARKS: &str = "q qtr quarter quartal 분기";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BucketSize {
    Week,
    Month,
}

impl fmt::Display for BucketSize {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == BucketSize::Week { "week" } else { "month" })
    }
}

impl BucketSize {
    /// By a title such as "Delivery week".
    pub fn named_in(title: &str) -> Option<Self> {
        let title = in_lower_case(title)?;
        let has = |marks: &str, ends: &[&str]| {
            words(&title).any(|word| {
                (word.len() > 1 && is_among(word, marks))
                    || ends.iter().any(|end| word.ends_with(end))
            })
        };
        match (
            has(WEEK_MARKS, &["woche", "yyww"]),
            has(MONTH_MARKS, &["monat", "yymm", "月", "월"]),
        ) {
            (true, false) => Some(BucketSize::Week),
            (false, true) => Some(BucketSize::Month),
            _ => None,
        }
    }

    /// The month that a day is in, or the seven days that start with it.
    pub fn at(self, day: Date) -> Result<Bucket> {
        let Some(civil) = day.civil() else {
            return Err(error!(InvalidArgument, "{day} is in no {self} of the calendar"));
        };
        let (first, next) = match self {
            BucketSize::Week => (civil, civil + Days::new(7)),
            BucketSize::Month => {
                let first = civil - Days::new(civil.day0().into());
                (first, first + Months::new(1))
            }
        };
        Ok(Bucket { first: Date::of(first)?, last: Date::of(next - Days::new(1))? })
    }
}

/// A week, a month or a single date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bucket {
    pub first: Date,
    pub last: Date,
}

impl Bucket {
    /// `None` for a single date.
    pub fn size(self) -> Option<BucketSize> {
        let is_week = self.last.since(self.first) < 7.0 * DAY;
        (self.first != self.last).then_some(if is_week {
            BucketSize::Week
        } else {
            BucketSize::Month
        })
    }
}

impl From<Date> for Bucket {
    fn from(date: Date) -> Self {
        Bucket { first: date, last: date }
    }
}

/// What a text may mean as a bucket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrittenBucket {
    /// `None` if only numbers are written, as in 202703.
    pub size: Option<BucketSize>,
    pub year: Option<i32>,
    /// Of the week or the month. It is `None` where each firm counts in its own way: for a week of
    /// a month and for a quarter. So it is for a span of days.
    pub number: Option<u32>,
    /// The day of the week, as in 2027-W10-3.
    weekday: Option<u32>,
}

impl WrittenBucket {
    /// Reads 2027-W10, KW 10/2027, Week 10, 202703, 2027-03, 03.2027, Mar 2027, March and 3月.
    pub fn of(text: &str) -> Option<Self> {
        // Most texts that come here are plain dates, and are spared the rest.
        if text.bytes().all(|byte| byte < b'A') && numerals(text)[2].is_some() {
            return None;
        }
        // As in "W10 (8 Mar)".
        let bracketed = text.split_once('(').filter(|halves| halves.1.contains(char::is_numeric));
        let text = in_lower_case(bracketed.map_or(text, |halves| halves.0))?;
        let has = |marks| words(&text).any(|word| is_among(word.trim_matches('第'), marks));
        let is_known = |word: &str| {
            [WEEK_MARKS, MONTH_MARKS, QUARTER_MARKS, FILLERS]
                .iter()
                .any(|list| is_among(word, list))
                || month_named(word).is_some()
        };
        let runs = numerals(&text);
        if !words(&text).all(is_known) || runs[3].is_some() || text.contains(':') {
            return None;
        }
        let month = words(&text).find_map(month_named);
        let (is_week, is_month) = (has(WEEK_MARKS), month.is_some() || has(MONTH_MARKS));
        let size = is_week.then_some(BucketSize::Week).or(is_month.then_some(BucketSize::Month));
        let bucket = |year, number| WrittenBucket { size, year, number, weekday: None };
        if has(QUARTER_MARKS) || (is_week && is_month) || is_span_of_days(&text) {
            return runs[0].map(|_| bucket(None, None));
        }
        let year = |run: &str| {
            let year = run.parse::<i32>().ok()?;
            match run.len() {
                2 => Some(2000 + year).filter(|year| LIKELY_YEARS.contains(year) && size.is_some()),
                4 => Some(year).filter(|year| (2000..2100).contains(year)),
                _ => None,
            }
        };
        let opens_with_number = text.starts_with(|c: char| c.is_ascii_digit());
        let (year, number, weekday) = match (month, runs) {
            (Some(month), [None, ..]) => return Some(bucket(None, Some(month))),
            // "27 Mar" is a day.
            (Some(month), [Some(run), None, ..]) if run.len() == 4 || !opens_with_number => {
                return Some(bucket(Some(year(run)?), Some(month)));
            }
            (Some(_), _) => return None,
            (_, [Some(run), None, ..]) if run.len() == 6 || (run.len() == 4 && is_week) => {
                let (first, last) = run.split_at(run.len() - 2);
                (Some(year(first)?), last, None)
            }
            // M3 is more likely a model.
            (_, [Some(run), None, ..]) if is_week || (is_month && opens_with_number) => {
                (None, run, None)
            }
            (_, [Some(one), Some(other), day, _])
                if day.is_none() || (is_week && one.len() == 4) =>
            {
                let has_year_first = one.len() == 4 || (opens_with_number && other.len() < 4);
                let (run, number) = if has_year_first { (one, other) } else { (other, one) };
                (Some(year(run)?), number, day)
            }
            _ => return None,
        };
        let most = if size == Some(BucketSize::Month) { 12 } else { 53 };
        let up_to = |most: u32, run: &str| {
            run.parse().ok().filter(|n| run.len() < 3 && (1..=most).contains(n))
        };
        let weekday = weekday.map_or(Some(None), |day| up_to(7, day).map(Some))?;
        Some(WrittenBucket { weekday, ..bucket(year, Some(up_to(most, number)?)) })
    }

    /// A bare number under a title such as Week.
    pub fn numbered(size: BucketSize, text: &str) -> Option<Self> {
        let number = text.parse().ok().filter(|number| (1..=53).contains(number));
        number.map(|number| WrittenBucket {
            size: Some(size),
            year: None,
            number: Some(number),
            weekday: None,
        })
    }

    /// Weeks are those of ISO 8601. `size` is for a bucket that does not name its own.
    pub fn read(self, text: &str, size: BucketSize, style: DateStyle) -> Result<Bucket> {
        let (shown, size) = (quoted(text), self.size.unwrap_or(size));
        let Some(number) = self.number else {
            return Err(error!(
                InvalidArgument,
                "{shown} is no single day, week of the year or month, so its dates are not certain; write a date, a \
                 week such as 2027-W10 or a month such as 2027-03"
            ));
        };
        let in_year = |year| match size {
            BucketSize::Week => NaiveDate::from_isoywd_opt(year, number, Weekday::Mon),
            BucketSize::Month => NaiveDate::from_ymd_opt(year, number, 1),
        };
        let first = match self.year {
            Some(year) => in_year(year),
            None => style.in_nearest_year(text, in_year)?,
        };
        let first =
            first.ok_or_else(|| error!(InvalidArgument, "{shown} is no {size} of that year"))?;
        match self.weekday {
            Some(day) => Date::of(first + Days::new((day - 1).into())).map(Bucket::from),
            None => size.at(Date::of(first)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Result<String>> {
        let style = DateStyle { near: Date::new(2026, 12, 21).ok(), ..DateStyle::default() };
        let bucket = WrittenBucket::of(text)?.read(text, BucketSize::Month, style);
        Some(bucket.map(|bucket| format!("{} {}", bucket.first, bucket.last)))
    }

    #[test]
    fn spellings_of_a_week_and_of_a_month() {
        let weeks = "2027-W10,2027W10,27W10,W2710,KW 10/2027,KW10/27,W 10.2027,Week 10,W10 (8 Mar),CW10,wk 202710,\
                     2027年第10周,10주차,10. KW 2027";
        let months =
            "202703,2027-03,2027/3,03.2027,M 03/2027,Mar 2027,Mar-27,March,2027年3月,27년 3월,3月";
        for (texts, days) in [(weeks, "2027-03-08 2027-03-14"), (months, "2027-03-01 2027-03-31")] {
            for text in texts.split(',') {
                assert_eq!(read(text), Some(Ok(days.into())), "{text}");
            }
        }
        assert_eq!(read("2026-W53"), Some(Ok("2026-12-28 2027-01-03".into())));
        assert_eq!(read("2027-W10-3"), Some(Ok("2027-03-10 2027-03-10".into())));
        assert_eq!(read("2028-02"), Some(Ok("2028-02-01 2028-02-29".into())));
    }

    #[test]
    fn texts_that_are_no_bucket_or_no_certain_one() {
        for text in [
            "2027",
            "10",
            "27-03",
            "M3",
            "W60",
            "27 Mar",
            "Mar 2",
            "Week 10 total",
            "2027-03-02",
            "Mark",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
        for text in [
            "MAR W1",
            "3월 1주",
            "3月第1週",
            "Q1 2027",
            "2027-W53",
            "1-7 Mar",
            "Mar 8-14",
            "28 Mar - 3 Apr",
        ] {
            assert!(matches!(read(text), Some(Err(_))), "{text}");
        }
    }
}
