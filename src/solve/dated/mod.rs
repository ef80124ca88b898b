//! Tools for keeping dates by the clock. `docs/method.md`, "Dates", says how they fit together.

pub mod exhaustive;
pub mod holds;
pub mod list_scheduling;
pub mod moved_dues;
mod slack;
pub mod slots;
