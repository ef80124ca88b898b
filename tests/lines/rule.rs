//! Line rules as plain data, with every span, run and step counted one by one.

use prv::{Changeovers, Plan, Priority};

#[derive(Clone, Debug)]
pub struct Families {
    pub of: Vec<u32>,
    pub count: usize,
    pub costs: Option<Vec<f64>>,
}

impl Families {
    pub fn step(&self, from: u32, to: u32) -> f64 {
        let (left, entered) = (self.of[from as usize] as usize, self.of[to as usize] as usize);
        let plain = f64::from(left != entered);
        self.costs.as_ref().map_or(plain, |costs| costs[left * self.count + entered])
    }

    pub fn changeovers(&self) -> Changeovers<'_> {
        Changeovers { families: &self.of, family_count: self.count, costs: self.costs.as_deref() }
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Ratio { members: Vec<u32>, least: usize, most: usize, span: usize },
    Run { members: Vec<u32>, shortest: usize, longest: usize },
    Steps { families: Families, allowance: f64 },
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub kind: Kind,
    pub priority: Priority,
    pub weight: f64,
}

impl Rule {
    pub fn add_to(&self, plan: &mut Plan) -> prv::Result<()> {
        let Rule { ref kind, priority, weight } = *self;
        match *kind {
            Kind::Ratio { ref members, least, most, span } => {
                plan.add_ratio(members, least, most, span, priority, weight)
            }
            Kind::Run { ref members, shortest, longest } => {
                plan.add_run(members, shortest, longest, priority, weight)
            }
            Kind::Steps { ref families, allowance } => {
                plan.add_changeovers(families.changeovers(), allowance, priority, weight)
            }
        }
    }

    /// Each slot's share of the breach.
    pub fn by_slot(&self, previous: &[u32], built: usize, sequence: &[u32]) -> Vec<f64> {
        let (line, first) = ([previous, sequence].concat(), previous.len());
        // A place must be at `judged` or later for a breach to count. Those before `forgiven` may
        // stretch a rule as far as they have gone by themselves.
        let (judged, forgiven) = if self.priority == Priority::Hard {
            (first + built, first + built)
        } else {
            (first, 0)
        };
        let mut shares = vec![0.0; sequence.len()];
        let mut charge = |place: usize, amount: f64| shares[place.max(judged) - first] += amount;
        let mut charge_beyond = |places: Vec<usize>, allowed: usize| {
            let history = places.iter().filter(|&&place| place < forgiven).count();
            places.into_iter().skip(allowed.max(history)).for_each(|place| charge(place, 1.0));
        };
        match self.kind {
            Kind::Ratio { ref members, least, most, span } => {
                for start in 0..line.len() {
                    let end = line.len().min(start + span);
                    let (inside, outside): (Vec<_>, Vec<_>) =
                        (start..end).partition(|&place| members.contains(&line[place]));
                    if end > judged {
                        charge_beyond(inside, most);
                        if end - start == span {
                            charge_beyond(outside, span - least);
                        }
                    }
                }
            }
            Kind::Run { ref members, shortest, longest } => {
                let places =
                    Vec::from_iter((0..line.len()).filter(|&at| members.contains(&line[at])));
                let runs =
                    places.chunk_by(|a, b| a + 1 == *b).filter(|run| run[run.len() - 1] >= judged);
                runs.clone().for_each(|run| charge_beyond(run.to_vec(), longest));
                for run in runs {
                    charge(run[run.len() - 1], shortest.saturating_sub(run.len()) as f64);
                }
            }
            Kind::Steps { ref families, allowance } => {
                let step = |place: usize| families.step(line[place - 1], line[place]);
                let spent = |end: usize| (first.max(1)..end).map(step).sum::<f64>();
                let allowance = allowance.max(spent(forgiven));
                // Tenths that add up to the allowance do so only but for rounding.
                let over =
                    |end| Some(spent(end) - allowance).filter(|&over| over > 1e-9).unwrap_or(0.0);
                (judged..line.len()).for_each(|place| charge(place, over(place + 1) - over(place)));
            }
        }
        shares
    }
}
