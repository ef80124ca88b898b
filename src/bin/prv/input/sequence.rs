//! Sequences that the planner brings: to score, to verify, or as what has been built.

use super::file::read_table;
use super::grid::Row;
use super::header::Form;
use super::named::NamedPlan;
use super::table::Table;
use super::totals::is_total;
use crate::args::{ReadingArgs, Role};
use crate::messages::{note, quoted};
use crate::source::Source;
use anyhow::{Context, Result, ensure};

pub(super) const SEQUENCE: Form = Form {
    required: &[Role::Product],
    optional: &[Role::Slot, Role::Demand],
    sheets: &["sequence"],
    megabytes: 512,
    is_plan: false,
};
const BUILT: Form = Form { sheets: &["built", "sequence"], ..SEQUENCE };
const PRICED: Form = Form { required: &[Role::Product, Role::Price], ..SEQUENCE };

/// Reads a whole sequence, or with `repeat` a pattern that fills the plan when repeated.
pub fn read_sequence(
    source: &Source,
    named: &NamedPlan,
    args: &ReadingArgs,
    repeat: bool,
) -> Result<Vec<u32>> {
    check_comparable(named)?;
    let table = read_table(source, &SEQUENCE, args)?;
    let sequence = products(&table, &rows_in_order(&table, named)?, named, usize::MAX)?;
    let (given, slots) = (sequence.len(), named.plan.slot_count());
    let is_pattern = given > 0 && given < slots && slots.is_multiple_of(given);
    ensure!(
        repeat || !is_pattern,
        "{source}: it has {given} slots and the plan has {slots}; if it is a pattern, use --repeat"
    );
    let sequence = if is_pattern { sequence.repeat(slots / given) } else { sequence };
    named.plan.quantities(&sequence).with_context(|| source.to_string())?;
    Ok(sequence)
}

pub fn read_priced_sequence(
    source: &Source,
    named: &NamedPlan,
    args: &ReadingArgs,
) -> Result<(Vec<u32>, Vec<f64>)> {
    check_comparable(named)?;
    let table = read_table(source, &PRICED, args)?;
    let rows = rows_in_order(&table, named)?;
    let price = |&row: &Row| {
        let price = table.number(row, Role::Price)?;
        price.ok_or_else(|| table.error(row, Role::Price, "the price is missing"))
    };
    let prices = rows.iter().map(price).collect::<Result<_>>()?;
    Ok((products(&table, &rows, named, usize::MAX)?, prices))
}

fn check_comparable(named: &NamedPlan) -> Result<()> {
    ensure!(
        !named.built_is_counted,
        "a sequence cannot be checked against the plan's built column, which has no order; leave \
         it out with --ignore-column"
    );
    Ok(())
}

/// Reads what has been built: the whole file, or its first `slots`.
pub(super) fn read_built(
    source: &Source,
    named: &NamedPlan,
    args: &ReadingArgs,
    slots: Option<usize>,
) -> Result<Vec<u32>> {
    let table = read_table(source, &BUILT, args)?;
    let built =
        products(&table, &rows_in_order(&table, named)?, named, slots.unwrap_or(usize::MAX))?;
    if built.is_empty() && slots.is_none() {
        note!("{}: it lists nothing as built", table.place);
    }
    if let Some(slots) = slots {
        let given = built.len();
        ensure!(
            given == slots,
            "{source}: --built-slots is {slots}, but it has only {given} slots"
        );
    }
    Ok(built)
}

/// Rows go by their slot numbers where they have any, since a sheet may have been sorted.
fn rows_in_order<'t>(table: &'t Table, named: &NamedPlan) -> Result<Vec<Row<'t>>> {
    let mut rows: Vec<Row> = table.rows().collect();
    let closes = |row: &mut Row| {
        let name = table.cell(*row, Role::Product);
        name.is_none_or(|name| named.product_named(name.text).is_err())
            && row.cells().any(|cell| is_total(cell.text))
    };
    if let Some(total) = rows.pop_if(closes) {
        note!("{}: skipped row {} (a total)", table.place, total.number);
    }
    if table.column(Role::Slot).is_some() {
        // A bad slot sorts first, so that it is the first thing reported.
        rows.sort_by_cached_key(|&row| table.slot(row, Role::Slot).ok().flatten());
    }
    Ok(rows)
}

/// The product in each slot, up to `most` slots. A row with a quantity may take several.
fn products(table: &Table, rows: &[Row], named: &NamedPlan, most: usize) -> Result<Vec<u32>> {
    let mut sequence = Vec::new();
    let mut made = vec![0_u64; named.products.len()];
    for (index, &row) in rows.iter().enumerate() {
        if sequence.len() >= most {
            break;
        }
        check_slot(table, row, [sequence.len(), index])?;
        let name = table.text(row, Role::Product)?;
        let name = name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?;
        let number = named.product_named(name).with_context(|| table.at(row, Role::Product))?;
        let product = &named.products[number];
        let units = match table.count(row, Role::Demand)? {
            None if table.column(Role::Demand).is_some() => {
                return Err(table.error(row, Role::Demand, "the quantity is missing"));
            }
            units => units.unwrap_or(product.pack_size),
        };
        made[number] += u64::from(units);
        if !units.is_multiple_of(product.pack_size) && made[number] != u64::from(product.demand) {
            let (name, size) = (quoted(name), product.pack_size);
            let cause = format!(
                "{units} of {name} part-fills a pack of {size}, which only its last may do"
            );
            return Err(table.error(row, Role::Demand, cause));
        }
        let end = (sequence.len() + units.div_ceil(product.pack_size) as usize).min(most);
        let limit = prv::MAX_SLOTS;
        ensure!(
            end <= limit,
            "{}: the sequence passes the limit of {limit} slots",
            table.at_row(row)
        );
        sequence.resize(end, number as u32);
    }
    Ok(sequence)
}

/// The slot column may number the slots or the rows, but with no gap and no repeat.
fn check_slot(table: &Table, row: Row, expected: [usize; 2]) -> Result<()> {
    if table.column(Role::Slot).is_none() {
        return Ok(());
    }
    let cause = match table.slot(row, Role::Slot)? {
        Some(slot) if expected.contains(&slot) => return Ok(()),
        Some(slot) if slot < expected[1] => format!("slot {} is listed twice", slot + 1),
        Some(slot) => format!(
            "this is slot {}, but slot {} is missing; to go by the order of the rows, use \
             --ignore-column",
            slot + 1,
            expected[0] + 1
        ),
        None => "the slot is missing".to_owned(),
    };
    Err(table.error(row, Role::Slot, cause))
}
