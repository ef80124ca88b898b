//! The states after each slot of a stretch, built layer by layer. The dynamic program keeps every
//! state that could still win, and the beam only the most promising.
//!
//! This is apart from [`crate::solve::layered`], which hashes a whole row to find each successor.
//! Here a successor is scored from its parent and known by one word, and gets a row only if it
//! survives the cut. Most do not, and the beam owes its width to that.

use super::deadlines::Deadlines;
use super::frontier::{Candidate, Frontier};
use super::stretch::Stretch;
use crate::base::limits::MAX_PARTS_PRODUCTS;
use crate::base::{Result, Watch, memory};
use std::ops::Range;

/// A state's predecessor is one word: its parent's place in the layer before, and the queue taken.
const QUEUE_BITS: u32 = 11;
const _: () = assert!(MAX_PARTS_PRODUCTS <= 1 << QUEUE_BITS);

/// The predecessors may take 128 MB, and the two layers in use as much again.
pub const MOST_STATES: usize = 32_000_000;
const LAYER_BYTES: usize = 128_000_000;

/// The most states in a layer: two rows each in two layers, with the frontier's share.
pub fn most_width(stretch: &Stretch) -> usize {
    // In each of two layers, a queue has a double and a `u32`.
    LAYER_BYTES / (24 * stretch.queues.len() + 160)
}

/// How states are compared.
pub struct Ranking {
    /// What each queue adds to a state's key. Of the states with one key only the best is kept.
    pub keys: Vec<u64>,
    /// For each job, the credit for having it out of the way.
    pub prices: Vec<f64>,
    /// How much of a slot's cost is counted again, for the slots that it takes to recover.
    pub recovery: f64,
}

#[derive(Clone, Copy)]
struct State {
    /// The cost so far, with the recovery and less the prices.
    score: f64,
    /// What the parts cost in the last slot.
    cost: f64,
    key: u64,
}

#[derive(Default)]
struct Layer {
    states: Vec<State>,
    /// A row for each state: each queue's rise in cost, and its next job.
    rises: Vec<f64>,
    next: Vec<u32>,
}

pub struct Layers<'a> {
    stretch: &'a Stretch<'a>,
    ranking: &'a Ranking,
    pub frontier: Frontier,
    layer: Layer,
    spare: Layer,
    predecessors: Vec<Vec<u32>>,
    deadlines: Option<Deadlines>,
    is_restricted: bool,
    /// For each queue, the jobs that are some state's next; kept only for rules and blends.
    contested: Vec<Range<usize>>,
    /// For each queue, the units made before the stretch and in its fixed slots so far.
    unqueued: Vec<usize>,
    /// For each job, what taking it in this slot adds to a score; infinite if it may not be taken.
    charges: Vec<f64>,
    /// For each contested job, its product's penalty after this slot without and with another unit.
    penalties: Vec<[f64; 2]>,
    scores: Vec<f64>,
}

impl<'a> Layers<'a> {
    pub fn new(stretch: &'a Stretch<'a>, ranking: &'a Ranking, width: usize) -> Result<Self> {
        let queues = &stretch.queues;
        let layer = Layer {
            states: memory::filled(State { score: 0.0, cost: stretch.first_cost, key: 0 }, 1)?,
            rises: memory::copied(&stretch.first_rises)?,
            next: memory::collected(queues.iter().map(|queue| queue.jobs.start as u32))?,
        };
        let mut layers = Layers {
            stretch,
            ranking,
            frontier: Frontier::new(width),
            layer,
            spare: Layer::default(),
            predecessors: memory::reserved(stretch.order.len())?,
            deadlines: stretch.has_deadlines().then(|| Deadlines::new(stretch)).transpose()?,
            is_restricted: stretch.bill.problem.is_restricted(),
            contested: memory::filled(0..0, queues.len())?,
            unqueued: memory::collected(queues.iter().map(|queue| queue.made))?,
            charges: memory::filled(0.0, stretch.jobs.len())?,
            penalties: memory::filled([0.0; 2], stretch.jobs.len())?,
            scores: memory::filled(0.0, queues.len())?,
        };
        (0..stretch.jobs.len()).for_each(|job| layers.charges[job] = layers.charge(job, 0));
        Ok(layers)
    }

    fn charge(&self, job: usize, slot: usize) -> f64 {
        let is_released = self.stretch.jobs[job].first as usize <= slot;
        if is_released { -self.ranking.prices[job] } else { f64::INFINITY }
    }

    /// Starts on the next slot, for candidates that score less than `threshold`.
    /// Returns the number of states to expand.
    pub fn open(&mut self, threshold: f64, watch: &mut Watch) -> Result<usize> {
        let (stretch, slot) = (self.stretch, self.predecessors.len());
        watch.set_done(slot as f64 / stretch.order.len() as f64);
        self.frontier.open(threshold, watch)?;
        if !self.is_restricted && !stretch.bill.is_blended() {
            return Ok(self.layer.states.len());
        }
        self.contested.fill(Range { start: usize::MAX, end: 0 });
        for next in self.layer.next.chunks_exact(stretch.queues.len()) {
            for (jobs, &job) in self.contested.iter_mut().zip(next) {
                *jobs = jobs.start.min(job as usize)..jobs.end.max(job as usize + 1);
            }
        }
        for (index, queue) in stretch.queues.iter().enumerate() {
            watch.spend(self.contested[index].len())?;
            for job in self.contested[index].clone() {
                let made = self.unqueued[index] + job - queue.jobs.start;
                let penalty =
                    |made| stretch.bill.penalty(queue.product, made, stretch.start + slot + 1);
                self.penalties[job] = [penalty(made), penalty(made + 1)];
                self.charges[job] = self.charge(job, slot);
            }
        }
        if let Some(deadlines) = self.deadlines.as_mut().filter(|_| stretch.is_open(slot)) {
            watch.spend((stretch.order.len() - slot) / 8)?;
            deadlines.prepare(stretch, slot, &self.contested);
        }
        Ok(self.layer.states.len())
    }

    /// Offers the frontier each way in which a state may fill the slot.
    pub fn expand(&mut self, parent: usize, watch: &mut Watch) -> Result<()> {
        let (slot, count) = (self.predecessors.len(), self.scores.len());
        watch.spend(count)?;
        let state = self.layer.states[parent];
        let rises = &self.layer.rises[parent * count..][..count];
        let next = &self.layer.next[parent * count..][..count];
        let (base, weight) = (state.score + state.cost, 1.0 + self.ranking.recovery);
        if self.stretch.is_open(slot) {
            for ((score, rise), &job) in self.scores.iter_mut().zip(rises).zip(next) {
                *score = base + weight * rise + self.charges[job as usize];
            }
            if let Some(deadlines) = &mut self.deadlines {
                deadlines.restrict(next, &mut self.scores);
            }
        } else {
            let queue = self.stretch.order[slot] as usize;
            self.scores.fill(f64::INFINITY);
            self.scores[queue] = base + weight * rises[queue];
        }
        if self.stretch.bill.is_blended() {
            add_penalties(&self.penalties, next, &mut self.scores);
        }
        let threshold = self.frontier.threshold;
        for (queue, &score) in self.scores.iter().enumerate().filter(|queue| *queue.1 < threshold) {
            let key = state.key.wrapping_add(self.ranking.keys[queue]);
            let (parent, queue) = (parent as u32, queue as u32);
            self.frontier.offer(Candidate { score, key, parent, queue }, watch)?;
        }
        Ok(())
    }

    /// Makes the frontier's candidates the next layer.
    pub fn advance(&mut self, watch: &mut Watch) -> Result<()> {
        let (slot, count) = (self.predecessors.len(), self.scores.len());
        let (old, new, candidates) = (&self.layer, &mut self.spare, &self.frontier.candidates);
        make_room(&mut new.states, candidates.len())?;
        make_room(&mut new.rises, candidates.len() * count)?;
        make_room(&mut new.next, candidates.len() * count)?;
        let is_open = self.stretch.is_open(slot);
        for &Candidate { score, key, parent, queue } in candidates {
            watch.spend(count)?;
            let (parent, queue) = (parent as usize, queue as usize);
            let rises = &old.rises[parent * count..][..count];
            new.states.push(State { score, cost: old.states[parent].cost + rises[queue], key });
            let row = new.next.len();
            new.rises.extend(rises.iter().zip(self.stretch.row(queue)).map(|(a, b)| a + b));
            new.next.extend_from_slice(&old.next[parent * count..][..count]);
            new.next[row + queue] += u32::from(is_open);
        }
        self.unqueued[self.stretch.order[slot] as usize] += usize::from(!is_open);
        debug_assert!(
            old.states.len() <= 1 << (u32::BITS - QUEUE_BITS),
            "a predecessor would not fit"
        );
        let ways = candidates.iter().map(|way| way.parent << QUEUE_BITS | way.queue);
        self.predecessors.push(memory::collected(ways)?);
        std::mem::swap(&mut self.layer, &mut self.spare);
        Ok(())
    }

    /// The order that leads to the first state of the last layer.
    pub fn order(&self) -> Result<Vec<u32>> {
        let mut place = 0;
        let mut order = memory::collected(self.predecessors.iter().rev().map(|ways| {
            let way = ways[place];
            place = (way >> QUEUE_BITS) as usize;
            way & ((1 << QUEUE_BITS) - 1)
        }))?;
        order.reverse();
        Ok(order)
    }
}

fn make_room<T>(items: &mut Vec<T>, length: usize) -> Result<()> {
    items.clear();
    if items.capacity() < length {
        // Freed first, so that growing neither copies it nor holds both.
        *items = Vec::new();
        *items = memory::reserved(length)?;
    }
    Ok(())
}

/// Adds to each queue's score the penalties of all products, were that queue to take the slot.
fn add_penalties(penalties: &[[f64; 2]], next: &[u32], scores: &mut [f64]) {
    // Summed from both ends: taking one steep penalty from the total would lose the others.
    let mut before = 0.0;
    for (score, &job) in scores.iter_mut().zip(next) {
        let [resting, made] = penalties[job as usize];
        *score += before + made;
        before += resting;
    }
    let mut after = 0.0;
    for (score, &job) in scores.iter_mut().zip(next).rev() {
        *score += after;
        after += penalties[job as usize][0];
    }
}
