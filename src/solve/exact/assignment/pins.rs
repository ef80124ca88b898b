//! A guess at which row takes each fixed slot, and a starting price to match.
//!
//! It is only a guess: a fixed slot is open to every copy of its product, and to no other.

use super::classes::Class;
use super::costs::Cost;
use super::lanes::Lanes;
use super::market::Market;
use crate::control::Watch;
use crate::{Result, memory};

/// For each fixed slot, class by class, the row that is ideally made nearest to it.
pub fn choose(classes: &[Class]) -> Result<Vec<u32>> {
    let mut pins = memory::reserved(classes.iter().map(|class| class.fixed.len()).sum())?;
    for class in classes {
        let (spec, mut next) = (&class.spec, class.rows.start);
        for (index, &slot) in class.fixed.iter().enumerate() {
            // The copy whose share of the even rate covers the middle of the slot: `(slot + ½) × rate`.
            let copy =
                ((2 * i64::from(slot) + 1) * spec.rate.demand / (2 * spec.rate.slots)) as usize;
            let nearest = class.rows.start + copy.saturating_sub(spec.copies.start);
            let row = nearest.clamp(next, class.rows.end - (class.fixed.len() - index));
            pins.push(row as u32);
            next = row + 1;
        }
    }
    Ok(pins)
}

/// Prices each fixed slot so that its pinned row just prefers it to any open slot; or, if not to
/// `guess`, at zero.
pub fn price<'a, C: Cost<'a>, L: Lanes>(
    market: &mut Market<'a, C, L>,
    pins: &[u32],
    guess: bool,
    watch: &mut Watch,
) -> Result<()> {
    if pins.is_empty() {
        return Ok(());
    }
    let slots = market.classes.iter().flat_map(|class| class.fixed).map(|&slot| slot as usize);
    for (slot, row) in slots.zip(pins.iter().map(|&row| row as usize)) {
        watch.spend(8)?;
        let mut scan = market.full_scan(row);
        scan.fixed.0 = &[];
        let (least, work) = market.least_in(&scan);
        market.work += work;
        let price = scan.cost.at(slot as f64) - least + market.tolerance;
        let suits = guess && price.is_finite() && scan.range.contains(&slot);
        market.prices.fixed.as_flattened_mut()[slot] = if suits { price } else { 0.0 };
    }
    market.fit();
    Ok(())
}
