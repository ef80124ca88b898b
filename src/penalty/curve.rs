//! Convex piecewise-linear penalties, given as points.

use crate::base::memory::TryClone;
use crate::base::{Result, ensure, memory};

/// The most points that a penalty curve may have.
pub const MAX_CURVE_POINTS: usize = 1000;

/// Points typed as decimals are seldom exactly in line; slopes this close count as equal.
const SLOPE_TOLERANCE: f64 = 1e-10;

/// Half a curve, as the distances at which it gets steeper.
#[derive(Debug, PartialEq)]
pub(crate) struct Curve(Vec<Bend>);

impl TryClone for Curve {
    fn try_clone(&self) -> Result<Self> {
        memory::copied(&self.0).map(Curve)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bend {
    pub distance: f64,
    pub added_slope: f64,
}

fn slope(piece: &[(f64, f64)]) -> f64 {
    (piece[1].1 - piece[0].1) / (piece[1].0 - piece[0].0)
}

impl Curve {
    /// Checks the points and returns the ahead and the behind half.
    pub fn halves(points: &[(f64, f64)], first_number: usize) -> Result<(Curve, Curve)> {
        check(points, first_number)?;
        let mirrored = memory::collected(points.iter().rev().map(|&(x, cost)| (-x, cost)))?;
        Ok((Curve::right_of_zero(points)?, Curve::right_of_zero(&mirrored)?))
    }

    fn right_of_zero(points: &[(f64, f64)]) -> Result<Curve> {
        let mut bends = memory::reserved(points.len())?;
        let mut so_far = 0.0;
        for piece in points.windows(2).filter(|piece| piece[1].0 > 0.0) {
            if slope(piece) > so_far * (1.0 + SLOPE_TOLERANCE) {
                let distance = piece[0].0.max(0.0);
                bends.push(Bend { distance, added_slope: slope(piece) - so_far });
                so_far = slope(piece);
            }
        }
        Ok(Curve(bends))
    }

    #[inline]
    pub fn bends_before(&self, distance: f64) -> impl Iterator<Item = &Bend> {
        self.0.iter().take_while(move |bend| bend.distance < distance)
    }

    pub fn at(&self, distance: f64) -> f64 {
        self.bends_before(distance)
            .fold(0.0, |total, bend| total + bend.added_slope * (distance - bend.distance))
    }

    /// The sum over `count` distances, `step` apart, from `farthest` inwards.
    pub fn sum(&self, farthest: f64, step: f64, count: f64) -> f64 {
        self.bends_before(farthest).fold(0.0, |total, bend| {
            // The distances past the bend are an arithmetic series, from `past` down.
            let past = farthest - bend.distance;
            let terms = (past / step).ceil().min(count);
            total + bend.added_slope * terms * (past - step * (terms - 1.0) * 0.5)
        })
    }
}

fn check(points: &[(f64, f64)], first: usize) -> Result<()> {
    let count = points.len();
    ensure!(count >= 2, InvalidArgument, "a curve needs at least 2 points, and this has {count}");
    ensure!(
        count <= MAX_CURVE_POINTS,
        TooLarge,
        "the curve has {count} points; the limit is {MAX_CURVE_POINTS}"
    );
    for (point, &(x, cost)) in (first..).zip(points) {
        ensure!(
            x.is_finite() && cost.is_finite() && cost >= 0.0,
            InvalidArgument,
            "curve point {point} is ({x:?}, {cost:?}); both must be finite, and the cost 0 or more"
        );
    }
    for (point, piece) in (first + 1..).zip(points.windows(2)) {
        ensure!(
            piece[1].0 > piece[0].0 && slope(piece).is_finite(),
            InvalidArgument,
            "curve point {point} is at deviation {:?}, after {:?}; deviations must rise",
            piece[1].0,
            piece[0].0
        );
    }
    for (point, three) in (first + 1..).zip(points.windows(3)) {
        let (before, after) = (slope(three), slope(&three[1..]));
        ensure!(
            after >= before - SLOPE_TOLERANCE * before.abs(),
            InvalidArgument,
            "the curve is not convex at point {point}: its slope falls from {before:?} to {after:?}"
        );
    }
    let ends = [(first, -slope(points)), (first + count - 1, slope(&points[count - 2..]))];
    for (point, outward_slope) in ends {
        ensure!(
            outward_slope >= 0.0,
            InvalidArgument,
            "the curve would go below zero beyond point {point}; add a point further out"
        );
    }
    // A convex curve that is never negative is zero at zero only at a point or on a flat piece.
    let after = points.partition_point(|point| point.0 < 0.0);
    let piece = after.clamp(1, count - 1) - 1;
    let on_zero = points.get(after).is_some_and(|&point| point == (0.0, 0.0));
    ensure!(
        on_zero || (points[piece].1 == 0.0 && points[piece + 1].1 == 0.0),
        InvalidArgument,
        "the curve must cost 0 at deviation 0, and between points {} and {} it does not",
        first + piece,
        first + piece + 1
    );
    Ok(())
}
