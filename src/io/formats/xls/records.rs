//! The records of an xls workbook, as [MS-XLS] defines them.

use crate::io::formats::binary::{Bytes, utf16_units};
use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

pub const BEGIN: usize = 0x0809;
pub const END: usize = 0x000a;
const CONTINUATION: usize = 0x003c;

// The flags of a string.
const WIDE: usize = 1;
const HAS_READINGS: usize = 4;
const HAS_RUNS: usize = 8;

pub struct Record<'a> {
    pub kind: usize,
    pub fields: Bytes<'a>,
    /// What follows in the stream. A record of over 8 KB goes on there.
    after: Bytes<'a>,
}

impl<'a> Record<'a> {
    /// Takes the next record off a stream.
    pub fn take(stream: &mut Bytes<'a>) -> Result<Self> {
        let (kind, length) = (stream.u16()?, stream.u16()?);
        Ok(Record { kind, fields: Bytes(stream.take(length)?), after: *stream })
    }

    /// Whether anything is left. Moves on to the record's continuation if need be.
    pub fn has_more(&mut self) -> bool {
        while self.fields.0.is_empty() && self.go_on().is_some() {}
        !self.fields.0.is_empty()
    }

    fn go_on(&mut self) -> Option<()> {
        let next =
            Record::take(&mut { self.after }).ok().filter(|next| next.kind == CONTINUATION)?;
        (self.fields, self.after) = (next.fields, next.after);
        Some(())
    }

    /// A string of `length` characters, in a code page before Excel 97 and in Unicode since.
    pub fn string(&mut self, length: usize, page: Option<&'static Encoding>) -> Result<String> {
        if let Some(page) = page {
            return Ok(page.decode_without_bom_handling(self.fields.take(length)?).0.into_owned());
        }
        if length == 0 && self.fields.0.is_empty() {
            return Ok(String::new());
        }
        let flags = self.fields.u8()?;
        let runs = if flags & HAS_RUNS == 0 { 0 } else { self.fields.u16()? };
        let readings = if flags & HAS_READINGS == 0 { 0 } else { self.fields.u32()? };
        let text = self.characters(length, flags)?;
        self.skip(readings.saturating_add(4 * runs))?;
        Ok(text)
    }

    /// As [`Record::string`], after its length in two bytes.
    pub fn long_string(&mut self, page: Option<&'static Encoding>) -> Result<String> {
        let length = self.fields.u16()?;
        self.string(length, page)
    }

    /// Each continuation says anew whether characters take one byte or two.
    fn characters(&mut self, length: usize, mut flags: usize) -> Result<String> {
        let mut units = Vec::new();
        loop {
            let size = if flags & WIDE == 0 { 1 } else { 2 };
            let count = (length - units.len()).min(self.fields.0.len() / size);
            let bytes = self.fields.take(count * size)?;
            match size {
                1 => units.extend(bytes.iter().copied().map(u16::from)),
                _ => units.extend(utf16_units(bytes)),
            }
            if units.len() == length {
                return Ok(String::from_utf16_lossy(&units));
            }
            self.go_on().context("a text is cut short")?;
            flags = self.fields.u8()?;
        }
    }

    fn skip(&mut self, mut count: usize) -> Result<()> {
        while count > 0 {
            ensure!(self.has_more(), "a text is cut short");
            count -= self.fields.take(count.min(self.fields.0.len()))?.len();
        }
        Ok(())
    }
}
