//! Each product's penalty, from its row and the options.

use super::grid::Row;
use super::named::NamedPlan;
use super::table::Table;
use crate::args::{Objective, PenaltyArgs, Role};
use crate::messages::{joined, note, quoted};
use crate::number::typed;
use anyhow::{Context, Result, anyhow, ensure};
use prv::{Goal, Penalty};

pub fn apply(named: &mut NamedPlan, table: &Table, rows: &[Row], args: &PenaltyArgs) -> Result<()> {
    named.is_min_max = args.objective == Objective::MaxAbsolute;
    ensure!(named.is_min_max || !args.best_sum, "--best-sum needs --objective max-absolute");
    named.plan.set_goal(match (named.is_min_max, args.best_sum) {
        (false, _) => Goal::Sum,
        (true, false) => Goal::Max,
        (true, true) => Goal::MaxThenSum,
    });
    let usual_exponent = if args.objective == Objective::SumSquared { 2.0 } else { 1.0 };
    let common_curve = args.curve.as_deref().map(points).transpose().context("--curve")?;
    let (mut is_weighted, mut is_shaped) = (false, false);
    for (product, &row) in rows.iter().enumerate() {
        let weight = table.amount(row, Role::Weight)?.unwrap_or(1.0);
        let ahead = weight * table.amount(row, Role::AheadWeight)?.unwrap_or(args.ahead_weight);
        let behind = weight * table.amount(row, Role::BehindWeight)?.unwrap_or(args.behind_weight);
        let own_exponent = table.amount(row, Role::Exponent)?;
        let own_curve = table.text(row, Role::Curve)?.map(points).transpose();
        let own_curve = own_curve.with_context(|| table.at(row, Role::Curve))?;
        if own_exponent.is_some() && own_curve.is_some() {
            return Err(table.error(row, Role::Curve, "give a curve or an exponent, not both"));
        }
        let curve = own_curve.as_ref().or(common_curve.as_ref().filter(|_| own_exponent.is_none()));
        let exponent = own_exponent.or(args.exponent).unwrap_or(usual_exponent);
        if let Some(curve) = curve {
            let weigh = |&(x, cost): &(f64, f64)| (x, cost * if x > 0.0 { ahead } else { behind });
            let weighted: Vec<_> = curve.iter().map(weigh).collect();
            let at = || own_curve.as_ref().map_or("--curve".into(), |_| table.at(row, Role::Curve));
            named.plan.set_curve(product, &weighted).with_context(at)?;
        } else {
            let penalty = Penalty::power(ahead, behind, exponent);
            named
                .plan
                .set_penalty(product, penalty.with_context(|| table.at(row, Role::Exponent))?)?;
        }
        is_weighted |= ahead != 1.0 || behind != 1.0;
        is_shaped |= curve.is_some() || exponent != usual_exponent;
    }
    note_missing_weights(table, rows);
    let weighted = if is_weighted { "weighted " } else { "" };
    named.objective = match args.objective {
        Objective::MaxAbsolute if is_shaped => "largest penalty".to_owned(),
        Objective::MaxAbsolute => format!("largest {weighted}deviation"),
        _ if is_shaped => "sum of penalties".to_owned(),
        Objective::SumSquared => format!("sum of {weighted}squared deviations"),
        Objective::SumAbsolute => format!("sum of {weighted}absolute deviations"),
    };
    Ok(())
}

/// Among weights of 100, a forgotten one would change the sequence unseen.
fn note_missing_weights(table: &Table, rows: &[Row]) {
    let missing = || rows.iter().filter(|&&row| table.cell(row, Role::Weight).is_none());
    if (1..rows.len()).contains(&missing().count()) {
        let numbers = joined(missing().map(|row| format!("row {}", row.number)));
        note!("{}: an empty weight was read as 1 in {numbers}", table.place);
    }
}

/// Reads `-2:8 0:0 1:1`.
fn points(text: &str) -> Result<Vec<(f64, f64)>> {
    let words = text.split([' ', ';']).map(|word| word.trim_end_matches(','));
    let point = |word: &str| {
        let (deviation, cost) = word.split_once(':').ok_or_else(|| {
            anyhow!("{} is not DEVIATION:COST; a curve looks like \"-2:8 0:0 1:1\"", quoted(word))
        })?;
        Ok((typed(deviation)?, typed(cost)?))
    };
    words.filter(|word| !word.is_empty()).map(point).collect()
}
