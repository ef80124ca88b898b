//! Keeps every state of a layer able to meet all its deadlines.
//!
//! It is the test of [`crate::solve::feasibility::dispatch`]: a job may be taken unless it is due after a
//! deadline that has no open slot to spare. A layer's states differ only in a few contested jobs,
//! so the rest are counted once, and each state adds just the contested jobs that it has taken.

use super::stretch::Stretch;
use crate::base::{Result, memory};
use std::ops::Range;

pub struct Deadlines {
    /// For each slot: 1 if it is open, less the jobs due by it that some state has yet to take.
    steps: Vec<i32>,
    /// For each queue, the first job that some state has yet to take.
    untaken: Vec<usize>,
    /// The last slots of the contested jobs, rising, after the present slot.
    marks: Vec<u32>,
    /// For each contested job, its place in `marks`.
    ranks: Vec<u32>,
    /// From each mark to the next, the fewest slots to spare if no contested job were taken.
    spare: Vec<i32>,
    /// For one state, the contested jobs that it has taken at each mark.
    taken: Vec<i32>,
}

impl Deadlines {
    pub fn new(stretch: &Stretch) -> Result<Self> {
        let slots = stretch.order.len();
        let mut steps = memory::collected((0..slots).map(|slot| i32::from(stretch.is_open(slot))))?;
        for job in stretch.queues.iter().flat_map(|queue| &stretch.jobs[queue.jobs.clone()]) {
            steps[job.end as usize - 1] -= 1;
        }
        let most_marks = stretch.jobs.len() + 1;
        Ok(Deadlines {
            steps,
            untaken: memory::collected(stretch.queues.iter().map(|queue| queue.jobs.start))?,
            marks: memory::reserved(most_marks)?,
            ranks: memory::filled(0, stretch.jobs.len())?,
            spare: memory::reserved(most_marks)?,
            taken: memory::reserved(most_marks)?,
        })
    }

    /// Prepares for an open slot, at which the jobs in `contested` are some state's next.
    pub fn prepare(&mut self, stretch: &Stretch, slot: usize, contested: &[Range<usize>]) {
        for (untaken, jobs) in self.untaken.iter_mut().zip(contested) {
            for job in &stretch.jobs[std::mem::replace(untaken, jobs.start)..jobs.start] {
                self.steps[job.end as usize - 1] += 1;
            }
        }
        // A job whose last slot has passed is taken in every state, so it is not contested.
        let jobs = || contested.iter().flat_map(Range::clone);
        self.marks.clear();
        self.marks.push(slot as u32);
        self.marks.extend(jobs().map(|job| stretch.jobs[job].end - 1));
        self.marks.sort_unstable();
        self.marks.dedup();
        for job in jobs() {
            let end = stretch.jobs[job].end;
            self.ranks[job] = self.marks.partition_point(|&mark| mark + 1 < end) as u32;
        }
        let mut room = 0;
        self.spare.clear();
        self.spare.extend(self.marks.windows(2).map(|pair| {
            self.steps[pair[0] as usize..pair[1] as usize].iter().fold(i32::MAX, |least, step| {
                room += step;
                least.min(room)
            })
        }));
    }

    /// Rules out the queues that a state, whose next jobs are `next`, may not take.
    pub fn restrict(&mut self, next: &[u32], scores: &mut [f64]) {
        self.taken.clear();
        self.taken.resize(self.marks.len(), 0);
        for (&untaken, &next) in self.untaken.iter().zip(next) {
            for &rank in &self.ranks[untaken..next as usize] {
                self.taken[rank as usize] += 1;
            }
        }
        let mut freed = 0;
        let tight = self.spare.iter().zip(&self.taken).position(|(spare, taken)| {
            freed += taken;
            spare + freed <= 0
        });
        let Some(tight) = tight else { return };
        for (score, &job) in scores.iter_mut().zip(next) {
            if self.ranks[job as usize] as usize > tight {
                *score = f64::INFINITY;
            }
        }
    }
}
