//! Totals and headings that are found by their sums. Adding up is never enough by itself, since
//! demands of 2, 3 and 5 do; the row must also differ from the others in some way.

use super::plan_row::{Judgement, PlanRow, agree};
use super::signs::{COMPARED, Members, is_namesake, is_odd, is_sparse};
use crate::base::{Result, memory};
use crate::io::read::labels::{TotalSign, is_setting, stated_count};
use crate::io::read::table::InputTable;
use crate::io::role::Role;

/// The products that a sweep has passed.
struct SeenProducts {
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

impl SeenProducts {
    fn new(most: usize) -> Result<Self> {
        let mut sums = memory::reserved(most + 1)?;
        sums.push(0.0);
        Ok(SeenProducts { places: memory::reserved(most)?, sums, edges: memory::filled(0, 1)? })
    }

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

    fn pass(&mut self, place: usize, entry: &PlanRow) -> Result<()> {
        // A row with no name is refused if it turns out to be no total, so it is in no sum.
        if !entry.is_product() || entry.name.is_empty() {
            return memory::push(&mut self.edges, self.places.len());
        }
        let is_at_edge = self.edges.last() == Some(&self.places.len());
        self.sums.push(self.sums[self.places.len()] + entry.units());
        self.places.push(place);
        // It may yet prove to be no product, and would then have ended a section.
        if entry.sign == TotalSign::Likely || (is_at_edge && is_setting(entry.name)) {
            memory::push(&mut self.edges, self.places.len())?;
        }
        Ok(())
    }
}

/// Finds the rows that sum those above them (`Judgement::Total`) or below them
/// (`Judgement::Heading`). Once a table is known to have such rows, one may stand for one product.
pub fn sweep(
    table: &InputTable,
    entries: &mut [PlanRow],
    wanted: Judgement,
    has_others: bool,
) -> Result<()> {
    let (count, is_below) = (entries.len(), wanted == Judgement::Total);
    let mut passed = SeenProducts::new(count)?;
    let counts_rows = entries.iter().filter(|entry| stated_count(entry.name).is_some()).count() > 1;
    for step in 0..count {
        let at = if is_below { step } else { count - 1 - step };
        let entry = &entries[at];
        let units = Some(entry.units()).filter(|&units| units > 0.0 && entry.is_product());
        if let Some(span) = units.and_then(|units| passed.span(units)) {
            let members = passed.places.iter().rev().take(span.rows).map(|&place| &entries[place]);
            let is_alone =
                entry.is_set_off && entries.get(at + 1).is_none_or(|next| next.is_set_off);
            let position = Position { span, is_below, is_alone, counts_rows };
            entries[at].judgement = match weigh(table, entry, members, position) {
                Evidence::Enough => wanted,
                Evidence::EnoughAmongOthers if has_others => wanted,
                Evidence::Split => Judgement::Either,
                Evidence::Some if entry.judgement == Judgement::Product => Judgement::Doubtful,
                _ => entry.judgement,
            };
        }
        passed.pass(at, &entries[at])?;
    }
    Ok(())
}

/// Where a row that adds up stands.
#[derive(Clone, Copy)]
struct Position {
    span: Span,
    /// It is below the rows that it sums.
    is_below: bool,
    /// There is a gap on each side of it.
    is_alone: bool,
    /// Several of the table's names end in a count, as in "Confirmed (2)".
    counts_rows: bool,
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
    table: &InputTable<'a>,
    entry: &PlanRow<'a>,
    members: impl Members<'e, 'a>,
    position: Position,
) -> Evidence {
    let Position { span: Span { rows, is_section }, is_below, is_alone, counts_rows } = position;
    let sparse = is_sparse(table, entry, members.clone());
    let namesake = is_namesake(entry, members.clone());
    // Looking words up is slow, and in a list of orders many rows equal the one before.
    let flagged =
        (namesake || sparse || is_section || entry.name.is_empty()) && entry.is_flagged(table);
    let has_formula = table.cell(entry.row, Role::Demand).is_some_and(|cell| cell.adds_column);
    let counts = !is_below && is_section && stated_count(entry.name) == Some(rows);
    let is_labelled = match entry.sign {
        TotalSign::None | TotalSign::Outright => false,
        TotalSign::Within => is_below && is_section && rows > 1,
        TotalSign::Likely => is_below || (is_section && rows > 1),
    };
    if is_labelled
        || (has_formula && rows > 1)
        || (flagged && (namesake || sparse || entry.name.is_empty()))
        || (counts && (counts_rows || sparse))
    {
        return Evidence::Enough;
    }
    // With no name and no other cell, a row above others is more likely a mistake than a heading.
    let is_nameless = entry.name.is_empty() && (is_below || entry.row.cells().len() > 1);
    if (namesake && sparse) || (is_section && is_nameless) {
        return if rows > 1 { Evidence::Enough } else { Evidence::EnoughAmongOthers };
    }
    // The remaining signs are slight, and any two rows in a row may have the same demand.
    let with_demand = members.clone().take(COMPARED).filter(|member| member.units() > 0.0);
    if !is_section || with_demand.count() < 2 {
        return Evidence::None;
    }
    let odd = is_odd(entry, members);
    let stands_apart = sparse || flagged || counts || (is_below && is_alone);
    match () {
        () if odd && flagged => Evidence::Enough,
        () if (odd && stands_apart) || counts => Evidence::Split,
        () if odd || stands_apart => Evidence::Some,
        () => Evidence::None,
    }
}
