//! Numbers as people in different countries write them.

use crate::messages::{name_of, quoted};
use anyhow::{Result, anyhow, bail};
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

/// What a text can mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// One number, and the decimal mark that its spelling gives away, if any.
    Sure(f64, Option<DecimalMark>),
    /// As in 1,200: `decimal` if `mark` is the decimal mark, and `grouped` if not.
    Either { mark: DecimalMark, decimal: f64, grouped: f64 },
}

impl Reading {
    pub fn of(text: &str, asked: Option<DecimalMark>) -> Result<Reading> {
        let with = |mark| parse(text, mark).filter(|_| asked.is_none_or(|asked| asked == mark));
        if text.len() < 16 && !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Reading::Sure(text.parse()?, None));
        }
        Ok(match (with(DecimalMark::Point), with(DecimalMark::Comma)) {
            (Some(point), Some(comma)) if point == comma => Reading::Sure(point, None),
            (Some(point), Some(comma)) if point.abs() < comma.abs() => {
                Reading::Either { mark: DecimalMark::Point, decimal: point, grouped: comma }
            }
            (Some(point), Some(comma)) => {
                Reading::Either { mark: DecimalMark::Comma, decimal: comma, grouped: point }
            }
            (Some(point), None) => Reading::Sure(point, Some(DecimalMark::Point)),
            (None, Some(comma)) => Reading::Sure(comma, Some(DecimalMark::Comma)),
            (None, None) => match asked.map(|mark| name_of(&mark)) {
                Some(mark) => bail!("{} is not a number with a decimal {mark}", quoted(text)),
                None => bail!("{} is not a number", quoted(text)),
            },
        })
    }
}

/// A number on the command line or in a curve, where nothing separates thousands.
pub fn typed(text: &str) -> Result<f64> {
    match Reading::of(text.trim(), None)? {
        Reading::Sure(number, _)
        | Reading::Either { mark: DecimalMark::Point, decimal: number, .. } => Ok(number),
        Reading::Either { decimal, grouped, .. } => {
            Err(anyhow!("{} could be {decimal} or {grouped}; write one of those", quoted(text)))
        }
    }
}

fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text: String = text.chars().map(plain_character).collect();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let sign = &mantissa[..mantissa.len() - unsigned.len()];
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\'']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // India groups by twos above the first thousand.
        let even = |size| middle.iter().all(|group| group.len() == size) && first.len() <= size;
        let leads = first.starts_with(|c| c != '0') && mantissa.len() == text.len();
        let one_separator = [group, ' ', '\''].iter().filter(|&&c| whole.contains(c)).count() == 1;
        if !(leads && one_separator && last.len() == 3 && (even(3) || even(2))) {
            return None;
        }
    }
    let whole = groups.concat();
    let digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let number: f64 = format!("{sign}{whole}.{fraction}e{exponent}").parse().ok()?;
    (digits && number.is_finite()).then_some(number)
}

fn plain_character(character: char) -> char {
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
            assert_eq!(Reading::of(text, None).unwrap(), Reading::Sure(number, mark), "{text}");
        }
    }

    #[test]
    fn spellings_with_two_meanings() {
        let either = |mark| Reading::Either { mark, decimal: 1.2, grouped: 1200.0 };
        assert_eq!(Reading::of("1,200", None).unwrap(), either(Comma));
        assert_eq!(Reading::of("1.200", None).unwrap(), either(Point));
        assert_eq!(Reading::of("1,200", Some(Point)).unwrap(), Reading::Sure(1200.0, Some(Point)));
    }

    #[test]
    fn texts_that_are_not_numbers() {
        let texts =
            ["", "-", ".", "NaN", "inf", "1e999", "1e", "12 5", "1,2,3", "2²", "5%", "1.2.2026"];
        for text in texts {
            assert!(Reading::of(text, None).is_err(), "{text}");
        }
        assert!(Reading::of("1.5", Some(Comma)).is_err());
    }
}
