//! Windows, limits, fixed slots and what has been built.

use super::file::read_table;
use super::grid::Row;
use super::header::Form;
use super::named::NamedPlan;
use super::sequence;
use super::table::Table;
use crate::args::{PlanArgs, Role};
use crate::messages::note;
use anyhow::{Context, Result, ensure};

const FIXED: Form = Form {
    required: &[Role::Slot, Role::Product],
    optional: &[],
    sheets: &["fixed", "fixed slots"],
    ..sequence::SEQUENCE
};

pub fn apply(named: &mut NamedPlan, table: &Table, rows: &[Row], args: &PlanArgs) -> Result<()> {
    for (product, &row) in rows.iter().enumerate() {
        let first = table.slot(row, Role::FirstSlot)?;
        let last = table.slot(row, Role::LastSlot)?;
        let limit = table.amount(row, Role::Limit)?.or(args.rules.limit);
        named.has_rules |= first.is_some() || last.is_some() || limit.is_some();
        let (plan, first) = (&mut named.plan, first.unwrap_or(0));
        // One end at a time, so that a message names the right column.
        plan.set_window(product, first, None).with_context(|| table.at(row, Role::FirstSlot))?;
        plan.set_window(product, first, last).with_context(|| table.at(row, Role::LastSlot))?;
        plan.set_deviation_limit(product, limit.unwrap_or(f64::INFINITY))?;
    }
    fix_slots(named, args)?;

    let counted = counted_as_built(named, table, rows)?;
    named.built_is_counted = !counted.is_empty();
    let built = match &args.rules.built {
        Some(source) => {
            ensure!(counted.is_empty(), "give the plan a built column or use --built, not both");
            sequence::read_built(source, named, &args.reading, args.rules.built_slots)?
        }
        None => counted,
    };
    named.plan.freeze(&built)?;
    named.built_slots = built.len();
    named.has_rules |= !built.is_empty() || !named.fixed_slots.is_empty();
    Ok(())
}

fn fix_slots(named: &mut NamedPlan, args: &PlanArgs) -> Result<()> {
    let mut hold = |slot: usize, name: &str| {
        named.plan.fix_slot(slot, named.product_named(name)?)?;
        named.fixed_slots.push(slot);
        anyhow::Ok(())
    };
    for fix in &args.rules.fix {
        fix.slots.clone().try_for_each(|slot| hold(slot, &fix.product)).context("--fix")?;
    }
    if let Some(source) = &args.rules.fixed {
        let table = read_table(source, &FIXED, &args.reading)?;
        if table.rows().all(|row| table.cell(row, Role::Product).is_none()) {
            note!("{}: it fixes no slot", table.place);
        }
        for row in table.rows() {
            // A list of all slots with only some products filled in is a natural way to write it.
            let Some(name) = table.text(row, Role::Product)? else { continue };
            let slot = table.slot(row, Role::Slot)?;
            let slot = slot.ok_or_else(|| table.error(row, Role::Slot, "the slot is missing"))?;
            hold(slot, name).with_context(|| table.at_row(row))?;
        }
    }
    named.fixed_slots.sort_unstable();
    named.fixed_slots.dedup();
    Ok(())
}

/// An even order for the units in the plan's built column. The rest of the day does not depend on
/// which order that is.
fn counted_as_built(named: &NamedPlan, table: &Table, rows: &[Row]) -> Result<Vec<u32>> {
    let mut slots = Vec::new();
    for (product, &row) in named.products.iter().zip(rows) {
        let units = table.count(row, Role::Built)?.unwrap_or(0);
        let (demand, pack_size) = (product.demand, product.pack_size);
        let refuse = |cause: String| Err(table.error(row, Role::Built, cause));
        if units > demand {
            return refuse(format!(
                "{units} are built, but the demand, which includes them, is {demand}"
            ));
        }
        if units < demand && !units.is_multiple_of(pack_size) {
            return refuse(format!("{units} units are not a whole number of packs of {pack_size}"));
        }
        slots.push(units.div_ceil(pack_size));
    }
    let count = slots.iter().sum::<u32>() as usize;
    if count == 0 {
        return Ok(Vec::new());
    }
    if let Some(slot) = named.fixed_slots.first().filter(|&&slot| slot < count) {
        anyhow::bail!(
            "slot {} cannot be fixed: the built column fills the first {count}",
            slot + 1
        );
    }
    let mut history = prv::Plan::new(&slots)?;
    history.set_method(prv::Method::IdealSlot);
    Ok(history.solve()?.sequence())
}
