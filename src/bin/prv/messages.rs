//! What the command says on standard error.

use clap::ValueEnum;
use std::fmt::Display;
use std::io::Write;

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

/// A choice as it is typed.
pub fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
