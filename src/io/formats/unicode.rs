//! One spelling for each accent, so that names which look alike are equal.

use std::borrow::Cow;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The text in Unicode NFC.
pub fn composed(text: &str) -> Cow<'_, str> {
    // The grid drops these, which may bring a letter and its accent together.
    let visible = || text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\r'));
    if text.is_ascii() || is_nfc_quick(visible()) == IsNormalized::Yes {
        return text.into();
    }
    // Without `stream_safe`, an endless run of accents would be held and sorted.
    visible().stream_safe().nfc().collect::<String>().into()
}
