//! The layered dynamic program, for dates by the clock and for line rules: every state after each
//! slot, with the best path to it.
//!
//! A state is a row of words: the copies made of each product, whatever the [`Model`] remembers, and,
//! if the problem has dates, what each need lacks, each tie's turn, the time and the last product. This
//! file keeps the copies within their ranges and the dates by the clock. The model adds the costs and its
//! own rules.

use crate::base::arithmetic::scramble;
use crate::base::{Result, Watch, memory};
use crate::orders::{Pegging, WorkClock};
use crate::problem::Problem;

/// The words at the end of a row with dates: two for the time, and the last product plus 1.
pub const CLOCK_WORDS: usize = 3;
const VACANT: u32 = u32::MAX;

pub enum ProgramResult {
    /// This is the best of the sequences that keep the hard rules and the binding dates.
    Best(Vec<u32>),
    Infeasible,
    /// The steps or the memory ran out.
    Unknown,
}

/// What a path costs, and how much work may be spent. `filled` counts the slots after the built ones.
pub trait Model {
    type Cost: Copy;
    /// Of equally good paths the first is kept. This has states visited in the order of their rows,
    /// and not in the order in which they were found.
    const SORTS_STATES: bool;

    fn is_better(cost: &Self::Cost, other: &Self::Cost) -> bool;

    /// Adds what depends on a state alone, and says whether it is worth going on from.
    fn enter(&mut self, _made: &[u32], _filled: usize, _cost: &mut Self::Cost) -> bool {
        true
    }

    /// Adds what it costs to make a product, which `made` already counts, and says whether it may be made.
    fn step(
        &self,
        made: &[u32],
        remembered: &mut [u32],
        product: usize,
        filled: usize,
        cost: &mut Self::Cost,
    ) -> bool;

    /// Adds by how many average slots one is late, where the dates allow that. It outweighs all else.
    fn add_lateness(cost: &mut Self::Cost, lateness: f64);

    /// Adds what the end of the sequence settles, and says whether it may end so.
    fn finish(&self, _remembered: &[u32], _cost: &mut Self::Cost) -> bool {
        true
    }

    /// Counts the work on a state from which so many products were tried, and says whether to go on.
    /// The next layer has `states` so far.
    fn count_state(&mut self, tried: usize, states: usize, watch: &mut Watch) -> Result<bool>;

    /// The same once the next layer is complete.
    fn count_layer(&mut self, _filled: usize, _states: usize) -> bool {
        true
    }
}

/// The best path to a state.
#[derive(Clone, Copy)]
pub struct PathLabel<'a, C> {
    cost: C,
    clock: Option<WorkClock<'a>>,
    /// The state of the slot before, and the product made since.
    predecessor: (u32, u32),
}

pub struct LayeredProgram<'a> {
    problem: &'a Problem<'a>,
    /// The state after the built slots.
    first_row: Vec<u32>,
    first_clock: Option<WorkClock<'a>>,
    /// The words that are the model's own.
    remembered: usize,
    slot_work: f64,
}

impl<'a> LayeredProgram<'a> {
    /// `remembered` is what the model keeps of history.
    pub fn new(problem: &'a Problem<'a>, remembered: &[u32]) -> Result<Self> {
        let made = problem.specs.iter().map(|spec| spec.copies.start as u32);
        let mut first_row = memory::gathered(made.chain(remembered.iter().copied()))?;
        let mut first_clock = None;
        if let Some(dates) = problem.dates {
            let Pegging { left, clock, .. } = Pegging::after(dates.order_book, problem.built)?;
            let last = problem.line.history.last().map_or(0, |last| last + 1);
            let turns = dates.order_book.ties.iter().map(|_| 0);
            let dated = left.into_iter().chain(turns).chain([0, 0, last]);
            first_row = memory::gathered(first_row.into_iter().chain(dated))?;
            first_clock = Some(clock);
        }
        let slot_work = problem.dates.map_or(1.0, |dates| dates.slot_work());
        Ok(LayeredProgram {
            problem,
            first_row,
            first_clock,
            remembered: remembered.len(),
            slot_work,
        })
    }

    /// The words in a row.
    pub fn width(&self) -> usize {
        self.first_row.len()
    }

    /// Paths start at the cost `zero`. One that is no better than `to_beat` counts as infeasible.
    pub fn run<M: Model>(
        &self,
        model: &mut M,
        zero: M::Cost,
        to_beat: Option<M::Cost>,
        watch: &mut Watch,
    ) -> Result<ProgramResult> {
        let (problem, mut row) = (self.problem, memory::copied(&self.first_row)?);
        let mut layer = StateTable::new(row.len());
        let first = PathLabel { cost: zero, clock: self.first_clock, predecessor: (0, 0) };
        layer.offer(&row, first, M::is_better)?;
        let mut predecessors: Vec<Vec<(u32, u32)>> = memory::reserved(problem.slots_left())?;
        for filled in 0..problem.slots_left() {
            let mut next = StateTable::new(row.len());
            for index in layer.visiting_order(M::SORTS_STATES)? {
                let (own, mut label, mut tried) =
                    (layer.row(index), layer.labels[index as usize], 0);
                if model.enter(own, filled, &mut label.cost) {
                    for product in problem.choices(own, problem.start + filled) {
                        let mut label = PathLabel { predecessor: (index, product as u32), ..label };
                        row.copy_from_slice(own);
                        tried += 1;
                        if self.make(model, product, filled, &mut row, &mut label) {
                            next.offer(&row, label, M::is_better)?;
                        }
                    }
                }
                if !model.count_state(tried, next.labels.len(), watch)? {
                    return Ok(ProgramResult::Unknown);
                }
            }
            if !model.count_layer(filled, next.labels.len()) {
                return Ok(ProgramResult::Unknown);
            }
            predecessors
                .push(memory::collected(next.labels.iter().map(|label| label.predecessor))?);
            layer = next;
        }
        let (mut least, mut best) = (to_beat, None);
        for index in layer.visiting_order(M::SORTS_STATES)? {
            watch.spend(row.len())?;
            let mut cost = layer.labels[index as usize].cost;
            if model.finish(&layer.row(index)[problem.specs.len()..], &mut cost)
                && least.is_none_or(|least| M::is_better(&cost, &least))
            {
                (least, best) = (Some(cost), Some(index));
            }
        }
        let Some(mut index) = best else { return Ok(ProgramResult::Infeasible) };
        let mut sequence = problem.skeleton()?;
        for (slot, layer) in sequence[problem.start..].iter_mut().zip(&predecessors).rev() {
            (index, *slot) = layer[index as usize];
        }
        Ok(ProgramResult::Best(sequence))
    }

    /// Moves a state on by one slot, and says whether it keeps the model's rules and the dates.
    fn make<M: Model>(
        &self,
        model: &M,
        product: usize,
        filled: usize,
        row: &mut [u32],
        label: &mut PathLabel<M::Cost>,
    ) -> bool {
        let (made, rest) = row.split_at_mut(self.problem.specs.len());
        let (remembered, dated) = rest.split_at_mut(self.remembered);
        let copy = made[product] as usize;
        made[product] += 1;
        if !model.step(made, remembered, product, filled, &mut label.cost) {
            return false;
        }
        let (Some(dates), Some(clock)) = (self.problem.dates, &mut label.clock) else {
            return true;
        };
        let order_book = dates.order_book;
        let (left, rest) = dated.split_at_mut(order_book.needs.len());
        let (turns, clock_words) = rest.split_at_mut(order_book.ties.len());
        clock.stand(order_book.changeovers.before(product as u32, clock_words[2].checked_sub(1)));
        let (start, end) = clock.step(order_book.products[product].work_of(copy));
        let time = (clock.now() / order_book.allowance).round() as u64;
        let last = if order_book.changeovers.is_empty() { 0 } else { product as u32 + 1 };
        clock_words.copy_from_slice(&[(time >> 32) as u32, time as u32, last]);
        // A need that is still open at the end of this slot is served in it or later.
        if !dates.may_be_late && order_book.is_overdue(left, end) {
            return false;
        }
        let Some(due) = order_book.serve((left, turns), product, copy, start) else { return false };
        let lateness = dates.lateness(end, due.min(dates.deadline) + order_book.allowance);
        M::add_lateness(&mut label.cost, lateness / self.slot_work);
        dates.may_be_late || lateness == 0.0
    }
}

/// The states after one slot.
struct StateTable<'a, C> {
    labels: Vec<PathLabel<'a, C>>,
    rows: Vec<u32>,
    width: usize,
    /// Indices into `labels`, by open addressing. It is at most half full.
    table: Vec<u32>,
}

impl<'a, C> StateTable<'a, C> {
    fn new(width: usize) -> Self {
        StateTable { labels: Vec::new(), rows: Vec::new(), width, table: Vec::new() }
    }

    fn row(&self, index: u32) -> &[u32] {
        &self.rows[index as usize * self.width..][..self.width]
    }

    fn visiting_order(&self, is_sorted: bool) -> Result<Vec<u32>> {
        let mut order = memory::collected(0..self.labels.len() as u32)?;
        if is_sorted {
            order.sort_unstable_by_key(|&index| self.row(index));
        }
        Ok(order)
    }

    fn place(&self, row: &[u32]) -> usize {
        let mix = |hash: u64, &word: &u32| (hash ^ u64::from(word)).wrapping_mul(0x100_0000_01b3);
        let mask = self.table.len() - 1;
        let mut place = scramble(row.iter().fold(0, mix)) as usize & mask;
        while self.table[place] != VACANT && self.row(self.table[place]) != row {
            place = (place + 1) & mask;
        }
        place
    }

    /// Keeps the label unless its state has one as good.
    fn offer(
        &mut self,
        row: &[u32],
        label: PathLabel<'a, C>,
        is_better: impl Fn(&C, &C) -> bool,
    ) -> Result<()> {
        if 2 * self.labels.len() >= self.table.len() {
            self.table = memory::filled(VACANT, (2 * self.table.len()).max(16))?;
            for index in 0..self.labels.len() as u32 {
                let place = self.place(self.row(index));
                self.table[place] = index;
            }
        }
        let place = self.place(row);
        match self.labels.get_mut(self.table[place] as usize) {
            Some(held) if is_better(&label.cost, &held.cost) => *held = label,
            Some(_) => {}
            None => {
                self.table[place] = self.labels.len() as u32;
                self.rows.try_reserve(row.len())?;
                self.rows.extend_from_slice(row);
                memory::push(&mut self.labels, label)?;
            }
        }
        Ok(())
    }
}
