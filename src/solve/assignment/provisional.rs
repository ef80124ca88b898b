//! A sequence from an unfinished matching: not the optimum, but with most units close to their slots in it.

use super::classes::Classes;
use super::costs::Cost;
use super::lanes::Lanes;
use super::matching::{Matching, NOBODY};
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::solve::baseline;

/// Every unit of the whole problem in the order of the column that it holds or wants, as far as the rules allow.
pub fn sequence<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    classes: &Classes,
    whole: &Matching<'a, C, L>,
    watch: &mut Watch,
) -> Result<Vec<u32>> {
    // Where each column's units begin in that order.
    let mut places = memory::filled(0, whole.columns + 1)?;
    let units = || {
        let held = (0..whole.columns).filter(|&column| whole.holders[column] != NOBODY);
        let held = held.map(|column| (column, whole.rows[whole.holders[column] as usize].class, 1));
        held.chain(whole.rows.iter().map(|row| (row.column as usize, row.class, row.missing)))
    };
    units().for_each(|(column, _, count)| places[column + 1] += count);
    (1..places.len()).for_each(|column| places[column] += places[column - 1]);
    let mut order = memory::filled(0, whole.columns)?;
    for (column, class, count) in units() {
        watch.spend(1)?;
        order[places[column] as usize..][..count as usize].fill(class);
        places[column] += count;
    }
    let wanted = classes.sequence(problem, order.into_iter(), watch)?;
    baseline::nearest_to(problem, &wanted, watch)
}
