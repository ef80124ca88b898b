//! Decides whether the rules can all be kept, by earliest deadline first.

use super::jobs::{self, Clash, Job};
use crate::base::{Result, Watch, memory};
use crate::problem::{OPEN, Problem};

/// Why no sequence keeps every rule.
pub enum Conflict {
    /// This product's rules contradict each other.
    Clash(usize, Clash),
    /// Too many of these jobs must come before this slot.
    Crowded(Vec<Job>, usize),
}

/// `None` if some sequence keeps every rule.
pub fn conflict(problem: &Problem, watch: &mut Watch) -> Result<Option<Conflict>> {
    if !problem.is_restricted() {
        return Ok(None);
    }
    Ok(attempt(problem, watch)?.err())
}

/// Some sequence that keeps every rule, if there is one.
pub fn sequence(problem: &Problem, watch: &mut Watch) -> Result<Option<Vec<u32>>> {
    Ok(attempt(problem, watch)?.ok())
}

/// Gives each job, earliest deadline first, the first open slot that it may take. That fails only
/// where some stretch has more jobs confined to it than open slots, so failing is a proof.
fn attempt(
    problem: &Problem,
    watch: &mut Watch,
) -> Result<std::result::Result<Vec<u32>, Conflict>> {
    let mut jobs = Vec::new();
    if let Some((product, clash)) = jobs::list(problem, &mut jobs, watch)? {
        return Ok(Err(Conflict::Clash(product, clash)));
    }
    let order = jobs::by_deadline(&jobs, problem.slots, watch)?;
    let mut sequence = problem.skeleton()?;
    // Following `onward` from any slot leads to the first open one, or to just past the last.
    let mut onward = memory::collected((0..problem.slots + 1).map(|slot| {
        (slot + usize::from(sequence.get(slot).is_some_and(|&product| product != OPEN))) as u32
    }))?;
    for index in order {
        watch.spend(1)?;
        let job = jobs[index as usize];
        let mut slot = (job.first as usize).min(problem.slots);
        while onward[slot] as usize != slot {
            onward[slot] = onward[onward[slot] as usize];
            slot = onward[slot] as usize;
        }
        if slot >= job.end as usize {
            return Ok(Err(Conflict::Crowded(jobs, job.end as usize)));
        }
        sequence[slot] = job.product;
        onward[slot] += 1;
    }
    Ok(Ok(sequence))
}
