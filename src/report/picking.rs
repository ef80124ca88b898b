//! The pick list: the cards and units of each product in each period.

use super::periods::{Periods, Pitch};
use super::schedule::Schedule;
use super::table::StoredTable;
use super::value::Value;
use crate::base::Result;

const TITLES: [&str; 9] =
    ["Period", "Day", "From", "To", "First slot", "Last slot", "Product", "Cards", "Units"];
/// Among the titled columns.
const PRODUCT: usize = 6;
const CARDS: usize = 7;
const UNITS: usize = 8;

/// Every row repeats its period, so a page may break anywhere. With `has_keys`, a first column has
/// the keys that the planning workbook colours rows by.
pub fn pick_list(schedule: &Schedule, pitch: Pitch, has_keys: bool) -> Result<StoredTable> {
    let periods = Periods::new(schedule, usize::MAX, pitch, true)?;
    let (left, mut height) = (usize::from(has_keys), 1);
    for (_, slots) in periods.busy(1) {
        height += schedule.products_in(slots)?.len();
    }
    let mut table =
        StoredTable::with_names(height, left + TITLES.len(), schedule.outline.product_names())?;
    table.set_from(0, 0, has_keys.then_some(Value::HEADING_KEY))?;
    table.set_from(0, left, TITLES.map(Value::Text))?;
    let mut top = 1;
    for (number, (period, slots)) in (1..).zip(periods.busy(1)) {
        let [day, from, to] = periods.day_and_times(period.start, slots.clone());
        let [number, first, last] = [number, slots.start + 1, slots.end].map(Value::Count);
        let products = schedule.products_in(slots.clone())?;
        for (row, &product) in (top..).zip(&products) {
            table.set_from(row, 0, has_keys.then_some(Value::key_of(product)))?;
            table.set_from(row, left, [number, day, from, to, first, last])?;
            table.set_product(row, left + PRODUCT, product);
        }
        for slot in slots {
            let row = top + products.partition_point(|&product| product < schedule.product(slot));
            table.add(row, left + CARDS, 1.0);
            table.add(row, left + UNITS, schedule.quantities[slot].into());
        }
        top += products.len();
    }
    Ok(table)
}
