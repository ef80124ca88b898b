//! How one product's units fill its slots, and how long those take.

use std::ops::Range;

/// Every pack is full but the last, and any that were built short.
#[derive(Clone, Copy)]
pub struct Packing {
    pub units: u32,
    pub pack_size: u32,
    /// The copies that were built and the units in them, or zeros. Only that total is known, so the
    /// last of them are taken to be the short ones.
    built: (u32, u32),
    /// The work in a full pack, and in the last one.
    pub pack_work: f64,
    pub last_work: f64,
    /// The work that a pack saves for each unit that it lacks.
    unit_work: f64,
}

impl Packing {
    /// On a clock that ticks once a slot.
    pub fn new(units: u32, pack_size: u32, built: (u32, u32)) -> Self {
        debug_assert!((built.1.div_ceil(pack_size)..=built.1).contains(&built.0));
        Packing { units, pack_size, built, pack_work: 1.0, last_work: 1.0, unit_work: 0.0 }
    }

    /// The same with so much work in each unit.
    pub fn timed(self, unit_work: f64) -> Self {
        let in_last = self.units_of(self.copies_for(self.units).saturating_sub(1)).max(1);
        let [pack_work, last_work] =
            [self.pack_size, in_last].map(|units| f64::from(units) * unit_work);
        Packing { pack_work, last_work, unit_work, ..self }
    }

    /// The copies that hold so many units.
    pub fn copies_for(self, units: u32) -> usize {
        self.count(units, |units| units.div_ceil(self.pack_size))
    }

    /// The copies that so many units fill.
    pub fn copies_within(self, units: u32) -> usize {
        match units == self.units {
            true => self.copies_for(units),
            false => self.count(units, |units| units / self.pack_size),
        }
    }

    fn count(self, units: u32, packs: impl Fn(u32) -> u32) -> usize {
        let (copies, built) = self.built;
        (match units.checked_sub(built) {
            Some(more) => copies + packs(more),
            None => packs(units).max(copies.saturating_sub(built - units)),
        }) as usize
    }

    /// The units in the first so many copies.
    pub fn units_in(self, copies: usize) -> u32 {
        let [size, built_copies, built] =
            [self.pack_size, self.built.0, self.built.1].map(u64::from);
        let units = match (copies as u64).checked_sub(built_copies) {
            Some(more) => built + more * size,
            None => (copies as u64 * size).min(built - (built_copies - copies as u64)),
        };
        units.min(self.units.into()) as u32
    }

    pub fn units_of(self, copy: usize) -> u32 {
        self.units_in(copy + 1) - self.units_in(copy)
    }

    pub fn work_of(self, copy: usize) -> f64 {
        match copy + 1 == self.copies_for(self.units) {
            true => self.last_work,
            false => self.pack_work - self.work_saved(copy..copy + 1),
        }
    }

    pub fn work_in(self, copies: Range<usize>) -> f64 {
        copies.clone().next_back().map_or(0.0, |last| {
            let others = copies.start..last;
            others.len() as f64 * self.pack_work - self.work_saved(others) + self.work_of(last)
        })
    }

    /// By those of these copies that were built short. The product's last is not among them.
    fn work_saved(self, copies: Range<usize>) -> f64 {
        if copies.start >= self.built.0 as usize {
            return 0.0;
        }
        let units = self.units_in(copies.end) - self.units_in(copies.start);
        (copies.len() as f64 * f64::from(self.pack_size) - f64::from(units)) * self.unit_work
    }
}

#[cfg(test)]
mod tests {
    use super::Packing;

    #[test]
    fn it_agrees_with_a_list_of_its_packs() {
        for (built, packs) in [
            ((0, 0), &[4, 4, 1][..]),
            ((2, 7), &[4, 3, 4, 2]),
            ((2, 7), &[4, 3]),
            ((4, 8), &[4, 2, 1, 1, 4]),
        ] {
            let total = |copies: usize| packs[..copies].iter().sum::<u32>();
            let packing = Packing::new(total(packs.len()), 4, built).timed(10.0);
            for (copy, &units) in packs.iter().enumerate() {
                assert_eq!(packing.units_of(copy), units);
                assert_eq!(packing.work_in(0..copy + 1), f64::from(10 * total(copy + 1)));
                assert!((1..=units).all(|more| packing.copies_for(total(copy) + more) == copy + 1));
                assert!((0..units).all(|more| packing.copies_within(total(copy) + more) == copy));
            }
        }
    }
}
