//! Numbers, dates and times as people type them.

pub mod bucket;
pub mod clock;
pub mod date;
mod date_words;
pub mod number;
pub mod time_unit;
mod written_date;
