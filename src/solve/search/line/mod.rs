//! The search under line rules. `docs/method.md`, "Line rules", explains it.

mod anneal;
mod batches;
mod brief;
mod floors;
mod meters;
mod moves;
mod program;
mod proposals;
mod record;
mod stages;
mod standing;
mod tracks;

use crate::control::Watch;
use crate::error::ensure;
use crate::{Result, memory};
pub use brief::{Brief, Dates, Term};
pub use floors::Shortage;
use program::Finding;
pub use record::Record;
use stages::Course;
pub use standing::{COST, HARD, LATE, SUM, TIERS, tier_of};

/// The steps of work at an effort of 1, which take about a second.
const STEPS: f64 = 1e9;
/// The slots of a large plant's day. A longer plan gets more steps, by the square root of its length.
const DAY: f64 = 2000.0;
/// A short plan is settled after this many steps times the square of its length.
const SETTLING_STEPS: f64 = 1e5;
/// The exact program's share of the steps: before the local search, and with its result to beat.
const EXACT_SHARES: [f64; 2] = [0.02, 0.25];

pub fn tune(name: &str, default: f64) -> f64 {
    if cfg!(debug_assertions) {
        return default;
    }
    static VARS: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let vars = VARS.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_string(), v.parse().ok()?)))
            .collect()
    });
    vars.iter().find(|v| v.0 == name).map_or(default, |v| v.1)
}

/// Improves on `record`, which holds the most level sequence and is not proven. With `must_prove` the
/// exact program runs to its end. Returns the terms that cannot be kept together, if that is proven.
pub fn improve<'a>(
    brief: &Brief<'a>,
    record: &mut Record,
    (effort, must_prove): (f64, bool),
    watch: &mut Watch,
) -> Result<Option<Vec<Term<'a>>>> {
    let slots = brief.open_slots() as f64;
    let steps = STEPS * effort * (slots / DAY).max(1.0).sqrt();
    let mut exact_steps = EXACT_SHARES[0] * steps;
    let mut finding = watch.aside(|watch| prove(brief, record, &mut exact_steps, watch))?;
    if matches!(finding, Finding::Unknown) {
        let level = memory::copied(&record.sequence)?;
        if let Some((families, allowance)) = brief.main_families(COST) {
            let batched = batches::sequence(brief, families, allowance, &level, watch)?;
            let standing = brief.judge(&batched)?;
            if tune("BATCH", 0.0) > 0.0 {
                (record.sequence, record.standing) = (batched, standing);
            } else {
                record.offer(batched, standing);
            }
        }
        if slots > 1.0 {
            Course::new(brief, record, steps.min(SETTLING_STEPS * effort * slots * slots))
                .run(watch)?;
        }
        exact_steps = if must_prove { f64::INFINITY } else { EXACT_SHARES[1] * steps };
        if !record.is_proven() {
            finding = prove(brief, record, &mut exact_steps, watch)?;
        }
    }
    let may_be_late = brief.dates.is_some_and(|dates| dates.may_be_late);
    if matches!(finding, Finding::Impossible) {
        let mut fewer =
            Brief::new(brief.problem, brief.line, brief.dates.filter(|_| !may_be_late))?;
        if let Some(terms) = clashing(&mut fewer, !may_be_late, EXACT_SHARES[1] * steps, watch)? {
            return Ok(Some(terms));
        }
        // Only the dates are in the way, and the least lateness is the local search's to find.
        if slots > 1.0 {
            Course::new(brief, record, steps.min(SETTLING_STEPS * effort * slots * slots))
                .run(watch)?;
        }
        return Ok(None);
    }
    ensure!(
        !must_prove || record.is_proven(),
        TooLarge,
        "the dynamic program needs more than its limit of 256 MB for these line rules; use the default method"
    );
    Ok(None)
}

/// Runs the exact program, and records what it proves.
fn prove(
    brief: &Brief,
    record: &mut Record,
    steps: &mut f64,
    watch: &mut Watch,
) -> Result<Finding> {
    let is_kept = record.standing[HARD] == 0.0 && record.standing[LATE] == 0.0;
    let rival = is_kept.then_some((&record.sequence[..], record.standing, record.floors));
    let finding = program::search(brief, rival, steps, watch)?;
    if let Finding::Best(sequence) = &finding {
        (record.standing, record.sequence) = (brief.judge(sequence)?, memory::copied(sequence)?);
        record.floors = record.standing;
    }
    Ok(finding)
}

/// Drops each rule in turn that the impossibility does not need, as far as `steps` go. `None` unless
/// the hard rules are known, or now proven, to be impossible.
fn clashing<'a>(
    brief: &mut Brief<'a>,
    is_known: bool,
    mut steps: f64,
    watch: &mut Watch,
) -> Result<Option<Vec<Term<'a>>>> {
    brief.terms.retain(|term| term.tier == HARD);
    let mut is_impossible = |brief: &Brief| {
        Ok::<_, crate::Error>(matches!(
            program::search(brief, None, &mut steps, watch)?,
            Finding::Impossible
        ))
    };
    if !is_known && !is_impossible(brief)? {
        return Ok(None);
    }
    for at in (0..brief.terms.len()).rev() {
        let term = brief.terms.remove(at);
        if !is_impossible(brief)? {
            brief.terms.insert(at, term);
        }
    }
    Ok(Some(std::mem::take(&mut brief.terms)))
}
