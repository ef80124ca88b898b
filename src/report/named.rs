//! The tables that a caller can ask for by name. Each opens with a row of titles.
//!
//! A row added here reaches `prv_plan_tabulate`, every binding and the command's `--table`, and if it
//! is of use, the command's JSON and workbook.

use super::beside_own::{Section, beside_own};
use super::heijunka::{BoxLayout, BoxProducts, HeijunkaBox};
use super::line::{line_rules, priorities, priority_scores};
use super::outcome::Outcome;
use super::outline::Outline;
use super::picking::pick_list;
use super::scores::scores;
use super::table::StoredTable;
use super::{month, sequence};
use crate::base::wording::{quoted, written};
use crate::base::{Result, error};

pub struct NamedTable {
    /// The first is the one that is shown.
    pub names: &'static [&'static str],
    /// That of its sheet in a workbook, and in small letters its key in JSON.
    pub title: &'static str,
    pub help: &'static str,
    pub needs: Prerequisite,
    pub layout: SheetLayout,
    /// Whether a file that has room for every table gets it unasked, given what it needs.
    pub is_of_use: fn(&Outline) -> bool,
    pub make: fn(&Outcome) -> Result<StoredTable>,
}

/// What a plan must have for the command to write a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prerequisite {
    Nothing,
    Calendar,
    LineRules,
}

/// How a workbook shows a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SheetLayout {
    /// On a sheet of its own, as are the next four.
    List,
    ListUnlessEmpty,
    /// The last row holds totals, as it does in the next.
    Days,
    Shifts,
    ListWithChart,
    Sequence,
    UnderSummary,
    WithLineRules,
    /// The workbook has a sheet for it that is not drawn from this table.
    Drawn,
}

const ALWAYS: fn(&Outline) -> bool = |_| true;
const NEVER: fn(&Outline) -> bool = |_| false;

#[rustfmt::skip]
pub const TABLES: &[NamedTable] = &[
    NamedTable { names: &["sequence"], title: "Sequence", help: "Each slot",
        needs: Prerequisite::Nothing, layout: SheetLayout::Sequence, is_of_use: NEVER, make: sequence::usual },
    NamedTable { names: &["summary"], title: "Summary", help: "The result, its cost and any warning, in words",
        needs: Prerequisite::Nothing, layout: SheetLayout::Drawn, is_of_use: NEVER, make: summary },
    NamedTable { names: &["products"], title: "Products", help: "Each product's demand, cost and largest deviation",
        needs: Prerequisite::Nothing, layout: SheetLayout::UnderSummary, is_of_use: ALWAYS, make: |it| scores(it, true, false) },
    NamedTable { names: &["parts"], title: "Parts", help: "Each part's cost and largest deviation",
        needs: Prerequisite::Nothing, layout: SheetLayout::UnderSummary, is_of_use: |it| it.plan.has_parts(), make: |it| scores(it, false, true) },
    NamedTable { names: &["rules"], title: "Line rules", help: "Each line rule, with its breach and the slots where it falls",
        needs: Prerequisite::LineRules, layout: SheetLayout::WithLineRules, is_of_use: ALWAYS,
        make: |it| line_rules(&it.schedule.outline, it.schedule.sequence) },
    NamedTable { names: &["priorities"], title: "Priorities", help: "Each priority of the line rules, with its breach and its lower bound",
        needs: Prerequisite::LineRules, layout: SheetLayout::WithLineRules, is_of_use: ALWAYS,
        make: |it| priorities(&priority_scores(it.schedule.plan(), it.schedule.sequence, it.from.solution())?) },
    NamedTable { names: &["days"], title: "Days", help: "The units of each product on each working day",
        needs: Prerequisite::Calendar, layout: SheetLayout::Days, is_of_use: ALWAYS, make: |it| month::units(&it.schedule, false) },
    NamedTable { names: &["shifts"], title: "Shifts", help: "The units of each product in each shift",
        needs: Prerequisite::Calendar, layout: SheetLayout::Shifts, is_of_use: |it| it.shift_count() > 1, make: |it| month::units(&it.schedule, true) },
    NamedTable { names: &["late-orders", "late"], title: "Late orders", help: "Each late order, and when it is finished",
        needs: Prerequisite::Calendar, layout: SheetLayout::ListUnlessEmpty, is_of_use: |it| it.has_due_dates(), make: |it| month::orders(&it.schedule, true) },
    NamedTable { names: &["orders"], title: "Orders", help: "Each order, and when it is finished",
        needs: Prerequisite::Calendar, layout: SheetLayout::List, is_of_use: |it| it.has_orders(), make: |it| month::orders(&it.schedule, false) },
    NamedTable { names: &["stock"], title: "Stock", help: "Each product's longest interval between runs, and its peak stock",
        needs: Prerequisite::Calendar, layout: SheetLayout::List, is_of_use: ALWAYS, make: |it| month::stock(&it.schedule) },
    NamedTable { names: &["cumulative"], title: "Cumulative", help: "The units made and the units due by each date",
        needs: Prerequisite::Calendar, layout: SheetLayout::ListWithChart, is_of_use: ALWAYS, make: |it| month::cumulative(&it.schedule) },
    NamedTable { names: &["box"], title: "Heijunka box", help: "The units of each product that start in each period",
        needs: Prerequisite::Nothing, layout: SheetLayout::Drawn, is_of_use: NEVER, make: whole_box },
    NamedTable { names: &["pick-list"], title: "Pick list", help: "The cards and units of each product in each period",
        needs: Prerequisite::Nothing, layout: SheetLayout::Drawn, is_of_use: NEVER, make: |it| pick_list(&it.schedule, it.pitch()?, false) },
    NamedTable { names: &["scores"], title: "Scores", help: "The scores beside those of batches, or of the planning workbook's own sequence",
        needs: Prerequisite::Nothing, layout: SheetLayout::List, is_of_use: NEVER, make: beside_batches },
];

impl NamedTable {
    /// Capitals do not matter, and a space or an underscore may stand for a dash.
    pub fn find(typed: &str) -> Result<&'static NamedTable> {
        let plain = |c: char| if c == ' ' || c == '_' { '-' } else { c.to_ascii_lowercase() };
        let fits = |name: &&str| typed.trim().chars().map(plain).eq(name.chars());
        TABLES.iter().find(|table| table.names.iter().any(fits)).ok_or_else(|| {
            let known = written(|out| {
                TABLES[1..].iter().try_for_each(|table| write!(out, ", {}", table.names[0]))
            });
            error!(
                InvalidArgument,
                "there is no table {}; the tables are {}{known}",
                quoted(typed),
                TABLES[0].names[0]
            )
        })
    }
}

fn summary(outcome: &Outcome) -> Result<StoredTable> {
    let lines = outcome.lines()?;
    let notes = outcome.planner.iter().flat_map(|planner| &planner.log.notes).chain(outcome.notes);
    let rows =
        lines.iter().map(|line| [line.label, &line.text]).chain(notes.map(|note| ["note", note]));
    let mut table = StoredTable::titled(&["Item", "Value"], rows.clone().count())?;
    (1..).zip(rows).try_for_each(|(row, texts)| table.set_row(row, &texts))?;
    Ok(table)
}

fn whole_box(outcome: &Outcome) -> Result<StoredTable> {
    let layout = BoxLayout {
        pitch: outcome.pitch()?,
        band: None,
        page_rows: None,
        products: BoxProducts::All,
        most_slots: usize::MAX,
        has_keys: false,
        has_starts: false,
        has_totals: false,
    };
    Ok(HeijunkaBox::new(&outcome.schedule, layout)?.cells)
}

fn beside_batches(Outcome { schedule, planner, .. }: &Outcome) -> Result<StoredTable> {
    let own = planner.map_or(&[][..], |planner| &planner.own);
    beside_own(schedule.plan(), Section::Scores, schedule.sequence, own, None)
}
