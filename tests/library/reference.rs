//! Plans as plain data, scored and solved from the definitions with none of prv's mathematics.

use fastrand::Rng;
use prv::{Goal, Penalty, Plan};

#[derive(Clone, Debug)]
pub enum Shape {
    /// The ahead weight, the behind weight and the exponent.
    Power(f64, f64, f64),
    Curve(Vec<(f64, f64)>),
}

impl Shape {
    pub fn at(&self, x: f64) -> f64 {
        match self {
            Shape::Power(ahead, behind, exponent) => {
                x.abs().powf(*exponent) * if x > 0.0 { ahead } else { behind }
            }
            // A convex curve is the highest of its pieces' lines.
            Shape::Curve(points) => points
                .windows(2)
                .map(|piece| {
                    piece[0].1
                        + (x - piece[0].0) * (piece[1].1 - piece[0].1) / (piece[1].0 - piece[0].0)
                })
                .fold(0.0, f64::max),
        }
    }

    pub fn penalty(&self) -> Penalty {
        match self {
            Shape::Power(ahead, behind, exponent) => Penalty::power(*ahead, *behind, *exponent),
            Shape::Curve(points) => Penalty::curve(points),
        }
        .unwrap()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub demands: Vec<u32>,
    pub shapes: Vec<Shape>,
    pub goal: Goal,
    pub built: Vec<u32>,
    /// Slots and their products.
    pub fixed: Vec<(usize, usize)>,
    /// Products with their first and last slots.
    pub windows: Vec<(usize, usize, usize)>,
    pub limits: Vec<(usize, f64)>,
    /// Products with a quantity and a slot.
    pub dues: Vec<(usize, u32, usize)>,
    pub releases: Vec<(usize, u32, usize)>,
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * a.abs().max(b.abs()) + 1e-15
}

fn random_weight(random: &mut Rng, style: u8) -> f64 {
    match style {
        0 => 1.0,
        1 => f64::from(random.u8(..3)),
        2 => [1e-9, 1e-4, 1.0][random.usize(..3)] * [1.0, 1e9][usize::from(random.u8(..8) == 0)],
        _ => 0.1 + 9.0 * random.f64(),
    }
}

fn random_curve(random: &mut Rng, symmetric: bool) -> Shape {
    let mut half = || {
        let (mut x, mut cost, mut slope) = (0.0, 0.0, 0.0);
        let bends = (0..random.u8(1..4)).map(|_| {
            let step = f64::from(random.u8(1..4)) / 4.0;
            slope += f64::from(random.u8(..3));
            (x, cost) = (x + step, cost + slope * step);
            (x, cost)
        });
        bends.collect::<Vec<_>>()
    };
    let ahead = half();
    let behind = if symmetric { ahead.clone() } else { half() };
    let behind = behind.into_iter().rev().map(|(x, cost)| (-x, cost));
    Shape::Curve(behind.chain([(0.0, 0.0)]).chain(ahead).collect())
}

impl Case {
    pub fn squares(demands: &[u32]) -> Self {
        let shapes = vec![Shape::Power(1.0, 1.0, 2.0); demands.len()];
        Case { demands: demands.to_vec(), shapes, ..Case::default() }
    }

    /// Penalties of every kind, with ties, zero weights and weights many orders of magnitude apart.
    pub fn with_random_penalties(random: &mut Rng, demands: &[u32]) -> Self {
        let (style, symmetric, kind) = (random.u8(..4), random.bool(), random.usize(..6));
        let shapes = demands.iter().map(|_| {
            let kind = if kind == 5 { random.usize(..5) } else { kind };
            if kind == 4 {
                return random_curve(random, symmetric);
            }
            let ahead = random_weight(random, style);
            let behind = if symmetric { ahead } else { random_weight(random, style) };
            Shape::Power(
                ahead,
                behind,
                [2.0, 1.0, 2.0, [1.5, 3.0, 4.2, 12.0][random.usize(..4)]][kind],
            )
        });
        Case { shapes: shapes.collect(), ..Case::squares(demands) }
    }

    /// Few enough units to try every sequence, often with zero demands or a common divisor.
    pub fn tiny(random: &mut Rng) -> Self {
        loop {
            let factor = random.u32(1..4);
            let demands: Vec<u32> =
                (0..random.u8(1..6)).map(|_| factor * random.u32(..=4 / factor)).collect();
            if (1..=9).contains(&demands.iter().sum::<u32>()) {
                return Case::with_random_penalties(random, &demands);
            }
        }
    }

    /// Adds rules of each kind by chance. They follow `guide` loosely, so they are often but not always feasible.
    pub fn add_random_rules(&mut self, random: &mut Rng, guide: &[u32]) {
        let (slots, products) = (guide.len(), self.demands.len());
        if random.u8(..3) == 0 {
            self.built = guide[..random.usize(..=slots)].to_vec();
        }
        if random.bool() {
            let share = random.usize(2..12);
            for (slot, &product) in guide.iter().enumerate() {
                if random.usize(..share) == 0 {
                    let stray = random.usize(..4 * slots) == 0;
                    self.fixed.push((
                        slot,
                        if stray { random.usize(..products) } else { product as usize },
                    ));
                }
            }
        }
        for product in 0..products {
            if random.usize(..2 * products) == 0 {
                let first = random.usize(..=slots / 3);
                self.windows.push((
                    product,
                    first,
                    random.usize((2 * slots / 3).min(slots - 1)..slots),
                ));
            }
            if random.usize(..2 * products) == 0 {
                self.limits.push((product, [0.5, 0.6, 0.75, 1.0, 1.5, 2.5][random.usize(..6)]));
            }
        }
        if random.bool() {
            self.add_random_lots(random, guide);
        }
    }

    /// Dates some of the units of `guide` near to their slots, and now and then on the wrong side.
    pub fn add_random_lots(&mut self, random: &mut Rng, guide: &[u32]) {
        let (slots, share) = (guide.len(), random.usize(1..6));
        for (slot, &product) in guide.iter().enumerate() {
            let stray = usize::from(random.usize(..4 * slots) == 0);
            if random.usize(..share) == 0 {
                let last = (slot + random.usize(..3)).saturating_sub(2 * stray).min(slots - 1);
                self.dues.push((product as usize, 1, last));
            }
            if random.usize(..2 * share) == 0 {
                let first = (slot + 2 * stray).saturating_sub(random.usize(..3)).min(slots - 1);
                self.releases.push((product as usize, 1, first));
            }
        }
    }

    /// A unit that has been built breaks nothing.
    fn keeps_lots(&self, sequence: &[u32]) -> bool {
        let slots_of = |product: usize| {
            (0..sequence.len()).filter(move |&slot| sequence[slot] as usize == product)
        };
        let total = |lots: &[(usize, u32, usize)], counts: &dyn Fn(usize, usize) -> bool| {
            lots.iter().filter(|lot| counts(lot.0, lot.2)).map(|lot| lot.1 as usize).sum::<usize>()
        };
        let is_built = |slot: usize| slot < self.built.len();
        self.dues.iter().all(|&(product, _, last)| {
            let due = total(&self.dues, &|other, slot| other == product && slot <= last);
            slots_of(product).take(due).all(|slot| slot <= last || is_built(slot))
        }) && self.releases.iter().all(|&(product, _, first)| {
            let held = total(&self.releases, &|other, slot| other == product && slot >= first);
            slots_of(product).rev().take(held).all(|slot| slot >= first || is_built(slot))
        })
    }

    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(&self.demands).unwrap();
        plan.set_goal(self.goal);
        plan.freeze(&self.built).unwrap();
        for (product, shape) in self.shapes.iter().enumerate() {
            plan.set_penalty(product, shape.penalty()).unwrap();
        }
        self.fixed.iter().for_each(|&(slot, product)| plan.fix_slot(slot, product).unwrap());
        self.windows.iter().for_each(|&(product, first, last)| {
            plan.set_window(product, first, Some(last)).unwrap()
        });
        self.limits
            .iter()
            .for_each(|&(product, limit)| plan.set_deviation_limit(product, limit).unwrap());
        self.dues.iter().for_each(|due| plan.add_due(due.0, due.1, due.2).unwrap());
        self.releases.iter().for_each(|lot| plan.add_release(lot.0, lot.1, lot.2).unwrap());
        plan
    }

    /// The products in order, each as often as its demand.
    pub fn batches(&self) -> Vec<u32> {
        (0..)
            .zip(&self.demands)
            .flat_map(|(product, &demand)| vec![product; demand as usize])
            .collect()
    }

    pub fn shuffled(&self, random: &mut Rng) -> Vec<u32> {
        let mut sequence = self.batches();
        random.shuffle(&mut sequence);
        sequence
    }

    pub fn deviations(&self, sequence: &[u32], product: usize) -> Vec<f64> {
        let (slots, mut made) = (sequence.len() as i64, 0);
        let each = (1..).zip(sequence).map(|(elapsed, &next)| {
            made += i64::from(next as usize == product);
            (made * slots - elapsed * i64::from(self.demands[product])) as f64 / slots as f64
        });
        each.collect()
    }

    /// The sum and the maximum of the penalties.
    pub fn score(&self, sequence: &[u32]) -> (f64, f64) {
        let penalties = self.shapes.iter().enumerate().flat_map(|(product, shape)| {
            self.deviations(sequence, product).into_iter().map(|deviation| shape.at(deviation))
        });
        penalties.fold((0.0, 0.0), |(sum, max), penalty| (sum + penalty, penalty.max(max)))
    }

    pub fn cost(&self, sequence: &[u32]) -> f64 {
        let (sum, max) = self.score(sequence);
        if self.goal == Goal::Sum { sum } else { max }
    }

    pub fn keeps_rules(&self, sequence: &[u32]) -> bool {
        let (mut sorted, start) = (sequence.to_vec(), self.built.len());
        sorted.sort_unstable();
        sorted == self.batches()
            && sequence.starts_with(&self.built)
            && self.keeps_lots(sequence)
            && self.fixed.iter().all(|&(slot, product)| sequence[slot] as usize == product)
            && self.windows.iter().all(|&(product, first, last)| {
                (start..sequence.len()).all(|slot| {
                    sequence[slot] as usize != product || (first..=last).contains(&slot)
                })
            })
            && self.limits.iter().all(|&(product, limit)| {
                self.deviations(sequence, product)[start..]
                    .iter()
                    .all(|deviation| deviation.abs() <= limit)
            })
    }

    /// Every distinct order of the demands.
    pub fn every_sequence(&self) -> impl Iterator<Item = Vec<u32>> {
        std::iter::successors(Some(self.batches()), |last| {
            let mut next = last.clone();
            let pivot = next.windows(2).rposition(|pair| pair[0] < pair[1])?;
            let larger = next.iter().rposition(|&product| product > next[pivot])?;
            next.swap(pivot, larger);
            next[pivot + 1..].reverse();
            Some(next)
        })
    }

    /// The sums and maxima of all sequences that keep the rules.
    pub fn feasible_scores(&self) -> Vec<(f64, f64)> {
        self.every_sequence()
            .filter(|sequence| self.keeps_rules(sequence))
            .map(|sequence| self.score(&sequence))
            .collect()
    }
}

/// A day with a few frequent products and a long tail of rare ones.
pub fn long_tail(products: u32, most: u32) -> Vec<u32> {
    (1..=products).map(|rank| 1 + most / (rank * rank.isqrt())).collect()
}
