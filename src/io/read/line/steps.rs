//! A from/to table: a row for each value left, and a column for each value entered.

use super::product_columns::Grouping;
use crate::base::wording::quoted;
use crate::base::{Result, ensure, error, memory};
use crate::io::grid::{Cell, GridRow};
use crate::io::read::sheet::Sheet;
use crate::io::read::values::{ambiguous, at_least, is_dash, spelling_of};
use crate::io::read::words::Caseless;
use crate::io::text::number::Spelling;
use crate::plan::Plan;

/// A number that is 0 or more.
pub fn amount(sheet: &Sheet, cell: Cell) -> Result<f64> {
    match spelling_of(cell, sheet.options.decimal)? {
        Spelling::Sure(number, _) => at_least(cell, number, 0.0),
        Spelling::Either { decimal, grouped, .. } => {
            Err(ambiguous(cell, [decimal, grouped], "write one of those"))
        }
    }
}

/// The entries of the table that has `name` in its corner. It may have values that no product has.
pub fn read(sheet: &Sheet, tables: &[Vec<GridRow>], name: &str, by: &Grouping) -> Result<Vec<f64>> {
    let mut named = tables.iter().filter_map(|rows| {
        let (top, rows) = rows.split_first()?;
        let corner = top.cells().next().filter(|cell| Caseless(cell.text) == Caseless(name))?;
        Some((*top, corner.column, rows))
    });
    let (name, count) = (quoted(name), by.values.len());
    let Some((top, side, rows)) = named.next() else {
        return Err(error!(InvalidArgument, "no table below the rules has {name} in its corner"));
    };
    ensure!(named.next().is_none(), InvalidArgument, "more than one row starts with {name}");
    let mut entries = memory::filled(0.0, Plan::family_cells(count)?)?;
    let across = placed(sheet, by, top.cells().skip(1).map(|cell| (top, cell)))?;
    let down = placed(sheet, by, rows.iter().filter_map(|&row| Some((row, row.cell(side)?))))?;

    // All are checked, or a rule that was written below the table would be lost.
    let figure = |row: GridRow, cell: Cell| {
        let at = sheet.at(row.index(), cell.column);
        let is_inside = row.cell(side).is_some() && top.cell(cell.column).is_some();
        ensure!(is_inside, InvalidArgument, "{at}: this is outside the table {name}");
        if is_dash(cell) { Ok(0.0) } else { amount(sheet, cell).map_err(|error| error.at(at)) }
    };
    for &row in rows {
        let mut cells = row.cells().filter(|cell| cell.column != side);
        cells.try_for_each(|cell| figure(row, cell).map(drop))?;
    }
    for (at, entry) in entries.iter_mut().enumerate() {
        let (left, entered) = (at / count, at % count);
        let lacks = |line, family: usize| {
            let value = quoted(&by.values[family]);
            error!(InvalidArgument, "the table {name} has no {line} for {value}")
        };
        let row = down[left].ok_or_else(|| lacks("row", left))?.0;
        let column = across[entered].ok_or_else(|| lacks("column", entered))?.1;
        let (cell, at) = (row.cell(column), sheet.at(row.index(), column));
        ensure!(
            cell.is_some() || left == entered,
            InvalidArgument,
            "{at}: it is empty; write 0 for none"
        );
        *entry = cell.map_or(Ok(0.0), |cell| figure(row, cell))?;
    }
    Ok(entries)
}

/// The row and column of each family's label.
fn placed<'a>(
    sheet: &Sheet,
    by: &Grouping,
    labels: impl Iterator<Item = (GridRow<'a>, Cell<'a>)>,
) -> Result<Vec<Option<(GridRow<'a>, usize)>>> {
    let mut places = memory::filled(None, by.values.len())?;
    for (row, cell) in labels {
        let Some(family) = by.family(cell.text) else { continue };
        let (at, value) = (sheet.at(row.index(), cell.column), quoted(cell.text));
        let is_first = places[family].replace((row, cell.column)).is_none();
        ensure!(is_first, InvalidArgument, "{at}: {value} is in the table twice");
    }
    Ok(places)
}
