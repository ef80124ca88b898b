//! The best sequence so far and what is known about it, kept up to date so that a stop can return it.

use super::standing::{HARD, SUM, TierCosts, compare, is_below};

pub struct LineRecord {
    pub sequence: Vec<u32>,
    pub costs: TierCosts,
    /// At each tier, no sequence is better unless it is worse at an earlier one.
    pub lower_bounds: TierCosts,
    /// The sum of the penalties without line rules, which only steers the search.
    pub least_sum: f64,
}

impl LineRecord {
    /// Keeps a sequence, or hands it back if it is worse than the one in hand.
    pub fn offer(&mut self, sequence: Vec<u32>, costs: TierCosts) -> Option<Vec<u32>> {
        if compare(&costs, &self.costs).is_gt() {
            return Some(sequence);
        }
        (self.sequence, self.costs) = (sequence, costs);
        None
    }

    /// The lower bound of the sum holds only at the least maximum, so it counts only once that is reached.
    pub fn is_proven(&self) -> bool {
        (HARD..=SUM).all(|tier| !is_below(self.lower_bounds[tier], self.costs[tier]))
    }
}
