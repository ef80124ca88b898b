//! The number formats of an Excel workbook, which alone tell a date from a number.

use crate::io::formats::limits::check_definitions;
use crate::io::grid::Content;
use crate::io::grid::number_format::shows_date;
use crate::io::text::date::from_1900;
use anyhow::Result;
use std::collections::HashMap;

/// Excel allows 255 characters. The grid goes through a format for every cell that has it.
pub const MAX_FORMAT_BYTES: usize = 1024;

#[derive(Default)]
pub struct NumberStyles {
    pub counts_from_1904: bool,
    /// The workbook's own formats by their ids, and whether each shows a date or a time.
    defined: HashMap<usize, (String, bool)>,
    /// The id of each cell style's format.
    styles: Vec<usize>,
}

impl NumberStyles {
    pub fn define(&mut self, id: usize, format: &str) -> Result<()> {
        if format.len() <= MAX_FORMAT_BYTES {
            self.defined.insert(id, (format.to_owned(), shows_date(format)));
        }
        check_definitions(self.defined.len(), "number formats")
    }

    pub fn add_style(&mut self, format_id: usize) -> Result<()> {
        self.styles.push(format_id);
        check_definitions(self.styles.len(), "styles")
    }

    pub fn content(&self, number: f64, style: usize) -> Content<'_> {
        let id = self.styles.get(style).copied().unwrap_or(0);
        let defined = self.defined.get(&id).map(|(format, is_date)| (&**format, *is_date));
        match defined.unwrap_or_else(|| built_in(id)) {
            (format, false) => Content::Number(number, format),
            _ => Content::Date(from_1900(number, self.counts_from_1904)),
        }
    }
}

/// Those that are left out add nothing to a code.
fn built_in(id: usize) -> (&'static str, bool) {
    let format = match id {
        1 => "0",
        2 => "0.00",
        3 => "#,##0",
        4 => "#,##0.00",
        9 => "0%",
        10 => "0.00%",
        _ => "",
    };
    // The higher ones are East Asian and Thai.
    (format, matches!(id, 14..=22 | 45..=47 | 27..=36 | 50..=58 | 71..=81))
}
