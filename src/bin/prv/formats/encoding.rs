//! From bytes to text.

use anyhow::{Result, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, DecoderResult, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251,
    WINDOWS_1252,
};
use std::borrow::Cow;

/// Plenty to tell a code page by, and quick to decode in each one that is tried.
const SAMPLE_BYTES: usize = 1 << 20;
const ADVICE: &str = "name the encoding with --encoding, or save the file as \"CSV UTF-8\"";

/// Decodes a file, and gives the code page if that had to be guessed.
///
/// A few bytes fit many code pages, so a guess must also make `has_header` true if any can.
pub fn decode<'a>(
    bytes: &'a [u8],
    asked: Option<&'static Encoding>,
    has_header: impl Fn(&str) -> bool,
) -> Result<(Cow<'a, str>, Option<&'static Encoding>)> {
    if let Some((marked, length)) = Encoding::for_bom(bytes) {
        return Ok((strictly(&bytes[length..], marked)?, None));
    }
    // Text that is valid UTF-8 beyond ASCII is hardly ever anything else, and prv's own output
    // is read beside a plan in a legacy code page.
    let unicode = unmarked_utf16(bytes).or(str::from_utf8(bytes).is_ok().then_some(UTF_8));
    if let Some(known) = asked.filter(|_| unicode != Some(UTF_8) || bytes.is_ascii()).or(unicode) {
        return Ok((strictly(bytes, known)?, None));
    }
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    ensure!(
        !sample.iter().any(|byte| (1..=8).contains(byte)),
        "this is neither text nor an xlsx workbook"
    );
    if is_mostly_utf8(sample) {
        return Ok((strictly(bytes, UTF_8)?, None));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == bytes.len());
    let likeliest = detector.guess(None, Utf8Detection::Deny);
    let guess = [likeliest, EUC_KR, SHIFT_JIS, GBK, BIG5, WINDOWS_1252, WINDOWS_1251]
        .into_iter()
        .find(|guess| has_header(&guess.decode_without_bom_handling(sample).0))
        .unwrap_or(likeliest);
    Ok((strictly(bytes, guess)?, Some(guess)))
}

fn strictly<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(text);
    }
    let mut before = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut before, true);
    debug_assert!(matches!(outcome, DecoderResult::Malformed(..)));
    let row = before.matches('\n').count().max(before.matches('\r').count()) + 1;
    bail!("row {row} has bytes that are not {} text; {ADVICE}", encoding.name())
}

/// Digits and separators have a zero byte each in UTF-16, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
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
