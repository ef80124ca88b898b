//! What has been made against what has left: for each product at its peak, and in all by date.
//!
//! An order leaves on its due date, or as soon as it is made if that is later. Demand with no due
//! date leaves at the even rate.

use crate::base::{Result, memory};
use crate::plan::Timeline;
use crate::report::schedule::Schedule;
use crate::report::table::StoredTable;
use crate::report::value::Value;
use crate::time::{DAY, MAX_DAYS};

/// Units of a product that are due at a time.
#[derive(Clone, Copy)]
struct Shipment {
    time: f64,
    product: usize,
    units: u32,
}

/// The orders with due dates, in that order, and each product's units that have none.
fn shipments(schedule: &Schedule, line: &Timeline) -> Result<(Vec<Shipment>, Vec<u64>)> {
    let plan = schedule.plan();
    let mut undated = memory::collected(plan.products.iter().map(|one| u64::from(one.units)))?;
    let mut dated = memory::reserved(plan.orders.len())?;
    for (order, &covered) in plan.orders.iter().zip(&line.from_stock) {
        let (product, units) = (order.product, order.quantity);
        undated[product] += u64::from(covered);
        if let Some(due) = order.due {
            undated[product] = undated[product].saturating_sub(units.into());
            dated.push(Shipment { time: due.due_since(line.days.first), product, units });
        }
    }
    dated.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
    Ok((dated, undated))
}

/// The share of `units` that has left once so many slots are done.
fn evenly(schedule: &Schedule, units: u64, slots: usize) -> i64 {
    (u128::from(units) * slots as u128 / schedule.sequence.len().max(1) as u128) as i64
}

#[derive(Clone, Copy, Default)]
struct StockHistory {
    /// With its undated demand still in it.
    held: i64,
    peak: i64,
    peak_time: f64,
    /// The slot after its last, and the work at which that one ended.
    last_run: Option<(usize, f64)>,
    /// In slots and in work; the two may be different intervals.
    longest: Option<(usize, f64)>,
}

pub fn stock(schedule: &Schedule) -> Result<StoredTable> {
    let (line, plan, timed) = (schedule.calendar()?, schedule.plan(), schedule.timed());
    let (dated, undated) = shipments(schedule, line)?;
    let opening = |stock: u32| StockHistory { held: stock.into(), ..StockHistory::default() };
    let mut records = memory::collected(plan.products.iter().map(|one| opening(one.inputs.stock)))?;
    for slot in 0..timed.start {
        records[schedule.product(slot)].held += i64::from(schedule.quantities[slot]);
    }
    let mut dated = dated.iter().peekable();
    let mut ship = |records: &mut [StockHistory], now: f64| {
        while let Some(due) = dated.next_if(|due| due.time < now) {
            records[due.product].held -= i64::from(due.units);
        }
    };
    ship(&mut records, line.start.next_up());
    for (record, &undated) in records.iter_mut().zip(&undated) {
        record.peak = (record.held - evenly(schedule, undated, timed.start)).max(0);
        record.peak_time = line.started(line.order_book.begin).time;
    }
    for (slot, (start, end)) in
        line.order_book.works(schedule.sequence)?.enumerate().skip(timed.start)
    {
        let (product, now) = (schedule.product(slot), schedule.times[slot].end);
        ship(&mut records, now - line.order_book.allowance);
        let record = &mut records[product];
        record.held += i64::from(schedule.quantities[slot]);
        let stock = record.held - evenly(schedule, undated[product], slot + 1);
        if stock > record.peak {
            (record.peak, record.peak_time) = (stock, now);
        }
        if let Some((next, since)) = record.last_run.filter(|run| run.0 < slot) {
            let (slots, work) = record.longest.unwrap_or_default();
            record.longest = Some((slots.max(slot - next), work.max(start - since)));
        }
        record.last_run = Some((slot + 1, end));
    }

    let titles = [
        "Product",
        "Ordered",
        "Opening stock",
        "Made",
        "Longest interval in slots",
        "Longest interval in hours",
        "Peak stock",
        "Peak date",
    ];
    let names = schedule.outline.product_names();
    let mut table = StoredTable::with_names(records.len() + 1, titles.len(), names)?;
    table.set_row(0, &titles)?;
    for (at, (record, product)) in records.iter().zip(&plan.products).enumerate() {
        // A unit that ends at midnight belongs to the day before.
        let peak_date = line.days.first.after((record.peak_time - 1.0).max(line.start)).at(0);
        let cells = [
            Value::Count(product.inputs.ordered as usize),
            Value::Count(product.inputs.stock as usize),
            Value::Count(product.units as usize),
            record.longest.map_or(Value::Empty, |longest| Value::Count(longest.0)),
            record
                .longest
                .map_or(Value::Empty, |longest| Value::Figure((longest.1 / 36.0).round() / 100.0)),
            Value::whole_or_figure(record.peak as f64),
            if record.peak > 0 { Value::Date(peak_date) } else { Value::Empty },
        ];
        table.set_product(at + 1, 0, at);
        table.set_from(at + 1, 1, cells)?;
    }
    Ok(table)
}

/// A row for each date, working or not, with the totals at the midnight that ends it.
pub fn cumulative(schedule: &Schedule) -> Result<StoredTable> {
    let (line, timed) = (schedule.calendar()?, schedule.timed());
    let (dated, undated) = shipments(schedule, line)?;
    let undated = undated.iter().sum();
    let stock: f64 = line.from_stock.iter().copied().map(f64::from).sum();
    let last = dated.last().map_or(0.0, |due| due.time).max(schedule.end().unwrap_or(0.0));
    let first = ((line.start / DAY) as usize).min(MAX_DAYS);
    let end = (((last - line.order_book.allowance) / DAY).ceil() as usize)
        .min(MAX_DAYS + 1)
        .max(first + 1);
    let mut table = StoredTable::new(1 + end - first, 4)?;
    table.set_row(0, &["Date", "Made so far", "With stock", "Due so far"])?;
    let (mut shipped, mut slots, mut made, mut due) = (0, 0, 0.0, 0.0);
    for (row, day) in (1..).zip(first..end) {
        let midnight = (day + 1) as f64 * DAY;
        while (schedule.times.get(slots)).is_some_and(|time| {
            slots < timed.start || time.end <= midnight + line.order_book.allowance
        }) {
            made += f64::from(schedule.quantities[slots]);
            slots += 1;
        }
        while let Some(shipment) = dated.get(shipped).filter(|shipment| shipment.time <= midnight) {
            due += f64::from(shipment.units);
            shipped += 1;
        }
        table.set(row, 0, Value::Date(line.days.first.after(midnight - DAY)))?;
        let figures = [made, made + stock, due + evenly(schedule, undated, slots) as f64];
        table.set_from(row, 1, figures.map(Value::whole_or_figure))?;
    }
    Ok(table)
}
