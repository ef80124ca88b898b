//! Comparing labels as people do: without regard to case, accents or punctuation.

use crate::base::wording::ShortText;
use crate::io::text::number::plain_character;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};

/// The usual hasher asks the system for a seed, and on Windows allocates to keep it.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

/// A label in lower case, without accents, spaces and punctuation. No title is longer.
pub type Key = ShortText<72>;

/// A longer text is no label, and is not looked at.
pub const MAX_LABEL_BYTES: usize = 1024;

/// Empty if the label is too long to be a title.
pub fn key(label: &str) -> Key {
    match label.len() {
        MAX_LABEL_BYTES.. => Key::EMPTY,
        _ if label.is_ascii() => {
            let letters = label.bytes().filter(u8::is_ascii_alphanumeric);
            Key::of(letters.map(|letter| letter.to_ascii_lowercase().into())).unwrap_or(Key::EMPTY)
        }
        _ => key_of(label.chars()),
    }
}

pub fn key_of(characters: impl Iterator<Item = char>) -> Key {
    let lower = characters.map(plain_character).flat_map(char::to_lowercase);
    Key::of(lower.filter(|c| c.is_alphanumeric()).map(without_accent)).unwrap_or(Key::EMPTY)
}

fn without_accent(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' | 'č' | 'ć' => 'c',
        'è'..='ë' | 'ě' | 'ę' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'š' | 'ś' => 's',
        'ù'..='ü' => 'u',
        other => other,
    }
}

/// "Qty (pcs)" without its unit.
pub fn before_brackets(title: &str) -> &str {
    title.split(['(', '[', '（']).next().unwrap_or(title)
}

/// The key of each word. A capital starts a word too, as in `ItemNumber`.
pub fn words(label: &str) -> impl Iterator<Item = Key> + Clone {
    spelt_words(label).map(|word| key(word.1))
}

pub fn word_starts(label: &str) -> impl Iterator<Item = usize> {
    spelt_words(label).map(|word| word.0)
}

/// Each word as it is written, after its offset.
fn spelt_words(label: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut rest = if label.len() < MAX_LABEL_BYTES { label } else { "" };
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric());
        let mut pairs = rest.chars().zip(rest.char_indices().skip(1));
        let ends = |before: char, c: char| {
            !c.is_alphanumeric() || (before.is_lowercase() && c.is_uppercase())
        };
        let end = pairs.find(|&(before, (_, c))| ends(before, c)).map_or(rest.len(), |at| at.1.0);
        let word;
        (word, rest) = rest.split_at(end);
        (!word.is_empty()).then(|| (label.len() - rest.len() - word.len(), word))
    })
}

/// Keys between spaces. A star stands for any letters, for languages that join their words.
pub struct Vocabulary {
    entries: &'static str,
    /// A bit for the hash of each entry. Every name in a plan is looked up, and few are found.
    sieve: [u64; SIEVE_WORDS],
    /// Where the first entry with a star starts.
    first_pattern: usize,
}

const SIEVE_WORDS: usize = 32;

const fn mixed(hash: usize, byte: u8) -> usize {
    (hash * 31 + byte as usize) % (64 * SIEVE_WORDS)
}

impl Vocabulary {
    /// Entries with a star are best put last.
    pub const fn new(entries: &'static str) -> Self {
        let (bytes, mut sieve, mut first_pattern) =
            (entries.as_bytes(), [0; SIEVE_WORDS], entries.len());
        let (mut at, mut start, mut hash) = (0, 0, 0);
        while at <= bytes.len() {
            if at == bytes.len() || bytes[at] == b' ' {
                sieve[hash / 64] |= 1 << (hash % 64);
                (start, hash) = (at + 1, 0);
            } else if bytes[at] == b'*' && start < first_pattern {
                first_pattern = start;
            } else {
                hash = mixed(hash, bytes[at]);
            }
            at += 1;
        }
        Vocabulary { entries, sieve, first_pattern }
    }

    pub fn has(&self, key: &str) -> bool {
        let fits = |entry: &str| match (entry.strip_prefix('*'), entry.strip_suffix('*')) {
            (None, None) => entry == key,
            (Some(end), None) => key.ends_with(end),
            (None, Some(start)) => key.starts_with(start),
            (Some(rest), Some(_)) => key.contains(rest.trim_end_matches('*')),
        };
        let hash = key.bytes().fold(0, mixed);
        let from =
            if self.sieve[hash / 64] >> (hash % 64) & 1 == 1 { 0 } else { self.first_pattern };
        !key.is_empty() && self.entries[from..].split_ascii_whitespace().any(fits)
    }

    pub fn has_a_word_of(&self, label: &str) -> bool {
        words(label).any(|word| self.has(&word))
    }

    /// Whether it has a word of the label, and every other word is in `beside`.
    pub fn makes_up(&self, label: &str, beside: impl Fn(&str) -> bool) -> bool {
        self.has_a_word_of(label) && words(label).all(|word| self.has(&word) || beside(&word))
    }
}

/// A text that equals any other which differs only in case or in the kind of its spaces.
#[derive(Clone, Copy)]
pub struct Caseless<'a>(pub &'a str);

impl Caseless<'_> {
    pub fn characters(self) -> impl Iterator<Item = char> {
        let spaced = self.0.trim().chars().map(|c| if c.is_whitespace() { ' ' } else { c });
        spaced.flat_map(char::to_lowercase)
    }
}

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.characters().eq(other.characters())
    }
}

impl Eq for Caseless<'_> {}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.characters().for_each(|character| character.hash(state));
    }
}
