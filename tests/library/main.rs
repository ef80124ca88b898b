//! The Rust API, against the paper and against brute force.

mod baselines;
mod calendar;
mod certificate;
mod method_page;
mod month;
mod optimality;
mod orders;
mod paper;
mod penalties;
mod reference;
mod rows;
mod rules;
mod scoring;
mod stopping;
mod timing;
mod tolerance;
