//! Finding the header. Layouts are tried from the plainest on, and the first that fits is taken.

use super::heading::Heading;
use super::proposal::{HeaderQuery, Proposal};
use crate::base::Result;
use crate::io::grid::{Cell, Grid, GridRow, Kind};
use crate::io::read::date_cells::is_date;
use crate::io::read::titles::{self, Fit};
use crate::io::read::values::is_number;
use crate::io::read::words::Caseless;
use crate::io::role::{Form, Role};

/// The header must be among this many rows, blank ones aside.
pub const SEARCHED_ROWS: usize = 100;
/// And among this many cells, which keeps the search of a very wide sheet short.
const SEARCHED_CELLS: usize = 40_000;

/// A layout is a way to find a header.
pub type Layout = for<'a> fn(HeaderQuery<'a>) -> Result<Option<Proposal<'a>>>;

pub fn top_rows(grid: &Grid) -> impl Iterator<Item = GridRow<'_>> + Clone {
    let mut seen = 0;
    grid.rows().take(SEARCHED_ROWS).take_while(move |row| {
        let before = seen;
        // An empty cell costs far less than a title, but not nothing.
        seen += row.cells().len() + row.width() / 16;
        before < SEARCHED_CELLS
    })
}

pub fn one_row<'a>(query: HeaderQuery<'a>, row: GridRow<'a>) -> Result<Proposal<'a>> {
    Proposal::new(query, Heading::of(&query.grid.origin, None, row)?, row.place + 1, false)
}

pub fn two_rows<'a>(
    query: HeaderQuery<'a>,
    [upper, lower]: [GridRow<'a>; 2],
    groups_count: bool,
) -> Result<Proposal<'a>> {
    let heading = Heading::of(&query.grid.origin, Some(upper), lower)?;
    Proposal::new(query, heading, lower.place + 1, groups_count)
}

/// Higher is better: by the worst fit of a required role, and then by the number of roles.
/// `None` if a required role is missing.
pub fn merit(proposal: &Proposal) -> Option<(u8, usize)> {
    let form = proposal.query.form;
    let worst = form
        .required()
        .iter()
        .map(|&role| proposal.best(role))
        .try_fold(Fit::Asked, |worst, fit| Some(worst.max(fit?)))?;
    let is_firm = |role: &Role| proposal.best(*role).is_some_and(|fit| fit <= Fit::Weak);
    let level = match worst {
        Fit::Likely => 0,
        Fit::Exported => 1,
        _ => 2,
    };
    Some((level, form.roles().filter(is_firm).count()))
}

/// Of the proposals that `make` gives for the top rows, the first with the most merit.
fn best<'a>(
    query: HeaderQuery<'a>,
    make: impl Fn(GridRow<'a>) -> Result<Option<Proposal<'a>>>,
) -> Result<Option<Proposal<'a>>> {
    let (mut best, mut most) = (None, None);
    for row in top_rows(query.grid) {
        let proposal = make(row)?;
        let merit = proposal.as_ref().and_then(merit);
        if merit > most {
            (best, most) = (proposal, merit);
        }
    }
    Ok(best)
}

/// One row has every title that is needed. The row above or below it may add to them.
pub fn titled(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    let Some(found) = best(query, |row| one_row(query, row).map(Some))? else { return Ok(None) };
    let row = query.grid.row(found.body - 1);
    let tiered = match (row_above(query.grid, row), query.grid.row_at(row.index() + 1)) {
        (_, Some(lower)) if adds_titles(&found, [row, lower]) => {
            two_rows(query, [row, lower], true)?
        }
        (Some(upper), _) if repeats_a_title(row) => two_rows(query, [upper, row], false)?,
        _ => return Ok(Some(found)),
    };
    Ok(Some(if merit(&tiered).is_some() { tiered } else { found }))
}

/// The titles that are needed are spread over two rows.
pub fn tiered(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    best(query, |lower| {
        let Some(upper) = row_above(query.grid, lower) else { return Ok(None) };
        let proposal = two_rows(query, [upper, lower], true)?;
        Ok((heads_products(&proposal) && holds_titles(query.grid, [upper, lower]))
            .then_some(proposal))
    })
}

/// Under "Model", a row that names a product is no header.
pub fn heads_products(proposal: &Proposal) -> bool {
    proposal.first(Role::Product).is_some_and(|column| {
        let title = proposal.title(column);
        let texts = [Some(title.own()), title.joined().as_deref()]
            .map(|text| titles::fit(Role::Product, text?));
        let is_asked = |typed| Caseless(typed) == Caseless(title.own());
        texts.iter().flatten().any(|&fit| fit < Fit::Likely)
            || title.group().is_empty()
            || proposal.query.options.title_of(Role::Product).is_some_and(is_asked)
    })
}

/// Each row is one unit: there is an order or a serial number, and no quantity.
pub fn unit_by_unit(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    if query.form != Form::Plan || query.options.title_of(Role::Demand).is_some() {
        return Ok(None);
    }
    for row in top_rows(query.grid) {
        let proposal = one_row(query, row)?;
        let (product, order) = (proposal.first(Role::Product), proposal.first(Role::Order));
        if product.is_some() && order.is_some() && product != order {
            return Ok(Some(proposal));
        }
    }
    Ok(None)
}

/// The demand has a title, and only one column could hold the products.
pub fn one_text_column(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    if query.form != Form::Plan || query.options.title_of(Role::Product).is_some() {
        return Ok(None);
    }
    best(query, |row| {
        let mut proposal = one_row(query, row)?;
        let Some(demand) = proposal.first(Role::Demand) else { return Ok(None) };
        let holds_names = |&column: &usize| {
            let is_name =
                |cell: Cell| cell.kind == Kind::Text && !is_number(cell) && !is_date(cell);
            column != demand && proposal.sample(column).next().is_some_and(is_name)
        };
        let mut columns = (0..proposal.width()).filter(holds_names);
        let (Some(column), None) = (columns.next(), columns.next()) else { return Ok(None) };
        // Where products run across, this title is that of the days or lines below it.
        let is_other =
            titles::is_other(proposal.title(column).own()) && !query.grid.origin.is_turned;
        let fits = proposal.is_free(column) && !is_other && proposal.holds_numbers(demand);
        proposal.give(column, Role::Product, Fit::Likely);
        Ok(fits.then_some(proposal))
    })
}

/// The options give the columns by their letters, so any row could be the header. It is the last
/// one before the numbers start.
pub fn lettered(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    let bare = Heading::none(&query.grid.origin);
    let column = |role| bare.lettered(query.options.title_of(role)?);
    let (Form::Plan, Some(product), Some(demand)) =
        (query.form, column(Role::Product), column(Role::Demand))
    else {
        return Ok(None);
    };
    let is_entry = |row: &GridRow| {
        let is_title = |cell: Cell| titles::heads_products(cell.text);
        row.cell(product).is_some_and(|cell| !is_title(cell))
            && row.cell(demand).is_some_and(is_number)
    };
    let Some(first) = top_rows(query.grid).find(is_entry) else { return Ok(None) };
    // Above it may stand products with no demand.
    let is_header = |row: &GridRow| row.cell(demand).is_some();
    match top_rows(query.grid).take(first.place).filter(is_header).last() {
        Some(row) => one_row(query, row).map(Some),
        None => Proposal::new(query, bare, 0, false).map(Some),
    }
}

/// A table with no header: the required columns come first.
pub fn untitled(query: HeaderQuery<'_>) -> Result<Proposal<'_>> {
    let query = HeaderQuery { takes_letters: true, ..query };
    let mut proposal = Proposal::new(query, Heading::none(&query.grid.origin), 0, false)?;
    for (column, &role) in query.form.required().iter().enumerate() {
        if query.form != Form::Plan || query.options.title_of(role).is_none() {
            proposal.give(column, role, Fit::Own);
        }
    }
    Ok(proposal)
}

/// Two columns and no titles, all names beside all numbers. With fewer than three rows, the first
/// could be a header.
pub fn names_and_numbers(query: HeaderQuery<'_>) -> Result<Option<Proposal<'_>>> {
    let is_entry = |row: GridRow| match (row.cell(0), row.cell(1)) {
        (Some(name), Some(demand)) if row.cells().len() == 2 => {
            !is_number(name)
                && !is_date(name)
                && titles::fit(Role::Product, name.text).is_none()
                && is_number(demand)
        }
        _ => false,
    };
    let fits = query.options.columns.is_empty()
        && query.grid.row_count() >= 3
        && query.grid.rows().all(is_entry);
    fits.then(|| untitled(query)).transpose()
}

/// The row just above, unless it is a caption: one cell at the left.
fn row_above<'a>(grid: &'a Grid, row: GridRow<'a>) -> Option<GridRow<'a>> {
    let start = |row: GridRow| row.cells().next().map(|cell| cell.column);
    let above = grid.row_at(row.index().checked_sub(1)?)?;
    (above.cells().len() > 1 || start(above) > start(row)).then_some(above)
}

fn repeats_a_title(row: GridRow) -> bool {
    // A repeat shows within the first columns, and a full check of a wide row would be slow.
    let cells = || row.cells().take(SEARCHED_ROWS);
    cells()
        .enumerate()
        .any(|(index, cell)| cells().take(index).any(|other| other.text == cell.text))
}

/// Whether the row under a header divides its titles, as "Day shift" and "Night shift" do "Quantity".
fn adds_titles(header: &Proposal, [upper, lower]: [GridRow; 2]) -> bool {
    let divides = |cell: Cell| upper.cell(cell.column).is_none() || is_date(cell);
    header.first(Role::Product).is_some_and(|column| lower.cell(column).is_none())
        && lower.cells().any(divides)
        && holds_titles(header.query.grid, [upper, lower])
}

/// Whether the lower row has titles and no values. Numbers are titles if they count days or weeks,
/// or if a cell is merged over both rows.
fn holds_titles(grid: &Grid, [upper, lower]: [GridRow; 2]) -> bool {
    let numbers = || lower.cells().filter(|&cell| is_number(cell) && !is_date(cell));
    let spans_both = |rows: &std::ops::Range<usize>| {
        rows.start == upper.index() && rows.end == lower.index() + 1
    };
    numbers().next().is_none()
        || (counts_up(numbers()) && numbers().any(|cell| upper.cell(cell.column).is_none()))
        || grid.merges().iter().any(|merge| spans_both(&merge.rows))
}

/// Whether three or more cells each hold one more than the last.
pub fn counts_up<'a>(cells: impl Iterator<Item = Cell<'a>> + Clone) -> bool {
    let values = cells.map(|cell| cell.text.parse::<f64>().ok());
    values.clone().count() > 2
        && values.clone().zip(values.skip(1)).all(|(one, next)| one.map(|one| one + 1.0) == next)
}
