//! The one interface between the search and whatever judges a sequence.

use crate::base::{Result, memory};
use crate::solve::line::moves::Move;

/// Follows one or more rules, or a cost, from move to move. `order` holds the products of the slots
/// that have not been built. Each call adds its work to `steps`, at about one a nanosecond.
pub trait Evaluator {
    /// By how much the move would raise its figure; infinite if the move is not allowed.
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64;

    /// The move that was evaluated last has been made, and `order` shows it.
    fn commit(&mut self, _order: &[u32], _change: &Move, _steps: &mut usize) {}
}

// An array of one can be boxed without the risk of an abort.
impl<M: Evaluator> Evaluator for [M; 1] {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        self[0].delta(order, change, steps)
    }

    fn commit(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        self[0].commit(order, change, steps);
    }
}

pub fn boxed<'a>(evaluator: impl Evaluator + 'a) -> Result<Box<dyn Evaluator + 'a>> {
    let one: Box<[_; 1]> = memory::collected([evaluator].into_iter())?
        .try_into()
        .map_err(|_| crate::base::Error::OutOfMemory)?;
    Ok(one)
}
