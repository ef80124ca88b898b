//! The command line. The options of a plan are the library's; the doc comments here are the rest of
//! the help.

mod examples;
mod options;

use crate::source::Source;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser, ValueEnum};
use examples::*;
pub use options::ParsedOptions;
use prv::io::options::{OptionGroup, PLAN, SOLVING, TABLES, TIME_LIMIT, TRADEOFF};
use prv::report::files::Format;
use prv::report::{self, NamedTable};
use std::path::PathBuf;

const PLAN_HELP: &str = "The plan: a CSV file, a workbook, or - for standard input";

/// Exact level scheduling (heijunka) for mixed-model production lines.
#[derive(Parser)]
#[command(name = "prv", version, max_term_width = 100, after_help = epilogue(EXAMPLES))]
pub enum Command {
    /// Find the most level sequence for a plan
    #[command(after_help = epilogue(SOLVE_EXAMPLES))]
    Solve(SolveArgs),
    /// Measure how level a sequence of your own is, and check it against the plan's rules
    #[command(after_help = epilogue(SCORE_EXAMPLES))]
    Score(ScoreArgs),
    /// Set the best sequence beside the usual rules of thumb and beside your own sequences
    #[command(after_help = epilogue(COMPARE_EXAMPLES))]
    Compare(CompareArgs),
    /// Show how level the plan can be with few changeovers, and with more and more
    #[command(after_help = epilogue(TRADEOFF_EXAMPLES))]
    Tradeoff(TradeoffArgs),
    /// Check, without solving, that the prices from `solve --prices` prove a sequence optimal
    #[command(after_help = epilogue(VERIFY_EXAMPLES))]
    Verify(VerifyArgs),
    /// Write the Z, Psi or C table of a small plan's assignment form
    #[command(after_help = epilogue(TABLES_EXAMPLES))]
    Tables(TablesArgs),
}

#[derive(Args)]
pub struct SolveArgs {
    /// If the hard line rules were not kept, write the sequence that came nearest; it is still a failure
    #[arg(long)]
    pub nearest_miss: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
}

#[derive(Args)]
pub struct ScoreArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
    /// The sequence: a file with a product column, or a pattern such as A-B-A-C
    #[arg(help_heading = None)]
    pub sequence: Source,
    /// The sequence is a pattern, to be repeated until the plan is full
    #[arg(long, help_heading = None)]
    pub repeat: bool,
}

#[derive(Args)]
pub struct CompareArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
    /// Sequences of your own
    #[arg(help_heading = None, value_name = "SEQUENCE")]
    pub sequences: Vec<Source>,
    /// The sequences may be patterns, to be repeated until the plan is full
    #[arg(long, help_heading = None)]
    pub repeat: bool,
}

#[derive(Args)]
pub struct TradeoffArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
}

#[derive(Args)]
pub struct VerifyArgs {
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
    /// The sequence, with a price column
    #[arg(help_heading = None)]
    pub sequence: Source,
}

#[derive(Args)]
pub struct TablesArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[arg(help_heading = None, help = PLAN_HELP)]
    pub plan: Source,
    /// Which table
    #[arg(help_heading = None)]
    pub table: Matrix,
}

/// The options that each subcommand takes beside those of the plan.
const FURTHER_OPTIONS: [(&str, &[&OptionGroup]); 6] = [
    ("solve", &[&SOLVING, &TABLES, &TIME_LIMIT]),
    ("score", &[&TABLES]),
    ("compare", &[&TIME_LIMIT]),
    ("tradeoff", &[&TRADEOFF, &TIME_LIMIT]),
    ("verify", &[&TIME_LIMIT]),
    ("tables", &[]),
];

/// Shows the help or what is wrong with the command line, if need be, and exits.
pub fn parse() -> prv::Result<(Command, ParsedOptions)> {
    let mut command = Command::command();
    for (name, further) in FURTHER_OPTIONS {
        let groups = further.iter().copied().chain(PLAN);
        command = command.mut_subcommand(name, |own| {
            groups.fold(own.allow_negative_numbers(true), options::add)
        });
    }
    let matches = command.get_matches();
    let command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    Ok((
        command,
        matches
            .subcommand()
            .map_or_else(|| Ok(ParsedOptions::default()), |own| ParsedOptions::of(own.1))?,
    ))
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Matrix {
    /// Each unit's ideal slot
    Z,
    /// The cost of a unit being on the wrong side of the end of each slot
    Psi,
    /// The cost of making a unit in each slot
    C,
}

fn table_names() -> impl TypedValueParser<Value = &'static NamedTable> {
    let names = report::TABLES.iter().map(|table| options::possible(table.names, table.help));
    PossibleValuesParser::new(names).try_map(|name| NamedTable::find(&name))
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ShownArgs {
    /// The table that CSV holds; JSON and xlsx hold all that are of use [default: sequence]
    #[arg(long, value_name = "WHICH", value_parser = table_names())]
    pub table: Option<&'static NamedTable>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Write to this file, whole or not at all, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format [default: by the file's extension, else csv]
    #[arg(long)]
    pub format: Option<Format>,
    /// Show no summary and no progress
    #[arg(short, long)]
    pub quiet: bool,
}
