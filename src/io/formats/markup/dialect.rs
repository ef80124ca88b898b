//! Tells markup from a table of plain text.

use crate::io::formats::encoding;
use crate::io::formats::refusal::unsupported;
use anyhow::Result;

/// Room for the styles and scripts that may stand before a page's first table.
const SNIFFED_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Dialect {
    Html,
    Mhtml,
    /// XML Spreadsheet 2003.
    Spreadsheet,
}

impl Dialect {
    pub fn of(bytes: &[u8]) -> Result<Option<Self>> {
        let start = encoding::narrowed(&bytes[..bytes.len().min(SNIFFED_BYTES)]);
        let start = String::from_utf8_lossy(&start).to_ascii_lowercase();
        let start = start.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !start.starts_with('<') {
            return Ok(is_mime(start).then_some(Dialect::Mhtml));
        }
        // A title in a text file may be in angle brackets too, so only known tags count.
        let has = |name: &str| tags(start).any(|tag| tag == name);
        let root = tags(start).next().unwrap_or_default();
        if root.rsplit(':').next() == Some("workbook") && start.contains("xmlns") {
            Ok(Some(Dialect::Spreadsheet))
        } else if ["html", "frameset", "body"].into_iter().any(has) || (has("table") && has("tr")) {
            Ok(Some(Dialect::Html))
        } else if start.starts_with("<?xml") {
            Err(unsupported("XML other than an XML Spreadsheet 2003"))
        } else {
            Ok(None)
        }
    }
}

fn tags(text: &str) -> impl Iterator<Item = &str> {
    let starts = text.split('<').filter(|rest| rest.starts_with(|c: char| c.is_alphabetic()));
    starts.filter_map(|rest| rest.split(|c: char| c.is_whitespace() || "/>".contains(c)).next())
}

fn is_mime(text: &str) -> bool {
    let is_header = |line: &&str| line.contains(':') || line.starts_with([' ', '\t']);
    let has = |name| text.lines().take_while(is_header).any(|line| line.starts_with(name));
    has("content-type:") && (has("mime-version:") || text.contains("boundary="))
}
