//! Keeping the rules: what every solver needs before it can think about cost.

pub mod dispatch;
pub mod feasible;
pub mod jobs;
