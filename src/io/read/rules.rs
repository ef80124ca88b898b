//! Windows, limits, what has been built and fixed slots.

use super::names::Names;
use super::products::ListedProduct;
use super::sequence::note_short_packs;
use super::sheet::note;
use super::table::InputTable;
use crate::base::wording::written;
use crate::base::{Result, ensure, memory, text};
use crate::io::grid::write_tidy;
use crate::io::options::Fix;
use crate::io::role::Role;
use crate::plan::{Method, Plan};
use std::cmp::Reverse;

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
    let mut counts = memory::reserved(products.len())?;
    for (index, (&ListedProduct { row, .. }, product)) in
        products.iter().zip(&plan.products).enumerate()
    {
        let units = built.map_or(table.count(row, Role::Built)?.unwrap_or(0), |built| built[index]);
        let (demand, at) = (product.units, table.at(row, Role::Built));
        ensure!(
            units <= demand || product.inputs.ordered > 0,
            InvalidArgument,
            "{at}: {units} are built, but the demand, which includes them, is {demand}"
        );
        counts.push(units);
    }
    if counts.iter().all(|&units| units == 0) {
        return Ok(());
    }
    // That order counts in the cost, so it must not depend on the order of the rows.
    let (own, mut ranked) = (&plan.products, memory::collected(0..counts.len())?);
    ranked.sort_unstable_by_key(|&at| (Reverse(own[at].demand()), &own[at].name, at));
    let slots = ranked.iter().map(|&at| counts[at].div_ceil(own[at].pack_size));
    let mut history = Plan::new(&memory::collected(slots)?)?;
    history.set_method(Method::IdealSlot);
    let mut built = history.solve()?.whole()?;
    built.iter_mut().for_each(|product| *product = ranked[*product as usize] as u32);
    plan.freeze_counted(&built, &counts)?;
    note_short_packs(table.sheet, plan)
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
