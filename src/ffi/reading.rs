//! Reading plans, sequences and numbers from a sheet's cells.

use super::arrays::{self, Output};
use super::guard::guard;
use super::session::{PLANS, Session, change};
use super::sheets::{PRV_MAX_SHEET_CELLS, SHEETS};
use crate::base::limits::MAX_SLOTS;
use crate::base::memory::TryClone;
use crate::base::wording::written;
use crate::base::{Result, ensure, error, memory, text};
use crate::io::grid::MAX_COLUMNS;
use crate::io::read::applying;
use crate::io::read::{Expected, Extent, Measure, Sheet};
use libc::c_char;

/// Extent: the whole sequence. Only a pattern that is typed on one line is repeated to fill it.
pub const PRV_EXTENT_WHOLE: i32 = -1;
/// Extent: the whole sequence, or any pattern that fills the plan when it is repeated.
pub const PRV_EXTENT_REPEATED: i32 = -2;
/// Extent: as many slots as are listed, as for what has been built.
pub const PRV_EXTENT_LISTED: i32 = -3;

/// Measure: any number.
pub const PRV_MEASURE_ANY: i32 = 0;
/// Measure: a whole number that fits an int32_t.
pub const PRV_MEASURE_WHOLE: i32 = 1;
/// Measure: a time of day, as a fraction of a day or as text such as "6:30". It is given in seconds.
pub const PRV_MEASURE_TIME_OF_DAY: i32 = 2;

/// Runs a reading, and keeps its notes whether or not it succeeds.
fn read_sheet(sheet: i32, read: impl FnOnce(&Sheet) -> Result<()>) -> i32 {
    guard(|| {
        let mut open = SHEETS.lease(sheet)?;
        let outcome = read(&open.sheet);
        open.notes = open.sheet.take_notes();
        outcome
    })
}

/// Reads a plan from a table with a header, as the command does, and stores its handle in `plan`.
/// Free it with prv_plan_free. Its messages count from 1. Show the user prv_sheet_get_notes.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_plan(sheet: i32, plan: *mut i32) -> i32 {
    read_sheet(sheet, |sheet| {
        // SAFETY: the caller's pointer is null or valid.
        let handle = unsafe { Output::new(plan, 1, 1, "plan")? };
        let mut plan = sheet.read_plan()?;
        applying::finish(&mut plan, &sheet.options)?;
        handle.set(PLANS.insert(Session::new(plan, sheet.options.try_clone()?))?);
        Ok(())
    })
}

/// Copies what the sheet's last reading guessed or left out, with a line feed after each note but
/// the last. `size` receives the size that all of it needs, which may be above PRV_MAX_TEXT, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_get_notes(
    sheet: i32,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    guard(|| unsafe {
        let open = SHEETS.lease(sheet)?;
        let lines = written(|out| open.notes.iter().try_for_each(|note| writeln!(out, "{note}")));
        Output::single(size).set(arrays::write_text(
            text!("{lines}")?.trim_end(),
            buffer,
            capacity,
        ));
        Ok(())
    })
}

/// Finds the products as prv_sheet_read_plan does, for a caller who reads their other cells itself.
///
/// `rows` and `demands` receive each product's first row and its demand, unless `capacity` is 0.
/// With a calendar, that is the units ordered, before stock.
/// `heading_row` receives the row of a list's heading, or -1, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_find_products(
    sheet: i32,
    rows: *mut i32,
    demands: *mut i32,
    capacity: i32,
    product_count: *mut i32,
    heading_row: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_sheet(sheet, |sheet| unsafe {
        let total = Output::new(product_count, 1, 1, "product_count")?;
        let found = sheet.find_products()?;
        let count = if capacity == 0 { 0 } else { found.products.len() };
        let (rows, demands) = (
            Output::new(rows, capacity, count, "rows")?,
            Output::new(demands, capacity, count, "demands")?,
        );
        rows.fill(found.products.iter().map(|product| product.0 as i32));
        demands.fill(found.products.iter().map(|product| product.1 as i32));
        total.set(found.products.len() as i32);
        Output::single(heading_row).set(found.heading.map_or(-1, |row| row as i32));
        Ok(())
    })
}

/// Reads a sequence of the plan's products, by their names.
///
/// `extent` is a PRV_EXTENT constant, or the number of slots to take from the start. `slot_count`
/// receives the sequence's length. With a `capacity` of 0, nothing else is written.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_sequence(
    sheet: i32,
    plan: i32,
    extent: i32,
    sequence: *mut i32,
    capacity: i32,
    slot_count: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_sheet(sheet, |sheet| unsafe {
        let extent = match extent {
            PRV_EXTENT_WHOLE => Extent::Whole,
            PRV_EXTENT_REPEATED => Extent::Repeated,
            PRV_EXTENT_LISTED => Extent::Start,
            slots => Extent::First(arrays::count(slots, "extent", MAX_SLOTS)?),
        };
        let length = Output::new(slot_count, 1, 1, "slot_count")?;
        let slots = sheet.read_sequence(&PLANS.lease(plan)?.plan, extent)?;
        let needed = if capacity == 0 { 0 } else { slots.len() };
        Output::new(sequence.cast(), capacity, needed, "sequence")?.repeat(&slots);
        length.set(slots.len() as i32);
        Ok(())
    })
}

/// Holds the slots that a sheet lists, with the columns slot and product. Its slots count from 1.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_read_fixed_slots(sheet: i32, plan: i32) -> i32 {
    read_sheet(sheet, |sheet| change(plan, |plan| sheet.read_fixed_slots(plan)))
}

/// Sets the opening stock from a sheet with the columns product and stock. A product's rows are
/// added, and those of products that the plan lacks are passed over.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_read_stock(sheet: i32, plan: i32) -> i32 {
    read_sheet(sheet, |sheet| change(plan, |plan| sheet.read_stock(plan)))
}

/// Makes the plan level the parts of a bill, matched to its products by name. The bill has a column
/// for each part, or the columns product, part and amount.
///
/// `weights` are for the `weight_count` columns after the first; any other part's weight is 1, or
/// what the option --part-weight says. The blend becomes that of the option --blend, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_bill(
    sheet: i32,
    plan: i32,
    weight_count: i32,
    weights: *const f64,
) -> i32 {
    read_sheet(sheet, |sheet| {
        let count = arrays::count(weight_count, "weight_count", MAX_COLUMNS)?;
        // SAFETY: the weights are null or valid for `weight_count` items.
        let weights = unsafe { arrays::read(weights, count, "weights")? };
        change(plan, |plan| sheet.read_bill(plan, &weights))
    })
}

/// Adds the line rules that a sheet lists, such as "Sunroof, at most, 1 in 3". Calls add up.
///
/// The rules name the columns of the sheet `products`: the one that the plan was read from, or any
/// table with a product column and a row for each product. It is 0 if they name only products.
/// Give the plan's sheet the option --rules before reading it, and the note on its unused columns
/// waits for this call.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_read_line_rules(sheet: i32, products: i32, plan: i32) -> i32 {
    guard(|| {
        ensure!(sheet != products, InvalidArgument, "the rules need a sheet of their own");
        let of_products = || (products != 0).then(|| SHEETS.lease(products)).transpose();
        // Taken in rising order, so that no two calls wait for each other.
        let lower = if products < sheet { of_products()? } else { None };
        let mut open = SHEETS.lease(sheet)?;
        let products = if products < sheet { lower } else { of_products()? };
        let products = products.as_ref().map(|products| &products.sheet);
        let outcome = change(plan, |plan| open.sheet.read_line_rules(products, plan));
        open.notes = open.sheet.take_notes();
        outcome
    })
}

/// Sets the plan's previous products, as prv_plan_set_previous does, from a sequence of their names.
#[unsafe(no_mangle)]
pub extern "system" fn prv_sheet_read_previous(sheet: i32, plan: i32) -> i32 {
    read_sheet(sheet, |sheet| change(plan, |plan| sheet.read_previous(plan)))
}

/// Gives each of the plan's products a family, counting from 0, by its value in the column with this
/// `title`. The sheet is as `products` in prv_sheet_read_line_rules. `family_count` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_families(
    sheet: i32,
    plan: i32,
    title: *const c_char,
    families: *mut i32,
    capacity: i32,
    family_count: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_sheet(sheet, |sheet| unsafe {
        let plan = &PLANS.lease(plan)?.plan;
        let output = Output::new(families.cast(), capacity, plan.product_count(), "families")?;
        let (families, count) = sheet.read_families(plan, arrays::read_text(title, "title")?)?;
        output.repeat(&families);
        Output::single(family_count).set(count as i32);
        Ok(())
    })
}

/// Reads the first `column_count` cells of each of `rows` as numbers, row by row into `numbers`.
///
/// `measure` is a PRV_MEASURE constant. Only a time may be below `least`. An empty cell or a dash gives
/// `blank` if `allows_blank` is not 0, and is otherwise refused.
#[unsafe(no_mangle)]
pub unsafe extern "system" fn prv_sheet_read_numbers(
    sheet: i32,
    row_count: i32,
    rows: *const i32,
    column_count: i32,
    measure: i32,
    least: f64,
    allows_blank: i32,
    blank: f64,
    numbers: *mut f64,
    capacity: i32,
) -> i32 {
    // SAFETY: the caller's pointers are null or valid for the stated lengths.
    read_sheet(sheet, |sheet| unsafe {
        let most = PRV_MAX_SHEET_CELLS as usize;
        let columns = arrays::count(column_count, "column_count", MAX_COLUMNS)?;
        let rows = arrays::read(
            rows,
            arrays::count(row_count, "row_count", most / columns.max(1))?,
            "rows",
        )?;
        let output = Output::new(numbers, capacity, rows.len() * columns, "numbers")?;
        ensure!(!least.is_nan(), InvalidArgument, "least is not a number");
        let expected = Expected {
            measure: measure_from(measure)?,
            least,
            blank: (allows_blank != 0).then_some(blank),
        };
        let mut numbers = memory::reserved(rows.len() * columns)?;
        for &row in &rows {
            let row = arrays::count(row, "a row", most)?;
            (0..columns).try_for_each(|column| {
                sheet.read_number(row, column, expected).map(|number| numbers.push(number))
            })?;
        }
        output.fill(numbers);
        Ok(())
    })
}

fn measure_from(number: i32) -> Result<Measure> {
    match number {
        PRV_MEASURE_ANY => Ok(Measure::Any),
        PRV_MEASURE_WHOLE => Ok(Measure::Whole),
        PRV_MEASURE_TIME_OF_DAY => Ok(Measure::TimeOfDay),
        _ => Err(error!(InvalidArgument, "there is no measure {number}")),
    }
}
