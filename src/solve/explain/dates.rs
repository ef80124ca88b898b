//! Why the orders' dates cannot be met, in dates and order numbers.

use crate::base::wording::{counted, written};
use crate::base::{Error, Result, error, memory};
use crate::orders::{Delivery, Pegging};
use crate::plan::{Plan, Timeline, rounded_down};

/// With numbers of 60 characters, more could overrun the text that the C ABI keeps.
const ORDERS_LISTED: usize = 4;

/// `nearest` is the sequence that came nearest to the dates.
pub fn refusal(
    plan: &Plan,
    timeline: &Timeline,
    nearest: &[u32],
    is_proven: bool,
) -> Result<Error> {
    let order_book = &timeline.order_book;
    let mut breaches = order_book.deliveries(nearest)?;
    breaches.retain(|delivery| order_book.is_breach(delivery));
    let order_of = |delivery: &Delivery| plan.order_of(order_book, delivery);
    let (kind, opening): (fn(String) -> Error, _) = match is_proven {
        true => (Error::Infeasible, "the dates cannot all be met"),
        false => (
            Error::NotFound,
            "no sequence that meets all the dates was found, though there may be one",
        ),
    };
    if let Some(order) = breaches.iter().find(|delivery| delivery.is_early).and_then(order_of) {
        let label = plan.order_label(order);
        return Ok(Error::with_text(
            kind,
            format_args!(
                "{opening}: the other rules make {label} start before its earliest date; move that date, or loosen a fixed slot, a window or a limit"
            ),
        ));
    }
    // Each late order's last delivery, the most urgent first.
    breaches.sort_unstable_by_key(|late| {
        let need = &order_book.needs[late.need as usize];
        (need.rank, need.order, !late.slot)
    });
    let mut late = memory::copied(&breaches)?;
    late.dedup_by_key(|late| late.need);
    let late =
        late.iter().filter_map(|late| Some((order_of(late)?, order_of(late)?.due?, late.end)));
    let Some((_, first_due, _)) = late.clone().next() else {
        return Err(error!(Internal, "a refusal of dates has no late order"));
    };
    let is_first =
        |late: &&Delivery| order_of(late).is_some_and(|order| order.due == Some(first_due));
    let short: u64 = breaches.iter().filter(is_first).map(|late| u64::from(late.units)).sum();
    let orders = written(|out| {
        for (order, due, end) in late.clone().take(ORDERS_LISTED) {
            let (label, end) = (plan.order_label(order), timeline.finish_date(end).with_time());
            write!(out, "; {label}, due {due}, would be finished on {end}")?;
        }
        match late.clone().count().saturating_sub(ORDERS_LISTED) {
            0 => Ok(()),
            more => write!(out, "; {more} more would be late"),
        }
    });
    let takt = sufficient_takt(plan, timeline)?;
    let remedy = written(|out| match takt {
        Some(takt) => write!(out, "set a takt of {takt} s or less"),
        None if plan.has_slot_rules() => out.write_str("loosen a rule, move a date"),
        None => out.write_str("shorten the takt, move a date"),
    });
    let short = counted(short as usize, "unit");
    Ok(Error::with_text(
        kind,
        format_args!(
            "{opening}: by {first_due} the line is {short} short{orders}; add working time, {remedy}, or allow lateness"
        ),
    ))
}

pub fn unfilled_pack(plan: &Plan, order: usize) -> Error {
    let order = &plan.orders[order];
    let due = written(|out| order.due.map_or(Ok(()), |due| write!(out, ", due {due},")));
    error!(
        Infeasible,
        "the dates cannot all be met: {}{due} leaves a pack of {} of {} part-filled, and the orders that would fill it may not start by then; order whole packs, move a date, or allow lateness",
        plan.order_label(order),
        plan.products[order.product].pack_size,
        plan.label(order.product)
    )
}

/// The longest takt that meets every due date, where nothing else stands in the way.
fn sufficient_takt(plan: &Plan, timeline: &Timeline) -> Result<Option<f64>> {
    let order_book = &timeline.order_book;
    let is_plain = !plan.has_slot_rules()
        && order_book.built == order_book.first_timed
        && !plan.has_cycle_times()
        && order_book.needs.iter().all(|need| need.release <= order_book.begin);
    if !is_plain {
        return Ok(None);
    }
    let left = Pegging::after(order_book, &plan.rules.built)?.left;
    let mut dues = memory::reserved(left.len())?;
    order_book.add_up(
        &left,
        |need| need.due,
        |at, before, after| {
            let packing = order_book.products[order_book.needs[at].product as usize];
            let packed = |units| packing.units_in(packing.copies_for(units));
            dues.push((order_book.needs[at].due, packed(after) - packed(before)));
        },
    )?;
    dues.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut units, mut takt) = (0.0, f64::INFINITY);
    for (due, more) in dues {
        units += f64::from(more);
        takt = takt.min((due - order_book.begin) / units);
    }
    Ok(Some(rounded_down(takt)).filter(|&takt| takt > 0.0))
}
