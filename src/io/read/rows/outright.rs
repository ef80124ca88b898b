//! Rows that say that they are totals. These need not add up to be skipped, but are checked.

use super::plan_row::{Figure, Judgement, PlanRow, agree, loudest_sign};
use crate::base::{Result, memory};
use crate::io::grid::{Kind, RowMark};
use crate::io::read::labels::TotalSign;
use crate::io::read::table::InputTable;
use crate::io::role::Role;

pub fn judge(table: &InputTable, entries: &mut [PlanRow]) {
    let counts_units = table.column(Role::Demand).is_none();
    for entry in entries {
        let formula = table.cell(entry.row, Role::Demand).filter(|cell| cell.adds_column);
        let is_total = entry.sign == TotalSign::Outright
            || (entry.sign == TotalSign::Likely && entry.figure != Figure::Other && entry.units() == 0.0 && !counts_units)
            || entry.row.is(RowMark::Totals)
            || formula.is_some_and(|cell| entry.sign > TotalSign::None || entry.name.is_empty() || cell.kind == Kind::Unusable)
            // In a list of single units, the product's column holds the count.
            || (counts_units && entry.name.parse::<u32>().is_ok() && loudest_sign(entry.row.cells()) == TotalSign::Outright);
        if is_total {
            entry.judgement = Judgement::Total;
        }
    }
}

/// Refuses a total that is not the sum of the rows above it or below it: some row is then misread.
pub fn check(table: &InputTable, entries: &[PlanRow]) -> Result<()> {
    // A worksheet function's range may be a part of what its total covers.
    if table.sheet.is_lists()
        || entries.iter().any(|entry| entry.is_product() && entry.figure == Figure::Other)
    {
        return Ok(());
    }
    // SUBTOTAL leaves out the rows that a filter hides.
    let (all, visible) = (running_sums(entries, true)?, running_sums(entries, false)?);
    let reaches = |sums: &[f64], sum: f64| {
        let at = sums.partition_point(|&other| other < sum && !agree(other, sum));
        sums.get(at).is_some_and(|&other| agree(other, sum))
    };
    for (at, entry) in entries.iter().enumerate() {
        let stated = entry.units();
        let fits = |sums: &[f64]| {
            let starts_a_run =
                sums[at] == 0.0 || entries.get(at + 1).is_some_and(PlanRow::is_product);
            reaches(sums, sums[at] - stated)
                || (starts_a_run && reaches(sums, sums[at] + stated))
                || agree(stated, sums[entries.len()])
        };
        let has_formula = table.cell(entry.row, Role::Demand).is_some_and(|cell| cell.adds_column);
        // A table's totals row may be an average, and a formula on top may sum any rows below.
        let is_excused = entry.row.is(RowMark::Totals) || (has_formula && all[at] == 0.0);
        let is_named = entry.judgement == Judgement::Total && entry.sign == TotalSign::Outright;
        if is_named && !is_excused && !fits(&all) && !fits(&visible) {
            let cause = format_args!(
                "this total is {stated}, but the demands above it add up to {}; correct or remove it",
                all[at]
            );
            return Err(table.error(entry.row, Role::Demand, cause));
        }
    }
    Ok(())
}

/// The sum of the products before each entry, and after the last.
fn running_sums(entries: &[PlanRow], with_hidden: bool) -> Result<Vec<f64>> {
    let mut sums = memory::filled(0.0, entries.len() + 1)?;
    for (at, entry) in entries.iter().enumerate() {
        let counts = entry.is_product() && (with_hidden || !entry.row.is(RowMark::Hidden));
        sums[at + 1] = sums[at] + if counts { entry.units() } else { 0.0 };
    }
    Ok(sums)
}
