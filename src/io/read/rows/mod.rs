//! Tells a plan's products from the rows around them: totals, group headings and remarks.
//!
//! A row that is skipped, or that could have been, is named in a note.

mod closing;
mod groups;
mod measures;
mod outright;
mod plan_row;
mod signs;
mod sweep;

use super::labels::TotalSign;
use super::sheet::note;
use super::table::InputTable;
use crate::base::wording::{joined, quoted, written};
use crate::base::{Result, memory};
use crate::io::grid::GridRow;
use crate::io::role::Role;
use plan_row::{Figure, Judgement, PlanRow, agree};

/// The rows that are products.
pub fn product_rows<'a>(table: &InputTable<'a>) -> Result<Vec<GridRow<'a>>> {
    let (mut entries, mut previous) = (Vec::new(), None);
    for row in table.rows() {
        memory::push(&mut entries, PlanRow::new(table, row, previous.replace(row)))?;
    }
    measures::drop_others(table, &mut entries)?;
    outright::judge(table, &mut entries);
    if table.column(Role::Demand).is_some() {
        judge_by_sums(table, &mut entries)?;
    } else {
        judge_units(table, &mut entries);
    }
    write_notes(table, &entries)?;
    memory::gathered(entries.iter().filter(|entry| entry.is_product()).map(|entry| entry.row))
}

fn judge_by_sums(table: &InputTable, entries: &mut [PlanRow]) -> Result<()> {
    for entry in entries.iter_mut().filter(|entry| entry.is_product() && entry.name.is_empty()) {
        if matches!(entry.figure, Figure::Blank | Figure::Number(0.0)) {
            entry.judgement = Judgement::Remark;
        }
    }
    // A total that counts every row above it shows them all to be products.
    let first_total =
        entries.iter().position(|entry| entry.judgement == Judgement::Total).unwrap_or(0);
    let sum: f64 = entries[..first_total].iter().map(PlanRow::units).sum();
    let is_last =
        entries[first_total..].iter().all(|entry| !entry.is_product() || entry.units() == 0.0);
    let is_settled = sum > 0.0 && agree(entries[first_total].units(), sum) && is_last;
    if !is_settled {
        find_sums(table, entries)?;
    }
    closing::judge_settings(entries);
    if !table.sheet.is_lists() {
        closing::judge_footers(entries);
    }
    if !is_settled {
        groups::judge(table, entries, Judgement::Heading)?;
        groups::judge(table, entries, Judgement::Total)?;
        judge_last(table, entries);
    }
    closing::judge_tail(table, entries)?;
    if let Some(entry) = entries.iter().find(|entry| entry.judgement == Judgement::Either) {
        let name = quoted(entry.name);
        let cause = format_args!(
            "{name} could be a product, or the total of the rows beside it; remove it, or add a row \
             named Total with the sum of the products"
        );
        return Err(table.error(entry.row, Role::Product, cause));
    }
    outright::check(table, entries)
}

fn find_sums(table: &InputTable, entries: &mut [PlanRow]) -> Result<()> {
    let summaries =
        |entries: &[PlanRow]| entries.iter().filter(|entry| !entry.is_product()).count();
    let said = summaries(entries);
    // Each kind of row spoils the sums of the other until it is found, so both are sought twice.
    for has_others in [false, true] {
        if !has_others || summaries(entries) > said {
            sweep::sweep(table, entries, Judgement::Total, has_others)?;
            sweep::sweep(table, entries, Judgement::Heading, has_others)?;
        }
    }
    Ok(())
}

/// The last product may be a total in a language that prv does not know.
fn judge_last(table: &InputTable, entries: &mut [PlanRow]) {
    let Some(last) = entries.iter().rposition(PlanRow::is_product) else { return };
    let others = entries[..last].iter().rev().filter(|entry| entry.is_product());
    let (entry, sum) = (&entries[last], others.clone().map(PlanRow::units).sum());
    let is_counted = entries[last..].iter().any(|total| total.judgement == Judgement::Total);
    let counted = others.clone().filter(|entry| entry.units() > 0.0).count();
    if counted < 3 || !agree(entry.units(), sum) || is_counted {
        return;
    }
    entries[last].judgement = match () {
        () if signs::sums_other_columns(table, entry, others.clone()) => Judgement::Total,
        () if entry.judgement == Judgement::Either || signs::is_odd(entry, others) => {
            Judgement::Either
        }
        () => Judgement::Doubtful,
    };
}

/// In a list of single units, the closing rows that lack a product or a number are a footer.
fn judge_units(table: &InputTable, entries: &mut [PlanRow]) {
    let is_unit = |entry: &PlanRow| {
        let order = table.header.order.map(|order| table.merged_cell(entry.row, order.0));
        entry.is_product() && !entry.name.is_empty() && order.is_none_or(|cell| cell.is_some())
    };
    for entry in entries.iter_mut() {
        entry.figure = if is_unit(entry) { Figure::Number(1.0) } else { Figure::Blank };
    }
    closing::judge_settings(entries);
    closing::judge_footers(entries);
}

fn write_notes(table: &InputTable, entries: &[PlanRow]) -> Result<()> {
    let is_spare = |entry: &PlanRow| {
        entry.name.is_empty() && entry.row.cells().len() == 1 && entry.figure == Figure::Number(0.0)
    };
    let skipped =
        entries.iter().filter(|entry| !entry.is_product() && !is_spare(entry)).map(|entry| {
            let what = match (entry.judgement, entry.figure) {
                (Judgement::Total, _) => "a total",
                (Judgement::Heading, _) => "a group's heading",
                (_, Figure::Blank) => "no demand",
                _ => "a remark",
            };
            written(move |out| write!(out, "{} ({what})", table.name_row(entry.row)))
        });
    if skipped.clone().next().is_some() {
        note!(table.sheet, "skipped {}", joined(skipped))?;
    }
    let is_doubtful = |entry: &&PlanRow| {
        entry.judgement == Judgement::Doubtful
            || (entry.judgement == Judgement::Product && entry.sign > TotalSign::None)
    };
    let doubtful =
        entries.iter().filter(is_doubtful).filter(|entry| !entry.name.is_empty()).map(|entry| {
            written(move |out| {
                write!(out, "{} in {}", quoted(entry.name), table.name_row(entry.row))
            })
        });
    if doubtful.clone().next().is_some() {
        note!(
            table.sheet,
            "read as a product, though it could be a total or a remark: {}",
            joined(doubtful)
        )?;
    }
    Ok(())
}
