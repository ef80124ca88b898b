//! The sequence: a row for each slot, under whichever columns the caller picks.

use super::block::{Block, check_size};
use super::schedule::Schedule;
use super::value::Value;
use crate::base::{Result, memory, text};
use crate::io::text::clock::Moment;
use crate::plan::Plan;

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
    LargestDeviation,
    Deviation(usize),
    PartDeviation(usize),
}

/// One column of a schedule.
pub struct SlotValues<'a> {
    schedule: &'a Schedule<'a>,
    column: SlotColumn,
    /// Its cells, if each depends on the slots before it. Others are worked out when asked for.
    figures: Vec<f64>,
}

impl<'a> SlotValues<'a> {
    pub fn new(schedule: &'a Schedule<'a>, column: SlotColumn) -> Result<Self> {
        let (plan, sequence) = (schedule.plan(), schedule.sequence);
        let figures = match column {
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
        Ok(SlotValues { schedule, column, figures })
    }

    pub fn title(&self) -> Result<String> {
        let outline = &self.schedule.outline;
        let (words, name) = match self.column {
            SlotColumn::Key => ("key", ""),
            SlotColumn::Slot => ("slot", ""),
            SlotColumn::Product => ("product", ""),
            SlotColumn::Quantity => ("quantity", ""),
            SlotColumn::Pack => ("pack", ""),
            SlotColumn::Made => ("made", ""),
            SlotColumn::Order => ("order", ""),
            SlotColumn::Due => ("due", ""),
            SlotColumn::Date if !self.schedule.calendar()?.days.first.is_numbered() => ("date", ""),
            SlotColumn::Date | SlotColumn::Day => ("day", ""),
            SlotColumn::Shift => ("shift", ""),
            SlotColumn::Start => ("start", ""),
            SlotColumn::End => ("end", ""),
            SlotColumn::Status => ("status", ""),
            SlotColumn::Note => ("note", ""),
            SlotColumn::Breaches => ("breaches", ""),
            SlotColumn::LargestDeviation => ("largest_deviation", ""),
            SlotColumn::Deviation(product) => ("deviation of ", outline.product_name(product)),
            SlotColumn::PartDeviation(part) => ("part deviation of ", outline.part_name(part)),
        };
        text!("{words}{name}")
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
            SlotColumn::LargestDeviation
            | SlotColumn::Deviation(_)
            | SlotColumn::PartDeviation(_) => Value::Figure(self.figures[slot]),
        }
    }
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

/// The whole table, without titles.
pub fn sequence(plan: &Plan, sequence: &[u32], columns: &[SlotColumn]) -> Result<Block> {
    check_size(sequence.len(), columns.len())?;
    let schedule = Schedule::new(plan, sequence)?;
    let names = schedule.outline.product_names();
    let mut block = Block::with_names(schedule.shown().len(), columns.len(), names)?;
    for (at, &column) in columns.iter().enumerate() {
        let values = SlotValues::new(&schedule, column)?;
        for (row, slot) in schedule.shown().enumerate() {
            match column {
                SlotColumn::Product => block.set_product(row, at, schedule.product(slot)),
                _ => block.set(row, at, values.at(slot))?,
            }
        }
    }
    Ok(block)
}
