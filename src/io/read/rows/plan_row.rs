//! A row of a plan, with the few things about it that every judgement needs.

use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::labels::{TotalSign, is_stars, total_sign};
use crate::io::read::table::InputTable;
use crate::io::read::values::is_number;
use crate::io::role::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    Product,
    /// A product, though it adds up as a total would.
    Doubtful,
    /// It adds up, and is named unlike the rows that it sums. Only its author can say what it is.
    Either,
    Total,
    /// It stands above a group of rows, with their sum.
    Heading,
    /// Anything else that stands around the products.
    Remark,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Blank,
    Number(f64),
    /// Words, an error or a negative number.
    Other,
}

pub struct PlanRow<'a> {
    pub row: GridRow<'a>,
    /// Empty if it has none.
    pub name: &'a str,
    pub figure: Figure,
    /// What its name says, or if it has none, its other cells.
    pub sign: TotalSign,
    /// A blank row or a ruled line stands above it.
    pub is_set_off: bool,
    pub judgement: Judgement,
}

impl<'a> PlanRow<'a> {
    pub fn new(table: &InputTable<'a>, row: GridRow<'a>, previous: Option<GridRow>) -> Self {
        let name = table.column(Role::Product).and_then(|column| table.merged_cell(row, column));
        let name = name.map_or("", |cell| cell.text);
        let figure = table.demand_cells(row).fold(Figure::Blank, |sum, cell| {
            match (sum, table.figure(cell).filter(|&figure| figure >= 0.0)) {
                (Figure::Blank, Some(more)) => Figure::Number(more),
                (Figure::Number(sum), Some(more)) => Figure::Number(sum + more),
                _ => Figure::Other,
            }
        });
        let sign = if name.is_empty() { loudest_sign(row.cells()) } else { total_sign(name) };
        let is_set_off = previous.is_some_and(|previous| previous.index() + 1 < row.index());
        PlanRow { row, name, figure, sign, is_set_off, judgement: Judgement::Product }
    }

    pub fn is_product(&self) -> bool {
        matches!(self.judgement, Judgement::Product | Judgement::Doubtful | Judgement::Either)
    }

    /// What it adds to a sum.
    pub fn units(&self) -> f64 {
        if let Figure::Number(units) = self.figure { units } else { 0.0 }
    }

    /// Whether a cell other than its name has a star or calls it a total.
    pub fn is_flagged(&self, table: &InputTable) -> bool {
        let product = table.column(Role::Product);
        // Under a title such as "Rush", a star means something else.
        let counts = |cell: &Cell| {
            Some(cell.column) < product
                || (is_stars(cell.text) && table.title(cell.column).is_empty())
        };
        loudest_sign(self.row.cells().filter(counts)) >= TotalSign::Likely
    }
}

pub fn loudest_sign<'a>(cells: impl Iterator<Item = Cell<'a>>) -> TotalSign {
    let texts = cells.filter(|cell| cell.kind == Kind::Text && !is_number(*cell));
    texts.map(|cell| total_sign(cell.text)).max().unwrap_or(TotalSign::None)
}

/// Whether two sums are the same but for rounding.
pub fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-9 + 1e-13 * one.abs()
}
