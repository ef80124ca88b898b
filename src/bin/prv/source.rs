//! Where input comes from: a file, a sheet of a workbook, or standard input.

use anyhow::{Context, Result, ensure};
use prv::io::files::InputFile;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, fs};

/// A file named on the command line: `PATH`, `PATH#SHEET` or `-`.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    sheet: Option<String>,
}

impl From<OsString> for Source {
    fn from(argument: OsString) -> Self {
        let whole = Source { path: argument.into(), sheet: None };
        let Some(text) = whole.path.to_str().filter(|_| !whole.path.exists()) else { return whole };
        let mut splits = text.match_indices('#').map(|(at, _)| (&text[..at], &text[at + 1..]));
        match splits.find(|(path, _)| Path::new(path).is_file()) {
            Some((path, sheet)) => Source { path: path.into(), sheet: Some(sheet.to_owned()) },
            None => whole,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_stdin() { out.write_str("standard input") } else { self.path.display().fmt(out) }
    }
}

impl Source {
    fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Whether writing to `path` would replace this file.
    pub fn is_at(&self, path: &Path) -> bool {
        matches!((fs::canonicalize(&self.path), fs::canonicalize(path)), (Ok(a), Ok(b)) if a == b)
    }
}

impl InputFile for Source {
    fn bytes(&self, megabytes: u64) -> Result<Vec<u8>> {
        static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);
        let limit = megabytes << 20;
        let too_large = || format!("the file is larger than the limit of {megabytes} MB");
        let mut bytes = Vec::new();
        if self.is_stdin() {
            ensure!(!STDIN_TAKEN.swap(true, Ordering::Relaxed), "only one file can be `-`");
            io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
        } else {
            ensure!(!self.path.is_dir(), "this is a folder, not a file");
            let file = File::open(&self.path).context("cannot open it")?;
            ensure!(file.metadata()?.len() <= limit, too_large());
            file.take(limit + 1).read_to_end(&mut bytes).context("cannot read it")?;
        }
        ensure!(bytes.len() as u64 <= limit, too_large());
        Ok(bytes)
    }

    fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    fn may_be_pattern(&self) -> Option<&str> {
        let is_extension = |end: &OsStr| {
            end.to_str().is_some_and(|end| end.len() > 2 && end.chars().all(char::is_alphabetic))
        };
        let is_file = self.is_stdin()
            || self.path.exists()
            || self.path.extension().is_some_and(is_extension);
        self.path.to_str().filter(|_| !is_file)
    }
}
