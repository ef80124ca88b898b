//! Formulas in text: keeps names from being run as one, and reads the kind that is only a text.

use std::borrow::Cow;

/// What makes a spreadsheet take a cell for a formula. Names hold no tab or line end.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Puts an apostrophe before whatever a spreadsheet would run.
///
/// Where lists are separated by semicolons, or by commas in a TSV file, Excel also starts a cell
/// after one of those, whatever quotation marks stand around the field.
pub fn guard_formulas(text: &str) -> Cow<'_, str> {
    if !text.contains(FORMULA_STARTS) {
        return text.into();
    }
    let guard = |piece| [if looks_like_formula(piece) { "'" } else { "" }, piece];
    text.split_inclusive([';', ',']).flat_map(guard).collect::<String>().into()
}

/// Undoes [`guard_formulas`], so that prv reads its own output back.
pub fn unguard_formulas(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') {
        return text.into();
    }
    let pieces = text.split_inclusive([';', ',']);
    let bare = pieces.map(|piece| {
        piece.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(piece)
    });
    bare.collect::<String>().into()
}

/// The text of `="0123"`, `=("0123")` or `=T("0123")`, by which exporters keep a leading zero.
pub fn text_formula(cell: &str) -> Option<Cow<'_, str>> {
    let formula = cell.trim().strip_prefix('=')?.trim_start();
    let inner = formula.trim_start_matches('T').strip_prefix('(').and_then(|f| f.strip_suffix(')'));
    let text = inner.unwrap_or(formula).strip_prefix('"')?.strip_suffix('"')?;
    let is_one_text = text.split("\"\"").all(|piece| !piece.contains('"'));
    is_one_text.then(|| text.replace("\"\"", "\"").into())
}

/// Apostrophes are looked past so that a name which has its own gets one more, and keeps its own.
fn looks_like_formula(piece: &str) -> bool {
    piece.trim_start_matches(['\'', '"', ' ']).starts_with(FORMULA_STARTS)
}
