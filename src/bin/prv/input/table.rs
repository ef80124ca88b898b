//! A grid with a header: values by column, and messages that name the row and the column.

use super::grid::{Cell, Grid, Kind, Row};
use super::header::Header;
use crate::args::{ReadingArgs, Role, Separator};
use crate::messages::{note, quoted};
use crate::number::{DecimalMark, Reading};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fmt::Display;
use std::sync::Once;

pub struct Table<'a> {
    grid: Grid,
    header: Header,
    /// The file and sheet, for messages.
    pub place: String,
    separator: Option<Separator>,
    args: &'a ReadingArgs,
    /// The decimal marks that the table's numbers give away.
    marks: Vec<DecimalMark>,
    /// The columns in which every number is like 12,000, as if with three decimals.
    all_thousands: Vec<usize>,
    noted: Once,
}

impl<'a> Table<'a> {
    pub fn new(
        grid: Grid,
        header: Header,
        place: String,
        separator: Option<Separator>,
        args: &'a ReadingArgs,
    ) -> Self {
        let is_numeric = |role| !matches!(role, Role::Product | Role::Curve);
        let numeric = header.roles.iter().filter(|(role, _)| is_numeric(*role));
        let columns: Vec<usize> = numeric.map(|&(_, column)| column).collect();
        let (marks, all_thousands, noted) = (Vec::new(), Vec::new(), Once::new());
        let mut table = Table { grid, header, place, separator, args, marks, all_thousands, noted };
        if let Some(number) = table.row_of_units() {
            note!("{}: skipped row {number} (units of measure)", table.place);
            table.header.body += 1;
        }
        columns.into_iter().for_each(|column| table.survey(column));
        table
    }

    /// A row such as `, pcs` or `(code), (units)` just under the header.
    fn row_of_units(&self) -> Option<usize> {
        let row = self.grid.rows().nth(self.header.body)?;
        let is_wordy =
            |cell: Cell| cell.kind == Kind::Text && !cell.text.contains(char::is_numeric);
        let is_unnamed = self.cell(row, Role::Product).is_none_or(|name| {
            row.cells().len() > 1 && (name.text.starts_with(['(', '[']) || name.text == "-")
        });
        (is_unnamed && row.cells().all(is_wordy)).then_some(row.number)
    }

    /// Learns how numbers are written from a column that holds them.
    pub fn survey(&mut self, column: usize) {
        let (mut marks, mut all_thousands) = (self.marks.clone(), true);
        let cells = self.rows().filter_map(|row| row.cell(column));
        for cell in cells.filter(|cell| cell.kind == Kind::Text) {
            match Reading::of(cell.text, None) {
                Ok(Reading::Sure(number, mark)) => {
                    marks.extend(mark.filter(|mark| !marks.contains(mark)));
                    all_thousands &= number == 0.0;
                }
                Ok(Reading::Either { decimal, .. }) => all_thousands &= decimal.fract() == 0.0,
                Err(_) => {}
            }
        }
        self.marks = marks;
        self.all_thousands.extend(all_thousands.then_some(column));
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.header.roles.iter().find(|(one, _)| *one == role).map(|&(_, column)| column)
    }

    /// The columns that have no role and were not asked to be ignored.
    pub fn further_columns(&self) -> Vec<usize> {
        let mut is_filled = vec![false; self.header.titles.len()];
        self.rows().flat_map(Row::cells).for_each(|cell| is_filled[cell.column] = true);
        let free = self.header.titles.iter().enumerate().filter(|&(column, title)| {
            let has_role = self.header.roles.iter().any(|taken| taken.1 == column);
            !has_role && !self.args.ignores(title) && (!title.is_empty() || is_filled[column])
        });
        free.map(|(column, _)| column).collect()
    }

    /// The rows below the header, without ruled lines and the header's repeats on later pages.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let is_line =
            |cell: Cell| cell.text.len() > 2 && cell.text.chars().all(|c| "-=_`".contains(c));
        let titles = &self.header.titles;
        let is_title = move |cell: Cell| titles.get(cell.column).is_some_and(|t| t == cell.text);
        let is_header = move |row: Row| row.cells().len() > 1 && row.cells().all(is_title);
        let rows = self.grid.rows().skip(self.header.body);
        rows.filter(move |&row| !row.cells().all(is_line) && !is_header(row))
    }

    pub fn at_row(&self, row: Row) -> String {
        format!("{}: row {}", self.place, row.number)
    }

    fn at_column(&self, row: Row, column: usize) -> String {
        format!("{}, {}", self.at_row(row), self.header.describe(column))
    }

    /// The place of a row's value, or of the row if the table has no such column.
    pub fn at(&self, row: Row, role: Role) -> String {
        self.column(role).map_or_else(|| self.at_row(row), |column| self.at_column(row, column))
    }

    pub fn error(&self, row: Row, role: Role, cause: impl Display) -> anyhow::Error {
        anyhow!("{}: {cause}", self.at(row, role))
    }

    pub fn cell<'r>(&self, row: Row<'r>, role: Role) -> Option<Cell<'r>> {
        row.cell(self.column(role)?)
    }

    pub fn text<'r>(&self, row: Row<'r>, role: Role) -> Result<Option<&'r str>> {
        let text = self.cell(row, role).map(usable_text).transpose();
        text.with_context(|| self.at(row, role))
    }

    /// A number that is 0 or more; `None` for an empty cell.
    pub fn amount_in(&self, row: Row, column: usize) -> Result<Option<f64>> {
        let amount = row.cell(column).map(|cell| self.value(cell, false)).transpose();
        amount.with_context(|| self.at_column(row, column))
    }

    pub fn amount(&self, row: Row, role: Role) -> Result<Option<f64>> {
        self.column(role).map_or(Ok(None), |column| self.amount_in(row, column))
    }

    /// A number of either sign.
    pub fn number(&self, row: Row, role: Role) -> Result<Option<f64>> {
        let number = self.cell(row, role).map(|cell| self.signed_value(cell, false)).transpose();
        number.with_context(|| self.at(row, role))
    }

    /// A whole number that is 0 or more.
    pub fn count(&self, row: Row, role: Role) -> Result<Option<u32>> {
        let count = self.cell(row, role).map(|cell| {
            let value = self.value(cell, true)?;
            // A formula may miss a whole number in its last digit, which no sheet shows.
            let is_whole = (value - value.round()).abs() <= value * 1e-14;
            ensure!(is_whole, "{} is not a whole number", quoted(cell.text));
            let most = i32::MAX;
            ensure!(value <= most.into(), "{} is above the limit of {most}", quoted(cell.text));
            Ok(value.round() as u32)
        });
        count.transpose().with_context(|| self.at(row, role))
    }

    /// A slot's index, from its number.
    pub fn slot(&self, row: Row, role: Role) -> Result<Option<usize>> {
        match self.count(row, role)? {
            Some(0) => Err(self.error(row, role, "slots count from 1")),
            number => Ok(number.map(|number| number as usize - 1)),
        }
    }

    fn value(&self, cell: Cell, whole: bool) -> Result<f64> {
        let value = self.signed_value(cell, whole)?;
        ensure!(value >= 0.0, "{} is negative", quoted(cell.text));
        Ok(value.abs())
    }

    fn signed_value(&self, cell: Cell, whole: bool) -> Result<f64> {
        let text = usable_text(cell)?;
        if let (Kind::Number, Ok(number)) = (cell.kind, text.parse()) {
            return Ok(number);
        }
        let (mark, decimal, grouped) = match Reading::of(text, self.args.decimal)? {
            Reading::Sure(number, _) => return Ok(number),
            Reading::Either { mark, decimal, grouped } => (mark, decimal, grouped),
        };
        let usual = match self.separator {
            Some(Separator::Comma) => Some(DecimalMark::Point),
            Some(Separator::Semicolon) => Some(DecimalMark::Comma),
            _ => None,
        };
        let value = match (&self.marks[..], usual) {
            ([] | [DecimalMark::Point], Some(DecimalMark::Point))
                if mark == DecimalMark::Point && !whole =>
            {
                return Ok(decimal);
            }
            (&[shown], _) if shown == mark => decimal,
            // Thousands are likely in a count, and too unlikely in a weight to be assumed.
            ([_], _) if whole => grouped,
            ([], Some(usual)) if whole && usual != mark => grouped,
            ([], None) if whole && !self.all_thousands.contains(&cell.column) => grouped,
            _ => bail!(
                "{} could be {decimal} or {grouped}; say which with --decimal point or --decimal comma",
                quoted(text)
            ),
        };
        self.noted.call_once(|| {
            note!(
                "{}: {} was read as {value}; if that is wrong, use --decimal",
                self.place,
                quoted(text)
            );
        });
        Ok(value)
    }
}

fn usable_text<'r>(cell: Cell<'r>) -> Result<&'r str> {
    const SAVED_ERRORS: [&str; 8] =
        ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"];
    ensure!(cell.kind != Kind::Unusable, "it holds {}", cell.text);
    ensure!(!SAVED_ERRORS.contains(&cell.text), "it holds the error {}", cell.text);
    Ok(cell.text)
}
