//! What the planner asks for. Each value is checked as it is set, and trusted afterwards.

mod calendar;
mod demand;
mod labels;
mod lateness;
mod line_rules;
mod orders;
mod packs;
mod parts;
mod rules;
mod shortcuts;
mod slot_quantities;
mod timeline;
pub(crate) mod usage;

use crate::base::limits::check_slot_count;
use crate::base::memory::{self, TryClone, try_clone};
use crate::base::{Error, Result, ensure, error};
use crate::line::LineRules;
use crate::orders::Packing;
use crate::penalty::{Goal, Penalty, Rate};
use calendar::CalendarSettings;
pub use calendar::{Days, MAX_BREAKS, MAX_SHIFTS};
pub(crate) use calendar::{Resume, check_holiday, part_of_a_day};
use demand::DemandInputs;
pub use lateness::Lateness;
pub(crate) use lateness::rounded_down;
pub use line_rules::{Changeovers, MAX_FAMILIES, MAX_LINE_RULES, MAX_LINE_SLOTS};
pub use orders::Order;
pub(crate) use orders::PlanOrder;
use parts::Parts;
pub use parts::{MAX_PARTS, MAX_PARTS_SLOTS};
pub(crate) use rules::{OPEN, PlanRules, ProductRules};
pub(crate) use shortcuts::Merging;
pub use slot_quantities::MAX_ORDERS;
pub(crate) use timeline::Timeline;

/// The most products that a plan may have.
pub const MAX_PRODUCTS: usize = 100_000;

/// From about a millisecond to about a quarter of an hour.
const EFFORTS: std::ops::RangeInclusive<f64> = 0.001..=1000.0;

/// The common objectives: one kind of penalty for all products, with a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The least sum of `weight × deviation²`.
    SumSquared,
    /// The least sum of `weight × |deviation|`.
    SumAbsolute,
    /// The least maximum of `weight × |deviation|`.
    MaxAbsolute,
}

/// How a plan is sequenced. Every method keeps the plan's rules, but only [`Method::Auto`] and
/// [`Method::DynamicProgram`] take line rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The best that prv has: exact, unless the plan levels parts or has line rules.
    #[default]
    Auto,
    /// Baseline: make the product with the largest shortfall next.
    Greedy,
    /// Baseline: make units in the order of their ideal slots (earliest due date).
    IdealSlot,
    /// Baseline: Miltenburg's nearest-point heuristic, with his two-slot look-ahead.
    NearestPoint,
    /// The Miltenburg-Steiner-Yeomans dynamic program: exact, for small plans.
    DynamicProgram,
    /// Baseline for parts: Monden's goal chasing, which makes the product that costs least now.
    GoalChasing,
    /// For parts: divide the demands by their gcd, level that cycle as well as prv can, and repeat
    /// it. Set beside [`Method::Auto`], it shows what repeating costs.
    RepeatedCycle,
}

impl Method {
    /// As the option `method` takes it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Greedy => "greedy",
            Method::IdealSlot => "ideal-slot",
            Method::NearestPoint => "nearest-point",
            Method::DynamicProgram => "dynamic-program",
            Method::GoalChasing => "goal-chasing",
            Method::RepeatedCycle => "repeated-cycle",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Product {
    pub inputs: DemandInputs,
    /// The demand, which follows from `inputs`.
    pub units: u32,
    pub pack_size: u32,
    /// Its own seconds for one unit, in place of the takt.
    pub cycle_time: Option<f64>,
    /// Empty if it has none.
    pub name: String,
    pub penalty: Penalty,
    pub rules: ProductRules,
}

try_clone!(Product { inputs, units, pack_size, cycle_time, rules; name, penalty });

impl Product {
    /// The slots that the product takes.
    pub fn demand(&self) -> usize {
        self.packing().copies_for(self.units)
    }

    /// Whether its built packs are known to lack units.
    pub fn is_built_short(&self) -> bool {
        let full = self.inputs.built as u64 * u64::from(self.pack_size);
        (1..full).contains(&self.inputs.built_units.into())
    }

    pub fn packing(&self) -> Packing {
        self.inputs.packing(self.pack_size)
    }
}

/// Demands, penalties and rules. A call that fails leaves the plan as it was.
#[derive(Debug)]
pub struct Plan {
    pub(crate) products: Vec<Product>,
    pub(crate) goal: Goal,
    pub(crate) method: Method,
    pub(crate) rules: PlanRules,
    pub(crate) parts: Parts,
    pub(crate) line: LineRules,
    /// The work that a search does, in about seconds.
    pub(crate) effort: f64,
    pub(crate) calendar: CalendarSettings,
    pub(crate) orders: Vec<PlanOrder>,
    /// How many of the orders have a date and a quantity.
    dated_orders: usize,
    pub(crate) allows_late: bool,
    /// Only the number built of each product is known; the order in `rules.built` is made up.
    pub(crate) built_is_counted: bool,
    slots: usize,
    first_number: usize,
}

try_clone!(Plan {
    goal, method, effort, dated_orders, allows_late, built_is_counted, slots, first_number;
    products, rules, parts, line, calendar, orders
});

pub(crate) fn check_product_count(count: usize) -> Result<()> {
    ensure!(count > 0, InvalidArgument, "a plan needs at least one product");
    ensure!(
        count <= MAX_PRODUCTS,
        TooLarge,
        "the plan has {count} products; the limit is {MAX_PRODUCTS}"
    );
    Ok(())
}

impl Plan {
    /// A plan for the least sum of squared deviations, with no rules.
    pub fn new(demands: &[u32]) -> Result<Self> {
        check_product_count(demands.len())?;
        let slots = check_slot_count(demands.iter().copied().map(u64::from).sum())?;
        let products = memory::collected(demands.iter().map(|&units| Product {
            inputs: DemandInputs { asked: units, ..DemandInputs::default() },
            units,
            pack_size: 1,
            cycle_time: None,
            name: String::new(),
            penalty: Penalty::default(),
            rules: ProductRules::NONE,
        }))?;
        Ok(Plan {
            products,
            goal: Goal::default(),
            method: Method::default(),
            rules: PlanRules::NONE,
            parts: Parts::NONE,
            line: LineRules::default(),
            effort: 1.0,
            calendar: CalendarSettings::default(),
            orders: Vec::new(),
            dated_orders: 0,
            allows_late: false,
            built_is_counted: false,
            slots,
            first_number: 0,
        })
    }

    /// A copy, for trying a change. Unlike `Clone`, it fails where memory is short, and does not abort.
    pub fn try_clone(&self) -> Result<Self> {
        TryClone::try_clone(self)
    }

    /// Makes several changes, or on a failure none.
    pub(crate) fn change_whole(
        &mut self,
        change: impl FnOnce(&mut Plan) -> Result<()>,
    ) -> Result<()> {
        let mut changed = self.try_clone()?;
        change(&mut changed).map(|()| *self = changed)
    }

    /// The number of products.
    pub fn product_count(&self) -> usize {
        self.products.len()
    }

    /// The length of a sequence: the total demand, in packs where they are set.
    pub fn slot_count(&self) -> usize {
        self.slots
    }

    /// Gives one product a penalty of its own.
    pub fn set_penalty(&mut self, product: usize, penalty: Penalty) -> Result<()> {
        self.product(product)?;
        self.products[product].penalty = penalty;
        Ok(())
    }

    /// Gives one product the penalty of [`Penalty::curve`]; an error names the product too.
    pub fn set_curve(&mut self, product: usize, points: &[(f64, f64)]) -> Result<()> {
        self.product(product)?;
        let penalty = Penalty::numbered_curve(points, self.first_number);
        self.set_penalty(product, penalty.map_err(|error| self.about(product, error))?)
    }

    /// Replaces every penalty and the goal. Without weights, each is 1.
    pub fn set_objective(&mut self, objective: Objective, weights: Option<&[f64]>) -> Result<()> {
        let count = self.product_count();
        let given = weights.map_or(count, <[f64]>::len);
        ensure!(given == count, InvalidArgument, "there are {given} weights for {count} products");
        let penalty = |product: usize| {
            let weight = weights.map_or(1.0, |weights| weights[product]);
            match objective {
                Objective::SumSquared => Penalty::squared(weight),
                Objective::SumAbsolute | Objective::MaxAbsolute => Penalty::absolute(weight),
            }
        };
        for product in 0..count {
            penalty(product).map_err(|error| self.about(product, error))?;
        }
        for product in 0..count {
            self.products[product].penalty = penalty(product)?;
        }
        self.goal = if objective == Objective::MaxAbsolute { Goal::Max } else { Goal::Sum };
        Ok(())
    }

    /// Chooses how penalties combine into a cost.
    pub fn set_goal(&mut self, goal: Goal) {
        self.goal = goal;
    }

    /// Chooses a baseline or the dynamic program in place of the default solver.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
    }

    /// Scales the work of a search for line rules or level parts, from 0.001 to 1000. It starts at 1,
    /// which takes about a second. Work is counted in steps, so results repeat on any machine.
    pub fn set_effort(&mut self, effort: f64) -> Result<()> {
        ensure!(
            EFFORTS.contains(&effort),
            InvalidArgument,
            "the effort is {effort:?}; it must be from {} to {}",
            EFFORTS.start(),
            EFFORTS.end()
        );
        self.effort = effort;
        Ok(())
    }

    pub(crate) fn product(&self, product: usize) -> Result<&Product> {
        self.products.get(product).ok_or_else(|| self.no_such_product(product as i64))
    }

    pub(crate) fn no_such_product(&self, product: i64) -> Error {
        let first = self.first_number as i64;
        error!(
            InvalidArgument,
            "there is no product {}; products run from {first} to {}",
            product.saturating_add(first),
            self.number(self.product_count() - 1)
        )
    }

    /// The total demand.
    pub(crate) fn units(&self) -> u64 {
        self.products.iter().map(|product| u64::from(product.units)).sum()
    }

    pub(crate) fn rate(&self, product: usize) -> Rate {
        Rate { demand: self.products[product].demand() as i64, slots: self.slots as i64 }
    }

    /// How often each product occurs in `sequence`, which `what` names in messages.
    pub(crate) fn tally(&self, sequence: &[u32], what: &str) -> Result<Vec<usize>> {
        let mut counts = memory::filled(0, self.product_count())?;
        for (slot, &product) in sequence.iter().enumerate() {
            let Some(count) = counts.get_mut(product as usize) else {
                let cause = self.no_such_product(product.cast_signed().into());
                return Err(error!(
                    InvalidArgument,
                    "slot {} of {what}: {cause}",
                    self.number(slot)
                ));
            };
            *count += 1;
        }
        Ok(counts)
    }

    /// Checks that `sequence` holds exactly the demands.
    pub(crate) fn check_sequence(&self, sequence: &[u32]) -> Result<()> {
        for (product, count) in self.tally(sequence, "the sequence")?.into_iter().enumerate() {
            let demand = self.products[product].demand();
            ensure!(
                count == demand,
                InvalidArgument,
                "{} has {count} of the sequence's slots, but its demand takes {demand}",
                self.label(product)
            );
        }
        Ok(())
    }
}
