//! The limits that plans are held to and that solvers size their numbers by.

use super::error::{Result, ensure};

/// The most slots that a plan may have. A slot takes one unit, or one pack.
pub const MAX_SLOTS: usize = 10_000_000;
/// The most products that a plan with parts may have.
pub const MAX_PARTS_PRODUCTS: usize = 2000;

// A deviation is at most `slots²` ticks, and a double must hold that exactly.
const _: () = assert!((MAX_SLOTS as u64).pow(2) < 1 << f64::MANTISSA_DIGITS);

pub(crate) fn check_slot_count(count: u64) -> Result<usize> {
    ensure!(
        count <= MAX_SLOTS as u64,
        TooLarge,
        "the plan needs {count} slots; the limit is {MAX_SLOTS}"
    );
    Ok(count as usize)
}
