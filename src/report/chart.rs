//! The points of the report's chart. There are always as many, so the chart need never be redrawn.

use super::schedule::Schedule;
use super::table::StoredTable;
use super::value::Value;
use crate::base::{Result, text};
use crate::time::{DAY, Moment};

/// Five minutes each in a shift of eight hours, and a label every hour.
const STEPS: usize = 96;
const STEPS_A_LABEL: usize = 12;

/// A column of times, and a column under each title for the schedule that goes with it.
pub(super) fn points(series: [(&str, &Schedule); 2]) -> Result<StoredTable> {
    let [(_, own), (_, levelled)] = series;
    let line = levelled.clock()?;
    // With a calendar, the clock may start hours before the first shift does.
    let first =
        levelled.times.get(levelled.timed().start).filter(|_| levelled.outline.has_calendar());
    let start = first.map_or(line.start, |time| time.start);
    // Changeover times may make the other sequence the longer.
    let own_end = own.end().filter(|_| own.stops().next().is_some());
    let length = levelled.end().unwrap_or(start).max(own_end.unwrap_or(start)) - start;
    let time_at = |step: f64| start + step * (length / STEPS as f64);
    let mut table = StoredTable::new(STEPS + 2, 1 + series.len())?;
    table.set(0, 0, Value::Text("Time"))?;
    for step in (0..=STEPS).step_by(STEPS_A_LABEL) {
        let label = time_label(Moment(time_at(step as f64)), length > DAY)?;
        table.set(step + 1, 0, Value::Text(&label))?;
    }
    for (column, (title, schedule)) in (1..).zip(series) {
        table.set(0, column, Value::Text(title))?;
        for (row, peak) in (1..).zip(peaks(schedule, time_at)?) {
            table.set(row, column, Value::Figure(peak))?;
        }
    }
    Ok(table)
}

fn time_label(moment: Moment, with_day: bool) -> Result<String> {
    let time = moment.hours_and_minutes();
    if with_day { text!("Day {} {time}", moment.whole_minute().day()) } else { text!("{time}") }
}

/// At each step, the largest deviation since the step before, so that no peak is lost.
fn peaks(schedule: &Schedule, time_at: impl Fn(f64) -> f64) -> Result<[f64; STEPS + 1]> {
    let deviations = schedule.plan().largest_deviations(schedule.sequence)?;
    let mut slots = schedule.times.iter().zip(deviations).peekable();
    let mut standing = 0.0;
    Ok(std::array::from_fn(|step| {
        // A slot that ends on a step belongs to it, however its time was rounded.
        let until = time_at(step as f64 + 1e-6);
        let ended = std::iter::from_fn(|| slots.next_if(|(time, _)| time.end <= until));
        let deviations = ended.map(|slot| slot.1).inspect(|&deviation| standing = deviation);
        deviations.reduce(f64::max).unwrap_or(standing)
    }))
}
