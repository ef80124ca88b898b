//! The default method for parts: how a fixed amount of work is shared out.

use super::beam::{self, Beam, Merge};
use super::bill::{Bill, Cursor};
use super::bound::Bound;
use super::stretch::{Ranges, Stretch};
use super::{dynamic_program, swaps};
use crate::base::{Result, Watch, memory};
use crate::problem::tiers::{COST, SUM, TierCosts};
use crate::solve::incumbent::Incumbent;
use crate::solve::{assignment, effort};

/// A narrower pass over the whole plan is not worth its steps.
const LEAST_WIDTH: usize = 4;
/// The steps that it takes to look a state up in the frontier.
const LOOKUP_STEPS: f64 = 12.0;
/// A bound that is within this share of the cost proves it optimal; the rest is rounding.
const PROOF: f64 = 1e-11;
/// The share by which a bound is lowered when it is reported, for the same reason.
const MARGIN: f64 = 1e-10;
const _: () = assert!(PROOF < MARGIN && MARGIN < crate::score::TOLERANCE);

/// One piece of the search.
#[derive(Clone, Copy)]
enum Stage {
    /// The dynamic program, given up when its steps run out.
    Exact,
    /// This many passes of the beam over the whole plan, which learn prices at this rate.
    Passes(u32, f64),
    /// Overlapping stretches of this many slots, each put in a better order if the beam finds one.
    Stretches(usize),
    Swaps,
    Bound,
    /// The beam takes over the bound's prices, which can lead it somewhere new.
    Reprice,
}

/// Each stage with its share of the steps. Swaps seldom need theirs, and the others add up to 1.
///
/// Cheap stages come first, so that a small plan is proven early and a stop has a good sequence.
/// Passes widen as their prices settle. The figures are empirical: they change how good the result
/// is, and never whether a proof holds. `benches/run parts` measures a change.
const STAGES: [(Stage, f64); 15] = [
    (Stage::Exact, 0.01),
    (Stage::Passes(8, 1.5), 0.03),
    (Stage::Passes(8, 0.5), 0.08),
    (Stage::Swaps, 0.3),
    (Stage::Exact, 0.08),
    (Stage::Passes(4, 0.25), 0.11),
    (Stage::Swaps, 0.1),
    (Stage::Passes(1, 0.0), 0.16),
    (Stage::Stretches(240), 0.04),
    (Stage::Bound, 0.4),
    (Stage::Reprice, 0.0),
    (Stage::Passes(3, 0.5), 0.04),
    (Stage::Swaps, 0.1),
    (Stage::Stretches(80), 0.03),
    (Stage::Stretches(24), 0.02),
];

/// If swaps save this share of the cost, the beam cannot see far enough to plan the whole.
const LARGE_SWAP_SAVING: f64 = 0.02;
/// Its passes then give way to stretches of these lengths, with swaps after each. The lengths
/// differ so that each round's cuts fall in new places.
const REPAIRS: [usize; 4] = [200, 50, 120, 30];

fn proves(bound: f64, incumbent: &Incumbent) -> bool {
    bound >= incumbent.cost() * (1.0 - PROOF)
}

/// Notes a bound, and says whether it proves the sequence in hand optimal.
pub fn record_bound(incumbent: &mut Incumbent, bound: f64) -> bool {
    incumbent.lower_bounds[COST] = bound * (1.0 - MARGIN);
    proves(bound, incumbent)
}

pub struct Search<'a> {
    bill: &'a Bill<'a>,
    ranges: Ranges,
    bound: Bound<'a>,
    /// The least that the blended product penalties can cost.
    product_bound: f64,
    /// Always holds a sequence.
    incumbent: &'a mut Incumbent,
}

impl<'a> Search<'a> {
    /// Starts from the sequence in `incumbent`, which leaves at least one slot to fill.
    pub fn new(
        bill: &'a Bill<'a>,
        incumbent: &'a mut Incumbent,
        watch: &mut Watch,
    ) -> Result<Self> {
        let (ranges, bound) = (Ranges::new(bill.problem, watch)?, Bound::new(bill.problem, watch)?);
        let mut search = Search { bill, ranges, bound, product_bound: 0.0, incumbent };
        search.record_bound();
        // Goal chasing makes products with the same parts in batches. This interleaves them.
        let whole = search.whole(watch)?;
        search.offer_order(&whole, &whole.order, watch)?;
        if bill.is_blended() {
            watch.begin_piece(0.0);
            let problem = bill.problem;
            let level = assignment::solve(problem, None, watch)?.sequence;
            let costs = problem.levelling_costs(&level, watch)?;
            search.product_bound = problem.usage.blend * costs[SUM];
            search.record_bound();
            search.keep_unless_worse(level, costs);
        }
        Ok(search)
    }

    fn bound(&self) -> f64 {
        self.bound.value() * self.bill.problem.repeats as f64 + self.product_bound
    }

    fn record_bound(&mut self) {
        record_bound(self.incumbent, self.bound());
    }

    pub fn is_proven(&self) -> bool {
        proves(self.bound(), self.incumbent)
    }

    /// Keeps a sequence unless it is worse than the one in hand.
    pub fn offer(&mut self, sequence: Vec<u32>, watch: &mut Watch) -> Result<()> {
        let costs = self.bill.problem.levelling_costs(&sequence, watch)?;
        self.keep_unless_worse(sequence, costs);
        Ok(())
    }

    fn keep_unless_worse(&mut self, sequence: Vec<u32>, costs: TierCosts) {
        if costs[COST] <= self.incumbent.cost() {
            self.incumbent.replace(sequence, costs);
        }
    }

    fn offer_order(&mut self, stretch: &Stretch, order: &[u32], watch: &mut Watch) -> Result<()> {
        let mut sequence = memory::copied(&self.incumbent.sequence)?;
        stretch.write(order, &mut sequence)?;
        self.offer(sequence, watch)
    }

    /// Every slot that has not been built.
    fn whole(&self, watch: &mut Watch) -> Result<Stretch<'a>> {
        let (problem, mut cursor) = (self.bill.problem, Cursor::new(self.bill)?);
        cursor.advance(self.bill, &self.incumbent.sequence, problem.start, watch)?;
        Stretch::new(
            self.bill,
            &self.ranges,
            &self.incumbent.sequence,
            &cursor,
            problem.slots,
            watch,
        )
    }

    /// Runs every stage, which together make `share` of the progress, or fewer if it finds a proof.
    /// Says whether it did.
    pub fn run(&mut self, share: f64, watch: &mut Watch) -> Result<bool> {
        let mut beam = Beam::new(&self.whole(watch)?, self.bound.usage_keys()?)?;
        let all_steps = effort::steps(self.bill.problem);
        let mut needs_repairs = false;
        for (stage, portion) in STAGES {
            if self.is_proven() {
                break;
            }
            let steps = portion * all_steps;
            let share = share * portion / STAGES.iter().map(|stage| stage.1).sum::<f64>();
            watch.begin_piece(share);
            match stage {
                Stage::Exact if self.exact(steps, watch)? => return Ok(true),
                Stage::Exact => {}
                Stage::Passes(..) if needs_repairs => {
                    let pieces = 2.0 * REPAIRS.len() as f64;
                    for length in REPAIRS {
                        self.stretches(&beam, length, steps / pieces, share / pieces, watch)?;
                        self.swaps(steps / pieces, share / pieces, watch)?;
                    }
                }
                Stage::Passes(count, rate) => {
                    self.passes(&mut beam, count, rate, steps, share, watch)?;
                }
                Stage::Stretches(length) => self.stretches(&beam, length, steps, share, watch)?,
                Stage::Swaps => {
                    let before = self.incumbent.cost();
                    self.swaps(steps, share, watch)?;
                    needs_repairs |= self.incumbent.cost() < before * (1.0 - LARGE_SWAP_SAVING);
                }
                Stage::Reprice => beam.set_prices(self.bound.prices(self.bill)?),
                Stage::Bound => {
                    let sequence = memory::copied(&self.incumbent.sequence)?;
                    let outcome = self.bound.tighten(&sequence, steps, watch);
                    self.record_bound();
                    outcome?;
                }
            }
            watch.set_done(1.0);
        }
        Ok(self.is_proven())
    }

    /// Says whether the dynamic program finished within `steps` and its memory.
    pub fn exact(&mut self, steps: f64, watch: &mut Watch) -> Result<bool> {
        let whole = self.whole(watch)?;
        // Unlike the beam, it looks up nearly every queue of every state.
        let most_states =
            steps / (beam::state_steps(&whole) + LOOKUP_STEPS * whole.queues.len() as f64);
        let slot_bounds = self.bound.bounds_after(self.bill)?;
        let Some(order) =
            dynamic_program::order(&whole, &slot_bounds, most_states as usize, watch)?
        else {
            return Ok(false);
        };
        self.offer_order(&whole, &order, watch)?;
        Ok(true)
    }

    fn passes(
        &mut self,
        beam: &mut Beam,
        count: u32,
        rate: f64,
        steps: f64,
        share: f64,
        watch: &mut Watch,
    ) -> Result<()> {
        let whole = self.whole(watch)?;
        // Too few steps for so many passes go into fewer, or else into stretches.
        let width = |count: u32| beam::width_for(&whole, steps / f64::from(count));
        let Some(count) = (1..=count).rfind(|&count| width(count) >= LEAST_WIDTH) else {
            return self.stretches(beam, REPAIRS[0], steps, share, watch);
        };
        let merge = if self.bill.is_blended() { Merge::Production } else { Merge::Usage };
        for _ in 0..count {
            watch.begin_piece(share / f64::from(count));
            let order = beam.pass(&whole, width(count), merge, watch)?;
            beam.learn(&whole, &order, rate)?;
            self.offer_order(&whole, &order, watch)?;
        }
        Ok(())
    }

    fn stretches(
        &mut self,
        beam: &Beam,
        length: usize,
        steps: f64,
        share: f64,
        watch: &mut Watch,
    ) -> Result<()> {
        self.sweep(length, steps, share, watch, |stretch, steps, watch| {
            match beam::width_for(stretch, steps) {
                0 => memory::copied(&stretch.order),
                width => beam.pass(stretch, width, Merge::Production, watch),
            }
        })
    }

    fn swaps(&mut self, steps: f64, share: f64, watch: &mut Watch) -> Result<()> {
        self.sweep(swaps::MOST_SLOTS, steps, share, watch, swaps::descend)
    }

    /// Gives overlapping stretches to `reorder`, each with its part of `steps`, and keeps what saves.
    fn sweep(
        &mut self,
        length: usize,
        steps: f64,
        share: f64,
        watch: &mut Watch,
        reorder: impl Fn(&Stretch, f64, &mut Watch) -> Result<Vec<u32>>,
    ) -> Result<()> {
        let (bill, problem) = (self.bill, self.bill.problem);
        let (mut sequence, mut cursor) =
            (memory::copied(&self.incumbent.sequence)?, Cursor::new(bill)?);
        let count = problem.slots_left().div_ceil(length / 2).max(2) - 1;
        for start in (problem.start..).step_by(length / 2).take(count) {
            watch.begin_piece(share / count as f64);
            cursor.advance(bill, &sequence, start, watch)?;
            let end = problem.slots.min(start + length);
            let stretch = Stretch::new(bill, &self.ranges, &sequence, &cursor, end, watch)?;
            let order = reorder(&stretch, steps / count as f64, watch)?;
            if order != stretch.order
                && stretch.cost(&order, watch)? < stretch.cost(&stretch.order, watch)?
            {
                stretch.write(&order, &mut sequence)?;
            }
            watch.set_done(1.0);
        }
        if sequence == self.incumbent.sequence { Ok(()) } else { self.offer(sequence, watch) }
    }
}
