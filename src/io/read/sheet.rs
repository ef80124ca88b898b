//! Cells that are ready to be read, and the notes that reading them leaves.

use crate::base::{Result, ensure, memory, text};
use crate::io::grid::origin::Origin;
use crate::io::grid::{Grid, GridRow, RowMark};
use crate::io::options::Options;
use crate::io::role::Role;
use std::cell::{Cell, RefCell};
use std::fmt;

#[derive(Default)]
pub struct Sheet {
    pub grid: Grid,
    pub options: Options,
    /// If the sheet was joined from lists: what each column is for, and where it came from.
    pub(crate) lists: Vec<(Role, Origin)>,
    /// It is a page of the planning workbook, so advice names its settings and not options.
    pub(crate) is_in_planner: bool,
    notes: RefCell<Vec<String>>,
    /// Whether a plan has been read from it.
    pub(crate) is_plan: Cell<bool>,
    /// The columns that nothing has used so far, until a note names them.
    pub(crate) unused: RefCell<Vec<usize>>,
}

impl Sheet {
    pub fn new(grid: Grid, options: Options) -> Self {
        Sheet { grid, options, ..Sheet::default() }
    }

    /// Sets lists side by side, entry for entry. A list is the first column of a grid.
    pub fn joined(lists: &[(Role, &Grid)]) -> Result<Self> {
        let mut sheet = Sheet::default();
        for (index, &(role, list)) in lists.iter().enumerate() {
            let is_first = lists[..index].iter().all(|earlier| earlier.0 != role);
            ensure!(is_first, InvalidArgument, "two lists have the role {role}");
            memory::push(&mut sheet.lists, (role, list.origin.copied()?))?;
        }
        let mut rests = memory::collected(lists.iter().map(|list| list.1.rows().peekable()))?;
        while let Some(index) = rests.iter_mut().filter_map(|rest| Some(rest.peek()?.index())).min()
        {
            for (column, rest) in rests.iter_mut().enumerate() {
                if let Some(row) = rest.next_if(|row| row.index() == index) {
                    sheet.take_entry(row, column)?;
                }
            }
        }
        Ok(sheet)
    }

    fn take_entry(&mut self, row: GridRow, column: usize) -> Result<()> {
        let index = row.index();
        row.cell(0).map_or(Ok(()), |cell| self.grid.push_copy(index, column, cell))?;
        for mark in [RowMark::Hidden, RowMark::Header, RowMark::Totals] {
            if row.is(mark) {
                self.grid.mark(index..index + 1, mark);
            }
        }
        Ok(())
    }

    /// Lists are for worksheet functions, which have no options and nowhere to show a note.
    pub(crate) fn is_lists(&self) -> bool {
        !self.lists.is_empty()
    }

    /// Where the cells came from; for lists, the first of them.
    pub(crate) fn origin(&self) -> &Origin {
        self.lists.first().map_or(&self.grid.origin, |list| &list.1)
    }

    /// A cell, in a sheet that has no header.
    pub(crate) fn at(&self, row: usize, column: usize) -> impl fmt::Display {
        match self.lists.get(column) {
            Some((_, origin)) => origin.entry(row, 0),
            None => self.grid.origin.entry(row, column),
        }
    }

    /// Tells of a guess, or of something left out. A note on lists names cells by their addresses.
    pub(crate) fn note(&self, words: fmt::Arguments) -> Result<()> {
        self.note_about(self, words)
    }

    pub(crate) fn note_about(&self, sheet: &Sheet, words: fmt::Arguments) -> Result<()> {
        memory::push(&mut self.notes.borrow_mut(), text!("{}{words}", sheet.grid.origin.opening())?)
    }

    /// Reads again what has left its notes already.
    pub(crate) fn quietly<T>(&self, read: impl FnOnce() -> T) -> T {
        let notes = self.notes.take();
        let outcome = read();
        self.notes.replace(notes);
        outcome
    }

    /// The notes since they were last taken.
    pub fn take_notes(&self) -> Vec<String> {
        self.notes.take()
    }
}

/// Leaves a note on a sheet, after the sheet's name.
macro_rules! note {
    ($sheet:expr, $($text:tt)+) => {
        $sheet.note(format_args!($($text)+))
    };
}

/// An error about a sheet as a whole.
macro_rules! refusal {
    ($sheet:expr, $($text:tt)+) => {
        $crate::base::error!(InvalidArgument, "{}{}", $sheet.origin().opening(), format_args!($($text)+))
    };
}

pub(crate) use {note, refusal};
