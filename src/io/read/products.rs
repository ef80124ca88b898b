//! From the rows of a plan to its products. A product may have several rows, as in a list of orders.

use super::date_cells::may_be_dated;
use super::names::Names;
use super::orders;
use super::rounding::whole_units;
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::words::{Caseless, Map};
use crate::base::wording::{counted, joined, quoted};
use crate::base::{Error, Result, ensure, error, memory};
use crate::io::grid::{Cell, GridRow, Kind, RowMark};
use crate::io::role::Role;
use crate::io::text::number::Spelling;
use crate::plan::{MAX_PRODUCTS, Plan};
use std::fmt::Display;

pub struct ListedProduct<'a> {
    /// The first of its rows.
    pub row: GridRow<'a>,
    pub name: &'a str,
    pub demand: u32,
}

/// What it means when a product has a second row.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeats<'c> {
    /// More demand, if anything says so. The rows must agree in these further columns.
    Add(&'c [usize]),
    /// Another of its parts.
    Restate,
}

pub fn read<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    repeats: Repeats,
) -> Result<Vec<ListedProduct<'a>>> {
    let (mut products, mut numbers) = (Vec::<ListedProduct>::new(), Map::<&str, usize>::default());
    let (order, mut blanks) = (orders::column(table, rows)?, Vec::new());
    // Each product's units before rounding.
    let (mut sums, rounding) = (Vec::new(), table.options.rounding);
    for &row in rows {
        let name = table.text(row, Role::Product)?;
        let name = name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?;
        let demand = table.quantity(row)?;
        numbers.try_reserve(1)?;
        let number = *numbers.entry(name).or_insert(products.len());
        let Some(product) = products.get_mut(number) else {
            let at = table.at(row, Role::Product);
            ensure!(
                number < MAX_PRODUCTS,
                TooLarge,
                "{at}: this makes {} products; the limit is {MAX_PRODUCTS}",
                number + 1
            );
            let units = demand.unwrap_or(0.0);
            memory::push(
                &mut products,
                ListedProduct { row, name, demand: whole_units(units, rounding) },
            )?;
            memory::push(&mut sums, units)?;
            if demand.is_none() {
                memory::push(&mut blanks, number)?;
            }
            continue;
        };
        product.demand = match (repeats, demand) {
            (_, None) if !table.sheet.is_lists() => product.demand,
            (Repeats::Add(further), _) => {
                check_addable(table, product, row, order.is_some(), further)?;
                sums[number] += demand.unwrap_or(0.0);
                let sum = whole_units(sums[number], rounding);
                let (at, most) = (table.at(row, Role::Demand), i32::MAX as u32);
                ensure!(
                    sum <= most,
                    TooLarge,
                    "{at}: the product's rows add up to more than the limit of {most}"
                );
                sum
            }
            (Repeats::Restate, _) if demand == Some(sums[number]) => product.demand,
            (Repeats::Restate, _) => {
                return Err(twice(
                    table,
                    product,
                    row,
                    "; in a bill, its rows must give one demand",
                ));
            }
        };
    }
    if products.is_empty() {
        return Err(match table.sheet.is_lists() {
            true => error!(InvalidArgument, "{}: this list has no products", table.sheet.at(0, 0)),
            false => refusal!(table.sheet, "there are no products below the header"),
        });
    }
    if let (Repeats::Add(_), Some(column)) =
        (repeats, order.filter(|_| rows.len() > products.len()))
    {
        orders::check_differ(table, rows, column)?;
        let (rows, column) = (counted(rows.len(), "row"), table.header.heading.describe(column));
        if !table.options.calendar.is_calendar() {
            note!(table.sheet, "added up {rows} by product, as {column} tells them apart")?;
        }
    }
    blanks.retain(|&number| products[number].demand == 0);
    if !blanks.is_empty() {
        let rows = joined(blanks.iter().map(|&number| table.name_row(products[number].row)));
        note!(table.sheet, "an empty demand or a dash was read as none in {rows}")?;
    }
    note_hidden(table, rows)?;
    check_names(table, &products)?;
    Ok(products)
}

/// Each row that names one of the plan's products, with that product's number.
pub fn numbered<'a>(
    plan: &Plan,
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
) -> Result<Vec<(GridRow<'a>, usize)>> {
    let names = Names::of(plan)?;
    let number = |row| names.get(table.merged_cell(row, table.column(Role::Product)?)?.text);
    memory::gathered(rows.iter().filter_map(|&row| Some((row, number(row)?))))
}

fn twice(table: &InputTable, product: &ListedProduct, row: GridRow, more: impl Display) -> Error {
    let (name, first) = (quoted(product.name), table.name_row(product.row));
    table.error(row, Role::Product, format_args!("{name} is also in {first}{more}"))
}

/// Two rows of one product can be added only if they agree on all but the demand.
fn check_addable<'a>(
    table: &InputTable<'a>,
    product: &ListedProduct<'a>,
    row: GridRow<'a>,
    are_orders: bool,
    further: &[usize],
) -> Result<()> {
    let is_merged = table.cell(row, Role::Product).is_none();
    let is_dated = table.options.calendar.is_calendar();
    let of_orders = [Role::Due, Role::Earliest, Role::Order];
    let are_orders =
        are_orders || (is_dated && of_orders.iter().any(|&role| table.column(role).is_some()));
    if !(table.options.add_duplicates || are_orders || is_merged) {
        let differs = |cell: &Cell| {
            product.row.cell(cell.column).is_some_and(|other| other.text != cell.text)
        };
        let advice = table.advice(match row.cells().filter(differs).any(|cell| Some(cell.column) != table.column(Role::Demand) && may_be_dated(cell)) {
            true if !is_dated => ", pick rows with --where, use --add-duplicates, or to keep their dates give a calendar such as --shift 06:00-14:00",
            _ => ", pick rows with --where, or use --add-duplicates",
        });
        return Err(twice(table, product, row, format_args!("; keep one row{advice}")));
    }
    let rows = [product.row, row];
    let are_dated_orders = is_dated && are_orders;
    if !are_dated_orders && rows.iter().any(|&row| table.cell(row, Role::Built).is_some()) {
        return Err(twice(
            table,
            product,
            row,
            ", and rows with units built cannot be added; keep one row",
        ));
    }
    let of_row = [Role::Product, Role::Demand, Role::Built, Role::Stock, Role::Delivered];
    let settings = table
        .header
        .roles
        .iter()
        .filter(|(role, _)| !(of_row.contains(role) || is_dated && of_orders.contains(role)));
    for column in settings.map(|setting| setting.1).chain(further.iter().copied()) {
        // 1.5 is 1.50, and every time of day has the same text.
        let value = |cell: Cell<'a>| match table.figure(cell) {
            None if cell.kind == Kind::Date => ("", cell.number),
            None => (cell.text, 0.0),
            Some(figure) => ("", figure),
        };
        let [first, second] = rows.map(|row| table.merged_cell(row, column).map(value));
        if first != second {
            let column = table.header.heading.describe(column);
            return Err(twice(
                table,
                product,
                row,
                format_args!(", and the two differ in {column}"),
            ));
        }
    }
    Ok(())
}

fn note_hidden(table: &InputTable, rows: &[GridRow]) -> Result<()> {
    let hidden = rows.iter().filter(|row| row.is(RowMark::Hidden)).map(|&row| table.name_row(row));
    match hidden.clone().next() {
        Some(_) => note!(table.sheet, "counted though hidden or filtered out: {}", joined(hidden)),
        None => Ok(()),
    }
}

/// Points out names that are likely mistakes.
fn check_names(table: &InputTable, products: &[ListedProduct]) -> Result<()> {
    let letters = |name| Caseless(name).characters().filter(|&c| c != ' ');
    let mut sorted = memory::collected(products.iter())?;
    sorted.sort_unstable_by(|a, b| {
        letters(a.name).cmp(letters(b.name)).then(a.row.place.cmp(&b.row.place))
    });
    let mut same_names =
        sorted.windows(2).filter(|pair| letters(pair[0].name).eq(letters(pair[1].name)));
    if table.sheet.is_lists() {
        // Excel takes A and a for one, and a formula has nowhere to say that prv does not.
        let mut seen = Map::default();
        seen.try_reserve(products.len())?;
        let repeat = products
            .iter()
            .find_map(|later| Some((seen.insert(Caseless(later.name), later)?, later.row)));
        repeat.map_or(Ok(()), |(earlier, row)| {
            Err(twice(table, earlier, row, " but for its case; keep one row"))
        })?;
    }
    if let Some([earlier, later]) = same_names.next() {
        let (at, one, other) =
            (table.name_row(later.row), quoted(later.name), quoted(earlier.name));
        note!(table.sheet, "{at}: {one} and {other} were read as two products")?;
    }
    // Excel saves a long code in a CSV file as it shows it, as in 1.23457E+11.
    let is_rounded = |product: &&ListedProduct| {
        product.name.contains("E+") && Spelling::of(product.name, None).is_some()
    };
    products.iter().find(is_rounded).map_or(Ok(()), |product| {
        let (at, name) = (table.name_row(product.row), quoted(product.name));
        note!(table.sheet, "{at}: {name} looks like a code that Excel has rounded; the workbook itself has it whole")
    })
}
