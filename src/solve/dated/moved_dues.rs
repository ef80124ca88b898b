//! Moves due dates that cannot be met to where the least late sequence meets them.

use super::slots::SlotTimeBounds;
use crate::base::{Result, Watch, memory};
use crate::orders::{CopyRanges, Delivery, Need, OrderBook, Tie};

/// The order book in which each unit that `sequence` makes late is due at `postponed` of its slot's end.
/// With `has_ties`, equally urgent units may trade those dates, which takes equal slots.
pub fn order_book(
    order_book: &OrderBook,
    sequence: &[u32],
    has_ties: bool,
    postponed: impl Fn(f64) -> f64,
) -> Result<OrderBook> {
    let mut deliveries = order_book.deliveries(sequence)?;
    deliveries.iter_mut().filter(|one| order_book.is_breach(one)).for_each(|late| {
        late.due = postponed(late.end);
    });
    let (ties, tied_dues) =
        if has_ties { tie(order_book, &mut deliveries)? } else { Default::default() };
    deliveries.sort_unstable_by_key(|delivery| (delivery.need, delivery.slot));
    let mut needs = Vec::<Need>::new();
    for own in deliveries.chunk_by(|a, b| a.need == b.need) {
        let (need, first) = (order_book.needs[own[0].need as usize], needs.len());
        // From the last, since no unit can be later than those after it.
        for &Delivery { due, units, .. } in own.iter().rev() {
            match needs[first..].last_mut() {
                Some(later) if later.due <= due => later.units += units,
                _ => memory::push(&mut needs, Need { due, units, ..need })?,
            }
        }
    }
    let mut moved = order_book.with_needs(needs)?;
    (moved.ties, moved.tied_dues) = (ties, tied_dues);
    Ok(moved)
}

/// Finds the ties and their dates, and makes all that their slots deliver due at the last of those.
fn tie(order_book: &OrderBook, deliveries: &mut [Delivery]) -> Result<(Vec<Tie>, Vec<f64>)> {
    let need = |slot: &[Delivery]| &order_book.needs[slot[0].need as usize];
    let slots = deliveries.chunk_by_mut(|a, b| a.slot == b.slot).skip(order_book.built);
    let mut slots = memory::gathered(slots.filter(|slot| need(slot).rank > 0))?;
    slots.sort_unstable_by_key(|slot| (need(slot).rank, slot[0].slot));
    let (mut ties, mut dues) = (Vec::new(), Vec::new());
    for equals in slots.chunk_by_mut(|a, b| need(a).rank == need(b).rank) {
        let (Need { rank, product, .. }, last) =
            (*need(equals[0]), equals[equals.len() - 1][0].due);
        if equals[0][0].due < last && equals.iter().any(|slot| need(slot).product != product) {
            memory::push(&mut ties, Tie { rank, turns: [dues.len(), dues.len() + equals.len()] })?;
            for slot in equals {
                memory::push(&mut dues, slot[0].due)?;
                slot.iter_mut().for_each(|delivery| delivery.due = delivery.due.max(last));
            }
        }
    }
    Ok((ties, dues))
}

/// Ranges know only a tie's last date, which may leave time to spare. Up to the date before, the line is
/// busy with the tie and what is more urgent, so this makes the other copies wait. `sequence` is the
/// least late, and `time_bounds` are for its moved dates.
pub fn hold_for_ties(
    time_bounds: &SlotTimeBounds,
    sequence: &[u32],
    ranges: &mut CopyRanges,
    watch: &mut Watch,
) -> Result<()> {
    let order_book = time_bounds.order_book;
    if order_book.ties.is_empty() {
        return Ok(());
    }
    let mut slots = order_book.deliveries(sequence)?;
    slots.dedup_by_key(|delivery| delivery.slot);
    let slots = &slots[order_book.built..];
    let rank_in = |slot: &Delivery| order_book.needs[slot.need as usize].rank;
    let ending_by = |due| slots.partition_point(|slot| slot.end <= due + order_book.allowance);
    for &Tie { rank, turns: [first, end] } in &order_book.ties {
        let (dues, last) = (&order_book.tied_dues[first..end], order_book.tied_dues[end - 1]);
        // With no time to spare, the last date says it all.
        if rank_in(&slots[ending_by(last) - 1]) == rank {
            continue;
        }
        let busy_until = ending_by(dues[dues.partition_point(|&due| due < last) - 1]);
        watch.spend(busy_until + order_book.needs.len())?;
        let last_spare = slots[..busy_until].iter().rposition(|slot| rank_in(slot) > rank);
        let may_be_sooner = |need: &Need| {
            need.rank <= rank || last_spare.is_some_and(|slot| time_bounds.may_start(need, slot))
        };
        time_bounds.hold_all_but(may_be_sooner, busy_until, ranges);
    }
    ranges.close();
    Ok(())
}
