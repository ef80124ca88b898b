//! A guess at the prices of a whole plan. Nothing here needs to be exact: a poor guess only costs time.

mod dated;
mod dealer;
mod margins;
pub mod miniature;
mod opening;
mod pins;
mod relaxation;
mod thresholds;

use super::classes::Class;
use super::costs::Cost;
use super::lanes::Lanes;
use crate::base::{Result, Watch};
use crate::problem::Problem;
pub use opening::Guess;

impl Guess {
    /// `None` where a guess would be too far out to be worth making.
    pub fn new<'a, C: Cost<'a>, L: Lanes>(
        problem: &Problem,
        classes: &'a [Class<'a>],
        shapes: &'a [C::Shape],
        watch: &mut Watch,
    ) -> Result<Option<Self>> {
        // Units that dates force far out tie under such penalties, and a deal never settles.
        let has_dates = classes.iter().any(|class| class.spec.has_dates());
        if has_dates
            && classes.iter().any(|class| !class.is_filler && class.spec.penalty.is_straight())
        {
            return Ok(None);
        }
        let dated = dated::guess::<C, L>(problem, classes, shapes, watch)?;
        let pins = pins::choose(classes, dated.as_ref().map(|guess| &guess.slots[..]))?;
        let guess = match dated {
            Some(guess) => Some(guess),
            None => L::run(
                #[inline(always)]
                || Guess::relaxed(problem, classes, &pins, watch),
            )?,
        };
        Ok(guess.map(|guess| Guess { pins, ..guess }))
    }
}
