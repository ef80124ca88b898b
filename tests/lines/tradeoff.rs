//! Levelness against the number of changeovers.

use crate::day::{COST, Day};
use crate::draw::families;
use crate::reference::Shape;
use crate::rule::{Families, Kind, Rule};
use crate::seeds::each_seed;
use crate::verdict::{agree, is_within};
use fastrand::Rng;
use prv::{Control, Error, MAX_TRADEOFF_POINTS, Priority, TradeoffPoint};

/// A day that may not be late, and what its trade-off counts.
struct Study {
    day: Day,
    families: Families,
    has_own_families: bool,
    effort: f64,
}

impl Study {
    fn new(random: &mut Rng, mut day: Day, effort: f64) -> Study {
        // With weights a billion times apart, two true curves may differ by what a proof ignores.
        day.month.case.shapes.fill(Shape::Power(1.0, 1.0, 2.0));
        let (count, has_own_families) = (day.month.packs.len(), random.bool());
        let each = Families { of: (0..count as u32).collect(), count, costs: None };
        let families = if has_own_families { families(random, count, &[]) } else { each };
        Study { day: Day { may_be_late: false, ..day }, families, has_own_families, effort }
    }

    fn rule(&self, allowance: usize, priority: Priority) -> Rule {
        let kind = Kind::Steps { families: self.families.clone(), allowance: allowance as f64 };
        Rule { kind, priority, weight: 1.0 }
    }

    /// The day with a hard allowance in place of those changeover rules that are set aside.
    fn within(&self, allowance: usize) -> Day {
        let mut day = self.day.clone();
        day.rules.retain(|rule| match &rule.kind {
            Kind::Steps { families, .. } => {
                rule.priority == Priority::Hard && families.costs.is_some()
            }
            _ => true,
        });
        day.rules.push(self.rule(allowance, Priority::Hard));
        day
    }

    /// The curve, once the plan is seen to be unchanged and each point has been solved again.
    fn curve(&self, points: usize) -> prv::Result<Vec<TradeoffPoint>> {
        let (day, mut plan) = (&self.day, self.day.plan());
        plan.set_effort(self.effort).unwrap();
        let families = self.has_own_families.then_some(&*self.families.of);
        let curve = plan.tradeoff(families, points, Control::default());
        day.check_scores(&plan, &day.month.case.batches());
        let curve = curve?;
        let is_ordered =
            curve.is_sorted_by(|a, b| a.changeovers < b.changeovers && a.cost > b.cost);
        assert!(is_ordered && (1..=points).contains(&curve.len()), "{curve:?} {day:?}");
        for point in &curve {
            let mut plan = self.within(point.changeovers).plan();
            plan.set_effort(self.effort).unwrap();
            let again = plan.solve().map(|solution| solution.cost());
            let is_same = again.as_ref().is_ok_and(|&cost| agree(cost, point.cost));
            assert!(is_same, "{again:?} for {point:?} of {curve:?} {:?} {day:?}", self.families);
        }
        Ok(curve)
    }

    /// Each allowance whose best sequence is cheaper than those of all smaller ones, with its cost.
    fn true_curve(&self) -> Vec<(usize, f64)> {
        let (day, counter) = (self.within(1000), self.rule(0, Priority::Soft(1)));
        let allowed = day.month.case.every_sequence().filter(|one| day.lateness(one).is_some());
        let all =
            Vec::from_iter(allowed.map(|one| (day.breach(&counter, &one), day.standing(&one))));
        let mut curve: Vec<(usize, f64)> = Vec::new();
        for allowance in 0..=day.month.case.batches().len() {
            let mut best = Vec::from_iter(all.iter().filter(|one| one.0 <= allowance as f64));
            for place in 0..=COST {
                let least = best.iter().map(|one| one.1[place]).fold(f64::INFINITY, f64::min);
                best.retain(|one| is_within(one.1[place], least));
            }
            let cost = best.first().map(|one| one.1[COST]);
            let cheaper = cost.filter(|&cost| curve.iter().all(|point| !is_within(point.1, cost)));
            curve.extend(cheaper.map(|cost| (allowance, cost)));
        }
        curve
    }
}

#[test]
fn with_points_to_spare_a_tiny_days_curve_is_the_true_one() {
    each_seed(300, &["infeasible", "a point", "a curve"], |random| {
        let day = Day::tiny(random);
        let study = Study::new(random, day, 1.0);
        let (expected, day) = (study.true_curve(), &study.day);
        let curve = match study.curve(MAX_TRADEOFF_POINTS) {
            Err(Error::Infeasible(_)) => Vec::new(),
            other => other.unwrap_or_else(|error| panic!("{error:?} {day:?}")),
        };
        let is_true = |(ours, &(changeovers, cost)): (&TradeoffPoint, &(usize, f64))| {
            ours.is_optimal && ours.changeovers == changeovers && agree(ours.cost, cost)
        };
        assert!(
            curve.len() == expected.len() && curve.iter().zip(&expected).all(is_true),
            "{curve:?}, not {expected:?}: {:?} {day:?}",
            study.families
        );
        ["infeasible", "a point", "a curve"][curve.len().min(2)]
    });
}

#[test]
fn each_point_of_a_searched_curve_can_be_had_again() {
    each_seed(25, &["a curve"], |random| {
        let (day, _) = Day::planted(random, 60);
        let study = Study::new(random, day, 0.001);
        match study.curve(4) {
            Ok(curve) if curve.len() > 1 => "a curve",
            Ok(_) => "a point",
            Err(Error::NotFound(_)) => "missed",
            Err(other) => panic!("{other:?} {:?}", study.day),
        }
    });
}
