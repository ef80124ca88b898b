//! Prices for one section of a plan with dates, which cut it into stretches.
//!
//! Two steps take turns. Given the prices, `split` decides which units come before each date, and
//! how far the prices jump there. Given each stretch's units, no date binds inside it, so `price`
//! can solve each of its prefixes alone, as `relaxation` does for a whole plan. Either step finds a
//! threshold with `margins`. Once a split moves few units, the prices are nearly optimal.

use super::margins::{Direction, Marginal, Margins};
use crate::base::{Result, Watch, memory};
use crate::solve::assignment::classes::Class;
use crate::solve::assignment::costs::{Cost, Parabola};
use crate::solve::assignment::lanes::Lanes;
use std::ops::Range;

// These seven are empirical.

/// Squares settle in three to ten rounds. Penalties with many ties may never.
const MOST_ROUNDS: usize = 12;
/// A unit that crosses several dates at once upsets those already split. So many passes mend that;
/// the exact search is left the few units that they miss.
const MENDING_PASSES: usize = 3;
/// New prices overshoot, as every class has answered the old ones at once. So only a share of the
/// change is made: at first this much, and never less than the least.
const FIRST_SHARE: f64 = 0.7;
const LEAST_SHARE: f64 = 0.3;
/// So the prices keep some of the last round's error, even if few units move now. One in this many
/// of that round's moves counts as still to come.
const LINGERING: usize = 32;
/// Except under squares, a marginal cost is taken to be straight over only this many slots.
const CHORD: usize = 8;
/// A stretch this many times shorter than the one before it is a sliver, such as a slot that spans
/// two days. Nearly every unit that crosses one of its dates crosses both, so that they would undo
/// each other. The first is therefore split as if they were one, and the second fills the sliver.
const SLIVER: usize = 16;

/// A section's prices are lifted by this multiple of what would just do, as the search lowers them.
const LIFT: f64 = 1.1;

/// Consecutive units of one class. Units are numbered class by class, and a row has one for each
/// slot that it needs.
#[derive(Clone)]
pub struct ClassUnits<'a> {
    class: &'a Class<'a>,
    /// The class's place in the list.
    index: usize,
    /// The class's first unit.
    first: usize,
    units: Range<usize>,
    /// The first of them after the boundary that is being settled.
    next: usize,
}

impl<'a> ClassUnits<'a> {
    pub fn empty(class: &'a Class<'a>, index: usize, first: usize) -> Self {
        ClassUnits { class, index, first, units: first..first, next: first }
    }

    /// Gives up its units for those after them that are due before the slot `end`.
    pub fn advance_to(&mut self, end: usize) {
        let (spec, from) = (&self.class.spec, self.units.end);
        let due = (self.copy(from)..spec.copies.end).take_while(|&at| spec.window(at).end <= end);
        self.units = from..from + due.count() * self.class.supply as usize;
    }

    /// A slot for each row of the class so far, given one for each unit.
    pub fn row_slots<'s>(&self, slots: &'s [u32]) -> impl Iterator<Item = u32> + 's {
        slots[self.first..self.units.end].iter().copied().step_by(self.class.supply as usize)
    }

    fn copy(&self, unit: usize) -> usize {
        self.class.spec.copies.start + ((unit - self.first) as u32 / self.class.supply) as usize
    }

    /// The first of its units whose slot is not before `slot`.
    fn first_from(&self, slot: usize, slots: &[u32]) -> usize {
        self.units.start + slots[self.units.clone()].partition_point(|&at| (at as usize) < slot)
    }

    /// The unit that would be the first to cross the boundary that way, or else the marginal cost
    /// that stands for there being none.
    fn at_margin(&self, direction: Direction) -> std::result::Result<usize, Marginal> {
        match direction {
            Direction::Later if self.next == self.units.start => Err(Marginal::BEFORE),
            Direction::Later => Ok(self.next - 1),
            Direction::Earlier if self.next == self.units.end => Err(Marginal::AFTER),
            Direction::Earlier => Ok(self.next),
        }
    }

    /// Moves that unit across, and returns it.
    fn cross(&mut self, direction: Direction) -> usize {
        let before = self.next;
        self.next = match direction {
            Direction::Later => before - 1,
            Direction::Earlier => before + 1,
        };
        before.min(self.next)
    }

    /// That unit's marginal cost at the boundaries `along`, counted from the first of them.
    fn marginal(&self, direction: Direction, along: Range<usize>) -> Marginal {
        let chord = |unit| {
            let (spec, copy) = (&self.class.spec, self.copy(unit));
            let at = |elapsed| spec.penalty.marginal(spec.rate, copy, elapsed);
            let intercept = at(along.start);
            Marginal { intercept, slope: (at(along.end) - intercept) / along.len() as f64 }
        };
        self.at_margin(direction).map_or_else(|none| none, chord)
    }
}

pub struct DatePricer<'d, 'a> {
    by_class: Vec<ClassUnits<'a>>,
    /// The first slot of each stretch, and the end of the last.
    edges: &'d [usize],
    section: Range<usize>,
    /// A slot for each unit of the plan, rising within a class. Several may share one.
    slots: &'d mut [u32],
    prices: &'d mut [f64],
}

/// The slots on each side of a date that count when units are split at it.
struct Sides {
    before: Range<usize>,
    after: Range<usize>,
}

/// What the last round wanted to add to a stretch's prices, and the share of that which it did add.
struct Change {
    wanted: Vec<f64>,
    share: f64,
}

impl<'d, 'a> DatePricer<'d, 'a> {
    pub fn new(
        by_class: &[ClassUnits<'a>],
        edges: &'d [usize],
        slots: &'d mut [u32],
        prices: &'d mut [f64],
    ) -> Result<Self> {
        let by_class = memory::gathered(
            by_class.iter().filter(|class_units| !class_units.units.is_empty()).cloned(),
        )?;
        let section = edges[0]..edges[edges.len() - 1];
        for unit in by_class.iter().flat_map(|class_units| class_units.units.clone()) {
            slots[unit] = slots[unit].max(section.start as u32);
        }
        Ok(DatePricer { by_class, edges, section, slots, prices })
    }

    pub fn run<C: Cost<'a>, L: Lanes>(
        &mut self,
        shapes: &'a [C::Shape],
        watch: &mut Watch,
    ) -> Result<()> {
        let stretches = || self.edges.windows(2).map(|pair| pair[0]..pair[1]);
        let mut changes =
            memory::collected(stretches().map(|_| Change { wanted: Vec::new(), share: 1.0 }))?;
        // The exact search mends one wrong unit a date sooner than another round would.
        let few = (0..changes.len()).filter(|&stretch| !self.is_sliver(stretch)).count();
        let mut lingering = 0;
        for round in 0..=MOST_ROUNDS {
            let moves = self.split::<C, L>(shapes, false, watch)?;
            for _ in 0..MENDING_PASSES {
                if self.split::<C, L>(shapes, true, watch)? == 0 {
                    break;
                }
            }
            if round == MOST_ROUNDS || (round > 0 && moves + lingering < few) {
                break;
            }
            lingering = if round > 0 { moves / LINGERING } else { 0 };
            for (pair, change) in self.edges.windows(2).zip(&mut changes) {
                let wanted = self.price::<L>(pair[0]..pair[1], watch)?;
                change.follow(wanted, round);
                for (price, wanted) in self.prices[pair[0]..].iter_mut().zip(&change.wanted) {
                    *price += change.share * wanted;
                }
            }
        }
        Ok(())
    }

    /// Raises the prices until no unit would rather have an earlier section's slot, even at no cost
    /// and at the price `highest`. Returns the highest price that there is then.
    pub fn lift_above<C: Cost<'a>>(&mut self, shapes: &'a [C::Shape], highest: f64) -> f64 {
        // A class's first unit is the one that most wants to be earlier.
        let net = |class_units: &ClassUnits<'a>| {
            let (unit, slot) = (class_units.units.start, self.slots[class_units.units.start]);
            let cost =
                C::of(&shapes[class_units.index], class_units.copy(unit)).at(f64::from(slot));
            LIFT * cost - self.prices[slot as usize]
        };
        let lift = highest + self.by_class.iter().map(net).fold(f64::NEG_INFINITY, f64::max);
        self.prices[self.section.clone()].iter_mut().fold(highest, |highest, price| {
            *price += lift;
            highest.max(*price)
        })
    }

    /// At each date in turn, moves the units that gain most until just enough come before it, and
    /// moves all later prices so that they would choose so. To `mend`, it passes by the dates that
    /// have the right number. Returns the number of moves.
    fn split<C: Cost<'a>, L: Lanes>(
        &mut self,
        shapes: &'a [C::Shape],
        mend: bool,
        watch: &mut Watch,
    ) -> Result<usize> {
        let mut margins = Margins::new(self.by_class.len())?;
        // For each class and direction, the slot to which its unit would cross.
        let mut targets = memory::filled([0; 2], self.by_class.len())?;
        // The prices after the present date have yet to be raised by the jumps before it.
        let (mut raise, mut moves) = (0.0_f64, 0);
        for at in 1..self.edges.len() - 1 {
            let [start, date, end] = [at - 1, at, at + 1].map(|at| self.edges[at]);
            let ends_sliver = self.is_sliver(at - 1);
            let sides = Sides {
                before: if ends_sliver { start } else { self.section.start }..date,
                after: if self.is_sliver(at) { end } else { date }..self.section.end,
            };
            let mut lacking = (date - self.section.start) as isize;
            for class_units in &mut self.by_class {
                class_units.next = class_units.first_from(date, self.slots);
                lacking -= (class_units.next - class_units.units.start) as isize;
            }
            watch.spend(self.by_class.len())?;
            if !mend || lacking != 0 {
                for (index, targets) in targets.iter_mut().enumerate() {
                    let [last, next] = [Direction::Later, Direction::Earlier].map(|direction| {
                        self.crossing_cost::<C>(
                            shapes,
                            index,
                            direction,
                            &sides,
                            &mut targets[direction as usize],
                        )
                    });
                    margins.set(index, Marginal::constant(last), Marginal::constant(next));
                    watch.spend(8)?;
                }
                let most = 2 * self.section.len();
                let cross = |index: usize, direction: Direction, crossed: f64| {
                    moves += 1;
                    let (unit, targets) =
                        (self.by_class[index].cross(direction), &mut targets[index]);
                    let target = targets[direction as usize];
                    targets[1 - direction as usize] =
                        std::mem::replace(&mut self.slots[unit], target);
                    let exposed = self.crossing_cost::<C>(
                        shapes,
                        index,
                        direction,
                        &sides,
                        &mut targets[direction as usize],
                    );
                    // Crossing costs are rough. Out of order, two units would trade places for ever.
                    Marginal::constant(match direction {
                        Direction::Later => exposed.min(crossed),
                        Direction::Earlier => exposed.max(crossed),
                    })
                };
                let settled = L::run(
                    #[inline(always)]
                    || margins.settle::<L>(0.0, lacking, most, watch, cross),
                )?;
                let wanted = match settled {
                    Some((last, next)) if (last + next).is_finite() => -last.midpoint(next),
                    Some((last, next)) => raise.min(-last).max(-next),
                    None => raise,
                };
                if ends_sliver {
                    self.prices[start..date].iter_mut().for_each(|price| *price += raise - wanted);
                } else {
                    raise = wanted;
                }
            }
            self.prices[date..end].iter_mut().for_each(|price| *price += raise);
        }
        Ok(moves)
    }

    fn is_sliver(&self, stretch: usize) -> bool {
        let length = |stretch: usize| self.edges[stretch + 1] - self.edges[stretch];
        (1..self.edges.len() - 2).contains(&stretch)
            && SLIVER * length(stretch) <= length(stretch - 1)
    }

    /// For the unit of a class that would cross a date that way: its least net cost before the date,
    /// less that after it. `target` becomes its best slot on the other side.
    fn crossing_cost<C: Cost<'a>>(
        &self,
        shapes: &'a [C::Shape],
        index: usize,
        direction: Direction,
        sides: &Sides,
        target: &mut u32,
    ) -> f64 {
        let class_units = &self.by_class[index];
        let unit = match class_units.at_margin(direction) {
            Ok(unit) => unit,
            Err(none) => return none.intercept,
        };
        let (spec, copy) = (&class_units.class.spec, class_units.copy(unit));
        let (range, cost) = (spec.range(copy), C::of(&shapes[class_units.index], copy));
        let net = |slot: usize| cost.at(f64::from(slot as i32)) - self.prices[slot];
        // It would not pass the neighbouring unit of its own class.
        let slot_of =
            |unit: usize| class_units.units.contains(&unit).then(|| self.slots[unit] as usize);
        let (present, date) = (self.slots[unit] as usize, sides.before.end);
        match direction {
            Direction::Later if range.end <= date || present < sides.before.start => {
                Marginal::BEFORE.intercept
            }
            Direction::Earlier if range.start >= date => Marginal::AFTER.intercept,
            Direction::Later => {
                let last = slot_of(unit + 1).unwrap_or(sides.after.end - 1).min(range.end - 1);
                let first = sides.after.start.min(last);
                let (least, away) = least_within(last - first, |away| net(first + away));
                *target = (first + away) as u32;
                net(present) - least
            }
            Direction::Earlier => {
                let first = slot_of(unit.wrapping_sub(1)).unwrap_or(0).max(range.start);
                let farthest = date - 1 - first.max(sides.before.start);
                let (least, away) = least_within(farthest, |away| net(date - 1 - away));
                *target = (date - 1 - away) as u32;
                least - net(present)
            }
        }
    }

    /// Orders the units that the split gave to a stretch, and returns what its prices lack of those
    /// that would make them choose so. On average that is zero: their height is for `split` to set.
    fn price<L: Lanes>(&mut self, stretch: Range<usize>, watch: &mut Watch) -> Result<Vec<f64>> {
        let placed = self.by_class.iter().map(|class_units| {
            let [next, end] =
                [stretch.start, stretch.end].map(|at| class_units.first_from(at, self.slots));
            ClassUnits { next, units: next..end, ..*class_units }
        });
        let mut by_class =
            memory::gathered(placed.filter(|class_units| !class_units.units.is_empty()))?;
        watch.spend(self.by_class.len())?;
        let units: usize = by_class.iter().map(|class_units| class_units.units.len()).sum();
        let mut lacks = memory::filled(0.0, stretch.len())?;
        if units < 2 {
            return Ok(lacks);
        }
        let is_straight =
            by_class.iter().all(|class_units| Parabola::suits(&class_units.class.spec));
        let chord = if is_straight { stretch.len() } else { CHORD };
        // The split can leave a stretch a few units out, which are spread over it.
        let density = units as f64 / stretch.len() as f64;
        let mut margins = Margins::new(by_class.len())?;
        let (mut made, mut price) = (0, self.prices[stretch.start]);
        for from in (stretch.start + 1..stretch.end).step_by(chord) {
            let marginal = |class_units: &ClassUnits, direction| {
                class_units.marginal(direction, from..from + chord)
            };
            for (index, class_units) in by_class.iter().enumerate() {
                margins.set(
                    index,
                    marginal(class_units, Direction::Later),
                    marginal(class_units, Direction::Earlier),
                );
            }
            watch.spend(by_class.len())?;
            for slot in from..stretch.end.min(from + chord) {
                let wanted = ((slot - stretch.start) as f64 * density + 0.5) as usize;
                let (place, lacking) = ((slot - from) as f64, wanted.clamp(1, units - 1) - made);
                let cross = |index: usize, direction, _| {
                    self.slots[by_class[index].cross(direction)] = slot as u32 - 1;
                    marginal(&by_class[index], direction)
                };
                let settled = L::run(
                    #[inline(always)]
                    || margins.settle::<L>(place, lacking as isize, 2 * units, watch, cross),
                )?;
                made += lacking;
                price -= settled.map_or(0.0, |(last, next)| last.midpoint(next));
                lacks[slot - stretch.start] = price - self.prices[slot];
            }
        }
        for class_units in &by_class {
            self.slots[class_units.next..class_units.units.end].fill(stretch.end as u32 - 1);
        }
        let mean = lacks.iter().sum::<f64>() / lacks.len() as f64;
        lacks.iter_mut().for_each(|lack| *lack -= mean);
        Ok(lacks)
    }
}

impl Change {
    /// Moves on to the next round's change, with the share that would have left the least of the
    /// last one (Aitken's relaxation).
    fn follow(&mut self, wanted: Vec<f64>, round: usize) {
        let (mut along, mut size) = (0.0, 0.0);
        for (old, new) in self.wanted.iter().zip(&wanted) {
            along += old * (old - new);
            size += (old - new) * (old - new);
        }
        self.share = match round {
            // The flat prices at the start are worth nothing, and tell nothing of the overshoot.
            0 => 1.0,
            2.. if size > 0.0 => (self.share * along / size).clamp(LEAST_SHARE, 1.0),
            _ => FIRST_SHARE,
        };
        self.wanted = wanted;
    }
}

/// Roughly the least of `net` from 0 to `farthest`, and where it is. Prices bend most near a date,
/// so the steps grow with the distance from it, by a quarter; halving then closes in on the best.
#[inline(always)]
fn least_within(farthest: usize, net: impl Fn(usize) -> f64) -> (f64, usize) {
    let better = |best: (f64, usize), away: usize| {
        let value = net(away);
        if value < best.0 { (value, away) } else { best }
    };
    let (mut best, mut away) = ((net(farthest), farthest), 0);
    while away < farthest {
        best = better(best, away);
        away += 1 + away / 4;
    }
    let mut step = best.1 / 8;
    while step > 0 {
        best = [best.1.saturating_sub(step), farthest.min(best.1 + step)]
            .into_iter()
            .fold(best, better);
        step /= 2;
    }
    best
}
