//! The dynamic program: every state after each slot, with the best way to it.
//!
//! A state is what has been made, what each rule remembers, and the clock with what each need lacks.
//! One is dropped if it breaks a hard rule or a date, or cannot beat the sequence in hand.

use super::automata::{self, RuleAutomaton, WORDS};
use super::brief::{Brief, Term};
use super::evaluators;
use super::standing::{COST, HARD, SUM, TIERS, TierCosts, compare, is_below};
use super::states::{Arrival, StateTable};
use crate::base::{Result, Watch, memory};
use crate::orders::Pegging;
use crate::penalty::Goal;
use crate::problem::tied_maximum;

/// The most bytes in a layer. Two are held, and the ways back take as much as both.
const LAYER_BYTES: usize = 48 << 20;
const MOST_STATES: usize = 2 * LAYER_BYTES / size_of::<(u32, u32)>();

pub enum Finding {
    /// This is the best of the sequences that keep the hard rules and the dates.
    Best(Vec<u32>),
    Impossible,
    /// The steps or the memory ran out.
    Unknown,
}

/// A sequence that keeps the hard rules and the dates, its standing, and one that none can beat.
pub type Rival<'a> = (&'a [u32], TierCosts, TierCosts);

/// Takes what it uses from `steps`.
pub fn search(
    brief: &Brief,
    rival: Option<Rival>,
    steps: &mut f64,
    watch: &mut Watch,
) -> Result<Finding> {
    let Some(automata) = automata::all(brief)? else { return Ok(Finding::Unknown) };
    let (part_steps, parts) = evaluators::part_steps(brief.problem)?;
    let is_sum = brief.problem.goal == Goal::Sum;
    let mut dynamic_program =
        Program { brief, automata, part_steps, parts, is_sum, cap: f64::INFINITY };
    match dynamic_program.run(rival, steps, watch)? {
        // The best start for the maximum need not be the best for the sum, so that takes a second run.
        Finding::Best(sequence) if brief.problem.goal == Goal::MaxThenSum => {
            let costs = brief.tier_costs(&sequence)?;
            (dynamic_program.is_sum, dynamic_program.cap) = (true, tied_maximum(costs[COST]));
            let (mut costs, mut lower_bounds) = (costs, costs);
            (costs[COST], costs[SUM], lower_bounds[COST], lower_bounds[SUM]) =
                (costs[SUM], 0.0, 0.0, 0.0);
            dynamic_program.run(Some((&sequence, costs, lower_bounds)), steps, watch)
        }
        finding => Ok(finding),
    }
}

struct Program<'a> {
    brief: &'a Brief<'a>,
    automata: Vec<(Term<'a>, RuleAutomaton<'a>, automata::Words)>,
    part_steps: Vec<f64>,
    /// The length of a row of `part_steps`.
    parts: usize,
    is_sum: bool,
    /// No penalty may be above this.
    cap: f64,
}

impl<'a> Program<'a> {
    fn first_state(&self) -> Result<(Vec<u32>, Arrival<'a>)> {
        let Brief { problem, dates, history, .. } = self.brief;
        let made = problem.specs.iter().map(|spec| spec.copies.start as u32);
        let mut row =
            memory::gathered(made.chain(self.automata.iter().flat_map(|automaton| automaton.2)))?;
        let mut way = Arrival { costs: [0.0; TIERS], clock: None, back: (0, 0) };
        if let Some(dates) = dates {
            let Pegging { left, clock, .. } = Pegging::after(dates.order_book, problem.built)?;
            let time = automata::words(0, history.last().map_or(0, |last| last + 1));
            row = memory::gathered(row.into_iter().chain(time).chain(left))?;
            way.clock = Some(clock);
        }
        Ok((row, way))
    }

    fn run(&self, rival: Option<Rival>, steps: &mut f64, watch: &mut Watch) -> Result<Finding> {
        let (problem, slots) = (self.brief.problem, self.brief.open_slots());
        let (mut row, first) = self.first_state()?;
        let (width, products) = (row.len(), problem.specs.len());
        let level_steps = (8 + self.parts / 2) * products;
        let (most_ways, way_steps) =
            (LAYER_BYTES / (2 * size_of::<Arrival>() + 8 * width), 90 + 3 * width);
        // Even one state in each slot would take too long.
        if (slots as f64) * (3 * level_steps + problem.in_play().count() * way_steps) as f64
            > *steps
        {
            return Ok(Finding::Unknown);
        }
        let mut deviations = memory::filled(0.0, self.parts)?;
        let to_beat = rival.map(|rival| self.target(rival, &mut deviations, watch)).transpose()?;
        let least_after = self.least_after(watch)?;
        let mut layer = StateTable::default();
        layer.offer(&row, first)?;
        let (mut trail, mut states): (Vec<Vec<(u32, u32)>>, _) = (memory::reserved(slots)?, 0);
        for (filled, &least_after) in least_after[..slots].iter().enumerate() {
            let (mut next, before) = (StateTable::default(), *steps);
            for (index, (way, own)) in
                (0..).zip(layer.ways.iter().zip(layer.rows.chunks_exact(width)))
            {
                let (mut way, mut work) = (*way, level_steps);
                let is_alive = self.level(own, filled, &mut way.costs, &mut deviations)
                    && to_beat.is_none_or(|to_beat| could_win(&way.costs, least_after, &to_beat));
                for product in problem.choices(own, problem.start + filled).filter(|_| is_alive) {
                    let mut way = Arrival { back: (index, product as u32), ..way };
                    row.copy_from_slice(own);
                    work += way_steps;
                    if self.make(product, filled, &mut row, &mut way) {
                        next.offer(&row, way)?;
                    }
                }
                watch.spend(work / 8)?;
                *steps -= work as f64;
                if *steps < 0.0 || next.ways.len() > most_ways {
                    return Ok(Finding::Unknown);
                }
            }
            states += next.ways.len();
            // Layers seldom shrink before the middle, so there is no point in running out slowly.
            if states > MOST_STATES
                || (before - *steps) * slots.saturating_sub(2 * filled) as f64 / 2.0 > *steps
            {
                return Ok(Finding::Unknown);
            }
            trail.push(memory::collected(next.ways.iter().map(|way| way.back))?);
            layer = next;
        }
        let mut best = (to_beat.map(|to_beat| to_beat.0), None);
        for (index, (way, own)) in
            layer.ways.iter_mut().zip(layer.rows.chunks_exact(width)).enumerate()
        {
            watch.spend(way_steps)?;
            if self.finish(own, &mut way.costs)
                && best.0.is_none_or(|best| compare(&way.costs, &best).is_lt())
            {
                best = (Some(way.costs), Some(index));
            }
        }
        let Some(mut index) = best.1 else {
            return rival.map_or(Ok(Finding::Impossible), |rival| {
                memory::copied(rival.0).map(Finding::Best)
            });
        };
        let mut sequence = problem.skeleton()?;
        for (slot, backs) in sequence[problem.start..].iter_mut().zip(&trail).rev() {
            (index, *slot) = (backs[index].0 as usize, backs[index].1);
        }
        Ok(Finding::Best(sequence))
    }

    /// The rival's standing and the lower bounds, both less what history has settled.
    fn target(
        &self,
        (sequence, costs, mut lower_bounds): Rival,
        deviations: &mut [f64],
        watch: &mut Watch,
    ) -> Result<(TierCosts, TierCosts)> {
        let (mut row, mut way) = self.first_state()?;
        for (filled, &product) in sequence[self.brief.problem.start..].iter().enumerate() {
            watch.spend(row.len())?;
            self.level(&row, filled, &mut way.costs, deviations);
            self.make(product as usize, filled, &mut row, &mut way);
        }
        self.finish(&row, &mut way.costs);
        // Only a lower bound that the rival reaches is of use, and that one is the rival's own figure.
        for (tier, lower_bound) in lower_bounds.iter_mut().enumerate() {
            let is_reached = tier < COST && !is_below(*lower_bound, costs[tier]);
            *lower_bound = if is_reached { way.costs[tier] } else { 0.0 };
        }
        Ok((way.costs, lower_bounds))
    }

    /// For each number of positions filled, a cost that the later ones cannot go below.
    fn least_after(&self, watch: &mut Watch) -> Result<Vec<f64>> {
        let (problem, weight) = (self.brief.problem, self.brief.problem.usage.product_weight());
        let mut least = memory::filled(0.0, self.brief.open_slots() + 1)?;
        for filled in (0..self.brief.open_slots()).rev().filter(|_| self.is_sum && weight > 0.0) {
            watch.spend(problem.specs.len())?;
            let nearest = problem.in_play().map(|spec| {
                let behind =
                    spec.rate.ticks(0, problem.start + filled + 1).rem_euclid(spec.rate.slots)
                        - spec.rate.slots;
                let at = |ticks| spec.penalty.at(spec.rate.units(ticks));
                at(behind).min(at(behind + spec.rate.slots))
            });
            least[filled] = least[filled + 1] + weight * nearest.sum::<f64>();
        }
        Ok(least)
    }

    /// Adds the cost of the last of so many filled positions, and says whether it is within the cap.
    fn level(
        &self,
        row: &[u32],
        filled: usize,
        costs: &mut TierCosts,
        deviations: &mut [f64],
    ) -> bool {
        let (problem, weight) = (self.brief.problem, self.brief.problem.usage.product_weight());
        if filled == 0 {
            return true;
        }
        let (mut sum, mut max) = (0.0, 0.0_f64);
        for (spec, &made) in problem.specs.iter().zip(row).filter(|_| weight > 0.0) {
            let penalty = spec
                .penalty
                .at(spec.rate.units(spec.rate.ticks(made as usize, problem.start + filled)));
            (sum, max) = (sum + penalty, max.max(penalty));
        }
        deviations.fill(0.0);
        for (part_steps, &made) in self.part_steps.chunks_exact(self.parts.max(1)).zip(row) {
            deviations
                .iter_mut()
                .zip(part_steps)
                .for_each(|(deviation, step)| *deviation += f64::from(made) * step);
        }
        let sum =
            weight * sum + deviations.iter().map(|deviation| deviation * deviation).sum::<f64>();
        costs[COST] = if self.is_sum { costs[COST] + sum } else { costs[COST].max(max) };
        max <= self.cap
    }

    /// Moves a state on by one slot, and says whether it keeps the hard rules and the dates.
    fn make(&self, product: usize, filled: usize, row: &mut [u32], way: &mut Arrival) -> bool {
        let (made, rest) = row.split_at_mut(self.brief.problem.specs.len());
        let (states, dated) = rest.split_at_mut(self.automata.len() * WORDS);
        let copy = made[product] as usize;
        made[product] += 1;
        for ((term, automaton, _), state) in
            self.automata.iter().zip(states.chunks_exact_mut(WORDS))
        {
            way.costs[term.tier] += term.weight * automaton.step(state, product as u32, filled);
        }
        let (Some(dates), Some(clock)) = (self.brief.dates, &mut way.clock) else {
            return way.costs[HARD] == 0.0;
        };
        let (order_book, (time, left)) = (dates.order_book, dated.split_at_mut(WORDS));
        clock.stand(order_book.changeovers.before(product as u32, time[2].checked_sub(1)));
        let (start, end) = clock.step(order_book.products[product].work_of(copy));
        let last = if order_book.changeovers.is_empty() { 0 } else { product as u32 + 1 };
        time.copy_from_slice(&automata::words(
            (clock.now() / order_book.allowance).round() as u64,
            last,
        ));
        way.costs[HARD] == 0.0
            && end <= dates.deadline + order_book.allowance
            && order_book.serve(left, product, copy, (start, end))
    }

    /// Adds what the end of the line settles. Every deviation is zero there.
    fn finish(&self, row: &[u32], costs: &mut TierCosts) -> bool {
        let states = row[self.brief.problem.specs.len()..].chunks_exact(WORDS);
        for ((term, automaton, _), state) in self.automata.iter().zip(states) {
            costs[term.tier] += term.weight * automaton.finish(state, self.brief.open_slots());
        }
        costs[HARD] == 0.0
    }
}

fn could_win(
    costs: &TierCosts,
    least_after: f64,
    (to_beat, lower_bounds): &(TierCosts, TierCosts),
) -> bool {
    let mut possible_gain: TierCosts =
        std::array::from_fn(|tier| costs[tier].max(lower_bounds[tier]));
    possible_gain[COST] += least_after;
    compare(&possible_gain, to_beat).is_lt()
}
