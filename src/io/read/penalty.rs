//! Each product's penalty, from its row and the options.

use super::products::ListedProduct;
use super::sheet::note;
use super::table::InputTable;
use crate::base::memory::TryClone;
use crate::base::wording::{joined, quoted};
use crate::base::{Result, ensure, error, memory};
use crate::io::options::Options;
use crate::io::role::Role;
use crate::io::text::number::typed;
use crate::penalty::{Goal, Penalty};
use crate::plan::{Objective, Plan};

/// A weight that says how much a product matters is seldom above this.
const LARGEST_USUAL_WEIGHT: f64 = 10.0;

pub fn apply<'a>(
    plan: &mut Plan,
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
) -> Result<()> {
    let options = table.options;
    plan.set_goal(goal(options)?);
    let common_curve =
        options.curve.as_deref().map(points).transpose().map_err(|error| error.at("--curve"))?;
    let mut is_priority = table.header.is_plain;
    for (product, &ListedProduct { row, .. }) in products.iter().enumerate() {
        let at = |role| move |error: crate::base::Error| error.at(table.at(row, role));
        let weight = table.amount(row, Role::Weight)?.unwrap_or(1.0);
        is_priority &= weight <= LARGEST_USUAL_WEIGHT && (weight * 4.0).fract() == 0.0;
        let ahead = weight * table.amount(row, Role::AheadWeight)?.unwrap_or(options.ahead_weight);
        let behind =
            weight * table.amount(row, Role::BehindWeight)?.unwrap_or(options.behind_weight);
        let own_exponent = table.amount(row, Role::Exponent)?;
        let own_curve =
            table.text(row, Role::Curve)?.map(points).transpose().map_err(at(Role::Curve))?;
        if own_exponent.is_some() && own_curve.is_some() {
            return Err(table.error(row, Role::Curve, "give a curve or an exponent, not both"));
        }
        if let Some(curve) =
            own_curve.as_ref().or(common_curve.as_ref().filter(|_| own_exponent.is_none()))
        {
            let set = plan.set_curve(product, &weighed(curve, ahead, behind)?);
            set.map_err(|error| {
                if own_curve.is_some() { at(Role::Curve)(error) } else { error.at("--curve") }
            })?;
        } else {
            let exponent = own_exponent.unwrap_or(exponent(options));
            plan.set_penalty(
                product,
                Penalty::power(ahead, behind, exponent).map_err(at(Role::Exponent))?,
            )?;
        }
    }
    if table.sheet.is_lists() { Ok(()) } else { note_weights(table, products, is_priority) }
}

/// Gives every product the penalty of the options. A penalty does not say which of its parts were
/// the product's own, so a plan whose penalties are not those of the options `before` is refused.
pub fn replace(plan: &mut Plan, before: &Options, now: &Options) -> Result<()> {
    let common = common_penalty(before)?;
    ensure!(
        plan.goal == goal(before)? && plan.products.iter().all(|product| product.penalty == common),
        InvalidArgument,
        "it would replace penalties or a goal that the plan has of its own; set it before those, or give it to the sheet"
    );
    ensure!(
        now.curve.is_none() || now.exponent.is_none(),
        InvalidArgument,
        "give a curve or an exponent, not both"
    );
    plan.set_goal(goal(now)?);
    let common = common_penalty(now)?;
    (0..plan.product_count()).try_for_each(|product| plan.set_penalty(product, common.try_clone()?))
}

fn common_penalty(options: &Options) -> Result<Penalty> {
    let (ahead, behind) = (options.ahead_weight, options.behind_weight);
    match &options.curve {
        Some(curve) => Penalty::curve(&weighed(&points(curve)?, ahead, behind)?),
        None => Penalty::power(ahead, behind, exponent(options)),
    }
}

fn goal(options: &Options) -> Result<Goal> {
    match (options.objective == Objective::MaxAbsolute, options.best_sum) {
        (false, false) => Ok(Goal::Sum),
        (false, true) => Err(error!(InvalidArgument, "--best-sum needs --objective max-absolute")),
        (true, false) => Ok(Goal::Max),
        (true, true) => Ok(Goal::MaxThenSum),
    }
}

fn exponent(options: &Options) -> f64 {
    options.exponent.unwrap_or(if options.objective == Objective::SumSquared { 2.0 } else { 1.0 })
}

fn weighed(curve: &[(f64, f64)], ahead: f64, behind: f64) -> Result<Vec<(f64, f64)>> {
    memory::collected(
        curve.iter().map(|&(x, cost)| (x, cost * if x > 0.0 { ahead } else { behind })),
    )
}

fn note_weights<'a>(
    table: &InputTable<'a>,
    products: &[ListedProduct<'a>],
    is_priority: bool,
) -> Result<()> {
    let Some(column) = table.column(Role::Weight) else { return Ok(()) };
    let missing = products.iter().filter(|product| product.row.cell(column).is_none());
    let count = missing.clone().count();
    if !is_priority && count < products.len() && table.options.title_of(Role::Weight).is_none() {
        note!(
            table.sheet,
            "{} was read as how much each product's deviations count; if it is kilograms, use --ignore-column",
            table.header.heading.describe(column)
        )?;
    }
    // Among weights of 100, a forgotten one would change the sequence unseen.
    if (1..products.len()).contains(&count) {
        let rows = joined(missing.map(|product| table.name_row(product.row)));
        note!(table.sheet, "an empty weight was read as 1 in {rows}")?;
    }
    Ok(())
}

/// Reads `-2:8 0:0 1:1`.
fn points(text: &str) -> Result<Vec<(f64, f64)>> {
    let mut points = Vec::new();
    for word in text
        .split([' ', ';'])
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
    {
        let (deviation, cost) = word.split_once(':').ok_or_else(|| {
            error!(
                InvalidArgument,
                "{} is not DEVIATION:COST; a curve looks like \"-2:8 0:0 1:1\"",
                quoted(word)
            )
        })?;
        memory::push(&mut points, (typed(deviation)?, typed(cost)?))?;
    }
    Ok(points)
}
