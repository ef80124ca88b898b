//! Whole units from a forecast's fractions.

use crate::base::{Result, memory};
use crate::io::options::Rounding;
use crate::time::Date;

/// A sum of decimals misses its value by far less than this, and no forecast is that precise.
const SLACK: f64 = 1e-6;

/// With no rounding asked for, the units are whole already.
pub fn whole_units(units: f64, rounding: Option<Rounding>) -> u32 {
    match rounding {
        Some(Rounding::Up) => (units - SLACK).ceil() as u32,
        Some(Rounding::Nearest) | None => (units + SLACK).round() as u32,
    }
}

/// Gives each order, which is a product, a due date and units, the whole units that keep its
/// product's running total by due date at the rounded one.
pub fn by_running_total(
    orders: &[(usize, Option<Date>, f64)],
    rounding: Rounding,
) -> Result<Vec<u32>> {
    let mut by_date = memory::collected(0..orders.len())?;
    by_date.sort_unstable_by_key(|&at| (orders[at].0, orders[at].1.is_none(), orders[at].1, at));
    let mut units = memory::filled(0, orders.len())?;
    for of_product in by_date.chunk_by(|&one, &other| orders[one].0 == orders[other].0) {
        let (mut total, mut given) = (0.0, 0);
        for &at in of_product {
            total += orders[at].2;
            units[at] = whole_units(total, Some(rounding)) - given;
            given += units[at];
        }
    }
    Ok(units)
}
