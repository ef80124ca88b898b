//! The bound as computed, before a result clamps it to the cost, against the dynamic program.

use super::Bound;
use crate::base::{Control, Result, Watch};
use crate::orders::CopyRanges;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::solve::parts::bill::{Bill, Cursor};
use crate::solve::parts::stretch::{Ranges, Stretch};
use crate::solve::parts::{dynamic_program, goal_chasing};
use fastrand::Rng;

fn random_plan(rng: &mut Rng) -> Result<Plan> {
    let demands: Vec<u32> = (0..rng.usize(2..=6)).map(|_| rng.u32(1..=6)).collect();
    let (parts, most, unit) =
        (rng.usize(1..=9), rng.u8(1..=4), [1.0, 1.0, 0.1, 250.0][rng.usize(..4)]);
    let usage: Vec<_> =
        (0..demands.len() * parts).map(|_| f64::from(rng.u8(..=most)) * unit).collect();
    let weights: Vec<_> = (0..parts).map(|_| [1.0, 1.0, 0.3, 7.0][rng.usize(..4)]).collect();
    let mut plan = Plan::new(&demands)?;
    plan.set_parts(parts, &usage, Some(&weights))?;
    let mut units: Vec<u32> = (0..).zip(&demands).flat_map(|(p, &d)| vec![p; d as usize]).collect();
    rng.shuffle(&mut units);
    if rng.bool() {
        plan.freeze(&units[..rng.usize(..units.len())])?;
        let slot = rng.usize(..units.len());
        plan.fix_slot(slot, units[slot] as usize)?;
    }
    Ok(plan)
}

#[test]
fn the_bound_never_passes_the_optimum_and_often_meets_it() -> Result<()> {
    let (mut rng, mut raised, mut met) = (Rng::with_seed(1), 0, 0);
    let watch = &mut Watch::new(Control::default());
    for round in 0..600 {
        let plan = random_plan(&mut rng)?;
        let problem = Problem::new(&plan, 1, CopyRanges::NONE)?;
        let bill = Bill::new(&problem, watch)?;
        let (mut sequence, mut cursor) =
            (goal_chasing::sequence(&bill, watch)?, Cursor::new(&bill)?);
        let mut bound = Bound::new(&problem, watch)?;
        let first = bound.value();
        bound.tighten(&sequence, [1e5, 1e6, 4e6][round % 3], watch)?;

        cursor.advance(&bill, &sequence, problem.start, watch)?;
        let ranges = Ranges::new(&problem, watch)?;
        let whole = Stretch::new(&bill, &ranges, &sequence, &cursor, problem.slots, watch)?;
        let no_bounds = vec![0.0; whole.order.len()];
        let order = dynamic_program::order(&whole, &no_bounds, usize::MAX, watch)?.unwrap();
        whole.write(&order, &mut sequence)?;
        let optimum = plan.score(&sequence)?.cost;
        assert!(bound.value() <= optimum * (1.0 + 1e-12), "{} {optimum} {plan:?}", bound.value());
        raised += usize::from(bound.value() > 1.01 * first);
        met += usize::from(bound.value() >= optimum * (1.0 - 1e-11));
    }
    assert!(raised > 300 && met > 100, "{raised} {met}");
    Ok(())
}
