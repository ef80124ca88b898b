//! The threshold at one boundary between slots: the marginal cost that lets just enough units
//! come before it.
//!
//! A class makes its units in order, so only two of them matter: the last before the boundary and
//! the next after it.

use crate::base::{Result, Watch, memory};
use crate::solve::assignment::lanes::{Eight, Lanes, WIDTH};

/// Marginal costs that differ by less than this share count as tied, so that rounding moves no unit.
const TIE: f64 = 1e-9;

/// How much more a unit costs before a boundary than after it, as a line in the boundary's place.
#[derive(Clone, Copy)]
pub struct Marginal {
    pub intercept: f64,
    pub slope: f64,
}

impl Marginal {
    /// For a unit that must come before the boundary, and one that must come after it.
    pub const BEFORE: Self = Self::constant(f64::NEG_INFINITY);
    pub const AFTER: Self = Self::constant(f64::INFINITY);

    pub const fn constant(intercept: f64) -> Self {
        Marginal { intercept, slope: 0.0 }
    }

    fn negated(self) -> Self {
        Marginal { intercept: -self.intercept, slope: -self.slope }
    }
}

/// The direction in which a unit crosses a boundary.
#[derive(Clone, Copy)]
pub enum Direction {
    Later,
    Earlier,
}

/// One marginal cost for each class: the intercepts and the slopes of eight at a time.
struct Marginals(Vec<[Eight; 2]>);

impl Marginals {
    fn new(classes: usize) -> Result<Self> {
        Ok(Self(memory::filled([[f64::INFINITY; WIDTH], [0.0; WIDTH]], classes.div_ceil(WIDTH))?))
    }

    #[inline(always)]
    fn replace(&mut self, class: usize, with: Marginal) -> Marginal {
        let [intercepts, slopes] = &mut self.0[class / WIDTH];
        Marginal {
            intercept: std::mem::replace(&mut intercepts[class % WIDTH], with.intercept),
            slope: std::mem::replace(&mut slopes[class % WIDTH], with.slope),
        }
    }

    /// The least at `place`, and a class that has it unless it is infinite.
    #[inline(always)]
    fn least<L: Lanes>(&self, place: f64) -> (f64, usize) {
        let (mut least, mut groups) = (L::splat(f64::INFINITY), L::splat(0.0));
        let mut group = L::splat(0.0);
        for [intercepts, slopes] in &self.0 {
            let values = L::load(intercepts) + L::load(slopes) * L::splat(place);
            // The groups rise, so the greatest that was ever below the least is the one that holds it.
            groups = groups.greater(values.if_below(least, group, L::splat(0.0)));
            least = values.lesser(least);
            group = group + L::splat(1.0);
        }
        let value = least.least();
        let lane = L::splat(value).below(least).trailing_ones() as usize % WIDTH;
        (value, groups.store()[lane] as i32 as usize * WIDTH + lane)
    }
}

/// Each class's last unit before the boundary, and its next after it.
pub struct Margins {
    /// Negated, so that the least of either list is the first to cross.
    last: Marginals,
    next: Marginals,
}

impl Margins {
    pub fn new(classes: usize) -> Result<Self> {
        Ok(Margins { last: Marginals::new(classes)?, next: Marginals::new(classes)? })
    }

    pub fn set(&mut self, class: usize, last: Marginal, next: Marginal) {
        self.last.replace(class, last.negated());
        self.next.replace(class, next);
    }

    /// Moves units across the boundary at `place` until `lacking` more are before it, and none of
    /// them is dearer than one after it. Returns the marginal costs of the last and the next, between
    /// which the threshold lies; or `None` if that is impossible or takes more than `most` moves.
    ///
    /// `cross` is given a class, the direction in which its unit moves and that unit's marginal cost. It
    /// returns the marginal cost of the unit that this brings to the margin.
    #[inline(always)]
    pub fn settle<L: Lanes>(
        &mut self,
        place: f64,
        mut lacking: isize,
        most: usize,
        watch: &mut Watch,
        mut cross: impl FnMut(usize, Direction, f64) -> Marginal,
    ) -> Result<Option<(f64, f64)>> {
        for _ in 0..=most {
            watch.spend(1 + self.next.0.len() / 4)?;
            if lacking > 0 {
                let (next, class) = self.next.least::<L>(place);
                if next == f64::INFINITY {
                    break;
                }
                let crossed = self.next.replace(class, cross(class, Direction::Earlier, next));
                self.last.replace(class, crossed.negated());
                lacking -= 1;
                continue;
            }
            let (negated, class) = self.last.least::<L>(place);
            let (last, is_stuck) = (-negated, negated == f64::INFINITY);
            if lacking == 0 {
                let (next, _) = self.next.least::<L>(place);
                if is_stuck || last - next <= TIE * last.abs() {
                    return Ok(Some((last, next)));
                }
            } else if is_stuck {
                break;
            }
            let crossed = self.last.replace(class, cross(class, Direction::Later, last).negated());
            self.next.replace(class, crossed.negated());
            lacking += 1;
        }
        Ok(None)
    }
}
