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
    // The guide's slots, product by product, and where each product's begin.
    let mut guide_slots = memory::collected(0..guide.len() as u32)?;
    guide_slots.sort_unstable_by_key(|&slot| (guide[slot as usize], slot));
    let begin =
        |product| guide_slots.partition_point(|&slot| (guide[slot as usize] as usize) < product);
    let starts = memory::collected((0..problem.specs.len()).map(begin))?;
    Scheduler::new(problem, watch)?.run(watch, |scheduler| {
        let (now, mut best) = (scheduler.pegging.clock.now(), (u32::MAX, None));
        for (product, start) in starts.iter().enumerate() {
            if let Some(&guide_slot) = guide_slots.get(start + scheduler.dispatch.made[product])
                && guide_slot < best.0
                && scheduler.dispatch.allows(product)
                && !scheduler.is_held(product)
                && let Some(need) = scheduler.pegging.next_need(product)
                && scheduler.slack.allows(need, now + scheduler.pegging.next_slot(product).1)
            {
                best = (guide_slot, Some(product));
            }
        }
        best.1
    })
}

struct Scheduler<'a> {
    problem: &'a Problem<'a>,
    order_book: &'a OrderBook,
    dispatch: Dispatch,
    pegging: Pegging<'a>,
    slack: Slack,
    holds: PackHolds,
}

impl<'a> Scheduler<'a> {
    fn new(problem: &'a Problem<'a>, watch: &mut Watch) -> Result<Self> {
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
    fn run(
        mut self,
        watch: &mut Watch,
        choose: impl Fn(&mut Self) -> Option<usize>,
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
