//! Durations and times of day as people type them, in seconds.

use super::date_words::{is_among, is_weekday, month_named, words};
use super::number::typed;
use super::time_unit::seconds_named;
use crate::base::{Result, ensure, error};
use crate::time::DAY;

/// What marks each half of the day, before a time or after it.
const HALVES: [&[&str]; 2] = [
    &["am", "a.m.", "a.m", "a. m.", "vorm.", "오전", "午前", "上午", "早上", "凌晨"],
    &["pm", "p.m.", "p.m", "p. m.", "nachm.", "오후", "午後", "下午", "晚上"],
];

/// The first four fields between colons, which is enough to see that there are too many.
fn fields(text: &str) -> [Option<&str>; 4] {
    let mut fields = text.split(':');
    std::array::from_fn(|_| fields.next())
}

/// Reads `90`, `90s`, `1.5min`, `2h`, `1:30` or `0:01:30`.
pub fn duration(text: &str) -> Result<f64> {
    let sensible = |seconds: &f64| (0.0..1e9).contains(seconds) && !text.starts_with('-');
    let advice = || error!(InvalidArgument, "write a time such as 58, 58s, 1.5min or 1:30");
    seconds_in(text).filter(sensible).ok_or_else(advice)
}

fn seconds_in(text: &str) -> Option<f64> {
    let number = |field: &str| typed(field).ok();
    let sixtieth = |field: &str| number(field).filter(|number| (0.0..60.0).contains(number));
    match fields(text) {
        [_, None, ..] => {
            let (amount, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
            Some(number(amount)? * if unit.is_empty() { 1.0 } else { seconds_named(unit)? })
        }
        [Some(minutes), Some(seconds), None, _] => {
            Some(number(minutes)? * 60.0 + sixtieth(seconds)?)
        }
        [Some(hours), Some(minutes), Some(seconds), None] => {
            Some(number(hours)? * 3600.0 + sixtieth(minutes)? * 60.0 + sixtieth(seconds)?)
        }
        _ => None,
    }
}

/// A cell's time, which is a fraction of a day and so inexact, to the nearest millisecond.
pub(crate) fn seconds_in_days(days: f64) -> f64 {
    (days * DAY * 1000.0).round() / 1000.0
}

/// Reads `6:00` or `06:00:30`.
pub fn time_of_day(text: &str) -> Result<f64> {
    let up_to =
        |most: u8, field: &str| field.parse().ok().filter(|&n: &u8| n <= most).map(f64::from);
    let read = || {
        let [hours, minutes, seconds, None] = fields(text.trim()) else { return None };
        let seconds = up_to(59, seconds.unwrap_or("0"))?;
        Some(up_to(24, hours?)? * 3600.0 + up_to(59, minutes?)? * 60.0 + seconds)
    };
    let advice = || error!(InvalidArgument, "write a time of day such as 06:00 or 22:30");
    Ok(read().filter(|&time| time <= DAY).ok_or_else(advice)? % DAY)
}

/// Parts a date in lower case from the time at its end, which takes any "pm" before it along.
pub(super) fn split_time(text: &str) -> (&str, &str) {
    let Some((before, _)) = text.split_once(':') else { return (text, "") };
    let start = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let start =
        start.strip_suffix('t').filter(|day| day.ends_with(char::is_numeric)).unwrap_or(start);
    let marks = HALVES.into_iter().flatten();
    let day = marks.filter_map(|mark| start.trim_end().strip_suffix(mark)).next().unwrap_or(start);
    (day.trim_end_matches([' ', ',']), text[day.len()..].trim_start_matches('t'))
}

/// The seconds in the time that [`split_time`] has parted from `date`. No time, and 24:00, give 0.
pub(super) fn time_beside_date(date: &str, time: &str) -> Option<u32> {
    const HALF_DAY: f64 = DAY / 2.0;
    let Some(digit) = time.find(|c: char| c.is_ascii_digit()) else {
        return time.is_empty().then_some(0);
    };
    let (before, time) = time.split_at(digit);
    let (time, after) = time.split_at(time.trim_end_matches(|c: char| !c.is_ascii_digit()).len());
    let (whole, fraction) = time.split_once(['.', ',']).unwrap_or((time, ""));
    let seconds =
        time_of_day(whole).ok().filter(|_| fraction.bytes().all(|b| b.is_ascii_digit()))?;
    let half = match (before.trim(), after.trim()) {
        ("", "" | "uhr" | "h" | "hrs") => None,
        ("", mark) | (mark, "") => Some(HALVES.iter().position(|marks| marks.contains(&mark))?),
        _ => return None,
    };
    // An unknown word before the time could be another language's "pm".
    let is_known = |word: &str| {
        is_weekday(word.strip_prefix(['日', '일']).unwrap_or(word))
            || month_named(word).is_some()
            || is_among(word, "at by um à las alle st nd rd th 日 일 号 г")
    };
    let last_word = words(date).next_back();
    let last_word = last_word.filter(|_| date.trim_end_matches('.').ends_with(char::is_alphabetic));
    match half {
        Some(0) if seconds >= HALF_DAY + 3600.0 => None,
        Some(half) => Some((seconds % HALF_DAY + half as f64 * HALF_DAY) as u32),
        None if seconds > 0.0 && seconds < HALF_DAY && !last_word.is_none_or(is_known) => None,
        None => Some(seconds as u32),
    }
}

/// Reads `09:00-09:15`. A break that ends before it starts runs over midnight.
pub fn pause(text: &str) -> Result<(f64, f64)> {
    let (from, to) = span(text, "a break such as 09:00-09:15")?;
    ensure!(to - from < DAY, InvalidArgument, "the break ends when it starts");
    Ok((from, to))
}

/// Reads `06:00-14:00` or `22:00-06:00`. A shift that ends when it starts lasts a whole day.
pub fn shift(text: &str) -> Result<(f64, f64)> {
    span(text, "a shift such as 06:00-14:00")
}

fn span(text: &str, example: &str) -> Result<(f64, f64)> {
    let advice = || error!(InvalidArgument, "write {example}");
    let (from, to) = text.split_once(['-', '–']).ok_or_else(advice)?;
    let (from, to) = (time_of_day(from)?, time_of_day(to)?);
    Ok((from, if to <= from { to + DAY } else { to }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations() {
        let good =
            [("58", 58.0), ("57,6s", 57.6), ("1.5 min", 90.0), ("2h", 7200.0), ("250ms", 0.25)];
        for (text, seconds) in
            good.into_iter().chain([("1:30", 90.0), ("0:00:58", 58.0), ("1:01:01", 3661.0)])
        {
            assert_eq!(duration(text).unwrap(), seconds, "{text}");
        }
        for text in ["", "fast", "-1", "-0:30", "1:75", "1:30h", "3 days", "1:1:1:1", "1e300"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn times_of_day() {
        assert_eq!(time_of_day("6:00").unwrap(), 21_600.0);
        assert_eq!(pause("23:50-00:10").unwrap(), (85_800.0, 87_000.0));
        assert_eq!(pause("23:30 - 24:00").unwrap(), (84_600.0, DAY));
        for text in ["6", "25:00", "06:60", "6:00pm", "-1:00"] {
            assert!(time_of_day(text).is_err(), "{text}");
        }
    }
}
