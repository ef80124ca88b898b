//! Columns that have the best title for a role, and are beaten by another on what they hold.

use super::choice::either;
use super::proposal::{Proposal, SAMPLED_ROWS};
use crate::base::{Result, error, memory};
use crate::io::read::date_cells::is_date;
use crate::io::read::export_titles::{
    OpenSign, is_model, is_order_line, is_part_number, open_sign,
};
use crate::io::read::titles::{self, Fit};
use crate::io::read::values::{is_number, rough_number};
use crate::io::read::words::{Map, words};
use crate::io::role::Role;

/// No order has a thousand lines.
const LAST_LINE_NUMBER: u32 = 9990;
/// Each is gone through whole, so only this many are compared with an order's line numbers.
const COMPARED_COLUMNS: usize = 50;

/// `has_days` says that there is a column for each day, and so none for the demand.
pub fn weigh(header: &mut Proposal, has_days: bool) -> Result<()> {
    if header.best(Role::Product) == Some(Fit::Usual) {
        pass_over_line_numbers(header)?;
        pass_over_model(header)?;
    }
    pass_over_hidden(header, Role::Product)?;
    if !has_days {
        pass_over_ordered(header)?;
        pass_over_hidden(header, Role::Demand)?;
    }
    Ok(())
}

/// An Item of 10, 20, 10 numbers the lines of orders.
fn pass_over_line_numbers(header: &mut Proposal) -> Result<()> {
    let is_numbered = |&column: &usize| {
        (is_order_line(header.title(column).own())
            || header.columns(Role::Product, Fit::Exported).next().is_some())
            && numbers_lines(header, column)
    };
    let Some(item) = header.columns(Role::Product, Fit::Usual).find(is_numbered) else {
        return Ok(());
    };
    let others = (0..header.width().min(COMPARED_COLUMNS)).filter(|&column| column != item);
    let has_orders = header.best(Role::Order).is_some();
    for other in others.clone().filter(|&other| header.fit(other, Role::Product).is_some()) {
        let title = header.title(other).own();
        let is_firm = header.fit(other, Role::Product) != Some(Fit::Weak) || is_part_number(title);
        let may_name = has_orders && !titles::is_detail(title);
        if is_firm || (may_name && divides(header, item, other)?) {
            return header.pass_over(item, Role::Product, "numbers the lines of orders");
        }
    }
    for other in others.filter(|&other| has_orders && header.is_free(other)) {
        let is_name = header.mostly(other, |cell| !is_number(cell) && !is_date(cell));
        let title = header.title(other).own();
        let may_name = !titles::is_other(title)
            && (!titles::is_detail(title) || titles::is_description(title));
        if is_name && may_name && divides(header, item, other)? {
            return Err(either(header, Role::Product, [item, other]));
        }
    }
    Ok(())
}

/// Whether a column counts in ones or in tens, and may start again. Closed lines leave gaps in tens.
fn numbers_lines(header: &Proposal, column: usize) -> bool {
    let cells = header.sample(column).filter(|&cell| is_number(cell));
    let numbers = cells.map(|cell| {
        rough_number(cell)
            .filter(|number| number.fract() == 0.0)
            .map_or(u32::MAX, |number| number as u32)
    });
    let least = numbers.clone().min();
    let in_tens = || numbers.clone().all(|number| number % 10 == 0 && number <= LAST_LINE_NUMBER);
    let in_ones = || numbers.clone().all(|number| number as usize <= SAMPLED_ROWS);
    // One row shows no counting.
    (numbers.clone().count() > 1 || header.best(Role::Order).is_some() || least != Some(1))
        && header.holds_numbers(column)
        && ((least == Some(1) && in_ones())
            || (least.is_some_and(|least| least <= 50) && in_tens()))
}

/// Whether rows that agree in one column differ in another.
fn divides(header: &Proposal, coarse: usize, fine: usize) -> Result<bool> {
    let mut seen = Map::default();
    for (one, other) in header.rows().filter_map(|row| row.cell(coarse).zip(row.cell(fine))) {
        seen.try_reserve(1)?;
        if *seen.entry(one.text).or_insert(other.text) != other.text {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A model that is built as several part numbers is a family, and they are the products.
fn pass_over_model(header: &mut Proposal) -> Result<()> {
    let title = |column: usize| header.title(column).own();
    let model = header.columns(Role::Product, Fit::Usual).find(|&column| is_model(title(column)));
    let Some(model) = model.filter(|_| !header.query.options.wants_parts()) else { return Ok(()) };
    let is_rival = |&column: &usize| {
        header.fit(column, Role::Product).is_some() && is_part_number(title(column))
    };
    match (0..header.width()).find(is_rival) {
        Some(part) if divides(header, model, part)? => {
            header.pass_over(model, Role::Product, "has several part numbers")?;
            let fit = header.fit(part, Role::Product).map_or(Fit::Usual, |fit| fit.min(Fit::Usual));
            header.give(part, Role::Product, fit);
            Ok(())
        }
        _ => Ok(()),
    }
}

/// What is still open is what there is to make, unless something else says what has been made.
fn pass_over_ordered(header: &mut Proposal) -> Result<()> {
    let options = header.query.options;
    let counts_built = options.awaits_built
        || header.best(Role::Built).is_some()
        || header.best(Role::Delivered).is_some();
    if counts_built || header.best(Role::Demand) == Some(Fit::Asked) {
        return Ok(());
    }
    let is_left_out = header.left_out()?;
    let sign = |column: usize| open_sign(header.title(column).own());
    let fitting = (0..header.heading.width()).filter(|&column| sign(column) == OpenSign::None);
    let ordered =
        fitting.filter_map(|at| Some((header.fit(at, Role::Demand)?, at))).min().map(|best| best.1);
    let of_orders = header.best(Role::Order).is_some_and(|fit| fit != Fit::Weak)
        || ordered
            .is_some_and(|at| words(header.title(at).own()).any(|word| word.starts_with("order")));
    let is_candidate = |&column: &usize| {
        let is_part = || ordered.is_some_and(|ordered| is_within(header, column, ordered));
        // Ones and zeros under Open say yes and no.
        let counts = || {
            !options.wants_parts()
                && header.sample(column).any(|cell| rough_number(cell) > Some(1.0))
        };
        let is_titled = match sign(column) {
            OpenSign::Quantity => of_orders || ordered.is_none() || is_part(),
            OpenSign::Bare => is_part() && counts(),
            OpenSign::Vague => of_orders && is_part() && counts(),
            OpenSign::None => false,
        };
        is_titled && !is_left_out[column] && header.holds_numbers(column)
    };
    let mut candidates = memory::gathered((0..header.heading.width()).filter(is_candidate))?;
    let surest = candidates.iter().map(|&column| sign(column)).max();
    candidates.retain(|&column| Some(sign(column)) == surest);
    match (&candidates[..], ordered) {
        ([], _) => Ok(()),
        (&[first, second, ..], _) => Err(either(header, Role::Demand, [first, second])),
        (&[open], Some(ordered))
            if !is_within(header, open, ordered)
                || header.query.grid.is_column_hidden(open) && options.hidden_columns.is_none() =>
        {
            Err(either(header, Role::Demand, [open, ordered]))
        }
        (&[open], ordered) => {
            header.give_only(open, Role::Demand);
            ordered.map_or(Ok(()), |ordered| {
                header.pass_over(ordered, Role::Demand, "counts units that are no longer open")
            })
        }
    }
}

/// Whether no number in one column is above that in another.
fn is_within(header: &Proposal, part: usize, whole: usize) -> bool {
    header.rows().take(SAMPLED_ROWS).all(|row| {
        let [part, whole] = [part, whole].map(|column| row.cell(column).and_then(rough_number));
        part.zip(whole).is_none_or(|(part, whole)| part <= whole)
    })
}

/// A hidden column has often been replaced by one that is shown.
fn pass_over_hidden(header: &mut Proposal, role: Role) -> Result<()> {
    let grid = header.query.grid;
    let best = header
        .best(role)
        .filter(|&fit| fit != Fit::Asked && header.query.options.hidden_columns.is_none());
    let Some(best) = best else { return Ok(()) };
    let hidden =
        memory::gathered(header.columns(role, best).filter(|&at| grid.is_column_hidden(at)))?;
    let shown = (0..header.width()).filter(|&column| !grid.is_column_hidden(column));
    let shown = shown.filter_map(|column| Some((header.fit(column, role)?, column))).min();
    match (hidden.first(), shown) {
        (Some(_), Some((fit, _))) if fit == best => {
            hidden.iter().try_for_each(|&column| header.pass_over(column, role, "is hidden"))
        }
        (Some(&hidden), Some((_, shown))) if role == Role::Demand => {
            let [hidden, shown] = [hidden, shown].map(|column| header.heading.describe(column));
            Err(error!(
                InvalidArgument,
                "{hidden} is hidden, so {shown} could be the demand; choose with --column demand=TITLE, or use \
                 --hidden-columns skip"
            ))
        }
        _ => Ok(()),
    }
}
