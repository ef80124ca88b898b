//! What, besides its figure, sets a total or a heading apart from the rows that it sums.

use super::plan_row::{PlanRow, agree};
use crate::io::grid::{Cell, Kind};
use crate::io::read::labels::{TotalSign, is_code, is_stars, is_words, total_sign};
use crate::io::read::table::InputTable;
use crate::io::read::titles::Fit;
use crate::io::read::values::is_number;
use crate::io::role::Role;

/// A row is compared with this many of the rows that it sums, and in this many columns.
pub const COMPARED: usize = 20;

/// The rows that a row sums, nearest first.
pub trait Members<'e, 'a: 'e>: Iterator<Item = &'e PlanRow<'a>> + Clone {}
impl<'e, 'a: 'e, T: Iterator<Item = &'e PlanRow<'a>> + Clone> Members<'e, 'a> for T {}

/// It lacks a description or an order number that all its members have.
pub fn is_sparse<'e, 'a: 'e>(
    table: &InputTable,
    entry: &PlanRow,
    members: impl Members<'e, 'a>,
) -> bool {
    let order = table.header.order.map(|order| order.0);
    // A row with a number of its own is an order, whatever else it lacks.
    let is_own = |own: Cell| {
        let differs = |member: &PlanRow| {
            member.row.cell(own.column).is_some_and(|cell| cell.text != own.text)
        };
        is_code(own.text)
            && total_sign(own.text) == TotalSign::None
            && members.clone().take(COMPARED).all(differs)
    };
    let firm_order =
        table.header.order.filter(|order| order.1 != Fit::Weak && !entry.name.is_empty());
    if firm_order.and_then(|order| entry.row.cell(order.0)).is_some_and(is_own) {
        return false;
    }
    let is_detail = |cell: &Cell| {
        Some(cell.column) == order
            || (cell.kind != Kind::Unusable && !is_number(*cell) && !is_stars(cell.text))
    };
    let lacks = |cell: Cell| {
        entry.row.cell(cell.column).is_none()
            && Some(cell.column) != table.column(Role::Product)
            && members.clone().take(COMPARED).all(|member| member.row.cell(cell.column).is_some())
    };
    members.clone().next().is_some_and(|first| {
        first.row.cells().take(COMPARED).any(|cell| lacks(cell) && is_detail(&cell))
    })
}

/// Its name is words, and those of its members are codes.
pub fn is_odd<'e, 'a: 'e>(entry: &PlanRow, members: impl Members<'e, 'a>) -> bool {
    is_words(entry.name) && members.take(COMPARED).all(|member| is_code(member.name))
}

/// It and all its members name one product.
pub fn is_namesake<'e, 'a: 'e>(entry: &PlanRow, members: impl Members<'e, 'a>) -> bool {
    members.take(COMPARED).all(|member| member.name == entry.name)
}

/// Its other figures are sums too, as in the last row of a table of days. Chance would not do that
/// twice, unless the columns follow the demand as hours do.
pub fn sums_other_columns<'e, 'a: 'e>(
    table: &InputTable,
    entry: &PlanRow,
    members: impl Members<'e, 'a>,
) -> bool {
    let is_free = |cell: &Cell| table.header.roles.iter().all(|role| role.1 != cell.column);
    let mut unlike_the_demand = 0;
    for cell in entry.row.cells().filter(is_free).take(COMPARED) {
        let Some(stated) = table.figure(cell) else { continue };
        let figure =
            |member: &PlanRow| member.row.cell(cell.column).and_then(|cell| table.figure(cell));
        let figures = || members.clone().map(|member| (member, figure(member).unwrap_or(0.0)));
        if !agree(stated, figures().map(|found| found.1).sum()) {
            return false;
        }
        let follows =
            figures().all(|(member, own)| agree(own * entry.units(), stated * member.units()));
        unlike_the_demand += usize::from(!follows);
    }
    // Amounts of parts are small numbers, which add up by chance often enough.
    unlike_the_demand >= 2 && !table.options.wants_parts()
}
