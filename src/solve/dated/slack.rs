//! How much work may still be put before each due date.

use crate::base::{Result, memory};
use crate::orders::OrderBook;

/// For a run of due dates: the work that is due in it, and the latest that this work can start.
type Due = (f64, f64);

const NOTHING: Due = (0.0, f64::INFINITY);

fn joined(early: Due, late: Due) -> Due {
    (early.0 + late.0, early.1.min(late.1 - early.0))
}

pub struct Slack {
    /// The different due dates, in order.
    dues: Vec<f64>,
    /// For each need, the place of its due date, and the work of the copies that it is first to need.
    needs: Vec<(usize, f64)>,
    /// A binary tree over the due dates.
    tree: Vec<Due>,
    allowance: f64,
}

impl Slack {
    /// `left` has the units that each need lacks.
    pub fn new(order_book: &OrderBook, left: &[u32]) -> Result<Self> {
        let mut dues = memory::collected(order_book.needs.iter().map(|need| need.due))?;
        dues.sort_unstable_by(f64::total_cmp);
        dues.dedup();
        let place = |due: f64| (dues.partition_point(|&other| other < due), 0.0);
        let needs = memory::collected(order_book.needs.iter().map(|need| place(need.due)))?;
        let tree = memory::filled(NOTHING, 2 * dues.len().next_power_of_two())?;
        let mut slack = Slack { dues, needs, tree, allowance: order_book.allowance };
        order_book.add_up(
            left,
            |need| need.due,
            |at, before, after| {
                let packing = order_book.products[order_book.needs[at].product as usize];
                slack.add(
                    at,
                    packing.work_in(packing.copies_for(before)..packing.copies_for(after)),
                );
            },
        )?;
        Ok(slack)
    }

    fn add(&mut self, need: usize, work: f64) {
        let (place, own) = &mut self.needs[need];
        *own += work;
        let mut node = self.tree.len() / 2 + *place;
        let due = self.tree[node].0 + work;
        // Half of the shortest slot or less is what rounding has left of nothing.
        let is_done = due < 500.0 * self.allowance;
        self.tree[node] = if is_done { NOTHING } else { (due, self.dues[*place] - due) };
        while node > 1 {
            node /= 2;
            self.tree[node] = joined(self.tree[2 * node], self.tree[2 * node + 1]);
        }
    }

    /// Counts a slot whose most urgent need was `need`.
    pub fn take(&mut self, need: usize, work: f64) {
        self.add(need, -work.min(self.needs[need].1));
    }

    /// Whether a slot for `need` that ends at `end` leaves time for all that is due sooner.
    pub fn allows(&self, need: usize, end: f64) -> bool {
        let (mut node, mut sooner) = (self.tree.len() / 2 + self.needs[need].0, NOTHING);
        while node > 1 {
            if node % 2 == 1 {
                sooner = joined(self.tree[node - 1], sooner);
            }
            node /= 2;
        }
        end <= sooner.1 + self.allowance
    }
}
