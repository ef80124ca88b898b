//! Results as CSV, JSON or a workbook. Unlike the tables, this may allocate in a way that aborts.

mod comparison;
mod document;
mod json;
mod slots;
mod text;
mod titles;
mod xlsx;

pub use comparison::Comparison;
pub use document::{Document, WantedTables};
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    Csv,
    Tsv,
    Json,
    Xlsx,
}

impl Format {
    /// Whether it has room for every table.
    pub fn holds_all(self) -> bool {
        matches!(self, Format::Json | Format::Xlsx)
    }

    pub fn check_rows(self, slots: usize) -> anyhow::Result<()> {
        let most = xlsx::MAX_ROWS;
        anyhow::ensure!(
            self != Format::Xlsx || slots <= most,
            "a sheet holds {most} slots and the plan has {slots}; write CSV or JSON"
        );
        Ok(())
    }

    /// A file gets the mark that tells Excel its encoding, and a stream does not.
    pub fn write(self, document: &Document, out: &mut dyn Write, is_file: bool) -> io::Result<()> {
        match self {
            Format::Csv => text::write(&*document.main, b',', is_file, out),
            Format::Tsv => text::write(&*document.main, b'\t', is_file, out),
            Format::Json => json::write(document, out),
            Format::Xlsx => out.write_all(&xlsx::workbook(document).map_err(io::Error::other)?),
        }
    }
}
