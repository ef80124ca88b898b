//! A grid with several rows for each product, of which only one is to be made: Plan, Cumulative, Actual.

use super::plan_row::{PlanRow, agree};
use crate::base::wording::{joined, quoted};
use crate::base::{Result, memory};
use crate::io::grid::{GridRow, Kind};
use crate::io::read::export_titles::{is_cumulative, is_only_cumulative};
use crate::io::read::sheet::{note, refusal};
use crate::io::read::table::InputTable;
use crate::io::read::titles::Fit;
use crate::io::read::words::Vocabulary;
use crate::io::role::Role;

/// The column of labels shows itself within this many rows.
const SEARCHED_ROWS: usize = 60;
/// And it stands before the figures.
const SEARCHED_CELLS: usize = 12;

static RECORDS: Vocabulary = Vocabulary::new(
    "actual actuals ist produced built shipped delivered stock inventory hand balance projected \
     variance difference diff delta gap achievement attainment shortage bestand differenz abweichung \
     *실적 *재고 차이 과부족 달성률 *実績 *在庫 差異 差 進捗 实际* *库存 差异",
);
/// Each of these could be what is to be made, so rows of two of them cannot be added.
static WANTS: [Vocabulary; 3] = [
    Vocabulary::new(
        "plan planned schedule scheduled mps target soll daily *계획 *計画 *予定 *计划",
    ),
    Vocabulary::new(
        "demand order orders requirement requirements firm bedarf *소요 *수요 *所要 *需求",
    ),
    Vocabulary::new("forecast prognose 예측 内示 予測 预测"),
];

#[derive(Clone, Copy, PartialEq)]
enum RowLabel {
    Cumulative,
    /// What has happened, or follows from the plan.
    Record,
    /// With its place in [`WANTS`].
    Wanted(usize),
}

impl RowLabel {
    fn of(text: &str) -> Option<Self> {
        match () {
            () if is_cumulative(text) => Some(RowLabel::Cumulative),
            () if RECORDS.has_a_word_of(text) => Some(RowLabel::Record),
            () => WANTS.iter().position(|words| words.has_a_word_of(text)).map(RowLabel::Wanted),
        }
    }
}

fn label_in(row: GridRow, column: usize) -> Option<RowLabel> {
    RowLabel::of(row.cell(column).filter(|cell| cell.kind == Kind::Text)?.text)
}

/// Whether two rows are about the same product, and the same order if they have one.
fn belong_together<'a>(table: &InputTable, upper: &PlanRow<'a>, lower: &PlanRow<'a>) -> bool {
    // "No." may only count the rows.
    let column = table.header.order.filter(|order| order.1 != Fit::Weak);
    let order = |entry: &PlanRow<'a>| Some(entry.row.cell(column?.0)?.text);
    (lower.name.is_empty() || lower.name == upper.name)
        && order(lower).is_none_or(|own| order(upper) == Some(own))
}

/// Takes out the rows that are no demands, with a note.
pub fn drop_others<'a>(table: &InputTable<'a>, entries: &mut Vec<PlanRow<'a>>) -> Result<()> {
    // In a list of orders, Stock and Forecast are kinds of order.
    let are_orders = table.header.order.is_some() || table.column(Role::Due).is_some();
    if table.sheet.is_lists() || (are_orders && table.header.days.is_empty()) {
        return Ok(());
    }
    let labels = label_column(table, entries)?;
    let mut dropped = Vec::new();
    for (at, entry) in entries.iter().enumerate() {
        let is_labelled = match labels.and_then(|column| label_in(entry.row, column)) {
            Some(RowLabel::Cumulative) => true,
            Some(RowLabel::Record) => !table.options.add_duplicates,
            _ => false,
        };
        let above = at.checked_sub(1).map(|above| &entries[above]);
        let is_of_days = !table.header.days.is_empty()
            && (is_only_cumulative(entry.name)
                || above.is_some_and(|above| accumulates(table, above, entry)));
        if is_labelled || is_of_days {
            memory::push(&mut dropped, entry.row.place)?;
        }
    }
    if !dropped.is_empty() {
        let rows =
            joined(dropped.iter().map(|&place| table.name_row(table.header.grid.row(place))));
        note!(
            table.sheet,
            "skipped {rows} (running totals, actuals or stock); to pick rows yourself, use --where"
        )?;
        entries.retain(|entry| dropped.binary_search(&entry.row.place).is_err());
        if entries.is_empty() {
            return Err(refusal!(
                table.sheet,
                "every row is a running total; give the units of each period by themselves"
            ));
        }
    }
    labels.map_or(Ok(()), |column| check_one_kind(table, entries, column))
}

/// The column that says what each row is, unless an option picks rows by it.
fn label_column(table: &InputTable, entries: &[PlanRow]) -> Result<Option<usize>> {
    let top = &entries[..entries.len().min(SEARCHED_ROWS)];
    let mut columns = Vec::new();
    for (at, entry) in top.iter().enumerate() {
        let above = at
            .checked_sub(1)
            .map(|above| &top[above])
            .filter(|above| belong_together(table, above, entry));
        for cell in entry.row.cells().take(SEARCHED_CELLS).filter(|cell| cell.kind == Kind::Text) {
            let labels = || {
                above
                    .and_then(|above| label_in(above.row, cell.column))
                    .zip(RowLabel::of(cell.text))
            };
            let is_cumulative =
                is_only_cumulative(cell.text) || (above.is_some() && is_cumulative(cell.text));
            if is_cumulative || labels().is_some_and(|(one, other)| one != other) {
                memory::push(&mut columns, cell.column)?;
            }
        }
    }
    let further = if columns.is_empty() { Vec::new() } else { table.further_columns()? };
    Ok(columns.into_iter().find(|column| further.contains(column)))
}

/// Whether a row is the running total of the one above. Unless it says so, that must show on two days.
fn accumulates<'a>(table: &InputTable, above: &PlanRow<'a>, entry: &PlanRow<'a>) -> bool {
    if !(belong_together(table, above, entry) || is_cumulative(entry.name))
        || table.options.add_duplicates
    {
        return false;
    }
    let (mut total, mut differences) = (0.0, 0);
    let is_running = table.header.days.iter().all(|&(column, _)| {
        let [own, stated] =
            [above, entry].map(|entry| entry.row.cell(column).and_then(|cell| table.figure(cell)));
        total += own.unwrap_or(0.0);
        differences += usize::from(stated.is_some_and(|stated| stated != own.unwrap_or(0.0)));
        stated.map_or(own.is_none_or(|own| own == 0.0), |stated| agree(stated, total))
    });
    is_running && (differences >= 2 || is_cumulative(entry.name))
}

/// A product's Demand and its Plan are the same units twice.
fn check_one_kind<'a>(
    table: &InputTable<'a>,
    entries: &[PlanRow<'a>],
    column: usize,
) -> Result<()> {
    for pair in entries
        .windows(2)
        .filter(|pair| belong_together(table, &pair[0], &pair[1]) && !table.options.add_duplicates)
    {
        let [upper, lower] = [pair[0].row, pair[1].row];
        let has_units =
            |row: GridRow, at| row.cell(at).and_then(|cell| table.figure(cell)) > Some(0.0);
        let shares_a_day = || {
            table
                .demand_cells(upper)
                .any(|cell| has_units(upper, cell.column) && has_units(lower, cell.column))
        };
        if label_in(upper, column)
            .zip(label_in(lower, column))
            .is_some_and(|(one, other)| one != other)
            && shares_a_day()
        {
            let [one, other] =
                [upper, lower].map(|row| quoted(row.cell(column).map_or("", |cell| cell.text)));
            let cause = format_args!(
                "the product has a row for {one} and one for {other}; pick one with --where, or use --add-duplicates"
            );
            return Err(table.error(lower, Role::Product, cause));
        }
    }
    Ok(())
}
