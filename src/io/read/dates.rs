//! The dates in a table's cells.

use super::header::DATE_SERIALS;
use super::sheet::note;
use super::table::InputTable;
use super::values::{is_dash, text_of};
use crate::base::wording::quoted;
use crate::base::{Result, ensure};
use crate::io::grid::{Cell, Kind};
use crate::io::text::date::{DateStyle, WrittenDate};
use crate::time::Date;

/// How the table's dates are written. One such as 25/03 settles 03/04, unless another says otherwise.
pub fn style<'a>(table: &InputTable, cells: impl Iterator<Item = Cell<'a>>) -> Result<DateStyle> {
    let style = table.options.calendar.style()?;
    let (mut shown, mut is_mixed, mut doubtful, mut has_real) = (None, false, None, false);
    for cell in cells {
        has_real |= cell.kind == Kind::Date;
        let Some(date) = WrittenDate::of(cell.text).filter(|_| cell.kind == Kind::Text) else {
            continue;
        };
        match date.order() {
            Some(order) => is_mixed |= shown.get_or_insert((order, cell.text)).0 != order,
            None if date.has_two_meanings() => doubtful = doubtful.or(Some(cell.text)),
            None => {}
        }
    }
    let Some((order, proof)) = shown else { return Ok(style) };
    // Excel turns 03/04 into a date by its own country's order, and leaves 25/03 as text.
    if has_real {
        note!(
            table.sheet,
            "some dates are text, such as {}, and others are not; check that Excel has not swapped days and months",
            quoted(proof)
        )?;
    }
    let Some(doubtful) = doubtful.filter(|_| style.order.is_none() && !is_mixed) else {
        return Ok(style);
    };
    let (doubtful, proof) = (quoted(doubtful), quoted(proof));
    note!(table.sheet, "read {doubtful} with the {order}, as in {proof}")?;
    Ok(DateStyle { order: Some(order), ..style })
}

/// `None` for a dash, and for what ERP systems write in place of no date.
pub fn read(cell: Cell, style: DateStyle) -> Result<Option<Date>> {
    let is_zeros = cell.text.contains('0') && cell.text.chars().all(|c| "0./-".contains(c));
    if is_dash(cell) || is_zeros || cell.text.contains("9999") && cell.text.contains("31") {
        return Ok(None);
    }
    // A text file has a date as Excel's number if its cell had lost its format.
    let serial = match cell.kind {
        Kind::Date => Some(cell.number),
        Kind::Number => Some(cell.number).filter(|number| DATE_SERIALS.contains(number)),
        _ => cell.text.parse().ok().filter(|number| DATE_SERIALS.contains(number)),
    };
    let Some(serial) = serial else { return style.read(text_of(cell)?).map(Some) };
    let date = Date::from_serial(serial).ok().filter(|date| !date.is_numbered());
    ensure!(
        date.is_some(),
        InvalidArgument,
        "it holds {}, which is no date from 1950 to 2199",
        cell.text
    );
    Ok(date)
}
