//! The scores: a row for each product, for each part, or for both.

use super::outcome::Outcome;
use super::table::StoredTable;
use super::value::Value;
use crate::base::{Result, memory};

/// Only the columns that say something are there.
pub fn scores(outcome: &Outcome, with_products: bool, with_parts: bool) -> Result<StoredTable> {
    let (outline, score) = (&outcome.schedule.outline, outcome.score()?);
    let products = if with_products { &score.products[..] } else { &[] };
    let parts = if with_parts { &score.parts[..] } else { &[] };
    let has_packs = with_products && outline.has_packs();
    let columns = [
        ("Product", with_products),
        ("Part", !with_products || !parts.is_empty()),
        ("Demand", with_products),
        ("Pack size", has_packs),
        ("Packs", has_packs),
        ("Cost", true),
        ("Largest deviation", true),
    ];
    let shown = || (0..columns.len()).filter(|&column| columns[column].1);
    let mut table = StoredTable::with_names(
        1 + products.len() + parts.len(),
        shown().count(),
        outline.product_names(),
    )?;
    table.set_row(0, &memory::gathered(shown().map(|column| columns[column].0))?)?;
    for (at, (product, score)) in outline.plan.products.iter().zip(products).enumerate() {
        let [units, size, packs] =
            [product.units as usize, product.pack_size as usize, product.demand()]
                .map(Value::Count);
        // A share of a sum, or under min-max the product's own maximum.
        let cost = Value::Figure(if outline.is_min_max() { score.max } else { score.sum });
        let values = [
            Value::Empty,
            Value::Empty,
            units,
            size,
            packs,
            cost,
            Value::Figure(score.largest_deviation),
        ];
        table.set_from(1 + at, 0, shown().map(|column| values[column]))?;
        table.set_product(1 + at, 0, at);
    }
    for (at, score) in parts.iter().enumerate() {
        let mut values = [Value::Empty; 7];
        values[1] = Value::Text(outline.part_name(at));
        (values[5], values[6]) = (Value::Figure(score.sum), Value::Figure(score.largest_deviation));
        table.set_from(1 + products.len() + at, 0, shown().map(|column| values[column]))?;
    }
    Ok(table)
}
