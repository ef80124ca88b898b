//! Which needs each slot serves.
//!
//! A slot serves its product's most urgent need among those that have been released. For a given
//! sequence, that keeps all dates if any way of sharing out the units does.

use super::needs::{Book, Pacer};
use crate::base::{Result, memory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Units that one slot makes for one need.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    pub slot: u32,
    /// Its place in the book.
    pub need: u32,
    pub units: u32,
    /// The work at which the slot ends.
    pub end: f64,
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

pub struct Service<'b> {
    book: &'b Book,
    /// The units that each need still lacks.
    pub left: Vec<u32>,
    pub pacer: Pacer<'b>,
    /// Each product's needs in the order of their releases.
    by_release: Vec<u32>,
    backlogs: Vec<Backlog>,
    /// The product of the slot before.
    last: Option<u32>,
}

impl<'b> Service<'b> {
    /// The state once the first slots have made `products`.
    pub fn after(book: &'b Book, products: &[u32]) -> Result<Self> {
        let mut by_release = memory::collected(0..book.needs.len() as u32)?;
        let mut backlogs = memory::reserved(book.products.len())?;
        for own in (0..book.products.len()).map(|product| book.needs_of(product)) {
            let release = |at: u32| book.needs[at as usize].release;
            by_release[own.clone()]
                .sort_unstable_by(|&a, &b| release(a).total_cmp(&release(b)).then(a.cmp(&b)));
            let released = BinaryHeap::from(memory::reserved(own.len())?);
            backlogs.push(Backlog { next: own.start, released, ready: 0, copies_made: 0 });
        }
        let left = memory::collected(book.needs.iter().map(|need| need.units))?;
        let mut service =
            Service { book, left, pacer: book.pacer(), by_release, backlogs, last: book.previous };
        products.iter().for_each(|&product| service.make(product as usize, drop));
        Ok(service)
    }

    /// Releases those of a product's needs that may be started at `now`.
    fn release(&mut self, product: usize, now: f64) {
        let (book, backlog) = (self.book, &mut self.backlogs[product]);
        for &need in &self.by_release[backlog.next..book.needs_of(product).end] {
            if book.needs[need as usize].release > now + book.allowance {
                break;
            }
            backlog.next += 1;
            backlog.ready += self.left[need as usize];
            backlog.released.push(Reverse(need));
        }
    }

    /// The units and the work of a product's next slot.
    pub fn next_slot(&self, product: usize) -> (u32, f64) {
        let (making, copy) = (self.book.products[product], self.backlogs[product].copies_made);
        (making.units_in(copy + 1) - making.units_in(copy), making.work_of(copy))
    }

    /// The first need that a product would serve now, unless its slot would be early.
    pub fn next_need(&mut self, product: usize) -> Option<usize> {
        self.release(product, self.pacer.now());
        let backlog = &self.backlogs[product];
        let first = backlog.released.peek()?;
        (backlog.ready >= self.next_slot(product).0).then_some(first.0 as usize)
    }

    /// Makes a product in the present slot, and calls `deliver` for each need that it serves.
    pub fn make(&mut self, product: usize, mut deliver: impl FnMut(Delivery)) {
        let (slot, (mut units, work)) = (self.pacer.slot as u32, self.next_slot(product));
        let last = self.last.replace(product as u32);
        self.pacer.stand(self.book.changeovers.before(product as u32, last));
        let (start, end) = self.pacer.step(work);
        self.release(product, start);
        let (book, backlog) = (self.book, &mut self.backlogs[product]);
        backlog.copies_made += 1;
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
            let is_late = end > book.needs[need as usize].due + book.allowance;
            deliver(Delivery { slot, need, units: given, end, is_early, is_late });
        }
    }
}

impl Book {
    /// All that a sequence delivers, slot by slot. It must hold exactly the demands.
    pub fn deliveries(&self, sequence: &[u32]) -> Result<Vec<Delivery>> {
        // Each delivery is the last of its slot or the last of its need.
        let mut deliveries = memory::reserved(sequence.len() + self.needs.len())?;
        let mut service = Service::after(self, &[])?;
        for &product in sequence {
            service.make(product as usize, |delivery| deliveries.push(delivery));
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
