//! What prv says about a day, held against the reference.

use crate::day::{COST, Day, Standing};
use prv::{Attempt, Error, Plan, Solution};

/// A proof holds to a billionth.
pub fn is_within(ours: f64, other: f64) -> bool {
    ours <= other * (1.0 + 1e-9) + 1e-14
}

pub fn agree(ours: f64, other: f64) -> bool {
    is_within(ours, other) && is_within(other, ours)
}

impl Day {
    /// Scoring, for any sequence that holds the demands.
    pub fn check_scores(&self, plan: &Plan, sequence: &[u32]) {
        let (cost, expected) = (plan.score(sequence).unwrap().cost, self.standing(sequence)[COST]);
        assert!(agree(cost, expected), "scored {cost}, not {expected}: {sequence:?} {self:?}");
        let breaches = plan.breaches(sequence).unwrap();
        assert_eq!(breaches.len(), self.rules.len());
        for (at, rule) in self.rules.iter().enumerate() {
            let ours = plan.breaches_by_slot(sequence, at).unwrap();
            let expected = self.by_slot(rule, sequence);
            assert!(
                agree(breaches[at], expected.iter().sum())
                    && ours.len() == expected.len()
                    && ours.iter().zip(&expected).all(|(&a, &b)| agree(a, b)),
                "rule {at} has {ours:?}, not {expected:?}: {sequence:?} {self:?}"
            );
        }
        let (checked, late) = (plan.check_rules(sequence), self.lateness(sequence));
        assert_eq!(checked.is_ok(), late.is_some(), "{checked:?} {sequence:?} {self:?}");
    }

    /// Checks all that an attempt claims. `rivals` are standings of sequences that are on time.
    pub fn check_attempt(&self, plan: &Plan, attempt: &Attempt, rivals: &[Standing]) {
        match attempt {
            Attempt::Kept(solution) => self.check_solution(plan, solution, rivals),
            Attempt::Missed(miss) => {
                let sequence = &miss.sequence;
                assert!(self.keeps_slots(sequence, sequence.len()), "{miss:?} {self:?}");
                assert_eq!(self.lateness(sequence), None, "it is no miss: {miss:?} {self:?}");
                assert!(agree(miss.cost, self.standing(sequence)[COST]), "{miss:?} {self:?}");
                assert!(matches!(
                    miss.error,
                    Error::NotFound(_) | Error::TimeLimit | Error::Cancelled
                ));
                self.check_scores(plan, sequence);
            }
        }
    }

    pub fn check_solution(&self, plan: &Plan, solution: &Solution, rivals: &[Standing]) {
        let (sequence, is_optimal) = (solution.sequence(), solution.is_optimal());
        let Some(late) = self.lateness(&sequence) else {
            panic!("a rule is broken: {sequence:?} {self:?}")
        };
        self.check_scores(plan, &sequence);
        assert!(late == 0 || rivals.is_empty() || !is_optimal, "needlessly late: {self:?}");
        let (ours, mut rivals) = (self.standing(&sequence), rivals.to_vec());
        for (place, &figure) in ours.iter().enumerate() {
            let (said, bound) = match solution.priority(place as u8 + 1) {
                Some(priority) => (priority.breach, priority.lower_bound),
                None if place == COST => (solution.cost(), solution.lower_bound()),
                None => (figure, if is_optimal { figure } else { 0.0 }),
            };
            let best = rivals.iter().map(|rival| rival[place]).fold(figure, f64::min);
            assert!(
                agree(said, figure)
                    && is_within(bound, best)
                    && (!is_optimal || agree(bound, figure)),
                "at {place}, {figure} is given as {said} with a bound of {bound}, and {best} can be \
                had; proven {is_optimal}: {sequence:?} {self:?}"
            );
            rivals.retain(|rival| rival[place] <= figure * (1.0 + 1e-13));
        }
    }
}
