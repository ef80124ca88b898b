//! Beam search, with prices that it learns from pass to pass.
//!
//! Ranked by cost alone, a beam spends the easy products first and ends on the hard ones. So each
//! unit earns a credit: its queue's price, which follows how late the queue ran in earlier passes,
//! and a little more the more of the queue is left.

use super::layers::{self, Layers, Ranking};
use super::stretch::Stretch;
use crate::base::arithmetic::scramble;
use crate::base::{Result, Watch, ensure, memory};

// The next three are empirical. They steer the beam, and no proof rests on them.

/// A product's first price, as a share of its step cost: a product that upsets the parts more is worth
/// more to have out of the way.
const FIRST_PRICE: f64 = 0.25;
/// The credit for each e-fold of a queue that is left, as a share of the mean step cost. It keeps the
/// beam from using one queue up.
const URGENCY: f64 = 0.07;
/// A state that ends far from even goes on paying in the next slots; see [`Ranking::recovery`].
const RECOVERY: f64 = 0.5;
/// Sorting a wider layer would delay a stop.
const MOST_WIDTH: usize = 100_000;

/// Which states count as one.
#[derive(Clone, Copy)]
pub enum Merge {
    /// Those that have made the same.
    Production,
    /// Those that have used the same parts, by whichever products. The beam is then more varied.
    Usage,
}

pub struct Beam {
    /// For each product.
    prices: Vec<f64>,
    usage_keys: Vec<u64>,
    urgency: f64,
}

/// The steps that one state takes; a step is about a nanosecond.
pub fn state_steps(stretch: &Stretch) -> f64 {
    let extras = usize::from(stretch.bill.is_blended()) + usize::from(stretch.has_deadlines());
    // A fixed part for the frontier, and a part for each queue, which rules and blends add to.
    (110 + (2 + 4 * extras) * stretch.queues.len()) as f64
}

/// The steps of a pass of any width, beyond those of its states.
fn overhead(stretch: &Stretch) -> f64 {
    let slots = stretch.order.len() as f64;
    // Opening a layer takes about as long as four states, and deadlines rescan half of the slots.
    slots * (4.0 * state_steps(stretch) + if stretch.has_deadlines() { 0.5 * slots } else { 0.0 })
}

/// The width of a pass that takes about `steps`, memory allowing; 0 if they are too few.
pub fn width_for(stretch: &Stretch, steps: f64) -> usize {
    let slots = stretch.order.len();
    let width = (steps - overhead(stretch)) / slots as f64 / state_steps(stretch);
    (width as usize)
        .min(MOST_WIDTH)
        .min(layers::MOST_STATES / slots)
        .min(layers::most_width(stretch))
}

/// The logarithm of the share of `count` units that is left half-way through the `nth`.
fn log_left(nth: usize, count: usize) -> f64 {
    libm::log(((count - nth) as f64 - 0.5) / count as f64)
}

impl Beam {
    pub fn new(whole: &Stretch, usage_keys: Vec<u64>) -> Result<Self> {
        let step_costs = (0..usage_keys.len()).map(|product| whole.bill.step_cost(product));
        let prices = memory::collected(step_costs.map(|step_cost| FIRST_PRICE * step_cost))?;
        let step_cost = |&queue: &u32| whole.bill.step_cost(whole.queues[queue as usize].product);
        let mean_step_cost =
            whole.order.iter().map(step_cost).sum::<f64>() / whole.order.len() as f64;
        Ok(Beam { prices, usage_keys, urgency: URGENCY * mean_step_cost })
    }

    /// Replaces what it has learnt with a price for each product.
    pub fn set_prices(&mut self, prices: Vec<f64>) {
        self.prices = prices;
    }

    /// The best order that a beam of this width finds.
    pub fn pass(
        &self,
        stretch: &Stretch,
        width: usize,
        merge: Merge,
        watch: &mut Watch,
    ) -> Result<Vec<u32>> {
        let keys = memory::collected(stretch.queues.iter().map(|queue| match merge {
            Merge::Production => scramble(queue.product as u64),
            Merge::Usage => self.usage_keys[queue.product],
        }))?;
        let mut prices = memory::filled(0.0, stretch.jobs.len())?;
        for queue in &stretch.queues {
            for (nth, price) in prices[queue.jobs.clone()].iter_mut().enumerate() {
                *price =
                    self.prices[queue.product] + self.urgency * log_left(nth, queue.jobs.len());
            }
        }
        let ranking = Ranking { keys, prices, recovery: RECOVERY };
        let mut layers = Layers::new(stretch, &ranking, width)?;
        for _ in &stretch.order {
            for parent in 0..layers.open(f64::INFINITY, watch)? {
                layers.expand(parent, watch)?;
                layers.frontier.thin(watch)?;
            }
            layers.frontier.close();
            ensure!(!layers.frontier.candidates.is_empty(), Internal, "the beam met a dead end");
            layers.advance(watch)?;
        }
        layers.order()
    }

    /// Raises the price of each queue that ran late in `order`, and lowers it for one that ran early.
    pub fn learn(&mut self, whole: &Stretch, order: &[u32], rate: f64) -> Result<()> {
        let open = || (0..order.len()).filter(|&slot| whole.is_open(slot));
        let slots = open().count();
        let mut lateness = memory::filled((0, 0.0), whole.queues.len())?;
        for (nth, slot) in open().enumerate() {
            let queue = order[slot] as usize;
            let ((taken, late), count) = (&mut lateness[queue], whole.queues[queue].jobs.len());
            *late += (log_left(*taken, count) - log_left(nth, slots)) / count as f64;
            *taken += 1;
        }
        for (queue, (_, late)) in whole.queues.iter().zip(lateness) {
            let price = self.prices[queue.product] + rate * self.urgency * late;
            for job in &whole.jobs[queue.jobs.start..=queue.jobs.end] {
                self.prices[job.product as usize] = price;
            }
        }
        Ok(())
    }
}
