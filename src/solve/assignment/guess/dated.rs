//! Starting prices for a plan with dates. Nothing here needs to be exact.
//!
//! A date forces copies far from their ideal slots, and the prices fall steeply towards it and jump
//! after it. Prefixes that are solved alone see none of that coming, so `date_pricing` finds the prices
//! instead. Where the copies due by a date fill every slot up to it, no other can come before it,
//! and the plan falls into sections that are priced one by one.

use super::date_pricing::{ClassUnits, DatePricer};
use super::first_prices::Guess;
use crate::base::{Result, Watch, memory};
use crate::problem::{LARGEST_COST, Problem};
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::costs::Cost;
use crate::solve::assignment::lanes::Lanes;

/// Date pricing looks at every class at every date inside a section. Beyond this many such pairs for each
/// slot, the multilevel solve is quicker. Empirical.
const MOST_PAIRS_A_SLOT: u64 = 1;

/// A boundary between slots at which some copy's window begins or ends.
struct Cut {
    /// The slot after it.
    slot: usize,
    ends_section: bool,
}

/// `None` if the plan has no dates, too many, or costs that overflow.
pub fn guess<'a, C: Cost<'a>, L: Lanes>(
    problem: &Problem,
    classes: &'a [Class<'a>],
    shapes: &'a [C::Shape],
    watch: &mut Watch,
) -> Result<Option<Guess>> {
    if !classes.iter().any(|class| class.spec.has_dates()) {
        return Ok(None);
    }
    let cuts = cuts(problem, classes, watch)?;
    let inner = cuts.iter().filter(|cut| !cut.ends_section).count();
    if inner as u64 * classes.len() as u64 > MOST_PAIRS_A_SLOT * problem.slots as u64 {
        return Ok(None);
    }
    let mut slots = memory::reserved(problem.slots_left())?;
    let mut by_class = memory::reserved(classes.len())?;
    for (index, class) in classes.iter().enumerate() {
        by_class.push(ClassUnits::empty(class, index, slots.len()));
        let spec = &class.spec;
        let interval = spec.rate.slots as f64 / spec.rate.demand as f64;
        for copy in spec.copies.clone() {
            watch.spend(1)?;
            let (ideal, range) = (((copy as f64 + 0.5) * interval) as usize, spec.range(copy));
            let slot = ideal.clamp(range.start, range.end - 1) as u32;
            slots.extend(std::iter::repeat_n(slot, class.supply as usize));
        }
    }

    let mut guess = Guess::flat(problem, classes)?;
    let prices = &mut guess.prices[..];
    let (mut start, mut highest) = (problem.start, 0.0);
    for section in cuts.split_inclusive(|cut| cut.ends_section) {
        let inner = section.iter().map(|cut| cut.slot);
        let edges = memory::gathered(std::iter::once(start).chain(inner))?;
        start = edges[section.len()];
        by_class.iter_mut().for_each(|class_units| class_units.advance_to(start));
        watch.spend(by_class.len())?;
        let mut pricer = DatePricer::new(&by_class, &edges, &mut slots, prices)?;
        pricer.run::<C, L>(shapes, watch)?;
        highest = pricer.lift_above::<C>(shapes, highest);
    }
    guess.slots = memory::reserved(classes.iter().map(|class| class.rows.len()).sum())?;
    by_class.iter().for_each(|class_units| guess.slots.extend(class_units.row_slots(&slots)));
    Ok(prices.iter().all(|price| price.abs() < LARGEST_COST).then_some(guess))
}

/// The cuts in order. The last is the end of the plan.
fn cuts(problem: &Problem, classes: &[Class], watch: &mut Watch) -> Result<Vec<Cut>> {
    // For each boundary that is a cut, the units that are due there.
    let mut due = memory::filled(None::<u32>, problem.slots + 1)?;
    for class in classes {
        for copy in class.spec.copies.clone() {
            watch.spend(1)?;
            let window = class.spec.window(copy);
            due[window.start].get_or_insert(0);
            *due[window.end].get_or_insert(0) += class.supply;
        }
    }
    let mut filled = problem.start;
    memory::gathered((problem.start + 1..=problem.slots).filter_map(|slot| {
        filled += due[slot]? as usize;
        Some(Cut { slot, ends_section: filled == slot })
    }))
}
