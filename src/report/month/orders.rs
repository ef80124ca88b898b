//! Each order with the time at which it is finished.

use crate::base::{Result, memory};
use crate::orders::Delivery;
use crate::report::schedule::Schedule;
use crate::report::table::StoredTable;
use crate::report::value::Value;
use crate::time::DAY;

const TITLES: [&str; 11] = [
    "Order",
    "Product",
    "Quantity",
    "From stock",
    "Earliest",
    "Due",
    "Last slot",
    "Finished",
    "Status",
    "Units late",
    "Days late",
];

#[derive(Clone, Copy, Default)]
struct Progress {
    last: Option<Delivery>,
    is_early: bool,
    units_late: u32,
}

pub fn orders(schedule: &Schedule, late_only: bool) -> Result<StoredTable> {
    let (plan, timed) = (schedule.plan(), schedule.timed());
    let mut progress = memory::filled(Progress::default(), plan.orders.len())?;
    let Some(line) = &schedule.timeline else { return StoredTable::titled(&TITLES, 0) };
    for &delivery in &schedule.deliveries {
        let Some(order) = line.order_book.needs[delivery.need as usize].order else { continue };
        let own = &mut progress[order as usize];
        own.last = Some(delivery);
        if timed.contains(&(delivery.slot as usize)) {
            own.is_early |= delivery.is_early;
            own.units_late += if delivery.is_late { delivery.units } else { 0 };
        }
    }
    let listed = (0..plan.orders.len()).filter(|&at| !late_only || progress[at].units_late > 0);
    let names = schedule.outline.product_names();
    let mut table = StoredTable::with_names(1 + listed.clone().count(), TITLES.len(), names)?;
    table.set_row(0, &TITLES)?;
    for (row, at) in (1..).zip(listed) {
        let (order, Progress { last, is_early, units_late }) = (&plan.orders[at], progress[at]);
        let is_timed = |last: &Delivery| timed.contains(&(last.slot as usize)) && plan.has_clock();
        let end = last.filter(is_timed).map(|last| last.end);
        let status = match last {
            None if order.quantity == 0 => "",
            None => "from stock",
            Some(last) if !timed.contains(&(last.slot as usize)) => "built",
            _ if units_late > 0 => "late",
            _ if is_early => "started early",
            _ if order.due.is_some() => "on time",
            _ => "",
        };
        let days_late = end.zip(order.due).filter(|_| units_late > 0).map(|(end, due)| {
            ((line.finished(end).time - due.due_since(line.days.first)) / DAY).ceil().max(1.0)
        });
        let cells = [
            Value::text_or_empty(&order.number),
            Value::Empty,
            Value::Count(order.quantity as usize),
            Value::Count(line.from_stock[at] as usize),
            order.earliest.map_or(Value::Empty, Value::Date),
            order.due.map_or(Value::Empty, Value::Date),
            last.map_or(Value::Empty, |last| Value::Count(last.slot as usize + 1)),
            end.map_or(Value::Empty, |end| Value::Stamp(line.finish_date(end))),
            Value::text_or_empty(status),
            Value::Count(units_late as usize),
            Value::whole_or_figure(days_late.unwrap_or(0.0)),
        ];
        table.set_from(row, 0, cells)?;
        table.set_product(row, 1, order.product);
    }
    Ok(table)
}
