//! Where output goes. A file is written whole or not at all.

use crate::args::OutputArgs;
use crate::exit::CannotWrite;
use crate::messages::say;
use crate::source::Source;
use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use prv::report::files::{Document, Format};
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// The file being written, which Ctrl-C must not leave behind.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes a half-written file. No other is begun while the result is held.
pub fn discard_unfinished() -> impl Sized {
    let held = unfinished();
    if let Some(path) = &*held {
        let _ = fs::remove_file(path);
    }
    held
}

pub struct Destination {
    /// `None` for standard output.
    path: Option<PathBuf>,
    pub format: Format,
    quiet: bool,
}

impl Destination {
    /// Checks all that can be checked before the work is done.
    pub fn new<'a>(
        args: &OutputArgs,
        mut inputs: impl Iterator<Item = &'a Source>,
    ) -> Result<Self> {
        let path = args.output.clone().filter(|path| path != Path::new("-"));
        let format = args.format.map_or_else(|| format_of(path.as_deref()), Ok)?;
        if let Some(path) = &path {
            let shown = path.display();
            ensure!(
                !inputs.any(|input| input.is_at(path)),
                "{shown} is an input; write to another file"
            );
            if !is_device(path) {
                temporary_file(path).with_context(|| CannotWrite(shown.to_string()))?;
            }
        } else if format == Format::Xlsx && io::stdout().is_terminal() {
            bail!("a workbook cannot be shown in a terminal; name a file with -o");
        }
        Ok(Destination { path, format, quiet: args.quiet })
    }

    /// Writes the document, and then its summary to standard error.
    pub fn write(&self, document: &Document) -> Result<()> {
        let outcome = match &self.path {
            None => self.render(document, io::stdout().lock(), false),
            Some(path) if is_device(path) => File::options()
                .append(true)
                .open(path)
                .and_then(|device| self.render(document, device, false)),
            Some(path) => self.replace(path, document),
        };
        if was_read(outcome, self.path.as_deref())? {
            let shown = document.lines.iter().filter(|line| !self.quiet || line.is_warning());
            shown.for_each(say);
        }
        Ok(())
    }

    fn replace(&self, path: &Path, document: &Document) -> io::Result<()> {
        let (file, target) = temporary_file(path)?;
        self.render(document, file.as_file(), true)?;
        file.as_file().sync_all()?;
        file.persist(target)?;
        Ok(())
    }

    fn render(&self, document: &Document, out: impl Write, is_file: bool) -> io::Result<()> {
        let out = &mut BufWriter::with_capacity(1 << 16, out);
        self.format.write(document, out, is_file)?;
        out.flush()
    }
}

pub fn print_line(line: &str) -> Result<()> {
    was_read(writeln!(io::stdout(), "{line}"), None).map(drop)
}

/// A closed pipe is no error: the reader has all that it wanted.
fn was_read(outcome: io::Result<()>, path: Option<&Path>) -> Result<bool> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).with_context(|| {
            CannotWrite(path.map_or("to standard output".into(), |path| path.display().to_string()))
        }),
    }
}

fn format_of(path: Option<&Path>) -> Result<Format> {
    let extension = path.and_then(Path::extension).unwrap_or_default().to_string_lossy();
    if let "xls" | "xlsm" | "xlsb" | "ods" | "pdf" = extension.to_lowercase().as_str() {
        bail!("prv does not write {extension} files; end the name in .xlsx, .csv, .tsv or .json");
    }
    Ok(Format::from_str(&extension, true).unwrap_or(Format::Csv))
}

/// A pipe or a device takes its output as it comes, and must not be replaced by a file.
fn is_device(path: &Path) -> bool {
    let is_stream =
        ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
    // Windows resolves names such as NUL and CON to this.
    let is_reserved =
        std::path::absolute(path).is_ok_and(|full| full.to_string_lossy().starts_with(r"\\.\"));
    is_stream
        || is_reserved
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An empty file that can take the place of `path` in one step, and that place, links followed.
fn temporary_file(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&target).ok();
    let refuse = |cause: &str| Err(io::Error::other(cause));
    let Some(folder) = target.parent().filter(|folder| folder.is_dir()) else {
        return refuse("its folder does not exist");
    };
    match &old {
        Some(old) if old.is_dir() => return refuse("it is a folder"),
        Some(old) if old.permissions().readonly() => return refuse("it is read-only"),
        // Windows refuses this while Excel has the file open.
        Some(_) => drop(File::options().write(true).open(&target)?),
        None => {}
    }
    let mut held = unfinished();
    let file =
        tempfile::Builder::new().prefix(".prv-").make_in(folder, |path| File::create_new(path))?;
    *held = Some(file.path().to_owned());
    if let Some(old) = old {
        // Some network drives have no permissions to set.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    Ok((file, target))
}
