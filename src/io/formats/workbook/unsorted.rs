//! Cells that came out of order, packed as a grid packs them until they can be sorted.

use super::address::Place;
use crate::base::{Result, memory};
use crate::io::grid::{Content, Grid, MAX_COLUMNS};

#[derive(Default)]
pub struct UnsortedCells {
    /// They fill its rows one after another, as they came.
    packed: Grid,
    /// Each one's row and column, and its place in that order.
    places: Vec<[u32; 3]>,
}

impl UnsortedCells {
    pub fn add(&mut self, (row, column): Place, content: Content) -> Result<()> {
        let at = self.places.len();
        self.packed.push(at / MAX_COLUMNS, at % MAX_COLUMNS, content)?;
        let place = [row, column, at].map(|index| u32::try_from(index).unwrap_or(u32::MAX));
        memory::push(&mut self.places, place)
    }

    /// Of two cells in one place the later counts.
    pub fn sort_into(mut self, grid: &mut Grid, is_full: impl Fn(&Grid) -> bool) -> Result<()> {
        self.places.sort_unstable();
        for same in self.places.chunk_by(|one, other| one[..2] == other[..2]) {
            let [row, column, at] = same[same.len() - 1].map(|index| index as usize);
            match self.packed.row_at(at / MAX_COLUMNS).and_then(|row| row.cell(at % MAX_COLUMNS)) {
                _ if is_full(grid) => break,
                Some(cell) => grid.push_copy(row, column, cell)?,
                None => grid.push(row, column, Content::Text(""))?,
            }
        }
        Ok(())
    }
}
