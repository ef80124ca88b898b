//! What the style sheets of a web page hide. Only selectors of names, classes and ids are known.

use std::collections::HashMap;

/// Of the rules that end in one word, and of the words in one rule. Both keep an element's cost low.
const MAX_RULES: usize = 16;
const MAX_WORDS: usize = 8;
/// Many times what a large style sheet says about hiding.
const MAX_KNOWN_WORDS: usize = 10_000;

/// A word is an element's name, or a class or an id with its sign. It goes by its number here.
#[derive(Clone, Default)]
pub struct PageStyles {
    numbers: HashMap<String, usize>,
    /// For each word, the rules that end in it.
    rules: Vec<Vec<StyleRule>>,
    count: usize,
}

#[derive(Clone)]
struct StyleRule {
    own: Vec<usize>,
    /// What the elements around it must have, in any order.
    outer: Vec<usize>,
    hides: bool,
    /// Its ids, classes and names, and then its place. The highest wins.
    rank: [usize; 4],
}

impl PageStyles {
    pub fn rule_count(&self) -> usize {
        self.count
    }

    pub fn add(&mut self, sheet: &str) {
        let sheet = uncommented(sheet);
        // Rules for printing or for narrow screens lie deeper, and are passed over.
        let (mut depth, mut selectors) = (0_usize, "");
        for piece in sheet.split_inclusive(['{', '}']) {
            if let Some(start) = piece.strip_suffix('{') {
                selectors = start.rsplit(';').next().unwrap_or_default().trim();
                depth += usize::from(!selectors.strip_prefix("@media").is_some_and(is_for_screen));
                continue;
            }
            if let Some(hides) = hides(piece.trim_end_matches('}')).filter(|_| depth == 1) {
                selectors.split(',').for_each(|selector| self.add_rule(selector, hides));
            }
            depth = depth.saturating_sub(1);
        }
    }

    fn add_rule(&mut self, selector: &str, hides: bool) {
        let is_known = |c: char| c.is_alphanumeric() || c.is_whitespace() || "-_.#>".contains(c);
        let mut steps = selector.split([' ', '\t', '\r', '\n', '>']).filter(|one| !one.is_empty());
        let all = steps.clone().flat_map(words);
        if !selector.chars().all(is_known)
            || all.clone().count() > MAX_WORDS
            || self.numbers.len() > MAX_KNOWN_WORDS
        {
            return;
        }
        let signed = |sign| all.clone().filter(|word| word.starts_with(sign)).count();
        let rank = [signed('#'), signed('.'), all.clone().count(), self.count];
        let own = self.numbered(words(steps.next_back().unwrap_or_default()));
        let outer = self.numbered(steps.flat_map(words));
        if let Some(&last) = own.last().filter(|&&last| self.rules[last].len() < MAX_RULES) {
            self.rules[last].push(StyleRule { own, outer, hides, rank });
            self.count += 1;
        }
    }

    fn numbered<'a>(&mut self, words: impl Iterator<Item = &'a str>) -> Vec<usize> {
        let number = |word: &str| {
            let next = self.numbers.len();
            *self.numbers.entry(word.to_ascii_lowercase()).or_insert(next)
        };
        let numbers = words.map(number).collect();
        self.rules.resize_with(self.numbers.len(), Vec::new);
        numbers
    }

    /// Those of an element's words that any rule has, in order.
    pub fn words_of(&self, name: &str, classes: &str, id: &str) -> Vec<usize> {
        if self.numbers.is_empty() {
            return Vec::new();
        }
        let classes = classes.split_ascii_whitespace().map(|class| (".", class));
        let number = |(sign, word): (&str, &str)| {
            self.numbers.get(&[sign, word].concat().to_ascii_lowercase()).copied()
        };
        let mut words: Vec<_> = classes.chain([("", name), ("#", id)]).filter_map(number).collect();
        words.sort_unstable();
        words.dedup();
        words
    }

    /// Whether the rules hide an element with these words, unless none speaks of it.
    pub fn hides(&self, words: &[usize], is_around: impl Fn(usize) -> bool) -> Option<bool> {
        let applies = |rule: &&StyleRule| {
            rule.own.iter().all(|word| words.binary_search(word).is_ok())
                && rule.outer.iter().all(|&word| is_around(word))
        };
        let rules = words.iter().flat_map(|&word| &self.rules[word]).filter(applies);
        rules.max_by_key(|rule| rule.rank).map(|rule| rule.hides)
    }
}

/// `media` is as in `@media screen`, or in the attribute of that name.
pub fn is_for_screen(media: &str) -> bool {
    let is_screen = |one: &str| ["", "all", "screen"].iter().any(|s| s.eq_ignore_ascii_case(one));
    media.split(',').map(str::trim).any(is_screen)
}

/// The names and values in `display: none; width: 0`.
pub fn declarations(style: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = style.split(';').filter_map(|one| one.split_once(':'));
    pairs.map(|(name, value)| (name.trim(), value.split('!').next().unwrap_or_default().trim()))
}

/// Whether declarations hide an element, unless they do not say.
pub fn hides(style: &str) -> Option<bool> {
    let is = |text: &str, known: &str| text.eq_ignore_ascii_case(known);
    let (mut display, mut is_invisible) = (None, false);
    for (name, value) in declarations(style) {
        display = if is(name, "display") { Some(is(value, "none")) } else { display };
        is_invisible |= (is(name, "visibility") && (is(value, "hidden") || is(value, "collapse")))
            || (is(name, "mso-hide") && (is(value, "all") || is(value, "screen")));
    }
    is_invisible.then_some(true).or(display)
}

/// The words of `td.code#first`.
fn words(mut step: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let next = step.match_indices(['.', '#']).find(|sign| sign.0 > 0);
        let word;
        (word, step) = step.split_at(next.map_or(step.len(), |sign| sign.0));
        (!word.is_empty()).then_some(word)
    })
}

/// Old pages also wrap the whole sheet in a comment of HTML.
fn uncommented(mut sheet: &str) -> String {
    let mut bare = String::new();
    while let Some((before, comment)) = sheet.split_once("/*") {
        bare += before;
        sheet = comment.split_once("*/").unwrap_or_default().1;
    }
    (bare + sheet).replace("<!--", " ").replace("-->", " ")
}
