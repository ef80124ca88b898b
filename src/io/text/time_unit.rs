//! The units in which a time for one piece is given: "min", "sec/pc", "pcs/h" or "mm:ss".

use super::date_words::{in_lower_case, is_among};
use crate::base::{Result, error};

/// Days and shifts are left out, as their length is the calendar's.
const TIMES: [(f64, &str); 4] = [
    (0.001, "ms msec millisecond milliseconds"),
    (
        1.0,
        "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos secondo \
         secondi 초 秒 秒钟 秒鐘",
    ),
    (60.0, "m min mins mn minute minutes minuten minuto minutos minuti 분 分 分钟 分鐘"),
    (
        3600.0,
        "h hr hrs hour hours stunde stunden heure heures hora horas ora ore 시간 時間 小时 小時",
    ),
];
const RATES: [(f64, &str); 2] = [(60.0, "upm"), (3600.0, "uph jph pph")];
const PIECES: &str = "pc pcs piece pieces unit units u ea each part parts item items job jobs car cars \
    cycle cycles st stk stck stück teil teile pièce pièces pz pieza piezas ud uds 개 대 個 台 个 件 本";
const PER: &str = "per pro je par por";
/// These say which time it is, and nothing of its unit.
const QUALIFIERS: &str = "in en avg average mean standard planned plan target ideal net gross nominal \
    actual approx est estimated";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimeUnit {
    /// A number counts so many seconds for one piece.
    Time(f64),
    /// A number counts the pieces in so many seconds.
    Rate(f64),
    /// "h:mm" or "mm:ss", with the seconds that the first field counts.
    Clock(f64),
}

/// What some words say of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnitWording {
    Known(TimeUnit),
    /// Such as "average" or "per piece".
    Silent,
    Unknown,
}

/// The seconds in the unit with this name.
pub fn seconds_named(word: &str) -> Option<f64> {
    let word = in_lower_case(word)?;
    TIMES.iter().find(|unit| is_among(&word, unit.1)).map(|unit| unit.0)
}

/// Such as "pcs".
pub fn is_piece(word: &str) -> bool {
    in_lower_case(word)
        .is_some_and(|word| is_among(word.trim_matches(['(', ')', '[', ']', '.']), PIECES))
}

/// Reads an option's value.
pub fn typed(text: &str) -> Result<TimeUnit> {
    match UnitWording::of(text) {
        UnitWording::Known(unit) => Ok(unit),
        _ => Err(error!(InvalidArgument, "write a unit such as s, min, h, pcs/h, mm:ss or h:mm")),
    }
}

impl UnitWording {
    /// Every word must be understood: "min/lot" is not minutes.
    pub fn of(phrase: &str) -> Self {
        let Some(phrase) = in_lower_case(phrase) else { return UnitWording::Unknown };
        let bare = phrase.trim_matches(['(', ')', '[', ']', ' ']);
        match bare.split_once(':').map(|(first, rest)| (first.trim_end_matches(']'), rest)) {
            Some(("h" | "hh", "mm" | "mm:ss" | "min")) => {
                UnitWording::Known(TimeUnit::Clock(3600.0))
            }
            Some(("m" | "mm" | "min", "s" | "ss" | "sec")) => {
                UnitWording::Known(TimeUnit::Clock(60.0))
            }
            _ => ratio(bare).unwrap_or(UnitWording::Unknown),
        }
    }
}

/// Reads a time over a number of pieces, or the other way round.
fn ratio(phrase: &str) -> Option<UnitWording> {
    // The time and whether it is below the stroke, and the number of pieces.
    let (mut time, mut pieces, mut is_below) = (None, 1.0, false);
    let mut rest = phrase;
    while let Some(first) = rest.chars().next() {
        let is_same_kind = |c: char| match first.is_ascii_digit() {
            true => c.is_ascii_digit(),
            false => first.is_alphabetic() && c.is_alphabetic(),
        };
        let end = rest.find(|c| !is_same_kind(c)).unwrap_or(rest.len()).max(first.len_utf8());
        let word;
        (word, rest) = rest.split_at(end);
        let rate = RATES.iter().find(|rate| is_among(word, rate.1)).map(|rate| (rate.0, true));
        // "Std" may be "standard", but not in "Stk/Std".
        let rate = rate.or((word == "std" && is_below).then_some((3600.0, true)));
        if let Some(found) = rate.or(seconds_named(word).map(|seconds| (seconds, is_below))) {
            time.replace(found).is_none().then_some(())?;
        } else if word == "/" || is_among(word, PER) {
            (!std::mem::replace(&mut is_below, true)).then_some(())?;
        } else if first.is_ascii_digit() {
            // As in "min/100 pcs".
            pieces = word
                .parse()
                .ok()
                .filter(|&count| count > 0.0 && matches!(time, Some((_, false))) && is_below)?;
        } else if !(is_among(word, PIECES) || is_among(word, QUALIFIERS) || " .,_-".contains(first))
        {
            return None;
        }
    }
    Some(match time {
        Some((seconds, true)) => UnitWording::Known(TimeUnit::Rate(seconds)),
        Some((seconds, false)) => UnitWording::Known(TimeUnit::Time(seconds / pieces)),
        None => UnitWording::Silent,
    })
}

#[cfg(test)]
mod tests {
    use super::TimeUnit::{Clock, Rate, Time};
    use super::UnitWording;

    #[test]
    fn units_rates_and_clocks() {
        for (phrase, unit) in [
            ("Stunden", Time(3600.0)),
            ("in min.", Time(60.0)),
            ("sec/pc", Time(1.0)),
            ("분/개", Time(60.0)),
            ("min per 100 pcs", Time(0.6)),
            ("pcs/h", Rate(3600.0)),
            ("units per minute", Rate(60.0)),
            ("UPH", Rate(3600.0)),
            ("[h]:mm", Clock(3600.0)),
            ("mm:ss", Clock(60.0)),
        ] {
            assert_eq!(UnitWording::of(phrase), UnitWording::Known(unit), "{phrase}");
        }
        for phrase in ["std", "days", "pcs/shift", "min/lot", "1/100 min", "pcs/8h", "h min", "%"] {
            assert_eq!(UnitWording::of(phrase), UnitWording::Unknown, "{phrase}");
        }
        assert_eq!(UnitWording::of("average per piece"), UnitWording::Silent);
    }
}
