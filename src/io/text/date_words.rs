//! The words that stand in and around dates, in lower case.

use super::number::plain_character;
use crate::base::wording::ShortText;

/// No date is longer, even with its weekday and its time.
pub type DateText = ShortText<96>;

/// In English, German, French, Spanish and Italian. Three letters or more of one will do.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio",
    "february februar février febrero febbraio",
    "march märz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august août agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember décembre diciembre dicembre",
];
/// Two letters or more of one will do.
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag \
    mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miércoles jueves viernes sábado domingo";
const EASTERN_WEEKDAYS: &str = "月火水木金土日一二三四五六월화수목금토일";
pub const WEEK_MARKS: &str =
    "w ww wk week cw kw woche kalenderwoche sem semaine semana settimana 주 주차 週 週目 周";
pub const MONTH_MARKS: &str = "m month monat mois mes mese 月 月度 월";
/// Each is followed by a day, and not by the number of a week.
const WEEK_OPENINGS: [&str; 8] = [
    "week of",
    "week commencing",
    "week starting",
    "week beginning",
    "week ending",
    "w/c",
    "w/e",
    "wk of",
];

/// `None` if the text is too long to be a date.
pub fn in_lower_case(text: &str) -> Option<DateText> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return DateText::formatted(format_args!("{}", text.trim()))
            .map(DateText::in_ascii_lower_case);
    }
    DateText::of(text.trim().chars().map(plain_character).flat_map(char::to_lowercase))
}

pub fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// The first four runs of digits, which is enough to see that there are too many.
pub fn numerals(text: &str) -> [Option<&str>; 4] {
    let mut runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    std::array::from_fn(|_| runs.next())
}

/// `list` has spaces between its words.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// From 1.
pub fn month_named(word: &str) -> Option<u32> {
    let fits =
        |names: &&str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().position(fits).map(|index| index as u32 + 1)
}

pub fn is_weekday(word: &str) -> bool {
    let eastern = word.trim_start_matches(['周', '週', '星', '期']);
    let is_eastern = || {
        let mut letters = eastern.chars();
        letters.next().is_some_and(|first| EASTERN_WEEKDAYS.contains(first))
            && ["", "曜", "曜日", "요일"].contains(&letters.as_str())
    };
    is_eastern()
        || (word.len() > 1 && WEEKDAYS.split_ascii_whitespace().any(|name| name.starts_with(word)))
}

/// Such as "1-7 Mar", "Mar 8-14" or "28 Mar - 3 Apr", whose second day would pass for a year.
pub fn is_span_of_days(text: &str) -> bool {
    let [Some(first), Some(second), None, _] = numerals(text) else { return false };
    let Some(month) = words(text).find(|word| month_named(word).is_some()) else { return false };
    let (before, after) = text.split_once(month).unwrap_or_default();
    let has_two = |part: &str| numerals(part)[1].is_some();
    let is_dashed = after.trim_start_matches([' ', '.']).starts_with(|c: char| c.is_ascii_digit())
        && after.contains(['-', '–', '~']);
    first.len().max(second.len()) < 3
        && (has_two(before)
            || (has_two(after) && is_dashed)
            || words(after).any(|word| month_named(word).is_some()))
}

/// The date in "Week of 1 March".
pub fn without_week_opening(text: &str) -> &str {
    WEEK_OPENINGS.iter().find_map(|opening| text.strip_prefix(opening)).unwrap_or(text)
}

/// Whether a text has a word that makes its numbers something other than a day, a month and a
/// year: "MAR W1", "end Mar 27", "2 Mar 2pm" and the years of an era.
pub fn alters_a_date(text: &str) -> bool {
    const PERIODS: &str =
        "weeks wks q quarter half fy early mid middle late end anfang mitte ende h pm";
    const EASTERN: [&str; 11] =
        ["第", "旬", "午", "오전", "오후", "째", "분기", "令和", "平成", "民國", "民国"];
    let alters = |word: &str| {
        let is_eastern = EASTERN.iter().any(|mark| word.contains(mark))
            || word.starts_with(['주', '週', '周', '시', '時', '时', '点']);
        !is_weekday(word) && (is_among(word, WEEK_MARKS) || is_among(word, PERIODS) || is_eastern)
    };
    // As in P3 or R9. A German date may open with "am".
    let has_lettered_number = text.split(|c: char| !c.is_alphanumeric()).any(|piece| {
        matches!(piece.as_bytes(), [letter, digit, ..] if letter.is_ascii_alphabetic() && digit.is_ascii_digit())
    });
    has_lettered_number
        || words(text).any(alters)
        || words(text).skip(1).any(|word| word == "am")
        || text.ends_with("am")
}
