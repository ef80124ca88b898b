//! A guess at the prices of a whole plan. Nothing here needs to be exact: a poor guess only costs time.

mod date_pricing;
mod dated;
mod first_prices;
mod fixed_rows;
mod margins;
pub mod miniature;
mod relaxation;
mod thresholds;

use super::classes::Class;
use super::costs::Cost;
use super::lanes::Lanes;
use crate::base::{Result, Watch};
use crate::problem::Problem;
pub use first_prices::Guess;

impl Guess {
    /// `None` where a guess would be too far out to be worth making.
    pub fn new<'a, C: Cost<'a>, L: Lanes>(
        problem: &Problem,
        classes: &'a [Class<'a>],
        shapes: &'a [C::Shape],
        watch: &mut Watch,
    ) -> Result<Option<Self>> {
        // Units that dates force far out tie under such penalties, and date pricing never settles.
        let has_dates = classes.iter().any(|class| class.spec.has_dates());
        if has_dates
            && classes.iter().any(|class| !class.is_filler && class.spec.penalty.is_straight())
        {
            return Ok(None);
        }
        let dated = dated::guess::<C, L>(problem, classes, shapes, watch)?;
        let fixed_rows = fixed_rows::choose(classes, dated.as_ref().map(|guess| &guess.slots[..]))?;
        let guess = match dated {
            Some(guess) => Some(guess),
            None => L::run(
                #[inline(always)]
                || Guess::relaxed(problem, classes, &fixed_rows, watch),
            )?,
        };
        Ok(guess.map(|guess| Guess { fixed_rows, ..guess }))
    }
}
