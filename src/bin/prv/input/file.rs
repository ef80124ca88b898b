//! From a file of any format to its table.

use super::header::Form;
use super::table::Table;
use super::{text, workbook};
use crate::args::ReadingArgs;
use crate::source::Source;
use anyhow::{Context, Result, bail};

/// Finds the table of the given form. What a file is goes by its bytes, not by its name.
pub fn read_table<'a>(source: &Source, form: &Form, args: &'a ReadingArgs) -> Result<Table<'a>> {
    let sheet = source.sheet.as_deref().or(args.sheet.as_deref().filter(|_| form.is_plan));
    let table = source.bytes(form.megabytes).and_then(|bytes| {
        if workbook::is_workbook(&bytes) {
            return workbook::read(&bytes, source.to_string(), sheet, form, args);
        }
        if let Some(sheet) = sheet {
            bail!("this is a text file, so it has no sheet \"{sheet}\"");
        }
        text::read(&bytes, source.to_string(), form, args)
    });
    table.with_context(|| source.to_string())
}
