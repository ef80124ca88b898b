//! The layout with a row for each product, and a column for each day, week or month.

use super::proposal::{HeaderQuery, Proposal, SAMPLED_ROWS};
use super::search;
use crate::base::{Result, memory};
use crate::io::grid::{Cell, Grid, GridRow};
use crate::io::read::date_cells::{
    bucket_in, is_date, looks_like_a_date, may_be_a_date, may_be_dated,
};
use crate::io::read::export_titles::is_past_due;
use crate::io::read::titles::{self, Fit};
use crate::io::read::values::{is_number, rough_number};
use crate::io::role::Role;

/// The columns that have a date for a title and no text below it, each with that date's cell.
pub fn day_columns<'a>(header: &Proposal<'a>) -> Result<Vec<(usize, Cell<'a>)>> {
    let is_left_out = header.left_out()?;
    memory::gathered((0..header.heading.width()).filter_map(|column| {
        let date = header.title(column).cells().find(|&cell| may_be_dated(cell))?;
        // Down the side, a date with words beside it is more likely an order's.
        let holds_quantities = match header.query.grid.origin.is_turned {
            true => header.sample(column).all(is_number),
            false => header.holds_numbers(column) || header.sample(column).next().is_none(),
        };
        // 20270305 over 20270309 is one of a list of dates.
        let is_in_a_list = rough_number(date).is_some_and(|title| {
            let is_near =
                |cell| rough_number(cell).is_some_and(|own| (own - title).abs() < title / 100.0);
            header.sample(column).next().is_some() && header.sample(column).all(is_near)
        });
        (holds_quantities && !is_past_due(date.text) && !is_in_a_list && !is_left_out[column])
            .then_some((column, date))
    }))
}

/// The first day's column stands for the demand.
pub fn find(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    if !query.has_calendar() || query.options.title_of(Role::Demand).is_some() {
        return Ok(None);
    }
    // Dates that run down the side stand at the left, unlike those of a list of orders.
    let rows =
        search::top_rows(query.grid).take(if query.grid.origin.is_turned { 2 } else { usize::MAX });
    let list = if query.grid.origin.is_turned { None } else { search::titled(query)? };
    let is_listed = |row: &GridRow| list.as_ref().is_some_and(|list| is_entry_of(list, *row));
    for row in rows.filter(|row| row.cells().any(may_be_dated) && !is_listed(row)) {
        // Bare numbers are dates only in a row of titles, and not in one of orders.
        let is_sure = row
            .cells()
            .any(|cell| looks_like_a_date(cell) || (!is_number(cell) && bucket_in(cell).is_some()));
        let mut untitled = None;
        for pair in title_rows(query.grid, row).filter(|pair| is_sure || pair.0.is_none()) {
            let mut header = match pair {
                (Some(upper), lower) => search::two_rows(query, [upper, lower], true)?,
                (None, row) => search::one_row(query, row)?,
            };
            let days = day_columns(&header)?;
            // Beside real dates, 45000 may as well be a quantity or a price.
            let is_filled = days
                .iter()
                .any(|day| header.holds_numbers(day.0) && !(is_sure && is_number(day.1)));
            // A date in a caption, or beside a title for the demand, heads no day.
            if !is_filled
                || (days.len() < 2 && header.best(Role::Demand).is_some() && !has_past_due(&header))
            {
                continue;
            }
            if days.iter().all(|day| !may_be_a_date(day.1)) && has_own_demand(&header, &days) {
                continue;
            }
            header.give_only(days[0].0, Role::Demand);
            if header.best(Role::Product).is_some_and(|fit| is_sure || fit < Fit::Likely) {
                if search::heads_products(&header) {
                    return Ok(Some(header));
                }
                continue;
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

fn has_past_due(header: &Proposal) -> bool {
    (0..header.heading.width()).any(|column| is_past_due(header.title(column).own()))
}

/// Whether a row has a product and a quantity under a list's titles.
fn is_entry_of(list: &Proposal, row: GridRow) -> bool {
    let cell = |role| row.cell(list.first(role)?);
    row.place >= list.body
        && cell(Role::Product).is_some_and(|name| !titles::heads_products(name.text))
        && cell(Role::Demand).is_some_and(|units| is_number(units) && !is_date(units))
}

/// Whether a column beside weeks or months has the demand. Those may then be history, or parts
/// called W1 and W2.
fn has_own_demand(header: &Proposal, buckets: &[(usize, Cell)]) -> bool {
    let is_bucket =
        |column: usize| buckets.binary_search_by_key(&column, |bucket| bucket.0).is_ok();
    let others = (0..header.heading.width()).filter(|&column| !is_bucket(column));
    let best = others.filter_map(|column| Some((header.fit(column, Role::Demand)?, column))).min();
    let Some((fit, column)) = best else { return false };
    let is_total = header.rows().take(SAMPLED_ROWS).all(|row| {
        let units = row.cells().filter(|cell| is_bucket(cell.column)).filter_map(rough_number);
        let sum: f64 = units.sum();
        row.cell(column).and_then(rough_number).is_none_or(|stated| (stated - sum).abs() < 1e-6)
    });
    let has_year = |&(column, cell): &(usize, Cell)| {
        header.title(column).year().is_some()
            || bucket_in(cell).is_some_and(|bucket| bucket.year.is_some())
    };
    let options = header.query.options;
    let is_datable = options.calendar.from.is_some() || buckets.iter().all(has_year);
    options.wants_parts() || if is_total { !is_datable } else { fit < Fit::Likely }
}

/// The headers that a row of dates could be part of, the likeliest first: each an upper and a lower row.
fn title_rows<'a>(
    grid: &'a Grid,
    dates: GridRow<'a>,
) -> impl Iterator<Item = (Option<GridRow<'a>>, GridRow<'a>)> {
    let above = dates.index().checked_sub(1).and_then(|index| grid.row_at(index));
    let below = grid.row_at(dates.index() + 1);
    // As 1, 2, 3 do under a month. One of them has no title of its own above it.
    let numbers_days = |below: &GridRow| {
        let numbers = below.cells().filter(|&cell| is_number(cell)).take(7);
        search::counts_up(numbers.clone())
            && numbers.skip(1).all(|cell| dates.cell(cell.column).is_none())
    };
    let days = below.filter(numbers_days);
    let below = below.filter(|below| !below.cells().any(is_number));
    let has_dates =
        |below: &GridRow| below.cells().any(may_be_dated) && !dates.cells().any(may_be_a_date);
    // As "Plan" and "Actual" do, under a date that is merged over both.
    let divides = |below: &GridRow| {
        let follows_a_date = |cell: Cell| {
            cell.column > 0
                && dates
                    .cell(cell.column - 1)
                    .is_some_and(|cell| !is_number(cell) && may_be_dated(cell))
        };
        below.cells().any(|cell| {
            dates.cell(cell.column).is_none()
                && follows_a_date(cell)
                && below.cell(cell.column - 1).is_some()
        })
    };
    let over = |below| (Some(dates), below);
    [
        days.or(below.filter(|below| divides(below) || has_dates(below))).map(over),
        above.filter(|above| is_under_years(*above, dates)).map(|above| (Some(above), dates)),
        Some((None, dates)),
        above.map(|above| (Some(above), dates)),
        below.map(over),
    ]
    .into_iter()
    .flatten()
}

/// Whether weeks or months have their year in the row above.
fn is_under_years(above: GridRow, dates: GridRow) -> bool {
    let first = dates.cells().find(|&cell| bucket_in(cell).is_some());
    first.and_then(|cell| above.cell(cell.column)).is_some_and(|cell| cell.text.starts_with("20"))
}
