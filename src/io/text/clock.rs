//! Durations and times of day as people type them, in seconds.

use super::number::typed;
use crate::base::{Result, ensure, error};
use crate::time::DAY;

const UNITS: [(&str, f64); 7] =
    [("", 1.0), ("ms", 0.001), ("s", 1.0), ("sec", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0)];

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
            Some(number(amount)? * UNITS.iter().find(|known| known.0.eq_ignore_ascii_case(unit))?.1)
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
