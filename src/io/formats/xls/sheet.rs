//! The cells of one sheet of an xls workbook.
//!
//! Whether a formula was ever worked out goes by who wrote the sheet. Excel and Apache POI start it
//! with an index, and POI flags each formula that it adds to be calculated on loading, which Excel
//! never does. LibreOffice flags every formula and xlwt none. Neither writes an index, so there the
//! workbook's own signs decide.

use super::globals::XlsGlobals;
use super::records::{BEGIN, END, Record};
use crate::io::formats::binary::{Bytes, error_coded};
use crate::io::formats::tokens::{Biff, TokenReader};
use crate::io::formats::workbook::address::Place;
use crate::io::formats::workbook::contents::{UNSAVED, result, truth};
use crate::io::formats::workbook::grid_builder::GridBuilder;
use crate::io::grid::Content;
use anyhow::{Result, ensure};

const FORMULA: usize = 0x0006;
const NOT_CALCULATED: usize = 0x005e;
const COLUMNS: usize = 0x007d;
const PACKED_NUMBERS: usize = 0x00bd;
pub const RICH_TEXT: usize = 0x00d6;
const MERGES: usize = 0x00e5;
const SHARED_TEXT: usize = 0x00fd;
const NUMBER: usize = 0x0203;
pub const TEXT: usize = 0x0204;
const TRUTH_OR_ERROR: usize = 0x0205;
const TEXT_RESULT: usize = 0x0207;
const ROW: usize = 0x0208;
const INDEX: usize = 0x020b;
const PACKED_NUMBER: usize = 0x027e;
/// Its id in Excel 4, which some writers have kept for the newer layout.
const OLD_FORMULA: usize = 0x0406;
const SHARED_FORMULA: usize = 0x04bc;
const TABLE: usize = 0x0872;
const QUERY_TABLE: usize = 0x0878;
const HIDDEN_FLAG: usize = 0x20;
const HIDDEN_COLUMN_FLAG: usize = 0x01;
const CALCULATE_ON_LOAD_FLAG: usize = 0x02;

struct XlsSheet<'a> {
    globals: &'a XlsGlobals,
    sheet: &'a mut GridBuilder,
    tokens: TokenReader<'a>,
    has_index: bool,
    /// It says that it was saved with a calculation outstanding.
    is_stale: bool,
    /// A formula whose text is due in a record of its own, and whether it was worked out.
    waiting: Option<(Place, bool)>,
}

/// Reads to the end even when the grid is full, since cells may come in any order.
pub fn read(stream: &[u8], globals: &XlsGlobals, sheet: &mut GridBuilder) -> Result<()> {
    let tokens = TokenReader::new(if globals.page.is_some() { Biff::Five } else { Biff::Eight });
    let mut reader =
        XlsSheet { globals, sheet, tokens, has_index: false, is_stale: false, waiting: None };
    let mut stream = Bytes(stream);
    ensure!(Record::take(&mut stream)?.kind == BEGIN, "a sheet is missing");
    // A chart on the sheet has a beginning, an end and cells of its own.
    let mut depth = 1;
    while depth > 0 {
        let record = Record::take(&mut stream)?;
        match record.kind {
            BEGIN => depth += 1,
            END => depth -= 1,
            _ if depth == 1 => reader.add(record)?,
            _ => {}
        }
    }
    reader.stop_waiting()
}

impl<'a> XlsSheet<'a> {
    fn add(&mut self, mut record: Record<'a>) -> Result<()> {
        let fields = &mut record.fields;
        match record.kind {
            FORMULA | OLD_FORMULA | NUMBER | PACKED_NUMBER | PACKED_NUMBERS | TRUTH_OR_ERROR
            | TEXT | RICH_TEXT | SHARED_TEXT => self.cell(record)?,
            TEXT_RESULT => {
                if let Some((place, is_calculated)) = self.waiting.take() {
                    let text = record.long_string(self.globals.page)?;
                    self.sheet.put(place, result(Content::Text(&text), is_calculated))?;
                }
            }
            SHARED_FORMULA => self.tokens.share(*fields.skip(8)?, self.sheet)?,
            INDEX => self.has_index = true,
            NOT_CALCULATED => self.is_stale = true,
            ROW => {
                let row = fields.u16()?;
                if fields.skip(10)?.u8()? & HIDDEN_FLAG != 0 {
                    self.sheet.hide(row..row + 1)?;
                }
            }
            COLUMNS => {
                let (first, last, width) = (fields.u16()?, fields.u16()?, fields.u16()?);
                if width == 0 || fields.skip(2)?.u8()? & HIDDEN_COLUMN_FLAG != 0 {
                    self.sheet.hide_columns(first..last + 1)?;
                }
            }
            MERGES => {
                for _ in 0..fields.u16()?.min(fields.0.len() / 8) {
                    let (first, last) = corners(fields)?;
                    self.sheet.merge(first, last)?;
                }
            }
            TABLE | QUERY_TABLE => self.table(fields)?,
            _ => {}
        }
        Ok(())
    }

    fn cell(&mut self, mut record: Record<'a>) -> Result<()> {
        self.stop_waiting()?;
        let (globals, fields) = (self.globals, &mut record.fields);
        let place = (fields.u16()?, fields.u16()?);
        if record.kind == PACKED_NUMBERS {
            return self.packed_numbers(place, fields);
        }
        let style = fields.u16()?;
        let content = match record.kind {
            FORMULA | OLD_FORMULA => return self.formula(place, style, *fields),
            NUMBER => globals.styles.content(fields.f64()?, style),
            PACKED_NUMBER => globals.styles.content(fields.packed_number()?, style),
            TRUTH_OR_ERROR => match (fields.u8()?, fields.u8()?) {
                (value, 0) => truth(value != 0),
                (code, _) => error_coded(code),
            },
            SHARED_TEXT => globals.strings.content(fields.u32()?)?,
            _ => Content::Text(&record.long_string(globals.page)?),
        };
        self.sheet.put(place, content)
    }

    fn packed_numbers(&mut self, (row, first): Place, fields: &mut Bytes) -> Result<()> {
        for column in first..first + fields.0.len() / 6 {
            let (style, number) = (fields.u16()?, fields.packed_number()?);
            self.sheet.put((row, column), self.globals.styles.content(number, style))?;
        }
        Ok(())
    }

    fn formula(&mut self, place: Place, style: usize, mut fields: Bytes<'a>) -> Result<()> {
        let stored: [u8; 8] = fields.array()?;
        let is_calculated = self.is_calculated(fields.u16()?);
        self.tokens.cell(place, *fields.skip(4)?, self.sheet)?;
        // Results other than numbers are stored as bits that no number has.
        let stored = match stored {
            [0, .., 0xff, 0xff] => {
                self.waiting = Some((place, is_calculated));
                return Ok(());
            }
            [1, _, value, .., 0xff, 0xff] => truth(value != 0),
            [2, _, code, .., 0xff, 0xff] => error_coded(code.into()),
            [3, .., 0xff, 0xff] => Content::Text(""),
            number => self.globals.styles.content(f64::from_le_bytes(number), style),
        };
        self.sheet.put(place, result(stored, is_calculated))
    }

    fn is_calculated(&self, flags: usize) -> bool {
        let is_flagged = flags & CALCULATE_ON_LOAD_FLAG != 0;
        !self.is_stale && if self.has_index { !is_flagged } else { self.globals.is_calculated }
    }

    fn stop_waiting(&mut self) -> Result<()> {
        self.waiting.take().map_or(Ok(()), |(place, _)| self.sheet.put(place, UNSAVED))
    }

    fn table(&mut self, fields: &mut Bytes) -> Result<()> {
        let (first, last) = corners(fields.skip(4)?)?;
        let ranges = fields.skip(7)?.u16()?;
        fields.skip(6 + 8 * ranges + 8)?;
        self.sheet.table(first.0..last.0 + 1, fields.u32()? > 0, fields.u32()? > 0)
    }
}

fn corners(fields: &mut Bytes) -> Result<(Place, Place)> {
    let (top, bottom) = (fields.u16()?, fields.u16()?);
    Ok(((top, fields.u16()?), (bottom, fields.u16()?)))
}
