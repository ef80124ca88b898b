//! The sheets of the planning workbook.

use super::grid_builder::GridBuilder;
use super::sheets::WorkbookReader;
use crate::io::formats::refusal::damaged;
use crate::io::grid::Grid;
use crate::io::grid::origin::{Addressing, Origin};
use crate::io::planner::topic_of;
use anyhow::Result;

/// Those that are marked as its own. `None` if fewer than two are, as when one was copied out of it.
pub fn sheets(workbook: &dyn WorkbookReader) -> Result<Option<Vec<Grid>>> {
    let cells = |index: usize, most_rows| {
        let name = &workbook.tabs()[index].name;
        let origin =
            || Origin { addressing: Addressing::Range, name: name.clone(), ..Origin::default() };
        GridBuilder::run(|| Grid::new(origin()), most_rows, |sheet| workbook.fill(index, sheet))
    };
    if workbook.tabs().len() < 2 {
        return Ok(None);
    }
    // Damage to a sheet of some other workbook is no reason to refuse that here.
    let is_marked = |&index: &usize| cells(index, 1).is_ok_and(|top| topic_of(&top).is_some());
    let marked: Vec<usize> = (0..workbook.tabs().len()).filter(is_marked).collect();
    let whole = |&index: &usize| {
        cells(index, usize::MAX).map_err(|cause| damaged(workbook.format(), cause))
    };
    (marked.len() > 1).then(|| marked.iter().map(whole).collect()).transpose()
}
