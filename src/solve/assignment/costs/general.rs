//! The cost in a plan that may mix penalties of every kind: each class gets the quickest that suits it.

use super::bends::{BendShape, Bends};
use super::cost::{Cost, Stretches};
use super::polynomials::{PolynomialShape, Polynomials};
use super::powers::{PowerShape, Powers, Zeta};
use super::termwise::Termwise;
use crate::base::{Result, Watch, memory};
use crate::penalty::Side;
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::lanes::Lanes;

#[derive(Clone, Copy)]
pub enum General<'a> {
    Polynomials(Polynomials),
    Powers(Powers<'a>),
    Bends(Bends<'a>),
    Termwise(Termwise<'a>),
}

pub enum GeneralShape<'a> {
    Polynomials(PolynomialShape),
    Powers(PowerShape),
    Bends(BendShape<'a>),
    Termwise(Termwise<'a>),
}

impl<'a> General<'a> {
    pub fn shapes(classes: &[Class<'a>], watch: &mut Watch) -> Result<Vec<GeneralShape<'a>>> {
        let mut shapes = memory::reserved(classes.len())?;
        // By exponent. Most plans have one.
        let mut zetas: Vec<Zeta> = Vec::new();
        for spec in classes.iter().map(|class| &class.spec) {
            watch.spend(1)?;
            let (penalty, rate) = (spec.penalty, spec.rate);
            // So that no cost overflows, even far outside a row's range.
            let is_tame = |side: &Side| side.at(2.0 * rate.slots as f64) < 1e270;
            shapes.push(match (&penalty.ahead, &penalty.behind) {
                _ if Polynomials::suits(spec) => {
                    GeneralShape::Polynomials(Polynomials::shape(spec))
                }
                (Side::Power(ahead), Side::Power(behind))
                    if Powers::suits(ahead) && Powers::suits(behind) =>
                {
                    let exponent = if ahead.weight > 0.0 { ahead } else { behind }.exponent;
                    let at = zetas.partition_point(|zeta| zeta.exponent < exponent);
                    if zetas.get(at).is_none_or(|zeta| zeta.exponent != exponent) {
                        watch.spend(1000 + zetas.len() / 4)?;
                        zetas.try_reserve(1)?;
                        zetas.insert(at, Zeta::new(exponent));
                    }
                    GeneralShape::Powers(Powers::shape(rate, [ahead, behind], zetas[at]))
                }
                (Side::Curve(ahead), Side::Curve(behind))
                    if is_tame(&penalty.ahead) && is_tame(&penalty.behind) =>
                {
                    GeneralShape::Bends(Bends::shape(rate, [ahead, behind]))
                }
                _ => GeneralShape::Termwise(Termwise::shape(penalty, rate)),
            });
        }
        Ok(shapes)
    }
}

macro_rules! of_its_kind {
    ($general:expr, $cost:ident => $value:expr) => {
        match $general {
            General::Polynomials($cost) => $value,
            General::Powers($cost) => $value,
            General::Bends($cost) => $value,
            General::Termwise($cost) => $value,
        }
    };
}

// Each of these is long, so it is compiled once and not into every scan.
impl<'a> Cost<'a> for General<'a> {
    type Shape = GeneralShape<'a>;

    #[inline(never)]
    fn of(shape: &'a GeneralShape<'a>, copy: usize) -> Self {
        match shape {
            GeneralShape::Polynomials(shape) => General::Polynomials(Cost::of(shape, copy)),
            GeneralShape::Powers(shape) => General::Powers(Cost::of(shape, copy)),
            GeneralShape::Bends(shape) => General::Bends(Cost::of(shape, copy)),
            GeneralShape::Termwise(shape) => General::Termwise(Cost::of(shape, copy)),
        }
    }

    #[inline(never)]
    fn at(&self, slot: f64) -> f64 {
        of_its_kind!(self, cost => cost.at(slot))
    }

    #[inline(never)]
    fn step(&self, slot: f64, later: bool) -> f64 {
        of_its_kind!(self, cost => cost.step(slot, later))
    }

    #[inline(never)]
    fn each<L: Lanes>(&self, slots: L) -> L {
        L::run(
            #[inline(always)]
            || of_its_kind!(self, cost => cost.each(slots)),
        )
    }

    #[inline(never)]
    fn lower_bound<L: Lanes>(&self, stretches: Stretches<L>, from: f64) -> L {
        L::run(
            #[inline(always)]
            || of_its_kind!(self, cost => cost.lower_bound(stretches, from)),
        )
    }
}
