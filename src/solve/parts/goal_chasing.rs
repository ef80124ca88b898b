//! Monden's goal chasing: make the product that leaves the parts nearest to their even shares.
//! It chooses among the products that the rules allow, the lowest number first on a tie.

use super::bill::{Bill, Cursor};
use crate::base::{Result, Watch};
use crate::solve::feasibility::dispatch::Dispatch;

pub fn sequence(bill: &Bill, watch: &mut Watch) -> Result<Vec<u32>> {
    let mut dispatch = Dispatch::new(bill.problem, watch)?;
    let mut sequence = bill.problem.skeleton()?;
    let mut cursor = Cursor::new(bill)?;
    while let Some(slot) = dispatch.slot() {
        watch.set_done(slot as f64 / sequence.len() as f64);
        cursor.advance(bill, &sequence, slot, watch)?;
        let cost = |product: usize| {
            let penalty = |more| bill.penalty(product, cursor.made[product] + more, slot + 1);
            (cursor.rises[product] + (penalty(1) - penalty(0)), product)
        };
        let allowed = (0..cursor.made.len()).filter(|&product| dispatch.allows(product));
        let cheapest = allowed.map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
        let product = cheapest.ok_or_else(Dispatch::stuck)?.1;
        dispatch.take(product);
        sequence[slot] = product as u32;
    }
    Ok(sequence)
}
