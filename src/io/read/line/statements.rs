//! Rules as they were written: the rows of a rules table, or options.

use crate::base::wording::{joined, quoted, written};
use crate::base::{Error, Result, ensure, error, memory};
use crate::io::grid::{Cell, Grid, GridRow, Kind, RowMark};
use crate::io::read::header::{MERIT_STEP, SEARCHED_ROWS};
use crate::io::read::sheet::{Sheet, note};
use crate::io::read::values::is_dash;
use crate::io::read::words::{Caseless, Map, key};
use crate::plan::MAX_LINE_RULES;
use std::fmt::Display;

/// The most rules, and room for several of the largest from/to tables.
const MOST_ROWS: usize = 20_000;

/// In the order of a table that has no header.
#[derive(Clone, Copy)]
pub enum Field {
    RuleSubject,
    Rule,
    Value,
    Priority,
    Weight,
    Table,
    Name,
}

const TITLES: [&str; 7] = [
    "column what attribute option feature characteristic product products appliesto",
    "rule kind type constraint",
    "value limit setting",
    "priority prio",
    "weight",
    "table matrix",
    "name label rulename",
];

type Columns = [Option<usize>; TITLES.len()];

pub struct Statement<'a> {
    cells: [Option<Cell<'a>>; TITLES.len()],
    source: StatementSource<'a>,
}

enum StatementSource<'a> {
    InRow(&'a Sheet, usize, Columns),
    /// An option's name and its value.
    ByOption(&'a str, &'a str),
}

impl<'a> Statement<'a> {
    /// Reads `--ratio Sunroof=1/3` and the like.
    pub fn of_option(option: &'a str, typed: &'a str) -> Result<Self> {
        let mut texts = [""; TITLES.len()];
        let mut statement = Statement {
            cells: [None; TITLES.len()],
            source: StatementSource::ByOption(option, typed),
        };
        let pair = |rule, example| {
            let advice = || error!(InvalidArgument, "--{option}: write it as in {example}");
            typed.rsplit_once('=').map(|(subject, value)| [subject, rule, value]).ok_or_else(advice)
        };
        let is_number = |text: &str| text.trim().bytes().all(|byte| byte.is_ascii_digit());
        let first = match option {
            "ratio" => pair("ratio", "Sunroof=1/3")?,
            "run" if typed.rsplit('=').next().is_some_and(is_number) => {
                pair("run up to", "Colour=10")?
            }
            "run" => pair("run", "Colour=10 or Colour=3-10")?,
            "never-twice" => [typed, "never twice running", ""],
            "changeovers" => pair("changeovers up to", "Colour=12")?,
            "changeover-time" => pair("changeover time", "Colour=90s")?,
            _ => {
                let mut fields = typed.split(if typed.contains(';') { ';' } else { ',' });
                texts.iter_mut().zip(&mut fields).for_each(|(text, field)| *text = field);
                let at = statement.at(Field::Rule);
                ensure!(fields.next().is_none(), InvalidArgument, "{at}: it has too many fields");
                [texts[0], texts[1], texts[2]]
            }
        };
        texts[..first.len()].copy_from_slice(&first);
        statement.cells = texts.map(str::trim).map(|text| {
            let cell = Cell { column: 0, kind: Kind::Text, text, number: 0.0, adds_column: false };
            (!text.is_empty()).then_some(cell)
        });
        Ok(statement)
    }

    pub fn cell(&self, field: Field) -> Option<Cell<'a>> {
        self.cells[field as usize].filter(|&cell| !is_dash(cell))
    }

    pub fn row(&self) -> Option<usize> {
        if let StatementSource::InRow(_, row, _) = self.source { Some(row) } else { None }
    }

    /// Such as "Sunroof: at most 1 in 3, priority 2".
    pub fn in_words(&self) -> impl Display {
        const BEFORE: [&str; TITLES.len()] =
            ["", ": ", " ", ", priority ", ", weight ", ", by the table ", ", named "];
        written(move |out| {
            let mut fields = self.cells.iter().zip(BEFORE);
            fields.try_for_each(|(cell, before)| {
                cell.map_or(Ok(()), |cell| write!(out, "{before}{}", cell.text))
            })
        })
    }

    /// A field's cell, or that of the rule if there is no column for it.
    pub fn at(&self, field: Field) -> impl Display {
        written(move |out| match self.source {
            StatementSource::InRow(sheet, row, columns) => {
                let column = columns[field as usize].or(columns[Field::Rule as usize]);
                sheet.at(row, column.unwrap_or(0)).fmt(out)
            }
            StatementSource::ByOption(option, typed) => write!(out, "--{option} {}", quoted(typed)),
        })
    }

    pub fn error(&self, field: Field, cause: impl Display) -> Error {
        error!(InvalidArgument, "{}: {cause}", self.at(field))
    }

    /// Reads a field that is not empty, and names its cell in any error.
    pub fn read<T>(
        &self,
        field: Field,
        read: impl FnOnce(Cell<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.cell(field).map(read).transpose().map_err(|error| error.at(self.at(field)))
    }
}

/// A sheet's rules, and the rows of each from/to table below them.
#[derive(Default)]
pub struct Statements<'a> {
    pub rules: Vec<Statement<'a>>,
    pub tables: Vec<Vec<GridRow<'a>>>,
}

fn field_titled(title: &str) -> Option<usize> {
    let title = key(title);
    TITLES.iter().position(|titles| titles.split(' ').any(|known| *known == *title))
}

fn header(grid: &Grid) -> Option<GridRow<'_>> {
    let has = |row: GridRow, field: Field| {
        row.cells().any(|cell| field_titled(cell.text) == Some(field as usize))
    };
    grid.rows()
        .take(SEARCHED_ROWS)
        .find(|&row| has(row, Field::RuleSubject) && has(row, Field::Rule))
}

/// How well the top of a grid holds a rules table: 0 if it has no such header.
pub fn rules_merit(grid: &Grid) -> usize {
    let known = |row: GridRow| row.cells().filter_map(|cell| field_titled(cell.text)).count();
    header(grid).map_or(0, |row| MERIT_STEP + known(row).min(TITLES.len()))
}

/// Each field's column by the header's titles.
fn titled(sheet: &Sheet, header: GridRow) -> Result<Columns> {
    let mut columns = Columns::default();
    for cell in header.cells() {
        let Some(field) = field_titled(cell.text) else { continue };
        if let Some(first) = columns[field].replace(cell.column) {
            let (at, first) = (sheet.at(header.index(), cell.column), sheet.origin().column(first));
            return Err(error!(
                InvalidArgument,
                "{at}: this title means the same as that of {first}"
            ));
        }
    }
    let unused = header.cells().filter(|cell| field_titled(cell.text).is_none());
    if unused.clone().next().is_some() {
        note!(sheet, "columns not used: {}", joined(unused.map(|cell| quoted(cell.text))))?;
    }
    Ok(columns)
}

impl<'a> Statements<'a> {
    pub fn of(sheet: &'a Sheet) -> Result<Self> {
        let (grid, header, mut found) = (&sheet.grid, header(&sheet.grid), Statements::default());
        let margin = grid.rows().filter_map(|row| Some(row.cells().next()?.column)).min();
        let in_order = std::array::from_fn(|field| Some(margin.unwrap_or(0) + field));
        let columns = header.map_or(Ok(in_order), |header| titled(sheet, header))?;
        let mut tables = Map::default();
        let (rows, opening) = (grid.row_count(), sheet.origin().opening());
        ensure!(
            rows <= MOST_ROWS,
            TooLarge,
            "{opening}it has {rows} rows; rules may have {MOST_ROWS}"
        );
        for row in grid.rows().skip(header.map_or(0, |header| header.place + 1)) {
            if row.cells().next().is_some_and(|first| tables.contains_key(&Caseless(first.text))) {
                memory::push(&mut found.tables, Vec::new())?;
            }
            if let Some(table) = found.tables.last_mut() {
                memory::push(table, row)?;
                continue;
            }
            let has_title = |column| header.is_some_and(|header| header.cell(column).is_some());
            let is_stray =
                |cell: &Cell| !columns.contains(&Some(cell.column)) && !has_title(cell.column);
            if let Some(stray) = row.cells().find(is_stray) {
                let (at, text) = (sheet.at(row.index(), stray.column), quoted(stray.text));
                return Err(error!(InvalidArgument, "{at}: {text} is in a column with no title"));
            }
            let cells = columns.map(|column| row.cell(column?));
            let rule =
                Statement { cells, source: StatementSource::InRow(sheet, row.index(), columns) };
            ensure!(
                found.rules.len() < MAX_LINE_RULES,
                TooLarge,
                "{}: a plan may have {MAX_LINE_RULES} line rules",
                rule.at(Field::Rule)
            );
            tables.try_reserve(1)?;
            tables.extend(rule.cell(Field::Table).map(|name| (Caseless(name.text), ())));
            if cells.iter().any(Option::is_some) {
                memory::push(&mut found.rules, rule)?;
            }
        }
        let named = |row: GridRow| grid.origin.row(row.index());
        let above = grid.rows().take(header.map_or(0, |header| header.place));
        if above.len() > 0 {
            note!(sheet, "skipped {}, above the header", joined(above.map(named)))?;
        }
        let hidden = grid.rows().filter(|row| row.is(RowMark::Hidden)).map(named);
        if hidden.clone().next().is_some() {
            note!(sheet, "counted though hidden or filtered out: {}", joined(hidden))?;
        }
        if found.rules.is_empty() {
            note!(sheet, "it lists no rule")?;
        }
        Ok(found)
    }
}
