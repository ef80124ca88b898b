//! The sequence: a row for each slot, under whichever columns the caller picks.

use super::outcome::Outcome;
use super::schedule::Schedule;
use super::table::{StoredTable, check_size};
use super::value::Value;
use crate::base::{Result, memory, text};
use crate::io::options::Deviations;
use crate::plan::Plan;
use crate::time::Moment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotColumn {
    /// What the planning workbook colours the row by.
    Key,
    Slot,
    Product,
    Quantity,
    /// "full" or "part-filled".
    Pack,
    /// The units of the slot's product so far.
    Made,
    /// The numbers of the orders that it serves, and the first due date among them.
    Order,
    Due,
    /// The working day and the shift in which it ends.
    Date,
    Shift,
    /// The day of the clock on which it starts.
    Day,
    Start,
    End,
    /// "built" or "fixed", for programs.
    Status,
    /// The same for people.
    Note,
    /// The names of the line rules that give way in it.
    Breaches,
    /// That of the certificate.
    Price,
    LargestDeviation,
    Deviation(usize),
    PartDeviation(usize),
}

/// One column of a schedule.
pub(super) struct SlotValues<'a> {
    pub title: String,
    schedule: &'a Schedule<'a>,
    pub column: SlotColumn,
    /// Its cells, if each depends on the slots before it. Others are worked out when asked for.
    figures: Vec<f64>,
}

impl<'a> SlotValues<'a> {
    /// `prices` are those of one cycle, if there is a column for them.
    pub fn new(schedule: &'a Schedule<'a>, column: SlotColumn, prices: &[f64]) -> Result<Self> {
        let (plan, sequence) = (schedule.plan(), schedule.sequence);
        let figures = match column {
            SlotColumn::Price => memory::copied(prices)?,
            SlotColumn::Made => made_so_far(schedule)?,
            SlotColumn::LargestDeviation => plan.largest_deviations(sequence)?,
            SlotColumn::Deviation(product) => plan.deviations(sequence, product)?,
            SlotColumn::PartDeviation(part) => plan.part_deviations(sequence, part)?,
            SlotColumn::Day | SlotColumn::Start | SlotColumn::End => {
                schedule.clock().map(|_| Vec::new())?
            }
            SlotColumn::Date | SlotColumn::Shift => schedule.calendar().map(|_| Vec::new())?,
            _ => Vec::new(),
        };
        Ok(SlotValues { title: title(schedule, column)?, schedule, column, figures })
    }

    #[inline]
    pub fn at(&self, slot: usize) -> Value<'a> {
        let schedule = self.schedule;
        match self.column {
            SlotColumn::Key => Value::key_of(schedule.product(slot)),
            SlotColumn::Slot => Value::Count(slot + 1),
            SlotColumn::Product => {
                Value::Text(schedule.outline.product_name(schedule.product(slot)))
            }
            SlotColumn::Quantity => Value::Count(schedule.quantities[slot] as usize),
            SlotColumn::Pack if schedule.is_part_filled(slot) => Value::Text("part-filled"),
            SlotColumn::Pack => Value::Text("full"),
            SlotColumn::Made => Value::Count(self.figures[slot] as usize),
            SlotColumn::Order => Value::text_or_empty(schedule.order_numbers(slot)),
            SlotColumn::Due => schedule
                .first_order(slot)
                .and_then(|order| order.due)
                .map_or(Value::Empty, Value::Date),
            SlotColumn::Date
            | SlotColumn::Shift
            | SlotColumn::Day
            | SlotColumn::Start
            | SlotColumn::End
                if slot < schedule.timed().start =>
            {
                Value::Empty
            }
            SlotColumn::Date => schedule.timeline.as_ref().map_or(Value::Empty, |line| {
                let date = line.days.date(schedule.shifts[slot].0.into());
                if date.is_numbered() {
                    Value::Count(date.serial() as usize)
                } else {
                    Value::Date(date)
                }
            }),
            SlotColumn::Shift => Value::Count(usize::from(schedule.shifts[slot].1) + 1),
            SlotColumn::Day => Value::Count(Moment(schedule.times[slot].start).day()),
            SlotColumn::Start => Value::Time(Moment(schedule.times[slot].start)),
            SlotColumn::End => Value::Time(Moment(schedule.times[slot].end)),
            SlotColumn::Status => built_or_fixed(schedule.plan(), slot, ["built", "fixed"]),
            SlotColumn::Note => built_or_fixed(schedule.plan(), slot, ["Built", "Fixed"]),
            SlotColumn::Breaches => schedule
                .breaches
                .get(slot)
                .map_or(Value::Empty, |names| Value::text_or_empty(names)),
            SlotColumn::Price => Value::Exact(self.figures[slot % self.figures.len()]),
            SlotColumn::LargestDeviation
            | SlotColumn::Deviation(_)
            | SlotColumn::PartDeviation(_) => Value::Figure(self.figures[slot]),
        }
    }
}

fn title(schedule: &Schedule, column: SlotColumn) -> Result<String> {
    let outline = &schedule.outline;
    let (words, name) = match column {
        SlotColumn::Key => ("Key", ""),
        SlotColumn::Slot => ("Slot", ""),
        SlotColumn::Product => ("Product", ""),
        SlotColumn::Quantity => ("Quantity", ""),
        SlotColumn::Pack => ("Pack", ""),
        SlotColumn::Made => ("Made", ""),
        SlotColumn::Order => ("Order", ""),
        SlotColumn::Due => ("Due", ""),
        SlotColumn::Date if !schedule.calendar()?.days.first.is_numbered() => ("Date", ""),
        SlotColumn::Date | SlotColumn::Day => ("Day", ""),
        SlotColumn::Shift => ("Shift", ""),
        SlotColumn::Start => ("Start", ""),
        SlotColumn::End => ("End", ""),
        SlotColumn::Status => ("Status", ""),
        SlotColumn::Note => ("Note", ""),
        SlotColumn::Price => ("Price", ""),
        SlotColumn::Breaches => ("Breaches", ""),
        SlotColumn::LargestDeviation => ("Largest deviation", ""),
        SlotColumn::Deviation(product) => ("Deviation of ", outline.product_name(product)),
        SlotColumn::PartDeviation(part) => ("Part deviation of ", outline.part_name(part)),
    };
    text!("{words}{name}")
}

fn made_so_far(schedule: &Schedule) -> Result<Vec<f64>> {
    let mut made = memory::filled(0.0, schedule.plan().product_count())?;
    memory::collected(schedule.quantities.iter().enumerate().map(|(slot, &units)| {
        let made = &mut made[schedule.product(slot)];
        *made += f64::from(units);
        *made
    }))
}

fn built_or_fixed(plan: &Plan, slot: usize, [built, fixed]: [&'static str; 2]) -> Value<'static> {
    if slot < plan.rules.built.len() {
        return Value::Text(built);
    }
    plan.fixed_product(slot).map_or(Value::Empty, |_| Value::Text(fixed))
}

/// The columns that say something about an outcome, and those that its options ask for.
pub(super) fn usual_columns(outcome: &Outcome) -> Result<Vec<SlotColumn>> {
    let (schedule, options) = (&outcome.schedule, outcome.options);
    let (outline, plan) = (&schedule.outline, schedule.plan());
    let (has_calendar, times) = (outline.has_calendar(), schedule.times());
    let has_times = if has_calendar { outline.has_times_of_day() } else { times.is_some() };
    let runs_overnight =
        times.and_then(<[_]>::last).is_some_and(|last| Moment(last.start).day() > 1);
    let columns = [
        (SlotColumn::Slot, true),
        (SlotColumn::Product, true),
        (SlotColumn::Quantity, outline.has_packs()),
        (SlotColumn::Pack, outline.has_packs()),
        (SlotColumn::Order, outline.has_order_numbers()),
        (SlotColumn::Due, outline.has_due_dates()),
        (SlotColumn::Date, has_calendar),
        (SlotColumn::Shift, has_calendar && outline.shift_count() > 1),
        (SlotColumn::Day, !has_calendar && runs_overnight),
        (SlotColumn::Start, has_times),
        (SlotColumn::End, has_times),
        (
            SlotColumn::Status,
            outline.built_slots() > schedule.shown().start || outline.has_fixed_slots(),
        ),
        (SlotColumn::Breaches, outline.has_line_rules()),
        (SlotColumn::Price, outcome.prices().is_some()),
        (SlotColumn::LargestDeviation, options.deviations.is_some()),
    ];
    let each = (0..plan.product_count()).map(SlotColumn::Deviation);
    let each = each.chain((0..plan.part_count()).map(SlotColumn::PartDeviation));
    let usual = columns.into_iter().filter_map(|(column, is_wanted)| is_wanted.then_some(column));
    memory::gathered(usual.chain(each.filter(|_| options.deviations == Some(Deviations::All))))
}

/// The whole table, without titles.
pub fn sequence(plan: &Plan, sequence: &[u32], columns: &[SlotColumn]) -> Result<StoredTable> {
    check_size(sequence.len(), columns.len())?;
    stored(&Schedule::new(plan, sequence)?, columns, &[], false)
}

/// The whole table, with its usual columns under their titles.
pub(super) fn usual(outcome: &Outcome) -> Result<StoredTable> {
    stored(&outcome.schedule, &usual_columns(outcome)?, outcome.prices().unwrap_or_default(), true)
}

fn stored(
    schedule: &Schedule,
    columns: &[SlotColumn],
    prices: &[f64],
    has_titles: bool,
) -> Result<StoredTable> {
    let (top, names) = (usize::from(has_titles), schedule.outline.product_names());
    let mut table = StoredTable::with_names(top + schedule.shown().len(), columns.len(), names)?;
    for (at, &column) in columns.iter().enumerate() {
        let values = SlotValues::new(schedule, column, prices)?;
        if has_titles {
            table.set(0, at, Value::Text(&values.title))?;
        }
        for (row, slot) in (top..).zip(schedule.shown()) {
            match column {
                SlotColumn::Product => table.set_product(row, at, schedule.product(slot)),
                _ => table.set(row, at, values.at(slot))?,
            }
        }
    }
    Ok(table)
}
