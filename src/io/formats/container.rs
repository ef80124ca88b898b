//! Opens the formats that are not text, and names those that hold no workbook.

use super::archive::Archive;
use super::ods::Ods;
use super::package::Package;
use super::refusal::{damaged, locked, unsupported};
use super::request::Request;
use super::workbook::sheets::WorkbookReader;
use super::xls::Xls;
use super::xlsb::Xlsb;
use super::xlsx::Xlsx;
use anyhow::Result;
use std::io::{Cursor, Read};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls files, and of xlsx files with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// Some exporters write the records of an xls file with no container around them.
const BARE_RECORDS: &[u8] = b"\x09\x08";

const FOREIGN_STARTS: [(&[u8], &str); 9] = [
    (b"%PDF-", "a PDF file"),
    (b"{\\rtf", "an RTF document"),
    (b"PK\x05\x06", "an empty zip archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"\x09\x00\x04\x00", "an Excel 2 worksheet"),
    (b"\x09\x02\x06\x00", "an Excel 3 worksheet"),
    (b"\x09\x04\x06\x00", "an Excel 4 worksheet"),
];
const FOREIGN_PARTS: [(&str, &str); 5] = [
    ("word/document.xml", "a Word document (docx)"),
    ("ppt/presentation.xml", "a PowerPoint presentation (pptx)"),
    ("Index/Document.iwa", "an Apple Numbers, Pages or Keynote file"),
    ("Index.zip", "an Apple Numbers, Pages or Keynote file"),
    ("buildVersionHistory.plist", "an Apple Numbers, Pages or Keynote file"),
];
const FOREIGN_STREAMS: [(&str, &str); 3] = [
    ("WordDocument", "a Word document (doc)"),
    ("PowerPoint Document", "a PowerPoint presentation (ppt)"),
    ("__properties_version1.0", "an Outlook message"),
];

/// `None` if the file may be text.
pub fn open<'a>(
    bytes: &'a [u8],
    request: Option<&Request>,
) -> Result<Option<Box<dyn WorkbookReader + 'a>>> {
    if let Some((_, what)) = FOREIGN_STARTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(unsupported(what));
    }
    let workbook = if bytes.starts_with(ZIP) {
        open_zip(bytes)
    } else if bytes.starts_with(COMPOUND_FILE) {
        boxed("xls", workbook_stream(bytes).and_then(|stream| Xls::open(stream, request)))
    } else if bytes.starts_with(BARE_RECORDS) {
        boxed("xls", Xls::open(bytes.to_vec(), request))
    } else {
        return Ok(None);
    };
    workbook.map(Some)
}

fn boxed<'a>(
    format: &str,
    workbook: Result<impl WorkbookReader + 'a>,
) -> Result<Box<dyn WorkbookReader + 'a>> {
    Ok(Box::new(workbook.map_err(|cause| damaged(format, cause))?))
}

fn open_zip(bytes: &[u8]) -> Result<Box<dyn WorkbookReader + '_>> {
    let archive = Archive::open(bytes).map_err(|cause| damaged("xlsx", cause))?;
    if let Some((_, what)) = FOREIGN_PARTS.iter().find(|(part, _)| archive.has(part)) {
        return Err(unsupported(what));
    }
    Ods::check_unlocked(&archive)?;
    if archive.has("content.xml") {
        return boxed("ods", Ods::open(&archive));
    }
    let package = Package::open(archive).map_err(|cause| damaged("xlsx", cause))?;
    if package.is_binary() {
        boxed("xlsb", Xlsb::open(package))
    } else {
        boxed("xlsx", Xlsx::open(package))
    }
}

pub fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    if file.is_stream("EncryptedPackage") {
        return Err(locked("an xlsx workbook or another Office file"));
    }
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        let known = FOREIGN_STREAMS.iter().find(|(stream, _)| file.is_stream(stream));
        return Err(unsupported(known.map_or("an Office file with no workbook", |known| known.1)));
    };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}
