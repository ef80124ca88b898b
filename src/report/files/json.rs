//! JSON: the facts, then each table as an array with one object to a line.

use super::document::Document;
use super::titles::{key_of, keys};
use crate::report::named::SheetLayout;
use crate::report::table::Table;
use crate::report::value::Value;
use serde_json::{json, to_writer};
use std::io::{self, Write};

pub fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"{")?;
    for (key, value) in &document.facts {
        write!(out, "\n  \"{key}\": {value},")?;
    }
    let comma = |index: usize| if index > 0 { "," } else { "" };
    let others = document.others.iter().map(|(named, table)| {
        // A program would take a row of totals for a product.
        let totals = usize::from(matches!(named.layout, SheetLayout::Days | SheetLayout::Shifts));
        (named.title, table as &dyn Table, totals)
    });
    // The long table comes last, so that the head of the file says the most.
    for (index, (title, table, totals)) in
        others.chain([(document.title, &*document.main, 0)]).enumerate()
    {
        write!(out, "{}\n  \"{}\": [", comma(index), key_of(title))?;
        let keys: Vec<_> = keys(table).map(|key| json!(key).to_string()).collect();
        for row in 1..table.row_count() - totals {
            write!(out, "{}\n    {{", comma(row - 1))?;
            for (index, key) in keys.iter().enumerate() {
                write!(out, "{}{key}: ", if index > 0 { ", " } else { "" })?;
                match table.value(row, index) {
                    Value::Empty => to_writer(&mut *out, &()),
                    Value::Text(text) => to_writer(&mut *out, text),
                    Value::Count(count) => to_writer(&mut *out, &count),
                    Value::Figure(number) | Value::Exact(number) => to_writer(&mut *out, &number),
                    Value::Time(time) => to_writer(&mut *out, &time.to_string()),
                    Value::Date(date) => to_writer(&mut *out, &date.to_string()),
                    Value::Stamp(date) => to_writer(&mut *out, &date.with_time().to_string()),
                }?;
            }
            out.write_all(b"}")?;
        }
        out.write_all(b"\n  ]")?;
    }
    out.write_all(b"\n}\n")
}
