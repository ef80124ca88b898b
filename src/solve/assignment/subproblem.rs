//! One level of the multilevel solve: some of a plan's rows, and the slots that one sequence, the
//! guide, gives them.
//!
//! It is an assignment problem of its own, with the plan's costs and ranges, and the guide shows it
//! to be feasible. Halving it keeps every other unit of each class, so a unit that was left out
//! later finds its best slot between those of its two neighbours.

use super::classes::Classes;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;

/// Classes count as starting together if they do so in the same one of this many parts of the time
/// between their copies. Empirical.
const PHASES: u64 = 8;

/// One copy of a class, and the columns that it needs.
#[derive(Clone, Copy)]
pub struct RowSupply {
    pub class: u32,
    pub copy: u32,
    pub supply: u32,
}

pub struct Subproblem {
    /// By class, and then by copy.
    pub rows: Vec<RowSupply>,
    /// The slot of each column, in order.
    pub slots: Vec<u32>,
    /// The row that the guide has in each column.
    pub holders: Vec<u32>,
}

impl Subproblem {
    /// The whole plan, as yet without a guide.
    pub fn whole(problem: &Problem, classes: &Classes) -> Result<Self> {
        let mut rows = memory::reserved(classes.row_count)?;
        for (index, class) in classes.list.iter().enumerate() {
            let row =
                |copy| RowSupply { class: index as u32, copy: copy as u32, supply: class.supply };
            rows.extend(class.spec.copies.clone().map(row));
        }
        let slots = memory::collected(problem.start as u32..problem.slots as u32)?;
        Ok(Subproblem { rows, slots, holders: Vec::new() })
    }

    fn classes(&self) -> impl Iterator<Item = &[RowSupply]> {
        self.rows.chunk_by(|a, b| a.class == b.class)
    }

    /// For each class, 1 if halving is to leave out its first unit, and 0 if its second. Classes
    /// that are alike take turns, so that no part of the day is thinned more than another.
    fn staggered(&self) -> Result<Vec<u32>> {
        let mut first_columns = memory::filled(0, self.rows.len())?;
        for (column, &row) in self.holders.iter().enumerate().rev() {
            first_columns[row as usize] = column as u64;
        }
        let mut row = 0;
        let mut alike = memory::gathered(self.classes().enumerate().map(|(index, class)| {
            let units: u32 = class.iter().map(|row| row.supply).sum();
            let phase = first_columns[row] * PHASES * class.len() as u64 / self.slots.len() as u64;
            row += class.len();
            (units, class.len() as u32, phase as u32, index as u32)
        }))?;
        alike.sort_unstable();
        // A class with an odd number of units keeps one fewer if it leaves out the first, so those
        // take turns among themselves.
        let (mut starts, mut turns) = (memory::filled(0, alike.len())?, [1, 1]);
        for (units, _, _, index) in alike {
            let turn = &mut turns[units as usize % 2];
            *turn ^= 1;
            starts[index as usize] = *turn;
        }
        Ok(starts)
    }

    /// The coarser subproblem: every other unit of each class.
    pub fn halved(&self, watch: &mut Watch) -> Result<Self> {
        // For each row, twice its number on the new subproblem, and 1 more if its next unit is left out.
        let mut marks = memory::reserved(self.rows.len())?;
        let mut rows = memory::reserved(self.rows.len().min(self.slots.len() / 2 + 1))?;
        let starts = self.staggered()?;
        for (class, mut skips) in self.classes().zip(starts) {
            for row in class {
                marks.push(2 * rows.len() as u32 + skips);
                let supply = (row.supply + 1 - skips) / 2;
                if supply > 0 {
                    rows.push(RowSupply { supply, ..*row });
                }
                skips = (skips + row.supply) % 2;
            }
        }
        let mut slots = memory::reserved(self.slots.len() / 2 + 1)?;
        let mut holders = memory::reserved(self.slots.len() / 2 + 1)?;
        for (&slot, &row) in self.slots.iter().zip(&self.holders) {
            let mark = &mut marks[row as usize];
            if *mark % 2 == 0 {
                slots.push(slot);
                holders.push(*mark / 2);
            }
            *mark ^= 1;
        }
        watch.spend_on_loop(8 * self.slots.len())?;
        Ok(Subproblem { rows, slots, holders })
    }
}
