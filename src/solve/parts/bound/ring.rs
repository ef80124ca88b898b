//! A lower bound for a group of parts, from a relaxed problem that can be solved exactly.
//!
//! Two things are relaxed. Any product may be made any number of times, at a price that is paid
//! back for its true demand. And the group's use so far is remembered only as a place on a ring: a
//! weighted sum of its multiples, modulo the ring's size, which costs what the cheapest use with
//! that sum would. Each true sequence is a walk round the ring that costs no more, so the cheapest
//! walk is a bound, whatever the prices.

use super::part::{Lattice, PartUse};
use crate::base::arithmetic::scramble;
use crate::base::{Result, Watch, memory};
use crate::problem::Problem;

/// The two tables take 64 MB at most.
const MOST_CELLS: usize = 4_000_000;
// The next three are empirical. Any prices and any layout give a true bound; these give a high one.

/// Rounds of pricing. More of them would leave the steps for a smaller ring only.
const ROUNDS: usize = 8;
/// The first change of a price, as a share of the cost of a usual slot.
const FIRST_STEP: f64 = 0.07;
/// The sets of strides that are tried. Each costs about as much as two slots do.
const LAYOUTS: usize = 16;
/// A place on the ring takes about this share of a step to visit.
const VISIT: f64 = 0.25;

struct Axis<'a> {
    part: &'a PartUse,
    lattice: &'a Lattice,
    /// The cost of being one unit of the lattice from even.
    steepness: f64,
    /// Points of the lattice further than this from even cost more than the cap.
    radius: f64,
    /// The places that one unit moves round the ring.
    stride: usize,
}

/// A set of products that use the group's parts alike. The bound drops every rule but the fixed
/// slots, so no rule has a say in this.
struct AlikeProducts {
    products: Vec<usize>,
    stride: usize,
    /// The open slots that they take.
    demand: f64,
    price: f64,
}

pub struct Ring<'a> {
    problem: &'a Problem<'a>,
    axes: Vec<Axis<'a>>,
    size: usize,
    /// No place costs more.
    cost_cap: f64,
    /// What the group costs in an average slot of the sequence in hand.
    usual: f64,
    alike_sets: Vec<AlikeProducts>,
}

/// Lowers each place of `to` to the cost of coming from the place `stride` before it in `from`.
fn relax(to: &mut [f64], from: &[f64], stride: usize, cost: f64) {
    let (wrapped, rest) = to.split_at_mut(stride);
    let (front, back) = from.split_at(rest.len());
    for (to, from) in [(rest, front), (wrapped, back)] {
        for (least, before) in to.iter_mut().zip(from) {
            *least = if before + cost < *least { before + cost } else { *least };
        }
    }
}

impl<'a> Ring<'a> {
    /// The largest useful ring that `steps` pay for, if they pay for any. `prices` has a first
    /// price for each product, and `sequence` shows how far from even the parts need to go.
    pub fn new(
        problem: &'a Problem<'a>,
        parts: &[&'a PartUse],
        sequence: &[u32],
        prices: &[f64],
        steps: f64,
        watch: &mut Watch,
    ) -> Result<Option<Self>> {
        let rest = &sequence[problem.start..];
        let mut costs = memory::filled(0.0, rest.len())?;
        let (mut axes, mut largest_step_cost) = (memory::reserved(parts.len())?, 0.0_f64);
        for &part in parts {
            watch.spend(rest.len())?;
            let Some(lattice) = &part.lattice else { return Ok(None) };
            let mut deviation = part.first;
            for (cost, &product) in costs.iter_mut().zip(rest) {
                let step = part.steps[product as usize];
                deviation += step;
                *cost += part.weight * deviation * deviation;
                largest_step_cost = largest_step_cost.max(part.weight * step * step);
            }
            let steepness = part.weight * lattice.unit * lattice.unit;
            axes.push(Axis { part, lattice, steepness, radius: 0.0, stride: 1 });
        }
        let usual = costs.iter().sum::<f64>() / rest.len() as f64;
        let cost_cap = costs.iter().copied().fold(0.0, f64::max) + largest_step_cost;
        axes.iter_mut().for_each(|axis| axis.radius = (cost_cap / axis.steepness).sqrt());
        let alike_sets = alike_sets(problem, &axes, prices)?;

        let points = || axes.iter().map(|axis| 2.0 * axis.radius + 1.0);
        // Each round visits a place once for each set of alike products and twice more; pricing the places
        // visits it once for each point of every axis but the first. A row's own overhead is taken
        // as 32 places.
        let visits = (ROUNDS * (alike_sets.len() + 2)) as f64 + points().skip(1).sum::<f64>();
        let affordable = steps / ((rest.len() + 2 * LAYOUTS) as f64 * visits * VISIT) - 32.0;
        // With a place for every point within the radii, and a few to find a prime, none is shared.
        let useful = points().product::<f64>() + 4.0;
        let size = (affordable.min(useful) as usize).min(MOST_CELLS / (rest.len() + 1));
        if !points().all(|points| points < size as f64) {
            return Ok(None);
        }
        let is_prime = |size: &usize| (2..=size.isqrt()).all(|factor| !size.is_multiple_of(factor));
        let size = (2..=size).rfind(is_prime).unwrap_or(size);
        let mut ring = Ring { problem, axes, size, cost_cap, usual, alike_sets };
        ring.lay_out(watch)?;
        Ok(Some(ring))
    }

    /// Tries some strides, and keeps those that put the fewest nearby uses in the same place.
    fn lay_out(&mut self, watch: &mut Watch) -> Result<()> {
        let mut costs = memory::filled(0.0, self.size)?;
        let mut spare = memory::filled(0.0, self.size)?;
        let mut best = (f64::NEG_INFINITY, 0);
        for layout in 0..LAYOUTS {
            self.set_strides(layout);
            self.place_costs(|_| 0.0, &mut costs, &mut spare, watch)?;
            // The fewer uses share places, the more places are cheap.
            let spread =
                costs.iter().map(|cost| libm::exp(-cost / self.cost_cap * 4.0)).sum::<f64>();
            if spread > best.0 {
                best = (spread, layout);
            }
        }
        self.set_strides(best.1);
        for index in 0..self.alike_sets.len() {
            self.alike_sets[index].stride = self.stride(self.alike_sets[index].products[0]);
        }
        Ok(())
    }

    fn set_strides(&mut self, layout: usize) {
        for (index, axis) in self.axes.iter_mut().enumerate().skip(1) {
            axis.stride = (scramble((index * LAYOUTS + layout) as u64) % self.size as u64) as usize;
        }
    }

    fn stride(&self, product: usize) -> usize {
        let size = self.size as u64;
        let places = self
            .axes
            .iter()
            .map(|axis| axis.lattice.multiples[product] % size * axis.stride as u64);
        (places.sum::<u64>() % size) as usize
    }

    /// Fills `costs` with each place's least cost when each part is even at its `target`.
    fn place_costs(
        &self,
        target: impl Fn(&Axis) -> f64,
        costs: &mut [f64],
        spare: &mut [f64],
        watch: &mut Watch,
    ) -> Result<()> {
        for (index, axis) in self.axes.iter().enumerate() {
            spare.copy_from_slice(costs);
            costs.fill(self.cost_cap);
            let (target, size) = (target(axis), self.size as i64);
            for point in
                libm::ceil(target - axis.radius) as i64..=libm::floor(target + axis.radius) as i64
            {
                let place = (point.rem_euclid(size) * axis.stride as i64 % size) as usize;
                let cost = axis.steepness * (point as f64 - target) * (point as f64 - target);
                if index == 0 {
                    costs[place] = costs[place].min(cost);
                } else {
                    watch.spend(self.size / 16 + 1)?;
                    relax(costs, spare, place, cost);
                }
            }
        }
        Ok(())
    }

    /// The best bound of a few rounds of pricing. It leaves that round's prices in `prices`.
    pub fn bound(&mut self, prices: &mut [f64], watch: &mut Watch) -> Result<f64> {
        let slots = self.problem.slots_left();
        let mut costs = memory::filled(0.0, slots * self.size)?;
        let mut totals = memory::filled(0.0, (slots + 1) * self.size)?;
        for (slot, row) in costs.chunks_exact_mut(self.size).enumerate() {
            watch.spend(self.size / 16 + 1)?;
            let target = |axis: &Axis| axis.part.target(axis.lattice, slot + 1);
            self.place_costs(target, row, &mut totals[..self.size], watch)?;
        }
        // Each price moves by a step of its own, which grows until the price overshoots.
        let first_step = FIRST_STEP * self.usual;
        let mut moves = memory::filled((first_step, 0.0), self.alike_sets.len())?;
        let mut best = 0.0;
        for _ in 0..ROUNDS {
            let (bound, shortfalls) = self.walk(&costs, &mut totals, watch)?;
            if bound > best {
                best = bound;
                for set in &self.alike_sets {
                    set.products.iter().for_each(|&product| prices[product] = set.price);
                }
            }
            if shortfalls.iter().all(|&shortfall| shortfall == 0.0) {
                break;
            }
            for ((set, (step, last)), shortfall) in
                self.alike_sets.iter_mut().zip(&mut moves).zip(shortfalls)
            {
                let direction = shortfall.clamp(-1.0, 1.0);
                *step *= if direction * *last < 0.0 { 0.5 } else { 1.0 + 0.2 * direction * *last };
                (set.price, *last) = (set.price + *step * direction, direction);
            }
        }
        Ok(best)
    }

    /// The bound at the present prices, and by how much its walk falls short of each set's demand.
    fn walk(
        &self,
        costs: &[f64],
        totals: &mut [f64],
        watch: &mut Watch,
    ) -> Result<(f64, Vec<f64>)> {
        let (problem, size) = (self.problem, self.size);
        let fixed = |slot| problem.required_product(problem.start + slot).map(|p| self.stride(p));
        totals[..size].fill(f64::INFINITY);
        totals[0] = 0.0;
        for (slot, costs) in costs.chunks_exact(size).enumerate() {
            watch.spend(self.alike_sets.len() * (size / 16 + 1))?;
            let (from, to) = totals[slot * size..][..2 * size].split_at_mut(size);
            to.fill(f64::INFINITY);
            match fixed(slot) {
                Some(stride) => relax(to, from, stride, 0.0),
                None => {
                    self.alike_sets.iter().for_each(|set| relax(to, from, set.stride, -set.price))
                }
            }
            to.iter_mut().zip(costs).for_each(|(total, cost)| *total += cost);
        }

        let specs = problem.specs.iter().enumerate();
        let moves =
            specs.map(|(product, spec)| spec.copies.len() as u64 * self.stride(product) as u64);
        let mut place = (moves.sum::<u64>() % size as u64) as usize;
        let paid_back: f64 = self.alike_sets.iter().map(|set| set.price * set.demand).sum();
        let bound = totals[costs.len() + place] + paid_back;
        let mut shortfalls = memory::collected(self.alike_sets.iter().map(|set| set.demand))?;
        for (slot, from) in totals[..costs.len()].chunks_exact(size).enumerate().rev() {
            watch.spend(self.alike_sets.len())?;
            let before = |stride: usize| (place + size - stride) % size;
            let total = |set: &AlikeProducts| from[before(set.stride)] - set.price;
            place = before(fixed(slot).unwrap_or_else(|| {
                let alike_sets = self.alike_sets.iter().zip(&mut shortfalls);
                alike_sets.min_by(|a, b| total(a.0).total_cmp(&total(b.0))).map_or(
                    0,
                    |(set, shortfall)| {
                        *shortfall -= 1.0;
                        set.stride
                    },
                )
            }));
        }
        Ok((bound, shortfalls))
    }
}

fn alike_sets(problem: &Problem, axes: &[Axis], prices: &[f64]) -> Result<Vec<AlikeProducts>> {
    let open =
        |product: usize| problem.specs[product].copies.len() - problem.fixed_slots(product).len();
    let multiples = |product: usize| axes.iter().map(move |axis| axis.lattice.multiples[product]);
    let mut products = memory::collected(0..prices.len())?;
    products.retain(|&product| open(product) > 0);
    products.sort_unstable_by(|&a, &b| multiples(a).cmp(multiples(b)).then(a.cmp(&b)));
    let mut alike_sets = Vec::new();
    for alike in products.chunk_by(|&a, &b| multiples(a).eq(multiples(b))) {
        let demand = alike.iter().map(|&product| open(product)).sum::<usize>() as f64;
        let set = AlikeProducts {
            products: memory::copied(alike)?,
            stride: 0,
            demand,
            price: prices[alike[0]],
        };
        memory::push(&mut alike_sets, set)?;
    }
    Ok(alike_sets)
}
