//! The least sum, as a cheapest assignment of copies to slots. `docs/method.md` explains it.
//!
//! An exact `pass` assigns every row, starting from any prices. It is quick if they are nearly
//! right: `guess` finds such prices for an undisturbed plan, and a multilevel solve of ever finer
//! `subproblem`s for any plan.
//!
//! Only the pass decides the result; the rest decides how soon. So a constant that is called
//! empirical, here or in the modules below, can be changed freely: `benches/run disturbed` shows what
//! that does to the time.

mod classes;
mod cost_groups;
mod costs;
mod guess;
mod interim;
mod lanes;
mod matching;
mod mirror;
mod pass;
mod paths;
mod prices;
mod provisional;
mod refine;
mod scan;
mod subproblem;
mod ties;
mod tournament;

use super::baseline;
use super::incumbent::Incumbent;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::score::TOLERANCE;
use classes::Classes;
use costs::{Cost, General, Parabola, Polynomials};
use guess::{Guess, miniature};
use interim::Interim;
use lanes::{Lanes, Portable};
use matching::Matching;
pub use mirror::mirror;
use pass::Pass;
use subproblem::Subproblem;

/// An optimal sequence, and the slot prices that prove it.
#[derive(Debug, PartialEq)]
pub struct Assignment {
    pub sequence: Vec<u32>,
    pub prices: Vec<f64>,
}

/// Where the first prices come from. Each is exact, and is tried if the one before it fails.
#[derive(Clone, Copy, PartialEq)]
enum Approach {
    Guess,
    Multilevel,
    /// Prices that start at zero never get larger than the cost, so they round nothing away.
    Flat,
}

/// Up to this many columns, starting from prices of zero is quickest.
const SMALL: usize = 48;
/// The share of a slot's usual cost within which net costs count as tied. It is far enough above
/// rounding to make real ties equal, and a thousand times below what a proof allows.
const TIE: f64 = 1e-12;
const _: () = assert!(TIE < TOLERANCE / 100.0);
/// Prices up to this many times the whole cost lose only 4 of a double's 53 bits against it.
const LARGEST_SAFE_PRICE: f64 = 16.0;

// These two are empirical. Each is work for each column, and for each row of the imbalance that a
// guess is worth.

/// What it takes to show that the guess for an undisturbed plan is poor. Until then, a whole crowd may
/// want the wrong side of the day although the prices there are only a little too high.
const TRIAL_WORK: f64 = 6.0;
/// The most that a guess is given, however little imbalance it has left: about what the multilevel solve takes.
const MOST_WORK: f64 = 35.0;

/// When a pass from a guess is given up.
struct GuessLimit {
    /// The imbalance that a guess is worth.
    worth: f64,
    /// The work after which the imbalance is judged, until it has been. Later it may rise again, but
    /// most of the work is done by then.
    trial: Option<f64>,
}

impl GuessLimit {
    fn runs_out<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        matching: &Matching<'a, C, L>,
        pass: &Pass,
    ) -> Result<bool> {
        let (work, worth) = (matching.work as f64 / matching.columns as f64, self.worth);
        let is_due = self.trial.take_if(|trial| work > *trial * worth).is_some();
        Ok(work > MOST_WORK * worth || (is_due && pass.imbalance(matching)? > worth))
    }
}

/// Solves a feasible problem. The sequence and the bound in `incumbent` are improved along the way, in
/// case of a stop.
pub fn solve(
    problem: &Problem,
    incumbent: Option<&mut Incumbent>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let approach = match problem.slots_left() {
        0 => {
            let prices = memory::filled(0.0, problem.slots)?;
            return Ok(Assignment { sequence: memory::copied(problem.built)?, prices });
        }
        1..=SMALL => Approach::Flat,
        _ => Approach::Guess,
    };
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if lanes::avx::is_available() {
        return with_lanes::<lanes::avx::Avx>(problem, approach, incumbent, watch);
    }
    with_lanes::<Portable>(problem, approach, incumbent, watch)
}

fn with_lanes<L: Lanes>(
    problem: &Problem,
    approach: Approach,
    incumbent: Option<&mut Incumbent>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let classes = &Classes::new(problem)?;
    let specs = || classes.list.iter().map(|class| &class.spec);
    if specs().all(Parabola::suits) {
        let shapes = memory::collected(specs().map(Parabola::shape))?;
        Solver::<Parabola>::new(problem, classes, &shapes, incumbent).run::<L>(approach, watch)
    } else if specs().all(Polynomials::suits) {
        let shapes = memory::collected(specs().map(Polynomials::shape))?;
        Solver::<Polynomials>::new(problem, classes, &shapes, incumbent).run::<L>(approach, watch)
    } else {
        let shapes = General::shapes(&classes.list, watch)?;
        Solver::<General>::new(problem, classes, &shapes, incumbent).run::<L>(approach, watch)
    }
}

struct Solver<'a, C: Cost<'a>> {
    problem: &'a Problem<'a>,
    classes: &'a Classes<'a>,
    shapes: &'a [C::Shape],
    /// Roughly the least that any sequence costs a slot.
    unavoidable: f64,
    interim: Option<Interim<'a>>,
}

impl<'a, C: Cost<'a>> Solver<'a, C> {
    fn new(
        problem: &'a Problem<'a>,
        classes: &'a Classes<'a>,
        shapes: &'a [C::Shape],
        incumbent: Option<&'a mut Incumbent>,
    ) -> Self {
        // Every product spends about half of its time a quarter of a unit out or more.
        let least = |class: &classes::Class| {
            class.spec.penalty.at(0.25).min(class.spec.penalty.at(-0.25)) * f64::from(class.supply)
        };
        let unavoidable = classes.list.iter().map(least).sum();
        let interim = incumbent.map(|incumbent| Interim::new(problem, classes, incumbent));
        Solver { problem, classes, shapes, unavoidable, interim }
    }

    fn run<L: Lanes>(&mut self, mut approach: Approach, watch: &mut Watch) -> Result<Assignment> {
        let mut guide = None;
        if approach == Approach::Guess {
            if let Some(matching) = self.follow_guess::<L>(watch)? {
                if matching.is_complete() && self.is_precise(&matching, watch)? {
                    return self.read_off(matching, watch);
                }
                guide = Some(provisional::sequence(self.problem, self.classes, &matching, watch)?);
            }
            approach = Approach::Multilevel;
        }
        if approach == Approach::Multilevel {
            let matching = self.solve_multilevel::<L>(guide, watch)?;
            if self.is_precise(&matching, watch)? {
                return self.read_off(matching, watch);
            }
        }
        let matching =
            self.start_flat::<L>(Subproblem::whole(self.problem, self.classes)?, watch)?;
        self.read_off(matching, watch)
    }

    /// Prices far larger than the whole cost, as very high exponents can bring, could have rounded a
    /// better sequence away.
    fn is_precise<L: Lanes>(
        &self,
        matching: &Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<bool> {
        let cost = matching.total(watch)? + self.unavoidable * self.problem.slots as f64;
        Ok(matching.magnitude <= LARGEST_SAFE_PRICE * cost)
    }

    fn matching<L: Lanes>(
        &self,
        subproblem: Subproblem,
        watch: &mut Watch,
    ) -> Result<Matching<'a, C, L>> {
        Matching::new(&self.classes.list, self.shapes, subproblem, self.unavoidable * TIE, watch)
    }

    fn start_flat<L: Lanes>(
        &mut self,
        subproblem: Subproblem,
        watch: &mut Watch,
    ) -> Result<Matching<'a, C, L>> {
        let is_whole = subproblem.holders.is_empty();
        let mut matching = self.matching(subproblem, watch)?;
        match is_whole {
            true => Guess::flat(self.problem, matching.classes)?.apply(
                self.problem,
                &mut matching,
                watch,
            )?,
            false => matching.price_each(self.problem, |_| 0.0),
        }
        self.assign_rows(&mut matching, None, watch)?;
        Ok(matching)
    }

    /// `None` if there is no guess. Rows are left unassigned if the multilevel solve looks quicker.
    fn follow_guess<L: Lanes>(&mut self, watch: &mut Watch) -> Result<Option<Matching<'a, C, L>>> {
        let problem = self.problem;
        let guess = Guess::new::<C, L>(problem, &self.classes.list, self.shapes, watch)?;
        let Some(mut guess) = guess else { return Ok(None) };
        if let Some(small) = miniature::of(problem)? {
            let exact = watch.aside(|watch| solve(&small, None, watch))?.prices;
            miniature::correct(&mut guess.prices, &small, exact, watch)?;
        }
        let mut matching = self.matching(Subproblem::whole(problem, self.classes)?, watch)?;
        guess.apply(problem, &mut matching, watch)?;
        // Each subproblem starts with an imbalance that grows with the root of the number of
        // classes. This is about where a guess and the multilevel solve take equally long. Empirical.
        let worth = 5.0 + 0.1 * (self.classes.list.len() as f64).sqrt();
        let trial = if problem.start > 0 || problem.is_restricted() { 0.0 } else { TRIAL_WORK };
        self.assign_rows(&mut matching, Some(GuessLimit { worth, trial: Some(trial) }), watch)?;
        Ok(Some(matching))
    }

    /// Solves the coarsest subproblem, and each of the others from the one before it. They are cut
    /// from `guide`, or from the ideal-slot baseline if no pass has run.
    fn solve_multilevel<L: Lanes>(
        &mut self,
        guide: Option<Vec<u32>>,
        watch: &mut Watch,
    ) -> Result<Matching<'a, C, L>> {
        let (problem, classes) = (self.problem, self.classes);
        let mut subproblem = Subproblem::whole(problem, classes)?;
        // A sequence that the interim has improved would make the result depend on whether it can be stopped.
        subproblem.holders = match (guide, &self.interim) {
            (Some(guide), _) => classes.rows_in(problem, &guide, watch)?,
            (None, Some(interim)) => classes.rows_in(problem, interim.sequence(), watch)?,
            (None, None) => {
                classes.rows_in(problem, &baseline::ideal_slot(problem, watch)?, watch)?
            }
        };
        let mut finer = Vec::new();
        while subproblem.slots.len() > SMALL {
            let coarse = subproblem.halved(watch)?;
            memory::push(&mut finer, std::mem::replace(&mut subproblem, coarse))?;
        }
        let mut matching = self.start_flat(subproblem, watch)?;
        while let Some(subproblem) = finer.pop() {
            let usual = matching.total(watch)? / matching.columns as f64;
            let coarse = std::mem::replace(&mut matching, self.matching(subproblem, watch)?);
            // A disturbance raises the costs, and their rounding with them.
            matching.tolerance = matching.tolerance.max(usual * TIE);
            refine::refine(problem, &coarse, &mut matching, watch)?;
            // What was rounded in the coarser one touches only half of the rows.
            matching.magnitude = (coarse.magnitude / 2.0).max(usual * matching.columns as f64);
            drop(coarse);
            self.assign_rows(&mut matching, None, watch)?;
        }
        Ok(matching)
    }

    /// Assigns every row, unless `limit` runs out.
    fn assign_rows<L: Lanes>(
        &mut self,
        matching: &mut Matching<'a, C, L>,
        mut limit: Option<GuessLimit>,
        watch: &mut Watch,
    ) -> Result<()> {
        let mut pass = Pass::begin(matching, watch)?;
        let share = matching.columns as f64 / self.problem.slots_left() as f64;
        let is_whole = share == 1.0;
        if let Some(interim) = self.interim.as_mut().filter(|_| is_whole) {
            interim.raise_bound(matching, &pass, watch)?;
        }
        while !pass.is_over() {
            if let Some(limit) = &mut limit
                && limit.runs_out(matching, &pass)?
            {
                return Ok(());
            }
            pass.round(matching, watch)?;
            watch.set_done(0.9 * share * (0.5 + 0.5 * pass.done()));
            let is_solved = is_whole && pass.is_over();
            if let Some(interim) = self.interim.as_mut().filter(|_| !is_solved) {
                interim.keep_up(matching, watch)?;
            }
        }
        debug_assert!(
            !is_whole || matching.is_optimal(),
            "a row holds a column that is not its cheapest"
        );
        Ok(())
    }

    fn read_off<L: Lanes>(
        &self,
        matching: Matching<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<Assignment> {
        let problem = self.problem;
        let holders = matching.holders[..matching.columns].iter();
        let classes = holders.map(|&row| matching.rows[row as usize].class);
        let sequence = self.classes.sequence(problem, classes, watch)?;
        let price =
            |slot: usize| slot.checked_sub(problem.start).map_or(0.0, |at| matching.prices.of(at));
        Ok(Assignment { sequence, prices: memory::collected((0..problem.slots).map(price))? })
    }
}

#[cfg(test)]
mod tests;
