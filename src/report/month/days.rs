//! The units of each product that are finished in each working day, or in each shift.

use crate::base::Result;
use crate::report::schedule::Schedule;
use crate::report::table::StoredTable;
use crate::report::value::Value;

pub fn units(schedule: &Schedule, by_shift: bool) -> Result<StoredTable> {
    let (line, timed) = (schedule.calendar()?, schedule.timed());
    let last_used = schedule.shifts[timed.clone()].last().map_or(0, |last| last.0 as usize + 1);
    let end = last_used.max(line.period.map_or(0, |period| period.days));
    let days = line.started(line.order_book.begin).day.min(end)..end;
    let shifts = if by_shift { line.days.shifts.len() } else { 1 };
    let (products, first) = (schedule.plan().product_count(), 1 + usize::from(timed.start > 0));
    let (total_row, total_column) = (products + 1, first + days.len() * shifts);
    let names = schedule.outline.product_names();
    let mut table = StoredTable::with_names(total_row + 1, total_column + 1, names)?;

    table.set_row(0, &["Product", "Built"][..first])?;
    for (at, day) in days.clone().enumerate() {
        let date = line.days.date(day);
        for (shift, hours) in line.days.shifts[..shifts].iter().enumerate() {
            let title =
                if by_shift { Value::Stamp(date.after(hours.0)) } else { Value::Date(date) };
            table.set(0, first + at * shifts + shift, title)?;
        }
    }
    table.set(0, total_column, Value::Text("Total"))?;
    table.set(total_row, 0, Value::Text("Total"))?;
    (0..products).for_each(|product| table.set_product(product + 1, 0, product));
    for row in 1..=total_row {
        (1..=total_column).for_each(|column| table.add(row, column, 0.0));
    }

    for (slot, &(day, shift)) in schedule.shifts.iter().enumerate() {
        let within = if by_shift { usize::from(shift) } else { 0 };
        let column = match timed.contains(&slot) {
            true => first + usize::from(day).saturating_sub(days.start) * shifts + within,
            false => 1,
        };
        for row in [schedule.product(slot) + 1, total_row] {
            table.add(row, column, schedule.quantities[slot].into());
            table.add(row, total_column, schedule.quantities[slot].into());
        }
    }
    Ok(table)
}
