//! What all formats with sheets have in common.

pub mod address;
pub mod choice;
pub mod contents;
pub mod grid_builder;
pub mod number_styles;
pub mod planner;
pub mod shared_texts;
pub mod sheets;
mod unsorted;
