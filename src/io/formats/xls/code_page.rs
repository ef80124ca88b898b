//! The code page of a workbook from before Excel 97 that names none.

use super::records::Record;
use super::sheet::{RICH_TEXT, TEXT};
use crate::io::formats::binary::Bytes;
use crate::io::formats::request::Request;
use crate::io::formats::text;
use anyhow::Result;
use encoding_rs::Encoding;

/// The one that is asked for, or else a guess from its texts. `None` if any will do.
pub fn chosen(stream: &[u8], request: &Request) -> Option<&'static Encoding> {
    request.encoding.or_else(|| text::encoding_of(&texts(stream), request))
}

/// The texts of its cells, as the rows of a text file with tabs.
fn texts(stream: &[u8]) -> Vec<u8> {
    let (mut stream, mut texts, mut last_row) = (Bytes(stream), Vec::new(), 0);
    while let Ok(record) = Record::take(&mut stream) {
        if matches!(record.kind, TEXT | RICH_TEXT)
            && let Ok((row, text)) = row_and_text(record.fields)
        {
            texts.push(if row == last_row { b'\t' } else { b'\n' });
            texts.extend(text);
            last_row = row;
        }
    }
    texts
}

fn row_and_text(mut fields: Bytes<'_>) -> Result<(usize, &[u8])> {
    let (row, length) = (fields.u16()?, fields.skip(4)?.u16()?);
    Ok((row, fields.take(length)?))
}
