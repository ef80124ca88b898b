//! JSON: the facts, then each listing as an array with one object to a line.

use crate::report::Report;
use prv::report::Value;
use serde_json::{json, to_writer};
use std::io::{self, Write};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"{")?;
    for (key, value) in &report.facts {
        write!(out, "\n  \"{key}\": {value},")?;
    }
    let comma = |index: usize| if index > 0 { "," } else { "" };
    // The long listing comes last, so that the head of the file says the most.
    let mut more = report.line_tables();
    more.extend(report.months().iter().map(|month| month.listing(false)));
    let listings = report.listings.iter().skip(1).chain(&more).chain(report.listings.first());
    for (index, listing) in listings.enumerate() {
        write!(out, "{}\n  \"{}\": [", comma(index), listing.name)?;
        let keys: Vec<_> = listing.titles().iter().map(|title| json!(title).to_string()).collect();
        for (index, row) in listing.rows.clone().enumerate() {
            write!(out, "{}\n    {{", comma(index))?;
            for (index, (key, value)) in keys.iter().zip(listing.values(row)).enumerate() {
                write!(out, "{}{key}: ", if index > 0 { ", " } else { "" })?;
                match value {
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
