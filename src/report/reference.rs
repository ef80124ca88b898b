//! The tables that describe prv itself, from which a caller can build a form or a menu.

use super::named::TABLES;
use super::table::StoredTable;
use super::value::Value;
use crate::base::wording::written;
use crate::base::{Result, text};
use crate::io::options::{self, Effect};

/// The table `options` or `tables`, if that is the name.
pub fn reference(name: &str) -> Option<Result<StoredTable>> {
    match name {
        "options" => Some(of_options()),
        "tables" => Some(of_tables()),
        _ => None,
    }
}

fn of_options() -> Result<StoredTable> {
    let titles = ["Option", "Type", "Choices", "Default", "Given to", "Help"];
    let mut table = StoredTable::titled(&titles, options::all().count())?;
    for (row, option) in (1..).zip(options::all()) {
        let choices =
            written(|out| option.kind.choices().try_for_each(|name| write!(out, "{name} ")));
        let taker = match option.effect {
            Effect::Command => "command",
            Effect::Reading => "sheet",
            _ => "plan",
        };
        let (choices, default) = (text!("{choices}")?, option.default.unwrap_or(""));
        let texts =
            [option.name, option.kind.name(), choices.trim_end(), default, taker, option.help];
        table.set_from(row, 0, texts.map(Value::text_or_empty))?;
    }
    Ok(table)
}

fn of_tables() -> Result<StoredTable> {
    let mut table = StoredTable::titled(&["Table", "Help"], TABLES.len())?;
    (1..)
        .zip(TABLES)
        .try_for_each(|(row, named)| table.set_row(row, &[named.names[0], named.help]))?;
    Ok(table)
}
