//! The copies that fixed slots do not supply, each with the slots that it may take.
//!
//! Filling the open slots with these jobs, each within its range, is the same as keeping the rules.

use crate::base::{Result, Watch, memory};
use crate::problem::Problem;

#[derive(Clone, Copy)]
pub struct Job {
    pub product: u32,
    pub first: u32,
    /// One past the last slot that it may take.
    pub end: u32,
}

/// A way in which one product's rules contradict each other.
pub enum Clash {
    /// What was built leaves it past its bound after the next slot, whatever is made there.
    AheadAlready,
    /// This copy has no slot at all.
    NoSlot { copy: usize },
    /// More of its slots are fixed before `slot` than the `allowed` that it may have by then.
    FixedEarly { slot: usize, allowed: usize },
    /// So many of its slots are fixed from `slot` on that it cannot have `needed` before then.
    FixedLate { slot: usize, needed: usize },
}

/// Fills `jobs`, product by product and in order within each, unless a product's rules clash.
pub fn list(
    problem: &Problem,
    jobs: &mut Vec<Job>,
    watch: &mut Watch,
) -> Result<Option<(usize, Clash)>> {
    jobs.clear();
    jobs.try_reserve_exact(problem.slots_left())?;
    for product in 0..problem.specs.len() {
        if let Some(clash) = append(problem, product, jobs, watch)? {
            return Ok(Some((product, clash)));
        }
    }
    Ok(None)
}

fn append(
    problem: &Problem,
    product: usize,
    jobs: &mut Vec<Job>,
    watch: &mut Watch,
) -> Result<Option<Clash>> {
    let (spec, fixed) = (&problem.specs[product], problem.fixed_slots(product));
    if spec.rate.ticks(spec.copies.start, problem.start + 1) > spec.most_ahead {
        return Ok(Some(Clash::AheadAlready));
    }
    let begin = jobs.len();
    let anywhere =
        Job { product: product as u32, first: problem.start as u32, end: problem.slots as u32 };
    jobs.resize(begin + spec.copies.len() - fixed.len(), anywhere);
    if !spec.is_restricted() {
        return Ok(None);
    }
    let jobs = &mut jobs[begin..];
    let (mut fixed_before, mut fixed_within) = (0, 0);
    for (earlier, copy) in spec.copies.clone().enumerate() {
        watch.spend(1)?;
        let range = spec.range(copy);
        if range.is_empty() {
            return Ok(Some(Clash::NoSlot { copy }));
        }
        debug_assert!(
            earlier == 0 || {
                let before = spec.range(copy - 1);
                before.start <= range.start && before.end <= range.end
            },
            "both ends of a range must rise with the copy, or the assignment is not exact"
        );
        let count_below = |count: &mut usize, slot: usize| {
            *count += fixed[*count..].iter().take_while(|&&held| (held as usize) < slot).count();
        };
        count_below(&mut fixed_before, range.start);
        count_below(&mut fixed_within, range.end);
        // At most `earlier` copies come before the range, and one more by its end.
        let Some(index) = earlier.checked_sub(fixed_before) else {
            return Ok(Some(Clash::FixedEarly { slot: range.start, allowed: earlier }));
        };
        if let Some(job) = jobs.get_mut(index) {
            job.first = range.start as u32;
        }
        if let Some(index) = earlier.checked_sub(fixed_within) {
            let Some(job) = jobs.get_mut(index) else {
                return Ok(Some(Clash::FixedLate { slot: range.end, needed: earlier + 1 }));
            };
            job.end = job.end.min(range.end as u32);
        }
    }
    if !fixed.is_empty() {
        (1..jobs.len()).for_each(|at| jobs[at].first = jobs[at].first.max(jobs[at - 1].first));
        (1..jobs.len()).rev().for_each(|at| jobs[at - 1].end = jobs[at - 1].end.min(jobs[at].end));
    }
    Ok(None)
}

/// The positions of `jobs` in order of their last slots.
pub fn by_deadline(jobs: &[Job], slots: usize, watch: &mut Watch) -> Result<Vec<u32>> {
    let mut starts = memory::filled(0_u32, slots + 2)?;
    for job in jobs {
        watch.spend(1)?;
        starts[job.end as usize + 1] += 1;
    }
    (1..starts.len()).for_each(|end| starts[end] += starts[end - 1]);
    let mut order = memory::filled(0, jobs.len())?;
    for (index, job) in jobs.iter().enumerate() {
        watch.spend(1)?;
        let place = &mut starts[job.end as usize];
        order[*place as usize] = index as u32;
        *place += 1;
    }
    Ok(order)
}
