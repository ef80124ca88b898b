//! Packs that must wait, so that a need that is released later has released units to fill its own.

use crate::base::{Result, memory};
use crate::orders::{Need, OrderBook};

/// Each of a product's needs is compared with all the others, so more than this go without holds.
const MOST_NEEDS: usize = 300;

/// Any sequence that keeps the dates makes at most `copies` of a product before `release`.
#[derive(Clone, Copy)]
pub struct PackHold {
    pub copies: usize,
    pub release: f64,
}

pub struct PackHolds {
    /// By product, and then by their copies. The releases rise too.
    holds: Vec<PackHold>,
    /// Where each product's begin, and the last one's end.
    starts: Vec<usize>,
    /// The first need that no sequence can meet, for want of released units to fill its last pack.
    pub unfilled: Option<Need>,
}

impl PackHolds {
    /// `left` has the units that each need lacks.
    pub fn new(order_book: &OrderBook, left: &[u32]) -> Result<Self> {
        let (mut holds, mut starts) =
            (Vec::new(), memory::filled(0, order_book.products.len() + 1)?);
        let mut unfilled = None;
        for (product, packing) in order_book.products.iter().enumerate() {
            let own = order_book.needs_of(product);
            let waits =
                order_book.needs[own.clone()].iter().any(|need| need.release > order_book.begin);
            let counts = waits && packing.pack_size > 1 && own.len() <= MOST_NEEDS;
            let open =
                own.filter(|&at| counts && left[at] > 0).map(|at| (order_book.needs[at], left[at]));
            for (need, _) in open.clone().filter(|(need, _)| need.due.is_finite()) {
                let sum = |counts: &dyn Fn(&Need) -> bool| -> u32 {
                    open.clone().filter(|other| counts(&other.0)).map(|other| other.1).sum()
                };
                let released = packing.units - sum(&|other| other.release >= need.due);
                let due = packing.units - sum(&|other| other.due > need.due);
                if due <= released && packing.copies_for(due) > packing.copies_within(released) {
                    unfilled =
                        unfilled.filter(|first: &Need| first.rank < need.rank).or(Some(need));
                }
                if need.release > order_book.begin {
                    let confined =
                        sum(&|other| other.release >= need.release && other.due <= need.due);
                    let copies = packing
                        .copies_within(released)
                        .saturating_sub(packing.copies_for(confined));
                    memory::push(&mut holds, PackHold { copies, release: need.release })?;
                }
            }
            let own = &mut holds[starts[product]..];
            own.sort_unstable_by(|a, b| {
                a.copies.cmp(&b.copies).then(a.release.total_cmp(&b.release))
            });
            (1..own.len())
                .for_each(|at| own[at].release = own[at].release.max(own[at - 1].release));
            starts[product + 1] = holds.len();
        }
        Ok(PackHolds { holds, starts, unfilled })
    }

    pub fn of(&self, product: usize) -> &[PackHold] {
        &self.holds[self.starts[product]..self.starts[product + 1]]
    }

    /// Whether a copy must still wait at `now`.
    pub fn holds(&self, product: usize, copy: usize, now: f64) -> bool {
        let own = self.of(product);
        own[..own.partition_point(|hold| hold.copies <= copy)]
            .last()
            .is_some_and(|hold| hold.release > now)
    }
}
