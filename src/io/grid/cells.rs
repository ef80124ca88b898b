//! The cells of a sheet, a range or a text file, packed so that ten million rows fit in memory.

use super::number_format::write_shown;
use super::origin::{Origin, place_of};
use crate::base::error::Fallible;
use crate::base::{Error, Result, ensure, memory};
use crate::time::day_of;
use std::fmt::Write;
use std::ops::Range;

/// As in Excel.
pub const MAX_COLUMNS: usize = 16_384;
/// Ten columns of the longest sequence. Both limits keep every position within a `u32`.
pub const MAX_CELLS: usize = 100_000_000;
const MAX_TEXT_BYTES: usize = 1 << 30;
const MAX_ROWS: usize = i32::MAX as usize;

/// What a cell is given.
#[derive(Clone, Copy, Debug)]
pub enum Content<'a> {
    Text(&'a str),
    /// A workbook's own number, with its number format or "".
    Number(f64, &'a str),
    /// A date or a time, in days as Excel counts them from 1900.
    Date(f64),
    /// Words for what it holds in place of a value, such as "the error #N/A".
    Unusable(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Number,
    Date,
    Unusable,
}

/// What a workbook knows about a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowMark {
    /// Hidden by hand or by a filter.
    Hidden = 1,
    /// The header of an Excel table.
    Header = 2,
    /// The totals row of an Excel table.
    Totals = 4,
}

/// A block of cells that are merged into its first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MergedCells {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub column: usize,
    pub kind: Kind,
    /// A number as its format shows it, and a date as 2027-03-02.
    pub text: &'a str,
    /// The value of a number or a date.
    pub number: f64,
    /// Its formula adds up cells of its own column.
    pub adds_column: bool,
}

#[derive(Clone, Copy)]
struct StoredCell {
    number: f64,
    /// Its text runs from here to the next cell's.
    start: u32,
    column: u16,
    kind: Kind,
    /// Whether its formula adds up its own column, and whether its own row.
    adds: u8,
}

const ADDS_COLUMN: u8 = 1;
const ADDS_ROW: u8 = 2;

struct StoredRow {
    index: u32,
    first_cell: u32,
    width: u16,
    marks: u8,
}

/// Holds only the cells and rows that have something in them. Rows and columns count from 0.
#[derive(Default)]
pub struct Grid {
    pub origin: Origin,
    /// What stood between the fields, if this was a text file.
    pub separator: Option<char>,
    text: String,
    cells: Vec<StoredCell>,
    rows: Vec<StoredRow>,
    merges: Vec<MergedCells>,
    /// For each column up to the last hidden one.
    is_hidden: Vec<bool>,
}

#[derive(Clone, Copy)]
pub struct GridRow<'a> {
    grid: &'a Grid,
    /// Its place among the rows that are kept.
    pub place: usize,
}

impl Grid {
    pub fn new(origin: Origin) -> Self {
        Grid { origin, ..Grid::default() }
    }

    /// Adds a cell. Cells come row by row, from left to right.
    pub fn push(&mut self, row: usize, column: usize, content: Content) -> Result<()> {
        let start = self.text.len();
        let out = &mut Fallible(&mut self.text);
        let (kind, number, written) = match content {
            Content::Text(text) => (Kind::Text, 0.0, write_tidy(out, text)),
            Content::Unusable(text) => (Kind::Unusable, 0.0, write_tidy(out, text)),
            Content::Number(number, _) | Content::Date(number) if !number.is_finite() => {
                (Kind::Unusable, 0.0, write!(out, "the number {number}"))
            }
            Content::Number(number, format) => {
                (Kind::Number, number, write_shown(out, number, format))
            }
            Content::Date(serial) => match day_of(serial) {
                Some(day) => (Kind::Date, serial, write!(out, "{day}")),
                None => (Kind::Date, serial, out.write_str("a time")),
            },
        };
        let cell = StoredCell { number, start: start as u32, column: 0, kind, adds: 0 };
        let outcome =
            written.map_err(|_| Error::OutOfMemory).and_then(|()| self.keep(row, column, cell));
        outcome.inspect_err(|_| self.text.truncate(start))
    }

    /// Records a cell whose text has just been written. A failure changes nothing.
    fn keep(&mut self, row: usize, column: usize, cell: StoredCell) -> Result<()> {
        let last = self.rows.last().map(|last| (last.index as usize, usize::from(last.width)));
        let is_same_row = last.is_some_and(|last| last.0 == row);
        let is_empty = self.text.len() == cell.start as usize;
        if is_empty && !is_same_row {
            return Ok(());
        }
        let named = self.origin.row(row);
        ensure!(
            is_empty || column < MAX_COLUMNS,
            TooLarge,
            "{named} has more than {MAX_COLUMNS} columns"
        );
        ensure!(
            row < MAX_ROWS && self.cells.len() < MAX_CELLS && self.text.len() <= MAX_TEXT_BYTES,
            TooLarge,
            "it holds more than {MAX_CELLS} cells or 1 GB of text"
        );
        ensure!(
            last.is_none_or(|last| last <= (row, column)),
            InvalidArgument,
            "the cells of {named} are out of order"
        );
        drop(named);
        self.cells.try_reserve(1)?;
        if !is_same_row {
            let first_cell = self.cells.len() as u32;
            memory::push(
                &mut self.rows,
                StoredRow { index: row as u32, first_cell, width: 0, marks: 0 },
            )?;
        }
        self.cells.extend((!is_empty).then_some(StoredCell { column: column as u16, ..cell }));
        self.rows
            .last_mut()
            .into_iter()
            .for_each(|row| row.width = (column + 1).min(MAX_COLUMNS) as u16);
        Ok(())
    }

    /// Adds a cell of another grid.
    pub(crate) fn push_copy(&mut self, row: usize, column: usize, cell: Cell) -> Result<()> {
        let Cell { kind, number, .. } = cell;
        let (start, adds) = (self.text.len() as u32, u8::from(cell.adds_column));
        Fallible(&mut self.text).write_str(cell.text).map_err(|_| Error::OutOfMemory)?;
        self.keep(row, column, StoredCell { number, start, column: 0, kind, adds })
    }

    /// Runs `add`, which adds rows below the others, and takes them out again if it fails.
    pub(crate) fn add_whole(&mut self, add: impl FnOnce(&mut Grid) -> Result<()>) -> Result<()> {
        let (text, cells, rows) = (self.text.len(), self.cells.len(), self.rows.len());
        add(self).inspect_err(|_| {
            self.text.truncate(text);
            self.cells.truncate(cells);
            self.rows.truncate(rows);
        })
    }

    /// Marks those of the rows that have been added.
    pub fn mark(&mut self, rows: Range<usize>, mark: RowMark) {
        let places = self.places(rows);
        self.rows[places].iter_mut().for_each(|row| row.marks |= mark as u8);
    }

    pub fn hide_columns(&mut self, columns: Range<usize>) -> Result<()> {
        let end = columns.end.min(MAX_COLUMNS);
        if let Some(more) = end.checked_sub(self.is_hidden.len()) {
            self.is_hidden.try_reserve(more)?;
            self.is_hidden.resize(end, false);
        }
        self.is_hidden[columns.start.min(end)..end].fill(true);
        Ok(())
    }

    /// Whether its workbook hides the column, or gives it no width.
    pub fn is_column_hidden(&self, column: usize) -> bool {
        self.is_hidden.get(column) == Some(&true)
    }

    pub fn merge(&mut self, merge: MergedCells) -> Result<()> {
        memory::push(&mut self.merges, merge)
    }

    pub fn merges(&self) -> &[MergedCells] {
        &self.merges
    }

    /// Tells of the formula in a cell that has been added, in A1 style, with or without its "=".
    pub fn set_formula(&mut self, row: usize, column: usize, formula: &str) {
        let Some(at) = self.row_at(row).and_then(|row| row.position(column)) else { return };
        let Some([from, to]) = summed(formula) else { return };
        let own = self.origin.on_sheet(row, column);
        let (down, across) = (from.1 == own.1 && to.1 == own.1, from.0 == own.0 && to.0 == own.0);
        let (column, row) = if self.origin.is_turned { (across, down) } else { (down, across) };
        self.cells[at].adds = u8::from(column) * ADDS_COLUMN + u8::from(row) * ADDS_ROW;
    }

    /// The same cells with rows for columns.
    pub(crate) fn turned(&self) -> Result<Grid> {
        let mut origin = self.origin.copied()?;
        origin.is_turned = !origin.is_turned;
        let mut turned = Grid { separator: self.separator, ..Grid::new(origin) };
        let mut order = memory::reserved(self.cells.len())?;
        for row in self.rows() {
            order.extend(
                row.positions().map(|at| (self.cells[at].column, row.index() as u32, at as u32)),
            );
        }
        order.sort_unstable();
        for (column, row, at) in order {
            let adds_column = self.cells[at as usize].adds & ADDS_ROW != 0;
            turned.push_copy(
                column.into(),
                row as usize,
                Cell { adds_column, ..self.cell(at as usize) },
            )?;
        }
        let turn = |merge: &MergedCells| MergedCells {
            rows: merge.columns.clone(),
            columns: merge.rows.clone(),
        };
        turned.merges = memory::collected(self.merges.iter().map(turn))?;
        for row in self.rows().filter(|row| row.is(RowMark::Hidden)) {
            turned.hide_columns(row.index()..row.index() + 1)?;
        }
        for column in (0..self.is_hidden.len()).filter(|&column| self.is_hidden[column]) {
            turned.mark(column..column + 1, RowMark::Hidden);
        }
        Ok(turned)
    }

    /// The number of rows that have something in them.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The number of cells that are not empty.
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// The row at this place among those that have something in them.
    pub fn row(&self, place: usize) -> GridRow<'_> {
        GridRow { grid: self, place }
    }

    /// The row with this index, unless it is empty.
    pub fn row_at(&self, index: usize) -> Option<GridRow<'_>> {
        let found = self.rows.binary_search_by_key(&index, |row| row.index as usize);
        found.ok().map(|place| self.row(place))
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = GridRow<'_>> + ExactSizeIterator + Clone {
        (0..self.row_count()).map(|place| self.row(place))
    }

    /// The places of the rows whose indices are in the range.
    pub(crate) fn places(&self, rows: Range<usize>) -> Range<usize> {
        let place = |index| self.rows.partition_point(|row| (row.index as usize) < index);
        place(rows.start)..place(rows.end.max(rows.start))
    }

    fn cell(&self, at: usize) -> Cell<'_> {
        let StoredCell { number, start, column, kind, adds } = self.cells[at];
        let end = self.cells.get(at + 1).map_or(self.text.len(), |next| next.start as usize);
        let text = &self.text[start as usize..end];
        let text = if kind == Kind::Number { text.trim() } else { text };
        Cell { column: column.into(), kind, text, number, adds_column: adds & ADDS_COLUMN != 0 }
    }
}

impl<'a> GridRow<'a> {
    /// Counting empty rows too.
    pub fn index(self) -> usize {
        self.grid.rows[self.place].index as usize
    }

    /// The fields that the row has, empty ones at its end included.
    pub fn width(self) -> usize {
        self.grid.rows[self.place].width.into()
    }

    pub fn is(self, mark: RowMark) -> bool {
        self.grid.rows[self.place].marks & mark as u8 != 0
    }

    /// Those that are not empty.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator + Clone {
        self.positions().map(move |at| self.grid.cell(at))
    }

    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        self.position(column).map(|at| self.grid.cell(at))
    }

    fn positions(self) -> Range<usize> {
        let Grid { rows, cells, .. } = self.grid;
        let end = rows.get(self.place + 1).map_or(cells.len(), |next| next.first_cell as usize);
        rows[self.place].first_cell as usize..end
    }

    fn position(self, column: usize) -> Option<usize> {
        let positions = self.positions();
        let cells = &self.grid.cells[positions.clone()];
        let found = cells.binary_search_by_key(&column, |cell| cell.column.into());
        found.ok().map(|offset| positions.start + offset)
    }
}

/// Makes texts that look alike equal: no padding, and no control characters.
pub fn write_tidy(out: &mut impl Write, text: &str) -> std::fmt::Result {
    let is_unseen = |c: char| matches!(c, '\u{feff}' | '\u{200b}' | '\r');
    let is_space = |c: char| c.is_control() || c == '\u{a0}';
    let text = text.trim_matches(|c: char| c.is_whitespace() || is_space(c) || is_unseen(c));
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return out.write_str(text);
    }
    let mut visible = text.chars().filter(|&c| !is_unseen(c));
    visible.try_for_each(|c| out.write_char(if is_space(c) { ' ' } else { c }))
}

/// The row and column of both ends of the range in `SUM(B2:B9)` or `SUBTOTAL(9,B2:B9)`.
fn summed(formula: &str) -> Option<[(usize, usize); 2]> {
    let (start, range) =
        formula.trim_start_matches('=').strip_suffix(')')?.rsplit_once(['(', ','])?;
    ["SUM", "SUBTOTAL(9", "SUBTOTAL(109"].iter().find(|sum| sum.eq_ignore_ascii_case(start))?;
    let (from, to) = range.split_once(':')?;
    Some([place_of(from)?, place_of(to)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turning_swaps_hidden_rows_and_columns() {
        let mut grid = Grid::default();
        (0..9).for_each(|at| grid.push(at / 3, at % 3, Content::Text("x")).unwrap());
        grid.mark(1..2, RowMark::Hidden);
        grid.hide_columns(2..usize::MAX).unwrap();
        let turned = grid.turned().unwrap();
        assert_eq!([0, 1, 2].map(|column| turned.is_column_hidden(column)), [false, true, false]);
        assert_eq!([0, 1, 2].map(|row| turned.row(row).is(RowMark::Hidden)), [false, false, true]);
    }
}
