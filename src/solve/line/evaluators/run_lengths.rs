//! Any charge on the length of a run. A move changes only the runs that touch its cuts.

use super::evaluator::Evaluator;
use crate::solve::line::moves::Move;

/// What the runs of one group of products are charged.
pub trait RunCost {
    fn charge(&self, length: usize) -> f64;

    /// From this length on, each further slot costs the same wherever it goes, so a count may stop here.
    fn enough(&self) -> usize;
}

/// So many neighbours of one group.
#[derive(Clone, Copy, Default)]
pub struct GroupRun {
    pub group: u32,
    pub length: usize,
}

pub struct RunLengthEvaluator<T> {
    /// For each product, its place in `run_costs`.
    pub group_of: Vec<u32>,
    pub run_costs: Vec<T>,
    /// The run in which history ends, and whether it counts if it goes no further.
    pub last: GroupRun,
    pub last_counts: bool,
}

impl<T: RunCost> RunLengthEvaluator<T> {
    /// The run with which `products` begin.
    #[inline]
    fn first_run<'p>(
        &self,
        mut products: impl Iterator<Item = &'p u32>,
        steps: &mut usize,
    ) -> GroupRun {
        let Some(&first) = products.next() else { return GroupRun::default() };
        let group = self.group_of[first as usize];
        let others = products.take(self.run_costs[group as usize].enough() - 1);
        let length =
            1 + others.take_while(|&&product| self.group_of[product as usize] == group).count();
        *steps += 10 + length;
        GroupRun { group, length }
    }

    #[inline]
    fn charge(&self, run: GroupRun) -> f64 {
        self.run_costs[run.group as usize].charge(run.length)
    }

    /// The charge on the runs that touch the cuts. Each piece gives its first run, and its last if
    /// that is another.
    #[inline]
    fn across(
        &self,
        (mut run, mut counts): (GroupRun, bool),
        pieces: impl Iterator<Item = (GroupRun, Option<GroupRun>)>,
    ) -> f64 {
        let mut charge = 0.0;
        for (first, last) in pieces {
            if first.group == run.group {
                run.length += first.length;
            } else {
                charge += if counts { self.charge(run) } else { 0.0 };
                run = first;
            }
            counts = true;
            charge += last.map_or(0.0, |last| self.charge(std::mem::replace(&mut run, last)));
        }
        charge + self.charge(run)
    }
}

impl<T: RunCost> Evaluator for RunLengthEvaluator<T> {
    fn delta(&mut self, order: &[u32], change: &Move, steps: &mut usize) -> f64 {
        *steps += 5;
        if change.swapped().is_some_and(|(a, b)| {
            self.group_of[order[a] as usize] == self.group_of[order[b] as usize]
        }) {
            return 0.0;
        }
        let mut before = (self.first_run(order[..change.begin].iter().rev(), steps), true);
        if change.begin == 0 {
            before = (self.last, self.last_counts);
        } else if before.0.length == change.begin && before.0.group == self.last.group {
            before.0.length += self.last.length;
        }
        let rest = [(self.first_run(order[change.end..].iter(), steps), None)];
        let (mut ends, mut count) = ([(GroupRun::default(), None, false); 3], 0);
        change.after(|piece| {
            let products = &order[piece.from..piece.end()];
            let first = self.first_run(products.iter(), steps);
            let last =
                (first.length < piece.length).then(|| self.first_run(products.iter().rev(), steps));
            (ends[count], count) = ((first, last, piece.is_reversed), count + 1);
        });
        let moved = ends[..count].iter().map(|&(first, last, is_reversed)| match last {
            Some(last) if is_reversed => (last, Some(first)),
            _ => (first, last),
        });
        let unmoved = ends[..count].iter().rev().map(|&(first, last, _)| (first, last));
        self.across(before, moved.chain(rest)) - self.across(before, unmoved.chain(rest))
    }
}
