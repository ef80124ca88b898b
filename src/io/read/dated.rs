//! What a calendar makes of a plan's rows: orders with dates, opening stock and cycle times.

use super::date_cells::is_date;
use super::dates::{self, DateReader};
use super::export_titles::is_year;
use super::names::Names;
use super::products::{ListedProduct, numbered};
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::{cycle_times, orders, rounding};
use crate::base::wording::{counted, joined, written};
use crate::base::{Error, Result, ensure, memory};
use crate::io::grid::{Cell, GridRow};
use crate::io::role::Role;
use crate::io::text::bucket::Bucket;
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
    note_columns(table)?;
    cycle_times::set(plan, table, products)?;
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

/// Adds each row as an order, and then the calendar. Gives each product's built units.
pub fn add_orders<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
) -> Result<Vec<u32>> {
    let rows = numbered(plan, table, rows)?;
    // Stock comes first, so that the limit on slots is judged by what is really to be made.
    read_stock(plan, table, &rows)?;
    let mut reader = OrderReader::new(table, &rows)?;
    let mut rounded = reader.rounded(&rows)?.map(Vec::into_iter);
    let mut built = memory::filled(0_u32, plan.product_count())?;
    for &(row, product) in &rows {
        let own = table.count(row, Role::Built)?.unwrap_or(0);
        built[product] = built[product].saturating_add(own);
        let number = reader.number.and_then(|column| table.merged_cell(row, column));
        let (number, earliest) = (number.map_or("", |cell| cell.text), reader.earliest(row)?);
        // In a grid, it is not known which date's units were built.
        let begun = if table.header.days.is_empty() { own } else { 0 };
        reader.for_each_order(row, |due, units| {
            let quantity = rounded.as_mut().and_then(Iterator::next).unwrap_or(units as u32);
            let order = Order { number, product, quantity, due, earliest };
            if quantity == 0 { Ok(()) } else { plan.add_begun_order(order, begun) }
        })?;
    }
    if let Some((cell, bucket)) = reader.first_bucket {
        dates::note_bucket(table, cell, bucket)?;
    }
    // Without it, work would start in the month in which the first week ends.
    let start = reader.first_bucket.zip(reader.first_start).map(|found| found.1.at(0));
    table.options.calendar.apply(plan, table.first_day.or(start))?;
    Ok(built)
}

pub fn note_columns(table: &InputTable) -> Result<()> {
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
    Ok(())
}

/// Dates under a title such as "Order date" may be due dates all the same.
pub fn check_dates_used(table: &InputTable, rows: &[GridRow]) -> Result<()> {
    let is_dated = table.column(Role::Due).is_some() || !table.header.days.is_empty();
    if is_dated || !table.options.calendar.is_calendar() {
        return Ok(());
    }
    let holds_dates =
        |&column: &usize| rows.first().and_then(|row| row.cell(column)).is_some_and(is_date);
    table.further_columns()?.into_iter().find(holds_dates).map_or(Ok(()), |column| {
        let column = table.header.heading.describe(column);
        Err(refusal!(
            table.sheet,
            "no column is titled as the due date, and {column} holds dates; name it with --column due=TITLE, or leave it out with --ignore-column"
        ))
    })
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
    dates: DateReader,
    number: Option<usize>,
    /// The column with the year of each week or month.
    year: Option<usize>,
    /// The first due date that was a week or a month.
    first_bucket: Option<(Cell<'a>, Bucket)>,
    /// The first day of any due date's week or month.
    first_start: Option<Date>,
}

impl<'t, 'a> OrderReader<'t, 'a> {
    fn new(table: &'t InputTable<'a>, rows: &[(GridRow<'a>, usize)]) -> Result<Self> {
        let rows = memory::collected(rows.iter().map(|row| row.0))?;
        let dates = match table.header.days.is_empty() {
            true => DateReader::of(table, rows.iter().copied())?,
            // The notes were left when the titles were read.
            false => table.sheet.quietly(|| DateReader::of(table, table.rows()))?,
        };
        let number = table
            .column(Role::Order)
            .map_or_else(|| orders::column(table, &rows), |at| Ok(Some(at)))?;
        let year = (0..table.header.heading.width()).find(|&column| is_year(table.title(column)));
        Ok(OrderReader { table, dates, number, year, first_bucket: None, first_start: None })
    }

    fn cell(&self, row: GridRow<'a>, role: Role) -> Option<Cell<'a>> {
        self.table.merged_cell(row, self.table.column(role)?)
    }

    fn earliest(&self, row: GridRow<'a>) -> Result<Option<Date>> {
        let bucket =
            self.cell(row, Role::Earliest).map_or(Ok(None), |cell| self.dates.read(cell, None));
        Ok(bucket
            .map_err(|error| error.at(self.table.at(row, Role::Earliest)))?
            .map(|bucket| bucket.first))
    }

    fn due(&mut self, row: GridRow<'a>) -> Result<Option<Date>> {
        let Some(cell) = self.cell(row, Role::Due) else { return Ok(None) };
        let year =
            self.year.and_then(|column| self.table.merged_cell(row, column)?.text.parse().ok());
        let Some(bucket) = self.dates.read_due(
            self.table,
            cell,
            year.filter(|year| (2000..2100).contains(year)),
        )?
        else {
            return Ok(None);
        };
        self.first_bucket = self.first_bucket.or(bucket.size().map(|_| (cell, bucket)));
        self.first_start =
            Some(self.first_start.map_or(bucket.first, |first| first.min(bucket.first)));
        Ok(Some(dates::due_date(self.table, bucket)))
    }

    /// Gives `take` the due date and the units of the row's order, or in a grid of each of them.
    fn for_each_order(
        &mut self,
        row: GridRow<'a>,
        mut take: impl FnMut(Option<Date>, f64) -> Result<()>,
    ) -> Result<()> {
        let table = self.table;
        let timed = |due: Date| match table.options.calendar.due_time {
            Some(time) if due.second() == 0 => due.at(time as u32),
            _ => due,
        };
        for (&(column, _), &due) in table.header.days.iter().zip(&table.due_dates) {
            if let Some(units) = table.units_in(row, column)?.filter(|&units| units > 0.0) {
                take(Some(timed(due)), units)
                    .map_err(|error| error.at(table.at_column(row, column)))?;
            }
        }
        let units = if table.header.days.is_empty() { table.quantity(row)? } else { None };
        let Some(units) = units.filter(|&units| units > 0.0) else { return Ok(()) };
        let here = |error: Error| error.at(table.at(row, Role::Due));
        take(self.due(row).map_err(here)?.map(timed), units).map_err(here)
    }

    /// The whole units of each order in turn, if the options ask for rounding.
    fn rounded(&mut self, rows: &[(GridRow<'a>, usize)]) -> Result<Option<Vec<u32>>> {
        let Some(how) = self.table.options.rounding else { return Ok(None) };
        let mut orders = Vec::new();
        for &(row, product) in rows {
            self.for_each_order(row, |due, units| {
                memory::push(&mut orders, (product, due, units))
            })?;
        }
        rounding::by_running_total(&orders, how).map(Some)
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
