//! Windows, limits, what has been built and fixed slots.

use super::names::Names;
use super::products::ListedProduct;
use super::sheet::note;
use super::table::InputTable;
use crate::base::wording::written;
use crate::base::{Result, ensure, memory, text};
use crate::io::grid::write_tidy;
use crate::io::options::Fix;
use crate::io::role::Role;
use crate::plan::{Method, Plan};

/// `built` has each product's built units, if its rows are orders.
pub fn apply<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
    built: Option<&[u32]>,
) -> Result<()> {
    count_as_built(plan, table, products, built)?;
    for (product, &ListedProduct { row, .. }) in products.iter().enumerate() {
        let first = table.slot(row, Role::FirstSlot)?.unwrap_or(0);
        // A window outlasts the day's demands: it may reach past the end, or have nothing to hold.
        let last = table.slot(row, Role::LastSlot)?.filter(|&last| last < plan.slot_count());
        if plan.products[product].units > 0 {
            // One end at a time, so that a message names the right column.
            for (role, last) in [(Role::FirstSlot, None), (Role::LastSlot, last)] {
                plan.set_window(product, first, last)
                    .map_err(|error| error.at(table.at(row, role)))?;
            }
        }
        let limit = table.amount(row, Role::Limit)?.or(table.options.limit);
        plan.set_deviation_limit(product, limit.unwrap_or(f64::INFINITY))?;
    }
    Ok(())
}

/// Freezes the units in the plan's built column, in an even order. The rest of the day does not
/// depend on which order that is.
fn count_as_built<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
    built: Option<&[u32]>,
) -> Result<()> {
    let mut slots = memory::reserved(products.len())?;
    for (index, (&ListedProduct { row, .. }, product)) in
        products.iter().zip(&plan.products).enumerate()
    {
        let units = built.map_or(table.count(row, Role::Built)?.unwrap_or(0), |built| built[index]);
        let (demand, pack_size) = (product.units, product.pack_size);
        let at = table.at(row, Role::Built);
        ensure!(
            units <= demand || product.inputs.ordered > 0,
            InvalidArgument,
            "{at}: {units} are built, but the demand, which includes them, is {demand}"
        );
        ensure!(
            units == demand || units.is_multiple_of(pack_size),
            InvalidArgument,
            "{at}: {units} units are not a whole number of packs of {pack_size}"
        );
        slots.push(units.div_ceil(pack_size));
    }
    if slots.iter().any(|&count| count > 0) {
        let mut history = Plan::new(&slots)?;
        history.set_method(Method::IdealSlot);
        plan.freeze_counted(&history.solve()?.whole()?)?;
    }
    Ok(())
}

/// Holds slots for a product, unless the plan's built column has filled them.
fn hold(plan: &mut Plan, slot: usize, product: usize) -> Result<()> {
    let built = plan.rules.built.len();
    ensure!(
        !plan.built_is_counted || slot >= built,
        InvalidArgument,
        "slot {} cannot be fixed: the built column fills the first {built}",
        plan.number(slot)
    );
    plan.fix_slot(slot, product)
}

/// Holds the slots that options name.
pub fn hold_named(plan: &mut Plan, fixes: &[Fix]) -> Result<()> {
    for Fix { first, last, product } in fixes {
        let product =
            Names::of(plan)?.find(&text!("{}", written(|out| write_tidy(out, product)))?)?;
        (*first..=*last).try_for_each(|slot| hold(plan, slot, product))?;
    }
    Ok(())
}

/// Holds the slots that a table lists: all of them, or on a failure none.
pub fn hold_listed(plan: &mut Plan, table: &InputTable) -> Result<()> {
    let (names, mut holds) = (Names::of(plan)?, Vec::new());
    for row in table.rows() {
        // A list of all slots with only some products filled in is a natural way to write it.
        let name = match table.text(row, Role::Product)? {
            None if !table.sheet.is_lists() => continue,
            name => {
                name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?
            }
        };
        let slot = table.slot(row, Role::Slot)?;
        let slot = slot.ok_or_else(|| table.error(row, Role::Slot, "the slot is missing"))?;
        let product = names.find(name).map_err(|error| error.at(table.at(row, Role::Product)))?;
        memory::push(&mut holds, (row, slot, product))?;
    }
    if holds.is_empty() && !table.sheet.is_lists() {
        note!(table.sheet, "it fixes no slot")?;
    }
    plan.change_whole(|plan| {
        holds.into_iter().try_for_each(|(row, slot, product)| {
            hold(plan, slot, product).map_err(|error| error.at(table.at(row, Role::Slot)))
        })
    })
}
