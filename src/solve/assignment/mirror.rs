//! Symmetry in time: where a sequence costs the same backwards, so do the optimal prices.

use crate::problem::Problem;

/// Whether nothing but fixed slots tells a sequence from its reverse.
pub fn is_symmetric(problem: &Problem) -> bool {
    problem.start == 0
        && problem.in_play().all(|spec| spec.penalty.is_symmetric() && !spec.has_window())
}

/// Averages prices with their mirror image.
pub fn mirror(prices: &mut [f64]) {
    let (front, back) = prices.split_at_mut(prices.len() / 2);
    for (early, late) in front.iter_mut().zip(back.iter_mut().rev()) {
        *early = early.midpoint(*late);
        *late = *early;
    }
}
