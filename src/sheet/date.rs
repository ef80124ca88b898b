//! Dates as a workbook counts them and as people write them in a title.

use super::number::plain_character;
use super::wording::ShortText;
use chrono::{Datelike, NaiveDate, TimeDelta};

/// Excel counts days from here. It is a day out before March 1900, which no plan reaches.
const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).expect("a valid date");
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
/// Stands in where no year is written: a leap year, so that 29 February is a date.
const SOME_YEAR: i32 = 2000;

/// A workbook's date as days from 1900. Less than a day is a time, in either count.
pub fn from_1900(serial: f64, counts_from_1904: bool) -> f64 {
    if counts_from_1904 && serial >= 1.0 { serial + DAYS_TO_1904 } else { serial }
}

/// The day that a workbook's number stands for. A time of day alone is on none.
pub fn day_of(serial: f64) -> Option<NaiveDate> {
    let days = (1.0..3e6).contains(&serial).then_some(serial as i64)?;
    EPOCH.checked_add_signed(TimeDelta::try_days(days)?)
}

/// What a text may mean as a date: 03/04 has two meanings, and no year.
#[derive(Clone, Copy)]
pub struct WrittenDate {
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
        if runs[3].is_some() || (month.is_none() && words.any(|word| word.chars().count() > 3)) {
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

    /// Whether the two can be the same day.
    pub fn may_be(self, other: WrittenDate) -> bool {
        let same = |one: &NaiveDate, two: &NaiveDate| {
            (one.month(), one.day()) == (two.month(), two.day())
                && (one.year() == two.year() || !self.has_year || !other.has_year)
        };
        self.days.iter().flatten().any(|one| other.days.iter().flatten().any(|two| same(one, two)))
    }
}

fn month_named(word: &str) -> Option<u32> {
    let fits =
        |names: &&str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().position(fits).map(|index| index as u32 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workbooks_days() {
        assert_eq!(day_of(46448.75), NaiveDate::from_ymd_opt(2027, 3, 2));
        assert_eq!([0.5, -1.0, f64::NAN, 1e300].map(day_of), [None; 4]);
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
