//! Numbers as people in different countries write them.

use crate::base::wording::{ShortText, quoted};
use crate::base::{Result, error};
use std::fmt::{self, Write};

/// Room for the largest double written out in full.
type Digits = ShortText<448>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl fmt::Display for DecimalMark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == DecimalMark::Point { "point" } else { "comma" })
    }
}

/// What a text can mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    /// One number, and the decimal mark that it gives away, if any.
    Sure(f64, Option<DecimalMark>),
    /// As in 1,200: `decimal` if `mark` is the decimal mark, and `grouped` if not.
    Either { mark: DecimalMark, decimal: f64, grouped: f64 },
}

impl Spelling {
    /// `None` if the text is not a number, or not one with the mark that is asked for.
    pub fn of(text: &str, asked: Option<DecimalMark>) -> Option<Spelling> {
        let with = |mark| parse(text, mark).filter(|_| asked.is_none_or(|asked| asked == mark));
        if text.len() < 16 && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(Spelling::Sure(text.parse().ok()?, None));
        }
        // Most texts are names, and are spared the rest.
        if text.starts_with(char::is_alphabetic) {
            return None;
        }
        Some(match (with(DecimalMark::Point), with(DecimalMark::Comma)) {
            (Some(point), Some(comma)) if point == comma => Spelling::Sure(point, None),
            (Some(point), Some(comma)) if point.abs() < comma.abs() => {
                Spelling::Either { mark: DecimalMark::Point, decimal: point, grouped: comma }
            }
            (Some(point), Some(comma)) => {
                Spelling::Either { mark: DecimalMark::Comma, decimal: comma, grouped: point }
            }
            (Some(point), None) => Spelling::Sure(point, Some(DecimalMark::Point)),
            (None, Some(comma)) => Spelling::Sure(comma, Some(DecimalMark::Comma)),
            (None, None) => return None,
        })
    }
}

/// A number in an option or a curve, where nothing separates thousands.
pub fn typed(text: &str) -> Result<f64> {
    match Spelling::of(text.trim(), None) {
        Some(Spelling::Sure(number, _))
        | Some(Spelling::Either { mark: DecimalMark::Point, decimal: number, .. }) => Ok(number),
        Some(Spelling::Either { decimal, grouped, .. }) => Err(error!(
            InvalidArgument,
            "{} could be {decimal} or {grouped}; write one of those",
            quoted(text)
        )),
        None => Err(error!(InvalidArgument, "{} is not a number", quoted(text.trim()))),
    }
}

fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let separators = [group, ' ', '\''];
    let text = Digits::of(text.chars().map(plain_character))?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let sign = &mantissa[..mantissa.len() - unsigned.len()];
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let mut middle = whole.split(separators);
    if let (Some(first), Some(last)) = (middle.next(), middle.next_back()) {
        // India groups by twos above the first thousand.
        let even = |size| middle.clone().all(|group| group.len() == size) && first.len() <= size;
        let leads = first.starts_with(|c| c != '0') && mantissa.len() == text.len();
        let one_separator = separators.iter().filter(|&&c| whole.contains(c)).count() == 1;
        if !(leads && one_separator && last.len() == 3 && (even(3) || even(2))) {
            return None;
        }
    }
    let whole = whole.chars().filter(|c| !separators.contains(c));
    let digits = whole.clone().chain(fraction.chars()).all(|c| c.is_ascii_digit());
    let mut plain = Digits::of(sign.chars().chain(whole))?;
    write!(plain, ".{fraction}e{exponent}").ok()?;
    plain.parse().ok().filter(|number: &f64| digits && number.is_finite())
}

/// The ASCII character that a full-width or typographic one stands for.
pub(crate) fn plain_character(character: char) -> char {
    match character {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        '\u{2212}' => '-',
        '\u{2019}' => '\'',
        space if space.is_whitespace() => ' ',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn spellings_with_one_meaning() {
        for (text, number, mark) in [
            ("12", 12.0, None),
            ("+12", 12.0, None),
            ("１２", 12.0, None),
            ("1 200", 1200.0, None),
            ("1\u{202f}200", 1200.0, None),
            ("1’200.5", 1200.5, Some(Point)),
            ("0.125", 0.125, Some(Point)),
            ("0,125", 0.125, Some(Comma)),
            (".5", 0.5, Some(Point)),
            ("−1,5", -1.5, Some(Comma)),
            ("1,234.5", 1234.5, Some(Point)),
            ("1.234,5", 1234.5, Some(Comma)),
            ("1.234.567", 1_234_567.0, Some(Comma)),
            ("1,20,000", 120_000.0, Some(Point)),
            ("1200,000", 1200.0, Some(Comma)),
            ("1 200,000", 1200.0, Some(Comma)),
            ("1.200E+03", 1200.0, Some(Point)),
        ] {
            assert_eq!(Spelling::of(text, None).unwrap(), Spelling::Sure(number, mark), "{text}");
        }
    }

    #[test]
    fn spellings_with_two_meanings() {
        let either = |mark| Spelling::Either { mark, decimal: 1.2, grouped: 1200.0 };
        assert_eq!(Spelling::of("1,200", None).unwrap(), either(Comma));
        assert_eq!(Spelling::of("1.200", None).unwrap(), either(Point));
        assert_eq!(
            Spelling::of("1,200", Some(Point)).unwrap(),
            Spelling::Sure(1200.0, Some(Point))
        );
    }

    #[test]
    fn texts_that_are_not_numbers() {
        let texts =
            ["", "-", ".", "NaN", "inf", "1e999", "1e", "12 5", "1,2,3", "2²", "5%", "1.2.2026"];
        for text in texts {
            assert!(Spelling::of(text, None).is_none(), "{text}");
        }
        assert!(Spelling::of("1.5", Some(Comma)).is_none());
    }
}
