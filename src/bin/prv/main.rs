//! The `prv` command: arguments, files on disk and the terminal. The library does the rest.

mod args;
mod commands;
mod destination;
mod exit;
mod messages;
mod source;
mod watch;

use args::Command;
use exit::Exit;
use std::process::ExitCode;

fn run() -> anyhow::Result<Exit> {
    let (command, typed) = args::parse()?;
    watch::catch_ctrl_c();
    match &command {
        Command::Solve(args) => commands::solve(args, &typed),
        Command::Score(args) => commands::score(args, &typed),
        Command::Compare(args) => commands::compare(args, &typed),
        Command::Tradeoff(args) => commands::tradeoff(args, typed),
        Command::Verify(args) => commands::verify(args, &typed),
        Command::Tables(args) => commands::tables(args, &typed),
    }
}

fn main() -> ExitCode {
    let exit = run().unwrap_or_else(|error| {
        let exit = Exit::from(&error);
        let kind = if exit == Exit::Infeasible { "infeasible" } else { "error" };
        messages::say(format_args!("{kind}: {error:#}"));
        exit
    });
    ExitCode::from(exit as u8)
}
