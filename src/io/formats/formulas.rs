//! Keeps names in a CSV file from being run as formulas.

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

/// Apostrophes are looked past so that a name which has its own gets one more, and keeps its own.
fn looks_like_formula(piece: &str) -> bool {
    piece.trim_start_matches(['\'', '"', ' ']).starts_with(FORMULA_STARTS)
}
