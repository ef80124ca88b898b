//! What a text may mean as a date, before anything has settled its doubts.

use super::date_words::{
    alters_a_date, in_lower_case, is_span_of_days, month_named, numerals, without_week_opening,
    words,
};
use chrono::{Datelike, NaiveDate};
use std::fmt;
use std::ops::Range;

/// Stands in where no year is written: a leap year, so that 29 February is a date.
const SOME_YEAR: i32 = 2000;
/// A year of two digits is taken for one of these sooner than for any other.
pub(super) const LIKELY_YEARS: Range<i32> = 2020..2050;

/// Which comes first in a date such as 03/04 or 27-03-29.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Month,
    Day,
    Year,
}

impl fmt::Display for DateOrder {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["month first", "day first", "year first"][*self as usize])
    }
}

/// 03/04 has two meanings, and no year.
#[derive(Clone, Copy)]
pub struct WrittenDate {
    /// With each [`DateOrder`].
    pub(super) days: [Option<NaiveDate>; 3],
    pub(super) has_year: bool,
    names_month: bool,
    /// It opens and closes with two digits, either of which could be the year.
    has_open_year: bool,
}

impl From<NaiveDate> for WrittenDate {
    fn from(day: NaiveDate) -> Self {
        WrittenDate {
            days: [Some(day); 3],
            has_year: true,
            names_month: false,
            has_open_year: false,
        }
    }
}

impl WrittenDate {
    /// Reads 2027-03-02, 20270302, 2.3.27, 3/2, Tue 2-Mar, March 2, 2027 and 2027年3月2日.
    pub fn of(text: &str) -> Option<Self> {
        let text = in_lower_case(text)?;
        Self::without_time(super::clock::split_time(&text).0)
    }

    /// `text` is in lower case.
    pub(super) fn without_time(text: &str) -> Option<Self> {
        let text = without_week_opening(text);
        let runs = numerals(text);
        let [first, second, third, _] = runs.map(|run| run?.parse::<u32>().ok());
        let (first, month) = (first?, words(text).filter_map(month_named).next_back());
        let digits = |at: usize| runs[at].map_or(0, str::len);
        let is_foreign = |word: &str| word.chars().count() > 3 && !word.ends_with("day");
        if runs[3].is_some() || (month.is_none() && words(text).any(is_foreign)) {
            return None;
        }
        let starts_with_year = digits(0) == 4 || text.contains(['年', '년']);
        let (year, orders) = match (month, first, second, third) {
            (None, all, None, None) if digits(0) == 8 => {
                (Some(all / 10_000), [(all / 100 % 100, all % 100); 2])
            }
            (Some(month), year, Some(day), None) | (None, year, Some(month), Some(day))
                if starts_with_year =>
            {
                (Some(year), [(month, day); 2])
            }
            _ if starts_with_year => return None,
            (Some(month), day, year, None) => (year, [(month, day); 2]),
            (None, month, Some(day), None) if text.contains(['月', '월']) => {
                (None, [(month, day); 2])
            }
            (None, day, Some(month), year) if text.contains('.') => (year, [(month, day); 2]),
            (None, one, Some(other), year) => (year, [(one, other), (other, one)]),
            _ => return None,
        };
        // In Mar '27 the number is a year.
        if year.is_none() && text.contains('\'') {
            return None;
        }
        let [month_first, day_first] = orders.map(|(month, day)| civil(year, month, day));
        let closes_with_short_year =
            year.is_some() && digits(if month.is_some() { 1 } else { 2 }) < 3;
        let may_open_with_year = !starts_with_year && digits(0) == 2 && closes_with_short_year;
        let year_first = match (month.or(second), year) {
            (Some(month), Some(day)) if may_open_with_year => civil(Some(first), month, day),
            _ => month_first.filter(|_| year.is_none() || month_first == day_first),
        };
        let is_likely = year_first.is_some_and(|day| LIKELY_YEARS.contains(&day.year()));
        let is_date = month_first.or(day_first).is_some() || (is_likely && month.is_none());
        (is_date && !alters_a_date(text) && !is_span_of_days(text)).then_some(WrittenDate {
            days: [month_first, day_first, year_first],
            has_year: year.is_some(),
            names_month: month.is_some(),
            has_open_year: may_open_with_year && month.is_none() && year_first.is_some(),
        })
    }

    /// Whether it is unlikely to be anything but a date, which 1.5 and V-10-2 are not.
    pub fn is_sure(self) -> bool {
        self.has_year || self.names_month
    }

    pub fn has_year(self) -> bool {
        self.has_year
    }

    /// Whether it is another day with its year first, as 27-03-29 is.
    pub fn has_open_year(self) -> bool {
        self.has_open_year && !self.days[..2].contains(&self.days[2])
    }

    /// The order of its day and month, if the other gives no date.
    pub fn order(self) -> Option<DateOrder> {
        match self.days {
            [Some(_), None, _] => Some(DateOrder::Month),
            [None, Some(_), _] => Some(DateOrder::Day),
            _ => None,
        }
    }

    /// Whether its day and its month could be either way round.
    pub fn has_two_meanings(self) -> bool {
        matches!(self.days, [Some(one), Some(other), _] if one != other)
    }

    /// Whether the two can be the same day.
    pub fn may_be(self, other: WrittenDate) -> bool {
        let have_years = self.has_year && other.has_year;
        let same = |one: NaiveDate, two: NaiveDate| {
            (one.month(), one.day()) == (two.month(), two.day())
                && (one.year() == two.year() || !have_years)
        };
        let meanings = |date: WrittenDate| {
            date.days.into_iter().take(2 + usize::from(have_years && date.has_open_year)).flatten()
        };
        meanings(self).any(|one| meanings(other).any(|two| same(one, two)))
    }
}

fn civil(year: Option<u32>, month: u32, day: u32) -> Option<NaiveDate> {
    let year = year.map_or(SOME_YEAR, |year| if year < 100 { year + 2000 } else { year } as i32);
    NaiveDate::from_ymd_opt(year, month, day).filter(|_| (1900..2200).contains(&year))
}

/// Where dates such as 27-03-29 have their year.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum YearPlace {
    /// Each of the two gives dates, and neither is likelier.
    Unknown,
    /// With whether the other gives dates too.
    First {
        is_guess: bool,
    },
    Last {
        is_guess: bool,
    },
}

impl YearPlace {
    /// A plan's dates lie close to each other and to its start. With days for years, they do not.
    pub fn of(dates: impl Iterator<Item = WrittenDate>, start: Option<NaiveDate>) -> YearPlace {
        let mut spreads = [Some(Spread::of(start)); 3];
        let mut is_open = false;
        for date in dates.filter(|date| date.has_year) {
            is_open |= date.has_open_year();
            let days = if date.names_month { [date.days[0]; 3] } else { date.days };
            for (spread, day) in spreads.iter_mut().zip(days) {
                *spread = spread.zip(day).map(|(spread, day)| spread.with(day));
            }
        }
        let last = spreads[..2].iter().flatten().min_by_key(|spread| spread.days());
        let (first, last) = match (spreads[2].filter(|_| is_open), last) {
            (None, _) => return YearPlace::Last { is_guess: false },
            (Some(first), None) if first.is_likely() => {
                return YearPlace::First { is_guess: false };
            }
            (Some(_), None) => return YearPlace::Last { is_guess: false },
            (Some(first), Some(&last)) => (first, last),
        };
        match (first.is_likely(), last.is_likely()) {
            _ if first.is_far_closer_than(last) => YearPlace::First { is_guess: true },
            (false, _) => YearPlace::Last { is_guess: false },
            _ if last.is_far_closer_than(first) => YearPlace::Last { is_guess: true },
            (true, false) => YearPlace::First { is_guess: true },
            (true, true) => YearPlace::Unknown,
        }
    }
}

/// The first and the last of some days.
#[derive(Clone, Copy)]
struct Spread(NaiveDate, NaiveDate);

impl Spread {
    fn of(day: Option<NaiveDate>) -> Self {
        Spread(day.unwrap_or(NaiveDate::MAX), day.unwrap_or(NaiveDate::MIN))
    }

    fn with(self, day: NaiveDate) -> Self {
        Spread(self.0.min(day), self.1.max(day))
    }

    fn days(self) -> i64 {
        (self.1 - self.0).num_days()
    }

    fn is_likely(self) -> bool {
        LIKELY_YEARS.contains(&self.0.year()) && LIKELY_YEARS.contains(&self.1.year())
    }

    /// A step of one in the wrong place is a year, so two months are well within the difference.
    fn is_far_closer_than(self, other: Spread) -> bool {
        2 * self.days() + 60 < other.days()
    }
}
