//! A table that every format can write. Cells are worked out as they are written.

use anyhow::Result;
use prv::sheet::tables::{Schedule, SlotColumn, SlotValues, Value};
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
