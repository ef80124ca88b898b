//! A table that every format can write. Cells are worked out as they are written.

use anyhow::Result;
use prv::report::{Block, Schedule, SlotColumn, SlotValues, Value};
use std::ops::Range;

pub struct Column<'a> {
    pub title: String,
    pub value: Box<dyn Fn(usize) -> Value<'a> + 'a>,
}

pub struct Listing<'a> {
    pub name: &'static str,
    pub rows: Range<usize>,
    pub columns: Vec<Column<'a>>,
}

impl<'a> Listing<'a> {
    pub fn new(name: &'static str, row_count: usize) -> Self {
        Listing::over(name, 0..row_count)
    }

    pub fn over(name: &'static str, rows: Range<usize>) -> Self {
        Listing { name, rows, columns: Vec::new() }
    }

    /// The first `row_count` rows of a table under its titles. `is_count` picks columns by title.
    pub fn of_block(
        name: &'static str,
        cells: &'a Block,
        row_count: usize,
        is_count: fn(&str) -> bool,
    ) -> Self {
        let mut listing = Listing::over(name, 1..row_count);
        for column in 0..cells.column_count() {
            let title = match cells.value(0, column) {
                Value::Date(date) => date.to_string(),
                Value::Stamp(date) => date.with_time().to_string(),
                Value::Text(title) => title.to_lowercase().replace(' ', "_"),
                _ => String::new(),
            };
            let is_count = is_count(&title);
            listing.add(title, move |row| match cells.value(row, column) {
                Value::Figure(number) if is_count && number == number as usize as f64 => {
                    Value::Count(number as usize)
                }
                other => other,
            });
        }
        listing
    }

    pub fn add(&mut self, title: impl Into<String>, value: impl Fn(usize) -> Value<'a> + 'a) {
        self.columns.push(Column { title: title.into(), value: Box::new(value) });
    }

    /// Adds a column of the library's, to a listing whose rows are slots.
    pub fn add_slots(&mut self, schedule: &'a Schedule, column: SlotColumn) -> Result<()> {
        let values = SlotValues::new(schedule, column)?;
        self.add(values.title()?, move |slot| values.at(slot));
        Ok(())
    }

    pub fn titles(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.title.clone()).collect()
    }

    pub fn values(&self, row: usize) -> impl Iterator<Item = Value<'a>> {
        self.columns.iter().map(move |column| (column.value)(row))
    }
}
