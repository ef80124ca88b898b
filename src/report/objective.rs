//! What a plan's cost measures, in words.

use crate::base::wording::written;
use crate::line::Priority;
use crate::penalty::{Goal, Side};
use crate::plan::Plan;
use std::fmt::Display;

fn sides(plan: &Plan) -> impl Iterator<Item = &Side> {
    plan.products.iter().flat_map(|product| [&product.penalty.ahead, &product.penalty.behind])
}

/// Whether every penalty is a multiple of this power. One of no weight is a multiple of any.
fn all_have_exponent(plan: &Plan, exponent: f64) -> bool {
    sides(plan).all(|side| match side {
        Side::Power(power) => power.weight == 0.0 || power.exponent == exponent,
        Side::Curve(_) => false,
    })
}

/// "squared deviations" and the like; `None` if the penalties are mixed or have another shape.
fn deviations(plan: &Plan) -> Option<&'static str> {
    match plan.goal {
        Goal::Sum if all_have_exponent(plan, 2.0) => Some("squared deviations"),
        _ if !all_have_exponent(plan, 1.0) => None,
        Goal::Sum => Some("absolute deviations"),
        Goal::Max | Goal::MaxThenSum => Some("deviation"),
    }
}

fn of_products(plan: &Plan) -> impl Display {
    let is_weighted =
        sides(plan).any(|side| matches!(side, Side::Power(power) if power.weight != 1.0));
    let weighted = if is_weighted { "weighted " } else { "" };
    written(move |out| match (plan.goal, deviations(plan)) {
        (Goal::Sum, Some(deviations)) => write!(out, "sum of {weighted}{deviations}"),
        (Goal::Sum, None) => out.write_str("sum of penalties"),
        (_, Some(deviation)) => write!(out, "largest {weighted}{deviation}"),
        (_, None) => out.write_str("largest penalty"),
    })
}

/// Such as "sum of weighted squared deviations".
pub fn objective(plan: &Plan) -> impl Display {
    let is_blended = plan.line.rules.iter().any(|rule| rule.priority == Priority::WithLevelling);
    let more = if is_blended { ", plus blended breaches" } else { "" };
    written(move |out| write!(out, "{}{more}", levelling(plan)))
}

fn levelling(plan: &Plan) -> impl Display {
    written(move |out| {
        if !plan.has_parts() {
            return of_products(plan).fmt(out);
        }
        let (weights, blend) = (&plan.parts.weights, plan.parts.blend);
        let weighted = if weights.iter().any(|&weight| weight != 1.0) { "weighted " } else { "" };
        write!(out, "sum of {weighted}squared deviations of parts")?;
        if blend > 0.0 {
            write!(out, ", plus {blend} times the products' {}", of_products(plan))?;
        }
        Ok(())
    })
}

/// As the planning workbook's list of objectives has it, to fit in a cell.
pub(super) fn short_objective(plan: &Plan) -> &'static str {
    match (plan.goal, deviations(plan)) {
        _ if plan.has_parts() => "parts usage",
        (Goal::Sum, deviations) => deviations.unwrap_or("penalties"),
        (_, Some(_)) => "largest deviation",
        (_, None) => "largest penalty",
    }
}
