//! Customers' orders, and the stock that covers the first of them.

use super::demand::DemandInputs;
use super::slot_quantities::MAX_ORDERS;
use super::{Plan, Product};
use crate::base::memory::try_clone;
use crate::base::wording::written;
use crate::base::{Result, ensure, text};
use crate::orders::{Delivery, OrderBook};
use crate::time::Date;
use std::fmt;

/// An order for one product.
#[derive(Clone, Copy, Debug, Default)]
pub struct Order<'a> {
    /// What tables and messages call it. It may be empty, and need not be unique.
    pub number: &'a str,
    /// The product's index.
    pub product: usize,
    /// In units.
    pub quantity: u32,
    /// When its last unit must be finished. A date with no time lasts to the end of its day.
    pub due: Option<Date>,
    /// When its first unit may be started.
    pub earliest: Option<Date>,
}

#[derive(Debug)]
pub(crate) struct PlanOrder {
    pub number: String,
    pub product: usize,
    pub quantity: u32,
    /// Those of the built units that are known to be this order's.
    pub built: u32,
    pub due: Option<Date>,
    pub earliest: Option<Date>,
}

try_clone!(PlanOrder { product, quantity, built, due, earliest; number });

impl Plan {
    /// Adds an order. A product's demand is raised to its orders less its stock, if it is below that.
    pub fn add_order(&mut self, order: Order) -> Result<()> {
        self.add_begun_order(order, 0)
    }

    /// As [`Plan::add_order`], for one of which some units are known to be built.
    pub(crate) fn add_begun_order(&mut self, order: Order, built: u32) -> Result<()> {
        let Order { number, product, quantity, due, earliest } = order;
        let Product { inputs, pack_size, .. } = *self.product(product)?;
        ensure!(self.orders.len() < MAX_ORDERS, TooLarge, "a plan may have {MAX_ORDERS} orders");
        let order = PlanOrder {
            number: text!("{number}")?,
            product,
            quantity,
            built: built.min(quantity),
            due,
            earliest,
        };
        let label = self.order_label(&order);
        if let (Some(due), Some(earliest)) = (due, earliest) {
            ensure!(
                earliest.since(due) < due.due_since(due),
                InvalidArgument,
                "{label} is due on {due}, but may not start until {earliest}"
            );
        }
        let (ordered, most) = (u64::from(inputs.ordered) + u64::from(quantity), i32::MAX as u64);
        ensure!(ordered <= most, TooLarge, "{label} takes its product past {most} units");
        drop(label);
        self.orders.try_reserve(1)?;
        self.resize(product, DemandInputs { ordered: ordered as u32, ..inputs }, pack_size)?;
        self.dated_orders += usize::from(quantity > 0 && (due.is_some() || earliest.is_some()));
        self.orders.push(order);
        Ok(())
    }

    /// Sets a product's finished units at the start of the period. They cover its earliest orders.
    pub fn set_stock(&mut self, product: usize, units: u32) -> Result<()> {
        let Product { inputs, pack_size, .. } = *self.product(product)?;
        self.resize(product, DemandInputs { stock: units, ..inputs }, pack_size)
    }

    /// Sets every product's stock, or on a failure none.
    pub(crate) fn set_all_stock(&mut self, units: &[u32]) -> Result<()> {
        let with_stock = |product: usize, inputs| DemandInputs { stock: units[product], ..inputs };
        self.check_resize(with_stock)?;
        self.resize_all(with_stock);
        Ok(())
    }

    /// Drops all orders, and the demand that they added. Stock stays.
    pub fn clear_orders(&mut self) {
        (self.orders, self.dated_orders) = (Vec::new(), 0);
        self.resize_all(|_, inputs| DemandInputs { ordered: 0, ..inputs });
    }

    /// Chooses what happens when the due dates cannot all be met, or the plan does not fit its
    /// calendar: a refusal, which is the default, or the least lateness.
    pub fn allow_late(&mut self, allow: bool) {
        self.allows_late = allow;
    }

    pub(crate) fn has_dated_orders(&self) -> bool {
        self.dated_orders > 0
    }

    /// The order that a delivery from this plan's `order_book` serves, unless it is demand beyond the orders.
    pub(crate) fn order_of(
        &self,
        order_book: &OrderBook,
        delivery: &Delivery,
    ) -> Option<&PlanOrder> {
        order_book.needs[delivery.need as usize].order.map(|order| &self.orders[order as usize])
    }

    /// An order in a message: by its number where it has one, else by its product.
    pub(crate) fn order_label(&self, order: &PlanOrder) -> impl fmt::Display {
        written(move |out| match super::labels::shortened(&order.number) {
            "" => write!(out, "an order for {}", self.label(order.product)),
            number => write!(out, "order \"{number}\""),
        })
    }
}
