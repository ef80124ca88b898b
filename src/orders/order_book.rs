//! What must be made by when, and how long it takes.

use super::packing::Packing;
use crate::base::Result;
use crate::base::arithmetic::Sum;
use crate::base::memory::{self, TryClone};
use crate::line::ChangeoverTimes;
use std::ops::Range;

/// Units of one product that share their dates: an order, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub product: u32,
    /// The lower is served first, and equals are equally urgent. 0 is for units known to be built.
    pub rank: u32,
    /// `None` for the demand that no order asks for.
    pub order: Option<u32>,
    pub units: u32,
    /// The work by which its units must be finished; infinite if there is no due date.
    pub due: f64,
    /// The work before which none of them may be started.
    pub release: f64,
}

/// Equally urgent needs of several products that cannot all be equally soon. Any of them may be the
/// later, so their due dates go to the slots that serve them, in turn. Their own is the last.
#[derive(Clone, Copy)]
pub struct Tie {
    pub rank: u32,
    /// Where its dates begin and end in [`OrderBook::tied_dues`].
    pub turns: [usize; 2],
}

pub struct OrderBook {
    pub products: Vec<Packing>,
    /// By product, and then by rank. A product's add up to its demand.
    pub needs: Vec<Need>,
    /// Where each product's needs begin, and the last one's end.
    starts: Vec<usize>,
    /// By rank. Only dates that were moved for the least lateness have any.
    pub ties: Vec<Tie>,
    pub tied_dues: Vec<f64>,
    /// The slots that have been built.
    pub built: usize,
    /// The first slot that takes time: the next to build if the line has resumed, and else 0.
    pub first_timed: usize,
    /// The work at which that slot may start.
    pub begin: f64,
    waits: Vec<(usize, f64)>,
    /// Amounts of work that differ by no more than this are equal but for rounding.
    pub allowance: f64,
    /// Only the search for line rules allows for them; the other solvers get an order book without.
    pub changeovers: ChangeoverTimes,
    /// What the line made just before slot 0.
    pub previous: Option<u32>,
}

impl OrderBook {
    /// An order book for a line that never waits.
    pub fn new(
        products: Vec<Packing>,
        mut needs: Vec<Need>,
        [built, first_timed]: [usize; 2],
        begin: f64,
    ) -> Result<Self> {
        needs.retain(|need| need.units > 0);
        needs.sort_unstable_by(|a, b| {
            let by_rank = (a.product, a.rank).cmp(&(b.product, b.rank));
            by_rank.then(a.due.total_cmp(&b.due)).then(a.order.cmp(&b.order))
        });
        let mut starts = memory::filled(0, products.len() + 1)?;
        needs.iter().for_each(|need| starts[need.product as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        // A microsecond is well above the rounding of ten years' seconds.
        let works = products.iter().map(|packing| packing.last_work).filter(|&work| work > 0.0);
        let allowance = works.fold(1e-6, |least: f64, work| least.min(work * 1e-3));
        let (waits, changeovers) = (Vec::new(), ChangeoverTimes::default());
        Ok(OrderBook {
            products,
            needs,
            starts,
            ties: Vec::new(),
            tied_dues: Vec::new(),
            built,
            first_timed,
            begin,
            waits,
            allowance,
            changeovers,
            previous: None,
        })
    }

    /// The same line with other needs, which have the same releases and no ties.
    pub fn with_needs(&self, needs: Vec<Need>) -> Result<Self> {
        let products = memory::copied(&self.products)?;
        let order_book =
            OrderBook::new(products, needs, [self.built, self.first_timed], self.begin)?;
        let (waits, changeovers) = (memory::copied(&self.waits)?, self.changeovers.try_clone()?);
        Ok(OrderBook { waits, changeovers, previous: self.previous, ..order_book })
    }

    /// The places in `needs` of one product's.
    pub fn needs_of(&self, product: usize) -> Range<usize> {
        self.starts[product]..self.starts[product + 1]
    }

    /// Calls `visit` for each need with units `left`, product by product and in the order of `key`.
    /// It is given the product's units before that need and after it, those that are made included.
    pub fn add_up(
        &self,
        left: &[u32],
        key: impl Fn(&Need) -> f64,
        mut visit: impl FnMut(usize, u32, u32),
    ) -> Result<()> {
        let mut order = memory::collected(0..self.needs.len())?;
        for (product, packing) in self.products.iter().enumerate() {
            let own = &mut order[self.needs_of(product)];
            let key = |at: usize| key(&self.needs[at]);
            own.sort_unstable_by(|&a, &b| key(a).total_cmp(&key(b)).then(a.cmp(&b)));
            let mut units = packing.units - own.iter().map(|&at| left[at]).sum::<u32>();
            for &at in own.iter().filter(|&&at| left[at] > 0) {
                visit(at, units, units + left[at]);
                units += left[at];
            }
        }
        Ok(())
    }

    /// Makes the line wait whenever it has made all that has been released. That depends on what was
    /// `built`, which may have been early, but not on the rest of the sequence. `left` is what the
    /// timed slots make. Returns the soonest that they can end.
    pub fn wait_for_releases(&mut self, left: &[u32], built: &[u32]) -> Result<f64> {
        let mut arrivals = memory::reserved(left.len())?;
        self.add_up(
            left,
            |need| need.release,
            |at, before, after| {
                let Need { product, release, .. } = self.needs[at];
                let packing = self.products[product as usize];
                let copies = packing.copies_within(before)..packing.copies_within(after);
                arrivals.push((release.max(self.begin), at, product as usize, copies));
            },
        )?;
        arrivals.retain(|arrival| !arrival.3.is_empty());
        arrivals.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (mut slot, mut clock) = (self.first_timed, (self.begin, Sum::default()));
        let mut run = |release: f64, product: usize, copies: Range<usize>| -> Result<()> {
            if release > self.waits.last().map_or(self.begin, |last| last.1) {
                memory::push(&mut self.waits, (slot, release))?;
            }
            if release > clock.0 + clock.1.value() {
                clock = (release, Sum::default());
            }
            slot += copies.len();
            clock.1.add(self.products[product].work_in(copies));
            Ok(())
        };
        let (mut made, mut arrivals) =
            (memory::filled(0, self.starts.len() - 1)?, arrivals.into_iter().peekable());
        for (slot, &product) in built.iter().enumerate() {
            while arrivals.next_if(|next| next.3.end <= made[next.2]).is_some() {}
            let copy = &mut made[product as usize];
            if let Some(next) = arrivals.peek().filter(|_| slot >= self.first_timed) {
                run(next.0, product as usize, *copy..*copy + 1)?;
            }
            *copy += 1;
        }
        for (release, _, product, copies) in arrivals.filter(|next| next.3.end > made[next.2]) {
            run(release, product, copies.start.max(made[product])..copies.end)?;
        }
        Ok(clock.0 + clock.1.value())
    }

    /// Slots, in order, with the work before which the line has nothing to put in them.
    pub fn waits(&self) -> &[(usize, f64)] {
        &self.waits
    }

    /// The work at which each slot starts and ends. The sequence must hold no more than the demands.
    pub fn works(&self, sequence: &[u32]) -> Result<impl ExactSizeIterator<Item = (f64, f64)>> {
        let (mut clock, mut last) = (self.clock(), self.previous);
        let mut made = memory::filled(0, self.products.len())?;
        Ok(sequence.iter().map(move |&product| {
            clock.stand(self.changeovers.before(product, last.replace(product)));
            let made = &mut made[product as usize];
            *made += 1;
            clock.step(self.products[product as usize].work_of(*made - 1))
        }))
    }

    /// When a slot that is still to build is due, if this is the most urgent need that it serves.
    /// `turns` counts the slots that each tie has had.
    pub fn take_turn(&self, need: &Need, turns: &mut [u32]) -> f64 {
        let Ok(tie) = self.ties.binary_search_by_key(&need.rank, |tie| tie.rank) else {
            return need.due;
        };
        let [first, end] = self.ties[tie].turns;
        turns[tie] += 1;
        self.tied_dues[first..end].get(turns[tie] as usize - 1).map_or(need.due, |&due| due)
    }

    /// Whether a need with units `left` is due before `end`.
    pub fn is_overdue(&self, left: &[u32], end: f64) -> bool {
        self.needs.iter().zip(left).any(|(need, &left)| left > 0 && end > need.due + self.allowance)
    }

    /// Serves a copy's units from `left`, what each need lacks, in a slot from `start` on. Gives the
    /// work by which that slot is due, or `None` if it is early.
    pub fn serve(
        &self,
        (left, turns): (&mut [u32], &mut [u32]),
        product: usize,
        copy: usize,
        start: f64,
    ) -> Option<f64> {
        let packing = self.products[product];
        let (mut units, mut due) = (packing.units_of(copy), None);
        for at in self.needs_of(product) {
            let (need, given) = (&self.needs[at], units.min(left[at]));
            if given > 0 && need.release <= start + self.allowance {
                (left[at], units) = (left[at] - given, units - given);
                due =
                    Some(due.map_or_else(|| self.take_turn(need, turns), |due| need.due.min(due)));
            }
        }
        due.filter(|_| units == 0)
    }

    /// The clock before slot 0.
    pub fn clock(&self) -> WorkClock<'_> {
        let mut clock = WorkClock {
            waits: &self.waits,
            first_timed: self.first_timed,
            slot: 0,
            resumed: self.begin,
            since: Sum::default(),
        };
        clock.wait();
        clock
    }
}

impl TryClone for OrderBook {
    fn try_clone(&self) -> Result<Self> {
        let (ties, tied_dues) = (memory::copied(&self.ties)?, memory::copied(&self.tied_dues)?);
        Ok(OrderBook { ties, tied_dues, ..self.with_needs(memory::copied(&self.needs)?)? })
    }
}

/// The line's clock as it goes from slot to slot.
#[derive(Clone, Copy)]
pub struct WorkClock<'b> {
    waits: &'b [(usize, f64)],
    first_timed: usize,
    pub slot: usize,
    /// The line has run without waiting since this work.
    resumed: f64,
    since: Sum,
}

impl WorkClock<'_> {
    /// The work at which the present slot starts.
    pub fn now(&self) -> f64 {
        self.resumed + self.since.value()
    }

    /// Lets so much work pass before the present slot starts, as for a changeover.
    pub fn stand(&mut self, work: f64) {
        if self.slot >= self.first_timed {
            self.since.add(work);
        }
    }

    /// Puts so much work in the present slot, and returns its start and its end.
    pub fn step(&mut self, work: f64) -> (f64, f64) {
        let start = self.now();
        self.stand(work);
        let end = self.now();
        self.slot += 1;
        self.wait();
        (start, end)
    }

    pub fn without_waits(self) -> Self {
        WorkClock { waits: &[], ..self }
    }

    fn wait(&mut self) {
        if let [(slot, until), later @ ..] = self.waits
            && *slot == self.slot
        {
            if *until > self.now() {
                (self.resumed, self.since) = (*until, Sum::default());
            }
            self.waits = later;
        }
    }
}
