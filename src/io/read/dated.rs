//! What a calendar makes of a plan's rows: orders with dates, opening stock and cycle times.

use super::names::Names;
use super::products::{ListedProduct, numbered};
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::values::{is_dash, is_number, text_of};
use super::words::words;
use super::{dates, header, orders};
use crate::base::wording::{counted, joined, written};
use crate::base::{Result, ensure, memory};
use crate::io::grid::{GridRow, Kind};
use crate::io::role::Role;
use crate::io::text::clock;
use crate::io::text::date::DateStyle;
use crate::plan::{Order, Plan};
use crate::time::Date;

/// Whether the rows are orders, which give the demands, and not demands themselves.
pub fn has_orders(table: &InputTable) -> bool {
    let roles = [Role::Due, Role::Earliest, Role::Stock, Role::Order];
    table.options.calendar.is_calendar()
        && (roles.iter().any(|&role| table.column(role).is_some())
            || table.header.order.is_some()
            || !table.header.days.is_empty())
}

/// Gives the plan its clock or calendar, and its orders. With orders, it returns each product's
/// built units.
pub fn apply<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
    rows: &[GridRow<'a>],
) -> Result<Option<Vec<u32>>> {
    let options = &table.options.calendar;
    if !options.is_calendar() {
        return options.apply(plan, None).map(|()| None);
    }
    note_columns(table, rows)?;
    set_cycle_times(plan, table, products)?;
    if !has_orders(table) {
        return options.apply(plan, None).map(|()| None);
    }
    let built = add_orders(plan, table, rows)?;
    let resumes_on = plan.calendar.resume.and_then(|resume| resume.date());
    if options.from.is_none() && resumes_on.is_none() && plan.has_dated_orders() {
        note!(table.sheet, "work starts on {}; if that is wrong, use --from", plan.first_date())?;
    }
    Ok(Some(built))
}

pub fn set_cycle_times<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
) -> Result<()> {
    products.iter().enumerate().try_for_each(|(product, listed)| {
        let set = plan.set_cycle_time(product, cycle_time(table, listed.row)?);
        set.map_err(|error| error.at(table.at(listed.row, Role::CycleTime)))
    })
}

/// Adds each row as an order, and then the calendar. Gives each product's built units.
pub fn add_orders<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
) -> Result<Vec<u32>> {
    let rows = numbered(plan, table, rows)?;
    // Stock comes first, so that the limit on slots is judged by what is really to be made.
    read_stock(plan, table, &rows)?;
    let reader = OrderReader::new(table, &rows)?;
    let mut built = memory::filled(0_u32, plan.product_count())?;
    for &(row, product) in &rows {
        let own = table.count(row, Role::Built)?.unwrap_or(0);
        built[product] = built[product].saturating_add(own);
        reader.add_row(plan, row, product, own)?;
    }
    table.options.calendar.apply(plan, reader.days.iter().map(|day| day.1.at(0)).min())?;
    Ok(built)
}

pub fn note_columns(table: &InputTable, rows: &[GridRow]) -> Result<()> {
    let names = [
        (Role::Due, "due date"),
        (Role::Earliest, "earliest date"),
        (Role::Stock, "opening stock"),
        (Role::CycleTime, "cycle time"),
    ];
    let taken = names.into_iter().filter_map(|(role, name)| {
        let column = table.column(role)?;
        Some(written(move |out| {
            write!(out, "{} as the {name}", table.header.heading.describe(column))
        }))
    });
    if taken.clone().next().is_some() && !table.sheet.is_lists() && !table.has_expected_titles {
        note!(table.sheet, "took {}", joined(taken))?;
    }
    if table.column(Role::Due).is_none() && table.header.days.is_empty() {
        let holds_dates = |&column: &usize| {
            rows.first().and_then(|row| row.cell(column)).is_some_and(header::is_date)
        };
        if let Some(column) = table.further_columns()?.into_iter().find(holds_dates) {
            let column = table.header.heading.describe(column);
            return Err(refusal!(
                table.sheet,
                "no column is titled as the due date, and {column} holds dates; name it with --column due=TITLE, or leave it out with --ignore-column"
            ));
        }
    }
    Ok(())
}

/// In seconds. A bare number is in the unit that the column's title names, or else in seconds.
fn cycle_time<'a>(table: &InputTable<'a>, row: GridRow<'a>) -> Result<Option<f64>> {
    let column = table.column(Role::CycleTime);
    let Some(cell) =
        column.and_then(|at| table.merged_cell(row, at)).filter(|&cell| !is_dash(cell))
    else {
        return Ok(None);
    };
    if cell.kind == Kind::Date {
        return Ok(Some(clock::seconds_in_days(cell.number)));
    }
    if !is_number(cell) {
        let seconds = text_of(cell).and_then(clock::duration);
        return seconds.map(Some).map_err(|error| error.at(table.at(row, Role::CycleTime)));
    }
    let title =
        table.sheet.lists.get(cell.column).map_or(table.title(cell.column), |list| &list.1.purpose);
    let unit = words(title).find_map(|word| match &*word {
        "min" | "mins" | "minutes" | "minuten" | "分" | "분" => Some(60.0),
        "h" | "hr" | "hrs" | "hours" | "std" => Some(3600.0),
        _ => None,
    });
    Ok(table.amount(row, Role::CycleTime)?.map(|amount| amount * unit.unwrap_or(1.0)))
}

/// A product's stock may stand in one of its rows or in all of them.
fn read_stock<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    rows: &[(GridRow<'a>, usize)],
) -> Result<()> {
    let mut given = memory::filled(None, plan.product_count())?;
    for &(row, product) in rows {
        let Some(units) = table.count(row, Role::Stock)? else { continue };
        let (first, first_units) = *given[product].get_or_insert((row, units));
        if units != first_units {
            let cause = format_args!(
                "the stock is {units}, but {first_units} in {}; give each product one stock",
                table.name_row(first)
            );
            return Err(table.error(row, Role::Stock, cause));
        }
        plan.set_stock(product, units)?;
    }
    Ok(())
}

struct OrderReader<'t, 'a> {
    table: &'t InputTable<'a>,
    style: DateStyle,
    number: Option<usize>,
    /// In a grid, each day's column and date.
    days: Vec<(usize, Date)>,
}

impl<'t, 'a> OrderReader<'t, 'a> {
    fn new(table: &'t InputTable<'a>, rows: &[(GridRow<'a>, usize)]) -> Result<Self> {
        let rows = memory::collected(rows.iter().map(|row| row.0))?;
        let cells = rows
            .iter()
            .flat_map(|&row| [Role::Due, Role::Earliest].map(|role| table.cell(row, role)));
        let titles = table.header.days.iter().map(|day| day.1);
        let style = dates::style(table, cells.flatten().chain(titles))?;
        let mut days = Vec::<(usize, Date)>::new();
        for &(column, title) in &table.header.days {
            let (opening, named) =
                (table.sheet.origin().opening(), table.header.heading.describe(column));
            let date = dates::read(title, style)
                .map_err(|error| error.at(format_args!("{opening}{named}")))?;
            let alike = days.iter().find(|day| Some(day.1) == date);
            if let Some(&(other, date)) = alike {
                let other = table.header.heading.describe(other);
                return Err(refusal!(
                    table.sheet,
                    "{other} and {named} are both for {date}; leave one out with --ignore-column"
                ));
            }
            date.map_or(Ok(()), |date| memory::push(&mut days, (column, date)))?;
        }
        let number = table
            .column(Role::Order)
            .map_or_else(|| orders::column(table, &rows), |at| Ok(Some(at)))?;
        Ok(OrderReader { table, style, number, days })
    }

    fn date(&self, row: GridRow<'a>, role: Role) -> Result<Option<Date>> {
        let cell = self.table.column(role).and_then(|column| self.table.merged_cell(row, column));
        let date = cell.map_or(Ok(None), |cell| dates::read(cell, self.style));
        date.map_err(|error| error.at(self.table.at(row, role)))
    }

    fn add_row(&self, plan: &mut Plan, row: GridRow<'a>, product: usize, built: u32) -> Result<()> {
        let table = self.table;
        let number = self.number.and_then(|column| table.merged_cell(row, column));
        let (number, earliest) =
            (number.map_or("", |cell| cell.text), self.date(row, Role::Earliest)?);
        let timed = |due: Date| match table.options.calendar.due_time {
            Some(time) if due.second() == 0 => due.at(time as u32),
            _ => due,
        };
        let mut add = |quantity, due: Option<Date>, built| {
            let order = Order { number, product, quantity, due: due.map(timed), earliest };
            if quantity == 0 { Ok(()) } else { plan.add_begun_order(order, built) }
        };
        for &(column, date) in &self.days {
            let quantity = table.count_in(row, column)?.unwrap_or(0);
            add(quantity, Some(date), 0).map_err(|error| error.at(table.at_column(row, column)))?;
        }
        let quantity = table.quantity(row)?.unwrap_or(0);
        if self.days.is_empty() && quantity > 0 {
            add(quantity, self.date(row, Role::Due)?, built)
                .map_err(|error| error.at(table.at(row, Role::Due)))?;
        }
        Ok(())
    }
}

/// Sets the stock that a table lists: all of it, or on a failure none.
pub fn stock_listed(plan: &mut Plan, table: &InputTable) -> Result<()> {
    let (names, mut others) = (Names::of(plan)?, 0);
    let mut stock = memory::filled(0_u32, plan.product_count())?;
    for row in table.rows() {
        match table.text(row, Role::Product)?.and_then(|name| names.get(name)) {
            Some(product) => {
                let units = table.count(row, Role::Stock)?.unwrap_or(0);
                stock[product] = stock[product].saturating_add(units).min(i32::MAX as u32);
            }
            None => others += 1,
        }
    }
    ensure!(
        !plan.orders.is_empty(),
        InvalidArgument,
        "{}stock covers orders, and the plan has none; it needs a calendar, and due dates or order numbers",
        table.sheet.origin().opening()
    );
    if others > 0 {
        note!(table.sheet, "passed over {} with no product of the plan's", counted(others, "row"))?;
    }
    plan.set_all_stock(&stock)
}
