//! A bill of materials as it is gathered, part by part.

use crate::base::wording::{listed, quoted};
use crate::base::{Result, ensure, memory, text};
use crate::io::read::sheet::{note, refusal};
use crate::io::read::table::InputTable;
use crate::io::read::words::Caseless;
use crate::penalty::Penalty;
use crate::plan::{MAX_PARTS, Plan};
use std::fmt::Display;

pub struct Part {
    name: String,
    /// The column that it came from, if it has one to itself or with others of its class.
    column: Option<usize>,
    /// One for each product.
    pub amounts: Vec<f64>,
}

pub struct PartsBuilder<'t, 'a> {
    pub table: &'t InputTable<'a>,
    products: usize,
    pub parts: Vec<Part>,
}

impl<'t, 'a> PartsBuilder<'t, 'a> {
    pub fn new(table: &'t InputTable<'a>, plan: &Plan) -> Result<Self> {
        plan.usage_cells(1).map_err(|error| table.sheet.origin().blame(error))?;
        Ok(PartsBuilder { table, products: plan.product_count(), parts: Vec::new() })
    }

    /// Adds a part that no product takes yet, and gives its number.
    pub fn add(&mut self, name: impl Display, column: Option<usize>) -> Result<usize> {
        let opening = self.table.sheet.origin().opening();
        ensure!(
            self.parts.len() < MAX_PARTS,
            TooLarge,
            "{opening}there are more than {MAX_PARTS} parts, which is the limit"
        );
        let part =
            Part { name: text!("{name}")?, column, amounts: memory::filled(0.0, self.products)? };
        memory::push(&mut self.parts, part)?;
        Ok(self.parts.len() - 1)
    }

    /// Makes the plan level these parts. `column_weights` are for the columns after the first.
    pub fn apply(self, plan: &mut Plan, column_weights: &[f64]) -> Result<()> {
        let PartsBuilder { table, products, parts } = self;
        let of_column = |part: &Part| column_weights.get(part.column?.checked_sub(1)?).copied();
        let mut weights =
            memory::collected(parts.iter().map(|part| of_column(part).unwrap_or(1.0)))?;
        for (typed, weight) in &table.options.part_weights {
            let columns = table.named(typed)?;
            let is_exact = parts.iter().any(|part| part.name == *typed);
            let is_meant = |part: &Part| match is_exact {
                true => part.name == *typed,
                false => {
                    Caseless(&part.name) == Caseless(typed)
                        || part.column.is_some_and(|at| columns.contains(&at))
                }
            };
            if !parts.iter().any(is_meant) {
                let known = listed(parts.iter().map(|part| part.name.as_str()));
                return Err(refusal!(
                    table.sheet,
                    "--part-weight: there is no part {}; the parts are {known}",
                    quoted(typed)
                ));
            }
            parts
                .iter()
                .zip(&mut weights)
                .filter(|found| is_meant(found.0))
                .for_each(|found| *found.1 = *weight);
        }
        let count = parts.len();
        let usage = memory::collected(
            (0..products * count).map(|at| parts[at % count].amounts[at / count]),
        )?;
        let blend = table.options.blend;
        let is_shaped = plan.products.iter().any(|product| product.penalty != Penalty::default());
        if blend == 0.0 && is_shaped && plan.goal == crate::penalty::Goal::Sum {
            let remedy =
                if table.sheet.is_in_planner { "a Product weight above 0" } else { "--blend" };
            note!(
                table.sheet,
                "with parts, the products' own weights and penalties count only with {remedy}"
            )?;
        }
        plan.change_whole(|plan| {
            plan.set_parts_blend(blend).map_err(|error| error.at("--blend"))?;
            let set = plan.set_parts(count, &usage, Some(&weights));
            set.map_err(|error| table.sheet.origin().blame(error))?;
            parts.iter().enumerate().try_for_each(|(at, part)| plan.set_part_name(at, &part.name))
        })
    }
}
