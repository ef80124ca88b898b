//! Takes what a reader finds on a sheet, in any order, and makes a grid of it.

use super::address::Place;
use super::unsorted::UnsortedCells;
use crate::io::formats::limits::{MAX_MARKS, check_text};
use crate::io::formats::refusal::too_many;
use crate::io::formats::unicode::composed;
use crate::io::grid::{Content, Grid, MergedCells, RowMark};
use anyhow::{Result, ensure};
use std::ops::Range;

/// The top of a very wide sheet ends early: the search for a header looks no further.
const TOP_CELLS: usize = 100_000;
/// The tops of all sheets share these, which keeps that search to a few seconds.
const ALL_TOP_CELLS: usize = 1_000_000;
/// Of what [`GridBuilder::cover`] counts. It takes a fraction of a second.
const MAX_COVERED: usize = 200_000_000;

/// How much of a sheet is read.
#[derive(Clone, Copy)]
pub struct Portion {
    /// The reading stops after this many rows or cells.
    rows: usize,
    cells: usize,
    /// The sheet is refused if the reading needs more.
    most_cells: usize,
}

pub struct GridBuilder {
    grid: Grid,
    portion: Portion,
    cells: usize,
    text_bytes: usize,
    covered: usize,
    last: Option<Place>,
    is_out_of_order: bool,
    /// The cells, when they have to be sorted first.
    held: Option<UnsortedCells>,
    // These wait until their cells have been added.
    marks: Vec<(Range<usize>, RowMark)>,
    sums: Vec<(Place, String)>,
}

impl Portion {
    /// The first rows of one of a workbook's sheets, or with `usize::MAX` all of them.
    pub fn new(rows: usize, sheets: usize, most_cells: usize) -> Self {
        let top = TOP_CELLS.min(ALL_TOP_CELLS / sheets.max(1));
        Portion { rows, cells: if rows == usize::MAX { rows } else { top }, most_cells }
    }

    fn is_in(self, grid: &Grid) -> bool {
        grid.row_count() > self.rows || grid.cell_count() > self.cells
    }
}

impl GridBuilder {
    /// Runs `fill`, and runs it again if its cells turn out to need sorting.
    pub fn run(
        empty: impl Fn() -> Grid,
        portion: Portion,
        fill: impl Fn(&mut GridBuilder) -> Result<()>,
    ) -> Result<Grid> {
        let mut sheet = GridBuilder::new(empty(), portion, None);
        fill(&mut sheet)?;
        if sheet.is_out_of_order {
            sheet = GridBuilder::new(empty(), portion, Some(UnsortedCells::default()));
            fill(&mut sheet)?;
        }
        sheet.finish()
    }

    fn new(grid: Grid, portion: Portion, held: Option<UnsortedCells>) -> Self {
        GridBuilder {
            grid,
            portion,
            cells: 0,
            text_bytes: 0,
            covered: 0,
            last: None,
            is_out_of_order: false,
            held,
            marks: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// No more cells are wanted.
    pub fn is_full(&self) -> bool {
        self.is_out_of_order || self.portion.is_in(&self.grid)
    }

    /// Refuses a sheet before it is read, if all of it is needed and `count` finds too many cells.
    pub fn foresee(&self, count: impl FnOnce() -> usize) -> Result<()> {
        let is_whole = self.portion.rows == usize::MAX || self.held.is_some();
        if is_whole { self.check_cells(count()) } else { Ok(()) }
    }

    fn check_cells(&self, count: usize) -> Result<()> {
        ensure!(
            count <= self.portion.most_cells,
            too_many(self.portion.most_cells, "filled cells")
        );
        Ok(())
    }

    /// Counts cells that a reader goes over for a merge or the like, which takes a few bytes to write.
    pub fn cover(&mut self, count: usize) -> Result<()> {
        self.covered += count;
        ensure!(self.covered <= MAX_COVERED, too_many(MAX_COVERED, "merged or spanned cells"));
        Ok(())
    }

    pub fn put(&mut self, place: Place, content: Content) -> Result<()> {
        self.is_out_of_order |= self.held.is_none() && self.last.replace(place) >= Some(place);
        if self.is_full() {
            return Ok(());
        }
        if let Content::Text(text) | Content::Unusable(text) | Content::Number(_, text) = content {
            self.text_bytes += text.len();
        }
        self.cells += 1;
        self.check_cells(self.cells)?;
        check_text(self.text_bytes)?;
        let content = match content {
            Content::Text(text) => Content::Text(&composed(text)),
            Content::Number(number, format) => Content::Number(number, &composed(format)),
            other => other,
        };
        Ok(match &mut self.held {
            Some(held) => held.add(place, content),
            None => self.grid.push(place.0, place.1, content),
        }?)
    }

    /// Tells of a formula in A1 style.
    pub fn formula(&mut self, place: Place, formula: &str) -> Result<()> {
        if may_be_sum(formula) {
            self.check_marks()?;
            self.sums.push((place, formula.trim().to_owned()));
        }
        Ok(())
    }

    pub fn hide(&mut self, rows: Range<usize>) -> Result<()> {
        match self.marks.last_mut() {
            Some((last, RowMark::Hidden)) if last.end == rows.start => last.end = rows.end,
            _ => self.marks.push((rows, RowMark::Hidden)),
        }
        self.check_marks()
    }

    fn check_marks(&self) -> Result<()> {
        let count = self.marks.len() + self.sums.len() + self.grid.merges().len();
        ensure!(count <= MAX_MARKS, too_many(MAX_MARKS, "sums, merges and runs of hidden rows"));
        Ok(())
    }

    pub fn hide_columns(&mut self, columns: Range<usize>) -> Result<()> {
        Ok(self.grid.hide_columns(columns)?)
    }

    /// Tells of an Excel table.
    pub fn table(&mut self, rows: Range<usize>, has_header: bool, has_totals: bool) -> Result<()> {
        if has_header {
            self.marks.push((rows.start..rows.start + 1, RowMark::Header));
        }
        if has_totals {
            self.marks.push((rows.end.saturating_sub(1)..rows.end, RowMark::Totals));
        }
        self.check_marks()
    }

    pub fn merge(&mut self, (row, column): Place, last: Place) -> Result<()> {
        if row <= last.0 && column <= last.1 && (row, column) != last {
            self.grid.merge(MergedCells { rows: row..last.0 + 1, columns: column..last.1 + 1 })?;
        }
        self.check_marks()
    }

    fn finish(mut self) -> Result<Grid> {
        if let Some(held) = self.held {
            held.sort_into(&mut self.grid, |grid| self.portion.is_in(grid))?;
        }
        // Runs of hidden rows may overlap, and each row is marked once.
        self.marks.sort_unstable_by_key(|(rows, mark)| (*mark as u8, rows.start));
        for alike in self.marks.chunk_by(|one, other| one.1 == other.1) {
            let mut end = 0;
            for (rows, mark) in alike {
                self.grid.mark(rows.start.max(end)..rows.end, *mark);
                end = end.max(rows.end);
            }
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
