//! The dynamic program over cumulative production, with bounds: a state is dropped once its cost
//! and a lower bound on the remaining slots reach the cost of the order in hand.

use super::layers::{self, Layers, Ranking};
use super::stretch::Stretch;
use crate::base::{Result, Watch, memory};

/// A saving of less than this share of the cost may be rounding.
const ROUNDING: f64 = 1e-13;

/// The vectors of cumulative production, if they can be numbered in 64 bits.
pub fn state_count(stretch: &Stretch) -> Option<u64> {
    stretch
        .queues
        .iter()
        .try_fold(1_u64, |count, queue| count.checked_mul(queue.jobs.len() as u64 + 1))
}

/// An optimal order, or `None` if it takes more memory than there is or more than `most_states`.
/// `slot_bounds` has, for each slot, a cost that the slots after it cannot go below.
pub fn order(
    stretch: &Stretch,
    slot_bounds: &[f64],
    most_states: usize,
    watch: &mut Watch,
) -> Result<Option<Vec<u32>>> {
    if state_count(stretch).is_none() {
        return Ok(None);
    }
    // The counts are the digits of a key, so two states never share one.
    let mut digit = 1;
    let keys = memory::collected(stretch.queues.iter().map(|queue| {
        let next = digit * (queue.jobs.len() as u64 + 1);
        std::mem::replace(&mut digit, next)
    }))?;
    let prices = memory::filled(0.0, stretch.jobs.len())?;
    let ranking = Ranking { keys, prices, recovery: 0.0 };
    let to_beat = stretch.cost(&stretch.order, watch)? * (1.0 - ROUNDING);
    let mut layers = Layers::new(stretch, &ranking, layers::most_width(stretch))?;
    let mut states_left = most_states.min(layers::MOST_STATES);
    for bound in slot_bounds {
        for parent in 0..layers.open(to_beat - bound, watch)? {
            layers.expand(parent, watch)?;
            if layers.frontier.is_over_full() || layers.frontier.candidates.len() > states_left {
                return Ok(None);
            }
        }
        if layers.frontier.candidates.is_empty() {
            return memory::copied(&stretch.order).map(Some);
        }
        states_left -= layers.frontier.candidates.len();
        layers.advance(watch)?;
    }
    layers.order().map(Some)
}
