//! From a table to a plan.

use super::export_titles::is_past_due;
use super::header::Header;
use super::labels::{TotalSign, total_sign};
use super::line::{self, ProductColumns};
use super::parts::Shape;
use super::products::{self, ListedProduct, Repeats};
use super::sheet::{Sheet, note};
use super::table::InputTable;
use super::titles::{self, Fit};
use super::{cycle_times, dated, day_columns, filter, penalty, rows, rules, status};
use crate::base::wording::{counted, joined, quoted};
use crate::base::{Result, ensure, memory};
use crate::io::grid::GridRow;
use crate::io::role::Role;
use crate::plan::Plan;

/// A table's products, the rows that they came from, and how it gives any parts.
pub fn contents<'a>(
    table: &mut InputTable<'a>,
) -> Result<(Vec<ListedProduct<'a>>, Vec<GridRow<'a>>, Option<Shape>)> {
    check_column_options(table)?;
    day_columns::resolve(table)?;
    note_columns(table)?;
    note_rivals(table)?;
    let (rows, statuses) = wanted_rows(table)?;
    dated::check_dates_used(table, &rows)?;
    let (wants_parts, all_parts) = (table.options.wants_parts(), table.options.all_parts);
    let shape = wants_parts.then(|| Shape::of(table, &rows, all_parts)).transpose()?;
    let part_columns = shape.as_ref().map_or(Ok(Vec::new()), Shape::columns)?;
    let repeats = if let Some(Shape::Long(_)) = shape {
        Repeats::Restate
    } else {
        Repeats::Add(&part_columns)
    };
    let products = products::read(table, &rows, repeats)?;
    check_row_totals(table, &rows)?;
    let units = table
        .column(Role::CycleTime)
        .and_then(|times| cycle_times::unit_column(table, times, &products));
    let used = memory::gathered(part_columns.iter().chain(&statuses).copied().chain(units))?;
    find_unused(table, &used, rows.len() > products.len() || dated::has_orders(table))?;
    status::note_delivered(table, &rows, &table.sheet.unused.borrow())?;
    if table.options.line_rules.is_empty() && !table.options.awaits_rules {
        note_unused(table, table.sheet)?;
    }
    Ok((products, rows, shape))
}

/// The rows with something to make, and the columns whose statuses have ruled out others.
pub fn wanted_rows<'a>(table: &InputTable<'a>) -> Result<(Vec<GridRow<'a>>, Vec<usize>)> {
    let mut rows = rows::product_rows(table)?;
    filter::apply(table, &mut rows)?;
    let statuses = status::drop_closed(table, &mut rows)?;
    Ok((rows, statuses))
}

pub fn read(table: &mut InputTable) -> Result<Plan> {
    let (products, rows, shape) = contents(table)?;
    let mut plan = with_demands(table, &products)?;
    penalty::apply(&mut plan, table, &products)?;
    let first_rows;
    let order_rows = if let Some(Shape::Long(_)) = shape {
        first_rows = memory::collected(products.iter().map(|product| product.row))?;
        &first_rows
    } else {
        &rows
    };
    let built = dated::apply(&mut plan, table, &products, order_rows)?;
    if let Some(shape) = shape {
        let numbered = if let Shape::Long(_) = shape {
            products::numbered(&plan, table, &rows)?
        } else {
            memory::collected(
                products.iter().enumerate().map(|(number, product)| (product.row, number)),
            )?
        };
        shape.apply(&mut plan, table, &numbered, &[])?;
    }
    rules::apply(&mut plan, table, &products, built.as_deref())?;
    if !table.options.line_rules.is_empty() {
        let product_columns = ProductColumns::new(&plan, table, &rows)?;
        line::add_options(&mut plan, table.sheet, &product_columns)?;
        if !table.options.awaits_rules {
            note_unused(table, table.sheet)?;
        }
    }
    Ok(plan)
}

fn check_column_options(table: &InputTable) -> Result<()> {
    let options = table.options;
    for (index, (role, _)) in options.columns.iter().enumerate() {
        let is_first = options.columns[..index].iter().all(|earlier| earlier.0 != *role);
        ensure!(is_first, InvalidArgument, "--column names the {role} twice");
    }
    let is_wanted = |&role: &Role| options.title_of(role).is_some() || table.column(role).is_some();
    if let Some(role) = Role::WITH_CALENDAR.into_iter().find(is_wanted) {
        ensure!(
            options.calendar.is_calendar(),
            InvalidArgument,
            "the role {role} needs a calendar, such as --shift 06:00-14:00 or --days 20"
        );
    }
    ensure!(
        table.column(Role::Delivered).is_none() || table.header.days.is_empty(),
        InvalidArgument,
        "the role delivered is for a list of orders, and not for a column for each date"
    );
    for ignored in &options.ignored {
        let fits = |role| titles::fit(role, ignored).is_some_and(|fit| fit < Fit::Likely);
        let may_be_in_sequence = fits(Role::Slot) || fits(Role::Demand);
        if table.named(ignored)?.is_empty() && !may_be_in_sequence {
            note!(table.sheet, "there is no column {} to ignore", quoted(ignored))?;
        }
    }
    Ok(())
}

/// Any title but the role's own name is a guess, however good.
fn note_columns(table: &InputTable) -> Result<()> {
    let describe = |role| table.column(role).map(|column| table.header.heading.describe(column));
    match (describe(Role::Product), describe(Role::Demand)) {
        _ if table.has_expected_titles => Ok(()),
        (Some(product), Some(first)) if !table.header.days.is_empty() => {
            let days = counted(table.header.days.len(), "date");
            note!(
                table.sheet,
                "took {product} as the product, and the units due on {days} from {first} on"
            )
        }
        (Some(product), Some(demand))
            if !table.header.is_plain || table.header.grid.origin.is_turned =>
        {
            note!(table.sheet, "took {product} as the product and {demand} as the demand")
        }
        (Some(product), None) => {
            note!(table.sheet, "took {product} as the product and each row as one unit")
        }
        _ => Ok(()),
    }
}

/// Tells of the columns that a reader of the titles would expect to count, or expect not to.
fn note_rivals(table: &InputTable) -> Result<()> {
    let Header { heading, grid, roles, passed_over, .. } = &table.header;
    for passed in passed_over {
        let (column, role, cause) = (heading.describe(passed.column), passed.role, passed.cause);
        note!(
            table.sheet,
            "{column} is not the {role}, since it {cause}; if that is wrong, use --column {role}=TITLE"
        )?;
    }
    let is_unasked =
        |role| table.options.title_of(role).is_none() && table.options.hidden_columns.is_none();
    let is_a_day = |role| role == Role::Demand && !table.header.days.is_empty();
    let hidden = roles
        .iter()
        .filter(|&&(role, at)| grid.is_column_hidden(at) && is_unasked(role) && !is_a_day(role));
    if hidden.clone().next().is_some() {
        let hidden = joined(hidden.map(|&(_, column)| heading.describe(column)));
        note!(
            table.sheet,
            "used though hidden: {hidden}; if that is wrong, use --hidden-columns skip"
        )?;
    }
    Ok(())
}

/// Beside a column for each day, a total that differs shows that some units have no date.
fn check_row_totals<'a>(table: &InputTable<'a>, rows: &[GridRow<'a>]) -> Result<()> {
    let mut totals =
        if table.header.days.is_empty() { Vec::new() } else { table.further_columns()? };
    totals.retain(|&column| is_row_total(table, column));
    let days = table.header.days.iter();
    let past_due = memory::gathered(days.filter(|day| is_past_due(day.1.text)).map(|day| day.0))?;
    // Fractions may be saved as they are shown, and then miss their total.
    let slack = if table.options.rounding.is_some() { 0.5 } else { 0.0 };
    for &row in rows.iter().filter(|_| !totals.is_empty()) {
        let sum = table.quantity(row)?.unwrap_or(0.0);
        let overdue =
            past_due.iter().filter_map(|&column| table.figure(row.cell(column)?)).sum::<f64>();
        for cell in row.cells().filter(|cell| totals.binary_search(&cell.column).is_ok()) {
            let stated = table.figure(cell).unwrap_or(sum);
            ensure!(
                [sum, sum - overdue].iter().any(|sum| (stated - sum).abs() <= slack),
                InvalidArgument,
                "{}: this is {stated}, but the row's dates add up to {sum}; correct it, or leave it out with --ignore-column",
                table.at_column(row, cell.column)
            );
        }
    }
    Ok(())
}

fn is_row_total(table: &InputTable, column: usize) -> bool {
    let title = table.title(column);
    let is_demand = || titles::fit(Role::Demand, title).is_some_and(|fit| fit <= Fit::Usual);
    !table.header.days.is_empty()
        && !title.is_empty()
        && (total_sign(title) == TotalSign::Outright || is_demand())
}

pub fn find_unused(table: &InputTable, used: &[usize], has_repeats: bool) -> Result<()> {
    let order = table.header.order.filter(|_| has_repeats).map(|order| order.0);
    let mut unused = table.further_columns()?;
    unused.retain(|&at| {
        !used.contains(&at)
            && table.header.passed_over.iter().all(|passed| passed.column != at)
            && !table.title(at).is_empty()
            && Some(at) != order
            && !is_row_total(table, at)
    });
    table.sheet.unused.replace(unused);
    Ok(())
}

/// A mistyped title must not pass unseen. The note is left on the sheet that is being read.
pub fn note_unused(table: &InputTable, reading: &Sheet) -> Result<()> {
    let unused = memory::copied(&table.sheet.unused.borrow())?;
    let titles = joined(unused.iter().map(|&column| table.header.heading.title(column).shown()));
    let is_due = |&column: &usize| {
        titles::fit(Role::Due, table.title(column)).is_some_and(|fit| fit <= Fit::Usual)
    };
    let advice = match () {
        () if table.options.all_parts => "; to level one as a part, name it with --class",
        () if !table.options.calendar.is_calendar() && unused.iter().any(is_due) => {
            "; to keep due dates, give a calendar such as --shift 06:00-14:00"
        }
        () => "",
    };
    if !unused.is_empty() {
        reading.note_about(table.sheet, format_args!("columns not used: {titles}{advice}"))?;
    }
    table.sheet.unused.take();
    Ok(())
}

pub fn with_demands<'a>(table: &InputTable<'a>, products: &[ListedProduct<'a>]) -> Result<Plan> {
    // Demands come after pack sizes, since the limit is on slots and not on units.
    let mut plan = Plan::new(&memory::filled(0, products.len())?)?;
    plan.count_messages_from_one(true);
    for (index, &ListedProduct { row, name, demand }) in products.iter().enumerate() {
        plan.set_name(index, name)?;
        let pack_size = table.count(row, Role::PackSize)?.unwrap_or(table.options.pack_size);
        plan.set_pack_size(index, pack_size)
            .map_err(|error| error.at(table.at(row, Role::PackSize)))?;
        let demand = if dated::has_orders(table) { 0 } else { demand };
        plan.set_demand(index, demand).map_err(|error| error.at(table.at(row, Role::Demand)))?;
    }
    Ok(plan)
}
