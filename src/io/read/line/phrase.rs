//! What a rule asks, from the planner's words: "at most 1 in 3", "run up to 10".

use crate::base::wording::{ShortText, quoted};
use crate::base::{Error, Result, ensure, error};
use crate::io::read::words::{Vocabulary, key};
use crate::io::text::clock::duration;
use crate::io::text::number::{DecimalMark, Spelling, plain_character};
use crate::line::{ANY_LENGTH, LOWEST_PRIORITY, Priority};
use std::fmt::Write;

#[derive(Clone, Copy)]
pub enum RulePhrase<'a> {
    /// The least, the most and the span.
    Ratio(usize, usize, usize),
    /// The shortest and the longest.
    Run(usize, usize),
    Changeovers {
        budget: Option<f64>,
        each: f64,
        needs_table: bool,
    },
    /// Seconds for each change.
    Time(f64),
    /// "White never follows Red". The first may be left to the rule's column.
    NeverFollows(&'a str, &'a str),
}

/// A spreadsheet turns what is typed as 1/3, 1:3 or 2-10 into a date or a time.
pub const RETYPE: &str = "a spreadsheet makes one of 1/3, 1:3 or 2-10, so write 1 in 3 or 2 to 10";

static NEVER_TWICE: Vocabulary =
    Vocabulary::new("nevertwice nevertwicerunning nevertwiceinarow nottwicerunning nottwiceinarow");
static FILLERS: Vocabulary =
    Vocabulary::new("at a any every between out or length slot slots consecutive");
static BLENDED: Vocabulary =
    Vocabulary::new("blend blended withlevelling withleveling levelling leveling");

/// Each word stands for a sign, so that all ways to say one thing have one shape.
const SIGNS: [(&str, char); 12] = [
    ("most max maximum up longest budget <= ≤", '<'),
    ("least min minimum shortest >= ≥", '>'),
    ("exactly", '='),
    ("more +", '+'),
    ("in of / :", '/'),
    ("to and - –", '-'),
    ("ratio", 'Q'),
    ("run runs running batch batches row", 'R'),
    ("gap gaps", 'G'),
    ("spacing", 'S'),
    ("changeover changeovers change changes", 'C'),
    ("cost costs", 'K'),
];

pub fn read(text: &str, decimal: Option<DecimalMark>) -> Result<RulePhrase<'_>> {
    if let Some((later, earlier)) = around(text, &["never follows", "never after"]) {
        ensure!(!earlier.is_empty(), InvalidArgument, "say what it never follows");
        return Ok(RulePhrase::NeverFollows(later, earlier));
    }
    if let Some(("", time)) = around(text, &["changeover times", "changeover time"]) {
        let seconds = duration(time).ok().filter(|_| time.ends_with(char::is_alphabetic));
        let advice = || error!(InvalidArgument, "write a time with its unit: 90 s, 5 min or 1 h");
        return seconds.map(RulePhrase::Time).ok_or_else(advice);
    }
    if NEVER_TWICE.has(&key(text)) {
        return Ok(RulePhrase::Run(1, 1));
    }
    let (kind, shape, numbers) = shape_of(text, decimal)?;
    if let ("C" | "CK", "" | "<#") | ("CK", "#") = (&*kind, &*shape) {
        let (budget, each) = match &*shape {
            "#" => (None, numbers[0]),
            _ => (Some(numbers[0]).filter(|_| !shape.is_empty()), 1.0),
        };
        return Ok(RulePhrase::Changeovers {
            budget,
            each,
            needs_table: *kind == *"CK" && *shape != *"#",
        });
    }
    let [a, b, c] = numbers.map(|number| number.min(u32::MAX.into()) as usize);
    let asked = match (&*kind, &*shape) {
        ("" | "Q", "<#/#") | ("Q", "#/#") => RulePhrase::Ratio(0, a, b),
        ("" | "Q", ">#/#") => RulePhrase::Ratio(a, b, b),
        ("" | "Q", "=#/#") => RulePhrase::Ratio(a, a, b),
        ("" | "Q", "#-#/#") => RulePhrase::Ratio(a, b, c),
        ("S", "#") | ("S" | "G", ">#") => RulePhrase::Ratio(0, 1, a.saturating_add(1)),
        ("G", "<#") => RulePhrase::Ratio(1, a.saturating_add(1), a.saturating_add(1)),
        ("R", "<#") => RulePhrase::Run(1, a),
        ("R", ">#" | "#+") => RulePhrase::Run(a, ANY_LENGTH.max(a)),
        ("R", "=#") => RulePhrase::Run(a, a),
        ("R", "#-#") => RulePhrase::Run(a, b),
        _ => return Err(no_rule(text, &kind)),
    };
    let are_whole = numbers.iter().all(|number| number.fract() == 0.0);
    ensure!(are_whole, InvalidArgument, "{} needs whole numbers of slots", quoted(text));
    if let RulePhrase::Ratio(least, most, span) = asked {
        let count = least.max(most);
        ensure!(count <= span, InvalidArgument, "{count} cannot be in {span}");
    }
    Ok(asked)
}

/// The text before and after the first of these phrases that it has, in any case.
pub fn around<'a>(text: &'a str, phrases: &[&str]) -> Option<(&'a str, &'a str)> {
    phrases.iter().find_map(|phrase| {
        let mut stretches = text.as_bytes().windows(phrase.len());
        let at = stretches.position(|bytes| bytes.eq_ignore_ascii_case(phrase.as_bytes()))?;
        Some((text[..at].trim(), text[at + phrase.len()..].trim()))
    })
}

type Signs = ShortText<8>;

/// The letters for the kind of rule, the other signs with `#` for each number, and the numbers.
fn shape_of(text: &str, decimal: Option<DecimalMark>) -> Result<(Signs, Signs, [f64; 3])> {
    let (mut kind, mut shape, mut numbers) = (Signs::EMPTY, Signs::EMPTY, [0.0; 3]);
    let mut unfilled = numbers.iter_mut();
    for token in tokens(text) {
        let fits = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(token));
        let written = match SIGNS.iter().find(|known| fits(known.0)).map(|known| known.1) {
            // These join two numbers. Elsewhere, as in "runs of up to 10", they say nothing.
            Some('/' | '-') if !shape.ends_with('#') && token.len() > 1 => Ok(()),
            Some(sign) if sign.is_alphabetic() => kind.write_char(sign),
            Some(sign) => shape.write_char(sign),
            None if FILLERS.has(&key(token)) => Ok(()),
            None if token.starts_with(is_digit) => {
                *unfilled.next().ok_or_else(|| no_rule(text, &kind))? = number(token, decimal)?;
                shape.write_char('#')
            }
            None => Err(std::fmt::Error),
        };
        written.map_err(|_| no_rule(text, &kind))?;
    }
    // "3 in a row" joins nothing.
    let joined = Signs::of(shape.trim_end_matches('/').chars()).filter(|_| *kind == *"R");
    Ok((kind, joined.unwrap_or(shape), numbers))
}

fn is_digit(character: char) -> bool {
    plain_character(character).is_ascii_digit()
}

/// Words, numbers and runs of other signs.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let goes_on = |c: char| match first {
            _ if is_digit(first) => is_digit(c) || c == '.' || c == ',',
            _ if first.is_alphabetic() => c.is_alphabetic(),
            _ => !c.is_alphabetic() && !is_digit(c) && !c.is_whitespace(),
        };
        let token;
        (token, rest) = rest.split_at(rest.find(|c| !goes_on(c)).unwrap_or(rest.len()));
        Some(token)
    })
}

fn number(token: &str, decimal: Option<DecimalMark>) -> Result<f64> {
    let (shown, is_padded) = (quoted(token), matches!(token.as_bytes(), [b'0', b'0'..=b'9', ..]));
    ensure!(!is_padded, InvalidArgument, "{shown} looks like part of a date or a time; {RETYPE}");
    match Spelling::of(token, decimal) {
        Some(Spelling::Sure(number, _)) => Ok(number),
        Some(Spelling::Either { decimal, grouped, .. }) => Err(error!(
            InvalidArgument,
            "{shown} could be {decimal} or {grouped}; write one of those"
        )),
        None => Err(error!(InvalidArgument, "{shown} is not a number")),
    }
}

fn no_rule(text: &str, kind: &str) -> Error {
    let forms = match kind {
        "R" => "run up to 10, run at least 3 or run 3 to 10",
        "G" | "S" => "spacing 2 or longest gap 8",
        "C" | "CK" => {
            "changeovers, changeovers up to 12, changeover cost 5 or changeover time 90 s"
        }
        _ => {
            "at most 1 in 3, at least 1 in 5, between 1 and 2 in 5, spacing 2, longest gap 8, \
             run up to 10, never twice running, never follows Red or changeovers up to 12"
        }
    };
    error!(InvalidArgument, "{} is no rule; write it as in {forms}", quoted(text))
}

pub fn priority(text: &str) -> Result<Priority> {
    let rank = text.parse().ok().filter(|rank| (1..=LOWEST_PRIORITY).contains(rank));
    match rank {
        Some(rank) => Ok(Priority::Soft(rank)),
        None if *key(text) == *"hard" => Ok(Priority::Hard),
        None if BLENDED.has(&key(text)) => Ok(Priority::WithLevelling),
        None => Err(error!(
            InvalidArgument,
            "{} is no priority; write hard, 1 to {LOWEST_PRIORITY}, or blended",
            quoted(text)
        )),
    }
}
