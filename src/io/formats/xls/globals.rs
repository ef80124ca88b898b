//! What the sheets of an xls workbook share.

use super::records::{BEGIN, END, Record};
use crate::io::formats::binary::Bytes;
use crate::io::formats::refusal::locked;
use crate::io::formats::workbook::number_styles::NumberStyles;
use crate::io::formats::workbook::shared_texts::SharedTexts;
use crate::io::formats::workbook::sheets::{SheetList, Tab};
use anyhow::{Result, ensure};
use encoding_rs::Encoding;

const DATES_FROM_1904: usize = 0x0022;
const PASSWORD: usize = 0x002f;
const CODE_PAGE: usize = 0x0042;
const WRITER: usize = 0x005c;
const SHEET: usize = 0x0085;
const STYLE: usize = 0x00e0;
const SHARED_STRINGS: usize = 0x00fc;
const CALCULATION_ENGINE: usize = 0x01c1;
const NUMBER_FORMAT: usize = 0x041e;

const LAST_BUILT_IN_FORMAT: usize = 49;

// What a `BEGIN` record says.
const EXCEL_97: usize = 0x0600;
const WORKSHEET: usize = 0x0010;

#[derive(Default)]
pub struct XlsGlobals {
    /// Each with its offset in the stream.
    pub sheets: SheetList<usize>,
    pub strings: SharedTexts,
    pub styles: NumberStyles,
    /// `None` from Excel 97 on, where text is Unicode.
    pub page: Option<&'static Encoding>,
    pub names_page: bool,
    /// It names the engine that last calculated, or is signed "Calc", as LibreOffice does.
    pub is_calculated: bool,
}

impl XlsGlobals {
    /// `page` is for an old workbook that names none.
    pub fn read(stream: &[u8], page: &'static Encoding) -> Result<Self> {
        let mut stream = Bytes(stream);
        let mut first = Record::take(&mut stream)?;
        ensure!(first.kind == BEGIN, "it does not start as a workbook does");
        let page = (first.fields.u16()? != EXCEL_97).then_some(page);
        let mut globals = XlsGlobals { page, ..Self::default() };
        if first.fields.u16()? == WORKSHEET {
            globals.sheets.add(Tab::new("Sheet1", true), 0)?;
        }
        loop {
            match Record::take(&mut stream)? {
                Record { kind: END, .. } => return Ok(globals),
                record => globals.add(record)?,
            }
        }
    }

    fn add(&mut self, mut record: Record) -> Result<()> {
        let fields = &mut record.fields;
        match record.kind {
            PASSWORD => return Err(locked("an xls workbook")),
            DATES_FROM_1904 => self.styles.counts_from_1904 = fields.u16()? == 1,
            CODE_PAGE if self.page.is_some() => {
                let named = codepage::to_encoding(fields.u16()? as u16);
                let named = named.filter(|page| page.is_ascii_compatible());
                (self.page, self.names_page) = (named.or(self.page), named.is_some());
            }
            WRITER => {
                let name = self.counted_string(&mut record).unwrap_or_default();
                self.is_calculated |= name.trim() == "Calc";
            }
            CALCULATION_ENGINE => self.is_calculated |= fields.skip(4)?.u32()? != 0,
            STYLE => self.styles.add_style(fields.skip(2)?.u16()?)?,
            NUMBER_FORMAT => self.define_format(record)?,
            SHEET => {
                let (start, is_visible, kind) =
                    (fields.u32()?, fields.u8()? & 3 == 0, fields.u8()?);
                let length = fields.u8()?;
                let tab = Tab::new(&record.string(length, self.page)?, is_visible && kind == 0);
                self.sheets.add(tab, start)?;
            }
            SHARED_STRINGS => {
                let count = fields.skip(4)?.u32()?;
                while self.strings.count() < count && record.has_more() {
                    self.strings.add(&record.long_string(None)?)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Its length takes one byte before Excel 97, and two since.
    fn counted_string(&self, record: &mut Record) -> Result<String> {
        let length = if self.page.is_some() { record.fields.u8()? } else { record.fields.u16()? };
        record.string(length, self.page)
    }

    fn define_format(&mut self, mut record: Record) -> Result<()> {
        let id = record.fields.u16()?;
        match self.counted_string(&mut record) {
            Ok(format) => self.styles.define(id, &format)?,
            // Some exporters garble their copies of the built-in formats, whose ids say enough.
            Err(_) if self.page.is_none() && id <= LAST_BUILT_IN_FORMAT => {}
            Err(cause) => return Err(cause),
        }
        Ok(())
    }
}
