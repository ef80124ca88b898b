//! The cells of a sheet or a text file, packed so that ten million rows fit in memory.

use anyhow::{Result, ensure};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// Ten columns of the longest sequence. Both limits keep every position within a `u32`.
const MAX_CELLS: usize = 100_000_000;
const MAX_TEXT_BYTES: usize = 1 << 30;
/// As in Excel.
const MAX_COLUMNS: usize = 16_384;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// A workbook's own number, written with a decimal point.
    Number,
    /// An error value, a date or the like; the text says which.
    Unusable,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub column: usize,
    pub text: &'a str,
    pub kind: Kind,
}

struct StoredCell {
    start: u32,
    end: u32,
    column: u16,
    kind: Kind,
}

struct StoredRow {
    number: u32,
    first_cell: u32,
    width: u16,
}

/// Holds only the cells and rows that have something in them.
#[derive(Default)]
pub struct Grid {
    text: String,
    cells: Vec<StoredCell>,
    rows: Vec<StoredRow>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// As an editor or a spreadsheet shows it.
    pub number: usize,
    /// The fields that the row has, empty ones at its end included.
    pub width: usize,
    text: &'a str,
    cells: &'a [StoredCell],
}

impl Grid {
    /// Adds a cell. Cells come row by row, from left to right.
    pub fn push(&mut self, row: usize, column: usize, text: &str, kind: Kind) -> Result<()> {
        let text = tidy(text);
        let mut same_row = self.rows.last_mut().filter(|last| last.number as usize == row);
        if text.is_empty() {
            same_row.iter_mut().for_each(|row| row.width = (column + 1).min(MAX_COLUMNS) as u16);
            return Ok(());
        }
        ensure!(column < MAX_COLUMNS, "row {row} has more than {MAX_COLUMNS} columns");
        ensure!(
            self.cells.len() < MAX_CELLS && self.text.len() + text.len() <= MAX_TEXT_BYTES,
            "it holds more than {MAX_CELLS} cells or 1 GB of text"
        );
        let width = column as u16 + 1;
        match same_row {
            Some(stored) => {
                ensure!(stored.width < width, "the cells of row {row} are out of order");
                stored.width = width;
            }
            None => {
                let first_cell = self.cells.len() as u32;
                self.rows.push(StoredRow { number: row as u32, first_cell, width });
            }
        }
        let start = self.text.len() as u32;
        self.text.push_str(&text);
        let end = self.text.len() as u32;
        self.cells.push(StoredCell { start, end, column: column as u16, kind });
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let row = &self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.cells.len(), |row| row.first_cell as usize);
        Row {
            number: row.number as usize,
            width: row.width.into(),
            text: &self.text,
            cells: &self.cells[row.first_cell as usize..end],
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.row_count()).map(|index| self.row(index))
    }
}

impl<'a> Row<'a> {
    fn unpack(self, cell: &StoredCell) -> Cell<'a> {
        let text = &self.text[cell.start as usize..cell.end as usize];
        Cell { column: cell.column.into(), text, kind: cell.kind }
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator {
        self.cells.iter().map(move |cell| self.unpack(cell))
    }

    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        let found = self.cells.binary_search_by_key(&column, |cell| cell.column.into());
        found.ok().map(|index| self.unpack(&self.cells[index]))
    }
}

/// Makes texts that look alike equal: no padding, no control characters, one form of each accent.
pub fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.trim().into();
    }
    let visible = text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\r'));
    let spaced = visible.map(|c| if c.is_control() || c == '\u{a0}' { ' ' } else { c });
    spaced.nfc().collect::<String>().trim().to_owned().into()
}

/// A column as a spreadsheet names it: A, B, ... AA.
pub fn column_letters(column: usize) -> String {
    rust_xlsxwriter::utility::column_number_to_name(column as u16)
}
