//! Tells a plan's products from the rows around them: totals and footers.

use super::grid::{Kind, Row};
use super::header::key;
use super::table::Table;
use crate::args::Role;
use crate::messages::{joined, note, quoted};
use anyhow::Result;

/// As [`key`] writes them.
const TOTAL_WORDS: &str = "total totals grandtotal subtotal sum summe gesamt gesamtsumme \
    gesamtergebnis zwischensumme totalgénéral totalgeneral totale totaal suma summa somme razem \
    celkem toplam итого всего 합계 총계 소계 총합계 계 合計 総計 小計 計 合计 总计 小计 總計";

/// Whether a label says "total" and nothing else.
pub fn is_total(label: &str) -> bool {
    let key = key(label);
    TOTAL_WORDS.split(' ').any(|word| word == key)
}

/// The demands so far, which a total must match.
#[derive(Clone, Copy, Default)]
struct Running {
    units: u64,
    rows: usize,
}

/// The rows that are products, each with its name and demand. The others are named in a note.
pub fn product_rows<'t>(table: &'t Table) -> Result<Vec<(Row<'t>, &'t str, u32)>> {
    let (mut products, mut skipped) = (Vec::new(), Vec::new());
    let (mut all, mut section) = (Running::default(), Running::default());
    let footer = first_footer_row(table);
    for row in table.rows() {
        if row.number >= footer {
            skipped.push(format!("row {} (no demand)", row.number));
            continue;
        }
        let name = table.text(row, Role::Product)?;
        if is_total_row(table, row, name, [all, section])? {
            skipped.push(format!("row {} (a total)", row.number));
            section = Running::default();
            continue;
        }
        let name = name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?;
        let demand = table.count(row, Role::Demand)?.ok_or_else(|| {
            let cause = format!("{} has no demand; type 0 if none is to be built", quoted(name));
            table.error(row, Role::Demand, cause)
        })?;
        products.push((row, name, demand));
        for running in [&mut all, &mut section] {
            running.units += u64::from(demand);
            running.rows += 1;
        }
    }
    if !skipped.is_empty() {
        note!("{}: skipped {}", table.place, joined(skipped));
    }
    if let Some(&(row, name, demand)) = products.last()
        && (section.rows > 3 && demand > 0 && 2 * u64::from(demand) == all.units)
    {
        let (at, name) = (table.at_row(row), quoted(name));
        note!("{at}: {name} was read as a product, though its demand is the total of the others");
    }
    Ok(products)
}

fn is_total_row(table: &Table, row: Row, name: Option<&str>, sums: [Running; 2]) -> Result<bool> {
    let says_total = match name {
        Some(name) => is_total(name),
        None => row.cells().any(|cell| is_total(cell.text)),
    };
    if says_total && table.cell(row, Role::Demand).is_none_or(|cell| cell.kind == Kind::Unusable) {
        return Ok(true);
    }
    // "Line 2 total" is a total if it adds up; "Total Care 500" is a product.
    let may_be_total = name.is_none_or(|name| name.split([' ', ':']).any(is_total));
    if !says_total && !may_be_total {
        return Ok(false);
    }
    let Some(stated) = table.count(row, Role::Demand)?.map(u64::from) else { return Ok(false) };
    let adds_up = |fewest| sums.iter().any(|sum| sum.units == stated && sum.rows >= fewest);
    // Programs that write a formula without working it out store 0.
    if says_total && !adds_up(1) && stated != 0 {
        let cause = format!(
            "this total is {stated}, but the demands above it add up to {}; correct or remove it",
            sums[0].units
        );
        return Err(table.error(row, Role::Demand, cause));
    }
    // Excel's subtotals end in the word, and may cover a single row.
    let ends_in_total = name.and_then(|name| name.rsplit(' ').next()).is_some_and(is_total);
    let is_sum = says_total || adds_up(if ends_in_total { 1 } else { 2 });
    if let Some(name) = name.filter(|_| !is_sum) {
        note!("{}: {} was read as a product, not as a total", table.at_row(row), quoted(name));
    }
    Ok(is_sum)
}

/// Where the closing remarks start: rows with no demand, after a blank row or a total.
fn first_footer_row(table: &Table) -> usize {
    let (mut footer, mut previous) = (usize::MAX, None::<Row>);
    for row in table.rows() {
        let is_set_off = |previous: Row| {
            previous.number + 1 < row.number || previous.cells().any(|cell| is_total(cell.text))
        };
        if table.cell(row, Role::Demand).is_some() {
            footer = usize::MAX;
        } else if footer == usize::MAX && previous.is_some_and(is_set_off) {
            footer = row.number;
        }
        previous = Some(row);
    }
    footer
}
