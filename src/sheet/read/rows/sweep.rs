//! Totals and headings that are found by their sums. Adding up is never enough by itself, since
//! demands of 2, 3 and 5 do; the row must also differ from the others in some way.

use super::plan_row::{Judgement, PlanRow, agree};
use super::signs::{Members, is_namesake, is_odd, is_sparse, sums_other_columns};
use crate::sheet::read::labels::{TotalSign, stated_count};
use crate::sheet::read::role::Role;
use crate::sheet::read::table::Table;
use crate::{Result, memory};

/// The products that a sweep has passed.
struct Passed {
    /// Their places among the entries.
    places: Vec<usize>,
    /// The sum before each, and after the last.
    sums: Vec<f64>,
    /// How many had been passed at the start, and at each total and heading.
    edges: Vec<usize>,
}

/// The latest products, whose demands add up to a row's figure.
#[derive(Clone, Copy)]
struct Span {
    rows: usize,
    /// It is a whole section of the table, and not just any run of rows.
    is_section: bool,
}

impl Passed {
    fn span(&self, figure: f64) -> Option<Span> {
        let count = self.places.len();
        let before = self.sums[count] - figure;
        let fits =
            |start: usize| start < count && agree(self.sums[count], self.sums[start] + figure);
        let is_short = |start: usize| self.sums[start] < before && !fits(start);
        let edge = self
            .edges
            .get(self.edges.partition_point(|&edge| is_short(edge)))
            .filter(|&&edge| fits(edge));
        let start = edge.copied().or_else(|| {
            let after = self.sums.partition_point(|&sum| sum <= before + 1e-9);
            after.checked_sub(1).filter(|&start| fits(start))
        })?;
        Some(Span { rows: count - start, is_section: edge.is_some() })
    }

    fn mark_edge(&mut self) -> Result<()> {
        memory::push(&mut self.edges, self.places.len())
    }
}

/// Finds the rows that sum those above them (`Judgement::Total`) or below them (`Judgement::Heading`).
/// Once a table is known to have such rows, one may also stand for a single product.
pub fn sweep(
    table: &Table,
    entries: &mut [PlanRow],
    wanted: Judgement,
    has_others: bool,
) -> Result<()> {
    let count = entries.len();
    let mut passed = Passed {
        places: memory::reserved(count)?,
        sums: memory::reserved(count + 1)?,
        edges: Vec::new(),
    };
    passed.sums.push(0.0);
    passed.mark_edge()?;
    let counts_rows = entries.iter().filter(|entry| stated_count(entry.name).is_some()).count() > 1;
    let split_before = entries.iter().filter(|entry| entry.judgement == Judgement::Either).count();
    for step in 0..count {
        let at = if wanted == Judgement::Total { step } else { count - 1 - step };
        let entry = &entries[at];
        let span = Some(entry.units())
            .filter(|&units| units > 0.0 && entry.is_product())
            .and_then(|units| passed.span(units));
        if let Some(span) = span {
            let members = passed.places.iter().rev().take(span.rows).map(|&place| &entries[place]);
            let counted = stated_count(entry.name).is_some_and(|rows| rows == span.rows);
            let judgement = match weigh(table, entry, members, span, wanted == Judgement::Total) {
                _ if counted && (counts_rows || span.rows > 1) => wanted,
                Evidence::Enough => wanted,
                Evidence::EnoughAmongOthers if has_others => wanted,
                Evidence::Split => Judgement::Either,
                Evidence::Some if entry.judgement == Judgement::Product => Judgement::Doubtful,
                _ => entry.judgement,
            };
            entries[at].judgement = judgement;
        }
        let entry = &entries[at];
        // A row with no name is refused if it turns out to be no total, so it is in no sum.
        let counts = entry.is_product() && !entry.name.is_empty();
        if counts {
            passed.sums.push(passed.sums[passed.places.len()] + entry.units());
            passed.places.push(at);
        }
        if !counts || entry.judgement == Judgement::Either {
            passed.mark_edge()?;
        }
    }
    // What happens twice is no chance.
    let is_split = |entry: &&mut PlanRow| entry.judgement == Judgement::Either;
    if entries.iter_mut().filter(is_split).count() > split_before + 1 {
        entries.iter_mut().filter(is_split).for_each(|entry| entry.judgement = wanted);
    }
    Ok(())
}

enum Evidence {
    None,
    /// Worth a note.
    Some,
    /// As much for as against.
    Split,
    /// Enough in a table that has other totals or headings.
    EnoughAmongOthers,
    Enough,
}

fn weigh<'e, 'a: 'e>(
    table: &Table<'a>,
    entry: &PlanRow<'a>,
    members: impl Members<'e, 'a>,
    span: Span,
    is_below: bool,
) -> Evidence {
    let (several, sparse) = (span.rows > 1, is_sparse(table, entry, members.clone()));
    let (namesake, flagged) = (is_namesake(entry, members.clone()), entry.is_flagged(table));
    let has_formula = table.cell(entry.row, Role::Demand).is_some_and(|cell| cell.adds_column);
    if entry.sign == TotalSign::Likely && (is_below || span.is_section && several) {
        return Evidence::Enough;
    }
    if (has_formula && several) || (flagged && (namesake || sparse || entry.name.is_empty())) {
        return Evidence::Enough;
    }
    let odd = span.is_section && is_odd(entry, members.clone());
    let stands_apart = sparse || flagged || (is_below && entry.is_set_off);
    // With no name and no other cell, a row above others is more likely a mistake than a heading.
    let is_nameless = entry.name.is_empty() && (is_below || entry.row.cells().len() > 1);
    let is_summary = (namesake && sparse)
        || (odd && flagged)
        || (span.is_section && (is_nameless || (is_below && entry.sign == TotalSign::Within)));
    match (is_summary, several) {
        (true, true) => Evidence::Enough,
        (true, false) => Evidence::EnoughAmongOthers,
        (false, true)
            if span.is_section
                && is_below
                && span.rows > 2
                && sums_other_columns(table, entry, members) =>
        {
            Evidence::Enough
        }
        (false, true) if odd && stands_apart => Evidence::Split,
        (false, true)
            if span.is_section && (stands_apart || odd || entry.sign > TotalSign::None) =>
        {
            Evidence::Some
        }
        _ => Evidence::None,
    }
}
