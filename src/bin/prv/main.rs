//! The `prv` command: plans in, level sequences out.
//!
//! Data moves one way: `args` are read, `input` reads files into a plan, `commands` hands it to the
//! library, and `output` writes a `report` of the `schedule` that comes back. There is no
//! mathematics here.

mod args;
mod commands;
mod exit;
mod formats;
mod formulas;
mod input;
mod listing;
mod messages;
mod month;
mod output;
mod report;
mod schedule;
mod source;
mod summary;
mod watch;

use args::Command;
use clap::Parser;
use exit::Exit;
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = Command::parse();
    watch::catch_ctrl_c();
    let outcome = match &command {
        Command::Solve(args) => commands::solve(args),
        Command::Score(args) => commands::score(args),
        Command::Compare(args) => commands::compare(args),
        Command::Tradeoff(args) => commands::tradeoff(args),
        Command::Verify(args) => commands::verify(args),
        Command::Tables(args) => commands::tables(args),
    };
    let exit = outcome.unwrap_or_else(|error| {
        let exit = Exit::from(&error);
        let kind = if exit == Exit::Infeasible { "infeasible" } else { "error" };
        messages::say(format_args!("{kind}: {error:#}"));
        exit
    });
    ExitCode::from(exit as u8)
}
