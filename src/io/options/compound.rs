//! The values that have several parts, and the lists that repeated options build.

use super::values::Fix;
use crate::base::{Result, ensure, error, memory, text};
use crate::io::role::Role;
use crate::io::text::number::typed;
use crate::plan::MAX_BREAKS;

pub fn add<T>(items: &mut Vec<T>, item: T, most: usize) -> Result<()> {
    ensure!(items.len() < most, TooLarge, "it may be given {most} times at most");
    memory::push(items, item)
}

/// Adds all the spans between commas, or on a failure none.
pub fn add_spans(
    spans: &mut Vec<(f64, f64)>,
    typed: &str,
    read: fn(&str) -> Result<(f64, f64)>,
) -> Result<()> {
    let before = spans.len();
    let added = typed.split(',').try_for_each(|span| add(spans, read(span)?, MAX_BREAKS));
    added.inspect_err(|_| spans.truncate(before))
}

pub fn title(typed: &str) -> Result<String> {
    ensure!(!typed.trim().is_empty(), InvalidArgument, "the title is missing");
    text!("{typed}")
}

fn halves<'a>(pair: Option<(&'a str, &'a str)>, example: &str) -> Result<(&'a str, &'a str)> {
    pair.ok_or_else(|| error!(InvalidArgument, "write it as in {example}"))
}

pub fn column(typed: &str) -> Result<(Role, String)> {
    let (role, wanted) = halves(typed.split_once('='), "demand=Menge")?;
    Ok((Role::named(role)?, title(wanted)?))
}

pub fn condition(typed: &str) -> Result<(String, String)> {
    let (wanted, value) = halves(typed.split_once('='), "Line=2")?;
    Ok((title(wanted)?, text!("{value}")?))
}

pub fn part_weight(pair: &str) -> Result<(String, f64)> {
    let (wanted, weight) = halves(pair.rsplit_once('='), "Sunroof=2")?;
    let (wanted, weight) = (title(wanted)?, typed(weight)?);
    ensure!(weight >= 0.0, InvalidArgument, "it must be 0 or more");
    Ok((wanted, weight))
}

pub fn fix(typed: &str) -> Result<Fix> {
    let (slots, product) = halves(typed.split_once('='), "10=Coupe or 10-12=Coupe")?;
    let (first, last) = slots.split_once('-').unwrap_or((slots, slots));
    let index = |number: &str| {
        let index = number.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        index.ok_or_else(|| error!(InvalidArgument, "slots are whole numbers, counting from 1"))
    };
    let (first, last) = (index(first)?, index(last)?);
    ensure!(first <= last, InvalidArgument, "the slots end before they start");
    Ok(Fix { first, last, product: text!("{product}")? })
}
