//! Web pages packed as a mail message is, which Excel calls a single file web page.

use super::pages::{self, WebPages};
use crate::io::formats::encoding;
use crate::io::formats::request::Request;
use crate::io::formats::unicode::composed;
use anyhow::{Result, anyhow};
use mailparse::{MailHeaderMap, MailParseError, ParsedMail};
use std::collections::HashMap;

/// The tabs that Excel draws below the sheets, as a table.
const TAB_STRIP: &str = "tabstrip.htm";

pub fn open(bytes: &[u8], request: &Request) -> Result<WebPages> {
    let bytes = encoding::narrowed(bytes);
    let message = mailparse::parse_mail(bytes.trim_ascii_start()).map_err(unreadable)?;
    let (mut pages, mut names) = (WebPages::default(), HashMap::new());
    for (index, part) in message.parts().filter(is_page).enumerate() {
        let location = part.headers.get_first_value("Content-Location").unwrap_or_default();
        let file = file_name(&location);
        if file == TAB_STRIP {
            continue;
        }
        let declared = part.ctype.params.get("charset").and_then(|label| encoding::labelled(label));
        let html = pages::decoded(&part.get_body_raw().map_err(unreadable)?, declared, request)?;
        names.extend(sheet_names(&html));
        pages.add(&names.get(file).cloned().unwrap_or(format!("Page {}", index + 1)), &html)?;
    }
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
