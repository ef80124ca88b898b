//! Takes what a reader finds on a sheet, in any order, and makes a grid of it.

use super::address::Place;
use crate::io::formats::refusal::Refusal;
use crate::io::formats::unicode::composed;
use crate::io::grid::{Content, Grid, MergedCells, RowMark};
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::ops::Range;

/// A long text that many cells share would make a huge grid of a small file.
const MAX_TEXT_MEGABYTES: usize = 256;

pub struct GridBuilder {
    grid: Grid,
    most_rows: usize,
    text_bytes: usize,
    last: Option<Place>,
    is_out_of_order: bool,
    /// The cells, when they have to be sorted first.
    held: Option<BTreeMap<Place, HeldContent>>,
    // These wait until their cells have been added.
    marks: Vec<(Range<usize>, RowMark)>,
    sums: Vec<(Place, String)>,
}

enum HeldContent {
    Text(String),
    Number(f64, String),
    Date(f64),
    Unusable(String),
}

impl GridBuilder {
    /// Runs `fill`, and runs it again if its cells turn out to need sorting.
    pub fn run(
        empty: impl Fn() -> Grid,
        most_rows: usize,
        fill: impl Fn(&mut GridBuilder) -> Result<()>,
    ) -> Result<Grid> {
        let mut sheet = GridBuilder::new(empty(), most_rows);
        fill(&mut sheet)?;
        if sheet.is_out_of_order {
            sheet =
                GridBuilder { held: Some(BTreeMap::new()), ..GridBuilder::new(empty(), most_rows) };
            fill(&mut sheet)?;
        }
        sheet.finish()
    }

    fn new(grid: Grid, most_rows: usize) -> Self {
        GridBuilder {
            grid,
            most_rows,
            text_bytes: 0,
            last: None,
            is_out_of_order: false,
            held: None,
            marks: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// No more cells are wanted.
    pub fn is_full(&self) -> bool {
        self.is_out_of_order || self.grid.row_count() > self.most_rows
    }

    pub fn put(&mut self, place: Place, content: Content) -> Result<()> {
        self.is_out_of_order |= self.held.is_none() && self.last.replace(place) >= Some(place);
        if self.is_full() {
            return Ok(());
        }
        if let Content::Text(text) | Content::Unusable(text) | Content::Number(_, text) = content {
            self.text_bytes += text.len();
        }
        ensure!(
            self.text_bytes <= MAX_TEXT_MEGABYTES << 20,
            Refusal(format!("it holds more than {MAX_TEXT_MEGABYTES} MB of text"))
        );
        match &mut self.held {
            Some(held) => _ = held.insert(place, HeldContent::of(content)),
            None => self.push(place, content)?,
        }
        Ok(())
    }

    /// Tells of a formula in A1 style.
    pub fn formula(&mut self, place: Place, formula: &str) {
        if may_be_sum(formula) {
            self.sums.push((place, formula.trim().to_owned()));
        }
    }

    pub fn hide(&mut self, rows: Range<usize>) {
        self.marks.push((rows, RowMark::Hidden));
    }

    pub fn hide_columns(&mut self, columns: Range<usize>) -> Result<()> {
        Ok(self.grid.hide_columns(columns)?)
    }

    /// Tells of an Excel table.
    pub fn table(&mut self, rows: Range<usize>, has_header: bool, has_totals: bool) {
        if has_header {
            self.marks.push((rows.start..rows.start + 1, RowMark::Header));
        }
        if has_totals {
            self.marks.push((rows.end.saturating_sub(1)..rows.end, RowMark::Totals));
        }
    }

    pub fn merge(&mut self, (row, column): Place, last: Place) -> Result<()> {
        if row <= last.0 && column <= last.1 && (row, column) != last {
            self.grid.merge(MergedCells { rows: row..last.0 + 1, columns: column..last.1 + 1 })?;
        }
        Ok(())
    }

    fn push(&mut self, (row, column): Place, content: Content) -> crate::base::Result<()> {
        match content {
            Content::Text(text) => self.grid.push(row, column, Content::Text(&composed(text))),
            Content::Number(number, format) => {
                self.grid.push(row, column, Content::Number(number, &composed(format)))
            }
            other => self.grid.push(row, column, other),
        }
    }

    fn finish(mut self) -> Result<Grid> {
        for (place, held) in self.held.take().unwrap_or_default() {
            if !self.is_full() {
                self.push(place, held.content())?;
            }
        }
        for (rows, mark) in self.marks {
            self.grid.mark(rows, mark);
        }
        for ((row, column), formula) in self.sums {
            self.grid.set_formula(row, column, &formula);
        }
        Ok(self.grid)
    }
}

/// Whether the grid could care about this formula. A sum of one range is short.
pub fn may_be_sum(formula: &str) -> bool {
    let start = formula.trim_start_matches(['=', ' ']).get(..2);
    formula.len() < 64 && start.is_some_and(|start| start.eq_ignore_ascii_case("SU"))
}

impl HeldContent {
    fn of(content: Content) -> Self {
        match content {
            Content::Text(text) => Self::Text(text.to_owned()),
            Content::Number(number, format) => Self::Number(number, format.to_owned()),
            Content::Date(serial) => Self::Date(serial),
            Content::Unusable(words) => Self::Unusable(words.to_owned()),
        }
    }

    fn content(&self) -> Content<'_> {
        match self {
            Self::Text(text) => Content::Text(text),
            Self::Number(number, format) => Content::Number(*number, format),
            Self::Date(serial) => Content::Date(*serial),
            Self::Unusable(words) => Content::Unusable(words),
        }
    }
}
