//! A run of slots of a sequence, as a small problem of its own: put the same units in a new order.
//!
//! The units that fixed slots do not supply wait in queues, and an order names a queue for each
//! slot. Products that nothing tells apart share a queue, evenly interleaved; any other has its own.

use super::bill::{Bill, Cursor};
use crate::base::{Result, Watch, ensure, memory};
use crate::problem::Problem;
use crate::solve::feasibility::jobs::{self, Job};
use std::ops::Range;

/// The slots that the rules leave each unit. Empty when any may take any open slot.
pub struct Ranges {
    jobs: Vec<Job>,
    /// Where each product's jobs begin.
    firsts: Vec<usize>,
}

impl Ranges {
    pub fn new(problem: &Problem, watch: &mut Watch) -> Result<Self> {
        let mut jobs = Vec::new();
        if problem.is_restricted() {
            let clash = jobs::list(problem, &mut jobs, watch)?;
            ensure!(clash.is_none(), Internal, "parts levelling was given an infeasible plan");
        }
        let first = |product| jobs.partition_point(|job| (job.product as usize) < product);
        let firsts = memory::collected((0..problem.specs.len()).map(first))?;
        Ok(Ranges { jobs, firsts })
    }

    /// The job for a product's `nth` unit in open slots, cut to fit `slots`.
    fn job(&self, product: usize, nth: usize, slots: &Range<usize>) -> Job {
        let within = |slot: u32| (slot as usize).clamp(slots.start, slots.end) - slots.start;
        let job = self.jobs.get(self.firsts[product] + nth);
        let (first, end) = job.map_or((0, slots.len()), |job| (within(job.first), within(job.end)));
        Job { product: product as u32, first: first as u32, end: end as u32 }
    }
}

pub struct Queue {
    /// The first of its products.
    pub product: usize,
    /// Its units in [`Stretch::jobs`]. One more entry follows, which no slot may take.
    pub jobs: Range<usize>,
    /// The units of `product` made before the stretch.
    pub made: usize,
}

/// Slots count from the start of the stretch, in jobs too.
pub struct Stretch<'a> {
    pub bill: &'a Bill<'a>,
    pub start: usize,
    pub queues: Vec<Queue>,
    pub jobs: Vec<Job>,
    /// The order that it has now.
    pub order: Vec<u32>,
    /// The figures of [`Bill`] and [`Cursor`], for queues.
    couplings: Vec<f64>,
    pub first_cost: f64,
    pub first_rises: Vec<f64>,
}

impl<'a> Stretch<'a> {
    /// The slots of `sequence` from the cursor, which is past what was built, up to `end`.
    pub fn new(
        bill: &'a Bill<'a>,
        ranges: &Ranges,
        sequence: &[u32],
        cursor: &Cursor,
        end: usize,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (problem, slots) = (bill.problem, cursor.slot..end);
        let count = problem.specs.len();
        // Products with the same key share a queue.
        let key = |product: usize| {
            let is_free = !bill.is_blended() && problem.specs[product].merges_unit_by_unit();
            if is_free { bill.first_alike[product] } else { count + product }
        };
        let mut queue_of = memory::filled(None, 2 * count)?;
        let mut taken = memory::filled(0, count)?;
        let (mut queues, mut order) = (Vec::new(), memory::reserved(slots.len())?);
        let mut units = memory::reserved(slots.len())?;
        for slot in slots.clone() {
            watch.spend(1)?;
            let product = sequence[slot] as usize;
            let (spec, made) = (&problem.specs[product], cursor.made[product]);
            let queue = *queue_of[key(product)].get_or_insert(queues.len());
            if queue == queues.len() {
                memory::push(&mut queues, Queue { product, jobs: 0..0, made })?;
            }
            order.push(queue as u32);
            if problem.required_product(slot).is_none() {
                let fixed = problem.fixed_slots(product);
                let fixed = fixed.partition_point(|&held| (held as usize) < slots.start);
                let nth = made - spec.copies.start - fixed + taken[product];
                let ideal = ((made + taken[product]) as f64 + 0.5) / spec.rate.demand as f64;
                units.push((queue, ideal.to_bits(), product, nth));
                taken[product] += 1;
            }
        }

        units.sort_unstable();
        let mut units = units.into_iter().peekable();
        let mut jobs = memory::reserved(units.len() + queues.len())?;
        let mut couplings = memory::reserved(queues.len() * queues.len())?;
        for index in 0..queues.len() {
            watch.spend(queues.len())?;
            let (first, product) = (jobs.len(), queues[index].product);
            while let Some((_, _, product, nth)) = units.next_if(|unit| unit.0 == index) {
                jobs.push(ranges.job(product, nth, &slots));
            }
            queues[index].jobs = first..jobs.len();
            jobs.push(Job { product: product as u32, first: u32::MAX, end: slots.len() as u32 });
            couplings.extend(queues.iter().map(|other| bill.row(product)[other.product]));
        }
        let first_rises =
            memory::collected(queues.iter().map(|queue| cursor.rises[queue.product]))?;
        let (start, first_cost) = (slots.start, cursor.cost);
        Ok(Stretch { bill, start, queues, jobs, order, couplings, first_cost, first_rises })
    }

    pub fn row(&self, queue: usize) -> &[f64] {
        &self.couplings[queue * self.queues.len()..][..self.queues.len()]
    }

    fn fixed_product(&self, slot: usize) -> Option<usize> {
        self.bill.problem.required_product(self.start + slot)
    }

    pub fn is_open(&self, slot: usize) -> bool {
        self.fixed_product(slot).is_none()
    }

    /// Whether any job must come before the end of the stretch.
    pub fn has_deadlines(&self) -> bool {
        self.jobs.iter().any(|job| (job.end as usize) < self.order.len())
    }

    /// What the slots cost in this order, but for the penalties of products made in none of them.
    pub fn cost(&self, order: &[u32], watch: &mut Watch) -> Result<f64> {
        let mut rises = memory::copied(&self.first_rises)?;
        let mut made = memory::collected(self.queues.iter().map(|queue| queue.made))?;
        let (mut cost, mut total) = (self.first_cost, 0.0);
        for (elapsed, &queue) in (self.start + 1..).zip(order) {
            watch.spend(rises.len())?;
            cost += rises[queue as usize];
            made[queue as usize] += 1;
            rises.iter_mut().zip(self.row(queue as usize)).for_each(|(rise, more)| *rise += more);
            total += cost;
            if self.bill.is_blended() {
                let queues = self.queues.iter().zip(&made);
                total += queues
                    .map(|(queue, &made)| self.bill.penalty(queue.product, made, elapsed))
                    .sum::<f64>();
            }
        }
        Ok(total)
    }

    /// Puts the stretch into the whole `sequence` in this order.
    pub fn write(&self, order: &[u32], sequence: &mut [u32]) -> Result<()> {
        let mut next = memory::collected(self.queues.iter().map(|queue| queue.jobs.start))?;
        for (slot, &queue) in order.iter().enumerate().filter(|&(slot, _)| self.is_open(slot)) {
            sequence[self.start + slot] = self.jobs[next[queue as usize]].product;
            next[queue as usize] += 1;
        }
        Ok(())
    }
}
