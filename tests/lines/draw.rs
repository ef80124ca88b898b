//! Random days, each drawn around a guide: a sequence that keeps most of its rules, or all.

use crate::clock::Clock;
use crate::day::{Day, Parts};
use crate::month::{DAY, Month};
use crate::reference::Case;
use crate::rule::{Families, Kind, Rule};
use fastrand::Rng;
use prv::{Goal, Priority};

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn one_in(random: &mut Rng, chances: u8) -> bool {
    random.u8(..chances) == 0
}

/// A table of `costs` is lopsided, and may charge for staying in a family.
pub fn families(random: &mut Rng, products: usize, costs: &[f64]) -> Families {
    let count = random.usize(1..=products.min(5) + 1);
    let (has_table, has_diagonal) = (!costs.is_empty() && random.bool(), one_in(random, 3));
    let of = Vec::from_iter((0..products).map(|_| random.u32(..count as u32)));
    let cost = |at| if at % (count + 1) > 0 || has_diagonal { pick(random, costs) } else { 0.0 };
    Families { of, count, costs: has_table.then(|| (0..count * count).map(cost).collect()) }
}

fn rule(random: &mut Rng, products: usize, may_blend: bool) -> Rule {
    let mut members = Vec::from_iter((0..products as u32).filter(|_| one_in(random, 4)));
    members.extend((!one_in(random, 10)).then(|| random.u32(..products as u32)));
    let reach = pick(random, &[3, 5, 5, 12]);
    let kind = match random.u8(..7) {
        0..=2 => {
            let span = random.usize(1..=reach);
            let most = pick(random, &[1, 1, span / 2, span - 1, span]);
            Kind::Ratio { members, least: random.usize(..=most) * random.usize(..2), most, span }
        }
        3 | 4 => {
            let shortest = random.usize(..=reach / 2 + 1);
            let longest = shortest.max(1) + pick(random, &[0, 0, 1, 2, 1000]);
            Kind::Run { members, shortest, longest }
        }
        _ => Kind::Steps {
            families: families(random, products, &[0.0, 0.0, 0.1, 0.2, 1.0, 1.0, 2.5, 7.0]),
            allowance: pick(random, &[0.0, 0.0, 0.3, 1.0, 2.0, 4.5]),
        },
    };
    let priority = match random.u8(..10) {
        0..=2 => Priority::Hard,
        3 | 4 if may_blend => Priority::WithLevelling,
        5 => Priority::Soft(random.u8(1..=9)),
        _ => Priority::Soft(pick(random, &[1, 1, 2, 3, 9])),
    };
    Rule { kind, priority, weight: pick(random, &[1.0, 1.0, 1.0, 0.0, 0.1, 0.3, 2.5, 1000.0]) }
}

impl Day {
    /// Few enough slots to try every sequence.
    pub fn tiny(random: &mut Rng) -> Day {
        let mut cases = std::iter::repeat_with(|| Case::tiny(random));
        let mut case = cases
            .find(|case| (30..900).contains(&case.every_sequence().take(900).count()))
            .unwrap();
        let guide = case.shuffled(random);
        if random.bool() {
            case.add_random_rules(random, &guide);
        }
        Day::around(random, case, &guide, false)
    }

    /// A day of about so many slots, and a sequence that it allows.
    pub fn planted(random: &mut Rng, slots: u32) -> (Day, Vec<u32>) {
        let mut demands = vec![0; random.usize(3..=(slots as usize / 4).clamp(4, 20))];
        for _ in 0..slots {
            let product = random.usize(..demands.len()).min(random.usize(..demands.len()));
            demands[product] += 1;
        }
        let mut case = Case::with_random_penalties(random, &demands);
        let mut guide = case.shuffled(random);
        guide.chunks_mut(pick(random, &[1, 1, 6, 25])).for_each(<[u32]>::sort_unstable);
        if random.bool() {
            case.add_random_rules(random, &guide);
            fit_slot_rules(&mut case, &guide);
        }
        let day = Day::around(random, case, &guide, true);
        assert_eq!(day.lateness(&guide), Some(0), "the guide is not planted: {day:?}");
        (day, guide)
    }

    fn around(random: &mut Rng, mut case: Case, guide: &[u32], is_planted: bool) -> Day {
        let products = case.demands.len();
        case.goal = pick(random, &[Goal::Sum, Goal::Sum, Goal::Sum, Goal::Max, Goal::MaxThenSum]);
        if one_in(random, 6) && case.built.is_empty() && !is_planted {
            case.built = guide[..random.usize(..guide.len() / 2)].to_vec();
        }
        let (is_sum, minutes) = (case.goal == Goal::Sum, if is_planted { 12 } else { 180 });
        // The reference counts due quantities and releases in slots, so they go with single units.
        let is_even = random.bool() || !case.dues.is_empty() || !case.releases.is_empty();
        let mut day = Day {
            month: Month::new(random, case, minutes, is_even),
            clock: None,
            may_be_late: one_in(random, 4),
            parts: None,
            previous: (0..pick(random, &[0, 0, 1, 3, 7]))
                .map(|_| random.u32(..products as u32))
                .collect(),
            rules: Vec::new(),
        };
        if is_sum && one_in(random, 3) {
            day.add_parts(random);
        }
        if one_in(random, 3) {
            day.add_clock(random, guide, is_planted);
        }
        let has_times = day.clock.as_ref().is_some_and(|clock| !clock.times.is_empty());
        for _ in 0..random.u8(u8::from(!has_times)..6) {
            let mut rule = rule(random, products, is_sum);
            let is_hard = rule.priority == Priority::Hard;
            if is_hard && (is_planted || random.bool()) || one_in(random, 4) {
                day.loosen(&mut rule, guide);
            }
            day.rules.push(rule);
        }
        day
    }

    fn add_parts(&mut self, random: &mut Rng) {
        let Month { case, packs, units, .. } = &mut self.month;
        // Parts need full packs.
        *units = case.demands.iter().zip(&*packs).map(|(slots, pack)| slots * pack).collect();
        let blend = pick(random, &[0.0, 0.0, 0.05, 1.0]);
        let each = (0..random.u8(1..4)).map(|_| {
            let weight = pick(random, &[1.0, 1.0, 0.0, 2.5]);
            (weight, packs.iter().map(|_| pick(random, &[0.0, 0.0, 1.0, 1.0, 0.5, 3.0])).collect())
        });
        self.parts = Some(Parts { each: each.collect(), blend });
    }

    fn add_clock(&mut self, random: &mut Rng, guide: &[u32], is_planted: bool) {
        let (month, unit) = (&mut self.month, if is_planted { 2.0 } else { 40.0 });
        let times = (0..random.u8(..3))
            .map(|_| (families(random, month.packs.len(), &[0.0, 0.5, 1.0, 3.0]), unit));
        let mut clock =
            Clock { times: times.collect(), minutes: month.hours.minutes(), last_day: None };
        let has_orders = !one_in(random, 4);
        if has_orders {
            let squeeze = if self.may_be_late { 4 } else { 1 };
            let chances = [squeeze * u32::from(!is_planted), pick(random, &[0, 0, 4])];
            month.add_orders(random, guide, chances);
            // Beside orders, due quantities may never be late; the reference does not know that.
            month.case.dues.retain(|_| !self.may_be_late);
        }
        let plain = month.made(guide, &clock.minutes);
        let made = clock.made(month, &self.previous, guide);
        if is_planted || !one_in(random, 3) {
            // Makes room for the guide's changeovers.
            for due in month.orders.iter_mut().filter_map(|order| order.due.as_mut()) {
                let before = plain.iter().rposition(|unit| unit.last_minute.time < *due);
                let end = before.map_or(0, |unit| made[unit].last_minute.time + 1);
                *due = end.max(*due).next_multiple_of(if *due % DAY == 0 { DAY } else { 1 });
            }
        }
        // The reference excuses built slots their dates only once the line has resumed.
        if !month.case.built.is_empty() && (has_orders || random.bool()) {
            let slots = made.chunk_by(|a, b| a.start.time == b.start.time);
            let last_built = slots.take(month.case.built.len()).last().unwrap()[0];
            month.resume = Some(last_built.last_minute.time + 1);
        }
        clock.last_day = random.bool().then(|| made[made.len() - 1].last_minute.day);
        self.clock = Some(clock);
    }

    /// Eases a rule until the guide only just keeps it.
    fn loosen(&self, rule: &mut Rule, guide: &[u32]) {
        let breach = |kind: &Kind| self.breach(&Rule { kind: kind.clone(), ..*rule }, guide);
        let mut kind = rule.kind.clone();
        while breach(&kind) > 0.0 {
            let (before, mut no_floor) = (breach(&kind), kind.clone());
            if let Kind::Ratio { least: low, .. } | Kind::Run { shortest: low, .. } = &mut no_floor
            {
                *low = 0;
            }
            match &mut kind {
                Kind::Ratio { least: low, .. } | Kind::Run { shortest: low, .. }
                    if breach(&no_floor) < before =>
                {
                    *low -= 1
                }
                Kind::Ratio { most: high, .. } | Kind::Run { longest: high, .. } => *high += 1,
                Kind::Steps { allowance, .. } => *allowance += before,
            }
        }
        rule.kind = kind;
    }
}

/// Eases the fixed slots, windows, limits and lots until the guide keeps them.
fn fit_slot_rules(case: &mut Case, guide: &[u32]) {
    case.built.truncate(guide.len() / 2);
    case.fixed.retain(|&(slot, product)| guide[slot] as usize == product);
    for (product, first, last) in &mut case.windows {
        for slot in (0..guide.len()).filter(|&slot| guide[slot] as usize == *product) {
            (*first, *last) = (slot.min(*first), slot.max(*last));
        }
    }
    for at in 0..case.limits.len() {
        let deviations = case.deviations(guide, case.limits[at].0);
        case.limits[at].1 += deviations.iter().fold(0.0, |most, one| one.abs().max(most));
    }
    if !case.keeps_rules(guide) {
        (case.dues, case.releases) = (Vec::new(), Vec::new());
    }
}
