//! A sheet with its header found: values by column, and messages that name the cell.

use super::date_cells::is_date;
use super::header::Header;
use super::sheet::{Sheet, note, refusal};
use super::values::{ambiguous, at_least, is_dash, is_whole, spelling_of, text_of, whole};
use crate::base::wording::{quoted, written};
use crate::base::{Error, Result, ensure, error, memory};
use crate::io::grid::{Cell, Grid, GridRow, Kind, MAX_CELLS, MergedCells};
use crate::io::options::{HiddenColumns, Options};
use crate::io::role::{Form, Role};
use crate::io::text::number::{DecimalMark, Spelling};
use crate::io::text::time_unit::is_piece;
use crate::time::{Date, MAX_DAYS};
use std::cell::OnceCell;
use std::fmt::Display;

/// Every row is gone through for every date, empty or not, and this many take about a second.
const MOST_DAY_CELLS: usize = 20_000_000;

pub struct InputTable<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a Options,
    pub header: Header<'a>,
    /// The titles are those that prv itself wrote, so taking their columns is no guess.
    pub has_expected_titles: bool,
    /// In a grid, that of each of the header's days, once `day_columns` has read them.
    pub due_dates: Vec<Date>,
    pub first_day: Option<Date>,
    /// The place of the row under the titles.
    after_titles: usize,
    /// Cells that are merged over several rows, by column and then by row.
    merges: Vec<&'a MergedCells>,
    /// Whether the table's numbers show a decimal point, and whether a decimal comma.
    marks: [bool; 2],
    /// The columns in which every number is like 12,000, as if with three decimals.
    all_thousands: Vec<usize>,
    noted_a_number: OnceCell<()>,
}

impl<'a> InputTable<'a> {
    /// `turned` keeps the grid with rows for columns, should that be needed.
    pub fn of(sheet: &'a Sheet, turned: &'a OnceCell<Grid>, form: Form) -> Result<Self> {
        let header = if sheet.is_lists() {
            let has = |role: &&Role| sheet.lists.iter().any(|list| list.0 == **role);
            if let Some(role) = form.required().iter().find(|role| !has(role)) {
                return Err(error!(InvalidArgument, "no list has the role {role}"));
            }
            Header::given(&sheet.grid, sheet.lists.iter().map(|list| list.0))?
        } else {
            let found = Header::find(&sheet.grid, turned, form, &sheet.options);
            found.map_err(|error| sheet.origin().blame(error))?
        };
        let mut merges =
            memory::gathered(header.grid.merges().iter().filter(|merge| merge.rows.len() > 1))?;
        merges
            .sort_unstable_by_key(|merge| (merge.columns.start, merge.rows.start, merge.rows.end));
        let mut table = InputTable {
            sheet,
            options: &sheet.options,
            after_titles: header.body,
            header,
            has_expected_titles: false,
            due_dates: Vec::new(),
            first_day: None,
            merges,
            marks: [false; 2],
            all_thousands: Vec::new(),
            noted_a_number: OnceCell::new(),
        };
        if !sheet.is_lists() {
            table.skip_further_titles()?;
            table.check_widths()?;
        }
        for index in 0..table.header.roles.len() {
            let (role, column) = table.header.roles[index];
            if role.holds_numbers() {
                table.survey(column)?;
            }
        }
        let (days, rows) = (table.header.days.len(), table.header.grid.row_count());
        ensure!(
            days <= MAX_DAYS && days.saturating_mul(rows) <= MOST_DAY_CELLS,
            TooLarge,
            "{}it has {rows} rows of {days} dates; the limits are {MAX_DAYS} dates and {MOST_DAY_CELLS} cells",
            sheet.origin().opening()
        );
        for index in 1..days {
            table.survey(table.header.days[index].0)?;
        }
        Ok(table)
    }

    /// Passes over a row such as `, pcs` or `(code), (units)` or `, Mon, Tue` under the header.
    fn skip_further_titles(&mut self) -> Result<()> {
        let Some(row) = self.header.grid.rows().nth(self.header.body) else { return Ok(()) };
        let is_wordy =
            |cell: Cell| cell.kind == Kind::Text && !cell.text.contains(char::is_numeric);
        let is_unnamed = self.cell(row, Role::Product).is_none_or(|name| {
            let is_in_pieces =
                || self.cell(row, Role::Demand).is_some_and(|cell| is_piece(cell.text));
            row.cells().len() > 1
                && (name.text.starts_with(['(', '[']) || name.text == "-" || is_in_pieces())
        });
        if is_unnamed && row.cells().all(|cell| is_wordy(cell) || is_date(cell)) {
            note!(self.sheet, "skipped {} (units of measure or more titles)", self.name_row(row))?;
            self.header.body += 1;
        }
        Ok(())
    }

    /// The row under the titles, if it names no product and so may have their units.
    pub fn units_row(&self) -> Option<GridRow<'a>> {
        let row =
            self.header.grid.rows().nth(self.after_titles).filter(|_| !self.sheet.is_lists())?;
        (self.header.body > self.after_titles || self.cell(row, Role::Product).is_none())
            .then_some(row)
    }

    /// The cell above a column's title.
    pub fn above_title(&self, column: usize) -> Option<Cell<'a>> {
        let titles = self.header.grid.row(self.after_titles.checked_sub(1)?);
        self.header.grid.row_at(titles.index().checked_sub(1)?)?.cell(column)
    }

    /// Refuses a row of a text file with a field too many: `Sedan,1,200` is no demand of 1.
    fn check_widths(&self) -> Result<()> {
        let Header { grid, heading, body, .. } = &self.header;
        let Some(separator) = grid.separator.filter(|_| !grid.origin.is_turned) else {
            return Ok(());
        };
        // The header's own rows, or the first row if there is none.
        let top = body.saturating_sub(1 + usize::from(heading.is_tiered()))..(*body).max(1);
        let width = top.map(|place| grid.row(place).width()).max().unwrap_or(0);
        let titled = if heading.width() > 0 { heading.width() } else { width };
        let filled = |row: GridRow| row.cells().next_back().map_or(0, |cell| cell.column + 1);
        let records = || self.rows().filter(|row| row.width() >= titled);
        let narrowest = records().map(GridRow::width).min().unwrap_or(0);
        // Excel pads every row to the header's width, and then a column needs no title.
        let columns = if narrowest >= width { width } else { titled };
        // Some exports end every row but the header with a separator.
        let usual = narrowest.max(width);
        records().find(|&row| filled(row) > columns || row.width() > usual).map_or(Ok(()), |row| {
            Err(refusal!(
                self.sheet,
                "{} has {} fields, but there are {columns} columns; a value with {separator:?} in it \
                 needs quotation marks, and every column needs a title",
                self.name_row(row),
                row.width()
            ))
        })
    }

    /// Learns how numbers are written from a column that holds them.
    pub fn survey(&mut self, column: usize) -> Result<()> {
        let (mut marks, mut all_thousands) = (self.marks, true);
        let cells = self.rows().filter_map(|row| row.cell(column));
        for cell in cells.filter(|cell| cell.kind == Kind::Text) {
            match Spelling::of(cell.text, None) {
                Some(Spelling::Sure(number, mark)) => {
                    mark.into_iter().for_each(|mark| marks[mark as usize] = true);
                    all_thousands &= number == 0.0;
                }
                Some(Spelling::Either { decimal, .. }) => all_thousands &= decimal.fract() == 0.0,
                None => {}
            }
        }
        self.marks = marks;
        if all_thousands { memory::push(&mut self.all_thousands, column) } else { Ok(()) }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.header.roles.iter().find(|(one, _)| *one == role).map(|&(_, column)| column)
    }

    pub fn title(&self, column: usize) -> &'a str {
        self.header.heading.title(column).own()
    }

    /// The columns that an option names by title, date or letter.
    pub fn named(&self, typed: &str) -> Result<Vec<usize>> {
        let titled = self.header.heading.titled(typed)?;
        let is_filled = |&column: &usize| self.rows().any(|row| row.cell(column).is_some());
        let letter =
            self.header.heading.lettered(typed).filter(|_| titled.is_empty()).filter(is_filled);
        letter.map_or(Ok(titled), |column| memory::filled(column, 1))
    }

    /// The columns that have no role, and that no option has put to use or left out.
    pub fn further_columns(&self) -> Result<Vec<usize>> {
        let width = self.rows().map(GridRow::width).fold(self.header.heading.width(), usize::max);
        let mut is_further =
            memory::collected((0..width).map(|column| !self.title(column).is_empty()))?;
        self.rows().flat_map(GridRow::cells).for_each(|cell| is_further[cell.column] = true);
        let mut take =
            |column: usize| is_further.get_mut(column).into_iter().for_each(|is| *is = false);
        self.header.roles.iter().for_each(|&(_, column)| take(column));
        self.header.days.iter().for_each(|&(column, _)| take(column));
        if self.options.hidden_columns == Some(HiddenColumns::Skip) {
            (0..width).filter(|&at| self.header.grid.is_column_hidden(at)).for_each(&mut take);
        }
        for typed in
            self.options.ignored.iter().chain(self.options.conditions.iter().map(|one| &one.0))
        {
            self.named(typed)?.into_iter().for_each(&mut take);
        }
        memory::gathered((0..width).filter(|&column| is_further[column]))
    }

    /// As [`InputTable::further_columns`], for a caller that will go down each of them.
    pub fn columns_to_search(&self, rows: &[GridRow]) -> Result<Vec<usize>> {
        let columns = self.further_columns()?;
        let (count, rows, opening) = (columns.len(), rows.len(), self.sheet.origin().opening());
        ensure!(
            count.saturating_mul(rows) <= MAX_CELLS,
            TooLarge,
            "{opening}{rows} rows of {count} further columns are more than {MAX_CELLS} cells"
        );
        Ok(columns)
    }

    /// The rows below the header, without ruled lines and the header's repeats on later pages.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = GridRow<'a>> + Clone {
        let is_line =
            |cell: Cell| cell.text.len() > 2 && cell.text.chars().all(|c| "-=_`".contains(c));
        let is_title = |cell: Cell| {
            let title = self.header.heading.title(cell.column);
            title.own() == cell.text || title.group() == cell.text
        };
        let is_header = move |row: GridRow| row.cells().len() > 1 && row.cells().all(is_title);
        let grid = self.header.grid;
        let rows = (self.header.body..grid.row_count()).map(move |place| grid.row(place));
        rows.filter(move |&row| !row.cells().all(is_line) && !is_header(row))
    }

    /// Such as "row 4".
    pub fn name_row(&self, row: GridRow) -> impl Display {
        let index = row.index();
        written(move |out| match self.sheet.lists.first() {
            Some((_, origin)) => origin.cell(index, 0).fmt(out),
            None => self.header.grid.origin.row(index).fmt(out),
        })
    }

    /// Such as `plan.csv: row 4, column B ("Qty")` or `Plan!B4 (demands)`.
    pub fn at_column(&self, row: GridRow, column: usize) -> impl Display {
        let (index, Header { grid, heading, .. }) = (row.index(), &self.header);
        written(move |out| match self.sheet.lists.get(column) {
            Some((_, origin)) => origin.entry(index, 0).fmt(out),
            None => write!(out, "{}{}", grid.origin.cell(index, column), heading.bracketed(column)),
        })
    }

    /// The place of a row's value, or of its product if the table has no such column.
    pub fn at(&self, row: GridRow, role: Role) -> impl Display {
        self.at_column(row, self.column(role).or(self.column(Role::Product)).unwrap_or(0))
    }

    pub fn error(&self, row: GridRow, role: Role, cause: impl Display) -> Error {
        error!(InvalidArgument, "{}: {cause}", self.at(row, role))
    }

    /// The advice, unless the caller has no options to follow it with.
    pub fn advice(&self, advice: &'static str) -> &'static str {
        if self.sheet.is_lists() { "" } else { advice }
    }

    pub fn cell(&self, row: GridRow<'a>, role: Role) -> Option<Cell<'a>> {
        row.cell(self.column(role)?)
    }

    /// A row's cell, or the one above that is merged over it.
    pub fn merged_cell(&self, row: GridRow<'a>, column: usize) -> Option<Cell<'a>> {
        row.cell(column).or_else(|| {
            let after = self.merges.partition_point(|merge| {
                (merge.columns.start, merge.rows.start) <= (column, row.index())
            });
            let merge = self.merges[..after].last()?;
            let top = self.header.grid.row_at(merge.rows.start)?;
            let covers = merge.columns.start == column && merge.rows.contains(&row.index());
            top.cell(column).filter(|_| covers && top.place >= self.header.body)
        })
    }

    pub fn text(&self, row: GridRow<'a>, role: Role) -> Result<Option<&'a str>> {
        let cell = self.column(role).and_then(|column| self.merged_cell(row, column));
        cell.map(text_of).transpose().map_err(|error| error.at(self.at(row, role)))
    }

    /// Reads a cell that is neither empty nor a dash.
    fn read<T>(
        &self,
        row: GridRow<'a>,
        column: Option<usize>,
        read: impl Fn(Cell) -> Result<T>,
    ) -> Result<Option<T>> {
        let cell = column.and_then(|column| row.cell(column)).filter(|&cell| !is_dash(cell));
        cell.map(|cell| read(cell).map_err(|error| error.at(self.at_column(row, cell.column))))
            .transpose()
    }

    /// A number that is 0 or more.
    pub fn amount_in(&self, row: GridRow<'a>, column: usize) -> Result<Option<f64>> {
        self.read(row, Some(column), |cell| at_least(cell, self.value(cell, false)?, 0.0))
    }

    /// As [`InputTable::amount_in`], for a cell that may be merged over the row from above.
    pub fn amount_of(&self, row: GridRow<'a>, cell: Cell) -> Result<f64> {
        let amount = self.value(cell, false).and_then(|value| at_least(cell, value, 0.0));
        amount.map_err(|error| error.at(self.at_column(row, cell.column)))
    }

    pub fn amount(&self, row: GridRow<'a>, role: Role) -> Result<Option<f64>> {
        self.column(role).map_or(Ok(None), |column| self.amount_in(row, column))
    }

    /// A number of either sign.
    pub fn number(&self, row: GridRow<'a>, role: Role) -> Result<Option<f64>> {
        self.read(row, self.column(role), |cell| self.value(cell, false))
    }

    /// A whole number that is 0 or more.
    pub fn count_in(&self, row: GridRow<'a>, column: usize) -> Result<Option<u32>> {
        let count = |cell: Cell| whole(cell, at_least(cell, self.value(cell, true)?, 0.0)?);
        Ok(self.read(row, Some(column), count)?.map(i32::cast_unsigned))
    }

    pub fn count(&self, row: GridRow<'a>, role: Role) -> Result<Option<u32>> {
        self.column(role).map_or(Ok(None), |column| self.count_in(row, column))
    }

    /// The cells that add up to a row's demand: its one, or those of all days.
    pub fn demand_cells(&self, row: GridRow<'a>) -> impl Iterator<Item = Cell<'a>> + Clone {
        let days = &self.header.days;
        let is_day = |cell: &Cell| days.binary_search_by_key(&cell.column, |day| day.0).is_ok();
        let of_days = row.cells().take(if days.is_empty() { 0 } else { usize::MAX }).filter(is_day);
        let own = self.cell(row, Role::Demand).filter(|_| days.is_empty());
        own.into_iter().chain(of_days).filter(|&cell| !is_dash(cell))
    }

    /// The units in a cell of demand. They are whole, unless the options say how to round them.
    pub fn units_in(&self, row: GridRow<'a>, column: usize) -> Result<Option<f64>> {
        self.read(row, Some(column), |cell| {
            let units = at_least(cell, self.value(cell, true)?, 0.0)?;
            ensure!(
                is_whole(units) || self.options.rounding.is_some(),
                InvalidArgument,
                "{} is not a whole number{}",
                quoted(cell.text),
                self.advice("; to round a forecast, use --round nearest or --round up")
            );
            let rounded = f64::from(whole(cell, units.round())?);
            Ok(if is_whole(units) { rounded } else { units })
        })
    }

    /// The units that a plan's row still asks for. With no column for them, it is one.
    pub fn quantity(&self, row: GridRow<'a>) -> Result<Option<f64>> {
        let mut sum = self.column(Role::Demand).is_none().then_some(1.0);
        for cell in self.demand_cells(row) {
            let more = self.units_in(row, cell.column)?.unwrap_or(0.0);
            sum = Some((sum.unwrap_or(0.0) + more).min(i32::MAX.into()));
        }
        let delivered =
            self.column(Role::Delivered).map_or(Ok(None), |at| self.units_in(row, at))?;
        Ok(sum.map(|sum| (sum - delivered.unwrap_or(0.0)).max(0.0)))
    }

    /// A slot's index, from its number.
    pub fn slot(&self, row: GridRow<'a>, role: Role) -> Result<Option<usize>> {
        match self.count(row, role)? {
            Some(0) => Err(self.error(row, role, "slots count from 1")),
            number => Ok(number.map(|number| number as usize - 1)),
        }
    }

    /// What a cell would be as a count, for checking sums. It leaves no note and refuses nothing.
    pub fn figure(&self, cell: Cell) -> Option<f64> {
        match cell.kind {
            Kind::Number => Some(cell.number),
            Kind::Text => match Spelling::of(cell.text, self.options.decimal)? {
                Spelling::Sure(number, _) => Some(number),
                Spelling::Either { mark, decimal, grouped } => {
                    Some(if self.is_decimal(mark, cell.column, true)? { decimal } else { grouped })
                }
            },
            Kind::Date | Kind::Unusable => None,
        }
    }

    fn value(&self, cell: Cell, is_count: bool) -> Result<f64> {
        let (mark, decimal, grouped) = match spelling_of(cell, self.options.decimal)? {
            Spelling::Sure(number, _) => return Ok(number),
            Spelling::Either { mark, decimal, grouped } => (mark, decimal, grouped),
        };
        let Some(is_decimal) = self.is_decimal(mark, cell.column, is_count) else {
            let advice = match self.sheet.is_lists() {
                true => "enter it as a number",
                false => "say which with --decimal point or --decimal comma",
            };
            return Err(ambiguous(cell, [decimal, grouped], advice));
        };
        let value = if is_decimal { decimal } else { grouped };
        if !self.is_plain_fraction(mark, is_count) && self.noted_a_number.set(()).is_ok() {
            note!(
                self.sheet,
                "{} was read as {value}; if that is wrong, use --decimal",
                quoted(cell.text)
            )?;
        }
        Ok(value)
    }

    /// A weight of 1.200 between commas is beyond doubt.
    fn is_plain_fraction(&self, mark: DecimalMark, is_count: bool) -> bool {
        let has_comma = self.marks[DecimalMark::Comma as usize];
        self.header.grid.separator == Some(',')
            && mark == DecimalMark::Point
            && !is_count
            && !has_comma
    }

    /// Whether the mark in a text such as 1,200 is the decimal one, if that can be told.
    fn is_decimal(&self, mark: DecimalMark, column: usize, is_count: bool) -> Option<bool> {
        let usual = match self.header.grid.separator {
            Some(',') => Some(DecimalMark::Point),
            Some(';') => Some(DecimalMark::Comma),
            _ => None,
        };
        let (shown, other_shown) = (self.marks[mark as usize], self.marks[1 - mark as usize]);
        match (shown, other_shown, usual) {
            _ if self.sheet.is_lists() => None,
            _ if self.is_plain_fraction(mark, is_count) => Some(true),
            (true, false, _) => Some(true),
            // Thousands are likely in a count, and too unlikely in a weight to be assumed.
            (false, true, _) if is_count => Some(false),
            (false, false, Some(usual)) if is_count && usual != mark => Some(false),
            (false, false, None) if is_count && !self.all_thousands.contains(&column) => {
                Some(false)
            }
            _ => None,
        }
    }
}
