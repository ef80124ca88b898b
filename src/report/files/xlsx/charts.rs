//! Charts of the deviation after each slot, and the sheet of figures behind them.

use super::sheet::{add_sheet, fit_columns, write_table};
use super::style::{self, Styles};
use crate::report::files::slots::SlotTable;
use crate::report::outcome::Outcome;
use crate::report::sequence::SlotColumn;
use anyhow::Result;
use rust_xlsxwriter::{
    Chart, ChartAxisLabelPosition, ChartFont, ChartLegendPosition, ChartLine, ChartType, Color,
    Workbook,
};
use std::ops::Range;

const DATA_SHEET: &str = "Chart data";
/// The slots that are charted: already twenty to a pixel.
const MAX_SLOTS: usize = 20_000;
/// Of the figures, one page prints; all of them would outweigh the box.
const PRINTED_ROWS: u32 = 40;
/// More lines or slots than this in one chart cannot be told apart.
const MAX_LINES: usize = 6;
const MAX_DETAILED_SLOTS: usize = 100;
/// In pixels. A row is 20 high, so a chart and a gap take the rows below.
const WIDTH: u32 = 1000;
const HEIGHT: u32 = 320;
const ROWS_TO_A_CHART: u32 = 17;

/// One chart: a column of the data sheet and a colour for each line.
struct ChartSpec {
    title: String,
    slots: Range<usize>,
    lines: Vec<(u16, Color)>,
}

pub fn draw(workbook: &mut Workbook, outcome: &Outcome, styles: &Styles) -> Result<()> {
    let (schedule, score) = (&outcome.schedule, outcome.score()?);
    let cycle =
        outcome.from.solution().map_or(schedule.sequence.len(), |solution| solution.cycle().len());
    let (outline, shown) = (&schedule.outline, schedule.shown());
    let slots = shown.start..shown.end.min(shown.start + MAX_SLOTS);
    let (mut columns, mut names) =
        (vec![SlotColumn::Slot, SlotColumn::LargestDeviation], Vec::new());
    let mut add_line = |name, column, colour| {
        columns.push(column);
        names.push(name);
        (columns.len() as u16 - 1, colour)
    };
    let mut specs = vec![ChartSpec {
        title: "Largest deviation of any product".to_owned(),
        slots: slots.clone(),
        lines: vec![(1, style::DARK)],
    }];

    // The close-up starts where there is still something to build.
    let start = if outline.built_slots() < slots.end { outline.built_slots() } else { slots.start };
    let detail = start..slots.end.min(start + MAX_DETAILED_SLOTS.min(cycle));
    let mut lines = Vec::new();
    for product in leading(outline.demands().map(|demand| demand as f64)) {
        let (name, colour) = (outline.product_name(product), style::line_colour(product));
        lines.push(add_line(name, SlotColumn::Deviation(product), colour));
    }
    let which =
        if score.products.len() > lines.len() { "the largest products" } else { "each product" };
    specs.push(ChartSpec { title: format!("Deviation of {which}"), slots: detail.clone(), lines });

    let mut lines = Vec::new();
    for part in leading(score.parts.iter().map(|part| part.largest_deviation)) {
        let (name, colour) = (outline.part_name(part), style::line_colour(lines.len()));
        lines.push(add_line(name, SlotColumn::PartDeviation(part), colour));
    }
    let which = if score.parts.len() > lines.len() { "the least level parts" } else { "each part" };
    specs.push(ChartSpec { title: format!("Deviation of {which}"), slots: detail, lines });

    let sheet = add_sheet(workbook, "Deviation")?.set_screen_gridlines(false).set_landscape();
    sheet.set_print_fit_to_pages(1, 1);
    for (index, spec) in (0..).zip(specs.iter().filter(|spec| !spec.lines.is_empty())) {
        let unit = if outline.has_packs() && index < 2 { "Packs" } else { "Units" };
        sheet.insert_chart(index * ROWS_TO_A_CHART, 0, &chart(spec, slots.start, unit))?;
    }
    let sheet = add_sheet(workbook, DATA_SHEET)?.set_freeze_panes(1, 0)?;
    let mut data = SlotTable::new(outcome, slots, &columns)?;
    // The legends come from these cells, so they hold the bare names.
    (2..).zip(names).for_each(|(column, name)| data.set_title(column, name));
    write_table(sheet, &data, 0, styles)?;
    sheet.set_print_area(0, 0, PRINTED_ROWS, columns.len() as u16 - 1)?;
    fit_columns(sheet, &[&data], 0)
}

/// The indices of the largest few sizes above 0, in their own order.
fn leading(sizes: impl Iterator<Item = f64>) -> Vec<usize> {
    let mut ranked: Vec<_> = sizes.enumerate().filter(|&(_, size)| size > 0.0).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut indices: Vec<_> = ranked.into_iter().take(MAX_LINES).map(|(index, _)| index).collect();
    indices.sort_unstable();
    indices
}

fn chart(spec: &ChartSpec, first_listed: usize, unit: &str) -> Chart {
    let Range { start, end } = spec.slots;
    let (top, bottom) = ((start - first_listed + 1) as u32, (end - first_listed) as u32);
    let mut chart = Chart::new(ChartType::ScatterStraight);
    for &(column, colour) in &spec.lines {
        chart
            .add_series()
            .set_name((DATA_SHEET, 0, column))
            .set_categories((DATA_SHEET, top, 0, bottom, 0))
            .set_values((DATA_SHEET, top, column, bottom, column))
            .set_format(ChartLine::new().set_color(colour).set_width(1.25));
    }
    let title = format!("{}, slots {} to {end}", spec.title, start + 1);
    chart.title().set_name(&title).set_font(ChartFont::new().set_size(12).set_bold());
    let across = chart.x_axis().set_name("Slot").set_min(start as f64).set_max(end as f64);
    across.set_num_format("0").set_label_position(ChartAxisLabelPosition::Low);
    if end - start <= 12 {
        across.set_major_unit(1);
    }
    let up = chart.y_axis().set_num_format("0.0#");
    up.set_major_gridlines_line(ChartLine::new().set_color(style::FAINT));
    if let [(1, _)] = spec.lines[..] {
        up.set_name(unit).set_min(0);
        chart.legend().set_hidden();
    } else {
        up.set_name(&format!("{unit} ahead"));
        chart.legend().set_position(ChartLegendPosition::Bottom);
    }
    chart.set_width(WIDTH).set_height(HEIGHT).set_alt_text(title);
    chart
}
