//! Settles a small plan by trying every state: what has been made, what each need lacks, and the clock.

use crate::base::{Result, Watch, memory};
use crate::orders::{OrderBook, Pegging, WorkClock};
use crate::penalty::Goal;
use crate::problem::{Problem, tied_maximum};

/// It is tried only if the product of every demand plus 1 is no more than this.
const MOST_VECTORS: usize = 1 << 18;
/// It gives up once it has written this many numbers, which takes a few tenths of a second.
const MOST_WORDS: usize = 20_000_000;

pub enum Outcome {
    /// No sequence that keeps the dates has lower product penalties.
    Best(Vec<u32>),
    Impossible,
    TooLarge,
}

pub fn search(problem: &Problem, order_book: &OrderBook, watch: &mut Watch) -> Result<Outcome> {
    let sizes = problem.specs.iter().map(|spec| spec.copies.len() + 1);
    if sizes.fold(1, usize::saturating_mul) > MOST_VECTORS {
        return Ok(Outcome::TooLarge);
    }
    let trial = |is_sum, cap| Trial { problem, order_book, is_sum, cap };
    match trial(problem.goal == Goal::Sum, f64::INFINITY).run(watch)? {
        Outcome::Best(sequence) if problem.goal == Goal::MaxThenSum => {
            trial(true, tied_maximum(problem.score(&sequence, watch)?.max)).run(watch)
        }
        outcome => Ok(outcome),
    }
}

struct Trial<'a> {
    problem: &'a Problem<'a>,
    order_book: &'a OrderBook,
    is_sum: bool,
    /// No penalty may be above this.
    cap: f64,
}

#[derive(Clone, Copy)]
struct Reach<'b> {
    cost: f64,
    clock: WorkClock<'b>,
    /// Where its row begins: the copies made of each product, and then the units that each need lacks.
    row: usize,
    /// The state of the slot before, and the product made since.
    step: (u32, u32),
}

impl Trial<'_> {
    fn run(&self, watch: &mut Watch) -> Result<Outcome> {
        let Trial { problem, order_book, .. } = *self;
        let Pegging { left, clock, .. } = Pegging::after(order_book, problem.built)?;
        let made = problem.specs.iter().map(|spec| spec.copies.start as u32);
        let mut rows = memory::gathered(made.chain(left))?;
        let (width, mut words) = (rows.len(), 0);
        let mut states = memory::filled(Reach { cost: 0.0, clock, row: 0, step: (0, 0) }, 1)?;
        let mut steps = Vec::new();
        for _ in problem.start..problem.slots {
            let (mut next, mut next_rows) = (Vec::new(), Vec::new());
            for (index, state) in (0..).zip(&states) {
                let row = &rows[state.row..][..width];
                for product in problem.choices(row, state.clock.slot) {
                    words += width;
                    if words > MOST_WORDS {
                        return Ok(Outcome::TooLarge);
                    }
                    watch.spend(1 + width / 4)?;
                    let at = next_rows.len();
                    next_rows.try_reserve(width)?;
                    next_rows.extend_from_slice(row);
                    let mut state = Reach { row: at, step: (index, product as u32), ..*state };
                    match self.make(product, &mut state, &mut next_rows[at..]) {
                        Some(()) => memory::push(&mut next, state)?,
                        None => next_rows.truncate(at),
                    }
                }
            }
            let key = |state: &Reach| {
                (
                    &next_rows[state.row..][..width],
                    (state.clock.now() / order_book.allowance).round() as u64,
                )
            };
            next.sort_unstable_by(|a, b| {
                key(a).cmp(&key(b)).then(a.cost.total_cmp(&b.cost)).then(a.step.cmp(&b.step))
            });
            next.dedup_by(|later, first| key(later) == key(first));
            memory::push(&mut steps, memory::collected(next.iter().map(|state| state.step))?)?;
            (states, rows) = (next, next_rows);
        }
        let last = (0..states.len()).min_by(|&a, &b| states[a].cost.total_cmp(&states[b].cost));
        let Some(mut index) = last else { return Ok(Outcome::Impossible) };
        let mut sequence = problem.skeleton()?;
        for (slot, steps) in sequence[problem.start..].iter_mut().zip(&steps).rev() {
            (index, *slot) = (steps[index].0 as usize, steps[index].1);
        }
        Ok(Outcome::Best(sequence))
    }

    /// Moves a state on by one slot, unless that breaks a date or the cap.
    fn make(&self, product: usize, state: &mut Reach, row: &mut [u32]) -> Option<()> {
        let Trial { problem, order_book, .. } = *self;
        let (made, left) = row.split_at_mut(problem.specs.len());
        let (packing, copy) = (order_book.products[product], made[product] as usize);
        made[product] += 1;
        order_book
            .serve(left, product, copy, state.clock.step(packing.work_of(copy)))
            .then_some(())?;
        for (spec, &made) in problem.specs.iter().zip(&*made).filter(|pair| pair.0.rate.demand > 0)
        {
            let ticks = spec.rate.ticks(made as usize, state.clock.slot);
            let penalty =
                Some(spec.penalty.at(spec.rate.units(ticks))).filter(|&at| at <= self.cap)?;
            state.cost = if self.is_sum { state.cost + penalty } else { state.cost.max(penalty) };
        }
        Some(())
    }
}
