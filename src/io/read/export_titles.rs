//! Titles that show what an order export's further columns hold.

use super::titles::{CUMULATIVE_WORDS, is_demand_word};
use super::words::{Key, Vocabulary, before_brackets, key, words};
use std::fmt::Write;

static OPEN_WORDS: Vocabulary = Vocabulary::new(
    "open pending remaining remain remainder outstanding unshipped undelivered unfilled \
     unfulfilled offen offene pendiente pendientes restante reste restant reliquat residua residuo",
);
static VAGUE_OPEN_WORDS: Vocabulary = Vocabulary::new("backlog balance bal left rest due saldo");
/// Each says by itself that it is a quantity, and an open one.
static OPEN_QUANTITIES: Vocabulary = Vocabulary::new(
    "openqty openquantity pendingqty remainingqty restmenge offenemenge todeliver tobedelivered \
     toship tobeshipped togo 残数 残量 残数量 *잔량 *잔여수량 미납* 미출고* 미생산* 未納* 未出荷* *注残 \
     *注残数* 未交* 欠交* 未完成* 未发货* 剩余*",
);
static QUANTITY_FILLERS: Vocabulary = Vocabulary::new(
    "order so wo sales still to be for of in a de base unit deliver delivered delivery ship shipped \
     make build produce livrer entregar",
);
static DELIVERED_WORDS: Vocabulary = Vocabulary::new(
    "delivered shipped completed produced fulfilled finished geliefert gelieferte *出荷済* *納入済* \
     *完了数* *출고수량 *납품수량 *완료수량 已交* 已发货* 已完成*",
);
static PAST_DUE_WORDS: Vocabulary = Vocabulary::new(
    "past pastdue overdue backlog arrears backorder backorders backordered late prior before earlier carryover \
     carried ruckstand uberfallig retard atraso atrasado vencido arretrato 미납* 이월* 지연* 遅れ* \
     遅延* 未納* 繰越* 逾期* 欠交*",
);
static PAST_DUE_FILLERS: Vocabulary = Vocabulary::new("due in over forward order en");
/// The titles of the column that numbers an order's lines.
static LINE_TITLES: Vocabulary = Vocabulary::new(
    "item itemno itemnumber itm line lineno linenumber lineitem orderline orderitem soitem \
     salesdocumentitem salesorderitem scheduleline pos position posnr etenr 항번 행번호 明細 明細番号 \
     行号 行项目",
);
/// A model may be built as several part numbers.
static MODEL_TITLES: Vocabulary = Vocabulary::new(
    "model models modell modele modelo modelcode 모델 차종 기종 機種 車種 モデル ﾓﾃﾞﾙ 型号 型號",
);
static PART_NUMBER_ENDINGS: Vocabulary = Vocabulary::new(
    "item *part *partno *partnumber *partcode *itemno *itemnumber *itemcode *sku *material \
     *materialno *materialnumber *sachnummer *teilenummer *artikelnummer *artikelnr matnr *품번 *품목 \
     *품목코드 *品番 *品目 *品目コード *料号 *料號 *物料编码",
);
static FINISH_WORDS: Vocabulary = Vocabulary::new(
    "finish end completion complete need needed want wanted promise target eta etd dispatch \
     despatch livraison entrega consegna fin ende liefer* fertig* *납품* *출고* *출하* *완료* *納品* *納入* \
     *出荷* *完了* *交货* *交貨* *完工*",
);
/// With one of these, a date is not when an order is wanted.
static ENTRY_WORDS: Vocabulary = Vocabulary::new(
    "order ordered created creation entered entry issued issue posted posting doc document booked \
     received updated update changed modified printed start begin release released invoice valid \
     expiry actual last erfasst angelegt beginn commande pedido ordine inicio debut bestell* \
     auftrags* beleg* *start* 주문* 수주* 발주* 등록* 접수* 작성* 시작* 착수* 受注* 注文* 発注* 登録* 作成* \
     開始* 着手* 下单* 订单* 创建* 开始*",
);

/// How surely a title is that of the units still to be made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum OpenSign {
    None,
    /// Such as Balance, which could be money or stock.
    Vague,
    /// Such as Remaining.
    Bare,
    Quantity,
}

pub fn open_sign(title: &str) -> OpenSign {
    let is_filler = |word: &str| QUANTITY_FILLERS.has(word) || is_demand_word(word);
    let is_quantity =
        |word: &str| is_demand_word(word) && !matches!(word, "orders" | "day" | "week" | "month");
    let sign = |text: &str| {
        // The "to ship" of "Qty still to ship".
        let mut rest = Key::EMPTY;
        words(text)
            .filter(|word| !is_quantity(word) && **word != *"still")
            .for_each(|word| _ = rest.write_str(&word));
        match () {
            () if OPEN_QUANTITIES.has(&key(text)) || OPEN_QUANTITIES.has(&rest) => {
                OpenSign::Quantity
            }
            () if !OPEN_WORDS
                .makes_up(text, |word| is_filler(word) || VAGUE_OPEN_WORDS.has(word))
                && !VAGUE_OPEN_WORDS.makes_up(text, is_filler) =>
            {
                OpenSign::None
            }
            () if words(text).any(|word| is_quantity(&word)) => OpenSign::Quantity,
            // "Open orders" stands beside a plan as well.
            () if OPEN_WORDS.makes_up(text, |word| QUANTITY_FILLERS.has(word)) => OpenSign::Bare,
            () => OpenSign::Vague,
        }
    };
    sign(title).max(sign(before_brackets(title)))
}

/// Such as "Shipped qty".
pub fn is_delivered(title: &str) -> bool {
    DELIVERED_WORDS.makes_up(before_brackets(title), is_demand_word)
}

/// Such as "Past due", beside a column for each date.
pub fn is_past_due(title: &str) -> bool {
    let is_filler = |word: &str| PAST_DUE_FILLERS.has(word) || is_demand_word(word);
    PAST_DUE_WORDS.makes_up(before_brackets(title), is_filler)
        || &*key(title) == "backorder"
        || title.starts_with('<')
}

pub fn is_cumulative(label: &str) -> bool {
    CUMULATIVE_WORDS.has_a_word_of(label) || key(label).contains("runningtotal")
}

/// Such as "Cumulative plan", which says nothing more.
pub fn is_only_cumulative(label: &str) -> bool {
    CUMULATIVE_WORDS.makes_up(label, is_demand_word) || &*key(label) == "runningtotal"
}

pub fn is_order_line(title: &str) -> bool {
    LINE_TITLES.has(&key(title))
}

pub fn is_model(title: &str) -> bool {
    MODEL_TITLES.has(&key(before_brackets(title)))
}

pub fn is_part_number(title: &str) -> bool {
    PART_NUMBER_ENDINGS.has(&key(before_brackets(title)))
}

/// Such as "planned_finish".
pub fn is_finish(title: &str) -> bool {
    FINISH_WORDS.has_a_word_of(title)
        && words(title).all(|word| !matches!(&*word, "actual" | "valid"))
}

/// Such as "Created on".
pub fn is_entry_date(title: &str) -> bool {
    ENTRY_WORDS.has_a_word_of(title)
}

pub fn is_year(title: &str) -> bool {
    matches!(
        &*key(title),
        "year" | "jahr" | "annee" | "ano" | "anno" | "년" | "연도" | "년도" | "年"
    )
}
