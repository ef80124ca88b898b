//! Every quick cost against the penalty's own definition.

use super::{Cost, General};
use crate::base::{Control, Watch};
use crate::orders::CopyRanges;
use crate::penalty::Penalty;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::solve::assignment::classes::Classes;
use crate::solve::assignment::lanes::{Lanes, Portable};

/// A power with one of many exponents, or a curve.
fn random_penalty(random: &mut fastrand::Rng) -> Penalty {
    let [ahead, behind] = [0; 2].map(|_| f64::from(random.u8(..4)));
    let exponent = match random.u8(..4) {
        0 => [1.0, 1.5, 2.0, 3.0, 4.0, 10.0, 12.5][random.usize(..7)],
        1 => {
            let [near, far] = [0.3 * random.f64() + 0.01, 1.0 + 3.0 * random.f64()];
            let points =
                [(-far - 1.0, 9.0 * far), (-far, far), (-near, 0.0), (0.0, 0.0), (far, ahead)];
            return Penalty::curve(&points).unwrap();
        }
        2 => 1.0 + 3.0 * random.f64(),
        _ => 1.0 + 9.0 * random.f64(),
    };
    Penalty::power(ahead, behind + 0.5, exponent).unwrap()
}

#[test]
fn every_kind_of_cost_is_the_placement() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let demands =
            [0; 3].map(|_| 1 + random.u32(..[3, 40, 2000, 3_000_000][random.clone().usize(..4)]));
        let mut plan = Plan::new(&demands).unwrap();
        (0..3).for_each(|product| plan.set_penalty(product, random_penalty(&mut random)).unwrap());
        let problem = Problem::new(&plan, 1, CopyRanges::NONE).unwrap();
        let classes = Classes::new(&problem).unwrap();
        let shapes = General::shapes(&classes.list, &mut Watch::new(Control::default())).unwrap();
        for (spec, shape) in classes.list.iter().map(|class| &class.spec).zip(&shapes) {
            for reach in [3, 30, 1000, problem.slots] {
                let copy = random.usize(spec.copies.clone());
                let ideal = copy * problem.slots / spec.copies.end;
                let near = ideal.saturating_sub(reach)..(ideal + reach).min(problem.slots);
                let slots = [0; 8].map(|_| random.usize(near.clone()) as f64);
                let cost = General::of(shape, copy);
                for (slot, quick) in
                    slots.into_iter().zip(cost.each(Portable::load(&slots)).store())
                {
                    let plain = spec.penalty.placement(spec.rate, copy, slot as usize);
                    // Either way, the cost is the difference of two sums over all the units of deviation.
                    let units = 1.0 + spec.rate.units(spec.rate.ticks(copy, slot as usize)).abs();
                    let rounding = (2e-12 + 1e-14 * units) * (plain + spec.penalty.at(-0.5));
                    assert!((quick - plain).abs() <= rounding, "seed {seed}: {quick} for {plain}");
                    assert!((cost.at(slot) - plain).abs() <= rounding, "seed {seed}");
                    let rise = -spec.penalty.marginal(spec.rate, copy, slot as usize + 1);
                    for step in [cost.step(slot, true), -cost.step(slot + 1.0, false)] {
                        let allowed = 4.0 * rounding + 1e-11 * rise.abs();
                        assert!((step - rise).abs() <= allowed, "seed {seed}: {step} for {rise}");
                    }
                }
            }
        }
    }
}
