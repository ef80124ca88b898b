//! Changeover times and the end of the calendar, on the month's minute-by-minute clock.

use crate::month::{DAY, Made, Minute, Month, can_be_shared_out};
use crate::rule::Families;
use prv::Plan;
use std::fmt;

#[derive(Clone)]
pub struct Clock {
    pub minutes: Vec<Minute>,
    /// Each with the minutes that a cost of 1 takes. Every step takes whole minutes.
    pub times: Vec<(Families, f64)>,
    pub last_day: Option<u32>,
}

impl fmt::Debug for Clock {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "times {:?}, last day {:?}", self.times, self.last_day)
    }
}

impl Clock {
    pub fn apply(&self, month: &Month, plan: &mut Plan) {
        let days = self.minutes.chunk_by(|a, b| a.day == b.day);
        let count = self.last_day.map(|last| days.filter(|day| day[0].day <= last).count());
        month.hours.apply(plan, count);
        for (families, minutes) in &self.times {
            plan.add_changeover_times(families.changeovers(), minutes * 60.0).unwrap();
        }
    }

    /// [`Month::made`], with the line standing before each slot. A wait for a release comes first.
    pub fn made(&self, month: &Month, previous: &[u32], sequence: &[u32]) -> Vec<Made> {
        let untimed: &[u32] = if month.resume.is_some() { &month.case.built } else { &[] };
        let mut last = previous.iter().chain(untimed).last().copied();
        let work = |minute: Minute| self.minutes.partition_point(|other| other.time < minute.time);
        let (mut made, mut now) = (month.made(sequence, &self.minutes), 0);
        for slot in made.chunk_by_mut(|a, b| a.start.time == b.start.time) {
            let Made { product, start, last_minute } = slot[0];
            let stand = last.replace(product as u32).map_or(0.0, |last| {
                let each = self.times.iter();
                each.map(|(families, minutes)| minutes * families.step(last, product as u32)).sum()
            });
            let begin = now.max(work(start)) + stand.round() as usize;
            now = begin + work(last_minute) + 1 - work(start);
            let (start, last_minute) = (self.minutes[begin], self.minutes[now - 1]);
            slot.fill(Made { product, start, last_minute });
        }
        made
    }

    pub fn has_room_for(&self, made: &[Made]) -> bool {
        made.iter().all(|unit| self.last_day.is_none_or(|last| unit.last_minute.day <= last))
    }

    /// The days by which every due date must move for the orders to be met. `None` if one is made early.
    pub fn days_late(&self, month: &Month, made: &[Made]) -> Option<u32> {
        let is_met = |days: &u32| {
            let mut wanted = month.still_wanted(&self.minutes);
            wanted.iter_mut().for_each(|unit| unit.due = unit.due.saturating_add(days * DAY));
            can_be_shared_out(&wanted, made)
        };
        if is_met(&1000) { (0..).find(is_met) } else { None }
    }
}
