//! The scores: a row for each product, and below them one for each part.

use super::outline::Outline;
use super::value::Value;
use crate::score::Score;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScoreColumn {
    Product,
    Part,
    Demand,
    PackSize,
    Packs,
    /// A share of a sum, or under min-max the product's own maximum.
    Cost,
    LargestDeviation,
}

impl ScoreColumn {
    pub fn title(self) -> &'static str {
        match self {
            ScoreColumn::Product => "product",
            ScoreColumn::Part => "part",
            ScoreColumn::Demand => "demand",
            ScoreColumn::PackSize => "pack_size",
            ScoreColumn::Packs => "packs",
            ScoreColumn::Cost => "cost",
            ScoreColumn::LargestDeviation => "largest_deviation",
        }
    }
}

/// A plan, and a score of that plan.
#[derive(Clone, Copy)]
pub struct Scores<'a> {
    pub outline: &'a Outline<'a>,
    pub score: &'a Score,
}

impl<'a> Scores<'a> {
    pub fn product_rows(self) -> Range<usize> {
        0..self.score.products.len()
    }

    pub fn part_rows(self) -> Range<usize> {
        self.score.products.len()..self.score.products.len() + self.score.parts.len()
    }

    /// The columns that say something in these rows.
    pub fn columns(self, rows: &Range<usize>) -> impl Iterator<Item = ScoreColumn> + use<> {
        let has_products = rows.start < self.product_rows().end;
        let has_packs = has_products && self.outline.has_packs();
        let columns = [
            (ScoreColumn::Product, has_products),
            (ScoreColumn::Part, rows.end > self.part_rows().start),
            (ScoreColumn::Demand, has_products),
            (ScoreColumn::PackSize, has_packs),
            (ScoreColumn::Packs, has_packs),
            (ScoreColumn::Cost, true),
            (ScoreColumn::LargestDeviation, true),
        ];
        columns.into_iter().filter_map(|(column, is_needed)| is_needed.then_some(column))
    }

    pub fn at(self, row: usize, column: ScoreColumn) -> Value<'a> {
        match row.checked_sub(self.part_rows().start) {
            None => self.of_product(row, column),
            Some(part) => self.of_part(part, column),
        }
    }

    fn of_product(self, index: usize, column: ScoreColumn) -> Value<'a> {
        let (product, score) = (&self.outline.plan.products[index], self.score.products[index]);
        match column {
            ScoreColumn::Product => Value::Text(self.outline.product_name(index)),
            ScoreColumn::Part => Value::Empty,
            ScoreColumn::Demand => Value::Count(product.units as usize),
            ScoreColumn::PackSize => Value::Count(product.pack_size as usize),
            ScoreColumn::Packs => Value::Count(product.demand()),
            ScoreColumn::Cost if self.outline.is_min_max() => Value::Figure(score.max),
            ScoreColumn::Cost => Value::Figure(score.sum),
            ScoreColumn::LargestDeviation => Value::Figure(score.largest_deviation),
        }
    }

    fn of_part(self, part: usize, column: ScoreColumn) -> Value<'a> {
        match column {
            ScoreColumn::Part => Value::Text(self.outline.part_name(part)),
            ScoreColumn::Cost => Value::Figure(self.score.parts[part].sum),
            ScoreColumn::LargestDeviation => {
                Value::Figure(self.score.parts[part].largest_deviation)
            }
            _ => Value::Empty,
        }
    }
}
