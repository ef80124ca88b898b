//! Builds a sequence slot by slot, allowing only choices after which the rules can still be kept.
//!
//! A deadline is tight when the open slots before it are exactly as many as the jobs due by then.
//! A job may be taken if it is released and is not due later than the first tight deadline.

use super::jobs::{self, Job};
use crate::base::{Error, Result, Watch, ensure, error, memory};
use crate::problem::{OPEN, Problem};
use std::ops::Range;

pub struct Dispatch {
    sequence: Vec<u32>,
    slot: usize,
    /// The units made of each product so far.
    pub made: Vec<usize>,
    /// Each product's jobs still to take.
    queues: Vec<Range<usize>>,
    /// The jobs and the spare room; `None` when any job may take any open slot.
    deadlines: Option<(Vec<Job>, SpareSlots)>,
    /// One past the first tight deadline.
    tight_end: usize,
}

impl Dispatch {
    /// Starts at the first open slot of a problem that is known to be feasible.
    pub fn new(problem: &Problem, watch: &mut Watch) -> Result<Self> {
        let sequence = problem.skeleton()?;
        let mut listed = 0;
        let queues = memory::collected(problem.specs.iter().enumerate().map(|(product, spec)| {
            let first = listed;
            listed += spec.copies.len() - problem.fixed_slots(product).len();
            first..listed
        }))?;
        let mut deadlines = None;
        if problem.is_restricted() {
            let mut jobs = Vec::new();
            let clash = jobs::list(problem, &mut jobs, watch)?;
            ensure!(clash.is_none(), Internal, "dispatch was given an infeasible plan");
            let room = SpareSlots::new(&sequence, &jobs)?;
            deadlines = Some((jobs, room));
        }
        let made = memory::collected(problem.specs.iter().map(|spec| spec.copies.start))?;
        let (slot, tight_end) = (problem.start, problem.slots);
        let mut dispatch = Dispatch { sequence, slot, made, queues, deadlines, tight_end };
        dispatch.skip_filled();
        Ok(dispatch)
    }

    /// The slot to fill next, until the sequence is complete.
    pub fn slot(&self) -> Option<usize> {
        (self.slot < self.sequence.len()).then_some(self.slot)
    }

    /// The first slot in which `product` might be allowed, or `None` if it has no job left.
    pub fn earliest(&self, product: usize) -> Option<usize> {
        let next = self.queues[product].clone().next()?;
        let Some((jobs, _)) = &self.deadlines else { return Some(self.slot) };
        let job = jobs[next];
        let after_urgent =
            if job.end as usize > self.tight_end { self.tight_end } else { self.slot };
        Some(after_urgent.max(job.first as usize))
    }

    pub fn allows(&self, product: usize) -> bool {
        self.earliest(product) == Some(self.slot)
    }

    /// Puts an allowed product in the slot, and moves on to the next open one.
    pub fn take(&mut self, product: usize) {
        debug_assert!(self.allows(product));
        let job = self.queues[product].start;
        self.queues[product].start += 1;
        if let Some((jobs, room)) = &mut self.deadlines {
            room.take(self.slot, jobs[job].end as usize - 1);
        }
        self.sequence[self.slot] = product as u32;
        self.skip_filled();
    }

    pub fn so_far(&self) -> &[u32] {
        &self.sequence[..self.slot]
    }

    pub fn finish(self) -> Vec<u32> {
        self.sequence
    }

    /// The error for a slot that allows no product, which feasibility rules out.
    pub fn stuck() -> Error {
        error!(Internal, "no product is allowed in a slot of a feasible plan")
    }

    fn skip_filled(&mut self) {
        while let Some(&product) = self.sequence.get(self.slot).filter(|&&product| product != OPEN)
        {
            self.made[product as usize] += 1;
            self.slot += 1;
        }
        if let Some((_, room)) = &mut self.deadlines
            && self.slot < self.sequence.len()
        {
            self.tight_end = room.first_tight(self.slot) + 1;
        }
    }
}

/// The steps in a leaf of the tree: one cache line, which is read as quickly as one node.
const BLOCK: usize = 16;

/// For each slot, the open slots up to it less the jobs due by it.
struct SpareSlots {
    /// That figure's change from each slot to the next.
    steps: Vec<i32>,
    /// A binary tree over blocks of steps: their total, and their lowest running total.
    tree: Vec<(i32, i32)>,
    /// Steps before this slot are used up; they add up to zero.
    slot: usize,
}

fn joined(left: (i32, i32), right: (i32, i32)) -> (i32, i32) {
    (left.0 + right.0, left.1.min(left.0.saturating_add(right.1)))
}

impl SpareSlots {
    const EMPTY: (i32, i32) = (0, i32::MAX / 2);

    fn new(skeleton: &[u32], jobs: &[Job]) -> Result<Self> {
        let mut steps =
            memory::collected(skeleton.iter().map(|&product| i32::from(product == OPEN)))?;
        jobs.iter().for_each(|job| steps[job.end as usize - 1] -= 1);
        let blocks = steps.len().div_ceil(BLOCK).next_power_of_two();
        let mut room =
            SpareSlots { steps, tree: memory::filled(Self::EMPTY, 2 * blocks)?, slot: 0 };
        (0..blocks).for_each(|block| room.tree[blocks + block] = room.summary(block));
        (1..blocks).rev().for_each(|node| room.rejoin(node));
        Ok(room)
    }

    fn live_steps(&self, block: usize) -> Range<usize> {
        (block * BLOCK).max(self.slot)..((block + 1) * BLOCK).min(self.steps.len())
    }

    fn summary(&self, block: usize) -> (i32, i32) {
        self.live_steps(block)
            .fold(Self::EMPTY, |sum, slot| joined(sum, (self.steps[slot], self.steps[slot])))
    }

    fn rejoin(&mut self, node: usize) {
        self.tree[node] = joined(self.tree[2 * node], self.tree[2 * node + 1]);
    }

    fn refresh(&mut self, block: usize) {
        let mut node = self.tree.len() / 2 + block;
        self.tree[node] = self.summary(block);
        while node > 1 {
            node /= 2;
            self.rejoin(node);
        }
    }

    /// Fills `slot` with a job that was due by `deadline`.
    fn take(&mut self, slot: usize, deadline: usize) {
        self.steps[slot] -= 1;
        self.steps[deadline] += 1;
        if deadline / BLOCK != slot / BLOCK {
            self.refresh(deadline / BLOCK);
        }
    }

    /// The first slot from `slot` on with no room to spare. The last slot never has any.
    fn first_tight(&mut self, slot: usize) -> usize {
        let passed = std::mem::replace(&mut self.slot, slot);
        (passed / BLOCK..=slot / BLOCK).for_each(|block| self.refresh(block));
        let (mut node, mut room) = (1, 0);
        while node < self.tree.len() / 2 {
            node *= 2;
            if room + self.tree[node].1 > 0 {
                room += self.tree[node].0;
                node += 1;
            }
        }
        let tight = self.live_steps(node - self.tree.len() / 2).find(|&slot| {
            room += self.steps[slot];
            room <= 0
        });
        tight.unwrap_or(self.steps.len() - 1)
    }
}
