//! When the units in each column of a grid are due.

use super::date_cells::{bucket_in, may_be_a_date};
use super::dates::{self, DateReader};
use super::export_titles::is_past_due;
use super::sheet::{note, refusal};
use super::table::InputTable;
use super::values::is_number;
use crate::base::wording::{joined, quoted};
use crate::base::{Error, Result, ensure, memory};
use crate::io::grid::{Cell, GridRow};
use crate::io::role::Role;
use crate::io::text::bucket::{Bucket, BucketSize};
use crate::time::{DAY, Date};

#[derive(Clone, Copy)]
struct DayColumn<'a> {
    column: usize,
    title: Cell<'a>,
    bucket: Bucket,
}

/// Gives each of a grid's columns its due date. Totals of weeks are dropped, and past due units added.
pub fn resolve(table: &mut InputTable) -> Result<()> {
    if table.header.days.is_empty() {
        return Ok(());
    }
    let mut days = read_titles(table)?;
    check_hidden(table, &days)?;
    drop_totals(table, &mut days)?;
    for (at, day) in days.iter().enumerate() {
        if let Some(other) = days[..at].iter().find(|other| other.bucket == day.bucket) {
            let [other, named] = [other, day].map(|day| table.header.heading.describe(day.column));
            let date = day.bucket.first;
            return Err(refusal!(
                table.sheet,
                "{other} and {named} are both for {date}; leave one out with --ignore-column"
            ));
        }
    }
    ensure!(
        !days.is_empty(),
        InvalidArgument,
        "{}no column has a date that can be read",
        table.sheet.origin().opening()
    );
    note_buckets(table, &days)?;
    table.first_day = days.iter().map(|day| day.bucket.first.at(0)).min();
    let mut dues = memory::gathered(
        days.iter().map(|day| (day.column, day.title, dates::due_date(table, day.bucket))),
    )?;
    for (column, title, due) in past_due(table, &days)? {
        table.survey(column)?;
        memory::push(&mut dues, (column, title, due))?;
    }
    dues.sort_unstable_by_key(|due| due.0);
    // The first column has stood for the demand, and may have been dropped.
    if let Some(demand) = table.header.roles.iter_mut().find(|role| role.0 == Role::Demand) {
        demand.1 = dues.first().map_or(demand.1, |first| first.0);
    }
    table.header.days = memory::collected(dues.iter().map(|due| (due.0, due.1)))?;
    table.due_dates = memory::collected(dues.iter().map(|due| due.2))?;
    Ok(())
}

fn read_titles<'a>(table: &InputTable<'a>) -> Result<Vec<DayColumn<'a>>> {
    let (reader, titles) = (DateReader::of(table, table.rows())?, &table.header.days);
    let (mut days, mut last_start) = (Vec::<DayColumn>::new(), None);
    let has_days = titles.iter().any(|title| may_be_a_date(title.1));
    for &(column, title) in titles {
        let mut reader = reader;
        let is_bucket = reader.written_bucket(title).is_some();
        // After December comes the next year's January, however far it is from the start.
        reader.style.near = last_start.filter(|_| is_bucket).or(reader.style.near);
        let (opening, named) =
            (table.sheet.origin().opening(), table.header.heading.describe(column));
        let bucket = match read_title(table, reader, column, title) {
            Ok(Some(bucket)) => bucket,
            Ok(None) => continue,
            // Between days, "Week 1" or "MAR W1" is their total.
            Err(Error::InvalidArgument(_)) if is_bucket && has_days => continue,
            Err(error) => return Err(error.at(format_args!("{opening}{named}"))),
        };
        last_start = Some(bucket.first);
        memory::push(&mut days, DayColumn { column, title, bucket })?;
    }
    Ok(days)
}

/// A title may stand under its month or its year.
fn read_title(
    table: &InputTable,
    reader: DateReader,
    column: usize,
    cell: Cell,
) -> Result<Option<Bucket>> {
    let title = table.header.heading.title(column);
    let (own, above) = (title.cells().next(), title.cells().nth(1));
    let is_month =
        |cell: &Cell| bucket_in(*cell).is_some_and(|bucket| bucket.size != Some(BucketSize::Week));
    let Some((own, above)) = own.zip(above.filter(is_month)) else {
        return reader.read_due(table, cell, title.year());
    };
    if let Ok(day) = own.text.trim_end_matches(['日', '일', '.']).parse::<u32>() {
        let month = reader.read(above, None)?;
        let date = month.map(|month| month.first.after(f64::from(day.clamp(1, 32) - 1) * DAY));
        // A form may have 31 columns for every month.
        let is_in_month =
            day > 0 && date.zip(month).is_some_and(|(date, month)| date <= month.last);
        ensure!(
            is_in_month || !has_units(table, column),
            InvalidArgument,
            "{} has no day {day}",
            quoted(above.text)
        );
        return Ok(date.filter(|_| is_in_month).map(Bucket::from));
    }
    let bucket = reader.read_due(table, cell, title.year())?;
    if let Some(week) = bucket.filter(|_| bucket_in(own).is_some()) {
        let is_in_month = reader.read(above, None)?.is_none_or(|month| overlap(week, month));
        ensure!(
            is_in_month,
            InvalidArgument,
            "firms count the weeks of a month in different ways; write dates, or weeks such as 2027-W10"
        );
    }
    Ok(bucket)
}

fn overlap(one: Bucket, other: Bucket) -> bool {
    one.first.at(0) <= other.last && other.first.at(0) <= one.last
}

fn units(table: &InputTable, row: GridRow, column: usize) -> f64 {
    row.cell(column).and_then(|cell| table.figure(cell)).unwrap_or(0.0)
}

fn has_units(table: &InputTable, column: usize) -> bool {
    table.rows().any(|row| units(table, row, column) != 0.0)
}

/// Hidden days may be past and made, or only folded away.
fn check_hidden(table: &InputTable, days: &[DayColumn]) -> Result<()> {
    let is_hidden = |day: &&DayColumn| {
        table.header.grid.is_column_hidden(day.column) && has_units(table, day.column)
    };
    let hidden = days.iter().filter(is_hidden).map(|day| table.header.heading.describe(day.column));
    if table.options.hidden_columns.is_some() || hidden.clone().next().is_none() {
        return Ok(());
    }
    Err(refusal!(
        table.sheet,
        "some dates have units, and are hidden: {}; say whether they count with --hidden-columns read or \
         --hidden-columns skip",
        joined(hidden)
    ))
}

/// A week beside its own days is their total, and so is a month beside its days or weeks. One that
/// comes after them all carries the forecast on, and one before them all is history.
fn drop_totals<'a>(table: &InputTable<'a>, days: &mut Vec<DayColumn<'a>>) -> Result<()> {
    for size in [BucketSize::Week, BucketSize::Month] {
        let shorter = memory::gathered(days.iter().filter(|day| day.bucket.size() < Some(size)))?;
        let longer = days.iter().filter(|day| day.bucket.size() == Some(size));
        let (mut totals, mut run_start) = (Vec::new(), 0);
        for day in longer.clone().filter(|_| !shorter.is_empty()) {
            let run = std::mem::replace(&mut run_start, day.column)..day.column;
            let parts = shorter.iter().copied();
            let sums_run =
                is_sum(table, day, parts.clone().filter(|part| run.contains(&part.column)))?;
            let follows = shorter.iter().all(|other| other.bucket.first < day.bucket.first);
            let precedes = shorter.iter().all(|other| day.bucket.last < other.bucket.first);
            // The sheet may count its weeks from another day, and a level week equals the one before.
            let is_alone = size == BucketSize::Week
                && longer.clone().count() == 1
                && day.column == days[days.len() - 1].column;
            let cause = match () {
                () if precedes || (sums_run && !(follows && totals.is_empty())) => None,
                () if is_sum(
                    table,
                    day,
                    parts.filter(|part| overlap(part.bucket, day.bucket)),
                )? =>
                {
                    None
                }
                () if !follows => Some("covers the dates of other columns, and is not their total"),
                () if sums_run && is_alone => {
                    Some("could be the total of the days before it, or the week after them")
                }
                () => continue,
            };
            if let Some(cause) = cause {
                return Err(refusal!(
                    table.sheet,
                    "{} {cause}; title it with the date on which it is due, or leave it out with --ignore-column",
                    table.header.heading.describe(day.column)
                ));
            }
            memory::push(&mut totals, day.column)?;
        }
        days.retain(|day| totals.binary_search(&day.column).is_err());
    }
    Ok(())
}

fn is_sum<'d, 'a: 'd>(
    table: &InputTable,
    total: &DayColumn,
    parts: impl Iterator<Item = &'d DayColumn<'a>>,
) -> Result<bool> {
    let parts = memory::gathered(parts.map(|part| part.column))?;
    let sum = |row| parts.iter().map(|&part| units(table, row, part)).sum::<f64>();
    Ok(!parts.is_empty()
        && table.rows().all(|row| (sum(row) - units(table, row, total.column)).abs() < 1e-6))
}

fn note_buckets(table: &InputTable, days: &[DayColumn]) -> Result<()> {
    if let Some(day) = days.iter().find(|day| day.bucket.size().is_some()) {
        return dates::note_bucket(table, day.title, day.bucket);
    }
    // A month's title is often a date cell, which holds its first day.
    let starts_a_month = |day: &DayColumn| day.bucket.first == day.bucket.first.month_start();
    if days.len() > 1 && days.iter().all(starts_a_month) {
        note!(
            table.sheet,
            "the units are due on the first of each month; for the whole month, use --buckets months"
        )?;
    }
    Ok(())
}

/// The columns of units that are overdue. They are wanted as soon as can be: on the first day.
fn past_due<'a>(
    table: &InputTable<'a>,
    days: &[DayColumn],
) -> Result<Vec<(usize, Cell<'a>, Date)>> {
    let Some(first) = table.options.calendar.style()?.near.or(table.first_day) else {
        return Ok(Vec::new());
    };
    let (due, mut found) = (first.at(0), Vec::new());
    for column in table.further_columns()? {
        let title = table.header.heading.title(column).cells().find(|cell| is_past_due(cell.text));
        let Some(title) = title else { continue };
        let sum = |row| days.iter().map(|day| units(table, row, day.column)).sum::<f64>();
        // A Backlog may also be the whole order book.
        let is_total = title.text.eq_ignore_ascii_case("backlog")
            && has_units(table, column)
            && table.rows().all(|row| units(table, row, column) == sum(row));
        if !is_total && table.rows().filter_map(|row| row.cell(column)).any(is_number) {
            note!(
                table.sheet,
                "took {} as overdue, and so as due on {due}",
                table.header.heading.describe(column)
            )?;
            memory::push(&mut found, (column, title, due))?;
        }
    }
    Ok(found)
}
