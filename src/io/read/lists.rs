//! The heading of a list of products, which a range may or may not take in.

use super::labels::{TotalSign, total_sign};
use super::table::InputTable;
use super::titles::{heads_demands, heads_products};
use super::values::{is_dash, is_number};
use super::words::{Vocabulary, key};
use crate::base::Result;
use crate::base::wording::quoted;
use crate::io::grid::{Cell, GridRow, Kind, RowMark};
use crate::io::role::Role;

/// What people type for a demand that they do not know yet.
static PLACEHOLDERS: Vocabulary = Vocabulary::new("na tbd tbc none x true false");

/// Moves the table's start past its heading and any titles above that, and gives the heading's row.
/// A row is passed over only on good evidence: it could be a product with a mistyped demand.
pub fn skip_heading(table: &mut InputTable) -> Result<Option<usize>> {
    if !table.sheet.is_lists() {
        return Ok(None);
    }
    let is_whole = table.sheet.lists.iter().any(|list| list.0 == Role::Demand && list.1.is_whole);
    let mut heading = None;
    for row in table.rows() {
        let demand = table.cell(row, Role::Demand);
        let words = demand.filter(|&cell| is_wording(cell)).map(|cell| cell.text);
        let says_total = table
            .cell(row, Role::Product)
            .is_some_and(|name| total_sign(name.text) == TotalSign::Outright);
        let is_heading = row.is(RowMark::Header)
            || table.cell(row, Role::Product).is_some_and(|name| heads_products(name.text))
            || words.is_some_and(|text| {
                !PLACEHOLDERS.has(&key(text)) && (is_whole || heads_demands(text))
            });
        match (is_heading, words, demand) {
            (true, ..) => heading = Some(row),
            (false, Some(text), _) if !says_total => {
                let text = quoted(text);
                let cause = format_args!(
                    "{text} is not a number; if it is a heading, leave it out of the range"
                );
                return Err(table.error(row, Role::Demand, cause));
            }
            (false, _, Some(_)) if table.cell(row, Role::Product).is_some() && !says_total => break,
            _ => {}
        }
    }
    table.header.body = heading.map_or(0, |row| row.place + 1);
    Ok(heading.map(GridRow::index))
}

/// Text that is not an attempt at a number.
fn is_wording(cell: Cell) -> bool {
    let starts_like_a_number =
        cell.text.starts_with(|c: char| c.is_ascii_digit() || "-+.,?#".contains(c));
    cell.kind == Kind::Text && !starts_like_a_number && !is_number(cell) && !is_dash(cell)
}
