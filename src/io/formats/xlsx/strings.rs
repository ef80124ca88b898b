//! Text as an xlsx workbook stores it.

use crate::io::formats::limits::check_value;
use crate::io::formats::xml::{Element, Xml};
use anyhow::Result;
use std::borrow::Cow;

/// Joins the runs of a text, without the readings that Japanese Excel keeps beside it.
pub fn rich_text<'a>(xml: &mut Xml<'a>, item: &Element) -> Result<Cow<'a, str>> {
    let mut text = Cow::Borrowed("");
    while let Some(element) = xml.inside(item)? {
        match element.name() {
            "rPh" => _ = xml.skip(&element)?,
            "t" if element.text("space") == "preserve" => text += unescaped(xml.text(&element)?),
            "t" => *text.to_mut() += &unescaped(xml.text(&element)?.trim_ascii().into()),
            _ => {}
        }
        check_value(text.len())?;
    }
    Ok(text)
}

/// Undoes `_x000D_`, which stands for a character that XML cannot hold.
pub fn unescaped(text: Cow<str>) -> Cow<str> {
    if !text.contains("_x") {
        return text;
    }
    // A character beyond the first 65,536 takes two escapes.
    let (mut units, mut rest) = (Vec::new(), &*text);
    while let Some((before, after)) = rest.split_once("_x") {
        units.extend(before.encode_utf16());
        match escaped_unit(after) {
            Some(unit) => {
                units.push(unit);
                rest = &after["000D_".len()..];
            }
            None => {
                units.extend("_x".encode_utf16());
                rest = after;
            }
        }
    }
    (String::from_utf16_lossy(&units) + rest).into()
}

fn escaped_unit(text: &str) -> Option<u16> {
    let digits = text.get(..5)?.strip_suffix('_').filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}
