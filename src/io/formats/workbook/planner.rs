//! The sheets of the planning workbook.

use super::grid_builder::{GridBuilder, Portion};
use super::sheets::WorkbookReader;
use crate::io::formats::limits::MAX_PLAN_CELLS;
use crate::io::formats::refusal::damaged;
use crate::io::grid::Grid;
use crate::io::grid::origin::{Addressing, Origin};
use crate::io::planner::topic_of;
use anyhow::Result;

/// A larger sheet that would have to be sorted to find its mark is no planner's.
const MAX_SORTED_CELLS: usize = 200_000;

/// Those that are marked as its own. `None` if fewer than two are, as when one was copied out of it.
pub fn sheets(workbook: &dyn WorkbookReader) -> Result<Option<Vec<Grid>>> {
    let cells = |index: usize, rows, most_cells| {
        let name = &workbook.tabs()[index].name;
        let origin =
            || Origin { addressing: Addressing::Range, name: name.clone(), ..Origin::default() };
        let portion = Portion::new(rows, workbook.tabs().len(), most_cells);
        GridBuilder::run(|| Grid::new(origin()), portion, |sheet| workbook.fill(index, sheet))
    };
    if workbook.tabs().len() < 2 {
        return Ok(None);
    }
    // Damage to a sheet of some other workbook is no reason to refuse that here.
    let is_marked = |&index: &usize| {
        cells(index, 1, MAX_SORTED_CELLS).is_ok_and(|top| topic_of(&top).is_some())
    };
    let marked: Vec<usize> = (0..workbook.tabs().len()).filter(is_marked).collect();
    // All are held at once, so they share the limit.
    let mut most_cells = MAX_PLAN_CELLS;
    let whole = |&index: &usize| {
        let grid = cells(index, usize::MAX, most_cells);
        let grid = grid.map_err(|cause| damaged(workbook.format(), cause))?;
        most_cells -= grid.cell_count();
        Ok(grid)
    };
    (marked.len() > 1).then(|| marked.iter().map(whole).collect()).transpose()
}
