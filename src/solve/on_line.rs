//! Work in progress.
use super::solution::Attempt;
use crate::control::Watch;
use crate::{Plan, Result};

impl Plan {
    pub(super) fn needs_line_search(&self) -> bool {
        self.has_line_rules()
    }
    pub(super) fn solve_on_line(&self, watch: &mut Watch) -> Result<Attempt> {
        self.level(watch).map(Attempt::Kept)
    }
    pub(super) fn fewest_changeovers(&self, _: usize) -> Result<usize> {
        Ok(0)
    }
}
