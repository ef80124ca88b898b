//! Comparing labels as people do: without regard to case, accents or punctuation.

use crate::sheet::number::plain_character;
use crate::sheet::wording::ShortText;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};

/// The usual hasher asks the system for a seed, and on Windows allocates to keep it.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

/// A label in lower case, without accents, spaces and punctuation. No title is longer.
pub type Key = ShortText<72>;

/// Empty if the label is too long to be a title.
pub fn key(label: &str) -> Key {
    key_of(label.chars())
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

/// The key of each word. A capital starts a word too, as in `ItemNumber`.
pub fn words(label: &str) -> impl Iterator<Item = Key> + Clone {
    let mut rest = label;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric());
        let mut pairs = rest.chars().zip(rest.char_indices().skip(1));
        let ends = |before: char, c: char| {
            !c.is_alphanumeric() || (before.is_lowercase() && c.is_uppercase())
        };
        let end = pairs.find(|&(before, (_, c))| ends(before, c)).map_or(rest.len(), |at| at.1.0);
        let word;
        (word, rest) = rest.split_at(end);
        (!word.is_empty()).then(|| key(word))
    })
}

/// Keys between spaces. A star stands for any letters, for languages that join their words.
#[derive(Clone, Copy)]
pub struct Vocabulary(pub &'static str);

impl Vocabulary {
    pub fn has(self, key: &str) -> bool {
        let fits = |entry: &str| match (entry.strip_prefix('*'), entry.strip_suffix('*')) {
            (None, None) => entry == key,
            (Some(end), None) => key.ends_with(end),
            (None, Some(start)) => key.starts_with(start),
            (Some(rest), Some(_)) => key.contains(rest.trim_end_matches('*')),
        };
        !key.is_empty()
            && self.0.as_bytes().split(|&byte| byte == b' ').any(|entry| {
                // Most entries are passed over by their length alone.
                let is_pattern = entry.first() == Some(&b'*') || entry.last() == Some(&b'*');
                (is_pattern || entry.len() == key.len()) && str::from_utf8(entry).is_ok_and(fits)
            })
    }

    pub fn has_a_word_of(self, label: &str) -> bool {
        words(label).any(|word| self.has(&word))
    }

    /// Whether it has a word of the label, and every other word is in `beside`.
    pub fn makes_up(self, label: &str, beside: impl Fn(&str) -> bool) -> bool {
        words(label).all(|word| self.has(&word) || beside(&word)) && self.has_a_word_of(label)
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
