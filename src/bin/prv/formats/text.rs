//! CSV and its relatives.

use super::encoding;
use super::request::Request;
use crate::args::Separator;
use crate::formulas::unguard_formulas;
use crate::messages::{note, quoted};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use prv::sheet::grid::{Content, Grid};
use std::borrow::Cow;

pub fn read(bytes: &[u8], request: &Request) -> Result<Grid> {
    let has_header = |text: &str| separator(&with_plain_line_ends(text), request).1;
    let (text, guess) = encoding::decode(bytes, request.encoding, has_header)?;
    if let Some(guess) = guess {
        let sample = text.split([',', ';', '\t', '|', '\r', '\n']).find(|field| !field.is_ascii());
        note!(
            "{} is not Unicode and was read as {}, giving {}; if that is wrong, use --encoding",
            request.file,
            guess.name(),
            quoted(sample.unwrap_or_default())
        );
    }
    let text = with_plain_line_ends(&text);
    split(&text, separator(&text, request).0, usize::MAX, request)
}

fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// The separator that gives the best header, or else the most columns, and whether it gives one.
fn separator(text: &str, request: &Request) -> (Separator, bool) {
    let asked = request.separator;
    let candidates = Separator::value_variants().iter().copied();
    let merits = candidates.filter(|&one| asked.is_none_or(|asked| asked == one)).map(|one| {
        let top = split(text, one, Request::TOP_ROWS, request).unwrap_or_default();
        let roles = (request.merit)(&top);
        (one, roles, top.rows().filter(|row| row.width() > 1).count())
    });
    // Of equals the last is taken, so the comma goes last.
    let best = merits.rev().max_by_key(|&(_, roles, split_rows)| (roles, split_rows));
    best.map_or((Separator::Comma, false), |(separator, roles, _)| (separator, roles > 0))
}

/// Splits up to `most_rows` rows. A quote left open is refused only in a reading of the whole.
fn split(text: &str, separator: Separator, most_rows: usize, request: &Request) -> Result<Grid> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) = (request.grid(None), csv::StringRecord::new());
    grid.separator = Some(char::from(separator as u8));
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
            grid.push(row - 1, column, Content::Text(&unwrapped(field)))?;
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
