//! Tables whose columns or layout the caller chooses, and those that go by a number and not a name.

use super::arrays::{self, Output};
use super::guard::{guard, guard_with_host};
use super::session::{PLANS, Session};
use super::solving::controlled;
use super::tables::TABLES;
use crate::base::{Result, ensure, error, memory};
use crate::report::{
    self, BoxLayout, BoxProducts, HeijunkaBox, NamedTable, Outcome, Outline, Pitch, Provenance,
    Schedule, Section, SlotColumn, StoredTable,
};
use crate::solve::{MAX_TRADEOFF_POINTS, Solution};
use std::num::NonZeroUsize;

/// The most cells that a table may have.
pub const PRV_MAX_TABLE_CELLS: i32 = 20_000_000;
/// The most columns that a table of a sequence may have.
pub const PRV_MAX_SEQUENCE_COLUMNS: i32 = 64;
/// The most columns that a heijunka box may have, in all its bands.
pub const PRV_MAX_BOX_COLUMNS: i32 = 1_000_000;

const _: () = assert!(
    PRV_MAX_TABLE_CELLS as usize == report::MAX_TABLE_CELLS
        && PRV_MAX_BOX_COLUMNS as usize == report::MAX_BOX_COLUMNS
);

/// Column: the slot, counting from 1 as people do.
pub const PRV_COLUMN_SLOT: i32 = 0;
/// Column: the product.
pub const PRV_COLUMN_PRODUCT: i32 = 1;
/// Column: the units made in the slot.
pub const PRV_COLUMN_QUANTITY: i32 = 2;
/// Column: "full" or "part-filled".
pub const PRV_COLUMN_PACK: i32 = 3;
/// Column: the units of the slot's product that have been made by its end.
pub const PRV_COLUMN_MADE: i32 = 4;
/// Column: the day on which the slot starts, counting from 1. It needs a clock.
pub const PRV_COLUMN_DAY: i32 = 5;
/// Column: when the slot starts. It needs a clock.
pub const PRV_COLUMN_START: i32 = 6;
/// Column: when the slot ends. It needs a clock.
pub const PRV_COLUMN_END: i32 = 7;
/// Column: "Built", "Fixed" or nothing.
pub const PRV_COLUMN_NOTE: i32 = 8;
/// Column: the largest deviation of any product after the slot.
pub const PRV_COLUMN_LARGEST_DEVIATION: i32 = 9;
/// Column: a key to colour the row by. The products take 1 to 10 in turn.
pub const PRV_COLUMN_KEY: i32 = 10;
/// Column: the numbers of the orders that the slot serves, as in "7001" or "7001 + 7002".
pub const PRV_COLUMN_ORDER: i32 = 11;
/// Column: the due date of the most urgent of them.
pub const PRV_COLUMN_DUE: i32 = 12;
/// Column: the working day in which the slot ends, as a date or else a number. It needs a calendar.
pub const PRV_COLUMN_DATE: i32 = 13;
/// Column: the shift in which the slot ends, counting from 1. It needs a calendar.
pub const PRV_COLUMN_SHIFT: i32 = 14;
/// Column: the names of the line rules that give way in the slot, or nothing.
pub const PRV_COLUMN_BREACHES: i32 = 15;

/// Pitch: each column of a box is so many slots.
pub const PRV_PITCH_SLOTS: i32 = 0;
/// Pitch: each column of a box is so many seconds, from the shift start. It needs a clock.
pub const PRV_PITCH_SECONDS: i32 = 1;

/// Key: the row holds headings. A product's row has a key from 1 to 10.
pub const PRV_KEY_HEADING: i32 = -1;
/// Key: the row holds totals.
pub const PRV_KEY_TOTAL: i32 = -2;
/// Key: the row holds headings, and a page break goes above it.
pub const PRV_KEY_PAGE: i32 = -3;

/// Report: under a row of titles, the cost, the largest deviation, the longest run, the changeovers
/// and whether the rules are kept. A row has a label, both figures, and the change as a share.
pub const PRV_REPORT_SCORES: i32 = 0;
/// Report: one column with the units, the slots, the slots built, the time at which work ends if
/// the plan has a clock, and the lower bound if it has been solved since it last changed.
pub const PRV_REPORT_FACTS: i32 = 1;
/// Report: each product's largest deviation, laid out as the scores are.
pub const PRV_REPORT_PRODUCTS: i32 = 2;
/// Report: each part's largest deviation, laid out as the scores are.
pub const PRV_REPORT_PARTS: i32 = 3;
/// Report: under a row of titles, 97 points from the start of work to its end. A row has a label or
/// nothing, and each sequence's largest deviation since the point before. It needs a clock.
pub const PRV_REPORT_CHART: i32 = 4;
/// Report: each line rule's breach, laid out as the scores are.
pub const PRV_REPORT_LINE_RULES: i32 = 5;

/// Line: a row for each line rule. Its columns are the name, what it asks, the priority ("hard",
/// 1 to 9 or "blended"), the weight, the unweighted breach, and as text the slots where that falls.
pub const PRV_LINE_RULES: i32 = 0;
/// Line: a row for each priority in use, with its weighted breach, its lower bound, and "kept",
/// "broken", "least possible", "unproven" or "in the cost". Only the last solve's sequence has bounds.
pub const PRV_LINE_PRIORITIES: i32 = 1;

/// Month: the units of each product that are finished on each working day, with totals.
pub const PRV_MONTH_DAYS: i32 = 0;
/// Month: the same for each shift.
pub const PRV_MONTH_SHIFTS: i32 = 1;
/// Month: a row for each order, as they were added. Its columns are the number, product, quantity,
/// units from stock, earliest date, due date, last slot, finish, status, units late and days late.
pub const PRV_MONTH_ORDERS: i32 = 2;
/// Month: the same for the late orders alone.
pub const PRV_MONTH_LATE_ORDERS: i32 = 3;
/// Month: a row for each product, with its units ordered, in opening stock and made, its longest
/// interval between runs in slots and in working hours, and its peak finished stock with the date.
pub const PRV_MONTH_STOCK: i32 = 4;
/// Month: a row for each date, to chart. It has the units made so far, those and the opening stock
/// that orders take, and the units due so far.
pub const PRV_MONTH_CUMULATIVE: i32 = 5;

/// In the order of the PRV_MONTH_ constants.
const MONTH_TABLES: [&str; 6] = ["days", "shifts", "orders", "late-orders", "stock", "cumulative"];

fn column_from(number: i32) -> Result<SlotColumn> {
    match number {
        PRV_COLUMN_SLOT => Ok(SlotColumn::Slot),
        PRV_COLUMN_PRODUCT => Ok(SlotColumn::Product),
        PRV_COLUMN_QUANTITY => Ok(SlotColumn::Quantity),
        PRV_COLUMN_PACK => Ok(SlotColumn::Pack),
        PRV_COLUMN_MADE => Ok(SlotColumn::Made),
        PRV_COLUMN_DAY => Ok(SlotColumn::Day),
        PRV_COLUMN_START => Ok(SlotColumn::Start),
        PRV_COLUMN_END => Ok(SlotColumn::End),
        PRV_COLUMN_NOTE => Ok(SlotColumn::Note),
        PRV_COLUMN_LARGEST_DEVIATION => Ok(SlotColumn::LargestDeviation),
        PRV_COLUMN_KEY => Ok(SlotColumn::Key),
        PRV_COLUMN_ORDER => Ok(SlotColumn::Order),
        PRV_COLUMN_DUE => Ok(SlotColumn::Due),
        PRV_COLUMN_DATE => Ok(SlotColumn::Date),
        PRV_COLUMN_SHIFT => Ok(SlotColumn::Shift),
        PRV_COLUMN_BREACHES => Ok(SlotColumn::Breaches),
        _ => Err(error!(InvalidArgument, "there is no column {number}")),
    }
}

fn pitch_from(unit: i32, pitch: f64) -> Result<Pitch> {
    match unit {
        PRV_PITCH_SECONDS => Ok(Pitch::Seconds(pitch)),
        PRV_PITCH_SLOTS if pitch >= 1.0 && pitch.fract() == 0.0 => Ok(Pitch::Slots(pitch as usize)),
        PRV_PITCH_SLOTS => Err(error!(
            InvalidArgument,
            "the pitch is {pitch:?} slots; it must be a whole number, 1 or more"
        )),
        _ => Err(error!(InvalidArgument, "there is no unit of pitch {unit}")),
    }
}

fn section_from(number: i32) -> Result<Section> {
    match number {
        PRV_REPORT_SCORES => Ok(Section::Scores),
        PRV_REPORT_FACTS => Ok(Section::Facts),
        PRV_REPORT_PRODUCTS => Ok(Section::Products),
        PRV_REPORT_PARTS => Ok(Section::Parts),
        PRV_REPORT_CHART => Ok(Section::Chart),
        PRV_REPORT_LINE_RULES => Ok(Section::LineRules),
        _ => Err(error!(InvalidArgument, "there is no section {number} of the report")),
    }
}

/// Gives a handle to what `make` makes of a plan and a copy of the caller's sequence.
pub(super) unsafe fn tabulate(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    table: *mut i32,
    make: impl FnOnce(&Session, &[u32]) -> Result<StoredTable>,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let session = PLANS.lease(plan)?;
        let output = Output::new(table, 1, 1, "table")?;
        let sequence = arrays::read_sequence(&session.plan, sequence, slot_count)?;
        output.set(TABLES.insert(make(&session, &sequence)?)?);
        Ok(())
    })
}

/// Makes a table of a sequence: a row for each slot, with no titles, and a column for each
/// PRV_COLUMN_ constant in `column_codes`.
///
/// This and the next six take any sequence that holds exactly the demands. A table is a copy, which
/// outlives its plan. Read it with prv_table_get_rows, and free it with prv_table_free.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_sequence(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    column_codes: *const i32,
    column_count: i32,
    table: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        tabulate(plan, sequence, slot_count, table, |session, sequence| {
            let count =
                arrays::count(column_count, "column_count", PRV_MAX_SEQUENCE_COLUMNS as usize)?;
            ensure!(count > 0, InvalidArgument, "a table needs at least one column");
            let mut columns = memory::reserved(count)?;
            for code in arrays::read(column_codes, count, "column_codes")? {
                columns.push(column_from(code)?);
            }
            report::sequence(&session.plan, sequence, &columns)
        })
    }
}

/// Makes a heijunka box: the units of each product that start in each period. A period is `pitch`
/// long, in the unit that a PRV_PITCH_ constant names.
///
/// With `band_columns` 0, it has a row of headings and a row for each product, which opens with its
/// name. Otherwise it is for printing, and wraps into bands of that many periods with an empty row
/// between them. A band leaves out products with no demand, and ends in a row of totals, which says
/// "break" where a period lies within one. Each of its rows opens with a key to colour it by: -1 for
/// headings, -2 for totals, and otherwise as in PRV_COLUMN_KEY.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_box(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    pitch: f64,
    pitch_unit: i32,
    band_columns: i32,
    table: *mut i32,
) -> i32 {
    let make = |session: &Session, sequence: &[u32]| {
        let band = arrays::count(band_columns, "band_columns", report::MAX_BOX_COLUMNS)?;
        let layout = BoxLayout {
            pitch: pitch_from(pitch_unit, pitch)?,
            band: NonZeroUsize::new(band),
            page_rows: None,
            products: if band > 0 { BoxProducts::WithDemand } else { BoxProducts::All },
            most_slots: sequence.len(),
            has_keys: band > 0,
            has_starts: false,
            has_totals: band > 0,
        };
        Ok(HeijunkaBox::new(&Schedule::new(&session.plan, sequence)?, layout)?.cells)
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}

/// Makes a heijunka box to print, in bands of up to `band_columns` periods and on pages of up to
/// `page_rows` rows: 4 or more, or 0 for one endless page. Every page opens with headings.
///
/// It is laid out as the bands of prv_plan_tabulate_box are, and a PRV_KEY_ constant marks each row
/// that is not a product's. A band has only the products that it makes. It opens and closes with a
/// period in which a slot starts, lasts a day at most, and is split only if no page would hold it.
/// With a calendar, the periods count from the start of its work, and a band's label gives its day.
/// With a pitch in slots, a second row of headings gives the times of day, if the plan has them.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_box_pages(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    pitch: f64,
    pitch_unit: i32,
    band_columns: i32,
    page_rows: i32,
    table: *mut i32,
) -> i32 {
    let make = |session: &Session, sequence: &[u32]| {
        let band = arrays::count(band_columns, "band_columns", report::MAX_BOX_COLUMNS)?;
        ensure!(band > 0, InvalidArgument, "a band of the box needs at least one column");
        let page_rows = arrays::count(page_rows, "page_rows", usize::MAX)?;
        let pitch = pitch_from(pitch_unit, pitch)?;
        let schedule = Schedule::new(&session.plan, sequence)?;
        let layout = BoxLayout {
            pitch,
            band: NonZeroUsize::new(band),
            page_rows: Some(if page_rows == 0 { usize::MAX } else { page_rows }),
            products: BoxProducts::InTheBand,
            most_slots: sequence.len(),
            has_keys: true,
            has_starts: pitch_unit == PRV_PITCH_SLOTS && schedule.outline.has_times_of_day(),
            has_totals: true,
        };
        Ok(HeijunkaBox::new(&schedule, layout)?.cells)
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}

/// Makes a pick list for the periods of prv_plan_tabulate_box_pages. Under a row of titles, it has a
/// row for each product that starts in each period.
///
/// The columns are a key as in the box; the period, counting from 1 those in which a slot starts; its
/// day, as a date or else a number; the times at which it opens and closes; its first and last slot,
/// counting from 1; the product; its cards, one for each slot; and its units. A day or time that the
/// plan does not have is empty.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_pick_list(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    pitch: f64,
    pitch_unit: i32,
    table: *mut i32,
) -> i32 {
    let make = |session: &Session, sequence: &[u32]| {
        let pitch = pitch_from(pitch_unit, pitch)?;
        report::pick_list(&Schedule::new(&session.plan, sequence)?, pitch, true)
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}

/// Makes the section of a report that a PRV_REPORT_ constant names. The report sets the planner's
/// `own_sequence` beside the levelled `sequence`. With `own_count` 0, one batch of each product
/// stands in for it.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_report(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    own_sequence: *const i32,
    own_count: i32,
    section: i32,
    table: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe {
        tabulate(plan, sequence, slot_count, table, |Session { plan, solution, .. }, sequence| {
            let own = match own_count {
                0 => Vec::new(),
                _ => arrays::read_sequence(plan, own_sequence, own_count)?,
            };
            let lower_bound = solution.as_ref().map(Solution::lower_bound);
            report::beside_own(plan, section_from(section)?, sequence, &own, lower_bound)
        })
    }
}

/// Makes the table of a period that a PRV_MONTH_ constant names. Its first row holds the titles.
/// All but those of the orders need a calendar.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_month(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    section: i32,
    table: *mut i32,
) -> i32 {
    let make = |session: &Session, sequence: &[u32]| {
        let name = usize::try_from(section).ok().and_then(|section| MONTH_TABLES.get(section));
        let name =
            name.ok_or_else(|| error!(InvalidArgument, "there is no table {section} of a month"))?;
        let outcome =
            Outcome::new(&session.plan, sequence, Provenance::Given(None), &session.options.run)?;
        (NamedTable::find(name)?.make)(&outcome)
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}

/// Makes the table of the line rules that a PRV_LINE_ constant names. Its first row holds the titles.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_line_rules(
    plan: i32,
    sequence: *const i32,
    slot_count: i32,
    section: i32,
    table: *mut i32,
) -> i32 {
    let make = |session @ Session { plan, .. }: &Session, sequence: &[u32]| match section {
        PRV_LINE_RULES => report::line_rules(&Outline::of(plan)?, sequence),
        PRV_LINE_PRIORITIES => {
            let solution = session.solution_of(sequence);
            report::priorities(&report::priority_scores(plan, sequence, solution)?)
        }
        _ => Err(error!(InvalidArgument, "there is no table {section} of the line rules")),
    };
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    unsafe { tabulate(plan, sequence, slot_count, table, make) }
}

/// Does the work of prv_plan_get_tradeoff, for up to `point_count` points, and makes a table of them.
/// Under a row of titles, each has its changeovers, its cost, its largest deviation, and "optimal" or
/// "unproven".
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_plan_tabulate_tradeoff(
    plan: i32,
    families: *const i32,
    point_count: i32,
    table: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard_with_host(|host| unsafe {
        let mut session = PLANS.lease_for_long(plan)?;
        let output = Output::new(table, 1, 1, "table")?;
        let most = arrays::count(point_count, "point_count", MAX_TRADEOFF_POINTS)?;
        let families = arrays::read_optional(families.cast(), session.plan.product_count())?;
        let points = controlled(plan, &mut session, host, |plan, control| {
            plan.tradeoff(families.as_deref(), most, control)
        })?;
        output.set(TABLES.insert(report::tradeoff(&points)?)?);
        Ok(())
    })
}
