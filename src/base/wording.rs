//! Pieces of messages. Each is written only when it is shown, so making one cannot fail.

use std::fmt::{self, Display, Write};

// Enough to recognise what is meant, in a message of a line or two.
const QUOTED_CHARACTERS: usize = 60;
const LISTED_ITEMS: usize = 8;

/// Whatever `write` writes.
pub fn written(write: impl Fn(&mut fmt::Formatter) -> fmt::Result) -> impl Display {
    struct Written<F>(F);
    impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> Display for Written<F> {
        fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
            self.0(out)
        }
    }
    Written(write)
}

/// A user's text, cut short and safe for a terminal.
pub fn quoted(text: &str) -> impl Display {
    written(move |out| {
        let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
        out.write_char('"')?;
        characters.by_ref().take(QUOTED_CHARACTERS).try_for_each(|c| out.write_char(c))?;
        out.write_str(if characters.next().is_some() { "...\"" } else { "\"" })
    })
}

/// The first few items, and how many more there are.
pub fn joined(items: impl Iterator<Item = impl Display> + Clone) -> impl Display {
    written(move |out| {
        let (mut items, mut before) = (items.clone(), "");
        for item in items.by_ref().take(LISTED_ITEMS) {
            write!(out, "{}{item}", std::mem::replace(&mut before, ", "))?;
        }
        match items.count() {
            0 if before.is_empty() => out.write_str("none"),
            0 => Ok(()),
            more => write!(out, " and {more} more"),
        }
    })
}

/// As [`joined`], for users' texts.
pub fn listed<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> impl Display {
    joined(texts.map(quoted))
}

/// prv's own words, with a capital first letter.
pub fn capitalised(words: &str) -> impl Display {
    written(move |out| {
        let mut rest = words.chars();
        rest.next().into_iter().try_for_each(|first| out.write_char(first.to_ascii_uppercase()))?;
        out.write_str(rest.as_str())
    })
}

/// "1 slot", "2 slots".
pub fn counted(count: usize, noun: &str) -> impl Display {
    written(move |out| write!(out, "{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

/// Seconds as a number of hours, rounded up so that a few seconds do not show as none.
pub(crate) fn hours_rounded_up(seconds: f64) -> impl Display {
    written(move |out| write!(out, "{:.2}", (seconds / 36.0 - 1e-6).ceil() / 100.0))
}

/// A short text that needs no allocation. Writing past its end fails.
#[derive(Clone, Copy)]
pub(crate) struct ShortText<const BYTES: usize> {
    bytes: [u8; BYTES],
    length: usize,
}

impl<const BYTES: usize> ShortText<BYTES> {
    pub const EMPTY: Self = ShortText { bytes: [0; BYTES], length: 0 };

    /// `None` if the characters do not fit.
    pub fn of(mut characters: impl Iterator<Item = char>) -> Option<Self> {
        let mut text = Self::EMPTY;
        characters.try_for_each(|c| text.write_char(c)).ok().map(|()| text)
    }

    pub fn in_ascii_lower_case(mut self) -> Self {
        self.bytes.make_ascii_lowercase();
        self
    }

    /// `None` if the words do not fit.
    pub fn formatted(words: fmt::Arguments) -> Option<Self> {
        let mut text = Self::EMPTY;
        text.write_fmt(words).ok().map(|()| text)
    }
}

impl<const BYTES: usize> Write for ShortText<BYTES> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}

impl<const BYTES: usize> std::ops::Deref for ShortText<BYTES> {
    type Target = str;

    fn deref(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).unwrap_or("")
    }
}
