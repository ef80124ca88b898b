//! Text as an xlsx workbook stores it.

use crate::formats::xml::{Element, Xml};
use anyhow::Result;
use std::borrow::Cow;

/// Joins the runs of a text, without the readings that Japanese Excel keeps beside it.
pub fn rich_text<'a>(xml: &mut Xml<'a>, item: &Element) -> Result<Cow<'a, str>> {
    let mut text = Cow::Borrowed("");
    while let Some(element) = xml.inside(item)? {
        match element.name() {
            "rPh" => _ = xml.skip(&element)?,
            "t" if element.text("space") == "preserve" => text += xml.text(&element)?,
            "t" => text.to_mut().push_str(xml.text(&element)?.trim_ascii()),
            _ => {}
        }
    }
    Ok(unescaped(text))
}

/// Undoes `_x000D_`, which stands for a character that XML cannot hold.
pub fn unescaped(text: Cow<str>) -> Cow<str> {
    if !text.contains("_x") {
        return text;
    }
    let (mut plain, mut rest) = (String::new(), &*text);
    while let Some((before, after)) = rest.split_once("_x") {
        plain.push_str(before);
        match escaped_character(after) {
            Some(character) => {
                plain.push(character);
                rest = &after["000D_".len()..];
            }
            None => {
                plain.push_str("_x");
                rest = after;
            }
        }
    }
    (plain + rest).into()
}

fn escaped_character(text: &str) -> Option<char> {
    let digits = text.get(..5)?.strip_suffix('_').filter(|digits| !digits.starts_with('+'))?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
