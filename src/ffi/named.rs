//! Options and tables by name, so that a new one needs no new function.

use super::arrays::{self, Output};
use super::guard::guard;
use super::session::{PLANS, Session};
use super::tables::TABLES;
use crate::base::memory::TryClone;
use crate::base::{Result, error, memory, text};
use crate::io::options;
use crate::io::read::applying::{self, Changed};
use crate::report::{self, NamedTable, Outcome, Provenance, StoredTable};
use libc::c_char;

/// Sets one of the command's options by its name, with its value as it is typed there: "takt" and
/// "58", "shift" and "06:00-14:00", or "fix" and "10=Coupe". A flag takes "yes" or "no"; "" is "yes".
/// With a NULL `value`, `name` may hold both, as in "--takt 58". Slots count from 1, and products go
/// by their names.
///
/// One that may be repeated adds to what the plan has. The plan's last result is kept only if the
/// option is for later calls, as "time-limit" and "pitch" are. The table "options" lists them all.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_set_option(
    plan: i32,
    name: *const c_char,
    value: *const c_char,
) -> i32 {
    guard(|| {
        let session = &mut *PLANS.lease(plan)?;
        // SAFETY: each text is null or ends with a zero.
        let (name, value) = unsafe {
            let name = arrays::read_text(name, "name")?;
            if value.is_null() {
                options::split(name)
            } else {
                (name, arrays::read_text(value, "value")?.trim())
            }
        };
        let change = |option| applying::change(&session.plan, &session.options, option, value);
        let Changed { plan, options, notes } = options::with_option(name, change)?;
        session.notes.try_reserve(notes.len())?;
        session.notes.extend(notes);
        session.options = options;
        if let Some(plan) = plan {
            (session.plan, session.solution, session.miss) = (plan, None, None);
        }
        Ok(())
    })
}

/// Makes a table by its name, such as "sequence", "summary", "days" or "box", and stores its handle in
/// `table`. Its first row holds the titles. Read it with prv_table_get_rows, and free it with
/// prv_table_free; it is a copy, which outlives its plan.
///
/// With a `slot_count` of 0 it shows the last solve's sequence, or else that solve's nearest miss.
/// Otherwise `sequence` is any that holds exactly the demands. The tables "tables" and "options" list
/// all the names, and need no plan: `plan` may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate(
    plan: i32,
    name: *const c_char,
    sequence: *const i32,
    slot_count: i32,
    table: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let session = (plan != 0).then(|| PLANS.lease(plan)).transpose()?;
        let (name, output) = (arrays::read_text(name, "name")?, Output::new(table, 1, 1, "table")?);
        let made = report::reference(name).unwrap_or_else(|| {
            let session = session.map_or_else(|| PLANS.lease(plan), Ok)?;
            let given = (slot_count != 0)
                .then(|| arrays::read_sequence(&session.plan, sequence, slot_count));
            named_table(&session, NamedTable::find(name)?, given.transpose()?)
        });
        output.set(TABLES.insert(made?)?);
        Ok(())
    })
}

fn named_table(
    session: &Session,
    table: &NamedTable,
    given: Option<Vec<u32>>,
) -> Result<StoredTable> {
    let Session { plan, options, notes, planner, .. } = session;
    let sequence = match (given, &session.solution, &session.miss) {
        (Some(given), ..) => given,
        (_, Some(solution), _) => solution.whole()?,
        (.., Some(miss)) => memory::copied(&miss.sequence)?,
        _ => {
            return Err(error!(
                NoResult,
                "no solve has found a sequence since the plan last changed"
            ));
        }
    };
    let words;
    let from = match (session.solution_of(&sequence), &session.miss) {
        (Some(solution), _) => Provenance::Solved(solution, plan.method),
        (_, Some(miss)) if miss.sequence == sequence => {
            words = Some(text!("{}", miss.error)?);
            Provenance::Missed(words.as_deref().unwrap_or_default())
        }
        _ => {
            words = plan.broken_rule(&sequence)?;
            Provenance::Given(words.as_deref())
        }
    };
    let mut outcome = Outcome::new(plan, &sequence, from, &options.run)?;
    (outcome.planner, outcome.notes) = (planner.as_ref(), notes);
    (table.make)(&outcome)
}

/// Makes a copy of a plan, to try a change on, and stores its handle in `copy`. It has the plan's
/// options and time limit, but no result, no progress callback and no PRV_PLANNER_ tables.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_copy(plan: i32, copy: *mut i32) -> i32 {
    guard(|| {
        let Session { plan, options, notes, .. } = &*PLANS.lease(plan)?;
        // SAFETY: the caller's pointer is null or valid.
        let handle = unsafe { Output::new(copy, 1, 1, "copy")? };
        let session = Session::new(plan.try_clone()?, options.try_clone()?);
        handle.set(PLANS.insert(Session { notes: notes.try_clone()?, ..session })?);
        Ok(())
    })
}
