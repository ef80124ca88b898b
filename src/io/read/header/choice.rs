//! Which column takes each role, where several could.

use super::proposal::Proposal;
use crate::base::wording::quoted;
use crate::base::{Error, Result, error, memory};
use crate::io::read::date_cells::is_date;
use crate::io::read::labels::{TotalSign, is_code, total_sign};
use crate::io::read::titles::{self, Fit};
use crate::io::read::values::is_number;
use crate::io::role::{Form, Role};

/// The role of each column that has one, with the required roles first.
pub fn roles(header: &Proposal) -> Result<Vec<(Role, usize)>> {
    let (form, options) = (header.query.form, header.query.options);
    let mut roles = Vec::<(Role, usize)>::new();
    for role in form.roles() {
        let Some(column) = choose(header, role)? else {
            match options.title_of(role).filter(|_| form == Form::Plan) {
                Some(title) => return Err(no_such_column(header, title, role)),
                None => continue,
            }
        };
        if let Some((other, _)) = roles.iter().find(|taken| taken.1 == column) {
            let column = header.heading.describe(column);
            return Err(error!(
                InvalidArgument,
                "{column} cannot be both the {other} and the {role}"
            ));
        }
        memory::push(&mut roles, (role, column))?;
    }
    Ok(roles)
}

/// The best column for a role that only some tables have, among those that have no other.
pub fn spare(
    header: &Proposal,
    role: Role,
    taken: &[(Role, usize)],
) -> Result<Option<(usize, Fit)>> {
    let free = (0..header.width()).filter(|&column| taken.iter().all(|taken| taken.1 != column));
    // "Sales Doc." says more than "No." does.
    let best = free
        .filter_map(|column| Some((column, header.fit(column, role)?)))
        .filter(|&(column, fit)| fit < Fit::Likely || !header.mostly(column, is_date))
        .min_by_key(|found| (role == Role::Order && found.1 == Fit::Weak, found.1));
    match header.query.options.title_of(role) {
        Some(title) if best.is_none() && header.query.form == Form::Plan && role == Role::Order => {
            Err(no_such_column(header, title, role))
        }
        _ => Ok(best),
    }
}

pub fn no_such_column(header: &Proposal, title: &str, role: Role) -> Error {
    let (title, columns) = (quoted(title), header.heading.listed());
    error!(InvalidArgument, "there is no column {title} for the {role}; the columns are {columns}")
}

fn choose(header: &Proposal, role: Role) -> Result<Option<usize>> {
    let Some(mut fit) = header.best(role) else { return Ok(None) };
    let form = header.query.form;
    if !form.required().contains(&role) && fit > Fit::Weak {
        // In a sequence, "Total" is no quantity, but GAMNG beside MATNR is.
        if fit == Fit::Likely || header.best(Role::Product) != Some(Fit::Exported) {
            return Ok(None);
        }
    } else if form == Form::Plan && form.required().contains(&role) {
        fit = settle(header, role, fit)?;
    }
    let columns = header.columns(role, fit);
    // Of the columns under one title, the total speaks for all.
    let is_total = |&column: &usize| {
        let title = header.title(column);
        !title.group().is_empty() && total_sign(title.own()) == TotalSign::Outright
    };
    let has_total = role == Role::Demand && columns.clone().any(|column| is_total(&column));
    let mut columns = columns.filter(|column| !has_total || is_total(column));
    match (columns.next(), columns.next()) {
        (Some(first), Some(second)) => Err(either(header, role, [first, second])),
        (column, _) => Ok(column),
    }
}

pub fn either(header: &Proposal, role: Role, mut columns: [usize; 2]) -> Error {
    columns.sort_unstable();
    let [first, second] = columns.map(|column| header.heading.describe(column));
    error!(
        InvalidArgument,
        "{first} and {second} could both be the {role}; choose with --column {role}=TITLE, or give its letter"
    )
}

/// The fit that wins when a weak title meets a plausible one. If neither clearly does, it asks.
fn settle(header: &Proposal, role: Role, best: Fit) -> Result<Fit> {
    let Some(column) = header.columns(role, best).next() else { return Ok(best) };
    let exported = header.columns(role, Fit::Exported).next();
    if best != Fit::Weak {
        return Ok(best);
    }
    let other = if role == Role::Product { Role::Demand } else { Role::Product };
    let likely = header.columns(role, Fit::Likely).next();
    let is_unsound =
        header.columns(role, best).all(|weak| is_unsound(header, role, weak, exported.or(likely)));
    match (exported, likely) {
        (Some(_), _) if is_unsound || header.best(other) >= Some(Fit::Exported) => {
            Ok(Fit::Exported)
        }
        (None, Some(_)) if is_unsound && role == Role::Demand => Ok(Fit::Likely),
        _ if role == Role::Product && titles::is_product_name(header.title(column).own()) => {
            Ok(best)
        }
        _ => match exported.or(likely).or_else(|| untold_codes(header, role, column)) {
            Some(rival) => Err(either(header, role, [column, rival])),
            None => Ok(best),
        },
    }
}

/// Whether the cells under a weak title speak against it: units that are no numbers, a type that
/// several products share, or a name that numbers the orders.
fn is_unsound(header: &Proposal, role: Role, weak: usize, rival: Option<usize>) -> bool {
    if role == Role::Demand {
        return !header.holds_numbers(weak);
    }
    let is_serial = || {
        let stems = header
            .sample(weak)
            .map(|cell| cell.text.trim_end_matches(|c: char| c.is_ascii_digit()));
        let is_long =
            header.sample(weak).all(|cell| is_code(cell.text) && cell.text.contains(['-', '/']));
        header.fit(weak, Role::Order).is_some()
            && is_long
            && stems.clone().zip(stems.skip(1)).all(|(a, b)| a == b)
    };
    rival.is_some_and(|rival| distinct(header, weak) != distinct(header, rival)) || is_serial()
}

fn distinct(header: &Proposal, column: usize) -> usize {
    let cells = || header.sample(column);
    cells()
        .enumerate()
        .filter(|&(at, cell)| cells().take(at).all(|other| other.text != cell.text))
        .count()
}

/// A column with an unknown title and codes in it, where the weak one has a few words again and again.
fn untold_codes(header: &Proposal, role: Role, weak: usize) -> Option<usize> {
    let holds_codes =
        |column| header.sample(column).all(|cell| is_code(cell.text) && !is_number(cell));
    if role != Role::Product || holds_codes(weak) {
        return None;
    }
    (0..header.width()).find(|&column| {
        let title = header.title(column).own();
        header.is_free(column)
            && !titles::is_detail(title)
            && !titles::is_other(title)
            && holds_codes(column)
            && !header.sample(column).any(is_date)
            && distinct(header, column) > distinct(header, weak)
    })
}
