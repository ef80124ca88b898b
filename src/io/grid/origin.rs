//! Where a grid's cells came from, so that a message can point at one.

use crate::base::wording::written;
use crate::base::{Error, Result, text};
use std::fmt::{Display, Write};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Addressing {
    /// `plan.csv: row 4, column B`
    #[default]
    File,
    /// `Plan!B4`
    Range,
    /// `Entry 4`, or a single value's name
    List,
}

#[derive(Debug, Default)]
pub struct Origin {
    pub addressing: Addressing,
    /// The file or the worksheet.
    pub name: String,
    /// What a caller's list is for, such as "demands".
    pub purpose: String,
    /// The row and column of the grid's first cell on its worksheet, from 0.
    pub corner: (usize, usize),
    /// The grid's rows are the worksheet's columns.
    pub is_turned: bool,
    /// The range is whole columns or rows, so it takes in any heading that they have.
    pub is_whole: bool,
}

impl Origin {
    pub(crate) fn copied(&self) -> Result<Origin> {
        let (name, purpose) = (text!("{}", self.name)?, text!("{}", self.purpose)?);
        Ok(Origin { name, purpose, ..*self })
    }

    /// The row and column on the worksheet of a cell of the grid.
    pub(crate) fn on_sheet(&self, row: usize, column: usize) -> (usize, usize) {
        let (down, across) = if self.is_turned { (column, row) } else { (row, column) };
        (self.corner.0 + down, self.corner.1 + across)
    }

    /// A row of the grid, as the user sees it.
    pub(crate) fn row(&self, row: usize) -> impl Display {
        line(self.on_sheet(row, 0), !self.is_turned)
    }

    /// A column of the grid, as the user sees it.
    pub(crate) fn column(&self, column: usize) -> impl Display {
        line(self.on_sheet(0, column), self.is_turned)
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> impl Display {
        let (down, across) = self.on_sheet(row, column);
        written(move |out| match self.addressing {
            Addressing::Range => write!(out, "{}!{}{}", self.name, letters(across), down + 1),
            Addressing::List if self.name.is_empty() => write!(out, "Entry {}", row + 1),
            Addressing::List => out.write_str(&self.name),
            Addressing::File => {
                write!(out, "{}row {}, column {}", self.opening(), down + 1, letters(across))
            }
        })
    }

    /// A cell with what it is for, such as `Plan!B4 (demands)`.
    pub(crate) fn entry(&self, row: usize, column: usize) -> impl Display {
        written(move |out| match &*self.purpose {
            "" => self.cell(row, column).fmt(out),
            purpose => write!(out, "{} ({purpose})", self.cell(row, column)),
        })
    }

    /// Puts the name in front of an error about the whole grid.
    pub(crate) fn blame(&self, error: Error) -> Error {
        if self.name.is_empty() { error } else { error.at(&self.name) }
    }

    /// What a message about the whole grid starts with.
    pub(crate) fn opening(&self) -> impl Display {
        written(move |out| match &*self.name {
            "" => Ok(()),
            name => write!(out, "{name}: "),
        })
    }
}

fn line((down, across): (usize, usize), is_row: bool) -> impl Display {
    written(move |out| match is_row {
        true => write!(out, "row {}", down + 1),
        false => write!(out, "column {}", letters(across)),
    })
}

/// A column as a spreadsheet names it: A, B, ... AA.
pub fn letters(column: usize) -> impl Display {
    fn write_letters(out: &mut dyn Write, column: usize) -> std::fmt::Result {
        if column >= 26 {
            write_letters(out, column / 26 - 1)?;
        }
        out.write_char(char::from(b'A' + (column % 26) as u8))
    }
    written(move |out| write_letters(out, column))
}

/// Undoes [`letters`], for up to three of them in either case.
pub fn column_lettered(text: &str) -> Option<usize> {
    let is_letters = (1..=3).contains(&text.len()) && text.bytes().all(|b| b.is_ascii_alphabetic());
    let add =
        |sum: usize, letter: u8| sum * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1;
    is_letters.then(|| text.bytes().fold(0, add) - 1)
}

/// The row and column of `B4` or `$B$4`.
pub fn place_of(address: &str) -> Option<(usize, usize)> {
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
    let row = digits.trim().parse::<u32>().ok()?.checked_sub(1)?;
    Some((row as usize, column_lettered(letters.trim_matches([' ', '$']))?))
}
