//! Refusals and warnings in the planner's words. Solvers report what they found by number, and
//! these files add the names, the dates and the advice.

pub mod conflicts;
pub mod dates;
pub mod line_rules;
pub mod warning;
