//! What stands under a table: settings such as "Available minutes", and footers.

use super::plan_row::{Figure, Judgement, PlanRow, agree};
use super::signs::{COMPARED, is_odd, is_sparse};
use crate::base::wording::quoted;
use crate::base::{Result, memory};
use crate::io::grid::RowMark;
use crate::io::read::labels::{
    TotalSign, has_setting_word, is_code, is_comparison, is_setting, is_subtotal,
};
use crate::io::read::table::InputTable;
use crate::io::read::values::is_whole;
use crate::io::read::words::words;
use crate::io::role::Role;

/// Settings, and whatever follows them that is not named like a product.
pub fn judge_settings(entries: &mut [PlanRow]) {
    let has_figure = |entry: &PlanRow| entry.is_product() && entry.figure != Figure::Blank;
    let Some(first) = entries.iter().position(has_figure) else { return };
    let is_a_setting = |entry: &PlanRow| has_figure(entry) && is_setting(entry.name);
    // With no gap above them, settings must run to the end, and one word could be a product's name.
    let last_product =
        entries.iter().rposition(|entry| has_figure(entry) && !is_setting(entry.name));
    let after_totals =
        entries.iter().rposition(|entry| entry.judgement == Judgement::Total).unwrap_or(first) + 1;
    let mut is_apart = false;
    let start = (after_totals.max(first + 1)..entries.len()).find(|&at| {
        let entry = &entries[at];
        is_apart |= entry.is_set_off || !entries[at - 1].is_product();
        let is_last = || Some(at) > last_product && words(entry.name).count() > 1;
        let opens = (is_apart || is_last()) && is_a_setting(entry);
        is_apart &= !has_figure(entry);
        opens
    });
    let (above, below) = entries.split_at_mut(start.unwrap_or(entries.len()));
    let has_codes = above.iter().any(|entry| has_figure(entry) && is_code(entry.name));
    for entry in below.iter_mut().filter(|entry| entry.is_product()) {
        if is_setting(entry.name) || !(has_codes && is_code(entry.name) && is_count(entry)) {
            entry.judgement = Judgement::Remark;
        }
    }
}

/// Closing rows with no demand, after a blank row or a total.
pub fn judge_footers(entries: &mut [PlanRow]) {
    let has_figure = |entry: &PlanRow| entry.is_product() && entry.figure != Figure::Blank;
    let end = entries.iter().rposition(has_figure).map_or(1, |last| last + 1);
    let is_apart = |at: &usize| entries[*at].is_set_off || !entries[at - 1].is_product();
    let start = (end..entries.len()).find(is_apart).unwrap_or(entries.len());
    entries[start..]
        .iter_mut()
        .filter(|entry| entry.is_product())
        .for_each(|entry| entry.judgement = Judgement::Remark);
}

/// The rows after the total of the whole table. One may be a product that was added later.
pub fn judge_tail(table: &InputTable, entries: &mut [PlanRow]) -> Result<()> {
    let Some(last) = entries.iter().rposition(|entry| entry.judgement == Judgement::Total) else {
        return Ok(());
    };
    let (above, tail) = entries.split_at_mut(last + 1);
    let (total, products) = (&above[last], above.iter().rev().filter(|entry| entry.is_product()));
    let sum: f64 = products.clone().map(PlanRow::units).sum();
    let closes = (total.sign == TotalSign::Outright && !is_subtotal(total.name))
        || total.row.is(RowMark::Totals);
    if !closes || sum == 0.0 || (total.units() > 0.0 && !agree(total.units(), sum)) {
        return Ok(());
    }
    let has_codes = products.clone().any(|product| is_code(product.name));
    let products = memory::gathered(products.take(COMPARED))?;
    let products = products.iter().copied();
    let (mut is_apart, mut follows_remark) = (false, false);
    for entry in tail.iter_mut().filter(|entry| entry.is_product()) {
        is_apart |= entry.is_set_off;
        if entry.figure == Figure::Blank {
            continue;
        }
        let differs = is_odd(entry, products.clone()) || is_sparse(table, entry, products.clone());
        let is_remark = entry.name.is_empty()
            || !is_count(entry)
            || follows_remark
            || is_comparison(entry.name)
            || (differs && is_apart)
            || ((differs || is_apart) && has_setting_word(entry.name));
        entry.judgement = match () {
            () if has_codes && is_code(entry.name) && !has_setting_word(entry.name) => {
                Judgement::Doubtful
            }
            () if is_remark => Judgement::Remark,
            // A worksheet function's range was chosen to hold products.
            () if !(differs || is_apart) || table.sheet.is_lists() => Judgement::Doubtful,
            () => {
                let (name, total) = (quoted(entry.name), table.name_row(total.row));
                let cause = format_args!(
                    "{name} follows the total in {total}, so it could be a product or a remark; move it above the \
                     total, or remove it"
                );
                return Err(table.error(entry.row, Role::Product, cause));
            }
        };
        follows_remark |= entry.judgement == Judgement::Remark;
    }
    Ok(())
}

fn is_count(entry: &PlanRow) -> bool {
    matches!(entry.figure, Figure::Number(units) if is_whole(units))
}
