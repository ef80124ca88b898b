//! CSV and TSV.

use super::titles::keys;
use crate::io::formats::formulas::guard_formulas;
use crate::report::table::Table;
use crate::report::value::Value;
use std::fmt::Write as _;
use std::io::{self, Write};

pub fn write(
    table: &dyn Table,
    separator: u8,
    is_file: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if is_file && needs_mark(table) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(out);
    // The csv crate's own conversion would hide a closed pipe.
    let plain = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    let titles = keys(table).map(|key| guard_formulas(&key).into_owned());
    writer.write_record(titles).map_err(plain)?;
    let mut field = String::new();
    for row in 1..table.row_count() {
        for column in 0..table.column_count() {
            field.clear();
            let written = match table.value(row, column) {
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
fn needs_mark(table: &dyn Table) -> bool {
    let is_foreign =
        |row, column| matches!(table.value(row, column), Value::Text(text) if !text.is_ascii());
    (0..table.row_count())
        .any(|row| (0..table.column_count()).any(|column| is_foreign(row, column)))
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
