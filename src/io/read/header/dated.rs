//! The columns that only a plan with a calendar has: dates, stock and cycle times.

use super::choice;
use super::proposal::Proposal;
use crate::base::{Result, memory};
use crate::io::grid::{Cell, Kind};
use crate::io::read::date_cells::{
    bucket_in, is_date, is_packed_date, looks_like_a_date, may_be_dated,
};
use crate::io::read::export_titles::{is_entry_date, is_finish};
use crate::io::read::titles::{Fit, is_period};
use crate::io::role::Role;
use crate::io::text::bucket::{BucketSize, WrittenBucket};

/// What speaks for a column, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Title(Fit),
    /// Dates under a title such as "Planned finish".
    Finish,
    /// Beside a firmer title, "Date" is more likely that of the order's entry.
    WeakTitle,
    Values,
    /// A title with no dates under it.
    TitleAlone(Fit),
}

/// Adds the calendar's roles to a plan's. `has_days` says that there is a column for each day.
pub fn add_roles(header: &Proposal, roles: &mut Vec<(Role, usize)>, has_days: bool) -> Result<()> {
    // "Not before" may head slots or dates.
    for (role, column) in roles.iter_mut().filter(|(_, column)| header.sample(*column).any(is_date))
    {
        *role = match *role {
            Role::FirstSlot if header.fit(*column, *role) != Some(Fit::Asked) => Role::Earliest,
            Role::LastSlot if header.fit(*column, *role) != Some(Fit::Asked) => Role::Due,
            other => other,
        };
    }
    let mut is_spoken_for = header.left_out()?;
    let options = header.query.options;
    for typed in options.conditions.iter().map(|one| &one.0).chain(&options.classes) {
        header.named(typed)?.into_iter().for_each(|column| is_spoken_for[column] = true);
    }
    // The due date is last, as it may be known by its values alone.
    for role in Role::WITH_CALENDAR.into_iter().rev() {
        let is_free =
            |column: &usize| roles.iter().all(|taken| taken.1 != *column && taken.0 != role);
        let is_open = role == Role::Due && !has_days && options.title_of(role).is_none();
        let rank = |column: usize| {
            let by_values =
                || claim_by_values(header, column).filter(|_| is_open && !is_spoken_for[column]);
            let claim =
                claim_by_title(header, column, role).into_iter().chain(by_values()).min()?;
            Some((claim, header.query.grid.is_column_hidden(column)))
        };
        let ranked = (0..header.width()).filter(is_free).filter_map(|at| Some((rank(at)?, at)));
        let mut ranked = memory::gathered(ranked)?;
        ranked.sort_unstable();
        match (&ranked[..], options.title_of(role)) {
            (&[(rank, first), (next, second), ..], _) if rank == next => {
                return Err(choice::either(header, role, [first, second]));
            }
            (&[(_, column), ..], _) => memory::push(roles, (role, column))?,
            ([], Some(title)) => return Err(choice::no_such_column(header, title, role)),
            ([], None) => {}
        }
    }
    Ok(())
}

fn claim_by_title(header: &Proposal, column: usize, role: Role) -> Option<Claim> {
    let fit = header.fit(column, role)?;
    let has_dates = |test: fn(Cell) -> bool| header.sample(column).any(test);
    match fit {
        _ if role.holds_numbers() => Some(Claim::Title(fit)),
        Fit::Asked | Fit::Own => Some(Claim::Title(fit)),
        // A vague title needs dates under it.
        Fit::Weak => has_dates(looks_like_a_date).then_some(Claim::WeakTitle),
        Fit::Likely => (has_dates(looks_like_a_date) || holds_buckets(header, column))
            .then_some(Claim::Title(fit)),
        _ if has_dates(may_be_dated) => Some(Claim::Title(fit)),
        // "Delivery" may number the deliveries.
        _ if header.fit(column, Role::Order).is_some()
            && header.sample(column).next().is_some() =>
        {
            None
        }
        _ => Some(Claim::TitleAlone(fit)),
    }
}

/// For the due date.
fn claim_by_values(header: &Proposal, column: usize) -> Option<Claim> {
    let title = header.title(column).own();
    let is_number = header.fit(column, Role::Order).is_some();
    let holds_dates = header.mostly(column, |cell| {
        is_date(cell) && !is_time(cell) || (is_packed_date(cell) && !is_number)
    });
    // One month for the whole list is its heading, and no due date.
    let varies =
        || header.sample(column).zip(header.sample(column).skip(1)).any(|(a, b)| a.text != b.text);
    match () {
        () if !(holds_dates || (holds_buckets(header, column) && varies())) => None,
        () if is_finish(title) => Some(Claim::Finish),
        () => (!is_entry_date(title)).then_some(Claim::Values),
    }
}

fn is_time(cell: Cell) -> bool {
    cell.kind == Kind::Date && cell.number < 1.0
}

/// W10 may be a work centre and 202703 an order, so those need a title such as Week.
fn holds_buckets(header: &Proposal, column: usize) -> bool {
    let (title, options) = (header.title(column).own(), header.query.options);
    let size = BucketSize::named_in(title);
    let is_titled = size.is_some() || is_period(title);
    header.mostly(column, |cell| {
        let numbered = || WrittenBucket::numbered(size?, cell.text);
        bucket_in(cell).or_else(numbered).is_some_and(|bucket| match bucket.year {
            Some(_) => is_titled || bucket.size.is_some() || cell.text.contains('-'),
            None => is_titled && options.calendar.from.is_some(),
        })
    })
}
