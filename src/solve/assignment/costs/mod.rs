//! What a row costs in a slot, worked out on demand. Every cost is convex in the slot.
//!
//! Each kind is [`Penalty::placement`](crate::penalty::Penalty::placement) up to a constant for the row, in
//! a form that is quick on vectors.

mod bends;
mod cost;
mod general;
mod parabola;
mod polynomials;
mod powers;
mod termwise;

pub use cost::{Cost, Stretches};
pub use general::General;
pub use parabola::Parabola;
pub use polynomials::Polynomials;

#[cfg(test)]
mod tests;
