//! What the command says on standard error.

use std::fmt::{Arguments, Display};
use std::io::Write;

/// Unlike `eprintln!`, this does not panic when nobody is listening.
pub fn say(line: impl Display) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Tells of a guess or of something left out. Notes are shown even with `--quiet`.
pub fn note(words: Arguments) {
    say(format_args!("note: {words}"));
}
