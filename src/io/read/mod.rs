//! From cells to a plan, a sequence or a bill.
//!
//! A `Sheet` holds the cells. `header` finds what its columns are for, which makes it an
//! `InputTable`.
//! `rows` tells its products from totals and remarks, and `plan` puts them into a [`Plan`].

pub(crate) mod applying;
pub mod calendar;
pub(super) mod dated;
pub(super) mod dates;
mod filter;
mod header;
mod labels;
pub(super) mod line;
mod lists;
mod names;
pub(super) mod numbers;
mod orders;
pub(super) mod parts;
mod pattern;
pub(super) mod penalty;
pub(super) mod plan;
pub(super) mod products;
mod rows;
pub(super) mod rules;
pub(super) mod sequence;
pub(super) mod sheet;
pub(super) mod table;
pub(super) mod titles;
pub(super) mod values;
pub(super) mod words;

use super::grid::GridRow;
use super::role::Form;
use crate::base::{Result, ensure, memory};
use crate::plan::{MAX_LINE_SLOTS, Plan};
pub use header::{MERIT_STEP, SEARCHED_ROWS, merit};
use line::ProductColumns;
pub use line::rules_merit;
use names::Names;
pub use numbers::{Expected, Measure};
use parts::Shape;
pub use sequence::{Extent, PartPacks};
pub use sheet::Sheet;
use sheet::{note, refusal};
use std::cell::OnceCell;
use table::InputTable;

/// Where a sheet's products stand.
pub struct ProductRows {
    /// Each product's first row, and its demand.
    pub products: Vec<(usize, u32)>,
    /// The row of a list's heading.
    pub heading: Option<usize>,
}

impl Sheet {
    fn with_table<T>(
        &self,
        form: Form,
        read: impl FnOnce(&mut InputTable) -> Result<T>,
    ) -> Result<T> {
        read(&mut InputTable::of(self, &OnceCell::new(), form)?)
    }

    /// The plan has the products' names, and its messages count from 1.
    pub fn read_plan(&self) -> Result<Plan> {
        self.with_table(Form::Plan, |table| {
            lists::skip_heading(table)?;
            self.is_plan.set(true);
            plan::read(table)
        })
    }

    /// Finds the products as [`Sheet::read_plan`] does, for a caller who reads their other cells.
    pub fn find_products(&self) -> Result<ProductRows> {
        self.with_table(Form::Plan, |table| {
            let heading = lists::skip_heading(table)?;
            let products = plan::contents(table)?.0;
            let products = memory::collected(
                products.iter().map(|product| (product.row.index(), product.demand)),
            )?;
            Ok(ProductRows { products, heading })
        })
    }

    pub fn read_sequence(&self, plan: &Plan, extent: Extent) -> Result<Vec<u32>> {
        self.read_slots(plan, extent, PartPacks::Planned)
    }

    /// Freezes the slots that the sheet lists as built, whose packs may be short.
    pub fn read_built(&self, plan: &mut Plan, extent: Extent) -> Result<()> {
        let mut units = memory::filled(0, plan.product_count())?;
        let slots = self.read_slots(plan, extent, PartPacks::Built(&mut units))?;
        plan.freeze_units(&slots, &units).map_err(|error| self.origin().blame(error))?;
        sequence::note_short_packs(self, plan)
    }

    fn read_slots(&self, plan: &Plan, extent: Extent, packs: PartPacks) -> Result<Vec<u32>> {
        let (names, is_start) =
            (&Names::of(plan)?, matches!(extent, Extent::Start | Extent::First(_)));
        check_order_known(plan, is_start)?;
        let most = if let Extent::First(slots) = extent { slots } else { usize::MAX };
        let line = sequence::on_one_line(self, names)?;
        let may_repeat = extent == Extent::Repeated || line.is_some();
        let mut slots = line.map_or_else(
            || {
                self.with_table(Form::Sequence, |table| {
                    sequence::products(
                        table,
                        &sequence::rows_in_order(table, names)?,
                        names,
                        most,
                        packs,
                    )
                })
            },
            Ok,
        )?;
        slots.truncate(most);
        match extent {
            Extent::Whole | Extent::Repeated => {
                return sequence::filled_out(self, names, slots, may_repeat);
            }
            Extent::Start if slots.is_empty() && !self.is_lists() => {
                note!(self, "it lists nothing as built")?
            }
            Extent::First(_) if slots.len() < most => {
                return Err(refusal!(
                    self,
                    "{most} slots are said to be built, but it lists only {} slots",
                    slots.len()
                ));
            }
            _ => {}
        }
        Ok(slots)
    }

    /// A whole sequence, and a price for each slot.
    pub fn read_priced_sequence(&self, plan: &Plan) -> Result<(Vec<u32>, Vec<f64>)> {
        check_order_known(plan, false)?;
        let names = &Names::of(plan)?;
        self.with_table(Form::Priced, |table| {
            let rows = sequence::rows_in_order(table, names)?;
            let prices = sequence::prices(table, &rows)?;
            Ok((sequence::products(table, &rows, names, usize::MAX, PartPacks::Planned)?, prices))
        })
    }

    /// Holds the slots that the sheet lists: all of them, or on a failure none.
    pub fn read_fixed_slots(&self, plan: &mut Plan) -> Result<()> {
        self.with_table(Form::Fixed, |table| rules::hold_listed(plan, table))
    }

    /// Sets the opening stock that the sheet lists, in place of any other.
    pub fn read_stock(&self, plan: &mut Plan) -> Result<()> {
        self.with_table(Form::Stock, |table| dated::stock_listed(plan, table))
    }

    /// Makes the plan level the parts of a bill. `column_weights` are for the columns after the first.
    pub fn read_bill(&self, plan: &mut Plan, column_weights: &[f64]) -> Result<()> {
        self.with_table(Form::Bill, |table| {
            let rows = memory::gathered(table.rows())?;
            let shape = Shape::of(table, &rows, true)?;
            let matched = shape.matched(plan, table, &rows)?;
            plan::find_unused(table, &shape.columns()?, false)?;
            plan::note_unused(table, self)?;
            shape.apply(plan, table, &matched, column_weights)
        })
    }

    /// Adds all the line rules that the sheet lists, or on a failure none. They name the columns of
    /// `products`, which is the plan's own sheet or any table with a product column.
    pub fn read_line_rules(&self, products: Option<&Sheet>, plan: &mut Plan) -> Result<()> {
        plan.change_whole(|plan| match products {
            Some(products) => products.with_rows(|table, rows| {
                let product_columns = ProductColumns::new(plan, table, rows)?;
                line::add_listed(plan, self, &product_columns)?;
                plan::note_unused(table, self)
            }),
            None => line::add_listed(plan, self, &ProductColumns::default()),
        })
    }

    /// Each product's family by a column of this sheet, and the number of families.
    pub fn read_families(&self, plan: &Plan, title: &str) -> Result<(Vec<u32>, usize)> {
        let grouping = self.with_rows(|table, rows| {
            ProductColumns::new(plan, table, rows)?.grouping(plan, title)
        })?;
        grouping.doubt.iter().try_for_each(|doubt| note!(self, "{doubt}"))?;
        Ok((grouping.of, grouping.values.len()))
    }

    /// Notes the columns that neither the plan nor its rules have used, if that was put off.
    pub fn note_unused_columns(&self) -> Result<()> {
        if self.unused.borrow().is_empty() {
            return Ok(());
        }
        let turned = OnceCell::new();
        plan::note_unused(&self.quietly(|| InputTable::of(self, &turned, Form::Plan))?, self)
    }

    /// Goes back to the rows of the products.
    fn with_rows<T>(&self, read: impl FnOnce(&InputTable, &[GridRow]) -> Result<T>) -> Result<T> {
        let (turned, is_plan) = (OnceCell::new(), self.is_plan.get() && !self.is_lists());
        let (table, rows) = self.quietly(|| {
            let table =
                InputTable::of(self, &turned, if is_plan { Form::Plan } else { Form::Bill })?;
            let mut rows =
                if is_plan { rows::product_rows(&table)? } else { memory::gathered(table.rows())? };
            filter::apply(&table, &mut rows)?;
            Result::Ok((table, rows))
        })?;
        read(&table, &rows)
    }

    /// Sets what the line made just before the plan's first slot, oldest first.
    pub fn read_previous(&self, plan: &mut Plan) -> Result<()> {
        let names = &Names::of(plan)?;
        let previous = match sequence::on_one_line(self, names)? {
            Some(line) => line,
            None if self.grid.row_count() == 0 => Vec::new(),
            None => self.with_table(Form::Sequence, |table| {
                let rows = sequence::rows_in_order(table, names)?;
                sequence::products(table, &rows, names, MAX_LINE_SLOTS + 1, PartPacks::Previous)
            })?,
        };
        if previous.is_empty() {
            note!(self, "it lists no previous product")?;
        }
        plan.set_previous(&previous).map_err(|error| self.origin().blame(error))
    }
}

/// A plan's built column gives no order, so it can go with no other account of what was built.
fn check_order_known(plan: &Plan, is_built: bool) -> Result<()> {
    let cause = match is_built {
        true => "give the plan a built column or list what was built, not both",
        false => {
            "a sequence cannot be checked against the plan's built column, which has no order; leave it out with --ignore-column"
        }
    };
    ensure!(!plan.built_is_counted, InvalidArgument, "{cause}");
    Ok(())
}
