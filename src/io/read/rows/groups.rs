//! A table that falls wholly into groups, each with a row for its sum, as a pivot table does.

use super::plan_row::{Figure, Judgement, PlanRow, agree};
use super::signs::{is_odd, is_sparse};
use crate::base::{Result, memory};
use crate::io::read::table::InputTable;
use std::ops::Range;

/// `wanted` says whether each group's own row is looked for above it or below it.
pub fn judge(table: &InputTable, entries: &mut [PlanRow], wanted: Judgement) -> Result<()> {
    let mut places = memory::gathered((0..entries.len()).filter(|&at| entries[at].is_product()))?;
    // A table with totals among its products has shown how it marks them.
    if places.last().is_none_or(|&last| {
        !entries[places[0]..last]
            .iter()
            .all(|entry| entry.is_product() || entry.judgement == Judgement::Remark)
    }) {
        return Ok(());
    }
    if wanted == Judgement::Total {
        places.reverse();
    }
    let Some(groups) = split(entries, &places)? else { return Ok(()) };
    let head = |group: &Range<usize>| &entries[places[group.start]];
    let members =
        |group: &Range<usize>| places[group.start + 1..group.end].iter().map(|&at| &entries[at]);
    let sum: f64 = groups.iter().map(|group| head(group).units()).sum();
    let is_confirmed = entries
        .iter()
        .any(|entry| entry.judgement == Judgement::Total && agree(entry.units(), sum));
    let several = groups.len() > 1;
    let judgement = if is_confirmed
        || (several && groups.iter().all(|group| is_sparse(table, head(group), members(group))))
    {
        wanted
    } else if several && groups.iter().all(|group| is_odd(head(group), members(group))) {
        Judgement::Either
    } else if several && groups.iter().all(|group| group.len() > 2) {
        Judgement::Doubtful
    } else {
        return Ok(());
    };
    groups.iter().for_each(|group| entries[places[group.start]].judgement = judgement);
    Ok(())
}

/// Cuts `places` into groups that each start with their sum, if that leaves none over. Groups of
/// one product alone do not count, since any list of equal demands has those.
fn split(entries: &[PlanRow], places: &[usize]) -> Result<Option<Vec<Range<usize>>>> {
    let (mut groups, mut at) = (Vec::new(), 0);
    let units = |at: usize| places.get(at).map(|&place| entries[place].units());
    while let Some(stated) = units(at) {
        let (start, mut sum) = (at, 0.0);
        at += 1;
        while let Some(next) =
            units(at).filter(|&next| next == 0.0 || (sum < stated && !agree(stated, sum)))
        {
            (sum, at) = (sum + next, at + 1);
        }
        if stated == 0.0 || !agree(stated, sum) {
            return Ok(None);
        }
        memory::push(&mut groups, start..at)?;
    }
    let has_figure =
        |at: &usize| matches!(entries[places[*at]].figure, Figure::Number(units) if units > 0.0);
    let is_sound = groups.iter().any(|group| group.clone().filter(has_figure).count() > 2);
    Ok(is_sound.then_some(groups))
}
