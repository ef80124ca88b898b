//! Which of a table's further columns are parts, and how each says what a product takes.

use crate::base::wording::{joined, quoted};
use crate::base::{Result, memory};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::sheet::refusal;
use crate::io::read::table::InputTable;
use crate::io::read::titles::is_other;
use crate::io::read::values::{is_dash, is_number};
use crate::io::read::words::{Caseless, Vocabulary, key};

static YES: Vocabulary = Vocabulary::new("x y yes true ja j oui si wahr");
static NO: Vocabulary = Vocabulary::new("n no false nein non falsch");
const TICKS: &str = "×✕✗✘✓✔☑☒√●•■";
/// Where a ring means yes, as in Korea and Japan, a cross means no.
const RINGS: &str = "oO○〇◯Ｏ";
static CLASS_TITLES: Vocabulary = Vocabulary::new(
    "family colour color paint class group series body trim farbe familie couleur 색상 色 颜色",
);
static REMARK_TITLES: Vocabulary = Vocabulary::new(
    "description text name remark remarks note notes comment comments status unit uom",
);
/// Longer words beside columns of amounts are remarks, unless an option says otherwise.
const LONGEST_CLASS_AMONG_AMOUNTS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnContent {
    Amounts,
    /// An X or the like for one, beside any amounts.
    Marks {
        has_rings: bool,
    },
    /// Each word is a part of its own.
    Classes,
}

pub fn is_ring(text: &str) -> bool {
    text.chars().count() == 1 && RINGS.contains(text)
}

/// Whether a cell is a mark for yes or for no, if it is either.
pub fn mark(cell: Cell, has_rings: bool) -> Option<bool> {
    let is_one_of = |marks: &str| cell.text.chars().count() == 1 && marks.contains(cell.text);
    let word = key(cell.text);
    match () {
        () if cell.kind != Kind::Text => None,
        () if is_ring(cell.text) => Some(true),
        () if has_rings && (*word == *"x" || is_one_of("×✕✗✘")) => Some(false),
        () if YES.has(&word) || is_one_of(TICKS) => Some(true),
        () => NO.has(&word).then_some(false),
    }
}

/// The columns that are parts, from left to right. With `all`, every further one that can be.
pub fn choose<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    all: bool,
) -> Result<Vec<(usize, ColumnContent)>> {
    let (further, options) = (table.columns_to_search(rows)?, table.options);
    let mut chosen = Vec::new();
    for typed in &options.classes {
        memory::push(
            &mut chosen,
            (find(table, &further, typed, "--class")?, ColumnContent::Classes),
        )?;
    }
    for typed in &options.parts {
        let column = find(table, &further, typed, "--part")?;
        if chosen.iter().all(|found| found.0 != column) {
            memory::push(&mut chosen, (column, holds(rows, column)))?;
        }
    }
    if all && options.parts.is_empty() {
        // An order's number is no amount, though a column of ones and zeros may be titled Lot.
        let numbers_rows = |column| {
            table.header.order.is_some_and(|order| order.0 == column)
                && cells(rows, column).any(|cell| cell.text.len() > 3)
        };
        let rest = further.iter().filter(|&&column| {
            chosen.iter().all(|found| found.0 != column) && !numbers_rows(column)
        });
        let rest = memory::gathered(rest.map(|&column| (column, holds(rows, column))))?;
        let has = |wanted: fn(ColumnContent) -> bool| rest.iter().any(|found| wanted(found.1));
        let among_amounts = has(|holds| holds == ColumnContent::Amounts)
            && !has(|holds| matches!(holds, ColumnContent::Marks { .. }));
        for &(column, holds) in &rest {
            if holds != ColumnContent::Classes || is_class(table, rows, column, among_amounts)? {
                memory::push(&mut chosen, (column, holds))?;
            }
        }
    }
    chosen.sort_unstable_by_key(|found| found.0);
    chosen.dedup();
    Ok(chosen)
}

fn find(table: &InputTable, further: &[usize], typed: &str, option: &str) -> Result<usize> {
    let exact = further.iter().copied().find(|&column| table.title(column) == typed);
    exact.or(table.named(typed)?.into_iter().find(|column| further.contains(column))).ok_or_else(
        || {
            let titles =
                joined(further.iter().map(|&column| table.header.heading.title(column).shown()));
            refusal!(
                table.sheet,
                "{option}: there is no part {}; the further columns are {titles}",
                quoted(typed)
            )
        },
    )
}

fn cells<'a>(rows: &[GridRow<'a>], column: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
    rows.iter().filter_map(move |row| row.cell(column)).filter(|&cell| !is_dash(cell))
}

fn holds(rows: &[GridRow], column: usize) -> ColumnContent {
    let words = cells(rows, column).filter(|&cell| !is_number(cell));
    let has_rings = words.clone().any(|cell| is_ring(cell.text));
    match () {
        () if words.clone().next().is_none() => ColumnContent::Amounts,
        () if words.clone().all(|cell| mark(cell, has_rings).is_some()) => {
            ColumnContent::Marks { has_rings }
        }
        // A word among numbers is a mistake, and is refused when it is read.
        () if cells(rows, column).any(|cell| is_number(cell) || cell.kind == Kind::Unusable) => {
            ColumnContent::Amounts
        }
        () => ColumnContent::Classes,
    }
}

/// Whether a column of words sorts the products into kinds, and does not just describe them.
fn is_class(
    table: &InputTable,
    rows: &[GridRow],
    column: usize,
    among_amounts: bool,
) -> Result<bool> {
    let mut values = memory::gathered(cells(rows, column).map(|cell| Caseless(cell.text)))?;
    let (title, filled) = (table.title(column), values.len());
    let is_long = values.iter().any(|value| value.0.chars().count() > LONGEST_CLASS_AMONG_AMOUNTS);
    values.sort_unstable_by(|a, b| a.characters().cmp(b.characters()));
    values.dedup();
    let is_shared = values.len() < filled && (values.len() > 1 || filled < rows.len());
    let is_remark = title.is_empty() || REMARK_TITLES.has_a_word_of(title) || is_other(title);
    let is_dates = cells(rows, column).any(|cell| cell.kind == Kind::Date);
    if is_dates || (among_amounts && is_long) {
        return Ok(false);
    }
    Ok(CLASS_TITLES.has_a_word_of(title) || (is_shared && !is_remark))
}
