//! Line rules, against brute force and against planted sequences.

mod clock;
mod dates;
mod day;
mod draw;
mod edges;
mod full_batches;
mod medium;
#[allow(dead_code)]
#[path = "../library/month.rs"]
mod month;
mod order_list;
#[allow(dead_code)]
#[path = "../library/reference.rs"]
mod reference;
mod refusing;
mod rule;
mod seeds;
mod small;
mod tradeoff;
mod verdict;
