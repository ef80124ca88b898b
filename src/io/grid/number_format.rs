//! What a number format adds to a code: the zeros of 0123, the dash of 00-1234, the P of P0017.

use crate::base::wording::ShortText;
use std::fmt::{self, Write};

/// One character of a format.
#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Digit,
    Point,
    Literal(char),
    /// Thousands, percent, a colour, a currency: the mark of an amount, not of a code.
    Other,
}

/// Writes the number with what its format adds. It is never rounded, since 1.25 and 1.26 may be
/// two products.
pub fn write_shown(out: &mut impl Write, number: f64, format: &str) -> fmt::Result {
    let count = |wanted| symbols(format).filter(|&symbol| symbol == wanted).count();
    let is_code = count(Symbol::Digit) > 0 && count(Symbol::Point) < 2 && count(Symbol::Other) == 0;
    let plain = ShortText::<32>::formatted(format_args!("{number}"));
    let Some(plain) = plain.filter(|_| is_code && number >= 0.0) else {
        return write!(out, "{number}");
    };
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let before_point = symbols(format).take_while(|&symbol| symbol != Symbol::Point);
    let mut places = before_point.filter(|&symbol| symbol == Symbol::Digit).count();
    let decimals = count(Symbol::Digit) - places;
    if places == 0 {
        return write!(out, "{number}");
    }
    let mut whole = whole;
    for symbol in symbols(format) {
        match symbol {
            Symbol::Literal(character) => out.write_char(character)?,
            Symbol::Digit if places > 0 => {
                places -= 1;
                // The first place takes all the digits that the others have no room for.
                let (here, rest) = whole.split_at(whole.len().saturating_sub(places));
                out.write_str(if here.is_empty() { "0" } else { here })?;
                whole = rest;
                if places == 0 && decimals.max(fraction.len()) > 0 {
                    write!(out, ".{fraction:0<decimals$}")?;
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether a format shows a date or a time.
pub fn shows_date(format: &str) -> bool {
    let mut rest = format.chars();
    while let Some(symbol) = rest.next() {
        let goes_on = |with: &str| {
            rest.as_str().get(..with.len()).is_some_and(|next| next.eq_ignore_ascii_case(with))
        };
        match symbol.to_ascii_lowercase() {
            ';' => break,
            '"' => _ = rest.find(|&c| c == '"'),
            '\\' | '_' | '*' => _ = rest.next(),
            // Brackets hold a colour, a locale, a condition, or elapsed time as in [hh].
            '[' => {
                let (inner, after) = rest.as_str().split_once(']').unwrap_or_default();
                if !inner.is_empty() && inner.chars().all(|c| "hmsHMS".contains(c)) {
                    return true;
                }
                rest = after.chars();
            }
            // The Thai year is bb.
            'b' if goes_on("b") => return true,
            'y' | 'm' | 'd' | 'h' | 's' => return true,
            // The Japanese weekday and era.
            'a' if goes_on("aa") => return true,
            'g' if goes_on("g") => return true,
            _ => {}
        }
    }
    false
}

/// The symbols of the part of a format that is for positive numbers.
fn symbols(format: &str) -> impl Iterator<Item = Symbol> {
    let (mut characters, mut is_quoted) = (format.chars(), false);
    std::iter::from_fn(move || {
        loop {
            return Some(match characters.next()? {
                '"' => {
                    is_quoted = !is_quoted;
                    continue;
                }
                character if is_quoted => Symbol::Literal(character),
                '\\' => Symbol::Literal(characters.next()?),
                // This leaves a space as wide as the next character.
                '_' => characters.next().map(|_| Symbol::Literal(' '))?,
                ';' => return None,
                '0' => Symbol::Digit,
                '.' => Symbol::Point,
                character @ ('-' | ' ' | '/') => Symbol::Literal(character),
                _ => Symbol::Other,
            });
        }
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_are_known_by_their_format() {
        assert!(
            ["m/d/yyyy", "[$-409]d-mmm;@", "hh:mm", "[h]", "aaa"]
                .into_iter()
                .all(super::shows_date)
        );
        assert!(
            !["General", "0 \"days\"", "0;[Red]-0", "[$USD] 0", "\\d0"]
                .into_iter()
                .any(super::shows_date)
        );
    }

    #[test]
    fn codes_are_shown_and_amounts_are_not() {
        for (number, format, shown) in [
            (123.0, "0000", "0123"),
            (12345.0, "000", "12345"),
            (1234.0, "00\\-0000", "00-1234"),
            (1234567.0, "00-0000", "123-4567"),
            (17.0, "\"P\"0000", "P0017"),
            (17.0, "\\P\\-000\"A\";@", "P-017A"),
            (1.1, "0.00", "1.10"),
            (1.256, "0.0", "1.256"),
            (1.5, "0", "1.5"),
            (1200.0, "#,##0", "1200"),
            (0.5, "0%", "0.5"),
            (-7.0, "000", "-7"),
            (4e12, "General", "4000000000000"),
        ] {
            let mut text = String::new();
            super::write_shown(&mut text, number, format).unwrap();
            assert_eq!(text, shown, "{format}");
        }
    }
}
