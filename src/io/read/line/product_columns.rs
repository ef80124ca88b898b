//! The products' columns, and which products a rule's words mean: Sunroof, Colour = Red or Coupe.

use super::phrase::around;
use crate::base::wording::{listed, quoted, written};
use crate::base::{Error, Result, ensure, error, memory, text};
use crate::io::grid::{Cell, GridRow, Kind};
use crate::io::read::names::{Names, names_in};
use crate::io::read::parts::{is_ring, mark};
use crate::io::read::products::numbered;
use crate::io::read::table::InputTable;
use crate::io::read::values::{is_dash, text_of};
use crate::io::read::words::{Caseless, Map, key};
use crate::io::role::Role;
use crate::io::text::number::Spelling;
use crate::plan::Plan;

/// The products, sorted into families by one column.
pub struct Grouping {
    pub title: String,
    /// Each product's family.
    pub of: Vec<u32>,
    /// Each family's value. That of products with an empty cell is empty.
    pub values: Vec<String>,
    /// The families are "no" and "yes".
    pub is_flag: bool,
    /// What the planner should know about how the column was read.
    pub doubt: Option<String>,
}

impl Grouping {
    fn by_product(plan: &Plan) -> Result<Self> {
        let mut values = memory::reserved(plan.product_count())?;
        for (product, name) in names_in(plan).enumerate() {
            values.push(if name.is_empty() { text!("{}", product + 1)? } else { text!("{name}")? });
        }
        let of = memory::collected(0..values.len() as u32)?;
        Ok(Grouping { title: text!("Product")?, of, values, is_flag: false, doubt: None })
    }

    pub fn family(&self, value: &str) -> Option<usize> {
        if self.is_flag {
            return flag(value, false).map(usize::from);
        }
        let exact = self.values.iter().position(|own| own == value);
        exact.or_else(|| self.values.iter().position(|own| Caseless(own) == Caseless(value)))
    }

    /// A flag for each product that has the value, or one of several as in "Red or Blue".
    pub fn members(&self, typed: &str) -> Result<Vec<bool>> {
        let (mut picked, mut rest) = (memory::filled(false, self.values.len())?, Some(typed));
        while let Some(all) = rest {
            let halves = around(all, &[" or "]).filter(|_| self.family(all).is_none());
            let value = halves.map_or(all, |halves| halves.0);
            let family = self.family(value).ok_or_else(|| {
                error!(
                    InvalidArgument,
                    "no product has {} as its {}; there are {}",
                    quoted(value),
                    quoted(&self.title),
                    listed(self.values.iter().map(String::as_str))
                )
            })?;
            (picked[family], rest) = (true, halves.map(|halves| halves.1));
        }
        memory::collected(self.of.iter().map(|&family| picked[family as usize]))
    }
}

/// Whether a cell's text says yes or no, if it says either.
fn flag(text: &str, has_rings: bool) -> Option<bool> {
    match Spelling::of(text, None) {
        _ if text.is_empty() => Some(false),
        Some(Spelling::Sure(0.0, _)) => Some(false),
        Some(Spelling::Sure(1.0, _)) => Some(true),
        _ => {
            let cell = Cell { column: 0, kind: Kind::Text, text, number: 0.0, adds_column: false };
            mark(cell, has_rings)
        }
    }
}

/// A column, and the values that were picked from it, if any.
pub struct RuleSubject<'t> {
    pub grouping: Grouping,
    pub picked: Option<&'t str>,
}

#[derive(Default)]
pub struct ProductColumns<'a> {
    /// `None` if only the products' names are known.
    table: Option<&'a InputTable<'a>>,
    /// Each with its product.
    rows: Vec<(GridRow<'a>, usize)>,
}

impl<'a> ProductColumns<'a> {
    pub fn new(plan: &Plan, table: &'a InputTable<'a>, rows: &[GridRow<'a>]) -> Result<Self> {
        if table.sheet.is_lists() {
            return Ok(ProductColumns::default());
        }
        Ok(ProductColumns { table: Some(table), rows: numbered(plan, table, rows)? })
    }

    /// A column's title comes first, then a product's name, and then a value that one column has.
    pub fn subject<'t>(&self, plan: &Plan, typed: &'t str) -> Result<RuleSubject<'t>> {
        if let Some(grouping) = self.titled(plan, typed)? {
            return Ok(RuleSubject { grouping, picked: None });
        }
        if Names::of(plan)?.get(typed).is_some() {
            return Ok(RuleSubject { grouping: Grouping::by_product(plan)?, picked: Some(typed) });
        }
        if let Some((title, value)) = typed.split_once('=') {
            let grouping = self.grouping(plan, title.trim())?;
            ensure!(!value.trim().is_empty(), InvalidArgument, "the value after = is missing");
            return Ok(RuleSubject { grouping, picked: Some(value.trim()) });
        }
        let cells = self.rows.iter().flat_map(|listed| listed.0.cells());
        let mut columns = cells
            .filter(|cell| Caseless(cell.text) == Caseless(typed))
            .filter(|cell| cell.text.contains(char::is_alphabetic))
            .map(|cell| cell.column);
        let (Some(table), Some(column)) = (self.table, columns.next()) else {
            return Err(self.unknown("column, product or value", typed));
        };
        if let Some(other) = columns.find(|&other| other != column) {
            let [one, other] = [column, other].map(|at| table.header.heading.describe(at));
            return Err(error!(
                InvalidArgument,
                "both {one} and {other} of the plan have {}; write it as in Colour = Red",
                quoted(typed)
            ));
        }
        Ok(RuleSubject { grouping: self.by_column(plan, table, column)?, picked: Some(typed) })
    }

    pub fn grouping(&self, plan: &Plan, title: &str) -> Result<Grouping> {
        self.titled(plan, title)?.ok_or_else(|| self.unknown("column", title))
    }

    fn unknown(&self, what: &str, typed: &str) -> Error {
        let columns = written(|out| match self.table {
            Some(table) => write!(out, "; its columns are {}", table.header.heading.listed()),
            None => Ok(()),
        });
        error!(InvalidArgument, "the plan has no {what} {}{columns}", quoted(typed))
    }

    fn titled(&self, plan: &Plan, title: &str) -> Result<Option<Grouping>> {
        if let Some(table) = self.table {
            let heading = &table.header.heading;
            // A product may be called A, so letters count only where there are no titles.
            let columns =
                if heading.width() == 0 { table.named(title)? } else { heading.titled(title)? };
            match columns[..] {
                [] => {}
                [column] if Some(column) == table.column(Role::Product) => {
                    return Grouping::by_product(plan).map(Some);
                }
                [column] => return self.by_column(plan, table, column).map(Some),
                [one, other, ..] => {
                    let [one, other] = [one, other].map(|column| heading.describe(column));
                    return Err(error!(InvalidArgument, "both {one} and {other} of the plan fit"));
                }
            }
        }
        matches!(&*key(title), "product" | "products")
            .then(|| Grouping::by_product(plan))
            .transpose()
    }

    fn by_column(&self, plan: &Plan, table: &InputTable<'a>, column: usize) -> Result<Grouping> {
        table.sheet.unused.borrow_mut().retain(|&unused| unused != column);
        let mut texts = memory::reserved(self.rows.len())?;
        for &(row, _) in &self.rows {
            let cell = table.merged_cell(row, column).filter(|&cell| !is_dash(cell));
            let text = cell.map_or(Ok(""), text_of);
            texts.push(text.map_err(|error| error.at(table.at_column(row, column)))?);
        }
        let has_rings = texts.iter().any(|text| is_ring(text));
        let odd = texts.iter().position(|text| flag(text, has_rings).is_none());
        let (mut values, mut families) = (Vec::new(), Map::default());
        if odd.is_none() {
            values = memory::collected([text!("no")?, text!("yes")?].into_iter())?;
        }
        let mut firsts = memory::filled(None, plan.product_count())?;
        for (&(row, product), &text) in self.rows.iter().zip(&texts) {
            families.try_reserve(1)?;
            let family = match flag(text, has_rings).filter(|_| odd.is_none()) {
                Some(is_flagged) => usize::from(is_flagged),
                None => *families.entry(Caseless(text)).or_insert(values.len()),
            };
            if family == values.len() {
                memory::push(&mut values, text!("{text}")?)?;
            }
            let (own, first, said) = *firsts[product].get_or_insert((family, row, text));
            ensure!(
                own == family,
                InvalidArgument,
                "{}: {} has {} here, but {} in {}; give each its own product name",
                table.at_column(row, column),
                quoted(&plan.products[product].name),
                quoted(text),
                quoted(said),
                table.name_row(first)
            );
        }
        let mut of = memory::reserved(firsts.len())?;
        for (product, first) in firsts.into_iter().enumerate() {
            let (opening, label) = (table.sheet.origin().opening(), plan.label(product));
            let missing = || error!(InvalidArgument, "{opening}there is no row for {label}");
            of.push(first.ok_or_else(missing)?.0 as u32);
        }
        let title = match table.title(column) {
            "" => text!("{}", table.header.heading.describe(column))?,
            title => text!("{title}")?,
        };
        // One slip in a yes/no column would give a rule for "no" as well. Codes may start at 1.
        let is_mark = |text: &&str| !matches!(*text, "" | "1") && flag(text, false).is_some();
        let doubt = odd.filter(|_| texts.iter().any(is_mark)).map(|odd| {
            let (shown, row) = (quoted(texts[odd]), table.name_row(self.rows[odd].0));
            text!(
                "{} was read as values, not as yes or no: the plan's {row} has {shown}",
                quoted(&title)
            )
        });
        Ok(Grouping { doubt: doubt.transpose()?, title, of, values, is_flag: odd.is_none() })
    }
}
