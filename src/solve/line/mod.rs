//! The search under line rules. `docs/method.md`, "Line rules", explains it.

mod anneal;
mod automata;
mod batches;
mod brief;
mod cooling;
mod dynamic_program;
mod evaluators;
mod lower_bounds;
mod move_generator;
mod moves;
mod random;
mod record;
mod stages;
mod standing;
mod states;
mod targets;

use super::effort;
use crate::base::{Result, Watch, ensure, memory};
use crate::orders::Need;
pub use brief::{Brief, Dates};
use dynamic_program::Finding;
pub use lower_bounds::Shortage;
pub use record::LineRecord;
pub use standing::{COST, HARD, LATE, SUM, TIERS, TierCosts, tier_of};

/// A short plan is settled after this many steps times the square of its length.
const SETTLING_STEPS: f64 = 1e5;
/// The dynamic program's share of the steps: before the local search, and with its result to beat.
const EXACT_SHARES: [f64; 2] = [0.02, 0.25];

/// Improves on `incumbent`, which holds the most level sequence and is not proven. With `must_prove` the
/// dynamic program runs to its end. Returns the rules that cannot be kept together, if that is proven.
pub fn improve(
    brief: &Brief,
    incumbent: &mut LineRecord,
    (effort, must_prove): (f64, bool),
    watch: &mut Watch,
) -> Result<Option<Vec<usize>>> {
    let slots = brief.open_slots() as f64;
    let steps = effort::steps(effort, brief.open_slots());
    let last_steps = if must_prove { f64::INFINITY } else { EXACT_SHARES[1] * steps };
    let mut finding = prove(brief, incumbent, EXACT_SHARES[0] * steps, watch)?;
    // Where only due dates are in the way, the least lateness is the local search's to find.
    let may_be_late = brief.dates.is_some_and(|dates| dates.may_be_late);
    if matches!(finding, Finding::Unknown) || matches!(finding, Finding::Impossible) && may_be_late
    {
        batches::offer(brief, incumbent, watch)?;
        if slots > 1.0 {
            stages::run(
                brief,
                incumbent,
                steps.min(SETTLING_STEPS * effort * slots * slots),
                watch,
            )?;
        }
    }
    if matches!(finding, Finding::Unknown) && !incumbent.is_proven() {
        finding = prove(brief, incumbent, last_steps, watch)?;
    }
    ensure!(
        !must_prove || incumbent.is_proven() || !matches!(finding, Finding::Unknown),
        TooLarge,
        "the dynamic program needs more than its limit of 256 MB for these line rules; use the default method"
    );
    match finding {
        Finding::Impossible if incumbent.costs[HARD] > 0.0 => {
            clashing(brief, EXACT_SHARES[1] * steps, watch)
        }
        _ => Ok(None),
    }
}

/// Runs the dynamic program, and records what it proves.
fn prove(
    brief: &Brief,
    incumbent: &mut LineRecord,
    mut steps: f64,
    watch: &mut Watch,
) -> Result<Finding> {
    let is_kept = incumbent.costs[HARD] == 0.0 && incumbent.costs[LATE] == 0.0;
    let rival =
        is_kept.then_some((&incumbent.sequence[..], incumbent.costs, incumbent.lower_bounds));
    let finding = dynamic_program::search(brief, rival, &mut steps, watch)?;
    if let Finding::Best(sequence) = &finding {
        (incumbent.costs, incumbent.sequence) =
            (brief.tier_costs(sequence)?, memory::copied(sequence)?);
        incumbent.lower_bounds = incumbent.costs;
    }
    Ok(finding)
}

/// The hard rules, which the dynamic program has found impossible, less each that it can do without in
/// `steps`. `None` if the plan may be late and that might be a way out.
fn clashing(brief: &Brief, mut steps: f64, watch: &mut Watch) -> Result<Option<Vec<usize>>> {
    let lenient = brief.dates.filter(|dates| dates.may_be_late).map(|dates| {
        let needs = dates.order_book.needs.iter().map(|need| Need { due: f64::INFINITY, ..*need });
        dates.order_book.with_needs(memory::collected(needs)?)
    });
    let lenient = lenient.transpose()?;
    let dates = brief
        .dates
        .map(|dates| Dates { order_book: lenient.as_ref().unwrap_or(dates.order_book), ..dates });
    let mut fewer = Brief::new(brief.problem, brief.line, dates)?;
    fewer.terms.retain(|term| term.tier == HARD);
    let mut is_impossible = |brief: &Brief| {
        dynamic_program::search(brief, None, &mut steps, watch)
            .map(|finding| matches!(finding, Finding::Impossible))
    };
    if lenient.is_some() && !is_impossible(&fewer)? {
        return Ok(None);
    }
    for at in (0..fewer.terms.len()).rev() {
        let term = fewer.terms.remove(at);
        if !is_impossible(&fewer)? {
            fewer.terms.insert(at, term);
        }
    }
    memory::collected(fewer.terms.iter().map(|term| term.number)).map(Some)
}
