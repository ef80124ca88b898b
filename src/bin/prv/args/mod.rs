//! The command line. The doc comments here are the help.

mod calendar;
mod line;
mod values;

use crate::source::Source;
use calendar::CalendarArgs;
use clap::{ArgGroup, Args, Parser};
use line::LineArgs;
use prv::io::read::options::{amount, column, condition, exponent, part_weight};
use prv::io::read::{Planner, Role};
use std::path::PathBuf;
use std::time::Duration;
pub use values::{
    Decimal, Deviations, Fix, Format, Method, Objective, Separator, TableName, Wanted,
};
use values::{encoding, fix, time_limit};

const EXAMPLES: &str = "\
Examples:
  prv solve day.csv
  prv solve day.csv --takt 58 --start 06:00 --break 09:00-09:15 -o day.xlsx
  prv solve month.csv --shift 06:00-14:00 -o month.xlsx
  prv solve paint.csv --rules paint-rules.csv --effort 0.1
  prv score day.csv batches.csv
  prv compare day.csv batches.csv";

const SOLVE_EXAMPLES: &str = "\
Examples:
  prv solve day.csv -o sequence.csv
  prv solve day.csv --takt 58 --start 06:00 --break 09:00-09:15 -o day.xlsx
  prv solve day.csv --objective max-absolute --best-sum --fix 10=Coupe
  prv solve replan.csv --built built.csv
  prv solve month.csv --shift 06:00-14:00 --break 09:00-09:30 --table days
  prv solve day.csv --days 5 --table days
  prv solve options.csv --parts --time-limit 30s --format json
  prv solve paint.csv --ratio Sunroof=1/2 --run Colour=8 --effort 0.1

A plan has a row for each product, under a header with the columns product and demand. It may also \
have weight, ahead weight, behind weight, exponent, curve, first slot, last slot, limit, pack size \
and built. Slots count from 1. With a calendar, it may have a row for each order, with order, due, \
earliest, stock and cycle time, or a column for each date. The planning workbook, Planner.xlsm, is \
read whole, with its own rules and settings.

\"Optimal (proven)\" means that no sequence is better by more than a billionth of the cost.";

const SCORE_EXAMPLES: &str = "\
Examples:
  prv score day.csv batches.csv
  prv score day.csv batches.csv --deviations all
  prv score small.csv C-A-B-C
  prv score day.csv batches.csv -o batches.xlsx";

const COMPARE_EXAMPLES: &str = "\
Examples:
  prv compare day.csv batches.csv
  prv compare options.csv --parts";

const TRADEOFF_EXAMPLES: &str = "\
Examples:
  prv tradeoff small.csv
  prv tradeoff paint.csv --by Colour --points 5 --effort 0.05 -o tradeoff.xlsx";

const VERIFY_EXAMPLES: &str = "\
Examples:
  prv solve day.csv --prices -o proof.csv
  prv verify day.csv proof.csv";

const TABLES_EXAMPLES: &str = "\
Examples:
  prv tables small.csv z
  prv tables small.csv c -o costs.xlsx";

fn epilogue(examples: &str) -> String {
    format!("{examples}\n\n{}", crate::exit::HELP)
}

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
    /// How to find the sequence
    #[arg(long, value_enum, default_value_t)]
    pub method: Method,
    /// Add the slot prices that prove the sequence optimal to `prv verify`
    #[arg(long)]
    pub prices: bool,
    /// If the hard line rules were not kept, write the sequence that came nearest; it is still a failure
    #[arg(long)]
    pub nearest_miss: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct ScoreArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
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
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub run: RunArgs,
    /// Sequences of your own
    #[arg(help_heading = None, value_name = "SEQUENCE")]
    pub sequences: Vec<Source>,
    /// The sequences may be patterns, to be repeated until the plan is full
    #[arg(long, help_heading = None)]
    pub repeat: bool,
}

#[derive(Args)]
pub struct TradeoffArgs {
    /// Count the changes of this column's value, such as Colour
    #[arg(long, value_name = "TITLE", default_value = "product")]
    pub by: String,
    /// The most points to solve, from 2 to 100
    #[arg(long, value_name = "COUNT", default_value_t = 8)]
    pub points: usize,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct VerifyArgs {
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub run: RunArgs,
    /// The sequence, with a price column
    #[arg(help_heading = None)]
    pub sequence: Source,
}

#[derive(Args)]
pub struct TablesArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    /// Which table
    #[arg(help_heading = None)]
    pub table: TableName,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct PlanArgs {
    /// The plan: a CSV file, a workbook, or - for standard input
    #[arg(help_heading = None)]
    pub plan: Source,
    /// Level packs of this many units, for products with no pack size of their own
    #[arg(long, value_name = "UNITS", default_value_t = 1, hide_default_value = true)]
    #[arg(help_heading = None, value_parser = clap::value_parser!(u32).range(1..))]
    pub pack_size: u32,
    /// Scale the work of a search for parts or line rules, from 0.001 to 1000 [default: 1]
    #[arg(long, value_name = "FACTOR", help_heading = None, value_parser = amount)]
    pub effort: Option<f64>,
    #[command(flatten)]
    pub penalties: PenaltyArgs,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub line: LineArgs,
    #[command(flatten)]
    pub calendar: CalendarArgs,
    #[command(flatten)]
    pub parts: PartsArgs,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Objective (a value in a product's own row comes first)")]
pub struct PenaltyArgs {
    /// What to make least
    #[arg(long, value_enum, default_value_t)]
    pub objective: Objective,
    /// Among the sequences with the least maximum, take the one with the least sum
    #[arg(long)]
    pub best_sum: bool,
    /// Raise deviations to this power, 1 or more, in place of the objective's 2 or 1
    #[arg(long, value_name = "POWER", value_parser = exponent)]
    pub exponent: Option<f64>,
    /// Multiply the cost of being ahead
    #[arg(long, value_name = "WEIGHT", default_value_t = 1.0, value_parser = amount)]
    pub ahead_weight: f64,
    /// Multiply the cost of being behind
    #[arg(long, value_name = "WEIGHT", default_value_t = 1.0, value_parser = amount)]
    pub behind_weight: f64,
    /// A convex penalty through DEVIATION:COST points, such as "-2:8 0:0 1:1"
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true, conflicts_with = "exponent")]
    pub curve: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct RuleArgs {
    /// Hold a slot for a product, as in 10=Coupe or 10-12=Coupe; may be repeated
    #[arg(long, value_name = "SLOT=PRODUCT", value_parser = fix)]
    pub fix: Vec<Fix>,
    /// Hold the slots listed in a file with the columns slot and product
    #[arg(long, value_name = "FILE")]
    pub fixed: Option<Source>,
    /// Keep what has been built, listed in order in this file, and level the rest
    #[arg(long, value_name = "FILE")]
    pub built: Option<Source>,
    /// Only this many slots of the --built file have been built
    #[arg(long, value_name = "COUNT", requires = "built")]
    pub built_slots: Option<usize>,
    /// Keep each product with no limit of its own this close to its even rate
    #[arg(long, value_name = "DEVIATION", value_parser = amount)]
    pub limit: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Parts", group = ArgGroup::new("any_parts").multiple(true))]
pub struct PartsArgs {
    /// Level the use of parts: each further column is the amount of a part in one unit, or an X
    #[arg(long, group = "any_parts")]
    pub parts: bool,
    /// Level parts, taking only this column as one; may be repeated
    #[arg(long, value_name = "TITLE", group = "any_parts")]
    pub part: Vec<String>,
    /// Level each value of this column as a part, such as each colour; may be repeated
    #[arg(long, value_name = "TITLE", group = "any_parts")]
    pub class: Vec<String>,
    /// Level the parts in this file: a column for each, or the columns product, part and amount
    #[arg(long, value_name = "FILE", group = "any_parts")]
    pub bill: Option<Source>,
    /// Give a part a weight other than 1; may be repeated
    #[arg(long, value_name = "TITLE=WEIGHT", requires = "any_parts", value_parser = part_weight)]
    pub part_weight: Vec<(String, f64)>,
    /// Level products too, adding their cost times this weight [default: 0]
    #[arg(long, value_name = "WEIGHT", requires = "any_parts", value_parser = amount)]
    pub blend: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct ReadingArgs {
    /// The plan's sheet in a workbook; for any file, FILE#SHEET does the same
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Say what a column is, by title, date or letter: product=Teil, demand=2027-03-02 or demand=D; may be repeated
    #[arg(long, value_name = "ROLE=TITLE", value_parser = column)]
    pub column: Vec<(Role, String)>,
    /// Leave a column out, such as a weight in kilograms; may be repeated
    #[arg(long, value_name = "TITLE")]
    pub ignore_column: Vec<String>,
    /// Take only the plan's rows with this value, as in Line=2; may be repeated
    #[arg(long = "where", value_name = "TITLE=VALUE", value_parser = condition)]
    pub conditions: Vec<(String, String)>,
    /// The plan has no header; its columns are A (product), B (demand), C and so on
    #[arg(long)]
    pub no_header: bool,
    /// Add up the demands of a product that is listed more than once
    #[arg(long)]
    pub add_duplicates: bool,
    /// The encoding of text that is not Unicode, such as windows-1252, cp949 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// What separates the plan's columns
    #[arg(long)]
    pub separator: Option<Separator>,
    /// The decimal mark, which settles whether 1,200 is 1.2 or 1200
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ShownArgs {
    /// The table that CSV holds; JSON and xlsx hold them all [default: sequence]
    #[arg(long, value_name = "WHICH")]
    pub table: Option<Wanted>,
    /// List the deviations after each slot
    #[arg(long, value_name = "WHICH")]
    pub deviations: Option<Deviations>,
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

#[derive(Args)]
#[command(next_help_heading = "Long work")]
pub struct RunArgs {
    /// Stop after this long with the best found so far: 30 (seconds), 500ms or 2min
    #[arg(long, value_name = "TIME", value_parser = time_limit)]
    pub time_limit: Option<Duration>,
}

impl RunArgs {
    /// With a planning workbook's time limit, if none was typed.
    pub fn within(&self, planner: Option<&Planner>) -> RunArgs {
        RunArgs { time_limit: self.time_limit.or(planner.map(|planner| planner.time_limit)) }
    }
}

impl PlanArgs {
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.plan]
            .into_iter()
            .chain(&self.rules.built)
            .chain(&self.rules.fixed)
            .chain(&self.line.rules)
            .chain(&self.line.previous)
            .chain(&self.parts.bill)
            .chain(&self.calendar.stock)
    }
}
