//! The planning workbook.

use super::arrays::{self, Output};
use super::guard::guard;
use super::session::{PLANS, Session};
use super::sheets::leased;
use super::tabulating::tabulate;
use crate::base::{error, memory};
use crate::io::planner::Planner;
use crate::report::PlannerTable;
use crate::time::Date;

/// Planner: one column with the seconds in a column of the box, the objective's name, 1 if the plan
/// has a calendar or else 0, the number of orders, and the title to chart changeovers by or nothing.
pub const PRV_PLANNER_SETTINGS: i32 = 0;
/// Planner: a row for each product. It has the name, as a number if its cell holds one, and the
/// family for the changeover chart, counting from 1, or nothing.
pub const PRV_PLANNER_PRODUCTS: i32 = 1;
/// Planner: the sequence to compare with, as one column of products that count from 1. It may be empty.
pub const PRV_PLANNER_OWN: i32 = 2;
/// Planner: the result, the notes and the rules in force, for people. A row has a key (-1 for a
/// heading, 2 for a note or a warning, else 1), a label, a line of text, and the cells it came from.
pub const PRV_PLANNER_ACCOUNT: i32 = 3;
/// Planner: the report's table of parts under any objective, or else why the parts could not be scored.
pub const PRV_PLANNER_PARTS: i32 = 4;

/// Far more than the workbook has, with copies of them all.
const MOST_SHEETS: usize = 1000;

/// Reads the plan of a planning workbook, with its time limit, and stores its handle in `plan`.
///
/// `sheets` are the worksheets whose cell A1 starts with "prv:", in any order and each from that cell
/// on. What was built must be dated `today`, in days as Excel counts them from 1900, unless that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_planner(
    sheet_count: i32,
    sheets: *const i32,
    today: f64,
    plan: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let handle = Output::new(plan, 1, 1, "plan")?;
        let count = arrays::count(sheet_count, "sheet_count", MOST_SHEETS)?;
        let today = (today != 0.0).then(|| Date::from_serial(today)).transpose()?;
        let leases = leased(&arrays::read(sheets, count, "sheets")?)?;
        let grids = memory::collected(leases.iter().map(|lease| &lease.1.sheet.grid))?;
        let (plan, options, planner) = Planner::read(&grids, today)?;
        handle
            .set(PLANS.insert(Session { planner: Some(planner), ..Session::new(plan, options) })?);
        Ok(())
    })
}

/// Makes the table that a PRV_PLANNER_ constant names, for a plan from prv_sheet_read_planner and
/// any sequence that holds exactly its demands.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_planner(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    section: i32,
    table: *mut i32,
) -> i32 {
    let make = |session: &Session, sequence: &[u32]| {
        let section = match section {
            PRV_PLANNER_SETTINGS => PlannerTable::Settings,
            PRV_PLANNER_PRODUCTS => PlannerTable::Products,
            PRV_PLANNER_OWN => PlannerTable::Own,
            PRV_PLANNER_ACCOUNT => PlannerTable::ReadingLog,
            PRV_PLANNER_PARTS => PlannerTable::Parts,
            _ => return Err(error!(InvalidArgument, "there is no table {section} of a planner")),
        };
        let missing = || error!(NoResult, "the plan was not read from a planning workbook");
        let planner = session.planner.as_ref().ok_or_else(missing)?;
        section.of(
            planner,
            &session.options,
            &session.plan,
            sequence,
            session.solution_of(sequence),
        )
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}
