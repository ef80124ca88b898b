//! The Calendar sheet: shifts, breaks and holidays.

use super::log::ReadingLog;
use super::page::Page;
use super::settings::{date, shown};
use crate::base::wording::written;
use crate::base::{Error, Result, ensure, error, memory, text};
use crate::io::options::CalendarOptions;
use crate::io::read::calendar::last_day_off;
use crate::io::read::numbers::time_of_day;
use crate::io::read::words::key;
use crate::plan::check_holiday;
use crate::time::DAY;

pub fn read(page: &Page, calendar: &mut CalendarOptions, log: &mut ReadingLog) -> Result<()> {
    if page.rows.is_empty() {
        return Ok(());
    }
    let columns = [page.titled("What")?, page.titled("From")?, page.titled("To")?];
    for &row in &page.rows {
        let [what, from, to] = columns.map(|column| row.cell(column));
        if what.or(from).or(to).is_none() {
            continue;
        }
        let blame = |index: usize| move |error: Error| error.at(page.at(row, columns[index]));
        let cell = |index: usize| {
            row.cell(columns[index]).ok_or_else(|| error!(InvalidArgument, "it is blank"))
        };
        let time = |index| cell(index).and_then(time_of_day).map_err(blame(index));
        let day = |index| cell(index).and_then(date).map_err(blame(index));
        let (label, at) = (what.map_or("", |cell| cell.text), page.at(row, columns[2]));
        match &*key(label) {
            "shift" => memory::push(&mut calendar.shifts, (time(1)? % DAY, time(2)? % DAY))?,
            "break" => memory::push(&mut calendar.breaks, (time(1)?, time(2)?))?,
            "holiday" => {
                let first = day(1)?;
                check_holiday(first).map_err(blame(1))?;
                let last =
                    last_day_off(if to.is_some() { day(2)? } else { first }).map_err(blame(2))?;
                ensure!(first <= last, InvalidArgument, "{at}: it ends before it starts");
                memory::push(&mut calendar.holidays, text!("{first}..{last}")?)?;
            }
            _ => return Err(blame(0)(error!(InvalidArgument, "write Shift, Break or Holiday"))),
        }
        let span = written(|out| {
            let mut ends = from.iter().chain(&to).zip(["", " to "]);
            ends.try_for_each(|(&end, before)| write!(out, "{before}{}", shown(end)))
        });
        log.add(label, span, page.place(row.index(), row.index(), None))?;
    }
    Ok(())
}
