//! Draws the pick list, and chooses its period.

use super::sheet::{set_close_rows, write_cell};
use super::style::{self, Styles};
use crate::schedule::Scored;
use anyhow::Result;
use prv::report::{MAX_BOX_COLUMNS, Pitch, Value, pick_list};
use rust_xlsxwriter::{Format, FormatBorder, Worksheet};

/// About as many cards as one round of picking brings.
const SLOTS_TO_A_PERIOD: usize = 20;
const ROUND_MINUTES: [f64; 6] = [5.0, 10.0, 15.0, 20.0, 30.0, 60.0];
/// In seconds. Slots that are longer than half of this are counted, not timed.
const LONGEST_PERIOD: f64 = 7200.0;

/// The planning workbook's own, or a round time that holds about twenty slots, or else twenty slots.
pub fn period(Scored { schedule, pitch, .. }: &Scored) -> Pitch {
    if let Some(seconds) = *pitch {
        return Pitch::Seconds(seconds);
    }
    let counted = Pitch::Slots(SLOTS_TO_A_PERIOD);
    let times = schedule.times().filter(|_| schedule.outline.has_times_of_day());
    let Some(times @ [.., last]) = times.map(|times| &times[schedule.timed()]) else {
        return counted;
    };
    // The median, as a slot that spans a night would swell the mean.
    let mut lengths = Vec::from_iter(times.iter().map(|time| time.end - time.start));
    let usual = *lengths.select_nth_unstable_by((times.len() - 1) / 2, f64::total_cmp).1;
    let wanted = (usual * SLOTS_TO_A_PERIOD as f64).round();
    let mut round = ROUND_MINUTES.iter().map(|minutes| minutes * 60.0);
    let seconds = round.find(|&seconds| seconds >= wanted).unwrap_or(LONGEST_PERIOD);
    let suits = usual <= LONGEST_PERIOD / 2.0 && last.end / seconds < MAX_BOX_COLUMNS as f64;
    if suits { Pitch::Seconds(seconds) } else { counted }
}

pub fn draw(sheet: &mut Worksheet, scored: &Scored, styles: &Styles) -> Result<()> {
    let schedule = &scored.schedule;
    let cells = pick_list(schedule, period(scored))?;
    let rows = 1..cells.row_count();
    // The keys are left out, and so are days and times that the plan does not have.
    let first_value = |column| rows.clone().next().map(|row| cells.value(row, column));
    let columns = (1..cells.column_count()).filter(|&at| first_value(at) != Some(Value::Empty));
    for (across, column) in (0..).zip(columns) {
        let (header, plain, width) = match first_value(column) {
            Some(Value::Text(_)) => {
                let names = schedule.outline.product_names().map(style::width_of);
                (&styles.text_header, styles.text.clone(), names.fold(7, usize::max) + 3)
            }
            Some(Value::Date(_)) => (&styles.number_header, styles.date.clone(), 11),
            Some(Value::Time(_)) => {
                (&styles.number_header, Format::new().set_num_format("hh:mm"), 7)
            }
            _ => (&styles.number_header, Format::new(), 9),
        };
        let ruled = plain.clone().set_border_top(FormatBorder::Thin);
        for row in 0..rows.end {
            let style = match row {
                0 => header,
                _ if cells.value(row, 1) != cells.value(row - 1, 1) => &ruled,
                _ => &plain,
            };
            write_cell(sheet, row as u32, across, cells.value(row, column), style)?;
        }
        sheet.set_column_width(across, width as f64)?;
    }
    set_close_rows(sheet).set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    Ok(())
}
