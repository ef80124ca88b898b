//! The paper's Z, Ψ and C tables, for teaching and checking. The solver never builds them.

use crate::base::{Result, ensure, error, memory};
use crate::plan::Plan;
use ndarray::{Array1, Array2};

/// The most slots for which [`Plan::tables`] is given, since two of the tables are square.
pub const MAX_TABLE_SLOTS: usize = 2000;

/// The assignment form of a plan (Kubiak and Sethi), rules aside.
///
/// There is a row for each copy, product by product, and a column for each slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Tables {
    /// Z: each copy's ideal slot, counting from 0, so one less than the paper's.
    pub ideal_slots: Array1<usize>,
    /// Ψ: the cost of the copy being on the wrong side of the end of the slot.
    pub psi: Array2<f64>,
    /// C: the cost of making the copy in the slot rather than in its ideal slot.
    pub costs: Array2<f64>,
}

impl Plan {
    /// The paper's tables for this plan's demands and penalties.
    pub fn tables(&self) -> Result<Tables> {
        let slots = self.slot_count();
        ensure!(
            slots <= MAX_TABLE_SLOTS,
            TooLarge,
            "the plan has {slots} slots; the limit for tables is {MAX_TABLE_SLOTS}"
        );
        let mut ideal_slots = memory::reserved(slots)?;
        let mut psi = memory::reserved(slots * slots)?;
        let mut costs = memory::filled(0.0, slots * slots)?;
        for (index, product) in self.products.iter().enumerate() {
            let rate = self.rate(index);
            for copy in 0..product.demand() {
                let row = psi.len();
                psi.extend(
                    (1..=slots).map(|elapsed| product.penalty.marginal(rate, copy, elapsed)),
                );
                let (psi, costs) = (&mut psi[row..], &mut costs[row..row + slots]);
                let ideal = psi.iter().position(|&marginal| marginal <= 0.0).unwrap_or(slots - 1);
                psi.iter_mut().for_each(|marginal| *marginal = marginal.abs());
                (0..ideal).rev().for_each(|slot| costs[slot] = costs[slot + 1] + psi[slot]);
                (ideal + 1..slots).for_each(|slot| costs[slot] = costs[slot - 1] + psi[slot - 1]);
                ensure!(
                    psi.iter().chain(&*costs).all(|cell| cell.is_finite()),
                    Overflow,
                    "the tables overflow; scale down the weight or exponent of {}",
                    self.label(index)
                );
                ideal_slots.push(ideal);
            }
        }
        let square = |cells| {
            Array2::from_shape_vec((slots, slots), cells)
                .map_err(|cause| error!(Internal, "{cause}"))
        };
        Ok(Tables {
            ideal_slots: Array1::from(ideal_slots),
            psi: square(psi)?,
            costs: square(costs)?,
        })
    }
}
