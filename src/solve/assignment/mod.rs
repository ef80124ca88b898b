//! The least sum, as a cheapest assignment of copies to slots. `docs/method.md` explains it.
//!
//! An exact `pass` serves every row, starting from any prices. It is quick if they are nearly
//! right: `guess` finds such prices for an undisturbed plan, and the ladder of `rung`s for any plan.
//! Only the pass decides the result; the rest decides how soon. So a constant that is called
//! empirical, here or in the modules below, can be changed freely: `benches/run disturbed` shows what
//! that does to the time.

mod carry;
mod classes;
mod costs;
mod draft;
mod guess;
mod interim;
mod kin;
mod lanes;
mod market;
mod mirror;
mod pass;
mod paths;
mod prices;
mod rung;
mod scan;
mod ties;
mod tournament;

use super::baseline;
use super::incumbent::Best;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;
use crate::score::TOLERANCE;
use classes::Classes;
use costs::{Cost, General, Parabola, Polynomials};
use draft::draft;
use guess::{Guess, miniature};
use interim::Interim;
use lanes::{Lanes, Portable};
use market::Market;
pub use mirror::mirror;
use pass::Pass;
use rung::Rung;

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
    Ladder,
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
/// The most that a guess is given, however little imbalance it has left: about what the ladder takes.
const MOST_WORK: f64 = 35.0;

/// When a pass from a guess is given up.
struct Patience {
    /// The imbalance that a guess is worth.
    worth: f64,
    /// The work after which the imbalance is judged, until it has been. Later it may rise again, but
    /// most of the work is done by then.
    trial: Option<f64>,
}

impl Patience {
    fn runs_out<'a, C: Cost<'a>, L: Lanes>(
        &mut self,
        market: &Market<'a, C, L>,
        pass: &Pass,
    ) -> Result<bool> {
        let (work, worth) = (market.work as f64 / market.columns as f64, self.worth);
        let is_due = self.trial.take_if(|trial| work > *trial * worth).is_some();
        Ok(work > MOST_WORK * worth || (is_due && pass.imbalance(market)? > worth))
    }
}

/// Solves a feasible problem. The sequence and the bound in `best` are improved along the way, in
/// case of a stop.
pub fn solve(problem: &Problem, best: Option<&mut Best>, watch: &mut Watch) -> Result<Assignment> {
    let approach = match problem.slots - problem.start {
        0 => {
            let prices = memory::filled(0.0, problem.slots)?;
            return Ok(Assignment { sequence: memory::copied(problem.built)?, prices });
        }
        1..=SMALL => Approach::Flat,
        _ => Approach::Guess,
    };
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if lanes::avx::is_available() {
        return with_lanes::<lanes::avx::Avx>(problem, approach, best, watch);
    }
    with_lanes::<Portable>(problem, approach, best, watch)
}

fn with_lanes<L: Lanes>(
    problem: &Problem,
    approach: Approach,
    best: Option<&mut Best>,
    watch: &mut Watch,
) -> Result<Assignment> {
    let classes = &Classes::new(problem)?;
    let specs = || classes.list.iter().map(|class| &class.spec);
    if specs().all(Parabola::suits) {
        let shapes = memory::collected(specs().map(Parabola::shape))?;
        Solver::<Parabola>::new(problem, classes, &shapes, best).run::<L>(approach, watch)
    } else if specs().all(Polynomials::suits) {
        let shapes = memory::collected(specs().map(Polynomials::shape))?;
        Solver::<Polynomials>::new(problem, classes, &shapes, best).run::<L>(approach, watch)
    } else {
        let shapes = General::shapes(&classes.list, watch)?;
        Solver::<General>::new(problem, classes, &shapes, best).run::<L>(approach, watch)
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
        best: Option<&'a mut Best>,
    ) -> Self {
        // Every product spends about half of its time a quarter of a unit out or more.
        let least = |class: &classes::Class| {
            class.spec.penalty.at(0.25).min(class.spec.penalty.at(-0.25)) * f64::from(class.supply)
        };
        let unavoidable = classes.list.iter().map(least).sum();
        let interim = best.map(|best| Interim::new(problem, classes, best));
        Solver { problem, classes, shapes, unavoidable, interim }
    }

    fn run<L: Lanes>(&mut self, mut approach: Approach, watch: &mut Watch) -> Result<Assignment> {
        let mut guide = None;
        if approach == Approach::Guess {
            if let Some(market) = self.follow_guess::<L>(watch)? {
                if market.is_served() && self.is_precise(&market, watch)? {
                    return self.read_off(market, watch);
                }
                guide = Some(draft(self.problem, self.classes, &market, watch)?);
            }
            approach = Approach::Ladder;
        }
        if approach == Approach::Ladder {
            let market = self.climb::<L>(guide, watch)?;
            if self.is_precise(&market, watch)? {
                return self.read_off(market, watch);
            }
        }
        let market = self.start_flat::<L>(Rung::top(self.problem, self.classes)?, watch)?;
        self.read_off(market, watch)
    }

    /// Prices far larger than the whole cost, as very high exponents can bring, could have rounded a
    /// better sequence away.
    fn is_precise<L: Lanes>(&self, market: &Market<'a, C, L>, watch: &mut Watch) -> Result<bool> {
        let cost = market.total(watch)? + self.unavoidable * self.problem.slots as f64;
        Ok(market.magnitude <= LARGEST_SAFE_PRICE * cost)
    }

    fn market<L: Lanes>(&self, rung: Rung, watch: &mut Watch) -> Result<Market<'a, C, L>> {
        Market::new(&self.classes.list, self.shapes, rung, self.unavoidable * TIE, watch)
    }

    fn start_flat<L: Lanes>(&mut self, rung: Rung, watch: &mut Watch) -> Result<Market<'a, C, L>> {
        let is_top = rung.holders.is_empty();
        let mut market = self.market(rung, watch)?;
        match is_top {
            true => {
                Guess::flat(self.problem, market.classes)?.open(self.problem, &mut market, watch)?
            }
            false => market.price_each(self.problem, |_| 0.0),
        }
        self.serve(&mut market, None, watch)?;
        Ok(market)
    }

    /// `None` if there is no guess. Rows are left unserved if the ladder looks quicker.
    fn follow_guess<L: Lanes>(&mut self, watch: &mut Watch) -> Result<Option<Market<'a, C, L>>> {
        let problem = self.problem;
        let guess = Guess::new::<C, L>(problem, &self.classes.list, self.shapes, watch)?;
        let Some(mut guess) = guess else { return Ok(None) };
        if let Some(small) = miniature::of(problem)? {
            let exact = watch.aside(|watch| solve(&small, None, watch))?.prices;
            miniature::correct(&mut guess.prices, &small, exact, watch)?;
        }
        let mut market = self.market(Rung::top(problem, self.classes)?, watch)?;
        guess.open(problem, &mut market, watch)?;
        // Each rung of the ladder starts with an imbalance that grows with the root of the number
        // of classes. This is about where the two take equally long. Empirical.
        let worth = 5.0 + 0.1 * (self.classes.list.len() as f64).sqrt();
        let trial = if problem.start > 0 || problem.is_restricted() { 0.0 } else { TRIAL_WORK };
        self.serve(&mut market, Some(Patience { worth, trial: Some(trial) }), watch)?;
        Ok(Some(market))
    }

    /// Solves the lowest rung, and each of the others from the one below it. The rungs are cut from
    /// `guide`, or from the ideal-slot baseline if no pass has run.
    fn climb<L: Lanes>(
        &mut self,
        guide: Option<Vec<u32>>,
        watch: &mut Watch,
    ) -> Result<Market<'a, C, L>> {
        let (problem, classes) = (self.problem, self.classes);
        let mut rung = Rung::top(problem, classes)?;
        // A sequence that the interim has improved would make the result depend on whether it can be stopped.
        rung.holders = match (guide, &self.interim) {
            (Some(guide), _) => classes.rows_in(problem, &guide, watch)?,
            (None, Some(interim)) => classes.rows_in(problem, interim.sequence(), watch)?,
            (None, None) => {
                classes.rows_in(problem, &baseline::ideal_slot(problem, watch)?, watch)?
            }
        };
        let mut above = Vec::new();
        while rung.slots.len() > SMALL {
            let below = rung.halved(watch)?;
            memory::push(&mut above, std::mem::replace(&mut rung, below))?;
        }
        let mut market = self.start_flat(rung, watch)?;
        while let Some(rung) = above.pop() {
            let usual = market.total(watch)? / market.columns as f64;
            let below = std::mem::replace(&mut market, self.market(rung, watch)?);
            // A disturbance raises the costs, and their rounding with them.
            market.tolerance = market.tolerance.max(usual * TIE);
            carry::carry(problem, &below, &mut market, watch)?;
            // What was rounded below touches only half of the rows.
            market.magnitude = (below.magnitude / 2.0).max(usual * market.columns as f64);
            drop(below);
            self.serve(&mut market, None, watch)?;
        }
        Ok(market)
    }

    /// Serves every row, unless `patience` runs out.
    fn serve<L: Lanes>(
        &mut self,
        market: &mut Market<'a, C, L>,
        mut patience: Option<Patience>,
        watch: &mut Watch,
    ) -> Result<()> {
        let mut pass = Pass::begin(market, watch)?;
        let share = market.columns as f64 / (self.problem.slots - self.problem.start) as f64;
        let is_top = share == 1.0;
        if let Some(interim) = self.interim.as_mut().filter(|_| is_top) {
            interim.raise_bound(market, &pass, watch)?;
        }
        while !pass.is_over() {
            if let Some(patience) = &mut patience
                && patience.runs_out(market, &pass)?
            {
                return Ok(());
            }
            pass.round(market, watch)?;
            watch.set_done(0.9 * share * (0.5 + 0.5 * pass.done()));
            let is_solved = is_top && pass.is_over();
            if let Some(interim) = self.interim.as_mut().filter(|_| !is_solved) {
                interim.keep_up(market, watch)?;
            }
        }
        debug_assert!(
            !is_top || market.is_settled(),
            "a row holds a column that is not its cheapest"
        );
        Ok(())
    }

    fn read_off<L: Lanes>(
        &self,
        market: Market<'a, C, L>,
        watch: &mut Watch,
    ) -> Result<Assignment> {
        let problem = self.problem;
        let holders = market.holders[..market.columns].iter();
        let classes = holders.map(|&row| market.rows[row as usize].class);
        let sequence = self.classes.sequence(problem, classes, watch)?;
        let price =
            |slot: usize| slot.checked_sub(problem.start).map_or(0.0, |at| market.prices.of(at));
        Ok(Assignment { sequence, prices: memory::collected((0..problem.slots).map(price))? })
    }
}

#[cfg(test)]
mod tests;
