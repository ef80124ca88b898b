//! Odd shapes that a random day seldom has.

use crate::day::Day;
use crate::month::Month;
use crate::reference::Case;
use crate::rule::{Families, Kind, Rule};
use crate::small::check_against_every_sequence;
use fastrand::Rng;
use prv::Priority::{Hard, Soft, WithLevelling};

fn odd_kinds() -> Vec<Kind> {
    let mut kinds = Vec::new();
    for members in [vec![], vec![0], vec![0, 0, 2], vec![0, 1, 2]] {
        for (least, most, span) in [(0, 0, 1), (1, 1, 1), (0, 0, 3), (3, 9, 3), (1, 2, 100_000)] {
            kinds.push(Kind::Ratio { members: members.clone(), least, most, span });
        }
        for (shortest, longest) in [(0, 1), (6, 6), (100_000, usize::MAX)] {
            kinds.push(Kind::Run { members: members.clone(), shortest, longest });
        }
    }
    for (cost, allowance) in [(0.0, 0.0), (1.0, 5.0), (1e30, 1e30)] {
        let families = Families { of: vec![0; 3], count: 1, costs: Some(vec![cost]) };
        kinds.push(Kind::Steps { families, allowance });
    }
    kinds
}

#[test]
fn odd_rules_on_odd_plans_agree_with_brute_force() {
    let plans: [([u32; 3], &[u32]); 5] = [
        ([0, 0, 0], &[]),
        ([1, 0, 0], &[]),
        ([6, 0, 0], &[0]),
        ([3, 2, 1], &[]),
        ([3, 2, 1], &[0, 0, 0, 1, 2, 1]),
    ];
    let settings =
        [(Hard, 0.0), (Soft(1), 1e30), (Soft(9), 0.0), (Soft(9), 1e-30), (WithLevelling, 1e30)];
    for (demands, built) in plans {
        let case = Case { built: built.to_vec(), ..Case::squares(&demands) };
        let month = Month::new(&mut Rng::with_seed(0), case, 1, true);
        let mut day = Day {
            month,
            clock: None,
            may_be_late: false,
            parts: None,
            previous: vec![],
            rules: vec![],
        };
        for previous in [vec![], vec![2, 0, 0, 0]] {
            day.previous = previous;
            for kind in odd_kinds() {
                for (priority, weight) in settings {
                    day.rules = vec![Rule { kind: kind.clone(), priority, weight }];
                    check_against_every_sequence(&day);
                }
            }
        }
    }
}
