//! The chart of levelness against changeovers, beside its table.

use super::style::{self, Styles};
use crate::base::wording::capitalised;
use crate::report::summary::SummaryLine;
use crate::report::table::Table;
use crate::report::value::Value;
use anyhow::Result;
use rust_xlsxwriter::{
    Chart, ChartDataLabel, ChartDataLabelPosition, ChartFont, ChartLine, ChartMarker,
    ChartMarkerType, ChartSolidFill, ChartType, Worksheet,
};

/// `advice` says how to get a point.
pub fn draw(
    sheet: &mut Worksheet,
    points: &dyn Table,
    advice: &SummaryLine,
    styles: &Styles,
) -> Result<()> {
    let (name, last) = (sheet.name(), points.row_count() as u32 - 1);
    let colour = style::line_colour(0);
    // Given as texts, since LibreOffice would number the points in place of their x values.
    let label = |row| match points.value(row, 0) {
        Value::Count(changeovers) => changeovers.to_string(),
        _ => String::new(),
    };
    let above = || {
        ChartDataLabel::new().show_value().set_position(ChartDataLabelPosition::Above).to_custom()
    };
    let labels = Vec::from_iter(
        (1..points.row_count()).map(|row| above().set_value(&label(row)).to_custom()),
    );
    let mut chart = Chart::new(ChartType::ScatterStraightWithMarkers);
    // The cost falls as a square, and would flatten all but the first points.
    chart
        .add_series()
        .set_categories((&*name, 1, 0, last, 0))
        .set_values((&*name, 1, 2, last, 2))
        .set_format(ChartLine::new().set_color(colour).set_width(2.0))
        .set_marker(
            ChartMarker::new()
                .set_type(ChartMarkerType::Circle)
                .set_size(7)
                .set_format(ChartSolidFill::new().set_color(colour)),
        )
        .set_data_label(&above())
        .set_custom_data_labels(&labels);
    let title = "Levelness against changeovers";
    chart.title().set_name(title).set_font(ChartFont::new().set_size(12).set_bold());
    chart.x_axis().set_name("Changeovers").set_min(0).set_num_format("0");
    let up = chart.y_axis().set_name("Largest deviation").set_min(0).set_num_format("0.0");
    up.set_major_gridlines_line(ChartLine::new().set_color(style::FAINT));
    chart.legend().set_hidden();
    chart.set_width(760).set_height(400).set_alt_text(title);
    let advice = format!("{}: {}", capitalised(advice.label), advice.text);
    sheet.write_string_with_format(last + 2, 0, advice, &styles.label)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 1).insert_chart(last + 4, 0, &chart)?;
    Ok(())
}
