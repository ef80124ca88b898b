//! The tables of a period with a calendar. Each opens with a row of titles.

mod days;
mod orders;
mod stock;

pub use days::units;
pub use orders::orders;
pub use stock::{cumulative, stock};
