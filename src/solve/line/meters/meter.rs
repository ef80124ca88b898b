//! The one interface between the search and whatever judges a sequence.

use crate::base::{Result, memory};
use crate::solve::line::moves::Move;

/// Follows one or more rules, or a cost, from move to move. `order` holds the products of the slots
/// that have not been built. Each call adds its work to `steps`, at about one a nanosecond.
pub trait Meter {
    /// By how much the move would raise its figure; infinite if the move is not allowed.
    fn price(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64;

    /// The move that was priced last has been made, and `order` shows it.
    fn follow(&mut self, _order: &[u32], _change: &Move, _steps: &mut usize) {}
}

// An array of one can be boxed without the risk of an abort.
impl<M: Meter> Meter for [M; 1] {
    fn price(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        self[0].price(order, change, steps)
    }

    fn follow(&mut self, order: &[u32], change: &Move, steps: &mut usize) {
        self[0].follow(order, change, steps);
    }
}

pub fn boxed<'a>(meter: impl Meter + 'a) -> Result<Box<dyn Meter + 'a>> {
    let one: Box<[_; 1]> = memory::collected([meter].into_iter())?
        .try_into()
        .map_err(|_| crate::base::Error::OutOfMemory)?;
    Ok(one)
}
