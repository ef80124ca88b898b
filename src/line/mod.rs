//! Line rules, as plans, the clock, scoring and the search all read them.
//!
//! The *line* is the previous products followed by the sequence, and a *place* is one of its
//! positions. Rules count slots, so a pack counts once.

mod breaches;
mod rules;

pub(crate) use rules::{
    ANY_LENGTH, ChangeoverTimes, Families, LineRule, LineRules, Quota, RuleKind, RunLimits,
    batches, overspent,
};
pub use rules::{LOWEST_PRIORITY, Priority};
