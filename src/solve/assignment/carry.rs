//! The step from one rung to a higher one. The rows keep their slots, and the new columns are
//! priced so that none of those rows would rather have one. So only the new rows need serving.

use super::costs::Cost;
use super::lanes::{Lanes, Number, WIDTH, each_lane};
use super::market::{Market, NOBODY};
use super::scan::Bargains;
use crate::base::{Error, Result, Watch, memory};
use crate::problem::Problem;

/// Seats the rows of `below` in the new `market`, prices its columns and points each new row to one.
pub fn carry<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    below: &Market<'a, C, L>,
    market: &mut Market<'a, C, L>,
    watch: &mut Watch,
) -> Result<()> {
    let mut row = 0;
    let rows_above = memory::collected(below.rows.iter().map(|old| {
        while (market.rows[row].class, market.rows[row].copy) != (old.class, old.copy) {
            row += 1;
        }
        row as u32
    }))?;
    // The level of the prices means nothing, and would cost digits if it were left to drift.
    let (level, mut old) = (below.prices.of(below.columns / 2), 0);
    for column in 0..market.columns {
        watch.spend(1)?;
        let slot = market.prices.slot(column);
        let price = if old < below.columns && below.prices.slot(old) == slot {
            if below.holders[old] != NOBODY {
                market.give(column, rows_above[below.holders[old] as usize] as usize);
            }
            old += 1;
            below.prices.of(old - 1)
        } else {
            opening_price(below, old, slot)
        };
        market.prices.set(column, problem.required_product(slot as usize).is_some(), price - level);
    }
    market.work = below.work;
    market.fit();
    L::run(
        #[inline(always)]
        || mark_down(market, watch),
    )?;
    market.fit();
    for row in 0..market.rows.len() {
        watch.spend(1)?;
        if !market.is_seated(row) {
            market.rows[row].column = likely_column(market, row) as u32;
        }
    }
    Ok(())
}

/// For a slot just before the column `next`: the most at which the rows on either side would not
/// move there. If neither may, it is in line with their prices.
fn opening_price<'a, C: Cost<'a>, L: Lanes>(
    below: &Market<'a, C, L>,
    next: usize,
    slot: f64,
) -> f64 {
    let (left, right) = (next.saturating_sub(1), next.min(below.columns - 1));
    let prices = &below.prices;
    let most = |column: usize| {
        let row = Some(below.holders[column]).filter(|&row| row != NOBODY)?;
        let scan = below.full_scan(row as usize);
        let rise = || scan.cost.at(slot) - scan.cost.at(prices.slot(column));
        // A price that starts far too high would lose its digits when it is marked down.
        let price = || prices.of(column) + rise().lesser(below.magnitude);
        (scan.first..=scan.last).contains(&slot).then(price)
    };
    [left, right].into_iter().filter_map(most).reduce(f64::lesser).unwrap_or_else(|| {
        let share = (slot - prices.slot(left)) / (prices.slot(right) - prices.slot(left)).max(1.0);
        prices.of(left) + share * (prices.of(right) - prices.of(left))
    })
}

/// Lowers each free column's price until no seated row prefers it to its own.
#[inline(always)]
fn mark_down<'a, C: Cost<'a>, L: Lanes>(
    market: &mut Market<'a, C, L>,
    watch: &mut Watch,
) -> Result<()> {
    let mut bargains = Bargains::default();
    let mut covers = market.covers()?;
    // The softest rows go first. They lower the most, which shortens the other rows' scans.
    for row in (0..market.rows.len()).rev() {
        watch.spend(1)?;
        if !market.is_seated(row) {
            continue;
        }
        let scan = market.scan(row, market.rows[row].column as usize);
        let own = scan.net_at_start(&market.prices);
        if !covers.admits(market.rows[row].kin, scan.offer(-own), market.tolerance) {
            continue;
        }
        bargains.limit = own - market.tolerance;
        let work = scan.run::<L>(&market.prices, &mut bargains).work;
        if bargains.out_of_memory {
            return Err(Error::OutOfMemory);
        }
        for (leaf, lanes, net) in bargains.found.drain(..) {
            for lane in each_lane(lanes & market.free_in(leaf)) {
                market.prices.lower(leaf * WIDTH + lane, own - net[lane]);
            }
        }
        market.work += work as u64;
        market.keep_fit();
        watch.spend(work)?;
    }
    Ok(())
}

/// A column in a new row's range, midway between its neighbours if it has two.
fn likely_column<'a, C: Cost<'a>, L: Lanes>(market: &Market<'a, C, L>, row: usize) -> usize {
    let given = market.rows[row].column as usize;
    let column = match market.neighbours(row) {
        [Some(before), Some(after)] => before.midpoint(after),
        [Some(before), None] => given.max(before),
        [None, Some(after)] => given.min(after),
        [None, None] => given,
    };
    let (first, last) = market.rows[row].range();
    let slots = &market.prices.slots.as_flattened()[..market.columns];
    if slots[column] < first {
        slots.partition_point(|&slot| slot < first)
    } else if slots[column] > last {
        slots.partition_point(|&slot| slot <= last) - 1
    } else {
        column
    }
}
