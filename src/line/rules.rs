//! What each kind of line rule holds.

use crate::base::Result;
use crate::base::memory::{self, TryClone, try_clone};
use std::fmt;

/// The lowest priority of a soft rule. 1 is the highest.
pub const LOWEST_PRIORITY: u8 = 9;

/// A longest run that no line reaches.
pub(crate) const ANY_LENGTH: usize = 1_000_000;

/// How much a line rule matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// It must be kept.
    Hard,
    /// From 1 to 9: the least weighted breach at 1 comes first, then that at 2, and the cost last.
    Soft(u8),
    /// Its weighted breach is added to the cost.
    WithLevelling,
}

/// Products in families, with what it costs to go from one family to another.
#[derive(Debug)]
pub(crate) struct Families {
    /// One for each product.
    pub of: Vec<u32>,
    pub count: usize,
    /// A row for each family left. Without it, every change costs 1.
    pub table: Option<Vec<f64>>,
}

try_clone!(Families { count; of, table });

impl Families {
    #[inline]
    pub fn between(&self, left: u32, entered: u32) -> f64 {
        match &self.table {
            Some(table) => table[left as usize * self.count + entered as usize],
            None => f64::from(left != entered),
        }
    }

    /// The cost of making one product straight after another.
    #[inline]
    pub fn step(&self, from: u32, to: u32) -> f64 {
        self.between(self.of[from as usize], self.of[to as usize])
    }

    /// The cost of making these products one after another.
    pub fn along<'p>(&self, mut products: impl Iterator<Item = &'p u32>) -> f64 {
        let Some(&(mut last)) = products.next() else { return 0.0 };
        products.fold(0.0, |cost, &next| cost + self.step(std::mem::replace(&mut last, next), next))
    }

    pub fn is_symmetric(&self) -> bool {
        let is_even = |a| (0..a).all(|b| self.between(a, b) == self.between(b, a));
        self.table.is_none() || (0..self.count as u32).all(is_even)
    }

    /// The mean of the costs that are above 0, or 0 if none is.
    pub fn usual_cost(&self) -> f64 {
        let Some(table) = &self.table else { return 1.0 };
        table.iter().sum::<f64>() / table.iter().filter(|&&cost| cost > 0.0).count().max(1) as f64
    }
}

/// Cuts `products` into batches: the longest stretches of one family.
pub(crate) fn batches<'p>(
    family_of: &[u32],
    products: &'p [u32],
) -> impl DoubleEndedIterator<Item = &'p [u32]> {
    products.chunk_by(|&a, &b| family_of[a as usize] == family_of[b as usize])
}

/// What a rule asks. `members` has a flag for each product.
///
/// Every match on it names every variant, so that a new one cannot be passed over without a word.
/// `tests/layout.py` checks that.
#[derive(Debug)]
pub(crate) enum RuleKind {
    Ratio { members: Vec<bool>, least: usize, most: usize, span: usize },
    Run { members: Vec<bool>, shortest: usize, longest: usize },
    Changeovers { families: Families, allowance: f64 },
}

/// What a run rule asks.
#[derive(Clone, Copy)]
pub(crate) struct RunLimits<'a> {
    pub members: &'a [bool],
    pub shortest: usize,
    pub longest: usize,
}

impl RuleKind {
    /// A ratio as up to two quotas: "at least K members" is "at most span − K others".
    pub fn quotas(&self) -> impl Iterator<Item = Quota<'_>> {
        let both = match *self {
            RuleKind::Ratio { ref members, least, most, span } => Some([
                Quota { members, counts_members: true, most, span },
                Quota { members, counts_members: false, most: span - least, span },
            ]),
            RuleKind::Run { .. } | RuleKind::Changeovers { .. } => None,
        };
        both.into_iter().flatten().filter(|quota| quota.most < quota.span)
    }

    /// What it asks of the length of a run, if anything.
    pub fn run_limits(&self) -> Option<RunLimits<'_>> {
        match *self {
            RuleKind::Run { ref members, shortest, longest } => {
                Some(RunLimits { members, shortest, longest })
            }
            RuleKind::Ratio { .. } | RuleKind::Changeovers { .. } => None,
        }
    }

    /// The families whose changeovers it counts, if any, and what those may cost for nothing.
    pub fn changeovers(&self) -> Option<(&Families, f64)> {
        match *self {
            RuleKind::Changeovers { ref families, allowance } => Some((families, allowance)),
            RuleKind::Ratio { .. } | RuleKind::Run { .. } => None,
        }
    }

    /// The size of a usual breach, unweighted.
    pub fn usual_breach(&self) -> f64 {
        match self {
            RuleKind::Changeovers { families, .. } => families.usual_cost(),
            RuleKind::Ratio { .. } | RuleKind::Run { .. } => 1.0,
        }
    }

    /// A number that is the same for the products that the rule does not tell apart.
    pub fn group_of(&self, product: usize) -> u32 {
        match self {
            RuleKind::Ratio { members, .. } | RuleKind::Run { members, .. } => {
                members[product].into()
            }
            RuleKind::Changeovers { families, .. } => families.of[product],
        }
    }
}

impl TryClone for RuleKind {
    fn try_clone(&self) -> Result<Self> {
        Ok(match *self {
            RuleKind::Ratio { ref members, least, most, span } => {
                RuleKind::Ratio { members: members.try_clone()?, least, most, span }
            }
            RuleKind::Run { ref members, shortest, longest } => {
                RuleKind::Run { members: members.try_clone()?, shortest, longest }
            }
            RuleKind::Changeovers { ref families, allowance } => {
                RuleKind::Changeovers { families: families.try_clone()?, allowance }
            }
        })
    }
}

impl fmt::Display for RuleKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            RuleKind::Ratio { least: 0, most, span, .. } => write!(out, "at most {most} in {span}"),
            RuleKind::Ratio { least, most, span, .. } if most == span => {
                write!(out, "at least {least} in {span}")
            }
            RuleKind::Ratio { least, most, span, .. } if least == most => {
                write!(out, "{most} in {span}")
            }
            RuleKind::Ratio { least, most, span, .. } => write!(out, "{least} to {most} in {span}"),
            RuleKind::Run { shortest, longest: ANY_LENGTH, .. } => {
                write!(out, "runs of {} or more", shortest.max(1))
            }
            RuleKind::Run { shortest: 0 | 1, longest, .. } => {
                write!(out, "runs of up to {longest}")
            }
            RuleKind::Run { shortest, longest, .. } if shortest == longest => {
                write!(out, "runs of {longest}")
            }
            RuleKind::Run { shortest, longest, .. } => {
                write!(out, "runs of {shortest} to {longest}")
            }
            RuleKind::Changeovers { ref families, allowance } => {
                match (&families.table, allowance) {
                    (None, 0.0) => write!(out, "changeovers"),
                    (None, _) => write!(out, "changeovers above {allowance}"),
                    (Some(table), 0.0) if table.iter().all(|&cost| cost == 0.0 || cost == 1.0) => {
                        write!(out, "steps to avoid")
                    }
                    (Some(_), 0.0) => write!(out, "changeover costs"),
                    (Some(_), _) => write!(out, "changeover costs above {allowance}"),
                }
            }
        }
    }
}

#[derive(Debug)]
pub(crate) struct LineRule {
    /// Empty if it has none.
    pub name: String,
    pub kind: RuleKind,
    pub priority: Priority,
    pub weight: f64,
}

try_clone!(LineRule { priority, weight; name, kind });

impl LineRule {
    pub fn is_hard(&self) -> bool {
        self.priority == Priority::Hard
    }
}

/// At most so many counted products in any `span` places.
#[derive(Clone, Copy)]
pub(crate) struct Quota<'a> {
    members: &'a [bool],
    /// If not, it counts the other products, and only in spans that the end of the day leaves whole.
    pub counts_members: bool,
    pub most: usize,
    pub span: usize,
}

impl Quota<'_> {
    #[inline]
    pub fn counts(&self, product: u32) -> bool {
        self.members[product as usize] == self.counts_members
    }

    /// One past the last of so many places at which a span that counts can start.
    pub fn starts_end(&self, places: usize) -> usize {
        if self.counts_members { places } else { (places + 1).saturating_sub(self.span) }
    }

    /// Whether each of the last places of `history` counts, as far back as a span reaches. With
    /// `forgive`, only the last `most` do, so that history alone is no breach.
    pub fn recall(&self, history: &[u32], forgive: bool) -> Result<Vec<bool>> {
        let recent = &history[history.len().saturating_sub(self.span - 1)..];
        let mut flags = memory::collected(recent.iter().map(|&product| self.counts(product)))?;
        if forgive {
            flags
                .iter_mut()
                .rev()
                .filter(|flag| **flag)
                .skip(self.most)
                .for_each(|flag| *flag = false);
        }
        Ok(flags)
    }
}

/// By how much changeovers that cost `spent` are over their allowance, rounding aside.
#[inline]
pub(crate) fn overspent(spent: f64, allowance: f64) -> f64 {
    if spent > allowance * (1.0 + 1e-12) { spent - allowance } else { 0.0 }
}

/// The seconds that the line stands between two products: the sum of these tables, each scaled.
#[derive(Debug, Default)]
pub(crate) struct ChangeoverTimes(pub Vec<(Families, f64)>);

impl TryClone for ChangeoverTimes {
    fn try_clone(&self) -> Result<Self> {
        self.0.try_clone().map(ChangeoverTimes)
    }
}

impl ChangeoverTimes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn before(&self, product: u32, last: Option<u32>) -> f64 {
        let Some(last) = last else { return 0.0 };
        self.0
            .iter()
            .fold(0.0, |sum, (families, seconds)| sum + seconds * families.step(last, product))
    }
}

#[derive(Debug, Default)]
pub(crate) struct LineRules {
    pub rules: Vec<LineRule>,
    /// What the line made just before slot 0.
    pub previous: Vec<u32>,
    pub times: ChangeoverTimes,
}

try_clone!(LineRules { ; rules, previous, times });

impl LineRules {
    pub const NONE: &LineRules =
        &LineRules { rules: Vec::new(), previous: Vec::new(), times: ChangeoverTimes(Vec::new()) };

    /// The previous products followed by `sequence`.
    pub fn with(&self, sequence: &[u32]) -> Result<Vec<u32>> {
        let mut line = memory::reserved(self.previous.len() + sequence.len())?;
        line.extend(self.previous.iter().chain(sequence));
        Ok(line)
    }
}
