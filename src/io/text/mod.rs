//! Numbers, dates and times as people type them.

pub mod clock;
pub mod date;
pub mod number;
