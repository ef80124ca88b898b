//! The library's options on the command line.

use crate::source::Source;
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use prv::io::formats::composed;
use prv::io::options::{self, OptionGroup, OptionSpec, Options, ValueKind};

/// A choice that shows its first name, and takes them all.
pub fn possible(names: &'static [&'static str], help: &'static str) -> PossibleValue {
    let value = PossibleValue::new(names[0]).aliases(&names[1..]);
    if help.is_empty() { value } else { value.help(help) }
}

pub fn add(mut command: Command, group: &'static OptionGroup) -> Command {
    for option in group.options {
        let heading = Some(group.heading).filter(|heading| !heading.is_empty());
        let mut arg = argument(option).help_heading(heading).conflicts_with_all(option.excludes);
        if !option.needs.is_empty() {
            let any = format!("one for {}", option.name);
            command = command.group(ArgGroup::new(&any).args(option.needs).multiple(true));
            arg = arg.requires(any);
        }
        command = command.arg(arg);
    }
    command
}

fn argument(option: &'static OptionSpec) -> Arg {
    let arg = Arg::new(option.name).long(option.name).help(option.help);
    let valued = arg.clone().value_name(option.placeholder).default_value(option.default);
    let checked =
        |typed: &str| option.set(&mut Options::default(), typed).map(|()| typed.to_owned());
    match option.kind {
        ValueKind::Flag(_) => arg.action(ArgAction::SetTrue),
        ValueKind::File(_) => valued.value_parser(value_parser!(Source)),
        ValueKind::Choice(choices) => valued.value_parser(PossibleValuesParser::new(
            choices.iter().map(|choice| possible(choice.names, choice.help)),
        )),
        ValueKind::List(_) => valued.value_parser(checked).action(ArgAction::Append),
        _ => valued.value_parser(checked).allow_hyphen_values(option.may_start_with_dash),
    }
}

/// What the options of one command line say.
#[derive(Default)]
pub struct ParsedOptions {
    pub options: Options,
    /// Each with the name of its option.
    pub files: Vec<(&'static str, Source)>,
}

impl ParsedOptions {
    pub fn of(matches: &ArgMatches) -> prv::Result<Self> {
        let mut typed = ParsedOptions::default();
        for option in options::all().filter(|option| matches.ids().any(|id| id == option.name)) {
            let (name, options) = (option.name, &mut typed.options);
            match option.kind {
                // A default is only shown; setting it could give a plan a calendar.
                _ if matches.value_source(name) != Some(ValueSource::CommandLine) => {}
                ValueKind::Flag(_) => option.set(options, "")?,
                ValueKind::File(_) => {
                    option.set(options, "")?;
                    typed
                        .files
                        .extend(matches.get_one::<Source>(name).map(|file| (name, file.clone())));
                }
                _ => {
                    let mut values = matches.get_many::<String>(name).into_iter().flatten();
                    values.try_for_each(|value| option.set(options, &composed(value)))?;
                }
            }
        }
        Ok(typed)
    }
}
