//! What the command says on standard error.

use clap::ValueEnum;
use std::fmt::Display;
use std::io::Write;

// Enough to recognise what is meant, in a message of a line or two.
const QUOTED_CHARACTERS: usize = 60;
const LISTED_ITEMS: usize = 8;

/// Unlike `eprintln!`, this does not panic when nobody is listening.
pub fn say(line: impl Display) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Tells of a guess or of something left out. Notes are shown even with `--quiet`.
macro_rules! note {
    ($($text:tt)+) => {
        $crate::messages::say(format_args!("note: {}", format_args!($($text)+)))
    };
}
pub(crate) use note;

/// A user's text, cut short and safe for a terminal.
pub fn quoted(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(QUOTED_CHARACTERS).collect();
    format!("\"{start}{}\"", if characters.next().is_some() { "..." } else { "" })
}

/// The first few items, and how many more there are.
pub fn joined(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let start = items.by_ref().take(LISTED_ITEMS).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 if start.is_empty() => "none".to_owned(),
        0 => start,
        more => format!("{start} and {more} more"),
    }
}

pub fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    joined(texts.into_iter().map(|text| quoted(text.as_ref())))
}

/// A choice as it is typed.
pub fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// "1 slot", "2 slots".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A figure for people: four decimals at most, unless it is too small or too large for that.
pub fn figure(value: f64) -> String {
    if value != 0.0 && !(1e-2..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
