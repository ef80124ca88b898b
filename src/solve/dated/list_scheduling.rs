//! Builds a sequence slot by slot, by the clock. It always keeps the problem's own rules.

use super::holds::PackHolds;
use super::slack::Slack;
use crate::base::{Result, Watch, memory};
use crate::orders::{OrderBook, Pegging};
use crate::problem::Problem;
use crate::solve::feasibility::dispatch::Dispatch;

/// Makes the most urgent need that has been released, in every slot.
pub fn earliest_due_first(problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
    Scheduler::new(problem, watch)?.run(watch, |_| None)
}

/// Makes the copy that `guide` has first, among those that leave time for all that is due sooner.
pub fn follow(problem: &Problem, guide: &[u32], watch: &mut Watch) -> Result<Vec<u32>> {
    let guide = Guide::new(problem, guide)?;
    Scheduler::new(problem, watch)?.run(watch, |scheduler| {
        let (now, mut best) = (scheduler.pegging.clock.now(), (u32::MAX, None));
        for product in 0..problem.specs.len() {
            if let Some(guide_slot) = guide.next_slot(scheduler, product)
                && guide_slot < best.0
                && let Some(need) = scheduler.ready_need(product)
                && scheduler.slack.allows(need, now + scheduler.pegging.next_slot(product).1)
            {
                best = (guide_slot, Some(product));
            }
        }
        best.1
    })
}

/// A sequence to follow.
pub struct Guide {
    /// Its slots, product by product, and where each product's begin.
    slots: Vec<u32>,
    starts: Vec<usize>,
}

impl Guide {
    pub fn new(problem: &Problem, sequence: &[u32]) -> Result<Self> {
        let mut slots = memory::collected(0..sequence.len() as u32)?;
        slots.sort_unstable_by_key(|&slot| (sequence[slot as usize], slot));
        let begin =
            |product| slots.partition_point(|&slot| (sequence[slot as usize] as usize) < product);
        let starts = memory::collected((0..problem.specs.len()).map(begin))?;
        Ok(Guide { slots, starts })
    }

    /// Where it has a product's next copy. That means nothing if there is none left.
    pub fn next_slot(&self, scheduler: &Scheduler, product: usize) -> Option<u32> {
        self.slots.get(self.starts[product] + scheduler.dispatch.made[product]).copied()
    }
}

pub struct Scheduler<'a> {
    problem: &'a Problem<'a>,
    order_book: &'a OrderBook,
    dispatch: Dispatch,
    pegging: Pegging<'a>,
    slack: Slack,
    holds: PackHolds,
}

impl<'a> Scheduler<'a> {
    pub fn new(problem: &'a Problem<'a>, watch: &mut Watch) -> Result<Self> {
        let order_book = problem.order_book()?;
        let pegging = Pegging::after(order_book, problem.built)?;
        let (slack, holds) =
            (Slack::new(order_book, &pegging.left)?, PackHolds::new(order_book, &pegging.left)?);
        Ok(Scheduler {
            problem,
            order_book,
            dispatch: Dispatch::new(problem, watch)?,
            pegging,
            slack,
            holds,
        })
    }

    /// Fills each open slot with the product that `choose` picks, or else with the most urgent.
    pub fn run(
        mut self,
        watch: &mut Watch,
        mut choose: impl FnMut(&mut Self) -> Option<usize>,
    ) -> Result<Vec<u32>> {
        let problem = self.problem;
        while let Some(slot) = self.dispatch.slot() {
            watch.spend(1 + problem.specs.len() / 4)?;
            let fixed =
                (self.pegging.clock.slot..slot).filter_map(|slot| problem.required_product(slot));
            fixed.for_each(|product| self.make(product));
            let product =
                choose(&mut self).or_else(|| self.most_urgent()).ok_or_else(Dispatch::stuck)?;
            self.dispatch.take(product);
            self.make(product);
        }
        Ok(self.dispatch.finish())
    }

    /// The slots before the one that is being filled.
    pub fn so_far(&self) -> &[u32] {
        self.dispatch.so_far()
    }

    /// The first need that a product would serve, if it may take this slot.
    pub fn ready_need(&mut self, product: usize) -> Option<usize> {
        let is_free = self.dispatch.allows(product) && !self.is_held(product);
        is_free.then(|| self.pegging.next_need(product))?
    }

    fn make(&mut self, product: usize) {
        let (mut work, slack) = (Some(self.pegging.next_slot(product).1), &mut self.slack);
        self.pegging.make(product, |delivery| {
            work.take().into_iter().for_each(|work| slack.take(delivery.need as usize, work));
        });
    }

    fn is_held(&self, product: usize) -> bool {
        let now = self.pegging.clock.now() + self.order_book.allowance;
        self.holds.holds(product, self.dispatch.made[product], now)
    }

    /// Where the rules allow only products that should wait, it is one of those.
    fn most_urgent(&mut self) -> Option<usize> {
        let mut best = None;
        for product in 0..self.order_book.products.len() {
            if self.dispatch.allows(product) {
                let need = self.pegging.next_need(product).map(|at| &self.order_book.needs[at]);
                let rank = need.map(|need| (need.rank, need.order));
                let key = (rank.is_none(), self.is_held(product), rank, product);
                best = Some(best.map_or(key, |best| key.min(best)));
            }
        }
        best.map(|best| best.3)
    }
}
