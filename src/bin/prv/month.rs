//! The library's tables of a period, as listings.

use crate::args::Wanted;
use crate::listing::Listing;
use anyhow::Result;
use prv::report::{Block, MonthTable, Schedule};

pub struct Month {
    pub kind: MonthTable,
    pub cells: Block,
}

impl Month {
    /// The one that is asked for, or else every one that says something.
    pub fn tables(schedule: &Schedule, only: Option<Wanted>) -> Result<Vec<Month>> {
        let outline = &schedule.outline;
        let all = [
            (MonthTable::Days, Wanted::Days, true),
            (MonthTable::Shifts, Wanted::Shifts, outline.shift_count() > 1),
            (MonthTable::LateOrders, Wanted::LateOrders, outline.has_due_dates()),
            (MonthTable::Orders, Wanted::Orders, outline.has_orders()),
            (MonthTable::Stock, Wanted::Stock, true),
            (MonthTable::Cumulative, Wanted::Cumulative, true),
        ];
        let wanted = all.into_iter().filter(|&(_, name, is_of_use)| {
            only.map_or(is_of_use && outline.has_calendar(), |only| only == name)
        });
        wanted.map(|(kind, ..)| Ok(Month { kind, cells: kind.of(schedule)? })).collect()
    }

    pub fn name(&self) -> &'static str {
        match self.kind {
            MonthTable::Days => "days",
            MonthTable::Shifts => "shifts",
            MonthTable::Orders => "orders",
            MonthTable::LateOrders => "late_orders",
            MonthTable::Stock => "stock",
            MonthTable::Cumulative => "cumulative",
        }
    }

    /// A program would take a row of totals for a product, so it can be left out.
    pub fn listing(&self, with_totals: bool) -> Listing<'_> {
        let left_out = usize::from(self.kind.has_totals() && !with_totals);
        let rows = self.cells.row_count() - left_out;
        Listing::of_block(self.name(), &self.cells, rows, |title| !title.ends_with("hours"))
    }
}
