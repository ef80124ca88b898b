//! CSV and its relatives.

use super::encoding;
use super::grid::{Grid, Kind, Row};
use super::header::{self, Form, Header};
use super::table::Table;
use crate::args::{ReadingArgs, Separator};
use crate::formulas::unguard_formulas;
use crate::messages::{note, quoted};
use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use std::borrow::Cow;

pub fn read<'a>(
    bytes: &[u8],
    place: String,
    form: &Form,
    args: &'a ReadingArgs,
) -> Result<Table<'a>> {
    let has_header = |text: &str| separator(&with_plain_line_ends(text), form, args).1;
    let (text, guess) = encoding::decode(bytes, args.encoding, has_header)?;
    if let Some(guess) = guess {
        let sample = text.split([',', ';', '\t', '|', '\r', '\n']).find(|field| !field.is_ascii());
        note!(
            "{place} is not Unicode and was read as {}, giving {}; if that is wrong, use --encoding",
            guess.name(),
            quoted(sample.unwrap_or_default())
        );
    }
    let text = with_plain_line_ends(&text);
    let separator = separator(&text, form, args).0;
    let grid = split(&text, separator, usize::MAX)?;
    let header = Header::find(&grid, form, args)?;
    let table = Table::new(grid, header, place, Some(separator), args);
    check_widths(&table, separator)?;
    Ok(table)
}

fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// The separator that gives the best header, or else the most columns, and whether it gives one.
fn separator(text: &str, form: &Form, args: &ReadingArgs) -> (Separator, bool) {
    let asked = args.separator.filter(|_| form.is_plan);
    let candidates = Separator::value_variants().iter().copied();
    let merits = candidates.filter(|&one| asked.is_none_or(|asked| asked == one)).map(|one| {
        let top = split(text, one, header::SEARCHED_ROWS).unwrap_or_default();
        let roles = Header::best_row(&top, form, args).map_or(0, |(_, roles)| roles);
        (one, roles, top.rows().filter(|row| row.width > 1).count())
    });
    // Of equals the last is taken, so the comma goes last.
    let best = merits.rev().max_by_key(|&(_, roles, split_rows)| (roles, split_rows));
    best.map_or((Separator::Comma, false), |(separator, roles, _)| (separator, roles > 0))
}

/// Splits up to `most_rows` rows. A quote left open is refused only in a reading of the whole.
fn split(text: &str, separator: Separator, most_rows: usize) -> Result<Grid> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::default(), csv::StringRecord::new());
    while grid.row_count() < most_rows {
        let start = reader.position().clone();
        if !reader.read_record(&mut record)? {
            break;
        }
        let raw = text.get(start.byte() as usize..reader.position().byte() as usize).unwrap_or("");
        let row = start.line() as usize + raw.bytes().take_while(|&byte| byte == b'\n').count();
        if row == 1 && raw.trim_start_matches('"').starts_with("sep=") {
            continue;
        }
        for (column, field) in record.iter().enumerate() {
            // An open quote would swallow the rows below it.
            if most_rows == usize::MAX && field.contains('\n') {
                let closed = raw.contains(&format!("\"{}\"", field.replace('"', "\"\"")));
                ensure!(closed, "row {row} opens a quotation mark and does not close it");
            }
            grid.push(row, column, &unwrapped(field), Kind::Text)?;
        }
    }
    Ok(grid)
}

/// Takes off what exporters put around a value: `="0123"`, quotes after a space, a formula guard.
fn unwrapped(field: &str) -> Cow<'_, str> {
    let inner = field.strip_prefix(['=', ' ']).and_then(|rest| {
        rest.trim().strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.contains('"'))
    });
    unguard_formulas(inner.unwrap_or(field))
}

/// Refuses a row with a field too many: `Sedan,1,200` must not pass for a demand of 1.
fn check_widths(table: &Table, separator: Separator) -> Result<()> {
    let Header { titles, width, .. } = table.header();
    let titled = titles.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1);
    let filled = |row: Row| row.cells().next_back().map_or(0, |cell| cell.column + 1);
    let records = || table.rows().filter(|row| row.width >= titled);
    let narrowest = records().map(|row| row.width).min().unwrap_or(0);
    // Excel pads every row to the header's width, and then a column needs no title.
    let columns = if narrowest >= *width { *width } else { titled };
    // Some exports end every row but the header with a separator.
    let usual = narrowest.max(*width);
    match records().find(|&row| filled(row) > columns || row.width > usual) {
        Some(row) => bail!(
            "row {} has {} fields, but there are {columns} columns; a value with {:?} in it needs \
             quotation marks, and every column needs a title",
            row.number,
            row.width,
            char::from(separator as u8)
        ),
        None => Ok(()),
    }
}
