//! Sheets of an xlsx or xlsm workbook. Macros are never run.

use super::grid::{Grid, Kind};
use super::header::{Form, Header};
use super::table::Table;
use crate::args::ReadingArgs;
use crate::messages::{listed, note, quoted};
use anyhow::{Context, Result, anyhow, bail, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::HashSet;
use std::io::Cursor;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls files, and of xlsx files with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// A small zip can unpack to more than the machine holds.
const MAX_UNPACKED_MEGABYTES: u64 = 512;
const DAMAGED: &str = "this is not a readable xlsx workbook; save it as xlsx or CSV";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn read<'a>(
    bytes: &[u8],
    file: String,
    asked: Option<&str>,
    form: &Form,
    args: &'a ReadingArgs,
) -> Result<Table<'a>> {
    let mut book = open(bytes)?;
    let sheet = match asked {
        Some(asked) => {
            let names = book.sheet_names();
            named(&names, asked).ok_or_else(|| {
                anyhow!("there is no sheet {}; the sheets are {}", quoted(asked), listed(&names))
            })?
        }
        None => choose(&mut book, &file, form, args)?,
    };
    let mut found = || {
        let grid = cells(&mut book, &sheet, usize::MAX)?;
        anyhow::Ok((Header::find(&grid, form, args)?, grid))
    };
    let (header, grid) = found().with_context(|| format!("sheet {}", quoted(&sheet)))?;
    Ok(Table::new(grid, header, format!("{file}: sheet {}", quoted(&sheet)), None, args))
}

fn open(bytes: &[u8]) -> Result<Book<'_>> {
    ensure!(
        bytes.starts_with(ZIP),
        "this is an old xls workbook, or one with a password; save it as plain xlsx or CSV"
    );
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context(DAMAGED)?;
    let mut unpacked = 0_u64;
    for index in 0..archive.len() {
        unpacked = unpacked.saturating_add(archive.by_index_raw(index).context(DAMAGED)?.size());
    }
    ensure!(
        unpacked <= MAX_UNPACKED_MEGABYTES << 20,
        "unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MEGABYTES} MB"
    );
    let book = Xlsx::new(Cursor::new(bytes)).map_err(|cause| anyhow!("{DAMAGED} ({cause})"))?;
    ensure!(!book.sheets_metadata().is_empty(), DAMAGED);
    Ok(book)
}

fn named(names: &[String], wanted: &str) -> Option<String> {
    names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase()).cloned()
}

/// The one visible sheet that has the table, or of several, the one named for it.
fn choose(book: &mut Book, file: &str, form: &Form, args: &ReadingArgs) -> Result<String> {
    let sheets = book.sheets_metadata().iter();
    let visible: Vec<String> = sheets
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let [only] = &visible[..] {
        return Ok(only.clone());
    }
    let usual = |among: &[String]| form.sheets.iter().find_map(|name| named(among, name));
    // Any list of products passes for a sequence, so there the sheet's name counts for most.
    if let Some(usual) = usual(&visible).filter(|_| !form.is_plan) {
        return Ok(usual);
    }
    let mut fitting = Vec::new();
    for name in &visible {
        let top = cells(book, name, super::header::SEARCHED_ROWS)?;
        if Header::best_row(&top, form, args).is_some() {
            fitting.push(name.clone());
        }
    }
    if let Some(chosen) =
        usual(&fitting).or(fitting.first().filter(|_| fitting.len() == 1).cloned())
    {
        note!("{file}: read the sheet {}", quoted(&chosen));
        return Ok(chosen);
    }
    let how = if form.is_plan { "--sheet NAME" } else { "FILE#SHEET" };
    if fitting.is_empty() {
        let (wanted, names) = (form.wanted(), listed(&visible));
        bail!("no sheet has a header with {wanted}; choose one of {names} with {how}");
    }
    bail!("the sheets {} all fit; choose one with {how}", listed(&fitting))
}

/// Reads cell by cell, since one stray cell far away would make a whole range enormous.
fn cells(book: &mut Book, sheet: &str, most_rows: usize) -> Result<Grid> {
    let damaged = |cause| anyhow!("{DAMAGED} ({cause})");
    let mut unsaved = HashSet::new();
    if most_rows == usize::MAX {
        let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                unsaved.insert(cell.pos);
            }
        }
    }
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut grid = Grid::default();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        if grid.row_count() > most_rows {
            break;
        }
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let format = format.map_or("", |format| &format.format_code);
        let unusable = |what: &str| (what.to_owned(), Kind::Unusable);
        let (text, kind) = match cell.get_value() {
            DataRef::Empty if unsaved.contains(&cell.get_position()) => {
                unusable("a formula with no saved result")
            }
            DataRef::Empty => continue,
            DataRef::String(text) => (text.clone(), Kind::Text),
            DataRef::SharedString(text) => ((*text).to_owned(), Kind::Text),
            DataRef::Bool(truth) => (truth.to_string().to_uppercase(), Kind::Text),
            DataRef::Int(number) => (shown(*number as f64, format), Kind::Number),
            DataRef::Float(number) => (shown(*number, format), Kind::Number),
            DataRef::Error(error) => unusable(&format!("the error {error}")),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                unusable("a date or a time")
            }
        };
        let (row, column) = cell.get_position();
        grid.push(row as usize + 1, column as usize, &text, kind)?;
    }
    Ok(grid)
}

/// A number with the zeros and dashes that its format adds, as in the code 0123. It is not rounded.
fn shown(number: f64, format: &str) -> String {
    let plain = number.to_string();
    let pattern = format.replace(['\\', '"'], "");
    if number < 0.0 || !pattern.starts_with('0') || pattern.contains(|c| !"0-. ".contains(c)) {
        return plain;
    }
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let (places, decimals) = pattern.split_once('.').unwrap_or((&pattern, ""));
    let mut digits = whole.chars().rev();
    let fill = |place| if place == '0' { digits.next().unwrap_or('0') } else { place };
    let mut reversed: Vec<char> = places.chars().rev().map(fill).collect();
    reversed.extend(digits);
    let whole: String = reversed.into_iter().rev().collect();
    match decimals.len().max(fraction.len()) {
        0 => whole,
        width => format!("{whole}.{fraction:0<width$}"),
    }
}
