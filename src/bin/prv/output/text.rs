//! CSV and TSV.

use crate::formulas::guard_formulas;
use crate::listing::Listing;
use prv::report::Value;
use std::fmt::Write as _;
use std::io::{self, Write};

pub fn write(listing: &Listing, separator: u8, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(out);
    // The csv crate's own conversion would hide a closed pipe.
    let plain = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    let titles = listing.columns.iter().map(|column| guard_formulas(&column.title).into_owned());
    writer.write_record(titles).map_err(plain)?;
    let mut field = String::new();
    for row in listing.rows.clone() {
        for value in listing.values(row) {
            field.clear();
            let written = match value {
                Value::Empty => Ok(()),
                Value::Text(text) => field.write_str(&guard_formulas(text)),
                Value::Count(count) => write!(field, "{count}"),
                Value::Figure(number) => write_number(&mut field, rounded(number)),
                Value::Exact(number) => write_number(&mut field, number),
                Value::Time(time) => write!(field, "{time}"),
                Value::Date(date) => write!(field, "{date}"),
                Value::Stamp(date) => write!(field, "{}", date.with_time()),
            };
            written.map_err(io::Error::other)?;
            writer.write_field(&field).map_err(plain)?;
        }
        writer.write_record(None::<&[u8]>).map_err(plain)?;
    }
    writer.flush()
}

/// Excel takes a CSV file for UTF-8 only if it starts with a mark, which ASCII does not need.
pub fn needs_mark(listing: &Listing) -> bool {
    let mut values = listing.rows.clone().flat_map(|row| listing.values(row));
    listing.columns.iter().any(|column| !column.title.is_ascii())
        || values.any(|value| matches!(value, Value::Text(text) if !text.is_ascii()))
}

fn rounded(number: f64) -> f64 {
    format!("{number:.9e}").parse().unwrap_or(number)
}

fn write_number(field: &mut String, number: f64) -> std::fmt::Result {
    match number.abs() {
        0.0 => field.write_char('0'),
        1e-6..1e15 => write!(field, "{number}"),
        _ => write!(field, "{number:e}"),
    }
}
