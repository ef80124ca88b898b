//! What an option is: a name, a type of value, what it acts on, and its help.

use super::values::Options;
use crate::base::wording::written;
use crate::base::{Error, Result, ensure, error, text};
use crate::io::text::{clock, number};

/// Options that the help lists together.
pub struct OptionGroup {
    /// Empty for those that come first.
    pub heading: &'static str,
    pub options: &'static [OptionSpec],
}

pub struct OptionSpec {
    pub name: &'static str,
    /// Stands for the value in the help. A flag has none.
    pub placeholder: &'static str,
    pub kind: ValueKind,
    pub effect: Effect,
    pub help: &'static str,
    /// The value that leaving it out amounts to, if there is one.
    pub default: Option<&'static str>,
    /// On the command line, it must come with one of these, and without this one.
    pub needs: &'static [&'static str],
    pub excludes: Option<&'static str>,
    /// On the command line, the next word is its value even if it looks like an option.
    pub may_start_with_dash: bool,
}

/// A type of value, with the function that stores it.
#[derive(Clone, Copy)]
pub enum ValueKind {
    Flag(fn(&mut Options, bool)),
    /// From the first number to the second, as is the next.
    Number(f64, f64, fn(&mut Options, f64)),
    Count(u32, u32, fn(&mut Options, u32)),
    /// In seconds, as is the next.
    Duration(fn(&mut Options, f64)),
    TimeOfDay(fn(&mut Options, f64)),
    Date(fn(&mut Options, String)),
    DateOrTime(fn(&mut Options, String)),
    Choice(&'static [Choice]),
    Text(fn(&mut Options, &str) -> Result<()>),
    /// Each text is added to those before it.
    List(fn(&mut Options, &str) -> Result<()>),
    /// The command opens it. The options only learn that one follows.
    File(fn(&mut Options, bool)),
}

impl ValueKind {
    /// The type, for a caller that builds a form from the options.
    pub fn name(self) -> &'static str {
        match self {
            ValueKind::Flag(_) => "flag",
            ValueKind::Number(..) => "number",
            ValueKind::Count(..) => "count",
            ValueKind::Duration(_) => "duration",
            ValueKind::TimeOfDay(_) => "time",
            ValueKind::Date(_) => "date",
            ValueKind::DateOrTime(_) => "date or time",
            ValueKind::Choice(_) => "choice",
            ValueKind::Text(_) => "text",
            ValueKind::List(_) => "list",
            ValueKind::File(_) => "file",
        }
    }

    pub fn choices(self) -> impl Iterator<Item = &'static str> + Clone {
        let choices = if let ValueKind::Choice(choices) = self { choices } else { &[] };
        choices.iter().map(|choice| choice.names[0])
    }
}

pub struct Choice {
    /// The first is the one that is shown.
    pub names: &'static [&'static str],
    pub help: &'static str,
    pub choose: fn(&mut Options),
}

/// What an option changes in a plan that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Penalties,
    PackSize,
    Limit,
    Blend,
    FixedSlots,
    LineRules,
    Calendar,
    Effort,
    Method,
    /// Nothing: it is kept for later calls.
    Kept,
    /// As `Kept`, but a sheet refuses it: the bindings give a plan that they read a limit of their own.
    TimeLimit,
    /// It says how cells are read, so only a sheet or the command takes it.
    Reading,
    /// Only the command takes it.
    Command,
}

impl OptionSpec {
    pub(super) const fn new(
        name: &'static str,
        placeholder: &'static str,
        effect: Effect,
        kind: ValueKind,
        help: &'static str,
    ) -> Self {
        OptionSpec {
            name,
            placeholder,
            kind,
            effect,
            help,
            default: None,
            needs: &[],
            excludes: None,
            may_start_with_dash: false,
        }
    }

    pub(super) const fn by_default(self, value: &'static str) -> Self {
        OptionSpec { default: Some(value), ..self }
    }

    pub(super) const fn needing(self, needs: &'static [&'static str]) -> Self {
        OptionSpec { needs, ..self }
    }

    pub(super) const fn excluding(self, other: &'static str) -> Self {
        OptionSpec { excludes: Some(other), ..self }
    }

    pub(super) const fn starting_with_any(self) -> Self {
        OptionSpec { may_start_with_dash: true, ..self }
    }

    /// Takes a value as it is typed.
    pub fn set(&self, options: &mut Options, typed: &str) -> Result<()> {
        match self.kind {
            ValueKind::Flag(store) => store(options, yes_or_no(typed)?),
            ValueKind::File(store) => {
                ensure!(typed.is_empty(), InvalidArgument, "it takes no value");
                store(options, true);
            }
            ValueKind::Number(..) => self.set_number(options, number::typed(typed)?)?,
            ValueKind::Count(..) => {
                self.set_number(options, typed.parse::<u32>().map_or(f64::NAN, f64::from))?
            }
            ValueKind::Duration(_) => self.set_number(options, clock::duration(typed)?)?,
            ValueKind::TimeOfDay(_) => self.set_number(options, clock::time_of_day(typed)?)?,
            ValueKind::Date(store) | ValueKind::DateOrTime(store) => {
                store(options, text!("{typed}")?)
            }
            ValueKind::Choice(choices) => {
                let chosen = choices.iter().find(|choice| choice.names.contains(&typed));
                (chosen.ok_or_else(|| no_such_choice(choices))?.choose)(options);
            }
            ValueKind::Text(store) | ValueKind::List(store) => store(options, typed)?,
        }
        Ok(())
    }

    /// Takes a number that needs no reading, such as a cell's.
    pub(crate) fn set_number(&self, options: &mut Options, number: f64) -> Result<()> {
        match self.kind {
            ValueKind::Number(least, most, store) => {
                let fits = (least..=most).contains(&number);
                ensure!(fits || most.is_finite(), InvalidArgument, "it must be {least} or more");
                ensure!(fits, InvalidArgument, "it must be from {least} to {most}");
                store(options, number);
            }
            ValueKind::Count(least, most, store) => {
                let fits = (least.into()..=most.into()).contains(&number);
                let whole = "it must be a whole number";
                ensure!(fits || most < u32::MAX, InvalidArgument, "{whole}, {least} or more");
                ensure!(fits, InvalidArgument, "{whole} from {least} to {most}");
                store(options, number as u32);
            }
            ValueKind::Duration(store) => {
                ensure!(number > 0.0, InvalidArgument, "it must be above 0");
                store(options, number);
            }
            ValueKind::TimeOfDay(store) => store(options, number),
            _ => return Err(error!(Internal, "the option {} takes no number", self.name)),
        }
        Ok(())
    }
}

/// A flag with no value is on.
fn yes_or_no(typed: &str) -> Result<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(typed));
    let is_on = is_any(&["", "yes", "true", "1"]);
    ensure!(
        is_on || is_any(&["no", "false", "0"]),
        InvalidArgument,
        "it takes no value, or yes or no"
    );
    Ok(is_on)
}

fn no_such_choice(choices: &[Choice]) -> Error {
    let names = written(|out| {
        choices.iter().enumerate().try_for_each(|(at, choice)| {
            let before = if at + 1 == choices.len() { " or " } else { ", " };
            write!(out, "{}{}", if at == 0 { "" } else { before }, choice.names[0])
        })
    });
    error!(InvalidArgument, "it must be {names}")
}
