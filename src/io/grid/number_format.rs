//! What a number format adds to a number: the zeros of 0123, the P of P0017, the unit of 2.5 min.

use crate::base::wording::ShortText;
use std::fmt::{self, Write};

const GENERAL: &str = "General";
const CURRENCY_SIGNS: &str = "$¢£¤¥€₩₹₽₺₪₫฿₱₴￥￦";

/// One character of a format, or one word or bracket.
#[derive(Clone, Copy, PartialEq)]
enum Symbol<'a> {
    /// A digit, which is 0 if the number has none for it.
    Digit,
    OptionalDigit,
    Point,
    Comma,
    Exponent,
    /// The number as it is.
    General,
    Literal(char),
    /// A percent or a currency sign.
    Amount,
    /// What stands in brackets, such as `<=9999`.
    Condition(&'a str),
    /// The end of the part that is for some numbers only.
    SectionEnd,
}

impl Symbol<'_> {
    fn is_digit(self) -> bool {
        matches!(self, Symbol::Digit | Symbol::OptionalDigit)
    }
}

/// What one part of a format is made of.
#[derive(Default)]
struct FormatShape {
    /// The digits before the point, and those of them that are always shown.
    places: usize,
    zeros: usize,
    /// Those after the point that are always shown.
    decimals: usize,
    optional_digits: usize,
    points: usize,
    has_comma: bool,
    /// A comma after the last digit divides by a thousand, so any words are not this number's.
    is_scaled: bool,
    has_exponent: bool,
    has_general: bool,
    has_amount_sign: bool,
    // Among its literals. A slash counts after a digit, as in a fraction and unlike that of pcs/h.
    has_letters: bool,
    has_currency: bool,
    has_dash: bool,
    has_slash: bool,
}

impl FormatShape {
    fn of<'a>(section: impl Iterator<Item = Symbol<'a>>) -> Self {
        let (mut shape, mut follows_digit) = (Self::default(), false);
        for symbol in section {
            match symbol {
                Symbol::Digit | Symbol::OptionalDigit => shape.add_digit(symbol == Symbol::Digit),
                Symbol::Point => shape.points += 1,
                Symbol::Comma => (shape.has_comma, shape.is_scaled) = (true, true),
                Symbol::Exponent => shape.has_exponent = true,
                Symbol::General => shape.has_general = true,
                Symbol::Amount => shape.has_amount_sign = true,
                Symbol::Literal(character) => {
                    shape.has_letters |= character.is_alphabetic();
                    shape.has_currency |= is_currency(character);
                    shape.has_dash |= character == '-';
                    shape.has_slash |= character == '/' && follows_digit;
                }
                Symbol::Condition(_) | Symbol::SectionEnd => {}
            }
            follows_digit = symbol.is_digit();
        }
        shape
    }

    fn add_digit(&mut self, is_always_shown: bool) {
        self.is_scaled = false;
        self.optional_digits += usize::from(!is_always_shown);
        self.places += usize::from(self.points == 0);
        let count = if self.points == 0 { &mut self.zeros } else { &mut self.decimals };
        *count += usize::from(is_always_shown);
    }
}

fn is_currency(character: char) -> bool {
    CURRENCY_SIGNS.contains(character)
}

/// Writes the number with what its format adds. It is never rounded, since 1.25 and 1.26 may be
/// two products, and its thousands are never grouped.
pub fn write_shown(out: &mut impl Write, number: f64, format: &str) -> fmt::Result {
    if format.is_empty() || format == GENERAL || number < 0.0 {
        return write!(out, "{number}");
    }
    let section = section(format, number);
    let shape = FormatShape::of(section.clone());
    let has_words = shape.has_letters && !shape.has_currency;
    let is_loose = shape.optional_digits > 0 && shape.zeros < 2;
    let is_amount = (shape.has_comma || (is_loose && !shape.has_dash)) && !has_words;
    let has_places = shape.places > 0
        && shape.points < 2
        && !(shape.has_exponent || shape.has_general || (is_loose && shape.has_slash));
    match ShortText::<32>::formatted(format_args!("{number}")) {
        _ if shape.has_amount_sign || shape.is_scaled => write!(out, "{number}"),
        Some(plain) if has_places && !is_amount => write_in_places(out, &plain, section, &shape),
        _ if has_words || (shape.has_general && !shape.has_currency) => {
            write_between_words(out, number, section)
        }
        _ => write!(out, "{number}"),
    }
}

fn write_in_places<'a>(
    out: &mut impl Write,
    plain: &str,
    section: impl Iterator<Item = Symbol<'a>>,
    &FormatShape { mut places, decimals, .. }: &FormatShape,
) -> fmt::Result {
    let (mut whole, fraction) = plain.split_once('.').unwrap_or((plain, ""));
    for symbol in section {
        match symbol {
            Symbol::Literal(character) => out.write_char(character)?,
            _ if symbol.is_digit() && places > 0 => {
                places -= 1;
                // The first place takes all the digits that the others have no room for.
                let (here, rest) = whole.split_at(whole.len().saturating_sub(places));
                out.write_str(if here.is_empty() && symbol == Symbol::Digit { "0" } else { here })?;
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

/// Writes the number as it is, with what stands before the first digit and after the last.
fn write_between_words<'a>(
    out: &mut impl Write,
    number: f64,
    section: impl Iterator<Item = Symbol<'a>> + Clone,
) -> fmt::Result {
    let is_number = |(_, symbol): &(usize, Symbol)| symbol.is_digit() || *symbol == Symbol::General;
    let mut digits = section.clone().enumerate().filter(is_number).map(|digit| digit.0);
    let Some(first) = digits.next() else { return write!(out, "{number}") };
    let last = digits.last().unwrap_or(first);
    section.enumerate().try_for_each(|(at, symbol)| match symbol {
        _ if at == first => write!(out, "{number}"),
        Symbol::Literal(character) if at < first || at > last => out.write_char(character),
        _ => Ok(()),
    })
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

/// The part of a format that is for this number, which is not negative.
fn section(format: &str, number: f64) -> impl Iterator<Item = Symbol<'_>> + Clone {
    let is_inside = |symbol: &Symbol| *symbol != Symbol::SectionEnd;
    let fails = |symbol| matches!(symbol, Symbol::Condition(test) if !holds(test, number));
    let mut rest = symbols(format);
    let may_choose = format.contains(['<', '=', '>']);
    while may_choose && rest.clone().take_while(is_inside).any(fails) {
        rest.find(|symbol| !is_inside(symbol));
    }
    rest.take_while(is_inside)
}

fn holds(condition: &str, number: f64) -> bool {
    let bound = condition.trim_start_matches(['<', '=', '>']);
    let signs = &condition[..condition.len() - bound.len()];
    bound.trim().parse().is_ok_and(|bound: f64| {
        let order = [('<', number < bound), ('=', number == bound), ('>', number > bound)];
        order.iter().any(|&(sign, is_so)| is_so && signs.contains(sign))
    })
}

fn symbols(format: &str) -> impl Iterator<Item = Symbol<'_>> + Clone {
    let (mut rest, mut is_quoted) = (format.chars(), false);
    std::iter::from_fn(move || {
        loop {
            let text = rest.as_str();
            return Some(match rest.next()? {
                '"' => {
                    is_quoted = !is_quoted;
                    continue;
                }
                character if is_quoted => Symbol::Literal(character),
                '\\' => Symbol::Literal(rest.next()?),
                // This leaves a space as wide as the next character.
                '_' => rest.next().map(|_| Symbol::Literal(' '))?,
                // This fills the cell with the next character.
                '*' => {
                    rest.next();
                    continue;
                }
                '[' => {
                    let (inner, after) = rest.as_str().split_once(']')?;
                    rest = after.chars();
                    match inner.as_bytes() {
                        [b'<' | b'=' | b'>', ..] => Symbol::Condition(inner),
                        [b'$', sign, ..] if *sign != b'-' => Symbol::Amount,
                        // A colour or a locale.
                        _ => continue,
                    }
                }
                _ if text.get(..GENERAL.len()).is_some_and(|w| w.eq_ignore_ascii_case(GENERAL)) => {
                    rest = text[GENERAL.len()..].chars();
                    Symbol::General
                }
                'E' | 'e' if rest.as_str().starts_with(['+', '-']) => {
                    rest.next();
                    Symbol::Exponent
                }
                ';' => Symbol::SectionEnd,
                '0' => Symbol::Digit,
                '#' | '?' => Symbol::OptionalDigit,
                '.' => Symbol::Point,
                ',' => Symbol::Comma,
                '@' => Symbol::General,
                sign if sign == '%' || is_currency(sign) => Symbol::Amount,
                character => Symbol::Literal(character),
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
    fn codes_and_units_are_shown_and_amounts_are_not() {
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
            (123.0, "#0000", "0123"),
            (45.0, "[$-10409]0000", "0045"),
            (45.0, "[Blue]0000;[Red]0", "0045"),
            (678.0, "\"P\"General", "P678"),
            (678.0, "P#", "P678"),
            (678.0, "General\\-\\1", "678-1"),
            (12345.0, "##\\-###", "12-345"),
            (45.0, "[>999]\"L\"0;[<>0]\"S\"000;0", "S045"),
            (4500.0, "[>999]\"L\"0;[<>0]\"S\"000;0", "L4500"),
            (4500.0, "[<999]000", "4500"),
            (1200.0, "#\\ ##0", "1200"),
            (1.1, "#,##0.00\\ \"€\"", "1.1"),
            (1.1, "[$EUR]\\ 0.00", "1.1"),
            (1.1, "\"R$\"\\ #,##0.00", "1.1"),
            (1200.0, "_(* #,##0_);_(* \\(#,##0\\)", "1200"),
            (1200.0, "0.0,\"k\"", "1200"),
            (1.5, "# ?/?", "1.5"),
            (1200.0, "0.00E+00", "1200"),
            (2.0, "0.0\" min\"", "2.0 min"),
            (1200.5, "#,##0.0 \"min\"", "1200.5 min"),
            (45.0, "General\" s\"", "45 s"),
            (2.0, "0\\ \\m\\i\\n", "2 min"),
            (0.5, "#.##\" h\"", "0.5 h"),
            (0.5, ".00\" h\"", "0.5 h"),
            (1.5, "# ?/?\" min\"", "1.5 min"),
            (30.0, "#,##0\" pcs/h\"", "30 pcs/h"),
            (90.0, "0.0E+00\" s\"", "90 s"),
            (3.0, "0分", "3分"),
        ] {
            let mut text = String::new();
            super::write_shown(&mut text, number, format).unwrap();
            assert_eq!(text, shown, "{format}");
        }
    }
}
