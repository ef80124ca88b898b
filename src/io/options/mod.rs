//! The options, which the command, the planning workbook, sheets and plans all take from one table.
//!
//! To add one, give `values` a field and `catalogue` a row.

mod catalogue;
mod compound;
mod spec;
mod values;

use crate::base::wording::quoted;
use crate::base::{Result, ensure, error};
pub use catalogue::{PLAN, SOLVING, TABLES, TIME_LIMIT, TRADEOFF};
pub use spec::{Effect, OptionGroup, OptionSpec, ValueKind};
pub use values::{
    BucketDue, CalendarOptions, Deviations, Fix, HiddenColumns, Options, Rounding, RunOptions,
    Separator,
};

/// Every option, group by group.
pub fn all() -> impl Iterator<Item = &'static OptionSpec> + Clone {
    PLAN.iter().chain([&SOLVING, &TIME_LIMIT, &TABLES, &TRADEOFF]).flat_map(|group| group.options)
}

/// Runs `take` with the option of this name, and names it in any error. The dashes may be left out.
pub(crate) fn with_option<T>(
    name: &str,
    take: impl FnOnce(&'static OptionSpec) -> Result<T>,
) -> Result<T> {
    let name = name.trim().trim_start_matches('-');
    let option = all().find(|option| option.name == name);
    let outcome = option.ok_or_else(|| error!(InvalidArgument, "there is no such option"));
    outcome.and_then(take).map_err(|error| error.at(format_args!("the option {}", quoted(name))))
}

/// The name and the value of an option as it is typed, such as `--column demand=Week 12`.
pub(crate) fn split(typed: &str) -> (&str, &str) {
    let typed = typed.trim();
    let (name, value) = typed.split_once([' ', '=']).unwrap_or((typed, ""));
    let value = value.trim();
    (name, value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value))
}

impl Options {
    /// Takes one option for reading a sheet, as it is typed.
    pub fn set(&mut self, typed: &str) -> Result<()> {
        let (name, value) = split(typed);
        with_option(name, |option| {
            ensure!(option.effect != Effect::Command, InvalidArgument, "only the command takes it");
            ensure!(option.effect != Effect::TimeLimit, InvalidArgument, "give it to the plan");
            option.set(self, value)
        })
    }
}
