//! Finds what stands between the fields.

use super::split::split;
use crate::io::formats::request::Request;
use crate::io::options::Separator;

/// Holds the top rows even if each is padded to Excel's 16,384 columns.
const PROBED_BYTES: usize = 2 << 20;

/// The separator that gives the best header, or else the most rows with columns, and its merit.
pub fn best(text: &str, request: &Request) -> (Separator, usize) {
    let text = top(text);
    let is_list = is_framed_list(text);
    let candidates = Separator::ALL.into_iter();
    let allowed = candidates.filter(|&one| request.separator.is_none_or(|asked| asked == one));
    let merits = allowed.filter_map(|one| {
        let (merit, split_rows) = probe(text, one, request)?;
        Some((one, (merit, is_list && one == Separator::Pipe, split_rows)))
    });
    // Of equals the last is taken, so the comma goes last.
    let best = merits.rev().max_by_key(|&(_, rank)| rank);
    let otherwise = request.separator.unwrap_or(Separator::Comma);
    best.map_or((otherwise, 0), |(separator, rank)| (separator, rank.0))
}

/// The start of the text, from the first line that has anything in it.
fn top(text: &str) -> &str {
    let is_blank = |byte: &u8| matches!(byte, b',' | b';' | b'\t' | b'|' | b' ' | b'\r' | b'\n');
    let blank = &text.as_bytes()[..text.bytes().take_while(is_blank).count()];
    let start = blank.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(0);
    let end = (start + PROBED_BYTES..text.len()).find(|&end| text.is_char_boundary(end));
    &text[start..end.unwrap_or(text.len())]
}

/// The merit of the top rows, and how many of them have several fields.
fn probe(text: &str, separator: Separator, request: &Request) -> Option<(usize, usize)> {
    let mut grid = request.grid(None);
    let outcome = split(text, separator, Some(Request::TOP_ROWS), &mut grid);
    // A first line that is too long for a row may still be a sequence in one cell.
    if outcome.is_err() && grid.row_count() <= 1 {
        return None;
    }
    Some(((request.merit)(&grid), grid.rows().filter(|row| row.width() > 1).count()))
}

/// As SAP prints a list: `|a|b|`. Its numbers may put a comma in as many lines as have a pipe.
fn is_framed_list(text: &str) -> bool {
    let lines = text.lines().take(Request::TOP_ROWS).map(str::trim);
    lines.filter(|line| line.len() > 1 && line.starts_with('|') && line.ends_with('|')).count() > 1
}
