//! A start for the search that goes by the clock. A move that changes the changeovers shifts every later
//! slot, so on a long plan the search has too few moves to repair dates by itself.

use super::automata::{self, Automata, WORDS};
use crate::base::memory::TryClone;
use crate::base::{Result, Watch, memory};
use crate::line::ChangeoverTimes;
use crate::orders::Need;
use crate::problem::tiers::{COST, HARD, LATE};
use crate::problem::{Dates, Problem};
use crate::solve::dated::list_scheduling::{self, Guide, Scheduler};
use crate::solve::incumbent::Incumbent;

/// Each slot of a try looks at every product and rule. This many looks take a second or two.
const MOST_LOOKS: usize = 400_000_000;
/// With fewer tries than this, batches grow fourfold from one to the next, and not twofold.
const AMPLE_TRIES: usize = 32;
/// What a slot takes beside those, in looks.
const SLOT_LOOKS: usize = 40;
/// The time that is kept free before each due date, as multiples of what batching is likely to take.
/// Less is more level.
const RESERVES: [f64; 5] = [1.0, 1.25, 1.6, 2.5, 5.0];

/// If `incumbent` breaks a hard rule or a date, offers it `level` in ever longer batches, with what is due
/// brought forward to make up for the changeovers.
pub fn offer(
    problem: &Problem,
    level: &[u32],
    incumbent: &mut Incumbent,
    watch: &mut Watch,
) -> Result<()> {
    let is_kept = |incumbent: &Incumbent| incumbent.costs[HARD] + incumbent.costs[LATE] == 0.0;
    let Some(dates) = problem.dates.filter(|_| !is_kept(incumbent)) else { return Ok(()) };
    let (automata, first_words) = automata::all(problem)?.unwrap_or_default();
    let looks = problem.slots * (SLOT_LOOKS + problem.specs.len() + automata.len());
    let mut tries_left = MOST_LOOKS / (2 * looks).max(1);
    if tries_left == 0 {
        return Ok(());
    }
    let growth = if tries_left < AMPLE_TRIES { 4 } else { 2 };
    let batcher = Batcher { problem, dates, automata, first_words };
    let by_urgency = batcher.hastened(level, (0.0, 0.0), watch)?;
    let reaches = std::iter::successors(Some(2), |reach| Some(growth * reach));
    for reach in reaches.take_while(|&reach| reach < 2 * problem.slots_left()) {
        let (was_kept, before) = (is_kept(incumbent), incumbent.costs);
        let mut try_out = |guide: &[u32], watch: &mut Watch| -> Result<(f64, bool)> {
            let sequence = batcher.batched(guide, reach, watch)?;
            let (lost, misses) = (batcher.lost_share(&sequence), dates.misses(&sequence)?);
            let costs = problem.tier_costs(&sequence)?;
            incumbent.offer(sequence, costs);
            tries_left = tries_left.saturating_sub(1);
            Ok((lost, misses.1 == 0.0 && costs[HARD] <= incumbent.costs[HARD]))
        };
        // If the most urgent first is late in such batches, a more level guide will be too.
        let (lost, is_on_time) = try_out(&by_urgency, watch)?;
        for reserve in RESERVES.into_iter().filter(|_| is_on_time) {
            let share = 1.0 / (1.0 + reserve * lost);
            let guide = batcher.hastened(level, (share, reserve * reach as f64), watch)?;
            if try_out(&guide, watch)?.1 {
                break;
            }
        }
        if tries_left == 0 || was_kept && incumbent.costs == before {
            break;
        }
    }
    Ok(())
}

struct Batcher<'a> {
    problem: &'a Problem<'a>,
    dates: Dates<'a>,
    automata: Automata<'a>,
    first_words: Vec<u32>,
}

impl Batcher<'_> {
    /// `level`, as far as a line without changeovers can follow it if it has only a `share` of the time
    /// to each due date, less so many `slots`.
    fn hastened(
        &self,
        level: &[u32],
        (share, slots): (f64, f64),
        watch: &mut Watch,
    ) -> Result<Vec<u32>> {
        let (own, margin) = (self.dates.order_book, slots * self.dates.slot_work());
        let hastened = |need: &Need| Need {
            due: own.begin + share.max(1e-9) * (need.due - own.begin) - margin,
            ..*need
        };
        let mut order_book = own.with_needs(memory::collected(own.needs.iter().map(hastened))?)?;
        order_book.changeovers = ChangeoverTimes::default();
        let problem = self.problem.try_clone()?.with_dates(Some(Dates::binding(&order_book)));
        list_scheduling::follow(&problem, level, watch)
    }

    /// Follows `guide` within the hard rules where it can. A changeover is made only for a copy that the
    /// guide has over `reach` slots sooner.
    fn batched(&self, guide: &[u32], reach: usize, watch: &mut Watch) -> Result<Vec<u32>> {
        let (problem, times) = (self.problem, &self.dates.order_book.changeovers);
        let (guide, families) = (Guide::new(problem, guide)?, problem.main_families(COST));
        let is_changeover = |last: u32, product: u32| {
            times.before(product, Some(last)) > times.before(last, Some(last))
                || families
                    .is_some_and(|(own, _)| own.of[last as usize] != own.of[product as usize])
        };
        let (mut words, mut seen) = (memory::copied(&self.first_words)?, problem.start);
        Scheduler::new(problem, watch)?.run(watch, |scheduler| {
            let (so_far, slot) = (scheduler.so_far(), scheduler.so_far().len());
            for (filled, &product) in (seen - problem.start..).zip(&so_far[seen..]) {
                for ((_, automaton), state) in self.automata.iter().zip(words.chunks_mut(WORDS)) {
                    automaton.step(state, product, filled);
                }
            }
            seen = slot;
            let breaks_a_rule = |product: u32| {
                let mut states = self.automata.iter().zip(words.as_chunks::<WORDS>().0);
                states.any(|((rule, automaton), state)| {
                    rule.is_hard()
                        && automaton.step(&mut { *state }, product, slot - problem.start) > 0.0
                })
            };
            // Towards the end no family may run ahead, or none would be left to part another's runs.
            let reach = reach.min((problem.slots - slot) / 2);
            let last = so_far.last().or(problem.line.history.last()).copied();
            let mut best = (usize::MAX, None);
            for product in 0..problem.specs.len() {
                let Some(guide_slot) = guide.next_slot(scheduler, product) else { continue };
                let changes = last.is_some_and(|last| is_changeover(last, product as u32));
                let turn = guide_slot as usize + if changes { reach } else { 0 };
                if turn < best.0
                    && scheduler.ready_need(product).is_some()
                    && !breaks_a_rule(product as u32)
                {
                    best = (turn, Some(product));
                }
            }
            best.1
        })
    }

    /// The time that a sequence spends on changeovers, for each second of making.
    fn lost_share(&self, sequence: &[u32]) -> f64 {
        let (times, open) = (&self.dates.order_book.changeovers, &sequence[self.problem.start..]);
        let lost: f64 = open.windows(2).map(|pair| times.before(pair[1], Some(pair[0]))).sum();
        lost / (open.len() as f64 * self.dates.slot_work())
    }
}
