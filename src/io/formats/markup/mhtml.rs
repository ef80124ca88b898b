//! Web pages packed as a mail message is, which Excel calls a single file web page.

use super::pages::{self, WebPages};
use crate::io::formats::encoding;
use crate::io::formats::limits::MAX_SHEETS;
use crate::io::formats::refusal::{cut_off, too_many};
use crate::io::formats::request::Request;
use crate::io::formats::unicode::composed;
use anyhow::{Result, anyhow, ensure};
use mailparse::{MailHeaderMap, MailParseError, ParsedMail};
use std::collections::{HashMap, HashSet};

/// The tabs that Excel draws below the sheets, as a table.
const TAB_STRIP: &str = "tabstrip.htm";
/// All are held at once. Any line that may be a boundary counts.
const MAX_MIME_PARTS: usize = 100_000;

pub fn open(bytes: &[u8], request: &Request) -> Result<WebPages> {
    let bytes = encoding::narrowed(bytes);
    let boundaries = bytes.split(|&byte| byte == b'\n').filter(|line| line.starts_with(b"--"));
    ensure!(
        boundaries.count() <= MAX_MIME_PARTS,
        "this MHTML web page has more than {MAX_MIME_PARTS} parts; save it as xlsx or CSV"
    );
    let message = mailparse::parse_mail(bytes.trim_ascii_start()).map_err(unreadable)?;
    // Some exporters leave out the last boundary, so alone that proves nothing.
    let end = message.ctype.params.get("boundary").map(|boundary| format!("--{boundary}--"));
    let is_open = end.is_some_and(|end| !String::from_utf8_lossy(&bytes).contains(&end));
    let body = |part: &ParsedMail| {
        part.get_body_raw()
            .map_err(|cause| if is_open { cut_off("web page") } else { unreadable(cause) })
    };
    let (mut pages, mut names, mut files) = (WebPages::default(), HashMap::new(), HashSet::new());
    for part in message.parts().filter(|part| part.ctype.mimetype == "text/css") {
        pages.styles.add(&String::from_utf8_lossy(&body(part).unwrap_or_default()));
    }
    for (index, part) in message.parts().filter(is_page).enumerate() {
        let location = part.headers.get_first_value("Content-Location").unwrap_or_default();
        let file = file_name(&location);
        if file == TAB_STRIP {
            continue;
        }
        ensure!(index < MAX_SHEETS, too_many(MAX_SHEETS, "pages"));
        let declared = part.ctype.params.get("charset").and_then(|label| encoding::labelled(label));
        let html = pages::decoded(encoding::in_whole_characters(&body(part)?), declared, request)?;
        names.extend(sheet_names(&html));
        pages.add(&names.get(file).cloned().unwrap_or(format!("Page {}", index + 1)), &html)?;
        files.insert(file.to_owned());
    }
    pages.is_cut_off |= is_open && names.keys().any(|file| !files.contains(file));
    pages.forget_lone_name(|name| names.values().any(|known| known == name));
    pages.checked()
}

fn unreadable(cause: MailParseError) -> anyhow::Error {
    anyhow!("this is not a readable MHTML web page; save it as xlsx or CSV ({cause})")
}

fn is_page(part: &&ParsedMail) -> bool {
    part.ctype.mimetype.contains("html") || part.ctype.mimetype == "application/vnd.ms-excel"
}

fn file_name(location: &str) -> &str {
    location.rsplit(['/', '\\']).next().unwrap_or_default().trim()
}

/// Each sheet's file and name. Excel lists them in a comment of the first page.
fn sheet_names(html: &str) -> impl Iterator<Item = (String, String)> {
    html.split("<x:ExcelWorksheet>").skip(1).filter_map(|entry| {
        let between = |start, end| Some(entry.split_once(start)?.1.split_once(end)?.0);
        let name = between("<x:Name>", '<')?;
        let name = quick_xml::escape::unescape(name).unwrap_or(name.into());
        Some((file_name(between("HRef=\"", '"')?).to_owned(), composed(&name).into_owned()))
    })
}
