//! The dynamic program's states after one slot.

use super::standing::{TierCosts, compare};
use crate::base::arithmetic::scramble;
use crate::base::{Result, memory};
use crate::orders::WorkClock;

const VACANT: u32 = u32::MAX;

/// The best way to a state.
#[derive(Clone, Copy)]
pub struct Arrival<'b> {
    /// It leaves out what history has settled, and the cost of the last slot.
    pub costs: TierCosts,
    pub clock: Option<WorkClock<'b>>,
    /// The state of the slot before, and the product made since.
    pub back: (u32, u32),
}

/// The states after one slot. Each has a row: the copies made of each product, each track's words, and
/// with dates the time, the last product and what each need lacks.
#[derive(Default)]
pub struct StateTable<'b> {
    pub ways: Vec<Arrival<'b>>,
    pub rows: Vec<u32>,
    /// Places in `ways`, by open addressing. It is at most half full.
    table: Vec<u32>,
}

impl<'b> StateTable<'b> {
    fn place(&self, row: &[u32]) -> usize {
        let hash = row
            .iter()
            .fold(0_u64, |hash, &word| (hash ^ u64::from(word)).wrapping_mul(0x100_0000_01b3));
        let (mask, held) =
            (self.table.len() - 1, |at: u32| &self.rows[at as usize * row.len()..][..row.len()]);
        let mut place = scramble(hash) as usize & mask;
        while self.table[place] != VACANT && held(self.table[place]) != row {
            place = (place + 1) & mask;
        }
        place
    }

    /// Keeps the way unless its state has one as good.
    pub fn offer(&mut self, row: &[u32], way: Arrival<'b>) -> Result<()> {
        if 2 * self.ways.len() >= self.table.len() {
            self.table = memory::filled(VACANT, (2 * self.table.len()).max(16))?;
            for (at, row) in (0..).zip(self.rows.chunks_exact(row.len())) {
                let place = self.place(row);
                self.table[place] = at;
            }
        }
        let place = self.place(row);
        match self.ways.get_mut(self.table[place] as usize) {
            Some(held) if compare(&way.costs, &held.costs).is_lt() => *held = way,
            Some(_) => {}
            None => {
                self.table[place] = self.ways.len() as u32;
                self.rows.try_reserve(row.len())?;
                self.rows.extend_from_slice(row);
                memory::push(&mut self.ways, way)?;
            }
        }
        Ok(())
    }
}
