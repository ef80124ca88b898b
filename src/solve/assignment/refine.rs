//! The step from one subproblem to a finer one. The rows keep their slots, and the new columns are
//! priced so that none of those rows would rather have one. So only the new rows are left to assign.

use super::cost_groups::ScanLog;
use super::costs::Cost;
use super::lanes::{Lanes, Number, WIDTH, each_lane};
use super::matching::{Matching, NOBODY};
use super::scan::CheapColumns;
use crate::base::{Error, Result, Watch, memory};
use crate::problem::Problem;

/// Puts the rows of `coarse` into the new `matching`, prices its columns and points each new row to one.
pub fn refine<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    coarse: &Matching<'a, C, L>,
    matching: &mut Matching<'a, C, L>,
    watch: &mut Watch,
) -> Result<()> {
    let mut row = 0;
    let finer_rows = memory::collected(coarse.rows.iter().map(|old| {
        while (matching.rows[row].class, matching.rows[row].copy) != (old.class, old.copy) {
            row += 1;
        }
        row as u32
    }))?;
    // A common offset of the prices means nothing, and would cost digits if it were left to drift.
    let (offset, mut old) = (coarse.prices.of(coarse.columns / 2), 0);
    for column in 0..matching.columns {
        watch.spend(1)?;
        let slot = matching.prices.slot(column);
        let price = if old < coarse.columns && coarse.prices.slot(old) == slot {
            if coarse.holders[old] != NOBODY {
                matching.give(column, finer_rows[coarse.holders[old] as usize] as usize);
            }
            old += 1;
            coarse.prices.of(old - 1)
        } else {
            first_price(coarse, old, slot)
        };
        matching.prices.set(
            column,
            problem.required_product(slot as usize).is_some(),
            price - offset,
        );
    }
    matching.work = coarse.work;
    matching.fit();
    L::run(
        #[inline(always)]
        || lower_free_prices(matching, watch),
    )?;
    matching.fit();
    for row in 0..matching.rows.len() {
        watch.spend(1)?;
        if !matching.holds_column(row) {
            matching.rows[row].column = likely_column(matching, row) as u32;
        }
    }
    Ok(())
}

/// For a slot just before the column `next`: the most at which the rows on either side would not
/// move there. If neither may, it is in line with their prices.
fn first_price<'a, C: Cost<'a>, L: Lanes>(
    coarse: &Matching<'a, C, L>,
    next: usize,
    slot: f64,
) -> f64 {
    let (left, right) = (next.saturating_sub(1), next.min(coarse.columns - 1));
    let prices = &coarse.prices;
    let most = |column: usize| {
        let row = Some(coarse.holders[column]).filter(|&row| row != NOBODY)?;
        let scan = coarse.full_scan(row as usize);
        let rise = || scan.cost.at(slot) - scan.cost.at(prices.slot(column));
        // A price that starts far too high would lose its digits when it is lowered.
        let price = || prices.of(column) + rise().lesser(coarse.magnitude);
        (scan.first..=scan.last).contains(&slot).then(price)
    };
    [left, right].into_iter().filter_map(most).reduce(f64::lesser).unwrap_or_else(|| {
        let share = (slot - prices.slot(left)) / (prices.slot(right) - prices.slot(left)).max(1.0);
        prices.of(left) + share * (prices.of(right) - prices.of(left))
    })
}

/// Lowers each free column's price until no assigned row prefers it to its own.
#[inline(always)]
fn lower_free_prices<'a, C: Cost<'a>, L: Lanes>(
    matching: &mut Matching<'a, C, L>,
    watch: &mut Watch,
) -> Result<()> {
    let mut cheap = CheapColumns::default();
    let mut scan_log = ScanLog::new(matching.cost_groups)?;
    // The rows of least curvature go first. They lower the most, which shortens the other rows' scans.
    for row in (0..matching.rows.len()).rev() {
        watch.spend(1)?;
        if !matching.holds_column(row) {
            continue;
        }
        let scan = matching.scan(row, matching.rows[row].column as usize);
        let own = scan.net_at_start(&matching.prices);
        if !scan_log.admits(matching.rows[row].cost_group, scan.extent(-own), matching.tolerance) {
            continue;
        }
        cheap.limit = own - matching.tolerance;
        let work = scan.run::<L>(&matching.prices, &mut cheap).work;
        if cheap.out_of_memory {
            return Err(Error::OutOfMemory);
        }
        for (leaf, lanes, net) in cheap.found.drain(..) {
            for lane in each_lane(lanes & matching.free_in(leaf)) {
                matching.prices.lower(leaf * WIDTH + lane, own - net[lane]);
            }
        }
        matching.work += work as u64;
        matching.keep_fit();
        watch.spend(work)?;
    }
    Ok(())
}

/// A column in a new row's range, midway between its neighbours if it has two.
fn likely_column<'a, C: Cost<'a>, L: Lanes>(matching: &Matching<'a, C, L>, row: usize) -> usize {
    let given = matching.rows[row].column as usize;
    let column = match matching.neighbours(row) {
        [Some(before), Some(after)] => before.midpoint(after),
        [Some(before), None] => given.max(before),
        [None, Some(after)] => given.min(after),
        [None, None] => given,
    };
    let (first, last) = matching.rows[row].range();
    let slots = &matching.prices.slots.as_flattened()[..matching.columns];
    if slots[column] < first {
        slots.partition_point(|&slot| slot < first)
    } else if slots[column] > last {
        slots.partition_point(|&slot| slot <= last) - 1
    } else {
        column
    }
}
