//! Sequences that the planner brings: to score, to verify, or as what has been built.

use super::labels::{TotalSign, total_sign};
use super::names::Names;
use super::pattern;
use super::sheet::{Sheet, note, refusal};
use super::table::InputTable;
use super::titles::heads_sequence;
use super::values::text_of;
use crate::base::limits::MAX_SLOTS;
use crate::base::wording::{counted, quoted, written};
use crate::base::{Error, Result, ensure, memory};
use crate::io::grid::{Cell, GridRow};
use crate::io::role::Role;
use crate::plan::Plan;

/// How much of a day a sequence is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All of it. A pattern that is typed on one line is repeated to fill it.
    Whole,
    /// All of it, once any pattern is repeated.
    Repeated,
    /// As many slots as are listed.
    Start,
    /// This many slots, which must be listed.
    First(usize),
}

/// What a quantity means that is no whole number of packs.
pub enum PartPacks<'u> {
    /// It must be where the plan has a part-filled pack.
    Planned,
    /// A pack was built short. Each product's units go here, if the rows give them.
    Built(&'u mut [u32]),
    /// It is of another day, whose sequence may also start at any slot.
    Previous,
}

/// The products of a sheet that is a single line: a cell for each slot, or one cell such as A-B-A.
/// `None` if the sheet is anything else.
pub fn on_one_line(sheet: &Sheet, names: &Names) -> Result<Option<Vec<u32>>> {
    let grid = &sheet.grid;
    let is_heading = |cell: &Cell| names.get(cell.text).is_none() && heads_sequence(cell.text);
    let mut rows = grid
        .rows()
        .skip_while(|row| row.cells().len() == 1 && row.cells().all(|cell| is_heading(&cell)));
    let (Some(row), None) = (rows.next(), rows.next()) else { return Ok(None) };
    let at = |cell: Cell| move |error: Error| error.at(sheet.at(row.index(), cell.column));
    let cells = row.cells().skip_while(is_heading);
    match (cells.clone().next(), cells.clone().nth(1)) {
        (Some(cell), None)
            if names.get(cell.text).is_none() && (cell.column == 0 || !sheet.is_lists()) =>
        {
            let text = text_of(cell).map_err(at(cell))?;
            match pattern::may_be_pattern(text, names).then(|| pattern::read(text, names)) {
                // After a heading, it is more likely the second title of a header with no rows.
                Some(Err(Error::InvalidArgument(_))) if row.cells().len() > 1 => Ok(None),
                read => read.transpose().map_err(at(cell)),
            }
        }
        // A header with nothing under it has no product in its first cell.
        (Some(first), Some(_)) if !sheet.is_lists() && names.get(first.text).is_some() => {
            let mut sequence = memory::reserved(row.cells().len())?;
            for cell in cells {
                sequence.push(names.find(cell.text).map_err(at(cell))? as u32);
            }
            Ok(Some(sequence))
        }
        _ => Ok(None),
    }
}

/// Repeats a pattern until it fills the plan, and checks that the sequence holds the demands.
pub fn filled_out(
    sheet: &Sheet,
    names: &Names,
    pattern: Vec<u32>,
    may_repeat: bool,
) -> Result<Vec<u32>> {
    let (given, slots) = (pattern.len(), names.plan.slot_count());
    let is_pattern = given > 0 && given < slots && slots.is_multiple_of(given);
    if is_pattern && !may_repeat {
        let advice = if sheet.is_lists() { "" } else { "; if it is a pattern, use --repeat" };
        return Err(refusal!(
            sheet,
            "the sequence has {given} slots and the plan has {slots}{advice}"
        ));
    }
    let sequence = if is_pattern {
        memory::collected((0..slots).map(|slot| pattern[slot % given]))?
    } else {
        pattern
    };
    names.plan.check_sequence(&sequence).map_err(|error| sheet.origin().blame(error))?;
    Ok(sequence)
}

/// Rows go by their slot numbers where they have any, since a sheet may have been sorted.
pub fn rows_in_order<'a>(table: &InputTable<'a>, names: &Names) -> Result<Vec<GridRow<'a>>> {
    let name = |row: GridRow<'a>| table.cell(row, Role::Product).map(|cell| cell.text);
    let is_heading = |row: &GridRow<'a>| {
        name(*row).is_some_and(|name| names.get(name).is_none() && heads_sequence(name))
    };
    let is_spare = |row: GridRow<'a>| {
        name(row).is_none()
            && table.cell(row, Role::Slots).is_some_and(|cell| table.figure(cell) == Some(0.0))
    };
    let mut rows =
        memory::gathered(table.rows().skip_while(is_heading).filter(|&row| !is_spare(row)))?;
    let closes = |row: &mut GridRow<'a>| {
        name(*row).is_none_or(|name| names.get(name).is_none())
            && row.cells().any(|cell| total_sign(cell.text) == TotalSign::Outright)
    };
    if let Some(total) = rows.pop_if(closes) {
        note!(table.sheet, "skipped {} (a total)", table.name_row(total))?;
    }
    if table.column(Role::Slot).is_some() {
        let mut slots = memory::reserved(rows.len())?;
        for &row in &rows {
            slots.push((table.slot(row, Role::Slot)?, row));
        }
        slots.sort_unstable_by_key(|&(slot, row)| (slot, row.place));
        rows.iter_mut().zip(slots).for_each(|(row, sorted)| *row = sorted.1);
    }
    Ok(rows)
}

/// The product in each slot, up to `most` slots. A row with a quantity may take several.
pub fn products<'a>(
    table: &InputTable<'a>,
    rows: &[GridRow<'a>],
    names: &Names,
    most: usize,
    mut part_packs: PartPacks,
) -> Result<Vec<u32>> {
    let mut sequence = Vec::new();
    let mut made = memory::filled(0_u64, names.plan.product_count())?;
    let start = match rows.first() {
        Some(&first) if matches!(part_packs, PartPacks::Previous) => {
            table.slot(first, Role::Slot)?.unwrap_or(0)
        }
        _ => 0,
    };
    for (index, &row) in rows.iter().enumerate() {
        if sequence.len() >= most {
            break;
        }
        check_slot(table, row, [start + sequence.len(), start + index])?;
        let name = table.text(row, Role::Product)?;
        let name = name.ok_or_else(|| table.error(row, Role::Product, "the product is missing"))?;
        let number = names.find(name).map_err(|error| error.at(table.at(row, Role::Product)))?;
        let product = &names.plan.products[number];
        let (demand, pack_size) = (u64::from(product.units), product.pack_size);
        let units = match table.count(row, Role::Demand)? {
            None if table.column(Role::Demand).is_some() => {
                return Err(table.error(row, Role::Demand, "the quantity is missing"));
            }
            Some(units) => u64::from(units),
            None => u64::from(pack_size) * u64::from(table.count(row, Role::Slots)?.unwrap_or(1)),
        };
        made[number] = made[number].saturating_add(units);
        let is_part = !units.is_multiple_of(pack_size.into());
        let (name, made) = (quoted(name), made[number]);
        let refuse = |cause: std::fmt::Arguments| Err(table.error(row, Role::Demand, cause));
        match part_packs {
            PartPacks::Planned
                if is_part && made != demand && made > product.inputs.built_units.into() =>
            {
                return refuse(format_args!(
                    "{units} of {name} part-fills a pack of {pack_size}, which only its last may do"
                ));
            }
            PartPacks::Built(_) if is_part && made > demand && product.inputs.ordered == 0 => {
                return refuse(format_args!(
                    "{made} of {name} are built, but the demand, which includes them, is {demand}"
                ));
            }
            _ => {}
        }
        let end = (sequence.len() as u64 + units.div_ceil(pack_size.into())).min(most as u64);
        let at = table.at(row, Role::Demand);
        ensure!(
            end <= MAX_SLOTS as u64,
            TooLarge,
            "{at}: the sequence passes the limit of {MAX_SLOTS} slots"
        );
        if let PartPacks::Built(built) = &mut part_packs
            && table.column(Role::Demand).is_some()
        {
            let taken = units.min((end - sequence.len() as u64) * u64::from(pack_size));
            built[number] = (u64::from(built[number]) + taken).min(i32::MAX as u64) as u32;
        }
        sequence.try_reserve(end as usize - sequence.len())?;
        sequence.resize(end as usize, number as u32);
    }
    Ok(sequence)
}

/// A count cannot tell a pack that left short from one that is still being filled.
pub fn note_short_packs(sheet: &Sheet, plan: &Plan) -> Result<()> {
    let mut short = (plan.products.iter())
        .filter(|product| product.is_built_short() && product.units > product.inputs.built_units);
    let Some(first) = short.next() else { return Ok(()) };
    let (built, more) = (first.inputs.built_units, short.count());
    let others = written(|out| match more {
        0 => Ok(()),
        more => write!(out, ", and did likewise for {}", counted(more, "other product")),
    });
    note!(
        sheet,
        "took the {built} built of {} to include a short pack, so the other {} start a new pack of {}{others}; if a pack is still being filled, count it as full",
        quoted(&first.name),
        first.units - built,
        first.pack_size
    )
}

pub fn prices<'a>(table: &InputTable<'a>, rows: &[GridRow<'a>]) -> Result<Vec<f64>> {
    let mut prices = memory::reserved(rows.len())?;
    for &row in rows {
        let price = table.number(row, Role::Price)?;
        prices.push(price.ok_or_else(|| table.error(row, Role::Price, "the price is missing"))?);
    }
    Ok(prices)
}

/// The slot column may number the slots or the rows, but with no gap and no repeat.
fn check_slot<'a>(table: &InputTable<'a>, row: GridRow<'a>, expected: [usize; 2]) -> Result<()> {
    if table.column(Role::Slot).is_none() {
        return Ok(());
    }
    let refuse = |cause: std::fmt::Arguments| Err(table.error(row, Role::Slot, cause));
    match table.slot(row, Role::Slot)? {
        Some(slot) if expected.contains(&slot) => Ok(()),
        Some(slot) if slot < expected[1] => {
            refuse(format_args!("slot {} is listed twice", slot + 1))
        }
        Some(slot) => refuse(format_args!(
            "this is slot {}, but slot {} is missing{}",
            slot + 1,
            expected[0] + 1,
            table.advice("; to go by the order of the rows, use --ignore-column")
        )),
        None => refuse(format_args!("the slot is missing")),
    }
}
