//! A table that every format can write. Cells are worked out as they are written.

use crate::clock::Clock;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Empty,
    Text(&'a str),
    Count(usize),
    /// A number that CSV may round to ten digits.
    Figure(f64),
    /// A number that must be read back to the last bit.
    Exact(f64),
    Time(Clock),
}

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

    pub fn add_figures(&mut self, title: impl Into<String>, figures: Vec<f64>) {
        self.add(title, move |row| Value::Figure(figures[row]));
    }

    /// This listing's rows and then the other's, under the columns of both. Both start at row 0.
    pub fn above(self, other: Listing<'a>) -> Self {
        let (split, mut titles) = (self.rows.end, self.titles());
        let new = other.titles().into_iter().filter(|title| !titles.contains(title));
        titles.splice(1..1, new.collect::<Vec<_>>());
        let mut both = Listing::new(self.name, split + other.rows.end);
        let halves = Rc::new([self, other]);
        for title in titles {
            let places =
                halves.each_ref().map(|half| half.titles().iter().position(|t| *t == title));
            let halves = Rc::clone(&halves);
            both.add(title, move |row| {
                let (half, row) = if row < split { (0, row) } else { (1, row - split) };
                places[half].map_or(Value::Empty, |place| (halves[half].columns[place].value)(row))
            });
        }
        both
    }

    pub fn titles(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.title.clone()).collect()
    }

    pub fn values(&self, row: usize) -> impl Iterator<Item = Value<'a>> {
        self.columns.iter().map(move |column| (column.value)(row))
    }
}
