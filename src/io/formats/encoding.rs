//! From bytes to text.

use super::code_page;
use super::request::Request;
use crate::base::wording::quoted;
use anyhow::{Result, bail, ensure};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// Plenty to tell a code page by, and quick to decode in each one that is tried.
const SAMPLE_BYTES: usize = 1 << 20;
/// Markup names its encoding within this much of its start.
const DECLARATION_BYTES: usize = 4096;
const ADVICE: &str = "name the encoding with --encoding, or save the file as \"CSV UTF-8\"";

/// Decodes a file, with a note if its code page has to be guessed. `declared` is the one that the
/// file names, and `merit` says how well a text holds the header.
pub fn decode<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
    request: &Request,
    merit: impl Fn(&str) -> usize,
) -> Result<Cow<'a, str>> {
    if let Some((marked, length)) = Encoding::for_bom(bytes) {
        return strictly(&bytes[length..], marked);
    }
    // Text that is valid UTF-8 beyond ASCII is hardly ever anything else, and prv's own output
    // is read beside a plan in a legacy code page.
    let unicode = unmarked_utf16(bytes).or(str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let asked = request.encoding.filter(|_| unicode != Some(UTF_8) || bytes.is_ascii());
    if let Some(known) = asked.or(unicode) {
        return strictly(bytes, known);
    }
    // Exporters often declare what their template had, whatever they write.
    declared
        .and_then(|page| strictly(bytes, page).ok())
        .map_or_else(|| guessed(bytes, request, merit), Ok)
}

/// The encoding with a label such as `shift_jis`, or a Windows number such as `cp949`.
pub fn named(name: &str) -> Result<&'static Encoding> {
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok();
    Encoding::for_label_no_replacement(name.as_bytes())
        .or_else(|| codepage::to_encoding_no_replacement(number?))
        .ok_or_else(|| {
            anyhow::anyhow!("try utf-8, utf-16, windows-1252, cp949, shift_jis, gbk or big5")
        })
}

fn guessed<'a>(
    bytes: &'a [u8],
    request: &Request,
    merit: impl Fn(&str) -> usize,
) -> Result<Cow<'a, str>> {
    ensure!(
        !bytes.iter().take(SAMPLE_BYTES).any(|byte| (1..=8).contains(byte)),
        "this is neither text nor a workbook"
    );
    let guess = guess(bytes, merit);
    let text = strictly(bytes, guess)?;
    tell_of_guess(guess, &text, request);
    Ok(text)
}

pub fn guess(bytes: &[u8], merit: impl Fn(&str) -> usize) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if is_mostly_utf8(sample) {
        return UTF_8;
    }
    code_page::guess(sample, sample.len() == bytes.len(), merit)
}

pub fn tell_of_guess(guess: &'static Encoding, text: &str, request: &Request) {
    if guess == UTF_8 {
        return;
    }
    (request.note)(format_args!(
        "{} is not Unicode and was read as {}, giving {}; if that is wrong, use --encoding",
        request.file,
        guess.name(),
        quoted(first_foreign_field(text))
    ));
}

fn first_foreign_field(text: &str) -> &str {
    let is_end = |c: char| matches!(c, ',' | ';' | '\t' | '|' | '\r' | '\n' | '<' | '>');
    let (before, after) =
        text.split_at(text.bytes().position(|byte| !byte.is_ascii()).unwrap_or(0));
    let start = before.rfind(is_end).map_or(0, |end| end + 1);
    &text[start..before.len() + after.find(is_end).unwrap_or(after.len())]
}

/// The encoding that markup names near its start, as in `charset="utf-8"`.
pub fn declared(bytes: &[u8], key: &str) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    start.to_ascii_lowercase().split(key).skip(1).find_map(|rest| {
        let value = rest.trim_start().strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
        labelled(value.split(['"', '\'', ' ', ';', '>', '/']).next()?)
    })
}

/// A label that could be read as ASCII is not in UTF-16, whatever it says. Nor does "us-ascii"
/// say anything about the bytes beyond ASCII.
pub fn labelled(label: &str) -> Option<&'static Encoding> {
    let named = Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding);
    named.filter(|_| !label.to_ascii_lowercase().ends_with("ascii"))
}

/// The bytes without a byte-order mark, and in UTF-8 if they were in UTF-16.
pub fn narrowed(bytes: &[u8]) -> Cow<'_, [u8]> {
    match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        Some((marked, length)) if marked == UTF_8 => bytes[length..].into(),
        Some((wide, _)) => wide.decode(bytes).0.into_owned().into_bytes().into(),
        None => bytes.into(),
    }
}

/// Markup ends in ASCII unless it is cut off, and half a character would hide that cause.
pub fn in_whole_characters(markup: &[u8]) -> &[u8] {
    let marked = Encoding::for_bom(markup).map(|marked| marked.0);
    let is_wide = marked.or_else(|| unmarked_utf16(markup)).is_some_and(|one| one != UTF_8);
    let last_ascii = markup.iter().rposition(u8::is_ascii).map_or(0, |last| last + 1);
    &markup[..if is_wide { markup.len() & !1 } else { last_ascii }]
}

fn strictly<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    if encoding == UTF_8
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    // A step at a time, since the longest text that the bytes could make may not fit in memory.
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    let mut rest = bytes;
    loop {
        text.try_reserve(rest.len() + 16).map_err(crate::base::Error::from)?;
        match decoder.decode_to_string_without_replacement(rest, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(text.into()),
            (DecoderResult::OutputFull, read) => rest = &rest[read..],
            (DecoderResult::Malformed(..), _) => break,
        }
    }
    let row = text.matches('\n').count().max(text.matches('\r').count()) + 1;
    bail!("row {row} has bytes that are not {} text; {ADVICE}", encoding.name())
}

/// Digits and separators have a zero byte each in UTF-16, always on the same side.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(1000);
    let share = |side: usize| pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    let mostly = |side: usize| share(side) * 4 > pairs().len() && share(side) > 8 * share(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly(side)).map(|found| found.1)
}

/// Whether this is UTF-8 with stray bytes, which no code page would read rightly.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= bad
}
