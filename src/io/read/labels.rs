//! What the label of a row gives away. A label is one sign among others; see `rows`.

use super::titles::is_demand_word;
use super::words::{Vocabulary, key, words};

/// How surely a label is that of a total, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TotalSign {
    None,
    /// It has such a word, as "Total Care" has.
    Within,
    /// It ends in one, or is made of words that a total may have: "Line 2 total", "All models".
    Likely,
    /// It says "total" and nothing else.
    Outright,
}

static TOTALS: Vocabulary = Vocabulary::new(
    "total totals grandtotal subtotal subtotals sum summe gesamt gesamtsumme gesamtmenge \
     gesamtergebnis ergebnis teilergebnis zwischensumme endsumme insgesamt overallresult \
     totalgeneral soustotal totale totalegenerale subtotale totaal subtotaal eindtotaal totaux \
     totalt totalgeral suma summa somme ialt yhteensa razem ogołem celkem soucet spolu osszesen \
     toplam geneltoplam ukupno σ σύνολο итого итог всего общийитог разом 합계 총계 소계 총합계 \
     총합 계 合計 総計 総合計 小計 集計 計 合计 总计 小计 汇总 總計 รวม jumlah",
);
/// Korean, Japanese and Chinese join the word to a group's name.
static TOTAL_ENDINGS: Vocabulary =
    Vocabulary::new("*합계 *소계 *총계 *요약 *合計 *小計 *集計 *合计 *小计 *汇总");
/// A product could be called one of these, so a row with one must also add up.
static SUMMARY_WORDS: Vocabulary = Vocabulary::new(
    "result results overall all alle alles summary resultat resultado 전체 全体 全部",
);
static FILLERS: Vocabulary = Vocabulary::new(
    "grand sub all of per the for production output overall models products items lines general",
);
static SUBTOTALS: Vocabulary =
    Vocabulary::new("sub* sous* zwischensumme teilergebnis 소계 小計 小计");

/// The figures that planners note under a table.
static SETTINGS: Vocabulary = Vocabulary::new(
    "takt tact pitch minutes minute mins seconds secs hours hrs days weeks shifts time breaks \
     capacity efficiency oee uptime downtime utilisation utilization availability operators \
     workers headcount manpower average avg rate records rows page printed prepared date \
     interval epei goal target budget variance difference shortfall ziel differenz abweichung \
     objectif objetivo 목표 차이 目標 目标 差異 差异 takt* *zeit *tage schichten *minuten *stunden kapazitat *시간 *일수 택트* \
     *時間 *日数 タクト* *时间 *天数 节拍",
);
static SETTING_FILLERS: Vocabulary = Vocabulary::new(
    "available working work net gross operating production cycle lead run line shift day daily \
     week weekly month monthly hour unit number no of per in a by on length s sec min h total \
     break lunch changeover setup customer verfugbare pro 가동 근무",
);

pub fn total_sign(label: &str) -> TotalSign {
    let is_filler = |word: &str| FILLERS.has(word) || is_demand_word(word);
    let is_total = |word: &str| TOTALS.has(word) || (!word.is_ascii() && TOTAL_ENDINGS.has(word));
    // "Total-2" and "SumUp" are names; a total has the word by itself.
    let pieces = || label.split([' ', ':']).filter(|piece| !piece.is_empty()).map(key);
    if TOTALS.has(&key(label)) || is_stars(label) {
        TotalSign::Outright
    } else if pieces().any(|piece| is_total(&piece)) {
        match () {
            () if TOTALS.makes_up(label, is_filler) => TotalSign::Outright,
            () if pieces().next_back().is_some_and(|last| is_total(&last)) => TotalSign::Likely,
            () => TotalSign::Within,
        }
    } else if SUMMARY_WORDS.makes_up(label, is_filler) {
        TotalSign::Likely
    } else {
        TotalSign::None
    }
}

/// SAP marks a total with a star for each level.
pub fn is_stars(label: &str) -> bool {
    label.bytes().all(|byte| byte == b'*')
}

/// A subtotal does not close a table.
pub fn is_subtotal(label: &str) -> bool {
    SUBTOTALS.has_a_word_of(label)
}

/// "Available minutes" and "Takt time (s)" are settings; "Time switch" is a product.
pub fn is_setting(label: &str) -> bool {
    let is_filler = |word: &str| SETTING_FILLERS.has(word) || is_demand_word(word);
    SETTINGS.makes_up(label, is_filler)
        || (words(label).count() > 1
            && SETTING_FILLERS.makes_up(label, is_demand_word)
            && is_words(label))
}

/// Such as "Plan" or "Last month", which under a total is what it is held against.
pub fn is_comparison(label: &str) -> bool {
    words(label)
        .all(|word| is_demand_word(&word) || matches!(&*word, "last" | "next" | "this" | "year"))
        && is_words(label)
}

pub fn has_setting_word(label: &str) -> bool {
    SETTINGS.has_a_word_of(label)
}

/// The 2 of "Confirmed (2)", which is how Odoo heads a group of rows.
pub fn stated_count(label: &str) -> Option<usize> {
    label.strip_suffix(')')?.rsplit_once('(')?.1.parse().ok()
}

/// Such as A, SUV or V-10.
pub fn is_code(name: &str) -> bool {
    name.contains(|c: char| c.is_ascii_digit())
        || (name.len() <= 3 && name.bytes().all(|byte| byte.is_ascii_uppercase()))
}

/// Such as Yhteensä, which among codes is likely a label.
pub fn is_words(name: &str) -> bool {
    name.len() > 3 && !is_code(name)
}
