//! A list of orders for a line that runs round the clock, judged minute by minute from the docs.

use crate::month::{DAY, date};
use crate::reference::Case;
use fastrand::Rng;
use prv::{Changeovers, Days, Order, Plan, Priority};

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub product: usize,
    pub quantity: u32,
    pub due: Option<u32>,
    pub earliest: u32,
}

/// Lower is more urgent.
pub type Urgency = (u32, u32, u32);

impl Row {
    fn urgency(&self) -> Urgency {
        (self.due.unwrap_or(u32::MAX), self.earliest, self.due.map_or(0, |_| self.quantity))
    }
}

#[derive(Clone, Debug, Default)]
pub struct OrderList {
    pub rows: Vec<Row>,
    /// For each product: its pack size, and the minutes for one unit.
    pub products: Vec<(u32, u32)>,
    pub built: Vec<u32>,
    pub resume: Option<u32>,
    /// A slot and its product.
    pub fixed: Option<(usize, usize)>,
    /// A product and the first slot of its window.
    pub held: Option<(usize, usize)>,
    /// Products are of one colour if their numbers differ by a multiple of this.
    pub colours: usize,
    pub changeover_minutes: u32,
    pub most_changeovers: Option<usize>,
    pub longest_run: Option<usize>,
}

impl OrderList {
    fn units(&self, product: usize) -> u32 {
        self.rows.iter().filter(|row| row.product == product).map(|row| row.quantity).sum()
    }

    pub fn case(&self) -> Case {
        let slots = |product: usize| self.units(product).div_ceil(self.products[product].0);
        let mut case = Case::squares(&Vec::from_iter((0..self.products.len()).map(slots)));
        let last = case.batches().len() - 1;
        (case.built, case.fixed) = (self.built.clone(), Vec::from_iter(self.fixed));
        case.windows.extend(self.held.map(|(product, first)| (product, first, last)));
        case
    }

    pub fn has_line_rules(&self) -> bool {
        self.changeover_minutes > 0 || self.most_changeovers.or(self.longest_run).is_some()
    }

    pub fn plan(&self, may_be_late: bool) -> Plan {
        let mut plan = self.case().plan();
        let days = Days { first: Some(date(0)), weekdays: Some([true; 7]), ..Days::default() };
        plan.set_days(days).unwrap();
        for (product, &(pack, minutes)) in self.products.iter().enumerate() {
            plan.set_pack_size(product, pack).unwrap();
            plan.set_demand(product, self.units(product)).unwrap();
            plan.set_cycle_time(product, Some(f64::from(60 * minutes))).unwrap();
        }
        for &Row { product, quantity, due, earliest } in &self.rows {
            let due = due.map(|due| date(if due % DAY == 0 { due - DAY } else { due }));
            let earliest = (earliest > 0).then(|| date(earliest));
            plan.add_order(Order { number: "", product, quantity, due, earliest }).unwrap();
        }
        let products = 0..self.products.len();
        let families = Vec::from_iter(products.clone().map(|at| (at % self.colours) as u32));
        let colours = Changeovers { families: &families, family_count: self.colours, costs: None };
        if self.changeover_minutes > 0 {
            plan.add_changeover_times(colours, f64::from(60 * self.changeover_minutes)).unwrap();
        }
        if let Some(most) = self.most_changeovers {
            plan.add_changeovers(colours, most as f64, Priority::Hard, 1.0).unwrap();
        }
        for (colour, longest) in (0..self.colours).filter_map(|at| Some((at, self.longest_run?))) {
            let members = products.clone().skip(colour).step_by(self.colours);
            let members = Vec::from_iter(members.map(|product| product as u32));
            plan.add_run(&members, 0, longest, Priority::Hard, 1.0).unwrap();
        }
        plan.resume_at(self.resume.map(date));
        plan.allow_late(may_be_late);
        plan
    }

    /// The same plan with its rows, and so its products, in another order.
    pub fn shuffled(&self, random: &mut Rng) -> OrderList {
        let mut numbers = Vec::from_iter(0..self.products.len());
        // Colours go by the products' numbers.
        if self.colours == numbers.len() || !self.has_line_rules() {
            random.shuffle(&mut numbers);
        }
        let mut other = self.clone();
        numbers.iter().zip(&self.products).for_each(|(&new, &own)| other.products[new] = own);
        other.rows.iter_mut().for_each(|row| row.product = numbers[row.product]);
        other.built.iter_mut().for_each(|product| *product = numbers[*product as usize] as u32);
        other.fixed = self.fixed.map(|(slot, product)| (slot, numbers[product]));
        other.held = self.held.map(|(product, first)| (numbers[product], first));
        random.shuffle(&mut other.rows);
        other
    }

    /// What history has done by itself is forgiven.
    fn keeps_line_rules(&self, sequence: &[u32]) -> bool {
        let runs = |slots: &[u32]| {
            let colour = |product: &u32| *product as usize % self.colours;
            Vec::from_iter(slots.chunk_by(|a, b| colour(a) == colour(b)).map(<[u32]>::len))
        };
        let (mut end, forgiven) = (0, runs(&self.built).len());
        self.most_changeovers.is_none_or(|most| runs(sequence).len() <= forgiven.max(most + 1))
            && runs(sequence).into_iter().all(|length| {
                end += length;
                end <= self.built.len() || self.longest_run.is_none_or(|most| length <= most)
            })
    }

    /// As [`OrderList::lateness_in`]: in days if all orders are due at one time of day, and else in minutes.
    pub fn lateness(&self, sequence: &[u32]) -> Option<Vec<(Urgency, u32)>> {
        let mut times = self.rows.iter().filter_map(|row| Some(row.due? % DAY));
        let step = times.next().filter(|&first| times.all(|time| time == first)).map_or(1, |_| DAY);
        self.lateness_in(step, sequence)
    }

    /// By how many `step`s of minutes each unit is late that has not been built, the most urgent first.
    /// `None` if the sequence breaks a line rule or starts a unit early.
    pub fn lateness_in(&self, step: u32, sequence: &[u32]) -> Option<Vec<(Urgency, u32)>> {
        let mut wanted = vec![Vec::new(); self.products.len()];
        for row in &self.rows {
            wanted[row.product].extend(std::iter::repeat_n(row.urgency(), row.quantity as usize));
        }
        wanted.iter_mut().for_each(|own| own.sort_unstable());
        let has_releases = self.rows.iter().any(|row| row.earliest > 0);
        let (mut now, mut late) = (self.resume.unwrap_or(0), Vec::new());
        for (slot, &product) in sequence.iter().enumerate() {
            let (product, is_built) = (product as usize, slot < self.built.len());
            let is_timed = !is_built || self.resume.is_none();
            if is_timed && has_releases {
                let ready = wanted.iter().zip(&self.products).filter_map(|(own, &(pack, _))| {
                    let mut releases = Vec::from_iter(own.iter().map(|unit| unit.1));
                    releases.sort_unstable();
                    releases.into_iter().take(pack as usize).next_back()
                });
                now = now.max(ready.min().unwrap());
            }
            let colour = |slot: usize| sequence[slot] as usize % self.colours;
            if is_timed && slot > 0 && colour(slot) != colour(slot - 1) {
                now += self.changeover_minutes;
            }
            let ((pack, minutes), own, start) = (self.products[product], &mut wanted[product], now);
            let units = pack.min(own.len() as u32);
            now += if is_timed { units * minutes } else { 0 };
            for _ in 0..units {
                let released = own.iter().position(|unit| unit.1 <= start);
                let next = || (0..own.len()).min_by_key(|&at| own[at].1).filter(|_| is_built);
                let unit = own.remove(released.or_else(next)?);
                late.extend((!is_built).then(|| (unit, now.saturating_sub(unit.0).div_ceil(step))));
            }
        }
        late.sort_unstable();
        self.keeps_line_rules(sequence).then_some(late)
    }
}
