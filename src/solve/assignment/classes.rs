//! Products that the solver cannot tell apart, merged.
//!
//! What the rules allow is decided in `plan/shortcuts.rs`.
//!
//! A row is one copy of a class, and needs a slot for each member. Without this, thousands of
//! products of demand 1 would be thousands of rows that tie in every slot.

use crate::base::{Result, Watch, memory};
use crate::problem::{Problem, ProductSpec};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

pub struct Class<'a> {
    pub spec: ProductSpec<'a>,
    pub fixed: &'a [u32],
    /// The slots that each of its rows needs.
    pub supply: u32,
    /// Its rows: one for each copy still to make, in order.
    pub rows: Range<usize>,
    /// The [cost group](super::cost_groups) of its copy 0, if it has one. Those of its other copies follow.
    pub cost_group: Option<u32>,
    /// Roughly how fast a row's cost curves upwards.
    pub curvature: f64,
    /// Whether it stands for all the products that cost nothing anywhere, as one row.
    pub is_filler: bool,
    members: Range<usize>,
}

impl Class<'_> {
    #[inline(always)]
    pub fn copy(&self, row: usize) -> usize {
        self.spec.copies.start + (row - self.rows.start)
    }
}

/// The classes, by falling curvature, with any filler last.
pub struct Classes<'a> {
    pub list: Vec<Class<'a>>,
    pub row_count: usize,
    members: Vec<u32>,
}

impl<'a> Classes<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let mut keyed = memory::reserved(problem.specs.len())?;
        for (product, spec) in
            problem.specs.iter().enumerate().filter(|(_, m)| !m.copies.is_empty())
        {
            let either_way = |distance: f64| spec.penalty.at(distance) + spec.penalty.at(-distance);
            let merges = spec.merges_with_equals();
            let is_filler =
                merges && spec.merges_unit_by_unit() && either_way(spec.rate.demand as f64) == 0.0;
            // A cost's slope is `−g`, which changes by `rate × F″` a slot. With `F(0) = 0`, the second
            // difference of `F` at zero is the penalty one unit either way.
            let curvature = either_way(1.0) * spec.rate.units(spec.rate.demand);
            keyed.push((
                is_filler,
                !curvature.to_bits(),
                spec.rate.demand,
                spec.copies.start,
                !merges,
                product,
            ));
        }
        keyed.sort_unstable();

        let mut classes = Classes {
            list: memory::reserved(keyed.len())?,
            row_count: 0,
            members: memory::collected(keyed.iter().map(|key| key.5 as u32))?,
        };
        for (index, &(is_filler, curvature, .., product)) in keyed.iter().enumerate() {
            let (spec, fixed) = (&problem.specs[product], problem.fixed_slots(product));
            let supply = if is_filler { spec.copies.len() as u32 } else { 1 };
            if let Some(last) = classes.list.last_mut()
                && (last.is_filler || (!is_filler && last.spec.merges_with(spec)))
            {
                debug_assert!(
                    fixed.is_empty() && last.fixed.is_empty(),
                    "a class would lose a fixed slot"
                );
                last.supply += supply;
                last.members.end += 1;
                continue;
            }
            let mut spec = spec.clone();
            if is_filler {
                (spec.rate.demand, spec.copies) = (1, 0..1);
            }
            let rows = classes.row_count..classes.row_count + spec.copies.len();
            classes.row_count = rows.end;
            let curvature = f64::from_bits(!curvature);
            classes.list.push(Class {
                spec,
                fixed,
                supply,
                rows,
                cost_group: None,
                curvature,
                is_filler,
                members: index..index + 1,
            });
        }
        classes.number_cost_groups();
        Ok(classes)
    }

    /// Classes of one cost are neighbours in the list. Fixed slots are open to one product only, so
    /// no other row of a cost group could scan them for it.
    fn number_cost_groups(&mut self) {
        let mut next = 0;
        let same_cost = |a: &Class, b: &Class| {
            (a.spec.rate, a.spec.penalty) == (b.spec.rate, b.spec.penalty)
                && a.fixed.is_empty()
                && b.fixed.is_empty()
        };
        for alike in self.list.chunk_by_mut(same_cost).filter(|alike| alike.len() > 1) {
            alike.iter_mut().for_each(|class| class.cost_group = Some(next));
            next += alike.iter().map(|class| class.spec.copies.end as u32).fold(0, u32::max);
        }
    }

    /// The products in a class.
    fn members(&self, class: &Class) -> &[u32] {
        &self.members[class.members.clone()]
    }

    /// The row of the unit in each slot of `sequence` that has not been built.
    pub fn rows_in(
        &self,
        problem: &Problem,
        sequence: &[u32],
        watch: &mut Watch,
    ) -> Result<Vec<u32>> {
        watch.spend_on_loop(2 * sequence.len())?;
        // For each product, the row of its next copy, and the step to the one after.
        let mut next = memory::filled((0, 0), problem.specs.len())?;
        for class in &self.list {
            for &product in self.members(class) {
                next[product as usize] = (class.rows.start as u32, u32::from(!class.is_filler));
            }
        }
        memory::collected(sequence[problem.start..].iter().map(|&product| {
            let (row, step) = &mut next[product as usize];
            std::mem::replace(row, *row + *step)
        }))
    }

    /// The sequence in which the slots that have not been built go to these classes.
    pub fn sequence(
        &self,
        problem: &Problem,
        classes: impl Iterator<Item = u32>,
        watch: &mut Watch,
    ) -> Result<Vec<u32>> {
        let fillers = self.filler_order(problem, watch)?;
        // Alike products take their class's slots in turn, which keeps each one's copies in order.
        let members = |class: &Class| if class.is_filler { &fillers } else { self.members(class) };
        let mut turns = memory::collected(self.list.iter().map(|class| (members(class), 0)))?;
        let mut sequence = memory::reserved(problem.slots)?;
        sequence.extend(problem.built);
        for class in classes {
            watch.spend(1)?;
            let (products, turn) = &mut turns[class as usize];
            sequence.push(products[*turn]);
            *turn = if *turn + 1 == products.len() { 0 } else { *turn + 1 };
        }
        Ok(sequence)
    }

    /// The order in which the fillers take their slots. Any would do, so it is an even one.
    fn filler_order(&self, problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
        let Some(filler) = self.list.last().filter(|class| class.is_filler) else {
            return Ok(Vec::new());
        };
        let turn = |product: u32, copy: usize| {
            let spec = &problem.specs[product as usize];
            spec.copies.contains(&copy).then(|| Reverse((spec.ideal_order(copy), product, copy)))
        };
        let mut next = BinaryHeap::from(memory::reserved(filler.members.len())?);
        let first = |&product: &u32| turn(product, problem.specs[product as usize].copies.start);
        next.extend(self.members(filler).iter().filter_map(first));
        let mut order = memory::reserved(filler.supply as usize)?;
        while let Some(Reverse((_, product, copy))) = next.pop() {
            watch.spend(1)?;
            order.push(product);
            next.extend(turn(product, copy + 1));
        }
        Ok(order)
    }
}
