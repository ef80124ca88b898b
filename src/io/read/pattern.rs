//! A sequence typed on one line, such as A-B-A-C.

use super::names::{Names, names_in};
use crate::base::wording::quoted;
use crate::base::{Result, ensure, error, memory};

/// As many as a cell holds.
const MOST_CHARACTERS: usize = 32_767;
/// A name is looked for over at most this many pieces between separators.
const MOST_PIECES: usize = 16;

fn is_separator(character: char) -> bool {
    character.is_whitespace() || "-–—,;/|>→⇒、，".contains(character)
}

/// Whether a text has more than one piece, or could be names of one letter each.
pub fn may_be_pattern(text: &str, names: &Names) -> bool {
    text.contains(is_separator) || (text.chars().count() > 1 && has_letter_names(names))
}

fn has_letter_names(names: &Names) -> bool {
    names_in(names.plan).all(|name| name.chars().count() == 1)
}

/// Names may have separators in them, as V-10 has, so every way to cut the text is tried.
pub fn read(text: &str, names: &Names) -> Result<Vec<u32>> {
    ensure!(
        text.chars().count() <= MOST_CHARACTERS,
        TooLarge,
        "a pattern may have {MOST_CHARACTERS} characters at most"
    );
    let pieces = pieces(text, has_letter_names(names))?;
    // For each piece: the ways to read from there to the end, up to two, and the first name in one.
    let mut readings = memory::filled((0, 0, 0), pieces.len() + 1)?;
    readings[pieces.len()].0 = 1;
    for first in (0..pieces.len()).rev() {
        for last in (first..pieces.len()).take(MOST_PIECES) {
            let ways = readings[last + 1].0;
            if let Some(product) =
                names.get(&text[pieces[first].0..pieces[last].1]).filter(|_| ways > 0)
            {
                readings[first] = (2.min(readings[first].0 + ways), product as u32, last + 1);
            }
        }
    }
    if readings[0].0 == 0 {
        // With no product in it at all, it is more likely one mistyped name.
        let has_product = pieces.iter().any(|&(start, end)| names.get(&text[start..end]).is_some());
        let readable = readings.iter().position(|reading| reading.0 > 0).unwrap_or(1);
        let (start, end) = pieces[readable - 1];
        names.find(if has_product { &text[start..end] } else { text })?;
    }
    if readings[0].0 != 1 || pieces.is_empty() {
        return Err(error!(
            InvalidArgument,
            "{} can be cut into products in more than one way, or in none; list them one to a row",
            quoted(text)
        ));
    }
    let steps = std::iter::successors(Some(readings[0]), |reading| {
        Some(readings[reading.2]).filter(|_| reading.2 < pieces.len())
    });
    memory::gathered(steps.map(|reading| reading.1))
}

/// Where each piece between separators starts and ends.
fn pieces(text: &str, by_letter: bool) -> Result<Vec<(usize, usize)>> {
    let mut pieces = Vec::<(usize, usize)>::new();
    for (at, character) in text.char_indices().filter(|found| !is_separator(found.1)) {
        let end = at + character.len_utf8();
        match pieces.last_mut().filter(|last| last.1 == at && !by_letter) {
            Some(last) => last.1 = end,
            None => memory::push(&mut pieces, (at, end))?,
        }
    }
    Ok(pieces)
}
