//! What a reader gives: a list of sheets, and the cells of any one.

use super::grid_builder::GridBuilder;
use crate::io::formats::limits::MAX_SHEETS;
use crate::io::formats::refusal::too_many;
use crate::io::formats::unicode::composed;
use anyhow::{Result, ensure};
use std::collections::HashSet;
use std::hash::Hash;

pub trait WorkbookReader {
    /// As in "xlsx".
    fn format(&self) -> &'static str;
    fn tabs(&self) -> &[Tab];
    /// Gives the cells of the sheet at this index, and may stop once the grid is full.
    fn fill(&self, index: usize, sheet: &mut GridBuilder) -> Result<()>;
}

pub struct Tab {
    /// Empty for the one sheet of a web page.
    pub name: String,
    /// It is a visible worksheet, so it may be read without being asked for.
    pub is_offered: bool,
}

impl Tab {
    pub fn new(name: &str, is_offered: bool) -> Self {
        Tab { name: composed(name).into_owned(), is_offered }
    }
}

/// The sheets, and where in the file each one is.
#[derive(Default)]
pub struct SheetList<Location> {
    pub tabs: Vec<Tab>,
    pub locations: Vec<Location>,
    taken: HashSet<Location>,
}

impl<Location: Clone + Eq + Hash> SheetList<Location> {
    pub fn add(&mut self, tab: Tab, location: Location) -> Result<()> {
        // Otherwise choosing a sheet could read the same cells without end.
        ensure!(self.taken.insert(location.clone()), "two sheets are in the same place");
        ensure!(self.tabs.len() < MAX_SHEETS, too_many(MAX_SHEETS, "sheets"));
        self.tabs.push(tab);
        self.locations.push(location);
        Ok(())
    }
}
