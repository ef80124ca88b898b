//! Gathers a command's results for `output`.

use crate::args::Wanted;
use crate::listing::Listing;
use crate::month::Month;
use crate::schedule::Scored;
use crate::summary::{self, Origin};
use anyhow::Result;
use prv::report::SummaryLine;

/// The label of the line that says how to get a point of a trade-off.
pub const ADVICE: &str = "to get a point";

/// What a command has to write, whatever the format.
pub struct Report<'a> {
    /// For standard error and a workbook's summary.
    pub lines: Vec<SummaryLine>,
    /// The same for JSON.
    pub facts: Vec<(&'static str, serde_json::Value)>,
    pub listings: Vec<Listing<'a>>,
    /// For CSV, which holds one table, if that is not the first listing.
    pub flat: Option<Listing<'a>>,
    /// For a workbook's heijunka box and charts.
    pub scored: Option<&'a Scored<'a>>,
}

impl<'a> Report<'a> {
    pub fn of(listing: Listing<'a>) -> Self {
        let listings = vec![listing];
        Report { lines: Vec::new(), facts: Vec::new(), listings, flat: None, scored: None }
    }

    pub fn months(&self) -> &'a [Month] {
        self.scored.map_or(&[], |scored| &scored.months)
    }

    pub fn line_tables(&self) -> Vec<Listing<'a>> {
        self.scored.iter().flat_map(|scored| scored.line_tables()).collect()
    }

    /// Everything there is to write. A CSV file takes the table that was asked for, or the slots,
    /// or else the line rules, or else the products and parts.
    pub fn of_schedule(scored: &'a Scored, origin: Origin, by_slot: bool) -> Result<Self> {
        let mut listings = vec![scored.slots()?, scored.products()];
        listings.extend((!scored.score.parts.is_empty()).then(|| scored.parts()));
        Ok(Report {
            lines: summary::lines(scored, origin)?,
            facts: summary::facts(scored, origin)?,
            listings,
            flat: match (scored.months.first(), scored.wanted) {
                (Some(month), _) => Some(month.listing(true)),
                (_, Some(Wanted::Rules)) => scored.line_tables().next(),
                (_, Some(Wanted::Priorities)) => scored.line_tables().last(),
                _ if by_slot => None,
                _ => scored.line_tables().next().or_else(|| Some(scored.products_and_parts())),
            },
            scored: Some(scored),
        })
    }
}
