//! The heijunka box: a row for each product, a column for each slot, and a card where they meet.

use super::sheet::clipped;
use super::style::{self, Styles};
use crate::clock::{Clock, DAY};
use crate::schedule::Schedule;
use anyhow::Result;
use rust_xlsxwriter::{Color, Worksheet};
use std::ops::Range;

/// The box is cut into shelves of this many slots, one below the other, so that it prints.
const SHELF_SLOTS: usize = 25;
/// The slots that are drawn: 400 shelves, which is more than anyone prints.
const MAX_SLOTS: usize = 10_000;
/// With more products than this, a shelf has rows only for those that it holds.
const ALWAYS_SHOWN: usize = 15;
/// Shelves are kept whole within pages of this many rows.
const ROWS_TO_A_PAGE: u32 = 36;

pub fn draw(sheet: &mut Worksheet, schedule: &Schedule, styles: &Styles) -> Result<()> {
    let (products, shown) = (&schedule.named.products, schedule.shown());
    let end = shown.end.min(shown.start + MAX_SLOTS);
    let mut legend = "Each card shows the units to make in its slot.".to_owned();
    if (shown.start..end).any(|slot| schedule.is_part_filled(slot)) {
        legend += " * marks a part-filled pack.";
    }
    if schedule.named.built_slots > shown.start {
        legend += " Grey slots are built.";
    }
    if end < shown.end {
        legend += &format!(" Only the first {MAX_SLOTS} slots are drawn.");
    }
    sheet.write_string(0, 0, legend)?;

    let in_play: Vec<usize> = (0..products.len()).filter(|&at| products[at].demand > 0).collect();
    let (mut top, mut page_top, mut page_breaks) = (2, 0, Vec::new());
    for first in (shown.start..end).step_by(SHELF_SLOTS) {
        let slots = first..end.min(first + SHELF_SLOTS);
        let mut rows = if in_play.len() <= ALWAYS_SHOWN {
            in_play.clone()
        } else {
            slots.clone().map(|slot| schedule.product(slot)).collect()
        };
        rows.sort_unstable();
        rows.dedup();
        let bottom = draw_shelf(sheet, schedule, top, slots, &rows, styles)?;
        if bottom - page_top > ROWS_TO_A_PAGE {
            page_breaks.push(top);
            page_top = top;
        }
        top = bottom + 1;
    }
    let names = products.iter().map(|product| style::width_of(&product.name));
    sheet.set_column_width(0, (names.fold(6, usize::max) + 3) as f64)?;
    sheet.set_column_range_width(1, SHELF_SLOTS as u16, 5.3)?;
    sheet.set_screen_gridlines(false).set_landscape().set_page_breaks(&page_breaks)?;
    Ok(())
}

/// Returns the first row below the shelf.
fn draw_shelf(
    sheet: &mut Worksheet,
    schedule: &Schedule,
    top: u32,
    slots: Range<usize>,
    products: &[usize],
    styles: &Styles,
) -> Result<u32> {
    let empty = style::pigeonhole();
    let open =
        empty.clone().set_bold().set_font_color(Color::White).set_background_color(style::DARK);
    let built = open.clone().set_background_color(Color::Gray);
    let columns = || (1..).zip(slots.clone());
    let mut row = top;
    sheet.write_string_with_format(row, 0, "Slot", &styles.text_header)?;
    for (column, slot) in columns() {
        let style = if slot < schedule.named.built_slots { &built } else { &open };
        sheet.write_number_with_format(row, column, (slot + 1) as f64, style)?;
    }
    if let Some(times) = &schedule.times {
        row += 1;
        let style = empty.clone().set_num_format("hh:mm");
        sheet.write_string_with_format(row, 0, "Start", &styles.label)?;
        for (column, slot) in columns() {
            let time = f64::from(Clock(times[slot].start).seconds_into_day()) / DAY;
            sheet.write_number_with_format(row, column, time, &style)?;
        }
    }
    for &product in products {
        row += 1;
        let (name, own) = (&schedule.named.products[product].name, styles.of(product));
        sheet.write_string_with_format(row, 0, clipped(name), &own.name)?;
        for (column, slot) in columns() {
            if schedule.product(slot) == product {
                let card =
                    if schedule.is_part_filled(slot) { &own.part_filled_card } else { &own.card };
                sheet.write_number_with_format(row, column, schedule.quantities[slot], card)?;
            } else {
                sheet.write_blank(row, column, &empty)?;
            }
        }
    }
    Ok(row + 1)
}
