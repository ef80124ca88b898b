//! The Products sheet, whose rows are matched to the plan's products by name.

use super::log::ReadingLog;
use super::page::Page;
use super::settings::shown;
use crate::base::wording::{joined, listed, quoted, written};
use crate::base::{Result, memory};
use crate::io::grid::Content;
use crate::io::read::products::ListedProduct;
use crate::io::read::sheet::Sheet;
use crate::io::read::table::InputTable;
use crate::io::read::words::{Caseless, Map};
use crate::io::read::{cycle_times, penalty, plan};
use crate::io::role::{Form, Role};
use crate::plan::Plan;
use std::cell::OnceCell;

/// The columns of the Products sheet, but for those that line rules name.
pub const DETAILS: [Role; 12] = [
    Role::Product,
    Role::PackSize,
    Role::Weight,
    Role::AheadWeight,
    Role::BehindWeight,
    Role::Exponent,
    Role::Curve,
    Role::FirstSlot,
    Role::LastSlot,
    Role::Limit,
    Role::CycleTime,
    Role::Stock,
];

/// The plan's products, each once.
#[derive(Default)]
pub struct ProductList<'a> {
    pub names: Vec<&'a str>,
    /// For each name that is a bare number in its cell, that number.
    pub numbers: Vec<Option<f64>>,
    places: Map<Caseless<'a>, usize>,
}

impl<'a> ProductList<'a> {
    pub fn add(&mut self, table: &InputTable<'a>, products: &[ListedProduct<'a>]) -> Result<()> {
        self.places.try_reserve(products.len())?;
        for &ListedProduct { row, name, .. } in products {
            if *self.places.entry(Caseless(name)).or_insert(self.names.len()) == self.names.len() {
                let is_bare = |number: &f64| name.parse() == Ok(*number) && !name.starts_with('0');
                let number = table.cell(row, Role::Product).map(|cell| cell.number);
                memory::push(&mut self.names, name)?;
                memory::push(&mut self.numbers, number.filter(is_bare))?;
            }
        }
        Ok(())
    }
}

/// The place of each product's row. One that has none is given a row with only its name.
pub fn match_rows(
    details: &mut Sheet,
    page: &Page,
    ProductList { names, places, .. }: &ProductList,
    log: &mut ReadingLog,
) -> Result<Vec<usize>> {
    if details.lists.is_empty() {
        memory::push(&mut details.lists, (Role::Product, page.grid.origin.copied()?))?;
    }
    let (mut found, mut others) = (memory::filled(None, names.len())?, Vec::new());
    let turned = OnceCell::new();
    let table = InputTable::of(details, &turned, Form::Bill)?;
    for row in table.rows() {
        let name = table.text(row, Role::Product)?;
        let name = name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?;
        match places.get(&Caseless(name)).map(|&product| found[product].replace(row.place)) {
            Some(Some(first)) => {
                let first = table.name_row(details.grid.row(first));
                let cause = format_args!("{} is also in {first}; keep one row", quoted(name));
                return Err(table.error(row, Role::Product, cause));
            }
            Some(None) => {}
            None => memory::push(&mut others, name)?,
        }
    }
    if !others.is_empty() {
        let (sheet, others) = (&page.grid.origin.name, listed(others.iter().copied()));
        log.note(format_args!("{sheet}: not in the plan, and so not used: {others}"))?;
    }
    let end = page.rows.last().map_or(0, |last| last.index() + 1);
    for (index, place) in found.iter_mut().enumerate().filter(|found| found.1.is_none()) {
        *place = Some(details.grid.row_count());
        details.grid.push(end + index, 0, Content::Text(names[index]))?;
    }
    memory::gathered(found.into_iter().flatten())
}

/// A plan with no demands yet.
pub fn with_details<'a>(table: &InputTable<'a>, products: &[ListedProduct<'a>]) -> Result<Plan> {
    let mut plan = plan::with_demands(table, products)?;
    penalty::apply(&mut plan, table, products)?;
    cycle_times::set(&mut plan, table, products)?;
    for (product, listed) in products.iter().enumerate() {
        plan.set_stock(product, table.count(listed.row, Role::Stock)?.unwrap_or(0))?;
    }
    Ok(plan)
}

pub fn list_details(
    page: &Page,
    columns: &[usize],
    products: &[ListedProduct],
    log: &mut ReadingLog,
) -> Result<()> {
    for (list, &column) in columns.iter().enumerate().skip(1) {
        let given = products.iter().filter_map(|product| Some((product, product.row.cell(list)?)));
        let rows = given.clone().map(|(product, _)| product.row.index());
        let (Some(first), Some(last)) = (rows.clone().min(), rows.max()) else { continue };
        let each = given.map(|(product, cell)| {
            written(move |out| write!(out, "{}: {}", product.name, shown(cell)))
        });
        log.add(page.title(column), joined(each), page.place(first, last, Some(column)))?;
    }
    Ok(())
}
