//! One sheet of the planning workbook: a mark in its first cell, a row of titles, and one list.

use super::log::ReadingLog;
use crate::base::wording::{joined, quoted, written};
use crate::base::{Result, ensure, error, memory, text};
use crate::io::grid::origin::{Origin, letters};
use crate::io::grid::{Cell, Grid, GridRow, Kind, RowMark};
use crate::io::options::Options;
use crate::io::read::sheet::Sheet;
use crate::io::read::titles::{self, Fit};
use crate::io::read::words::key;
use crate::io::role::Role;
use std::fmt::Display;

/// A sheet is known by this and its topic in its first cell, so it may be renamed.
const MARK: &str = "prv:";

/// The list that a sheet of the planning workbook holds, such as "Plan".
pub fn topic_of(grid: &Grid) -> Option<&str> {
    let (mark, topic) = grid.row_at(0)?.cell(0)?.text.split_at_checked(MARK.len())?;
    mark.eq_ignore_ascii_case(MARK).then_some(topic)
}

fn fit(role: Role, title: Cell) -> Option<Fit> {
    let is_slots = role == Role::Slots && &*key(title.text) == "slots";
    titles::fit(role, title.text).or(is_slots.then_some(Fit::Own))
}

/// Whether a cell shows its row to be the titles.
fn is_title(cell: Cell) -> bool {
    fit(Role::Product, cell).is_some_and(|fit| fit <= Fit::Usual)
        || matches!(&*key(cell.text), "setting" | "what" | "column")
}

pub struct Page<'a> {
    pub grid: &'a Grid,
    /// `None` if the sheet has nothing but its captions.
    pub header: Option<GridRow<'a>>,
    pub rows: Vec<GridRow<'a>>,
}

impl<'a> Page<'a> {
    pub fn find(grids: &[&'a Grid], topic: &str, log: &mut ReadingLog) -> Result<Self> {
        let mut marked = grids
            .iter()
            .filter(|grid| topic_of(grid).is_some_and(|own| own.eq_ignore_ascii_case(topic)));
        match (marked.next(), marked.next()) {
            (Some(grid), None) => Page::of(grid, log),
            (Some(one), Some(other)) => Err(error!(
                InvalidArgument,
                "{} and {} are both the {topic} sheet, and a workbook plans one line. For another line, save a copy \
                 of the whole workbook. To keep a sheet only as a record, clear its cell A1",
                quoted(&one.origin.name),
                quoted(&other.origin.name)
            )),
            (None, _) => Err(error!(
                InvalidArgument,
                "the {topic} sheet is missing; type {MARK}{topic} in cell A1 of that sheet, or of an empty one"
            )),
        }
    }

    fn of(grid: &'a Grid, log: &mut ReadingLog) -> Result<Self> {
        // A link to an empty cell gives 0, so links that were filled down leave rows of zeros.
        let is_zero =
            |cell: Cell| matches!(cell.kind, Kind::Number | Kind::Date) && cell.number == 0.0;
        let rows = grid.rows().skip(1).filter(|row| !row.cells().all(is_zero));
        let is_caption = |row: &GridRow| {
            row.cells().len() == 1 && row.cells().all(|cell| cell.kind == Kind::Text)
        };
        let header = rows.clone().find(|row| row.cells().any(is_title));
        let header = header.or_else(|| rows.clone().find(|row| !is_caption(row)));
        let top = header.map_or(grid.row_count(), |header| header.place);
        let above = rows.clone().filter(|row| row.place < top);
        let above =
            above.skip(usize::from(rows.clone().next().is_some_and(|row| is_caption(&row))));
        if above.clone().next().is_some() {
            let above = joined(above.map(|row| grid.origin.row(row.index())));
            log.note(format_args!("{}: skipped {above}, above the titles", grid.origin.name))?;
        }
        let page =
            Page { grid, header, rows: memory::gathered(rows.filter(|row| row.place > top))? };
        page.check_cells()?;
        Ok(page)
    }

    fn check_cells(&self) -> Result<()> {
        if let Some(header) = self.header {
            // A first row that is taken for the titles would be left out of the plan.
            let may_be_titles =
                !self.rows.is_empty() && header.cells().all(|cell| cell.kind == Kind::Text);
            let has_title =
                header.cells().any(|cell| is_title(cell) || fit(Role::Product, cell).is_some());
            let at = self.place(header.index(), header.index(), None);
            ensure!(
                may_be_titles || has_title,
                InvalidArgument,
                "{at}: the list has lost its titles"
            );
        }
        let is_link =
            |cell: &Cell| cell.text.starts_with('=') && cell.text.contains(['!', '(', '[']);
        match self.rows.iter().find_map(|&row| Some((row, row.cells().find(is_link)?))) {
            Some((row, cell)) => Err(error!(
                InvalidArgument,
                "{}: {} is a formula that is held as text; format the cell as General, and enter it again",
                self.at(row, cell.column),
                quoted(cell.text)
            )),
            None => Ok(()),
        }
    }

    pub fn at(&self, row: GridRow, column: usize) -> impl Display + use<'a> {
        let (grid, row) = (self.grid, row.index());
        written(move |out| grid.origin.cell(row, column).fmt(out))
    }

    /// Such as `Plan!C5:C11`, or without a column `Plan!5:11`.
    pub fn place(&self, first: usize, last: usize, column: Option<usize>) -> impl Display {
        let origin = &self.grid.origin;
        let corner = move |row: usize| {
            let (down, across) = origin.on_sheet(row, column.unwrap_or(0));
            written(move |out| {
                column.iter().try_for_each(|_| letters(across).fmt(out))?;
                (down + 1).fmt(out)
            })
        };
        written(move |out| match column {
            Some(_) if first == last => write!(out, "{}!{}", origin.name, corner(first)),
            Some(_) => write!(out, "{}!{}:{}", origin.name, corner(first), corner(last)),
            None if first == last => write!(out, "{}, row {}", origin.name, corner(first)),
            None => write!(out, "{}, rows {} to {}", origin.name, corner(first), corner(last)),
        })
    }

    /// The place of the whole list.
    pub fn extent(&self) -> impl Display {
        let index = |row: Option<&GridRow>| row.map_or(0, |row| row.index());
        self.place(index(self.rows.first()), index(self.rows.last()), None)
    }

    fn titles(&self) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a> {
        self.header.into_iter().flat_map(GridRow::cells)
    }

    pub fn title(&self, column: usize) -> &'a str {
        self.header.and_then(|header| header.cell(column)).map_or("", |cell| cell.text)
    }

    /// The column with this title, which must be there.
    pub fn titled(&self, title: &str) -> Result<usize> {
        let found = self.titles().find(|cell| *key(cell.text) == *key(title));
        let name = &self.grid.origin.name;
        let missing = || error!(InvalidArgument, "{name}: no column is titled {}", quoted(title));
        found.map(|cell| cell.column).ok_or_else(missing)
    }

    /// The column whose title suits a role best. A vague title will do only for a product or a demand.
    pub fn column(&self, role: Role) -> Result<Option<usize>> {
        let is_needed = matches!(role, Role::Product | Role::Demand);
        let rank = |cell: Cell| fit(role, cell).filter(|&fit| is_needed || fit <= Fit::Usual);
        let best = self.titles().filter_map(rank).min();
        let mut fitting = self.titles().filter(|&cell| best.is_some() && rank(cell) == best);
        match (fitting.next(), fitting.next(), self.header) {
            (Some(one), Some(other), Some(header)) => Err(error!(
                InvalidArgument,
                "{} and {} could both be the {role}; keep one",
                self.at(header, one.column),
                self.at(header, other.column)
            )),
            (found, ..) => Ok(found.map(|cell| cell.column)),
        }
    }

    /// The columns that have these roles, as lists. The first `needed` must be there.
    pub fn lists(&self, roles: &[Role], needed: usize) -> Result<(Sheet, Vec<usize>)> {
        let (mut sheet, mut columns) = (Sheet::default(), Vec::new());
        for (index, &role) in roles.iter().enumerate() {
            let (found, own) = (self.column(role)?, &self.grid.origin);
            let is_there = found.is_some() || index >= needed;
            ensure!(is_there, InvalidArgument, "{}: no column is titled as the {role}", own.name);
            let Some(column) = found else { continue };
            let (purpose, corner) = (text!("{}", self.title(column))?, own.on_sheet(0, column));
            memory::push(&mut sheet.lists, (role, Origin { purpose, corner, ..own.copied()? }))?;
            memory::push(&mut columns, column)?;
        }
        for &row in &self.rows {
            let cells = columns.iter().enumerate();
            copy(
                row,
                cells.filter_map(|(to, &from)| Some((to, row.cell(from)?))),
                &mut sheet.grid,
            )?;
        }
        Ok((sheet, columns))
    }

    /// As [`Page::lists`], with a note on any other column that holds something.
    pub fn only(&self, roles: &[Role], needed: usize, log: &mut ReadingLog) -> Result<Sheet> {
        let (sheet, columns) = self.lists(roles, needed)?;
        self.note_columns(&self.others(&columns)?, log)?;
        Ok(sheet)
    }

    /// The columns that hold something, but for these.
    pub fn others(&self, used: &[usize]) -> Result<Vec<usize>> {
        let mut is_filled =
            memory::filled(false, self.rows.iter().fold(0, |most, row| row.width().max(most)))?;
        self.rows.iter().flat_map(|row| row.cells()).for_each(|cell| is_filled[cell.column] = true);
        memory::gathered((0..is_filled.len()).filter(|at| is_filled[*at] && !used.contains(at)))
    }

    pub fn note_columns(&self, unused: &[usize], log: &mut ReadingLog) -> Result<()> {
        let origin = &self.grid.origin;
        let titles = joined(unused.iter().map(|&column| {
            written(move |out| match self.title(column) {
                "" => origin.column(column).fmt(out),
                title => quoted(title).fmt(out),
            })
        }));
        match unused {
            [] => Ok(()),
            _ => log.note(format_args!("{}: columns not used: {titles}", origin.name)),
        }
    }

    /// The titles and the list, to be read as any file is.
    pub fn table(&self, options: Options) -> Result<Sheet> {
        let mut grid = Grid::new(Origin { purpose: String::new(), ..self.grid.origin.copied()? });
        for &row in self.header.iter().chain(&self.rows) {
            copy(row, row.cells().map(|cell| (cell.column, cell)), &mut grid)?;
        }
        let width = self.rows.iter().map(|row| row.width()).max().unwrap_or(0);
        for column in (0..width).filter(|&column| self.grid.is_column_hidden(column)) {
            grid.hide_columns(column..column + 1)?;
        }
        self.grid.merges().iter().try_for_each(|merge| grid.merge(merge.clone()))?;
        Ok(Sheet::new(grid, options))
    }
}

fn copy<'a>(
    row: GridRow,
    mut cells: impl Iterator<Item = (usize, Cell<'a>)>,
    grid: &mut Grid,
) -> Result<()> {
    let index = row.index();
    cells.try_for_each(|(column, cell)| grid.push_copy(index, column, cell))?;
    let marks = [RowMark::Hidden, RowMark::Totals].into_iter().filter(|&mark| row.is(mark));
    marks.for_each(|mark| grid.mark(index..index + 1, mark));
    Ok(())
}
