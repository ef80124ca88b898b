//! The bill of materials: a column for each part, or a row for each part of each product.

mod bill;
mod columns;

use super::names::Names;
use super::sheet::refusal;
use super::table::InputTable;
use super::titles::{self, Fit};
use super::values::{is_dash, is_number, text_of};
use super::words::{Caseless, Map};
use crate::base::wording::quoted;
use crate::base::{Result, error, memory};
use crate::io::grid::GridRow;
use crate::io::grid::origin::letters;
use crate::io::role::Role;
use crate::plan::Plan;
use bill::PartsBuilder;
use columns::ColumnContent;
pub use columns::{is_ring, mark};

/// How a table gives its parts.
pub enum Shape {
    Wide(Vec<(usize, ColumnContent)>),
    /// The columns of the part and of its amount.
    Long([usize; 2]),
}

impl Shape {
    /// With `all`, every further column that can be a part is one.
    pub fn of<'a>(table: &mut InputTable<'a>, rows: &[GridRow<'a>], all: bool) -> Result<Self> {
        // A part may be titled Part, but then it is not the same product's in row after row.
        let is_long = |&[part, _]: &[usize; 2]| {
            let is_sure =
                titles::fit(Role::Part, table.title(part)).is_some_and(|fit| fit <= Fit::Usual);
            let is_name = |row: &GridRow| {
                row.cell(part).is_some_and(|cell| !is_number(cell) || cell.text.len() > 3)
            };
            let product = |row: &GridRow<'a>| table.cell(*row, Role::Product).map(|cell| cell.text);
            let repeats = rows.windows(2).any(|pair| product(&pair[0]) == product(&pair[1]));
            all && rows.iter().all(is_name) && (is_sure || repeats)
        };
        let shape = match table.header.bill.filter(is_long) {
            Some(columns) => Shape::Long(columns),
            None => Shape::Wide(columns::choose(table, rows, all)?),
        };
        match &shape {
            Shape::Long([_, amount]) => table.survey(*amount)?,
            Shape::Wide(columns) if columns.is_empty() => {
                return Err(refusal!(
                    table.sheet,
                    "it lists no parts; they need a further column for each part"
                ));
            }
            Shape::Wide(columns) => columns
                .iter()
                .filter(|found| found.1 != ColumnContent::Classes)
                .try_for_each(|found| table.survey(found.0))?,
        }
        Ok(shape)
    }

    pub fn columns(&self) -> Result<Vec<usize>> {
        match self {
            Shape::Wide(columns) => memory::collected(columns.iter().map(|found| found.0)),
            Shape::Long(columns) => memory::copied(columns),
        }
    }

    /// Makes the plan level the parts in `rows`, each of which comes with its product's number.
    pub fn apply<'a>(
        &self,
        plan: &mut Plan,
        table: &InputTable<'a>,
        rows: &[(GridRow<'a>, usize)],
        column_weights: &[f64],
    ) -> Result<()> {
        let mut bill = PartsBuilder::new(table, plan)?;
        match self {
            Shape::Long([part, amount]) => gather_named(&mut bill, rows, *part, Some(*amount))?,
            Shape::Wide(columns) => {
                for (index, &(column, holds)) in columns.iter().enumerate() {
                    check_title(table, column, &columns[..index])?;
                    match holds {
                        ColumnContent::Classes => gather_named(&mut bill, rows, column, None)?,
                        _ => gather_column(&mut bill, rows, column, holds)?,
                    }
                }
            }
        }
        bill.apply(plan, column_weights)
    }

    /// The rows of a bill that is a table of its own, matched to the plan by name. It may be in any
    /// order, and hold other products too.
    pub fn matched<'a>(
        &self,
        plan: &Plan,
        table: &InputTable<'a>,
        rows: &[GridRow<'a>],
    ) -> Result<Vec<(GridRow<'a>, usize)>> {
        let names = Names::of(plan)?;
        let (mut matched, mut first_rows) =
            (Vec::new(), memory::filled(None, plan.product_count())?);
        for &row in rows {
            let name = table.text(row, Role::Product)?;
            if name.is_none() && matches!(self, Shape::Long(_)) {
                return Err(table.error(row, Role::Product, "the product is missing"));
            }
            let Some(product) = name.and_then(|name| names.get(name)) else { continue };
            if let (Some(first), Shape::Wide(_)) = (first_rows[product].replace(row), self) {
                let cause = format_args!(
                    "{} is also in {}",
                    quoted(name.unwrap_or("")),
                    table.name_row(first)
                );
                return Err(table.error(row, Role::Product, cause));
            }
            memory::push(&mut matched, (row, product))?;
        }
        match plan
            .products
            .iter()
            .zip(first_rows)
            .find(|(product, row)| product.units > 0 && row.is_none())
        {
            Some((product, _)) => {
                Err(refusal!(table.sheet, "the bill has no row for {}", quoted(&product.name)))
            }
            None => Ok(matched),
        }
    }
}

/// In a plan, a column with no title is more likely a stray figure than a part.
fn check_title(
    table: &InputTable,
    column: usize,
    earlier: &[(usize, ColumnContent)],
) -> Result<()> {
    let heading = &table.header.heading;
    let (title, place) = (heading.title(column), heading.origin.column(column));
    if table.column(Role::Demand).is_none() || heading.width() == 0 {
        return Ok(());
    }
    if title.own().is_empty() {
        return Err(refusal!(table.sheet, "the part in {place} needs a title"));
    }
    let is_alike = |other: &&(usize, ColumnContent)| {
        let other = heading.title(other.0);
        (other.own(), other.group()) == (title.own(), title.group())
    };
    earlier.iter().find(is_alike).map_or(Ok(()), |alike| {
        Err(refusal!(table.sheet, "{} is also in {place}", heading.describe(alike.0)))
    })
}

fn gather_column<'a>(
    bill: &mut PartsBuilder<'_, 'a>,
    rows: &[(GridRow<'a>, usize)],
    column: usize,
    holds: ColumnContent,
) -> Result<()> {
    let (table, heading) = (bill.table, &bill.table.header.heading);
    let (title, number) = (heading.title(column), bill.parts.len() + 1);
    let part = match (title.joined(), title.own()) {
        (Some(both), _) => bill.add(&*both, Some(column)),
        (None, "") if heading.width() == 0 => bill.add(letters(column), Some(column)),
        (None, "") => bill.add(format_args!("Part {number}"), Some(column)),
        (None, own) => bill.add(own, Some(column)),
    }?;
    for &(row, product) in rows {
        let mark = match (holds, row.cell(column)) {
            (ColumnContent::Marks { has_rings }, Some(cell)) => columns::mark(cell, has_rings),
            _ => None,
        };
        let advised = |error| match error {
            crate::base::Error::InvalidArgument(cause) if table.column(Role::Demand).is_some() => {
                error!(InvalidArgument, "{cause}; if the column is not a part, use --ignore-column")
            }
            other => other,
        };
        bill.parts[part].amounts[product] = match mark {
            Some(is_taken) => f64::from(u8::from(is_taken)),
            None => table.amount_in(row, column).map_err(advised)?.unwrap_or(0.0),
        };
    }
    Ok(())
}

/// A part for each text in a column: with the amounts beside them, or else as classes.
fn gather_named<'a>(
    bill: &mut PartsBuilder<'_, 'a>,
    rows: &[(GridRow<'a>, usize)],
    column: usize,
    amounts: Option<usize>,
) -> Result<()> {
    let (table, mut numbers) = (bill.table, Map::default());
    for &(row, product) in rows {
        let Some(cell) = table.merged_cell(row, column).filter(|&cell| !is_dash(cell)) else {
            continue;
        };
        let name = text_of(cell).map_err(|error| error.at(table.at_column(row, column)))?;
        let part = match (numbers.get(&Caseless(name)), amounts) {
            (Some(&part), _) => part,
            (None, Some(_)) => bill.add(name, None)?,
            (None, None) => {
                bill.add(format_args!("{}: {name}", table.title(column)), Some(column))?
            }
        };
        numbers.try_reserve(1)?;
        numbers.insert(Caseless(name), part);
        // A part may be fitted in several places, each with its row.
        bill.parts[part].amounts[product] += match amounts {
            Some(amounts) => table.amount_in(row, amounts)?.unwrap_or(0.0),
            None => 1.0,
        };
    }
    Ok(())
}
