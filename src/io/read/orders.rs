//! Lists with a row for each order or for each unit.

use super::export_titles::is_order_line;
use super::sheet::refusal;
use super::table::InputTable;
use super::titles::{self, Fit};
use super::values::is_number;
use super::words::Map;
use crate::base::wording::quoted;
use crate::base::{Result, error, memory};
use crate::io::grid::GridRow;
use crate::io::role::Role;

/// The column that numbers the orders or units. A title such as ID counts only if its values differ.
pub fn column<'a>(table: &InputTable<'a>, rows: &[GridRow<'a>]) -> Result<Option<usize>> {
    let Some((column, fit)) = table.header.order else { return Ok(None) };
    let mut values = memory::gathered(rows.iter().filter_map(|row| Some(row.cell(column)?.text)))?;
    let filled = values.len();
    values.sort_unstable();
    values.dedup();
    let all_differ = values.len() == rows.len();
    if table.column(Role::Demand).is_none() {
        let may_be_quantity = fit != Fit::Asked
            && values.iter().all(|text| text.parse::<u32>().is_ok_and(|number| number < 1000));
        let counts_up = rows
            .iter()
            .zip(1_u32..)
            .all(|(row, at)| row.cell(column).is_some_and(|cell| cell.text.parse() == Ok(at)));
        let doubt = may_be_quantity && !counts_up || (fit == Fit::Weak && values.len() < filled);
        check_no_quantity(table, rows, doubt.then_some(column))?;
    }
    // Beside open quantities or line numbers, "No." is surely an order's.
    let is_export = table
        .header
        .passed_over
        .iter()
        .any(|passed| !table.header.grid.is_column_hidden(passed.column));
    Ok((fit != Fit::Weak || all_differ || is_export).then_some(column))
}

/// Before each row counts as one unit, no column may look like a quantity under a title that prv
/// does not know. Marks of options, which are 0 or 1, do not.
fn check_no_quantity<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    doubtful_order: Option<usize>,
) -> Result<()> {
    let may_be_quantity = |&column: &usize| {
        let cells = || rows.iter().filter_map(|row| row.cell(column));
        let title = table.title(column);
        let is_known = titles::is_other(title)
            || titles::is_detail(title)
            || titles::fit(Role::Order, title).is_some();
        (!is_known || titles::heads_demands(title))
            && !table.options.wants_parts()
            && cells().all(is_number)
            && cells().any(|cell| table.figure(cell).is_none_or(|figure| figure > 1.0))
    };
    let further = table.columns_to_search(rows)?;
    let mut others = further
        .into_iter()
        .filter(|&column| table.header.order.is_none_or(|order| order.0 != column));
    match doubtful_order.or_else(|| others.find(may_be_quantity)) {
        Some(column) => Err(refusal!(
            table.sheet,
            "no column is titled as the demand, and {} could be it; name it with --column demand=TITLE, or to count \
             each row as one unit, use {}",
            table.header.heading.describe(column),
            if doubtful_order.is_some() { "--column order=TITLE" } else { "--ignore-column" }
        )),
        None => Ok(()),
    }
}

/// An export with a row for each operation has every order several times, with its whole quantity.
pub fn check_differ<'a>(table: &InputTable<'a>, rows: &[GridRow<'a>], order: usize) -> Result<()> {
    let mut seen = Map::default();
    let is_line = |column: &usize| {
        is_order_line(table.title(*column)) && table.column(Role::Product) != Some(*column)
    };
    let line = (0..table.header.heading.width()).find(is_line);
    let has_units = |row: &&GridRow<'a>| table.quantity(**row).is_ok_and(|units| units > Some(0.0));
    for &row in rows.iter().filter(|_| !table.options.add_duplicates).filter(has_units) {
        let text = |column: Option<usize>| Some(table.merged_cell(row, column?)?.text);
        // An order may have a line for each of several dates.
        let [product, demand, due] =
            [Role::Product, Role::Demand, Role::Due].map(|role| table.column(role));
        let texts = [Some(order), product, demand, due, line].map(text);
        seen.try_reserve(1)?;
        if let (Some(first), Some(number)) = (seen.insert(texts, row), texts[0]) {
            let (number, first) = (quoted(number), table.name_row(first));
            let cause = format_args!(
                "{number} has the same product and quantity in {first}; keep one row, pick rows with --where, or use \
                 --add-duplicates"
            );
            return Err(error!(InvalidArgument, "{}: {cause}", table.at_column(row, order)));
        }
    }
    Ok(())
}
