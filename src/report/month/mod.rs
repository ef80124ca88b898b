//! The tables of a period with a calendar. Each opens with a row of titles.

mod days;
mod orders;
mod stock;

use super::block::Block;
use super::schedule::Schedule;
use crate::base::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MonthTable {
    Days,
    Shifts,
    Orders,
    LateOrders,
    Stock,
    Cumulative,
}

impl MonthTable {
    pub fn of(self, schedule: &Schedule) -> Result<Block> {
        match self {
            MonthTable::Days => days::units(schedule, false),
            MonthTable::Shifts => days::units(schedule, true),
            MonthTable::Orders => orders::list(schedule, false),
            MonthTable::LateOrders => orders::list(schedule, true),
            MonthTable::Stock => stock::products(schedule),
            MonthTable::Cumulative => stock::cumulative(schedule),
        }
    }

    /// Whether its last row holds the totals.
    pub fn has_totals(self) -> bool {
        matches!(self, MonthTable::Days | MonthTable::Shifts)
    }
}
