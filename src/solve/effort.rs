//! What an effort buys, in steps of work.

/// The steps of work at an effort of 1, which take about a second.
const STEPS: f64 = 0.8e9;
/// The slots of a large plant's day. A longer plan gets more steps, by the square root of its length.
const DAY: f64 = 2000.0;

/// For a search with so many slots to fill.
pub fn steps(effort: f64, slots: usize) -> f64 {
    STEPS * effort * (slots as f64 / DAY).max(1.0).sqrt()
}
