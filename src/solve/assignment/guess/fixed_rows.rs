//! A guess at which row takes each fixed slot, and a starting price to match.
//!
//! It is only a guess: a fixed slot is open to every copy of its product, and to no other.

use crate::base::{Result, Watch, memory};
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::costs::Cost;
use crate::solve::assignment::lanes::Lanes;
use crate::solve::assignment::matching::Matching;

/// For each fixed slot, class by class, the row that is made nearest to it: going by the rows'
/// `likely` slots if those are known, and otherwise ideally.
pub fn choose(classes: &[Class], likely: Option<&[u32]>) -> Result<Vec<u32>> {
    let mut fixed_rows = memory::reserved(classes.iter().map(|class| class.fixed.len()).sum())?;
    for class in classes {
        let mut next = class.rows.start;
        for (index, &slot) in class.fixed.iter().enumerate() {
            let nearest = class.rows.start + rows_before(class, slot, likely);
            let row = nearest.clamp(next, class.rows.end - (class.fixed.len() - index));
            fixed_rows.push(row as u32);
            next = row + 1;
        }
    }
    Ok(fixed_rows)
}

/// How many of a class's rows come before the one that is nearest to `slot`.
fn rows_before(class: &Class, slot: u32, likely: Option<&[u32]>) -> usize {
    let spec = &class.spec;
    let Some(likely) = likely.map(|slots| &slots[class.rows.clone()]) else {
        // The copy whose share of the even rate covers the middle of the slot: `(slot + ½) × rate`.
        let copy = (2 * i64::from(slot) + 1) * spec.rate.demand / (2 * spec.rate.slots);
        return (copy as usize).saturating_sub(spec.copies.start);
    };
    let after = likely.partition_point(|&other| other < slot).min(likely.len() - 1);
    let distance = |row: usize| {
        let is_barred = !spec.range(spec.copies.start + row).contains(&(slot as usize));
        (is_barred, likely[row].abs_diff(slot))
    };
    std::cmp::min_by_key(after.saturating_sub(1), after, |&row| distance(row))
}

/// Prices each fixed slot so that the row chosen for it just prefers it to any open slot.
pub fn price<'a, C: Cost<'a>, L: Lanes>(
    matching: &mut Matching<'a, C, L>,
    fixed_rows: &[u32],
    watch: &mut Watch,
) -> Result<()> {
    if fixed_rows.is_empty() {
        return Ok(());
    }
    let slots = matching.classes.iter().flat_map(|class| class.fixed).map(|&slot| f64::from(slot));
    for (slot, row) in slots.zip(fixed_rows.iter().map(|&row| row as usize)) {
        watch.spend(8)?;
        let mut scan = matching.full_scan(row);
        scan.fixed.0 = &[];
        let (least, work) = matching.least_in(&scan);
        let price = scan.cost.at(slot) - least + matching.tolerance;
        let suits = price.is_finite() && (scan.first..=scan.last).contains(&slot);
        let column = (slot - matching.prices.slot(0)) as usize;
        matching.prices.set(column, true, if suits { price } else { 0.0 });
        matching.work += work;
    }
    matching.fit();
    Ok(())
}
