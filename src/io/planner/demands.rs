//! The Plan and Orders sheets, which give the products and what is wanted of each.

use super::details::{DETAILS, ProductList, list_details, match_rows, with_details};
use super::log::ReadingLog;
use super::page::Page;
use super::settings::Settings;
use crate::base::wording::counted;
use crate::base::{Result, ensure, error, memory};
use crate::io::grid::GridRow;
use crate::io::options::CalendarOptions;
use crate::io::read::products::ListedProduct;
use crate::io::read::table::InputTable;
use crate::io::read::{dated, plan, rules};
use crate::io::role::{Form, Role};
use crate::plan::Plan;
use std::cell::OnceCell;
use std::mem::take;

const OWN_TITLES: [&str; 4] = ["Product", "Quantity", "Due", "Earliest"];

pub struct ReadDemands {
    pub plan: Plan,
    /// For each product whose name is a bare number, that number.
    pub numbers: Vec<Option<f64>>,
    /// The columns of the Products sheet that nothing has used yet.
    pub further: Vec<usize>,
}

/// The products are those of Plan, and then any others that are ordered.
pub fn read(
    [wanted, ordered, described]: [&Page; 3],
    settings: &mut Settings,
    log: &mut ReadingLog,
) -> Result<ReadDemands> {
    let (turned, has_orders, mut product_list) =
        (OnceCell::new(), !ordered.rows.is_empty(), ProductList::default());
    let demands = wanted.only(&[Role::Product, Role::Demand], 2, log)?;
    let mut table = InputTable::of(&demands, &turned, Form::Plan)?;
    let asked = read_asked(&mut table, wanted, has_orders, log)?;

    let mut reading = take(&mut settings.reading);
    settings.options.calendar.date_order = reading.calendar.date_order;
    reading.calendar = take(&mut settings.options.calendar);
    check_clock(&mut reading.calendar, ordered)?;
    let orders = ordered.table(reading)?;
    let mut order_table =
        has_orders.then(|| InputTable::of(&orders, &turned, Form::Plan)).transpose()?;
    if let Some(table) = &mut order_table {
        let is_own = |&(_, column): &(Role, usize)| OWN_TITLES.contains(&table.title(column));
        table.has_expected_titles = table.header.roles.iter().all(is_own);
    }
    let (more, order_rows, _) =
        order_table.as_mut().map(plan::contents).transpose()?.unwrap_or_default();
    product_list.add(&table, &asked)?;
    order_table.iter().try_for_each(|table| product_list.add(table, &more))?;

    let (mut sheet, columns) =
        described.lists(&DETAILS, usize::from(described.header.is_some()))?;
    sheet.options.objective = settings.options.objective;
    sheet.options.best_sum = settings.options.best_sum;
    let places = match_rows(&mut sheet, described, &product_list, log)?;
    let details = InputTable::of(&sheet, &turned, Form::Bill)?;
    let listed = |(&name, place)| ListedProduct { row: sheet.grid.row(place), name, demand: 0 };
    let products = memory::collected(product_list.names.iter().zip(places).map(listed))?;
    let mut plan = with_details(&details, &products)?;
    list_details(described, &columns, &products, log)?;
    if products.iter().any(|product| details.cell(product.row, Role::Stock).is_some()) {
        check_stock(described, order_table.as_ref(), log)?;
    }

    for (product, &ListedProduct { row, demand, .. }) in asked.iter().enumerate() {
        plan.set_demand(product, demand).map_err(|error| error.at(table.at(row, Role::Demand)))?;
    }
    let built = match &order_table {
        Some(table) => Some(add_orders(&mut plan, table, &order_rows, ordered, log)?),
        None => orders.options.calendar.apply(&mut plan, None).map(|()| None)?,
    };
    rules::apply(&mut plan, &details, &products, built.as_deref())?;
    log.take_notes(&sheet)?;
    Ok(ReadDemands { plan, numbers: product_list.numbers, further: described.others(&columns)? })
}

fn read_asked<'a>(
    table: &mut InputTable<'a>,
    page: &Page,
    has_orders: bool,
    log: &mut ReadingLog,
) -> Result<Vec<ListedProduct<'a>>> {
    for role in DETAILS[1..].iter().copied().chain([Role::Built, Role::Due]) {
        if let (Some(column), Some(header)) = (page.column(role)?, page.header) {
            let at = page.at(header, column);
            return Err(error!(
                InvalidArgument,
                "{at}: this sheet takes only products and demands; {role} has its place on another"
            ));
        }
    }
    if table.sheet.grid.row_count() == 0 {
        let name = &page.grid.origin.name;
        ensure!(
            has_orders,
            InvalidArgument,
            "{name}: it lists no products, and there are no orders"
        );
        return Ok(Vec::new());
    }
    let asked = plan::contents(table)?.0;
    let units = asked.iter().map(|product| u64::from(product.demand)).sum::<u64>();
    let products = counted(asked.len(), "product");
    log.add("Demands", format_args!("{units} units of {products}"), page.extent())?;
    log.take_notes(table.sheet).map(|()| asked)
}

fn check_stock(page: &Page, orders: Option<&InputTable>, log: &mut ReadingLog) -> Result<()> {
    let name = &page.grid.origin.name;
    match orders.map(|table| table.column(Role::Stock)) {
        Some(Some(_)) => {
            Err(error!(InvalidArgument, "{name}: the orders give the stock too; keep one column"))
        }
        Some(None) => Ok(()),
        None => log.note(format_args!("{name}: stock covers only orders, and there are none")),
    }
}

fn check_clock(calendar: &mut CalendarOptions, orders: &Page) -> Result<()> {
    if calendar.is_calendar() {
        return Ok(());
    }
    let name = &orders.grid.origin.name;
    ensure!(
        orders.rows.is_empty(),
        InvalidArgument,
        "{name}: orders need a shift on the Calendar sheet"
    );
    ensure!(
        calendar.takt.is_some(),
        InvalidArgument,
        "give a shift on the Calendar sheet, or a takt on the Settings sheet"
    );
    (calendar.allow_late, calendar.due_time) = (None, None);
    Ok(())
}

/// Gives each product's built units.
fn add_orders<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    page: &Page,
    log: &mut ReadingLog,
) -> Result<Vec<u32>> {
    dated::note_columns(table, rows)?;
    let built = dated::add_orders(plan, table, rows)?;
    let units = plan.orders.iter().map(|order| u64::from(order.quantity)).sum::<u64>();
    let orders = counted(plan.orders.len(), "order");
    log.add("Orders", format_args!("{units} units in {orders}"), page.extent())?;
    let units = built.iter().copied().map(u64::from).sum::<u64>();
    if units > 0 {
        log.add("Built", format_args!("{units} units of those orders"), page.extent())?;
    }
    log.take_notes(table.sheet)?;
    let unused = DETAILS[1..].iter().filter(|&&role| role != Role::Stock);
    page.note_columns(&memory::gathered(unused.filter_map(|&role| table.column(role)))?, log)?;
    if table.options.calendar.from.is_none() && plan.has_dated_orders() {
        let first = plan.first_date();
        log.note(format_args!("work starts on {first}; if that is wrong, give the First day"))?;
    }
    Ok(built)
}
