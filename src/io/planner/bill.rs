//! The Parts sheet: a column for each part, with the parts' weights in a row of their own.

use super::page::Page;
use crate::base::{Result, memory};
use crate::io::grid::GridRow;
use crate::io::options::Options;
use crate::io::read::numbers::{Expected, Measure, number};
use crate::io::read::sheet::Sheet;
use crate::io::read::words::key;
use crate::plan::Plan;

pub struct PartsSheet {
    sheet: Sheet,
    /// For the columns after the first.
    weights: Vec<f64>,
}

impl PartsSheet {
    /// Takes the row of weights out of the page.
    pub fn read(page: &mut Page, blend: f64) -> Result<Self> {
        let is_weights =
            |row: &GridRow| row.cells().next().is_some_and(|cell| &*key(cell.text) == "partweight");
        let mut weights = Vec::new();
        if let Some(row) = page.rows.iter().position(is_weights).map(|at| page.rows.remove(at)) {
            weights = memory::filled(1.0, row.width())?;
            for cell in row.cells().skip(1) {
                let weight =
                    number(cell, Expected { measure: Measure::Any, least: 0.0, blank: None });
                weights[cell.column - 1] =
                    weight.map_err(|error| error.at(page.at(row, cell.column)))?;
            }
        }
        let mut sheet = page.table(Options { blend, ..Options::default() })?;
        sheet.is_in_planner = true;
        Ok(PartsSheet { sheet, weights })
    }

    /// Makes the plan level the parts, and gives the notes.
    pub fn apply(&self, plan: &mut Plan) -> Result<Vec<String>> {
        let outcome = self.sheet.read_bill(plan, &self.weights);
        let notes = self.sheet.take_notes();
        outcome.map(|()| notes)
    }
}
