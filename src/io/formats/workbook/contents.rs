//! Values that every format has.

use crate::io::grid::Content;
use chrono::NaiveDate;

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

/// Reads 2027-03-02, with or without T06:30:00. A time alone gives a fraction of a day.
pub fn iso_date(text: &str) -> Content<'static> {
    serial(text.trim()).map_or(Content::Unusable("a date or a time"), Content::Date)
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
    let parts = clock.zip([24.0, 1440.0, 86_400.0]);
    let fraction: Option<f64> =
        parts.map(|(part, all)| Some(part.parse::<f64>().ok()? / all)).sum();
    Some(days as f64 + fraction?)
}
