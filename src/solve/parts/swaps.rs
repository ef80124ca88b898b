//! Swapping pairs of units, however far apart.
//!
//! A window or a bad start can hold parts far from even for hundreds of slots. No beam sees that
//! far, but the change in cost from a swap is exact at any distance.

use super::stretch::Stretch;
use crate::base::{Result, Watch, memory};
use crate::solve::feasibility::jobs::Job;

/// The most slots to work on at once, which keeps the table within 64 MB.
pub const MOST_SLOTS: usize = 4000;
/// A saving of less than this share of the figures that it comes from may be rounding.
const ROUNDING: f64 = 1e-10;

/// What is in an open slot. A product's copies may get out of order: putting them back keeps the
/// rules and costs nothing.
#[derive(Clone, Copy)]
struct Unit {
    queue: usize,
    job: Job,
    copy: usize,
}

struct Swaps<'a> {
    stretch: &'a Stretch<'a>,
    units: Vec<Option<Unit>>,
    /// A row for each slot: each queue's rises in cost, summed up to that slot.
    sums: Vec<f64>,
}

/// Gives each slot in turn its best swap with a later one, until none saves or `steps` run out.
pub fn descend(stretch: &Stretch, mut steps: f64, watch: &mut Watch) -> Result<Vec<u32>> {
    let (slots, count) = (stretch.order.len(), stretch.queues.len());
    let mut swaps = Swaps::new(stretch, watch)?;
    // Pricing a swap reads four sums, and with a blend it works out four penalties too.
    let pair_steps = if stretch.bill.is_blended() { 100 } else { 4 };
    let mut unchanged = 0;
    for early in (0..slots).cycle() {
        if unchanged == slots || steps <= 0.0 {
            break;
        }
        let mut work = (slots - early) * pair_steps;
        unchanged += 1;
        if let Some(late) = swaps.best_partner(early) {
            swaps.swap(early, late);
            (unchanged, work) = (0, work + (slots - early) * count / 2);
        }
        watch.spend(work)?;
        steps -= work as f64;
    }
    let queues = swaps.units.iter().zip(&stretch.order);
    memory::collected(queues.map(|(unit, &fixed)| unit.map_or(fixed, |unit| unit.queue as u32)))
}

impl<'a> Swaps<'a> {
    fn new(stretch: &'a Stretch<'a>, watch: &mut Watch) -> Result<Self> {
        let (slots, count) = (stretch.order.len(), stretch.queues.len());
        let mut next =
            memory::collected(stretch.queues.iter().map(|queue| (queue.jobs.start, queue.made)))?;
        let mut rises = memory::copied(&stretch.first_rises)?;
        let mut running = memory::filled(0.0, count)?;
        let (mut units, mut sums) = (memory::reserved(slots)?, memory::reserved(slots * count)?);
        for (slot, &queue) in stretch.order.iter().enumerate() {
            watch.spend(count)?;
            let (queue, is_open) = (queue as usize, stretch.is_open(slot));
            let (job, copy) = next[queue];
            units.push(is_open.then(|| Unit { queue, job: stretch.jobs[job], copy }));
            next[queue] = (job + usize::from(is_open), copy + 1);
            sums.extend_from_slice(&running);
            for ((sum, rise), more) in running.iter_mut().zip(&mut rises).zip(stretch.row(queue)) {
                *rise += more;
                *sum += *rise;
            }
        }
        Ok(Swaps { stretch, units, sums })
    }

    fn best_partner(&self, early: usize) -> Option<usize> {
        let (stretch, first) = (self.stretch, self.units[early]?);
        let sum = |slot: usize, unit: Unit| self.sums[slot * stretch.queues.len() + unit.queue];
        let placement = |slot: usize, unit: Unit| {
            stretch.bill.placement(unit.job.product as usize, unit.copy, stretch.start + slot)
        };
        let (row, mut best) = (stretch.row(first.queue), (0.0, None));
        let is_blended = stretch.bill.is_blended();
        for late in early + 1..first.job.end as usize {
            let can_move =
                |unit: &Unit| unit.queue != first.queue && unit.job.first as usize <= early;
            let Some(second) = self.units[late].filter(can_move) else { continue };
            let mut now = sum(late, first) - sum(early, first);
            let mut swapped = sum(late, second) - sum(early, second);
            if is_blended {
                now += placement(early, first) + placement(late, second);
                swapped += placement(early, second) + placement(late, first);
            }
            // Between the two slots the deviations `e` move by `d = s_second − s_first`, which adds
            // `2 e·d + |d|²` to each slot's cost. The sums and the couplings in `bill` give both terms.
            let change =
                swapped - now + (late - early) as f64 * (row[first.queue] - row[second.queue]);
            if change < best.0 && change < -ROUNDING * now.abs() {
                best = (change, Some(late));
            }
        }
        best.1
    }

    fn swap(&mut self, early: usize, late: usize) {
        let row =
            |slot: usize| self.units[slot].map_or(&[][..], |unit| self.stretch.row(unit.queue));
        let (gone, come) = (row(early), row(late));
        for (slot, sums) in self.sums.chunks_exact_mut(gone.len()).enumerate().skip(early + 1) {
            let changed = (slot.min(late) - early) as f64;
            for (sum, (come, gone)) in sums.iter_mut().zip(come.iter().zip(gone)) {
                *sum += changed * (come - gone);
            }
        }
        self.units.swap(early, late);
    }
}
