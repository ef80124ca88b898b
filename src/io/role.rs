//! What a column is for, and which columns each kind of table has.

use crate::base::wording::{quoted, written};
use crate::base::{Result, error};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Product,
    Demand,
    Weight,
    AheadWeight,
    BehindWeight,
    Exponent,
    Curve,
    FirstSlot,
    LastSlot,
    Limit,
    PackSize,
    Built,
    Slot,
    Price,
    /// An order's or a unit's number.
    Order,
    /// In a sequence, the slots that a row takes.
    Slots,
    /// In a bill with a row for each part of each product.
    Part,
    Amount,
    Due,
    Earliest,
    Stock,
    CycleTime,
    /// The part of a row's demand that has left already.
    Delivered,
}

/// In the order of the enum.
const NAMES: [(Role, &str); Role::COUNT] = [
    (Role::Product, "product"),
    (Role::Demand, "demand"),
    (Role::Weight, "weight"),
    (Role::AheadWeight, "ahead-weight"),
    (Role::BehindWeight, "behind-weight"),
    (Role::Exponent, "exponent"),
    (Role::Curve, "curve"),
    (Role::FirstSlot, "first-slot"),
    (Role::LastSlot, "last-slot"),
    (Role::Limit, "limit"),
    (Role::PackSize, "pack-size"),
    (Role::Built, "built"),
    (Role::Slot, "slot"),
    (Role::Price, "price"),
    (Role::Order, "order"),
    (Role::Slots, "slots"),
    (Role::Part, "part"),
    (Role::Amount, "amount"),
    (Role::Due, "due"),
    (Role::Earliest, "earliest"),
    (Role::Stock, "stock"),
    (Role::CycleTime, "cycle-time"),
    (Role::Delivered, "delivered"),
];

impl Role {
    pub const COUNT: usize = Role::Delivered as usize + 1;
    /// A plan has these only if it has a calendar.
    pub(crate) const WITH_CALENDAR: [Role; 4] =
        [Role::Due, Role::Earliest, Role::Stock, Role::CycleTime];

    pub(crate) const fn numbered(index: usize) -> Role {
        NAMES[index].0
    }

    /// Reads `first-slot`, `First slot` or `first_slot`.
    pub fn named(typed: &str) -> Result<Role> {
        let plain = |c: char| if c == ' ' || c == '_' { '-' } else { c.to_ascii_lowercase() };
        let mut known = NAMES.into_iter().chain([(Role::Demand, "quantity")]);
        let found = known.find(|(_, name)| typed.trim().chars().map(plain).eq(name.chars()));
        let rest =
            written(|out| NAMES[1..].iter().try_for_each(|role| write!(out, ", {}", role.1)));
        found.map(|found| found.0).ok_or_else(|| {
            error!(InvalidArgument, "{} is no role; the roles are product{rest}", quoted(typed))
        })
    }

    pub(crate) fn holds_numbers(self) -> bool {
        !matches!(
            self,
            Role::Product | Role::Curve | Role::Order | Role::Part | Role::Due | Role::Earliest
        )
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(NAMES[*self as usize].1)
    }
}

/// A kind of table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plan,
    Sequence,
    /// A sequence with the prices that prove it optimal.
    Priced,
    /// Slots that are held for products.
    Fixed,
    Bill,
    Stock,
}

impl Form {
    pub(crate) fn required(self) -> &'static [Role] {
        match self {
            Form::Plan => &[Role::Product, Role::Demand],
            Form::Sequence | Form::Bill => &[Role::Product],
            Form::Priced => &[Role::Product, Role::Price],
            Form::Fixed => &[Role::Slot, Role::Product],
            Form::Stock => &[Role::Product, Role::Stock],
        }
    }

    /// The required ones first.
    pub(crate) fn roles(self) -> impl Iterator<Item = Role> + Clone {
        let optional: &[Role] = match self {
            Form::Plan => &[
                Role::Weight,
                Role::AheadWeight,
                Role::BehindWeight,
                Role::Exponent,
                Role::Curve,
                Role::FirstSlot,
                Role::LastSlot,
                Role::Limit,
                Role::PackSize,
                Role::Built,
                Role::Delivered,
            ],
            Form::Sequence | Form::Priced => &[Role::Slot, Role::Demand, Role::Slots],
            Form::Fixed | Form::Bill | Form::Stock => &[],
        };
        self.required().iter().chain(optional).copied()
    }

    /// "a product column and a demand column".
    pub fn wanted(self) -> impl fmt::Display {
        written(move |out| {
            let mut roles = self.required().iter().zip(["", " and "]);
            roles.try_for_each(|(role, before)| write!(out, "{before}a {role} column"))
        })
    }
}
