//! The columns' prices, and upper bounds on them that let a scan pass by stretches unseen.
//!
//! Prices only fall between fits, so a bound that is out of date is loose but never wrong.

use super::lanes::{Eight, Lanes, Number, WIDTH};
use crate::base::{Result, memory};

/// Eight neighbouring stretches, each with a line that none of its open columns' prices is above.
#[derive(Clone, Copy)]
pub struct PriceBounds {
    /// The slots of each stretch's first and last columns.
    pub first: Eight,
    pub last: Eight,
    /// At the first.
    pub height: Eight,
    pub slope: Eight,
}

pub struct Prices {
    /// The slot of each column, by leaf. Made-up ones fill the last leaf.
    pub slots: Vec<Eight>,
    /// A column that is fixed or made up has −∞, so no row is drawn to it.
    pub open: Vec<Eight>,
    /// The prices of the fixed columns, and −∞ elsewhere; empty if there are none.
    pub fixed: Vec<Eight>,
    /// The price bounds over each leaf, then over each eight of those, and so on up to one group.
    pub tree: Vec<Vec<PriceBounds>>,
    /// For each leaf, the heights at its last and at its first slot of two lines that clear every
    /// price from there to the start and to the end. They rise outwards by `steepness` a slot.
    pub tail_bounds: Vec<[f64; 2]>,
    pub steepness: [f64; 2],
}

/// How many mean deviations steeper than the prices' mean slope the tail bounds are. Steeper ones
/// clear bumps more closely, but a cost takes longer to outrun them. Empirical.
const SPARE_STEEPNESS: f64 = 2.0;
const NOTHING: Eight = [f64::NEG_INFINITY; WIDTH];

/// The columns under one price bound at a level of the tree.
#[inline(always)]
pub fn columns_under(tree_level: usize) -> usize {
    WIDTH << (3 * tree_level)
}

impl Prices {
    /// Columns for these slots, none of which has a price yet.
    pub fn new(slots: &[u32], has_fixed: bool) -> Result<Self> {
        let last = slots.len() - 1;
        let slot =
            |column: usize| (slots[column.min(last)] as usize + column.saturating_sub(last)) as f64;
        let leaves = slots.len().div_ceil(WIDTH);
        let mut tree = Vec::new();
        let mut groups = leaves;
        while groups > 1 || tree.is_empty() {
            groups = groups.div_ceil(WIDTH);
            let columns = columns_under(tree.len());
            let ends = |group: usize, offset: usize| {
                std::array::from_fn(|lane| slot((group * WIDTH + lane) * columns + offset))
            };
            let tree_level = memory::collected((0..groups).map(|group| PriceBounds {
                first: ends(group, 0),
                last: ends(group, columns - 1),
                height: NOTHING,
                slope: [0.0; WIDTH],
            }))?;
            memory::push(&mut tree, tree_level)?;
        }
        Ok(Prices {
            slots: memory::collected(
                (0..leaves).map(|leaf| std::array::from_fn(|lane| slot(leaf * WIDTH + lane))),
            )?,
            open: memory::filled(NOTHING, leaves)?,
            fixed: memory::filled(NOTHING, if has_fixed { leaves } else { 0 })?,
            tail_bounds: memory::filled([0.0; 2], leaves)?,
            tree,
            steepness: [0.0; 2],
        })
    }

    /// The size of the largest price, which sets how much rounding there is.
    pub fn largest(&self) -> f64 {
        let all = self.open.as_flattened().iter().chain(self.fixed.as_flattened());
        all.fold(
            0.0,
            |largest, price| if price.is_finite() { price.abs().greater(largest) } else { largest },
        )
    }

    #[inline(always)]
    pub fn slot(&self, column: usize) -> f64 {
        self.slots.as_flattened()[column]
    }

    #[inline(always)]
    pub fn of(&self, column: usize) -> f64 {
        let open = self.open.as_flattened()[column];
        self.fixed.as_flattened().get(column).map_or(open, |&fixed| fixed.greater(open))
    }

    /// A price that rises may pass its bounds, so a fit must follow.
    #[inline(always)]
    pub fn set(&mut self, column: usize, is_fixed: bool, price: f64) {
        let list = if is_fixed { &mut self.fixed } else { &mut self.open };
        list.as_flattened_mut()[column] = price;
    }

    /// Sets a column's price aside. It returns whether the column is fixed, and that price.
    #[inline(always)]
    pub fn take(&mut self, column: usize) -> (bool, f64) {
        let is_fixed = self.open.as_flattened()[column] == f64::NEG_INFINITY;
        let price = self.of(column);
        self.set(column, is_fixed, f64::NEG_INFINITY);
        (is_fixed, price)
    }

    #[inline(always)]
    pub fn lower(&mut self, column: usize, by: f64) {
        debug_assert!(by >= 0.0, "a price that rises could pass its ceiling");
        let (is_fixed, price) = self.take(column);
        self.set(column, is_fixed, price - by);
    }

    /// Brings the price bounds down to the present prices.
    #[inline(always)]
    pub fn fit<L: Lanes>(&mut self) {
        for (leaf, (prices, slots)) in self.open.iter().zip(&self.slots).enumerate() {
            let points = (L::load(slots), L::load(prices));
            self.tree[0][leaf / WIDTH].set(leaf % WIDTH, points, points);
        }
        for tree_level in 1..self.tree.len() {
            let (lower, upper) = self.tree.split_at_mut(tree_level);
            for (node, children) in lower[tree_level - 1].iter().enumerate() {
                let (first, last) = (L::load(&children.first), L::load(&children.last));
                let height = L::load(&children.height);
                let at_last = height + L::load(&children.slope) * (last - first);
                upper[0][node / WIDTH].set(node % WIDTH, (first, height), (last, at_last));
            }
        }
        self.fit_tail_bounds();
    }

    fn fit_tail_bounds(&mut self) {
        // Any steepness is correct. A typical slope of the prices, with some to spare, is quick.
        let sample = &self.tree[1.min(self.tree.len() - 1)];
        let slopes = || sample.iter().flat_map(|group| group.slope).filter(|&slope| slope != 0.0);
        let count = slopes().count().max(1) as f64;
        let mean = slopes().sum::<f64>() / count;
        let spare =
            SPARE_STEEPNESS * slopes().map(|slope| (slope - mean).abs()).sum::<f64>() / count;
        self.steepness = [spare - mean, spare + mean];
        let (leaves, [back, on]) = (&self.tree[0], self.steepness);
        let ends = |leaf: usize| {
            let (group, lane) = (&leaves[leaf / WIDTH], leaf % WIDTH);
            let (first, last, height) = (group.first[lane], group.last[lane], group.height[lane]);
            (first, height, last, height + group.slope[lane] * (last - first))
        };
        // Each line's height, and the slot at which it has it.
        let (mut to_start, mut to_end) = ((f64::NEG_INFINITY, 0.0), (f64::NEG_INFINITY, 0.0));
        for (early, late) in (0..self.open.len()).zip((0..self.open.len()).rev()) {
            let (first, at_first, last, at_last) = ends(early);
            let own = at_last.greater(at_first - back * (last - first));
            to_start = ((to_start.0 - back * (last - to_start.1)).greater(own), last);
            self.tail_bounds[early][0] = to_start.0;
            let (first, at_first, last, at_last) = ends(late);
            let own = at_first.greater(at_last - on * (last - first));
            to_end = ((to_end.0 - on * (to_end.1 - first)).greater(own), first);
            self.tail_bounds[late][1] = to_end.0;
        }
    }
}

/// How far each child stays below a line of that slope through the origin.
#[inline(always)]
fn shortfalls<L: Lanes>([(first, at_first), (last, at_last)]: [(L, L); 2], slope: f64) -> L {
    (L::splat(slope) * first - at_first).lesser(L::splat(slope) * last - at_last)
}

impl PriceBounds {
    /// Fits one line over eight children, given each one's slot and height at both its ends.
    #[inline(always)]
    fn set<L: Lanes>(&mut self, lane: usize, (first, at_first): (L, L), (last, at_last): (L, L)) {
        let start = L::splat(self.first[lane]);
        let (first, last) = (first - start, last - start);
        let ends = [(first, at_first), (last, at_last)];
        // Any slope is correct, as the height is raised to suit. This one joins the outermost
        // children that have a price, and is then turned to join the tops of the two halves.
        let priced = L::splat(f64::NEG_INFINITY).below(at_first);
        let (left, right) =
            (priced.trailing_zeros() as usize % WIDTH, (priced | 1).ilog2() as usize % WIDTH);
        let span = last.store()[right] - first.store()[left];
        let chord = (at_last.store()[right] - at_first.store()[left]) / span;
        let chord = if chord.is_finite() { chord } else { self.slope[lane] };
        let [a, b, c, d, e, f, g, h] = shortfalls(ends, chord).store();
        let turn = a.lesser(b).lesser(c.lesser(d)) - e.lesser(f).lesser(g.lesser(h));
        let slope = chord + 2.0 * turn / span;
        let slope = if slope.is_finite() { slope } else { chord };
        self.height[lane] = -shortfalls(ends, slope).least();
        self.slope[lane] = slope;
    }
}
