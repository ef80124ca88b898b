//! The sheets of the planning workbook.

use super::grid_builder::{GridBuilder, Portion};
use super::sheets::WorkbookReader;
use crate::io::formats::limits::MAX_PLAN_CELLS;
use crate::io::formats::refusal::damaged;
use crate::io::grid::Grid;
use crate::io::grid::origin::{Addressing, Origin};
use crate::io::planner::topic_of;
use anyhow::Result;

/// Enough for the mark. A large sheet that would have to be sorted first is no planner's.
const TOP: Portion = Portion { rows: 1, most_cells: 100_000 };

/// Those that are marked as its own. `None` if fewer than two are, as when one was copied out of it.
pub fn sheets(workbook: &dyn WorkbookReader) -> Result<Option<Vec<Grid>>> {
    let cells = |index: usize, portion| {
        let name = &workbook.tabs()[index].name;
        let origin =
            || Origin { addressing: Addressing::Range, name: name.clone(), ..Origin::default() };
        GridBuilder::run(|| Grid::new(origin()), portion, |sheet| workbook.fill(index, sheet))
    };
    if workbook.tabs().len() < 2 {
        return Ok(None);
    }
    // Damage to a sheet of some other workbook is no reason to refuse that here.
    let is_marked = |&index: &usize| cells(index, TOP).is_ok_and(|top| topic_of(&top).is_some());
    let marked: Vec<usize> = (0..workbook.tabs().len()).filter(is_marked).collect();
    // All are held at once, so they share the limit.
    let mut most_cells = MAX_PLAN_CELLS;
    let whole = |&index: &usize| {
        let grid = cells(index, Portion { rows: usize::MAX, most_cells });
        let grid = grid.map_err(|cause| damaged(workbook.format(), cause))?;
        most_cells -= grid.cell_count();
        Ok(grid)
    };
    (marked.len() > 1).then(|| marked.iter().map(whole).collect()).transpose()
}
