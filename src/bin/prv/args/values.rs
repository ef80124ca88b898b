//! The values that options take, and how each is read from what was typed.

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use encoding_rs::Encoding;
use prv::io::read::calendar::takt;
use std::ops::RangeInclusive;
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Objective {
    /// The sum of squared deviations
    #[default]
    #[value(alias = "squared")]
    SumSquared,
    /// The sum of absolute deviations
    #[value(alias = "absolute")]
    SumAbsolute,
    /// The largest deviation (min-max)
    #[value(alias = "max", alias = "min-max")]
    MaxAbsolute,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// The best there is: exact, unless there are parts or line rules
    #[default]
    Auto,
    /// Baseline: the largest shortfall first
    Greedy,
    /// Baseline: units in the order of their ideal slots (earliest due date)
    IdealSlot,
    /// Baseline: Miltenburg's nearest point
    NearestPoint,
    /// Exact, for small plans
    DynamicProgram,
    /// Baseline for parts: Monden's goal chasing
    GoalChasing,
    /// For parts: level the shortest cycle and repeat it
    RepeatedCycle,
}

impl From<Method> for prv::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Greedy => Self::Greedy,
            Method::IdealSlot => Self::IdealSlot,
            Method::NearestPoint => Self::NearestPoint,
            Method::DynamicProgram => Self::DynamicProgram,
            Method::GoalChasing => Self::GoalChasing,
            Method::RepeatedCycle => Self::RepeatedCycle,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Deviations {
    /// The largest of any product
    Largest,
    /// Also each product's and each part's
    All,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Wanted {
    /// Each slot
    Sequence,
    /// The units of each product on each working day
    Days,
    /// The same for each shift
    Shifts,
    /// Each order, and when it is finished
    Orders,
    /// The late orders alone
    #[value(alias = "late")]
    LateOrders,
    /// Each product's longest interval between runs, and its peak stock
    Stock,
    /// The units made and the units due by each date
    Cumulative,
    /// Each line rule, with its breach and the slots where it falls
    Rules,
    /// Each priority of the line rules, with its breach and its lower bound
    Priorities,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TableName {
    /// Each unit's ideal slot
    Z,
    /// The cost of a unit being on the wrong side of the end of each slot
    Psi,
    /// The cost of making a unit in each slot
    C,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Separator {
    #[value(alias = ",")]
    Comma = b',' as isize,
    #[value(alias = ";")]
    Semicolon = b';' as isize,
    #[value(alias = "\t", alias = "\\t")]
    Tab = b'\t' as isize,
    #[value(alias = "|")]
    Pipe = b'|' as isize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Csv,
    Tsv,
    Json,
    Xlsx,
}

/// Slots held for a product, counting from 0.
#[derive(Clone, Debug)]
pub struct Fix {
    pub slots: RangeInclusive<usize>,
    pub product: String,
}

/// The encoding with a label such as `shift_jis`, or a Windows number such as `cp949`.
pub fn encoding(name: &str) -> Result<&'static Encoding> {
    let lower = name.to_ascii_lowercase();
    let number = lower.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok();
    Encoding::for_label_no_replacement(name.as_bytes())
        .or_else(|| codepage::to_encoding_no_replacement(number?))
        .ok_or_else(|| anyhow!("try utf-8, utf-16, windows-1252, cp949, shift_jis, gbk or big5"))
}

pub fn time_limit(text: &str) -> Result<Duration> {
    Ok(Duration::from_secs_f64(takt(text)?))
}

pub fn fix(text: &str) -> Result<Fix> {
    let (slots, product) =
        text.split_once('=').context("write it as in 10=Coupe or 10-12=Coupe")?;
    let (first, last) = slots.split_once('-').unwrap_or((slots, slots));
    let index = |number: &str| {
        let index = number.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        index.context("slots are whole numbers, counting from 1")
    };
    let slots = index(first)?..=index(last)?;
    ensure!(!slots.is_empty(), "the slots end before they start");
    Ok(Fix { slots, product: product.to_owned() })
}
