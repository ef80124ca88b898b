//! Builds a sequence slot by slot, by the clock. It always keeps the problem's own rules.

use super::spare::Spare;
use crate::book::{Book, Need, Service};
use crate::control::Watch;
use crate::problem::Problem;
use crate::solve::rules::dispatch::Dispatch;
use crate::{Result, memory};

/// Makes the most urgent need that has been released, in every slot.
pub fn earliest_due_first(problem: &Problem, book: &Book, watch: &mut Watch) -> Result<Vec<u32>> {
    let (mut dispatch, mut service) = (Dispatch::new(problem, watch)?, Service::after(book, &[])?);
    while let Some(slot) = dispatch.slot() {
        watch.spend(1 + problem.specs.len() / 4)?;
        make_required(problem, slot, &mut service, |_, _| ());
        let product = most_urgent(book, &dispatch, &mut service)?;
        dispatch.take(product);
        service.make(product, drop);
    }
    Ok(dispatch.finish())
}

/// Makes the copy that `guide` has first, among those that leave time for all that is due sooner.
pub fn follow(
    problem: &Problem,
    book: &Book,
    guide: &[u32],
    watch: &mut Watch,
) -> Result<Vec<u32>> {
    let (mut dispatch, mut service) = (Dispatch::new(problem, watch)?, Service::after(book, &[])?);
    let mut spare = Spare::new(book, &service.left)?;
    // The guide's slots, product by product, and where each product's begin.
    let mut wishes = memory::collected(0..guide.len() as u32)?;
    wishes.sort_unstable_by_key(|&slot| (guide[slot as usize], slot));
    let begin = |product| wishes.partition_point(|&slot| (guide[slot as usize] as usize) < product);
    let starts = memory::collected((0..problem.specs.len()).map(begin))?;
    while let Some(slot) = dispatch.slot() {
        watch.spend(1 + problem.specs.len() / 4)?;
        make_required(problem, slot, &mut service, |need, work| spare.take(need, work));
        let (now, mut best) = (service.pacer.now(), (u32::MAX, None));
        for (product, start) in starts.iter().enumerate() {
            if let Some(&wish) = wishes.get(start + dispatch.made[product])
                && wish < best.0
                && dispatch.allows(product)
                && let Some(need) = service.next_need(product)
                && spare.allows(need, now + service.next_slot(product).1)
            {
                best = (wish, Some(product));
            }
        }
        let product = best.1.map_or_else(|| most_urgent(book, &dispatch, &mut service), Ok)?;
        dispatch.take(product);
        make(&mut service, product, |need, work| spare.take(need, work));
    }
    Ok(dispatch.finish())
}

/// Calls `count` with the slot's most urgent need and its work.
fn make(service: &mut Service, product: usize, mut count: impl FnMut(usize, f64)) {
    let mut work = Some(service.next_slot(product).1);
    service.make(product, |delivery| {
        work.take().into_iter().for_each(|work| count(delivery.need as usize, work));
    });
}

/// Makes the built and the fixed slots before `slot`.
fn make_required(
    problem: &Problem,
    slot: usize,
    service: &mut Service,
    mut count: impl FnMut(usize, f64),
) {
    for product in (service.pacer.slot..slot).filter_map(|slot| problem.required_product(slot)) {
        make(service, product, &mut count);
    }
}

/// Where the rules allow only products that are not yet released, it is one of those.
fn most_urgent(book: &Book, dispatch: &Dispatch, service: &mut Service) -> Result<usize> {
    let allowed = (0..book.products.len()).filter(|&product| dispatch.allows(product));
    let rank = |need: usize| u64::from(book.needs[need].rank);
    let first = allowed.min_by_key(|&product| service.next_need(product).map_or(u64::MAX, rank));
    first.ok_or_else(Dispatch::stuck)
}

/// The book in which each unit that `sequence` makes late is due at `postponed` of its slot's end.
pub fn with_moved_dues(
    book: &Book,
    sequence: &[u32],
    postponed: impl Fn(f64) -> f64,
) -> Result<Book> {
    let mut deliveries = book.deliveries(sequence)?;
    deliveries.sort_unstable_by_key(|delivery| (delivery.need, delivery.slot));
    let mut needs = Vec::<Need>::new();
    for own in deliveries.chunk_by(|a, b| a.need == b.need) {
        let (need, first) = (book.needs[own[0].need as usize], needs.len());
        for delivery in own {
            let due = if book.is_breach(delivery) { postponed(delivery.end) } else { need.due };
            match needs[first..].last_mut() {
                Some(last) if last.due == due => last.units += delivery.units,
                _ => memory::push(&mut needs, Need { due, units: delivery.units, ..need })?,
            }
        }
    }
    book.with_needs(needs)
}
