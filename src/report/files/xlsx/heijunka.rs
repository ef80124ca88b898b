//! Draws the heijunka box, with a column for each slot or, if there are many products, each period.

use super::sheet::{set_close_rows, write_cell};
use super::style::{self, Styles};
use crate::report::heijunka::{Band, BoxLayout, BoxProducts, HeijunkaBox};
use crate::report::outcome::Outcome;
use crate::report::paging::BoxRow;
use crate::report::periods::Pitch;
use crate::report::schedule::Schedule;
use crate::report::table::Table;
use anyhow::Result;
use rust_xlsxwriter::{Color, Format, Worksheet};
use std::num::NonZeroUsize;
use std::ops::Range;

/// So many fit across a page.
const BAND_COLUMNS: usize = 25;
/// The slots that are drawn one by one: 400 bands, which is more than anyone prints.
const MAX_SLOTS: usize = 10_000;
/// Those that are drawn in periods: a month of 1,300 a day.
const MAX_SLOTS_IN_PERIODS: usize = 30_000;
/// With more products than this, a band has rows only for those that it holds.
const ALWAYS_SHOWN: usize = 15;
/// The legend and a gap come first, on every page.
const FIRST_ROW: usize = 2;
const ROWS_TO_A_PAGE: usize = 36;
/// As in Excel.
const MAX_PAGE_BREAKS: usize = 1023;

pub fn draw(sheet: &mut Worksheet, outcome: &Outcome, styles: &Styles) -> Result<()> {
    let (schedule, layout) = (&outcome.schedule, layout(outcome)?);
    let table = HeijunkaBox::new(schedule, layout)?;
    sheet.write_string(0, 0, legend(schedule, layout))?;
    let writer = BoxWriter::new(schedule, &table, styles);
    let mut breaks = Vec::new();
    for band in &table.bands {
        writer.draw(sheet, band)?;
        let rows = ((FIRST_ROW + band.top) as u32..).zip(&band.rows);
        let turns = rows.filter(|row| *row.1 == BoxRow::Heading { turns_page: true });
        breaks.extend(turns.map(|row| row.0));
    }
    breaks.truncate(MAX_PAGE_BREAKS);
    let names = schedule.outline.product_names().map(style::width_of);
    let title = if schedule.outline.has_calendar() { "Slot, 2027-03-01".len() } else { 6 };
    sheet.set_column_width(0, (names.fold(title, usize::max) + 3) as f64)?;
    sheet.set_column_range_width(1, BAND_COLUMNS as u16, 5.3)?;
    set_close_rows(sheet).set_screen_gridlines(false).set_landscape();
    sheet.set_repeat_rows(0, FIRST_ROW as u32 - 1)?.set_page_breaks(&breaks)?;
    Ok(())
}

fn layout(outcome: &Outcome) -> Result<BoxLayout> {
    let schedule = &outcome.schedule;
    let are_few = schedule.outline.demands().filter(|&demand| demand > 0).count() <= ALWAYS_SHOWN;
    // Slot by slot, many products would take a row for nearly every card.
    let by_slot =
        outcome.options.pitch.is_none() && (are_few || schedule.shown().len() <= BAND_COLUMNS);
    let pitch = if by_slot { Pitch::Slots(1) } else { outcome.pitch()? };
    Ok(BoxLayout {
        pitch,
        band: NonZeroUsize::new(BAND_COLUMNS),
        page_rows: Some(ROWS_TO_A_PAGE),
        products: if are_few { BoxProducts::WithDemand } else { BoxProducts::InTheBand },
        most_slots: if by_slot { MAX_SLOTS } else { MAX_SLOTS_IN_PERIODS },
        has_keys: false,
        has_starts: matches!(pitch, Pitch::Slots(_)) && schedule.outline.has_times_of_day(),
        has_totals: !by_slot,
    })
}

fn legend(schedule: &Schedule, BoxLayout { pitch, most_slots, .. }: BoxLayout) -> String {
    let mut legend = String::from(match pitch {
        Pitch::Slots(1) => "Each card shows the units to make in its slot.",
        _ => "Each cell shows the units to start in its period.",
    });
    if schedule.shown().take(most_slots).any(|slot| schedule.is_part_filled(slot)) {
        legend += " * marks a part-filled pack.";
    }
    if schedule.outline.built_slots() > schedule.shown().start {
        legend += " Grey slots are built.";
    }
    if schedule.shown().len() > most_slots {
        legend += &format!(" Only the first {most_slots} slots are drawn.");
    }
    legend
}

struct BoxWriter<'a> {
    schedule: &'a Schedule<'a>,
    table: &'a HeijunkaBox<'a>,
    styles: &'a Styles,
    empty: Format,
    open: Format,
    built: Format,
    start: Format,
    total: Format,
}

impl<'a> BoxWriter<'a> {
    fn new(schedule: &'a Schedule, table: &'a HeijunkaBox, styles: &'a Styles) -> Self {
        let empty = style::pigeonhole();
        let open =
            empty.clone().set_bold().set_font_color(Color::White).set_background_color(style::DARK);
        let built = open.clone().set_background_color(Color::Gray);
        let start = empty.clone().set_num_format("hh:mm");
        let total = empty.clone().set_bold().set_background_color(style::FAINT);
        BoxWriter { schedule, table, styles, empty, open, built, start, total }
    }

    fn draw(&self, sheet: &mut Worksheet, band: &Band) -> Result<()> {
        for (row, &kind) in (band.top..).zip(&band.rows) {
            self.write(sheet, row, 0, self.label_style(kind))?;
            for (column, slots) in (1..).zip(self.table.columns(band)) {
                self.write(sheet, row, column, self.period_style(kind, slots))?;
            }
        }
        Ok(())
    }

    fn label_style(&self, kind: BoxRow) -> &Format {
        match kind {
            BoxRow::Heading { .. } => &self.styles.text_header,
            BoxRow::Starts | BoxRow::Totals => &self.styles.label,
            BoxRow::Product(product) => &self.styles.of(product).name,
        }
    }

    fn period_style(&self, kind: BoxRow, slots: Range<usize>) -> &Format {
        let schedule = self.schedule;
        match kind {
            BoxRow::Heading { .. } if slots.end <= schedule.outline.built_slots() => &self.built,
            BoxRow::Heading { .. } => &self.open,
            BoxRow::Starts => &self.start,
            BoxRow::Product(product) => {
                // Only a product's last pack can be part-filled.
                match slots.rev().find(|&slot| schedule.product(slot) == product) {
                    Some(last) if schedule.is_part_filled(last) => {
                        &self.styles.of(product).part_filled_card
                    }
                    Some(_) => &self.styles.of(product).card,
                    None => &self.empty,
                }
            }
            BoxRow::Totals => &self.total,
        }
    }

    fn write(&self, sheet: &mut Worksheet, row: usize, column: u16, style: &Format) -> Result<()> {
        let value = self.table.cells.value(row, column.into());
        write_cell(sheet, (FIRST_ROW + row) as u32, column, value, style)
    }
}
