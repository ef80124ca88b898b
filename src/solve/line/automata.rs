//! Each line rule as an automaton: a small state that moves on slot by slot in the dynamic program.

use crate::base::{Result, memory};
use crate::line::{ANY_LENGTH, Families, Quota, RuleKind, RunLimits, overspent};
use crate::problem::{ActiveRule, Problem};

/// The words of a state that each automaton takes.
pub const WORDS: usize = 3;
const BITS: usize = 64;

pub enum RuleAutomaton<'a> {
    /// Its state is a bit for each recent position that counts. `recalled` has the counted products among
    /// the last 0, 1, 2... places of history.
    Quota { quota: Quota<'a>, recalled: Vec<usize> },
    /// Its state is the present run's length, and whether that run counts if it goes no further.
    Run(RunLimits<'a>),
    /// Its state is the last family plus 1, and the bits of what has been spent, up to the allowance.
    Changeovers { families: &'a Families, allowance: f64 },
}

pub type Automata<'a> = Vec<(ActiveRule<'a>, RuleAutomaton<'a>)>;
type Words = [u32; WORDS];

fn wide(state: &[u32]) -> u64 {
    u64::from(state[0]) << 32 | u64::from(state[1])
}

fn words(bits: u64, third: u32) -> Words {
    [(bits >> 32) as u32, bits as u32, third]
}

fn last_bits(bits: u64, count: usize) -> u64 {
    if count < BITS { bits & ((1 << count) - 1) } else { bits }
}

/// The automata of all rules, and their first states one after another. `None` if a span is too long for one.
pub fn all<'a>(problem: &Problem<'a>) -> Result<Option<(Automata<'a>, Vec<u32>)>> {
    let (mut automata, mut states) = (Vec::new(), Vec::new());
    for rule in &problem.line.rules {
        let mut add = |automaton, state: Words| {
            state.into_iter().try_for_each(|word| memory::push(&mut states, word))?;
            memory::push(&mut automata, (*rule, automaton))
        };
        match *rule.kind() {
            RuleKind::Ratio { .. } => {
                for quota in rule.kind().quotas() {
                    if quota.span.min(problem.slots_left()) > BITS {
                        return Ok(None);
                    }
                    let flags = problem.recall(rule, quota)?;
                    let mut recalled = memory::filled(0, flags.len() + 1)?;
                    for (at, &counts) in flags.iter().rev().enumerate() {
                        recalled[at + 1] = recalled[at] + usize::from(counts);
                    }
                    add(RuleAutomaton::Quota { quota, recalled }, Words::default())?;
                }
            }
            RuleKind::Run { ref members, shortest, longest } => {
                let limits = RunLimits { members, shortest, longest };
                let (length, counts) = problem.last_run(rule, limits);
                add(
                    RuleAutomaton::Run(limits),
                    words(length as u64, (counts && length > 0).into()),
                )?;
            }
            RuleKind::Changeovers { ref families, allowance } => {
                let (spent, allowance) = problem.budget(rule, families, allowance);
                let last = problem
                    .line
                    .history
                    .last()
                    .map_or(0, |&product| families.of[product as usize] + 1);
                add(
                    RuleAutomaton::Changeovers { families, allowance },
                    words(spent.min(allowance).to_bits(), last),
                )?;
            }
        }
    }
    Ok(Some((automata, states)))
}

impl RuleAutomaton<'_> {
    /// Makes a product once `filled` positions are, and gives the breach that this settles.
    #[inline]
    pub fn step(&self, state: &mut [u32], product: u32, filled: usize) -> f64 {
        let (next, breach) = match *self {
            RuleAutomaton::Quota { quota, ref recalled } => {
                let bits = wide(state) << 1 | u64::from(quota.counts(product));
                let from_history = recalled.get(quota.span.saturating_sub(filled + 1));
                let count = from_history.map_or(0, |count| count + bits.count_ones() as usize);
                (words(last_bits(bits, quota.span - 1), 0), count.saturating_sub(quota.most) as f64)
            }
            RuleAutomaton::Run(RunLimits { members, shortest, longest }) => {
                let (length, counts) = (wide(state) as usize, state[2] == 1);
                if members[product as usize] {
                    // A run that history began is charged in full once it goes on.
                    let over = if counts {
                        usize::from(length >= longest)
                    } else {
                        (length + 1).saturating_sub(longest)
                    };
                    let enough = if longest == ANY_LENGTH { shortest } else { longest };
                    (words((length + 1).min(enough) as u64, 1), over as f64)
                } else {
                    (
                        Words::default(),
                        if counts { shortest.saturating_sub(length) as f64 } else { 0.0 },
                    )
                }
            }
            RuleAutomaton::Changeovers { families, allowance } => {
                let family = families.of[product as usize];
                let cost =
                    state[2].checked_sub(1).map_or(0.0, |last| families.between(last, family));
                let spent = f64::from_bits(wide(state)) + cost;
                (words(spent.min(allowance).to_bits(), family + 1), overspent(spent, allowance))
            }
        };
        state[..next.len()].copy_from_slice(&next);
        breach
    }

    /// The breach that the end of the line settles, after `filled` positions.
    pub fn finish(&self, state: &[u32], filled: usize) -> f64 {
        match *self {
            RuleAutomaton::Quota { quota, ref recalled } if quota.counts_members => {
                let count = |length: usize| {
                    let from_history = recalled.get(length.saturating_sub(filled))?;
                    Some(from_history + last_bits(wide(state), length).count_ones() as usize)
                };
                (1..quota.span)
                    .map_while(count)
                    .map(|count| count.saturating_sub(quota.most) as f64)
                    .sum()
            }
            RuleAutomaton::Run(RunLimits { shortest, .. }) if state[2] == 1 => {
                shortest.saturating_sub(wide(state) as usize) as f64
            }
            RuleAutomaton::Quota { .. }
            | RuleAutomaton::Run(_)
            | RuleAutomaton::Changeovers { .. } => 0.0,
        }
    }
}
