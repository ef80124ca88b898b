//! Sheets of an xlsx or xlsm workbook. Macros are never run.

use super::request::Request;
use crate::messages::{listed, note, quoted};
use anyhow::{Context, Result, anyhow, bail, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use prv::sheet::grid::{Content, Grid};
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

pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    let mut book = open(bytes)?;
    let sheet = match request.sheet {
        Some(asked) => {
            let names = book.sheet_names();
            named(&names, asked).ok_or_else(|| {
                anyhow!("there is no sheet {}; the sheets are {}", quoted(asked), listed(&names))
            })?
        }
        None => choose(&mut book, request)?,
    };
    cells(&mut book, &sheet, usize::MAX, request)
        .with_context(|| format!("sheet {}", quoted(&sheet)))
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
fn choose(book: &mut Book, request: &Request) -> Result<String> {
    let sheets = book.sheets_metadata().iter();
    let visible: Vec<String> = sheets
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let [only] = &visible[..] {
        return Ok(only.clone());
    }
    let usual = |among: &[String]| request.usual_sheets.iter().find_map(|name| named(among, name));
    // Any list of products passes for a sequence, so there the sheet's name counts for most.
    if let Some(usual) = usual(&visible).filter(|_| !request.is_plan) {
        return Ok(usual);
    }
    let mut fitting = Vec::new();
    for name in &visible {
        let top = cells(book, name, Request::TOP_ROWS, request)?;
        if (request.merit)(&top) > 0 {
            fitting.push(name.clone());
        }
    }
    if let Some(chosen) =
        usual(&fitting).or(fitting.first().filter(|_| fitting.len() == 1).cloned())
    {
        note!("{}: read the sheet {}", request.file, quoted(&chosen));
        return Ok(chosen);
    }
    let how = if request.is_plan { "--sheet NAME" } else { "FILE#SHEET" };
    if fitting.is_empty() {
        let (wanted, names) = (request.wanted, listed(&visible));
        bail!("no sheet has a header with {wanted}; choose one of {names} with {how}");
    }
    bail!("the sheets {} all fit; choose one with {how}", listed(&fitting))
}

/// Reads cell by cell, since one stray cell far away would make a whole range enormous.
fn cells(book: &mut Book, sheet: &str, most_rows: usize, request: &Request) -> Result<Grid> {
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
    let mut grid = request.grid(Some(sheet));
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        if grid.row_count() > most_rows {
            break;
        }
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let format = format.map_or("", |format| &format.format_code);
        let words;
        let content = match cell.get_value() {
            DataRef::Empty if unsaved.contains(&cell.get_position()) => {
                Content::Unusable("a formula with no saved result")
            }
            DataRef::Empty => continue,
            DataRef::String(text) => Content::Text(text),
            DataRef::SharedString(text) => Content::Text(text),
            DataRef::Bool(truth) => Content::Text(if *truth { "TRUE" } else { "FALSE" }),
            DataRef::Int(number) => Content::Number(*number as f64, format),
            DataRef::Float(number) => Content::Number(*number, format),
            DataRef::Error(error) => {
                words = format!("the error {error}");
                Content::Unusable(&words)
            }
            DataRef::DateTime(moment) => Content::Date(moment.as_f64()),
            DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                Content::Unusable("a date or a time")
            }
        };
        let (row, column) = cell.get_position();
        grid.push(row as usize, column as usize, content)?;
    }
    Ok(grid)
}
