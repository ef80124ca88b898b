//! Assigns rows along chains of ties, which changes no price.
//!
//! Where penalties grow in straight lines, thousands of columns can tie. A shortest-path search
//! floods them all to assign one row. This one goes depth first, as far as it can in one direction,
//! and never returns to a row that has led nowhere, so all the waiting rows share one visit to each.

use super::cost_groups::ScanLog;
use super::costs::Cost;
use super::lanes::{Eight, Lanes, WIDTH};
use super::matching::{Matching, NOBODY};
use super::scan::CheapColumns;
use crate::base::{Error, Result, Watch, memory};

/// A row on the chain, and where its ties begin in the list of those still to try.
struct Link {
    row: usize,
    first_tie: usize,
}

/// Assigns those of `roots` that it can. `surplus` gives, for each column, how many more rows than
/// columns are left up to it, and so the way in which the free columns lie.
#[inline(always)]
pub fn follow<'a, C: Cost<'a>, L: Lanes>(
    matching: &mut Matching<'a, C, L>,
    roots: &[u32],
    surplus: &[i32],
    most_work: u64,
    watch: &mut Watch,
) -> Result<()> {
    let mut ties = CheapColumns::default();
    let mut chain: Vec<Link> = Vec::new();
    let mut scan_log = ScanLog::new(matching.cost_groups)?;
    let end = matching.work + most_work;
    for root in roots.iter().map(|&root| root as usize) {
        while matching.work < end
            && matching.rows[root].missing > 0
            && matching.rows[root].reached_at == NOBODY
        {
            let from = matching.best(root).1;
            let later = surplus[from] > 0;
            let mut next = Some((root, from));
            let mut free = None;
            while let Some((row, column)) = next {
                let scan = matching.scan(row, column);
                let own = scan.net_at_start(&matching.prices);
                if !scan_log.admits(
                    matching.rows[row].cost_group,
                    scan.extent(-own),
                    matching.tolerance,
                ) {
                    matching.work += 1;
                    watch.spend(1)?;
                    next = step(matching, &mut chain, &mut ties.found, later);
                    continue;
                }
                let first_tie = ties.found.len();
                memory::push(&mut chain, Link { row, first_tie })?;
                ties.limit = (own + matching.tolerance).next_up();
                let work = scan.run::<L>(&matching.prices, &mut ties).work;
                matching.rows[row].reached_at = column as u32;
                matching.work += work as u64;
                watch.spend(work)?;
                if ties.out_of_memory {
                    return Err(Error::OutOfMemory);
                }
                let found = &mut ties.found[first_tie..];
                free = found.iter().find_map(|&(leaf, lanes, _)| {
                    let lanes = lanes & matching.free_in(leaf);
                    (lanes != 0).then(|| leaf * WIDTH + lanes.trailing_zeros() as usize)
                });
                if free.is_some() {
                    break;
                }
                // The farthest is tried first.
                found.sort_unstable_by_key(|&(leaf, lanes, _)| {
                    (if later { leaf } else { !leaf }, lanes)
                });
                next = step(matching, &mut chain, &mut ties.found, later);
            }
            let Some(mut column) = free else { break };
            for Link { row, .. } in chain.drain(..).rev() {
                matching.holders[column] = row as u32;
                matching.rows[row].column = column as u32;
                column = std::mem::replace(&mut matching.rows[row].reached_at, NOBODY) as usize;
            }
            matching.rows[root].missing -= 1;
            ties.found.clear();
            scan_log.clear();
        }
    }
    matching.rows.iter_mut().for_each(|row| row.reached_at = NOBODY);
    watch.spend_on_loop(matching.rows.len())
}

/// The next row to try and the column that it would give up, going back along the chain if need be.
#[inline(always)]
fn step<'a, C: Cost<'a>, L: Lanes>(
    matching: &Matching<'a, C, L>,
    chain: &mut Vec<Link>,
    ties: &mut Vec<(usize, u32, Eight)>,
    later: bool,
) -> Option<(usize, usize)> {
    loop {
        let Some((leaf, lanes, _)) = ties[chain.last()?.first_tie..].last_mut() else {
            chain.pop();
            continue;
        };
        let lane = if later { lanes.ilog2() } else { lanes.trailing_zeros() };
        let column = *leaf * WIDTH + lane as usize;
        *lanes ^= 1 << lane;
        if *lanes == 0 {
            ties.pop();
        }
        let row = matching.holders[column] as usize;
        if matching.rows[row].reached_at == NOBODY {
            return Some((row, column));
        }
    }
}
