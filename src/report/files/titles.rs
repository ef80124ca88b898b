//! A table's titles are for people. CSV and JSON have keys, which are for programs.

use crate::report::table::Table;
use crate::report::value::Value;

/// "Largest deviation" as `largest_deviation`.
pub fn key_of(title: &str) -> String {
    title.to_lowercase().replace(' ', "_")
}

pub fn title(table: &dyn Table, column: usize) -> String {
    match table.value(0, column) {
        Value::Empty => String::new(),
        Value::Text(title) => title.to_owned(),
        Value::Count(count) => count.to_string(),
        Value::Figure(number) | Value::Exact(number) => number.to_string(),
        Value::Time(time) => time.to_string(),
        Value::Date(date) => date.to_string(),
        Value::Stamp(date) => date.with_time().to_string(),
    }
}

pub fn keys(table: &dyn Table) -> impl Iterator<Item = String> {
    (0..table.column_count()).map(|column| match table.value(0, column) {
        Value::Text(title) if table.has_name_in_title(column) => {
            title[..1].to_lowercase() + &title[1..]
        }
        Value::Text(title) => key_of(title),
        _ => title(table, column),
    })
}
