//! The temperature of each tier: the rise that is taken about one time in three.
//!
//! A tier that is held strictly at its best blocks most moves. So an earlier tier may slip now and
//! then, and is cooled whenever it has.

use super::anneal::Annealer;
use super::standing::TIERS;
use super::tune;

/// A rigid tier's temperature is this share of the next one's, so that it outweighs any change there.
const RIGID: f64 = 1e-12;
/// No temperature is lower, so that its inverse is finite.
const COLDEST: f64 = 1e-290;

pub struct Heat {
    tier: usize,
    grains: [f64; TIERS],
    is_rigid: [bool; TIERS],
    /// For each earlier tier, in its grains.
    warmth: [f64; TIERS],
    /// The steps at which each was last at its best.
    held_at: [f64; TIERS],
    pub temperatures: [f64; TIERS],
}

impl Heat {
    /// For work on `tier`. A tier with no rules has an infinite grain.
    pub fn new(tier: usize, grains: [f64; TIERS], is_rigid: [bool; TIERS]) -> Self {
        Heat {
            tier,
            grains,
            is_rigid,
            warmth: [0.05; TIERS],
            held_at: [0.0; TIERS],
            temperatures: [1.0; TIERS],
        }
    }

    /// Sets the temperatures for a round. Gives a tier that has not been at its best for `patience` steps.
    pub fn adjust(
        &mut self,
        temperature: f64,
        annealer: &Annealer,
        patience: f64,
    ) -> Option<usize> {
        self.temperatures[self.tier] = temperature.max(COLDEST);
        let (mut rigid, mut lost) = (1.0, None);
        for tier in (0..self.tier).rev().filter(|&tier| self.grains[tier].is_finite()) {
            let warmth = &mut self.warmth[tier];
            if annealer.has_slipped(tier) {
                *warmth *= 1.0 - tune("RATE", 0.01);
                lost = lost.or((annealer.steps - self.held_at[tier] > patience).then_some(tier));
            } else {
                *warmth = (*warmth * (1.0 + tune("RATE", 0.01) * tune("OVER", 1.5)))
                    .min(tune("UPPER", 0.2));
                self.held_at[tier] = annealer.steps;
            }
            rigid *= RIGID;
            let is_rigid = self.is_rigid[tier] || tune("UPPER", 0.2) == 0.0;
            self.temperatures[tier] =
                (self.grains[tier] * if is_rigid { rigid } else { *warmth }).max(COLDEST);
        }
        lost.filter(|&tier| !self.is_rigid[tier])
    }
}
