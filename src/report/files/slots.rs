//! The sequence as the writers take it.

use crate::base::Result;
use crate::report::outcome::Outcome;
use crate::report::sequence::{SlotColumn, SlotValues};
use crate::report::table::Table;
use crate::report::value::Value;
use std::ops::Range;

/// Some slots under a row of titles. A cell is worked out when it is asked for, so that a writer can
/// stream a sequence that is too long to be held whole.
pub struct SlotTable<'a> {
    slots: Range<usize>,
    columns: Vec<SlotValues<'a>>,
}

impl<'a> SlotTable<'a> {
    pub fn new(outcome: &'a Outcome, slots: Range<usize>, columns: &[SlotColumn]) -> Result<Self> {
        let prices = outcome.prices().unwrap_or_default();
        let columns =
            columns.iter().map(|&column| SlotValues::new(&outcome.schedule, column, prices));
        Ok(SlotTable { slots, columns: columns.collect::<Result<_>>()? })
    }

    pub fn set_title(&mut self, column: usize, title: &str) {
        self.columns[column].title = title.to_owned();
    }
}

impl Table for SlotTable<'_> {
    fn row_count(&self) -> usize {
        1 + self.slots.len()
    }

    fn column_count(&self) -> usize {
        self.columns.len()
    }

    fn value(&self, row: usize, column: usize) -> Value<'_> {
        let values = &self.columns[column];
        if row == 0 { Value::Text(&values.title) } else { values.at(self.slots.start + row - 1) }
    }

    fn has_name_in_title(&self, column: usize) -> bool {
        matches!(
            self.columns[column].column,
            SlotColumn::Deviation(_) | SlotColumn::PartDeviation(_)
        )
    }
}
