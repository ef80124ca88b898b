//! Values that every format has.

use crate::io::grid::Content;
use chrono::NaiveDate;

const DAY: f64 = 86_400.0;

pub const UNSAVED: Content =
    Content::Unusable("a formula with no saved result; open the workbook in Excel and save it");

/// The result of a formula. A writer that does not calculate stores 0 or "" if given none.
pub fn result(stored: Content, is_calculated: bool) -> Content {
    match stored {
        Content::Number(0.0, _) | Content::Date(0.0) | Content::Text("" | "0")
            if !is_calculated =>
        {
            UNSAVED
        }
        _ => stored,
    }
}

pub fn truth(is_true: bool) -> Content<'static> {
    Content::Text(if is_true { "TRUE" } else { "FALSE" })
}

/// Whether a width or a height such as `0cm` is none at all.
pub fn is_zero_length(length: &str) -> bool {
    length.trim().trim_end_matches(|c: char| c.is_alphabetic() || c == '%').parse() == Ok(0.0)
}

/// Reads 2027-03-02, with or without T06:30:00. A time alone, or a duration such as PT2M, is in days.
pub fn iso_date(text: &str) -> Content<'static> {
    let text = text.trim();
    let days = match (text.strip_prefix('P'), text.strip_prefix("-P")) {
        (Some(length), _) => duration(length),
        (_, Some(length)) => duration(length).map(|days| -days),
        _ => serial(text),
    };
    days.filter(|_| !text.is_empty()).map_or(Content::Unusable("a date or a time"), Content::Date)
}

/// Reads what follows the P of ISO 8601. Years and months have no one length, so they must be 0.
fn duration(text: &str) -> Option<f64> {
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    if time.contains(':') {
        return serial(time).filter(|_| days.bytes().all(|byte| b"0-".contains(&byte)));
    }
    let days_in = seconds(days, &[('Y', 0.0), ('M', 0.0), ('W', 7.0 * DAY), ('D', DAY)])?;
    let time_in = seconds(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?;
    (days.len() + time.len() > 0).then_some((days_in + time_in) / DAY)
}

/// Adds up counts such as `1H30M`, whose units may be left out but not reordered.
fn seconds(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut sum = 0.0;
    for &(letter, length) in units {
        let Some((count, rest)) = text.split_once(letter) else { continue };
        let is_plain = count.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
        let count: f64 = count.replace(',', ".").parse().ok().filter(|_| is_plain)?;
        sum += (length > 0.0 || count == 0.0).then_some(count * length)?;
        text = rest;
    }
    text.is_empty().then_some(sum)
}

fn serial(text: &str) -> Option<f64> {
    let alone = if text.contains(':') { ("", text) } else { (text, "") };
    let (day, time) = text.split_once(['T', ' ']).unwrap_or(alone);
    let days = match day {
        // XML Spreadsheet 2003 puts times of day on this one.
        "" | "1899-12-31" => 0,
        _ => (day.parse::<NaiveDate>().ok()? - NaiveDate::from_ymd_opt(1899, 12, 30)?).num_days(),
    };
    let clock = time.split(['Z', '+', '-']).next()?.split_terminator(':');
    let parts = clock.zip([24.0, 1440.0, DAY]);
    let fraction: Option<f64> =
        parts.map(|(part, all)| Some(part.parse::<f64>().ok()? / all)).sum();
    Some(days as f64 + fraction?)
}
