//! Line rules in the layered dynamic program. A state remembers the words of each rule's automaton.
//!
//! It is dropped if it breaks a hard rule or a binding date, or cannot beat the incumbent.

use super::automata::{self, Automata, WORDS};
use super::evaluators;
use crate::base::{Result, Watch, memory};
use crate::penalty::Goal;
use crate::problem::tiers::{COST, HARD, LATE, SUM, TIERS, TierCosts, compare, is_below};
use crate::problem::{Problem, tied_maximum};
use crate::solve::incumbent::Incumbent;
use crate::solve::layered::{LayeredProgram, Model, PathLabel, ProgramResult};

/// The most bytes in a layer. Two are held, and the predecessors take as much as both.
const LAYER_BYTES: usize = 48 << 20;
const MOST_STATES: usize = 2 * LAYER_BYTES / size_of::<(u32, u32)>();

/// The incumbent must keep the hard rules and the binding dates. It takes what it uses from `steps`.
pub fn search(
    problem: &Problem,
    incumbent: Option<&Incumbent>,
    steps: &mut f64,
    watch: &mut Watch,
) -> Result<ProgramResult> {
    let Some((automata, first_words)) = automata::all(problem)? else {
        return Ok(ProgramResult::Unknown);
    };
    let (part_steps, parts) = evaluators::part_steps(problem)?;
    let program = LayeredProgram::new(problem, &first_words)?;
    let mut model = LineModel {
        problem,
        automata,
        first_words,
        part_steps,
        deviations: memory::filled(0.0, parts)?,
        is_sum: problem.goal == Goal::Sum,
        cap: f64::INFINITY,
        to_beat: None,
        least_after: Vec::new(),
        state_steps: (8 + parts / 2) * problem.specs.len(),
        path_steps: 90 + 3 * program.width(),
        most_width: LAYER_BYTES / (2 * size_of::<PathLabel<TierCosts>>() + 8 * program.width()),
        steps_before_layer: *steps,
        steps,
        states: 0,
    };
    match model.run(&program, incumbent, watch)? {
        // The best start for the maximum need not be the best for the sum, so that takes a second run.
        ProgramResult::Best(sequence) if problem.goal == Goal::MaxThenSum => {
            let mut costs = problem.tier_costs(&sequence)?;
            (model.is_sum, model.cap) = (true, tied_maximum(costs[COST]));
            (costs[COST], costs[SUM]) = (costs[SUM], 0.0);
            let mut by_sum = Incumbent::empty(problem);
            by_sum.lower_bounds[..COST].copy_from_slice(&costs[..COST]);
            by_sum.replace(sequence, costs);
            model.run(&program, Some(&by_sum), watch)
        }
        outcome => Ok(outcome),
    }
}

/// A path's costs leave out what history has settled, and the cost of its last slot.
struct LineModel<'a> {
    problem: &'a Problem<'a>,
    automata: Automata<'a>,
    first_words: Vec<u32>,
    /// For each product, a row as long as `deviations`.
    part_steps: Vec<f64>,
    /// Working space: the parts' deviations in one state.
    deviations: Vec<f64>,
    is_sum: bool,
    /// No penalty may be above this.
    cap: f64,
    /// The incumbent's costs as a path's, and the lower bounds.
    to_beat: Option<(TierCosts, TierCosts)>,
    /// For each number of slots filled, a cost that the later ones cannot go below.
    least_after: Vec<f64>,
    /// The steps that a state takes, and each path out of it.
    state_steps: usize,
    path_steps: usize,
    /// The most states in a layer.
    most_width: usize,
    /// The steps that are left, now and when this layer began.
    steps: &'a mut f64,
    steps_before_layer: f64,
    /// In all layers so far.
    states: usize,
}

impl LineModel<'_> {
    fn run(
        &mut self,
        program: &LayeredProgram,
        incumbent: Option<&Incumbent>,
        watch: &mut Watch,
    ) -> Result<ProgramResult> {
        let slot_steps = 3 * self.state_steps + self.problem.in_play().count() * self.path_steps;
        // Even one state in each slot would take too long.
        if self.problem.slots_left() as f64 * slot_steps as f64 > *self.steps {
            return Ok(ProgramResult::Unknown);
        }
        self.to_beat = incumbent.map(|incumbent| self.as_path(incumbent, watch)).transpose()?;
        self.least_after = self.least_after(watch)?;
        (self.steps_before_layer, self.states) = (*self.steps, 0);
        let to_beat = self.to_beat.map(|(costs, _)| costs);
        match (program.run(self, [0.0; TIERS], to_beat, watch)?, incumbent) {
            (ProgramResult::Infeasible, Some(best)) => {
                memory::copied(&best.sequence).map(ProgramResult::Best)
            }
            (outcome, _) => Ok(outcome),
        }
    }

    /// The incumbent's costs and the lower bounds, both less what history has settled.
    fn as_path(
        &mut self,
        incumbent: &Incumbent,
        watch: &mut Watch,
    ) -> Result<(TierCosts, TierCosts)> {
        let problem = self.problem;
        let mut made =
            memory::collected(problem.specs.iter().map(|spec| spec.copies.start as u32))?;
        let (mut words, mut costs) = (memory::copied(&self.first_words)?, [0.0; TIERS]);
        for (filled, &product) in incumbent.sequence[problem.start..].iter().enumerate() {
            watch.spend(made.len() + words.len())?;
            self.add_last_slot(&made, filled, &mut costs);
            made[product as usize] += 1;
            self.step(&made, &mut words, product as usize, filled, &mut costs);
        }
        self.finish(&words, &mut costs);
        costs[LATE] = incumbent.costs[LATE];
        // Only a lower bound that the incumbent reaches is of use, and that one is its own figure.
        let is_reached =
            |tier| tier < COST && !is_below(incumbent.lower_bounds[tier], incumbent.costs[tier]);
        Ok((costs, std::array::from_fn(|tier| if is_reached(tier) { costs[tier] } else { 0.0 })))
    }

    fn least_after(&self, watch: &mut Watch) -> Result<Vec<f64>> {
        let (problem, weight) = (self.problem, self.problem.usage.product_weight());
        let mut least = memory::filled(0.0, problem.slots_left() + 1)?;
        for filled in (0..problem.slots_left()).rev().filter(|_| self.is_sum && weight > 0.0) {
            watch.spend(problem.specs.len())?;
            let nearest = problem.in_play().map(|spec| {
                let ticks = spec.rate.ticks(0, problem.start + filled + 1);
                let ahead = ticks.rem_euclid(spec.rate.slots);
                let at = |ticks| spec.penalty.at(spec.rate.units(ticks));
                at(ahead - spec.rate.slots).min(at(ahead))
            });
            least[filled] = least[filled + 1] + weight * nearest.sum::<f64>();
        }
        Ok(least)
    }

    /// Adds the cost of the last of so many filled slots, and says whether it is within the cap.
    fn add_last_slot(&mut self, made: &[u32], filled: usize, costs: &mut TierCosts) -> bool {
        let (problem, weight) = (self.problem, self.problem.usage.product_weight());
        if filled == 0 {
            return true;
        }
        let (mut sum, mut max) = (0.0, 0.0_f64);
        for (spec, &made) in problem.specs.iter().zip(made).filter(|_| weight > 0.0) {
            let penalty = spec.penalty_after(made as usize, problem.start + filled);
            (sum, max) = (sum + penalty, max.max(penalty));
        }
        self.deviations.fill(0.0);
        for (steps, &made) in self.part_steps.chunks_exact(self.deviations.len().max(1)).zip(made) {
            let parts = self.deviations.iter_mut().zip(steps);
            parts.for_each(|(deviation, step)| *deviation += f64::from(made) * step);
        }
        let squares = self.deviations.iter().map(|deviation| deviation * deviation);
        let sum = weight * sum + squares.sum::<f64>();
        costs[COST] = if self.is_sum { costs[COST] + sum } else { costs[COST].max(max) };
        max <= self.cap
    }
}

impl Model for LineModel<'_> {
    type Cost = TierCosts;
    const SORTS_STATES: bool = false;

    fn is_better(costs: &TierCosts, other: &TierCosts) -> bool {
        compare(costs, other).is_lt()
    }

    fn enter(&mut self, made: &[u32], filled: usize, costs: &mut TierCosts) -> bool {
        self.add_last_slot(made, filled, costs)
            && self.to_beat.as_ref().is_none_or(|(to_beat, lower_bounds)| {
                let mut least: TierCosts =
                    std::array::from_fn(|tier| costs[tier].max(lower_bounds[tier]));
                least[COST] += self.least_after[filled];
                Self::is_better(&least, to_beat)
            })
    }

    fn step(
        &self,
        _: &[u32],
        words: &mut [u32],
        product: usize,
        filled: usize,
        costs: &mut TierCosts,
    ) -> bool {
        for ((rule, automaton), state) in self.automata.iter().zip(words.chunks_exact_mut(WORDS)) {
            costs[rule.tier] += rule.weight * automaton.step(state, product as u32, filled);
        }
        costs[HARD] == 0.0
    }

    fn add_lateness(costs: &mut TierCosts, lateness: f64) {
        costs[LATE] += lateness;
    }

    /// Every deviation is zero at the end, so the last slot costs nothing.
    fn finish(&self, words: &[u32], costs: &mut TierCosts) -> bool {
        for ((rule, automaton), state) in self.automata.iter().zip(words.chunks_exact(WORDS)) {
            costs[rule.tier] += rule.weight * automaton.finish(state, self.problem.slots_left());
        }
        costs[HARD] == 0.0
    }

    fn count_state(&mut self, tried: usize, states: usize, watch: &mut Watch) -> Result<bool> {
        let work = self.state_steps + tried * self.path_steps;
        watch.spend(work / 8)?;
        *self.steps -= work as f64;
        Ok(*self.steps >= 0.0 && states <= self.most_width)
    }

    fn count_layer(&mut self, filled: usize, states: usize) -> bool {
        let spent = std::mem::replace(&mut self.steps_before_layer, *self.steps) - *self.steps;
        self.states += states;
        // Layers seldom shrink before the middle, so there is no point in running out slowly.
        let to_middle = spent * self.problem.slots_left().saturating_sub(2 * filled) as f64 / 2.0;
        // With no limit on the steps, the estimate is no number, and must not end the run.
        let will_run_out = to_middle > *self.steps;
        self.states <= MOST_STATES && !will_run_out
    }
}
