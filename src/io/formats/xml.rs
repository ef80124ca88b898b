//! A walk through XML that builds no tree. Prefixes are ignored, since writers choose their own.

use super::encoding;
use super::limits::check_value;
use super::refusal::too_many;
use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};
use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

/// Far more than any workbook nests. The parser keeps every open name.
const MAX_DEPTH: usize = 256;
/// UTF-8 may take three times as much.
const MAX_RECODED_MEGABYTES: usize = 128;

pub struct Xml<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    depth: usize,
}

pub struct Element<'a> {
    tag: BytesStart<'a>,
    depth: usize,
    /// Where its start tag begins in the text.
    start: usize,
}

pub enum Node<'a> {
    Element(Element<'a>),
    Text(Cow<'a, str>),
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        let config = reader.config_mut();
        config.expand_empty_elements = true;
        config.check_end_names = false;
        config.allow_dangling_amp = true;
        Xml { reader, depth: 0 }
    }

    /// The next element anywhere.
    pub fn next(&mut self) -> Result<Option<Element<'a>>> {
        self.element_from(0)
    }

    pub fn next_named(&mut self, name: &str) -> Result<Option<Element<'a>>> {
        while let Some(element) = self.next()? {
            if element.name() == name {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The next element at any depth inside one that is open.
    pub fn inside(&mut self, parent: &Element) -> Result<Option<Element<'a>>> {
        self.element_from(parent.depth)
    }

    /// As [`Xml::inside`], with the text between the elements.
    pub fn node_inside(&mut self, parent: &Element) -> Result<Option<Node<'a>>> {
        self.node_from(parent.depth)
    }

    /// All the text up to the end of an element.
    pub fn text(&mut self, element: &Element) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        while let Some(node) = self.node_inside(element)? {
            if let Node::Text(piece) = node {
                check_value(text.len() + piece.len())?;
                text += piece;
            }
        }
        Ok(text)
    }

    /// Goes to the end of an element, and gives the place of all of it in the text.
    pub fn skip(&mut self, element: &Element) -> Result<Range<usize>> {
        while self.node_inside(element)?.is_some() {}
        Ok(element.start..self.reader.buffer_position() as usize)
    }

    fn element_from(&mut self, depth: usize) -> Result<Option<Element<'a>>> {
        while let Some(node) = self.node_from(depth)? {
            if let Node::Element(element) = node {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    fn node_from(&mut self, depth: usize) -> Result<Option<Node<'a>>> {
        while self.depth >= depth {
            let start = self.reader.buffer_position() as usize;
            match self.reader.read_event()? {
                Event::Start(tag) => {
                    self.depth += 1;
                    check_value(tag.len())?;
                    ensure!(self.depth <= MAX_DEPTH, "its XML is nested too deeply");
                    return Ok(Some(Node::Element(Element { tag, depth: self.depth, start })));
                }
                Event::End(_) => self.depth = self.depth.saturating_sub(1),
                Event::Text(text) => return Ok(Some(Node::Text(text.xml10_content()))),
                Event::CData(text) => return Ok(Some(Node::Text(text.xml10_content()))),
                Event::GeneralRef(entity) => return Ok(Some(Node::Text(spelt_out(&entity)))),
                Event::Eof if self.depth == 0 => break,
                Event::Eof => bail!("its XML is cut short"),
                _ => {}
            }
        }
        Ok(None)
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// Every attribute of this name, whatever its prefix.
    pub fn all(&self, name: &str) -> impl Iterator<Item = Cow<'_, str>> {
        let mut attributes = self.tag.attributes();
        attributes.with_checks(false);
        let named = attributes.map_while(Result::ok);
        named.filter(move |one| one.key.local_name().into_inner() == name).map(|one| {
            match one.value {
                Cow::Borrowed(raw) => unescape(raw).unwrap_or(raw.into()),
                owned => owned,
            }
        })
    }

    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        self.all(name).next()
    }

    /// An attribute, or "".
    pub fn text(&self, name: &str) -> Cow<'_, str> {
        self.get(name).unwrap_or_default()
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.trim().parse().ok()
    }

    /// A count or a position, small enough to add to another.
    pub fn count(&self, name: &str) -> Option<usize> {
        self.number::<u64>(name).map(|count| count.min(1 << 30) as usize)
    }

    pub fn is(&self, name: &str) -> bool {
        is_true(&self.text(name))
    }
}

pub fn is_true(text: &str) -> bool {
    text.trim() == "1" || text.trim().eq_ignore_ascii_case("true")
}

/// An entity that XML does not define stays as it is written.
fn spelt_out(entity: &BytesRef) -> Cow<'static, str> {
    match (entity.resolve_char_ref(), resolve_xml_entity(entity)) {
        (Ok(Some(character)), _) => character.to_string().into(),
        (_, Some(text)) => text.into(),
        _ => format!("&{};", &**entity).into(),
    }
}

/// The text of a part, which is nearly always in UTF-8.
pub fn decoded(mut bytes: Vec<u8>) -> Result<String> {
    let marked = Encoding::for_bom(&bytes).map(|(marked, length)| {
        bytes.drain(..length);
        marked
    });
    let declaration = bytes.split(|&byte| byte == b'>').next().unwrap_or_default();
    let declared = || encoding::declared(declaration, "encoding");
    match marked.or_else(|| encoding::unmarked_utf16(&bytes)).or_else(declared) {
        Some(other) if other != UTF_8 => {
            ensure!(
                bytes.len() <= MAX_RECODED_MEGABYTES << 20,
                too_many(MAX_RECODED_MEGABYTES, "MB of XML that is not UTF-8")
            );
            Ok(other.decode_without_bom_handling(&bytes).0.into())
        }
        _ => Ok(String::from_utf8(bytes)?),
    }
}
