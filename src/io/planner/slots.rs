//! The sheets that list slots: those that are fixed, built or made before, and the planner's own.

use super::log::ReadingLog;
use super::page::Page;
use super::settings::{BUILT_AS_OF, Settings};
use crate::base::wording::{counted, joined, written};
use crate::base::{Error, Result, ensure, error};
use crate::io::grid::Grid;
use crate::io::read::sequence::Extent;
use crate::io::role::Role;
use crate::plan::Plan;
use crate::time::Date;

const RUNS: [Role; 2] = [Role::Product, Role::Slots];
const NUMBERED: [Role; 2] = [Role::Slot, Role::Product];

pub fn read_fixed(page: &Page, plan: &mut Plan, log: &mut ReadingLog) -> Result<()> {
    if page.rows.is_empty() {
        return Ok(());
    }
    page.only(&NUMBERED, 2, log)?.read_fixed_slots(plan)?;
    let (plan, slots) = (&*plan, 0..plan.slot_count());
    let held =
        slots.filter_map(|slot| Some((slot + 1, &plan.products[plan.fixed_product(slot)?].name)));
    let each = held.map(|(slot, name)| written(move |out| write!(out, "{slot}: {name}")));
    log.add("Fixed slots", joined(each), page.extent())
}

pub fn read_previous(page: &Page, plan: &mut Plan, log: &mut ReadingLog) -> Result<()> {
    if page.rows.is_empty() {
        return Ok(());
    }
    let sheet = page.only(&RUNS, 1, log)?;
    sheet.read_previous(plan)?;
    log.add("Made before slot 1", counted(plan.line.previous.len(), "slot"), page.extent())?;
    log.take_notes(&sheet)
}

/// Freezes the list of what was built, or the start of the last result.
pub fn read_built(
    grids: &[&Grid],
    settings: &Settings,
    today: Option<Date>,
    plan: &mut Plan,
    log: &mut ReadingLog,
) -> Result<()> {
    let listed = Page::find(grids, "Built", log)?;
    let is_listed = !listed.rows.is_empty();
    let slots_built = settings.options.built_slots.unwrap_or(0);
    if is_listed || slots_built > 0 || plan.calendar.resume.is_some() {
        check_fresh(settings, today)?;
    }
    let (page, sheet, extent) = match slots_built {
        0 if is_listed => {
            let sheet = listed.only(&RUNS, 1, log)?;
            (listed, sheet, Extent::Start)
        }
        0 => return Ok(()),
        slots => {
            let place = listed.extent();
            ensure!(
                !is_listed,
                InvalidArgument,
                "give the slots built as planned or the list in {place}, but not both"
            );
            let page = Page::find(grids, "Sequence", log)?;
            let sheet = page.lists(&NUMBERED, 2)?.0;
            (page, sheet, Extent::First(slots))
        }
    };
    sheet.read_built(plan, extent)?;
    let slots = counted(plan.rules.built.len(), "slot");
    log.add("Built", format_args!("the first {slots}, kept as listed"), page.extent())?;
    log.take_notes(&sheet)
}

/// Nothing else tells yesterday's account of what was built from today's.
fn check_fresh(settings: &Settings, today: Option<Date>) -> Result<()> {
    let Some(today) = today.map(|today| today.at(0)) else { return Ok(()) };
    let (date, at) = &settings.built_as_of;
    let said = written(|out| match date {
        Some(date) => write!(out, "it is {date}, and today is {today}"),
        None => out.write_str("it is blank"),
    });
    if date.is_some_and(|date| date.at(0) == today) {
        return Ok(());
    }
    Err(error!(
        InvalidArgument,
        "{at} ({BUILT_AS_OF}): {said}. If the built slots and the time to resume still hold, enter today's date \
         there. If not, clear them, as the New day button does"
    ))
}

/// A sequence that no longer fits the demands must not stop the run, so it gives only a note.
pub fn read_own(page: &Page, plan: &Plan, log: &mut ReadingLog) -> Result<Vec<u32>> {
    if page.rows.is_empty() {
        return Ok(Vec::new());
    }
    match page.only(&RUNS, 1, log).and_then(|sheet| sheet.read_sequence(plan, Extent::Whole)) {
        Err(Error::InvalidArgument(cause) | Error::TooLarge(cause)) => {
            log.note(format_args!(
                "batches stand in for your sequence, which does not fit: {cause}"
            ))?;
            Ok(Vec::new())
        }
        own => own,
    }
}
