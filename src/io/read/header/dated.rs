//! The columns that only a plan with a calendar has: dates, stock and cycle times, or one for each day.

use super::choice;
use super::heading::DATE_SERIALS;
use super::proposal::{HeaderQuery, Proposal};
use super::search::{self, is_date};
use crate::base::{Result, memory};
use crate::io::grid::{Cell, Grid, GridRow, Kind};
use crate::io::read::titles::Fit;
use crate::io::read::values::is_number;
use crate::io::role::Role;
use crate::io::text::date::{WrittenDate, is_day_number};

/// Adds the calendar's roles to a plan's.
pub fn add_roles(header: &Proposal, roles: &mut Vec<(Role, usize)>) -> Result<()> {
    // "Not before" may head slots or dates.
    for (role, column) in roles.iter_mut().filter(|(_, column)| header.sample(*column).any(is_date))
    {
        *role = match *role {
            Role::FirstSlot if header.fit(*column, *role) != Some(Fit::Asked) => Role::Earliest,
            Role::LastSlot if header.fit(*column, *role) != Some(Fit::Asked) => Role::Due,
            other => other,
        };
    }
    for role in Role::WITH_CALENDAR {
        let is_free =
            |column: &usize| roles.iter().all(|taken| taken.1 != *column && taken.0 != role);
        // A vague title needs dates under it.
        let fit = |column: usize| {
            let has_dates = || header.sample(column).any(looks_like_a_date);
            header
                .fit(column, role)
                .filter(|&fit| !matches!(fit, Fit::Weak | Fit::Likely) || has_dates())
        };
        // Beside a firmer title, "Date" is more likely that of the order's entry.
        let rank = |column: usize| fit(column).map(|fit| (fit == Fit::Weak, fit));
        let free = (0..header.width()).filter(is_free);
        let best = free.clone().filter_map(rank).min();
        let mut columns = free.filter(|&column| best.is_some() && rank(column) == best);
        match (columns.next(), columns.next(), header.query.options.title_of(role)) {
            (Some(first), Some(second), _) => {
                return Err(choice::either(header, role, [first, second]));
            }
            (Some(column), ..) => memory::push(roles, (role, column))?,
            (None, _, Some(title)) => return Err(choice::no_such_column(header, title, role)),
            (None, _, None) => {}
        }
    }
    Ok(())
}

/// As [`is_date`], and also 3/4 and "Day 3".
fn looks_like_a_date(cell: Cell) -> bool {
    let is_written = || WrittenDate::of(cell.text).is_some() || is_day_number(cell.text);
    is_date(cell) || (cell.kind == Kind::Text && !is_number(cell) && is_written())
}

/// As [`looks_like_a_date`], and also a number that may be one, such as 46448 or 20270302.
fn may_be_a_date(cell: Cell) -> bool {
    let is_serial = || cell.text.parse().is_ok_and(|number| DATE_SERIALS.contains(&number));
    let is_packed = || cell.text.len() == 8 && WrittenDate::of(cell.text).is_some();
    looks_like_a_date(cell) || is_serial() || is_packed()
}

/// The columns that have a date for a title and no text below it, each with that date's cell.
pub fn day_columns<'a>(header: &Proposal<'a>) -> Result<Vec<(usize, Cell<'a>)>> {
    let mut is_ignored = memory::filled(false, header.width())?;
    for typed in &header.query.options.ignored {
        header.named(typed)?.into_iter().for_each(|column| is_ignored[column] = true);
    }
    memory::gathered((0..header.heading.width()).filter_map(|column| {
        let date = header.title(column).cells().find(|&cell| may_be_a_date(cell))?;
        // Down the side, a date with words beside it is more likely an order's.
        let holds_quantities = match header.query.grid.origin.is_turned {
            true => header.sample(column).all(is_number),
            false => header.holds_numbers(column) || header.sample(column).next().is_none(),
        };
        (holds_quantities && !is_ignored[column]).then_some((column, date))
    }))
}

/// A row for each product and a column for each day. The first day's column stands for the demand.
pub fn by_day(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    if !query.has_calendar() || query.options.title_of(Role::Demand).is_some() {
        return Ok(None);
    }
    // Dates that run down the side stand at the left, unlike those of a list of orders.
    let rows =
        search::top_rows(query.grid).take(if query.grid.origin.is_turned { 2 } else { usize::MAX });
    for row in rows.filter(|row| row.cells().any(may_be_a_date)) {
        // Bare numbers are dates only in a row of titles, and not in one of orders.
        let is_sure = row.cells().any(looks_like_a_date);
        let mut untitled = None;
        for pair in title_rows(query.grid, row).filter(|pair| is_sure || pair.0.is_none()) {
            let mut header = match pair {
                (Some(upper), lower) => search::two_rows(query, [upper, lower], true)?,
                (None, row) => search::one_row(query, row)?,
            };
            let days = day_columns(&header)?;
            let is_filled = days.iter().any(|day| header.holds_numbers(day.0));
            // A date in a caption, or beside a title for the demand, heads no day.
            if !is_filled || (days.len() < 2 && header.best(Role::Demand).is_some()) {
                continue;
            }
            header.give_only(days[0].0, Role::Demand);
            if header.best(Role::Product).is_some_and(|fit| is_sure || fit < Fit::Likely) {
                return Ok(Some(header));
            }
            untitled = untitled.or((is_sure && days.len() > 1).then_some((header, days[0].0)));
        }
        if let Some((mut header, first_day)) = untitled {
            let holds_names =
                |&column: &usize| header.sample(column).next().is_some_and(|cell| !is_number(cell));
            let mut names = (0..first_day).filter(holds_names);
            if let (Some(column), None) = (names.next(), names.next()) {
                header.give_only(column, Role::Product);
                return Ok(Some(header));
            }
        }
    }
    Ok(None)
}

/// The headers that a row of dates could be part of, the likeliest first: each an upper and a lower row.
fn title_rows<'a>(
    grid: &'a Grid,
    dates: GridRow<'a>,
) -> impl Iterator<Item = (Option<GridRow<'a>>, GridRow<'a>)> {
    let above = dates.index().checked_sub(1).and_then(|index| grid.row_at(index));
    let below = grid.row_at(dates.index() + 1).filter(|below| !below.cells().any(is_number));
    // As "Plan" and "Actual" do, under a date that is merged over both.
    let divides = |below: &GridRow| {
        let follows_a_date = |cell: Cell| {
            cell.column > 0 && dates.cell(cell.column - 1).is_some_and(looks_like_a_date)
        };
        below.cells().any(|cell| {
            dates.cell(cell.column).is_none()
                && follows_a_date(cell)
                && below.cell(cell.column - 1).is_some()
        })
    };
    let over = |below| (Some(dates), below);
    [
        below.filter(divides).map(over),
        Some((None, dates)),
        above.map(|above| (Some(above), dates)),
        below.map(over),
    ]
    .into_iter()
    .flatten()
}
