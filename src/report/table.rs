//! What every writer takes, and a table that is held whole, as it crosses the ABI.

use super::value::Value;
use crate::base::{Result, ensure, memory, text};
use crate::time::{Date, Moment};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::ops::Range;

/// At nine bytes each, 180 MB: nearly two sheets of the longest sequence.
pub const MAX_TABLE_CELLS: usize = 20_000_000;
/// Keeps the size of the texts within an `i32`.
const MAX_TEXT_BYTES: usize = 1 << 30;

/// Rows of cells. One that is written to a file has its titles in the first row.
pub trait Table {
    fn row_count(&self) -> usize;
    fn column_count(&self) -> usize;
    fn value(&self, row: usize, column: usize) -> Value<'_>;

    /// Whether a column's title ends in a name of the user's, which must keep its spelling.
    fn has_name_in_title(&self, _column: usize) -> bool {
        false
    }
}

/// What a cell's number stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    Empty,
    /// The index of a text.
    Text,
    Count,
    Number,
    /// A product, which is also the index of its name.
    Product,
    /// Seconds.
    Time,
    /// Days as Excel counts them, as is the next.
    Date,
    Stamp,
}

pub struct StoredTable {
    rows: usize,
    columns: usize,
    /// Row by row, as are the numbers.
    kinds: Vec<Stored>,
    numbers: Vec<f64>,
    /// End to end, each closed by a zero.
    texts: String,
    places: Vec<Range<usize>>,
    /// The index of each text but the products' names.
    indices: HashMap<String, usize, BuildHasherDefault<DefaultHasher>>,
}

pub(super) fn check_size(rows: usize, columns: usize) -> Result<()> {
    ensure!(
        rows.saturating_mul(columns) <= MAX_TABLE_CELLS,
        TooLarge,
        "the table would have {rows} rows of {columns} cells; the limit is {MAX_TABLE_CELLS} cells"
    );
    Ok(())
}

impl StoredTable {
    /// A table of empty cells.
    pub(crate) fn new(rows: usize, columns: usize) -> Result<Self> {
        check_size(rows, columns)?;
        Ok(StoredTable {
            rows,
            columns,
            kinds: memory::filled(Stored::Empty, rows * columns)?,
            numbers: memory::filled(0.0, rows * columns)?,
            texts: String::new(),
            places: Vec::new(),
            indices: HashMap::default(),
        })
    }

    /// A row of titles, and empty rows under it.
    pub(super) fn titled(titles: &[&str], rows: usize) -> Result<Self> {
        let mut table = StoredTable::new(rows + 1, titles.len())?;
        table.set_row(0, titles).map(|()| table)
    }

    /// One column, with no title.
    pub(super) fn of_column<'v>(values: impl ExactSizeIterator<Item = Value<'v>>) -> Result<Self> {
        let mut table = StoredTable::new(values.len(), 1)?;
        values.enumerate().try_for_each(|(row, value)| table.set(row, 0, value))?;
        Ok(table)
    }

    /// As [`StoredTable::new`], for a table that will hold products.
    pub(super) fn with_names<'a>(
        rows: usize,
        columns: usize,
        mut names: impl Iterator<Item = &'a str>,
    ) -> Result<Self> {
        let mut table = StoredTable::new(rows, columns)?;
        names.try_for_each(|name| table.add_text(name))?;
        Ok(table)
    }

    pub(crate) fn cells(&self, rows: Range<usize>) -> (&[Stored], &[f64]) {
        let (start, end) = (rows.start * self.columns, rows.end * self.columns);
        (&self.kinds[start..end], &self.numbers[start..end])
    }

    pub(crate) fn texts(&self) -> &str {
        &self.texts
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, value: Value) -> Result<()> {
        let (kind, number) = match value {
            Value::Empty => (Stored::Empty, 0.0),
            Value::Text(text) => (Stored::Text, self.index_of(text)? as f64),
            Value::Count(count) => (Stored::Count, count as f64),
            Value::Figure(number) | Value::Exact(number) => (Stored::Number, number),
            Value::Time(time) => (Stored::Time, time.0),
            // As a number, a sheet would show it as a day in 1900.
            Value::Date(day) if day.is_numbered() => {
                return self.set(row, column, Value::Text(&text!("{day}")?));
            }
            Value::Stamp(day) if day.is_numbered() => {
                return self.set(row, column, Value::Text(&text!("{}", day.with_time())?));
            }
            Value::Date(date) => (Stored::Date, date.serial()),
            Value::Stamp(date) => (Stored::Stamp, date.serial()),
        };
        self.store(row, column, kind, number);
        Ok(())
    }

    /// Fills the first cells of a row.
    pub(super) fn set_row(&mut self, row: usize, texts: &[&str]) -> Result<()> {
        self.set_from(row, 0, texts.iter().map(|text| Value::Text(text)))
    }

    /// Fills a row from the column `first` on.
    pub(super) fn set_from<'v>(
        &mut self,
        row: usize,
        first: usize,
        values: impl IntoIterator<Item = Value<'v>>,
    ) -> Result<()> {
        (first..).zip(values).try_for_each(|(column, value)| self.set(row, column, value))
    }

    pub(super) fn set_product(&mut self, row: usize, column: usize, product: usize) {
        self.store(row, column, Stored::Product, product as f64);
    }

    /// Adds to a cell that is empty or holds a count.
    pub(super) fn add(&mut self, row: usize, column: usize, amount: f64) {
        self.store(row, column, Stored::Count, self.numbers[row * self.columns + column] + amount);
    }

    fn store(&mut self, row: usize, column: usize, kind: Stored, number: f64) {
        let at = row * self.columns + column;
        (self.kinds[at], self.numbers[at]) = (kind, number);
    }

    fn index_of(&mut self, text: &str) -> Result<usize> {
        if let Some(&index) = self.indices.get(text) {
            return Ok(index);
        }
        let index = self.places.len();
        self.add_text(text)?;
        self.indices.try_reserve(1)?;
        self.indices.insert(text!("{text}")?, index);
        Ok(index)
    }

    fn add_text(&mut self, text: &str) -> Result<()> {
        let start = self.texts.len();
        ensure!(
            text.len() < MAX_TEXT_BYTES - start,
            TooLarge,
            "the table's texts would take over {MAX_TEXT_BYTES} bytes"
        );
        self.texts.try_reserve(text.len() + 1)?;
        // A zero within a text would close it, and shift all that follow.
        text.chars().for_each(|c| self.texts.push(if c == '\0' { ' ' } else { c }));
        self.texts.push('\0');
        memory::push(&mut self.places, start..start + text.len())
    }
}

impl Table for StoredTable {
    fn row_count(&self) -> usize {
        self.rows
    }

    fn column_count(&self) -> usize {
        self.columns
    }

    fn value(&self, row: usize, column: usize) -> Value<'_> {
        let at = row * self.columns + column;
        let number = self.numbers[at];
        match self.kinds[at] {
            Stored::Empty => Value::Empty,
            Stored::Count => Value::whole_or_figure(number),
            Stored::Number => Value::Figure(number),
            Stored::Time => Value::Time(Moment(number)),
            Stored::Date => Date::from_serial(number).map_or(Value::Figure(number), Value::Date),
            Stored::Stamp => Date::from_serial(number).map_or(Value::Figure(number), Value::Stamp),
            Stored::Text | Stored::Product => {
                Value::Text(&self.texts[self.places[number as usize].clone()])
            }
        }
    }
}
