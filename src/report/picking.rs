//! The pick list: the cards and units of each product in each period.

use super::block::Block;
use super::periods::{Periods, Pitch};
use super::schedule::Schedule;
use super::value::Value;
use crate::base::Result;

const TITLES: [&str; 9] =
    ["Period", "Day", "From", "To", "First slot", "Last slot", "Product", "Cards", "Units"];
/// The key comes before the titled columns.
const PRODUCT: usize = 7;
const CARDS: usize = 8;
const UNITS: usize = 9;

/// Every row repeats its period, so a page may break anywhere.
pub fn pick_list(schedule: &Schedule, pitch: Pitch) -> Result<Block> {
    let periods = Periods::new(schedule, usize::MAX, pitch, true)?;
    let mut height = 1;
    for (_, slots) in periods.busy(1) {
        height += schedule.products_in(slots)?.len();
    }
    let mut block = Block::with_names(height, UNITS + 1, schedule.outline.product_names())?;
    block.set(0, 0, Value::HEADING_KEY)?;
    (1..).zip(TITLES).try_for_each(|(column, title)| block.set(0, column, Value::Text(title)))?;
    let mut top = 1;
    for (number, (period, slots)) in (1..).zip(periods.busy(1)) {
        let [day, from, to] = periods.day_and_times(period.start, slots.clone());
        let [number, first, last] = [number, slots.start + 1, slots.end].map(Value::Count);
        let products = schedule.products_in(slots.clone())?;
        for (row, &product) in (top..).zip(&products) {
            let values = [Value::key_of(product), number, day, from, to, first, last];
            (0..).zip(values).try_for_each(|(column, value)| block.set(row, column, value))?;
            block.set_product(row, PRODUCT, product);
        }
        for slot in slots {
            let row = top + products.partition_point(|&product| product < schedule.product(slot));
            block.add(row, CARDS, 1.0);
            block.add(row, UNITS, schedule.quantities[slot].into());
        }
        top += products.len();
    }
    Ok(block)
}
