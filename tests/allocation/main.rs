//! Whichever allocation fails, a call gives `PRV_OUT_OF_MEMORY` and writes nothing. One that was
//! made in the usual way would abort this test.

// Every call passes pointers to live local arrays of the stated sizes.
#![allow(clippy::undocumented_unsafe_blocks)]

mod cells;
mod grids;
mod lines;
mod month;
mod named;
mod planner;
mod plans;
mod ration;
mod scene;
mod sheets;
