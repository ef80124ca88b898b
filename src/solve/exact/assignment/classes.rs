//! Products that the solver cannot tell apart, merged.
//!
//! What the rules allow is decided in `plan/shortcuts.rs`.
//!
//! A row is one copy of a class, and needs a slot for each member. Without this, thousands of
//! products of demand 1 would be thousands of rows that tie in every slot.

use crate::control::Watch;
use crate::problem::{Problem, ProductSpec};
use crate::{Result, memory};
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
    /// Roughly how fast a row's cost curves upwards.
    pub stiffness: f64,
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

/// The classes, stiffest first and any filler last.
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
            let stiffness = either_way(1.0) * spec.rate.units(spec.rate.demand);
            keyed.push((
                is_filler,
                !stiffness.to_bits(),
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
        for (index, &(is_filler, stiffness, .., product)) in keyed.iter().enumerate() {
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
            let stiffness = f64::from_bits(!stiffness);
            classes.list.push(Class {
                spec,
                fixed,
                supply,
                rows,
                stiffness,
                is_filler,
                members: index..index + 1,
            });
        }
        Ok(classes)
    }

    /// The products in a class.
    pub fn members(&self, class: &Class) -> &[u32] {
        &self.members[class.members.clone()]
    }

    /// The stiffness of the middle copy.
    pub fn median_stiffness(&self) -> f64 {
        let size = |class: &Class| class.rows.len() as i64 * i64::from(class.supply);
        let mut left = self.list.iter().map(size).sum::<i64>() / 2;
        let middle = self.list.iter().find(|class| {
            left -= size(class);
            left < 0
        });
        middle.map_or(0.0, |class| class.stiffness)
    }

    /// The order in which the fillers take their slots. Any would do, so it is an even one.
    pub fn filler_order(&self, problem: &Problem, watch: &mut Watch) -> Result<Vec<u32>> {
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
