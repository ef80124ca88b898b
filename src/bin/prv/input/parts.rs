//! The bill of materials, from a plan's further columns.

use super::grid::{Kind, Row, column_letters};
use super::header::same_title;
use super::named::NamedPlan;
use super::table::Table;
use crate::args::PartsArgs;
use crate::messages::{listed, note, quoted};
use crate::number::Reading;
use anyhow::{Context, Result, anyhow, bail, ensure};

/// The columns that are parts, if the options ask for any.
pub fn columns(table: &Table, args: &PartsArgs) -> Result<Vec<usize>> {
    if !args.parts && args.part.is_empty() {
        return Ok(Vec::new());
    }
    let (header, further) = (table.header(), table.further_columns());
    let mut columns = Vec::new();
    for title in &args.part {
        columns.push(further[position(table, &further, title).context("--part")?]);
    }
    if columns.is_empty() {
        columns.extend(further.into_iter().filter(|&column| !is_remarks(table, column)));
    }
    columns.sort_unstable();
    columns.dedup();
    ensure!(!columns.is_empty(), "{}: --parts needs a further column for each part", table.place);
    ensure!(
        columns.len() <= prv::MAX_PARTS,
        "{}: there are {} parts; the limit is {}",
        table.place,
        columns.len(),
        prv::MAX_PARTS
    );
    for (index, &column) in columns.iter().enumerate() {
        let (title, letters) = (&header.titles[column], column_letters(column));
        ensure!(!title.is_empty(), "{}: the part in column {letters} needs a title", table.place);
        if let Some(&twin) = columns[..index].iter().find(|&&other| header.titles[other] == *title)
        {
            bail!("{}: {} is also in column {letters}", table.place, header.describe(twin));
        }
    }
    Ok(columns)
}

/// Words and no numbers. Short marks such as "x" or "yes" may mean a part, so they are refused.
fn is_remarks(table: &Table, column: usize) -> bool {
    let cells = || table.rows().filter_map(|row| row.cell(column));
    cells().all(|cell| cell.kind == Kind::Text && Reading::of(cell.text, None).is_err())
        && cells().any(|cell| cell.text.chars().count() > 5)
}

fn position(table: &Table, columns: &[usize], wanted: &str) -> Result<usize> {
    let titles = || columns.iter().map(|&column| &table.header().titles[column]);
    let exact = titles().position(|title| title == wanted);
    exact.or_else(|| titles().position(|title| same_title(wanted, title))).ok_or_else(|| {
        anyhow!("{} has no part {}; it has {}", table.place, quoted(wanted), listed(titles()))
    })
}

pub fn apply(
    named: &mut NamedPlan,
    table: &Table,
    rows: &[Row],
    columns: &[usize],
    args: &PartsArgs,
) -> Result<()> {
    if columns.is_empty() {
        return Ok(());
    }
    let mut usage = Vec::new();
    for &row in rows {
        for &column in columns {
            let amount = table.amount_in(row, column).map_err(|error| {
                anyhow!("{error:#}; if the column is not a part, use --ignore-column")
            })?;
            usage.push(amount.unwrap_or(0.0));
        }
    }
    let mut weights = vec![1.0; columns.len()];
    for (title, weight) in &args.part_weight {
        weights[position(table, columns, title).context("--part-weight")?] = *weight;
    }
    let plan = &mut named.plan;
    plan.set_parts(columns.len(), &usage, Some(&weights)).with_context(|| table.place.clone())?;
    let blend = args.blend.unwrap_or(0.0);
    plan.set_parts_blend(blend).context("--blend")?;
    plan.set_parts_effort(args.effort.unwrap_or(1.0)).context("--effort")?;
    named.parts = columns.iter().map(|&column| table.header().titles[column].clone()).collect();

    let weighted = if args.part_weight.is_empty() { "" } else { "weighted " };
    let products = std::mem::take(&mut named.objective);
    named.objective = format!("sum of {weighted}squared deviations of parts");
    if blend > 0.0 {
        named.objective += &format!(", plus {blend} times the products' {products}");
    } else if products != "sum of squared deviations" && !named.is_min_max {
        note!("with --parts, the products' own weights and penalties count only with --blend");
    }
    Ok(())
}
