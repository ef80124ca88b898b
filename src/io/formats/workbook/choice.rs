//! Which sheet of a workbook is read.

use super::grid_builder::{GridBuilder, Portion};
use super::sheets::WorkbookReader;
use crate::base::wording::{listed, quoted};
use crate::io::formats::limits::{MAX_PLAN_CELLS, MAX_SHEET_CELLS};
use crate::io::formats::refusal::damaged;
use crate::io::formats::request::Request;
use crate::io::formats::unicode::composed;
use crate::io::grid::Grid;
use crate::io::read::MERIT_STEP;
use anyhow::{Context, Result, anyhow, bail};

pub fn read(workbook: &dyn WorkbookReader, request: &Request) -> Result<Grid> {
    let all: Vec<usize> = (0..workbook.tabs().len()).collect();
    let index = match (workbook.tabs(), request.sheet) {
        ([], _) => return Err(damaged(workbook.format(), anyhow!("it has no sheets"))),
        ([only], None) if only.name.is_empty() => return cells(workbook, 0, usize::MAX, request),
        ([only], Some(asked)) if only.name.is_empty() => {
            bail!("this is a web page, so it has no sheet {}", quoted(asked))
        }
        (_, Some(asked)) => named(workbook, &all, asked).with_context(|| {
            format!("there is no sheet {}; the sheets are {}", quoted(asked), names(workbook, &all))
        })?,
        (_, None) => choose(workbook, request)?,
    };
    cells(workbook, index, usize::MAX, request)
        .with_context(|| format!("sheet {}", names(workbook, &[index])))
}

/// How well the top of a sheet holds the header.
pub fn merit(workbook: &dyn WorkbookReader, index: usize, request: &Request) -> Result<usize> {
    Ok((request.merit)(&cells(workbook, index, Request::TOP_ROWS, request)?))
}

fn names(workbook: &dyn WorkbookReader, among: &[usize]) -> String {
    listed(among.iter().map(|&index| workbook.tabs()[index].name.as_str())).to_string()
}

fn named(workbook: &dyn WorkbookReader, among: &[usize], wanted: &str) -> Option<usize> {
    let wanted = composed(wanted).trim().to_lowercase();
    among.iter().copied().find(|&index| workbook.tabs()[index].name.trim().to_lowercase() == wanted)
}

/// The one visible sheet that has the table, or of several, the one named for it.
fn choose(workbook: &dyn WorkbookReader, request: &Request) -> Result<usize> {
    let tabs = workbook.tabs();
    let visible: Vec<usize> = (0..tabs.len()).filter(|&index| tabs[index].is_offered).collect();
    if let [only] = visible[..] {
        return Ok(only);
    }
    let usual = |among| request.usual_sheets.iter().find_map(|name| named(workbook, among, name));
    // Any list of products passes for a sequence, so there the sheet's name counts for most.
    if let Some(usual) = usual(&visible).filter(|_| !request.is_plan) {
        return Ok(usual);
    }
    // A sheet that could be a table does not compete with one that surely is.
    let sureness = |&index: &usize| Ok(merit(workbook, index, request)?.div_ceil(MERIT_STEP));
    let sureness: Vec<usize> = visible.iter().map(sureness).collect::<Result<_>>()?;
    let surest = sureness.iter().max().filter(|&&surest| surest > 0);
    let fitting = visible.iter().zip(&sureness).filter(|found| Some(found.1) == surest);
    let fitting: Vec<usize> = fitting.map(|found| *found.0).collect();
    if let Some(chosen) = usual(&fitting).or((fitting.len() == 1).then(|| fitting[0])) {
        (request.note)(format_args!(
            "{}: read the sheet {}",
            request.file,
            names(workbook, &[chosen])
        ));
        return Ok(chosen);
    }
    let how = if request.is_plan { "--sheet NAME" } else { "FILE#SHEET" };
    // Any sheet of names and numbers could be a table, so those are not said to fit.
    if surest.is_none_or(|&surest| surest == 1) {
        let (wanted, names) = (request.wanted, names(workbook, &visible));
        let surely = if surest.is_some() { " surely" } else { "" };
        bail!("no sheet{surely} has a header with {wanted}; choose one of {names} with {how}");
    }
    bail!("the sheets {} all fit; choose one with {how}", names(workbook, &fitting))
}

fn cells(
    workbook: &dyn WorkbookReader,
    index: usize,
    most_rows: usize,
    request: &Request,
) -> Result<Grid> {
    let name = Some(&*workbook.tabs()[index].name).filter(|name| !name.is_empty());
    let most_cells = if request.is_plan { MAX_PLAN_CELLS } else { MAX_SHEET_CELLS };
    let portion = Portion::new(most_rows, workbook.tabs().len(), most_cells);
    GridBuilder::run(|| request.grid(name), portion, |sheet| workbook.fill(index, sheet))
        .map_err(|cause| damaged(workbook.format(), cause))
}
