//! Draws the heijunka box, with a column for each slot and a card for each unit or pack.

use super::sheet::clipped;
use super::style::{self, Styles};
use anyhow::Result;
use prv::sheet::tables::{
    Band, Block, BoxLayout, BoxProducts, BoxRow, HeijunkaBox, Pitch, Schedule, Value,
};
use rust_xlsxwriter::{Color, Format, Worksheet};
use std::num::NonZeroUsize;

/// So many slots fit across a page.
const BAND_SLOTS: usize = 25;
/// The slots that are drawn: 400 bands, which is more than anyone prints.
const MAX_SLOTS: usize = 10_000;
/// With more products than this, a band has rows only for those that it holds.
const ALWAYS_SHOWN: usize = 15;
/// Bands are kept whole within pages of this many rows.
const ROWS_TO_A_PAGE: usize = 36;
/// The legend and a gap come first.
const FIRST_ROW: usize = 2;

pub fn draw(sheet: &mut Worksheet, schedule: &Schedule, styles: &Styles) -> Result<()> {
    let HeijunkaBox { bands, cells } = HeijunkaBox::new(schedule, layout(schedule))?;
    sheet.write_string(0, 0, legend(schedule))?;
    let painter = Painter::new(schedule, &cells, styles);
    for band in &bands {
        painter.draw(sheet, band)?;
    }
    let names = schedule.outline.product_names().map(style::width_of);
    sheet.set_column_width(0, (names.fold(6, usize::max) + 3) as f64)?;
    sheet.set_column_range_width(1, BAND_SLOTS as u16, 5.3)?;
    sheet.set_screen_gridlines(false).set_landscape().set_page_breaks(&page_breaks(&bands))?;
    Ok(())
}

fn layout(schedule: &Schedule) -> BoxLayout {
    let in_play = schedule.outline.demands().filter(|&demand| demand > 0).count();
    BoxLayout {
        pitch: Pitch::Slots(1),
        band: NonZeroUsize::new(BAND_SLOTS),
        products: if in_play <= ALWAYS_SHOWN {
            BoxProducts::WithDemand
        } else {
            BoxProducts::InTheBand
        },
        most_slots: MAX_SLOTS,
        has_keys: false,
        has_starts: schedule.outline.has_times_of_day(),
        has_totals: false,
    }
}

fn legend(schedule: &Schedule) -> String {
    let mut legend = "Each card shows the units to make in its slot.".to_owned();
    if schedule.shown().take(MAX_SLOTS).any(|slot| schedule.is_part_filled(slot)) {
        legend += " * marks a part-filled pack.";
    }
    if schedule.outline.built_slots() > schedule.shown().start {
        legend += " Grey slots are built.";
    }
    if schedule.shown().len() > MAX_SLOTS {
        legend += &format!(" Only the first {MAX_SLOTS} slots are drawn.");
    }
    legend
}

fn page_breaks(bands: &[Band]) -> Vec<u32> {
    let (mut page_top, mut breaks) = (0, Vec::new());
    for band in bands {
        let top = FIRST_ROW + band.top;
        if top + band.rows.len() - page_top > ROWS_TO_A_PAGE {
            breaks.push(top as u32);
            page_top = top;
        }
    }
    breaks
}

struct Painter<'a> {
    schedule: &'a Schedule<'a>,
    cells: &'a Block,
    styles: &'a Styles,
    empty: Format,
    open: Format,
    built: Format,
    start: Format,
}

impl<'a> Painter<'a> {
    fn new(schedule: &'a Schedule, cells: &'a Block, styles: &'a Styles) -> Self {
        let empty = style::pigeonhole();
        let open =
            empty.clone().set_bold().set_font_color(Color::White).set_background_color(style::DARK);
        let built = open.clone().set_background_color(Color::Gray);
        let start = empty.clone().set_num_format("hh:mm");
        Painter { schedule, cells, styles, empty, open, built, start }
    }

    fn draw(&self, sheet: &mut Worksheet, band: &Band) -> Result<()> {
        for (row, &kind) in (band.top..).zip(&band.rows) {
            self.write(sheet, row, 0, self.label_style(kind))?;
            for (column, slot) in (1..).zip(band.slots.clone()) {
                self.write(sheet, row, column, self.slot_style(kind, slot))?;
            }
        }
        Ok(())
    }

    fn label_style(&self, kind: BoxRow) -> &Format {
        match kind {
            BoxRow::Heading => &self.styles.text_header,
            BoxRow::Starts | BoxRow::Totals => &self.styles.label,
            BoxRow::Product(product) => &self.styles.of(product).name,
        }
    }

    fn slot_style(&self, kind: BoxRow, slot: usize) -> &Format {
        match kind {
            BoxRow::Heading if slot < self.schedule.outline.built_slots() => &self.built,
            BoxRow::Heading => &self.open,
            BoxRow::Starts => &self.start,
            BoxRow::Product(product) if product == self.schedule.product(slot) => {
                let own = self.styles.of(product);
                if self.schedule.is_part_filled(slot) { &own.part_filled_card } else { &own.card }
            }
            BoxRow::Product(_) | BoxRow::Totals => &self.empty,
        }
    }

    fn write(&self, sheet: &mut Worksheet, row: usize, column: u16, style: &Format) -> Result<()> {
        let at = (FIRST_ROW + row) as u32;
        match self.cells.value(row, column.into()) {
            Value::Text(text) => sheet.write_string_with_format(at, column, clipped(text), style),
            Value::Figure(number) => sheet.write_number_with_format(at, column, number, style),
            Value::Time(time) => {
                sheet.write_number_with_format(at, column, time.share_of_day(), style)
            }
            _ => sheet.write_blank(at, column, style),
        }?;
        Ok(())
    }
}
