//! Runs the command in a scratch folder.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

pub const PRV: &str = env!("CARGO_BIN_EXE_prv");

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    /// A folder with this as `plan.csv`.
    pub fn with_plan(plan: impl AsRef<[u8]>) -> Self {
        Folder::new().and("plan.csv", plan)
    }

    /// A folder with the example plans in its subfolder `place`.
    pub fn with_examples(place: &str) -> Self {
        Folder::with_files("examples/plans", place)
    }

    /// A folder with the files of the project's folder `source` in its subfolder `place`.
    pub fn with_files(source: &str, place: &str) -> Self {
        let folder = Folder::new();
        fs::create_dir_all(folder.path(place)).unwrap();
        for file in fs::read_dir(project().join(source)).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path(place).join(file.file_name())).unwrap();
        }
        folder
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Arguments are split at spaces, except between single quotes.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PRV);
        for (index, piece) in arguments.split('\'').enumerate() {
            if index % 2 == 1 {
                command.arg(piece)
            } else {
                command.args(piece.split_whitespace())
            };
        }
        command.current_dir(self.0.path());
        command
    }

    pub fn prv(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub fn prv_reading(&self, arguments: &str, input: &[u8]) -> Run {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // The command may refuse its input before the end.
        let _ = child.stdin.take().unwrap().write_all(input);
        child.wait_with_output().unwrap().into()
    }
}

/// Solves a plan given as text.
pub fn solve(plan: impl AsRef<[u8]>, options: &str) -> Run {
    Folder::with_plan(plan).prv(&format!("solve plan.csv {options}"))
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.err);
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text), "{text:?} is not in: {}", self.err);
        self
    }

    /// Bad input: exit code 2, no output, and this in the message.
    #[track_caller]
    pub fn refuses(self, text: &str) -> Self {
        assert_eq!(self.out, "", "expected a refusal with {text:?}");
        self.exits(2).says(text)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    pub fn column(&self, title: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_reader(self.out.as_bytes());
        let column = reader.headers().unwrap().iter().position(|found| found == title);
        let column = column.unwrap_or_else(|| panic!("no column {title}: {self:?}"));
        reader.records().map(|record| record.unwrap()[column].to_owned()).collect()
    }

    pub fn numbers(&self, title: &str) -> Vec<f64> {
        self.column(title).iter().map(|text| text.parse().unwrap()).collect()
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-8 * (1.0 + expected.abs()), "{found} is not {expected}");
}
