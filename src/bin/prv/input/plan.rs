//! From a table and the options to a [`Plan`].

use super::file::read_table;
use super::grid::Row;
use super::header::{Form, same_title};
use super::named::{NamedPlan, NamedProduct};
use super::table::Table;
use super::{parts, penalty, rules, totals};
use crate::args::{PlanArgs, ReadingArgs, Role};
use crate::messages::{listed, note, quoted};
use crate::number::typed;
use anyhow::{Context, Result, bail, ensure};
use prv::Plan;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

const PLAN: Form = Form {
    required: &[Role::Product, Role::Demand],
    optional: &[
        Role::Weight,
        Role::AheadWeight,
        Role::BehindWeight,
        Role::Exponent,
        Role::Curve,
        Role::FirstSlot,
        Role::LastSlot,
        Role::Limit,
        Role::PackSize,
        Role::Built,
    ],
    sheets: &["plan"],
    megabytes: 32,
    is_plan: true,
};

pub fn read_plan(args: &PlanArgs) -> Result<NamedPlan> {
    let mut table = read_table(&args.plan, &PLAN, &args.reading)?;
    check_column_options(&table, &args.reading)?;
    let part_columns = parts::columns(&table, &args.parts)?;
    part_columns.iter().for_each(|&column| table.survey(column));
    let table = &table;
    note_unused(table, &part_columns);

    let (rows, mut named) = read_products(table, &part_columns, args)?;
    penalty::apply(&mut named, table, &rows, &args.penalties)?;
    parts::apply(&mut named, table, &rows, &part_columns, &args.parts)?;
    rules::apply(&mut named, table, &rows, args)?;
    named.plan.describe_for_now(named.parts.clone(), named.built_is_counted);
    Ok(named)
}

fn check_column_options(table: &Table, args: &ReadingArgs) -> Result<()> {
    for (index, (role, _)) in args.column.iter().enumerate() {
        let is_first = args.column[..index].iter().all(|earlier| earlier.0 != *role);
        ensure!(is_first, "--column names the {role} twice");
    }
    for ignored in &args.ignore_column {
        let is_in_plan = table.header().titles.iter().any(|title| same_title(ignored, title));
        let may_be_in_sequence = [Role::Slot, Role::Demand].iter().any(|role| role.fits(ignored));
        if !is_in_plan && !may_be_in_sequence {
            note!("{}: there is no column {} to ignore", table.place, quoted(ignored));
        }
    }
    Ok(())
}

/// A mistyped title must not pass unseen.
fn note_unused(table: &Table, part_columns: &[usize]) {
    let unused = table.further_columns().into_iter().filter(|at| !part_columns.contains(at));
    let titles = unused.map(|column| &table.header().titles[column]);
    let titles: Vec<_> = titles.filter(|title| !title.is_empty()).collect();
    if !titles.is_empty() {
        note!("{}: columns not used: {}", table.place, listed(titles));
    }
}

/// The products with their demands and packs, and the row of each.
fn read_products<'t>(
    table: &'t Table,
    part_columns: &[usize],
    args: &PlanArgs,
) -> Result<(Vec<Row<'t>>, NamedPlan)> {
    let (mut rows, mut products) = (Vec::new(), Vec::<NamedProduct>::new());
    let mut numbers = HashMap::new();
    for (row, name, demand) in totals::product_rows(table)? {
        match numbers.entry(name.to_owned()) {
            Entry::Vacant(entry) => {
                entry.insert(products.len());
                let pack_size = table.count(row, Role::PackSize)?.unwrap_or(args.pack_size);
                products.push(NamedProduct { name: name.to_owned(), demand, pack_size });
                rows.push(row);
            }
            Entry::Occupied(entry) => {
                let (first, product) = (rows[*entry.get()], &mut products[*entry.get()]);
                let twice = format!("{} is also in row {}", quoted(name), first.number);
                if !args.reading.add_duplicates {
                    let cause = format!("{twice}; keep one row, or use --add-duplicates");
                    return Err(table.error(row, Role::Product, cause));
                }
                check_alike(table, [first, row], part_columns)
                    .with_context(|| format!("{}: {twice}", table.at_row(row)))?;
                product.demand = product.demand.saturating_add(demand);
            }
        }
    }
    ensure!(!products.is_empty(), "{}: there are no products below the header", table.place);
    note_lookalikes(table, &rows, &products);
    note_rounded_codes(table, &rows, &products);

    // Demands come after pack sizes, since the limit is on slots and not on units.
    let mut plan = Plan::new(&vec![0; products.len()]).with_context(|| table.place.clone())?;
    plan.count_messages_from_one(true);
    for (index, (product, &row)) in products.iter().zip(&rows).enumerate() {
        plan.set_name(index, &product.name)?;
        plan.set_pack_size(index, product.pack_size)
            .with_context(|| table.at(row, Role::PackSize))?;
        plan.set_demand(index, product.demand).with_context(|| table.at(row, Role::Demand))?;
    }
    let named = NamedPlan {
        plan,
        products,
        parts: Vec::new(),
        objective: String::new(),
        is_min_max: false,
        built_slots: 0,
        built_is_counted: false,
        fixed_slots: Vec::new(),
        has_rules: false,
        numbers,
    };
    Ok((rows, named))
}

/// Two rows of one product can be added only if they agree on all but the demand.
fn check_alike(table: &Table, rows: [Row; 2], part_columns: &[usize]) -> Result<()> {
    let header = table.header();
    if rows.iter().any(|&row| table.cell(row, Role::Built).is_some()) {
        bail!("rows with units built cannot be added; keep one row");
    }
    let settings = header.roles.iter().filter(|(role, _)| *role != Role::Demand);
    for column in settings.map(|setting| setting.1).chain(part_columns.iter().copied()) {
        let [first, second] = rows.map(|row| row.cell(column).map(|cell| cell.text));
        ensure!(first == second, "the two differ in {}", header.describe(column));
    }
    Ok(())
}

fn note_lookalikes(table: &Table, rows: &[Row], products: &[NamedProduct]) {
    let mut seen = HashMap::new();
    let pair = products.iter().zip(rows).find_map(|(product, &row)| {
        let earlier = seen.insert(product.name.to_lowercase().replace(' ', ""), &product.name)?;
        Some((row, quoted(&product.name), quoted(earlier)))
    });
    if let Some((row, name, earlier)) = pair {
        note!("{}: {name} and {earlier} were read as two products", table.at_row(row));
    }
}

/// Excel saves a long code in a CSV file as it shows it, as in 1.23457E+11.
fn note_rounded_codes(table: &Table, rows: &[Row], products: &[NamedProduct]) {
    let is_rounded = |name: &str| name.contains("E+") && typed(name).is_ok();
    if let Some((product, &row)) = products.iter().zip(rows).find(|found| is_rounded(&found.0.name))
    {
        let (at, name) = (table.at_row(row), quoted(&product.name));
        note!(
            "{at}: {name} looks like a code that Excel has rounded; the workbook itself has it whole"
        );
    }
}
