//! The texts that an Excel workbook stores once, for all the cells that hold them.

use crate::base::{Error, memory};
use crate::io::formats::limits::{MAX_SHARED_TEXTS, check_text};
use crate::io::formats::refusal::too_many;
use crate::io::grid::Content;
use anyhow::{Context, Result, ensure};

#[derive(Default)]
pub struct SharedTexts {
    all: String,
    ends: Vec<u32>,
}

impl SharedTexts {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn add(&mut self, text: &str) -> Result<()> {
        ensure!(self.count() < MAX_SHARED_TEXTS, too_many(MAX_SHARED_TEXTS, "different texts"));
        check_text(self.all.len() + text.len())?;
        self.all.try_reserve(text.len()).map_err(Error::from)?;
        self.all += text;
        Ok(memory::push(&mut self.ends, self.all.len() as u32)?)
    }

    pub fn content(&self, index: usize) -> Result<Content<'_>> {
        let end = *self.ends.get(index).context("a cell's text is missing")?;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Ok(Content::Text(&self.all[start as usize..end as usize]))
    }
}
