//! Orders that an export still lists, though nothing is to be made for them.

use super::export_titles::is_delivered;
use super::parts::mark;
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::words::{Vocabulary, key, words};
use crate::base::wording::{counted, listed};
use crate::base::{Result, memory};
use crate::io::grid::{Cell, GridRow};
use crate::io::role::Role;

static STATUS_WORDS: Vocabulary = Vocabulary::new(
    "status state stat statut etat estado stato zustand sttxt auftragsstatus systemstatus \
     orderstatus linestatus 상태 진행상태 오더상태 주문상태 수주상태 진행구분 状態 状況 ステータス 状态 订单状态 \
     工单状态 狀態",
);
/// A Payment status says nothing of what is to be made.
static STATUS_FILLERS: Vocabulary = Vocabulary::new(
    "order line item job work wo so mo po sales production prod system sys user delivery overall \
     doc document row current code name type text description fulfillment fulfilment de du del",
);
static CANCELLED: Vocabulary = Vocabulary::new(
    "cancelled canceled cancel cncl rejected void voided deleted deletion dlfl dlt storniert storno \
     abgesagt geloscht loschvormerkung annule annulee cancelado cancelada anulado annullato *취소 취소됨 \
     삭제 *取消 取消済* キャンセル* 中止 削除* 作废",
);
static FINISHED: Vocabulary = Vocabulary::new(
    "closed close completed complete done finished ended delivered shipped invoiced fulfilled teco \
     clsd dlv tabg abgs glft geschlossen abgeschlossen erledigt geliefert beendet fertig cloture \
     cloturee termine terminee solde soldee livre livree cerrado cerrada terminado completado \
     entregado chiuso completato evaso 완료 생산완료 출고완료 납품완료 출하완료 마감 종료 종결 完了 完納 出荷済 \
     出荷済み 納品済 生産完了 終了 クローズ 完成 已完成 已关闭 关闭 已发货 已交货 结案 已结案 結案",
);
/// These may stand before such a word without changing it.
static STATUS_OPENINGS: Vocabulary =
    Vocabulary::new("order job fully technically reported as short force auto technisch voll");
/// With one of these, some of the order is still to be made.
static PARTIAL: Vocabulary = Vocabulary::new(
    "not no partial partially partly part pending request requested teilweise nicht partiellement \
     parcial parcialmente",
);
static FLAG_FILLERS: Vocabulary = Vocabulary::new("is order line flag indicator");
/// SAP lists several statuses in one cell.
static SAP_STATUSES: Vocabulary = Vocabulary::new("dlfl dlt teco clsd dlv tabg abgs glft");

#[derive(Clone, Copy, PartialEq)]
enum Closure {
    Cancelled,
    Finished,
}

fn closure_named(word: &str) -> Option<Closure> {
    CANCELLED
        .has(word)
        .then_some(Closure::Cancelled)
        .or(FINISHED.has(word).then_some(Closure::Finished))
}

/// Reads "Closed", "90 Cancelled by customer" or "REL CNF DLV", but not "Partially shipped".
fn closure_in(status: &str) -> Option<Closure> {
    let is_partial =
        words(status).any(|word| PARTIAL.has(&word)) && !key(status).ends_with("nocharges");
    let is_opening = |word: &str| {
        STATUS_OPENINGS.has(word)
            || word.bytes().all(|byte| byte.is_ascii_digit())
            || word.len() == 1
    };
    let first = words(status).find(|word| !is_opening(word));
    let coded = words(status).find(|word| SAP_STATUSES.has(word));
    closure_named(&coded.or(first).filter(|_| !is_partial)?)
}

/// How a column tells of closed rows.
#[derive(Clone, Copy)]
enum StatusColumn {
    Words,
    /// A mark under a title such as Cancelled.
    Flag(Closure),
    /// Any text, under "Reason for rejection".
    Reason,
}

impl StatusColumn {
    fn titled(title: &str, has_orders: bool) -> Option<Self> {
        let mut named = words(title).filter(|word| !FLAG_FILLERS.has(word));
        match (named.next(), named.next()) {
            _ if STATUS_WORDS.makes_up(title, |word| STATUS_FILLERS.has(word)) => {
                Some(StatusColumn::Words)
            }
            _ if matches!(
                &*key(title),
                "reasonforrejection" | "rejectionreason" | "absagegrund" | "abgru"
            ) =>
            {
                Some(StatusColumn::Reason)
            }
            // Among products, Closed could be a kind of van.
            (Some(word), None) if has_orders => closure_named(&word).map(StatusColumn::Flag),
            _ => None,
        }
    }

    fn closure(self, cell: Cell) -> Option<Closure> {
        match self {
            StatusColumn::Words => closure_in(cell.text),
            StatusColumn::Flag(closure) => (mark(cell, false) == Some(true)).then_some(closure),
            StatusColumn::Reason => cell
                .text
                .contains(|c: char| c.is_alphanumeric() && c != '0')
                .then_some(Closure::Cancelled),
        }
    }
}

/// Drops the closed and cancelled rows, unless an option names their column. Gives the columns that told.
pub fn drop_closed<'a>(table: &InputTable<'a>, rows: &mut Vec<GridRow<'a>>) -> Result<Vec<usize>> {
    let has_orders = table.header.order.is_some();
    let kind =
        |column: usize| Some((column, StatusColumn::titled(table.title(column), has_orders)?));
    let (mut columns, mut used) =
        (memory::gathered((0..table.header.heading.width()).filter_map(kind))?, Vec::new());
    if !columns.is_empty() {
        let further = table.further_columns()?;
        columns.retain(|found| further.contains(&found.0));
    }
    for (column, kind) in columns {
        // Where what was built is counted, a finished order is needed to account for it.
        let is_accounted = |row| {
            let figure = |role| table.figure(table.cell(row, role)?);
            table.options.awaits_built
                || figure(Role::Built).is_some_and(|built| Some(built) >= figure(Role::Demand))
        };
        // Looking words up is slow, and most rows have the status of the one before.
        let mut last = ("", None);
        let mut closing = |row: GridRow<'a>| {
            let cell = table.merged_cell(row, column)?;
            if last.0 != cell.text {
                last = (cell.text, kind.closure(cell));
            }
            (last.1? == Closure::Cancelled || !is_accounted(row)).then_some(cell.text)
        };
        let (before, mut statuses) = (rows.len(), Vec::new());
        let mut kept = memory::reserved(before)?;
        for &row in rows.iter() {
            closing(row).map_or_else(
                || memory::push(&mut kept, row),
                |text| memory::push(&mut statuses, text),
            )?;
        }
        if statuses.is_empty() {
            continue;
        }
        statuses.sort_unstable();
        statuses.dedup();
        let (statuses, named) =
            (listed(statuses.iter().copied()), table.header.heading.describe(column));
        let advice = "to build them anyway, use --ignore-column";
        if kept.is_empty() {
            return Err(refusal!(
                table.sheet,
                "every row is closed, with {statuses} in {named}; {advice}"
            ));
        }
        let dropped = counted(before - kept.len(), "closed row");
        note!(table.sheet, "left out {dropped}, with {statuses} in {named}; {advice}")?;
        *rows = kept;
        memory::push(&mut used, column)?;
    }
    Ok(used)
}

/// "Shipped" may be of this order, or last month's sales, so it is not taken off unasked.
pub fn note_delivered<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    unused: &[usize],
) -> Result<()> {
    let is_settled = table.header.passed_over.iter().any(|passed| passed.role == Role::Demand)
        || table.options.awaits_built
        || [Role::Built, Role::Delivered].iter().any(|&role| table.column(role).is_some());
    let has_units = |column: usize| {
        rows.iter().any(|row| row.cell(column).and_then(|cell| table.figure(cell)) > Some(0.0))
    };
    match unused
        .iter()
        .find(|&&column| !is_settled && is_delivered(table.title(column)) && has_units(column))
    {
        Some(&column) => note!(
            table.sheet,
            "the units in {} were not taken off the demand; to do so, use --column delivered=TITLE",
            table.header.heading.describe(column)
        ),
        None => Ok(()),
    }
}
