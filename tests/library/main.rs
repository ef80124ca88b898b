//! The Rust API, against the paper and against brute force.

mod baselines;
mod certificate;
mod optimality;
mod paper;
mod penalties;
mod reference;
mod rows;
mod rules;
mod scoring;
mod stopping;
mod timing;
mod tolerance;
