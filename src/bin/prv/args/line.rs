//! The options for line rules.

use crate::source::Source;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Line rules (all but --rules and --previous may be repeated)")]
pub struct LineArgs {
    /// A table of rules that name the plan's columns, such as: Sunroof, at most, 1 in 3
    #[arg(long, value_name = "FILE")]
    pub rules: Option<Source>,
    /// One row of such a table, with any priority and weight: "Colour, run, up to 10, 2"
    #[arg(long, value_name = "ROW")]
    rule: Vec<String>,
    /// At most so many in any so many slots, as in Sunroof=1/3
    #[arg(long, value_name = "TITLE=K/M")]
    ratio: Vec<String>,
    /// The longest run of each value, or the shortest and the longest: Colour=10 or Colour=3-10
    #[arg(long = "run", value_name = "TITLE=LENGTH")]
    runs: Vec<String>,
    /// Never make one value of this column twice running; for the products themselves, say product
    #[arg(long, value_name = "TITLE")]
    never_twice: Vec<String>,
    /// Change this column's value at most so often, as in Colour=12
    #[arg(long, value_name = "TITLE=COUNT")]
    changeovers: Vec<String>,
    /// Stop the clock's line at each such change, as in Colour=90s
    #[arg(long, value_name = "TITLE=TIME")]
    changeover_time: Vec<String>,
    /// What the line made last, oldest first: a sequence file, or a pattern such as A-B-A
    #[arg(long, value_name = "FILE")]
    pub previous: Option<Source>,
}

impl LineArgs {
    /// Each option that gives a rule, with its value.
    pub fn given(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let all = [
            ("ratio", &self.ratio),
            ("run", &self.runs),
            ("never-twice", &self.never_twice),
            ("changeovers", &self.changeovers),
            ("changeover-time", &self.changeover_time),
            ("rule", &self.rule),
        ];
        all.into_iter().flat_map(|(name, values)| values.iter().map(move |value| (name, value)))
    }
}
