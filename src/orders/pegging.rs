//! Which needs each slot serves.
//!
//! A slot serves its product's most urgent need among those that have been released. For a given
//! sequence, that keeps all dates if any way of sharing out the units does.

use super::order_book::{OrderBook, WorkClock};
use crate::base::{Result, memory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Units that one slot makes for one need.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    pub slot: u32,
    /// Its place in the order book.
    pub need: u32,
    pub units: u32,
    /// The work at which the slot ends, and that by which it should.
    pub end: f64,
    pub due: f64,
    /// The slot starts before the need's release.
    pub is_early: bool,
    pub is_late: bool,
}

/// One product's needs.
struct Backlog {
    /// The place in `by_release` of the next to be released.
    next: usize,
    released: BinaryHeap<Reverse<u32>>,
    /// The units that the released needs lack.
    ready: u32,
    copies_made: usize,
}

pub struct Pegging<'b> {
    order_book: &'b OrderBook,
    /// The units that each need still lacks.
    pub left: Vec<u32>,
    /// The slots that each tie has had.
    turns: Vec<u32>,
    pub clock: WorkClock<'b>,
    /// Each product's needs in the order of their releases.
    by_release: Vec<u32>,
    backlogs: Vec<Backlog>,
    /// The product of the slot before.
    last: Option<u32>,
}

impl<'b> Pegging<'b> {
    /// The state once the first slots have made `products`.
    pub fn after(order_book: &'b OrderBook, products: &[u32]) -> Result<Self> {
        let mut by_release = memory::collected(0..order_book.needs.len() as u32)?;
        let mut backlogs = memory::reserved(order_book.products.len())?;
        for own in (0..order_book.products.len()).map(|product| order_book.needs_of(product)) {
            let release = |at: u32| order_book.needs[at as usize].release;
            by_release[own.clone()]
                .sort_unstable_by(|&a, &b| release(a).total_cmp(&release(b)).then(a.cmp(&b)));
            let released = BinaryHeap::from(memory::reserved(own.len())?);
            backlogs.push(Backlog { next: own.start, released, ready: 0, copies_made: 0 });
        }
        let left = memory::collected(order_book.needs.iter().map(|need| need.units))?;
        let mut pegging = Pegging {
            order_book,
            left,
            turns: memory::filled(0, order_book.ties.len())?,
            clock: order_book.clock(),
            by_release,
            backlogs,
            last: order_book.previous,
        };
        products.iter().for_each(|&product| pegging.make(product as usize, drop));
        Ok(pegging)
    }

    /// Releases those of a product's needs that may be started at `now`.
    fn release(&mut self, product: usize, now: f64) {
        let (order_book, backlog) = (self.order_book, &mut self.backlogs[product]);
        for &need in &self.by_release[backlog.next..order_book.needs_of(product).end] {
            if order_book.needs[need as usize].release > now + order_book.allowance {
                break;
            }
            backlog.next += 1;
            backlog.ready += self.left[need as usize];
            backlog.released.push(Reverse(need));
        }
    }

    /// The units and the work of a product's next slot.
    pub fn next_slot(&self, product: usize) -> (u32, f64) {
        let (packing, copy) =
            (self.order_book.products[product], self.backlogs[product].copies_made);
        (packing.units_of(copy), packing.work_of(copy))
    }

    /// The first need that a product would serve now, unless its slot would be early.
    pub fn next_need(&mut self, product: usize) -> Option<usize> {
        self.release(product, self.clock.now());
        let backlog = &self.backlogs[product];
        let first = backlog.released.peek()?;
        (backlog.ready >= self.next_slot(product).0).then_some(first.0 as usize)
    }

    /// Makes a product in the present slot, and calls `deliver` for each need that it serves.
    pub fn make(&mut self, product: usize, mut deliver: impl FnMut(Delivery)) {
        let (slot, (mut units, work)) = (self.clock.slot as u32, self.next_slot(product));
        let last = self.last.replace(product as u32);
        self.clock.stand(self.order_book.changeovers.before(product as u32, last));
        let (start, end) = self.clock.step(work);
        self.release(product, start);
        let (order_book, backlog) = (self.order_book, &mut self.backlogs[product]);
        backlog.copies_made += 1;
        let mut takes_turn = slot as usize >= order_book.built;
        while units > 0 {
            // With nothing released, the units go to the need that is released next.
            let is_early = backlog.released.is_empty();
            let need = backlog
                .released
                .peek()
                .map_or_else(|| self.by_release[backlog.next], |first| first.0);
            let left = &mut self.left[need as usize];
            let given = units.min(*left);
            (*left, units) = (*left - given, units - given);
            backlog.ready -= if is_early { 0 } else { given };
            if *left == 0 && backlog.released.pop().is_none() {
                backlog.next += 1;
            }
            let due = match std::mem::take(&mut takes_turn) {
                true => order_book.take_turn(&order_book.needs[need as usize], &mut self.turns),
                false => order_book.needs[need as usize].due,
            };
            let is_late = end > due + order_book.allowance;
            deliver(Delivery { slot, need, units: given, end, due, is_early, is_late });
        }
    }
}

impl OrderBook {
    /// All that a sequence delivers, slot by slot. It must hold exactly the demands.
    pub fn deliveries(&self, sequence: &[u32]) -> Result<Vec<Delivery>> {
        // Each delivery is the last of its slot or the last of its need.
        let mut deliveries = memory::reserved(sequence.len() + self.needs.len())?;
        let mut pegging = Pegging::after(self, &[])?;
        for &product in sequence {
            pegging.make(product as usize, |delivery| deliveries.push(delivery));
        }
        Ok(deliveries)
    }

    /// Whether a delivery breaks a date. What has been built is history, and breaks none.
    pub fn is_breach(&self, delivery: &Delivery) -> bool {
        delivery.slot as usize >= self.built && (delivery.is_early || delivery.is_late)
    }

    pub fn is_kept_by(&self, sequence: &[u32]) -> Result<bool> {
        Ok(!self.deliveries(sequence)?.iter().any(|delivery| self.is_breach(delivery)))
    }
}
