//! Gathers a command's results for `output`.

use crate::listing::Listing;
use crate::schedule::Schedule;
use crate::summary::{self, Line, Origin};
use anyhow::Result;

/// What a command has to write, whatever the format.
pub struct Report<'a> {
    /// For standard error and a workbook's summary.
    pub lines: Vec<Line>,
    /// The same for JSON.
    pub facts: Vec<(&'static str, serde_json::Value)>,
    pub listings: Vec<Listing<'a>>,
    /// For CSV, which holds one table, if that is not the first listing.
    pub flat: Option<Listing<'a>>,
    /// For a workbook's heijunka box and charts.
    pub schedule: Option<&'a Schedule<'a>>,
}

impl<'a> Report<'a> {
    pub fn of(listing: Listing<'a>) -> Self {
        let listings = vec![listing];
        Report { lines: Vec::new(), facts: Vec::new(), listings, flat: None, schedule: None }
    }

    /// Everything there is to write. A CSV file takes the slots, or else the products and parts.
    pub fn of_schedule(schedule: &'a Schedule, origin: &Origin, by_slot: bool) -> Result<Self> {
        let mut listings = vec![schedule.slots()?, schedule.products()];
        listings.extend((!schedule.named.parts.is_empty()).then(|| schedule.parts()));
        Ok(Report {
            lines: summary::lines(schedule, origin),
            facts: summary::facts(schedule, origin),
            listings,
            flat: (!by_slot).then(|| schedule.products_and_parts()),
            schedule: Some(schedule),
        })
    }
}
