//! Times as people type and read them. All are in seconds, from the midnight before the start.

use crate::number::typed;
use anyhow::{Context, Result, anyhow, ensure};
use prv::{Shift, SlotTime};
use std::fmt;

pub const DAY: f64 = 86_400.0;
/// Over ten years: a longer plan has a mistyped takt or breaks that fill the day.
const MAX_DAYS: i32 = 4096;

/// Reads `90`, `90s`, `1.5min`, `2h`, `1:30` or `0:01:30`.
pub fn duration(text: &str) -> Result<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[number.len()..].to_lowercase().as_str() {
        "ms" => Some(0.001),
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let fields: Option<Vec<f64>> = number.split(':').map(|field| typed(field).ok()).collect();
    let sixtieth = |field: f64| number == text && (0.0..60.0).contains(&field);
    let seconds = match fields.as_deref() {
        Some(&[number]) => unit.map(|unit| number * unit),
        Some(&[minutes, seconds]) if sixtieth(seconds) => Some(minutes * 60.0 + seconds),
        Some(&[hours, minutes, seconds]) if sixtieth(minutes) && sixtieth(seconds) => {
            Some(hours * 3600.0 + minutes * 60.0 + seconds)
        }
        _ => None,
    };
    let sensible = |seconds: &f64| (0.0..1e9).contains(seconds) && !text.starts_with('-');
    seconds.filter(sensible).context("write a time such as 58, 58s, 1.5min or 1:30")
}

/// Reads `6:00` or `06:00:30`.
pub fn time_of_day(text: &str) -> Result<f64> {
    let fields: Option<Vec<u8>> =
        text.trim().split(':').map(|field| field.parse::<u8>().ok()).collect();
    let (hours, minutes, seconds) = match fields.as_deref() {
        Some(&[hours, minutes]) => (hours, minutes, 0),
        Some(&[hours, minutes, seconds]) => (hours, minutes, seconds),
        _ => (u8::MAX, 0, 0),
    };
    let time = f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + f64::from(seconds);
    ensure!(
        minutes < 60 && seconds < 60 && time <= DAY,
        "write a time of day such as 06:00 or 22:30"
    );
    Ok(time % DAY)
}

/// Reads `09:00-09:15`. A break that ends before it starts runs over midnight.
pub fn pause(text: &str) -> Result<(f64, f64)> {
    let (from, to) = text.split_once(['-', '–']).context("write a break such as 09:00-09:15")?;
    let (from, to) = (time_of_day(from)?, time_of_day(to)?);
    ensure!(from != to, "the break ends when it starts");
    Ok((from, if to < from { to + DAY } else { to }))
}

/// The times of the slots, with the breaks of `daily` coming round every day.
pub fn slot_times(daily: Shift, quantities: &[u32]) -> Result<Vec<SlotTime>> {
    // Most plans end within two days, and are spared the breaks of ten years.
    for days in [2, 64, MAX_DAYS] {
        let midnights = (-1..days).map(|day| f64::from(day) * DAY);
        let on =
            |midnight| daily.breaks.iter().map(move |(from, to)| (midnight + from, midnight + to));
        let breaks: Vec<_> = midnights.flat_map(on).collect();
        let shift = Shift { breaks: &breaks, ..daily };
        let times = shift.times(quantities)?;
        if times.last().is_none_or(|last| last.end <= f64::from(days) * DAY) {
            return Ok(times);
        }
    }
    Err(anyhow!("with this takt and these breaks the plan takes more than {MAX_DAYS} days"))
}

/// A moment, shown to the nearest second on a 24-hour clock.
#[derive(Clone, Copy)]
pub struct Clock(pub f64);

impl Clock {
    /// 1 until the first midnight.
    pub fn day(self) -> usize {
        (self.0.round() / DAY) as usize + 1
    }

    pub fn seconds_into_day(self) -> u32 {
        (self.0.round() % DAY) as u32
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let seconds = self.seconds_into_day();
        write!(out, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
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
