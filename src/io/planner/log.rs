//! The rules and settings that were read from a workbook, and the notes on reading it.

use crate::base::{Result, memory, text};
use crate::io::read::sheet::Sheet;
use std::fmt::Display;

/// A rule or a setting that the plan obeys.
pub struct InForce {
    pub label: String,
    pub words: String,
    /// The cells that it came from.
    pub place: String,
}

#[derive(Default)]
pub struct ReadingLog {
    pub in_force: Vec<InForce>,
    /// What was guessed or left out.
    pub notes: Vec<String>,
}

impl ReadingLog {
    pub(super) fn add(
        &mut self,
        label: impl Display,
        words: impl Display,
        place: impl Display,
    ) -> Result<()> {
        let (label, words, place) = (text!("{label}")?, text!("{words}")?, text!("{place}")?);
        memory::push(&mut self.in_force, InForce { label, words, place })
    }

    pub(super) fn note(&mut self, words: impl Display) -> Result<()> {
        memory::push(&mut self.notes, text!("{words}")?)
    }

    pub(super) fn take_notes(&mut self, sheet: &Sheet) -> Result<()> {
        sheet.take_notes().into_iter().try_for_each(|note| memory::push(&mut self.notes, note))
    }
}
