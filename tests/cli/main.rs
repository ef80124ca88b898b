//! The `prv` command, run as a user runs it.

#[cfg(unix)]
mod docs;
mod exports;
mod grids;
mod line_rules;
mod line_solving;
mod month;
mod oracle;
mod parts;
mod reading;
mod refusing;
mod released;
mod run;
mod scoring;
mod solving;
mod stopping;
mod workbooks;
mod writing;
