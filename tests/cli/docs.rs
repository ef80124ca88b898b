//! Runs the `prv` commands in the README, the docs and the help.
//!
//! Each page has its own scratch folder with `examples/plans` in it, and runs from top to bottom.
//!
//! - In a `console` fence that uses `prv`, a command starts with `$ `. The lines under it must be
//!   its standard output and then its standard error; a line `...` stands for any lines.
//! - In a `sh`, `bash` or unmarked fence, each `prv` command must succeed.

use crate::run::{Folder, PRV, Run, project};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const CARGO_RUN: &str = "cargo run -- ";
/// What else a console fence may use. Commands that build or install are other suites' business.
const HELPERS: [&str; 8] = ["cat ", "cut ", "head ", "tail ", "grep ", "sed ", "echo ", "printf "];

struct Example {
    command: String,
    /// `None` where the page shows no output.
    shown: Option<Vec<String>>,
}

fn is_prv(command: &str) -> bool {
    command.starts_with("prv ") || command.starts_with(CARGO_RUN) || command.contains("| prv ")
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    for fence in page.replace("\\\n", " ").split("```").skip(1).step_by(2) {
        let (language, body) = fence.split_once('\n').unwrap_or_default();
        let mut found = Vec::<Example>::new();
        for line in body.trim_end().lines().map(str::trim) {
            match (language, line.strip_prefix("$ "), found.last_mut()) {
                ("console", Some(command), _) => {
                    found.push(Example { command: command.into(), shown: Some(Vec::new()) });
                }
                ("console", None, Some(Example { shown: Some(shown), .. })) => {
                    shown.push(line.into())
                }
                ("sh" | "bash" | "", ..) => {
                    found.push(Example { command: line.into(), shown: None })
                }
                _ => assert!(!line.starts_with("$ prv "), "use a console fence for: {line}"),
            }
        }
        let uses_prv = found.iter().any(|example| is_prv(&example.command));
        examples.extend(found.into_iter().filter(|Example { command, shown }| {
            let helps = shown.is_some() && HELPERS.iter().any(|helper| command.starts_with(helper));
            is_prv(command) || command == "cd examples/plans" || (uses_prv && helps)
        }));
    }
    examples
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((gap, rest)) if gap == "..." => {
            (0..=printed.len()).any(|skip| matches(rest, &printed[skip..]))
        }
        Some((line, rest)) => {
            printed.first() == Some(&line.as_str()) && matches(rest, &printed[1..])
        }
    }
}

/// What went wrong in a page's examples.
fn faults(examples: &[Example], mut place: PathBuf) -> Vec<String> {
    let (root, mut faults, mut last_code) = (place.clone(), Vec::new(), 0);
    for Example { command, shown } in examples {
        if let Some(folder) = command.strip_prefix("cd ") {
            place = root.join(folder);
            continue;
        }
        let line = command.replace(CARGO_RUN, "prv ");
        let script =
            format!("set -o pipefail; prv() {{ \"$0\" \"$@\"; }}; (exit {last_code}); {line}");
        let output = Command::new("bash").args(["-c", &script, PRV]).current_dir(&place).output();
        let run = Run::from(output.unwrap());
        last_code = run.code.unwrap_or(-1);
        let printed: Vec<_> = run.out.lines().chain(run.err.lines()).map(str::trim).collect();
        let is_right = match shown {
            // A gap must not hide a failure.
            Some(shown) => {
                matches(shown, &printed) && (last_code == 0 || shown.last().unwrap() != "...")
            }
            None => last_code == 0,
        };
        if !is_right {
            let start: Vec<_> = run.out.lines().take(25).collect();
            faults.push(format!(
                "$ {command}\n{}\n{}(exit code {last_code})",
                start.join("\n"),
                run.err
            ));
        }
    }
    faults
}

fn check_page(page: &str) -> Vec<String> {
    let folder = Folder::with_examples("examples/plans");
    faults(&examples(page), folder.path(""))
}

#[test]
fn every_command_in_the_docs_does_what_is_shown() {
    let docs = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let is_page = |path: &Path| path.extension().is_some_and(|extension| extension == "md");
    let (mut report, mut count) = (String::new(), 0);
    for path in docs.filter(|path| is_page(path)).chain([project().join("README.md")]) {
        let page = fs::read_to_string(&path).unwrap();
        count += examples(&page).len();
        for fault in check_page(&page) {
            report += &format!("\n{} shows something else than:\n{fault}\n", path.display());
        }
    }
    assert!(report.is_empty(), "{report}");
    assert!(count > 20, "only {count} examples were found");
}

#[test]
fn a_wrong_page_is_caught() {
    let page = |cost| {
        format!(
            "```console\n$ prv solve examples/plans/small.csv\n...\ncost: {cost} (sum of squared deviations)\n...\n```"
        )
    };
    assert!(check_page(&page(2.5)).is_empty());
    assert_eq!(check_page(&page(2.6)).len(), 1);
    assert_eq!(check_page("```sh\ncargo run -- solve missing.csv\n```").len(), 1);
}

#[test]
fn the_help_has_examples_that_work_and_the_manual_has_every_option() {
    let page = |name| fs::read_to_string(project().join("docs").join(name)).unwrap();
    let manual = page("command.md") + &page("files.md") + &page("orders.md") + &page("lines.md");
    for subcommand in ["", "solve", "score", "compare", "tradeoff", "verify", "tables"] {
        let folder = Folder::with_examples("");
        let help = folder.prv(&format!("{subcommand} --help")).ok().out;
        let listed = examples(&format!("```sh\n{help}```"));
        assert!(listed.len() > 1 && help.contains("Exit codes:"), "{help}");
        assert_eq!(faults(&listed, folder.path("")), [""; 0]);
        let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(option), "the manual lacks {option}");
        }
    }
}
