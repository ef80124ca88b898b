//! Finding a table's header, and what each column is for.

mod by_day;
mod choice;
mod dated;
mod heading;
mod proposal;
mod rivals;
mod search;

use super::date_cells::may_be_dated;
use super::titles::{self, Fit};
use crate::base::wording::{listed, quoted, written};
use crate::base::{Error, Result, ensure, error, memory};
use crate::io::grid::{Cell, Grid, MAX_COLUMNS};
use crate::io::options::Options;
use crate::io::role::{Form, Role};
pub use heading::{Heading, is_on};
use proposal::{HeaderQuery, PassedOver, Proposal};
use search::Layout;
pub use search::SEARCHED_ROWS;
use std::cell::OnceCell;
use std::cmp::Reverse;

pub struct Header<'a> {
    /// The grid that it heads: a turned one if the products run across.
    pub grid: &'a Grid,
    pub heading: Heading<'a>,
    /// The place in the grid of the first row below the header.
    pub body: usize,
    pub roles: Vec<(Role, usize)>,
    /// Whether the product and the demand are titled just that.
    pub is_plain: bool,
    /// The column that numbers orders or units, and how sure its title is.
    pub order: Option<(usize, Fit)>,
    /// The part and the amount, if they could be those of a bill with a row for each part.
    pub bill: Option<[usize; 2]>,
    /// If there is a column for each day, week or month: each of them, with the cell that has its date.
    pub days: Vec<(usize, Cell<'a>)>,
    pub passed_over: Vec<PassedOver>,
}

/// Each layout, and whether it is looked for with the products across the columns.
const LAYOUTS: [(Layout, bool); 7] = [
    (search::titled, false),
    (search::tiered, false),
    (search::titled, true),
    (search::one_text_column, false),
    (search::unit_by_unit, false),
    (search::one_text_column, true),
    (search::names_and_numbers, true),
];

/// As many products as a sheet has columns, over two months of days.
const MOST_TURNED_CELLS: usize = 1_000_000;
/// The layouts after this one lack a title that a plan should have.
const LAST_TITLED_LAYOUT: usize = 2;

impl<'a> Header<'a> {
    /// `turned` keeps the grid with rows for columns, should that be needed.
    pub fn find(
        grid: &'a Grid,
        turned: &'a OnceCell<Grid>,
        form: Form,
        options: &'a Options,
    ) -> Result<Self> {
        ensure!(grid.row_count() > 0, InvalidArgument, "it is empty");
        let query = HeaderQuery { grid, form, options, takes_letters: false };
        let is_bare_list = form == Form::Sequence && grid.rows().all(|row| row.width() == 1);
        let (mut has_days, searched) = (false, search_layouts(query, turned)?);
        let mut found = match searched {
            _ if options.no_header && form == Form::Plan => search::untitled(query)?,
            // In a bare list, "Assembly 2" is a product and no title.
            Some((LayoutKind::ByDay, found)) => {
                has_days = true;
                found
            }
            Some((_, found)) if !is_bare_list || found.best(Role::Product) <= Some(Fit::Weak) => {
                found
            }
            _ if is_bare_list => search::untitled(query)?,
            _ => return Err(no_header(query)?),
        };
        if form == Form::Plan {
            rivals::weigh(&mut found, has_days)?;
        }
        let mut roles = choice::roles(&found)?;
        if query.has_calendar() {
            dated::add_roles(&found, &mut roles, has_days)?;
        }
        let part = choice::spare(&found, Role::Part, &roles)?.map(|part| part.0);
        let amount = choice::spare(&found, Role::Amount, &roles)?.map(|amount| amount.0);
        let is_own = |&(role, column): &(Role, usize)| {
            titles::fit(role, found.title(column).own()) == Some(Fit::Own)
        };
        Ok(Header {
            is_plain: roles.len() > 1
                && roles[..2].iter().all(is_own)
                && roles[1].0 == Role::Demand,
            order: choice::spare(&found, Role::Order, &roles)?,
            bill: part.zip(amount).map(<[usize; 2]>::from),
            days: if has_days { by_day::day_columns(&found)? } else { Vec::new() },
            grid: found.query.grid,
            body: found.body,
            heading: found.heading,
            passed_over: found.passed_over,
            roles,
        })
    }

    /// For lists, whose roles the caller has given.
    pub fn given(grid: &'a Grid, roles: impl ExactSizeIterator<Item = Role>) -> Result<Self> {
        Ok(Header {
            grid,
            heading: Heading::none(&grid.origin),
            body: 0,
            roles: memory::collected(roles.enumerate().map(|(column, role)| (role, column)))?,
            is_plain: true,
            order: None,
            bill: None,
            days: Vec::new(),
            passed_over: Vec::new(),
        })
    }
}

/// The kind of layout that found a header.
#[derive(Clone, Copy, PartialEq)]
enum LayoutKind {
    Plainest,
    ByDay,
    Other,
}

/// Days may run down the side too, but so do the dates of a list of orders, which comes first.
fn search_layouts<'a>(
    query: HeaderQuery<'a>,
    turned: &'a OnceCell<Grid>,
) -> Result<Option<(LayoutKind, Proposal<'a>)>> {
    if let Some(found) = down(by_day::find, query, false)? {
        return Ok(Some((LayoutKind::ByDay, found)));
    }
    let found = search_undated(query, turned)?;
    let is_list = found.as_ref().is_some_and(|found| {
        !found.1.query.grid.origin.is_turned && found.1.best(Role::Product) < Some(Fit::Likely)
    });
    if query.has_calendar()
        && !is_list
        && let Some(found) = across(by_day::find, query, turned)?
    {
        return Ok(Some((LayoutKind::ByDay, found)));
    }
    Ok(found)
}

/// The header by the first layout that fits.
fn search_undated<'a>(
    query: HeaderQuery<'a>,
    turned: &'a OnceCell<Grid>,
) -> Result<Option<(LayoutKind, Proposal<'a>)>> {
    let mut unsure = None;
    for (index, (layout, is_turned)) in LAYOUTS.into_iter().enumerate() {
        let found = match is_turned {
            true => across(layout, query, turned)?,
            false => down(layout, query, index == 1)?,
        };
        // "Total" in the first row is no demand if a row below is titled Quantity.
        match found {
            Some(found) if search::merit(&found).is_some_and(|merit| merit.0 > 0) => {
                return Ok(Some((
                    if index == 0 { LayoutKind::Plainest } else { LayoutKind::Other },
                    found,
                )));
            }
            found => unsure = unsure.or(found),
        }
        if unsure.is_some() && index >= LAST_TITLED_LAYOUT {
            break;
        }
    }
    Ok(unsure.map(|found| (LayoutKind::Other, found)))
}

/// Tries a layout, and if an option's text is no title, tries it as a letter.
fn down(
    layout: Layout,
    query: HeaderQuery<'_>,
    is_last_by_title: bool,
) -> Result<Option<Proposal<'_>>> {
    let with_letters = HeaderQuery { takes_letters: true, ..query };
    let bare = Heading::none(&query.grid.origin);
    let has_letters = query.options.columns.iter().any(|named| bare.lettered(&named.1).is_some());
    match layout(query)? {
        Some(found) if found.lacks_a_named_column() => Ok(layout(with_letters)?.or(Some(found))),
        None if has_letters && is_last_by_title => by_letters(with_letters),
        found => Ok(found),
    }
}

fn by_letters(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    for layout in [search::lettered, search::titled, search::tiered, search::one_text_column] {
        if let Some(found) = layout(query)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Tries a layout with rows for columns.
fn across<'a>(
    layout: Layout,
    query: HeaderQuery<'a>,
    turned: &'a OnceCell<Grid>,
) -> Result<Option<Proposal<'a>>> {
    let is_short = query.grid.rows().next_back().is_none_or(|row| row.index() < MAX_COLUMNS);
    let cells = || query.grid.rows().map(|row| row.cells().len()).sum::<usize>();
    if query.form != Form::Plan || !is_short || cells() > MOST_TURNED_CELLS {
        return Ok(None);
    }
    let grid = match turned.get() {
        Some(grid) => grid,
        None => query.grid.turned().map(|grid| turned.get_or_init(|| grid))?,
    };
    // A form with "Model:" and "Units:" down its side is no table.
    let has_demands = |found: &Proposal| {
        let is_idle_day = |at| query.has_calendar() && found.sample(at).next().is_none();
        found.first(Role::Demand).is_some_and(|at| found.holds_numbers(at) || is_idle_day(at))
    };
    Ok(layout(HeaderQuery { grid, ..query })?.filter(has_demands))
}

/// Headers that are equally sure have merits within one step of this size.
pub const MERIT_STEP: usize = 100;

/// How well the top of a grid holds a header: 0 if it does not. It goes by how sure the header is,
/// and then by how many roles it names.
pub fn merit(grid: &Grid, form: Form, options: &Options) -> usize {
    let turned = OnceCell::new();
    let query = HeaderQuery { grid, form, options, takes_letters: false };
    let Ok(Some((layout_kind, found))) = search_layouts(query, &turned) else { return 0 };
    // A legend or an empty form has titles, and no table.
    let has_no_demands = |column| layout_kind != LayoutKind::ByDay && !found.holds_numbers(column);
    if form == Form::Plan && found.first(Role::Demand).is_some_and(has_no_demands) {
        return 1;
    }
    let is_plainest = layout_kind != LayoutKind::Other;
    let (level, roles) = search::merit(&found).unwrap_or_default();
    MERIT_STEP * usize::from(level) * (1 + usize::from(is_plainest)) + roles + 1
}

/// Points at the row that comes nearest to being the header.
fn no_header(query: HeaderQuery) -> Result<Error> {
    let HeaderQuery { grid, form, options, .. } = query;
    let mut nearest = (grid.row(0), [false; Role::COUNT], (usize::MAX, Reverse(0)));
    for row in search::top_rows(grid) {
        let (proposal, mut missing) = (search::one_row(query, row)?, [false; Role::COUNT]);
        form.required()
            .iter()
            .for_each(|&role| missing[role as usize] = proposal.best(role).is_none());
        let distance = (missing.iter().filter(|&&is| is).count(), Reverse(row.width()));
        if distance < nearest.2 {
            nearest = (row, missing, distance);
        }
    }
    let (row, missing, (count, _)) = nearest;
    let advice = written(|out| {
        let roles = form.required().iter().filter(|&&role| missing[role as usize]);
        roles.zip(["", " and "]).try_for_each(|(&role, before)| match options.title_of(role) {
            Some(title) => write!(out, "{before}check the title {}", quoted(title)),
            None => write!(out, "{before}name the {role} with --column {role}=TITLE"),
        })
    });
    let or_none = match form {
        Form::Plan if row.cells().any(may_be_dated) && !query.has_calendar() => {
            ", or to take each column as due on its date, give a calendar such as --shift 06:00-14:00"
        }
        Form::Plan if count > 1 => ", or use --no-header",
        _ => "",
    };
    Ok(error!(
        InvalidArgument,
        "no row is a header with {}; {} has {}: {advice}{or_none}",
        form.wanted(),
        grid.origin.row(row.index()),
        listed(row.cells().map(|cell| cell.text))
    ))
}
